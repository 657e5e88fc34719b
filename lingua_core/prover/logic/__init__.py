"""Formulas about numbers, words and sequences: how they are built, evaluated and spelt. Imports only `semantics`."""
