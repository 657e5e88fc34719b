"""Tools for Lingua. Each room says in its `__init__.py` what it is for, and what it may import."""

__version__ = "0.1.0"
