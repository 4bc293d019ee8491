"""Two devices' yearly calibrations, a replaced certificate and a revoked one.

A signature and an issue always bear the day on which they are made, so these records are old only
in their dates of receipt and calibration, and say so. Their PDFs are left to the worker.
"""

from random import Random
from typing import Any

from certificates.actions import replace, revoke
from certificates.models import Certificate
from instruments.actions.drafts import edit_session
from instruments.models import DecisionRule, Session
from labcal.demo.past import readings
from labcal.demo.register import Example, examples
from labcal.demo.work import Bench

# The tester's error in %, by years ago, against a limit of 1 %. Its latest waits for the verifier.
AS_FOUND = {5: 0.56, 4: 0.85, 3: 1.16, 2: 0.27, 1: 0.54, 0: 0.86}
AS_LEFT = {3: -0.02}
ENTERED_LATE = "本记录为演示用的历史数据，于建立演示实验室当日补录并签发。"


def calibrate_over_the_years(bench: Bench) -> None:
    chance = Random(1)  # noqa: S311
    tester = bench.another_device(examples()["coating-adhesion"], "H")
    tester["decision_rule"] = DecisionRule.SIMPLE
    tube = examples()["oscillating-tube"]  # this year's calibration is the example itself
    bath = bench.another_device(examples()["delineator-bath"], "H")

    records = []
    for years_ago in range(max(AS_FOUND), 0, -1):
        days_ago = 365 * years_ago
        steady = readings.tube(chance, tube["record"]["items"])
        records.append(_verified(bench, tube, days_ago + 7, items=steady))
        records.append(_verified(bench, tester, days_ago - 3, **_drifted(chance, years_ago)))
    records.append(_verified(bench, bath, 40, items=bath["record"]["items"]))
    *_, last_of_tube, _, of_bath = bench.approve(*records)

    # Only an issued certificate can be replaced or revoked, so these two cannot wait.
    _replace(bench, bench.issue(last_of_tube))
    revoke(bench.approver, bench.issue(of_bath), "传感器的布放位置不符合规范，须重新校准。")
    bench.submit(bench.begun(tester, days_ago=1, **_drifted(chance, 0)))


def _drifted(chance: Random, years_ago: int) -> dict[str, Any]:
    found = readings.tester(chance, AS_FOUND[years_ago])
    if years_ago in AS_LEFT:
        return {"as_found": found, "items": readings.tester(chance, AS_LEFT[years_ago])}
    return {"items": found}


def _verified(bench: Bench, example: Example, days_ago: int, **observed: Any) -> Session:
    record = bench.begun(example, days_ago, remarks=ENTERED_LATE, **observed)
    return bench.verify(bench.submit(record))


def _replace(bench: Bench, original: Certificate) -> None:
    copy = replace(bench.approver, original, "相对湿度誊抄有误，按纸质记录更正。").session
    corrected = {"environment": copy.environment | {"humidity": "65"}}
    copy = edit_session(bench.calibrator, copy, copy.revision, corrected)
    bench.approve(bench.verify(bench.submit(copy)))
