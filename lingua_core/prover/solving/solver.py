"""One question at a time to the solver: can these formulas all be true?"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from lingua_core.prover.logic.formulas import both
from lingua_core.prover.logic.instantiation import Lemmas
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import FALSE, LogicTerm, subterms
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.smtlib import Reply, Writer, read_value, sort_text

_USUAL_STEPS = 600_000
_COST_OF_A_NONLINEAR_STEP = 3  # Z3 counts these as it does others, but they take far longer
_STEPS_A_TERM = 12
_STEPS_A_DEFINITION = 80
# Triggers alone, with no search for a model of the quantifiers: that answers at once where there is no proof.
_OPTIONS = "(set-option :produce-unsat-cores true)(set-option :smt.auto_config false)(set-option :smt.mbqi false)"


class SolverAnswer(NamedTuple):
    """The solver's answer. Only `impossible` is believed: `values` rest on approximations, and may be missing."""

    impossible: bool
    values: list[Any] | None = None
    core: tuple[int, ...] = ()


class Solver:
    """Answers questions about terms, in one theory.

    `simplify` is applied to all that it is given, and so must not be used for proofs unless it keeps the meaning.
    """

    def __init__(
        self,
        engine: Engine,
        theory: Theory,
        simplify: Callable[[LogicTerm], LogicTerm] = lambda term: term,
        options: str = "",
    ) -> None:
        self._options = _OPTIONS + options
        self.theory = theory
        self.writer = Writer(theory.nonlinear, theory.exact)
        self._engine = engine
        self._simplify = simplify
        self._lemmas = Lemmas(theory, simplify)
        self._key = object()

    def refutes(self, formulas: Sequence[LogicTerm], steps: int = _USUAL_STEPS) -> bool:
        """Whether the formulas surely cannot all be true."""
        return self.check(formulas, steps=steps).impossible

    def check(
        self,
        formulas: Sequence[LogicTerm],
        wanted: Sequence[LogicTerm] = (),
        steps: int = _USUAL_STEPS,
        optional: Sequence[LogicTerm] = (),
    ) -> SolverAnswer:
        """If the formulas may all be true, the values of the `wanted` terms; if not, which `optional` ones it takes."""
        steps = self._engine.budget.grant(steps)
        claim = self._simplify(both(*formulas))
        if claim is FALSE:
            return SolverAnswer(impossible=True)
        wanted = [self._simplify(term) for term in wanted]
        lemmas, terms = self._lemmas.needed_by([claim, *optional, *wanted])
        name = self.writer.name
        session = self._engine.session(self._key, self._options)
        commands = [*self._definitions(terms, session.defined), "(push)"]
        commands += [f"(assert {name(each)})" for each in (claim, *lemmas)]
        commands += [f"(assert (! {name(each)} :named o{index}))" for index, each in enumerate(optional)]
        # Z3 evaluates no quantifier, but it does evaluate a name for one.
        probes = [f"w{index}" if term.quantified else name(term) for index, term in enumerate(wanted)]
        commands += [self._naming(probe, term) for probe, term in zip(probes, wanted, strict=True) if term.quantified]
        if claim.quantified:
            # Only a read that is asserted of triggers the quantifiers. Any other would have a value that they forbid.
            commands += [self._naming(f"r{name(read)}", read) for read in subterms(wanted) if _is_simple_read(read)]
        session.say("".join(commands))
        try:
            if session.decide(steps, _COST_OF_A_NONLINEAR_STEP if self.theory.nonlinear else 1) == "unsat":
                core = session.say("(get-unsat-core)")[0] if optional else []
                return SolverAnswer(impossible=True, core=tuple(sorted([int(str(each)[1:]) for each in core])))
            values = _values(session.request(f"(get-value ({' '.join(probes)}))")) if probes else []
            return SolverAnswer(impossible=False, values=values)
        finally:
            session.say("(pop)")

    def _naming(self, name: str, term: LogicTerm) -> str:
        return f"(declare-const {name} {sort_text(term.sort)})(assert (= {name} {self.writer.name(term)}))"

    def _definitions(self, terms: list[LogicTerm], defined: set[object]) -> list[str]:
        writer = self.writer
        commands = []
        for term in terms:
            if term not in defined and not term.loose and term.op != "constant":
                defined.add(term)
                head = f"{writer.name(term)} () {sort_text(term.sort)}"
                commands.append(f"(define-fun {head} {writer.meaning(term)})" if term.args else f"(declare-fun {head})")
        declarations = [text for function, text in writer.functions.items() if function not in defined]
        defined.update(writer.functions)
        self._engine.budget.spent += _STEPS_A_TERM * len(terms) + _STEPS_A_DEFINITION * len(commands)
        return declarations + commands


def _is_simple_read(term: LogicTerm) -> bool:
    return term.op in ("element", "letter") and not term.loose and not term.sort.depth


def _values(replies: list[Reply]) -> list[Any] | None:
    try:
        return [read_value(pair[1]) for pair in replies[0]] if replies else None
    except ValueError:
        return None
