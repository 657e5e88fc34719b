"""The syntactic categories and their domains of denotations, in the paper's names (§3.3, §4)."""

from __future__ import annotations

import re
from typing import NamedTuple


class Category(NamedTuple):
    name: str
    equation: str


DATA = Category("Data expression", "DatExpDen = State → Composite | Error")
TRANSFER = Category("Transfer expression", "TraExpDen = State ↦ Transfer | Error")
TYPE = Category("Type expression", "TypExpDen = State ↦ Type | Error")
INSTRUCTION = Category("Instruction", "InsDen = State → State")
PROGRAM = Category("Program", "ProDen = State → State")
PREAMBLE = Category("Preamble", "PreDen = State ↦ State")
VARIABLE_DECLARATION = Category("Variable declaration", "VarDecDen = State ↦ State")
TYPE_DEFINITION = Category("Type definition", "TypDefDen = State ↦ State")
PROCEDURE = Category("Imperative procedure", "ImpPro = ActPar × ActPar ↦ Store → Store")
FUNCTION = Category("Functional procedure", "FunPro = ActPar ↦ State → (Composite | Error)")
FORMALS = Category("Formal parameters", "ForPar = () | Identifier × TypExpDen | ForPar × ForPar")
ACTUALS = Category("Actual parameters", "ActPar = () | Identifier | ActPar × ActPar")
OF_SORT = {"data": DATA, "transfer": TRANSFER, "type": TYPE}

_PARTS = {
    "State": "State is the variables, types and procedures, with the error if there is one.",
    "Store": "Store is the variables, with the error if there is one.",
    "Composite": "Composite is a datum with its body, that is, its structure.",
    "Transfer": "Transfer is a function of one composite, and a yoke if it says true or false.",
    "Type": "Type is a body with a yoke.",
    "Error": "Error is a word that `if-error` can catch.",
    "ActPar": "ActPar is the names of the arguments.",
    "Identifier": "Identifier is a name.",
    "TypExpDen": "TypExpDen is what a type expression means.",
    "→": "With →, a function may run forever.",
    "↦": "With ↦, a function always ends.",
}


def glossary(categories: tuple[Category, ...]) -> str:
    """A few words on each part of the equations that they do not define themselves."""
    sides = [category.equation.split(" = ") for category in categories]
    used = {part for _, right in sides for part in re.findall(r"\w+|[→↦]", right)} - {left for left, _ in sides}
    return " ".join(meaning for part, meaning in _PARTS.items() if part in used)
