"""Lingua's lexer for Pygments, which finds it by its entry point. Nothing else imports this module."""

from __future__ import annotations

from typing import Any, ClassVar

from pygments import token  # type: ignore[import-untyped, unused-ignore]
from pygments.lexer import RegexLexer, bygroups  # type: ignore[import-untyped, unused-ignore]

from lingua_core.syntax.colours import Alphabet, Highlight, colour_rules

# Python's patterns know no Unicode categories, so the common combining marks are listed.
_ALPHABET = Alphabet(r"[^\W\d_]", r"[\w\u0300-\u036f]")
_TOKEN_TYPES = {
    Highlight.COMMENT: token.Comment.Single,
    Highlight.WORD: token.String.Single,
    Highlight.NUMBER: token.Number,
    Highlight.CONTROL: token.Keyword,
    Highlight.DECLARATION: token.Keyword.Declaration,
    Highlight.TYPE: token.Keyword.Type,
    Highlight.OPERATION: token.Keyword,
    Highlight.OPERATOR: token.Operator.Word,
    Highlight.CONSTANT: token.Keyword.Constant,
    Highlight.SUBJECT: token.Keyword.Pseudo,
    Highlight.BUILT_IN: token.Name.Builtin,
    Highlight.CALLEE: token.Name.Function,
    Highlight.NAME: token.Name,
    Highlight.SIGN: token.Operator,
}


class LinguaLexer(RegexLexer):  # type: ignore[misc, unused-ignore]
    """Andrzej Blikle's Lingua."""

    name = "Lingua"
    aliases = ("lingua",)
    filenames = ("*.lingua",)
    mimetypes = ("text/x-lingua",)
    tokens: ClassVar[dict[str, list[Any]]] = {
        "root": [
            *(
                (f"({rule.lead})({rule.pattern})", bygroups(token.Whitespace, _TOKEN_TYPES[rule.colour]))
                for rule in colour_rules(_ALPHABET)
            ),
            (r"\n|[^\S\n]+", token.Whitespace),  # a line's margin is left for the rules that start with `^`
            (r"[;,.()\[\]]", token.Punctuation),
            (r".", token.Text),  # no error, as Sphinx would drop all the colours of a block for one `…`
        ]
    }
