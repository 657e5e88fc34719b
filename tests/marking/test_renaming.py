"""Giving a program's types and routines new names keeps what it does, whatever predefined names it had taken."""

import random

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.marking.renaming import PREDEFINED, names_to_change
from lingua_core.semantics.errors import Stopped
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.contents import mentioned_names
from support import outcome
from support.generator import generate

SUFFIX = "_new"


def with_predefined_names(text, chooser):
    """The program, with a few of its own names replaced by ones that have a meaning."""
    parsed = parse(text)
    names = [name for name in mentioned_names(parsed.root) if name.text not in PREDEFINED]
    own = sorted({name.text for name in names})
    in_use = sorted({token.text for token in parsed.tokens} & PREDEFINED | {"result"})
    chosen = {name: chooser.choice(in_use) for name in chooser.sample(own, min(2, len(own)))}
    return apply_edits(text, [Edit(name.start, name.end, chosen[name.text]) for name in names if name.text in chosen])


def result_of(text):
    try:
        code, variables = outcome(text, steps=3_000)
    except Stopped:
        return None
    return code, {name.removesuffix(SUFFIX): value for name, value in variables.items()}


def test_renaming_keeps_the_outcome():
    changed = 0
    for seed in range(60):
        text = with_predefined_names(generate(seed, specifications=True), random.Random(seed))
        parsed = parse(text)
        if not parsed.errors:
            names = names_to_change(parsed.root)
            renamed = apply_edits(text, [Edit(name.end, name.end, SUFFIX) for name in names])
            assert result_of(renamed) == result_of(text), text
            changed += any(name.text in PREDEFINED for name in names)
    assert changed > 10
