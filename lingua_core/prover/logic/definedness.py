"""When the text of a term can be evaluated. A term has a value everywhere, even past the end of an array."""

from __future__ import annotations

from lingua_core.prover.logic.arithmetic import at_most, is_zero
from lingua_core.prover.logic.formulas import between, both, for_all, implies, negation, word_length
from lingua_core.prover.logic.functions import Function
from lingua_core.prover.logic.names import Names
from lingua_core.prover.logic.sums import as_series
from lingua_core.prover.logic.terms import BINDERS, ONE, TRUE, LogicTerm, position


def well_defined(term: LogicTerm, names: Names) -> LogicTerm:
    """Says that evaluating what `spell` writes meets no bad index, zero divisor or refused argument."""
    if term in names.parts or not term.args:
        return TRUE
    if term.op == "sum":
        return well_defined(as_series(term), names)
    operands = [well_defined(arg, names) for arg in term.args]
    if term.op in ("and", "or"):
        found = TRUE
        for arg, is_defined in reversed(list(zip(term.args, operands, strict=True))):
            goes_on = arg if term.op == "and" else negation(arg)
            found = both(is_defined, implies(goes_on, found))
        return found
    if term.op == "if":
        condition = term.args[0]
        return both(operands[0], implies(condition, operands[1]), implies(negation(condition), operands[2]))
    if term.op in BINDERS:
        low, high, _ = term.args
        return both(operands[0], operands[1], for_all(position(term.data), low, high, operands[2]))
    return both(*operands, _own_demand(term, names))


def _own_demand(term: LogicTerm, names: Names) -> LogicTerm:
    match term.op:
        case "element":
            selection = names.selection(term)
            steps = selection.steps if selection else []
            return both(*[between(ONE, step.position, step.outer.length) for step in steps if step.position])
        case "changed":
            table = term
            while table.op == "changed":
                table = table.args[0]
            array = names.selection(table)
            return between(ONE, term.args[1], array.value.length) if array else TRUE
        case "extreme":
            return at_most(ONE, term.args[1])
        case "letter":
            return between(ONE, term.args[1], word_length(term.args[0]))
        case "ratio" | "div" | "mod":
            return negation(is_zero(term.args[1]))
        case "apply":
            function: Function = term.data[0]
            return function.admits_at(term.args)
    return TRUE
