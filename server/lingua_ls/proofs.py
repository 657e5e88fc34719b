"""Proofs of what the user looks at: one at a time, once typing pauses, and kept by fingerprint."""

import asyncio
import time
from concurrent.futures import wait

from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.prover.findings import can_fail
from lingua_core.prover.results import Options, Proof
from lingua_core.prover.subjects import Excerpt, Subject, subjects_of
from lingua_core.prover.workers import ProverPool
from lingua_ls.documents import OpenDocument
from lingua_ls.scheduling import Poll, Scheduler

PAUSE = 0.5  # seconds
_MOST_KEPT = 5_000


def subjects_in(document: OpenDocument) -> dict[int, Subject]:
    """By the offset of each name."""
    return document.remember("subjects", lambda: {each.name_start: each for each in subjects_of(document.parse())})


def excerpt_of(document: OpenDocument, subject: Subject) -> Excerpt:
    return document.remember(("excerpt", subject.name_start), subject.excerpt)


class Proofs:
    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._known: dict[tuple[str, int], Proof] = {}
        # Whether each name that was proved has ever failed. Taking all fingerprints would cost as much as a check.
        self._has_failed: dict[tuple[str, str | None], bool] = {}
        self._pool = ProverPool()
        self._turn = asyncio.Lock()

    @property
    def has_any(self) -> bool:
        return bool(self._known)

    def known(self, document: OpenDocument, subject: Subject, effort: int) -> Proof | None:
        was_asked = (document.key, subject.name) in self._has_failed
        return self._known.get((excerpt_of(document, subject).fingerprint, effort)) if was_asked else None

    def warnings(self, document: OpenDocument, subject: Subject, effort: int) -> list[Diagnostic]:
        """Those that are known."""
        proof = self.known(document, subject, effort) if self._has_failed.get((document.key, subject.name)) else None
        return can_fail(excerpt_of(document, subject), proof) if proof else []

    async def of(self, document: OpenDocument, subject: Subject, effort: int, *, bounded: bool = False) -> Proof:
        """The task that calls this must be cancelled when the document changes."""
        proof = self.known(document, subject, effort) or await self._prove(document, subject, effort, bounded)
        key = document.key, subject.name
        self._has_failed[key] = self._has_failed.get(key) or bool(proof.failure or proof.endless)
        return proof

    async def _prove(self, document: OpenDocument, subject: Subject, effort: int, bounded: bool) -> Proof:
        await asyncio.sleep(0 if self._scheduler.closing else document.changed_at + PAUSE - time.monotonic())
        excerpt = excerpt_of(document, subject)

        def prove(poll: Poll) -> Proof:
            future = self._pool.prove(excerpt, Options(effort))
            try:
                while not wait([future], 0.05).done:
                    poll()
                return future.result()
            finally:
                future.cancel()

        async with self._turn:
            key = excerpt.fingerprint, effort
            if key not in self._known:
                self._known[key] = await self._scheduler.in_thread(prove, bounded=bounded)
            if len(self._known) > _MOST_KEPT:
                del self._known[next(iter(self._known))]
            return self._known[key]
