"""The syntactic categories and their domains of denotations, in the paper's names (§3.3, §4)."""

from __future__ import annotations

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
