"""No new word is reserved: what was stored under each format version runs, restores and formats as it did."""

import json
import re
from pathlib import Path

import pytest

from lingua_core.cli.main import main
from lingua_core.syntax.constructs import RESERVED, UNRESERVED
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.tree.forms import HIDEABLE
from support import words

# These are the words that format version 1 reserved. To add one would break each stored program that has it as a name.
FROZEN = """
add-atr add-to-arr all-array all-list all-of-array all-of-list and arr array array-of array-type as at be begin
begin-program boolean by call change-arr change-rec do ee else empty-ap empty-fp end end-program endfun expand-record
expand-record-type false fi from fun get-from-array get-from-record glue if if-error increasing let list list-of
list-type max multiproc new not number od of-value on or pop proc push rec record record-of record-type ref remove-atr
replace-transfer-in return set set-record set-type skip small-number sum tel tes then to top true type val value while
with word yoke
""".split()
NEW_IN_VERSION_2 = "length abs floor whole div mod letter text precedes integer assert".split()
NEW_SINCE_VERSION_2 = sorted({*UNRESERVED, *HIDEABLE, "result"} - set(NEW_IN_VERSION_2))


def stored_cases(file_name):
    stored = Path(__file__).with_name(file_name).read_text(encoding="utf-8")
    cases = [case.partition("\n") for case in stored.split("=== ")[1:]]
    return [pytest.param(text, id=role) for role, _, text in cases]


@pytest.fixture
def replay(tmp_path, capsys):
    """Checks the run of a case. Gives what `restore` and `format` print, and what they printed when it was stored."""

    def replay_case(case, word):
        text, run, *stored = re.split(r"--- \w+\n", case.replace("§", word))
        path = tmp_path / "stored.lingua"
        path.write_text(text, encoding="utf-8")
        main(["run", "--format", "json", str(path)])
        result = json.loads(capsys.readouterr().out)
        assert [result["error"], result["variables"]] == json.loads(run)
        main(["restore", str(path)])
        restored = capsys.readouterr().out
        main(["format", str(path)])
        return [restored, path.read_text(encoding="utf-8")], stored

    return replay_case


def test_the_reserved_words_are_frozen():
    assert sorted(KEYWORDS) == sorted(RESERVED) == FROZEN


@pytest.mark.parametrize("case", stored_cases("version_1.txt"))
@pytest.mark.parametrize("word", NEW_IN_VERSION_2)
def test_a_name_of_version_1_is_still_a_name(word, case, replay):
    printed, stored = replay(case, word)
    assert printed == stored


@pytest.mark.parametrize("case", stored_cases("version_1.txt") + stored_cases("version_2.txt"))
@pytest.mark.parametrize("word", NEW_SINCE_VERSION_2)
def test_a_name_of_version_2_is_still_a_name(word, case, replay):
    printed, stored = replay(case, word)
    # Where lines break depends on the length of the word.
    assert [words(text) for text in printed] == [words(text) for text in stored]
