"""The network template: each site against the scalar functions, and bad sites beside good ones."""

import pytest
from click.testing import CliRunner

import satxl
from satxl import InputError
from satxl.cli.main import cli
from satxl.engine import Cell, LiveWorkbook
from satxl.template import load_template
from satxl.template.input_file import inputs_as_toml, read_inputs
from satxl.template.inputs import check_inputs, example_values
from satxl.template.layout import MOST_GATHERED_ROWS
from satxl.workbook.building import build
from satxl.workbook.freeze.frozen_copy import freeze

from support.full_run import quick_for
from support.links import first, link
from support.networks import column
from support.reference import reference_path
from support.small_workbooks import reread
from support.templates import built_example, changed, error_cells

UP, DOWN = 1, -1
TEMPLATE = load_template("network")
COMMON = {name: value for name, value in example_values(TEMPLATE).items() if not isinstance(value, list)}
MIXED = {
    "site": ["=1+1", "Twin", "", "Twin & <co>", "Tokyo", "Thule", "Weak", "", "Deaf"],
    "lat_deg": [-15.79, -8.05, "", -8.05, 35.7, 77.5, -23.55, "10S", -10],
    "lon_deg": [-47.88, -34.88, "", -34.88, 139.7, -69.2, -46.63, "50°W", -50],
    "eirp_offset_db": [0, -2, "", -2, 0, 0, -20, "", 0],
    "gt_offset_db": [0, 0, "", 0, 0, 0, 0, "", -6],
}


def cell(book, name, place=0):
    return str(book.cells(name)[place])


def network(**given):
    return build(check_inputs(TEMPLATE, COMMON | given))


def input_file(folder, *lines):
    text = inputs_as_toml(check_inputs(TEMPLATE, example_values(TEMPLATE))).partition("# --- Sites")[0]
    (path := folder / "net.toml").write_text(text + "\n".join(lines), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def book():
    return built_example("network").workbook


@pytest.fixture(scope="module", params=[0, MOST_GATHERED_ROWS], ids=["row by row", "range calls"])
def mixed(request):
    return network(**{name: values + [""] * request.param for name, values in MIXED.items()})


def test_a_site_agrees_with_the_scalar_functions(book):
    site = {
        name: column(book, name)[3] for name in TEMPLATE.results if TEMPLATE.results[name].per == ("site",)
    }
    lat, lon, sat, p_pct = -8.05, -34.88, -65, 0.5
    alt_km = satxl.site_altitude(lat, lon)
    el_deg, range_km = satxl.elevation(lat, lon, sat, alt_km), satxl.slant_range(lat, lon, sat, alt_km)
    gas_db = satxl.gas_atten(lat, lon, 11.9, el_deg, 50)
    tsys_k = satxl.system_temp(satxl.antenna_temp(gas_db, 25), satxl.nf_to_temp(0.8), 0.1)
    tilt_deg = satxl.pol_tilt(lat, lon, sat, "V")

    def leaks(f_ghz, pol):
        """Faraday rotation's loss and XPD, and the XPD of the rain."""
        rotation_deg = satxl.faraday_rotation(f_ghz, satxl.slant_tec(100, el_deg))
        rain_db = satxl.rain_atten(lat, lon, f_ghz, el_deg, p_pct, pol)
        rain_xpd_db = satxl.xpd(rain_db, f_ghz, el_deg, p_pct, pol)
        return satxl.faraday_loss(rotation_deg), satxl.faraday_xpd(rotation_deg), rain_xpd_db

    turned_db, *xpds_db = leaks(11.9, tilt_deg)
    loss_db = satxl.fspl(range_km, 11.9) + gas_db + turned_db
    link = (47.5 - 2, loss_db, 30, 6.62 + 1.5, tsys_k, satxl.combine_db(17, *xpds_db))
    margin_db = satxl.dish_margin(lat, lon, 11.9, el_deg, p_pct, 1.2, *link, pol=tilt_deg, error_deg=0.2)
    assert (site["el_deg"], site["margin_db"]) == pytest.approx((el_deg, margin_db))
    assert site["faded_modcod"] == satxl.best_modcod(margin_db + 6.62)

    # The amplifier that it names, run forwards, leaves the return carrier just what it needs.
    turned_db, faraday_db, rain_xpd_db = leaks(14.2, 90 - tilt_deg)
    eirp_dbw = satxl.eirp(site["amplifier_w"], satxl.ant_gain(1.2, 14.2), 0.1 + 1)
    gas_db = satxl.gas_atten(lat, lon, 14.2, el_deg, 50)
    loss_db = satxl.fspl(range_km, 14.2) + satxl.pointing_loss(1.2, 14.2, 0.2) + gas_db + turned_db
    fade_db = satxl.total_atten(lat, lon, 14.2, el_deg, p_pct, 1.2, pol=90 - tilt_deg) - gas_db
    clear_db = satxl.combine_db(satxl.c_over_n(eirp_dbw, 5 - 2.5, loss_db, 1), 14, faraday_db)
    assert satxl.combine_db(clear_db - fade_db, rain_xpd_db) == pytest.approx(4.03 + 1.5)


@pytest.mark.parametrize(
    ("name", "value", "forward", "back"),
    [
        ("sat_lon_deg", -120, DOWN, DOWN),
        ("target_pct", 99.9, DOWN, DOWN),
        ("sat_eirp_dbw", 50, UP, 0),
        ("f_ghz", 20, DOWN, 0),
        ("pol", "C", DOWN, 0),
        ("symbol_rate_msps", 20, UP, 0),
        ("modcod", "QPSK 1/2", UP, 0),
        ("other_db", 12, DOWN, 0),
        ("sat_gt_dbk", 7, 0, UP),
        ("return_f_ghz", 30, 0, DOWN),
        ("return_pol", "C", 0, UP),
        ("return_symbol_rate_msps", 2, 0, DOWN),
        ("return_modcod", "8PSK 3/4", 0, DOWN),
        ("return_other_db", 20, 0, UP),
        ("hpa_w", 8, 0, UP),
        ("hpa_obo_db", 3, 0, DOWN),
        ("dish_m", 1.8, UP, UP),
        ("efficiency", 0.5, DOWN, DOWN),
        ("pointing_deg", 0.5, DOWN, DOWN),
        ("lnb_nf_db", 2, DOWN, 0),
        ("ground_noise_k", 60, DOWN, 0),
        ("feed_loss_db", 0.5, DOWN, DOWN),
        ("other_loss_db", 1, DOWN, DOWN),
        ("modem_loss_db", 0, UP, UP),
        ("system_margin_db", 2, DOWN, DOWN),
        ("lat_deg", 1, DOWN, DOWN),
        ("lon_deg", 5, DOWN, DOWN),
        ("alt_km", 3, UP, UP),
        ("eirp_offset_db", 1, UP, 0),
        ("gt_offset_db", 1, 0, UP),
        ("site_dish_m", 0.75, DOWN, DOWN),
    ],
)
@pytest.mark.sampled
def test_an_input_moves_the_forward_and_return_margins(book, name, value, forward, back):
    cuiaba, per_site = 6, TEMPLATE.inputs[name].per
    before = [column(book, result) for result in ("margin_db", "return_margin_db")]
    with changed(book, **{cell(book, name, cuiaba) if per_site else name: value}):
        after = [column(book, result) for result in ("margin_db", "return_margin_db")]
    for old, new, way in zip(before, after, (forward, back), strict=True):
        assert (new[cuiaba] > old[cuiaba]) - (new[cuiaba] < old[cuiaba]) == way
        assert not per_site or new[:cuiaba] == pytest.approx(old[:cuiaba])


def test_the_remaining_inputs_move_theirs(book):
    rate_mbps, modcods = book.value("info_rate_mbps"), column(book, "faded_modcod")
    with changed(book, pilots="On", standard="DVB-S2X"):
        assert book.value("info_rate_mbps") < rate_mbps
        assert column(book, "faded_modcod") != modcods
    with changed(book, min_el_deg=53):
        assert book.value("unseen_count") == sum(el < 53 for el in column(book, "el_deg")[:12]) > 0
    with changed(book, hpa_w=None, sat_gt_dbk=0):
        assert book.value("verdict").endswith("Not checked: BUC rating, fades at the hub.")


@pytest.mark.parametrize("place", [0, 3, 11])
def test_a_solved_figure_typed_back_leaves_no_margin(book, place):
    for name, answer, margin in (
        (cell(book, "site_dish_m", place), "min_dish_m", "least_db"),
        ("target_pct", "availability_pct", "margin_db"),
        ("hpa_w", "amplifier_w", "return_margin_db"),
    ):
        with changed(book, **{name: column(book, answer)[place]}):
            assert column(book, margin)[place] == pytest.approx(0, abs=1e-5)


@pytest.mark.sampled
def test_each_bad_site_says_why_and_spoils_nothing_else(mixed):
    book = mixed.workbook
    assert column(book, "status")[:10] == [
        *("Pass", "Pass", "", "Pass", "Fail: below the horizon", "Fail: satellite too low"),
        *("Fail: forward margin", "Pass", "Fail: amplifier", ""),
    ]
    assert book.value("verdict") == (
        f"FAIL: 4 of 8 sites do not close at 99.5 %, by up to {-column(book, 'margin_db')[6]:.2f} dB. "
        "2 cannot see the satellite."
    )
    assert column(book, "availability_pct")[6] == "Does not close"
    assert column(book, "chart_fail")[:10] == [0, 0, 0, 0, 1, 1, 1, 0, 1, 0]
    assert error_cells(book) == []
    alone = network(site="A", lat_deg=-15.79, lon_deg=-47.88).workbook
    assert column(alone, "margin_db")[0] == pytest.approx(column(book, "margin_db")[0])
    assert column(alone, "worst_site")[:2] == ["A", ""]
    assert alone.value("verdict").startswith("PASS: the site closes")


def test_the_worst_sites_come_first_and_a_tie_repeats_none(mixed):
    worst = column(mixed.workbook, "worst_site")
    assert worst[:6] == ["Tokyo", "Thule", "Weak", "Deaf", "Twin", "Twin & <co>"]
    assert (sorted(worst[6:8]), worst[8:]) == (["=1+1", "Row 14"], ["", ""])


def test_a_site_typed_into_a_spare_row_counts(book):
    with changed(book, **{cell(book, "site", -1): "New", cell(book, "lat_deg", -1): -5}):
        assert column(book, "status")[-1] == "Fail: no result"
        with changed(book, **{cell(book, "lon_deg", -1): -45}):
            assert (book.value("site_count"), book.value("pass_count")) == (13, 13)
            with changed(book, **{cell(book, "eirp_offset_db", -1): "a lot"}):
                assert (book.value("pass_count"), error_cells(book)) == (12, [])


def test_a_hopeless_link_fails_in_words(book):
    with changed(book, f_ghz=50, return_f_ghz=55, target_pct=99.999):
        first = [column(book, name)[0] for name in ("status", "faded_modcod", "min_dish_m", "amplifier_w")]
        assert first == ["Fail: forward margin", "None", "None will do", "None will do"]
        assert (book.value("largest_dish_m"), book.value("largest_amplifier_w")) == ("None will do",) * 2


def test_no_site_in_view_is_a_plain_failure():
    book = network(lat_deg=[0, 1], lon_deg=100).workbook
    assert book.value("verdict").endswith("2 cannot see the satellite.")


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"lat_deg": [1, ""], "lon_deg": [2, 3]}, "lat_deg_2 .* is missing"),
        ({"lat_deg": [""], "lon_deg": [""]}, "There is no site"),
        ({"lat_deg": 0, "lon_deg": -50, "other_db": 5}, "other_db must be above the 8.12 dB"),
        ({"lat_deg": 0, "lon_deg": -50, "edition": "P.618-14"}, "satxl data install"),
    ],
)
def test_inputs_that_give_no_result_are_refused(given, message, without_p618_14):
    with pytest.raises(InputError, match=message):
        network(**given)


def test_a_name_like_a_formula_stays_text():
    content = network(site=["=1+1", "=2+2"], lat_deg=0, lon_deg=-50).content
    for copy in (content, freeze(content).content):
        sheet = reread(copy, values=False)["Sites"]
        names = [(c.value, c.data_type, c.quotePrefix) for c in sheet["A"] if c.value in ("=1+1", "=2+2")]
        assert names == [("=1+1", "s", True), ("=2+2", "s", True)]


def test_in_a_long_table_more_sites_add_no_formula():
    some, many = (
        build(check_inputs(TEMPLATE, example_values(TEMPLATE, count)), with_report=False)
        for count in (MOST_GATHERED_ROWS, 300)
    )
    assert len(many.workbook.formulas()) == len(some.workbook.formulas())
    assert LiveWorkbook(many.content).value("pass_count") == 300


def test_sites_come_from_a_table_beside_the_input_file(tmp_path):
    table = "Name;Lat;Long;Height;Dish (cm);G/T offset\nA;10,5S;50W;500;90;\nB;1;-60;;;-2\n"
    (tmp_path / "sites.csv").write_text(table, encoding="utf-16")
    path = input_file(tmp_path, 'sites = "sites.csv"', 'table_height_unit = "m"', "gt_offset_db = -1")
    values = read_inputs(path).values
    read = [values[name][:3] for name in ("lat_deg", "alt_km", "site_dish_m", "gt_offset_db")]
    assert read == [[-10.5, 1, None], [0.5, None, None], [0.9, None, None], [-1, -2, None]]


@pytest.mark.sampled
def test_the_sites_sheet_of_a_workbook_is_such_a_table(tmp_path, mixed):
    (tmp_path / "old.xlsx").write_bytes(mixed.content)
    path = input_file(tmp_path, 'sites = "old.xlsx"', 'table_sheet = "Sites"')
    assert read_inputs(path).values["gt_offset_db"][:8] == [0, 0, 0, 0, 0, 0, None, -6]
    refused = CliRunner().invoke(cli, ["build", str(path), "-o", str(tmp_path / "old.xlsx")])
    assert (refused.exit_code, (tmp_path / "old.xlsx").read_bytes()) == (2, mixed.content)


@pytest.mark.parametrize(
    ("table", "line", "message"),
    [
        ("lat,lon\n1,2\n\n95,2\n1,x\n", "", r"(?s)line 4: lat is 95.*line 5: lon is \"x\""),
        ("lat,X\n1,2\n", "", "no column for lon_deg"),
        ("lat,lon\n1,2\n", "site = ['A']", "both sites and lists. Remove site"),
    ],
)
def test_a_bad_table_is_refused_by_line(tmp_path, table, line, message):
    (tmp_path / "sites.csv").write_text(table, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        read_inputs(input_file(tmp_path, 'sites = "sites.csv"', line))


def test_the_brazil_list_of_satlink(tmp_path):
    table = reference_path("real-files", "satlink_brazil_list.csv")
    book = build(read_inputs(input_file(tmp_path, f"sites = '{table}'"), height_unit="m")).workbook
    first = [column(book, name)[0] for name in ("site_label", "height_km", "eirp_offset_db")]
    assert first == ["Abadia de Goiás", 0.883, -1.853165285]
    assert (book.value("site_count"), book.value("unseen_count")) == (98, 0)


@pytest.mark.parametrize("frozen", [False, True], ids=["live", "frozen"])
@pytest.mark.full
def test_libreoffice_calculates_the_same(calc, mixed, tmp_path, frozen):
    (path := tmp_path / "mixed.xlsx").write_bytes(freeze(mixed.content).content if frozen else mixed.content)
    theirs = {key: value for key, value in calc.recalculated(path).items() if key[0] != "Inputs as frozen"}
    ours = {key: mixed.workbook.value(Cell(*key)) for key in theirs}
    assert len(theirs) > 200
    assert {key: value for key, value in theirs.items() if value != pytest.approx(ours[key], abs=1e-9)} == {}


@pytest.mark.parametrize("count", quick_for([40], [2, 40]), ids=["cells", "range formulas"])
def test_a_sites_own_figures_give_what_the_same_figures_for_all_would(count):
    own = {"eirp_dbw": 44, "gt_dbk": 2, "hpa_w": 8, "target_pct": 99.8}
    shared = link("network", sat_eirp_dbw=44, sat_gt_dbk=2, hpa_w=8, target_pct=99.8)
    sites = {"site": ["Manaus"] * count, "lat_deg": [-3.12] * count, "lon_deg": [-60.02] * count}
    sites |= {f"site_{key}": [value, *[""] * (count - 1)] for key, value in own.items()}
    mixed, plain = link("network", **sites), link("network")
    for name in ("status", "margin_db", "return_margin_db", "amplifier_w", "min_dish_m", "flux_margin_db"):
        (with_own,), (without,), *_ = mixed.value(name)
        assert [with_own, without] == pytest.approx([first(shared, name), first(plain, name)], abs=1e-6), name


@pytest.mark.parametrize(
    ("changes", "start"),
    [
        ({"site_min_el_deg": [85]}, "FAIL: the site does not close"),
        ({"site_r001_mmh": [0]}, "NOT CLEARED: Manaus has a rain rate of 0"),
        ({"site_gt_dbk": [22]}, "NOT CLEARED: A site's EIRP or G/T is 17.0 dB above"),
        ({"site_eirp_dbw": [47], "eirp_offset_db": [-1]}, "FAIL: a site has both"),
    ],
)
@pytest.mark.sampled
def test_a_sites_own_figures_are_guarded(changes, start):
    assert link("network", **changes).value("verdict").startswith(start)


def test_a_name_that_looks_like_an_escape_stays_as_typed():
    assert first(link("network", site=["HUB_x0041_2"]), "site_label") == "HUB_x0041_2"
