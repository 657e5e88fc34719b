"""The fix for `argument-not-identifier`: each argument that is an expression goes into a variable of its own.

The variable is assigned just before its item, under the conditions that guarded the argument. A reference argument
is assigned back after the call. Where that could mean something else than the call as written, there is no fix.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple, assert_never

from lingua_core.checker.analysis import Analysis
from lingua_core.checker.report.expected import sample_of
from lingua_core.checker.symbols import Parameter
from lingua_core.diagnostics.diagnostic import Diagnostic, Edit, Fix, edited_part
from lingua_core.ide.context.cursor import Span, item_around, routine_around, span_of, token_at
from lingua_core.ide.edits import editing
from lingua_core.ide.edits.hoisting import GuardedAssignment, Hoisting, guards_on, under_their_guards
from lingua_core.ide.edits.safety import caught_errors, has_a_sure_shape
from lingua_core.semantics.bodies import Body
from lingua_core.syntax.tree import expressions as written
from lingua_core.syntax.tree import items
from lingua_core.syntax.tree.base import Node
from lingua_core.syntax.tree.concrete import Constant
from lingua_core.syntax.tree.contents import free_names
from lingua_core.syntax.tree.shapes import inner_items, without_parentheses
from lingua_core.syntax.tree.terms import always, term_of

CODE = "argument-not-identifier"
_Call = written.FunctionCall | items.ProcedureCall


class _Argument(NamedTuple):
    """An argument that is no name."""

    node: written.Expression
    call: _Call
    path: list[Node]  # from the root down to the node


class _PassedPart(NamedTuple):
    """A reference argument such as `xs.[i]`, which is assigned back from its new variable."""

    phrase: written.Expression
    text: str
    variable: str


class _NewVariable(NamedTuple):
    """A variable for one argument, with the items that declare it and give it its value."""

    name: str
    declaration: str
    assignment: GuardedAssignment
    placeholder: str | None  # an assignment ahead of a guarded one, so that no path leaves it Ω
    part: _PassedPart | None


class _Plan(NamedTuple):
    """The fix for one item, apart from the declarations that its `owner` needs."""

    item: items.AnyItem
    owner: Node
    variables: list[_NewVariable]
    edits: list[Edit]


def fixes_of_arguments(analysis: Analysis, diagnostic: Diagnostic) -> list[Fix]:
    """One for the item of the diagnostic, and one for the file if other items need it too."""
    groups = _by_item(analysis, [error for error in analysis.parsed.errors if error.code == CODE])
    marked = _argument_at(analysis, diagnostic)
    item = item_around(marked.path) if marked else None
    own = _Planner(analysis).plan(item, groups[item]) if item else None
    if own is None:
        return []
    title = _title([variable.name for variable in own.variables])
    certain = has_a_sure_shape(analysis) and _is_faultless(analysis, own)
    fixes = [Fix(title, _edits(analysis, [own]), certain)]
    plans = _plans(analysis, groups)
    if len(plans) > 1:
        count = sum(len(groups[plan.item]) for plan in plans)
        how_many = f"all {count}" if len(plans) == len(groups) else str(count)
        fixes.append(Fix(f"Put {how_many} such arguments of the file into new variables", _edits(analysis, plans)))
    return fixes


def certain_edits(analysis: Analysis, errors: list[Diagnostic]) -> tuple[tuple[Edit, ...], int]:
    """The edits that mend as many of these errors as can be for certain, and how many those are."""
    if not errors or not has_a_sure_shape(analysis):
        return (), 0
    groups = _by_item(analysis, errors)
    plans = [plan for plan in _plans(analysis, groups) if _is_faultless(analysis, plan)]
    return _edits(analysis, plans), sum(len(groups[plan.item]) for plan in plans)


def _by_item(analysis: Analysis, errors: list[Diagnostic]) -> dict[items.AnyItem, list[_Argument]]:
    groups: dict[items.AnyItem, list[_Argument]] = defaultdict(list)
    for error in errors:
        argument = _argument_at(analysis, error)
        if argument and (item := item_around(argument.path)):
            groups[item].append(argument)
    return groups


def _plans(analysis: Analysis, groups: dict[items.AnyItem, list[_Argument]]) -> list[_Plan]:
    planner = _Planner(analysis)
    return [plan for item, arguments in groups.items() if (plan := planner.plan(item, arguments))]


def _is_faultless(analysis: Analysis, plan: _Plan) -> bool:
    """Whether no argument has a fault of its own, which would be copied."""
    faults = [finding.node for finding in analysis.notes_at(plan.item).findings if finding.severity == "error"]
    return not any(edit.start <= fault.start < edit.end for edit in plan.edits for fault in faults)


def parameter_for(analysis: Analysis, call: _Call, node: Node) -> Parameter | None:
    use = analysis.use_of(call.callee)
    parameters = use.symbol.summary.parameters if use and use.symbol.summary else ()
    by_reference = node in call.arguments.references
    actuals = call.arguments.references if by_reference else call.arguments.values
    formals = [each for each in parameters if each.by_reference == by_reference]
    return next((formal for formal, actual in zip(formals, actuals, strict=False) if actual is node), None)


def _title(names: list[str]) -> str:
    if len(names) > 1:
        return f"Put the {len(names)} arguments into new variables"
    return f"Put the argument into a new variable `{names[0]}`" if names else "Remove the parentheses"


def _argument_at(analysis: Analysis, error: Diagnostic) -> _Argument | None:
    token = token_at(analysis.parsed, error.start)
    path = analysis.path_to(token) if token else []
    for place, node in enumerate(path):
        call = path[place - 3] if place > 3 and isinstance(path[place - 1], written.Actuals) else None
        is_marked = span_of(node) == (error.start, error.end)
        if is_marked and isinstance(node, written.Expression) and isinstance(call, _Call):
            return _Argument(node, call, path[: place + 1])
    return None


def _edits(analysis: Analysis, plans: list[_Plan]) -> tuple[Edit, ...]:
    declarations: dict[Node, list[str]] = defaultdict(list)
    for plan in plans:
        if not isinstance(plan.item, items.ExpressionFunction):  # which gets a whole new body
            declarations[plan.owner] += [variable.declaration for variable in plan.variables]
    # Of insertions at one place, a declaration comes first, and then that of the inner item.
    edits = [editing.add_declarations(analysis.parsed, owner, texts) for owner, texts in declarations.items() if texts]
    for plan in sorted(plans, key=lambda each: (each.item.end, -each.item.start)):
        edits += plan.edits
    return editing.merged(edits)


class _Planner:
    """Plans the fix for one item after another, with names that no other plan has."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis = analysis
        self._parsed = analysis.parsed
        self._caught = caught_errors(analysis)
        self._fresh = editing.fresh_names(analysis.parsed)
        self._replacements: list[Edit] = []  # in the item under way; the outermost so far

    def plan(self, item: items.AnyItem, arguments: list[_Argument]) -> _Plan | None:
        if item in self._parsed.damaged or isinstance(item, items.ErrorHandler):
            return None  # an assignment before a handler would be passed over just when the handler needs it
        by_node: dict[Node, _Argument] = {argument.node: argument for argument in arguments}
        hoisting = Hoisting(self._analysis, item, by_node)
        if hoisting.confusable & self._caught or len(hoisting.order) < len(by_node):
            return None
        self._replacements = []
        variables = []
        for argument in [by_node[node] for node in hoisting.order]:
            if self._analysis.use_of(argument.call.callee) is None:
                return None  # the call is wrong anyway, and what was meant may well take an expression
            bare = without_parentheses(argument.node)
            if bare.kind == "NAME":
                self._replace(argument.node, bare.text)
                continue
            variable = self._variable_for(argument)
            if variable is None:
                return None
            variables.append(variable)
            self._replace(argument.node, variable.name)
        insertions = self._insertions(item, variables) if variables else []
        if insertions is None:
            return None
        return _Plan(item, routine_around(arguments[0].path), variables, insertions + self._replacements)

    def _variable_for(self, argument: _Argument) -> _NewVariable | None:
        node = argument.node
        parameter = parameter_for(self._analysis, argument.call, node)
        body = self._analysis.notes_at(node).fact_of(node).body
        if body is None and parameter is not None:
            body = parameter.type.body
        its_type = editing.spelt(body)
        if body is None or its_type is None:
            return None
        name = self._fresh(parameter.name.text if parameter else "argument")
        guards = self._guards(argument)
        sample = sample_of(body) if guards else None
        bare = without_parentheses(node)
        is_reference = node in argument.call.arguments.references
        return _NewVariable(
            name,
            declaration=f"let {name} be {its_type} tel",
            assignment=GuardedAssignment(guards, f"{name} := {self._text(span_of(node))}"),
            placeholder=f"{name} := {sample}" if sample else None,
            part=_PassedPart(bare, self._text(span_of(bare)), name) if is_reference else None,
        )

    def _replace(self, node: Node, name: str) -> None:
        """It takes the place of the replacements inside the node."""
        self._replacements = [each for each in self._replacements if not node.start <= each.start < node.end]
        self._replacements.append(Edit(*span_of(node), name))

    def _text(self, span: Span) -> str:
        start, end = span
        inside = [each for each in self._replacements if start <= each.start and each.end <= end]
        return edited_part(self._parsed.text, start, end, inside)

    def _guards(self, argument: _Argument) -> list[tuple[str, bool]]:
        if isinstance(term_of(argument.node, always), Constant):
            return []
        return [(self._text(span), value) for span, value in guards_on(argument.path)]

    def _insertions(self, item: items.AnyItem, variables: list[_NewVariable]) -> list[Edit] | None:
        parsed = self._parsed
        assignments = under_their_guards([variable.assignment for variable in variables])
        first_time = [variable.placeholder for variable in variables if variable.placeholder] + assignments
        before = [editing.insert_before(parsed, item, text) for text in first_time]
        match item:
            case items.ExpressionFunction():
                result = editing.spelt(self._result_of(item, item.result))
                gap = editing.gap_before(parsed, item.result)
                body = f";{gap}".join([variable.declaration for variable in variables] + first_time)
                opening = Edit(item.result.start, item.result.start, f"{body}{gap}return ")
                ending = Edit(item.result.end, item.result.end, f" as {result}")
                return [opening, ending] if result else None
            case items.BlockFunction():
                return [editing.insert_after(parsed, inner_items(item)[-1], text) for text in first_time]
            case items.Loop():  # it tests its condition again after each round
                return before + [editing.insert_after(parsed, item.block.items[-1], text) for text in assignments]
            case items.ProcedureCall():
                back = self._assigned_back(item, [variable.part for variable in variables if variable.part])
                return None if back is None else before + [editing.insert_after(parsed, item, text) for text in back]
            case items.Assignment() | items.PartAssignment() | items.Assertion():
                return before
            case items.Conditional() | items.OneArmedIf():
                return before
            case items.VariableDeclaration() | items.TypeDefinition() | items.ProcedureDeclaration():
                return None
            case items.Multiprocedure() | items.YokeReplacement() | items.Skip() | items.Structured():
                return None
            case _:
                assert_never(item)

    def _result_of(self, function: items.ExpressionFunction, result: written.Expression) -> Body | None:
        """The one body of all branches. A branch that only calls the function again has that of the others."""
        bodies = set()
        pending = [result]
        while pending:
            branch = without_parentheses(pending.pop())
            if isinstance(branch, written.ConditionalExpression):
                pending += (branch.yes, branch.no)
            elif not (isinstance(branch, written.FunctionCall) and branch.callee.text == function.name.text):
                bodies.add(self._analysis.notes_at(branch).fact_of(branch).body)
        return bodies.pop() if len(bodies) == 1 else None

    def _assigned_back(self, call: items.ProcedureCall, passed: list[_PassedPart]) -> list[str] | None:
        references = [without_parentheses(each) for each in call.arguments.references]
        plain = {each.text for each in references if each.kind == "NAME"}
        parts: dict[str, list[_PassedPart]] = defaultdict(list)
        read: set[str] = set()
        for part in passed:
            phrase = part.phrase
            if not isinstance(phrase, written.Selection) or phrase.subject.kind != "NAME":
                return None
            parts[phrase.subject.text].append(part)
            read.update(name.text for selector in phrase.selectors for name in free_names(selector))
        if not plain.isdisjoint(parts):
            return None  # a variable is passed both whole and in part
        if read & {*plain, *parts}:
            return None  # after the call, an index could be another
        if parts and len(plain) + len(parts) > 1 and "yoke-not-satisfied" in self._caught:
            return None  # a call stores all its references or none
        found = [_stored(variable, group) for variable, group in parts.items()]
        return None if "" in found else found


def _stored(variable: str, parts: list[_PassedPart]) -> str:
    """One assignment, as the variable's yoke need not hold between two; "" if there is no such."""
    if len(parts) == 1:
        return f"{parts[0].text} := {parts[0].variable}"
    changes = []
    for phrase, text, name in parts:
        selectors = phrase.selectors if isinstance(phrase, written.Selection) else []
        if len(selectors) != 1 or not isinstance(selectors[0], written.IndexSelector):
            return ""
        index = text[text.index("[") + 1 : -1].strip(" ")
        changes.append(f"{index} <= {name}")
    return f"{variable} := change-arr {variable} by {', '.join(changes)} ee"
