import pytest

from support import program
from support.dap import DebugClient


@pytest.fixture
def client(request):
    """Parametrize it indirectly with the arguments of `initialize`."""
    client = DebugClient(**getattr(request, "param", {}))
    yield client
    client.close()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "my program.lingua"


@pytest.fixture
def start(client, path):
    """Launches items, whose first line is line 2, with breakpoints. Gives the first stop."""

    def start(items, *breakpoints, filters=("uncaught",), **launch):
        path.write_text(program(items), encoding="utf-8")
        client.ask("launch", program=str(path), **launch)
        asked = [each if isinstance(each, dict) else {"line": each} for each in breakpoints]
        client.placed = client.ask("setBreakpoints", source={"path": str(path)}, breakpoints=asked)["breakpoints"]
        client.ask("setExceptionBreakpoints", filters=filters)
        return client.move("configurationDone")

    return start
