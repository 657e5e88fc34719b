"""The denotations of declarations (§4.3, §4.4): each binds names in a state."""

from __future__ import annotations

from lingua_core.semantics.errors import AbstractError
from lingua_core.semantics.instructions import Action
from lingua_core.semantics.notation import TRANSPARENT, Clause, let, loads, otherwise, passes, ruling
from lingua_core.semantics.observer import Observer
from lingua_core.semantics.state import CALLEE, Procedure, State, TypeConstant, Variable, demand_free, new_variable
from lingua_core.semantics.types import WrittenType
from lingua_core.syntax.tree.base import Token
from lingua_core.syntax.tree.items import Multiprocedure, Routine, TypeDefinition, VariableDeclaration
from lingua_core.syntax.tree.shapes import declared_names, routines_of

_A_FREE_NAME = (TRANSPARENT, loads("find.ide.sta ≠ ?", "identifier-not-free"))
_A_TYPE = (let("typ = Ste.[tex].sta"), passes("typ : Error", "sta ◄ typ"))

VARIABLE_DECLARATION = Clause(
    "let",
    "Svd.[let ide be tex tel].sta",
    "Makes a variable that has a type, and no value yet.",
    ruling("§4.3"),
    (*_A_FREE_NAME, *_A_TYPE, otherwise("sta[ide/(Ω, typ)]")),
)
TYPE_DEFINITION = Clause(
    "set",
    "Std.[set ide as tex tes].sta",
    "Gives a type a name.",
    ruling("§4.3"),
    (*_A_FREE_NAME, *_A_TYPE, otherwise("sta[ide/typ]")),
)


def denote_typed_declaration(item: VariableDeclaration | TypeDefinition, observer: Observer) -> Action:
    written = WrittenType(item.type, observer)
    is_variable = isinstance(item, VariableDeclaration)

    def binding(name: Token) -> Action:
        def bind(state: State) -> None:
            demand_free(state, name)
            its_type = written.evaluate(state)
            state[name.text] = new_variable(None, *its_type) if is_variable else TypeConstant(its_type, len(state))

        return observer.binding(item, name, bind)

    names = declared_names(item)
    bindings = [binding(name) for name in names]
    texts = [name.text for name in names]
    settled_in: object = item  # the procedure in whose body the names are known to be free, and the type to be fixed

    def declare(state: State) -> None:
        nonlocal settled_in
        if state.get(CALLEE) is settled_in:
            body, yoke = written.last
            for text in texts:
                state[text] = variable = Variable()
                variable.value = None
                variable.body = body
                variable.yoke = yoke
            return
        settled_in = item
        for bind in bindings:
            bind(state)
        if is_variable and written.is_fixed_in(state):
            settled_in = state[CALLEE]

    return declare


PROCEDURE_DECLARATION = Clause(
    "proc",
    "Sipd.[proc ide (val fpar-v ref fpar-r) pres posts pro end proc].sta",
    "Declares a procedure. Nothing in it is evaluated until it is called.",
    f"{ruling('§4.4')}, and `pres` and `posts` are additions",
    (*_A_FREE_NAME, otherwise("sta[ide/the procedure, which sees itself and the types and procedures of sta]")),
)
FUNCTION_DECLARATION = Clause(
    "fun",
    "Sfpd.[fun ide (fpar) pres posts pro return dae as tex end fun].sta",
    "Declares a function. The short form `fun ide (fpar) dae endfun` has neither `pro` nor `tex`.",
    f"{ruling('§4.4')}, and `pres` and `posts` are additions",
    (*_A_FREE_NAME, otherwise("sta[ide/the function, which sees itself and the types and procedures of sta]")),
)
MULTIPROCEDURE = Clause(
    "multiproc",
    "Smpd.[begin multiproc ipd-1 … ipd-n end multiproc].sta",
    "Declares procedures, named `ide-1` to `ide-n`, that may call each other: all of them, or none.",
    ruling("§4.4"),
    (
        TRANSPARENT,
        loads("(∃ i) find.ide-i.sta ≠ ? or repeats.(ide-1,…,ide-n)", "identifier-not-free"),
        otherwise("sta[ide-i/procedure i, which sees all n and the types and procedures of sta]"),
    ),
)


def denote_routine_declaration(item: Routine | Multiprocedure) -> Action:
    members = routines_of(item)

    def declare(state: State) -> None:
        horizon = len(state) + len(members)
        for count, member in enumerate(members):
            try:
                demand_free(state, member.name)
            except AbstractError:
                for _ in range(count):
                    state.popitem()
                raise
            state[member.name.text] = Procedure(member, state, horizon)

    return declare
