"""Prints the seconds that `ast.parse` takes for one part of a list of files: LIST PART SIZE."""

import ast
import sys
import time
import warnings
from pathlib import Path


def seconds_to_parse(source: bytes) -> float:
    start = time.perf_counter()
    tree = ast.parse(source)
    elapsed = time.perf_counter() - start
    del tree
    return elapsed


warnings.simplefilter("ignore")
part, size = int(sys.argv[2]), int(sys.argv[3])
paths = Path(sys.argv[1]).read_text("utf-8").splitlines()[part * size :][:size]
print(sum(seconds_to_parse(Path(path).read_bytes()) for path in paths))
