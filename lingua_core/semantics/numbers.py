"""Exact decimals. A number is held as the integer that is 10^20 times its value."""

from __future__ import annotations

from lingua_core.syntax.parsing.lexer import MAX_FRACTION_DIGITS, MAX_WHOLE_DIGITS

ONE: int = 10**MAX_FRACTION_DIGITS
TOO_LARGE: int = 10**MAX_WHOLE_DIGITS * ONE
TOO_SMALL: int = -TOO_LARGE
SMALL: int = 10_000 * ONE
# From 1 up, with what each is in Python. Looking a number up takes half as long as dividing it by ONE.
SMALL_WHOLES = {whole * ONE: whole for whole in range(1, 2_048)}


def read_number(text: str) -> int:
    """The cut to the allowed digits only matters for a literal that is a syntax error already."""
    whole, _, fraction = text.partition(".")
    return int(whole[: MAX_WHOLE_DIGITS + 1] + fraction[:MAX_FRACTION_DIGITS].ljust(MAX_FRACTION_DIGITS, "0"))


def show_number(number: int) -> str:
    whole, fraction = divmod(abs(number), ONE)
    sign = "-" if number < 0 else ""
    return f"{sign}{whole}.{fraction:0{MAX_FRACTION_DIGITS}}".rstrip("0").rstrip(".")


def rounded(numerator: int, denominator: int) -> int:
    """The quotient, rounded half to even."""
    if denominator < 0:
        return rounded(-numerator, -denominator)
    floor, rest = divmod(numerator, denominator)
    if not rest or 2 * rest < denominator:
        return floor
    if 2 * rest == denominator and floor % 2 == 0:
        return floor
    return floor + 1


def product(left: int, right: int) -> int:
    return rounded(left * right, ONE)


def quotient(left: int, right: int) -> int:
    return rounded(left * ONE, right)
