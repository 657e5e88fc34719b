"""The table of Lingua's constructs: the words of each, what stands between them, and which are not reserved.

Recovery, indentation and completion read this table, and the editors' colours and indentation rules are generated
from it. It imports nothing of the project, so every room may use it. A test holds it to the grammar.
"""

from __future__ import annotations

from enum import Enum
from itertools import pairwise, takewhile


class Role(Enum):
    """What a word is part of. Editors give each role a colour."""

    INSTRUCTION = "instruction"
    DECLARATION = "declaration"
    CONTRACT = "contract"
    TYPE = "type"
    OPERATION = "operation"
    OPERATOR = "operator"
    CONSTANT = "constant"
    SUBJECT = "subject"
    BRACKET = "bracket"


class Position(Enum):
    """Where a word that is not reserved is a keyword. Anywhere else it is a name."""

    ITEM_START = "item start"
    CONTRACT = "contract"
    AFTER_EXPRESSION = "after an expression"
    RANGE_START = "before a name and `from`"


class Construct:
    """A kind of phrase that begins with a word or a bracket.

    It is given by its `outline`: words in small letters, and in capitals the holes between them.
    A word that ends in `?` may be left out, with the hole after it.
    """

    def __init__(self, role: Role, outline: str) -> None:
        self.role = role
        self.outline = outline.split()
        pieces = [piece.removesuffix("?") for piece in self.outline]
        self.words = [piece for piece in pieces if not piece.isupper()]
        self.opener = pieces[0]
        self.name = " ".join(takewhile(lambda piece: not piece.isupper(), pieces))  # such as `begin multiproc`
        self.closer = _closer_in(pieces)
        self.middles = self.words[1 : len(self.words) - len(self.closer.split())]
        self.holds_block = "BLOCK" in pieces
        self.has_parameters = "PARAMETERS" in pieces
        self.hole_after = {word: hole for word, hole in pairwise(pieces) if hole.isupper()}
        self.words_after_block = [word for hole, word in pairwise(pieces) if hole == "BLOCK"]


def _closer_in(pieces: list[str]) -> str:
    """The last word, if the construct ends with it or a block does; otherwise ""."""
    if len(pieces) == 1:
        return ""
    if pieces[-2] == "end":
        return f"end {pieces[-1]}"
    if not pieces[-1].isupper():
        return pieces[-1]
    if pieces[-3:-2] == ["BLOCK"]:
        return pieces[-2]
    return ""


# Where an opener has several forms, its outline has the words of them all. Other spellings of it follow a `|`.
_OUTLINES = {
    Role.INSTRUCTION: (
        "begin-program BLOCK end-program",
        "if CONDITION then BLOCK else BLOCK fi",
        "if-error ERROR then BLOCK fi",
        "while CONDITION invariant? CONDITION decreases? MEASURE do BLOCK od",
        "call NAME ARGUMENTS",
        "yoke NAME := YOKE",
        "assert CONDITION",
        "skip",
    ),
    Role.DECLARATION: (
        "let NAME be TYPE tel",
        "set NAME as TYPE tes",
        "proc NAME PARAMETERS BLOCK end proc",
        "fun NAME PARAMETERS BLOCK return EXPRESSION as TYPE end fun",
        "begin multiproc BLOCK end multiproc",
    ),
    Role.CONTRACT: (
        "pre CONDITION",
        "post CONDITION",
    ),
    Role.TYPE: (
        "list-type|list-of TYPE ee",
        "array-type|array-of TYPE ee",
        "record-type|record-of NAME as TYPE ee",
        "expand-record-type|expand-record TYPE at NAME by TYPE ee",
        "replace-transfer-in TYPE by YOKE ee",
        "set-type|type TYPE ee",
    ),
    Role.OPERATION: (
        "list EXPRESSION ee",
        "push EXPRESSION on EXPRESSION ee",
        "array EXPRESSION ee",
        "arr EXPRESSION at EXPRESSION ee",
        "add-to-arr EXPRESSION new EXPRESSION ee",
        "change-arr EXPRESSION at? EXPRESSION by EXPRESSION ee",
        "record|set-record NAME of-value? EXPRESSION ee",
        "add-atr NAME of-value EXPRESSION to EXPRESSION ee",
        "remove-atr NAME from EXPRESSION ee",
        "rec EXPRESSION at NAME ee",
        "change-rec EXPRESSION at NAME by EXPRESSION ee",
        "all-list|all-array YOKE ee",
        "all-of-list|all-of-array EXPRESSION with YOKE ee",
        "get-from-array EXPRESSION ee",
        "get-from-record NAME ee",
        "for-all|exists|count NAME from NUMBER to NUMBER with CONDITION ee",
        "sum NAME from NUMBER to NUMBER with NUMBER ee",
    ),
    Role.BRACKET: (
        "( EXPRESSION )",
        "[ EXPRESSION ]",
    ),
}

# The words that open no construct, and those whose role is not that of the first construct that has them.
_OTHER_WORDS = {
    Role.INSTRUCTION: "return",
    Role.DECLARATION: "val ref with empty-fp empty-ap endfun",
    Role.CONTRACT: "invariant decreases",
    Role.TYPE: "boolean number word",
    Role.OPERATION: "top pop max increasing small-number at by ee",
    Role.OPERATOR: "implies or and not glue",
    Role.CONSTANT: "true false",
    Role.SUBJECT: "value",
}

# Programs that use these words as names must keep their meaning, so every new word belongs here.
UNRESERVED = {
    "assert": Position.ITEM_START,
    "pre": Position.CONTRACT,
    "post": Position.CONTRACT,
    "invariant": Position.AFTER_EXPRESSION,
    "decreases": Position.AFTER_EXPRESSION,
    "implies": Position.AFTER_EXPRESSION,
    "for-all": Position.RANGE_START,
    "exists": Position.RANGE_START,
    "count": Position.RANGE_START,
}

# Before one of these tokens the word opens nothing, as in `list [1, 2]`, `record.age` and `sum(xs)`.
OPENS_NOTHING_BEFORE = {"list": ("[",), "array": ("[", "."), "record": (".",), "sum": ("(",)}

# Closers that have a second spelling.
CLOSER_SPELLINGS = {"endfun": "end fun"}


def _constructs_by_opener() -> dict[str, Construct]:
    found = {}
    for role, outlines in _OUTLINES.items():
        for outline in outlines:
            openers, _, rest = outline.partition(" ")
            for opener in openers.split("|"):
                found[opener] = Construct(role, f"{opener} {rest}")
    return found


def _roles_by_word() -> dict[str, Role]:
    found = {word: role for role, words in _OTHER_WORDS.items() for word in words.split()}
    for construct in CONSTRUCTS.values():
        for word in construct.words:
            if word[0].isalpha():
                found.setdefault(word, construct.role)
    return found


CONSTRUCTS = _constructs_by_opener()
ROLES = _roles_by_word()  # it has every word of the language
RESERVED = frozenset(ROLES) - frozenset(UNRESERVED)

CLOSER_OF = {opener: each.closer for opener, each in CONSTRUCTS.items() if each.closer}
# Each closer whole, and each token with which one starts.
CLOSERS = frozenset({*CLOSER_OF.values(), *CLOSER_SPELLINGS, "end"})
BLOCK_CLOSERS = frozenset(each.closer for each in CONSTRUCTS.values() if each.holds_block)
WORDS_AFTER_END = tuple(closer.removeprefix("end ") for closer in CLOSER_OF.values() if closer.startswith("end "))
MIDDLES = frozenset(word for each in CONSTRUCTS.values() for word in each.middles if word in ROLES)

_WORDS_AND_HOLES = [pair for each in CONSTRUCTS.values() for pair in each.hole_after.items() if pair[0] in ROLES]
# The words directly before a block, such as `do`, and those directly after one, such as `od` and `else`.
BLOCK_STARTS = frozenset(word for word, hole in _WORDS_AND_HOLES if hole == "BLOCK")
BLOCK_ENDS = frozenset(word for each in CONSTRUCTS.values() for word in each.words_after_block) | {*CLOSER_SPELLINGS}
# The words that stand under their construct's opener when they begin a line.
OUTDENTED = frozenset(word for word in CLOSERS | BLOCK_STARTS | BLOCK_ENDS if " " not in word) - {
    word for each in CONSTRUCTS.values() for word in each.name.split()
}

INFIX_OPERATORS = frozenset("+ - * / = <> < <= > >=".split() + _OTHER_WORDS[Role.OPERATOR].split()) - {"not"}
# The words and signs after which a phrase cannot be over.
AWAIT_MORE = INFIX_OPERATORS | {"not", ",", "."} | {word for word, hole in _WORDS_AND_HOLES if hole != "BLOCK"} | {":="}


def _openers(*roles: Role) -> frozenset[str]:
    return frozenset(opener for opener, each in CONSTRUCTS.items() if each.role in roles)


DECLARATION_OPENERS = _openers(Role.DECLARATION)
ITEM_OPENERS = _openers(Role.DECLARATION, Role.INSTRUCTION)
CONTRACT_OPENERS = _openers(Role.CONTRACT)
LOOP_CLAUSES = tuple(word for word in CONSTRUCTS["while"].middles if ROLES[word] is Role.CONTRACT)
RANGE_OPENERS = frozenset(opener for opener, each in CONSTRUCTS.items() if each.middles[:2] == ["from", "to"])
# The words of specifications. Each is followed by a condition, in which `old` is known and arguments are free.
CONDITION_WORDS = frozenset({"assert", *(word for word, role in ROLES.items() if role is Role.CONTRACT)})
