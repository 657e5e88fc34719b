"""Keeps each open document's diagnostics current, and pushes them or holds them ready."""

import asyncio
from typing import NamedTuple

from lsprotocol import types

from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.prover.workers import missing_z3
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.client import Client
from lingua_ls.configuration import Configuration
from lingua_ls.documents import Document, Unreadable
from lingua_ls.explanations import link_to
from lingua_ls.findings import Findings, internal_error
from lingua_ls.positions import Positions
from lingua_ls.proofs import Proofs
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
        def shows(part: str) -> bool:
            return any(client.can(f"text_document.{way}.{part}") for way in ("publish_diagnostics", "diagnostic"))

        positions, items = Positions(self.lines, client.encoding), []
        tags, related, links = map(shows, ("tag_support.value_set", "related_information", "code_description_support"))
        template = client.says("explanationUri", str)
        for code, message, start, end, severity, notes, places, *_ in self.found:
            place = positions.range(start, end)
            item = types.Diagnostic(place, printable(message), _SEVERITIES[severity], code, source="lingua")
            if tags and code in ("unused", "unreachable"):
                item.tags = [types.DiagnosticTag.Unnecessary]
            if links and (link := template.replace("{code}", code) or link_to(code)):
                item.code_description = types.CodeDescription(link)
            if related and (places or notes):
                item.related_information = [
                    types.DiagnosticRelatedInformation(types.Location(self.uri, positions.range(*at)), printable(label))
                    for *at, label in (*places, *((start, end, note) for note in notes))
                ]
            items.append(item)
        return items


class Diagnostics:
    def __init__(self, client: Client, configuration: Configuration, proofs: Proofs, scheduler: Scheduler) -> None:
        self._client, self._configuration, self._proofs, self._scheduler = client, configuration, proofs, scheduler
        self._findings: dict[str, Findings] = {}
        self._pushes: dict[str, asyncio.Task[None]] = {}
        self.deleted: set[str] = set()  # open documents whose file is gone

    @property
    def are_pulled(self) -> bool:
        return self._client.can("text_document.diagnostic") is not None

    async def of(self, document: Document) -> Findings:
        """Call it inside `document.until_changed`."""
        settings, known = self._configuration.of(document.path), self._findings.get(document.key)
        if known is not None and known.settings == settings:
            return known
        findings = Findings(document, settings, lambda: self._announce(document))
        try:
            analysis = await document.analyse()
            if self._findings.get(document.key) is not known:  # another request was quicker
                return await self.of(document)
            if advice := settings.prove and missing_z3():
                self._configuration.complain("prove = true", advice)
            findings.begin(analysis, self._proofs if settings.prove and not advice else None)
        except Unreadable as refusal:
            findings.found = [
                Diagnostic("limit-exceeded" if document.in_step else "internal-error", f"{refusal}", 0, 0)
            ]
        except Exception as error:
            findings.found = [internal_error(error)]
            document.reset(document.lines.text)  # the fault may have spoilt the checker's caches
        self._forget(document)
        self._findings[document.key] = findings
        return findings

    async def problems(self, document: Document) -> Problems:
        found = () if document.key in self.deleted else tuple((await self.of(document)).found)
        return Problems(document.uri, document.version, document.lines, found)

    def outdate(self, document: Document) -> None:
        self._forget(document)
        self._push(document)

    def close(self, document: Document) -> None:
        self._forget(document)
        self.deleted.discard(document.key)
        if push := self._pushes.pop(document.key, None):
            push.cancel()

    def _forget(self, document: Document) -> None:
        if findings := self._findings.pop(document.key, None):
            for task in findings.pending:
                task.cancel()

    def _announce(self, document: Document) -> None:
        self._push(document)
        self.ask_to_pull()

    def _push(self, document: Document) -> None:
        async def push() -> None:
            await self._scheduler.caught_up.wait()
            with document.until_changed():
                self.publish(await self.problems(document))

        if earlier := self._pushes.get(document.key):
            earlier.cancel()
        if not self.are_pulled:
            self._pushes[document.key] = self._scheduler.spawn(push())

    def publish(self, problems: Problems) -> None:
        if not self.are_pulled:
            params = types.PublishDiagnosticsParams(problems.uri, problems.items(self._client), problems.version)
            self._client.ls.text_document_publish_diagnostics(params)

    def ask_to_pull(self) -> None:
        if self.are_pulled and not self._scheduler.closing:
            self._client.refresh("diagnostics")
