import shutil

from support import EXAMPLES, program
from support.commands import checked
from support.generator import generate
from support.wire import PULLING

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
