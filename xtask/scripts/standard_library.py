"""Prints the path of each file of the standard library that is UTF-8 and that CPython accepts."""

import ast
import sysconfig
import warnings
from pathlib import Path


def is_accepted(path: Path) -> bool:
    source = path.read_bytes()
    try:
        source.decode("utf-8")
        ast.parse(source)
    except (SyntaxError, ValueError):
        return False
    return True


warnings.simplefilter("ignore")
root = Path(sysconfig.get_paths()["stdlib"])
for path in sorted(root.rglob("*.py")):
    if "site-packages" not in path.relative_to(root).parts and is_accepted(path):
        print(path)
