"""Mends text that does not parse, and says what was wrong. It imports `tree` and `parsing`."""
