"""Derive and the links of a hover, for an editor that has no code of ours."""

import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from support import CORRECT_EXAMPLES, program
from support.wire import PULLING, URI, position, span

TEXT = program("let x, n be number tel;\nn := 3;\nwhile n > 0 do\nx := (n + 2) / (n - 1);\nn := n - 1 od")
EDITOR = {
    "textDocument": PULLING["textDocument"] | {"hover": {"contentFormat": ["markdown"]}},
    "window": {"showDocument": {"support": True}},
}


def page_at(uri):
    return Path(url2pathname(urlsplit(uri).path)).read_text(encoding="utf-8")


def chosen(wire, title, at):
    offers = wire.about("codeAction", range=span(at), context={"diagnostics": []})
    return next((offer for offer in offers if offer["title"] == title), None)


def test_a_code_action_opens_the_derivation_of_a_phrase_or_of_the_error(wire):
    wire.start(EDITOR)
    wire.open(TEXT)
    wire.execute(chosen(wire, "Derive `(n + 2) / (n - 1)`", (4, 13)))
    assert "(2.5, ('number'))" in page_at(wire.heard("window/showDocument")["uri"])
    assert chosen(wire, "Derive this error", (2, 0)) is None
    wire.execute(chosen(wire, "Derive this error", (4, 17)))
    assert "visit 3" in page_at(wire.heard("window/showDocument")["uri"])


def test_an_editor_that_opens_no_page_gets_a_message(wire):
    wire.start()
    wire.open(TEXT)
    wire.execute(chosen(wire, "Derive `n := 3`", (2, 0)))
    assert "Sin.[n := 3]" in wire.heard("window/showMessage")["message"]
    wire.change(2, {"text": program("skip")})
    assert wire.ask("lingua/derive", {"textDocument": {"uri": URI}})["result"] is None


def test_a_hover_links_to_its_clause_and_domain_on_disk(wire):
    wire.start(EDITOR)
    wire.open(TEXT)
    links = dict(re.findall(r"\[(\w+)\]\((.*?)\)", wire.about("hover", position=position(4, 2))["contents"]["value"]))
    assert list(links) == ["Clause", "Domain"]
    assert "no-coherence" in page_at(links["Clause"]) and "InsDen = State → State" in page_at(links["Domain"])


def test_a_usual_hover_is_under_600_characters(wire):
    wire.start(EDITOR | {"experimental": {"lingua": {"hoverLinks": True}}})
    text = CORRECT_EXAMPLES[0].read_text(encoding="utf-8")
    wire.open(text)
    lengths = []
    for number, line in enumerate(text.splitlines()):
        for word in re.finditer(r"\S+", line.partition("#")[0]):
            markdown = wire.about("hover", position=position(number, word.start()))["contents"]["value"]
            assert "[Derive](lingua:derive)" in markdown.splitlines()[-1]
            lengths.append(len(markdown))
    assert sorted(lengths)[len(lengths) * 95 // 100] < 600
