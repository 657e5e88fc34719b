"""Syntax errors in a learner's words, made from flawed tokens, refused phrases and repairs."""

from __future__ import annotations

import unicodedata

from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, Related, shorten
from lingua_core.syntax.constructs import CLOSERS
from lingua_core.syntax.parsing.lexer import MAX_FRACTION_DIGITS, MAX_WHOLE_DIGITS
from lingua_core.syntax.parsing.offences import Offence
from lingua_core.syntax.parsing.table import GOTOS
from lingua_core.syntax.parsing.token_buffer import TokenBuffer
from lingua_core.syntax.recovery.fixes import fixes_of
from lingua_core.syntax.recovery.gaps import beside_gap, describe_gap, quoted, what_fits
from lingua_core.syntax.recovery.idioms.comments import NOT_IN_A_COMMENT
from lingua_core.syntax.recovery.idioms.instructions import NO_SUCH_STATEMENT
from lingua_core.syntax.recovery.repairs import SYNTAX_ERROR, Repair
from lingua_core.syntax.tree.base import Token, path_to
from lingua_core.syntax.tree.forms import BUILT_INS
from lingua_core.syntax.tree.items import File, Multiprocedure, Structured
from lingua_core.syntax.tree.lines import LineIndex

_NO_BRACES = "Lingua has no braces: a block ends with `fi`, `od`, `end proc` or `end fun`"
_FLAWS_OF_WORDS = {
    "open-word": "this word is not closed: it needs a `'` on the same line",
    "double-quotes": "a word stands in single quotes, not double ones",
    "curly-quotes": "these are typographic quotes, as pasted from a PDF: a word needs the straight `'`",
}
_NOTES = NO_SUCH_STATEMENT | {"{": _NO_BRACES, "}": _NO_BRACES}


def _character_name(character: str) -> str:
    return f"U+{ord(character):04X} {unicodedata.name(character, '').lower()}".rstrip()


def describe_flaw(token: Token, lines: LineIndex) -> Diagnostic:
    message, fixes = _flaw_and_fixes(token, lines)
    return Diagnostic(SYNTAX_ERROR, message, token.start, token.end, fixes=tuple(fixes))


def _flaw_and_fixes(token: Token, lines: LineIndex) -> tuple[str, list[Fix]]:
    if token.flaw == "long-number":
        return f"a number has at most {MAX_WHOLE_DIGITS} digits before its point and {MAX_FRACTION_DIGITS} after it", []
    if token.flaw == "foreign-comment":
        return _foreign_comment(token, lines)
    if token.flaw == "foreign-operator":
        return _foreign_operator(token, lines)
    if token.flaw == "invisible":
        hidden = next(character for character in token.source if unicodedata.category(character) == "Cf")
        edit = Edit(token.start, token.end, "" if token.kind == "INVISIBLE" else token.text)
        return f"an invisible character stands here: {_character_name(hidden)}", [Fix("Remove it", (edit,))]
    if token.flaw == "dash":
        message = f"this is a typographic dash, as pasted from a PDF: write `{token.text}` with the keyboard's hyphen"
        return message, [_respelling(token, token.text, certain=True)]
    if "'" in token.text[1:-1]:
        return _FLAWS_OF_WORDS[token.flaw], []
    return _FLAWS_OF_WORDS[token.flaw], [_respelling(token, token.text, certain=token.flaw != "open-word")]


def _respelling(token: Token, meant: str, *, certain: bool) -> Fix:
    return Fix(f"Write `{shorten(meant.strip(), 30)}`", (Edit(token.start, token.end, meant),), certain)


def _foreign_comment(token: Token, lines: LineIndex) -> tuple[str, list[Fix]]:
    source = token.source
    if source[2:3] == "@":
        return NOT_IN_A_COMMENT, []
    message = f"a comment starts with `#`, not `{source[:2]}`"
    if lines.text[token.end : lines.line_end(lines.line_of(token.end))].strip():
        return message, []
    edit = Edit(token.start, token.end, "#" + (source[2:] if source[1] == "/" else source[2:-2].rstrip()))
    # After code, `//` may be a division.
    return message, [Fix("Start the comment with `#`", (edit,), certain=lines.opens_line(token.start))]


def _foreign_operator(token: Token, lines: LineIndex) -> tuple[str, list[Fix]]:
    source = token.source
    after = lines.text[token.end : token.end + 2]
    if source == "||" and after.lstrip()[:1] in ("'", '"'):
        return "Lingua has no `||`: words are joined by `glue`, and conditions by `or`", []
    if source == "!" and not (after[:1].isalpha() or after[:1] in ("(", "_", " ")):
        return "Lingua has no `!`: a negation is written `not`, and a factorial takes a loop", []
    if source == "=>":
        meanings = [">=", _padded("implies", token, lines)]
        message = "Lingua has no `=>`: write `>=` to compare numbers, or `implies` between conditions"
        return message, [_respelling(token, meant, certain=False) for meant in meanings]
    meant = _padded(token.text, token, lines) if token.text.isalpha() else token.text
    # Elsewhere `||` may join words, and `!` binds tighter than `not` does.
    return f"Lingua writes `{token.text}`, not `{source}`", [
        _respelling(token, meant, certain=source not in ("||", "!"))
    ]


def _padded(word: str, sign: Token, lines: LineIndex) -> str:
    """A word with the spaces that it needs in the place of a sign."""
    if lines.text[sign.start - 1 : sign.start].strip(" (\r\n"):
        word = f" {word}"
    return f"{word} " if lines.text[sign.end : sign.end + 1].strip() else word


def describe_offence(offence: Offence, lines: LineIndex) -> Diagnostic:
    code, node, cause = offence
    if code == "argument-not-identifier":
        note = "assign the value to a variable, and pass that"
        return Diagnostic(code, "an argument must be the name of a variable", node.start, node.end, notes=(note,))
    if code == SYNTAX_ERROR:
        names = ", ".join(f"`{name}`" for name in BUILT_INS)
        message = f"a yoke can call only the built-in functions, and `{node.text}` is not one"
        return Diagnostic(code, message, node.start, node.end, notes=(f"they are {names}",))
    if code == "misplaced-declaration":
        inside = not cause.children
        where = f"inside `{cause.text}`" if inside else "after an instruction"
        label = "this holds instructions only" if inside else "the instructions start here"
        end = (node.children[1] if isinstance(node, Multiprocedure) else node.children[0]).end
        related = Related(cause.start, (cause.first if isinstance(cause, Structured) else cause).end, label)
        message = f"a declaration cannot stand {where}: declarations come first in a program or body"
        return Diagnostic(code, message, node.start, end, related=(related,))
    indentation = lines.indentation(cause.start)
    branch = f"else{lines.newline}{indentation}  skip{lines.newline}{indentation}"
    branch = branch if lines.opens_line(cause.start) else "else skip "
    fixes = (
        Fix("Add `else skip`", (Edit(cause.start, cause.start, branch),)),
        Fix("Write `if-error`", (Edit(node.start, node.end, "if-error"),)),
    )
    note = "write `else skip` to do nothing otherwise; the handler of an error is `if-error 'overflow' then … fi`"
    return Diagnostic(code, "this `if` has no `else`", node.start, node.end, notes=(note,), fixes=fixes)


def describe_slip(repair: Repair, buffer: TokenBuffer, root: File) -> Diagnostic:
    lines = buffer.lines
    candidate = repair.candidate
    removed = repair.removed
    if repair.idiom:
        path = path_to(root, repair.inserted[0]) if repair.idiom.in_tree else []
        error = repair.idiom.in_tree(path) if repair.idiom.in_tree and len(path) > 1 else repair.idiom.error
        return error._replace(fixes=tuple(_with_semicolons(fix, repair.sequels) for fix in error.fixes))
    marked = removed or [beside_gap(repair, lines)]
    start = marked[0].start
    end = marked[-1].end
    if candidate.misused_keyword:
        message = f"`{candidate.spelling}` is a reserved word, so it cannot be a name"
        note = f"choose another name, such as `my-{candidate.spelling}`"
        return Diagnostic("reserved-word", message, start, end, notes=(note,))
    related: tuple[Related, ...] = ()
    notes: tuple[str, ...] = ()
    if candidate.habit:
        message = candidate.habit
    elif removed:
        message = _describe_extra(repair)
        end = min(end, lines.line_end(lines.line_of(start)))
        notes = (_NOTES[removed[0].text],) if removed[0].text in _NOTES and lines.opens_line(start) else ()
    else:
        message, related = describe_gap(repair, lines)
    return Diagnostic(SYNTAX_ERROR, message, start, end, notes=notes, related=related, fixes=fixes_of(repair, lines))


def _with_semicolons(fix: Fix, sequels: list[Repair]) -> Fix:
    """Other languages leave out the `;` after a line or a block, and the fix of the phrase adds it."""
    added = []
    for step in sequels:
        if step.candidate.inserted == (";",) and step.previous is not None and not step.removed:
            end = max([step.previous.end, *(edit.end for edit in fix.edits if edit.end < step.following.start)])
            added.append(Edit(end, end, ";"))
    return fix._replace(edits=(*fix.edits, *added))


def _describe_extra(repair: Repair) -> str:
    token = repair.removed[0]
    previous = repair.previous
    if token.text == ":" and not repair.inserted:
        return "a `:` stands only in `:=`"
    if token.kind == "STRAY" and token.text != ":":
        shown = quoted(token) if token.text.isascii() and token.text.isprintable() else _character_name(token.text[0])
        return f"the character {shown} is not part of Lingua"
    if previous is not None and previous.kind == "end-program" and repair.following.kind == "END":
        return "the program is over: nothing but comments may follow `end-program`"
    if repair.inserted and repair.candidate.inserted != (";",):
        return f"{what_fits(repair)} is expected here, not {quoted(token)}"
    if previous is not None and previous.text == token.text:
        return f"{quoted(token)} is written twice"
    if token.kind in CLOSERS:
        return f"{quoted(token)} has nothing to close here"
    if token.kind == "else":
        return "no `if` awaits this `else`: the order is `if … then … else … fi`"
    if "item" in GOTOS[repair.stack[0]]:
        return f"{quoted(token)} does not start a declaration or an instruction here"
    return f"{quoted(token)} does not belong here"
