"""The model-written corpus: programs, and what the prover should say of their procedures."""

import re
from pathlib import Path
from typing import NamedTuple

from lingua_core.prover import Options, prove, subjects_of
from lingua_core.syntax.document import parse

CORPUS = Path(__file__).parent / "corpus"


class Case(NamedTuple):
    """Each of the `claims` is `proved`, `ends`, `loops`, `written`, or `fails` and a code."""

    title: str
    text: str
    name: str
    claims: list[list[str]]

    def missed(self, proof):
        """The claims that the proof does not bear out."""
        return [claim for claim in self.claims if not _is_met(claim, proof)]

    def contradicted(self, proof):
        answers = {"proved": proof.verdict, "fails": proof.verdict, "ends": proof.ends, "loops": proof.ends}
        answers |= {"written": proof.answer}
        wrong = {"proved": "fails", "fails": "proved", "ends": "fails", "loops": "proved", "written": "fails"}
        return [claim for claim in self.claims if answers[claim[0]] == wrong[claim[0]]]


def _is_met(claim, proof):
    if claim[0] == "fails":
        return proof.failure is not None and proof.failure.code == claim[1]
    if claim[0] == "written":
        return proof.answer == "proved"
    return {"proved": proof.verdict == "proved", "ends": proof.ends == "proved", "loops": proof.ends == "fails"}[
        claim[0]
    ]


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
