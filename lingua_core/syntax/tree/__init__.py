"""Tokens, typed phrases, and the terms that expressions mean. It imports no other part of `syntax`."""
