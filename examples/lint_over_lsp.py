"""Fails if a Lingua file has an error, by piping one conversation into the server: lint_over_lsp.py FILE…"""

import json
import subprocess
import sys
from io import BytesIO
from pathlib import Path

names = {Path(name).resolve().as_uri(): name for name in sys.argv[1:]}
conversation = [{"id": 1, "method": "initialize", "params": {"capabilities": {}}}]
for uri, name in names.items():
    document = {"uri": uri, "languageId": "lingua", "version": 1, "text": Path(name).read_text(encoding="utf-8")}
    conversation.append({"method": "textDocument/didOpen", "params": {"textDocument": document}})
bodies = [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in conversation]
request = b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)
answers = BytesIO(subprocess.run(["lingua-ls", "--stdio"], input=request, stdout=subprocess.PIPE, check=True).stdout)

final = {}  # a file's last diagnostics include those of its trial run
while header := answers.readline():
    answers.readline()
    message = json.loads(answers.read(int(header.split()[1])))
    if message.get("method") == "textDocument/publishDiagnostics":
        final[message["params"]["uri"]] = message["params"]["diagnostics"]

errors = [(name, item) for uri, name in names.items() for item in final[uri] if item["severity"] == 1]
for name, item in errors:
    print(f"{name}:{item['range']['start']['line'] + 1}: {item['message']}")
sys.exit(1 if errors else 0)
