"""Tables as people save them give the same inputs as clean ones."""

import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from satxl import InputError
from satxl.files import limits
from satxl.template.inputs import check_value
from satxl.template.loading import parse_template
from satxl.template.tables import TableOptions, read_table

from support.reference import reference_path
from support.table_files import workbook

TEMPLATE = parse_template(
    "sample",
    """
    title = "Sample"
    summary = ""
    version = 1
    subtitle = ""
    sheets.Inputs = {}
    axes.carrier = { most = 3 }
    [[section]]
    sheet = "Inputs"
    site = { example = "A" }
    lat_deg = { like = "ELEVATION.lat_deg", example = 0 }
    lon_deg = { like = "ELEVATION.lon_deg", example = 0 }
    alt_km = { like = "ELEVATION.alt_km", optional = true }
    target_pct = { within = [95, 99.999], example = 99 }
    efficiency = { like = "ANT_GAIN.efficiency", default = 0.6 }
    pol = { like = "RAIN_ATTEN.pol", choices = ["H", "V"], default = "H" }
    [[section]]
    sheet = "Inputs"
    per = ["carrier"]
    dish_m = { like = "ANT_GAIN.dish_m", example = 1 }
    """,
)
CLEAN = "site,lat_deg,lon_deg,alt_km\nSão Paulo,-23.55,-46.625,0.76\nQuito,-0.2,-78.5,2.85\n"
SITES = [
    {"site": "São Paulo", "lat_deg": -23.55, "lon_deg": -46.625, "alt_km": 0.76},
    {"site": "Quito", "lat_deg": -0.2, "lon_deg": -78.5, "alt_km": 2.85},
]


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("tables") / "sites.csv"

    def read(content, **options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, TEMPLATE, {"carrier": 2}, TableOptions.take({}, **options))

    return read


def outcomes(table):
    """The values of each row, or its line and what is wrong with it."""
    found = []
    for row in table.rows():
        try:
            found.append(table.values(row))
        except InputError as error:
            found.append(f"{row.line}: {error}")
    return found


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        *(CLEAN.replace(",", separator) for separator in (";", "\t", "|", ", ")),
        *(CLEAN.replace("\n", end) for end in ("\r\n", "\r", "\n\n", ",,\n,,,\n")),
        CLEAN.replace(",", ";").replace(".", ","),
        f"```csv\n{CLEAN}```".replace("São ", "São\xa0"),
        "sep=;\n" + CLEAN.replace(",", ";"),
        "Site list, with the lat and lon of each\n\n" + CLEAN,
        "# exported today\n# " + CLEAN + "# the end\n",
        CLEAN.replace("Quito", "site,lat_deg,lon_deg,alt_km\nQuito"),
        'Name,LATITUDE,Long,Altitude (m)\nSão Paulo,23.55S,46°37\'30"W,760\nQuito,−0.2,W 78.5°,"2,850"\n',
        "City;Lat (°S);Lon (°W);Height\nSão Paulo;23,55;46,625;760 m\nQuito;0,2;78,5;2.850 m\n",
        "Site,Lat,Lon,Height\n,deg,deg,m\nSão Paulo,-23.55,-46.625,760\nQuito,-0.2,-78.5,2850\n",
        workbook(
            Notes=[["Read me"]], List=[["Sites"], [], list(SITES[0]), *(list(s.values()) for s in SITES)]
        ),
    ],
    ids=lambda content: "xlsx" if content[:2] == b"PK" else repr(content[:24]),  # a zip holds the time
)
def test_a_file_as_people_save_it_reads_like_the_clean_one(table, content):
    assert outcomes(table(content)) == SITES


@pytest.mark.parametrize(
    ("key", "text", "number"),
    [
        ("lat_deg", "33.9S", -33.9),
        ("lat_deg", "33,9 south", -33.9),
        ("lat_deg", "40°26'46\"N", 40.446111),
        ("lat_deg", "40º 26′ 46″ S", -40.446111),
        ("lat_deg", "40d26m46s", 40.446111),
        ("lat_deg", "-0:30", -0.5),
        ("lat_deg", "N 40 26.5", 40.441667),
        ("lon_deg", "101°W", -101),
        ("lon_deg", "19.2E", 19.2),
        ("lon_deg", "–1.5e1", -15),
        ("target_pct", "99.9%", 99.9),
        ("target_pct", "99,999 %", 99.999),
        ("efficiency", "65%", 0.65),
        ("alt_km", "1 600 m", 1.6),
        ("alt_km", "1000 ft", 0.3048),
        ("dish_m", "60 cm", 0.6),
    ],
)
def test_an_input_file_takes_the_same_spellings(key, text, number):
    assert check_value(TEMPLATE.inputs[key], text, key) == pytest.approx(number, abs=1e-6)


@pytest.mark.parametrize(
    ("key", "text", "message"),
    [
        ("lat_deg", "101°W", "swapped"),
        ("lat_deg", "-33.9S", "not both"),
        ("lat_deg", "40°61'", "not degrees, minutes"),
        ("lat_deg", "1.2.3", "must be a number"),
        ("lon_deg", "46 O", "must be a number"),  # west in Spanish, east in German
        ("dish_m", "60%", "must be a number"),
        ("dish_m", "1e999", "must be from"),
        ("alt_km", "1,061 m", "may be 1.061 or 1061"),
        ("target_pct", "0.999", "looks like a fraction"),
    ],
)
def test_a_doubtful_spelling_is_refused(key, text, message):
    with pytest.raises(InputError, match=message):
        check_value(TEMPLATE.inputs[key], text, key)


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("10,20\n", {"columns": "lat,lon"}, {"lat_deg": 10, "lon_deg": 20}),
        ("lat;height\n1;500\n", {"height_unit": "ft"}, {"lat_deg": 1, "alt_km": 0.1524}),
        ("lat,Latitude\n1,2\n", {"rename": ["lat="]}, {"lat_deg": 2}),
        (workbook(A=[["lat"], [1]], B=[["lat"], [2]]), {"sheet": "b"}, {"lat_deg": 2}),
        ("site\nЌ Омск\n".encode("cp1251"), {"encoding": "cp1251"}, {"site": "Ќ Омск"}),
    ],
    ids=["columns", "height-unit", "rename", "sheet", "encoding"],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(table, content, options, expected):
    with pytest.raises(InputError, match="--" + next(iter(options)).replace("_", "-")):
        table(content)
    assert outcomes(table(content, **options)) == [expected]


def test_a_mark_before_three_digits_is_settled_by_the_rest_of_the_file_or_by_the_user(table):
    assert "--decimal" in outcomes(table("lat;alt_m\n1;1,061\n"))[0]
    assert "--decimal" in outcomes(table("lat;alt_m\n1,5;1.061\n2.5;0\n"))[0]
    assert outcomes(table("lat;alt_m\n1;1,061\n", decimal="point"))[0]["alt_km"] == 1.061
    assert outcomes(table("lat;alt_m\n16,756;1.061\n"))[0] == {"lat_deg": 16.756, "alt_km": 1.061}
    assert outcomes(table("dish_m\n0,6\n")) == [{"dish_m": 0.6}]


def test_a_bad_row_is_named_by_its_line_and_the_rest_go_on(table):
    text = 'site,lat,dish_m_2\n"Two\nlines",1,\nB,95,x\n"C,1,1\nD,1,5,1\nE,,1\n#7,2,3\n'
    first, *bad, last = outcomes(table(text))
    assert first == {"site": "Two\nlines", "lat_deg": 1}
    assert last == {"site": "#7", "lat_deg": 2, "dish_m_2": 3}
    expected = ["4: lat is 95", "5: A quotation mark", "6: It has 4 cells", "7: lat () is missing"]
    assert [message[: len(start)] for message, start in zip(bad, expected, strict=True)] == expected
    assert 'dish_m_2 is "x"' in bad[0]


def test_cells_of_a_workbook_mean_what_they_show(table):
    rows = [["target_pct", "efficiency", "pol", "site"], [0.999, 0.65, "v", 12], [99.5, "=1/2"], [99.7]]
    formats = [("A2", "0.0%"), ("B2", "0%"), ("A4", '0.0"%"')]
    shown, formula, literal = outcomes(table(workbook(formats, Rows=rows)))
    assert shown == {"target_pct": 99.9, "efficiency": 0.65, "pol": "V", "site": "12"}
    assert "3: efficiency is a formula with no value" in formula
    assert literal == {"target_pct": 99.7}


def test_half_a_position_draws_a_note(table):
    assert "no column for lon_deg" in table("lat,Owner\n1,5\n").notes[-1]


def test_a_row_of_totals_is_no_site(table):
    assert "4: It looks like a row of totals" in outcomes(table(CLEAN + "Total,-23.75,-125.125,3.61\n"))[-1]


@pytest.mark.parametrize(("content", "message"), [("\n \n", "is empty"), (CLEAN + "\0", "not a text file")])
def test_a_file_that_is_no_table_says_why(table, content, message):
    with pytest.raises(InputError, match=message):
        table(content)


def test_too_many_rows_are_refused(table, monkeypatch):
    monkeypatch.setattr(limits, "TABLE_ROWS", 1)
    with pytest.raises(InputError, match="over 1 rows"):
        table(CLEAN)


def test_the_brazil_list_of_satlink(table):
    content = reference_path("real-files", "satlink_brazil_list.csv").read_bytes()
    with pytest.raises(InputError, match='"height" has no unit'):
        table(content, rename="Delta Footprint=")
    sites = outcomes(table(content, height_unit="m", rename="Delta Footprint="))
    rows = list(csv.reader(content.decode("latin-1").splitlines(), delimiter=";"))[1:]
    assert [list(site.values()) for site in sites] == [
        [name, float(lat), float(lon), int(height) / 1000] for _, name, lat, lon, height, _ in rows
    ]


@given(
    st.lists(
        st.tuples(st.text("aé,;\"'= 1", min_size=1).map("x{}x".format), st.integers(-90_000, 90_000)),
        min_size=1,
    ),
    st.sampled_from(",;\t"),
    st.sampled_from(".,"),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_what_a_csv_writer_wrote_comes_back(table, sites, separator, mark, encoding):
    rows = [(name, str(lat / 1000).replace(".", mark)) for name, lat in sites]
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([("Name", "Lat"), *rows])
    read = outcomes(table(text.getvalue().encode(encoding)))
    assert read == [{"site": name, "lat_deg": lat / 1000} for name, lat in sites]


@given(st.integers(0, 179), st.integers(0, 59), st.integers(0, 599), st.sampled_from("EW"))
def test_degrees_minutes_and_seconds(degrees, minutes, tenths, side):
    read = check_value(TEMPLATE.inputs["lon_deg"], f"{degrees}°{minutes}'{tenths / 10}\"{side}", "lon")
    assert read * 36_000 == pytest.approx((36_000 * degrees + 600 * minutes + tenths) * (-1) ** (side == "W"))


@given(st.one_of(st.binary(), st.text("0123456789.,;-°'\"\n %eNSm#").map(str.encode)))
def test_any_bytes_give_possible_values_or_a_message(table, content):
    try:
        read = outcomes(table(b"lat,alt_m,target_pct\n" + content))
    except InputError as error:
        read = [str(error)]
    assert all(isinstance(each, str) or abs(each["lat_deg"]) <= 90 for each in read)
