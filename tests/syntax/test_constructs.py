"""The table of constructs says what the grammar says."""

import re
from collections import defaultdict

from lingua_core.syntax.constructs import (
    CLOSER_SPELLINGS,
    CLOSERS,
    CONSTRUCTS,
    OPENS_NOTHING_BEFORE,
    RESERVED,
    ROLES,
    Construct,
    Role,
)
from lingua_core.syntax.parsing.table import KEYWORDS
from lingua_core.syntax.parsing.table_builder import stock_parser
from lingua_core.syntax.parsing.table_format import GRAMMAR_PATH, read

BLOCKS = ("block", "_body")


def rules_by_first_word():
    """Each rule of the grammar as its words, with BLOCK for a block and HOLE for any other phrase."""
    lark = stock_parser(read(GRAMMAR_PATH))
    spellings = {each.name: each.pattern.value for each in lark.terminals if each.pattern.type == "str"}
    spellings |= {"_end_fun": "end fun"} | dict.fromkeys(BLOCKS, "BLOCK")
    found = defaultdict(list)
    for rule in lark.rules:
        pieces = " ".join(spellings.get(symbol.name, "HOLE") for symbol in rule.expansion).split()
        if pieces:
            found[pieces[0]].append(pieces)
    return found


RULES = rules_by_first_word()


def test_the_reserved_words_are_the_lexers():
    assert RESERVED == KEYWORDS


def test_every_word_of_the_grammar_is_in_the_table():
    grammar = re.sub("//.*", "", read(GRAMMAR_PATH))
    assert set(re.findall(r'"([a-z][a-z-]*)"', grammar)) <= set(ROLES)


def test_every_rule_with_a_block_or_a_closer_is_a_construct():
    for opener, rules in RULES.items():
        if opener in ROLES and opener not in CLOSERS and any("BLOCK" in rule or rule[-1] == "ee" for rule in rules):
            assert opener in CONSTRUCTS


def test_each_construct_has_the_words_of_its_rules():
    for opener in CONSTRUCTS.keys() & RULES.keys():
        construct = CONSTRUCTS[opener]
        rules = [rule for rule in RULES[opener] if rule[1:2] not in map(list, OPENS_NOTHING_BEFORE.get(opener, ()))]
        for rule in rules:
            words = [piece for piece in rule if piece in ROLES]
            assert set(words) <= set(construct.words), rule
            assert "BLOCK" not in rule or construct.holds_block, rule
            if len(words) > 1 and construct.closer:
                assert " ".join(words).endswith(construct.closer), rule


def test_a_second_spelling_is_that_of_a_closer():
    assert set(CLOSER_SPELLINGS.values()) <= {each.closer for each in CONSTRUCTS.values()}


def test_a_word_that_ends_a_block_is_the_closer_even_if_a_hole_follows():
    construct = Construct(Role.INSTRUCTION, "repeat BLOCK until CONDITION")
    assert (construct.opener, construct.middles, construct.closer) == ("repeat", [], "until")
