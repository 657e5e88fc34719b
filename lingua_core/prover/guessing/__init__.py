"""Candidates for invariants and measures. Nothing here is trusted: a solver checks each. Imports `ir`."""
