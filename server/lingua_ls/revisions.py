"""The diagnostics of one revision of a document, to which a trial run and the prover may add later."""

import asyncio
import logging
from collections.abc import Awaitable, Callable
from itertools import chain

from pygls.exceptions import JsonRpcRequestCancelled

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.ide import Analysis, Report, Trial, trial_run
from lingua_core.limits import DEFAULT_TRIAL_STEPS
from lingua_core.prover import Subject
from lingua_core.settings import Settings
from lingua_ls.documents import OpenDocument
from lingua_ls.proofs import Proofs, options_of, subjects_in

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
        self._trial = Trial(None, False)
        self._of_the_prover: dict[Subject, list[Diagnostic]] = {}

    def begin(self, analysis: Analysis, proofs: Proofs | None) -> None:
        self._report = Report(analysis, self.settings)
        if self._report.wants_trial:
            if not self._document.is_large:
                with self._scheduler.collector.running():
                    self._trial = trial_run(analysis.root, min(self.settings.trial_steps, _STEPS_AT_ONCE))
            if not self._trial.finished:
                self._later(lambda: self._run(analysis))
        if proofs:
            options = options_of(self.settings)
            for subject in subjects_in(self._document).values():
                self._of_the_prover[subject] = proofs.diagnostics(self._document, subject, options)
            self._later(lambda: self._prove(proofs))
        self._gather()

    def is_of_the_trial_run(self, diagnostic: Diagnostic) -> bool:
        error = self._trial.error
        if error is None or diagnostic.code != error.code:
            return False
        # A warning may have the same code. The error is shown at its place, or at the call that leads there.
        return any(place is not None and place.start == diagnostic.start for place in (error.node, *error.calls[:1]))

    def _gather(self) -> None:
        self.found = self._report.diagnostics(self._trial.error, chain(*self._of_the_prover.values()))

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
        self._trial = await self._scheduler.in_thread(lambda poll: trial_run(root, steps, poll), bounded=is_bounded)
        if self._trial.error is not None:
            self._gather()
            self._announce()

    async def _prove(self, proofs: Proofs) -> None:
        await self._scheduler.caught_up.wait()
        is_piped = self._scheduler.closing  # a script waits for all its proofs; an editor that is closed does not
        options = options_of(self.settings)
        async for subject, shown in self._scheduler.paced(self._of_the_prover.items()):
            await proofs.of(self._document, subject, options, bounded=is_piped)
            found = proofs.diagnostics(self._document, subject, options)
            if found != shown:
                self._of_the_prover[subject] = found
                self._gather()
                self._announce()
