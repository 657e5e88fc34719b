"""The seam through which a run is watched."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from lingua_core.semantics.errors import AbstractError
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.concrete import TypeTerm, ValueTerm
from lingua_core.syntax.tree.expressions import FunctionCall
from lingua_core.syntax.tree.items import (
    AnyItem,
    BlockFunction,
    ErrorHandler,
    ExpressionFunction,
    ProcedureCall,
    Routine,
    SpecificationClause,
    Tested,
    TypeDefinition,
    VariableDeclaration,
)

if TYPE_CHECKING:
    from lingua_core.semantics.scopes import LexicalScope

Denotation = Callable[..., Any]
Catch = Callable[[Any, AbstractError | None], bool]


class Observer:
    """Watches a run. Each method gets a closure as it is compiled, and gives the one to run in its place.

    These give it back as it is, so a run that nobody watches pays nothing.
    """

    def item(self, item: AnyItem, action: Denotation) -> Denotation:
        """Any declaration or instruction but a handler, with all that is inside it."""
        return action

    def condition(self, item: Tested, test: Denotation) -> Denotation:
        return test

    def specification(self, clause: SpecificationClause, check: Denotation) -> Denotation:
        """A `pre`, a `post`, an `invariant` or a `decreases`. The check raises an error unless it holds."""
        return check

    def handler(self, item: ErrorHandler, catches: Catch) -> Catch:
        """Whether the handler catches the state's error. It is asked on a clean state too."""
        return catches

    def result(self, function: BlockFunction | ExpressionFunction, result: Denotation) -> Denotation:
        return result

    def call(self, call: FunctionCall | ProcedureCall, run: Denotation) -> Denotation:
        """The whole call, on the caller's state."""
        return run

    def body(self, routine: Routine, run: Denotation) -> Denotation:
        """What a call runs, on the callee's state, once the parameters have passed: its contract too."""
        return run

    # The hooks below are for derivations. An observer that uses them sets `watches_terms`, and the interpreter then
    # takes no short cut: it evaluates every term of the concrete form, and tests every element under a quantifier.
    watches_terms = False

    def term(self, term: ValueTerm, scope: LexicalScope, denotation: Denotation) -> Denotation:
        """Of a data expression on a state, or of a transfer on its subject."""
        return denotation

    def type_term(self, term: TypeTerm, denotation: Denotation) -> Denotation:
        return denotation

    def transfer(self, term: ValueTerm, evaluate: Denotation) -> Denotation:
        """From a state to the transfer, whose names are read now."""
        return evaluate

    def yoke(self, enforce: Denotation) -> Denotation:
        """`Transfer.enforce`. A transfer is compiled unwatched, since it may outlive the run that made it."""
        return enforce

    def block(self, row: list[AnyItem], is_program: bool, action: Denotation) -> Denotation:
        return action

    def handling(self, item: ErrorHandler, handle: Denotation) -> Denotation:
        """A whole handler: from a state and its error, to the error that is left."""
        return handle

    def binding(self, item: VariableDeclaration | TypeDefinition, name: Token, declare: Denotation) -> Denotation:
        """The declaration of one of an item's names."""
        return declare

    def passing_in(self, call: FunctionCall | ProcedureCall, pass_in: Denotation) -> Denotation:
        """From the caller's state and the callee, to the callee's first state."""
        return pass_in

    def passing_back(self, call: FunctionCall | ProcedureCall, pass_back: Denotation) -> Denotation:
        """Of the caller's state and the callee's last one."""
        return pass_back


NOBODY = Observer()


def call_plainly(action: Denotation, arguments: tuple[Any, ...]) -> Any:
    """With one argument or two. `action(*arguments)` would go through C, whose stack deep recursion overflows."""
    return action(arguments[0]) if len(arguments) == 1 else action(arguments[0], arguments[1])
