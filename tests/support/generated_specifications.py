"""The random ranges, conditions, contracts and loop annotations of which `generator` makes its programs.

Most conditions are true, so that runs get further.
"""

from support.generated_phrases import NUMBERS, Phrases


class Specifications(Phrases):
    def __init__(self, seed, faultiness, additions, specifications):
        super().__init__(seed, faultiness, additions)
        self.specifications = specifications
        self.formals_in_view = {}  # what `old` may be asked about

    def specifies(self, probability):
        return self.specifications and self.adds(probability)

    def expression(self, body, depth):
        if self.in_condition and self.chance(0.2):
            formals = [name for name, its_body in self.formals_in_view.items() if its_body == body]
            if formals:
                return f"old({self.pick(*formals)})"
            if self.slips():
                return f"old({self.variable(body) or 1})"
        if depth and body in ("boolean", "number") and self.specifies(0.07):
            return self.range(body, depth - 1)
        if depth and body == "boolean" and self.specifies(0.05):
            return f"{self.operand(body, depth - 1)} implies {self.expression(body, depth - 1)}"
        return super().expression(body, depth)

    def range(self, body, depth):
        """Its name may hide a variable of any body."""
        word = self.pick("for-all", "exists") if body == "boolean" else self.pick("count", "sum")
        name = self.pick("k", "k", "j", *list(self.variables)[:1])
        array = self.variable(NUMBERS)
        low = self.pick(1, 1, 1, 2, 0.5)
        high = self.pick(0, 2, 3.5, f"mod({self.expression('number', 0)}, 4)")
        outer = self.variables
        self.variables = outer | {name: "number"}
        inner = self.expression("number" if word == "sum" else "boolean", depth)
        self.variables = outer
        if array not in (None, name) and self.chance(0.5):
            high = f"length({array})"
            element = f"{array}.[{name}]"
            inner = element if word == "sum" else f"{element} > 1 {self.pick('and', 'or', 'implies')} ({inner})"
        return f"{word} {name} from {low} to {high} with {inner} ee"

    def yoke(self, body):
        if body == NUMBERS and self.specifies(0.2):
            return self.pick(
                "for-all k from 1 to length(value) with value.[k] < 500 ee",
                "count k from 1 to length(value) with value.[k] = 7 ee < 2",
            )
        if body == "number" and self.specifies(0.05):
            return "value < 0 implies value > -90"
        return super().yoke(body)

    def condition(self):
        self.in_condition = True
        claim = self.expression("boolean", self.pick(1, 2))
        self.in_condition = False
        if self.chance(0.1):
            return claim
        return self.pick(f"({claim}) or true", f"({claim}) implies ({claim})", f"if {claim} then true else 1 < 2 fi")

    def contract(self, formals, result=None):
        """Its lines. From here on, `old` may be asked about these formals."""
        self.formals_in_view = dict(formals)
        if not self.specifies(0.4):
            return []
        outer = self.variables
        self.variables = dict(formals)
        lines = [f"  pre {self.condition()};" for _ in range(self.pick(0, 1, 1, 2))]
        if result is not None:
            self.variables["result"] = result
        lines += [f"  post {self.condition()};" for _ in range(self.pick(0, 1, 1, 2))]
        self.variables = outer
        return lines

    def loop_heading(self, condition, measure):
        """`measure` falls by 1 in each round, and stays at 0 or above."""
        if not self.specifies(0.4):
            return [f"while {condition} do"]
        lines = [f"  invariant {self.condition()}" for _ in range(self.pick(0, 1, 1, 2))]
        if self.chance(0.4):
            lines.append(f"  invariant {measure} >= {self.pick(0, 0, 0, -1, 1)}")
        if self.chance(0.6):
            other = self.expression("number", 0)
            measures = self.pick(measure, measure, f"2 * ({measure})", f"{measure}, {other}", f"7, {measure}")
            lines.append(f"  decreases {self.pick(*[measures] * 9, f'({measure}) / 2')}")
        return [f"while {condition}", *lines, "do"]
