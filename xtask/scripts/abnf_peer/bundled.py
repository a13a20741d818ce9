"""Writes each grammar that the package `abnf` bundles as `NAME.abnf`. Usage: bundled.py FOLDER

A module's text stays as it is. The rules that it needs from other modules follow it, with a prefix on each name,
because each module has names of its own.
"""

import importlib
import pathlib
import pkgutil
import re
import sys

import abnf.grammars
from abnf import Rule
from strict import strict

CORE_NAMES = {rule.name.lower() for rule in Rule.rules()}
# Only the last group is a name: the others are passed over.
PIECE = re.compile(r'"[^"]*"|;.*|%[A-Za-z][0-9A-Fa-f.-]*|<[^>]* [^>]*>|([A-Za-z][A-Za-z0-9-]*)')


def prefix_of(grammar: type[Rule]) -> str:
    return f"{grammar.__module__.rpartition('.')[2]}-{grammar.__name__}-"


def with_prefix(text: str, prefix: str) -> str:
    def rename(piece: re.Match[str]) -> str:
        return prefix + piece[0] if piece[1] and piece[1].lower() not in CORE_NAMES else piece[0]

    return PIECE.sub(rename, text)


def text_of(grammar: type[Rule], prefix: str) -> str:
    own = grammar.grammar if isinstance(grammar.grammar, str) else "\n".join(grammar.grammar)
    imports = [
        f"{prefix}{name} = {with_prefix(rule.name, prefix_of(type(rule)))}\n" for name, rule in grammar._imported_rules
    ]
    return with_prefix(own, prefix) + "\n" + "".join(imports)


def with_imports(main: type[Rule]) -> str:
    grammars = [main]
    for grammar in grammars:
        sources = dict.fromkeys(type(rule) for _, rule in grammar._imported_rules)
        grammars.extend(source for source in sources if source not in grammars and source is not Rule)
    others: dict[str, str] = {}
    for line in strict("".join(text_of(grammar, prefix_of(grammar)) for grammar in grammars[1:])).splitlines(True):
        name = line.split()[0].lower()
        others[name] = others.get(name, "") + line
    texts = [text_of(main, "")]
    for text in texts:
        texts.extend(others.pop(name) for name in PIECE.findall(text.lower()) if name in others)
    return "".join(texts)


for module in pkgutil.iter_modules(abnf.grammars.__path__):
    if module.name.startswith("rfc"):
        grammar = importlib.import_module(f"abnf.grammars.{module.name}").Rule
        pathlib.Path(sys.argv[1], f"{module.name}.abnf").write_text(with_imports(grammar), encoding="utf-8")
