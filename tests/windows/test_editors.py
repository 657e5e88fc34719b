"""The language server and the debug adapter on Windows."""

import sys
from urllib.parse import unquote

import pytest

from support import program
from support.dap import DebugClient
from support.wire import PULLING, Wire

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="it needs Windows")

WRONG = program("let żółw be number tel; żółw := 'Ω'")


@pytest.fixture
def path(tmp_path):
    return tmp_path / "zażółć gęślą.lingua"


def as_vs_code_spells(path):
    drive, _, rest = path.as_uri().removeprefix("file:///").partition(":")
    return f"file:///{drive.lower()}%3A{rest}"


def test_the_server_reports_a_closed_file_once_and_then_its_buffer(path):
    path.write_text(WRONG, encoding="utf-8")
    with Wire() as wire:
        wire.start(PULLING, rootUri=path.parent.as_uri())
        (report,) = wire.ask("workspace/diagnostic", {"previousResultIds": []})["result"]["items"]
        assert unquote(report["uri"]).endswith(path.name)
        assert "żółw" in report["items"][0]["message"]
        wire.open(program("let żółw be number tel; żółw := 1 / 0"), as_vs_code_spells(path))
        assert [item["code"] for item in wire.pulled(as_vs_code_spells(path))] == ["division-by-zero"]
        symbols = wire.ask("workspace/symbol", {"query": "żółw"})["result"]
        assert len(symbols) == 1
        wire.ask("shutdown")
        wire.notify("exit", None)
        assert wire.process.wait(60) == 0


def test_the_server_proves(path):
    with Wire() as wire:
        wire.start(initializationOptions={"prove": True})
        wire.open(program("fun część (x as number) 1 / x endfun"), as_vs_code_spells(path))
        assert wire.codes() == []
        (warning,) = [item for item in wire.published()["diagnostics"] if item["severity"] < 4]
        assert "`część(0)` ends in `division-by-zero`" in warning["message"]


def test_the_adapter_stops_at_a_breakpoint_however_its_path_is_spelt(path):
    path.write_text(program("let żółw be word tel;\nżółw := 'Ω';\nżółw := 'end'"), encoding="utf-8")
    client = DebugClient()
    try:
        client.ask("launch", program=str(path))
        spelling = str(path)[0].lower() + str(path)[1:].replace("\\", "/")
        client.ask("setBreakpoints", source={"path": spelling}, breakpoints=[{"line": 4}])
        assert client.move("configurationDone") == ("breakpoint", 4)
        assert client.values() == {"żółw": "'Ω'"}
        assert client.move("continue") == 0
    finally:
        client.close()
