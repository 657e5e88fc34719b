"""Seeded random programs. Most phrases fit their place; a few are wrong on purpose, so that a third of runs fail."""

import random

NUMBERS = ("array", "number")
BODIES = ["number"] * 6 + [
    "word",
    "boolean",
    NUMBERS,
    NUMBERS,
    ("list", "number"),
    ("list", "word"),
    ("array", NUMBERS),
]
BODIES += [("record", (("p", "number"), ("q", "word"))), ("record", (("p", "number"), ("r", NUMBERS)))]
NUMBER_YOKES = [
    "value >= 0",
    "value > -50 and value < 500",
    "small-number",
    "value <> 7",
    "not value < -9 or value = -20",
]
CAUGHT = ["division-by-zero", "yoke-not-satisfied", "index-out-of-range", "empty-list", "uninitialized-variable"]


def generate(seed, faultiness=0.009):
    return Generator(seed, faultiness).program()


class Generator:
    def __init__(self, seed, faultiness):
        self.random = random.Random(seed)
        self.faultiness = faultiness
        self.count = 0
        self.types, self.routines = [], []
        self.variables, self.counters = {}, []

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def slips(self):
        return self.chance(self.faultiness)

    def name(self, stem):
        self.count += 1
        return f"{stem}{self.count}"

    def program(self):
        items = []
        for _ in range(self.random.randint(0, 2)):
            name, body = self.name("t"), self.pick(*BODIES)
            items.append([f"set {name} as {self.type(body)} tes"])
            self.types.append((name, body))
        items += [self.routine() for _ in range(self.random.randint(0, 3))]
        self.variables = {}
        lines = ["begin-program", *self.block(items + self.body(self.random.randint(3, 7))), "end-program"]
        return "\n".join(lines) + "\n"

    def block(self, items):
        lines = []
        for number, item in enumerate(items, 1):
            if self.chance(0.04):
                lines.append(f"  # note {self.name('')}")
            lines += ["  " + line for line in item[:-1]] + ["  " + item[-1] + ";" * (number < len(items))]
        return lines

    def body(self, size):
        outer, fresh = self.counters, {self.name("v"): body for body in ["number", *self.random.sample(BODIES, 3)]}
        self.counters = [self.name("i"), self.name("i")]
        items = [[f"let {name} be {self.type(body, named=True)} tel"] for name, body in fresh.items()]
        items.append([f"let {', '.join(self.counters)} be number tel"])
        for name, body in fresh.items():
            if not self.slips():
                items.append([f"{name} := {self.expression(body, 1)}"])
            self.variables[name] = body
        items += [item for _ in range(size) for item in self.instruction(2)]
        self.counters = outer
        return items

    def type(self, body, named=False, yoked=0.3):
        names = [name for name, its_body in self.types if its_body == body]
        if named and names and self.chance(0.5):
            return self.pick(*names)
        if isinstance(body, str):
            text = self.pick(body, body, {"word": "string", "number": "real"}.get(body, body))
        elif body[0] == "record":
            attributes = [f"{name} as {self.type(inner, yoked=yoked / 2)}" for name, inner in body[1]]
            text = f"record-type {', '.join(attributes)} ee"
        else:
            text = f"{body[0]}-{self.pick('of', 'type')} {self.type(body[1], yoked=yoked / 2)} ee"
        return f"{text} with {self.yoke(body)}" if self.chance(yoked) else text

    def yoke(self, body):
        if body == "number":
            return self.pick(*NUMBER_YOKES)
        if isinstance(body, str):
            return self.pick(body, "value <> 'zz'" if body == "word" else "value or not value")
        if body[0] == "record":
            return self.pick("record.p < 90", "record.p + 1 > -40", "number(record.p)")
        if body[1] != "number":
            return f"all-{body[0]} {self.yoke(body[1])} ee"
        first = "top" if body[0] == "list" else "array[1]"
        return self.pick(
            f"all-{body[0]} {self.yoke('number')} ee", "sum(value) < 200", "max(value) < 99", f"{first} > -30"
        )

    def routine(self):
        name, kind = self.name("f"), self.pick("proc", "proc", "fun", "short")
        values = {self.name("a"): self.pick(*BODIES) for _ in range(self.random.randint(0, 2))}
        references = {self.name("r"): self.pick(*BODIES)} if kind == "proc" else {}
        self.variables = values | references
        spelt = [
            ", ".join(f"{n} as {self.type(b, True, 0.15)}" for n, b in group.items()) for group in (values, references)
        ]
        result = self.pick(*BODIES)
        if kind == "short":
            lines = [f"fun {name} ({spelt[0]}) {self.expression(result, 2)} endfun"]
        elif kind == "fun":
            lines = [f"fun {name} ({spelt[0]})", *self.block(self.body(2))]
            lines.append(f"return {self.expression(result, 1)} as {self.type(result, yoked=0.15)} end fun")
        else:
            depth = self.name("d")
            recursive = not values and self.chance(0.5)
            header = f"val {depth} as number" if recursive else f"val {spelt[0]}"
            items = self.body(2)
            if recursive:
                values, again = {depth: "number"}, f"call {name} (val {depth} ref {next(iter(references))})"
                items.append([f"if {depth} > 0 and {depth} < 6 then {depth} := {depth} - 1; {again} else skip fi"])
            lines = [f"proc {name} ({header} ref {spelt[1]})", *self.block(items), "end proc"]
        self.routines.append(
            (name, list(values.values()), list(references.values()), None if kind == "proc" else result)
        )
        return lines

    def variable(self, body):
        names = [name for name, its_body in self.variables.items() if its_body == body]
        return self.pick(*names) if names else None

    def call(self, result):
        for name, values, references, its_result in self.random.sample(self.routines, len(self.routines)):
            lists = [[self.variable(body) for body in group] for group in (values, references)]
            if its_result == result and None not in lists[0] + lists[1]:
                if self.slips():
                    lists[0] = [*lists[0][1:], *self.random.sample(list(self.variables), min(1, len(self.variables)))]
                given = [", ".join(names) for names in lists]
                return f"{name}({given[0]})" if result else f"call {name} (ref {given[1]} val {given[0]})"
        return None

    def instruction(self, depth):
        name = self.pick(*self.variables)
        body, roll = self.variables[name], self.random.random()
        if roll < 0.14 and depth:
            branches = [self.block(self.instructions(depth - 1)) for _ in range(2)]
            return [[f"if {self.expression('boolean', 2)} then", *branches[0], "else", *branches[1], "fi"]]
        if roll < 0.26 and depth:
            return self.loop(depth)
        if roll < 0.33 and depth:
            word = f"'{self.pick(*CAUGHT)}'" if self.chance(0.9) else "'empty-' glue 'list'"
            risky = f"{self.variable('number')} := {self.pick('1 / ', 'array [1, 2].[')}"
            risky += self.expression("number", 0) + "]" * ("[" in risky)
            items = [[risky]] if self.chance(0.5) and word[1] in "di" else []
            return [*items, [f"if-error {word} then", *self.block(self.instructions(depth - 1)), "fi"]]
        if roll < 0.48 and (call := self.call(None)):
            return [[call]]
        if roll < 0.52:
            bound = f"value < {self.variable('number')} + 30" if body == "number" and self.chance(0.5) else None
            return [[f"yoke {name} := {bound or self.yoke(body)}"]]
        if roll < 0.6 and body[0] == "record":
            grown, shrunk = f"{name} := add-atr z of-value 1 to {name} ee", f"{name} := remove-atr z from {name} ee"
            middle = self.instruction(0) if self.chance(0.2) else []
            return [[self.pick(grown, shrunk)]] if self.chance(0.15) else [[grown], *middle, [shrunk]]
        return [[f"{name} := {self.expression(body, 2)}"]]

    def instructions(self, depth):
        return [item for _ in range(self.random.randint(1, 2)) for item in self.instruction(depth)]

    def loop(self, depth):
        counter, turns = self.counters[depth - 1], self.random.randint(0, 4)
        up = self.chance(0.6)
        condition = f"{counter} < {turns}" if up else self.pick(f"{counter} > 0", f"{counter} <> 0")
        condition += f" and {self.operand('boolean', 1)}" * self.chance(0.15)
        self.readable = counter
        items = [*self.instructions(depth - 1), [f"{counter} := {counter} {'+' if up else '-'} 1"]]
        self.readable = None
        return [[f"{counter} := {0 if up else turns}"], [f"while {condition} do", *self.block(items), "od"]]

    readable = None  # the counter of the loop under way

    def operand(self, body, depth):
        text = self.expression(body, depth)
        return f"({text})" if " " in text or text.startswith("-") else text

    def expression(self, body, depth):
        if self.slips():
            return self.mistake(body)
        if self.chance(0.15) and (call := self.call(body)):
            return call
        if self.chance(0.35 if depth else 0.6) and (name := self.variable(body)):
            return self.readable if self.readable and body == "number" and self.chance(0.4) else name
        if depth and self.chance(0.08):
            parts = [self.expression(each, depth - 1) for each in ("boolean", body, body)]
            return "if {} then {} else {} fi".format(*parts)
        if isinstance(body, str):
            return getattr(self, body)(depth - 1) if depth else self.literal(body)
        return self.record(body, max(0, depth - 1)) if body[0] == "record" else self.sequence(body, depth)

    def literal(self, body):
        if body == "number":
            return str(self.pick(1, 1, 2, 2, 3, 4, 5, 10, 0, 0.5, 12))
        return self.pick("'a'", "''", "'ż#'") if body == "word" else self.pick("true", "false")

    def mistake(self, body):
        wrong = [self.literal("word" if body == "number" else "number"), "nowhere", "top(pop(list [1]))"]
        if body == "number":
            n = self.operand("number", 0)
            wrong += ["1000", "-100", f"1 / ({n} - {n})", f"{n} / 0", f"{self.operand(NUMBERS, 0)}.[9]"] * 2
        return self.pick(*wrong)

    def number(self, depth):
        roll, (a, b) = self.random.random(), (self.operand("number", depth) for _ in range(2))
        if roll < 0.55:
            return f"{a} {self.pick('+', '+', '-', '*')} {b}"
        if roll < 0.65:
            return self.pick(f"{a} / 4", f"if {b} <> 0 then {a} / {b} else 0 fi", f"{a} / ({b} + 0.25)", f"-{a}")
        if roll < 0.8:
            array, index = self.operand(NUMBERS, depth), self.pick(1, 1, 1, 1, 1, 2, self.readable or 1)
            return self.pick(f"{array}.[{index}]", f"arr {array} at {index} ee")
        if roll < 0.88:
            return f"top({self.expression(('list', 'number'), depth)})"
        record = self.operand(self.pick(*BODIES[-2:]), depth)
        return self.pick(f"{record}.(p)", f"rec {record} at p ee")

    def word(self, depth):
        return f"{self.operand('word', depth)} glue {self.operand('word', depth)}"

    def boolean(self, depth):
        roll = self.random.random()
        if roll < 0.6:
            sign = self.pick("<", "<=", ">", ">=", "=", "<>", "≠")
            return f"{self.operand('number', depth)} {sign} {self.operand('number', depth)}"
        if roll < 0.75:
            body = self.pick(*BODIES)
            return f"{self.operand(body, depth)} {self.pick('=', '<>')} {self.operand(body, depth)}"
        a, b = self.operand("boolean", depth), self.operand("boolean", depth)
        return self.pick(f"{a} and {b}", f"{a} or {b}", f"not {a}")

    def sequence(self, body, depth):
        kind, inner = body[0], max(0, depth - 1)
        new = [self.expression(body[1], inner) for _ in range(self.random.randint(2, 3))]
        if not depth or self.chance(0.4):
            return f"{kind} [{', '.join(new)}]" if self.chance(0.9) else f"{kind} {new[0]} ee"
        old = self.expression(body, inner)
        if kind == "list":
            return self.pick(f"push {new[0]} on {old} ee", f"pop({old})", f"pop(push {new[0]} on {old} ee)")
        added = f"add-to-arr {old} new {self.pick(new[0], f'[{new[0]}, {new[1]}]')} ee"
        changed = self.pick(f"at 1 by {new[0]}", f"by 1 <= {new[0]}, 2 <= {new[1]}")
        return self.pick(added, f"change-arr {old} {changed} ee")

    def record(self, body, depth):
        if (name := self.variable(body)) and self.chance(0.5):
            attribute, inner = self.pick(*body[1])
            return f"change-rec {name} at {attribute} by {self.expression(inner, depth)} ee"
        pairs = self.random.sample(body[1], len(body[1]))
        return f"record {', '.join(f'{name} <= {self.expression(inner, depth)}' for name, inner in pairs)} ee"
