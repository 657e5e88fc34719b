"""The diagnostics of one revision of a document, to which a trial run and the prover may add later."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from itertools import chain

from pygls.exceptions import JsonRpcRequestCancelled

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.report.reporting import Report
from lingua_core.checker.report.trial import trial_run
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_core.semantics.errors import AbstractError
from lingua_core.settings import Settings
from lingua_ls.documents import OpenDocument
from lingua_ls.proofs import Proofs, subjects_in

logger = logging.getLogger(__name__)

# A run of a millisecond or two is made at once, so that its error does not blink at every key.
_STEPS_AT_ONCE = 1_000


def internal_error(error: Exception) -> Diagnostic:
    logger.error("checking failed", exc_info=error)
    return Diagnostic("internal-error", f"the checker failed, so this file is not checked: {error!r:.200}", 0, 0)


class RevisionDiagnostics:
    """What has been `found` in one revision so far, and the `pending` tasks that may find more.

    `announce` is called whenever `found` has changed. Whoever owns this cancels `pending` before the next edit.
    """

    def __init__(self, document: OpenDocument, settings: Settings, announce: Callable[[], None]) -> None:
        self.settings = settings
        self.found: list[Diagnostic] = []
        self.pending: list[asyncio.Task[None]] = []
        self._document = document
        self._scheduler = document.scheduler
        self._announce = announce
        self._raised: AbstractError | None = None

    def begin(self, analysis: Analysis, proofs: Proofs | None) -> None:
        self._report = Report(analysis, self.settings)
        document = self._document
        settings = self.settings
        is_over = not self._report.wants_trial
        if not is_over and not document.is_large:
            self._raised, is_over = trial_run(analysis.root, min(settings.trial_steps, _STEPS_AT_ONCE))
        if not is_over:
            self._later(lambda: self._run(analysis))
        self._warnings = {}
        if proofs:
            subjects = subjects_in(document).values()
            self._warnings = {each: proofs.warnings(document, each, settings.prove_effort) for each in subjects}
            self._later(lambda: self._prove(proofs))
        self._gather()

    def _gather(self) -> None:
        self.found = self._report.diagnostics(self._raised, chain(*self._warnings.values()))

    def _later(self, work: Callable[[], Awaitable[None]]) -> None:
        async def guarded() -> None:
            try:
                await work()
            except JsonRpcRequestCancelled:
                pass  # the client is leaving
            except Exception as error:
                self.found = [*self.found, internal_error(error)]
                self._announce()

        self.pending.append(self._scheduler.spawn(guarded()))

    async def _run(self, analysis: Analysis) -> None:
        root = analysis.root
        steps = self.settings.trial_steps
        is_bounded = steps <= DEFAULT_TRIAL_STEPS
        self._raised, _ = await self._scheduler.in_thread(lambda poll: trial_run(root, steps, poll), bounded=is_bounded)
        if self._raised is not None:
            self._gather()
            self._announce()

    async def _prove(self, proofs: Proofs) -> None:
        await self._scheduler.caught_up.wait()
        is_piped = self._scheduler.closing  # a script waits for all its proofs; an editor that is closed does not
        async for subject, known in self._scheduler.paced(self._warnings.items()):
            await proofs.of(self._document, subject, self.settings.prove_effort, bounded=is_piped)
            if (warnings := proofs.warnings(self._document, subject, self.settings.prove_effort)) != known:
                self._warnings[subject] = warnings
                self._gather()
                self._announce()
