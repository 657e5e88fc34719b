"""No word is reserved: what was stored under format version 1 runs, restores and formats as it did."""

import json
import re
from pathlib import Path

import pytest

from lingua_core.cli.main import main

STORED = Path(__file__).with_name("version_1.txt").read_text(encoding="utf-8")
CASES = {case.partition("\n")[0]: case.partition("\n")[2] for case in STORED.split("=== ")[1:]}


@pytest.mark.parametrize("role", CASES)
@pytest.mark.parametrize("word", "length abs floor whole div mod letter text precedes integer assert".split())
def test_a_new_word_is_still_a_name(word, role, tmp_path, capsys):
    text, run, restored, formatted = re.split(r"--- \w+\n", CASES[role].replace("§", word))
    path = tmp_path / "stored.lingua"
    path.write_text(text, encoding="utf-8")
    main(["run", "--format", "json", str(path)])
    result = json.loads(capsys.readouterr().out)
    assert [result["error"], result["variables"]] == json.loads(run)
    main(["restore", str(path)])
    assert capsys.readouterr().out == restored
    main(["format", str(path)])
    assert path.read_text(encoding="utf-8") == formatted
