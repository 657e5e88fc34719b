"""One question at a time to Z3: can these formulas all be true? The only module that imports it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import z3  # type: ignore[import-untyped]

from lingua_core.prover.budget import Budget
from lingua_core.prover.logic.formulas import both
from lingua_core.prover.logic.instantiation import Lemmas
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import FALSE, Term, subterms
from lingua_core.prover.solving.smtlib import Reply, Writer, read_reply, read_value, sort_text

_STEPS_A_QUERY = 1_000
_STEPS_A_TERM = 12
_STEPS_A_DEFINITION = 80
# Triggers alone, with no search for a model of the quantifiers: that answers at once where there is no proof.
_OPTIONS = "(set-option :produce-unsat-cores true)(set-option :smt.auto_config false)(set-option :smt.mbqi false)"


class Outcome(NamedTuple):
    """Only `impossible` is believed. `values` are a hint: they rest on approximations, and may be missing."""

    impossible: bool
    values: list[Any] | None = None
    core: tuple[int, ...] = ()


class Session:
    """A context of its own, since step counts drift in one that has done other work."""

    def __init__(self, budget: Budget, options: str) -> None:
        self._budget = budget
        self._context = z3.Context()
        self._counted = 0
        self.say(f"(set-option :memory_max_size 2048)(set-option :warning false){options}")

    def say(self, commands: str) -> list[Reply]:
        return read_reply(z3.Z3_eval_smtlib2_string(self._context.ref(), commands))

    def attempt(self, commands: str) -> list[Reply]:
        """For what Z3 may refuse."""
        try:
            return self.say(commands)
        except z3.Z3Exception:
            return []

    def decide(self, command: str, steps: int) -> Reply:
        replies = self.attempt(f"(set-option :rlimit {min(steps, 2**31)}){command}")
        match self.attempt("(set-option :rlimit 0)(get-info :rlimit)"):
            case [[":rlimit", str(count)]]:
                steps, self._counted = int(count) - self._counted, int(count)
        self._budget.spent += steps + _STEPS_A_QUERY
        return replies[0] if len(replies) == 1 else "unknown"


class Solver:
    """`simplify` is applied to all that it is given, and so must not be used for proofs unless it keeps the meaning."""

    def __init__(self, budget: Budget, theory: Theory, simplify: Callable[[Term], Term] = lambda term: term) -> None:
        self.theory = theory
        self.writer = Writer(theory.nonlinear)
        self._budget = budget
        self._simplify = simplify
        self._lemmas = Lemmas(theory, simplify)
        self._session: Session | None = None
        self._defined: set[Term | str] = set()

    def check(
        self, formulas: Sequence[Term], wanted: Sequence[Term] = (), seconds: float = 0.3, optional: Sequence[Term] = ()
    ) -> Outcome:
        """The `core` of an impossibility tells which of the `optional` formulas it needs."""
        steps, name = self._budget.grant(seconds), self.writer.name
        claim = self._simplify(both(*formulas))
        if claim is FALSE:
            return Outcome(impossible=True)
        wanted = [self._simplify(term) for term in wanted]
        lemmas, terms = self._lemmas.needed_by([claim, *optional, *wanted])
        session = self._session = self._session or Session(self._budget, _OPTIONS)
        commands = [*self._definitions(terms), "(push)", *[f"(assert {name(each)})" for each in (claim, *lemmas)]]
        commands += [f"(assert (! {name(each)} :named o{index}))" for index, each in enumerate(optional)]
        # Z3 evaluates no quantifier, but it does evaluate a name for one.
        probes = [f"w{index}" if term.quantified else name(term) for index, term in enumerate(wanted)]
        for probe, term in zip(probes, wanted, strict=True):
            if term.quantified:
                commands.append(f"(declare-const {probe} {sort_text(term.sort)})(assert (= {probe} {name(term)}))")
        # Only a read that is asserted of triggers the quantifiers. Any other would have a value that they forbid.
        for read in subterms(wanted) if claim.quantified else []:
            if read.op == "element" and not read.loose and not read.sort.depth:
                commands.append(f"(declare-const r{name(read)} {sort_text(read.sort)})")
                commands.append(f"(assert (= r{name(read)} {name(read)}))")
        session.say("".join(commands))
        try:
            if session.decide("(check-sat)", steps) == "unsat":
                core = session.say("(get-unsat-core)")[0] if optional else []
                return Outcome(impossible=True, core=tuple(sorted([int(str(each)[1:]) for each in core])))
            return Outcome(False, _values(session.attempt(f"(get-value ({' '.join(probes)}))")) if probes else [])
        finally:
            session.say("(pop)")

    def _definitions(self, terms: list[Term]) -> list[str]:
        writer, commands = self.writer, []
        for term in terms:
            if term not in self._defined and not term.loose and term.op != "constant":
                self._defined.add(term)
                head = f"{writer.name(term)} () {sort_text(term.sort)}"
                commands.append(f"(define-fun {head} {writer.meaning(term)})" if term.args else f"(declare-fun {head})")
        declarations = [text for function, text in writer.functions.items() if function not in self._defined]
        self._defined.update(writer.functions)
        self._budget.spent += _STEPS_A_TERM * len(terms) + _STEPS_A_DEFINITION * len(commands)
        return declarations + commands


def _values(replies: list[Reply]) -> list[Any] | None:
    try:
        return [read_value(pair[1]) for pair in replies[0]] if replies else None
    except ValueError:
        return None
