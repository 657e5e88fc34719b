"""The domains and the auxiliary notions that the clauses use."""

from __future__ import annotations

from typing import NamedTuple


class Domain(NamedTuple):
    """A set of the model, with the equation that defines it. `variable` runs over it in the clauses."""

    name: str
    definition: str
    meaning: str
    source: str
    variable: str = ""

    @property
    def equation(self) -> str:
        return f"{self.name} = {self.definition}"


_DOMAINS = (
    Domain("Boolean", "{tt, ff}", "The two truth values.", "§3.1"),
    Domain("Number", "the decimals with at most 20 places", "Numbers are exact.", "§3.1; the 20 places are a ruling"),
    Domain("Word", "{'} Alphabet* {'}", "Texts, whose characters are code points.", "§3.1"),
    Domain("Identifier", "the names", "Variables, types and procedures share one name space.", "§3.1", "ide"),
    Domain("List", "Data*", "Tuples of data, which may be empty. Element 1 is the top.", "§3.1"),
    Domain("Array", "Number ⇒ Data", "Mappings from 1,…,n, where n is at least 1. They are written as tuples.", "§3.1"),
    Domain("Record", "Identifier ⇒ Data", "Mappings from attributes to data.", "§3.1"),
    Domain("Data", "Boolean | Number | Word | List | Array | Record", "What programs compute with.", "§3.1", "dat"),
    Domain(
        "Body",
        "{('Boolean'), ('number'), ('word')} | {'L'} × Body | {'A'} × Body | {'R'} × (Identifier ⇒ Body)",
        "The structure of a datum. All elements of a list or an array have one body.",
        "§3.2",
        "bod",
    ),
    Domain("Composite", "{(dat, bod) | dat has the body bod}", "A datum together with its body.", "§3.2", "com"),
    Domain("BooComposite", "{(tt, ('Boolean')), (ff, ('Boolean'))}", "The composites of the truth values.", "§3.2"),
    Domain(
        "Error",
        "{'division-by-zero', 'overflow', …}",
        "The abstract errors: words that say what went wrong, and that `if-error` can catch.",
        "§2.5",
    ),
    Domain(
        "Transfer",
        "(Composite | Error) ↦ (Composite | Error)",
        "A function of one composite, its subject.",
        "§3.2",
        "tra",
    ),
    Domain("Yoke", "(Composite | Error) ↦ (BooComposite | Error)", "A transfer that says true or false.", "§3.2"),
    Domain("Type", "Body × Transfer", "A body with a yoke. Its clan is the composites that fit both.", "§3.2", "typ"),
    Domain(
        "Value",
        "(Data | {Ω}) × Type",
        "What a variable holds, written `((dat, bod), tra)`. Before the first assignment its datum is Ω.",
        "§3.2",
    ),
    Domain("Valuation", "Identifier ⇒ Value", "The variables.", "§3.3"),
    Domain("Store", "Valuation × (Error | {'OK'})", "The variables, and the error register.", "§3.3"),
    Domain("TypEnv", "Identifier ⇒ Type", "The types that `set` has named.", "§3.3"),
    Domain("ProEnv", "Identifier ⇒ Procedure | Function", "The procedures and functions.", "§3.3"),
    Domain("Env", "TypEnv × ProEnv", "What a state holds besides its store.", "§3.3"),
    Domain(
        "State",
        "Env × Store",
        "The types, procedures and variables, with the error if there is one.",
        "§3.3",
        "sta, loc",
    ),
    Domain("ActPar", "() | Identifier | ActPar × ActPar", "The arguments of a call, which are names.", "§4.4", "apar"),
    Domain(
        "ForPar", "() | Identifier × TypExpDen | ForPar × ForPar", "The parameters, each with its type.", "§4.4", "fpar"
    ),
    Domain(
        "ImpPro",
        "ActPar × ActPar ↦ Store → Store",
        "A procedure. Given its `val` and `ref` arguments, it changes the store, or runs for ever.",
        "§4.4",
    ),
    Domain(
        "FunPro",
        "ActPar ↦ State → (Composite | Error)",
        "A function. Given its arguments, it gives a composite or an error, or runs for ever. It changes nothing.",
        "§4.4",
    ),
    Domain("Procedure", "ImpPro", "What `proc` declares.", "§3.3"),
    Domain("Function", "FunPro", "What `fun` declares.", "§3.3"),
    Domain(
        "DatExpDen",
        "State → Composite | Error",
        "What `Sde` makes of a data expression `dae`. It may be undefined, since a function may run for ever.",
        "§3.3",
    ),
    Domain("TraExpDen", "State ↦ Transfer | Error", "What `Stre` makes of a transfer expression `tre`.", "§3.3"),
    Domain("TypExpDen", "State ↦ Type | Error", "What `Ste` makes of a type expression `tex`.", "§3.3"),
    Domain("InsDen", "State → State", "What `Sin` makes of an instruction `ins`, which may run for ever.", "§4.2"),
    Domain("VarDecDen", "State ↦ State", "What `Svd` makes of the declaration of a variable.", "§4.3"),
    Domain("TypDefDen", "State ↦ State", "What `Std` makes of the definition of a type.", "§4.3"),
    Domain("PreDen", "State ↦ State", "What `Spre` makes of a preamble `pam`: a program's declarations.", "§4.6"),
    Domain("ProDen", "State → State", "What `Spr` makes of a program `pro`, which may run for ever.", "§4.6"),
)
DOMAINS = {domain.name: domain for domain in _DOMAINS}
DOMAIN_OF_FUNCTION = {
    "Sde": "DatExpDen",
    "Stre": "TraExpDen",
    "Ste": "TypExpDen",
    "Sin": "InsDen",
    "Svd": "VarDecDen",
    "Std": "TypDefDen",
    "Spre": "PreDen",
    "Sipd": "PreDen",
    "Smpd": "PreDen",
    "Sfpd": "PreDen",
    "Spr": "ProDen",
}


class Notion(NamedTuple):
    """An auxiliary function or sign. A clause uses it if `mark` occurs in one of its lines."""

    mark: str
    notation: str
    meaning: str


NOTIONS = (
    Notion("is-error.", "is-error.sta", "whether the state carries an error (§4.1)"),
    Notion("error.", "error.sta", "the error that it carries"),
    Notion("◄", "sta ◄ err", "the state with that error, or with 'OK', in its register (§4.1)"),
    Notion("find.", "find.ide.sta", "the value, type or procedure that the name stands for there, or `?`"),
    Notion(
        "sta[",
        "sta[ide/x]",
        "the state in which the name stands for `x`; likewise an array or a record, where `?` removes",
    ),
    Notion("●", "f ● g", "first `f`, then `g` (§2.1)"),
    Notion("TT", "TT", "the yoke that always holds (§3.2)"),
    Notion("Ω", "Ω", "the datum of a variable that has not been assigned (§3.2)"),
    Notion(
        "coherent",
        "bod-1 coherent bod-2",
        "they are equal, or both are records and one is the other with some more attributes (§4.1, and a ruling)",
    ),
    Notion("body.", "body.com", "the body of a composite or of a constant"),
    Notion(
        "sort.",
        "sort.com",
        "the initial of a body, or of a composite's: 'L', 'A' or 'R', or else 'Boolean', 'number' or 'word'",
    ),
    Notion("inner.", "inner.bod", "the body of the elements; of a record, the mapping from attributes to bodies"),
    Notion(
        "oversized.",
        "oversized.dat",
        "a number of size 10^40 or more, or a word, list or array longer than 1,000,000 (§3.1, and a ruling)",
    ),
    Notion("round.", "round.x", "`x` to 20 places; a half goes to the even neighbour"),
    Notion("floor.", "floor.x", "the greatest whole number that is not above `x`"),
    Notion("digits.", "digits.x", "the word that spells `x`, with no exponent and no trailing zeros"),
    Notion("©", "x © y", "two words or two tuples, joined (§2.3)"),
    Notion("before", "x before y", "whether a word is strictly before another, by code points"),
    Notion("length.", "length.x", "the number of elements, or of characters. `x.i` is number `i`, from 1"),
    Notion("rest.", "rest.x", "a tuple without its first element"),
    Notion("total.", "total.x", "the sum of a tuple, which is 0 if it is empty"),
    Notion("largest.", "largest.x", "the largest number of a tuple"),
    Notion("bag.", "bag.x", "the mapping from each element of a tuple to how often it occurs"),
    Notion("repeats.", "repeats.x", "whether a name occurs twice in a tuple"),
    Notion("wholes.", "wholes.(com-1, com-2)", "the whole numbers from one to the other, rising, as composites"),
    Notion("fixed.", "fixed.ide", "the composite that a name in a transfer stands for"),
    Notion("entry.", "entry.sta", "the formals of the innermost call that no range hides, with their values at entry"),
    Notion(
        "heading.",
        "heading.sta",
        "the state without local names. A value formal has its value at entry, and `result` is a function's result",
    ),
    Notion(
        "fallen.",
        "fallen.coms.sta",
        "it is the loop's first round; or, against the measures that the state remembers of the round before, "
        "some measure differs, and the first that does was at least 0 and has fallen by at least 1",
    ),
    Notion(
        "check.", "check.[x]", "the checks of some clauses of a specification, joined by ●; each passes an error on"
    ),
)
