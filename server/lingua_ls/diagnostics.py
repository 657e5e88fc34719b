"""Keeps each open document's diagnostics current, and pushes them or holds them ready."""

import asyncio
import logging
from typing import NamedTuple

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from lingua_core.checker.report.reporting import Report
from lingua_core.checker.report.trial import trial_run
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_core.settings import Settings
from lingua_core.syntax.tree.items import File
from lingua_core.syntax.tree.lines import LineIndex
from lingua_ls.client import Client
from lingua_ls.configuration import Configuration
from lingua_ls.documents import Document, Unreadable
from lingua_ls.explanations import link_to
from lingua_ls.positions import Positions
from lingua_ls.scheduling import Scheduler

logger = logging.getLogger(__name__)

_Severity = types.DiagnosticSeverity
_SEVERITIES = {"error": _Severity.Error, "warning": _Severity.Warning, "hint": _Severity.Hint}
# A run of a millisecond or two is made at once, so that its error does not blink at every key.
_STEPS_AT_ONCE = 1_000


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


def internal_error(error: Exception) -> Diagnostic:
    logger.error("checking failed", exc_info=error)
    return Diagnostic("internal-error", f"the checker failed, so this file is not checked: {error!r:.200}", 0, 0)


class Findings:
    """What is known so far of one revision of a document, under one set of settings."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.found: list[Diagnostic] = []
        self.trial: asyncio.Task[None] | None = None


class Diagnostics:
    def __init__(self, client: Client, configuration: Configuration, scheduler: Scheduler) -> None:
        self._client, self._configuration, self._scheduler = client, configuration, scheduler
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
        findings = Findings(settings)
        try:
            analysis = await document.analyse()
            if self._findings.get(document.key) is not known:  # another request was quicker
                return await self.of(document)
            report, raised, is_over = Report(analysis, settings), None, False
            if report.wants_trial and not document.is_large:
                raised, is_over = trial_run(analysis.root, min(settings.trial_steps, _STEPS_AT_ONCE))
            findings.found = report.diagnostics(raised)
            if report.wants_trial and not is_over:
                findings.trial = self._scheduler.spawn(self._try(document, findings, report, analysis.root))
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

    async def _try(self, document: Document, findings: Findings, report: Report, root: File) -> None:
        steps = findings.settings.trial_steps
        try:
            is_bounded = steps <= DEFAULT_TRIAL_STEPS
            raised, _ = await self._scheduler.in_thread(lambda poll: trial_run(root, steps, poll), bounded=is_bounded)
            if raised is None:
                return
            findings.found = report.diagnostics(raised)
        except JsonRpcException:
            return
        except Exception as error:
            findings.found = [*findings.found, internal_error(error)]
        self._push(document)
        self.ask_to_pull()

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
        if (findings := self._findings.pop(document.key, None)) and findings.trial:
            findings.trial.cancel()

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
