"""Every clause, by the chapter of the manual in which it stands, and the clause of each kind of node."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cache
from itertools import count
from typing import assert_never

from lingua_core.semantics import blocks, calls, declarations, expressions, instructions, loops, specifications, types
from lingua_core.semantics.notation import STATE_ERROR, SUBJECT_ERROR, Clause, let, otherwise, passes
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.semantics.parameters import PASS_BACK, PASS_IN
from lingua_core.semantics.quantifiers import QUANTIFIERS, RANGES
from lingua_core.semantics.state import VARIABLE
from lingua_core.syntax.tree import concrete, items
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.forms import BUILT_INS, FORMS

# The operations that transfers write in a way of their own. Data expressions lack those that are not in FORMS.
_IN_A_TRANSFER = {
    "arr": "tre-1.[tre-2]",
    "rec": "tre-1.(ide)",
    "top": "top(tre-1)",
    "small-number": "small-number(tre-1)",
    **{f"is-{kind}": f"{kind}(tre-1)" for kind in ("boolean", "number", "word")},
}
_FOLDS = ("sum", "max", "increasing")


def _scheme(kind: str) -> str:
    """How an operation is written, with `dae-i` for its operands."""
    if kind in FORMS:
        numbers = count(1)
        return re.sub(r"\$\w+", lambda _: f"dae-{next(numbers)}", FORMS[kind].template).replace("@attribute", "ide")
    if kind in _IN_A_TRANSFER:
        return _IN_A_TRANSFER[kind].replace("tre", "dae")
    return {"not": "(not dae-1)", "glue": "dae-1 glue dae-2"}.get(kind, f"(dae-1 {kind} dae-2)")


@cache
def _operation(kind: str) -> Clause:
    entry = OPERATIONS[kind]
    scheme = _scheme(kind)
    each = {1: "for i = 1", 2: "for i = 1,2", 3: "for i = 1,2,3"}[scheme.count("dae-")]
    lines = (
        STATE_ERROR,
        let(f"com-i = Sde.[dae-i].sta {each}"),
        passes("com-i : Error", f"com-i {each}"),
        let(f"(dat-i, bod-i) = com-i {each}"),
        *entry.body_guards,
        *entry.value_guards,
        otherwise(entry.result),
    )
    meaning = f"{entry.meaning[0].upper()}{entry.meaning[1:]}."
    return Clause(kind.removeprefix("is-"), f"Sde.[{scheme}].sta", meaning, entry.source, lines)


@cache
def for_transfers(clause: Clause) -> Clause:
    """A construct that both sorts have means the same in each, with the subject in place of the state."""

    def reworded(text: str) -> str:
        text = text.replace("[dae-3].sta[ide/k-j]", "[dae-3].com, with fixed.ide = k-j,")
        return text.replace("Sde", "Stre").replace("dae", "tre").replace("].sta", "].com")

    lines = [SUBJECT_ERROR, *[line._replace(result=reworded(line.result)) for line in clause.lines[1:]]]
    return clause._replace(head=reworded(clause.head), lines=tuple(lines))


@cache
def _operation_in_a_transfer(kind: str) -> Clause:
    clause = for_transfers(_operation(kind))
    return clause._replace(head=f"Stre.[{_IN_A_TRANSFER[kind]}].com") if kind in _IN_A_TRANSFER else clause


def clause_of_term(term: concrete.ValueTerm, sort: str) -> Clause:
    """Of a term of the sort "data" or "transfer"."""
    in_transfer = sort == "transfer"
    match term:
        case Token():
            return types.NAME_IN_A_TRANSFER if in_transfer else VARIABLE
        case concrete.Application():
            return _operation_in_a_transfer(term.kind) if in_transfer else _operation(term.kind)
        case concrete.TransferSubject():
            return expressions.SUBJECT
        case concrete.Quantifier():
            return QUANTIFIERS[term.kind]
        case concrete.Choice():
            return expressions.CHOICE
        case concrete.Call():
            return calls.FUNCTION_CALL
        case concrete.Old():
            return specifications.OLD_VALUE
        case concrete.Constant():
            shared = expressions.CONSTANT
        case concrete.Connective():
            shared = expressions.CONNECTIVES[term.kind]
        case concrete.Range():
            shared = RANGES[term.kind]
        case concrete.MiscountedBuiltIn():
            shared = expressions.MISCOUNTED
        case _:
            assert_never(term)
    return for_transfers(shared) if in_transfer else shared


def clause_of_type(term: concrete.TypeTerm) -> Clause:
    return types.TYPE_NAME if isinstance(term, Token) else types.TYPES[term.kind]


def clause_of_item(item: items.AnyItem | items.SpecificationClause) -> Clause:
    match item:
        case items.VariableDeclaration():
            return declarations.VARIABLE_DECLARATION
        case items.TypeDefinition():
            return declarations.TYPE_DEFINITION
        case items.ProcedureDeclaration():
            return declarations.PROCEDURE_DECLARATION
        case items.BlockFunction() | items.ExpressionFunction():
            return declarations.FUNCTION_DECLARATION
        case items.Multiprocedure():
            return declarations.MULTIPROCEDURE
        case items.Assignment() | items.PartAssignment():
            return instructions.ASSIGNMENT
        case items.YokeReplacement():
            return instructions.YOKE_REPLACEMENT
        case items.Skip():
            return instructions.SKIP
        case items.Conditional() | items.OneArmedIf():
            return instructions.CONDITIONAL
        case items.Loop():
            return loops.LOOP
        case items.ErrorHandler():
            return blocks.HANDLER
        case items.ProcedureCall():
            return calls.PROCEDURE_CALL
        case items.Assertion():
            return specifications.ASSERTION
        case items.Precondition():
            return specifications.PRECONDITION
        case items.Postcondition():
            return specifications.POSTCONDITION
        case items.Invariant():
            return specifications.INVARIANT
        case items.Decreases():
            return specifications.MEASURES
        case _:
            assert_never(item)


def clause_of_block(row: Sequence[items.AnyItem], *, is_program: bool) -> Clause:
    declares = [item.declares for item in row if not isinstance(item, items.Skip)]
    if is_program or (any(declares) and not all(declares)):
        return blocks.PROGRAM
    return blocks.PREAMBLE if any(declares) else blocks.SEQUENCE


def _is_in_transfers(kind: str) -> bool:
    return kind in _IN_A_TRANSFER or kind in BUILT_INS or kind in _FOLDS or kind not in FORMS


def _is_in_data_expressions(kind: str) -> bool:
    return kind in FORMS or kind not in _IN_A_TRANSFER


_OF_BOTH_SORTS = [expressions.CONSTANT, *expressions.CONNECTIVES.values(), *RANGES.values(), expressions.MISCOUNTED]


@cache
def twins() -> dict[Clause, Clause]:
    """For each clause of a data expression that transfers have too, the transfer's."""
    shared = [kind for kind in OPERATIONS if _is_in_transfers(kind) and _is_in_data_expressions(kind)]
    found = {clause: for_transfers(clause) for clause in _OF_BOTH_SORTS}
    return found | {_operation(kind): _operation_in_a_transfer(kind) for kind in shared}


@cache
def chapters() -> dict[str, list[Clause]]:
    """Each clause once, but for the twins."""
    return {
        "Data expressions": [VARIABLE, *_OF_BOTH_SORTS, expressions.CHOICE],
        "Operations": [_operation(kind) for kind in OPERATIONS if _is_in_data_expressions(kind)],
        "Transfer expressions": [
            types.TRANSFER_EXPRESSION,
            expressions.SUBJECT,
            types.NAME_IN_A_TRANSFER,
            *[_operation_in_a_transfer(kind) for kind in OPERATIONS if not _is_in_data_expressions(kind)],
            *QUANTIFIERS.values(),
        ],
        "Type expressions": [types.TYPE_NAME, *types.TYPES.values()],
        "Declarations and programs": [
            declarations.VARIABLE_DECLARATION,
            declarations.TYPE_DEFINITION,
            declarations.PROCEDURE_DECLARATION,
            declarations.MULTIPROCEDURE,
            declarations.FUNCTION_DECLARATION,
            blocks.PREAMBLE,
            blocks.PROGRAM,
        ],
        "Instructions": [
            instructions.ASSIGNMENT,
            instructions.YOKE_REPLACEMENT,
            instructions.SKIP,
            blocks.SEQUENCE,
            instructions.CONDITIONAL,
            loops.LOOP,
            blocks.HANDLER,
        ],
        "Calls": [calls.PROCEDURE_CALL, calls.FUNCTION_CALL, PASS_IN, PASS_BACK, calls.EXPORT],
        "Specifications": [
            specifications.ASSERTION,
            specifications.PRECONDITION,
            specifications.POSTCONDITION,
            specifications.OLD_VALUE,
            specifications.INVARIANT,
            specifications.MEASURES,
        ],
    }


def all_clauses() -> list[Clause]:
    return [clause for chapter in chapters().values() for clause in chapter] + list(twins().values())
