import random

import pytest

from lingua_core.semantics.bodies import NUMBER, sequence_body
from lingua_core.semantics.sequences import Sequence


@pytest.mark.parametrize("seed", range(20))
def test_every_version_keeps_its_elements_and_what_is_known_of_them(seed):
    chooser = random.Random(seed)
    versions = [(Sequence(sequence_body("array", NUMBER), [1]), [1])]
    for _ in range(600):
        sequence, model = versions[-1] if chooser.random() < 0.85 else chooser.choice(versions)
        assert sequence.elements() == model
        assert {index for index, element in enumerate(model) if element < 0} <= set(sequence.untested("positive"))
        if min(model, default=1) > 0:
            sequence.remember("positive")
        index, element = chooser.randint(0, len(model)), chooser.choice([*range(1, 30), -1])
        if model and chooser.random() < 0.3:
            versions.append((sequence.without_last(), model[:-1]))
        else:
            versions.append((sequence.with_element(index, element), [*model[:index], element, *model[index + 1 :]]))
    assert all(sequence.elements() == model for sequence, model in versions)
