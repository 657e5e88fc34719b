"""An expression or a call that stands outside a file: on the command line, or in a debugger."""

from __future__ import annotations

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
from lingua_core.syntax.tree.expressions import Expression, FunctionCall
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import Assignment, Declaration, File, ProcedureCall
from lingua_core.syntax.tree.lines import LineIndex

_CALL_FORMS = "write a call, such as `f(3, array [1, 2])` or `p(val 3 ref total)`"
NO_EXPRESSION: dict[Sort, str] = {
    "transfer": "this is a yoke, not an expression: it tests a value, and stands after `with` in a type",
    "type": "this is a type, not an expression: it says what a variable may hold, and has no value",
    "program": "this is a program, not an expression: save it as a file, and use `lingua run`",
    "heading": "this is the heading of a procedure, not an expression",
}
_INSTRUCTION = "this is an instruction, not an expression: it changes the state, and has no value"
_DECLARATION = "this is a declaration, not an expression: it binds a name, and has no value"


class Snippet:
    """An expression or a call by itself. Unlike a program, it may pass expressions to a procedure or function."""

    node: Expression | ProcedureCall  # unless there are `errors`

    def __init__(self, text: str, *, is_call: bool) -> None:
        kinds = [token.kind for token in lex(text, 0, Page(0))[0]]
        as_procedure = is_call and not {"call", "val", "ref"}.isdisjoint(kinds)
        self._prefix = "call " if as_procedure and kinds[0] != "call" else ""
        parsed = parse_phrase(self._prefix + text.rstrip().removesuffix(";"), "item" if as_procedure else "data").parsed
        self._pages = {token.page for token in parsed.tokens}
        self.lines = LineIndex(text)
        self.errors = [self.placed(error) for error in _errors_of(parsed)]
        match parsed.root.items:
            case [ProcedureCall() as node]:
                self.node = node
            case [Assignment(value=value)] if not is_call or isinstance(value, FunctionCall):
                self.node = value
            case [_, _, *_] if not is_call and not _errors_of(parse_phrase(text.partition(";")[0], "data").parsed):
                self.errors = [self.refusal("write one expression")]
            case _ if not self.errors:
                self.errors = [self.refusal(_CALL_FORMS)]
        if self.errors and not is_call and (other := _other_sort(text)):
            self.errors = [self.refusal(other)]

    def refusal(self, message: str) -> Diagnostic:
        text = self.lines.text
        return Diagnostic("syntax-error", message, len(text) - len(text.lstrip()), len(text.rstrip()))

    @property
    def expression(self) -> Expression:
        assert not isinstance(self.node, ProcedureCall)
        return self.node

    def holds(self, node: Node) -> bool:
        return node.first.page in self._pages

    def placed(self, diagnostic: Diagnostic) -> Diagnostic:
        """From the offsets of the tree to those of the text, which may lack the word `call`."""
        size = len(self.lines.text)
        start, end = (min(size, max(0, offset - len(self._prefix))) for offset in (diagnostic.start, diagnostic.end))
        return diagnostic._replace(start=start, end=end, related=(), fixes=())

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


def _errors_of(parsed: Parse) -> list[Diagnostic]:
    return [error for error in parsed.errors if error.code != "argument-not-identifier"]


def _other_sort(text: str) -> str:
    """Says what the text is, if it is a sound phrase but no expression."""
    sort, parsed, _ = parse_phrase(text)
    if _errors_of(parsed) or not parsed.root.items:
        return ""
    if sort == "item":
        return _DECLARATION if isinstance(parsed.root.items[0], Declaration) else _INSTRUCTION
    return NO_EXPRESSION.get(sort, "")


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
