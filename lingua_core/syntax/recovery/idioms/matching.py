"""Which rules are tried at a syntax error, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from lingua_core.syntax.constructs import BLOCK_STARTS, ITEM_OPENERS
from lingua_core.syntax.recovery.idioms import (
    blocks,
    clauses,
    comments,
    control,
    declarations,
    instructions,
    lists,
    literals,
    logic,
    near_misses,
    operators,
    routines,
    selections,
    types,
    values,
)
from lingua_core.syntax.recovery.idioms.blocks import continues
from lingua_core.syntax.recovery.idioms.site import ErrorSite
from lingua_core.syntax.recovery.recognizer import Recognizer
from lingua_core.syntax.recovery.repairs import CandidateRepair, Idiom, Splice, has_frame

_Rule = Callable[[ErrorSite, int], Idiom | None]
_BY_FIRST_WORD: dict[str, tuple[_Rule, ...]] = {
    "if": (blocks.conditional,),
    "while": (blocks.loop,),
    "proc": (routines.parameters, blocks.routine),
    "fun": (routines.parameters, routines.result_type, blocks.routine),
    "set": (instructions.with_set,),
    "return": (control.returning,),
    "assert": (instructions.assertion,),
    "begin": (routines.compound,),
}
_FOREIGN_STATEMENTS: dict[str, _Rule] = {
    **dict.fromkeys(("for", "foreach", "loop"), control.for_loop),
    **dict.fromkeys(("switch", "match", "case"), control.selection),
    **dict.fromkeys(("class", "struct", "typedef", "type"), types.type_declaration),
    "repeat": control.repeat,
    "do": control.do_while,
    "try": control.attempt,
    "program": routines.program,
}
_FOR_ANY_STATEMENT: tuple[_Rule, ...] = (
    routines.routine,
    declarations.variables,
    instructions.call,
    instructions.foreign_statement,
    instructions.method,
    values.unused_value,
)
# These come first: to the other rules, a misplaced clause or a foreign quantifier looks like a stray statement.
_OF_SPECIFICATIONS = (
    clauses.semicolon_in_heading,
    logic.quantifier,
    clauses.clause,
    logic.connective,
    logic.notation,
    clauses.missing_semicolon,
)
_AT_THE_ERROR = (
    blocks.else_if,
    control.missing_return,
    types.foreign_type,
    selections.slice_of,
    literals.number,
    operators.operator,
    selections.selection,
    literals.sequence,
    literals.several_values,
    literals.word,
    literals.prefix,
    near_misses.several_types,
    near_misses.several_elements,
    near_misses.operator_as_function,
    lists.incomplete_list,
    lists.missing_parentheses,
    lists.needless_result_type,
    comments.comment,
)
_BEFORE_A_STATEMENT = BLOCK_STARTS | {";", ")"}
# Where one of these is left over, the slip is in a phrase of Lingua, of which the rule saw only a part.
_CONTINUATIONS = frozenset({")", "]", "do", "then", "as", "val", "ref"})
_LONGEST_STATEMENT = 200


def fitting_idioms(site: ErrorSite, recognizer: Recognizer) -> Iterator[Idiom | CandidateRepair]:
    """Those that the tokens look like and that take the parser past the error; or what is missing just before one."""
    yield from _passing(_OF_SPECIFICATIONS, site, recognizer)
    for head in _statement_starts(site):
        for idiom in _statements_at(site, head):
            if idiom.splices[0].kinds == "begin-program" or _may_begin(site, head):
                if not _may_be_a_result(site, head) and _passes_the_error(site, recognizer, idiom):
                    yield idiom
            elif head == site.error == 0 and not has_frame(site.lines.text):
                yield CandidateRepair(0.3, 0, 0, ("begin-program",))
            elif (
                head == site.error
                and site.opens_line(head)
                and recognizer.shift_all(site.stack_at(head), (";", "skip"))
            ):
                if idiom.error.fixes or idiom.in_tree:
                    yield CandidateRepair(0.3, head, 0, (";",))
                elif _passes_the_error(site, recognizer, idiom := _after_semicolon(idiom, head)):
                    yield idiom
    yield from _passing(_AT_THE_ERROR, site, recognizer)


def _passing(
    rules: Iterable[Callable[[ErrorSite], Idiom | None]], site: ErrorSite, recognizer: Recognizer
) -> Iterator[Idiom]:
    for rule in rules:
        if (found := rule(site)) and _passes_the_error(site, recognizer, found):
            yield found


def _may_begin(site: ErrorSite, head: int) -> bool:
    return site.admits("skip", head) or (site.kind(head) == "return" and site.admits("return", head))


def _statements_at(site: ErrorSite, head: int) -> Iterator[Idiom]:
    rules: list[_Rule] = [instructions.assignment]
    if site.kind(head + 1) != ":=":  # `print` may be a variable
        rules += _BY_FIRST_WORD.get(site.word(head), ())
        if site.word(head) in _FOREIGN_STATEMENTS and site.word(head) not in ITEM_OPENERS:
            rules.append(_FOREIGN_STATEMENTS[site.word(head)])
        rules += _FOR_ANY_STATEMENT
    for rule in rules:
        if idiom := rule(site, head):
            yield idiom


def _after_semicolon(idiom: Idiom, head: int) -> Idiom:
    """A statement that has to go needs no `;` before it."""
    return idiom._replace(splices=(Splice(head, head, ";"), *idiom.splices))


def _may_be_a_result(site: ErrorSite, head: int) -> bool:
    """At the start of a function, `f(x)` or `a = b` is a statement only if another one follows."""
    if (
        site.kind(head) != "NAME"
        or site.word(head) in (*_BY_FIRST_WORD, *_FOREIGN_STATEMENTS)
        or not site.admits("push", head)
    ):
        return False
    stop = site.statement_end(head)
    if site.kind(site.past(stop, ";")) in ("end", "endfun", "else", "fi", "END"):
        return True
    return site.kind(stop) not in (";", "return") and not (site.opens_line(head) and continues(site, head, stop))


def _passes_the_error(site: ErrorSite, recognizer: Recognizer, idiom: Idiom) -> bool:
    position = idiom.splices[0].at
    stack = site.stack_at(position) if position <= site.error else None
    for at, stop, kinds in idiom.splices:
        if stack is None or at > site.error:
            break
        stack, reached = recognizer.advance(stack, position, at)
        stack = recognizer.shift_all(stack, kinds.split()) if reached == at else None
        position = stop
    if stack is None or (
        site.kind(position) in _CONTINUATIONS and recognizer.shift(stack, site.kind(position)) is None
    ):
        return False
    return position >= site.error or recognizer.advance(stack, position, site.error + 1)[1] > site.error


def reach_of(idiom: Idiom, site: ErrorSite, recognizer: Recognizer, goal: int) -> int:
    """How far towards `goal` the text parses with an idiom's splices."""
    position = idiom.splices[0].at
    stack = site.stack_at(position)
    for at, stop, kinds in idiom.splices:
        stack, reached = recognizer.advance(stack, position, at)
        changed = recognizer.shift_all(stack, kinds.split()) if reached == at else None
        if changed is None:
            return min(reached, goal)
        stack = changed
        position = stop
    return min(recognizer.advance(stack, position, goal)[1], goal)


def _statement_starts(site: ErrorSite) -> list[int]:
    """From the last `;` up to the error, outermost first. In a function, a statement may pass for its result."""
    found = []
    for at in range(site.error, max(-1, site.error - _LONGEST_STATEMENT), -1):
        if site.is_written(at) and (site.kind(at - 1) in _BEFORE_A_STATEMENT or site.opens_line(at)):
            found.append(at)
        if site.kind(at - 1) == ";":
            break
    return found[:6][::-1]
