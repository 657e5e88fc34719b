"""For a value of the wrong body: the operation that suits it, and a fix where that is sure to be what was meant."""

from __future__ import annotations

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.intervals.facts import UNKNOWN, Fact, Word
from lingua_core.checker.notes import WRITES, Finding, Notes
from lingua_core.checker.report.expected import with_misfit
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, replacement
from lingua_core.syntax.tree.base import Node, Token
from lingua_core.syntax.tree.concrete import Application, TransferSubject
from lingua_core.syntax.tree.expressions import Chain, Expression
from lingua_core.syntax.tree.items import Assignment, PartAssignment
from lingua_core.syntax.tree.visibility import hides_a_built_in

_ORDER = "< <= > >="
_OF_LISTS = "push top pop"
_OF_ARRAYS = "arr change-arr add-to-arr"
_LENGTHS = ("length", "len", "size", "count")
# By the operation, and the kind of the body that it was given.
_BY_OPERATION = {
    (operation, kind): advice
    for operations, kind, advice in [
        ("+", "word", "words are joined by `glue`"),
        ("+", "array", "`add-to-arr xs new x ee` adds an element, and `sum(xs)` adds them up"),
        ("+", "list", "`push x on xs ee` adds an element, and `sum(xs)` adds them up"),
        ("*", "word", "to repeat a word, `glue` it in a `while` loop"),
        ("*", "array", "to repeat an element, use `add-to-arr` in a `while` loop"),
        ("+ - *", "boolean", "`if c then 1 else 0 fi` makes a number of a condition"),
        (_ORDER, "word", "words are ordered by `precedes(v, w)`"),
        (_ORDER, "array", "its size is `length(xs)`, and an element `xs.[i]`"),
        (_ORDER, "list", "its size is `length(xs)`, and its first element `top(xs)`"),
        ("glue", "number", "`text(n)` is a number as a word"),
        ("glue", "boolean", "write `if c then 'true' else 'false' fi`"),
        ("glue", "array", "`add-to-arr xs new x ee` adds an element"),
        ("glue", "list", "`push x on xs ee` adds an element"),
        ("push", "array", "an array grows by `add-to-arr xs new x ee`"),
        ("top", "array", "its first element is `xs.[1]`, and its last `xs.[length(xs)]`"),
        ("pop", "array", "an array never gets shorter: use a list, or count the elements in use"),
        (_OF_LISTS, "word", "a word is read by `letter(w, i)`, and grows by `glue`"),
        ("arr", "list", "an element of a list is `element(xs, i)`, counted from its top"),
        ("change-arr", "list", "no element of a list can be replaced: use `pop` and `push`, or make it an array"),
        ("element", "word", "a word's letter is `letter(w, i)`, counted from 1"),
        ("add-to-arr", "list", "a list grows by `push x on xs ee`"),
        ("arr", "word", "a word's letter is `letter(w, i)`, counted from 1"),
        ("change-arr add-to-arr", "word", "no letter of a word can be replaced: make a new word with `glue`"),
        (_OF_ARRAYS, "record", "an attribute is selected as in `r.(name)`"),
        ("rec change-rec", "array", "an element is selected as in `xs.[i]`"),
        ("length letter", "number", "`text(n)` is a number as a word"),
        ("letter", "array", "an element is selected as in `xs.[i]`"),
        ("precedes", "number", "numbers are ordered by `<`"),
        ("text", "word", "it needs no `text`"),
    ]
    for operation in operations.split()
}
_AS_CONDITION = {"number": "`n <> 0`", "word": "`w <> ''`", "list": "`length(xs) > 0`", "array": "`length(xs) > 1`"}
# By the kind of body that is wanted, and the kind that is there.
_CONVERSIONS = {
    ("word", "number"): "`text(n)` is a number as a word",
    ("boolean", "number"): "the truth values are `true` and `false`",
    ("number", "boolean"): "`if c then 1 else 0 fi` makes a number of a condition",
    ("list", "array"): "a list is written `list [1, 2]`",
    ("array", "list"): "an array is written `array [1, 2]`",
}


def with_advice(diagnostic: Diagnostic, finding: Finding, analysis: Analysis) -> Diagnostic:
    diagnostic = with_misfit(diagnostic, finding, analysis)
    if diagnostic.fixes:
        return diagnostic
    advice, fix = _advice_on(finding, analysis)
    if advice is None:
        return diagnostic
    return diagnostic._replace(message=f"{diagnostic.message}; {advice}", fixes=(fix,) if fix else ())


def _advice_on(finding: Finding, analysis: Analysis) -> tuple[str | None, Fix | None]:
    notes = analysis.notes_at(finding.node)
    term = finding.term
    place = finding.node
    found = _kind(notes.fact_of(place) if isinstance(place, Expression) else notes.facts.get(place, UNKNOWN))
    if finding.code == "boolean-expected" and found in _AS_CONDITION:
        return f"write a comparison, such as {_AS_CONDITION[found]}", None
    if finding.code in ("no-coherence", "body-mismatch") and term is None:
        wanted = notes.expected.get(place, UNKNOWN)
        if _pops_for(wanted, place, notes):
            return "`pop` gives the list without its top element, and `top` that element", None
        return _CONVERSIONS.get((_kind(wanted), found)), None
    if not isinstance(term, Application):
        return None, None
    if term.kind in ("=", "<>"):
        return _CONVERSIONS.get((_kind(notes.facts[term.left]), found)), None
    if term.kind == "rec" and term.text in _LENGTHS and found != "record":
        fix = _FixBuilder(analysis, term).as_call("length") if found in ("word", "list", "array") else None
        return "the length of a word, list or array is `length(x)`", fix
    if isinstance(place, TransferSubject) and term.kind in _ORDER.split() and found in ("list", "array"):
        return f"test each element with `all-{found} … ee`, or the size with `length(value)`", None
    is_an_index = term.kind in ("arr", "change-arr", "letter", "element") and place is not term.subject
    advice = _BY_OPERATION.get((term.kind, found))
    if advice is None or is_an_index or not finding.code.endswith("-expected"):
        return None, None
    return advice, _FixBuilder(analysis, term).fix(place, found)


def with_notes_on_values(diagnostic: Diagnostic, analysis: Analysis) -> Diagnostic:
    """For the checker's errors and the trial run's alike."""
    breaks_a_yoke = diagnostic.code == "yoke-not-satisfied"
    is_out_of_range = diagnostic.code == "index-out-of-range"
    message = diagnostic.message
    if (breaks_a_yoke and "`whole(" in message) or (is_out_of_range and "not a whole number" in message):
        note = "`/` keeps the fraction; `div(a, b)` and `floor(x)` give whole numbers"
    elif breaks_a_yoke and _assigns_a_reference(diagnostic, analysis):
        note = "the yoke of a `ref` parameter must hold after each assignment; what holds only at entry is a `pre`"
    else:
        return diagnostic
    return diagnostic._replace(notes=(*diagnostic.notes, note))


def _assigns_a_reference(diagnostic: Diagnostic, analysis: Analysis) -> bool:
    """Whether it marks the value that is assigned to a reference formal."""
    buffer = analysis.parsed.buffer
    for item in analysis.path_to(buffer.tokens[buffer.index_at(diagnostic.start)]):
        if isinstance(item, Assignment | PartAssignment) and item.value.start == diagnostic.start:
            use = analysis.use_of(item.target)
            return use is not None and use.symbol.role == "ref" and f"of `{item.target.text}`" in diagnostic.message
    return False


def without_echoes(findings: list[Finding], analysis: Analysis) -> list[Finding]:
    """One habit is one fault: `+` between many words, a function that assigns its own name, or `r.[name]`."""
    habits: dict[Node, list[Finding]] = {}  # by the phrase that shows it
    echoes: set[tuple[str, Node]] = set()
    for finding in findings:
        notes = analysis.notes_at(finding.node)
        if isinstance(term := finding.term, Application):
            if term.kind == "+" and isinstance(notes.facts.get(finding.node), Word):
                habits.setdefault(term.phrase, []).append(finding)
            elif term.kind in ("arr", "change-arr") and _attribute_meant(term, notes.facts):
                echoes.add(("identifier-not-declared", term.right))
        elif finding.code == "variable-expected" and (use := notes.uses.get(finding.node)):
            function = use.symbol.declaration
            own = use.symbol.kind == "function" and function.start < finding.node.start < function.end
            if own and (use.access == WRITES or function in habits):
                habits.setdefault(function, []).append(finding)
    echoes.update((finding.code, finding.node) for alike in habits.values() for finding in alike[1:])
    return [finding for finding in findings if (finding.code, finding.node) not in echoes]


def _kind(fact: Fact) -> str:
    return fact.body.kind if fact.body else ""


def _pops_for(wanted: Fact, place: Node, notes: Notes) -> bool:
    """Whether `pop` stands where an element of its list is wanted."""
    term = notes.terms.get(place)
    body = notes.facts[term].body if isinstance(term, Application) and term.kind == "pop" else None
    return body is not None and wanted.body is not None and body.element.shape is wanted.body.shape


def _attribute_meant(term: Application, facts: dict[Node, Fact]) -> str:
    """Of `r.[name]` or `r.['name']`."""
    body = facts[term.subject].body
    index = facts[term.right]
    name = term.right.text if isinstance(term.right, Token) and index is UNKNOWN else None
    name = index.text if isinstance(index, Word) and term.right.kind == "WORD" else name
    return name if name and body and name in body.attributes else ""


class _FixBuilder:
    """Makes the fixes for an operation that was given the wrong body."""

    def __init__(self, analysis: Analysis, term: Application) -> None:
        self._analysis = analysis
        self._term = term
        self._notes = analysis.notes_at(term)

    def fix(self, culprit: Node, found: str) -> Fix | None:
        kind = self._term.kind
        if (kind, found) == ("+", "word"):
            return self._glued()
        if (kind, found) == ("arr", "word"):
            return self.as_call("letter")
        if (kind, found) == ("arr", "list"):
            return self.as_call("element")
        if found == "word":
            return self._ordered()
        if (kind, found) == ("glue", "number"):
            edits = (
                replacement(self._analysis.parsed.text, culprit.start, culprit.start, "text("),
                Edit(culprit.end, culprit.end, ")"),
            )
            return self._with_built_in("text", edits)
        if kind == "arr" and (name := _attribute_meant(self._term, self._notes.facts)) and self._is_selection():
            return Fix(f"Write `.({name})`", (Edit(self._term.site.start, self._term.end, f".({name})"),), certain=True)
        return None

    def _with_built_in(self, name: str, edits: tuple[Edit, ...]) -> Fix | None:
        return None if hides_a_built_in(self._analysis.root.items) else Fix(f"Use `{name}`", edits, certain=True)

    def _is_selection(self) -> bool:
        """Whether the term is written with a dot after its subject, and is no part that is assigned."""
        term = self._term
        return term.site.kind == "." and term.start < term.site.start and term.phrase in self._notes.terms

    def _chain_of_words(self) -> Chain | None:
        chain = self._term.phrase
        if isinstance(chain, Chain) and all(isinstance(self._notes.fact_of(each), Word) for each in chain.operands):
            return chain
        return None

    def _glued(self) -> Fix | None:
        chain = self._chain_of_words()
        text = self._analysis.parsed.text
        if chain is None or any(sign.kind != "+" for sign in chain.signs):
            return None
        edits = []
        for sign in chain.signs:
            before = "" if text[sign.start - 1].isspace() else " "
            after = "" if text[sign.end].isspace() else " "
            edits.append(Edit(sign.start, sign.end, f"{before}glue{after}"))
        return Fix("Use `glue`", tuple(edits), certain=not self._may_be_numbers(chain))

    def _ordered(self) -> Fix | None:
        chain = self._chain_of_words()
        sign = self._term.kind
        parsed = self._analysis.parsed
        if chain is None or sign not in _ORDER.split() or parsed.buffer.comments_between(chain.start, chain.end):
            return None
        sides = [parsed.source_of(side) for side in chain.operands]
        if sign in (">", "<="):
            sides.reverse()
        call = f"precedes({', '.join(sides)})"
        if sign.endswith("="):
            call = f"not {call}"
        fix = self._with_built_in("precedes", (replacement(parsed.text, chain.start, chain.end, call),))
        return fix and fix._replace(certain=not self._may_be_numbers(chain))

    def _may_be_numbers(self, chain: Chain) -> bool:
        """Whether its words are numerals, so that arithmetic may have been meant after all."""
        words = [self._notes.fact_of(each) for each in chain.operands]
        texts = [word.text for word in words if isinstance(word, Word) and word.text is not None]
        return bool(texts) and all(text.strip("-").replace(".", "").isdigit() for text in texts)

    def as_call(self, name: str) -> Fix | None:
        """`w.[i]` as `letter(w, i)`, or `xs.(size)` as `length(xs)`."""
        term = self._term
        if not self._is_selection():
            return None
        index = "" if term.attribute else ", " + self._analysis.parsed.source_of(term.right)
        opening = replacement(self._analysis.parsed.text, term.start, term.start, f"{name}(")
        return self._with_built_in(name, (opening, Edit(term.site.start, term.end, f"{index})")))
