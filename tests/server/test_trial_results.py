import os
from io import BytesIO

from lingua_ls.documents import Document
from lingua_ls.server import Server
from support import program
from support.wire import URI, read_all


def test_a_trial_error_is_pushed_even_if_a_request_notices_it_first():
    reader, writer = os.pipe()
    output = BytesIO()
    with open(reader, "rb") as source, open(writer, "wb"):
        server = Server(source, output)
        text = program("let i be number with value < 2000 tel; i := 0; while true do i := i + 1 od")
        document = Document(URI, 1, text, "utf-16")
        server.session.documents[document.key] = document
        server.diagnostics.touch(document.key)
        server.diagnostics.work()
        (verdict,) = server.diagnostics.running_trials()
        while not verdict.trial.done:
            server.inbox.wait(1)
        server.diagnostics.of(document)  # as a request for code actions does
        server.diagnostics.work()
    pushed = [message["params"]["diagnostics"] for message in read_all(BytesIO(output.getvalue()))]
    assert [[item["code"] for item in items] for items in pushed] == [[], ["yoke-not-satisfied"]]
