"""What the server adds for typing and for learning, as it goes over the wire."""

from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from lingua_core.diagnostics.catalogue import explanation
from support import program
from support.wire import PULLING, URI, Wire, position, span

LINKING = {"textDocument": {"diagnostic": {}, "publishDiagnostics": {"codeDescriptionSupport": True}}}
DOCUMENT = {"textDocument": {"uri": URI}}


@pytest.fixture(scope="module")
def editor():
    item = {"snippetSupport": True, "insertReplaceSupport": True, "preselectSupport": True}
    own = {"commands": ["lingua.debug"], "explanationUri": "help:/{code}.md"}
    with Wire() as wire:
        abilities = LINKING["textDocument"] | {"completion": {"completionItem": item}}
        wire.offered = wire.start({"textDocument": abilities, "experimental": {"lingua": own}})
        yield wire


def text_at(text, place):
    start = place["start"]
    end = place["end"]
    lines = text.split("\n")[start["line"] : end["line"] + 1]
    lines[-1] = lines[-1].encode("utf-16-le")[: 2 * end["character"]].decode("utf-16-le")
    return "\n".join(lines).encode("utf-16-le")[2 * start["character"] :].decode("utf-16-le")


def test_completion_in_the_middle_of_a_word_can_insert_or_replace(editor):
    editor.open(program("let total be number tel;\ntotal := totl"))
    items = editor.about("completion", position=position(2, 12))["items"]
    (edit,) = [item["textEdit"] for item in items if item["label"] == "total"]
    assert edit == {"newText": "total", "insert": span((2, 9), (2, 12)), "replace": span((2, 9), (2, 13))}


def test_the_active_parameter_of_a_surplus_argument_is_in_range(editor):
    editor.open(program("fun f (a, b as number) a + b endfun; let x be number tel;\nx := f(1, 2, 3)"))
    answers = [editor.about("signatureHelp", position=position(2, column)) for column in (7, 10, 13)]
    assert [answer["activeParameter"] for answer in answers] == [0, 1, 1]
    assert "activeParameter" not in answers[0]["signatures"][0]


def test_a_program_typed_key_by_key_is_indented_by_the_server(editor):
    wanted = program("  let first be number tel;\n  while true do\n    first := 1;\n    skip\n  od").rstrip()
    keys = editor.offered["documentOnTypeFormattingProvider"]
    editor.open("")
    lines = [""]
    for key in "\n".join(line.strip() for line in wanted.split("\n")):
        lines[-1:] = (lines[-1] + key).split("\n")
        editor.change(2, {"text": "\n".join(lines)})
        if key in (keys["firstTriggerCharacter"], *keys["moreTriggerCharacter"]):
            cursor = position(len(lines) - 1, len(lines[-1]))
            options = {"tabSize": 2, "insertSpaces": True}
            for edit in editor.about("onTypeFormatting", position=cursor, ch=key, options=options):
                end = edit["range"]["end"]
                lines[end["line"]] = edit["newText"] + lines[end["line"]][end["character"] :]
            editor.change(2, {"text": "\n".join(lines)})
    assert "\n".join(lines) == wanted


def test_run_says_what_omega_means_and_debug_stands_beside_it(editor):
    editor.open(program("let x be number tel"))
    run, debug = (lens["command"] for lens in editor.about("codeLens")[:2])
    assert debug == {"title": "Debug", "command": "lingua.debug", "arguments": [URI]}
    value, meaning = editor.execute(run)["result"]["output"]
    assert value == "x = Ω" and "Ω" in meaning and "value" in meaning


def test_the_concrete_view_matches_items_and_has_colours(editor):
    editor.open(
        source := program("let w be word tel; let x be number tel;\nw := '😀'; if true then x := 1 + 2 else skip fi")
    )
    view = editor.ask("lingua/concreteView", DOCUMENT)["result"]
    assert view["text"] == editor.ask("lingua/concreteSyntax", DOCUMENT)["result"]
    pairs = [(text_at(source, item["source"]), text_at(view["text"], item["concrete"])) for item in view["items"]]
    assert pairs[-2:] == [("x := 1 + 2", "x := (1 + 2)"), ("skip", "skip")]
    editor.open(view["text"])
    assert view["tokens"] == editor.about("semanticTokens/full")["data"] != []
    editor.open(program("x :="))
    view = editor.ask("lingua/concreteView", DOCUMENT)["result"]
    assert view["text"] is None and "syntax-error" in view["problem"]


def test_a_client_can_serve_the_explanations_itself(editor):
    editor.open(program("x := 1"))
    assert editor.pulled()[0]["codeDescription"] == {"href": "help:/identifier-not-declared.md"}
    answers = [editor.ask("lingua/explain", {"code": code})["result"] for code in ("overflow", "../secret")]
    assert answers == [explanation("overflow"), None]


def read(uri):
    return Path(url2pathname(urlparse(uri).path)).read_text(encoding="utf-8")


def test_a_code_links_to_a_page_on_disk(wire):
    wire.start(LINKING)
    wire.open(program("x := 1"))
    assert read(wire.pulled()[0]["codeDescription"]["href"]) == explanation("identifier-not-declared")


@pytest.mark.parametrize("can_write", [True, False])
def test_a_client_without_links_gets_an_action_that_explains(monkeypatch, can_write):
    if not can_write:
        monkeypatch.setenv("XDG_CACHE_HOME", __file__)
    with Wire() as wire:
        wire.start(PULLING | {"window": {"showDocument": {"support": True}}})
        wire.open(program("x := 1"))
        action = wire.about("codeAction", range=span((1, 0)), context={"diagnostics": []})[-1]
        assert action["title"] == "Explain `identifier-not-declared`"
        wire.execute(action)
        shown = (
            read(wire.heard("window/showDocument")["uri"]) if can_write else wire.heard("window/showMessage")["message"]
        )
        assert shown.strip() == explanation("identifier-not-declared").strip()
