"""Keeps each open document's diagnostics current, runs its trial in a thread, and pushes or holds them ready."""

from __future__ import annotations

import logging
from typing import Any

from lingua_core.checker.report.reporting import Report
from lingua_core.checker.report.trial import trial_run
from lingua_core.diagnostics.diagnostic import Diagnostic, printable
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_core.semantics.errors import AbstractError
from lingua_core.settings import Settings
from lingua_ls.client import Client
from lingua_ls.documents import Document, Unreadable
from lingua_ls.positions import Positions
from lingua_ls.scheduling import Job, Superseded
from lingua_ls.session import Session

logger = logging.getLogger(__name__)

_SEVERITIES = {"error": 1, "warning": 2, "hint": 4}
_UNNECESSARY = 1
# A run of a millisecond or two is made at once, so that its error does not blink at every key.
_STEPS_AT_ONCE = 1_000


def to_protocol(found: Diagnostic, uri: str, positions: Positions, client: Client) -> dict[str, Any]:
    its_range = positions.plain_range(found.start, found.end)
    item = {
        "range": its_range,
        "severity": _SEVERITIES[found.severity],
        "code": found.code,
        "source": "lingua",
        "message": printable(found.message),
    }
    if client.shows_tags and found.code in ("unused", "unreachable"):
        item["tags"] = [_UNNECESSARY]
    if client.shows_related and (found.related or found.notes):
        places = [(positions.plain_range(start, end), label) for start, end, label in found.related]
        item["relatedInformation"] = [
            {"location": {"uri": uri, "range": place}, "message": printable(label)}
            for place, label in (*places, *((its_range, note) for note in found.notes))
        ]
    return item


def internal_error(error: Exception) -> Diagnostic:
    logger.error("checking failed", exc_info=error)
    return Diagnostic("internal-error", f"the checker failed, so this file is not checked: {error!r:.200}", 0, 0)


class Verdict:
    """The diagnostics of one revision of a document, under one set of settings."""

    def __init__(self, session: Session, document: Document, settings: Settings) -> None:
        self.stamp = (document, document.revision, settings)
        self.trial: Job[AbstractError | None] | None = None
        self.is_bounded = settings.trial_steps <= DEFAULT_TRIAL_STEPS
        try:
            analysis = session.analyse(document)
            self._report = Report(analysis, settings)
            raised, root, steps = None, analysis.root, settings.trial_steps
            if self._report.wants_trial:
                over = False
                if not document.is_large:
                    raised, over = trial_run(root, min(steps, _STEPS_AT_ONCE))
                if not over:
                    self.trial = Job(session.inbox, lambda poll: trial_run(root, steps, poll).error)
            self.found = self._report.diagnostics(raised)
        except Unreadable as refusal:
            self.found = [Diagnostic("limit-exceeded" if document.in_step else "internal-error", str(refusal), 0, 0)]
        except Superseded:
            raise
        except Exception as error:
            self.found = [internal_error(error)]
            document.reset(document.lines.text)

    def take_in_trial(self) -> bool:
        """Whether a trial run has just added something."""
        if self.trial is None or not self.trial.done:
            return False
        trial, self.trial = self.trial, None
        try:
            if (raised := trial.result()) is None:
                return False
            self.found = self._report.diagnostics(raised)
        except Exception as error:
            self.found = [*self.found, internal_error(error)]
        return True

    def cancel(self) -> None:
        if self.trial is not None:
            self.trial.cancel()
            self.trial = None


class Diagnostics:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._verdicts: dict[str, Verdict] = {}
        self._due: dict[str, None] = {}  # documents whose diagnostics may have to be pushed
        self.deleted: set[str] = set()
        self.closed: set[str] = set()

    def of(self, document: Document) -> Verdict:
        settings, verdict = self._session.settings(document.path), self._verdicts.get(document.key)
        if verdict is None or verdict.stamp != (document, document.revision, settings):
            self.forget(document.key)
            verdict = self._verdicts[document.key] = Verdict(self._session, document, settings)
        self._take_in_trial(document.key, verdict)
        return verdict

    def _take_in_trial(self, key: str, verdict: Verdict) -> None:
        """Whoever notices first that a trial run has found something, the client must hear of it."""
        if verdict.take_in_trial():
            self._due[key] = None
            self.ask_to_pull()

    def items(self, document: Document) -> list[dict[str, Any]]:
        found, positions = [] if document.key in self.deleted else self.of(document).found, document.positions
        return [to_protocol(each, document.uri, positions, self._session.client) for each in found]

    def forget(self, key: str) -> None:
        if (verdict := self._verdicts.pop(key, None)) is not None:
            verdict.cancel()

    def outdate(self, key: str) -> None:
        self.forget(key)
        self._due[key] = None

    def touch(self, key: str) -> None:
        """The document was opened, changed or saved anew."""
        self.deleted.discard(key)
        self.closed.discard(key)
        self.outdate(key)

    def outdate_all(self) -> None:
        for key in self._session.documents:
            self.outdate(key)
        self.ask_to_pull()

    def clear(self, uri: str) -> None:
        if not self._session.client.pulls_diagnostics:
            self._publish(uri, None, [])

    def running_trials(self) -> list[Verdict]:
        return [verdict for verdict in self._verdicts.values() if verdict.trial is not None]

    def work(self) -> bool:
        """Do one piece of work, if there is any."""
        session = self._session
        for key, verdict in self._verdicts.items():
            self._take_in_trial(key, verdict)
        if session.client.pulls_diagnostics or not self._due:
            self._due.clear()
            return False
        key = self._due.popitem()[0]  # the one that was touched last
        document = session.documents.get(key)
        if document is not None and not session.inbox.holds_change_of(key):
            try:
                items = self.items(document)
            except Superseded:
                return True
            if not session.inbox.holds_change_of(key):
                self._publish(document.uri, document.version, items)
        return True

    def ask_to_pull(self) -> None:
        if self._session.client.pulls_diagnostics and not self._session.inbox.closing:
            self._session.ask_to_refresh("diagnostics", "workspace/diagnostic/refresh")

    def _publish(self, uri: str, version: int | None, items: list[dict[str, Any]]) -> None:
        params = {"uri": uri, "diagnostics": items} | ({} if version is None else {"version": version})
        self._session.connection.notify("textDocument/publishDiagnostics", params)
