from collections import Counter

import pytest

from prover.soundness import functions, generated, hold, mutants


@pytest.mark.parametrize(("source", "seeds"), [(functions, 25), (generated, 6), (mutants, 12)])
def test_no_run_contradicts_what_was_proved(source, seeds):
    counts = Counter()
    for seed in range(seeds):
        for excerpt in source(seed):
            hold(excerpt, counts, effort=0.04)
    assert counts["proved"] and counts["failing"] and counts["runs"] > 100
