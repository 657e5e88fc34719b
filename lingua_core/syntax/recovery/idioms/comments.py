"""Comments of other languages that the lexer, which reads a line at a time, takes for code."""

from __future__ import annotations

from lingua_core.diagnostics.diagnostic import Edit, Fix
from lingua_core.syntax.recovery.idioms.site import ErrorSite
from lingua_core.syntax.recovery.repairs import Idiom, Splice
from lingua_core.syntax.tree.lines import LINE_END

_DELIMITERS = {"/*": "*/", "(*": "*)", '"""': '"""', "'''": "'''", "{": "}"}
NOT_IN_A_COMMENT = (
    "a specification is code, not a comment: `pre …;` and `post …;` follow the parameters, "
    "and `invariant …` stands before `do`"
)
_TITLE = "Start the comment with `#`"
_LONGEST = 20_000


def comment(site: ErrorSite) -> Idiom | None:
    text = site.lines.text
    for at in range(max(0, site.error - 3), site.error + 1):
        start = site.token(at).start
        if (
            text[start : start + 1] not in "-/({'\""
            or not site.is_written(at)
            or (at < site.error and site.opens_line(site.error))
        ):
            continue
        if text.startswith(("-- ", "//"), start) and (at == site.error or site.opens_line(at)):
            return rest_of_line(site, at)
        for opener, closer in _DELIMITERS.items():
            end = text.find(closer, start + len(opener), start + _LONGEST) if text.startswith(opener, start) else -1
            inside = text[start + len(opener) : end]
            is_code = (opener == "{" and any(sign in inside for sign in ";={")) or site.kind(at - 1) == ":="
            if end >= 0 and not is_code:
                return _enclosed(site, at, opener, inside, end + len(closer))
    return None


def rest_of_line(site: ErrorSite, at: int) -> Idiom:
    start = site.token(at).start
    lines = site.lines
    stop = site.index_at(lines.line_end(lines.line_of(start)))
    while not site.is_written(stop - 1):
        stop -= 1
    message = f"a comment starts with `#`, not `{lines.text[start : start + 2]}`"
    return site.idiom(message, (at, stop), Splice(at, stop, ""), fix=Fix(_TITLE, (Edit(start, start + 2, "#"),)))


def _enclosed(site: ErrorSite, at: int, opener: str, inside: str, end: int) -> Idiom:
    lines = site.lines
    stop = site.index_at(end)
    gap = lines.newline + site.indentation(at)
    texts = [line.strip().removeprefix("* ") for line in LINE_END.split(inside.strip())]
    edit = Edit(site.token(at).start, end, gap.join(f"# {line}".rstrip() for line in texts))
    ends_line = not lines.text[end : lines.line_end(lines.line_of(end))].strip()
    message = f"a comment starts with `#`, not `{opener}`, and ends with its line"
    if inside.startswith("@"):
        return site.idiom(NOT_IN_A_COMMENT, (at, stop), Splice(at, stop, ""))
    return site.idiom(message, (at, stop), Splice(at, stop, ""), fix=Fix(_TITLE, (edit,)) if ends_line else None)
