"""The syntactic categories, each with the domain of its denotations."""

from __future__ import annotations

from typing import NamedTuple

from lingua_core.semantics.clauses import DOMAINS, Domain


class Category(NamedTuple):
    """A kind of phrase, in the paper's words."""

    name: str
    domain: Domain


DATA = Category("Data expression", DOMAINS["DatExpDen"])
TRANSFER = Category("Transfer expression", DOMAINS["TraExpDen"])
TYPE = Category("Type expression", DOMAINS["TypExpDen"])
INSTRUCTION = Category("Instruction", DOMAINS["InsDen"])
PROGRAM = Category("Program", DOMAINS["ProDen"])
PREAMBLE = Category("Preamble", DOMAINS["PreDen"])
VARIABLE_DECLARATION = Category("Variable declaration", DOMAINS["VarDecDen"])
TYPE_DEFINITION = Category("Type definition", DOMAINS["TypDefDen"])
PROCEDURE = Category("Imperative procedure", DOMAINS["ImpPro"])
FUNCTION = Category("Functional procedure", DOMAINS["FunPro"])
FORMALS = Category("Formal parameters", DOMAINS["ForPar"])
ACTUALS = Category("Actual parameters", DOMAINS["ActPar"])
OF_SORT = {"data": DATA, "transfer": TRANSFER, "type": TYPE}
