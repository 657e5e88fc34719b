"""The way in: from tokens that have a syntax error to a tree, its errors, and what in it cannot be trusted."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.syntax.parsing.builder import Reusable, build
from lingua_core.syntax.parsing.offences import Offence, offences_of_hidden_built_ins
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.recovery import messages, slips
from lingua_core.syntax.recovery.repairs import Repair
from lingua_core.syntax.recovery.search import Recovery
from lingua_core.syntax.tree.base import Item, Token
from lingua_core.syntax.tree.items import File


class Mended(NamedTuple):
    """The outcome of recovery. Its fields are those of a `Parse`."""

    root: File
    errors: list[Diagnostic]
    tokens: list[Token]
    damaged: frozenset[Item]
    skipped: tuple[Token, ...]


def mend(
    buffer: TokenBuffer, tokens: list[Token], reusable: Reusable, built: tuple[File, list[Offence]] | None
) -> Mended:
    """`built` is what the tokens gave as they are, if they fit the grammar."""
    lines = buffer.lines
    repairs: list[Repair] = []
    if built is None:
        recovery = Recovery(tokens, reusable, lines)
        # Once is nearly always enough, but a repair can turn an unreserved word well before it into a keyword.
        while built is None:
            recovery.run()
            built = build(recovery.tokens, reusable, recovery.repaired)
        tokens = recovery.tokens
        repairs = recovery.repairs
    root, offences = built
    doubtful = slips.doubtful_tokens(repairs, lines)
    flawed = (slips.item_around(root, token) for token in buffer.flawed if token.kind not in ("COMMENT", "INVISIBLE"))
    damaged = frozenset([*slips.mended_items_with(doubtful, root), *filter(None, flawed)])
    explained = {token for repair in repairs if repair.idiom for token in repair.removed}
    errors = [messages.describe_flaw(token, lines) for token in buffer.flawed if token not in explained]
    errors += [messages.describe_slip(slip, buffer, root) for slip in slips.slips_among(repairs, buffer)]
    for offence in offences + offences_of_hidden_built_ins(root):
        ends = offence.node.first, offence.cause.first
        if not any(token.flaw or (damaged and slips.item_around(root, token) in damaged) for token in ends):
            errors.append(messages.describe_offence(offence, lines))
    errors.sort(key=lambda error: error.start)
    errors = [_keeping_comments(error, buffer) for error in errors]
    return Mended(root, errors, tokens, damaged, tuple(token for step in repairs for token in step.removed))


def _keeping_comments(error: Diagnostic, buffer: TokenBuffer) -> Diagnostic:
    def loses_one(start: int, end: int, text: str) -> bool:
        return any(each.text not in text for each in buffer.comments_between(start, end) if not each.flaw)

    return error._replace(fixes=tuple(fix for fix in error.fixes if not any(loses_one(*edit) for edit in fix.edits)))
