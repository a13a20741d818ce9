"""For each path on standard input, prints the number of replacement fields in that file's f-strings, and the path."""

import ast
import sys
import warnings
from pathlib import Path

warnings.simplefilter("ignore")
for path in sys.stdin.read().splitlines():
    nodes = ast.walk(ast.parse(Path(path).read_bytes()))
    print(sum(isinstance(node, ast.FormattedValue) for node in nodes), path, sep="\t")
