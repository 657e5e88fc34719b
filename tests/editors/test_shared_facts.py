"""What the editors' own files repeat must be what the grammar and the server say."""

import json
import re
import tomllib

from lingua_core import __version__
from lingua_core.ide.snippets import without_placeholders
from lingua_core.settings import Settings, kebab
from lingua_core.syntax.constructs import CLOSER_OF
from lingua_core.syntax.document import parse
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.tree.forms import BUILT_INS
from support import ROOT, program


def read(path):
    text = (ROOT / path).read_text(encoding="utf-8")
    return json.loads(text) if path.endswith(".json") else text


def test_the_textmate_grammar_has_the_grammars_keywords():
    patterns = [each["match"] for each in read("vscode-extension/syntaxes/lingua.json")["patterns"]]
    lists = [match[1] for pattern in patterns if (match := re.match(r"\(\?:([a-z|-]+)\)", pattern))]
    assert sorted("|".join(lists).split("|")) == sorted(KEYWORDS)


def test_neovim_has_the_grammars_keywords_and_both_editors_its_openers():
    lists = re.findall(r"call s:Keywords\('\w+', '\w+', '([^']*)'", read("neovim/syntax/lingua.vim"))
    assert sorted(" ".join(lists).replace("\\", " ").split()) == sorted(KEYWORDS)
    openers = re.search(r"OPENERS = set_of\(\[\[(.*?)\]\]", read("neovim/lua/lingua/indent.lua"), re.DOTALL)[1]
    assert set(openers.split()) == set(CLOSER_OF) - {"multiproc"} | {"begin"}
    assert f"OPENERS = setOf(`{openers}`)" in read("vscode-extension/src/indentation.ts")


def test_both_editors_know_the_built_ins():
    assert f"(?:{'|'.join(BUILT_INS)})" in str(read("vscode-extension/syntaxes/lingua.json"))
    assert r"\%(" + r"\|".join(BUILT_INS) + r"\)" in read("neovim/syntax/lingua.vim")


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
