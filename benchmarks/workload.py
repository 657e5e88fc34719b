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
