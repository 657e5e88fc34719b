"""Seeded random programs, all of which end. Most phrases fit their place; a few are wrong on purpose.

An item is a list of lines.
"""

from support.generated_phrases import BODIES, NUMBERS, RECORDS
from support.generated_specifications import Specifications

CAUGHT = ["division-by-zero", "yoke-not-satisfied", "index-out-of-range", "empty-list", "uninitialized-variable"]
CAUGHT += ["unknown-attribute", "body-mismatch"]


def generate(seed, faultiness=0.006, additions=True, specifications=True):
    """Without `additions` it uses only what the paper has: no built-in, `integer`, `assert` or specification, say."""
    return Generator(seed, faultiness, additions, specifications).program()


class Generator(Specifications):
    def __init__(self, seed, faultiness, additions, specifications):
        super().__init__(seed, faultiness, additions, specifications)
        self.count = 0
        self.counters = []
        self.spares = []  # variables that the body may declare, and that start as Ω

    def name(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def program(self):
        items = []
        for _ in range(self.random.randint(0, 2)):
            name = self.name("t")
            body = self.pick(*BODIES)
            items.append([f"set {name} as {self.type(body)} tes"])
            self.types.append((name, body))
        items += [self.routine() for _ in range(self.random.randint(0, 3))]
        self.variables = {}
        self.formals_in_view = {}
        lines = ["begin-program", *self.block(items + self.body(self.random.randint(3, 6))), "end-program"]
        return "\n".join(lines) + "\n"

    def block(self, items):
        lines = []
        for number, item in enumerate(items, 1):
            if self.chance(0.04):
                lines.append(f"  # note {self.name('')}")
            lines += ["  " + line for line in item[:-1]] + ["  " + item[-1] + ";" * (number < len(items))]
        return lines

    def body(self, size):
        fresh = {self.name("v"): body for body in ["number", "boolean", *self.random.sample(BODIES, 3)]}
        self.counters = [self.name("i"), self.name("i")]
        self.spares = []
        declarations = [[f"let {name} be {self.type(body, named=True)} tel"] for name, body in fresh.items()]
        items = []
        for name, body in fresh.items():
            if not self.slips():
                items.append([f"{name} := {self.expression(body, 1)}"])
            self.variables[name] = body
        items += [item for _ in range(size) for item in self.instruction(2)]
        return [*declarations, [f"let {', '.join(self.counters + self.spares)} be number tel"], *items]

    def spare(self):
        self.spares.append(self.name("u"))
        return self.spares[-1]

    # Routines

    def formals(self, group, others):
        spelt = {name: self.type(body, True, 0.15) for name, body in group.items()}
        bounds = [name for name, body in others.items() if body == "number"]
        bounds += [f"length({name})" for name, body in others.items() if body == NUMBERS]
        for name, body in group.items():
            if body == "number" and self.adds(0.2):
                spelt[name] = f"number with value <= {self.pick(*bounds)} + {self.pick(0, 3, 20)}"
        return ", ".join(f"{name} as {text}" for name, text in spelt.items())

    def routine(self):
        name = self.name("f")
        kind = self.pick("proc", "proc", "proc", "fun", "fun", "short", "short", "multiproc")
        values = {self.name("a"): self.pick(*BODIES) for _ in range(self.random.randint(0, 2))}
        recursive = kind == "multiproc" or self.chance(0.4)
        if recursive:  # the first parameters say how deep it goes
            depths = [self.name("d") for _ in range(1 + (kind == "short"))]
            values = dict.fromkeys(depths, "boolean" if kind == "short" else "number") | values
        if kind in ("proc", "multiproc"):
            references = {self.name("r"): self.pick("number", self.pick(*BODIES), self.pick(*RECORDS))}
            result = None
            if kind == "proc":
                lines = self.procedure(name, values, references, name if recursive else None)
            else:
                other = self.name("f")
                members = [self.procedure(one, values, references, two) for one, two in ((name, other), (other, name))]
                lines = ["begin multiproc", *self.block(members), "end multiproc"]
        else:
            references = {}
            result = self.pick(*BODIES)
            lines = getattr(self, "short_function" if kind == "short" else "function")(name, values, result, recursive)
        self.routines.append((name, list(values.values()), list(references.values()), result))
        return lines

    def procedure(self, name, values, references, callee):
        self.variables = values | references
        header = f"val {self.formals(values, self.variables)} ref {self.formals(references, self.variables)}"
        contract = self.contract(self.variables)
        [(reference, body)] = references.items()
        depth = next(iter(values), None)
        if callee:
            del self.variables[depth]
        first = [[f"{reference} := {self.literal(body)}"]] if body == "number" and self.chance(0.3) else []
        items = self.body(2)
        items[6:6] = first  # after the declarations
        if callee:
            again = [[f"{depth} := {depth} - 1"], [f"call {callee} (val {', '.join(values)} ref {reference})"]]
            again += self.instruction(0) * self.chance(0.5) if body not in RECORDS else self.reshaping(reference)
            items.append([f"if {depth} > 0 and {depth} < 4 then", *self.block(again), "else skip fi"])
            items += self.handler(0) * self.chance(0.2)
        return [f"proc {name} ({header})", *contract, *self.block(items), "end proc"]

    def function(self, name, values, result, recursive):
        self.variables = dict(values)
        header = self.formals(values, values)
        contract = self.contract(values, result)
        depth = next(iter(values), None)
        if recursive:
            del self.variables[depth]
        items = self.body(2)
        value = self.expression(result, 1)
        if recursive:
            items.append([f"{depth} := {depth} - 1"])
            again = self.using(f"{name}({', '.join(values)})", result)
            value = f"if {depth} > 0 and {depth} < 4 then {again} else {value} fi"
        ending = f"return {value} as {self.type(result, named=True, yoked=0.15)} end fun"
        return [f"fun {name} ({header})", *contract, *self.block(items), ending]

    def short_function(self, name, values, result, recursive):
        self.variables = dict(values)
        value = self.expression(result, 2)
        if recursive:
            done, go, *others = values
            again = self.using(f"{name}({', '.join([go, go, *others])})", result)
            value = f"if {done} or not {go} then {value} else {again} fi"
        heading = f"fun {name} ({self.formals(values, values)})"
        if contract := self.contract(values, result):
            return [heading, *contract, f"  {value}", "endfun"]
        return [f"{heading} {value} endfun"]

    def using(self, call, body):
        """An expression of the same body as a recursive call."""
        if body == "number":
            return self.pick(call, f"{call} - 1", f"2 * {call}", f"6 / {call}")
        if body in RECORDS:
            return self.pick(call, f"change-rec {call} at p by {self.expression('number', 0)} ee")
        return self.pick(call, f"pop({call})") if body[0] == "list" else call

    # Instructions

    def instruction(self, depth):
        name = self.pick(*self.variables)
        body = self.variables[name]
        roll = self.random.random()
        if roll < 0.14 and depth:
            branches = [self.block(self.instructions(depth - 1)) for _ in range(2)]
            return [[f"if {self.expression('boolean', 2)} then", *branches[0], "else", *branches[1], "fi"]]
        if roll < 0.27 and depth:
            return self.pick(self.loop, self.loop, self.loop, self.slow_loop, self.failing_loop)(depth)
        if roll < 0.36 and depth:
            return self.guarded(depth)
        if roll < 0.4 and depth:
            return self.unset_reference()
        if roll < 0.52 and (call := self.call(None)):
            return [[call]]
        if 0.52 < roll < 0.56:
            bound = f"value < {self.variable('number')} + 30" if body == "number" and self.chance(0.5) else None
            return [[f"yoke {name} := {bound or self.yoke(body)}"]]
        if roll > 0.93 and self.specifies(0.4):
            return [[f"assert {self.condition()}"]]
        if roll > 0.95 and self.additions:
            claim = self.expression("boolean", 1)
            return [
                [self.pick(f"assert {claim} or {name} = {name}", f"if not ({claim}) then skip else assert {claim} fi")]
            ]
        if body[0] == "record" and self.chance(0.4):
            return self.reshaping(name)
        if body[0] in ("record", "array") and self.adds(0.4):
            return [[self.part_assignment(name, body)]]
        return [[f"{name} := {self.expression(body, 2)}"]]

    def instructions(self, depth):
        return [item for _ in range(self.random.randint(1, 2)) for item in self.instruction(depth)]

    def part_assignment(self, target, body):
        if body[0] == "record":
            attribute, inner = self.pick(*body[1])
            target += f".({attribute})"
        else:
            target = f"{target}.[{self.pick(1, 1, 1, 2, self.readable or 1)}]"
            inner = body[1]
        if inner == NUMBERS and self.chance(0.7):
            return self.part_assignment(target, inner)
        return f"{target} := {self.expression(inner, 1)}"

    def reshaping(self, name):
        grown = f"{name} := add-atr z of-value 1 to {name} ee"
        shrunk = f"{name} := remove-atr z from {name} ee"
        if self.chance(0.35):  # under one condition, which in a loop may hold in some turns only
            test = f"{self.readable} = 1" if self.readable else self.expression("boolean", 0)
            read = f"{self.variable('number')} := {name}.(z)"
            parts = [[f"if {test} then {each} else skip fi"] for each in (grown, read)]
            return [*parts, [f"{name} := {self.record(self.variables[name], 0)}"]]
        middle = self.instruction(0) if self.chance(0.2) else []
        return [[self.pick(grown, shrunk)]] if self.chance(0.1) else [[grown], *middle, [shrunk]]

    def handler(self, depth, word=None):
        word = word or self.pick(*CAUGHT, *["assertion-failed"] * self.additions)
        spelt = f"'{word}'" if self.chance(0.9) else f"'{word[:3]}' glue '{word[3:]}'"
        return [[f"if-error {spelt} then", *self.block(self.instructions(depth)), "fi"]]

    def guarded(self, depth):
        """Something that may well fail, and one or more handlers, not always next to it."""
        target = self.variable("number")
        number = self.expression("number", 0)
        word, risky = self.pick(
            ("division-by-zero", f"{target} := 1 / ({number} - 1)"),
            ("index-out-of-range", f"{target} := array [1, 2].[{number}]"),
            ("empty-list", f"{target} := top(pop(pop({self.expression(('list', 'number'), 0)})))"),
            (None, self.call(None) or "skip"),
            *[("assertion-failed", f"assert {self.expression('boolean', 1)}")] * self.additions,
            *[("assertion-failed", f"if {number} > 1 then assert false else skip fi")] * self.additions,
        )
        between = [item for _ in range(self.pick(0, 0, 1, 2)) for item in self.instruction(0)]
        others = [item for _ in range(self.pick(0, 0, 1)) for item in self.handler(0)]
        return [[risky], *between, *others, *self.handler(depth - 1, word), *self.handler(0) * self.chance(0.2)]

    def unset_reference(self):
        name = self.spare()
        first = self.call(None, name) or f"if {self.expression('boolean', 1)} then {name} := 1 else skip fi"
        use = [[f"{self.variable('number')} := {name}"]] * self.chance(0.7)
        return [[first], *use, *self.handler(0, "uninitialized-variable") * self.chance(0.85)]

    def counted(self, depth, condition, start, step, measure, last=()):
        counter = self.counters[depth - 1]
        outer = self.readable
        self.readable = counter
        items = [*self.instructions(depth - 1), *last, [f"{counter} := {counter} {step}"]]
        self.readable = outer
        return [[f"{counter} := {start}"], [*self.loop_heading(condition, measure), *self.block(items), "od"]]

    def loop(self, depth):
        counter = self.counters[depth - 1]
        turns = self.random.randint(0, 4)
        up = self.chance(0.6)
        condition = f"{counter} < {turns}" if up else self.pick(f"{counter} > 0", f"{counter} <> 0")
        condition += f" and {self.operand('boolean', 1)}" * self.chance(0.15)
        if up:
            return self.counted(depth, condition, 0, "+ 1", f"{turns} - {counter}")
        return self.counted(depth, condition, turns, "- 1", counter)

    def slow_loop(self, depth):
        """The counter is handed down a chain, so ranges need a pass for each link before the last one moves."""
        counter = self.counters[depth - 1]
        links = [self.spare() for _ in range(self.pick(2, 6, 9))]
        late = [f"if {links[0]} > 0 then", *self.block(self.instruction(0)), "else skip fi"]
        chain = "; ".join(f"{one} := {other}" for one, other in zip(links, [*links[1:], counter], strict=True))
        loop = self.counted(depth, f"{counter} < {len(links) + 3}", 0, "+ 1", f"20 - {counter}", [late, [chain]])
        return [["; ".join(f"{link} := 0" for link in links)], *loop]

    def failing_loop(self, depth):
        """Only an error ends it."""
        counter = self.counters[depth - 1]
        last = [[f"{self.variable('number')} := 6 / {counter}"]]
        condition = self.pick("true", f"{counter} > -2")
        handler = [["if-error 'division-by-zero' then", *self.block(self.instruction(0)), "fi"]]
        loop = self.counted(depth, condition, self.pick(1, 3), "- 1", counter, last)
        return loop + handler
