"""The grammar, its table, the lexer, and the driver that builds a tree. It imports `tree`."""
