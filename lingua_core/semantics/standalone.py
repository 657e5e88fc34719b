"""Phrases that stand outside a file: on the command line, or in a debugger."""

from __future__ import annotations

from typing import cast

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.semantics.composites import Composite
from lingua_core.semantics.interpreter import Interpreter
from lingua_core.semantics.invocation import Invocation, Written, declare_routines
from lingua_core.semantics.stack import with_room
from lingua_core.semantics.state import Procedure, look_up
from lingua_core.syntax.document import Parse
from lingua_core.syntax.parsing.lexer import lex
from lingua_core.syntax.phrases import Sort, parse_phrase
from lingua_core.syntax.tree.base import Node, Page
from lingua_core.syntax.tree.contents import expressions_of
from lingua_core.syntax.tree.expressions import Expression, FunctionCall
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import Assignment, Declaration, File, ProcedureCall
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.types import TypeExpression

_CALL_FORMS = "write a call, such as `f(3, array [1, 2])` or `p(val 3 ref total)`"
NO_EXPRESSION: dict[Sort, str] = {
    "transfer": "this is a yoke, not an expression: it tests a value, and stands after `with` in a type",
    "type": "this is a type, not an expression: it says what a variable may hold, and has no value",
    "program": "this is a program, not an expression: save it as a file, and use `lingua run`",
    "heading": "this is the heading of a procedure, not an expression",
}
_NO_TRANSFER: dict[Sort, str] = {
    "data": "`--on` gives the subject of a transfer, but only a data expression can be written so",
    "type": "`--on` gives the subject of a transfer, but this is a type",
    "item": "`--on` gives the subject of a transfer, but this is a declaration or an instruction",
    "program": "`--on` gives the subject of a transfer, but this is a program",
}
_INSTRUCTION = "this is an instruction, not an expression: it changes the state, and has no value"
_DECLARATION = "this is a declaration, not an expression: it binds a name, and has no value"


class BareText:
    """A text that was parsed by itself, perhaps behind a `prefix`. Unlike a program, it may pass expressions."""

    def __init__(self, text: str, parsed: Parse, prefix: str = "") -> None:
        self.parsed = parsed
        self.lines = LineIndex(text)
        self._prefix = prefix
        self._pages = {token.page for token in parsed.tokens}
        self.errors = [self.placed(error) for error in _errors_of(parsed)]

    def refusal(self, message: str) -> Diagnostic:
        text = self.lines.text
        return Diagnostic("syntax-error", message, len(text) - len(text.lstrip()), len(text.rstrip()))

    def holds(self, node: Node) -> bool:
        return node.first.page in self._pages

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """From the offsets of the tree to those of the text."""
        size = len(self.lines.text)
        start, end = (min(size, max(0, offset - len(self._prefix))) for offset in (diagnostic.start, diagnostic.end))
        return diagnostic._replace(start=start, end=end, related=(), fixes=())


class Items(BareText):
    """Declarations and instructions, with or without `begin-program` around them."""

    def __init__(self, text: str) -> None:
        kinds = _kinds_of_tokens(text)
        is_program = not kinds or kinds[0] == "begin-program"
        super().__init__(text, parse_phrase(text, "program" if is_program else "item").parsed)
        self.errors = [self.placed(error) for error in self.parsed.errors]


class AnyPhrase(BareText):
    """A phrase of whichever sort fits it, unless it is known to be a transfer."""

    def __init__(self, text: str, *, as_transfer: bool) -> None:
        self.sort, parsed, _ = parse_phrase(text, "transfer" if as_transfer else None)
        super().__init__(text, parsed)
        if self.sort in ("item", "program"):
            self.errors = [self.placed(error) for error in parsed.errors]
        if self.errors:
            if as_transfer and (other := _other_sort(text, _NO_TRANSFER)):
                self.errors = [self.refusal(other)]
        elif self.sort == "heading":
            self.errors = [self.refusal("this is only the heading of a procedure: write its body and `end proc` too")]
        elif not parsed.root.items:
            self.errors = [self.refusal("write a phrase, such as `1 + 2`")]
        elif len(parsed.root.items) > 1 and self.sort not in ("item", "program"):
            self.errors = [self.refusal("write one expression")]

    @property
    def expression(self) -> Expression:
        """Of the sort "data" or "transfer"."""
        return cast(Expression, self._held())

    @property
    def type(self) -> TypeExpression:
        return cast(TypeExpression, self._held())

    def _held(self) -> Node:
        return expressions_of(self.parsed.root.items[0])[0].phrase


class Snippet(BareText):
    """An expression, or a call."""

    node: Expression | ProcedureCall  # unless there are `errors`

    def __init__(self, text: str, *, is_call: bool) -> None:
        kinds = _kinds_of_tokens(text)
        as_procedure = is_call and not {"call", "val", "ref"}.isdisjoint(kinds)
        prefix = "call " if as_procedure and kinds[0] != "call" else ""
        parsed = parse_phrase(prefix + text.rstrip().removesuffix(";"), "item" if as_procedure else "data").parsed
        super().__init__(text, parsed, prefix)
        match parsed.root.items:
            case [ProcedureCall() as node]:
                self.node = node
            case [Assignment(value=value)] if not is_call or isinstance(value, FunctionCall):
                self.node = value
            case [_, _, *_] if not is_call and not _errors_of(parse_phrase(text.partition(";")[0], "data").parsed):
                self.errors = [self.refusal("write one expression")]
            case _ if not self.errors:
                self.errors = [self.refusal(_CALL_FORMS)]
        if self.errors and not is_call and (other := _other_sort(text, NO_EXPRESSION)):
            self.errors = [self.refusal(other)]

    @property
    def expression(self) -> Expression:
        assert not isinstance(self.node, ProcedureCall)
        return self.node

    def run(self, interpreter: Interpreter, root: File) -> Composite | None:
        """Declare the types and routines of a file, and make the call.

        A procedure's reference parameters are left as the interpreter's variables.
        """
        declare_routines(interpreter, root)
        call = self.node
        state = interpreter.state
        assert isinstance(call, FunctionCall | ProcedureCall)
        callee = state.get(call.callee.text)
        if type(callee) is Procedure:
            return _call(interpreter, call, callee)
        if isinstance(call, ProcedureCall) or call.callee.text not in BUILT_INS:
            look_up(state, call.callee, "procedure" if isinstance(call, ProcedureCall) else "function")
        result: Composite = interpreter.evaluate(self.expression)
        return result


def _kinds_of_tokens(text: str) -> list[str]:
    return [token.kind for token in lex(text, 0, Page(0))[0]]


def _errors_of(parsed: Parse) -> list[Diagnostic]:
    return [error for error in parsed.errors if error.code != "argument-not-identifier"]


def _other_sort(text: str, refusals: dict[Sort, str]) -> str:
    """Says what the text is, if it is a sound phrase of another sort."""
    sort, parsed, _ = parse_phrase(text)
    if _errors_of(parsed) or not parsed.root.items:
        return ""
    if sort == "item" and sort not in refusals:
        return _DECLARATION if isinstance(parsed.root.items[0], Declaration) else _INSTRUCTION
    return refusals.get(sort, "")


def _call(interpreter: Interpreter, call: FunctionCall | ProcedureCall, callee: Procedure) -> Composite | None:
    formals = callee.declaration.formals
    values = call.arguments.values
    references = call.arguments.references
    if isinstance(call, FunctionCall) and len(values) == len(formals):
        # Without `val` and `ref`, the arguments come in the order of the declaration.
        given = dict(zip(sorted(formals, key=lambda formal: formal.name.start), values, strict=True))
        values = [given[formal] for formal in formals if not formal.by_reference]
        references = [given[formal] for formal in formals if formal.by_reference]
    arguments = [interpreter.evaluate(argument) for argument in values]
    # A name under `ref` is a new variable, which has no value yet.
    arguments += [None if argument.kind == "NAME" else interpreter.evaluate(argument) for argument in references]
    invocation = Invocation(interpreter, callee, Written(call, values, references))
    returned = with_room(invocation.call, arguments)
    interpreter.state.update(returned.variables)
    return returned.result
