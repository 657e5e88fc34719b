"""Which rules are tried at a syntax error, and in what order."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from lingua_core.syntax.recovery.idioms import (
    blocks,
    comments,
    control,
    declarations,
    instructions,
    lists,
    literals,
    near_misses,
    operators,
    routines,
    selections,
    types,
    values,
)
from lingua_core.syntax.recovery.idioms.blocks import continues
from lingua_core.syntax.recovery.idioms.site import Site
from lingua_core.syntax.recovery.recognizer import Recognizer
from lingua_core.syntax.recovery.repairs import Candidate, Change, Idiom, has_frame

_Rule = Callable[[Site, int], Idiom | None]
_BY_FIRST_WORD: dict[str, tuple[_Rule, ...]] = {
    "if": (blocks.conditional,),
    "while": (blocks.loop,),
    "proc": (routines.parameters, blocks.routine),
    "fun": (routines.parameters, routines.result_type, blocks.routine),
    "for": (control.for_loop,),
    "foreach": (control.for_loop,),
    "loop": (control.for_loop,),
    "set": (instructions.with_set,),
    "repeat": (control.repeat,),
    "do": (control.do_while,),
    "switch": (control.selection,),
    "match": (control.selection,),
    "case": (control.selection,),
    "try": (control.attempt,),
    "return": (control.returning,),
    "assert": (instructions.assertion,),
    "class": (types.type_declaration,),
    "struct": (types.type_declaration,),
    "typedef": (types.type_declaration,),
    "type": (types.type_declaration,),
    "program": (routines.program,),
    "begin": (routines.compound,),
}
_FOR_ANY_STATEMENT: tuple[_Rule, ...] = (
    routines.routine,
    declarations.variables,
    instructions.call,
    instructions.foreign_statement,
    instructions.method,
    values.unused_value,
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
_BEFORE_A_STATEMENT = frozenset({";", "then", "do", "else", "begin-program", ")"})
# Where one of these is left over, the slip is in a phrase of Lingua, of which the rule saw only a part.
_CONTINUATIONS = frozenset({")", "]", "do", "then", "as", "val", "ref"})
_LONGEST_STATEMENT = 200


def fitting_idioms(site: Site, recognizer: Recognizer) -> Iterator[Idiom | Candidate]:
    """Those that the tokens look like and that take the parser past the error; or what is missing just before one."""
    for head in _statement_starts(site):
        for idiom in _statements_at(site, head):
            if idiom.changes[0].kinds == "begin-program" or _may_begin(site, head):
                if not _may_be_a_result(site, head) and _passes_the_error(site, recognizer, idiom):
                    yield idiom
            elif head == site.error == 0 and not has_frame(site.lines.text):
                yield Candidate(0.3, 0, 0, ("begin-program",))
            elif (
                head == site.error
                and site.opens_line(head)
                and recognizer.shift_all(site.stack_at(head), (";", "skip"))
            ):
                if idiom.error.fixes or idiom.in_tree:
                    yield Candidate(0.3, head, 0, (";",))
                elif _passes_the_error(site, recognizer, idiom := _after_semicolon(idiom, head)):
                    yield idiom
    for rule in _AT_THE_ERROR:
        if (found := rule(site)) and _passes_the_error(site, recognizer, found):
            yield found


def _may_begin(site: Site, head: int) -> bool:
    return site.admits("skip", head) or (site.kind(head) == "return" and site.admits("return", head))


def _statements_at(site: Site, head: int) -> Iterator[Idiom]:
    rules = _BY_FIRST_WORD.get(site.word(head), ()) + _FOR_ANY_STATEMENT
    for rule in (instructions.assignment, *rules * (site.kind(head + 1) != ":=")):  # `print` may be a variable
        if idiom := rule(site, head):
            yield idiom


def _after_semicolon(idiom: Idiom, head: int) -> Idiom:
    """A statement that has to go needs no `;` before it."""
    return idiom._replace(changes=(Change(head, head, ";"), *idiom.changes))


def _may_be_a_result(site: Site, head: int) -> bool:
    """At the start of a function, `f(x)` or `a = b` is a statement only if another one follows."""
    if site.kind(head) != "NAME" or site.word(head) in _BY_FIRST_WORD or not site.admits("push", head):
        return False
    stop = site.statement_end(head)
    if site.kind(stop + (site.kind(stop) == ";")) in ("end", "endfun", "else", "fi", "END"):
        return True
    return site.kind(stop) not in (";", "return") and not (site.opens_line(head) and continues(site, head, stop))


def _passes_the_error(site: Site, recognizer: Recognizer, idiom: Idiom) -> bool:
    position = idiom.changes[0].at
    stack = site.stack_at(position) if position <= site.error else None
    for at, stop, kinds in idiom.changes:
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


def _statement_starts(site: Site) -> list[int]:
    """From the last `;` up to the error, outermost first. In a function, a statement may pass for its result."""
    found = []
    for at in range(site.error, max(-1, site.error - _LONGEST_STATEMENT), -1):
        if site.is_written(at) and (site.kind(at - 1) in _BEFORE_A_STATEMENT or site.opens_line(at)):
            found.append(at)
        if site.kind(at - 1) == ";":
            break
    return found[:6][::-1]
