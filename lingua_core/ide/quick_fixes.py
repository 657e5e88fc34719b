"""The fixes that need to know the program. Those that need only the text come with their diagnostics."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import count

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix
from lingua_core.ide.cursor import routine_around, span_of, token_at
from lingua_core.ide.editing import add_declaration, insert_after, insert_before, remove
from lingua_core.ide.signature_help import open_call
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, WORD, Body, as_type
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.shapes import DECLARATIONS, INSTRUCTIONS, ITEMS, ROUTINES, inner_items, members_of, sort_at
from lingua_core.syntax.tree.terms import names_in

Path = list[Node]  # down to the first token of the diagnostic
_OPERAND_BODIES = {"gluing": WORD} | dict.fromkeys(
    ("conjunction", "disjunction", "negation", "conditional", "loop"), BOOLEAN
)
_CAN_FAIL = frozenset({"function_call", "/", "index_selector", "array_element", "list_top", "list_pop"})


def quick_fixes(analysis: Analysis, diagnostic: Diagnostic) -> list[Fix]:
    token, finder = token_at(analysis.parsed, diagnostic.start), _FINDERS.get(diagnostic.code)
    found = finder(analysis, analysis.path_to(token), diagnostic) if token and finder else ()
    return [*diagnostic.fixes, *found]


def _spelt(body: Body | None) -> str | None:
    text = as_type(body, 2_000) if body else "…"
    return None if "…" in text or "(" in text else text


def _marked(path: Path, diagnostic: Diagnostic) -> int:
    """The place on the path of the outermost node that the diagnostic marks."""
    spans = [
        span_of(node) == (diagnostic.start, diagnostic.end) and node.kind not in ("actuals", "block") for node in path
    ]
    return spans.index(True) if True in spans else len(path) - 1


def _fresh_name(analysis: Analysis, stem: str) -> str:
    taken = {token.text for token in analysis.parsed.tokens}
    return next(name for number in count(1) if (name := stem + str(number) * (number > 1)) not in taken)


def _parameter_at(analysis: Analysis, argument: Node) -> tuple[str, Body | None]:
    call = open_call(analysis, argument.start)
    if call is None or call.callee.summary is None:
        return "argument", None
    parameters = [each for each in call.callee.summary.parameters if each.by_reference == call.by_reference]
    chosen = parameters[call.position : call.position + 1]
    return (chosen[0].name.text, chosen[0].type.body) if chosen else ("argument", None)


def _declare(analysis: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    name, parent, owner = path[-1], path[-2], routine_around(path)
    item = next(node for node in reversed(path) if node.kind in ITEMS)
    in_result = item.kind == "function" and sort_at(path) == "data"
    is_callee = parent.kind in ("function_call", "procedure_call")
    if diagnostic.related or is_callee or not (item.kind in INSTRUCTIONS or in_result):
        return
    notes = analysis.notes_at(name)
    if parent.kind == "assignment" and name is parent.children[0]:
        body = notes.fact_of(parent.children[2]).body
    elif name in notes.expected:
        body = notes.expected[name].body
    else:
        body = _parameter_at(analysis, name)[1] if parent.kind == "actuals" else _OPERAND_BODIES.get(parent.kind)
    if spelt := _spelt(body or NUMBER):
        edit = add_declaration(analysis.parsed, owner, f"let {name.text} be {spelt} tel")
        yield Fix(f"Declare `{name.text}` as `{as_type(body or NUMBER, 40)}`", (edit,))


def _move_declaration(analysis: Analysis, path: Path, _: Diagnostic) -> Iterator[Fix]:
    parsed, item = analysis.parsed, path[-2]
    if item.kind in DECLARATIONS:
        edit = add_declaration(parsed, routine_around(path[:-2]), parsed.source_of(item))
        yield Fix("Move the declaration before the instructions", (edit, *remove(parsed, item, path[-3])))


def _extract_argument(analysis: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    parsed, place = analysis.parsed, _marked(path, diagnostic)
    argument, owner = path[place], routine_around(path)
    item = next(node for node in reversed(path) if node.kind in ITEMS)
    stem, wanted = _parameter_at(analysis, argument)
    notes, name = analysis.notes_at(argument), _fresh_name(analysis, stem)
    spelt = _spelt(notes.fact_of(argument).body or wanted)
    guarded = any(node.kind in ("conjunction", "disjunction", "conditional_expression") for node in path[:place])
    if spelt is None or (guarded and any(node.kind in _CAN_FAIL for node in argument.walk())):
        return  # evaluated ahead of its guard, it could fail where it did not
    declaration, assignment = f"let {name} be {spelt} tel", f"{name} := {parsed.source_of(argument)}"
    if item.kind == "expression_function":
        result = _spelt(notes.fact_of(item.children[3]).body)
        if result is None:
            return
        start, end = span_of(item.children[3])
        edits = [Edit(start, start, f"{declaration}; {assignment} return "), Edit(end, end, f" as {result}")]
    else:
        edits = [add_declaration(parsed, owner, declaration)]
        if item.kind in ("function", "loop"):  # a loop tests its condition again after each turn
            edits.append(insert_after(parsed, inner_items(item)[-1], assignment))
        if item.kind != "function":
            edits.append(insert_before(parsed, item, assignment))
    yield Fix(f"Put the argument into a new variable `{name}`", (*edits, Edit(*span_of(argument), name)))


def _restore_yoke(analysis: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    place = _marked(path, diagnostic)
    node, parent, notes = path[place], path[place - 1], analysis.notes_at(path[-1])
    known = notes.type_of(node)
    spelt = known and _spelt(known.body)
    if not known or not spelt or known.yoke is None or known.yoke.term is None or names_in(known.yoke.term):
        return
    if any(outer.kind in ("expanded_type", "replaced_transfer") for outer in path[:place]):
        return  # a `with` inside their operands is not lifted out of them
    written = f"{spelt} with {colloquial(known.yoke.term, 'transfer')}"
    if parent.kind != "yoked":
        edits: tuple[Edit, ...] = (Edit(*span_of(node), written),)
    elif "disjunction" in (parent.children[2].kind, getattr(known.yoke.term, "phrase", parent).kind):
        edits = (Edit(*span_of(node), f"set-type {written} ee"),)
    else:
        edits = (Edit(*span_of(node), written), Edit(*span_of(parent.children[1]), "and"))
    yield Fix("Write the yoke out here, so that it is enforced", edits)


def _remove_unused(analysis: Analysis, path: Path, _: Diagnostic) -> Iterator[Fix]:
    parsed, name, use = analysis.parsed, path[-1], analysis.use_of(path[-1])
    if use is None:
        return
    others = [node for node, each in analysis.uses_of(use.symbol) if each.access != DECLARES]
    if use.symbol.role or (others and use.symbol.kind == "variable"):
        # Taking a parameter or an assignment away could change what the program does.
        new = _fresh_name(analysis, f"_{name.text}")
        yield Fix(f"Rename to `{new}`, as unused on purpose", tuple(Edit(*span_of(n), new) for n in (name, *others)))
        return
    place = len(path) - 2
    if path[place].kind == "variable_declaration" and len(path[place].children) > 5:
        place += 1
    elif (
        path[place].kind in ROUTINES
        and path[place - 1].kind == "multiprocedure"
        and len(members_of(path[place - 1])) == 1
    ):
        place -= 1
    yield Fix(f"Remove `{name.text}`", tuple(remove(parsed, path[place], path[place - 1])))


def _remove_unreachable(_: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    yield Fix("Replace the dead code by `skip`", (Edit(diagnostic.start, diagnostic.end, "skip"),))


def _rename_keyword(analysis: Analysis, path: Path, _: Diagnostic) -> Iterator[Fix]:
    word = path[-1].text
    new = _fresh_name(analysis, f"my-{word}")
    names = [token for token in analysis.parsed.tokens if token.kind == "NAME" and token.text == word]
    yield Fix(f"Rename to `{new}`", tuple(Edit(*span_of(name), new) for name in names))


_FINDERS: dict[str, Callable[[Analysis, Path, Diagnostic], Iterator[Fix]]] = {
    "identifier-not-declared": _declare,
    "misplaced-declaration": _move_declaration,
    "argument-not-identifier": _extract_argument,
    "yoke-dropped": _restore_yoke,
    "unused": _remove_unused,
    "unreachable": _remove_unreachable,
    "reserved-word": _rename_keyword,
}
