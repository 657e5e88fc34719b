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


def read_all(stream):
    while header := stream.readline():
        assert header.startswith(b"Content-Length: ") and stream.readline() == b"\r\n"
        yield json.loads(stream.read(int(header.split()[1])))


def position(line, character):
    return {"line": line, "character": character}


def span(start, end=None):
    return {"start": position(*start), "end": position(*(end or start))}


class Wire:
    def __init__(self, command=SERVER, **options):
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, **options)
        self.settings = None  # the answer to `workspace/configuration`
        self._arrived, self._passed_over, self._last_id = queue.Queue(), [], 0
        self._reader = threading.Thread(target=lambda: [*map(self._arrived.put, read_all(self.process.stdout))])
        self._reader.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self._reader.join()
        self.process.stdout.close()
        self.process.wait()

    def send(self, *messages):
        self.process.stdin.write(b"".join(map(framed, messages)))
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
                self.send(
                    {"id": message["id"], "result": [self.settings] if "items" in message.get("params", ()) else None}
                )
            if wanted(message):
                return message
            self._passed_over.append(message)

    def heard(self, method):
        return self.wait(lambda message: message.get("method") == method).get("params")

    def answer(self, its_id):
        return self.wait(lambda message: "method" not in message and message["id"] == its_id)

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

    def published(self):
        return self.heard("textDocument/publishDiagnostics")

    def codes(self):
        return [item["code"] for item in self.published()["diagnostics"] if item["severity"] < 4]

    def pulled(self, uri=URI):
        return [item for item in self.about("diagnostic", uri)["items"] if item["severity"] < 4]
