"""Prints the seconds that `ast.parse` takes for the files in its arguments."""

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
print(sum(seconds_to_parse(Path(path).read_bytes()) for path in sys.argv[1:]))
