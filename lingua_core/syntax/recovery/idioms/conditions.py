"""Where a condition begins and ends, though it may be written in another language's notation."""

from __future__ import annotations

from lingua_core.syntax.constructs import (
    BLOCK_ENDS,
    CLOSERS,
    CONDITION_WORDS,
    INFIX_OPERATORS,
    ITEM_OPENERS,
    LOOP_CLAUSES,
    RANGE_OPENERS,
)
from lingua_core.syntax.parsing.table import ACTIONS, START
from lingua_core.syntax.recovery.idioms.site import FURTHEST, OPERANDS, ErrorSite
from lingua_core.syntax.recovery.nesting import Nesting
from lingua_core.syntax.recovery.repairs import begins_item

# For each word of a clause and each word of a range, what other notations write for it.
_CLAUSES = {
    "pre": "requires require precondition",
    "post": "ensures ensure postcondition",
    "invariant": "loop_invariant loop-invariant maintains maintaining invariants inv",
    "decreases": "loop_variant variant decreasing decrease measure",
    "modifies": "assignable assigns reads",  # Lingua needs none
}
_RANGES = {
    "for-all": "forall for_all all ∀",
    "exists": "exist any ∃",
    "count": "num_of",
    "sum": "σ ∑",  # the first is Σ in lower case
}
CLAUSE_MEANT_BY = {word: meant for meant, words in _CLAUSES.items() for word in (meant, *words.split())}
RANGE_MEANT_BY = {word: meant for meant, words in _RANGES.items() for word in (meant, *words.split())}

FIRST_OF_AN_EXPRESSION = frozenset(ACTIONS[ACTIONS[ACTIONS[START]["begin-program"]]["while"]])
_ENDS = CLOSERS | BLOCK_ENDS | {"then", "do", "as", "{", "}", "END"}
_FOREIGN_OPERATORS = ("in", "is", "mod", "div", "xor", "iff")


def unread_keyword(site: ErrorSite) -> int | None:
    """The index of a keyword that the parser took for a name, only because the error follows it at once."""
    at = site.error if site.word(site.error) in LOOP_CLAUSES and site.kind(site.error + 1) == "." else site.error - 1
    word = site.token(at).text
    if site.kind(at) != "NAME" or word not in CONDITION_WORDS | RANGE_OPENERS:
        return None
    if site.is_keyword(at) or not site.admits(word, at):
        return None
    if word in RANGE_OPENERS:
        return at if _looks_like_a_range(site, at) else None
    if site.word(at + 1) == ":" or site.kind(at + 1) in FIRST_OF_AN_EXPRESSION:
        return None
    return None if site.is_used_as_name(at) else at


def _looks_like_a_range(site: ErrorSite, word: int) -> bool:
    """One name follows the word, and then `to` somewhere on its line; or, in a condition, the line is half-typed."""
    if site.kind(word + 1) != "NAME" or site.opens_line(word + 1) or site.reads(word + 2, ",", "NAME", "from"):
        return False
    line_end = site.index_at(site.lines.line_end(site.lines.line_of(site.token(word).start)))
    if "from".startswith(site.source(word + 2, line_end)):
        return any(each.condition_word for each in site.open_at(word))
    return site.find(("to",), word, line_end) is not None


def condition_stop(site: ErrorSite, first: int, *, binds_names: bool = False) -> int:
    """The index after the condition that starts at `first`. Where it `binds_names`, two operands may be neighbours."""
    nesting = Nesting(site.tokens)
    at = first
    while at < first + FURTHEST and site.is_written(at) and site.kind(at) != ";":
        if (
            site.opens_line(at)
            and begins_item(site.tokens, at)
            and not (site.kind(at) == "if" and nesting.awaits_more())
        ):
            break
        if at > first and not nesting.open and _is_over(site, nesting, at, binds_names):
            break
        binds_names |= site.word(at) in RANGE_MEANT_BY and site.kind(at + 1) == "NAME"
        if site.kind(at) == "(" and site.word(at + 1) == "\\":
            at = site.closing(at) or at  # JML's quantifiers hold a `;`
        else:
            nesting.read(at)
        at += 1
    return at


def _is_over(site: ErrorSite, nesting: Nesting, at: int, binds_names: bool) -> bool:
    word = site.word(at)
    if word in _ENDS:
        return True
    if nesting.awaits_more() or site.kind(at - 1) == "STRAY" or word in INFIX_OPERATORS:
        return False
    if site.opens_line(at) or (word in CLAUSE_MEANT_BY and site.kind(at + 1) in (*OPERANDS, "(", "not")):
        return True
    if binds_names or word in _FOREIGN_OPERATORS or site.word(at - 1) in _FOREIGN_OPERATORS:
        return False
    return site.kind(at) in OPERANDS or word in ITEM_OPENERS | CONDITION_WORDS
