from lingua_core.checker.analysis import analyse
from lingua_core.checker.report.reporting import Report
from lingua_core.diagnostics.diagnostic import Diagnostic
from lingua_core.settings import Settings
from support import program

TEXT = program(
    "fun _f (n as number) 1 / n endfun;\n"
    "fun _g (m as number) 1 / m endfun;  # lingua: ignore[can-fail, not-proved]\n"
    "fun _h () 1 / 0 endfun"
)


def test_the_provers_warnings_follow_the_settings_and_say_nothing_twice():
    starts = [TEXT.index(f"{divisor} endfun") for divisor in "nm0"]
    proved = [Diagnostic("can-fail", "", start, start + 1, "warning") for start in starts]
    report = Report(analyse(TEXT), Settings(strict=True, severity={"can-fail": "hint"}))
    assert [(each.code, each.severity, each.start) for each in report.diagnostics(None, proved)] == [
        ("can-fail", "hint", starts[0]),
        ("division-by-zero", "error", starts[2]),
    ]
