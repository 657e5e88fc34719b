"""Whole constructs for completion, in the protocol's snippet syntax."""

from __future__ import annotations

import re

from lingua_core.semantics.bodies import Body

ITEM_SNIPPETS = {
    "begin-program": "begin-program\n\t${0:skip}\nend-program",
    "let": "let ${1:name} be ${2:number} tel",
    "set": "set ${1:name} as ${2:number} tes",
    "proc": "proc ${1:name} (val ${2:input} as ${3:number} ref ${4:output} as ${5:number})\n\t${0:skip}\nend proc",
    "fun": "fun ${1:name} (${2:n} as ${3:number})\n\t${4:skip}\nreturn ${5:n} as ${6:number} end fun",
    "begin": "begin multiproc\n\tproc ${1:name} ()\n\t\t${0:skip}\n\tend proc\nend multiproc",
    "if": "if ${1:true} then\n\t${2:skip}\nelse\n\t${3:skip}\nfi",
    "if-error": "if-error '${1:division-by-zero}' then\n\t${0:skip}\nfi",
    "while": "while ${1:false} do\n\t${0:skip}\nod",
    "yoke": "yoke ${1:name} := ${2:true}",
}
PHRASE_SNIPPETS = {
    "if": "if ${1:true} then ${2:1} else ${3:0} fi",
    "list": "list [${1:1}]",
    "array": "array [${1:1}]",
    "push": "push ${1:element} on ${2:name} ee",
    "add-to-arr": "add-to-arr ${1:name} new ${2:element} ee",
    "change-arr": "change-arr ${1:name} at ${2:1} by ${3:element} ee",
    "record": "record ${1:name} <= ${2:1} ee",
    "add-atr": "add-atr ${1:attribute} of-value ${2:1} to ${3:name} ee",
    "remove-atr": "remove-atr ${1:attribute} from ${2:name} ee",
    "change-rec": "change-rec ${1:name} at ${2:attribute} by ${3:1} ee",
    "list-of": "list-of ${1:number} ee",
    "array-of": "array-of ${1:number} ee",
    "record-type": "record-type ${1:name} as ${2:number} ee",
}
TRANSFER_SNIPPETS = {
    "all-list": "all-list ${1:value > 0} ee",
    "all-array": "all-array ${1:value > 0} ee",
    "sum": "sum(${1:value})",
    "max": "max(${1:value})",
}
_PLACEHOLDER = re.compile(r"\$\{\d+:([^}]*)\}")
_SIMPLEST = {"number": "0", "word": "''", "boolean": "false"}
_MOST_PLACEHOLDERS = 60


def without_placeholders(snippet: str) -> str:
    return _PLACEHOLDER.sub(r"\1", snippet)


def literal_of(body: Body) -> str:
    """A literal of a body, with a placeholder for each simple part. Names hold nothing that a snippet would obey."""
    count = 0

    def write(part: Body) -> str:
        nonlocal count
        count += part.kind in _SIMPLEST or count >= _MOST_PLACEHOLDERS
        if part.kind in _SIMPLEST or count > _MOST_PLACEHOLDERS:
            return f"${{{count}:{_SIMPLEST.get(part.kind, '0')}}}"
        if part.kind != "record":
            return f"{part.kind} [{write(part.element)}]"
        return f"record {', '.join([f'{name} <= {write(inner)}' for name, inner in part.attributes.items()])} ee"

    return write(body)
