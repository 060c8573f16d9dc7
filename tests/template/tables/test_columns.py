"""A column that could change the answer is used, or it stops the run. The others go through."""

import pytest

from satxl import InputError
from satxl.template import load_template, template_names
from satxl.template.tables.vocabulary import TERMS

from support.table_files import workbook

CUSCO = {"lat_deg": -13.5, "lon_deg": -71.97}


def with_column(heading, cell):
    return f"Lat;Lon;{heading}\n-13.5;-71.97;{cell}\n"


@pytest.mark.parametrize(
    ("name", "heading", "cell", "key", "value"),
    [
        ("sites", "Downlink EIRP", "44", "site_eirp_dbw", 44),
        ("sites", "sat_eirp_dbw", "44", "site_eirp_dbw", 44),
        ("sites", "Satellite EIRP [dBm]", "74", "site_eirp_dbw", 44),
        ("sites", "Sat G/T (dB/K)", "-2", "site_gt_dbk", -2),
        ("sites", "HPA size", "8", "site_hpa_w", 8),
        ("sites", "BUC (dBm)", "40", "site_hpa_w", 10),
        ("sites", "BUC", "500 mW", "site_hpa_w", 0.5),
        ("sites", "Target availability", "99.7%", "site_target_pct", 99.7),
        ("sites", "Antenna (cm)", "98", "site_dish_m", 0.98),
        ("sites", "Antenna", "4 ft", "site_dish_m", 1.2192),
        ("sites", "DishSize", "1.8*", "site_dish_m", 1.8),
        ("sites", "Elevation mask (°)", "12", "site_min_el_deg", 12),
        ("sites", "Rain rate (mm/h)", "42", "site_r001_mmh", 42),
        ("sites", "r001_mmh", "42", "site_r001_mmh", 42),
        ("sites", "Nombre", "Cusco", "site", "Cusco"),
        ("dth", "Symbol rate (kS/s)", "30000", "symbol_rate_msps", 30),
        ("dth", "Symbol rate", "3e7 Bd", "symbol_rate_msps", 30),
        ("dth", "Sat EIRP (kW)", "100", "sat_eirp_dbw", 50),
        ("dth", "Uplink frequency (MHz)", "17800", "up_f_ghz", 17.8),
        ("dth", "LNB noise figure (dB)", "1.1", "lnb_nf_db", 1.1),
        ("dth", "Polarization", "v", "pol", "V"),
        ("ngso", "Station", "Cusco", "site_name", "Cusco"),
        ("ngso", "min_elevation_deg", "7", "min_el_deg", 7),
        ("site-study", "Availability (%)", "99.7", "wanted_pct", 99.7),
        ("low-band", "Frequency (Hz)", "437500000", "f_ghz", 0.4375),
    ],
)
def test_the_trades_words_and_units_give_the_input(values, name, heading, cell, key, value):
    assert values(with_column(heading, cell), name) == [CUSCO | {key: value}]


@pytest.mark.parametrize(
    ("name", "heading", "cell"),
    [
        ("sites", "EIRP (dBW)", "44"),  # it could be the terminal's
        ("sites", "G/T", "3"),
        ("sites", "Antenna", "1.8"),
        ("sites", "Antenna make", "Acme 1.8 m offset"),
        ("sites", "Antenna type", "0.6m Acme"),
        ("sites", "BUC model", "1W"),
        ("sites", "Availability per year (%)", "99.99"),
        ("sites", "E.I.R.P.", "44"),
        ("sites", "Size (cm)", "75"),
        ("sites", "Potencia (W)", "2"),
        ("sites", "Cut-off (deg)", "15"),
        ("sites", "Service level (%)", "99.9"),
        ("dth", "Modulation", "32APSK"),
        ("low-band", "Surroundings", "Indoors"),
        ("sites", "Radome (dB)", "0.5"),
        ("sites", "Level", "44 dBW"),
        ("sites", "Availabilty", "99.9"),
        ("sites", "Ground level AMSL", "3400"),
        ("sites", "Frequency (GHz)", "12.5"),  # one for all the sites
        ("sites", "MODCOD", "QPSK 1/2"),
        ("dth", "Sat EIRP (dBuV)", "60"),
        ("dth", "eficiency", "0.5"),
        ("dth", "Uplink EIRP", "80"),
        ("dth", "Modcode", "QPSK 1/2"),
        ("dth", "Dish", "Acme 80 cm"),
        ("ngso", "Dish gain (dBi)", "44"),
    ],
)
def test_a_column_that_may_be_an_input_stops_the_run_until_it_is_named(values, name, heading, cell):
    with pytest.raises(InputError, match="--rename") as refusal:
        values(with_column(heading, cell), name)
    assert f'"{heading}"' in str(refusal.value)
    assert values(with_column(heading, cell), name, rename=[f"{heading}="]) == [CUSCO]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Account", "100234"),
        ("Site code", "A7"),
        ("Power supply (V)", "230"),
        ("Last outage", "2026-03-04"),
        ("Discount (%)", "12"),
        ("Cable (m)", "45"),
        ("Antenna", "Prodelin"),
        ("Antenna model", "1123"),
        ("BUC", "Terrasat"),
        ("BUC serial no.", "88120"),
        ("Dish price (USD)", "420.5"),
        ("Antenna height (m)", "12"),
        ("Population", "428450"),
        ("Region", "South East"),
        ("Satellite", "Example 3"),
        ("Standard", "Gold"),
        ("CIR (kbps)", "512"),
        ("Frequency (MHz)", "11900"),  # as the input file has it
        ("EIRP", ""),
    ],
)
def test_a_column_that_changes_nothing_goes_through(values, heading, cell):
    assert values(with_column(heading, cell)) == [CUSCO]


def test_a_column_counts_though_it_is_blank_for_a_thousand_rows(read):
    with pytest.raises(InputError, match="Radome"):
        read("Lat,Lon,Radome (dB)\n" + "-13.5,-71.97,\n" * 1200 + "-13.5,-71.97,1\n")


def test_a_renamed_column_keeps_the_unit_that_it_states(values):
    read = values(with_column("Contour (dBm)", "74"), rename=["Contour (dBm)=site_eirp_dbw"])
    assert read == [CUSCO | {"site_eirp_dbw": 44}]


@pytest.mark.parametrize("name", sorted(set(template_names()) - {"geo-link"}))
def test_every_template_with_one_site_knows_its_position(values, name):
    (row,) = values("Latitude,Long\n-13.5,-71.97\n", name)
    assert {key.removeprefix("station_"): value for key, value in row.items()} == CUSCO


def test_of_two_stations_a_heading_must_say_which(values):
    with pytest.raises(InputError, match=r"(?s)Lat=down_lat_deg.*Lon=down_lon_deg"):
        values("Lat,Lon\n-13.5,-71.97\n", "geo-link")
    (row,) = values("Rx lat,Rx lon,Uplink dish (m)\n-13.5,-71.97,4.5\n", "geo-link")
    assert row == {"down_lat_deg": -13.5, "down_lon_deg": -71.97, "up_dish_m": 4.5}


def test_every_term_names_inputs_that_some_template_has():
    names = {name for template in template_names() for name in load_template(template).inputs}
    assert {name for term in TERMS for name in term.inputs.split()} <= names


@pytest.mark.parametrize(
    "ending", ["* Surveyed in 2026,,", "Note: heights are rough", "\nPositions are from GPS"]
)
def test_a_footnote_is_left_out_with_a_note(read, ending):
    table = read(f"Site,Lat,Lon\nCusco,-13.5,-71.97\n{ending}\n")
    assert [row.cells[0] for row in table.rows()] == ["Cusco"]
    assert ending.strip(",\n") in table.notes[0]


@pytest.mark.parametrize(
    "name",
    ["Puno", "Hospital of the Holy Cross", "* Puno,-15.8,", "Puno,,,A long way up the hill by the lake."],
)
def test_a_site_with_no_position_is_no_footnote(values, name):
    with pytest.raises(InputError, match=r"Lon .* is missing"):
        values(f"Site,Lat,Lon,Remarks\nCusco,-13.5,-71.97\n{name}\n")


def test_a_row_that_starts_with_a_hash_is_a_site_if_it_has_figures(values):
    rows = values("Site,Lat,Lon\n# checked, twice\n# 4 Plaza Mayor,-13.5,-71.97\n")
    assert rows == [CUSCO | {"site": "# 4 Plaza Mayor"}]


def test_a_raised_digit_is_not_read_as_a_decimal(values):
    with pytest.raises(InputError, match="must be a number"):
        values(with_column("Dish¹ (m)", "1.2¹"))


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        ("7,Cusco,-13.5,-71.97,0\n8,Puno,-15.84,-70.02,0\n", ",site,lat,lon"),
        ("-171.75;-13.83;Apia\n", "lon,lat,site"),
        ("Station\t13°30'S\t71°58'W\n", "site,lat,lon"),
        ("Cusco,FH46al\n", "site,position"),
    ],
)
def test_the_advice_for_a_list_with_no_header_fits_it(values, content, advice):
    with pytest.raises(InputError, match=f"--columns {advice}"):
        values(content)
    assert values(content, columns=advice)[0]["lat_deg"] == pytest.approx(-13.6, abs=0.25)


def test_decimal_commas_are_not_taken_for_unnamed_columns(values):
    with pytest.raises(InputError, match="5 cells under 3"):
        values("Cusco,-13,5,-71,97\n", columns="site,lat,lon")


@pytest.mark.parametrize(
    ("site", "code_page"),
    [("Омск", "cp1251"), ("부산", "cp949"), ("Łódź", "cp1250"), ("Eskişehir", "cp1254")],
)
def test_a_code_page_is_not_guessed(values, site, code_page):
    content = f"Site,Lat,Lon\n{site},-13.5,-71.97\n".encode(code_page)
    with pytest.raises(InputError, match=r"UTF-8.*--encoding"):
        values(content)
    assert values(content, encoding=code_page)[0]["site"] == site


@pytest.mark.parametrize("heading", ["Contour [dBm]", "contour_dBm", "Contour dBm"])
def test_so_it_does_however_that_is_written(values, heading):
    assert values(with_column(heading, "74"), rename=[f"{heading}=site_eirp_dbw"])[0]["site_eirp_dbw"] == 44


@pytest.mark.parametrize(
    "content",
    [
        ",,ft,dBm\nLat,Lon,Dish,Level\n-13.5,-71.97,4,36.0206",
        "Lat,Lon,Dish,Level\ndeg,deg,ft,dBm\n-13.5,-71.97,4,36.0206",
        workbook(
            [("B2", '0.0"°E";0.0"°W"'), ("C2", '0" ft"'), ("D2", '0.0" dBm"')],
            Sites=[["Lat", "Lon", "Dish", "Level"], [-13.5, -71.97, 4, 36.0206]],
        ),
    ],
    ids=["above", "below", "in the format"],
)
def test_a_unit_counts_wherever_it_stands(values, content):
    expected = CUSCO | {"site_dish_m": 1.2192, "site_hpa_w": 4}
    assert values(content, rename=["Level=site_hpa_w"]) == [pytest.approx(expected, abs=1e-4)]


def test_a_merged_figure_holds_for_each_of_its_rows(values):
    rows = [["Lat", "Lon", "Dish"], [-13.5, -71.97, 1.8], [-15.8, -70.0], [-12.0, -77.0]]
    dishes_m = [row.get("site_dish_m") for row in values(workbook(merged=["C2:C3"], Sites=rows))]
    assert dishes_m == [1.8, 1.8, None]


def test_the_results_of_an_earlier_batch_are_no_inputs(values):
    content = with_column(
        "line;status;availability_pct;amplifier_w;gt_dbk;model_cautions", "2;pass;99.9;4;15;"
    )
    assert values(content, "dth") == [CUSCO]


def test_a_second_table_does_not_hide_the_first(values):
    with pytest.raises(InputError, match="two tables"):
        values("Lat,Lon\n-15.8,-70.0\n\nLat,Lon,Dish (m)\n-13.5,-71.97,1.8")
