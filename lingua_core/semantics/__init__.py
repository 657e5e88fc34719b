"""The paper's domains, the operations, and the interpreter. It imports `syntax`.

Start at `interpreter`. Each construct's denotation stands beside its semantic clause, and `clauses` gathers those.
`shortcuts` and `quick_assignments` only make a run faster: they give no construct its meaning.
"""
