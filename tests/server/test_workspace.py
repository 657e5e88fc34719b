import shutil

import pytest

from support import EXAMPLES, program
from support.commands import checked
from support.generator import generate
from support.wire import PULLING, span

WRONG = program("let x be number tel;\nx := 'a'")


def reports(wire, previous=()):
    return wire.ask("workspace/diagnostic", {"previousResultIds": list(previous)})["result"]["items"]


def test_the_command_and_the_server_give_the_same_diagnostics(wire, tmp_path):
    for path in EXAMPLES:
        shutil.copy(path, tmp_path)
    for seed in range(25):
        (tmp_path / f"generated{seed}.lingua").write_text(generate(seed), encoding="utf-8")
    (tmp_path / "lingua.toml").write_text('strict = true\n[severity]\nunused = "warning"\n')
    wire.start(PULLING | {"general": {"positionEncodings": ["utf-32"]}}, rootUri=tmp_path.as_uri())
    for path in sorted(tmp_path.glob("*.lingua"))[::2]:
        wire.open(path.read_text(encoding="utf-8"), path.as_uri())
    severities = {1: "error", 2: "warning", 4: "hint"}
    served = [
        (
            report["uri"].rpartition("/")[2],
            *(item["range"][side][key] + 1 for side in ("start", "end") for key in ("line", "character")),
            *(severities[item["severity"]], item["code"], item["message"]),
        )
        for report in reports(wire)
        for item in report["items"]
    ]
    assert len(served) > 50
    assert sorted(served) == sorted(tuple(entry.values())[:8] for entry in checked(cwd=tmp_path))


def test_a_workspace_with_an_unreadable_file_a_huge_one_and_a_loop_of_links(wire, tmp_path):
    (tmp_path / "wrong.lingua").write_text(WRONG)
    (tmp_path / "binary.lingua").write_bytes(b"\0\1\2\xff" * 9)
    (tmp_path / "huge.lingua").write_bytes(b" " * 9_000_000)
    (tmp_path / "itself.lingua").symlink_to("itself.lingua")
    (tmp_path / "loop").symlink_to(tmp_path)
    wire.start(PULLING, workspaceFolders=[{"uri": tmp_path.as_uri(), "name": "root"}])
    first = reports(wire)
    assert {report["uri"].rpartition("/")[2]: report["items"][0]["code"] for report in first} == {
        "wrong.lingua": "no-coherence",
        **dict.fromkeys(("binary.lingua", "huge.lingua", "itself.lingua"), "unreadable-file"),
    }
    assert [each["name"] for each in wire.ask("workspace/symbol", {"query": ""})["result"]] == ["x"]
    (tmp_path / "wrong.lingua").unlink()
    second = reports(wire, ({"uri": report["uri"], "value": report["resultId"]} for report in first))
    assert [report.get("items", "unchanged") for report in second] == ["unchanged"] * 3 + [[]]


def test_settings_apply_without_a_restart_and_the_file_wins(wire, tmp_path):
    wire.start({"workspace": {"configuration": True}})
    wire.open(WRONG, (tmp_path / "deep" / "a.lingua").as_uri())

    def severities():
        return [item["severity"] for item in wire.published()["diagnostics"]]

    assert severities() == [1]
    wire.settings = {"severity": {"no-coherence": "hint"}, "server": {"path": ""}}
    wire.notify("workspace/didChangeConfiguration", {"settings": None})
    assert severities() == [4]
    (tmp_path / "lingua.toml").write_text('stirct = true\n[severity]\nno-coherence = "warning"\n')
    wire.notify(
        "workspace/didChangeWatchedFiles", {"changes": [{"uri": (tmp_path / "lingua.toml").as_uri(), "type": 1}]}
    )
    assert severities() == [2]
    assert wire.heard("window/showMessage")["message"].endswith("`stirct` is no setting: did you mean `strict`?")


def test_empty_settings_keep_the_initialization_options_and_remove_what_the_user_removed(wire):
    def severity():
        wire.so_far()  # answers the server's question
        return wire.about("diagnostic")["items"][-1]["severity"]

    def says(pushed, answer):
        wire.settings = answer
        wire.notify("workspace/didChangeConfiguration", {"settings": pushed})
        return severity()

    as_hint, as_warning = ({"severity": {"no-coherence": severity}} for severity in ("hint", "warning"))
    wire.settings = {}
    wire.start(PULLING | {"workspace": {"configuration": True}}, initializationOptions=as_hint)
    wire.open(WRONG)
    assert [severity(), says({}, {}), says({}, None)] == [4, 4, 4]
    assert [says(None, as_warning), says(None, {})] == [2, 4]
    assert [says(as_warning, {}), says({"lingua": as_warning}, {}), says({}, None)] == [2, 2, 4]
    # Options that the settings repeat were only a copy of them, as in VS Code.
    assert [says(None, as_hint), says(None, {})] == [4, 1]


def test_empty_settings_from_a_client_that_cannot_be_asked(wire):
    wire.start(initializationOptions={"severity": {"no-coherence": "off", "unused": "off"}})
    wire.notify("workspace/didChangeConfiguration", {"settings": {}})
    wire.open(WRONG)
    assert wire.published()["diagnostics"] == []


def test_formatting_follows_the_settings_file_as_the_command_does(wire, tmp_path):
    def edits(name, host=""):
        wire.open(program("let x be number tel;x:=1+2+3+4+5+6+7+8+9"), uri := f"file://{host}{tmp_path}/{name}")
        whole = wire.about("formatting", uri, options={"tabSize": 2, "insertSpaces": True})
        part = wire.about(
            "rangeFormatting", uri, range=span((0, 0), (9, 0)), options={"tabSize": 2, "insertSpaces": True}
        )
        assert whole == part
        return whole

    wire.start()
    wide = edits("a.lingua")
    (tmp_path / "lingua.toml").write_text('line-width = 20\nexclude = ["drafts/"]\n')
    assert wide != edits("a.lingua") == edits("a.lingua", "localhost") != []
    assert edits("drafts/deep/a.lingua") == []
    for broken in ("line-width = ", "line-widht = 20"):
        (tmp_path / "lingua.toml").write_text(broken)
        assert edits("a.lingua") == []
    assert wire.wait(lambda message: "Nothing is formatted" in str(message))


def test_formatting_has_one_style_whatever_the_editor_does_with_tabs(wire):
    wire.start()
    wire.open(program("skip"))
    as_the_command = wire.about("formatting", options={"tabSize": 2, "insertSpaces": True})
    assert [edit["newText"].strip("\n") for edit in as_the_command] == ["  "]
    assert wire.about("formatting", options={"tabSize": 8, "insertSpaces": False}) == as_the_command


def test_a_closed_file_is_pulled_from_disk(wire, tmp_path):
    (path := tmp_path / "a.lingua").write_text(WRONG)
    wire.start(PULLING)
    wire.open(program("skip"), path.as_uri())
    assert wire.pulled(path.as_uri()) == []
    wire.close(path.as_uri())
    assert [item["code"] for item in wire.pulled(path.as_uri())] == ["no-coherence"]


@pytest.mark.parametrize("fate", ["deleted", "renamed", "moved with its folder"])
def test_the_pulled_problems_of_a_file_go_with_it(wire, tmp_path, fate):
    (tmp_path / "old").mkdir()
    (path := tmp_path / "old" / "a.lingua").write_text(WRONG)
    wire.start(PULLING, rootUri=tmp_path.as_uri())
    wire.open(WRONG, path.as_uri())
    assert wire.pulled(path.as_uri())
    wire.close(path.as_uri())
    if fate == "deleted":
        path.unlink()
    elif fate == "renamed":
        path.rename(tmp_path / "b.lingua")
    else:
        path.parent.rename(tmp_path / "new")
    gone, *others = reports(wire)  # VS Code has forgotten the result id
    assert (gone["uri"], gone["items"], len(others)) == (path.as_uri(), [], fate != "deleted")
    previous = [{"uri": gone["uri"], "value": gone["resultId"]}]
    assert reports(wire, previous)[0]["kind"] == "unchanged"
    # VS Code ignores the workspace's answer about a file while a pull of its own is under way.
    assert wire.pulled(path.as_uri()) == []
    assert reports(wire, previous)[0]["items"] == []
