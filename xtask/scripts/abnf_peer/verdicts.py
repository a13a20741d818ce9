"""Prints what the package `abnf` says of sentences, sound and damaged, for each rule of a grammar.

Usage: verdicts.py GRAMMAR SEED [LEFT_OUT], where LEFT_OUT is a pattern for the start of the names to pass over.
Each line is a rule, as JSON. A verdict is null where the package gives none.
"""

import json
import random
import re
import signal
import sys
import warnings
from pathlib import Path

from abnf import ParseError, Rule
from sentences import Writer, damaged, leads_to_prose
from strict import strict

SENTENCES_PER_RULE = 6
DAMAGED_PER_RULE = 12
SECONDS_PER_VERDICT = 2


def give_up(*_: object) -> None:
    raise TimeoutError


def verdict(rule: Rule, text: str) -> bool | None:
    signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS_PER_VERDICT)
    try:
        rule.parse_all(text)
        return True
    except ParseError as error:
        # That is how it reports left recursion.
        return None if isinstance(error.__cause__, RecursionError) else False
    except TimeoutError:
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def main(path: str, seed: str, left_out: str = "$") -> None:
    warnings.simplefilter("ignore")
    signal.signal(signal.SIGVTALRM, give_up)
    text = strict(Path(path).read_text(encoding="utf-8-sig"))
    # Only the base class may redefine core rules. So each grammar needs a process of its own.
    Rule.load_grammar(text)
    names = [line.split()[0] for line in text.splitlines() if not re.match(left_out, line)]
    rules = list(dict.fromkeys(map(Rule, names)))
    writer = Writer(rules)
    for rule in rules:
        rng = random.Random(f"{seed} {rule.name}")
        has_prose = leads_to_prose(rule)
        sound = [] if has_prose else writer.sentences(rule, SENTENCES_PER_RULE, rng)
        others = [damaged(rng.choice(sound or [""]), rng) for _ in range(0 if has_prose else DAMAGED_PER_RULE)]
        samples = [
            {"text": text, "is_sound": text in sound, "verdict": verdict(rule, text)}
            for text in dict.fromkeys(sound + others)
        ]
        print(json.dumps({"name": rule.name, "has_prose": has_prose, "samples": samples}))


main(*sys.argv[1:])
