"""Derivations: how a phrase gets its meaning, as a tree of plain data, and that tree in several formats."""

from lingua_core.debugger.derivations.formats import as_data, as_json, as_markdown, as_text, tree_as_markdown
from lingua_core.debugger.derivations.latex import as_latex
from lingua_core.debugger.derivations.tree import Derivation, Derived

__all__ = ["Derivation", "Derived", "as_data", "as_json", "as_latex", "as_markdown", "as_text", "tree_as_markdown"]
