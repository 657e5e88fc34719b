"""The workspace's files that are not open, for a client that does not pull diagnostics."""

import os

import pytest

from support import program
from support.wire import PULLING, Wire

WRONG = program("let x be number tel;\nx := 'a'")
RIGHT = program("skip")


def shows(wire, expected):
    """Follows what is pushed, until just these URIs have problems."""
    shown = vars(wire).setdefault("shown", set())
    while shown != {each if isinstance(each, str) else each.as_uri() for each in expected}:
        pushed = wire.published()
        shown.discard(pushed["uri"])
        if pushed["diagnostics"]:
            shown.add(pushed["uri"])
    return True


def changed(wire, path):
    wire.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": 2}]})


def test_problems_follow_a_file_that_is_written_opened_closed_moved_and_deleted(wire, tmp_path):
    path = tmp_path / "old" / "a.lingua"
    path.parent.mkdir()
    path.write_text(WRONG)
    wire.start(rootUri=tmp_path.as_uri())
    assert shows(wire, [path])
    wire.open(RIGHT, path.as_uri())
    assert shows(wire, [])
    wire.close(path.as_uri())
    assert shows(wire, [path])
    moved = path.parent.rename(tmp_path / "new")
    wire.notify("workspace/didRenameFiles", {"files": [{"oldUri": path.parent.as_uri(), "newUri": moved.as_uri()}]})
    assert shows(wire, [moved / "a.lingua"])
    (moved / "a.lingua").unlink()
    changed(wire, moved / "a.lingua")
    assert shows(wire, [])


def test_a_file_under_two_paths_is_reported_once_and_not_while_it_is_open(wire, tmp_path):
    real = tmp_path / "real"
    real.mkdir()
    (real / "a.lingua").write_text(WRONG)
    link = tmp_path / "link"
    link.symlink_to(real)
    wire.start(PULLING, workspaceFolders=[{"uri": folder.as_uri(), "name": folder.name} for folder in (real, link)])

    def reported():
        reports = wire.ask("workspace/diagnostic", {"previousResultIds": []})["result"]["items"]
        return [report["uri"] for report in reports if report["items"]]

    assert len(reported()) == 1
    assert len(wire.ask("workspace/symbol", {"query": "x"})["result"]) == 1
    for folder in (real, link):
        wire.open(RIGHT, (folder / "a.lingua").as_uri())
        assert reported() == []
        wire.close((folder / "a.lingua").as_uri())


@pytest.mark.parametrize("locale", ["C", "C.UTF-8"])
def test_a_name_that_is_not_ascii_under_any_locale(tmp_path, locale):
    path = tmp_path / "żółw" / "zażółć.lingua"
    path.parent.mkdir()
    path.write_text(WRONG)
    with Wire(env=os.environ | {"LC_ALL": locale, "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}) as wire:
        wire.start(rootUri=path.parent.as_uri())
        assert shows(wire, [path])
        (path.parent / "lingua.toml").write_text('[severity]\nno-coherence = "off"\nunused = "off"\n')
        changed(wire, path.parent / "lingua.toml")
        assert shows(wire, [])


def test_each_folder_has_its_own_settings(wire, tmp_path):
    folders = [tmp_path / "lenient", tmp_path / "plain"]
    for folder in folders:
        folder.mkdir()
        (folder / "a.lingua").write_text(WRONG)
    wire.settings_by_scope = {folders[0].as_uri(): {"severity": {"no-coherence": "hint"}}}
    listed = [{"uri": folder.as_uri(), "name": folder.name} for folder in folders]
    wire.start(PULLING | {"workspace": {"configuration": True}}, workspaceFolders=listed)
    wire.heard("workspace/configuration")
    for folder, severity in zip(folders, (4, 1), strict=True):
        uri = (folder / "a.lingua").as_uri()
        assert wire.about("diagnostic", uri)["items"][-1]["severity"] == severity
        wire.open(WRONG, uri)
        assert wire.about("diagnostic", uri)["items"][-1]["severity"] == severity


@pytest.mark.skipif(os.name != "posix", reason="the stand-in for git is a shell script")
@pytest.mark.parametrize("trusted", [True, False])
def test_git_is_run_only_in_a_trusted_workspace(tmp_path, trusted):
    project = tmp_path / "project"
    (project / ".git").mkdir(parents=True)
    (project / "a.lingua").write_text(WRONG)
    git = tmp_path / "bin" / "git"
    git.parent.mkdir()
    git.write_text(f"#!/bin/sh\n: > '{tmp_path}/ran'\n")
    git.chmod(0o755)
    with Wire(env=os.environ | {"PATH": str(git.parent)}) as wire:
        wire.start({"experimental": {"lingua": {"trusted": trusted}}}, rootUri=project.as_uri())
        assert shows(wire, [project / "a.lingua"])
    assert (tmp_path / "ran").exists() == trusted
