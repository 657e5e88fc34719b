"""Variables and types. Names are bound in the interpreter's own states, so its rules of scope apply as they are."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, TypeVar, assert_never

from lingua_core.prover.logic.arithmetic import floor
from lingua_core.prover.logic.formulas import both, choice, implies, same
from lingua_core.prover.logic.terms import FALSE, TRUE, TRUTH, WHOLE, LogicTerm, number, variable
from lingua_core.prover.logic.values import (
    ELEMENTS,
    LENGTH,
    Options,
    Path,
    Unsupported,
    Value,
    only,
    variables_for,
    well_formed,
    whole_parts,
)
from lingua_core.prover.translation.builder import BoundYoke, Builder, Status
from lingua_core.prover.translation.expressions import enforce
from lingua_core.semantics.bodies import SIMPLE_BODIES, Body
from lingua_core.semantics.body_rules import TYPE_RULES
from lingua_core.semantics.state import State, Variable, look_up, new_variable
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import (
    ExpandedType,
    RecordType,
    SequenceType,
    SimpleType,
    TypeTerm,
    ValueTerm,
    YokedType,
)
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.terms import attribute_named

T = TypeVar("T")


class Argument(NamedTuple):
    """What is passed to a formal. Under `ref` it may be Ω."""

    value: Value
    is_set: LogicTerm = TRUE


class NamedType(NamedTuple):
    """What `set` binds a name to."""

    body: Body
    yoke: BoundYoke | None
    position: int
    kind: str = "type"


@dataclass(eq=False)
class Storage:
    """A variable. A parameter that its procedure never assigns is `fixed`, and needs no variables of its own."""

    serial: int
    name: str
    fixed: Argument | None = None
    tags: dict[object, LogicTerm] = field(default_factory=dict)
    replacements: dict[object, BoundYoke] = field(default_factory=dict)

    def slots(self, body: Body) -> Value:
        return variables_for(body, str(self.serial), self.name)

    def register(self, what: str) -> LogicTerm:
        return variable(f"{self.serial}:{what}", f"{what}({self.name})", TRUTH if what == "has-value" else WHOLE)

    def tag(self, option: object) -> LogicTerm:
        return self.tags.setdefault(option, number(len(self.tags)))

    def options(self, what: str, options: Sequence[T]) -> list[tuple[LogicTerm, T]]:
        if len(options) == 1:
            return [(TRUE, options[0])]
        return [(same(self.register(what), self.tag(each)), each) for each in options]


class Variables:
    """Declares, reads and assigns variables, by way of their storages."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.lengths: dict[LogicTerm, LogicTerm] = {}
        self.assigned: list[Storage] = []  # a log, from which a loop learns what its body does
        self.reyoked: list[Storage] = []
        self.fractional: list[LogicTerm] = []  # variables that must not be found to be whole
        self._storages: dict[Variable, Storage] = {}

    def declare(
        self,
        scope: State,
        name: str,
        body: Body,
        yoke: BoundYoke | None,
        argument: Argument | None,
        *,
        fixed: bool = False,
    ) -> Storage:
        builder = self.builder
        storage = Storage(builder.serial(), name, argument if fixed else None)
        scope[name] = new_variable(None, body, None)
        self._storages[scope[name]] = storage
        self._set(storage, Status((body.shape,), (yoke,), argument is None or argument.is_set is not TRUE))
        if not fixed:
            values = {storage.register("shape"): storage.tag(body.shape), storage.register("has-value"): FALSE}
            if argument is not None:
                values = self._stores(storage, only(argument.value)) | {storage.register("has-value"): argument.is_set}
            builder.assign(values | {storage.register("yoke"): storage.tag(yoke)})
        return storage

    def storage(self, scope: State, name: Node) -> Storage:
        with self.builder.rules_at(name):
            return self._storages[look_up(scope, name, "variable")]

    def status(self, storage: Storage) -> Status:
        return self.builder.statuses[storage.serial]

    def _set(self, storage: Storage, status: Status) -> None:
        self.builder.statuses = self.builder.statuses | {storage.serial: status}

    def is_set(self, storage: Storage) -> LogicTerm:
        if not self.status(storage).may_be_unset:
            return TRUE
        return storage.fixed.is_set if storage.fixed else storage.register("has-value")

    def contents(self, storage: Storage) -> Options:
        if storage.fixed:
            return only(storage.fixed.value)
        return [(guard, storage.slots(body)) for guard, body in storage.options("shape", self.status(storage).bodies)]

    def read(self, scope: State, name: Node) -> Options:
        storage = self.storage(scope, name)
        if self.status(storage).may_be_unset:
            self.builder.demand(self.is_set(storage), "uninitialized-variable", name)
            self._set(storage, self.status(storage)._replace(may_be_unset=False))
        return self.contents(storage)

    def admitted(self, storage: Storage, options: Options, place: Node) -> Options:
        """Makes the tests of an assignment, and gives what passes them."""
        builder = self.builder
        status = self.status(storage)
        old = storage.options("shape", status.bodies)

        def test(yoke: BoundYoke | None, value: Value) -> Options:
            enforce(builder, yoke, value, place, old)
            return only(self.narrowed(value, yoke))

        yokes = storage.options("yoke", status.yokes)
        return builder.cases(yokes, lambda yoke: builder.cases(options, lambda value: test(yoke, value)))

    def whole_paths(self, body: Body, yoke: BoundYoke | None) -> list[Path]:
        """The parts of any value of this body that the yoke makes whole."""
        if yoke is None:
            return []
        probe = variables_for(body, "probe", "")
        return whole_parts(probe, self.holds(yoke, probe))

    def narrowed(self, value: Value, yoke: BoundYoke | None) -> Value:
        """The same value, once the yoke has held: but a number that must be whole now is so by its form."""
        whole = [path for path in self.whole_paths(value.body, yoke) if ELEMENTS not in path]
        return Value(value.body, value.parts | {path: floor(value.parts[path]) for path in whole})

    def store(self, stores: list[tuple[Storage, Options, LogicTerm]]) -> None:
        """All at once. Each term says whether there is anything to store; if not, the variable had no value either."""
        values: dict[LogicTerm, LogicTerm] = {}
        for storage, options, is_set in stores:
            values |= self._stores(storage, options) | {storage.register("has-value"): is_set}
            bodies = tuple([value.body.shape for _, value in options])
            self._set(storage, Status(bodies, self.status(storage).yokes, is_set is not TRUE))
            self.assigned.append(storage)
        self.builder.assign(values)

    def _stores(self, storage: Storage, options: Options) -> dict[LogicTerm, LogicTerm]:
        values: dict[LogicTerm, LogicTerm] = {}
        for guard, value in reversed(options):
            slots = self.noting_lengths(storage.slots(value.body))
            pairs = [(slots.parts[path], term) for path, term in value.parts.items()]
            for slot, term in [*pairs, (storage.register("shape"), storage.tag(value.body.shape))]:
                values[slot] = choice(guard, term, values.get(slot, slot))
        return values

    def noting_lengths(self, slots: Value) -> Value:
        for path, slot in slots.parts.items():
            if slot.sort.depth == 1:
                self.lengths[slot] = slots.parts[*path[: path.index(ELEMENTS)], LENGTH]
        return slots

    def facts(self, storage: Storage, contents: Options | None = None) -> LogicTerm:
        """What holds of a variable at all times: if it has a value, that satisfies its yoke."""
        found = []
        is_set = self.is_set(storage)
        for guard, value in contents or self.contents(storage):
            found.append(implies(both(is_set, guard), well_formed(value)))
            for current, yoke in storage.options("yoke", self.status(storage).yokes):
                found.append(implies(both(is_set, guard, current), self.holds(yoke, value)))
        return both(*found)

    def holds(self, yoke: BoundYoke | None, value: Value) -> LogicTerm:
        if yoke is None:
            return TRUE
        return self.builder.describe(lambda: enforce(self.builder, yoke, value, yoke.term)).passed

    def named_values(self, scope: State) -> dict[str, Value]:
        """The variables of a scope that surely have a value, and one of a known body."""
        found = {}
        for name, bound in scope.items():
            if isinstance(bound, Variable):
                storage = self._storages[bound]
                if not self.status(storage).may_be_unset and len(contents := self.contents(storage)) == 1:
                    found[name] = contents[0][1]
        return found

    def reading(self, scope: State, term: ValueTerm) -> BoundYoke:
        """The yoke with the present values of its names. It is right only until one of them is assigned."""
        captured = {}
        for name in free_names(term):
            (_, captured[name.text]), *others = self.read(scope, name)
            if others:
                raise Unsupported(f"a yoke reads `{name.text}`, which may hold records of several shapes")
        return BoundYoke(term, captured)

    def kept(self, scope: State, yoke: BoundYoke, earlier: BoundYoke | None = None) -> BoundYoke:
        """With copies of what may change: in the variables of an `earlier` yoke, if one is given."""
        captured: dict[str, Value] = {}
        copies: dict[LogicTerm, LogicTerm] = {}
        for name, value in yoke.captured.items():
            if self._storages[scope[name]].fixed:
                captured[name] = value
                continue
            if earlier is None:
                slots = variables_for(value.body, str(self.builder.serial()), f"captured({name})")
            else:
                slots = earlier.captured[name]
            captured[name] = slots
            copies |= {slots.parts[path]: term for path, term in value.parts.items()}
        self.builder.assign(copies)
        return earlier or BoundYoke(yoke.term, captured)

    def replace_yoke(self, scope: State, storage: Storage, term: ValueTerm, item: Node) -> None:
        builder = self.builder
        yoke = self.reading(scope, term)

        def test(value: Value) -> Options:
            return enforce(builder, yoke, value, term)

        builder.branch(self.is_set(storage), lambda: builder.cases(self.contents(storage), test))
        # A loop is translated until nothing new turns up, so the same instruction must give the same yoke.
        key = (item, *[value.body.shape for value in yoke.captured.values()])
        kept = self.kept(scope, yoke, storage.replacements.get(key))
        storage.replacements[key] = kept
        builder.assign({storage.register("yoke"): storage.tag(kept)})
        self._set(storage, self.status(storage)._replace(yokes=(kept,)))
        self.reyoked.append(storage)

    def type_of(
        self, scope: State, term: TypeTerm, transfer: Callable[[ValueTerm], BoundYoke | None]
    ) -> tuple[Body, BoundYoke | None]:
        match term:
            case SimpleType():
                return SIMPLE_BODIES[term.kind], None
            case Token():
                with self.builder.rules_at(term):
                    named: NamedType = look_up(scope, term, "type")
                return named.body, named.yoke
            case YokedType():
                return self.type_of(scope, term.base, transfer)[0], transfer(term.transfer)
            case SequenceType():
                operands = [term.element]
            case RecordType():
                operands = [term.attribute_type]
            case ExpandedType():
                operands = [term.record, term.attribute_type]
            case _:
                assert_never(term)
        types = [self.type_of(scope, operand, transfer) for operand in operands]
        with self.builder.rules_at(term):
            body = TYPE_RULES[term.kind](*[body for body, _ in types], *attribute_named(term))
        assert body is not None
        return body, types[0][1] if isinstance(term, ExpandedType) else None
