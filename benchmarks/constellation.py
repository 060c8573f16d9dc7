"""Constellations from one site, beside the bare SGP4 array propagation: a day of 1,584 satellites at
one-minute steps, and an hour's passes of 9,000 against steps of 30 s.

Each of our runs starts from the constellation's text, with nothing remembered from the run before.
"""

import json
import sys
from collections.abc import Iterator

import numpy as np
from measure import Row, cpu_seconds, duration, new_process, report
from sgp4.api import Satrec, SatrecArray
from sgp4.exporter import export_omm

import satxl
from satxl.orbit import fleet, pass_search, satellites, visibility

SET_UP = """
import numpy as np, satxl
shell = satxl.walker(satxl.make_tle("2026-01-01", 550, 53), 72, 22, 17)
minutes = 46_023 + np.arange(1440) / 1440
"""
JOBS = {
    "SAT_LOOK: the highest satellite": "satxl.sat_look(48, 11, shell, minutes)",
    "ELEVATION_SHARE": "satxl.elevation_share(48, 11, shell, range(90), range(1, 91), 0, 46_023, 1, 60)",
}
MOST_TIMES, MOST_TIMES_FOR_PASSES, MOST_MB = 2, 7, 1000


def records_of(shell: object) -> list[Satrec]:
    return [Satrec.twoline2rv(*pair) for pair in satxl.tle_table(shell).to_numpy()[:, 1:]]


def bare_seconds(records: list[Satrec], count: int, step_s: float) -> float:
    array, parts = SatrecArray(records), np.arange(count) * step_s / 86_400
    return cpu_seconds(lambda: array.sgp4(np.full(count, 2_461_041.5), parts), runs=3)


def timed(work: str, code: str, names: dict[str, object], bare_s: float, most: float) -> Row:
    def afresh() -> None:
        for remembered in (
            satellites.read_satellites,
            fleet.fleet_of,
            visibility._simulated,
            pass_search.search,
        ):
            remembered.cache_clear()
        exec(code, names)

    ours_s = cpu_seconds(afresh, runs=3)
    ratio = ours_s / bare_s
    return Row(
        work, duration(ours_s), duration(bare_s), f"{ratio:.2f} times as long", f"{most} times", ratio <= most
    )


def rows() -> Iterator[Row]:
    names: dict[str, object] = {}
    exec(SET_UP, names)
    bare_s = bare_seconds(records_of(names["shell"]), 1440, 60)
    for work, code in JOBS.items():
        yield timed(work, code, names, bare_s, MOST_TIMES)
        peak_mb = new_process(SET_UP + code, runs=1).peak_mb
        yield Row("The same: peak memory", f"{peak_mb:.0f} MB", "", "", f"{MOST_MB} MB", peak_mb < MOST_MB)

    shell = satxl.walker(satxl.make_tle("2026-01-01", 550, 53), 100, 90, 1)
    records = records_of(shell)
    bare_s, messages = bare_seconds(records, 120, 30), []
    for record in records:  # as in a real list, each must be read, checked and probed for decay
        record.intldesg = "26001A"
        messages.append({**export_omm(record, f"SAT-{record.satnum}"), "BSTAR": 2e-4})
    code = "satxl.sat_passes(48, 11, text, 46_023, 1 / 24, 25)"
    for form, text in (("a Walker pattern", shell), ("OMM in JSON, with drag", json.dumps(messages))):
        yield timed(f"SAT_PASSES: {form}", code, {**names, "text": text}, bare_s, MOST_TIMES_FOR_PASSES)


if __name__ == "__main__":
    sys.exit(report("Bare SGP4", rows()))
