"""Whole constructs for completion, in the protocol's snippet syntax."""

from __future__ import annotations

import re
from itertools import count, groupby
from typing import NamedTuple

from lingua_core.semantics.bodies import Body
from lingua_core.syntax.prospects import Beginning
from lingua_core.syntax.tree.forms import BUILT_INS, FORMS, Form
from lingua_core.syntax.tree.items import ProcedureDeclaration, Routine

_OPERAND = re.compile(r"[$@](\w+)")


def of_form(form: Form) -> str:
    numbers = count(1)
    return _OPERAND.sub(lambda match: f"${{{next(numbers)}:{match[1]}}}", form.template)


def call_of(routine: Routine) -> str:
    """The name and the arguments, in the order of the declaration."""
    formals, numbers = sorted(routine.formals, key=lambda formal: formal.name.start), count(1)
    lists = [
        (by_reference, ", ".join(f"${{{next(numbers)}:{formal.name.text}}}" for formal in group))
        for by_reference, group in groupby(formals, key=lambda formal: formal.by_reference)
    ]
    if isinstance(routine, ProcedureDeclaration):
        return f"{routine.name.text} ({' '.join(('ref ' if ref else 'val ') + names for ref, names in lists)})"
    return f"{routine.name.text}({''.join(names for _, names in lists)})"


BY_SORT: dict[Beginning, dict[str, str]] = {
    "program": {"begin-program": "begin-program\n\t${0:skip}\nend-program"},
    "item": {
        "let": "let ${1:name} be ${2:number} tel",
        "set": "set ${1:name} as ${2:number} tes",
        "proc": "proc ${1:name} (val ${2:x} as ${3:number} ref ${4:result} as ${5:number})\n\t${0:skip}\nend proc",
        "fun": "fun ${1:name} (${2:n} as ${3:number})\n\t${4:skip}\nreturn ${5:n} as ${6:number} end fun",
        "begin": "begin multiproc\n\tproc ${1:name} ()\n\t\t${0:skip}\n\tend proc\nend multiproc",
        "if": "if ${1:true} then\n\t${2:skip}\nelse\n\t${3:skip}\nfi",
        "if-error": "if-error '${1:division-by-zero}' then\n\t${0:skip}\nfi",
        "while": "while ${1:false} do\n\t${0:skip}\nod",
        "yoke": "yoke ${1:name} := ${2:true}",
        "assert": "assert ${1:true}",
    },
    "data": {name: of_form(form) for name, form in FORMS.items() if name not in BUILT_INS}
    | {
        "if": "if ${1:true} then ${2:1} else ${3:0} fi",
        "list": "list [${1:1}]",
        "array": "array [${1:1}]",
        "record": "record ${1:name} <= ${2:1} ee",
    },
    "transfer": {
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


class Idiom(NamedTuple):
    """A construct that no one keyword starts. It is offered where the keyword `allowed_with` is."""

    name: str
    purpose: str
    allowed_with: str
    snippet: str


def _counting_to(bound: str) -> str:
    return f"${{1:i}} := ${{2:1}};\nwhile ${{1:i}} <= {bound} do\n\t${{0:skip}};\n\t${{1:i}} := ${{1:i}} + 1\nod"


IDIOMS = (
    Idiom("for", "a loop that counts", "while", _counting_to("${3:size}")),
    Idiom("for-each", "a loop over the indexes of an array", "while", _counting_to("length(${3:xs})")),
    Idiom(
        "fun-expression", "a function of one expression", "fun", "fun ${1:name} (${2:n} as ${3:number}) ${0:n} endfun"
    ),
    Idiom(
        "yoked-record",
        "a record type with a yoke",
        "set",
        "set ${1:interval} as record-type\n\t${2:low} as ${3:number},\n\t${4:high} as ${5:number}\n"
        "ee with ${0:record.low <= record.high} tes",
    ),
    Idiom(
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
        used += part.kind in _SIMPLEST or used >= _MOST_PLACEHOLDERS
        if part.kind in _SIMPLEST or used > _MOST_PLACEHOLDERS:
            return f"${{{used}:{_SIMPLEST.get(part.kind, '0')}}}"
        if part.kind != "record":
            return f"{part.kind} [{write(part.element)}]"
        return f"record {', '.join([f'{name} <= {write(inner)}' for name, inner in part.attributes.items()])} ee"

    return write(body)
