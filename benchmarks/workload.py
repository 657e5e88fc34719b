"""A warehouse program of any length, in Lingua and, line for line, in typed Python."""

# Each pair is one line. `{n}` numbers the unit, and `{m}` an earlier one.
UNIT = [
    (
        "  set item{n} as record-type label as word, stock as number with value >= 0 ee tes;",
        "class Item{n}: label: str; stock: float",
    ),
    (
        "  fun peak{n} (sales as array-of number ee, days as number with value >= 1)",
        "def peak{n}(sales: list[float], days: int) -> float:",
    ),
    ("    let day, best be number tel;", "    day: int; best: float"),
    ("    day := 1;", "    day = 1"),
    ("    best := {n};", "    best = {n}"),
    ("    while day <= days do", "    while day <= days:"),
    (
        "      best := if sales.[day] > best then sales.[day] else best fi;",
        "        best = sales[day] if sales[day] > best else best",
    ),
    ("      day := day + 1", "        day = day + 1"),
    ("    od", ""),
    ("  return best as number end fun;", "    return best"),
    (
        "  proc ship{n} (val order as number with value > 0 ref it as item{n})",
        "def ship{n}(order: float, it: Item{n}) -> None:",
    ),
    ("    let sales be array-of number ee tel;", "    sales: list[float]"),
    ("    let days, spare be number tel;", "    days: int; spare: float"),
    ("    sales := array [order, order * 2, {n}];", "    sales = [order, order * 2, {n}]"),
    ("    days := 3;", "    days = 3"),
    ("    spare := peak{m}(sales, days) / 10;", "    spare = peak{m}(sales, days) / 10"),
    ("    if it.(stock) - spare >= order then", "    if it.stock - spare >= order:"),
    ("      it := change-rec it at stock by it.(stock) - order ee", "        it.stock = it.stock - order"),
    ("    else", "    else:"),
    ("      it := change-rec it at label by it.(label) glue '*' ee", "        it.label = it.label + '*'"),
    ("    fi", ""),
    ("  end proc;", ""),
]
MAIN = """\
  let it be item0 tel;
  let order be number tel;
  order := 4;
  it := record label <= 'bolt', stock <= 50 ee;
  call ship0 (val order ref it)
end-program
"""


def workload(language, lines):
    unit = "".join(pair[language == "python"] + "\n" for pair in UNIT)
    units = "".join(unit.format(n=n, m=n // 3) for n in range(max(1, lines // len(UNIT))))
    return f"begin-program\n{units}{MAIN}" if language == "lingua" else f"\n{units}ship0(4, Item0())\n"


def long_body(instructions, in_procedure):
    """One main program, or one procedure, with all the instructions."""
    lines = [
        f"  spare := spare + {n};" if n % 5 else "  if spare > 9 then spare := 1 else skip fi;"
        for n in range(instructions)
    ]
    body = "\n".join(["  let spare be number tel;", "  spare := 0;", *lines, "  skip"])
    return (
        f"begin-program\n  proc long ()\n{body}\n  end proc\nend-program\n"
        if in_procedure
        else f"begin-program\n{body}\nend-program\n"
    )


def _procedure(formals, items):
    return f"begin-program\nproc p (val {formals})\n" + ";\n".join(items) + "\nend proc;\nskip\nend-program\n"


def _each(template, n, separator=", "):
    return separator.join(template.format(k=k) for k in range(n))


def _variables(n, *templates):
    """A procedure with n unknown numbers `x0`…, n variables `y0`… and, for each template, n items."""
    items = [f"let {_each('y{k}', n)} be number tel", *(_each(each, n, ";\n") for each in templates)]
    return _procedure(f"{_each('x{k}', n)} as number", items)


def _record(n, attribute, *items):
    declaration = f"let r be record-of {_each('a{k} as ' + attribute, n)} ee tel"
    items = [declaration, "let x be number tel", f"r := record {_each('a{k} <= {k}', n)} ee", *items]
    return "begin-program\n" + ";\n".join(items) + "\nend-program\n"


def _record_parameter(n, *items):
    formal = f"r as record-of {_each('a{k} as number with value >= 0', n)} ee"
    return _procedure(formal, ["let x be number tel", *items])


def _call(n):
    names = _each("x{k}", n)
    callee = f"proc p (ref {names} as number) {_each('x{k} := 1', n, '; ')} end proc"
    return f"begin-program\n{callee};\nlet {names} be number tel;\ncall p (ref {names})\nend-program\n"


_HANDLER = "if-error 'division-by-zero' then skip fi"
_YOKED = "number with value >= 0"
# Shapes in which a checker easily does work for each pair of variables or attributes, with the smaller size of each.
SHAPES = {
    "n variables, n divisions, one handler": (
        300,
        lambda n: _variables(n, "y{k} := 1 / x{k}").replace("\nend proc", f";\n{_HANDLER}\nend proc"),
    ),
    "n variables, n divisions, n handlers": (300, lambda n: _variables(n, "y{k} := 1 / x{k}; " + _HANDLER)),
    "`and` over n variables": (
        200,
        lambda n: _procedure(f"{_each('x{k}', n)} as number", [f"assert {_each('x{k} > 0', n, ' and ')}"]),
    ),
    "`or` over n attributes": (200, lambda n: _record_parameter(n, f"assert {_each('r.(a{k}) > 1', n, ' or ')}")),
    "n variables, n conditionals": (300, lambda n: _variables(n, "if x{k} > 0 then y{k} := 1 else y{k} := 2 fi")),
    "n variables, n loops": (300, lambda n: _variables(n, "y{k} := 0; while y{k} < x{k} do y{k} := y{k} + 1 od")),
    "a call with n parameters": (200, _call),
    "a record type and literal of n attributes": (200, lambda n: _record(n, "number")),
    "n yoked attributes, each changed once": (
        600,
        lambda n: _record(n, _YOKED, _each("r := change-rec r at a{k} by 1 ee", n, ";\n")),
    ),
    "n yoked attributes, each changed in a loop": (
        200,
        lambda n: _record_parameter(n, _each("while r.(a{k}) < 9 do r.(a{k}) := r.(a{k}) + 1 od", n, ";\n")),
    ),
}
