"""The one function that a worker calls. src/python/protocol.ts lists the questions and their answers."""

from __future__ import annotations

import json
from collections.abc import Callable

from lingua_playground import proving
from lingua_playground.editing import Editing
from lingua_playground.explaining import Explaining
from lingua_playground.running import Running
from lingua_playground.wire import Json


def connect(progress: Callable[[str], None]) -> Callable[[str, str], str]:
    """The function that answers questions. During a run or a proof, `progress` is told what is known so far."""

    def report(so_far: Json) -> None:
        progress(json.dumps(so_far))

    editing = Editing()
    running = Running(report)
    questions: dict[str, Callable[..., object]] = {
        "check": editing.check,
        "review": editing.review,
        "concrete": editing.concrete,
        "format": editing.format,
        "indent": editing.indent,
        "hover": editing.hover,
        "complete": editing.complete,
        "run": running.run,
        "moment": running.moment,
        "explain": Explaining(running).explain,
        "subjects": proving.subjects,
        "prove": proving.KeptProofs(report).prove,
        "annotate": proving.annotate,
    }

    def answer(question: str, parameters: str) -> str:
        return json.dumps(questions[question](**json.loads(parameters)))

    return answer
