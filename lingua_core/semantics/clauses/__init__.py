"""The semantic clauses, gathered: which belongs to a phrase, and the pages that are made from them."""

from lingua_core.semantics.clauses.domains import DOMAINS, Domain
from lingua_core.semantics.clauses.locating import clause_at
from lingua_core.semantics.clauses.manual import clause_text, explainable_names, explanation, manual_page
from lingua_core.semantics.notation import Clause

__all__ = ["DOMAINS", "Clause", "Domain", "clause_at", "clause_text", "explainable_names", "explanation", "manual_page"]
