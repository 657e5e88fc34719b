"""Proofs of what the user looks at: one at a time, once typing pauses, and kept by fingerprint."""

import asyncio
import time
from collections.abc import Callable

from lingua_core import prover
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.prover import Excerpt, Options, Proof, Subject
from lingua_core.prover.workers import ProverPool
from lingua_core.settings import Settings
from lingua_core.workers.pool import wait_for
from lingua_ls.documents import OpenDocument
from lingua_ls.scheduling import Poll, Scheduler

PAUSE = 0.5  # seconds
_MOST_KEPT = 5_000
_FIRST_RETRY_SECONDS = 2.0
_RETRY_GROWTH = 4

Key = tuple[str, Options]  # with the fingerprint of an excerpt


def subjects_in(document: OpenDocument) -> dict[int, Subject]:
    """By the offset of each name."""

    def find() -> dict[int, Subject]:
        return {subject.name_start: subject for subject in prover.subjects_of(document.parse())}

    return document.remember("subjects", find)


def excerpt_of(document: OpenDocument, subject: Subject) -> Excerpt:
    return document.remember(("excerpt", subject.name_start), subject.excerpt)


def options_of(settings: Settings) -> Options:
    return Options(effort=settings.prove_effort, as_written=settings.prove_as_written)


class Proofs:
    """The prover's worker, and the answers that it gave.

    If the prover breaks down, `complain` is told the cause. That answer stands for a while, which is longer each
    time; then it is dropped, and `on_retry` is called.
    """

    def __init__(self, scheduler: Scheduler, complain: Callable[[str], None], on_retry: Callable[[], None]) -> None:
        self._scheduler = scheduler
        self._complain = complain
        self._on_retry = on_retry
        self._known: dict[Key, Proof] = {}
        # For each document and name that was proved, whether it ever had a diagnostic.
        # Taking every fingerprint after each key would cost as much as a check.
        self._had_news: dict[str, dict[str | None, bool]] = {}
        self._pool = ProverPool()
        self._turn = asyncio.Lock()
        self._retry: asyncio.TimerHandle | None = None
        self._retry_seconds = _FIRST_RETRY_SECONDS

    @property
    def has_any(self) -> bool:
        return bool(self._known)

    def known(self, document: OpenDocument, subject: Subject, options: Options) -> Proof | None:
        if subject.name not in self._had_news.get(document.key, ()):
            return None
        return self._known.get((excerpt_of(document, subject).fingerprint, options))

    def diagnostics(self, document: OpenDocument, subject: Subject, options: Options) -> list[Diagnostic]:
        """Those that are known. An open condition is only a hint, unless the user is to supply the whole proof."""
        had_news = self._had_news.get(document.key, {}).get(subject.name)
        proof = self.known(document, subject, options) if had_news else None
        if proof is None:
            return []
        excerpt = excerpt_of(document, subject)
        found = [*prover.can_fail(excerpt, proof), *prover.vacuity(excerpt, proof)]
        if proof.answer == "unknown" and not proof.interrupted:
            severity = "warning" if options.as_written else "hint"
            found += [doubt._replace(severity=severity) for doubt in prover.doubts(excerpt, proof)]
        return found

    async def of(self, document: OpenDocument, subject: Subject, options: Options, *, bounded: bool = False) -> Proof:
        """The task that calls this must be cancelled when the document changes."""
        proof = self.known(document, subject, options) or await self._prove(document, subject, options, bounded)
        had_news = self._had_news.setdefault(document.key, {})
        had_news[subject.name] = had_news.get(subject.name) or proof.answer != "proved" or proof.vacuous
        return proof

    async def uninterrupted(self, document: OpenDocument, subject: Subject, options: Options) -> Proof:
        """As `of`, but a proof that was cut short before is tried again."""
        key = excerpt_of(document, subject).fingerprint, options
        if key in self._known and self._known[key].interrupted:
            del self._known[key]
        return await self.of(document, subject, options)

    def forget(self, document: OpenDocument) -> None:
        """A document was closed. With the last that needed them go the answers and the worker."""
        self._had_news.pop(document.key, None)
        if not self._had_news and not self._turn.locked():
            self._known.clear()
            self._pool.close()

    async def _prove(self, document: OpenDocument, subject: Subject, options: Options, bounded: bool) -> Proof:
        if not self._scheduler.closing:
            await asyncio.sleep(document.changed_at + PAUSE - time.monotonic())
        excerpt = excerpt_of(document, subject)
        key = excerpt.fingerprint, options
        async with self._turn:
            if key in self._known:
                return self._known[key]
            future = self._pool.prove(excerpt, options)

            def wait(poll: Poll) -> Proof:
                return wait_for(future, poll)

            try:
                proof = await self._scheduler.in_thread(wait, bounded=bounded)
            finally:
                future.cancel()
            self._keep(key, proof)
            return proof

    def _keep(self, key: Key, proof: Proof) -> None:
        self._known[key] = proof
        if len(self._known) > _MOST_KEPT:
            del self._known[next(iter(self._known))]
        if not proof.breakdown:
            self._retry_seconds = _FIRST_RETRY_SECONDS
            return
        self._complain(proof.breakdown)
        if self._retry is None:
            self._retry = asyncio.get_running_loop().call_later(self._retry_seconds, self._drop_breakdowns)
            self._retry_seconds *= _RETRY_GROWTH

    def _drop_breakdowns(self) -> None:
        self._retry = None
        self._known = {key: proof for key, proof in self._known.items() if not proof.breakdown}
        if not self._scheduler.closing:
            self._on_retry()
