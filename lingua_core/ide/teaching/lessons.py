"""What each construct does, in one sentence, and the abstract errors that it raises itself.

Both come from the construct's semantic clause. Only a colloquialism, or a part of a construct, has words of its own.
"""

from __future__ import annotations

from typing import NamedTuple, assert_never

from lingua_core.ide.teaching import domains
from lingua_core.ide.teaching.domains import Category
from lingua_core.semantics import blocks, calls
from lingua_core.semantics.clauses import Clause
from lingua_core.semantics.clauses.table import clause_of_item, clause_of_term, clause_of_type
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.semantics.parameters import PASS_BACK, PASS_IN
from lingua_core.syntax.tree import concrete, expressions, items, types
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.forms import OLD
from lingua_core.syntax.tree.terms import ALIASES, is_implication


class Lesson(NamedTuple):
    """What a hover says of any phrase of one construct. `page` is the name under which its clause is explained."""

    sentence: str
    page: str
    errors: tuple[str, ...] = ()
    categories: tuple[Category, ...] = ()  # none for an expression, whose place decides


def _errors_in(*clauses: Clause) -> tuple[str, ...]:
    return tuple(dict.fromkeys(line.code for clause in clauses for line in clause.lines if line.code))


def _of_clause(clause: Clause, *categories: Category) -> Lesson:
    """The meaning's later sentences are about the clause's notation."""
    sentence = clause.meaning.partition(". ")[0].removesuffix(".")
    return Lesson(f"{sentence}.", clause.name, _errors_in(clause), categories)


def _errors_of_operations(*kinds: str) -> tuple[str, ...]:
    entries = [OPERATIONS[kind] for kind in kinds]
    return tuple(dict.fromkeys(code for entry in entries for code in (*entry.body_errors, *entry.value_errors)))


PROGRAM = _of_clause(blocks.PROGRAM, domains.PROGRAM, domains.PREAMBLE)
DECLARATIONS = _of_clause(blocks.PREAMBLE, domains.PREAMBLE)
INSTRUCTIONS = _of_clause(blocks.SEQUENCE, domains.INSTRUCTION)
FUNCTION_CALL = _of_clause(calls.FUNCTION_CALL)._replace(errors=_errors_in(calls.FUNCTION_CALL, PASS_IN))
ATTRIBUTE = Lesson("Declares an attribute of a record type.", "record-of", ("attribute-not-free",))
RESULT = Lesson("Stands, in a `post`, for the value that the function gives.", "post")
FORMALS = Lesson(
    "Names the parameters: one under `ref` is assigned back to its argument at the end, any other is a copy.",
    PASS_IN.name,
    categories=(domains.FORMALS,),
)
ACTUALS = Lesson(
    "Passes variables by their names: one under `ref` takes the parameter's last value, any other stays as it is.",
    calls.PROCEDURE_CALL.name,
    categories=(domains.ACTUALS,),
)

_VARIABLE_IN_A_YOKE = "Gives the variable's value, read once, when the yoke is made."
_SIMPLE_TYPES = {
    "boolean": "The type of `true` and `false`.",
    "number": "The type of exact decimals, with up to 40 digits before the point and 20 after.",
    "word": "The type of texts, written in single quotes.",
}


def of_operation(kind: str) -> Lesson:
    meaning = OPERATIONS[kind].meaning
    return Lesson(f"{meaning[0].upper()}{meaning[1:]}.", kind, _errors_of_operations(kind))


def of_range_name(keyword: str) -> Lesson:
    return Lesson("Stands for each whole number of its range in turn, after `with`.", keyword)


def of_type_name(name: Token) -> Lesson:
    return _of_clause(clause_of_type(name))


def of_term(term: concrete.ValueTerm, sort: str) -> Lesson:
    if isinstance(term, concrete.Call):
        return FUNCTION_CALL
    if isinstance(term, Token) and sort == "transfer":  # its errors arise when the transfer is made
        return _of_clause(clause_of_term(term, "data"))._replace(sentence=_VARIABLE_IN_A_YOKE, page="transfer")
    lesson = _of_clause(clause_of_term(term, sort))
    if isinstance(term, concrete.MiscountedBuiltIn):
        return _of_a_miscounted_built_in(term, sort, lesson)
    if is_implication(term):
        sentence = "Says whether the right side holds if the left does; only then is it evaluated."
        return lesson._replace(sentence=sentence, page="implies")
    if isinstance(term, concrete.Application):
        return _of_a_colloquialism(term, lesson)
    return lesson


def _of_a_miscounted_built_in(term: concrete.MiscountedBuiltIn, sort: str, lesson: Lesson) -> Lesson:
    """Its user wants to know what the built-in would do."""
    if term.text in OPERATIONS:
        meant = of_operation(term.text)
        return meant._replace(errors=(*lesson.errors, *meant.errors))
    if term.text == OLD and sort != "transfer":
        return lesson
    return lesson._replace(sentence="Calls a function, but a yoke can call only those that are built in.", errors=())


def _of_a_colloquialism(term: concrete.Application, outermost: Lesson) -> Lesson:
    """Some phrases are more, or other, than their outermost operation."""
    page = outermost.page
    match term.phrase:
        case expressions.Minus():
            return Lesson("Changes the sign of a number.", page, OPERATIONS["-"].body_errors)
        case expressions.ListLiteral():
            return Lesson(
                "Makes a list of these elements, of one body; the first is its top.", page, ("body-mismatch",)
            )
        case expressions.ArrayLiteral():
            return Lesson("Makes an array of these elements, of one body, counted from 1.", page, ("body-mismatch",))
        case expressions.RecordLiteral():
            return Lesson("Makes a record with these attributes and values.", page, ("attribute-not-free",))
        case expressions.ArrayChanges():
            return outermost._replace(sentence="Gives an array with the element at each index replaced.")
        case expressions.ArrayAddition(added=expressions.Elements()):
            return outermost._replace(sentence="Gives an array with these elements added at its end.")
        case _:
            return outermost


def of_type(written: types.TypeExpression) -> Lesson:
    """Of a type as it is written, inner yokes and all. A token that is one of the ALIASES is taken to be unbound."""
    match written:
        case Token():
            if written.text == "integer":
                return Lesson("The type of whole numbers: numbers whose yoke refuses a fraction.", "integer")
            sentence = _SIMPLE_TYPES.get(ALIASES.get(written.text, written.kind))
            return Lesson(sentence, written.text) if sentence else of_type_name(written)
        case types.With():
            return Lesson("Gives a type a yoke: a condition that is tested whenever a value is stored.", "with")
        case types.SequenceOf(sort="list"):
            return Lesson("The type of lists, which grow and shrink at their top, and may be empty.", "list-type")
        case types.SequenceOf():
            sentence = "The type of arrays, whose elements are counted from 1, and which are never empty."
            return Lesson(sentence, "array-type")
        case types.RecordOf():
            return ATTRIBUTE._replace(sentence="The type of records with these attributes, in any order.")
        case types.RecordExpansion():
            errors = ("record-expected", "attribute-not-free")
            return Lesson("Gives a record type one more attribute.", "expand-record-type", errors)
        case types.TransferReplacement():
            return Lesson("Gives a type with the same body, and this yoke in place of its own.", "replace-transfer-in")
        case types.EnclosedType():
            return Lesson("Encloses a type, whose yoke is then only what a `with` inside says.", "set-type")
        case _:
            assert_never(written)


def of_specification(specification: items.SpecificationClause) -> Lesson:
    lesson = _of_clause(clause_of_item(specification), domains.DATA)
    if isinstance(specification, items.Postcondition):  # this surprises people
        return lesson._replace(sentence="Demands that a condition holds at the end; value parameters are as at entry.")
    return lesson


def of_item(item: items.AnyItem) -> Lesson:
    clause = clause_of_item(item)
    if isinstance(item, items.Instruction):
        return _of_instruction(item, clause)
    match item:
        case items.VariableDeclaration():
            return _of_clause(clause, domains.VARIABLE_DECLARATION)
        case items.TypeDefinition():
            return _of_clause(clause, domains.TYPE_DEFINITION)
        case items.ProcedureDeclaration():
            sentence = "Declares a procedure, which sees no outer variable and answers through its `ref` parameters."
            category = domains.PROCEDURE
        case items.Multiprocedure():
            sentence = "Declares procedures that may call each other."
            category = domains.PROCEDURE
        case items.BlockFunction():
            sentence = "Declares a function, which runs its body and then gives the value after `return`."
            category = domains.FUNCTION
        case items.ExpressionFunction():
            sentence = "Declares a function, which gives the value of one expression."
            category = domains.FUNCTION
        case _:
            assert_never(item)
    return _of_clause(clause, category, domains.PREAMBLE)._replace(sentence=sentence)


def _of_instruction(item: items.Instruction, clause: Clause) -> Lesson:
    lesson = _of_clause(clause, domains.INSTRUCTION)
    if isinstance(item, items.ProcedureCall):
        return lesson._replace(errors=_errors_in(clause, PASS_IN, PASS_BACK))
    if isinstance(item, items.PartAssignment):
        kinds = ["arr" if isinstance(each, expressions.IndexSelector) else "rec" for each in item.selectors]
        of_the_part = ("uninitialized-variable", *_errors_of_operations(*kinds, f"change-{kinds[-1]}"))
        of_the_whole = tuple(code for code in lesson.errors if code != "no-coherence")  # its body stays
        sentence = "Replaces one part of a variable's value; the whole must still satisfy its yoke."
        return lesson._replace(sentence=sentence, errors=of_the_part + of_the_whole)
    return lesson
