"""Files written for format version 1 (commit 61fdade) and 2 (commit 4de766d) keep their meaning.

Each JSON file is the run that its version printed.
"""

import pytest

from lingua_core.files.projects import Projects
from lingua_core.settings import Settings
from support import ROOT
from support.commands import lingua

VERSION_1 = ROOT / "tests" / "version_1"
VERSION_2 = ROOT / "tests" / "version_2"
PROGRAMS = sorted([*VERSION_1.glob("*.lingua"), *VERSION_2.glob("*.lingua")])


def settings_of(folder):
    complaints = []
    settings = Projects(Settings(), lambda *complaint: complaints.append(complaint)).of_folder(str(folder)).settings
    assert complaints == []
    return settings


@pytest.mark.parametrize("path", PROGRAMS, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_a_program_runs_as_it_did(path):
    assert lingua("run", path, "--format", "json").out == path.with_suffix(".json").read_text(encoding="utf-8")


@pytest.mark.parametrize("folder", [VERSION_1, VERSION_2], ids=lambda folder: folder.name)
def test_the_programs_still_pass_their_checks(folder):
    assert lingua("check", "--warnings-as-errors", folder).returncode == 0
    assert lingua("format", "--check", folder).returncode == 0


def test_the_settings_of_version_1_are_read_whole():
    assert settings_of(VERSION_1) == Settings({"unused": "off", "yoke-dropped": "error"}, ("drafts/", "*.old.lingua"))


def test_the_settings_of_version_2_are_read_whole():
    settings = settings_of(VERSION_2)
    assert settings.severity == {"unused": "off", "not-in-the-paper": "hint"}
    assert settings.exclude == ("drafts/",)
    assert settings.trial_steps == 50_000
    assert settings.prove_effort == 3
    assert settings.inlay_hints["values"]
