"""Whole phrases of Python, Pascal and C. Each gets one error that shows the Lingua way, and a stand-in that parses.

A rule looks at the tokens around a syntax error (a `Site`) and answers with an `Idiom`. `matching` lists the rules.
"""
