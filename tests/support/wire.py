"""A bare client for `lingua-ls`, which can also say what no well-behaved client would."""

import json
import queue
import subprocess
import sys
import threading

SERVER = [sys.executable, "-m", "lingua_ls", "--stdio"]
URI = "file:///nowhere/main.lingua"
PULLING = {"textDocument": {"diagnostic": {}}}


def framed(message):
    body = message if isinstance(message, bytes) else json.dumps({"jsonrpc": "2.0", **message}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def read_all(stream, other_lines):
    """Whatever stands beside a message's `Content-Length` is added to `other_lines`."""
    length = None
    while line := stream.readline():
        if line.startswith(b"Content-Length: "):
            length = int(line.split()[1])
        elif line == b"\r\n":
            yield json.loads(stream.read(length))
        else:
            other_lines.append(line)


def position(line, character):
    return {"line": line, "character": character}


def span(start, end=None):
    return {"start": position(*start), "end": position(*(end or start))}


class Wire:
    def __init__(self, command=SERVER, **options):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options)
        self.settings = None  # the answer to `workspace/configuration`
        self.settings_by_scope = {}
        self._arrived = queue.Queue()
        self._passed_over = []
        self._last_id = 0
        self.other_lines = []
        messages = read_all(self.process.stdout, self.other_lines)
        self._reader = threading.Thread(target=lambda: [*map(self._arrived.put, messages)])
        self._reader.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self._reader.join()
        self.process.stdout.close()
        self.process.wait()

    def send(self, *messages):
        self.write(b"".join(map(framed, messages)))

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def notify(self, method, params):
        self.send({"method": method, "params": params})

    def wait(self, wanted):
        for message in self._passed_over:
            if wanted(message):
                self._passed_over.remove(message)
                return message
        while True:
            message = self._arrived.get(timeout=60)
            if "method" in message and "id" in message:
                self.send({"id": message["id"], "result": self._reply_to(message.get("params") or {})})
            if wanted(message):
                return message
            self._passed_over.append(message)

    def _reply_to(self, params):
        if "items" not in params:
            return None
        return [self.settings_by_scope.get(item.get("scopeUri"), self.settings) for item in params["items"]]

    def heard(self, method):
        return self.wait(lambda message: message.get("method") == method).get("params")

    def answer(self, its_id):
        return self.wait(lambda message: "method" not in message and message.get("id") == its_id)

    def so_far(self):
        """All that came unasked, or was not awaited, before the answer to one more request."""
        self.ask("$/ping", {})
        messages = self._passed_over
        self._passed_over = []
        return messages

    def to_the_end(self):
        """The same, until the server has ended."""
        self.process.wait(60)
        self._reader.join()
        return [*self._passed_over, *self._arrived.queue]

    def ask(self, method, params=None):
        self._last_id += 1
        self.send({"id": self._last_id, "method": method, "params": params})
        return self.answer(self._last_id)

    def about(self, method, uri=URI, **params):
        return self.ask(f"textDocument/{method}", {"textDocument": {"uri": uri}, **params})["result"]

    def start(self, capabilities=None, **params):
        result = self.ask(
            "initialize", {"processId": None, "rootUri": None, "capabilities": capabilities or {}, **params}
        )
        self.notify("initialized", {})
        return result["result"]["capabilities"]

    def open(self, text, uri=URI, language="lingua"):
        self.notify(
            "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": language, "version": 1, "text": text}}
        )

    def change(self, version, *changes, uri=URI):
        self.notify(
            "textDocument/didChange", {"textDocument": {"uri": uri, "version": version}, "contentChanges": changes}
        )

    def close(self, uri=URI):
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def execute(self, command):
        return self.ask("workspace/executeCommand", {key: command[key] for key in ("command", "arguments")})

    def published(self):
        return self.heard("textDocument/publishDiagnostics")

    def codes(self):
        return [item["code"] for item in self.published()["diagnostics"] if item["severity"] < 4]

    def pulled(self, uri=URI):
        return [item for item in self.about("diagnostic", uri)["items"] if item["severity"] < 4]
