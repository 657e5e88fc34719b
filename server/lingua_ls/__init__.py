"""The language server, on pygls. Only this package knows the protocol.

Imports run one way: `scheduling`, `mends` and the state (documents, configuration, diagnostics…) ← `server` ←
`features` ← `main`.
"""
