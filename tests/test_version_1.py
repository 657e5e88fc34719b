"""Files written for format version 1 (commit 61fdade) keep their meaning. Each JSON file is that version's run."""

import pytest

from lingua_core.files.projects import Projects
from lingua_core.settings import Settings
from support import ROOT
from support.commands import lingua

FOLDER = ROOT / "tests" / "version_1"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.lingua")), ids=lambda path: path.stem)
def test_a_program_runs_as_it_did(path):
    assert lingua("run", path, "--format", "json").out == path.with_suffix(".json").read_text(encoding="utf-8")


def test_the_programs_still_pass_their_checks():
    assert lingua("check", "--warnings-as-errors", FOLDER).returncode == 0
    assert lingua("format", "--check", FOLDER).returncode == 0


def test_the_settings_are_read_whole():
    complaints = []
    settings = Projects(Settings(), lambda *complaint: complaints.append(complaint)).of_folder(str(FOLDER)).settings
    assert complaints == []
    assert settings == Settings({"unused": "off", "yoke-dropped": "error"}, ("drafts/", "*.old.lingua"))
