from lingua_core.prover.solving.z3_backend import Z3Backend

ASK = "(get-option :smt.arith.solver)"


def test_an_option_holds_for_its_own_backend_alone():
    earlier = Z3Backend()
    default = earlier.execute(ASK)
    chosen = Z3Backend()
    chosen.execute("(set-option :warning false)(set-option :smt.arith.solver 2)")
    assert earlier.execute(ASK) == Z3Backend().execute(ASK) == default
    assert chosen.execute(ASK).strip() == "2" != default.strip()
