"""Files as people save them, and what may go wrong around reading and writing them."""

import codecs
import os
import resource
import subprocess
import unicodedata

import pytest

from support import program
from support.commands import LINGUA, checked, lingua

CLEAN = program("  let żółw, λόγος be number tel;\n  żółw := 1;\n  λόγος := żółw glue ''")
MESSY = "begin-program\r\nżółw:=1 end-program"
TIDY = "begin-program\r\n  żółw := 1\r\nend-program\r\n"
VARIANTS = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16-be with a mark": codecs.BOM_UTF16_BE + CLEAN.encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "tabs": CLEAN.replace(" ", "\t").encode(),
    "no-break spaces": CLEAN.replace(" ", "\u00a0").encode(),
    "decomposed": CLEAN.replace("  żółw :=", unicodedata.normalize("NFD", "  żółw :=")).encode(),
    "no final newline": CLEAN.rstrip().encode(),
}


@pytest.mark.parametrize("name", VARIANTS)
def test_a_variant_gives_the_result_of_the_clean_file(name):
    (entry,) = checked("-", stdin=VARIANTS[name])
    assert (entry["line"], entry["column"], entry["code"]) == (4, 12, "word-expected")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_the_settings_file_may_have_any_encoding_line_ends_and_spaces(tmp_path, encoding):
    (tmp_path / "lingua.toml").write_bytes('[severity]\rword-expected =\u00a0"off"\r'.encode(encoding))
    assert checked("-", stdin=CLEAN, cwd=tmp_path) == []


def test_a_legacy_code_page_is_not_guessed_at():
    data = program("let w be word tel;\nw := 'żółw'").encode("cp1250")
    done = lingua("run", "-", stdin=data)
    assert done.returncode == 2 and "line 3 is not valid UTF-8" in done.err and "--encoding" in done.err
    assert lingua("run", "--encoding", "cp1250", "-", stdin=data).out == "w = 'żółw'\n"
    assert "is no text encoding" in lingua("run", "--encoding", "base64", "-").err


def test_a_binary_file_gets_one_line():
    done = lingua("check", "-", stdin=b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    assert (done.returncode, done.err) == (2, "lingua: <stdin>: this is a binary file, not a text\n")


def flags_for(encoding):
    return ["--encoding", encoding] if encoding == "cp1250" else []


def test_an_ascii_locale():
    ascii_only = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert "żółw" in lingua("check", "-", stdin=CLEAN, env=ascii_only).out
    assert lingua("format", "-", stdin=MESSY, env=ascii_only).stdout == TIDY.encode()


@pytest.mark.parametrize("command", ["check", "restore", "run"])
def test_a_closed_pipe(command):
    reader, writer = os.pipe()
    os.close(reader)
    text = program("let x be number tel").encode()
    done = subprocess.run([*LINGUA, command, "-"], input=text, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1250"])
def test_format_keeps_encoding_permissions_and_links(tmp_path, encoding):
    real = tmp_path / "real.txt"
    real.write_bytes(MESSY.encode(encoding))
    real.chmod(0o640)
    (tmp_path / "link.lingua").symlink_to(real)
    assert lingua("format", *flags_for(encoding), cwd=tmp_path).returncode == 0
    assert (real.read_bytes(), real.stat().st_mode & 0o777) == (TIDY.encode(encoding), 0o640)
    assert (tmp_path / "link.lingua").is_symlink() and len(list(tmp_path.iterdir())) == 2


def test_format_keeps_hard_links(tmp_path):
    (tmp_path / "a.lingua").write_bytes(MESSY.encode())
    os.link(tmp_path / "a.lingua", tmp_path / "twin")
    lingua("format", cwd=tmp_path)
    assert (tmp_path / "twin").read_bytes() == TIDY.encode()


def test_format_check_diff_and_syntax_errors_change_nothing(tmp_path):
    (tmp_path / "a.lingua").write_bytes(MESSY.encode())
    assert lingua("format", "--check", cwd=tmp_path).returncode == 1
    assert (
        "-żółw:=1 end-program\n\\ No newline at end of file\n+  żółw := 1"
        in lingua("format", "--diff", cwd=tmp_path).out
    )
    assert (tmp_path / "a.lingua").read_bytes() == MESSY.encode()
    (tmp_path / "a.lingua").write_text("begin-program   x :=")
    assert lingua("format", cwd=tmp_path).returncode == 1
    assert (tmp_path / "a.lingua").read_text() == "begin-program   x :="


def test_a_failed_write_leaves_the_file_whole(tmp_path):
    path = tmp_path / "a.lingua"
    path.write_bytes(MESSY.encode())
    done = lingua(
        "format",
        path,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)),
        env={"PYTHONDONTWRITEBYTECODE": "1"},
    )
    assert done.returncode == 2 and "cannot write: file too large" in done.err
    path.chmod(0o444)
    assert "read-only" in lingua("format", path).err
    assert path.read_bytes() == MESSY.encode() and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize("applier", [["git", "apply"], ["patch", "--binary", "-p1"]], ids=["git", "patch"])
@pytest.mark.parametrize(
    ("name", "encoding", "line_end"),
    [
        ("a b.lingua", "utf-8-sig", "\n"),
        ("żółw.lingua", "cp1250", "\r\n"),
        ('"a\tb\\\n.lingua', "utf-8", "\r"),
    ],
)
def test_a_diff_applies(tmp_path, applier, name, encoding, line_end):
    (tmp_path / name).write_bytes(MESSY.replace("\r\n", line_end).encode(encoding))
    diff = lingua("format", "--diff", *flags_for(encoding), cwd=tmp_path).stdout
    subprocess.run(applier, input=diff, cwd=tmp_path, check=True, capture_output=True)
    assert (tmp_path / name).read_bytes() == TIDY.replace("\r\n", line_end).encode(encoding)


@pytest.mark.parametrize("name", ["-d.lingua", "--strict.lingua", "-h/a.lingua"])
def test_a_file_whose_name_looks_like_an_option(tmp_path, name):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_bytes(MESSY.encode())
    assert [entry["path"] for entry in checked("--strict", name, cwd=tmp_path)] == [name]
    assert lingua("format", name, cwd=tmp_path).returncode == 0
    assert (tmp_path / name).read_bytes() == TIDY.encode()


def test_the_standard_input_may_stand_for_a_file(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub/lingua.toml").write_text('line-width = 20\n[severity]\nword-expected = "hint"')
    named = ["--stdin-filename", "sub/unsaved.lingua"]
    (entry,) = checked(*named, stdin=CLEAN, cwd=tmp_path)
    assert (entry["path"], entry["severity"]) == ("sub/unsaved.lingua", "hint")
    assert "żółw\n    glue" in lingua("format", *named, "-", stdin=CLEAN, cwd=tmp_path).out


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("check -", 1), ("run -", 1), ("restore -", 2), ("format -", 2), ("format --diff -", 2), ("explain", 0)],
)
def test_a_closed_standard_output(arguments, status):
    done = lingua(*arguments.split(), stdin=MESSY, preexec_fn=lambda: os.close(1))
    assert (done.returncode, "the standard output is closed" in done.err) == (status, status == 2)
