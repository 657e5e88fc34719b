"""Have lark build the LALR(1) table from the grammar, and flatten it for our own driver.

Importing lark and building the table take longer than checking a file, so the result is shipped as
parse_table.json. Run this module to refresh it.
"""

from __future__ import annotations

import json
import re
from typing import Any

from lark import Lark
from lark.common import ParserConf
from lark.lexer import PatternStr
from lark.parsers.lalr_analysis import LALR_Analyzer, Shift

from lingua_core.syntax.constructs import UNRESERVED
from lingua_core.syntax.parsing.table_format import END, GRAMMAR_PATH, TABLE_PATH, fingerprint, read

_OPEN_CLASSES = ("NAME", "NUMBER", "WORD")


def stock_parser(grammar: str) -> Lark:
    return Lark(grammar, start="file", parser="lalr", lexer="basic", keep_all_tokens=True, maybe_placeholders=False)


def build(grammar: str) -> dict[str, Any]:
    lark = stock_parser(grammar)
    kinds, spellings = _terminals(lark)
    # `strict` turns a conflict into an exception; `debug` keeps the items of each state.
    analyzer = LALR_Analyzer(ParserConf(lark.rules, {}, ["file"]), debug=True, strict=True)
    analyzer.compute_lalr()  # type: ignore[no-untyped-call]
    table: Any = analyzer.parse_table
    states = _ordered_states(table)
    state_numbers = {state: number for number, state in enumerate(states)}
    rules = sorted(lark.rules, key=lambda rule: (rule.origin.name, rule.order))
    rule_numbers = {rule: number for number, rule in enumerate(rules)}
    shortest = _shortest_phrases(rules, kinds)
    actions = []
    gotos = []
    for state in states:
        moves = sorted(table.states[state].items())
        coded = {name: state_numbers[to] if how is Shift else ~rule_numbers[to] for name, (how, to) in moves}
        actions.append({kinds[name]: move for name, move in coded.items() if name in kinds})
        gotos.append({name: move for name, move in coded.items() if name not in kinds})
    return {
        "fingerprint": fingerprint(grammar),
        "spellings": spellings,
        "start": state_numbers[table.start_states["file"]],
        "item_states": sum("procedure" in row for row in gotos),
        "rules": [_describe(rule) for rule in rules],
        "actions": actions,
        "gotos": gotos,
        "endings": [_endings(state, shortest) for state in states],
    }


def _terminals(lark: Lark) -> tuple[dict[str, str], dict[str, str]]:
    """Map lark's terminal names, and each fixed spelling, to our token kinds."""
    kinds = {"$END": END} | {name: name for name in _OPEN_CLASSES}
    spellings = {}
    for terminal in lark.terminals:
        if terminal.name in kinds or terminal.name in lark.ignore_tokens:
            continue
        pattern = terminal.pattern.value
        forms = [pattern] if isinstance(terminal.pattern, PatternStr) else re.findall(r"[^(?:|)\\]+", pattern)
        kinds[terminal.name] = min(forms)
        spellings.update(dict.fromkeys(forms, min(forms)))
    # The lexer takes a word that is not reserved for a name.
    return kinds, {text: kind for text, kind in sorted(spellings.items()) if text not in UNRESERVED}


def _ordered_states(table: Any) -> list[Any]:
    """A repeatable order, with the states in which an item may start first: the driver tests that by `<`."""
    found = [table.start_states["file"]]
    seen = set(found)
    for state in found:
        for _, (how, target) in sorted(table.states[state].items()):
            if how is Shift and target not in seen:
                seen.add(target)
                found.append(target)
    return sorted(found, key=lambda state: "procedure" not in table.states[state])


def _describe(rule: Any) -> list[Any]:
    """The rule's name, its length, and the kind of node that it makes ("" for none)."""
    name = str(rule.origin.name)
    passes_on = rule.options.expand1 and not rule.alias and len(rule.expansion) == 1
    kind = "" if name.startswith("_") or passes_on else str(rule.alias or name.partition("{")[0])
    return [name, len(rule.expansion), kind]


def _shortest_phrases(rules: list[Any], kinds: dict[str, str]) -> dict[str, list[str]]:
    shortest = {name: [kind] for name, kind in kinds.items()}

    def rank(phrase: list[str]) -> tuple[int, int]:
        # An invented name claims nothing about the program; an invented `true` would.
        return len(phrase), -phrase.count("NAME")

    changed = True
    while changed:
        changed = False
        for rule in rules:
            if all(symbol.name in shortest for symbol in rule.expansion):
                phrase = [kind for symbol in rule.expansion for kind in shortest[symbol.name]]
                if rule.origin.name not in shortest or rank(phrase) < rank(shortest[rule.origin.name]):
                    shortest[rule.origin.name] = phrase
                    changed = True
    return shortest


def _endings(state: Any, shortest: dict[str, list[str]]) -> list[tuple[int, str, str]]:
    """For each rule under way in a state: the symbols read, its name, and the fewest tokens that finish it."""
    best: dict[tuple[int, str], list[str]] = {}
    for item in state:
        if item.index and (item.rule.alias != "one_armed_if" or item.is_satisfied):
            rest = [kind for symbol in item.rule.expansion[item.index :] for kind in shortest[symbol.name]]
            key = (item.index, str(item.rule.origin.name))
            best[key] = min(rest, best.get(key, rest), key=lambda phrase: (len(phrase), phrase))
    return sorted((*key, " ".join(rest)) for key, rest in best.items())


if __name__ == "__main__":
    with open(TABLE_PATH, "w", encoding="utf-8") as output:
        json.dump(build(read(GRAMMAR_PATH)), output, separators=(",", ":"))
        output.write("\n")
