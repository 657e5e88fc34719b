"""What the program itself suggests: the conditions that it tests, and its constants."""

from __future__ import annotations

from lingua_core.prover.ir.statements import (
    Assign,
    Assume,
    Branch,
    Check,
    Head,
    Invoke,
    IrProgram,
    Labelled,
    Leave,
    Repeat,
    Scan,
    Statement,
    terms_of,
)
from lingua_core.prover.logic.arithmetic import parts_of
from lingua_core.prover.logic.formulas import conjuncts, same, substitution
from lingua_core.prover.logic.lemmas import LIMIT
from lingua_core.prover.logic.terms import TRUTH, WORD, LogicTerm, Number, magnitude, subterms, variables_in
from lingua_core.semantics.composites import MAX_LENGTH

_MOST_HINTS = 48
_LARGEST_HINT = 60
_MOST_CONSTANTS = 12
_ATOMS = ("<=0", "=0", "same", "precedes", "whole", "variable", "element")


def atoms_of(*terms: LogicTerm) -> list[LogicTerm]:
    return [term for term in subterms(terms) if term.sort == TRUTH and term.op in _ATOMS]


def constants_of(ir: IrProgram) -> tuple[Number, ...]:
    """Those that are compared with come first. The limits of the language are left out."""
    compared: list[Number] = []
    others: list[Number] = []
    for statement in ir.statements():
        if isinstance(statement, Check) and statement.demand.code == "overflow":
            continue
        is_free = isinstance(statement, Assume) and statement.free
        for term in subterms(terms_of(statement), within=(lambda term: not _is_a_limit(term)) if is_free else None):
            if term.op in ("<=0", "=0"):
                parts, constant = parts_of(term.args[0])
                found = -constant if next(iter(parts.values())) > 0 else constant
                if not (is_free and _is_a_limit(term)):
                    compared.append(found)
            elif term.sort.numeric:
                parts, constant = parts_of(term)
                others += [constant if term.op == "constant" else magnitude(constant), *map(magnitude, parts.values())]
    kept = [each for each in dict.fromkeys(compared + others) if magnitude(each) < LIMIT // 2 and each not in (0, 1)]
    return tuple([each for each in kept if 10**20 % each.denominator == 0][:_MOST_CONSTANTS])


def words_of(ir: IrProgram) -> list[str]:
    """The literal ones."""
    return [term.data for term in subterms(ir.terms()) if term.op == "constant" and term.sort == WORD]


class Hints:
    """The conditions of a program, as hints at its invariants.

    They are carried backwards through assignments, so that they speak of the variables at each head.
    """

    def __init__(self, ir: IrProgram) -> None:
        self._ir = ir
        self._after: dict[int, list[LogicTerm]] = {}
        self._carried: dict[Head, list[LogicTerm]] = {}
        self._anywhere: list[LogicTerm] = []
        self._block(ir.body, [])
        for routine in ir.routines.values():
            self._add(routine.entry, self._block(routine.body, []))
            self._add(routine.exit, self._carried[routine.entry])

    def at(self, head: Head, variables: list[LogicTerm]) -> list[LogicTerm]:
        """The nearest come first."""
        hints = dict.fromkeys([*self._carried.get(head, []), *self._anywhere[::-1]])
        allowed = set(variables)
        return [hint for hint in hints if allowed.issuperset(variables_in(hint))][:_MOST_HINTS]

    def about_elements(self) -> list[LogicTerm]:
        """The conditions on elements, wherever they stand."""
        every = [*self._anywhere, *[hint for hints in self._carried.values() for hint in hints]]
        return [hint for hint in dict.fromkeys(every) if any(part.op == "element" for part in subterms([hint]))]

    def _add(self, head: Head, hints: list[LogicTerm]) -> None:
        self._carried[head] = _trimmed([*self._carried.get(head, []), *hints])

    def _block(self, statements: list[Statement], hints: list[LogicTerm]) -> list[LogicTerm]:
        for statement in reversed(statements):
            hints = _trimmed(self._before(statement, hints))
        return hints

    def _before(self, statement: Statement, hints: list[LogicTerm]) -> list[LogicTerm]:
        match statement:
            case Assign(values):
                plain = [(name, value) for name, value in values.items() if name.sort.numeric]
                self._anywhere += _trimmed([same(*pair) for pair in plain if pair[0] not in variables_in(pair[1])])
                rewrite = substitution(values)
                return [part for hint in hints for part in _parts(rewrite(hint))] + _inner_atoms(*values.values())
            case Check(demand=demand) if demand.code == "overflow":
                return hints
            case Check(condition) | Assume(condition):
                own = _trimmed([part for part in _parts(condition) if not _is_a_limit(part)])
                self._anywhere += own
                return hints if isinstance(statement, Assume) else own + hints
            case Branch(condition):
                self._anywhere += (own := _trimmed(_inner_atoms(condition)))
                return own + self._block(statement.no, hints) + self._block(statement.yes, hints)
            case Labelled(label):
                self._after[label] = hints
                return self._block(statement.body, hints)
            case Leave(label):
                return self._after[label]
            case Repeat(head):
                self._add(head, self._block(statement.body, []))
                return self._carried[head]
            case Scan():
                self._block(statement.body, [])
            case Invoke():
                routine = self._ir.routines[statement.routine]
                names = zip(
                    [*statement.arguments, *statement.targets], [*routine.inputs, *routine.outputs], strict=True
                )
                rewrite = substitution({old: new for old, new in names if old.op == "variable"})
                self._add(routine.exit, [rewrite(hint) for hint in hints])
        return hints


def _is_a_limit(term: LogicTerm) -> bool:
    return term.op == "<=0" and magnitude(parts_of(term.args[0])[1]) in (MAX_LENGTH, LIMIT)


def _inner_atoms(*terms: LogicTerm) -> list[LogicTerm]:
    return [atom for atom in atoms_of(*terms) if not atom.loose]


def _parts(condition: LogicTerm) -> list[LogicTerm]:
    return [*conjuncts(condition), *_inner_atoms(condition)]


def _trimmed(hints: list[LogicTerm]) -> list[LogicTerm]:
    return [hint for hint in dict.fromkeys(hints) if hint.op != "constant" and hint.size <= _LARGEST_HINT][:_MOST_HINTS]
