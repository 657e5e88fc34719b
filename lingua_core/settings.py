"""Settings, and the one reader of them: for `lingua.toml` and for an editor's settings alike."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from lingua_core.limits import DEFAULT_TRIAL_STEPS, DEFAULT_WIDTH

SEVERITIES = ("error", "warning", "hint", "off")
INLAY_HINTS = {"closers": True, "parameter-names": True, "bodies": True, "verdicts": False, "values": False}
_RANGES = {"trial-steps": (0, 10**12), "line-width": (20, 1_000), "prove-effort": (1, 1_000)}


class Settings(NamedTuple):
    """Each key of docs/settings.md, with its default."""

    severity: Mapping[str, str] = {}
    exclude: tuple[str, ...] = ()
    strict: bool = False
    trial_steps: int = DEFAULT_TRIAL_STEPS  # 0 turns the trial run off
    line_width: int = DEFAULT_WIDTH
    inlay_hints: Mapping[str, bool] = INLAY_HINTS
    prove: bool = False  # whether failures that the prover finds are warnings too
    prove_effort: int = 1  # multiplies the budgets of the prover
    prove_as_written: bool = False  # whether the prover adds nothing to the invariants and measures of a loop


KEYS = tuple(field.replace("_", "-") for field in Settings._fields)


def read_settings(table: Mapping[str, Any], base: Settings) -> tuple[Settings, list[str]]:
    """`base` with the table's values, and a message for each that could not be used. `lineWidth` is `line-width`."""
    changes: dict[str, Any] = {}
    problems: list[str] = []
    for written, value in table.items():
        key = kebab(written)
        if value is None:
            continue
        if key not in KEYS:
            problems.append(_unknown("setting", written, KEYS))
        elif wanted := _wanted_instead(key, value):
            problems.append(f"`{written}` must be {wanted}, not {value!r:.60}")
        elif key == "severity":
            changes[key] = {**base.severity, **_severities(value, problems)}
        elif key == "inlay-hints":
            changes["inlay_hints"] = {**base.inlay_hints, **_switches(value, problems)}
        else:
            changes[key.replace("-", "_")] = tuple(value) if key == "exclude" else value
    return base._replace(**changes), problems


def kebab(key: str) -> str:
    return re.sub(r"(?<=[a-z])[A-Z]", lambda capital: "-" + capital[0].lower(), key)


def _wanted_instead(key: str, value: object) -> str:
    """What the key's value must be, or nothing if this one is right."""
    if key in _RANGES:
        low, high = _RANGES[key]
        return "" if type(value) is int and low <= value <= high else f"a whole number from {low} to {high:,}"
    if key in ("strict", "prove", "prove-as-written"):
        return "" if isinstance(value, bool) else "true or false"
    if key == "exclude":
        return "" if isinstance(value, list) and all(isinstance(each, str) for each in value) else "a list of patterns"
    # Lua has one empty table, which Neovim sends as a list.
    return "" if isinstance(value, dict) or value == [] else "a table"


def _severities(table: dict[str, Any], problems: list[str]) -> dict[str, str]:
    from lingua_core.diagnostics.catalogue import catalogue  # reading it takes longer than checking a small file

    found = {}
    for code in table:
        if code not in catalogue():
            problems.append(_unknown("diagnostic code", code, tuple(catalogue())))
        elif table[code] not in SEVERITIES:
            problems.append(f"the severity of `{code}` must be one of {', '.join(SEVERITIES)}, not {table[code]!r:.60}")
        else:
            found[code] = table[code]
    return found


def _switches(table: dict[str, Any], problems: list[str]) -> dict[str, bool]:
    found = {}
    for written in table:
        if kebab(written) not in INLAY_HINTS:
            problems.append(_unknown("kind of inlay hint", written, tuple(INLAY_HINTS)))
        elif not isinstance(table[written], bool):
            problems.append(f"`{written}` must be true or false, not {table[written]!r:.60}")
        else:
            found[kebab(written)] = table[written]
    return found


def _unknown(noun: str, key: str, known: tuple[str, ...]) -> str:
    from difflib import get_close_matches

    near = get_close_matches(kebab(key[:60]), known, 1)
    return f"`{key[:60]}` is no {noun}" + (f": did you mean `{near[0]}`?" if near else "")
