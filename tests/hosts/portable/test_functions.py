"""Each compiled function against its Python model, in IronCalc."""

import zlib
from itertools import groupby

import numpy as np
import pytest
from openpyxl.utils import get_column_letter

from satxl.catalogue.errors import CellError
from satxl.catalogue.kinds import Text
from satxl.catalogue.library import functions
from satxl.catalogue.sheet_call import call_from_sheet
from satxl.engine import LiveWorkbook

from support.footprints import Gaussian
from support.full_run import quick_for, scaled
from support.ironcalc_sheets import IronCalcWorkbook
from support.portable import LIBRARY, portable, without_record
from support.sheet_cases import CASES, as_rows, drawn
from support.small_workbooks import workbook
from support.vba import Cells

# These take dates or element sets, need special functions that Excel lacks, or look into other calls.
_NOT_PORTABLE = """
ACM_THROUGHPUT CHANNEL_PLAN CODING_GAIN ELEVATION_SHARE GAS_ATTEN_LINE_BY_LINE GATEWAY_OUTAGE GEO_ECLIPSE
IM_PRODUCTS IONO_SCINT_FADE MAG_DECLINATION MAG_LATITUDE MAKE_TLE MODULATION_LOSS NGSO_MAX_LOSS NGSO_OUTAGE
NGSO_OUTAGE_AT NGSO_RAIN_OUTAGE PLACE RELIABILITY_K_OF_N RELIABILITY_SERIES RELIABILITY_STANDBY
RELIABILITY_SYSTEM SATXL_CAUTION SATXL_CAUTION_EACH SATXL_EXPLAIN SAT_LOOK SAT_PASS SAT_PASSES SAT_POSITION
SEA_REFLECTION_FADE SOLAR_FLUX SUN_DECLINATION SUN_OUTAGE SUN_OUTAGE_SEASON SUN_OUTAGE_TABLE SUN_POSITION
TLE_CHECK TLE_ELEMENTS TLE_TABLE TWTA_TWO_TONE_CIM TWTA_TWO_TONE_OBO UNCODED_BER UNCODED_EBN0 WALKER
WATER_FILM_LOSS WET_ANTENNA_ACTS WET_ANTENNA_FIT WET_ANTENNA_LOSS WET_RADOME_LOSS YEARLY_PCT_AT_RISK
YEARLY_RISK
"""
NOT_PORTABLE = _NOT_PORTABLE.split()
TOPICS = {
    topic.name: [f.name for f in own] for topic, own in groupby(functions().values(), lambda f: f.topic)
}
SLOW = ("LINK_CNI", "MIN_LINK_DISH", "SMALLEST_ANTENNAS", "SMALLEST_HPA", "RAIN_OUTAGE")


def at_random(function, count):
    random, example = np.random.default_rng(zlib.crc32(function.name.encode())), CASES["example"](function)
    example += [None] * (len(function.parameters) - len(example))

    def one(parameter, typical, share):
        if random.random() > share:
            return typical
        if isinstance(parameter.kind, Text) and parameter.kind.spellings and not parameter.series:
            return random.choice(parameter.kind.spellings).item().lower()
        value = drawn(parameter, typical, random) if typical is not None or random.random() < 0.5 else None
        return float(f"{value:.15g}") if type(value) is float else value  # as a cell holds it

    return [
        [one(*pair, (1, 0.3)[turn % 2]) for pair in zip(function.parameters, example, strict=False)]
        for turn in range(count)
    ]


def sheet_of(calls):
    """A workbook of calls, and what Python gives for each range of it."""
    cells, expected, top, row = {}, {}, 1, 1
    for name, arguments in calls:
        given = [each.rows if isinstance(each, Cells) else each for each in arguments]
        value, references = as_rows(call_from_sheet(functions()[name], given).value), []
        for rows in (None if each is None else as_rows(each) for each in given):
            for down, own in enumerate(rows or ()):
                for across, cell in enumerate(own):
                    written = '=""' if cell == "" else str(cell) if isinstance(cell, CellError) else cell
                    cells[f"Given!{get_column_letter(across + 1)}{top + down}"] = written
            references.append(f"Given!{area(top, rows)}" if rows else "")
            top += len(rows or ())
        formula = f"={name}({','.join(references)})"
        cells[area(row, value)] = f"{{{formula}}}" if ":" in area(row, value) else formula
        expected[f"S!{area(row, value)}"] = value, (name, given)
        row += len(value)
    return workbook(cells), expected


def area(top, rows):
    last = f"{get_column_letter(len(rows[0]))}{top + len(rows) - 1}"
    return last if last == f"A{top}" else f"A{top}:{last}"


def is_same(ours, theirs):
    if type(ours) is type(theirs) is float:
        return abs(ours - theirs) <= 1e-9 * max(1, abs(ours))
    return str(ours) == str(theirs) and isinstance(ours, bool) == isinstance(theirs, bool)


def differences(calls, engine=IronCalcWorkbook):
    content, expected = sheet_of(calls)
    copy = portable(content)
    assert copy.fixed == []
    book = engine(copy.content)
    return [
        (call, ours, theirs)
        for place, (rows, call) in expected.items()
        for our_row, their_row in zip(rows, as_rows(book.value(place)), strict=True)
        for ours, theirs in zip(our_row, their_row, strict=True)
        if not is_same(ours, theirs)
    ]


@pytest.mark.usefixtures("p618_14")
@pytest.mark.parametrize("topic", quick_for(["GEOMETRY", "CARRIER", "ATMOSPHERE"], TOPICS))
def test_it_equals_python_at_random_and_at_its_limits(topic):
    own = [functions()[name] for name in TOPICS[topic] if name not in NOT_PORTABLE]
    assert [name for name in TOPICS[topic] if not LIBRARY.has(functions()[name])] == [
        name for name in TOPICS[topic] if name in NOT_PORTABLE
    ]
    calls = [
        (function.name, arguments)
        for function in own
        for arguments in (
            *(case(function) for case in CASES.values()),
            *at_random(function, 4 if function.name in SLOW else scaled(6, 20)),
        )
        if arguments is not None
    ]
    assert differences(calls) == []


@pytest.mark.parametrize("topic", quick_for(["ANTENNA"], ["ANTENNA", "AVAILABILITY", "RAIN", "TRANSPONDER"]))
def test_the_branch_that_excel_takes_equals_python(topic):
    """satxl's engine looks up a whole array at once, as Excel does and IronCalc does not."""
    calls = [
        (name, CASES["example"](functions()[name])) for name in TOPICS[topic] if name not in NOT_PORTABLE
    ]
    assert differences(calls, lambda content: LiveWorkbook(without_record(content))) == []


def test_a_column_against_a_row_gives_a_grid_and_other_sizes_an_error():
    down, across = Cells([[1000.0], [-1.0], [38_000.0]]), Cells([[4.0, None, 12.0]])
    sites = Cells([[51.5], [25.8]]), Cells([[-0.14], [-80.2]])
    calls = [
        ("FSPL", [down, across]),
        ("COMBINE_DB", [Cells([[10.0, None], [20.0, 30.0]]), 15.0]),
        ("TOTAL_ATTEN_TERMS", [*sites, 12.0, 30.0, Cells([[0.1], [200.0]]), 1.2]),
        ("TOTAL_ATTEN_TERMS", [51.5, -0.14, Cells([[12.0, 20.0]]), 30.0, 0.1, 1.2]),
        ("CASCADE_TEMP", [Cells([[50.0], [None], [300.0]]), Cells([[20.0], [10.0], [None]])]),
        ("STANDARD_HPA", [7.0, 14.0, None, "2.5 W, 6; 12.5"]),
        ("STANDARD_HPA", [7.0, 14.0, "linear", Cells([[4.0], [25.0], ["16 W"]])]),
        ("STANDARD_HPA", [7.0, 14.0, None, "4, many"]),
        *(("EMISSION_DESIGNATOR", [0.1805, each, "1d"]) for each in ("16apsk 3/4", "GMSK", "QPSK or 8QAM")),
        *(("POL_TILT", [51.5, -0.14, 28.2, each]) for each in ("h", "Right-hand circular", "12.5", "up")),
    ]
    assert differences(calls) == []
    unequal = portable(workbook({"A1:A3": "{=FSPL({1;2;3},{4;12})}"})).content
    assert IronCalcWorkbook(unequal).value("S!A1:A3") == [["#VALUE!"]] * 3


@pytest.mark.parametrize("has_peak", [True, False])
def test_a_footprint_of_many_contours_inside_and_outside(has_peak):
    beam, random = Gaussian(), np.random.default_rng(5)
    columns = np.array(beam.columns(24), float)
    if not has_peak:
        columns = columns[:, columns[1] < columns[1].max()]
    sites = beam.ground(random.uniform(0, 24, 12), random.uniform(0, 2 * np.pi, 12))
    lists = [Cells([[float(f"{each:.12g}")] for each in own]) for own in (*sites, *columns)]
    assert differences([("FOOTPRINT_LEVEL", [*lists[:2], float(beam.sat_lon), *lists[2:]])]) == []
