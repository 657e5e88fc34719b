"""Asks Spacer, Z3's solver of Horn clauses, for invariants. They are only candidates, like any other guess."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import reduce

from lingua_core.prover.ir.paths import Graph, Point
from lingua_core.prover.ir.slicing import HeadVariables
from lingua_core.prover.ir.statements import Head
from lingua_core.prover.logic import arithmetic as a
from lingua_core.prover.logic import formulas as f
from lingua_core.prover.logic.instantiation import Lemmas
from lingua_core.prover.logic.lemmas import Theory
from lingua_core.prover.logic.terms import LogicTerm, number, position, subterms, truth
from lingua_core.prover.solving.backend import Engine
from lingua_core.prover.solving.invariants import Facts, premises
from lingua_core.prover.solving.smtlib import Reply, Writer, read_value, sort_text

_OPTIONS = (
    "(set-option :fp.engine spacer)"
    "(set-option :fp.xform.inline_linear false)"
    "(set-option :fp.xform.inline_eager false)"
    "(set-option :fp.xform.slice false)"
    "(set-option :smt.auto_config false)"
    "(set-option :smt.mbqi false)"
)


class Clauses:
    """A graph as Horn clauses, with a relation for each head.

    Spacer is told only of numbers and truth values: an element or a product is any value that its lemmas allow.
    A relation's first argument says whether its head was passed at all, since a path may go round it.
    """

    def __init__(self, graph: Graph, scopes: Mapping[Head, HeadVariables], theory: Theory, known: Facts) -> None:
        self._graph = graph
        self._known = known
        self._writer = Writer(nonlinear=False)
        self._lemmas = Lemmas(theory)
        self._arguments = {
            head: [
                each for each in (*scope.changing, *scope.steady) if not each.sort.depth and each.sort.base != "word"
            ]
            for head, scope in scopes.items()
        }

    def solve(self, breaches: list[LogicTerm], engine: Engine, steps: int, options: str = "") -> Facts | None:
        """Facts that rule out the breaches, or None."""
        commands = [_OPTIONS, options, "(set-logic HORN)"]
        paths = [*[each.path for each in self._graph.arrivals], *breaches]
        skipped = [each for path in paths for each in self._graph.markers_in(path) if each not in f.conjuncts(path)]
        for head, arguments in self._arguments.items():
            sorts = [sort_text(each.sort) for each in arguments]
            commands.append(f"(declare-fun h{head.serial} (Bool {' '.join(sorts)}) Bool)")
            if any(self._graph.markers[marker].head == head for marker in skipped):
                binders = "".join([f"(x{index} {sort})" for index, sort in enumerate(sorts)])
                names = " ".join([f"x{index}" for index in range(len(sorts))])
                commands.append(f"(assert (forall ((y Bool){binders}) (h{head.serial} false {names})))")
        commands += [self._clause(each.path, each.point) for each in self._graph.arrivals]
        commands += [self._clause(breach, None) for breach in breaches]
        session = engine.session(object(), "")
        session.say("".join(commands))
        if session.decide(engine.budget.grant(steps)) != "sat":
            return None
        return self._read_model(session.request("(get-model)"))

    def _clause(self, path: LogicTerm, target: Point | None) -> str:
        writer = self._writer
        relations = [(marker, self._graph.markers[marker]) for marker in self._graph.markers_in(path)]
        if target:
            relations.append((truth(True), target))
        rows = [[flag, *[point.at(each) for each in self._arguments[point.head]]] for flag, point in relations]
        given = premises(self._graph, path, self._known)
        roots = [*given, *[each for row in rows for each in row]]
        given += _instances(roots)
        given += [lemma for lemma in self._lemmas.needed_by(roots + given)[0] if not lemma.quantified]

        def is_spelt_out(term: LogicTerm) -> bool:
            return bool(term.args) and term.op not in ("element", "all") and not writer.is_function(term)

        terms = [term for term in subterms(roots + given, within=is_spelt_out) if term.op != "constant"]
        binders = "".join([f"({writer.name(term)} {sort_text(term.sort)})" for term in terms if not is_spelt_out(term)])
        atoms = [
            f"(h{point.head.serial} {' '.join([writer.name(each) for each in row])})"
            for (_, point), row in zip(relations, rows, strict=True)
        ]
        conclusion = atoms.pop() if target else "false"
        rule = f"(=> (and {' '.join([*atoms, *[writer.name(each) for each in given]])}) {conclusion})"
        return f"(assert (forall ((y Bool){binders}) {writer.letting(list(filter(is_spelt_out, terms)), rule)}))"

    def _read_model(self, replies: list[Reply]) -> Facts:
        heads = {f"h{head.serial}": head for head in self._arguments}
        found = {}
        for definition in replies[0] if replies else []:
            match definition:
                case ["define-fun", str(name), list(binders), _, body] if name in heads:
                    values = [truth(True), *self._arguments[heads[name]]]
                    names = {str(binder[0]): value for binder, value in zip(binders, values, strict=True)}
                    try:
                        found[heads[name]] = list(f.conjuncts(_read_term(body, names)))
                    except (KeyError, ValueError):
                        continue  # it speaks of something that our terms cannot
        return found


def _instances(roots: list[LogicTerm]) -> list[LogicTerm]:
    """What a claim about all elements says of those that are read."""
    terms = [term for term in subterms(roots) if not term.loose]
    indexes = list(dict.fromkeys([term.args[1] for term in terms if term.op == "element"]))[:8]
    return [
        f.implies(
            f.both(term, f.between(term.args[0], index, term.args[1])),
            f.instance(position(term.data), term.args[2], index),
        )
        for term in terms
        if term.op == "all"
        for index in indexes
    ]


_READERS: dict[str, Callable[..., LogicTerm]] = {
    "and": f.both,
    "or": f.either,
    "not": f.negation,
    "=>": f.implies,
    "=": f.same,
    "ite": f.choice,
    "<=": a.at_most,
    "<": f.below,
    ">=": lambda left, right: a.at_most(right, left),
    ">": lambda left, right: f.below(right, left),
    "+": lambda *terms: reduce(a.plus, terms),
    "-": lambda *terms: reduce(a.minus, terms) if terms[1:] else a.scaled(terms[0], -1),
    "*": lambda *terms: reduce(a.product, terms),
    "/": a.ratio,
    "div": a.div,
    "mod": a.mod,
    "to_real": lambda term: term,
    "to_int": a.floor,
}


def _read_term(reply: Reply, names: dict[str, LogicTerm]) -> LogicTerm:
    match reply:
        case str() if reply in names:
            return names[reply]
        case str():
            value = read_value(reply)
            return truth(value) if isinstance(value, bool) else number(value)
        case ["let", list(bindings), body]:
            return _read_term(body, names | {str(each[0]): _read_term(each[1], names) for each in bindings})
        case [str(name), *operands]:
            return _READERS[name](*[_read_term(operand, names) for operand in operands])
    raise ValueError(reply)
