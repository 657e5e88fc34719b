import re

import pytest

from lingua_core.diagnostics.catalogue import as_program, catalogue, manual_page
from lingua_core.semantics.errors import ABSTRACT_ERRORS
from support import ROOT, diagnostics


@pytest.mark.parametrize("code", [code for code, entry in catalogue().items() if entry.failing])
def test_the_example_fails_and_its_mended_form_does_not(code):
    entry = catalogue()[code]
    turned_on = {code: "warning"} if entry.severity == "off" else {}

    def found(items):
        every = diagnostics(as_program(items), strict=code == "not-proved", severity=turned_on)
        return [(each.code, each.severity) for each in every if each.code != "unused" or code == "unused"]

    assert found(entry.failing) == [(code, turned_on.get(code, entry.severity))]
    assert found(entry.mended) == []


def test_every_code_in_the_source_has_an_entry():
    source = "".join(
        path.read_text(encoding="utf-8")
        for folder in ("lingua_core", "server")
        for path in (ROOT / folder).rglob("*.py")
    )
    used = set(
        re.findall(r'(?:Diagnostic|Finding|Offence|AbstractError|report|refuse|fail)\(\s*"([a-z]+-[a-z-]+)"', source)
    )
    assert len(used) > 20 and used | set(ABSTRACT_ERRORS) <= set(catalogue())


def test_the_manuals_page_is_the_catalogue():
    assert (ROOT / "docs" / "diagnostics.md").read_text(encoding="utf-8") == manual_page()
