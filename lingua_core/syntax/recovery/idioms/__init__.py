"""Whole phrases of other languages. Each gets one error that shows the Lingua way, and a stand-in that parses.

A rule looks at an `ErrorSite`, and answers with an `Idiom`. `matching` lists the rules.
"""
