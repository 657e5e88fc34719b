"""Fails if a Lingua file has an error, by piping one conversation into the server: lint_over_lsp.py FILE…

The exit status is that of `lingua check`: 0 no errors, 1 errors, 2 could not work.
"""

import json
import subprocess
import sys
from io import BytesIO
from pathlib import Path

complaints = [] if sys.argv[1:] else ["usage: lint_over_lsp.py FILE…"]
conversation = [{"id": 1, "method": "initialize", "params": {"capabilities": {}}}]
names = {}
for name in sys.argv[1:]:
    try:
        text = Path(name).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        complaints.append(f"{name}: {getattr(error, 'strerror', 'this is not UTF-8')}")
        continue
    names[uri := Path(name).resolve().as_uri()] = name
    document = {"uri": uri, "languageId": "lingua", "version": 1, "text": text}
    conversation.append({"method": "textDocument/didOpen", "params": {"textDocument": document}})
bodies = [json.dumps({"jsonrpc": "2.0", **message}).encode() for message in conversation]
request = b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies)
try:
    output = subprocess.run(["lingua-ls", "--stdio"], input=request, stdout=subprocess.PIPE, check=True).stdout
except (OSError, subprocess.CalledProcessError) as error:
    print(f"lingua-ls did not run: {error}", file=sys.stderr)
    sys.exit(2)

answers = BytesIO(output)
final = {}  # a file's last diagnostics include those of its trial run
while header := answers.readline():
    answers.readline()
    message = json.loads(answers.read(int(header.split()[1])))
    if message.get("method") == "textDocument/publishDiagnostics":
        final[message["params"]["uri"]] = message["params"]["diagnostics"]
    elif message.get("method") == "window/showMessage":  # a wrong setting
        complaints.append(message["params"]["message"])

errors = [(name, item) for uri, name in names.items() for item in final[uri] if item["severity"] == 1]
for name, item in errors:
    print(f"{name}:{item['range']['start']['line'] + 1}: {item['message']}")
for complaint in complaints:
    print(complaint, file=sys.stderr)
sys.exit(2 if complaints else 1 if errors else 0)
