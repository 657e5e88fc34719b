"""From an offset to the token, the names and the text around it."""

from __future__ import annotations

from bisect import bisect_right

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.symbols import Symbol
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.constructs import CLOSERS, WORDS_AFTER_END
from lingua_core.syntax.document import Parse
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree.base import Node, Token, start_of
from lingua_core.syntax.tree.expressions import RangeExpression
from lingua_core.syntax.tree.items import AnyItem, Routine
from lingua_core.syntax.tree.shapes import type_of
from lingua_core.syntax.tree.types import TypeExpression

Span = tuple[int, int]


def span_of(node: Node) -> Span:
    return node.start, node.end


def token_at(parsed: Parse, offset: int) -> Token | None:
    """The token of the tree under the cursor, or else the one that ends there."""
    touching = tokens_at(parsed, offset)
    return touching[0] if touching else None


def name_at(parsed: Parse, offset: int) -> Token | None:
    return next((token for token in tokens_at(parsed, offset) if token.kind == "NAME"), None)


def tokens_at(parsed: Parse, offset: int) -> list[Token]:
    found = []
    for index in range(bisect_right(parsed.tokens, offset, key=start_of) - 1, -1, -1):
        token = parsed.tokens[index]
        if token.end < offset:
            break
        if token.source:
            found.append(token)
    return found


def own_tokens(phrase: Node) -> list[Token]:
    """Those that are part of no smaller phrase."""
    return [part for part in phrase.children if isinstance(part, Token)]


def has_a_closer(phrase: Node) -> bool:
    last = phrase.last
    return (last.text in CLOSERS or last.kind in WORDS_AFTER_END) and last in phrase.children


def visible_symbols(analysis: Analysis, path: list[Node], offset: int) -> dict[str, Symbol]:
    """Nearest first."""
    found: dict[str, Symbol] = {}
    for symbol, hidden in analysis.declarations_around(path, offset):
        if not hidden and symbol.name.text:
            found.setdefault(symbol.name.text, symbol)
    return found


def visible_symbol(analysis: Analysis, path: list[Node], name: Token) -> Symbol | None:
    """For a name that the checker did not get to."""
    around = analysis.declarations_around(path, name.start, units=name.text in analysis.shared)
    return next((symbol for symbol, hidden in around if not hidden and symbol.name.text == name.text), None)


def routine_around(path: list[Node]) -> Node:
    """The innermost procedure or function on a path; else the file."""
    return next((node for node in reversed(path) if isinstance(node, Routine)), path[0])


def item_around(path: list[Node]) -> AnyItem | None:
    return next((node for node in reversed(path) if isinstance(node, AnyItem)), None)


def written_type(symbol: Symbol) -> TypeExpression | None:
    declaration = symbol.declaration
    if symbol.is_parameter and isinstance(declaration, Routine):
        return next(formal.type for formal in declaration.formals if formal.name is symbol.name)
    return type_of(declaration)


def declared_body(analysis: Analysis, symbol: Symbol) -> Body | None:
    """Of a variable, a type or a function's result. The checker trusts no half-typed declaration, but hints may."""
    known = symbol.summary.result.body if symbol.summary else symbol.type.body
    written = None if known else written_type(symbol)
    its_type = analysis.notes_at(written).type_of(written) if written else None
    return its_type.body if its_type else known


def heading(symbol: Symbol) -> str:
    """A declaration on one line, without its body."""
    name = symbol.name.text
    declaration = symbol.declaration
    written = written_type(symbol)
    its_type = flat_text(written) if written else ""
    if symbol.is_parameter:
        return f"{symbol.role} {name} as {its_type}"
    if isinstance(declaration, RangeExpression):
        return f"{declaration.operation} {name} from {flat_text(declaration.low)} to {flat_text(declaration.high)}"
    if symbol.role == "result":
        return f"{name} as {its_type}" if written else name
    if isinstance(declaration, Routine):
        header = f"{declaration.opener.text} {name} {flat_text(declaration.parameters)}"
        return f"{header} as {its_type}" if written else header
    return f"let {name} be {its_type} tel" if symbol.kind == "variable" else f"set {name} as {its_type} tes"


def comment_above(parsed: Parse, node: Node) -> str:
    """The comment lines directly above a phrase that opens its line; or else the comment that ends its line."""
    lines = parsed.lines
    buffer = parsed.buffer
    start = node.start
    index = buffer.index_at(start)
    line = lines.line_of(start)
    found: list[Token] = []
    if lines.opens_line(start):
        for comment in reversed(buffer.comments_between(buffer.tokens[index - 1].end if index else 0, start)):
            if lines.line_of(comment.start) != line - 1 - len(found) or not lines.opens_line(comment.start):
                break
            found.insert(0, comment)
        found = found or buffer.comments_between(start, lines.line_end(line))
    return " ".join(comment.text.lstrip("#/").strip() for comment in found if "lingua:" not in comment.text)
