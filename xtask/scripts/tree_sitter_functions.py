"""For each path on standard input, prints the number of errors that tree-sitter marks, and its functions' spans."""

import sys

import tree_sitter
import tree_sitter_python


def describe(root: tree_sitter.Node) -> str:
    errors: int = 0
    spans: list[int] = []
    pending: list[tuple[tree_sitter.Node, bool]] = [(root, False)]
    while pending:
        node, is_in_error = pending.pop()
        is_error: bool = node.is_error or node.is_missing
        errors += is_error and not is_in_error
        if node.type == "function_definition":
            spans += [node.start_byte, node.end_byte]
        pending += [(child, is_in_error or is_error) for child in node.children]
    # A missing token that the grammar hides has no node.
    return " ".join(map(str, [max(errors, int(root.has_error)), *spans]))


parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_python.language()))
for path in sys.stdin.read().splitlines():
    with open(path, "rb") as file:
        print(describe(parser.parse(file.read()).root_node))
