"""Short random functions whose bodies agree, so that their faults are those of values. And one-token mutants."""

from random import Random

from lingua_core.syntax.document import parse

NUMBERS = "0 1 1 2 2 3 5 10 100 0.5 0.1 -1 -3 0.00000000000000000001".split()
SIGNS = "< <= > >= = <>".split()
CODES = "division-by-zero index-out-of-range empty-list yoke-not-satisfied assertion-failed overflow".split()
CODES += "invariant-failed measure-failed precondition-failed postcondition-failed".split()


def random_function(seed):
    """A program that declares `f`."""
    return _Writer(Random(seed)).program()


class _Writer:
    def __init__(self, random):
        self.pick = random.choice
        self.chance = random.random
        self.numbers = ["a", "b"]
        self.kinds = random.sample(["xs", "ys", "w"], random.randrange(3))
        self.calls = []
        self.in_condition = False
        self.is_specified = self.chance() < 0.7

    def sometimes(self, chance, text):
        """A piece of specification, or nothing."""
        return text() if self.is_specified and self.chance() < chance else ""

    def yoke(self):
        low = self.pick(NUMBERS)
        high = self.pick(["10", "100", "1000"])
        options = ["", "", f" with value >= {low}", f" with value > {low}", f" with {low} <= value and value <= {high}"]
        return self.pick(["number", "integer"]) + self.pick(options)

    def helper(self):
        kinds = self.kinds
        self.kinds = []
        pre = self.sometimes(0.3, lambda: f"pre {self.condition(0)};")
        post = self.sometimes(0.3, lambda: f"post {self.condition(1, 'result', 'result')};")
        start = f"fun g (a, b as number) {pre} {post}"
        step = f"{self.number(0)} {self.pick('+-*')}"
        text = self.pick(
            [
                f"{start} if true then {self.number(2)} else 0 fi endfun",
                f"{start} let c be number tel; c := a - {self.pick(['1', '1', '0.5', '0'])}\n"
                f"return if a {self.pick(['<=', '='])} 0 then {self.number(1)} else {step} g(c, b) fi"
                " as number end fun",
                f"{start} while a > 0 do b := {step} b; a := a - 1 od return b as {self.yoke()} end fun",
            ]
        )
        self.kinds = kinds
        self.calls = ["g(a, b)", "g(b, a)"]
        return text + ";\n"

    def program(self):
        whole = ["", "", " with increasing", " with sum(value) <= 100", " with length(value) > 1"]
        whole += [" with for-all k from 2 to length(value) with whole(element(value, k)) ee"]
        types = {
            "xs": f"array-of {self.yoke()} ee{self.pick(whole)}",
            "ys": f"list-of {self.yoke()} ee{self.pick(whole)}",
            "w": self.pick(["word", "word with value <> ''"]),
        }
        helper = self.helper() if self.chance() < 0.4 else ""
        formals = [f"a as {self.yoke()}", f"b as {self.pick([self.yoke(), 'integer with value > a'])}"]
        formals += [f"{name} as {types[name]}" for name in self.kinds]
        contract = self.sometimes(0.4, lambda: f"pre {self.condition(1)};\n")
        contract += self.sometimes(0.4, lambda: f"post {self.condition(1, 'result', 'result')};\n")
        variables = f"let r be {self.pick(['number', 'number', self.yoke()])} tel; let i be number tel"
        instructions = [f"r := {self.number(1)}"]
        self.numbers += ["r"]
        instructions += [self.instruction(2) for _ in range(self.pick([0, 1, 1, 2, 3]))]
        body = ";\n".join([variables, *instructions])
        result = f"return {self.number(1)} as {self.pick(['number', self.yoke()])}"
        return f"begin-program\n{helper}fun f ({', '.join(formals)})\n{contract}{body}\n{result} end fun\nend-program\n"

    def condition(self, depth, *more_numbers):
        numbers = self.numbers
        self.numbers = [*numbers, *more_numbers, "old(a)"]
        self.in_condition = True
        text = self.truth(depth)
        if self.chance() < 0.3:
            text = f"{self.truth(0)} implies {text} and {self.truth(0)}"
        self.numbers = numbers
        self.in_condition = False
        return text

    def range(self, keyword, inner):
        low = self.pick(["1", "1", "2", "0", self.number(0)])
        high = self.pick([self.number(0), "3", *[f"length({name})" for name in self.kinds * 3]])
        name = self.pick("kkja")
        numbers = self.numbers
        self.numbers = [*numbers, name, name, name]
        text = inner()
        self.numbers = numbers
        return f"{keyword} {name} from {low} to {high} with {text} ee"

    def number(self, depth):
        if not depth or self.chance() < 0.2:
            return self.pick([*self.numbers, *self.numbers, *self.calls, self.pick(NUMBERS), self.pick(NUMBERS)])
        if self.is_specified and self.chance() < 0.15:
            if self.chance() < 0.5:
                return self.range("sum", lambda: self.number(1))
            return self.range("count", lambda: self.truth(1))
        x = self.number(depth - 1)
        y = self.number(depth - 1)
        options = [f"({x} {sign} {y})" for sign in "++--*/"] + [f"abs({x})", f"floor({x})", f"mod({x}, {y})"]
        options += [f"div({x}, {y})", f"if {self.truth(depth - 1)} then {x} else {y} fi"]
        if self.calls and self.in_condition:
            options += [f"g({x}, {y})", f"g({x} - 1, {y})"]
        extra = {
            "xs": [f"xs.[{x}]", f"element(xs, {x})", "xs.[1]", "length(xs)", "max(xs)", "sum(xs)"],
            "ys": ["top(ys)", f"element(ys, {x})", f"element(ys, length(ys) - {x})", "length(ys)", "sum(ys)"],
            "w": ["length(w)", f"length(text({x}))"],
        }
        return self.pick(options + [each for name in self.kinds for each in extra[name]])

    def truth(self, depth):
        if depth and self.is_specified and self.chance() < 0.3:
            return self.range(self.pick(["for-all", "exists"]), lambda: self.truth(1))
        plain = f"{self.number(depth)} {self.pick(SIGNS)} {self.number(0)}"
        if self.chance() < 0.7:
            return plain
        options = [f"({plain} {word} {self.truth(0)})" for word in ("and", "or")] + [f"whole({self.number(depth)})"]
        if "w" in self.kinds:
            options += [f"letter(w glue 'b', {self.number(0)}) = 'a'", "precedes(w, 'm')", "w = 'ab'"]
        if "xs" in self.kinds:
            options += ["increasing(xs)", "permutation(xs, old(xs))" if self.in_condition else "xs = xs"]
        if "xs" in self.kinds and "ys" in self.kinds:
            options += ["permutation(xs, ys)"]
        return self.pick(options)

    def loop(self):
        bound = self.pick(["a", "b", "5", *[f"length({name})" for name in self.kinds]])
        self.numbers.append("i")
        body = self.instruction(1)
        heading = self.sometimes(0.4, lambda: f" invariant {self.pick(['i >= 0', self.condition(1)])}")
        heading += self.sometimes(0.4, lambda: f" decreases {self.pick(['', '', 'r, '])}{bound} - i")
        self.numbers.remove("i")
        step = self.pick(["1", "1", "1", "0.5"])
        return (
            f"i := {self.pick('01')}; while i {self.pick(['<', '<='])} {bound}{heading} do {body}; i := i + {step} od"
        )

    def instruction(self, depth):
        luck = self.chance()
        if depth and luck < 0.25:
            return f"if {self.truth(1)} then {self.instruction(depth - 1)} else {self.instruction(depth - 1)} fi"
        if depth == 2 and luck < 0.45:
            return self.loop()
        if depth and luck < 0.55:
            return f"{self.instruction(depth - 1)}; if-error '{self.pick(CODES)}' then {self.instruction(0)} fi"
        extra = {
            "xs": [f"xs.[{self.number(0)}] := {self.number(1)}", f"xs := add-to-arr xs new {self.number(1)} ee"],
            "ys": [f"ys := push {self.number(1)} on ys ee", "ys := pop(ys)"],
            "w": ["w := w glue 'a'", f"w := text({self.number(0)})"],
        }
        options = [f"{name} := {self.number(2)}" for name in "rrrra"] + [f"assert {self.condition(1)}"]
        if self.chance() < 0.3:
            options.append(f"yoke r := value {self.pick(SIGNS)} {self.pick('abr')}")
        return self.pick(options + [each for name in self.kinds for each in extra[name]])


_SWAPS = [SIGNS, ["+", "-"], ["*", "/"], ["and", "or"], ["true", "false"], ["div", "mod"], ["integer", "number"]]
_SWAPS += [["for-all", "exists"]]


def mutant(text, seed):
    """The text with one sign, constant or name changed."""
    random = Random(seed)
    tokens = parse(text).tokens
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
