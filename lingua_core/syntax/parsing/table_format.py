"""What the builder and the reader of the parse table agree on."""

import os
import zlib

GRAMMAR_PATH = os.path.join(os.path.dirname(__file__), "grammar.lark")
TABLE_PATH = os.path.join(os.path.dirname(__file__), "parse_table.json")
END = "END"


def read(path: str) -> str:
    with open(path, encoding="utf-8") as file:
        return file.read()


def fingerprint(grammar: str) -> int:
    return zlib.crc32(grammar.encode())
