"""The paper's domains, the operations, and the interpreter. It imports `syntax`."""
