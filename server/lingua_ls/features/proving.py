"""The prover's answers, as lenses and in hover."""

import asyncio
from collections.abc import AsyncIterator
from typing import Any

import attrs
from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from lingua_core.diagnostics.diagnostic import printable, shorten
from lingua_core.prover.findings import details, headline, hover_lines
from lingua_core.prover.results import Proof
from lingua_core.prover.subjects import Subject
from lingua_core.prover.workers import missing_z3
from lingua_ls.features.open_file import DocumentParams, OpenFile, with_file
from lingua_ls.proofs import PAUSE, excerpt_of, subjects_in
from lingua_ls.server import LinguaServer, server

SHOW_PROOF = "lingua.showProof"
DEBUG = "lingua.debug"  # the client's own
INSTALL = "lingua.installProver"


@attrs.define
class VisibleParams(DocumentParams):
    ranges: list[types.Range]


@server.own_feature("lingua/visibleRanges", VisibleParams, answers=False)
def on_visible_ranges(ls: LinguaServer, params: VisibleParams) -> None:
    if document := ls.document(params.text_document.uri):
        document.visible = params.ranges


def _known(file: OpenFile, subject: Subject, effort: int, *, ask: bool = False) -> Proof | None:
    """If it is not, `ask` has it proved in the background."""
    ls = file.ls
    document = file.document

    async def prove() -> None:
        await ls.proofs.of(document, subject, effort)
        ls.client.refresh("code_lens")

    if (proof := ls.proofs.known(document, subject, effort)) is None and ask:
        document.work_on(("proof", subject.name_start, effort), prove)
    return proof


def _command(file: OpenFile, place: types.Range, proof: Proof | None) -> types.Command:
    title = "proving…"
    if proof:
        answers = {proof.verdict, proof.ends}
        title = f"{'✗' if 'fails' in answers else '?' if 'unknown' in answers else '✓'} {headline(proof)}"
    return types.Command(printable(shorten(title, 100)), SHOW_PROOF, arguments=[file.uri, place.start])


async def proof_lenses(file: OpenFile, top: types.Range) -> AsyncIterator[types.CodeLens]:
    """A lens whose answer is not known is left for the client to resolve, which it does if the lens is on screen."""
    subjects = subjects_in(file.document).values()
    own = file.ls.client.says("commands", [])
    if missing_z3():
        if any(subject.name for subject in subjects):
            how = types.Command("Install the prover", SHOW_PROOF, arguments=[file.uri, top.start])
            yield types.CodeLens(top, types.Command(how.title, INSTALL) if INSTALL in own else how)
        return
    effort = file.settings.prove_effort
    visible = file.document.visible
    spans = [(0, len(file.document.lines.text))] if visible is None else [*map(file.span, visible)]
    async for subject in file.paced(subjects):
        place = file.range(subject.name_start, subject.name_end)
        if proof := _known(file, subject, effort):
            yield types.CodeLens(place, _command(file, place, proof))
            if DEBUG in own and (failure := proof.failure or proof.endless) and failure.call:
                yield types.CodeLens(place, types.Command("Debug this call", DEBUG, arguments=[file.uri, failure.call]))
        elif any(start <= subject.end and subject.start <= end for start, end in spans):
            yield types.CodeLens(place, data={"uri": file.uri, "name": subject.name})


@server.feature(types.CODE_LENS_RESOLVE)
async def on_resolve_lens(ls: LinguaServer, lens: types.CodeLens) -> types.CodeLens:
    data = lens.data if isinstance(lens.data, dict) else {}

    async def resolve(file: OpenFile) -> types.Command | None:
        subject = subjects_in(file.document).get(file.offset(lens.range.start))
        effort = file.settings.prove_effort
        if subject is None or subject.name != data.get("name"):
            raise JsonRpcContentModified("the document has changed since this lens was made")
        if ls.client.refreshes("code_lens"):
            return _command(file, lens.range, _known(file, subject, effort, ask=True))
        return _command(file, lens.range, await ls.proofs.of(file.document, subject, effort))

    lens.command = await with_file(ls, str(data.get("uri")), resolve) or lens.command
    return lens


@server.command(SHOW_PROOF)
async def show_proof(ls: LinguaServer, uri: str, position: types.Position) -> Any:
    async def show(file: OpenFile) -> dict[str, Any]:
        subject = subjects_in(file.document).get(file.offset(position))
        place = None
        failure = None
        if (advice := missing_z3()) or subject is None:
            lines = [advice or "Nothing is here to prove: the text has changed, or the prover was just installed."]
            ls.client.refresh("code_lens")
        else:
            proof = await ls.proofs.of(file.document, subject, file.settings.prove_effort)
            excerpt = excerpt_of(file.document, subject)
            failure = proof.failure or proof.endless
            lines = details(excerpt, proof, file.document.lines)
            place = file.location(*excerpt.span(failure.place)) if failure else None
        if place and ls.client.can("window.show_document.support"):
            ls.window_show_document(types.ShowDocumentParams(uri, take_focus=True, selection=place.range))
        ls.client.show(types.MessageType.Warning if failure else types.MessageType.Info, lines)
        return {"lines": lines, "location": place, "call": (failure and failure.call) or None}

    ls.open_document(uri)
    return await with_file(ls, uri, show)


def verdicts_at(file: OpenFile, offset: int, phrase: tuple[int, int]) -> list[str]:
    """Hover waits for no proof. In a large file where none is known, it does not even wait to ask for one."""

    def known() -> list[str]:
        around = [each for each in subjects_in(file.document).values() if each.start <= offset < each.end]
        if not around or missing_z3():
            return []
        subject = min(around, key=lambda each: each.end - each.start)
        proof = _known(file, subject, file.settings.prove_effort, ask=True)
        found = proof and hover_lines(excerpt_of(file.document, subject), proof, offset, phrase)
        return found[2] if found else []

    async def ask_later() -> None:
        await asyncio.sleep(PAUSE)
        known()

    if file.ls.proofs.has_any or not file.document.is_large:
        return known()
    file.document.work_on(("hover", offset), ask_later)
    return []
