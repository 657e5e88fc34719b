"""Whole constructs for completion, in the protocol's snippet syntax."""

from __future__ import annotations

import re
from itertools import count, groupby
from typing import NamedTuple

from lingua_core.semantics.bodies import Body
from lingua_core.syntax.constructs import CONSTRUCTS, CONTRACT_OPENERS, ITEM_OPENERS, RANGE_OPENERS, Construct
from lingua_core.syntax.prospects import Beginning
from lingua_core.syntax.tree.forms import BUILT_INS, FORMS, OLD, Form
from lingua_core.syntax.tree.items import ProcedureDeclaration, Routine

_OPERAND = re.compile(r"[$@](\w+)")
_SAMPLES = {
    "NAME": "name",
    "TYPE": "number",
    "CONDITION": "true",
    "YOKE": "true",
    "ERROR": "division-by-zero",
    "EXPRESSION": "1",
    "NUMBER": "1",
    "BLOCK": "skip",
}
OLD_FORM = Form(f"{OLD}($formal)")
OLD_SENTENCE = "Gives the value that this parameter had when the call began."


def of_construct(construct: Construct) -> str:
    """Its outline, with a placeholder for each hole. A block stands on lines of its own."""
    holes = [piece for piece in construct.outline if piece.isupper()]
    numbers = list(range(1, len(holes) + 1))
    if holes[-1:] == ["BLOCK"] and holes.count("BLOCK") == 1:
        numbers[-1] = 0  # the cursor ends in it
    snippet = ""
    for piece in construct.outline:
        if not piece.isupper():
            snippet += f"{piece} "
            continue
        placeholder = f"${{{numbers.pop(0)}:{_SAMPLES[piece]}}}"
        if piece == "BLOCK":
            snippet = f"{snippet.rstrip()}\n\t{placeholder}\n"
        else:
            snippet += f"'{placeholder}' " if piece == "ERROR" else f"{placeholder} "
    return snippet.rstrip()


def _of_range(word: str) -> str:
    inner = _SAMPLES[CONSTRUCTS[word].hole_after["with"]]
    return f"{word} ${{1:k}} from ${{2:1}} to ${{3:n}} with ${{4:{inner}}} ee"


def of_form(form: Form) -> str:
    numbers = count(1)
    return _OPERAND.sub(lambda match: f"${{{next(numbers)}:{match[1]}}}", form.template)


def call_of(routine: Routine) -> str:
    """The name and the arguments, in the order of the declaration."""
    formals = sorted(routine.formals, key=lambda formal: formal.name.start)
    numbers = count(1)
    lists = [
        (by_reference, ", ".join(f"${{{next(numbers)}:{formal.name.text}}}" for formal in group))
        for by_reference, group in groupby(formals, key=lambda formal: formal.by_reference)
    ]
    if isinstance(routine, ProcedureDeclaration):
        return f"{routine.name.text} ({' '.join(('ref ' if ref else 'val ') + names for ref, names in lists)})"
    return f"{routine.name.text}({''.join(names for _, names in lists)})"


# Where the outline does not say enough, or would give a program that never ends.
_BY_HAND = {
    "proc": "proc ${1:name} (val ${2:x} as ${3:number} ref ${4:result} as ${5:number})\n\t${0:skip}\nend proc",
    "fun": "fun ${1:name} (${2:n} as ${3:number})\n\t${4:skip}\nreturn ${5:n} as ${6:number} end fun",
    "begin": "begin multiproc\n\tproc ${1:name} ()\n\t\t${0:skip}\n\tend proc\nend multiproc",
    "while": "while ${1:false} do\n\t${0:skip}\nod",
}
_PLAIN_ITEMS = sorted(ITEM_OPENERS - {*_BY_HAND, "begin-program", "call", "skip"})
_RANGES = {word: _of_range(word) for word in sorted(RANGE_OPENERS)}

# For each sort of phrase, the snippets by their first words.
BY_SORT: dict[Beginning, dict[str, str]] = {
    "program": {"begin-program": of_construct(CONSTRUCTS["begin-program"])},
    "item": _BY_HAND
    | {word: of_construct(CONSTRUCTS[word]) for word in _PLAIN_ITEMS}
    | {word: of_construct(CONSTRUCTS[word]) + ";" for word in sorted(CONTRACT_OPENERS)},
    "data": _RANGES
    | {name: of_form(form) for name, form in FORMS.items() if name not in BUILT_INS}
    | {
        "if": "if ${1:true} then ${2:1} else ${3:0} fi",
        "list": "list [${1:1}]",
        "array": "array [${1:1}]",
        "record": "record ${1:name} <= ${2:1} ee",
    },
    "transfer": _RANGES
    | {
        "all-list": "all-list ${1:value > 0} ee",
        "all-array": "all-array ${1:value > 0} ee",
        "sum": "sum(${1:value})",
        "max": "max(${1:value})",
    },
    "type": {
        "list-of": "list-of ${1:number} ee",
        "array-of": "array-of ${1:number} ee",
        "record-type": "record-type ${1:name} as ${2:number} ee",
    },
}


class NamedSnippet(NamedTuple):
    """A snippet that no one keyword starts, or a second one for a keyword."""

    name: str
    purpose: str
    allowed_with: str  # it is offered where this keyword is
    snippet: str


def _counting_to(bound: str) -> str:
    return f"${{1:i}} := ${{2:1}};\nwhile ${{1:i}} <= {bound} do\n\t${{0:skip}};\n\t${{1:i}} := ${{1:i}} + 1\nod"


NAMED_SNIPPETS = (
    NamedSnippet("for", "a loop that counts", "while", _counting_to("${3:size}")),
    NamedSnippet("for-each", "a loop over the indexes of an array", "while", _counting_to("length(${3:xs})")),
    NamedSnippet(
        "fun-expression", "a function of one expression", "fun", "fun ${1:name} (${2:n} as ${3:number}) ${0:n} endfun"
    ),
    NamedSnippet(
        "fun-contract",
        "a function with a contract",
        "fun",
        "fun ${1:name} (${2:n} as ${3:integer})\n\tpre ${4:true};\n\tpost ${5:result >= 0};\n\t${0:skip}\n"
        "return ${2:n} as ${3:integer} end fun",
    ),
    NamedSnippet(
        "while-invariant",
        "a loop with an invariant and a measure",
        "while",
        "while ${1:i} < ${2:n}\n\tinvariant ${3:true}\n\tdecreases ${2:n} - ${1:i}\ndo\n"
        "\t${0:skip};\n\t${1:i} := ${1:i} + 1\nod",
    ),
    NamedSnippet("sum-range", "the sum over a range of whole numbers", "push", _RANGES["sum"]),
    NamedSnippet(
        "yoked-record",
        "a record type with a yoke",
        "set",
        "set ${1:interval} as record-type\n\t${2:low} as ${3:number},\n\t${4:high} as ${5:number}\n"
        "ee with ${0:record.low <= record.high} tes",
    ),
    NamedSnippet(
        "program",
        "a first program",
        "begin-program",
        "begin-program\n\tlet ${1:x} be ${2:number} tel;\n\t${1:x} := ${0:1}\nend-program",
    ),
)
_PLACEHOLDER = re.compile(r"\$\{\d+:([^}]*)\}")
_SIMPLEST = {"number": "0", "word": "''", "boolean": "false"}
_MOST_PLACEHOLDERS = 60


def without_placeholders(snippet: str) -> str:
    return _PLACEHOLDER.sub(r"\1", snippet)


def literal_of(body: Body) -> str:
    """A literal of a body, with a placeholder for each simple part. Names hold nothing that a snippet would obey."""
    used = 0

    def write(part: Body) -> str:
        nonlocal used
        if part.kind in _SIMPLEST or used >= _MOST_PLACEHOLDERS:
            used += 1
            return f"${{{used}:{_SIMPLEST.get(part.kind, '0')}}}"
        if part.kind != "record":
            return f"{part.kind} [{write(part.element)}]"
        return f"record {', '.join([f'{name} <= {write(inner)}' for name, inner in part.attributes.items()])} ee"

    return write(body)
