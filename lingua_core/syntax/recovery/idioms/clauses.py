"""Contracts, invariants and measures that are spelt as in Dafny or JML, or stand in the wrong place."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Edit, Fix
from lingua_core.syntax.constructs import (
    AWAIT_MORE,
    BLOCK_ENDS,
    BLOCK_STARTS,
    CONTRACT_OPENERS,
    LOOP_CLAUSES,
)
from lingua_core.syntax.recovery.gaps import lacks_semicolon
from lingua_core.syntax.recovery.idioms.conditions import CLAUSE_MEANT_BY, FIRST_OF_AN_EXPRESSION, condition_stop
from lingua_core.syntax.recovery.idioms.site import FURTHEST, ErrorSite, brief, write
from lingua_core.syntax.recovery.recognizer import fits, shift
from lingua_core.syntax.recovery.repairs import Idiom, Splice, begins_item

_ORDER = ("pre", "post", *LOOP_CLAUSES)
_LONGEST = 200  # tokens
_PLACE_OF_A_CONTRACT = "directly after the parameters of a procedure or function"
_PLACE_OF_AN_ANNOTATION = "in the heading of a loop, between its condition and `do`"


class _WrittenClause(NamedTuple):
    """Its word starts at `head`. Its condition lies from `first` to `stop`, and `after` is past any `;`."""

    meant: str
    head: int
    first: int
    stop: int
    after: int


def semicolon_in_heading(site: ErrorSite) -> Idiom | None:
    """Each `;` between a loop's condition and its `do`."""
    around = site.innermost_at(site.error) if site.kind(site.error) == ";" else None
    if around is None or around.kind != "while" or around.in_block:
        return None
    places = [site.error]
    while site.kind(places[-1]) == ";" and (following := _clause_at(site, places[-1] + 1)):
        places.append(following.stop)
    if site.kind(site.past(places[-1], ";")) != "do" and len(places) == 1:
        return None
    places = [at for at in places if site.kind(at) == ";"]
    message = "a loop's heading has no `;`: write `while … invariant … decreases … do`"
    if not around.condition_word and _clause_at(site, site.error + 1) is None:
        message = "no `;` stands before `do`"
    edits = tuple(site.over(at, at + 1, " " if site.touches(at + 1) else "") for at in places)
    fix = Fix("Remove `;`" if len(places) == 1 else "Remove each `;`", edits)
    return site.idiom(message, (site.error, site.error + 1), *(Splice(at, at + 1, "") for at in places), fix=fix)


def clause(site: ErrorSite) -> Idiom | None:
    """The clause in which the error lies, if the parser took its word for a name."""
    for at in range(site.error, max(-1, site.error - _LONGEST), -1):
        if site.kind(at) == ";" and at < site.error:
            break
        if found := _clause_at(site, at):
            is_understood = found.first <= site.error and site.is_keyword(at)
            return None if is_understood else _idiom_of(site, found)
    return None


def missing_semicolon(site: ErrorSite) -> Idiom | None:
    """A `pre` or `post` that runs on into the next line. If that starts with `-` or `(`, the error shows late."""
    around = site.innermost_at(site.error)
    if around is None or around.condition_word not in CONTRACT_OPENERS:
        return None
    earliest = site.index_of(around.parts[-1]) + 2 if site.ends_function(site.error) else site.error
    for at in range(site.error, earliest - 1, -1):
        separated = shift(site.stack_at(at), ";") if site.opens_line(at) else None
        if separated and fits(separated, site.kind(at)):
            fix = Fix("Insert `;`", (site.after(at - 1, ";"),), certain=at == site.error)
            return site.idiom(lacks_semicolon(around.condition_word), (at - 1, at), Splice(at, at, ";"), fix=fix)
    return None


def _clause_at(site: ErrorSite, at: int) -> _WrittenClause | None:
    """`@requires p`, `loop invariant p` and `pre: p` count too."""
    word = site.past(at, "@", "loop")
    meant = CLAUSE_MEANT_BY.get(site.word(word))
    head = site.back_over(word, "@", "loop")
    if meant is None or not site.is_written(word):
        return None
    if site.kind(head - 1) in (*AWAIT_MORE, "(", "[", "val", "ref") and not _follows_a_routine(site, head):
        return None
    first = site.past(word + 1, ":")
    is_doubled = site.word(word) in (site.word(word - 1), site.word(first))
    if is_doubled or not _starts_a_condition(site, first):
        return None
    stop = condition_stop(site, first)
    return _WrittenClause(meant, head, first, stop, site.past(stop, ";")) if first < stop else None


def _follows_a_routine(site: ErrorSite, at: int) -> bool:
    at = site.back_over(at, ";")
    return site.kind(at - 1) == "endfun" or site.kind(at - 2) == "end"


def _starts_a_condition(site: ErrorSite, at: int) -> bool:
    if site.kind(at) == "STRAY":
        return site.word(at) in ("\\", "∀", "∃", "¬", "|")
    return site.kind(at) in FIRST_OF_AN_EXPRESSION


def _idiom_of(site: ErrorSite, found: _WrittenClause) -> Idiom | None:
    if site.admits(found.meant, found.head):
        return _respelt(site, found)
    if site.is_used_as_name(site.back_over(found.first, ":") - 1):
        return None
    around = site.innermost_at(found.head)
    if around and not around.construct.holds_block:
        return None  # the phrase before it is unfinished
    separated = shift(site.stack_at(found.head), ";")
    if found.meant in CONTRACT_OPENERS and separated and fits(separated, found.meant):
        return None  # the clause before lacks its `;`
    if found.meant not in _ORDER:
        way = "a procedure changes only its `ref` parameters, and a function nothing"
        return _removed(site, [found], f"Lingua has no `{site.quote(found.head, found.first)}`: {way}", [])
    return _misplaced(site, found)


def _respelt(site: ErrorSite, found: _WrittenClause) -> Idiom | None:
    """It stands in its place, with another word or without its `;`."""
    meant, head, first, stop, after = found
    written = site.quote(head, first)
    splices = [Splice(head, first, meant)]
    edits = [site.over(head, first, f"{meant} " if site.touches(first) else meant)]
    form = f"{meant} …"
    if meant in CONTRACT_OPENERS:
        form = f"{meant} …;"
        if after == stop:
            splices.append(Splice(stop, stop, ";"))
            edits.append(site.after(stop - 1, ";"))
    elif after > stop:
        splices.append(Splice(stop, after, ""))
        edits.append(site.over(stop, after, " " if site.touches(after) else ""))
    if written != meant:
        fix = write(form, *edits, certain=meant in CONTRACT_OPENERS or after == stop)
        return site.idiom(f"Lingua writes `{form}`, not `{written}`", (head, first), *splices, fix=fix)
    if len(splices) == 1:
        return None
    return site.idiom(lacks_semicolon(meant), (stop - 1, stop), *splices, fix=Fix("Insert `;`", (edits[1],)))


def _misplaced(site: ErrorSite, found: _WrittenClause) -> Idiom:
    """The clause, and those of its sort that follow it."""
    is_contract = found.meant in CONTRACT_OPENERS
    sort = CONTRACT_OPENERS if is_contract else LOOP_CLAUSES
    run = [found]
    while (following := _clause_at(site, run[-1].after)) and following.meant in sort:
        run.append(following)
    meant = found.meant
    written = site.quote(found.head, found.first)
    subject = f"`{meant}`" if written == meant else f"Lingua writes `{meant}`, not `{written}`, and it"
    message = f"{subject} stands {_PLACE_OF_A_CONTRACT if is_contract else _PLACE_OF_AN_ANNOTATION}"
    around = site.innermost_at(found.head)
    if meant == "decreases" and around and around.construct.has_parameters and site.admits("post", found.head):
        return _removed(site, [found], "recursion needs no `decreases`: only a loop has one", [])
    if meant == "decreases" and around and around.condition_word == "decreases":
        message = "a loop has one `decreases`: commas separate its measures"
        fix = write(",", Edit(site.token(found.head - 1).end, site.token(found.first - 1).end, ","))
        return site.idiom(message, (found.head, found.first), Splice(found.head, found.first, ","), fix=fix)
    if meant == "invariant" and around and around.condition_word == "decreases":
        message = f"{subject} stands before `decreases`"
    if meant == "pre" and site.admits("post", found.head):
        message = f"{subject} stands before the first `post`"
    if moves := _moves(site, run):
        return _removed(site, run, message, moves)
    if meant == "decreases" or _follows_a_routine(site, found.head) or not site.admits("skip", found.head):
        return _removed(site, run, message, None)
    fix = write("assert", site.over(found.head, found.first, "assert " if site.touches(found.first) else "assert"))
    message = f"{message}; here, write `assert`"
    return site.idiom(message, (found.head, found.first), Splice(found.head, found.stop, "skip"), fix=fix)


def _removed(site: ErrorSite, run: list[_WrittenClause], message: str, moves: list[Edit] | None) -> Idiom:
    """Parse on without some clauses. The fix takes them out and makes the `moves`; with None there is no fix."""
    head = run[0].head
    after = run[-1].after
    if site.admits(";", head) and begins_item(site.tokens, after):
        after = run[-1].stop  # its `;` is needed between its neighbours
    is_whole_block = site.kind(head - 1) in BLOCK_STARTS and site.kind(after) in BLOCK_ENDS
    stand_in = "skip" if is_whole_block else ""
    fix = None
    if moves is not None:
        removal = site.over(head, after, stand_in) if stand_in else _erasure(site, head, after)
        title = "Move it to its place" if moves else f"Remove `{brief(site.source(head, after))}`"
        fix = Fix(title, (*moves, removal))
    return site.idiom(message, (head, run[0].first), Splice(head, after, stand_in), fix=fix)


def _erasure(site: ErrorSite, first: int, stop: int) -> Edit:
    if site.opens_line(first):
        return site.erase(first, stop)
    return Edit(site.token(first - 1).end, site.token(stop - 1).end, "")


def _moves(site: ErrorSite, run: list[_WrittenClause]) -> list[Edit]:
    """The edits that write some clauses where they belong; none if that place is not known."""
    owner = _owner_of(site, run)
    if owner is None:
        return []
    edits = []
    for each in sorted(run, key=lambda each: _ORDER.index(each.meant)):
        text = f"{each.meant} {site.source(each.first, each.stop)}"
        if each.meant in CONTRACT_OPENERS:
            text += ";"
            place = _place_in_contract(site, owner, each.meant, run[0].head)
        else:
            place = _place_in_heading(site, owner, each.meant)
        if place is None:
            return []
        edits.append(_insertion(site, owner, place, text))
    if place is not None and _is_do_at_line_end(site, place):
        line_break = site.lines.newline + site.indentation(owner)
        edits.append(Edit(site.token(place - 1).end, site.token(place).start, line_break))
    return edits


def _is_do_at_line_end(site: ErrorSite, at: int) -> bool:
    return site.kind(at) == "do" and not site.opens_line(at) and site.opens_line(at + 1)


def _owner_of(site: ErrorSite, run: list[_WrittenClause]) -> int | None:
    """The index of the `proc`, `fun` or `while` that the clauses stand directly before, or else in."""
    openers = ("proc", "fun") if run[0].meant in CONTRACT_OPENERS else ("while",)
    if site.kind(run[-1].after) in openers and site.kind(run[0].head - 1) != "do":
        return run[-1].after
    for each in site.open_at(run[0].head):
        if each.kind in openers:
            return site.index_of(each.opener)
        if each.construct.has_parameters:
            break
    return None


def _place_in_contract(site: ErrorSite, routine: int, meant: str, misplaced: int) -> int | None:
    """The index after the clauses that go before a new one."""
    parameters_end = site.closing(routine + 2)
    if parameters_end is None:
        return None
    at = parameters_end + 1
    while at != misplaced and (written := _clause_at(site, at)) and written.meant in ("pre", meant):
        if at < misplaced < written.after:
            return None
        at = written.after
    return at


def _place_in_heading(site: ErrorSite, loop: int, meant: str) -> int | None:
    place = site.find(("decreases", "do"), loop, min(loop + FURTHEST, len(site.tokens)))
    return None if place is None or site.word(place) == meant else place


def _insertion(site: ErrorSite, owner: int, place: int, text: str) -> Edit:
    """Put a clause before the token at `place`: on a line of its own, unless all is on one line."""
    lines = site.lines
    end = site.token(place - 1).end
    if site.opens_line(place):
        end = lines.line_end(lines.line_of(end))  # after any comment
    elif not _is_do_at_line_end(site, place):
        return Edit(end, end, f" {text}")
    margin = site.indentation(owner)
    step = "\t" if "\t" in margin else "  "
    return Edit(end, end, lines.newline + margin + step + text)
