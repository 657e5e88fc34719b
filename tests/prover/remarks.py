"""Holds what a proof says of single places against runs: obligations, calls, loops, invariants and measures."""

from lingua_core.prover.budget import Budget
from lingua_core.prover.results import Place
from lingua_core.prover.trials.runs import Runner
from lingua_core.syntax.document import parse
from lingua_core.syntax.tree.items import Loop, Routine
from lingua_core.syntax.tree.shapes import all_items


def place_of(node):
    return Place(node.start, node.end)


def routine_named(root, name):
    return next((item for item in all_items(root) if isinstance(item, Routine) and item.name.text == name), None)


def hold_obligations(proof, subject, run, call):
    """Where a run ended in an error, neither that place nor a call that led to it is said to be proved."""
    halt = run.halt
    if run.ending != "error":
        return
    place = place_of(halt.node)
    calls = [place_of(each) for each in halt.calls]
    if halt.code == "precondition-failed":
        place = calls[0]
    if subject.holds(place):
        here = [each for each in proof.obligations if each.within is None and each.code == halt.code]
        answers = {each.answer for each in here if each.place == place}
        assert answers != {"proved"}, f"a false obligation: {call}"
    for each_call in calls:
        answers = {each.answer for each in proof.obligations if each.within == each_call}
        assert answers != {"proved"}, f"a call that is falsely proved: {call}"


def hold_endings(proof, root, run, call):
    """No loop around the place where a run went round in circles, or around a call that led there, is said to end."""
    if run.ending != "endless":
        return
    places = [place_of(each) for each in (run.halt.node, *run.halt.calls)]
    stuck = [item for item in all_items(root) if isinstance(item, Loop) and any(map(place_of(item).holds, places))]
    headings = [places[0], *[place_of(loop.opener) for loop in stuck]]
    for repetition in proof.repetitions:
        assert repetition.ends != "proved" or repetition.place not in headings, f"a false ending: {call}"


def with_remarks_written(text, proof):
    """The program with each printed invariant and measure of a loop in its heading, so that a run tests them."""
    loops = {place_of(item.opener): item for item in all_items(parse(text).root) if isinstance(item, Loop)}
    for repetition in sorted(proof.repetitions, reverse=True):
        if repetition.kind == "loop":
            loop = loops[repetition.place]
            at = (loop.decreases or loop.header_end).start
            clauses = [f" invariant {each} " for each in repetition.invariants]
            if repetition.measure and "," not in repetition.measure and not loop.decreases:
                # A measure that was found may fall by as little as the last of the 20 places.
                clauses.append(f" decreases ({repetition.measure}) * 1{'0' * 20} ")
            text = text[:at] + "".join(clauses) + text[at:]
    return text


def hold_invariants(excerpt, name, proof, clean_calls, steps):
    """A call that ended cleanly still does with the remarks written in. Gives how many calls were tried so."""
    text = with_remarks_written(excerpt.text, proof)
    if text == excerpt.text:
        return 0
    parsed = parse(text)
    assert not parsed.errors, f"a remark that is not Lingua:\n{text}"
    runner = Runner(parsed.root, routine_named(parsed.root, name), Budget())
    for arguments in clean_calls:
        run = runner.run(arguments, 10 * steps)
        assert run.ending != "error", f"a false remark, {run.halt.message}: {runner.call_text(arguments)} in\n{text}"
    return len(clean_calls)
