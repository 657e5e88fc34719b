"""The one function that a worker calls. src/python/protocol.ts lists the questions and their answers."""

from __future__ import annotations

import json
from collections.abc import Callable

from lingua_playground.editing import Editing
from lingua_playground.running import Running


def connect(progress: Callable[[int], None]) -> Callable[[str, str], str]:
    """`progress` is told from time to time how many steps a run has taken."""
    editing, running = Editing(), Running(progress)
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
    }

    def answer(question: str, parameters: str) -> str:
        return json.dumps(questions[question](**json.loads(parameters)))

    return answer
