"""Respells a grammar in the strict ABNF that the package `abnf` reads: one rule on each line, and no lists."""

import re
from collections.abc import Iterator

PAGE_BREAK = re.compile(r'^[^;"<=\n]*\[Page \d+\]\s*$|^\s*(RFC \d+|Internet-Draft) [^;"<=\n]* \d+\s*$', re.MULTILINE)
TOKEN = re.compile(r';.*|(%[si])?"[^"]*"|<[^>]*>|=/?|\d*[*#]\d*|\d+|[%\w][\w.-]*|\S', re.IGNORECASE)
COUNT = re.compile(r"(\d*)([*#]?)(\d*)")
COMMA = '*(%x20 / %x09) "," *(%x20 / %x09)'


def strict(text: str) -> str:
    tokens = [token[0] for token in TOKEN.finditer(PAGE_BREAK.sub("", text)) if not token[0].startswith(";")]
    starts = [index - 1 for index, token in enumerate(tokens) if token in ("=", "=/")]
    rules = [tokens[start:end] for start, end in zip(starts, [*starts[1:], len(tokens)])]
    defined = set()
    lines = []
    # The package takes `=/` only after `=`.
    for name, sign, *body in sorted(rules, key=lambda rule: rule[1]):
        name = name.strip("<>")
        lines.append(f"{name} {sign if name.lower() in defined else '='} {items(iter(body))}\n")
        defined.add(name.lower())
    return "".join(lines)


def items(tokens: Iterator[str]) -> str:
    """Takes tokens up to a closing bracket, and that too."""
    parts = []
    for token in tokens:
        parts.append(item(token, tokens))
        if token in (")", "]"):
            break
    return " ".join(parts)


def item(first: str, tokens: Iterator[str]) -> str:
    if first in ("(", "["):
        return f"{first} {items(tokens)}"
    if first.startswith("<"):
        return re.sub(r"[^!-~]+", " ", first)
    count = COUNT.fullmatch(first)
    if not count:
        return first
    inner = item(next(tokens), tokens)
    if count[2] != "#":
        return first + inner
    least, most = int(count[1] or 0), int(count[3]) if count[3] else None
    if most == 0:
        return '""'
    listed = f"{inner} {max(least - 1, 0)}*{most - 1 if most else ''}({COMMA} {inner})"
    return f"({listed})" if least else f"[{listed}]"
