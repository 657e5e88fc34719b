"""The syntactic category of each phrase and its domain of denotations, in the paper's names (§3.3, §4)."""

from __future__ import annotations

DATA = "DatExpDen = State → Composite | Error"
TRANSFER = "TraExpDen = State ↦ Transfer | Error"
TYPE = "TypExpDen = State ↦ Type | Error"
INSTRUCTION = "InsDen = State → State"
PREAMBLE = "PreDen = State ↦ State"
PROCEDURE = "ImpPro = ActPar × ActPar ↦ Store → Store"
FUNCTION = "FunPro = ActPar ↦ State → (Composite | Error)"
FORMALS = "ForPar = () | Identifier × TypExpDen | ForPar × ForPar"
ACTUALS = "ActPar = () | Identifier | ActPar × ActPar"
VARIABLE_DECLARATION = "VarDecDen = State ↦ State"
TYPE_DEFINITION = "TypDefDen = State ↦ State"

Category = tuple[str, ...]  # a name, then equations

OF_SORT: dict[str, Category] = {
    "data": ("Data expression", DATA),
    "transfer": ("Transfer expression", TRANSFER),
    "type": ("Type expression", TYPE),
}
OF_SYMBOL: dict[str, Category] = {
    "variable": ("Variable, as a data expression", DATA),
    "type": ("Type constant, as a type expression", TYPE),
    "procedure": ("Imperative procedure", PROCEDURE),
    "function": ("Functional procedure", FUNCTION),
}
_FORMALS = ("Formal parameters", FORMALS)
_ACTUALS = ("Actual parameters", ACTUALS)
_FUNCTION = ("Functional-procedure declaration", FUNCTION, PREAMBLE)
_CONDITIONAL = ("Conditional instruction", INSTRUCTION)
OF_PHRASE: dict[str, Category] = {
    "program": ("Program", "ProDen = State → State"),
    "preamble": ("Preamble: declarations in sequence", PREAMBLE),
    "block": ("Instructions in sequence", INSTRUCTION),
    "variable_declaration": ("Variable declaration", VARIABLE_DECLARATION),
    "type_definition": ("Type definition", TYPE_DEFINITION),
    "procedure": ("Imperative-procedure declaration", PROCEDURE, PREAMBLE),
    "multiprocedure": ("Multiprocedure declaration: procedures that call each other", PROCEDURE, PREAMBLE),
    "function": _FUNCTION,
    "expression_function": _FUNCTION,
    "assignment": ("Assignment instruction", INSTRUCTION),
    "yoke_replacement": ("Yoke-replacement instruction", INSTRUCTION),
    "empty_instruction": ("The instruction that does nothing", INSTRUCTION),
    "procedure_call": ("Procedure call, an instruction", INSTRUCTION),
    "conditional": _CONDITIONAL,
    "one_armed_if": _CONDITIONAL,
    "error_handler": ("Error-handling instruction", INSTRUCTION),
    "loop": ("Loop instruction", INSTRUCTION),
    **dict.fromkeys(("function_parameters", "procedure_parameters", "formals", "group"), _FORMALS),
    **dict.fromkeys(("procedure_arguments", "actuals"), _ACTUALS),
}
