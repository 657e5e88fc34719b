"""Text to tree and back: lexer, parser, recovery, the restoring function and the formatter."""
