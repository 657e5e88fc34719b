"""Turns what an attempt has found into what is said of each place. Imports `attempt`."""
