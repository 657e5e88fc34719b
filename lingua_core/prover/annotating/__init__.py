"""Writes the invariants and measures that a proof needs into the program. Imports `proving`."""
