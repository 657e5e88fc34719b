"""The fixes that need to know the program. Those that need only the text come with their diagnostics.

A fix that cannot be shown to keep the meaning is not offered.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.notes import DECLARES
from lingua_core.checker.symbols import Symbol
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix
from lingua_core.ide.context.cursor import item_around, routine_around, span_of, token_at
from lingua_core.ide.context.wanted import body_wanted_at
from lingua_core.ide.edits import arguments
from lingua_core.ide.edits.editing import add_declarations, fresh_names, merged, remove, spelt, within_width
from lingua_core.ide.edits.safety import aliases_it_hides, caught_errors, has_a_sure_shape, sparing_a_clean_run
from lingua_core.limits import DEFAULT_WIDTH
from lingua_core.semantics.bodies import BOOLEAN, NUMBER, as_type
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from lingua_core.syntax.printing.spelling import colloquial
from lingua_core.syntax.tree import expressions, items, types
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Connective
from lingua_core.syntax.tree.contents import free_names, mentioned_names
from lingua_core.syntax.tree.shapes import declared_names, inner_items
from lingua_core.syntax.tree.terms import ALIASES

Path = list[Node]  # down to the first token of the diagnostic
# To mend one of these is to change what the program does, if only in runs that are not its own.
_MENDED_BY_A_CHANGE = ("yoke-dropped", "unknown-error-name")


def distinct_fixes(analysis: Analysis, diagnostics: list[Diagnostic], width: int) -> dict[Fix, list[Diagnostic]]:
    """Each fix once, with the diagnostics that it mends."""
    found: dict[Fix, list[Diagnostic]] = {}
    for diagnostic in diagnostics:
        for fix in quick_fixes(analysis, diagnostic, width):
            found.setdefault(fix, []).append(diagnostic)
    return found


def quick_fixes(analysis: Analysis, diagnostic: Diagnostic, width: int = DEFAULT_WIDTH) -> list[Fix]:
    """The fixes of one diagnostic, best first. A yoke that is written out is broken into lines of `width`."""
    code = diagnostic.code
    token = token_at(analysis.parsed, diagnostic.start)
    found = _FINDERS[code](analysis, analysis.path_to(token), diagnostic) if token and code in _FINDERS else ()
    fixes = [*diagnostic.fixes, *found]
    if token and code == "missing-else":
        fixes = _by_the_condition(analysis, analysis.path_to(token), fixes)
    if token and code == "yoke-dropped":
        path = analysis.path_to(token)
        fixes = [fix._replace(edits=within_width(analysis.parsed, path, fix.edits, width)) for fix in fixes]
    # A clean run passes an error only by not reaching it, or through a handler.
    if fixes and not analysis.parsed.errors and (code in _MENDED_BY_A_CHANGE or code in caught_errors(analysis)):
        return sparing_a_clean_run(analysis, fixes)
    return fixes


def _by_the_condition(analysis: Analysis, path: Path, fixes: list[Fix]) -> list[Fix]:
    """Of the two fixes for a one-armed `if`, a truth value makes `else skip` certain, and a word `if-error`."""
    item = item_around(path)
    if not isinstance(item, items.OneArmedIf) or len(fixes) != 2:
        return fixes
    if not has_a_sure_shape(analysis):
        return fixes  # its `else` may only have gone astray
    as_conditional, as_handler = fixes
    if analysis.notes_at(item).fact_of(item.condition).body is BOOLEAN:
        return [as_conditional._replace(certain=True), as_handler]
    if item.condition.kind == "WORD":
        return [as_handler._replace(certain=item.condition.text.strip("'") in ABSTRACT_ERRORS), as_conditional]
    return fixes


def _declare(analysis: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    name = path[-1]
    parent = path[-2]
    item = item_around(path)
    in_result = isinstance(item, items.BlockFunction) and item.result in path
    is_callee = isinstance(parent, expressions.FunctionCall | items.ProcedureCall)
    if diagnostic.related or is_callee or name.text in ALIASES:
        return
    if not (isinstance(item, items.Instruction) or in_result):
        return
    if isinstance(parent, items.Assignment) and name is parent.target:
        body = analysis.notes_at(name).fact_of(parent.value).body or NUMBER
    elif isinstance(parent, items.PartAssignment | expressions.Selection) and name is parent.first:
        return  # nothing says what its parts are
    else:
        body = body_wanted_at(analysis, name.first) or NUMBER
    if written := spelt(body):
        edit = add_declarations(analysis.parsed, routine_around(path), [f"let {name.text} be {written} tel"])
        yield Fix(f"Declare `{name.text}` as `{as_type(body, 40)}`", (edit,))


def _move_declaration(analysis: Analysis, path: Path, _: Diagnostic) -> Iterator[Fix]:
    parsed = analysis.parsed
    item = path[-2]
    if not isinstance(item, items.Declaration) or _reads_a_variable(analysis, item):
        return  # ahead of the instructions, its yoke would read other values
    owner = routine_around(path[:-2])
    own = {name.text for name in declared_names(item)}
    late = {error.start for error in parsed.errors if error.code == "misplaced-declaration"}
    named = {name.text for name in mentioned_names(item)} - own
    for other in (node for node in owner.walk() if isinstance(node, items.Declaration) and node is not item):
        is_late = other.start in late
        names = {name.text for name in declared_names(other)}
        clashes = not is_late and own & names and other in inner_items(owner)
        if clashes or (is_late and other.end <= item.start and named & names):
            return
    edit = add_declarations(parsed, owner, [parsed.source_of(item)])
    edits = merged([edit, *remove(parsed, item, path[-3])])
    # After a syntax error, the instruction before it may be a declaration that was misread.
    certain = has_a_sure_shape(analysis)
    yield Fix("Move the declaration before the instructions", edits, certain)


def _reads_a_variable(analysis: Analysis, declaration: items.Declaration) -> bool:
    """In a yoke, as it is declared."""
    if not isinstance(declaration, items.VariableDeclaration | items.TypeDefinition):
        return False
    uses = [analysis.use_of(name) for name in free_names(declaration.type)]
    return any(use is not None and use.symbol.kind != "type" for use in uses)


def _restore_yoke(analysis: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    place = next(
        (n for n, node in enumerate(path) if span_of(node) == (diagnostic.start, diagnostic.end)), len(path) - 1
    )
    node = path[place]
    parent = path[place - 1]
    known = analysis.notes_at(path[-1]).type_of(node)
    yoke = known.yoke.term if known and known.yoke else None
    body = spelt(known.body) if known else None
    if body is None or yoke is None or free_names(yoke):
        return
    if any(isinstance(outer, types.RecordExpansion | types.TransferReplacement) for outer in path[:place]):
        return  # a `with` inside their operands is not lifted out of them
    written = f"{body} with {colloquial(yoke, 'transfer')}"
    if not isinstance(parent, types.With):
        edits: tuple[Edit, ...] = (Edit(*span_of(node), written),)
    elif _is_a_disjunction(parent.transfer) or _is_a_disjunction(yoke):
        edits = (Edit(*span_of(node), f"set-type {written} ee"),)
    else:
        edits = (Edit(*span_of(node), written), Edit(*span_of(parent.keyword), "and"))
    yield Fix("Write the yoke out here, so that it is enforced", edits)


def _is_a_disjunction(node: Node) -> bool:
    if isinstance(node, expressions.Chain):
        return node.signs[0].kind == "or"
    return isinstance(node, expressions.Implication) or (isinstance(node, Connective) and node.kind == "or")


def _remove_unused(analysis: Analysis, path: Path, _: Diagnostic) -> Iterator[Fix]:
    name = path[-1]
    use = analysis.use_of(path[-1])
    if use is None or aliases_it_hides(path[-2]):
        return
    others = [node for node, each in analysis.uses_of(use.symbol) if each.access != DECLARES]
    place = len(path) - 2
    declaration = path[place]
    around = path[place - 1]
    if isinstance(declaration, items.VariableDeclaration) and len(declaration.names) > 1:
        place += 1
    elif isinstance(around, items.Multiprocedure) and len(around.members) == 1:
        place -= 1
    if _can_go(analysis, use.symbol, path[place], others):
        yield Fix(f"Remove `{name.text}`", tuple(remove(analysis.parsed, path[place], path[place - 1])))
    else:
        new = fresh_names(analysis.parsed)(f"_{name.text}")
        yield Fix(f"Rename to `{new}`, as unused on purpose", tuple(Edit(*span_of(n), new) for n in (name, *others)))


def _can_go(analysis: Analysis, symbol: Symbol, removed: Node, mentions: list[Node]) -> bool:
    """A parameter, an assignment and a declaration that may fail all play a part in a run."""
    declaration = symbol.declaration
    if symbol.is_parameter or any(not removed.start <= mention.start < removed.end for mention in mentions):
        return False
    if not isinstance(declaration, items.VariableDeclaration | items.TypeDefinition):
        return True
    findings = [each for each in analysis.notes_at(declaration).findings if each.severity == "error"]
    is_faulty = any(declaration.start <= finding.node.start < declaration.end for finding in findings)
    return not is_faulty and not _reads_a_variable(analysis, declaration)


def _remove_unreachable(analysis: Analysis, path: Path, diagnostic: Diagnostic) -> Iterator[Fix]:
    """Whether a handler runs depends on every error that could reach it, and emptied it would still catch them."""
    if not any(isinstance(node, items.ErrorHandler) for node in path):
        yield Fix("Replace the dead code by `skip`", (Edit(diagnostic.start, diagnostic.end, "skip"),))


def _rename_keyword(analysis: Analysis, path: Path, _: Diagnostic) -> Iterator[Fix]:
    word = path[-1].text
    new = fresh_names(analysis.parsed)(f"my-{word}")
    names = [token for token in analysis.parsed.tokens if token.kind == "NAME" and token.text == word]
    yield Fix(f"Rename to `{new}`", tuple(Edit(*span_of(name), new) for name in names))


_FINDERS: dict[str, Callable[[Analysis, Path, Diagnostic], Iterable[Fix]]] = {
    "identifier-not-declared": _declare,
    "misplaced-declaration": _move_declaration,
    arguments.CODE: lambda analysis, _, diagnostic: arguments.fixes_of_arguments(analysis, diagnostic),
    "yoke-dropped": _restore_yoke,
    "unused": _remove_unused,
    "unreachable": _remove_unreachable,
    "reserved-word": _rename_keyword,
}
