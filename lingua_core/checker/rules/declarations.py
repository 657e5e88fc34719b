"""Declarations: binding names, and summing up procedures and functions for their callers."""

from __future__ import annotations

from lingua_core.checker.notes import DECLARES, Use
from lingua_core.checker.ranges.evaluator import ANY_ERROR
from lingua_core.checker.ranges.facts import UNKNOWN, Fact, anything
from lingua_core.checker.ranges.flow import GIVEN, SET, UNKNOWN_SLOT, UNSET, UNSURE, Slot
from lingua_core.checker.rules.assignments import identical_part
from lingua_core.checker.rules.context import GIVEN_UNSET, Context, declared_here
from lingua_core.checker.rules.damage import silenced
from lingua_core.checker.rules.instructions import check_block
from lingua_core.checker.rules.types import check_type
from lingua_core.checker.symbols import UNKNOWN_TYPE, KnownType, Parameter, Scope, Summary, Symbol
from lingua_core.semantics.bodies import SIMPLE_BODIES
from lingua_core.semantics.state import already_bound
from lingua_core.syntax.tree.base import Item, Node
from lingua_core.syntax.tree.shapes import (
    DECLARATIONS,
    TYPE_ALIASES,
    data_of,
    declared_names,
    formals_of,
    inner_items,
    members_of,
)

_DEEPEST_SECOND_TRY = 3


def check_declaration(context: Context, item: Item) -> None:
    context.setting.poll()
    if item.kind not in ("variable_declaration", "type_definition"):
        _declare_routines(context, item)
        return
    its_type = _declared_type(context, item.children[-2], item)
    for name in declared_names(item):
        if item.kind == "type_definition":
            bind(context, Symbol("type", name, item, its_type))
        else:
            standing = UNSURE if its_type.body is None else UNSET
            bind(
                context,
                Symbol("variable", name, item, its_type),
                Slot(anything(its_type.body), its_type.yoke, standing),
            )


def _declared_type(context: Context, written: Node, item: Node) -> KnownType:
    if item not in context.setting.parsed.damaged:
        return check_type(context, written)
    with silenced(context):
        check_type(context, written)
    return UNKNOWN_TYPE


def bind(context: Context, symbol: Symbol, slot: Slot | None = None) -> None:
    name, scope = symbol.name, context.scope
    context.notes.uses[name] = Use(symbol, DECLARES, slot)
    holder = scope.find(name.text)
    if holder is None or holder.name is name:  # the same name again: a second pass
        if name.text:
            scope.bind(symbol)
            if slot is not None:
                context.flow.slots[name.text] = slot
        return
    if holder.kind != "unknown" and symbol.declaration not in context.setting.parsed.damaged:
        context.refuse("identifier-not-free", already_bound(name.text, holder.kind), name, declared_here(holder))
    if (holder.kind, holder.type) != (symbol.kind, symbol.type) or holder.kind not in ("variable", "type"):
        # Later uses may mean either, so none of them is held to one.
        scope.variables.pop(name.text, None)
        scope.bind(Symbol("unknown", holder.name, holder.declaration))
        context.flow.slots.pop(name.text, None)


def _declare_routines(context: Context, item: Item) -> None:
    members = members_of(item)
    symbols = [Symbol("procedure" if m.kind == "procedure" else "function", m.children[1], m) for m in members]
    for symbol in symbols:
        bind(context, symbol)
    count = len(context.notes.findings)
    # A recursive call is first taken to leave a record's attributes as they were. If the body then does so, it holds.
    for hopeful in (True, False) if context.nesting < _DEEPEST_SECOND_TRY else (False,):
        del context.notes.findings[count:]
        bodies = [_Body(context, symbol, hopeful) for symbol in symbols]
        if all([body.check() for body in bodies]):  # noqa: C419 (every body must be checked)
            break


class _Body:
    """Creating one checks the header and gives the symbol a first summary, for recursive calls."""

    def __init__(self, outer: Context, symbol: Symbol, hopeful: bool) -> None:
        self._symbol = symbol
        self._item = item = symbol.declaration
        self._context = context = Context(outer.setting, Scope(item, outer.scope), outer.notes, outer.nesting + 1)
        self._damaged = item in context.setting.parsed.damaged
        self._hopeful = hopeful
        formals = formals_of(item)
        # The type of a formal is evaluated with no variable in sight, so all come before any is bound.
        types = {written: _declared_type(context, written, item) for written in dict.fromkeys(f.type for f in formals)}
        result_type = self._result_type_from_outside()
        self._parameters = []
        for name, written, by_reference in formals:
            body, yoke, _ = its_type = types[written]
            fact = its_type.clan
            formal = Symbol("variable", name, item, its_type)
            formal.role = "ref" if by_reference else "val"
            bind(context, formal, UNKNOWN_SLOT if body is None else Slot(fact, yoke, GIVEN if by_reference else SET))
            may_change = body is None or (body.kind == "record" and not hopeful)
            self._parameters.append(
                Parameter(name, its_type, by_reference, UNSURE, UNKNOWN if may_change else anything(body))
            )
        if not self._damaged:
            symbol.summary = Summary(tuple(self._parameters), result_type.clan, result_type)

    def _result_type_from_outside(self) -> KnownType:
        item = self._item
        if item.kind != "function":
            return UNKNOWN_TYPE
        if item.children[7].kind in SIMPLE_BODIES:
            return KnownType(SIMPLE_BODIES[item.children[7].kind])
        local = {
            name.text for inner in inner_items(item) if inner.kind in DECLARATIONS for name in declared_names(inner)
        }
        local.update(formal.name.text for formal in formals_of(item))
        aliases = local & TYPE_ALIASES.keys()
        if any(token.text in aliases for token in item.children[7].tokens()):
            return UNKNOWN_TYPE
        with self._context.unnoted(), silenced(self._context):
            return check_type(self._context, item.children[7])

    def check(self) -> bool:
        """Whether the first summary's hope came true."""
        context = self._context
        check_block(context, inner_items(self._item), check_declaration)
        result, result_type = self._result()
        parameters = tuple(self._as_left(parameter) for parameter in self._parameters)
        if self._damaged:
            return True
        self._symbol.summary = Summary(parameters, result, result_type, frozenset(context.risks - {GIVEN_UNSET}))
        return not self._hopeful or all(
            after.fact.body is not None
            and before.fact.body is not None
            and after.fact.body.shape is before.fact.body.shape
            for before, after in zip(self._parameters, parameters, strict=True)
            if before.by_reference and before.fact.body is not None and before.fact.body.kind == "record"
        )

    def _result(self) -> tuple[Fact, KnownType]:
        context, item, place = self._context, self._item, data_of(self._item)
        if place is None:
            return UNKNOWN, UNKNOWN_TYPE
        if self._damaged:
            with silenced(context):
                context.value(context.term(place))
                if item.kind == "function":
                    check_type(context, item.children[7])
            return UNKNOWN, UNKNOWN_TYPE
        fact = context.value(context.term(place))
        if item.kind != "function":
            return fact, KnownType(fact.body)
        declared, owner = check_type(context, item.children[7]), f"the result of `{self._symbol.name.text}`"
        context.notes.expected[place] = anything(declared.body)
        fact = identical_part(context, declared.body, fact, place, owner, ((item.children[7], "the result's type"),))
        if fact is UNKNOWN:
            return declared.clan, declared
        return context.impose(declared.yoke, fact, place, owner), declared

    def _as_left(self, parameter: Parameter) -> Parameter:
        if not parameter.by_reference:
            return parameter
        context = self._context
        slot = context.slot(parameter.name)
        # A body that handles errors may catch the reading of Ω; one that never ends leaves nothing to speak of.
        handles = "uninitialized-variable" in context.awaited or ANY_ERROR in context.awaited
        standing = UNSURE if handles or not context.flow.live else slot.standing
        assigned = parameter.name.text in context.assigned or slot is UNKNOWN_SLOT
        return parameter._replace(standing=standing, fact=slot.fact, assigned=assigned)
