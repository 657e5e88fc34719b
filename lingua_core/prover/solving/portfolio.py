"""The solvers for one program. Each is told more than the one before, and costs more."""

from __future__ import annotations

from functools import cached_property

from lingua_core.prover.logic.algebra import multiplying_out
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import LogicTerm, subterms
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.solver import Solver

_NONLINEAR = ("product", "ratio", "div", "mod")
_NEED_ALL_LEMMAS = ("all", "series", "sum", "permutation", "apply", "letter")
_STEPS_FOR_A_QUERY = 600_000
_STEPS_WITH_ALL_LEMMAS = 2_500_000


def is_nonlinear(term: LogicTerm) -> bool:
    """A quotient or a remainder by a constant is still linear."""
    return term.op in _NONLINEAR and term.args[-1].op != "constant"


def _can_be_multiplied_out(term: LogicTerm) -> bool:
    return term.op == "product" and any(factor.op in ("linear", "if", "product") for factor in term.args)


class Portfolio:
    """Makes each solver when it is first needed. A stronger one is offered only where it would be told more."""

    def __init__(self, engine: Engine, theory: Theory) -> None:
        self._engine = engine
        self._theory = theory
        self._solvers: dict[Theory, Solver] = {}

    def solver(self, *, nonlinear: bool = False, exact: bool = False) -> Solver:
        theory = self._theory._replace(nonlinear=nonlinear, exact=exact)
        if theory not in self._solvers:
            self._solvers[theory] = Solver(self._engine, theory)
        return self._solvers[theory]

    @cached_property
    def _algebraic(self) -> Solver:
        return Solver(self._engine, self._theory, multiplying_out())

    @cached_property
    def _simplex(self) -> Solver:
        """Z3's older arithmetic, which is the better one for some formulas with quantifiers."""
        return Solver(self._engine, self._theory._replace(exact=True), options="(set-option :smt.arith.solver 2)")

    def quick_for(self, formulas: list[LogicTerm]) -> list[Solver]:
        terms = subterms(formulas)
        solvers = [self.solver()]
        if any(map(_can_be_multiplied_out, terms)):
            solvers.append(self._algebraic)
        if any(map(is_nonlinear, terms)):
            solvers.append(self.solver(nonlinear=True))
        return solvers

    def exact_for(self, formulas: list[LogicTerm]) -> list[Solver]:
        terms = subterms(formulas)
        if any(term.sort.base == "number" or term.op in _NEED_ALL_LEMMAS for term in terms):
            return [self.solver(nonlinear=any(map(is_nonlinear, terms)), exact=True)]
        return []

    def all_for(self, formulas: list[LogicTerm]) -> list[Solver]:
        return self.quick_for(formulas) + self.exact_for(formulas)

    def refutes(self, formulas: list[LogicTerm], steps: int = _STEPS_FOR_A_QUERY) -> bool:
        return any(solver.refutes(formulas, steps) for solver in self.all_for(formulas))

    def refutes_quickly(self, formulas: list[LogicTerm]) -> bool:
        return any(solver.refutes(formulas, _STEPS_FOR_A_QUERY) for solver in self.quick_for(formulas))

    def refutes_exactly(self, formulas: list[LogicTerm]) -> bool:
        solvers = self.exact_for(formulas)
        if any(each.quantified for each in formulas):
            solvers.append(self._simplex)
        return any(solver.refutes(formulas, _STEPS_WITH_ALL_LEMMAS) for solver in solvers)
