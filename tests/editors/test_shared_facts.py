"""What the editors' own files repeat must be what the grammar and the server say."""

import json
import tomllib

from lingua_core import __version__
from lingua_core.ide.snippets import without_placeholders
from lingua_core.settings import Settings, kebab
from lingua_core.syntax.document import parse
from support import ROOT, program


def read(path):
    text = (ROOT / path).read_text(encoding="utf-8")
    return json.loads(text) if path.endswith(".json") else text


def test_the_extension_installs_the_provers_extra():
    (requirement,) = tomllib.loads(read("pyproject.toml"))["project"]["optional-dependencies"]["prove"]
    assert f'REQUIREMENT = "{requirement}"' in read("vscode-extension/src/z3.ts")


def test_the_extension_describes_every_setting_with_its_default():
    manifest = read("vscode-extension/package.json")
    properties = manifest["contributes"]["configuration"]["properties"]
    offered = {
        kebab(key.removeprefix("lingua.")): each["default"]
        for key, each in properties.items()
        if each["markdownDescription"]
    }
    defaults = json.loads(json.dumps({key.replace("_", "-"): value for key, value in Settings()._asdict().items()}))
    defaults |= {f"inlay-hints.{kind}": shown for kind, shown in defaults.pop("inlay-hints").items()}
    assert offered == defaults | {"server.path": "", "trace.server": "off"}
    assert manifest["version"] == __version__


def test_the_extensions_snippets_parse():
    bodies = ["\n".join(snippet["body"]) for snippet in read("vscode-extension/snippets.json").values()]
    assert [parse(program(without_placeholders(body))).errors for body in bodies] == [[]] * 6
