"""Formulas about numbers, words and sequences: how they are built, evaluated and spelt, and lemmas about them.

Imports nothing else of the prover.
"""
