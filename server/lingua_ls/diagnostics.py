"""Keeps each open document's diagnostics current, and pushes them or holds them ready."""

import asyncio
from typing import NamedTuple

from lsprotocol import types

from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.ide import LineIndex
from lingua_core.prover.workers import missing_z3
from lingua_ls.client import Client
from lingua_ls.configuration import Configuration
from lingua_ls.documents import OpenDocument, Unreadable
from lingua_ls.pages import code_link
from lingua_ls.positions import Positions
from lingua_ls.proofs import Proofs
from lingua_ls.revisions import RevisionDiagnostics, internal_error
from lingua_ls.scheduling import Scheduler

_Severity = types.DiagnosticSeverity
_SEVERITIES = {"error": _Severity.Error, "warning": _Severity.Warning, "hint": _Severity.Hint}


class Problems(NamedTuple):
    """The diagnostics of one text."""

    uri: str
    version: int | None = None
    lines: LineIndex = LineIndex("")
    found: tuple[Diagnostic, ...] = ()

    def items(self, client: Client) -> list[types.Diagnostic]:
        """In the protocol's form, with those optional parts that the client shows."""

        def shows(part: str) -> bool:
            return any(client.can(f"text_document.{way}.{part}") for way in ("publish_diagnostics", "diagnostic"))

        positions = Positions(self.lines, client.encoding)
        shows_tags = shows("tag_support.value_set")
        shows_related = shows("related_information")
        shows_links = shows("code_description_support")
        items = []
        for found in self.found:
            place = positions.range(found.start, found.end)
            item = types.Diagnostic(place, printable(found.message), _SEVERITIES[found.severity], found.code)
            item.source = "lingua"
            if shows_tags and found.code in ("unused", "unreachable"):
                item.tags = [types.DiagnosticTag.Unnecessary]
            if shows_links and (link := code_link(found.code, client)):
                item.code_description = types.CodeDescription(link)
            if shows_related and (found.related or found.notes):
                labels = [(positions.range(each.start, each.end), each.message) for each in found.related]
                labels += [(place, note) for note in found.notes]
                item.related_information = [
                    types.DiagnosticRelatedInformation(types.Location(self.uri, at), printable(label))
                    for at, label in labels
                ]
            items.append(item)
        return items

    def publish(self, client: Client) -> None:
        params = types.PublishDiagnosticsParams(self.uri, self.items(client), self.version)
        client.ls.text_document_publish_diagnostics(params)


class Diagnostics:
    """The diagnostics of all open documents."""

    def __init__(self, client: Client, configuration: Configuration, proofs: Proofs, scheduler: Scheduler) -> None:
        self._client = client
        self._configuration = configuration
        self._proofs = proofs
        self._scheduler = scheduler
        self._revisions: dict[str, RevisionDiagnostics] = {}
        self._pushes: dict[str, asyncio.Task[None]] = {}

    async def of(self, document: OpenDocument) -> RevisionDiagnostics:
        """Call it inside `document.until_changed`."""
        settings = self._configuration.of(document.path)
        known = self._revisions.get(document.key)
        if known is not None and known.settings == settings:
            return known
        revision = RevisionDiagnostics(document, settings, lambda: self._announce(document))
        try:
            analysis = await document.analyse()
            if self._revisions.get(document.key) is not known:  # another request was quicker
                return await self.of(document)
            if advice := settings.prove and missing_z3():
                self._configuration.complain("prove = true", advice)
            revision.begin(analysis, self._proofs if settings.prove and not advice else None)
        except Unreadable as refusal:
            revision.found = [
                Diagnostic("limit-exceeded" if document.in_step else "internal-error", f"{refusal}", 0, 0)
            ]
        except Exception as error:
            revision.found = [internal_error(error)]
            document.reset(document.lines.text)  # the fault may have spoilt the checker's caches
        self._forget(document)
        self._revisions[document.key] = revision
        return revision

    async def problems(self, document: OpenDocument) -> Problems:
        found = tuple((await self.of(document)).found)
        return Problems(document.uri, document.version, document.lines, found)

    def outdate(self, document: OpenDocument) -> None:
        self._forget(document)
        self._push(document)

    def close(self, document: OpenDocument) -> None:
        self._forget(document)
        if push := self._pushes.pop(document.key, None):
            push.cancel()

    def _forget(self, document: OpenDocument) -> None:
        if revision := self._revisions.pop(document.key, None):
            for task in revision.pending:
                task.cancel()

    def _announce(self, document: OpenDocument) -> None:
        self._push(document)
        self.ask_to_pull()

    def _push(self, document: OpenDocument) -> None:
        async def push() -> None:
            await self._scheduler.caught_up.wait()
            with document.until_changed():
                problems = await self.problems(document)
                problems.publish(self._client)

        if earlier := self._pushes.get(document.key):
            earlier.cancel()
        if not self._client.pulls_diagnostics:
            self._pushes[document.key] = self._scheduler.spawn(push())

    def ask_to_pull(self) -> None:
        if self._client.pulls_diagnostics and not self._scheduler.closing:
            self._client.refresh("diagnostics")
