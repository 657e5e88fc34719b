"""A derivation as LaTeX. It needs no package and no macro, so its body can be pasted into a slide as it is."""

from __future__ import annotations

import unicodedata

from lingua_core.debugger.derivations.formats import each_node, left_side
from lingua_core.debugger.derivations.tree import Derivation
from lingua_core.diagnostics.diagnostic import printable, shorten

_DEEPEST_INDENTATION = 16
_LONGEST_HEADING = 400
_SYMBOLS = {
    "➜": r"$\rightarrow$",
    "◄": r"$\triangleleft$",
    "●": r"$\bullet$",
    "Ω": r"$\Omega$",
    "≠": r"$\neq$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "∀": r"$\forall$",
    "∃": r"$\exists$",
    "×": r"$\times$",
    "…": r"$\ldots$",
    "©": r"{\ooalign{\hfil c\hfil\crcr$\bigcirc$}}",
    "ł": r"\textrm{\l}",
    "Ł": r"\textrm{\L}",
    "ø": r"{\o}",
    "Ø": r"{\O}",
    "ß": r"{\ss}",
    "æ": r"{\ae}",
    "Æ": r"{\AE}",
    "`": r"{}`",
    "-": "-{}",
    "'": "'{}",
    ",": r",\allowbreak{}",
}
# The typewriter font has these at their own codes; the others do not.
_SPECIAL = '\\{}$&#^_~%<>|"'
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0304": "=",
    "\u0306": "u",
    "\u0307": ".",
    "\u0308": '"',
    "\u030a": "r",
    "\u030b": "H",
    "\u030c": "v",
    "\u0327": "c",
}
_OGONEK = "\u0328"


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if character in _SPECIAL:
        return rf"\texttt{{\char{ord(character)}}}"
    if character.isascii():
        return character
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and letter.isalpha() and marks == [_OGONEK]:
        return rf"{{\ooalign{{{letter}\crcr\hidewidth\lower1.5ex\hbox{{\textrm{{`}}}}}}}}"
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\textrm{{\{_ACCENTS[marks[0]]}{{{letter}}}}}"
    return rf"[U+{ord(character):04X}]"  # the fonts that every TeX has lack it


def _text(text: str) -> str:
    return "".join(map(_character, printable(text)))


def _node(node: Derivation) -> str:
    if node.status == "cut":
        return rf"\textit{{$\ldots$ {_text(node.note)}}}"
    before, phrase, after = map(_text, left_side(node))
    left = rf"{before}\texttt{{{phrase}}}{after}"
    if node.status == "skipped":
        return rf"{left} \textit{{is skipped}}"
    rows = [f"{left} = {_text(node.outcome)}"]
    if node.reason:
        rows.append(rf"{{\scriptsize by {_text(node.reason)}}}")
    if node.note:
        rows.append(rf"{{\scriptsize ({_text(node.note.replace('`', ''))})}}")
    return "\\newline\n  ".join(rows)


def as_latex(tree: Derivation) -> str:
    """A whole document."""
    rows = [
        r"\documentclass{article}",
        r"\pagestyle{empty}",
        r"\begin{document}",
        "% The group below can be pasted into a slide.",
        r"{\sffamily\small\raggedright\frenchspacing\parskip=2pt",
        rf"\texttt{{{_text(shorten(tree.phrase, _LONGEST_HEADING))}}}\par\medskip",
    ]
    for depth, node in each_node(tree):
        margin = 1.5 * min(depth, _DEEPEST_INDENTATION)
        rows.append(rf"{{\leftskip={margin:g}em\hangindent=1em\noindent {_node(node)}\par}}")
    return "\n".join([*rows, "}", r"\end{document}", ""])
