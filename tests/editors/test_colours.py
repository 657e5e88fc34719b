"""The editors' rules are generated from the table of constructs, and so is the lexer for Pygments."""

import runpy
import tomllib
from importlib.metadata import EntryPoint

import pytest
from pygments import token

from lingua_core.syntax.constructs import RESERVED, UNRESERVED
from lingua_core.syntax.document import parse
from lingua_core.syntax.printing.formatter import format_text
from lingua_core.syntax.pygments_lexer import LinguaLexer
from lingua_core.syntax.tree.contents import is_unreserved_keyword
from support import ROOT
from support.generator import generate

GENERATED = runpy.run_path(ROOT / "scripts/generate_editor_files.py")["generated_files"]()
PLACES = (ROOT / "tests/editors/unreserved.txt").read_text(encoding="utf-8").splitlines()


def kinds_by_offset(text):
    kinds = {token.Keyword.Type: "type", token.Name.Builtin: "built-in", token.Operator.Word: "keyword"}
    return {
        offset: kinds.get(its_type, "keyword" if its_type in token.Keyword else "name")
        for offset, its_type, _ in LinguaLexer().get_tokens_unprocessed(text)
    }


@pytest.mark.parametrize("path", GENERATED)
def test_the_generated_files_are_current(path):
    is_current = (ROOT / path).read_text(encoding="utf-8") == GENERATED[path]
    assert is_current, "run `python scripts/generate_editor_files.py`"


@pytest.mark.parametrize("place", PLACES)
def test_a_word_that_is_not_reserved_is_coloured_by_its_place(place):
    kind, text = place.split(maxsplit=1)
    assert kinds_by_offset(text.replace("‸", ""))[text.index("‸")] == kind


@pytest.mark.parametrize("seed", range(15))
def test_the_keywords_are_the_parsers(seed):
    text = format_text(parse(generate(seed, specifications=True)))
    kinds = kinds_by_offset(text)
    for parent in parse(text).root.walk():
        for child in parent.children:
            if child.text in RESERVED or child.text in UNRESERVED:
                is_keyword = child.text in RESERVED or is_unreserved_keyword(parent, child)
                assert (kinds[child.start] != "name") == is_keyword, text[child.start - 30 : child.end + 30]


def test_the_lexer_keeps_any_text_and_finds_no_error():
    text = "x := … $ 'open\r\n\tżółć-if x-1 # c\n"
    found = list(LinguaLexer().get_tokens_unprocessed(text))
    assert "".join(piece for _, _, piece in found) == text
    assert token.Error not in [its_type for _, its_type, _ in found]
    assert (text.index("ż"), token.Name, "żółć-if") in found


def test_pygments_finds_the_lexer_by_its_entry_point():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (target,) = project["entry-points"]["pygments.lexers"].values()
    assert EntryPoint("lingua", target, "pygments.lexers").load() is LinguaLexer
    assert not [each for each in project["dependencies"] if each.lower().startswith("pygments")]
