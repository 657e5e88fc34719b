"""Short random functions whose bodies agree, so that their faults are those of values. And one-token mutants."""

from random import Random

from lingua_core.syntax.document import parse

NUMBERS = "0 1 1 2 2 3 5 10 100 0.5 0.1 -1 -3 0.00000000000000000001".split()
SIGNS = "< <= > >= = <>".split()
CODES = "division-by-zero index-out-of-range empty-list yoke-not-satisfied assertion-failed overflow".split()


def random_function(seed):
    """A program that declares `f`."""
    return _Writer(Random(seed)).program()


class _Writer:
    def __init__(self, random):
        self.pick, self.chance = random.choice, random.random
        self.numbers, self.kinds, self.calls = ["a", "b"], random.sample(["xs", "ys", "w"], random.randrange(3)), []

    def yoke(self):
        low, high = self.pick(NUMBERS), self.pick(["10", "100", "1000"])
        options = ["", "", f" with value >= {low}", f" with value > {low}", f" with {low} <= value and value <= {high}"]
        return self.pick(["number", "integer"]) + self.pick(options)

    def program(self):
        whole = ["", "", " with increasing", " with sum(value) <= 100", " with length(value) > 1"]
        types = {
            "xs": f"array-of {self.yoke()} ee{self.pick(whole)}",
            "ys": f"list-of {self.yoke()} ee{self.pick(whole)}",
            "w": self.pick(["word", "word with value <> ''"]),
        }
        helper = ""
        if self.chance() < 0.25:
            kinds, self.kinds = self.kinds, []
            helper = f"fun g (a, b as number) {self.number(2)} endfun;\n"
            self.kinds, self.calls = kinds, ["g(a, b)", "g(b, a)"]
        formals = [f"a as {self.yoke()}", f"b as {self.pick([self.yoke(), 'integer with value > a'])}"]
        formals += [f"{name} as {types[name]}" for name in self.kinds]
        start = (
            f"let r be {self.pick(['number', 'number', self.yoke()])} tel; let i be number tel;\nr := {self.number(1)}"
        )
        self.numbers += ["r"]
        body = ";\n".join([start, *[self.instruction(2) for _ in range(self.pick([0, 1, 1, 2, 3]))]])
        result = f"return {self.number(1)} as {self.pick(['number', self.yoke()])}"
        return f"begin-program\n{helper}fun f ({', '.join(formals)})\n{body}\n{result} end fun\nend-program\n"

    def number(self, depth):
        if not depth or self.chance() < 0.2:
            return self.pick([*self.numbers, *self.numbers, *self.calls, self.pick(NUMBERS), self.pick(NUMBERS)])
        x, y = self.number(depth - 1), self.number(depth - 1)
        options = [f"({x} {sign} {y})" for sign in "++--*/"] + [f"abs({x})", f"floor({x})", f"mod({x}, {y})"]
        options += [f"div({x}, {y})", f"if {self.truth(depth - 1)} then {x} else {y} fi"]
        extra = {
            "xs": [f"xs.[{x}]", "xs.[1]", "length(xs)", "max(xs)", "sum(xs)"],
            "ys": ["top(ys)", "length(ys)", "sum(ys)"],
            "w": ["length(w)", f"length(text({x}))"],
        }
        return self.pick(options + [each for name in self.kinds for each in extra[name]])

    def truth(self, depth):
        plain = f"{self.number(depth)} {self.pick(SIGNS)} {self.number(0)}"
        if self.chance() < 0.7:
            return plain
        options = [f"({plain} {word} {self.truth(0)})" for word in ("and", "or")] + [f"whole({self.number(depth)})"]
        words = [f"letter(w, {self.number(0)}) = 'a'", "precedes(w, 'm')", "w = 'ab'"]
        return self.pick(options + words * ("w" in self.kinds) + ["increasing(xs)"] * ("xs" in self.kinds))

    def instruction(self, depth):
        luck = self.chance()
        if depth and luck < 0.25:
            return f"if {self.truth(1)} then {self.instruction(depth - 1)} else {self.instruction(depth - 1)} fi"
        if depth == 2 and luck < 0.45:
            bound = self.pick(["a", "b", "5", *[f"length({name})" for name in self.kinds]])
            self.numbers.append("i")
            body = self.instruction(1)
            self.numbers.remove("i")
            return f"i := {self.pick('01')}; while i {self.pick(['<', '<='])} {bound} do {body}; i := i + 1 od"
        if depth and luck < 0.52:
            return f"{self.instruction(depth - 1)}; if-error '{self.pick(CODES)}' then {self.instruction(0)} fi"
        extra = {
            "xs": [f"xs.[{self.number(0)}] := {self.number(1)}", f"xs := add-to-arr xs new {self.number(1)} ee"],
            "ys": [f"ys := push {self.number(1)} on ys ee", "ys := pop(ys)"],
            "w": ["w := w glue 'a'", f"w := text({self.number(0)})"],
        }
        options = [f"{name} := {self.number(2)}" for name in "rrrra"] + [f"assert {self.truth(1)}"]
        options += [f"yoke r := value {self.pick(SIGNS)} {self.pick('abr')}"] * (self.chance() < 0.3)
        return self.pick(options + [each for name in self.kinds for each in extra[name]])


_SWAPS = [SIGNS, ["+", "-"], ["*", "/"], ["and", "or"], ["true", "false"], ["div", "mod"], ["integer", "number"]]


def mutant(text, seed):
    """The text with one sign, constant or name changed."""
    random, tokens = Random(seed), parse(text).tokens
    while True:
        at = random.randrange(len(tokens))
        token = tokens[at]
        options = next((swap for swap in _SWAPS if token.text in swap), [])
        if token.kind == "NUMBER":
            options = ["0", "1", "2", "0.5", str(int(float(token.text)) + 1)]
        elif token.kind == "NAME" and not options and random.random() < 0.3:
            options = [each.text for each in tokens[max(0, at - 12) : at + 12] if each.kind == "NAME"]
        if options := [each for each in options if each != token.text]:
            changed = text[: token.start] + random.choice(options) + text[token.end :]
            if not parse(changed).errors:
                return changed
