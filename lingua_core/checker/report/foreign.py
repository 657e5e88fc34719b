"""Names that Python, Pascal or C have, and the Lingua way to each. They are looked up in lower case."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.syntax.tree.forms import BUILT_INS


class Equivalent(NamedTuple):
    """How Lingua says a foreign name. `name` is set only where writing it instead is sure to mean the same."""

    advice: str = ""
    name: str = ""


def _by_name(table: dict[str, Equivalent]) -> dict[str, Equivalent]:
    return {name: equivalent for names, equivalent in table.items() for name in names.split()}


_ROUTINES = {name: Equivalent(name=name) for name in (*BUILT_INS, "sum", "max", "top", "pop")} | _by_name(
    {
        "len size strlen": Equivalent(name="length"),
        "str tostring to_string to-string inttostr floattostr itoa": Equivalent(name="text"),
        "fabs labs": Equivalent(name="abs"),
        "count sizeof high": Equivalent("`length(xs)` counts the elements of a list or array, and is the last index"),
        "old": Equivalent(
            "only `post`, `invariant`, `decreases` and `assert` have it, so keep the value in a variable"
        ),
        "all forall for-all every": Equivalent("write `for-all k from 1 to length(xs) with xs.[k] > 0 ee`"),
        "any exists contains member": Equivalent("write `exists k from 1 to length(xs) with xs.[k] = x ee`"),
        "multiset is_permutation": Equivalent("`permutation(xs, ys)` says whether two hold the same elements"),
        "nth": Equivalent("`element(xs, i)` is an element of a list or an array, counted from 1"),
        "low": Equivalent("the first index of every array is 1"),
        "int integer trunc": Equivalent("`floor(x)` rounds a number down, and `div(a, b)` divides to a whole number"),
        "round": Equivalent("`floor(x + 0.5)` rounds to the nearest whole number"),
        "ceil ceiling": Equivalent("`-floor(-x)` rounds up"),
        "frac": Equivalent("`x - floor(x)` is what lies above the whole number, and `whole(x)` says if that is 0"),
        "float double real": Equivalent("Lingua has one kind of number, so none needs converting"),
        "atoi atof strtoint": Equivalent("nothing turns a word into a number"),
        "fmod rem remainder modulo divmod": Equivalent(
            "`mod(a, b)` is the remainder, and `div(a, b)` the whole quotient"
        ),
        "odd": Equivalent("write `mod(n, 2) = 1`"),
        "even": Equivalent("write `mod(n, 2) = 0`"),
        "inc succ": Equivalent("write `n + 1`, or `n := n + 1`"),
        "dec pred": Equivalent("write `n - 1`, or `n := n - 1`"),
        "sqrt isqrt": Equivalent(
            "Lingua has no square root; compare squares, as in `d * d <= n`, or write a `fun` for it"
        ),
        "sqr": Equivalent("write `x * x`"),
        "pow power": Equivalent("Lingua has no powers; write `x * x`, or declare a `fun` for them"),
        "exp log ln log2 log10 sin cos tan": Equivalent("Lingua has no such function built in; declare it with `fun`"),
        "min fmin minimum": Equivalent("write `if a < b then a else b fi`; the least of many takes a `while` loop"),
        "fmax maximum": Equivalent("write `if a > b then a else b fi`, or `max(xs)` for a list or array"),
        "print println printf puts putchar write writeln": Equivalent(
            "Lingua has no output; a run shows the main program's variables at its end, and `--trace` each step"
        ),
        "input read readln scanf getchar gets": Equivalent("Lingua has no input; assign the value in the main program"),
        "rand random randint": Equivalent("Lingua has no random numbers; every run of a program is the same"),
        "exit halt abort quit": Equivalent(
            "a run ends after its last instruction, or at an error such as `assert false`"
        ),
        "append insert extend setlength malloc": Equivalent(
            "`xs := add-to-arr xs new x ee` lengthens an array, and `xs := push x on xs ee` a list"
        ),
        "range enumerate": Equivalent("count with a variable, as in `i := 1; while i <= n do … i := i + 1 od`"),
        "head first peek": Equivalent("`top(xs)` is the first element of a list, and `xs.[1]` that of an array"),
        "tail rest": Equivalent("`pop(xs)` is a list without its top"),
        "empty isempty is_empty is-empty": Equivalent("write `length(xs) = 0`"),
        "concat strcat join": Equivalent("words are joined by `glue`"),
        "strcmp comparestr": Equivalent("words are compared by `=`, and ordered by `precedes(v, w)`"),
        "substr substring copy charat": Equivalent("`letter(w, i)` is one letter of a word, and `glue` joins letters"),
        "ord chr upper lower upcase toupper tolower": Equivalent(
            "letters have no codes or case in Lingua; compare them by `=` or `precedes(v, w)`"
        ),
        "sort sorted reverse reversed swap": Equivalent("Lingua has no such routine built in; declare it with `proc`"),
    }
)
_TYPES = _by_name(
    {
        "int integer long short longint smallint int32 int64": Equivalent(name="integer"),
        "number float double decimal real single": Equivalent(name="number"),
        "bool boolean": Equivalent(name="boolean"),
        "word str string text char character": Equivalent(name="word"),
        "unsigned uint natural nat cardinal byte size_t": Equivalent("write `integer with value >= 0`"),
        "array vector": Equivalent("write `array-of number ee`, with the type of the elements"),
        "list stack": Equivalent("write `list-of number ee`, with the type of the elements"),
        "record dict struct tuple object": Equivalent(
            "write `record-of name as word, age as number ee`, with its attributes"
        ),
        "void none": Equivalent("a routine without a result is a `proc`"),
    }
)
_VARIABLES = _by_name(
    {
        "true": Equivalent(name="true"),
        "false": Equivalent(name="false"),
        "none null nil nullptr": Equivalent("Lingua has no null value; let a `boolean` say whether there is a value"),
        "maxint int_max inf infinity": Equivalent("there is no such constant; start a search from the first element"),
    }
)
_BY_KIND = {"function": _ROUTINES, "procedure": _ROUTINES, "type": _TYPES, "variable": _VARIABLES}


def lingua_equivalent(name: str, kind: str) -> Equivalent | None:
    """For an undeclared name that stands where one of this kind must."""
    equivalent = _BY_KIND[kind].get(name.lower())
    if equivalent is not None and equivalent.name and kind == "procedure":
        return Equivalent(
            f"the built-in `{equivalent.name}(…)` gives a value, so it stands in an expression, without `call`"
        )
    return equivalent
