"""The prover's answers, as lenses and in hover, and the action that writes a proof into the program."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from lingua_core import prover
from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.prover import Proof, Subject
from lingua_core.prover.workers import missing_z3
from lingua_ls.features.open_file import DocumentParams, OpenFile, with_file
from lingua_ls.proofs import PAUSE, excerpt_of, options_of, subjects_in
from lingua_ls.server import LinguaServer, server

SHOW_PROOF = "lingua.showProof"
WRITE_PROOF = "lingua.writeProof"
# Commands that a client may implement itself:
DEBUG = "lingua.debug"
INSTALL = "lingua.installProver"

_MARKS = {"proved": "✓", "fails": "✗", "unknown": "?"}
_WIDEST_TITLE = 100
_TEXT_HAS_CHANGED = "Nothing is here to prove: the text has changed, or the prover was just installed."


@attrs.define
class VisibleParams(DocumentParams):
    """The parameters of `lingua/visibleRanges`."""

    ranges: list[types.Range]


@server.own_feature("lingua/visibleRanges", VisibleParams, answers=False)
def on_visible_ranges(ls: LinguaServer, params: VisibleParams) -> None:
    if document := ls.document(params.text_document.uri):
        document.visible = params.ranges


def _known_or_asked_for(file: OpenFile, subject: Subject) -> Proof | None:
    """The proof if it is known. If not, it is started in the background."""
    ls = file.ls
    document = file.document
    options = options_of(file.settings)
    work = ("proof", subject.name_start, options)

    async def prove() -> None:
        await ls.proofs.of(document, subject, options)
        document.forget_work(work)  # the answer may be dropped, and then it is asked for again
        ls.client.refresh("code_lens")

    proof = ls.proofs.known(document, subject, options)
    if proof is None:
        document.work_on(work, prove)
    return proof


def _subject_around(file: OpenFile, offset: int) -> Subject | None:
    around = [subject for subject in subjects_in(file.document).values() if subject.start <= offset < subject.end]
    return min(around, key=lambda subject: subject.end - subject.start, default=None)


def _title(proof: Proof | None) -> str:
    if proof is None:
        return "proving…"
    if proof.breakdown and proof.answer == "unknown":
        return f"? unknown: {proof.breakdown}"
    mark = "⚠" if proof.vacuous else _MARKS[proof.answer]
    return f"{mark} {prover.headline(proof)}"


def _show_command(file: OpenFile, place: types.Range, proof: Proof | None) -> types.Command:
    title = printable(shorten(_title(proof), _WIDEST_TITLE))
    return types.Command(title, SHOW_PROOF, arguments=[file.uri, place.start])


async def proof_lenses(file: OpenFile, top: types.Range) -> AsyncIterator[types.CodeLens]:
    """A lens whose answer is not known is left for the client to resolve, which it does if the lens is on screen."""
    client = file.ls.client
    subjects = subjects_in(file.document).values()
    if missing_z3():
        if any(subject.name for subject in subjects):
            yield types.CodeLens(top, _install_command(file, top))
        return
    options = options_of(file.settings)
    visible = file.document.visible
    spans = [(0, len(file.document.lines.text))] if visible is None else [file.span(each) for each in visible]
    async for subject in file.paced(subjects):
        place = file.range(subject.name_start, subject.name_end)
        proof = file.ls.proofs.known(file.document, subject, options)
        if proof and proof.breakdown and not client.refreshes("code_lens"):
            proof = None  # such a client would keep that answer, so it is tried again when the lens is resolved
        if proof:
            yield types.CodeLens(place, _show_command(file, place, proof))
            failure = proof.failure or proof.endless
            if failure and failure.call and client.implements(DEBUG):
                yield types.CodeLens(place, types.Command("Debug this call", DEBUG, arguments=[file.uri, failure.call]))
        elif any(start <= subject.end and subject.start <= end for start, end in spans):
            yield types.CodeLens(place, data={"uri": file.uri, "name": subject.name})


def _install_command(file: OpenFile, top: types.Range) -> types.Command:
    title = "Install the prover"
    if file.ls.client.implements(INSTALL):
        return types.Command(title, INSTALL)
    return types.Command(title, SHOW_PROOF, arguments=[file.uri, top.start])  # which says how


@server.feature(types.CODE_LENS_RESOLVE)
async def on_resolve_lens(ls: LinguaServer, lens: types.CodeLens) -> types.CodeLens:
    data = lens.data if isinstance(lens.data, dict) else {}

    async def resolve(file: OpenFile) -> types.Command:
        subject = subjects_in(file.document).get(file.offset(lens.range.start))
        if subject is None or subject.name != data.get("name"):
            raise JsonRpcContentModified("the document has changed since this lens was made")
        if ls.client.refreshes("code_lens"):
            proof = _known_or_asked_for(file, subject)
        else:
            proof = await ls.proofs.uninterrupted(file.document, subject, options_of(file.settings))
        return _show_command(file, lens.range, proof)

    lens.command = await with_file(ls, str(data.get("uri")), resolve) or lens.command
    return lens


@server.command(SHOW_PROOF)
async def show_proof(ls: LinguaServer, uri: str, position: types.Position) -> Any:
    """Shows the prover's answer, and goes to the failure or to the first open condition."""

    async def show(file: OpenFile) -> dict[str, Any]:
        subject = subjects_in(file.document).get(file.offset(position))
        advice = missing_z3()
        if advice or subject is None:
            lines = [advice or _TEXT_HAS_CHANGED]
            ls.client.show(types.MessageType.Info, lines)
            ls.client.refresh("code_lens")
            return {"lines": lines, "location": None, "call": None}
        options = options_of(file.settings)
        shown = ls.proofs.known(file.document, subject, options)
        proof = await ls.proofs.uninterrupted(file.document, subject, options)
        if proof is not shown:
            ls.client.refresh("code_lens")
        excerpt = excerpt_of(file.document, subject)
        lines = prover.details(excerpt, proof, file.document.lines)
        faults = [*prover.can_fail(excerpt, proof), *prover.doubts(excerpt, proof)]
        place = file.location(faults[0].start, faults[0].end) if faults else None
        if place and ls.client.can("window.show_document.support"):
            ls.window_show_document(types.ShowDocumentParams(uri, take_focus=True, selection=place.range))
        failure = proof.failure or proof.endless
        ls.client.show(types.MessageType.Warning if failure or proof.vacuous else types.MessageType.Info, lines)
        return {"lines": lines, "location": place, "call": failure.call if failure and failure.call else None}

    ls.open_document(uri)
    return await with_file(ls, uri, show)


def write_proof_command(file: OpenFile, offset: int) -> types.Command | None:
    """The offer to write down the proof of the procedure at an offset, if that is known and lacks something."""
    subject = _subject_around(file, offset) if file.ls.proofs.has_any else None
    if subject is None:
        return None
    proof = file.ls.proofs.known(file.document, subject, options_of(file.settings))
    if proof is None or not prover.can_annotate(proof):
        return None
    whose = f"`{printable(subject.name)}`" if subject.name else "the main program"
    position = file.positions.position(subject.name_start)
    return types.Command(f"Write the proof of {whose} into the program", WRITE_PROOF, arguments=[file.uri, position])


@server.command(WRITE_PROOF)
async def write_proof(ls: LinguaServer, uri: str, position: types.Position) -> Any:
    """Has the editor insert the invariants and measures that the proof needs, or says why they cannot be written."""

    async def write(file: OpenFile) -> types.WorkspaceEdit | None:
        subject = subjects_in(file.document).get(file.offset(position))
        if subject is None:
            raise JsonRpcContentModified("the document has changed since this was offered")
        options = options_of(file.settings)._replace(annotate=True)
        proof = await ls.proofs.uninterrupted(file.document, subject, options)
        edits = prover.annotation_edits(excerpt_of(file.document, subject), proof)
        if not edits:
            reason = proof.breakdown or proof.annotation.obstacle or prover.headline(proof)
            ls.client.show(types.MessageType.Warning, [f"The proof was not written: {reason}"])
            return None
        edit = file.workspace_edit(edits)
        ls.client.apply_edit(edit)
        return edit

    ls.open_document(uri)
    return await with_file(ls, uri, write)


def verdicts_at(file: OpenFile, offset: int, phrase: tuple[int, int]) -> list[str]:
    """The prover's lines for a hover, which waits for no proof."""

    def known() -> list[str]:
        subject = _subject_around(file, offset)
        if subject is None or missing_z3():
            return []
        proof = _known_or_asked_for(file, subject)
        if proof is None:
            return []
        found = prover.hover_lines(excerpt_of(file.document, subject), proof, offset, phrase)
        return found[2] if found else []

    async def ask_later() -> None:
        await asyncio.sleep(PAUSE)
        known()

    if file.ls.proofs.has_any or not file.document.is_large:
        return known()
    file.document.work_on(("hover", offset), ask_later)  # in a large file, even asking for a proof takes time
    return []
