"""What each construct does, in one sentence, and the abstract errors that it raises itself.

An operation's sentence and errors come from its entry in `semantics.operations`.
"""

from __future__ import annotations

from typing import NamedTuple, assert_never

from lingua_core.ide.teaching import domains
from lingua_core.ide.teaching.domains import Category
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree import concrete, expressions, items, types
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.forms import OLD
from lingua_core.syntax.tree.terms import ALIASES, is_implication


class Lesson(NamedTuple):
    """What a hover says of any phrase of one construct."""

    sentence: str
    errors: tuple[str, ...] = ()
    categories: tuple[Category, ...] = ()  # none for an expression, whose place decides


_NOT_FREE = ("identifier-not-free",)
_CONDITION = ("boolean-expected",)
_OF_A_TARGET = ("identifier-not-declared", "variable-expected")
_OF_A_YOKE = ("a-yoke-expected", "yoke-not-satisfied")
_OF_PASSING = (
    "wrong-parameter-count",
    "variable-expected",
    "uninitialized-variable",
    "identifier-not-free",
    "body-mismatch",
    *_OF_A_YOKE,
)
_INSTRUCTION = (domains.INSTRUCTION,)

VARIABLE = Lesson("Gives the value that the variable holds now.", (*_OF_A_TARGET, "uninitialized-variable"))
VARIABLE_IN_A_YOKE = VARIABLE._replace(sentence="Gives the variable's value, read once, when the yoke is made.")
TYPE_NAME = Lesson("Stands for the type that `set` gave this name.", ("identifier-not-declared", "type-expected"))
ATTRIBUTE = Lesson("Declares an attribute of a record type.", ("attribute-not-free",))
FUNCTION_CALL = Lesson(
    "Gives what the function computes from these variables, and changes none of them.",
    ("identifier-not-declared", "function-expected", *_OF_PASSING),
)
FORMALS = Lesson(
    "Names the parameters: one under `ref` is assigned back to its argument at the end, any other is a copy.",
    categories=(domains.FORMALS,),
)
ACTUALS = Lesson(
    "Passes variables by their names: one under `ref` takes the parameter's last value, any other stays as it is.",
    categories=(domains.ACTUALS,),
)
PROGRAM = Lesson(
    "Makes the declarations, then runs the instructions; the state at the end is the result.",
    categories=(domains.PROGRAM, domains.PREAMBLE),
)
DECLARATIONS = Lesson("Makes one declaration after another; each sees those before it.", (), (domains.PREAMBLE,))
INSTRUCTIONS = Lesson("Runs one instruction after another; an error passes over all but `if-error`.", (), _INSTRUCTION)

IMPLICATION = Lesson("Says whether the right side holds if the left does; only then is it evaluated.", _CONDITION)
OLD_VALUE = Lesson(
    "Gives the value that a parameter had when the call began.", ("parameter-expected", "uninitialized-variable")
)
RESULT = Lesson("Stands, in a `post`, for the value that the function gives.")
RANGE_NAME = Lesson("Stands for each whole number of its range in turn, after `with`.")
_BOUNDS = ("number-expected",)
RANGES = {
    "for-all": Lesson("Says whether a condition holds for each whole number of a range.", _BOUNDS + _CONDITION),
    "exists": Lesson("Says whether a condition holds for some whole number of a range.", _BOUNDS + _CONDITION),
    "count": Lesson("Counts the whole numbers of a range for which a condition holds.", _BOUNDS + _CONDITION),
    "sum": Lesson("Adds the values of an expression for each whole number of a range.", (*_BOUNDS, "overflow")),
}

_CONNECTIVES = {
    "and": "Says whether both sides hold; the right is evaluated only if the left holds.",
    "or": "Says whether either side holds; the right is evaluated only if the left does not.",
}
_SIMPLE_TYPES = {
    "boolean": "The type of `true` and `false`",
    "number": "The type of exact decimals, with up to 40 digits before the point and 20 after",
    "word": "The type of texts, written in single quotes",
}


def of_operation(kind: str) -> Lesson:
    meaning = OPERATIONS[kind].meaning
    return Lesson(f"{meaning[0].upper()}{meaning[1:]}.", _errors_of(kind))


def _errors_of(*kinds: str) -> tuple[str, ...]:
    entries = [OPERATIONS[kind] for kind in kinds]
    return tuple(dict.fromkeys(code for entry in entries for code in (*entry.body_errors, *entry.value_errors)))


def of_term(term: concrete.ValueTerm, sort: str) -> Lesson:
    match term:
        case Token():
            return VARIABLE_IN_A_YOKE if sort == "transfer" else VARIABLE
        case concrete.Constant():
            body = {"NUMBER": "number", "WORD": "word"}.get(term.kind, "boolean")
            return Lesson(f"A constant {body}: it is the same in every state.")
        case concrete.Subject():
            return Lesson("Stands for the value that the yoke tests; inside a quantifier, for each element.")
        case concrete.Application():
            return _of_a_colloquialism(term.phrase) or of_operation(term.kind)
        case concrete.MiscountedBuiltIn():
            if term.text == OLD and sort != "transfer":
                return OLD_VALUE._replace(errors=("wrong-parameter-count", *OLD_VALUE.errors))
            if term.text not in OPERATIONS:
                return Lesson("Calls a function, but a yoke can call only those that are built in.")
            lesson = of_operation(term.text)
            return lesson._replace(errors=("wrong-parameter-count", *lesson.errors))
        case concrete.Connective():
            if is_implication(term):
                return IMPLICATION
            return Lesson(_CONNECTIVES[term.kind], _CONDITION)
        case concrete.Choice():
            return Lesson("Gives the `then` value if the condition holds, and else the `else` value.", _CONDITION)
        case concrete.Quantifier():
            sentence = f"Says whether each element of the {term.sort} satisfies the inner yoke."
            return Lesson(sentence, (f"{term.sort}-expected", "a-yoke-expected"))
        case concrete.Range():
            return RANGES[term.kind]
        case concrete.Old():
            return OLD_VALUE
        case concrete.Call():
            return FUNCTION_CALL
        case _:
            assert_never(term)


def _of_a_colloquialism(phrase: Node) -> Lesson | None:
    """Of a phrase that is more, or other, than its outermost operation."""
    match phrase:
        case expressions.Minus():
            return Lesson("Changes the sign of a number.", OPERATIONS["-"].body_errors)
        case expressions.ListLiteral():
            return Lesson("Makes a list of these elements, of one body; the first is its top.", ("body-mismatch",))
        case expressions.ArrayLiteral():
            return Lesson("Makes an array of these elements, of one body, counted from 1.", ("body-mismatch",))
        case expressions.RecordLiteral():
            return Lesson("Makes a record with these attributes and values.", ("attribute-not-free",))
        case expressions.ArrayChanges():
            return Lesson("Gives an array with the element at each index replaced.", _errors_of("change-arr"))
        case expressions.ArrayAddition(added=expressions.Elements()):
            return Lesson("Gives an array with these elements added at its end.", _errors_of("add-to-arr"))
        case _:
            return None


def of_type(written: types.TypeExpression) -> Lesson:
    """A token that is one of the ALIASES is taken to be unbound."""
    match written:
        case Token():
            if written.text == "integer":
                return Lesson("The type of whole numbers: numbers whose yoke refuses a fraction.")
            sentence = _SIMPLE_TYPES.get(ALIASES.get(written.text, written.kind))
            return Lesson(f"{sentence}.") if sentence else TYPE_NAME
        case types.With():
            return Lesson("Gives a type a yoke: a condition that is tested whenever a value is stored.")
        case types.SequenceOf(sort="list"):
            return Lesson("The type of lists, which grow and shrink at their top, and may be empty.")
        case types.SequenceOf():
            return Lesson("The type of arrays, whose elements are counted from 1, and which are never empty.")
        case types.RecordOf():
            return Lesson("The type of records with these attributes, in any order.", ("attribute-not-free",))
        case types.RecordExpansion():
            return Lesson("Gives a record type one more attribute.", ("record-expected", "attribute-not-free"))
        case types.TransferReplacement():
            return Lesson("Gives a type with the same body, and this yoke in place of its own.")
        case types.EnclosedType():
            return Lesson("Encloses a type, whose yoke is then only what a `with` inside says.")
        case _:
            assert_never(written)


def of_item(item: items.AnyItem) -> Lesson:
    if isinstance(item, items.Instruction):
        return _of_instruction(item)._replace(categories=_INSTRUCTION)
    match item:
        case items.VariableDeclaration():
            sentence = "Declares variables of a type; each holds Ω, no value, until it is assigned."
            return Lesson(sentence, _NOT_FREE, (domains.VARIABLE_DECLARATION,))
        case items.TypeDefinition():
            return Lesson("Gives a type a name.", _NOT_FREE, (domains.TYPE_DEFINITION,))
        case items.ProcedureDeclaration():
            sentence = "Declares a procedure, which sees no outer variable and answers through its `ref` parameters."
            return Lesson(sentence, _NOT_FREE, (domains.PROCEDURE, domains.PREAMBLE))
        case items.Multiprocedure():
            sentence = "Declares procedures that may call each other."
            return Lesson(sentence, _NOT_FREE, (domains.PROCEDURE, domains.PREAMBLE))
        case items.BlockFunction():
            sentence = "Declares a function, which runs its body and then gives the value after `return`."
            return Lesson(sentence, _NOT_FREE, (domains.FUNCTION, domains.PREAMBLE))
        case items.ExpressionFunction():
            sentence = "Declares a function, which gives the value of one expression."
            return Lesson(sentence, _NOT_FREE, (domains.FUNCTION, domains.PREAMBLE))
        case _:
            assert_never(item)


def of_specification(clause: items.Clause) -> Lesson:
    match clause:
        case items.Precondition():
            sentence = "Says what a caller must ensure; it is tested at entry, and known in the body."
            return Lesson(sentence, (*_CONDITION, "precondition-failed"), (domains.DATA,))
        case items.Postcondition():
            sentence = "Says what holds when the body has ended; a value parameter here means its value at entry."
            return Lesson(sentence, (*_CONDITION, "postcondition-failed"), (domains.DATA,))
        case items.Invariant():
            sentence = "Says what holds before each test of the loop's condition, the last one too."
            return Lesson(sentence, (*_CONDITION, "invariant-failed"), (domains.DATA,))
        case items.Decreases():
            sentence = "Says why the loop ends: each round takes 1 or more off a measure that was not negative."
            return Lesson(sentence, ("number-expected", "measure-failed"), (domains.DATA,))
        case _:
            assert_never(clause)


def _of_instruction(item: items.Instruction) -> Lesson:
    storing = (*_OF_A_TARGET, "no-coherence", *_OF_A_YOKE)
    match item:
        case items.Assignment():
            return Lesson("Stores a value in a variable, if it fits the variable's body and yoke.", storing)
        case items.PartAssignment():
            kinds = ["arr" if isinstance(each, expressions.IndexSelector) else "rec" for each in item.selectors]
            errors = (*_OF_A_TARGET, "uninitialized-variable", *_errors_of(*kinds, f"change-{kinds[-1]}"), *_OF_A_YOKE)
            return Lesson("Replaces one part of a variable's value; the whole must still satisfy its yoke.", errors)
        case items.YokeReplacement():
            sentence = "Gives a variable a new yoke, which the value that it holds must satisfy."
            return Lesson(sentence, (*_OF_A_TARGET, *_OF_A_YOKE))
        case items.Skip():
            return Lesson("Does nothing.")
        case items.Assertion():
            return Lesson("Goes on if the condition holds, and fails if not.", (*_CONDITION, "assertion-failed"))
        case items.ProcedureCall():
            sentence = "Runs a procedure, then stores its `ref` parameters in the arguments; after an error, none."
            callee = ("identifier-not-declared", "procedure-expected")
            return Lesson(sentence, (*callee, "repeated-reference", *_OF_PASSING, "no-coherence"))
        case items.Conditional() | items.OneArmedIf():
            return Lesson("Runs the `then` branch if the condition holds, and else the `else` branch.", _CONDITION)
        case items.ErrorHandler():
            sentence = "If an earlier instruction ended in this error, clears it and runs the instructions inside."
            return Lesson(sentence, ("word-expected",))
        case items.Loop():
            return Lesson("Runs the instructions inside again and again, as long as the condition holds.", _CONDITION)
        case _:
            assert_never(item)
