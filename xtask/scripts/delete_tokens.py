"""Writes copies of Python files that CPython rejects because one token is missing.

Usage: delete_tokens.py LIST FOLDER COUNT SEED, where LIST is a file with a path on each line.
For each copy it prints the line of CPython's error, a tab, and the copy's path.
"""

import ast
import io
import random
import sys
import tokenize
import warnings
from pathlib import Path

DELETABLE = {tokenize.NAME, tokenize.NUMBER, tokenize.STRING, tokenize.OP}
ATTEMPTS_PER_FILE = 20


def without(lines: list[str], token: tokenize.TokenInfo) -> str:
    """Keeps the line's indentation, and keeps the token's neighbours apart."""
    before = lines[token.start[0] - 1][: token.start[1]]
    after = lines[token.end[0] - 1][token.end[1] :].lstrip(" \t")
    joined = before + (" " if before.strip() else "") + after
    return "".join([*lines[: token.start[0] - 1], joined, *lines[token.end[0] :]])


def error_line(source: str) -> int | None:
    try:
        ast.parse(source)
    except SyntaxError as error:
        return error.lineno
    return None


def break_source(source: str, chance: random.Random) -> tuple[str, int] | None:
    lines = io.StringIO(source).readlines()
    tokens = [token for token in tokenize.generate_tokens(io.StringIO(source).readline) if token.type in DELETABLE]
    for token in chance.sample(tokens, min(len(tokens), ATTEMPTS_PER_FILE)):
        broken = without(lines, token)
        if line := error_line(broken):
            return broken, line
    return None


def main(listing: Path, folder: Path, count: int, seed: int) -> None:
    chance = random.Random(seed)
    paths = [Path(line) for line in listing.read_text(encoding="utf-8").splitlines()]
    chance.shuffle(paths)
    written = 0
    while paths and written < count:
        path = paths.pop()
        if result := break_source(path.read_text(encoding="utf-8-sig"), chance):
            copy = folder / f"{written}_{path.name}"
            copy.write_text(result[0], encoding="utf-8")
            print(f"{result[1]}\t{copy}")
            written += 1


warnings.simplefilter("ignore")
main(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4]))
