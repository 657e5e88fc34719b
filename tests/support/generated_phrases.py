"""The random types, yokes and expressions of which `generator` makes its programs."""

import random
from functools import cache
from itertools import product

from lingua_core.semantics.bodies import SIMPLE_BODIES, record_body, sequence_body
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.operations import OPERATIONS
from lingua_core.syntax.tree.forms import BUILT_INS

NUMBERS = ("array", "number")
RECORDS = [("record", (("p", "number"), ("q", "word"))), ("record", (("p", "number"), ("r", NUMBERS)))]
BODIES = ["number"] * 6 + ["word", "boolean", NUMBERS, NUMBERS, ("list", "number"), ("list", "word")]
BODIES += [("array", NUMBERS), *RECORDS]
NUMBER_YOKES = [
    "value >= 0",
    "value > -50 and value < 500",
    "small-number",
    "value <> 7",
    "not value < -9 or value = -20",
]
ADDED_YOKES = ["abs(value) < 200", "whole(value * 4)", "mod(value, 9) <> 8", "floor(value) > -30"]


def real_body(body):
    """The interpreter's body for one of BODIES."""
    if isinstance(body, str):
        return SIMPLE_BODIES[body]
    kind, inner = body
    if kind == "record":
        return record_body({name: real_body(each) for name, each in inner})
    return sequence_body(kind, real_body(inner))


@cache
def built_ins_giving(body):
    """For each built-in that can give this body, the bodies of the operands with which it does."""
    found = {}
    for name in (name for name in OPERATIONS if name in BUILT_INS):
        for operands in product(dict.fromkeys(BODIES), repeat=len(BUILT_INS[name].operands)):
            try:
                result = OPERATIONS[name].rule(*map(real_body, operands))
            except AbstractError:
                continue
            if result.shape is real_body(body).shape:
                found.setdefault(name, []).append(operands)
    return found


class Phrases:
    def __init__(self, seed, faultiness, additions):
        self.random = random.Random(seed)
        self.faultiness = faultiness
        self.additions = additions
        self.types = []
        self.routines = []
        self.variables = {}
        self.in_condition = False  # where a function takes any expressions
        self.readable = None  # the counter of the loop under way

    def pick(self, *choices):
        return self.random.choice(choices)

    def chance(self, probability):
        return self.random.random() < probability

    def adds(self, probability):
        return self.additions and self.chance(probability)

    def slips(self):
        return self.chance(self.faultiness)

    def type(self, body, named=False, yoked=0.25):
        names = [name for name, its_body in self.types if its_body == body]
        if named and names and self.chance(0.5):
            return self.pick(*names)
        if body == "number" and self.adds(0.12):
            text = "integer"
        elif isinstance(body, str):
            text = self.pick(body, body, {"word": "string", "number": "real"}.get(body, body))
        elif body[0] == "record":
            attributes = [f"{name} as {self.type(inner, yoked=yoked / 2)}" for name, inner in body[1]]
            text = f"record-type {', '.join(attributes)} ee"
        else:
            text = f"{body[0]}-{self.pick('of', 'type')} {self.type(body[1], yoked=yoked / 2)} ee"
        return f"{text} with {self.yoke(body)}" if self.chance(yoked) else text

    def yoke(self, body):
        if body == "number":
            return self.pick(*ADDED_YOKES) if self.adds(0.25) else self.pick(*NUMBER_YOKES)
        if body[0] != "record" and body != "boolean" and self.adds(0.2):
            return self.pick("length(value) < 6", "length(value) > 0")
        if isinstance(body, str):
            return self.pick(body, "value <> 'zz'" if body == "word" else "value or not value")
        if body[0] == "record":
            return self.pick("record.p < 90", "record.p + 1 > -40", "number(record.p)", "record.p <> 7 or record.z > 0")
        if body[1] != "number":
            return f"all-{body[0]} {self.yoke(body[1])} ee"
        first = "top" if body[0] == "list" else "array[1]"
        return self.pick(
            f"all-{body[0]} {self.yoke('number')} ee", "sum(value) < 200", "max(value) < 99", f"{first} > -30"
        )

    def variable(self, body):
        names = [name for name, its_body in self.variables.items() if its_body == body]
        return self.pick(*names) if names else None

    def call(self, result, reference=None):
        """Of a routine with this result; None is a procedure. A `reference` is passed where it fits."""
        for name, values, references, its_result in self.random.sample(self.routines, len(self.routines)):
            lists = [[self.variable(body) for body in group] for group in (values, references)]
            if its_result == result and None not in lists[0] + lists[1] and (not reference or references == ["number"]):
                if self.slips():
                    lists[0] = [*lists[0][1:], *self.random.sample(list(self.variables), min(1, len(self.variables)))]
                elif self.in_condition and values and self.chance(0.5):
                    lists[0][-1] = self.expression(values[-1], 0)
                given = [", ".join(names) for names in lists]
                return f"{name}({given[0]})" if result else f"call {name} (ref {reference or given[1]} val {given[0]})"
        return None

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
        if depth and built_ins_giving(body) and self.adds(0.15 if isinstance(body, str) else 0.05):
            return self.built_in(body, depth - 1)
        if isinstance(body, str):
            if depth and self.adds(0.12):
                return getattr(self, f"added_{body}")(depth - 1)
            return getattr(self, body)(depth - 1) if depth else self.literal(body)
        return self.record(body, max(0, depth - 1)) if body[0] == "record" else self.sequence(body, depth)

    def built_in(self, body, depth):
        name = self.pick(*built_ins_giving(body))
        operands = self.pick(*built_ins_giving(body)[name])
        texts = [self.expression(operand, depth) for operand in operands]
        if operands[-1] == "number" and OPERATIONS[name].value_errors and self.chance(0.6):
            texts[-1] = self.pick("1", "1", "2")  # most other indexes would end the run
        return f"{name}({', '.join(texts)})"

    def literal(self, body):
        if body == "number":
            return str(self.pick(1, 1, 1, 2, 2, 2, 3, 3, 4, 5, 10, 0, 0, 0.5, 12))
        return self.pick("'a'", "''", "'ż#'") if body == "word" else self.pick("true", "false")

    def mistake(self, body):
        wrong = [self.literal("word" if body == "number" else "number"), "nowhere", "top(pop(list [1]))"]
        if body == "number":
            n = self.operand("number", 0)
            wrong += ["1000", "-100", f"1 / ({n} - {n})", f"{n} / 0", f"{self.operand(NUMBERS, 0)}.[9]"] * 2
            wrong += [self.either("number", "word"), *[f"mod({n})", f"length({n})", f"div({n}, 0)"] * self.additions]
        return self.pick(*wrong)

    def either(self, one, other):
        """A conditional whose branches have two bodies."""
        parts = [self.expression(body, depth) for body, depth in (("boolean", 1), (one, 0), (other, 0))]
        return "(if {} then {} else {} fi)".format(*parts)

    def number(self, depth):
        roll = self.random.random()
        (a, b) = (self.operand("number", depth) for _ in range(2))
        if roll < 0.55:
            return f"{a} {self.pick('+', '+', '-', '*')} {b}"
        if roll < 0.65:
            return self.pick(f"{a} / 4", f"if {b} <> 0 then {a} / {b} else 0 fi", f"{a} / ({b} + 0.25)", f"-{a}")
        if roll < 0.8:
            array = self.operand(NUMBERS, depth)
            index = self.pick(1, 1, 1, 1, 1, 2, self.readable or 1)
            return self.pick(f"{array}.[{index}]", f"arr {array} at {index} ee")
        if roll < 0.88:
            return f"top({self.expression(('list', 'number'), depth)})"
        record = self.either(*RECORDS) if self.chance(0.2) else self.operand(self.pick(*RECORDS), depth)
        return self.pick(f"{record}.(p)", f"rec {record} at p ee")

    def added_number(self, depth):
        a = self.expression("number", depth)
        divisor = self.pick(2, 3, 10, -4, 1.5, self.expression("number", 0))
        long = self.pick(
            self.expression(self.pick("word", NUMBERS, ("list", "word")), depth), self.either("word", NUMBERS)
        )
        numbers = self.expression(self.pick(NUMBERS, ("list", "number")), depth)
        calls = [f"div({a}, {divisor})", f"mod({a}, {divisor})", f"length({long})"]
        return self.pick(*calls, f"sum({numbers})", f"max({numbers})")

    def word(self, depth):
        return f"{self.operand('word', depth)} glue {self.operand('word', depth)}"

    def added_word(self, depth):
        word = self.operand("word", depth)
        index = self.pick(1, 1, 2, self.readable or 1)
        guarded = f"if length({word}) >= {index} then letter({word}, {index}) else '' fi"
        return self.pick(f"letter({word} glue 'x', {index})", guarded)

    def boolean(self, depth):
        roll = self.random.random()
        if roll < 0.6:
            sign = self.pick("<", "<=", ">", ">=", "=", "<>", "≠")
            return f"{self.operand('number', depth)} {sign} {self.operand('number', depth)}"
        if roll < 0.72:
            body = self.pick(*BODIES)
            return f"{self.operand(body, depth)} {self.pick('=', '<>')} {self.operand(body, depth)}"
        if roll < 0.75:
            element = f"{self.either(NUMBERS, ('array', NUMBERS))}.[{self.pick(1, 2, self.operand('number', 0))}]"
            return f"{element} = {element}"
        a = self.operand("boolean", depth)
        b = self.operand("boolean", depth)
        return self.pick(f"{a} and {b}", f"{a} or {b}", f"not {a}")

    def added_boolean(self, depth):
        number = self.expression("number", depth)
        long = self.expression(self.pick("word", NUMBERS, ("list", "number")), 0)
        return self.pick(
            f"increasing({self.expression(NUMBERS, depth)})",
            f"length({long}) {self.pick('>', '=', '<')} {self.pick(0, 1, 2)}",
            f"mod({number}, 2) = {self.pick(0, 1)}",
            f"abs({number}) {self.pick('<', '>', '=')} 3",
        )

    def sequence(self, body, depth):
        kind = body[0]
        inner = max(0, depth - 1)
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
