"""A scripted editor that times any language server, in milliseconds.

Run by itself, it prints how soon `lingua-ls` starts, beside a pygls server that does nothing.
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from support.wire import SERVER, Wire, position, span
from workload import workload

CAPABILITIES = {"textDocument": {"diagnostic": {}, "publishDiagnostics": {}, "hover": {"contentFormat": ["markdown"]}}}
EDITS = {"name": "nowhere{} + ", "broken": "{} + * ", "new line": "(nowhere{}\n      ) + "}
EMPTY_SERVER = """
from lsprotocol import types
from pygls.lsp.server import LanguageServer

server = LanguageServer("empty", "1")

@server.feature(types.TEXT_DOCUMENT_DIAGNOSTIC)
def pull(params):
    return types.RelatedFullDocumentDiagnosticReport([])

server.start_io()
"""


def timed(action, *arguments, **options):
    started = time.perf_counter()
    action(*arguments, **options)
    return (time.perf_counter() - started) * 1000


class Editor:
    def __init__(self, command, text, suffix="lingua"):
        self._folder = tempfile.TemporaryDirectory()
        path = Path(self._folder.name, f"main.{suffix}")
        path.write_text(text)
        self.uri = path.as_uri()
        self.version = 1
        self.lines = text.split("\n")
        started = time.perf_counter()
        self.wire = Wire(command, cwd=path.parent, stderr=subprocess.DEVNULL)
        root = path.parent.as_uri()
        offered = self.wire.start(CAPABILITIES, rootUri=root, workspaceFolders=[{"uri": root, "name": "root"}])
        self._pulls = "diagnosticProvider" in offered
        self.wire.open(text, self.uri, "python" if suffix == "py" else suffix)
        self.await_errors(lambda lines: not lines)
        self.start_up = (time.perf_counter() - started) * 1000

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.wire.__exit__()
        self._folder.cleanup()

    def memory(self, kind="VmHWM"):
        return int(re.search(rf"{kind}:\s+(\d+)", Path(f"/proc/{self.wire.process.pid}/status").read_text())[1]) / 1024

    def await_errors(self, wanted=lambda lines: True):
        def holds(items):
            return wanted({item["range"]["start"]["line"] for item in items if item.get("severity") == 1})

        if self._pulls:
            assert holds(self.wire.about("diagnostic", self.uri)["items"])
        else:
            while not holds(self.wire.published()["diagnostics"]):
                pass

    def edit(self, start, end, text):
        self.version += 1
        self.wire.change(self.version, {"range": span(start, end), "text": text}, uri=self.uri)

    def place(self, number):
        """Just after `spare :=`, somewhere in the file."""
        places = [
            (line, match.end()) for line, text in enumerate(self.lines) if (match := re.match(r" +spare :?= ", text))
        ]
        return places[(number * 7919 + len(places) // 2) % len(places)]

    def keystroke(self, at, typed, between=lambda: None):
        """From typing a mistake until it is reported. The mistake is then taken back."""
        started = time.perf_counter()
        self.edit(at, at, typed)
        between()
        self.await_errors(lambda lines: at[0] in lines)
        elapsed = (time.perf_counter() - started) * 1000
        *above, last = typed.split("\n")
        column = len(last) if above else at[1] + len(last)
        self.edit(at, (at[0] + len(above), column), "")
        self.await_errors(lambda lines: not lines)
        return elapsed

    def keystrokes(self, rounds=9):
        return {
            kind: median(self.keystroke(self.place(n), typed.format(n)) for n in range(rounds))
            for kind, typed in EDITS.items()
        }

    def request(self, method, column=1):
        places = [self.place(number) for number in range(15)]
        return median(
            timed(self.wire.about, method, self.uri, position=position(line, at + column)) for line, at in places
        )


def start(rounds=15):
    """The servers take turns, so that a slow minute of the machine hits both."""

    def start_up(command):
        with Editor(command, workload("lingua", 50)) as editor:
            return editor.start_up

    pairs = [(start_up(SERVER), start_up([sys.executable, "-c", EMPTY_SERVER])) for _ in range(rounds)]
    ours, empty = map(median, zip(*pairs, strict=True))
    print("| 50 lines | start to diagnostics |\n| --- | --- |")
    print(f"| lingua-ls | {ours:,.0f} |\n| an empty pygls server | {empty:,.0f} |\n| ratio | {ours / empty:.2f} |\n")


if __name__ == "__main__":
    start()
