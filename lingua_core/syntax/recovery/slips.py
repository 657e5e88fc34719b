"""From repairs to slips: which repairs get a message, and which items can no longer be trusted."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter

from lingua_core.syntax.constructs import BLOCK_CLOSERS, BLOCK_STARTS, CLOSER_OF, CLOSERS
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.recovery.recognizer import symbols_on
from lingua_core.syntax.recovery.repairs import FRAME, Repair, closer_in
from lingua_core.syntax.tree.base import Item, Node, Token, path_to, start_of
from lingua_core.syntax.tree.items import Block, Program
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.shapes import inner_items

# Inserting one of these says nothing new about the phrases beside it.
_HARMLESS = (CLOSERS | BLOCK_STARTS | {";"}) - {"ee", ")", "]", "else"}


def start_of_repair(repair: Repair) -> int:
    if repair.idiom:
        return repair.idiom.error.start
    if repair.previous and not repair.removed:
        return repair.previous.end
    return (repair.removed or repair.inserted)[0].start


def slips_among(repairs: list[Repair], buffer: TokenBuffer) -> list[Repair]:
    """The repairs that each stand for a slip. The others are added to their `sequels`, or blamed on a flaw."""
    lines = buffer.lines
    slips: list[Repair] = []
    owed: list[tuple[str, Repair]] = []  # the closers that a slip may have left missing
    causes: set[Token | str] = set()  # misused keywords, and functions whose `return` is amiss
    stand_ins = {token: repair for repair in repairs if repair.idiom for token in repair.inserted}
    for repair in repairs:
        candidate = repair.candidate
        if cause := repair.idiom.cause if repair.idiom else candidate.misused_keyword:
            if cause not in causes:
                slips.append(repair)
            causes.add(cause)
            continue
        if repair.idiom:
            slips.append(repair)
            continue
        after_idiom = stand_ins.get(repair.previous) if repair.previous else None
        repair = _among_written_tokens(repair, stand_ins, buffer)
        closer = "" if repair.removed else closer_in(candidate.inserted)
        if debt := next((debt for debt in owed if debt[0] == closer), None):
            owed.remove(debt)
            debt[1].sequels.append(repair)
        elif after_idiom and candidate.inserted == (";",):
            after_idiom.sequels.append(repair)
        elif _is_explained(repair, causes):
            continue
        elif slips and not candidate.habit and _runs_on(slips[-1], repair, lines):
            slips[-1].sequels.append(repair)
        else:
            slips.append(repair)
            owed += [(each, repair) for each in _closers_left_open(repair, buffer) if each != closer]
    return [slip for slip in slips if slip.idiom or not slip.removed or slip.removed[0].flaw in ("", FRAME)]


def _closers_left_open(repair: Repair, buffer: TokenBuffer) -> list[str]:
    """Those of the blocks that a repair opens, or that its line does."""
    start = start_of_repair(repair)
    first = buffer.tokens[bisect_left(buffer.tokens, buffer.lines.line_start(start), key=start_of)]
    kinds = list(repair.candidate.inserted)
    if first.start < start:
        kinds.append(first.kind)
    return [CLOSER_OF[kind] for kind in kinds if CLOSER_OF.get(kind) in BLOCK_CLOSERS]


def _among_written_tokens(repair: Repair, stand_ins: dict[Token, Repair], buffer: TokenBuffer) -> Repair:
    """An idiom's stand-in has no text that a message could quote, or an edit follow."""
    previous = repair.previous
    following = repair.following
    if following in stand_ins:
        following = buffer.tokens[buffer.index_at(following.start - 1) + 1]
    if previous in stand_ins:
        previous = buffer.tokens[buffer.index_at((repair.removed or [following])[0].start - 1)]
    return repair._replace(previous=previous, following=following)


def _is_explained(repair: Repair, causes: set[Token | str]) -> bool:
    if repair.previous is not None and repair.previous.flaw == "open-word":
        return True
    return "return" in repair.candidate.inserted and not causes.isdisjoint(symbols_on(repair.stack))


def _runs_on(slip: Repair, repair: Repair, lines: LineIndex) -> bool:
    """Whether a repair lies in the same item, on the same line, as the last one."""
    start = start_of_repair((slip.sequels or [slip])[-1])
    end = start_of_repair(repair)
    return start <= end and lines.line_of(start) == lines.line_of(end) and ";" not in lines.text[start:end]


def doubtful_tokens(repairs: list[Repair], lines: LineIndex) -> set[Token]:
    """Tokens of the tree whose items may not say what was meant."""
    uses = Counter(repair.candidate.misused_keyword for repair in repairs)
    # A keyword that serves as a name throughout was surely meant as one.
    names = {keyword for keyword, count in uses.items() if keyword and count > 1}
    return {token for repair in repairs for token in _doubted_by(repair, names, lines)}


def _doubted_by(repair: Repair, keywords_as_names: set[str], lines: LineIndex) -> list[Token]:
    candidate = repair.candidate
    kinds = candidate.inserted
    if repair.idiom and repair.inserted:
        return [token for token in repair.inserted if token.kind != ";"]
    if " ".join(kinds) in _HARMLESS and (candidate.habit or not repair.removed):
        return []
    if kinds == ("NAME",) and candidate.spelling in keywords_as_names and candidate.cost < 0.2:
        return []
    found = [token for token in repair.inserted if token.kind != ";"]
    if repair.removed:
        line = lines.line_of(repair.removed[0].start)
        beside = [token for token in (repair.previous, repair.following) if token and token.kind not in (";", "END")]
        found += [token for token in beside if lines.line_of(token.start) == line]
    return found


def mended_items_with(tokens: set[Token], node: Node) -> list[Item]:
    """The items that recovery touched and that have one of the tokens outside their inner items."""
    found: list[Item] = []
    for item in inner_items(node):
        if not item.intact:
            own = [part for part in item.children if not isinstance(part, Block | Program | Item)]
            if not all(tokens.isdisjoint(part.tokens()) for part in own):
                found.append(item)
            found += mended_items_with(tokens, item)
    return found


def item_around(root: Node, token: Token) -> Item | None:
    return next((node for node in reversed(path_to(root, token)) if isinstance(node, Item)), None)
