"""The real `lingua` command, in a process of its own."""

import json
import os
import subprocess
import sys

LINGUA = [sys.executable, "-m", "lingua_core"]


def lingua(*arguments, cwd=None, stdin=None, env=None, **options):
    done = subprocess.run(
        [*LINGUA, *map(str, arguments)],
        cwd=cwd,
        input=stdin.encode() if isinstance(stdin, str) else stdin or b"",
        capture_output=True,
        env=os.environ | (env or {}),
        timeout=120,
        **options,
    )
    done.out = done.stdout.decode(errors="replace")
    done.err = done.stderr.decode(errors="replace")
    assert "Traceback" not in done.err and "internal error" not in done.err, done.err
    return done


def checked(*arguments, **options):
    return json.loads(lingua("check", "--format", "json", *arguments, **options).out)
