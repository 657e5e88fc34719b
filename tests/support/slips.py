"""Measures recovery. `python -m support.slips N`, in tests/, makes N one-token slips in each set of texts."""

import random
import sys
from collections import Counter

from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.forms import BUILT_INS
from support import CORRECT_EXAMPLES, ROOT, errors

# What is no keyword of Lingua, but means something to the parser or to recovery.
OTHER_WORDS = [
    *BUILT_INS,
    *"""assert integer real x y p 0 1 2.5 'a' 'overflow' ' " $ == != % // ** ^ ++ -- += ? : { } & /* */ (* -> ..
    elif for in range repeat until def var const int void main function procedure program print break struct class
    try except switch case of downto inc append pre post invariant decreases implies for-all exists count old
    requires ensures modifies forall all ==> => :: ∀ ∈ \\ | @""".split(),
    *["\n", "\n  ", "\n    ", "# c\n", "# lingua: ignore[unused]\n"],
]


TEXTS = {
    "examples": [path.read_text(encoding="utf-8") for path in CORRECT_EXAMPLES],
    "specifications": [(ROOT / "tests/syntax/specified.lingua").read_text(encoding="utf-8")],
}


def assert_in_bounds(found, size):
    """Each diagnostic, and each edit of its fixes, lies inside the text; and no two edits of a fix overlap."""
    for diagnostic in found:
        assert 0 <= diagnostic.start <= diagnostic.end <= size, diagnostic
        for fix in diagnostic.fixes:
            ends = [0, *(offset for edit in sorted(fix.edits) for offset in edit[:2]), size]
            assert ends == sorted(ends), diagnostic


def slip(text, chooser):
    """Delete, double or replace one token. Returns the new text and the offset of the slip."""
    tokens = parse(text).tokens[:-1]
    token = chooser.choice(tokens)
    new = chooser.choice(["", f"{token.source} {token.source}", f" {chooser.choice(tokens).source} "])
    return text[: token.start] + (new or " ") + text[token.end :], token.start


def measure(texts, count, seed=0):
    chooser = random.Random(seed)
    tally = Counter()
    misses = []
    for _ in range(count):
        text, offset = slip(chooser.choice(texts), chooser)
        parsed = parse(text)
        if parsed.errors:
            found = errors(text)
            line = parsed.lines.line_of(offset)
            near = any(abs(parsed.lines.line_of(error.start) - line) <= 1 for error in found)
            tally.update(broken=1, single=len(found) == 1, near=near)
            if len(found) != 1 or not near:
                misses.append((parsed.lines.line_text(line), [error.message for error in found]))
    return tally, misses


if __name__ == "__main__":
    for name, texts in TEXTS.items():
        total, missed = measure(texts, int(sys.argv[1]))
        shares = {key: f"{value} ({value / total['broken']:.2%})" for key, value in total.items()}
        print(*missed[:30], f"{name}: {shares}", sep="\n")
