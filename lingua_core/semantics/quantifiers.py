"""The terms that evaluate a part again and again: the quantifiers over elements (§3.5), and ranges."""

from __future__ import annotations

from typing import Any

from lingua_core.semantics.applications import evaluate_all, refuse
from lingua_core.semantics.bodies import a_body
from lingua_core.semantics.composites import body_of
from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.meter import charge, current_meter
from lingua_core.semantics.notation import (
    ADDITION,
    FF,
    STATE_ERROR,
    SUBJECT_ERROR,
    TT,
    Clause,
    Line,
    let,
    otherwise,
    passes,
    raises,
    yields,
)
from lingua_core.semantics.numbers import ONE
from lingua_core.semantics.observer import Denotation
from lingua_core.semantics.operations.entry import FOR_BOTH, in_range
from lingua_core.semantics.scopes import BoundName, LexicalScope
from lingua_core.semantics.sequences import Passed, Sequence
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Quantifier, Range, TransferSubject
from lingua_core.syntax.tree.contents import free_names

TERMS_PER_STEP = 16


def not_a_yoke(result: str) -> str:
    return f"a yoke must give `true` or `false`, but this transfer gives {result}"


def size_of(term: Node) -> int:
    """The number of terms, without the predicates of quantifiers, which are charged for each element."""
    parts = [term.subject] if isinstance(term, Quantifier) else term.children
    return 1 + sum([size_of(part) for part in parts])


def _quantifier_clause(sort: str, source: str) -> Clause:
    return Clause(
        f"all-{sort}",
        f"Stre.[all-of-{sort} tre-1 with tre-2 ee].com",
        f"Says whether a yoke holds of every element. `all-{sort} tre ee` is this with `value` for `tre-1`.",
        source,
        (
            SUBJECT_ERROR,
            let("com-0 = Stre.[tre-1].com"),
            passes("com-0 : Error", "com-0", 1),
            raises(f"sort.com-0 ≠ '{sort[0].upper()}'", f"{sort}-expected"),
            let("((dat-1,…,dat-n), bod) = com-0"),
            let("com-i = Stre.[tre-2].(dat-i, inner.bod) for i = 1;n"),
            passes("com-i : Error", "com-i for i = 1;n"),
            raises("not com-i : BooComposite", "a-yoke-expected", each="for i = 1;n"),
            yields(f"(∀ i = 1;n) com-i = {TT}", TT, True),
            otherwise(FF),
        ),
    )


QUANTIFIERS = {
    "all-list": _quantifier_clause("list", "§3.5; `all-of-list` is an addition"),
    "all-array": _quantifier_clause("array", "§5.1.2 and §5.2.8; the clause is a ruling, after that of §3.5"),
}


def denote_quantifier(term: Quantifier, subject: Denotation, predicate: Denotation, scope: LexicalScope) -> Denotation:
    """A sequence remembers that the predicate held, so the next test reads only the elements that have changed."""
    weight = 1 + size_of(term.predicate) // TERMS_PER_STEP
    sort = term.sort
    is_of_subject = isinstance(term.subject, TransferSubject) and not scope.observer.watches_terms
    # With the name of a range in it, one predicate is another test in each round.
    reads_a_cell = any(name.text in scope.cells for name in free_names(term.predicate))
    remembers = not reads_a_cell and not scope.observer.watches_terms
    only_this_passed: Passed = {predicate: ()}

    def for_all(value: Any) -> bool:
        sequence = value if is_of_subject else subject(value)
        if type(sequence) is not Sequence or sequence.body.kind != sort:
            refuse(sort, sequence, term.subject, f"`{term.kind}`")
        changed = sequence.changed
        if weight == 1 and sequence.passed is only_this_passed and len(changed) == 1 and changed[0] < sequence.length:
            # The usual case, after an assignment to one element.
            truth = predicate((sequence.store or sequence.elements())[changed[0]])
            if truth is True:
                sequence.changed = ()
                return True
            return _all_true([truth], term)
        indexes = sequence.untested(predicate)
        elements = sequence.elements()
        charge(len(indexes) * weight // 2)
        # Taken out first: the predicate may read another version of this sequence, which shares its store.
        if not _all_true(_results(predicate, [elements[index] for index in indexes]), term):
            return False
        if remembers:
            sequence.remember(predicate, only_this_passed)
        return True

    return for_all


def _results(predicate: Denotation, elements: list[Any]) -> list[Any]:
    """Of what is no truth value only the body matters, so just the first such result is kept."""
    results = []
    has_other = False
    for element in elements:
        result = predicate(element)
        if type(result) is bool or not has_other:
            results.append(result)
            has_other = has_other or type(result) is not bool
    return results


def _all_true(results: list[Any], term: Quantifier) -> bool:
    for result in results:
        if type(result) is not bool:
            raise AbstractError("a-yoke-expected", not_a_yoke(a_body(body_of(result))), term.predicate)
    return False not in results


def _range_clause(word: str, meaning: str, *lines: Line) -> Clause:
    return Clause(
        word,
        f"Sde.[{word} ide from dae-1 to dae-2 with dae-3 ee].sta",
        f"{meaning} The name stands for each whole number between the bounds, rising.",
        ADDITION,
        (
            STATE_ERROR,
            let(f"com-i = Sde.[dae-i].sta {FOR_BOTH}"),
            passes("com-1 : Error", "com-1", 1),
            passes("com-2 : Error", "com-2", 2),
            raises("body.com-i ≠ ('number')", "number-expected", after=2, each=FOR_BOTH),
            let("(k-1,…,k-n) = wholes.(com-1, com-2)"),
            let("res-j = Sde.[dae-3].sta[ide/k-j] for j = 1;n"),
            *lines,
        ),
    )


def _until(goes_on: str) -> tuple[Line, ...]:
    return let(f"res = the first res-j that is not {goes_on}, or ?"), passes("res : Error", "res")


def _search_clause(word: str, meaning: str, goes_on: bool) -> Clause:
    composite = TT if goes_on else FF
    first, error = _until(composite)
    undecided = yields("res = ?", composite, goes_on)
    not_boolean = raises("not res : BooComposite", "boolean-expected")
    return _range_clause(word, meaning, first, undecided, error, not_boolean, otherwise("res"))


RANGES = {
    "for-all": _search_clause("for-all", "Says whether something always holds, and stops at the first `false`.", True),
    "exists": _search_clause("exists", "Says whether something ever holds, and stops at the first `true`.", False),
    "count": _range_clause(
        "count",
        "Counts how often something holds.",
        *_until("a BooComposite"),
        raises("res ≠ ?", "boolean-expected"),
        otherwise(f"(the number of j with res-j = {TT}, ('number'))"),
    ),
    "sum": _range_clause(
        "sum",
        "Adds the values of an expression.",
        *_until("of the body ('number')"),
        raises("res ≠ ?", "number-expected"),
        let("(dat-j, ('number')) = res-j for j = 1;n"),
        raises("oversized.(total.(dat-1,…,dat-n))", "overflow"),
        otherwise("(total.(dat-1,…,dat-n), ('number'))"),
    ),
}


def whole_numbers(low: int, high: int) -> range:
    return range(low + -low % ONE, high + 1, ONE)


def denote_range(term: Range, bounds: list[Denotation], cell: BoundName, inner: Denotation) -> Denotation:
    """`inner` reads the range's name from the cell."""
    user = f"`{term.kind}`"
    cost = 1 + size_of(term.inner) // (2 * TERMS_PER_STEP)
    kind = "number" if term.kind == "sum" else "boolean"
    its_class = int if term.kind == "sum" else bool
    decisive = {"for-all": False, "exists": True}.get(term.kind)  # the value at which it stops

    def run(state: Any) -> Any:
        low, high = evaluate_all(bounds, state)
        if type(low) is not int or type(high) is not int:
            refuse("number", low, term.low, f"a bound of {user}")
            refuse("number", high, term.high, f"a bound of {user}")
        meter = current_meter()
        total = 0
        outer = cell.value  # a function that is called in here may come to this range again
        try:
            for cell.value in whole_numbers(low, high):
                meter.fuel -= cost
                if meter.fuel < 0:
                    meter.refill()
                value = inner(state)
                if type(value) is not its_class:
                    refuse(kind, value, term.inner, user)
                if value is decisive:
                    return decisive
                total += value
        finally:
            cell.value = outer
        if decisive is not None:
            return not decisive
        return total * ONE if kind == "boolean" else _total_in_range(total, term)

    return run


def _total_in_range(total: int, term: Range) -> int:
    try:
        return in_range(total)
    except AbstractError as error:
        error.node = term
        raise
