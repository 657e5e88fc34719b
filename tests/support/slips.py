"""Measures recovery. `python -m support.slips N`, in tests/, makes N one-token slips in the examples."""

import random
import sys
from collections import Counter

from lingua_core.syntax.document import parse
from support import CORRECT_EXAMPLES, errors


def slip(text, chooser):
    """Delete, double or replace one token. Returns the new text and the offset of the slip."""
    tokens = parse(text).tokens[:-1]
    token = chooser.choice(tokens)
    new = chooser.choice(["", f"{token.source} {token.source}", f" {chooser.choice(tokens).source} "])
    return text[: token.start] + (new or " ") + text[token.end :], token.start


def measure(texts, count, seed=0):
    chooser, tally, misses = random.Random(seed), Counter(), []
    for _ in range(count):
        text, offset = slip(chooser.choice(texts), chooser)
        parsed = parse(text)
        if parsed.errors:
            found, line = errors(text), parsed.lines.line_of(offset)
            near = any(abs(parsed.lines.line_of(error.start) - line) <= 1 for error in found)
            tally.update(broken=1, single=len(found) == 1, near=near)
            if len(found) != 1 or not near:
                misses.append((parsed.lines.line_text(line), [error.message for error in found]))
    return tally, misses


if __name__ == "__main__":
    total, missed = measure([path.read_text(encoding="utf-8") for path in CORRECT_EXAMPLES], int(sys.argv[1]))
    print(*missed[:30], {key: f"{value} ({value / total['broken']:.1%})" for key, value in total.items()}, sep="\n")
