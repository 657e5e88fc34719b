"""Starting a worker so that it loads no code and no library from the user's folder."""

from __future__ import annotations

import os
import subprocess
import sys
from contextlib import suppress

_OWN_FOLDER = os.path.dirname(os.path.abspath(__file__))
_INSTALLATION = os.path.dirname(os.path.dirname(_OWN_FOLDER))  # the folder that holds `lingua_core`
_PROGRAM = "import sys; sys.path[:] = sys.argv[2:]; from lingua_core.workers.worker import serve; serve(sys.argv[1])"
_INHERITED_FLAGS = {
    "isolated": "-I",
    "ignore_environment": "-E",
    "no_user_site": "-s",
    "no_site": "-S",
    "dont_write_bytecode": "-B",
}
_launched_ahead: list[subprocess.Popen[bytes]] = []


def launch_ahead(preload: tuple[str, ...]) -> None:
    """Starts the worker that the next `launch` gives, so that it loads while this process is still loading too."""
    with suppress(OSError):  # that `launch` will meet it again, and say so
        _launched_ahead.append(launch(preload))


def launch(preload: tuple[str, ...]) -> subprocess.Popen[bytes]:
    """Starts a worker in this package's folder: Z3's loader, and Windows, look for libraries in the current one."""
    with suppress(IndexError):
        return _launched_ahead.pop()
    flags = [flag for name, flag in _INHERITED_FLAGS.items() if getattr(sys.flags, name)]
    flags += ["-P", "-X", f"utf8={sys.flags.utf8_mode}"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(_python_path())}
    return subprocess.Popen(
        [sys.executable, *flags, "-c", _PROGRAM, " ".join(preload), *_import_path()],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        cwd=_OWN_FOLDER,
        env=environment,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _python_path() -> list[str]:
    """The absolute entries of PYTHONPATH. An empty or relative one stands for the user's folder."""
    if sys.flags.ignore_environment:
        return []
    return [entry for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep) if os.path.isabs(entry)]


def _import_path() -> list[str]:
    """This process's import path, without what Python made of relative entries and of the current folder."""
    asked_for = {_INSTALLATION, *[os.path.normpath(entry) for entry in _python_path()]}
    kept = [entry for entry in sys.path if entry in asked_for or not _may_be_the_users(entry)]
    return [*kept, _INSTALLATION]


def _may_be_the_users(folder: str) -> bool:
    if not os.path.isabs(folder):
        return True
    if _is_library(folder):
        return False
    from_python_path = [os.path.abspath(entry) for entry in os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    return folder in from_python_path or _is_current_folder(folder)


def _is_library(folder: str) -> bool:
    is_standard = folder == os.path.dirname(subprocess.__file__)
    return is_standard or os.path.basename(folder) in ("site-packages", "dist-packages", "lib-dynload", "DLLs")


def _is_current_folder(folder: str) -> bool:
    try:
        return os.path.samefile(folder, os.curdir)
    except OSError:
        return False
