"""Mends text that does not parse, and says what was wrong. It imports `tree` and `parsing`.

`mending` is the way in. At each error `search` first asks `idioms` whether this is a phrase of another language,
then tries `unfinished` lines, and then the cheapest of the `candidates`. `slips` picks the repairs to report;
`messages`, `gaps` and `fixes` word them.
"""
