"""A derivation as text, as Markdown and as data."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator

from lingua_core.debugger.derivations.tree import Derivation, Derived
from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.semantics.clauses.manual import clause_text

_WIDEST_PHRASE = 72
_WIDEST_ROW = 110

Paint = Callable[[str, str], str]


def _unpainted(_: str, text: str) -> str:
    return text


def left_side(node: Derivation) -> tuple[str, str, str]:
    """What stands before the phrase of a node, the phrase, and what stands after it."""
    phrase = shorten(node.phrase, _WIDEST_PHRASE)
    if node.status == "skipped":
        return f"{node.function}.[", phrase, "]"
    if not node.clause:
        return node.phrase, "", ""
    return f"{node.function}.[", phrase, f"].{node.argument}"


def as_text(tree: Derivation, paint: Paint = _unpainted) -> str:
    """The concrete form, and then the tree. `paint` takes a style of the terminal, and a text."""
    return "\n".join([paint("bold", printable(tree.phrase)), "", *_rows(tree, "", "", paint)]) + "\n"


def _rows(node: Derivation, branch: str, trunk: str, paint: Paint) -> list[str]:
    """`branch` leads to the node's first row, and `trunk` passes its other rows."""
    before, phrase, after = map(printable, left_side(node))
    note = printable(node.note)
    if node.status == "cut":
        return [paint("frame", branch) + paint("warning", f"… {note}")]
    head = paint("frame", branch) + before + (paint("bold", phrase) if phrase else "") + after
    if node.status == "skipped":
        return [f"{head} {paint('warning', 'is skipped')}"]
    margin = paint("frame", trunk + ("│ " if node.parts else "  "))
    outcome = paint("error" if node.error else "good", printable(node.outcome))
    if len(branch + before + phrase + after + node.outcome) + 3 <= _WIDEST_ROW:
        rows = [f"{head} = {outcome}"]
    else:
        rows = [head, f"{margin}= {outcome}"]
    if node.reason:
        rows.append(margin + paint("hint", f"by {node.reason}"))
    if note:
        rows.append(f"{margin}({note})")
    for part in node.parts[:-1]:
        rows += _rows(part, f"{trunk}├─ ", f"{trunk}│  ", paint)
    for part in node.parts[-1:]:
        rows += _rows(part, f"{trunk}└─ ", f"{trunk}   ", paint)
    return rows


def each_node(tree: Derivation) -> Iterator[tuple[int, Derivation]]:
    """In the order of the text, each with its depth."""
    pending = [(0, tree)]
    while pending:
        depth, node = pending.pop()
        yield depth, node
        pending += [(depth + 1, part) for part in reversed(node.parts)]


def _fence(text: str, least: int) -> str:
    return "`" * max([least, *[len(run) + 1 for run in re.findall("`+", text)]])


def _code(text: str) -> str:
    """Whatever the user wrote stays text."""
    fence = _fence(text, 1)
    space = " " if "`" in text else ""
    return f"{fence}{space}{printable(text)}{space}{fence}"


def _prose(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&|~$!:@]", r"\\\g<0>", printable(text))


def _block(text: str, language: str) -> str:
    fence = _fence(text, 3)
    return f"{fence}{language}\n{text}\n{fence}\n"


def tree_as_markdown(tree: Derivation) -> str:
    """The concrete form, and then the tree as nested lists."""
    rows = []
    for depth, node in each_node(tree):
        margin = "  " * depth
        left = "".join(left_side(node))
        if node.status == "cut":
            rows.append(f"{margin}- *… {_prose(node.note)}*")
        elif node.status == "skipped":
            rows.append(f"{margin}- {_code(left)} *is skipped*")
        else:
            lines = [f"{margin}- {_code(left)} = **{_code(node.outcome)}**"]
            if node.reason:
                lines.append(f"{margin}  by {_code(node.reason)}")
            if node.note:
                lines.append(f"{margin}  ({_prose(node.note.replace('`', ''))})")
            rows.append("  \n".join(lines))
    return _block(printable(tree.phrase), "lingua") + "\n" + "\n".join(rows) + "\n"


def as_markdown(derived: Derived) -> str:
    """A whole page: the state that it starts from, the tree if there is one, and the clause."""
    clause = derived.clause
    sections = [f"# Derivation\n\n{_prose(derived.caption)}\n"]
    if derived.tree is not None:
        sections.append(tree_as_markdown(derived.tree))
    sections.append(f"## The clause\n\n{clause.meaning} *{clause.source}.*\n\n{_block(clause_text(clause), 'text')}")
    return "\n".join(sections)


def as_data(tree: Derivation) -> dict[str, object]:
    """Every node as it is shown, for a page that folds them."""
    return {**tree._asdict(), "left": "".join(left_side(tree)), "parts": [as_data(part) for part in tree.parts]}


def as_json(tree: Derivation) -> dict[str, object]:
    """The format of `lingua derive`. Its `parts` are only the phrases that were evaluated."""
    fields: dict[str, object] = {
        "function": tree.function,
        "phrase": tree.phrase,
        "result": tree.result,
        "error": tree.error,
        "reason": tree.reason,
    }
    inner = _with_auxiliaries_opened(tree)
    extras = {
        "outcome": tree.outcome,
        "body": tree.body,
        "note": tree.note,
        "folded": tree.status == "folded",
        "cut": tree.status == "stopped" or any(part.status == "cut" for part in inner),
        "skipped": [{"function": part.function, "phrase": part.phrase} for part in inner if part.status == "skipped"],
        "steps": [_step(part) for part in inner if _is_auxiliary(part)],
    }
    parts = [as_json(part) for part in inner if part.status not in ("skipped", "cut") and not _is_auxiliary(part)]
    return fields | {key: value for key, value in extras.items() if value} | {"parts": parts}


def _is_auxiliary(node: Derivation) -> bool:
    return bool(node.function) and not node.function.startswith("S")


def _step(node: Derivation) -> dict[str, object]:
    return {"function": node.function, "phrase": node.phrase, "result": node.result, "reason": node.reason}


def _with_auxiliaries_opened(tree: Derivation) -> list[Derivation]:
    found = []
    for part in tree.parts:
        found.append(part)
        if _is_auxiliary(part):
            found += _with_auxiliaries_opened(part)
    return found
