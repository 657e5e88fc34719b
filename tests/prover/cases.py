"""The model-written corpus: programs, and what the prover should say of their procedures."""

import re
from pathlib import Path
from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Edit, apply_edits
from lingua_core.prover import Options, prove, subjects_of
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import Loop
from lingua_core.syntax.tree.shapes import all_items

CORPUS = Path(__file__).parent / "corpus"


# For each kind of claim, the answer that it is about and the one that it expects.
EXPECTED = {
    "proved": ("verdict", "proved"),
    "fails": ("verdict", "fails"),
    "ends": ("ends", "proved"),
    "loops": ("ends", "fails"),
    "written": ("answer", "proved"),
}


class Case(NamedTuple):
    """One procedure of a program. Each of the `claims` is a key of `EXPECTED`, and after `fails` comes a code."""

    title: str
    text: str
    name: str
    claims: list[list[str]]

    def missed(self, proof):
        """The claims that the proof does not bear out."""
        return [claim for claim in self.claims if not _is_met(claim, proof)]

    def contradicted(self, proof):
        return [claim for claim in self.claims if _answer(claim, proof) not in ("unknown", EXPECTED[claim[0]][1])]


def _answer(claim, proof):
    return getattr(proof, EXPECTED[claim[0]][0])


def _is_met(claim, proof):
    return _answer(claim, proof) == EXPECTED[claim[0]][1] and (claim[0] != "fails" or proof.failure.code == claim[1])


def without_annotations(text):
    """The program without its `invariant` and `decreases` clauses."""
    loops = [item for item in all_items(parse(text).root) if isinstance(item, Loop)]
    return apply_edits(text, [Edit(loop.condition.end, loop.header_end.start, " ") for loop in loops])


def read_cases(path):
    cases = []
    for block in re.split(r"^=== ", Path(path).read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]:
        title, _, rest = block.partition("\n")
        text, _, expectations = rest.partition("--- prove\n")
        claims = {}
        for name, *claim in map(str.split, filter(str.strip, expectations.splitlines())):
            claims.setdefault(name, []).append(claim[:2])
        cases += [Case(f"{title}/{name}", text, name, each) for name, each in claims.items()]
    return cases


def all_cases():
    return [case for path in sorted(CORPUS.glob("*.cases")) for case in read_cases(path)]


def excerpt_of(text, name):
    parsed = parse(text)
    assert not parsed.errors, parsed.errors[0]
    return next(subject for subject in subjects_of(parsed) if subject.name == name).excerpt()


def proof_of(text, name, **options):
    return prove(excerpt_of(text, name), Options(**options))
