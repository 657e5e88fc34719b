"""The language server, on pygls. Only this package knows the protocol.

Imports run one way: `main` imports `features`, which import `server`, which holds the state: documents, settings,
diagnostics and proofs. docs/server.md has a map.
"""
