"""A yoke that calls its subject, or an attribute of it, by name."""

from __future__ import annotations

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, SequenceFact, anything
from lingua_core.checker.notes import Finding
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Quantifier
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.expressions import Quantification
from lingua_core.syntax.tree.items import TypeDefinition, VariableDeclaration, YokeReplacement
from lingua_core.syntax.tree.shapes import declared_names
from lingua_core.syntax.tree.types import AttributeType, EnclosedType, RecordOf, TransferReplacement, With

_HABITS = ("self", "this", "it")
_MOST_USES = 50


def _owner(path: list[Node]) -> int | None:
    """Where the phrase stands whose transfer a path ends in."""
    for place, owner in enumerate(path[:-1]):
        if isinstance(owner, With | TransferReplacement | YokeReplacement) and path[place + 1] is owner.transfer:
            return place
    return None


def naming_the_subject(path: list[Node], analysis: Analysis) -> tuple[str, list[Token]] | None:
    """How a transfer says what the undeclared name at the end of a path stands for, and each use of it there."""
    place = _owner(path)
    if place is None or not (meant := _meant(path, place, analysis)):
        return None
    names = [name for name in free_names(path[place + 1]) if name.text == path[-1].text]
    return meant, [name for name in names[:_MOST_USES] if _meant(analysis.path_to(name), place, analysis) == meant]


def without_repeats(findings: list[Finding], analysis: Analysis) -> list[Finding]:
    """A yoke that misnames its subject has one fault, however often it does so."""
    repeats: set[Node] = set()
    for finding in findings[:_MOST_USES]:
        if finding.wanted == "variable" and finding.node not in repeats:
            found = naming_the_subject(analysis.path_to(finding.node.first), analysis)
            repeats.update(name for name in (found[1] if found else ()) if name is not finding.node)
    return [finding for finding in findings if finding.node not in repeats]


def advice_on_yokes(path: list[Node]) -> str:
    """For any other undeclared name in a transfer."""
    if (place := _owner(path)) is None:
        return ""
    name = path[-1].text
    records = [node for node in path[:place] if isinstance(node, RecordOf)]
    if any(each.attribute.text == name for record in records for each in record.attributes):
        return f"a yoke on several attributes stands after the record's `ee`, and calls this one `record.{name}`"
    return "a yoke calls what it tests `value`"


def _meant(path: list[Node], place: int, analysis: Analysis) -> str:
    name = path[-1].text
    notes = analysis.notes_at(path[-1])
    quantifiers = [
        node
        for node, inner in zip(path[place:], path[place + 1 :], strict=False)
        if isinstance(node, Quantification) and inner is node.predicate
    ]
    if quantifiers:
        term = notes.terms.get(quantifiers[-1])
        sequence = notes.facts.get(term.subject) if isinstance(term, Quantifier) else None
        subject = sequence.element if isinstance(sequence, SequenceFact) else UNKNOWN
    else:
        subject = _subject_of(path[place], analysis)
    if subject.body is not None and name in subject.body.attributes:
        return f"record.{name}"
    while isinstance(path[place - 1], EnclosedType | With):
        place -= 1
    return "value" if not quantifiers and name in (*_names_of(path[place - 1]), *_HABITS) else ""


def _subject_of(owner: Node, analysis: Analysis) -> Fact:
    if isinstance(owner, YokeReplacement):
        use = analysis.use_of(owner.target)
        return use.slot.fact if use and use.slot else UNKNOWN
    assert isinstance(owner, With | TransferReplacement)
    written = owner.type
    while isinstance(written, EnclosedType | With):
        written = written.type
    known = analysis.notes_at(owner).type_of(written)
    return anything(known and known.body)


def _names_of(declaration: Node) -> list[str]:
    """What is declared to have the type."""
    if isinstance(declaration, VariableDeclaration | TypeDefinition):
        return [name.text for name in declared_names(declaration)]
    return [declaration.attribute.text] if isinstance(declaration, AttributeType) else []
