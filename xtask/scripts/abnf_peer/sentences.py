"""Makes sentences from the rules as the package `abnf` has read them, and damages them. pegen-rs has no part in it."""

import math
import random

from abnf.parser import Alternation, Concatenation, Literal, Option, Parser, Prose, Repetition, Rule

# After this many choices a sentence takes the shortest way to its end. The package is slow on long ones.
FREE_CHOICES = 30
SURROGATES = range(0xD800, 0xE000)
# With the Kelvin sign and the long s, which only Unicode's folding takes for letters of ASCII.
STRAYS = ' \t\r\n\0"(),-./09:;<=@AZ[\\]_az{~\x7f\x80\xff\u0100\u212a\u017f\U0010ffff'


def parts(parser: Parser) -> list[Parser]:
    if isinstance(parser, Rule):
        return [parser.definition] if hasattr(parser, "definition") else []
    if isinstance(parser, Option):
        return [parser.parser]
    if isinstance(parser, Repetition):
        return [] if parser.repeat.max == 0 else [parser.element]
    return list(parser.parsers) if isinstance(parser, (Alternation, Concatenation)) else []


def reached_from(roots: list[Parser]) -> list[Parser]:
    reached, seen = list(roots), set(roots)
    for parser in reached:
        new = [part for part in dict.fromkeys(parts(parser)) if part not in seen]
        seen.update(new)
        reached.extend(new)
    return reached


def leads_to_prose(rule: Rule) -> bool:
    """To the package, `<name>` is a rule even if nothing defines it."""
    return any(isinstance(it, Prose) or (isinstance(it, Rule) and not parts(it)) for it in reached_from([rule]))


def characters(literal: Literal) -> list[range]:
    """The codes of a range that a text can have."""
    low, high = map(ord, literal.value)
    sides = [range(low, min(high + 1, SURROGATES.start)), range(max(low, SURROGATES.stop), high + 1)]
    return [side for side in sides if side]


class Writer:
    def __init__(self, rules: list[Rule]) -> None:
        parsers = reached_from(rules)
        # For each parser, the steps of its shortest derivation.
        self.costs = dict.fromkeys(parsers, math.inf)
        while cheaper := {it: cost for it in parsers if (cost := self.cost(it)) < self.costs[it]}:
            self.costs.update(cheaper)
        self.choices_left = 0

    def cost(self, parser: Parser) -> float:
        inner = [self.costs[part] for part in parts(parser)]
        if isinstance(parser, Literal):
            is_range = isinstance(parser.value, tuple)
            can_match = characters(parser) if is_range else all(ord(c) not in SURROGATES for c in parser.value)
            return 1 if can_match else math.inf
        if isinstance(parser, Repetition):
            return 1 + (parser.repeat.min * inner[0] if parser.repeat.min else 0)
        return 1 + (sum(inner) if isinstance(parser, Concatenation) else min(inner, default=math.inf))

    def sentences(self, rule: Rule, count: int, rng: random.Random) -> list[str]:
        """Each of the rule's own alternatives has at least one."""
        alternatives = parts(rule)
        while any(isinstance(it, Alternation) for it in alternatives):
            alternatives = [part for it in alternatives for part in (parts(it) if isinstance(it, Alternation) else [it])]
        alternatives = [it for it in alternatives if self.costs[it] < math.inf]
        made = []
        for index in range(max(count, len(alternatives)) if alternatives else 0):
            self.choices_left = FREE_CHOICES
            made.append(self.write(alternatives[index % len(alternatives)], rng))
        return list(dict.fromkeys(made))

    def write(self, parser: Parser, rng: random.Random) -> str:
        if isinstance(parser, Literal):
            return spell(parser, rng)
        inner = [part for part in parts(parser) if self.costs[part] < math.inf]
        is_free = self.choices_left > 0
        if isinstance(parser, Alternation):
            self.choices_left -= 1
            inner = [rng.choice(inner) if is_free else min(inner, key=self.costs.get)]
        elif isinstance(parser, Repetition):
            self.choices_left -= 1
            inner *= rounds(parser, rng) if is_free else parser.repeat.min
        return "".join(self.write(part, rng) for part in inner)


def rounds(parser: Repetition, rng: random.Random) -> int:
    least, most = parser.repeat.min, parser.repeat.max
    most = least + 3 if most is None or most > least + 20 else most
    return rng.choice([least, most, rng.randint(least, most)])


def spell(literal: Literal, rng: random.Random) -> str:
    if isinstance(literal.value, tuple):
        codes = rng.choice(characters(literal))
        return chr(rng.choice([codes[0], codes[-1], rng.choice(codes)]))
    return literal.value if literal.case_sensitive else "".join(rng.choice([c, c.swapcase()]) for c in literal.value)


def damaged(sentence: str, rng: random.Random) -> str:
    at = rng.randrange(len(sentence) or 1)
    before, this, after = sentence[:at], sentence[at : at + 1], sentence[at + 1 :]
    codes = [ord(c) + step for c in this for step in (-1, 1)]
    neighbours = [chr(code) for code in codes if 0 <= code <= 0x10FFFF and code not in SURROGATES]
    stray = rng.choice(STRAYS)
    in_its_place = rng.choice(["", this * 2, this.swapcase(), stray, stray + this, this + stray, *neighbours])
    return before + in_its_place + (after if rng.random() < 0.9 else "")
