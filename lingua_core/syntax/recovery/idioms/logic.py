"""Quantifiers and connectives, as Dafny, JML, Python and mathematics write them."""

from __future__ import annotations

import re

from lingua_core.diagnostics.diagnostic import Fix, shorten
from lingua_core.syntax.constructs import RANGE_OPENERS
from lingua_core.syntax.recovery.idioms.conditions import RANGE_MEANT_BY, condition_stop
from lingua_core.syntax.recovery.idioms.site import ErrorSite, brief, write
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.shapes import COMPARISONS

_CONNECTIVES = {
    "equivalence": "<==> <=> <-> ⇔ ↔ ⟺ iff",
    "implies": "==> --> -> => ⇒ → ⟹",
    "converse": "<== ⇐",
    "and": "∧ /\\",
    "or": "∨ \\/",
}
_CONNECTIVE_MEANT_BY = {sign: meant for meant, signs in _CONNECTIVES.items() for sign in signs.split()}
_WAYS = {
    "equivalence": "compare the two conditions, as in `(a > 0) = (b > 0)`",
    "converse": "turn it round, and write `implies`",
}
_LONGEST_OPERAND = 40  # tokens

# The forms of a quantifier, from just after its word. In them `low` and `high` are the bounds.
_NAME = r"(?:(?:int|integer)\s+)?(?P<name>[^\W\d][\w-]*)(?:\s*:\s*(?:int|nat|integer)\b)?"
_BOUND = r"(?=\s*[\w(-])(?:(?!\band\b|\bor\b|\bimplies\b|\bwith\b|\.\.)[^<>=≤≥&|,;:∧∨⇒→])+?"
_IMPLIES = r"==>|=>|->|⇒|→|⟹|\bimplies\b"
_AND = r"&&|∧|\band\b"
_MARK = r"::|[:|;,·•]|\.\s|\bwith\b|\bwhere\b"
_INTERVAL = (
    rf"{_NAME}\s*(?:in\b|∈|from\b|:=|=|\s)\s*[\[{{]?(?P<low>{_BOUND})(?:\.\.\.?|\bto\b)(?P<high>{_BOUND})"
    rf"[\]}}]?\s*(?:{_MARK})(?P<inner>.+)"
)
_GUARD = (
    rf"{_NAME}\s*(?:{_MARK})(?P<low>{_BOUND})(?P<above><=|≤|<)\s*(?P=name)\s*(?:(?:{_AND})\s*(?P=name)\s*)?"
    rf"(?P<below><=|≤|<)(?P<high>{_BOUND})"
)
_GENERATOR = (
    rf"\((?P<inner>.+)\sfor\s+{_NAME}\s+in\s+(?P<below>range)\((?:(?P<low>{_BOUND}),)?(?P<high>{_BOUND})\)\s*\)"
)


def connective(site: ErrorSite) -> Idiom | None:
    """The lexer reads `==>` and its kin as several tokens, and the parser may have taken the first for a comparison."""
    for at in (*range(site.error - 2, site.error + 1), *_arrow_before_comparison(site)):
        for stop in (at + 3, at + 2, at + 1):
            written = site.source(at, stop)
            is_selection = written == "->" and site.touches(at)  # as in C
            if written in _CONNECTIVE_MEANT_BY and not is_selection and at > 0 and site.admits("or", at):
                return _connective_at(site, at, stop)
    return None


def _arrow_before_comparison(site: ErrorSite) -> list[int]:
    """In `p => x > 0` the arrow passes for `>=`, so the error is at the `>`."""
    if site.kind(site.error) not in COMPARISONS:
        return []
    earlier = range(site.error - 1, max(0, site.error - _LONGEST_OPERAND), -1)
    return [at for at in earlier if site.kind(at) in COMPARISONS][:1]


def _connective_at(site: ErrorSite, at: int, stop: int) -> Idiom:
    written = site.source(at, stop)
    meant = _CONNECTIVE_MEANT_BY[written]
    if meant in _WAYS:
        return site.idiom(f"Lingua has no `{written}`: {_WAYS[meant]}", (at, stop), Splice(at, stop, "or"))
    edit = site.over(at, stop, site.space_before(at) + meant + site.space_before(stop))
    fix = write(meant, edit, certain=written not in ("->", "=>"))
    return site.idiom(f"Lingua writes `{meant}`, not `{written}`", (at, stop), Splice(at, stop, meant), fix=fix)


def notation(site: ErrorSite) -> Idiom | None:
    """What stands for an operand in other specifications: `\\result`, `|xs|`, `¬p`."""
    at = site.error
    if not site.admits("NUMBER", at):
        return None
    if site.word(at) == "¬":
        fix = write("not", site.over(at, at + 1, "not" + site.space_before(at + 1)))
        return site.idiom("Lingua writes `not`, not `¬`", (at, at + 1), Splice(at, at + 1, "not"), fix=fix)
    if site.word(at) == "\\" and site.word(at + 1) in ("result", "old"):
        meant = site.word(at + 1)
        fix = write(meant, site.over(at, at + 2, meant), certain=True)
        return site.idiom(f"Lingua writes `{meant}`, not `\\{meant}`", (at, at + 2), Splice(at, at + 1, ""), fix=fix)
    if site.kind(at) == "return" and any(each.condition_word == "post" for each in site.open_at(at)):
        if site.opens_line(at):
            return None
        fix = write("result", site.over(at, at + 1, "result"))
        return site.idiom("a `post` calls the result `result`", (at, at + 1), Splice(at, at + 1, "NAME"), fix=fix)
    stop = site.operand_stop(at + 1) if site.word(at) == "|" else None
    if stop is None or site.word(stop) != "|":
        return None
    inside = site.source(at + 1, stop)
    ways = [f"length({inside})", f"abs({inside})"]
    message = f"write `{brief(ways[0])}` for a length, or `{brief(ways[1])}` for a number's size"
    idiom = site.idiom(message, (at, stop + 1), Splice(at, stop + 1, "NAME"))
    fixes = tuple(write(way, site.over(at, stop + 1, way)) for way in ways)
    return idiom._replace(error=idiom.error._replace(fixes=fixes))


def quantifier(site: ErrorSite) -> Idiom | None:
    around = site.innermost_at(site.error) if site.word(site.error) in ("for", ":", ".", "|") else None
    if around and around.kind == "(" and site.word(site.error) == "for":
        return _generator(site, site.index_of(around.opener))
    if around and around.kind in RANGE_OPENERS and around.words[-1].kind != "with":
        head = site.index_of(around.opener)
        return _quantifier_at(site, head, head + 1)
    for head in range(max(1, site.error - 2), site.error + 1):
        word = site.past(head, "\\", "for", "there")
        if site.word(word) in RANGE_MEANT_BY and _is_quantifier(site, head, word) and site.admits("NUMBER", head):
            return _quantifier_at(site, head, word + 1)
    return None


def _is_quantifier(site: ErrorSite, head: int, word: int) -> bool:
    """Most of these words are common names too."""
    is_followed = site.kind(word + 1) in ("NAME", "from") and not site.opens_line(word + 1)
    if not is_followed or (site.token(head).text in RANGE_OPENERS and site.reads(head + 1, "NAME", "from")):
        return False
    if word > head or site.word(word + 2) in ("from", "in", "∈", ":", "|"):
        return True
    if site.word(word) == "sum":  # it may lack its parentheses
        return site.find(("to",), word, condition_stop(site, word + 1, binds_names=True)) is not None
    return not site.is_used_as_name(word)


def _quantifier_at(site: ErrorSite, head: int, first: int) -> Idiom:
    """Its words lie from `head` to `first`."""
    meant = RANGE_MEANT_BY[site.word(first - 1)]
    if site.reads(first, "NAME", "from") and site.source(head, first) != meant:
        fix = write(meant, site.over(head, first, meant + site.space_before(first)), certain=True)
        message = f"Lingua writes `{meant}`, not `{site.quote(head, first)}`"
        return site.idiom(message, (head, first), Splice(head, first, meant), fix=fix)
    closer = site.closing(head - 1) if site.kind(head - 1) == "(" and site.word(head) == "\\" else None
    inner_stop = closer or condition_stop(site, first, binds_names=True)
    has_with = site.find(("with",), first, inner_stop) is not None
    stop = site.past(inner_stop, "ee") if has_with else inner_stop
    text = re.sub(r"\|([\w-]+)\|", r"length(\1)", site.source(first, inner_stop))
    separator = _IMPLIES if meant == "for-all" else _AND
    guarded = (
        rf"{_GUARD}(?:{_MARK}|{separator})(?P<inner>.+)" if meant != "sum" else rf"{_GUARD}(?:{_MARK})(?P<inner>.+)"
    )
    form = re.fullmatch(_INTERVAL, text, re.DOTALL) or re.fullmatch(guarded, text, re.DOTALL)
    return _as_range(site, meant, form, (head, first), stop)


def _generator(site: ErrorSite, opener: int) -> Idiom | None:
    """Python's `all(… for k in range(a, b))`."""
    closer = site.closing(opener)
    if closer is None or site.word(opener - 1) not in RANGE_MEANT_BY:
        return None
    form = re.fullmatch(_GENERATOR, site.source(opener, closer + 1), re.DOTALL)
    return _as_range(site, RANGE_MEANT_BY[site.word(opener - 1)], form, (opener - 1, opener), closer + 1)


def _as_range(site: ErrorSite, meant: str, form: re.Match[str] | None, words: tuple[int, int], stop: int) -> Idiom:
    """The quantifier starts with the `words`, and ends at `stop`. `form` has its parts, if they were recognized."""
    splice = Splice(words[0], stop, "NAME")
    parts = form.groupdict("") if form else {}
    if not parts or any(part.count("(") != part.count(")") for part in parts.values()):
        message = f"write `{meant} k from … to … with … ee`: a name goes through the whole numbers of a range"
        note = "for the elements of an array, go `from 1 to length(xs)`, and write `xs.[k]`"
        return site.idiom(message, words, splice, note=note)
    low = parts["low"].strip() or "0"
    high = parts["high"].strip()
    if parts.get("above") == "<":
        low = _moved(low, 1)
    if parts.get("below") in ("<", "range"):
        high = _moved(high, -1)
    heading = f"{meant} {parts['name']} from {low} to {high} with"
    fix = Fix(f"Write `{meant} … ee`", (site.over(words[0], stop, f"{heading} {parts['inner'].strip()} ee"),))
    note = "the elements of an array and the letters of a word are counted from 1" if low == "0" else ""
    return site.idiom(f"write `{shorten(heading, 80)} … ee`", words, splice, fix=fix, note=note)


def _moved(bound: str, step: int) -> str:
    """A bound that is excluded, as the next one that is included. `step` is 1 or -1."""
    if re.fullmatch("[0-9]{1,40}", bound):
        return str(int(bound) + step)
    sign = "+" if step > 0 else "-"
    opposite = "-" if step > 0 else "+"
    undone = re.fullmatch(rf"(.*\S)\s*\{opposite}\s*1", bound)
    return undone[1] if undone and undone[1][-1] not in "+-*/" else f"{bound} {sign} 1"
