"""A client of the real `lingua dap`, in a process of its own."""

import json
import subprocess
from itertools import count
from queue import Queue
from threading import Thread

from support.commands import LINGUA

PATIENCE = 120


class DebugClient:
    def __init__(self, **initialize):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        self.process = subprocess.Popen([*LINGUA, "dap"], **pipes)
        self.unread = []
        self.output = []
        self._incoming = Queue()
        self._numbers = count(1)
        Thread(target=self._read, daemon=True).start()
        self.capabilities = self.ask(
            "initialize", **{"adapterID": "lingua", "supportsVariableType": True, **initialize}
        )
        self.event("initialized")

    def _read(self):
        while header := self.process.stdout.readline():
            self.process.stdout.readline()
            self._incoming.put(json.loads(self.process.stdout.read(int(header.split(b":")[1]))))

    def close(self):
        self.process.stdin.close()
        try:
            assert (self.process.wait(PATIENCE), self.process.stderr.read()) == (0, b"")
        finally:
            self.process.kill()

    def write(self, data):
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def write_body(self, body):
        self.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def take(self, wanted):
        while not (found := [message for message in self.unread if wanted(message)]):
            message = self._incoming.get(timeout=PATIENCE)
            assert "internal error" not in str(message)
            if message.get("event") == "output":
                self.output.append(message["body"])
            else:
                self.unread.append(message)
        self.unread.remove(found[0])
        return found[0]

    def request(self, command, **arguments):
        seq = next(self._numbers)
        self.write_body(
            json.dumps({"seq": seq, "type": "request", "command": command, "arguments": arguments}).encode()
        )
        return self.take(lambda message: message.get("request_seq") == seq)

    def ask(self, command, **arguments):
        response = self.request(command, **arguments)
        assert response["success"], response
        return response.get("body")

    def refusal(self, command, **arguments):
        response = self.request(command, **arguments)
        assert not response["success"], response
        return response["message"]

    def event(self, *names):
        message = self.take(lambda message: message.get("event") in names)
        return {"event": message["event"], **message.get("body", {})}

    def move(self, command, **arguments):
        """The reason for the next stop and its line, or the exit status."""
        self.ask(command, **{"threadId": 1, **arguments})
        self.stop = self.event("stopped", "exited")
        if self.stop["event"] == "exited":
            self.event("terminated")
            return self.stop["exitCode"]
        return self.stop["reason"], self.frames(levels=1)[0]["line"]

    def frames(self, **arguments):
        return self.ask("stackTrace", threadId=1, **arguments)["stackFrames"]

    def scopes(self, frame=0):
        return self.ask("scopes", frameId=self.frames(startFrame=frame, levels=1)[0]["id"])["scopes"]

    def inside(self, holder, **arguments):
        found = self.ask("variables", variablesReference=holder["variablesReference"], **arguments)["variables"]
        return {each["name"]: each for each in found}

    def values(self, frame=0):
        return {name: each["value"] for name, each in self.inside(self.scopes(frame)[0]).items()}

    def evaluate(self, expression, frame=0, context="watch"):
        identifier = self.frames(startFrame=frame, levels=1)[0]["id"]
        response = self.request("evaluate", expression=expression, frameId=identifier, context=context)
        return response["body"]["result"] if response["success"] else response["message"]

    def printed(self, category):
        return "".join(each["output"] for each in self.output if each["category"] == category)
