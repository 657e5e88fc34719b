"""From repairs to slips: which repairs get a message, and which items can no longer be trusted."""

from __future__ import annotations

from bisect import bisect_left

from lingua_core.syntax.recovery.repairs import BLOCK_CLOSERS, CLOSER_OF, Repair, closer_in
from lingua_core.syntax.tree.base import Item, Node, Token, path_to, start_of
from lingua_core.syntax.tree.lines import LineIndex
from lingua_core.syntax.tree.shapes import inner_items

# Inserting one of these says nothing new about the phrases beside it.
_HARMLESS = frozenset({";", "tel", "tes", "then", "do", "begin-program", "endfun", "end", *BLOCK_CLOSERS})


def first_on_line(tokens: list[Token], lines: LineIndex, offset: int) -> int:
    return bisect_left(tokens, lines.line_start(offset), key=start_of)


def place_of(repair: Repair) -> Token:
    return (repair.removed or repair.inserted)[0]


def slips_among(repairs: list[Repair], tokens: list[Token], lines: LineIndex) -> list[Repair]:
    """The repairs that each stand for a slip. The others are added to their `sequels`, or blamed on a flaw."""
    slips: list[Repair] = []
    owed: list[tuple[str, Repair]] = []
    misused_keywords = set()
    for repair in repairs:
        candidate, place = repair.candidate, place_of(repair)
        closer = "" if repair.removed else closer_in(candidate.inserted)
        debt = next((debt for debt in owed if debt[0] == closer), None)
        if candidate.inserted == ("NAME",) and candidate.spelling:
            if candidate.spelling not in misused_keywords:
                slips.append(repair)
            misused_keywords.add(candidate.spelling)
        elif debt is not None:
            owed.remove(debt)
            debt[1].sequels.append(repair)
        elif repair.previous is not None and repair.previous.flaw == "open-word":
            continue
        elif slips and not candidate.habit and _runs_on(slips[-1], repair, lines):
            slips[-1].sequels.append(repair)
        else:
            slips.append(repair)
            first = first_on_line(tokens, lines, place.start)
            for kind in (*candidate.inserted, tokens[first].kind if tokens[first].start < place.start else ""):
                if CLOSER_OF.get(kind) in BLOCK_CLOSERS and CLOSER_OF[kind] != closer:
                    owed.append((CLOSER_OF[kind], repair))
    return slips


def _runs_on(slip: Repair, repair: Repair, lines: LineIndex) -> bool:
    """Whether a repair lies in the same item, on the same line, as the last one."""
    start, end = place_of((slip.sequels or [slip])[-1]).start, place_of(repair).start
    return start <= end and lines.line_of(start) == lines.line_of(end) and ";" not in lines.text[start:end]


def doubtful_tokens(repair: Repair, lines: LineIndex) -> list[Token]:
    """Tokens of the tree whose items may not say what was meant."""
    candidate = repair.candidate
    kinds = candidate.inserted
    if " ".join(kinds) in _HARMLESS and (candidate.habit or not repair.removed):
        return []
    if kinds == ("NAME",) and candidate.spelling and candidate.cost < 0.2:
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
            own = [part for part in item.children if part.kind not in ("block", "program", "procedure")]
            if not all(tokens.isdisjoint(part.tokens()) for part in own):
                found.append(item)
            found += mended_items_with(tokens, item)
    return found


def item_around(root: Node, token: Token) -> Item | None:
    return next((node for node in reversed(path_to(root, token)) if isinstance(node, Item)), None)
