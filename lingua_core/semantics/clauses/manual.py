"""The clauses as Markdown: docs/semantics.md, and what `lingua explain` says of a keyword, an operator or a domain."""

from __future__ import annotations

import re
from functools import cache

from lingua_core.semantics.clauses.domains import DOMAIN_OF_FUNCTION, DOMAINS, NOTIONS, Domain, Notion
from lingua_core.semantics.clauses.table import all_clauses, chapters, twins
from lingua_core.semantics.notation import Clause

_WIDEST_ALIGNED_GUARD = 36
_MOST_CLAUSES_IN_FULL = 5

_OTHER_SPELLINGS = {"≠": "<>", "≤": "<=", "≥": ">=", "endfun": "fun", "end": "proc", "result": "post"}
# What the words mean that no clause is written with, and the clauses of that.
_COLLOQUIALISMS = {
    "with": ("`T with Y` is `replace-transfer-in T by Y ee`.", "replace-transfer-in"),
    "set-type": ("`set-type T with Y ee` is `replace-transfer-in T by Y ee`.", "replace-transfer-in"),
    "type": ("`type T with Y ee` is `replace-transfer-in T by Y ee`.", "replace-transfer-in"),
    "integer": ("`integer` is `replace-transfer-in number by whole(value) ee`.", "replace-transfer-in whole"),
    "string": ("`string` is `word`, unless a declaration binds it.", "word"),
    "real": ("`real` is `number`, unless a declaration binds it.", "number"),
    "implies": ("`p implies q` is `((not p) or q)`.", "or not"),
    "list-of": ("`list-of` is `list-type`.", "list-type"),
    "array-of": ("`array-of` is `array-type`.", "array-type"),
    "record-of": ("`record-of` is `record-type`.", "record-type expand-record-type"),
    "expand-record": ("`expand-record` is `expand-record-type`.", "expand-record-type"),
    "set-record": ("`set-record` is `record`.", "record"),
    "get-from-array": ("`get-from-array T ee` is `array[T]`, which selects from `value`.", "arr"),
    "get-from-record": ("`get-from-record p ee` is `record.p`, which selects from `value`.", "rec"),
    ".[": ("In a data expression, `xs.[i]` is `arr xs at i ee`.", "arr"),
    ".(": ("In a data expression, `r.(p)` is `rec r at p ee`.", "rec"),
    "true": ("`true` is a constant.", "constant"),
    "false": ("`false` is a constant.", "constant"),
    "empty-ap": ("`empty-ap` is the empty list of actual parameters.", "call function-call"),
    "empty-fp": ("`empty-fp` is the empty list of formal parameters.", "proc fun"),
}

_INTRODUCTION = """\
# The semantics

This page gives the meaning of every construct of the concrete syntax. A colloquial phrase means what
[its concrete form](language.md#colloquial-and-concrete) means. The notation is that of Andrzej Blikle's paper, to which
§ refers. The paper prints only a few clauses. Each one here cites it, or says that it is our ruling or our addition.

`lingua explain :=` prints one entry, and [`lingua derive`](debugging.md#derivations) shows the clauses at work on a
phrase. `lingua explain --semantics` makes this page.

## How to read a clause

- `f.x` applies `f` to `x`. `Sde.[dae].sta` is what the expression `dae` gives in the state `sta`.
- A line `guard ➜ result` decides if its guard holds and no earlier line has decided. `true` always holds.
- `let` names something for the lines below it. `x : A` says that `x` is in the set `A`.
- A line with `for i = 1,2` stands for one line for each `i`, in that order.
- `?` is "undefined". A loop or a call may never end. Whatever needs its result is then undefined too, and no line
  decides. What no guard or result asks for is never evaluated.
- `A → B` are the partial functions, `A ↦ B` the total ones, and `A ⇒ B` the finite ones. `A | B` is a union.
- Many data expressions can be written in a transfer too. The clause is then the same, with `Stre`, `tre` and the
  subject `com` in place of `Sde`, `dae` and `sta`, and with `com : Error ➜ com` as its first line. A transfer that
  leaves an operand out, as `top`, `array[1]` and `record.price` do, has `value` there.
"""


def clause_text(clause: Clause) -> str:
    """A clause as it is printed, with its arrows in one column."""
    width = max([len(line.guard) for line in clause.lines if len(line.guard) <= _WIDEST_ALIGNED_GUARD])
    lines = [f"  {' ' * (width - len(line.guard)) if line.guard else ''}{line.text}" for line in clause.lines]
    return "\n".join([f"{clause.head} =", *lines])


def _entry(clause: Clause) -> str:
    return f"{clause.meaning} *{clause.source}.*\n\n```text\n{clause_text(clause)}\n```\n"


def _cell(text: str) -> str:
    return text.replace("|", r"\|")


def _domain_row(domain: Domain) -> str:
    variable = f"`{domain.variable}`" if domain.variable else ""
    return f"| `{_cell(domain.equation)}` | {variable} | {domain.meaning} | {domain.source} |"


def manual_page() -> str:
    domains = ["## Domains\n", "| Equation | Written | Meaning | Source |", "|---|---|---|---|"]
    notions = ["## Auxiliary notions\n", "| Notation | Meaning |", "|---|---|"]
    sections = [
        _INTRODUCTION,
        "\n".join([*domains, *map(_domain_row, DOMAINS.values()), ""]),
        "\n".join([*notions, *[f"| `{notion.notation}` | {notion.meaning} |" for notion in NOTIONS], ""]),
    ]
    for title, clauses in chapters().items():
        sections.append(f"## {title}\n")
        for clause in clauses:
            sections.append(f"### `{clause.name}`\n\n{_entry(clause)}")
            if clause in twins():
                sections.append(f"In a transfer: `{twins()[clause].head}`.\n")
    return "\n".join(sections)


@cache
def _clauses_by_word() -> dict[str, list[Clause]]:
    """A clause belongs to its name. Any other word of its phrase leads to it too, unless that names a clause."""
    named: dict[str, list[Clause]] = {}
    mentioned: dict[str, list[Clause]] = {}
    for clause in all_clauses():
        named.setdefault(clause.name, []).append(clause)
        phrase = clause.head.partition("[")[2].rpartition("]")[0]
        for word in dict.fromkeys(re.findall(r"[a-z]+(?:-[a-z]+)*", phrase)):
            if not _is_metavariable(word):
                mentioned.setdefault(word, []).append(clause)
    return mentioned | named


def _is_metavariable(word: str) -> bool:
    stems = (
        "dae",
        "tre",
        "tex",
        "ide",
        "ins",
        "pam",
        "pro",
        "ipd",
        "apar",
        "fpar",
        "con",
        "pres",
        "posts",
        "invs",
        "dec",
    )
    return word.partition("-")[0] in stems


def explainable_names() -> list[str]:
    return [*_clauses_by_word(), *_COLLOQUIALISMS, *_OTHER_SPELLINGS, *DOMAINS, *DOMAIN_OF_FUNCTION]


def explanation(name: str) -> str | None:
    """The page of a keyword, an operator, a clause or a domain."""
    domain = DOMAINS.get(DOMAIN_OF_FUNCTION.get(name, name))
    if domain is not None:
        return _domain_page(domain)
    name = _OTHER_SPELLINGS.get(name, name)
    by_word = _clauses_by_word()
    if name in _COLLOQUIALISMS:
        sentence, names = _COLLOQUIALISMS[name]
        return _clauses_page(name, [clause for each in names.split() for clause in by_word[each]], f"{sentence}\n")
    if name not in by_word:
        return None
    clauses = by_word[name]
    if len(clauses) <= _MOST_CLAUSES_IN_FULL:
        return _clauses_page(name, clauses)
    listed = "\n".join(f"- `{clause.name}`: `{clause.head}`" for clause in clauses if clause not in twins().values())
    return f"# `{name}`\n\nThis word is part of several constructs, each of which has its own clause.\n\n{listed}\n"


def _clauses_page(name: str, clauses: list[Clause], *remarks: str) -> str:
    text = "\n".join(clause_text(clause) for clause in clauses)
    notions = [notion for notion in NOTIONS if _uses(text, notion)]
    glossary = "".join(f"- `{notion.notation}`: {notion.meaning}\n" for notion in notions)
    reading = "Read from the top: the first line whose guard holds gives the result after its arrow.\n"
    return "\n".join([f"# `{name}`\n", *remarks, *map(_entry, clauses), reading, glossary]).rstrip() + "\n"


def _uses(text: str, notion: Notion) -> bool:
    return re.search(rf"(?<![\w-]){re.escape(notion.mark)}", text) is not None


def _domain_page(domain: Domain) -> str:
    mentioned = [
        DOMAINS[word] for word in dict.fromkeys(re.findall(r"(?<!')\b[A-Z]\w+", domain.definition)) if word in DOMAINS
    ]
    parts = [f"- `{other.name}`: {other.meaning}\n" for other in mentioned if other is not domain]
    arrows = {"→": "the partial functions", "↦": "the total functions", "⇒": "the finite functions"}
    parts += [f"- `A {sign} B`: {words} from A to B.\n" for sign, words in arrows.items() if sign in domain.definition]
    page = f"# `{domain.name}`\n\n{domain.meaning} *{domain.source}.*\n\n```text\n{domain.equation}\n```\n"
    return f"{page}\n{''.join(parts)}" if parts else page
