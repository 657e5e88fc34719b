"""The parameters of the call around the cursor."""

from __future__ import annotations

import re
from typing import NamedTuple

from lingua_core.checker.analysis import Analysis
from lingua_core.diagnostics.diagnostic import plural, shorten
from lingua_core.ide import markup, snippets
from lingua_core.ide.context.calls import OpenCall, open_call
from lingua_core.ide.context.cursor import Span, comment_above
from lingua_core.ide.teaching import lessons
from lingua_core.syntax.printing.formatter import flat_text
from lingua_core.syntax.tree.forms import FORMS, OLD
from lingua_core.syntax.tree.items import BlockFunction, ProcedureDeclaration, Routine


class Signature(NamedTuple):
    """The heading of a callee.

    A surplus argument leaves the last parameter active, and the comment says that it is one too many.
    """

    label: str
    parameters: list[Span]  # within the label
    active: int | None  # None only if there are no parameters
    comment: str


def signature_help(analysis: Analysis, offset: int) -> Signature | None:
    call = open_call(analysis, offset)
    if call is None:
        return None
    if isinstance(call.callee, str):
        return _of_operation(call.callee, call.position)
    routine = call.callee.declaration
    if not isinstance(routine, Routine):
        return None
    return _of_routine(routine, call, f"{comment_above(analysis.parsed, routine)} {_contract_of(routine)}".strip())


def _contract_of(routine: Routine) -> str:
    """What a caller must see to, and may rely on."""
    clauses = [f"{each.keyword.text} {shorten(flat_text(each.condition), 80)};" for each in routine.contract]
    return " ".join(clauses)


def _of_operation(name: str, position: int) -> Signature:
    label = snippets.OLD_FORM.signature if name == OLD else FORMS[name].signature
    sentence = snippets.OLD_SENTENCE if name == OLD else lessons.of_operation(name).sentence
    spans = [match.span() for match in re.finditer(r"\w+(?=[,)])", label)]
    surplus = _surplus(name, len(spans), "") if position >= len(spans) else ""
    comment = surplus + markup.plain(sentence)
    return Signature(label, spans, min(position, len(spans) - 1), comment)


def _of_routine(routine: Routine, call: OpenCall, comment: str) -> Signature:
    formals = sorted(routine.formals, key=lambda formal: formal.name.start)
    is_procedure = isinstance(routine, ProcedureDeclaration)
    label = f"{routine.name.text} ("
    spans = []
    for number, formal in enumerate(formals):
        if number and formal.by_reference == formals[number - 1].by_reference:
            label += ", "
        elif is_procedure:
            label += f" {_marker(formal.by_reference)}" if number else _marker(formal.by_reference)
        text = f"{formal.name.text} as {shorten(flat_text(formal.type), 80)}"
        spans.append((len(label), len(label) + len(text)))
        label += text
    label += f") as {shorten(flat_text(routine.result_type), 80)}" if isinstance(routine, BlockFunction) else ")"
    mode = formals[0].by_reference if call.by_reference is None and formals else call.by_reference
    places = [number for number, formal in enumerate(formals) if formal.by_reference == mode]
    if call.position < len(places):
        return Signature(label, spans, places[call.position], comment)
    if call.position or (is_procedure and call.by_reference is not None and formals):
        comment = _surplus(routine.name.text, len(places), _marker(mode) if is_procedure else "") + comment
    if not spans:
        return Signature(label, spans, None, comment.rstrip())
    return Signature(label, spans, places[-1] if places else len(spans) - 1, comment.rstrip())


def _marker(by_reference: bool | None) -> str:
    return "ref " if by_reference else "val "


def _surplus(name: str, count: int, mode: str) -> str:
    return f"Too many arguments: {name} takes {plural(count, f'{mode}argument')}. "
