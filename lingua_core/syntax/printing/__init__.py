"""Formatting, restoring and folding back. It imports all the rest of `syntax`."""
