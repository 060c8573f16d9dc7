"""The vsat template: the choice of kits, the sizing, and bad sites beside good ones."""

import math

import pytest

import satxl
from satxl import InputError
from satxl.engine import Cell
from satxl.template.input_file import inputs_as_toml, read_inputs
from satxl.template.layout import MOST_GATHERED_ROWS
from satxl.workbook.building import build

from support.links import LINKS, first, link, link_inputs, typed
from support.networks import column
from support.reference import ROOT
from support.templates import changed, error_cells

NETWORK = LINKS["vsat"]
SIZING = ("lease_mhz", "hub_hpa_needed_w", "symbol_rate_msps", "kit_count", "forward_margin_db")
BAD = {
    "Tokyo": ({"lat_deg": 35.7, "lon_deg": 139.7}, "Fail: below the horizon"),
    "Masked": ({"site_min_el_deg": 85}, "Fail: satellite too low"),
    "Weak": ({"site_eirp_dbw": 35}, "Fail: forward margin"),
    "Deaf": ({"site_gt_dbk": -12}, "Fail: BUC too small"),
    "Soaked": ({"site_r001_mmh": 250, "site_gt_dbk": -2, "site_eirp_dbw": 55}, "Fail: return margin"),
    "Gold": ({"site_plan": "Gold"}, "Fail: no such plan"),
    "Starred": ({"site_kit": "*"}, "Fail: no such kit"),
}


@pytest.fixture(scope="module")
def book():
    return link("vsat")


def with_bad_sites(more=0):
    rows = [
        {"site": n, "lat_deg": a, "lon_deg": o}
        for n, a, o in zip(*map(NETWORK.get, ("site", "lat_deg", "lon_deg")), strict=True)
    ]
    rows += [{"site": name, "lat_deg": 4, "lon_deg": 20} | cells for name, (cells, _) in BAD.items()]
    rows += [{"site": f"Far {n}", "lat_deg": 0, "lon_deg": 170} for n in range(more)]
    return {key: [row.get(key, "") for row in rows] for key in {key for row in rows for key in row}}


def test_a_site_gets_the_first_kit_that_serves_it(book):
    assert column(book, "kit")[:3] == ["Small", "Large", "Large"]
    assert column(book, "kit_count") == [1, 2]
    assert column(book, "kit_reason")[1] == "Return margin"
    with changed(book, **{str(book.cells("site_kit")[1]): " small "}):
        assert (column(book, "kit")[1], column(book, "status")[1]) == ("Small", "Fail: return margin")
        assert "Douala (return margin)" in book.value("verdict")
    with changed(book, **typed(book, {"site_kit": "Large"})):
        assert column(book, "kit_count") == [0, 3]


def test_a_kit_that_breaks_the_mask_is_passed_over():
    keys = {
        "off_axis_mask": "FCC 25.218 (2016)",
        "kit_dish_m": [0.6, 2.4],
        "kit_buc_w": 200,
        "sat_gt_dbk": -2,
    }
    book = link("vsat", **keys, forward_modcod="QPSK 1/4")
    assert (first(book, "kit"), first(book, "kit_reason")) == ("Large", "Off-axis EIRP")
    with changed(book, off_axis_mask="Not checked"):
        assert first(book, "kit") == "Small"


@pytest.mark.parametrize("more", [0, MOST_GATHERED_ROWS], ids=["row by row", "range formulas"])
def test_each_bad_site_says_why_and_spoils_nothing_else(book, more):
    mixed = link("vsat", **with_bad_sites(more))
    assert column(mixed, "status")[:10] == ["Pass"] * 3 + [status for _, status in BAD.values()]
    for name in SIZING:
        assert column(mixed, name)[:3] == pytest.approx(column(book, name)[:3]), name
    assert mixed.value("verdict").startswith(f"FAIL: {7 + more} of {10 + more} sites are not served")
    assert "Tokyo (below the horizon), Masked (satellite too low), Weak" in mixed.value("verdict")
    assert column(mixed, "ranked_site")[:4] == ["Tokyo", "Masked", "Weak", "Agadez"]
    assert error_cells(mixed) == []


def test_with_no_site_served_the_workbook_still_builds():
    book = build(link_inputs("vsat", lon_deg=170)).workbook
    assert book.value("verdict").startswith("FAIL: 3 of 3 sites are not served")
    assert column(book, "kit_count") == [0, 0]


def test_a_site_typed_into_a_spare_row_counts(book):
    lease_mhz = book.value("lease_mhz")
    with changed(book, **{str(book.cells("lat_deg")[5]): 12.0, str(book.cells("lon_deg")[5]): 8.5}):
        assert book.value("served_count") == 4
        assert book.value("lease_mhz") > lease_mhz


def test_the_pool_is_the_contended_sum_or_the_largest_mir():
    """50 sites with an MIR of 10 Mbit/s at 20:1 need 25 Mbit/s, and 5 such sites need 10."""
    plan = {"plan_forward_mir_mbps": 10, "plan_contention": 20, "forward_overhead_pct": 0}
    for count, mbps in ((50, 25), (5, 10)):
        sites = {"site": [""] * count, "lat_deg": 16.97, "lon_deg": 7.99}
        book = link("vsat", **plan, **sites | {"lat_deg": [16.97] * count})
        assert book.value("forward_needed_msps") * 1.487473 == pytest.approx(mbps, rel=1e-6)  # EN 302 307
    with changed(book, plan_forward_cir_mbps_1=3):
        assert book.value("forward_traffic_mbps") == 15


def test_sites_share_symbols_and_not_bits():
    """QPSK 1/2, 8PSK 2/3 and 16APSK 3/4 at equal rates give 1.6188 bit/symbol, not their mean of 1.9787."""
    modem = {
        "modem_name": ["My QPSK", "My 8PSK", "My 16APSK"], "modem_bits": [0.988858, 1.980636, 2.966728],
        "modem_esn0_db": [1, 6.62, 10.21], "forward_modcod": "My QPSK", "acm_standard": "Own table",
    }  # fmt: skip
    sites = {"lat_deg": 22.79, "lon_deg": 5.52, "site_kit": "Large", "site_eirp_dbw": [36, 41, 50]}
    book = link("vsat", forward_mode="ACM", forward_overhead_pct=0, **modem, **sites)
    assert column(book, "clear_modcod")[:3] == modem["modem_name"]
    assert book.value("forward_traffic_mbps") / book.value("clear_need_msps") == pytest.approx(
        1.6188, abs=5e-5
    )


def test_acm_is_sized_for_the_case_that_is_asked():
    book = link("vsat", forward_mode="ACM", forward_modcod="QPSK 1/4", plan_contention=1)
    clear, site, hub, every = (book.value(f"{case}_need_msps") for case in ("clear", "site", "hub", "every"))
    assert clear < max(site, hub) < every
    for sizing, msps in {"Clear sky": clear, "One fade": max(site, hub), "Every fade": every}.items():
        with changed(book, acm_sizing=sizing):
            assert book.value("forward_msps") == pytest.approx(msps, abs=0.001)
            assert sum(column(book, "site_lease_mhz")[:3]) == pytest.approx(book.value("lease_mhz"))
            assert ("holds its traffic" in book.value("verdict")) == (sizing != "Every fade")
    with changed(book, acm_highest_modcod="QPSK 3/4"):
        assert column(book, "clear_modcod")[:3] == ["QPSK 3/4"] * 3


def test_acm_picks_the_best_modcod_above_its_margin():
    book = link(
        "vsat", forward_mode="ACM", forward_modcod="QPSK 1/4", acm_standard="DVB-S2X", hub_hpa_obo_db=10
    )
    for name, level in (("clear_modcod", "clear_cni_db"), ("faded_modcod", "held_cni_db")):
        assert column(book, name)[:3] == list(satxl.best_modcod(column(book, level)[:3], "DVB-S2X", 2.5))


def test_with_ccm_the_mean_throughput_is_the_mir_for_as_long_as_the_link_is_up(book):
    expected = [4 * pct / 100 for pct in column(book, "forward_availability_pct")[:3]]
    assert column(book, "mean_throughput_mbps")[:3] == pytest.approx(expected)


def test_return_carriers_follow_the_traffic():
    """Waveform 13 of DVB-RCS2 carries 984 bits in 1,620 symbols."""
    book = link("vsat", return_modcod="RCS2 13 QPSK 1/3", plan_return_mir_mbps=0.5)
    msps = 0.5 / (984 / 1620 * 0.9 * 0.97)
    assert first(book, "plan_msps") == pytest.approx(msps, abs=0.001)
    assert first(book, "plan_carriers") == 2  # three sites at 2:1
    assert column(book, "allocated_mhz")[1] == pytest.approx(2 * math.ceil(msps * 12.5) / 10)
    with changed(book, return_access="SCPC"):
        assert first(book, "plan_carriers") == 3
        assert first(book, "plan_msps") == pytest.approx(0.9 * msps, abs=0.001)
    with changed(book, plan_return_msps_1=0.9):
        assert "less than its MIR" in book.value("verdict")


def test_the_lease_is_the_larger_of_bandwidth_and_power(book):
    allocated_mhz = sum(column(book, "allocated_mhz"))
    assert (book.value("lease_mhz"), book.value("lease_limit")) == (pytest.approx(allocated_mhz), "Bandwidth")
    with changed(book, forward_boost_db=book.value("free_boost_db")):
        assert sum(column(book, "peb_mhz")) == pytest.approx(allocated_mhz)
    with changed(book, forward_boost_db=6):
        assert book.value("lease_mhz") == pytest.approx(sum(column(book, "peb_mhz")))
        assert sum(column(book, "site_lease_mhz")[:3]) == pytest.approx(book.value("lease_mhz"))
        assert book.value("lease_limit") == "Power (PEB)"


def test_the_cost_needs_the_price_of_every_kit_in_use(book):
    assert book.value("equipment_cost") == "No prices given"
    with changed(book, kit_price_1=1000):
        assert book.value("equipment_cost") == "A price is missing"
        with changed(book, kit_price_2=4000):
            assert book.value("equipment_cost") == 9000


def test_diversity_raises_the_margins_that_the_hub_limits():
    wet_hub = {"hub_lat_deg": 4.05, "hub_lon_deg": 9.77, "hub_upc_mode": "None", "site_kit": "Large"}
    book = link("vsat", **wet_hub, return_clear_margin_db=4, confirmed_inputs="hub_second_lat_deg")

    def margins(**cells):
        with changed(book, **cells):
            return first(book, "forward_margin_db"), first(book, "return_margin_db")

    near, far = ({"hub_second_lat_deg": 4.05, "hub_second_lon_deg": lon} for lon in (9.8, 11.5))
    for alone, by_near, by_far in zip(margins(), margins(**near), margins(**far), strict=True):
        assert alone < by_near < by_far
    assert margins() < margins(hub_gateway_count=200, hub_spare_count=1) < margins(hub_spare_count=1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hub_lon_deg": 170}, "below the horizon at the hub"),
        ({"kit_name": ["A", "a"]}, "Two kits are named"),
        ({"plan_name": ["A", "A"]}, "Two plans are named"),
        ({"plan_return_cir_mbps": 2}, "CIR above its MIR"),
        ({"forward_transponder_mhz": 36}, "needs its frequencies"),
        ({"forward_mode": "ACM", "acm_highest_modcod": "QPSK 1/4"}, "carries less than forward_modcod"),
        ({"hub_second_lat_deg": 41, "hub_second_lon_deg": 170}, "hub_second_lon_deg: west and south"),
        ({"hub_second_lat_deg": 41}, "needs both"),
    ],
)
@pytest.mark.sampled
def test_inputs_that_cannot_be_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        build(link_inputs("vsat", **changes), with_report=False)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"return_modcod": "32APSK 9/10"}, "the BUC's C/IM leaves"),
        ({"sat_gt_dbk": 21.5}, "very high for this band"),
        ({"forward_overhead_pct": 0.05}, "For 5 %, give 5"),
        ({"transponder_ibo_db": 3, "transponder_obo_db": 5.5}, "more than its input back-off"),
        ({"kit_price_1": 5000, "kit_price_2": 900}, "Small is tried before a cheaper one"),
        ({"acm_margin_db": 2}, "Not used: the ACM inputs"),
        ({"return_access": "SCPC", "tdma_traffic_pct": 80}, "Not used: tdma_traffic_pct"),
        ({"hub_upc_mode": "None", "hub_upc_range_db": 9}, "Not used: hub_upc_range_db"),
        ({"predistortion": "Static"}, "Not used: predistortion"),
        ({"forward_ibo_db": 3}, "NOT CLEARED: The figures of a second transponder"),
        ({"hub_sat_gt_dbk": 35}, "Is it the hub's own?"),
        ({"site_gt_dbk": 21}, "Is it the terminal's own?"),
        ({"transponder_cim_db": 45}, "more than an ideal limiter"),
        ({"transponder_down_ghz": 14.5}, "Are the two exchanged?"),
        ({"forward_mode": "ACM", "acm_standard": "VersaFEC"}, "ACM chooses from VersaFEC"),
    ],
)
def test_an_input_that_is_idle_or_unusual_is_named(book, cells, words):
    with changed(book, **typed(book, cells)):
        assert words in book.value("verdict")


def test_the_ka_band_example_passes_with_acm_and_two_gateways():
    built = build(read_inputs(ROOT / "workbooks" / "vsat-ka.toml"))
    assert built.workbook.value("verdict").startswith("PASS")
    assert "Gateways are taken to switch at once" in built.workbook.value("verdict")
    assert len({*column(built.workbook, "faded_modcod")}) > 3


@pytest.mark.full
@pytest.mark.parametrize("more", [0, MOST_GATHERED_ROWS], ids=["row by row", "range formulas"])
def test_libreoffice_calculates_the_same(calc, tmp_path, more):
    built = build(link_inputs("vsat", forward_mode="ACM", **with_bad_sites(more)))
    (path := tmp_path / "vsat.xlsx").write_bytes(built.content)
    theirs = calc.recalculated(path)
    ours = {key: built.workbook.value(Cell(*key)) for key in theirs}
    assert len(theirs) > 2000
    assert {key: value for key, value in theirs.items() if value != pytest.approx(ours[key], abs=1e-6)} == {}


def test_the_hubs_hpa_is_one_of_the_sizes_on_offer(book):
    with changed(book, hpa_sizes="1, 333, 999"):
        assert book.value("hub_standard_hpa_w") == 333


def test_a_plan_or_a_kit_that_serves_no_site_changes_nothing(book):
    plans = {"plan_name": ["Usual", "Idle", "Doomed"], "plan_availability_pct": [99.5, 99.99, 99.998]}
    kits = {"kit_name": ["Small", "Large", "Poor"], "kit_dish_m": [1.2, 2.4, 0.5], "kit_buc_w": [4, 8, 1]}
    sites = {key: [*NETWORK[key], value] for key, value in (("site", "Wet"), ("lat_deg", 4), ("lon_deg", 9))}
    more = {"site_plan_4": "Doomed", "kit_antenna_xpd_db_3": 15, "plan_return_mir_mbps_2": 20}
    wider = link("vsat", **plans, **kits, **sites, **more)
    assert column(wider, "status")[3].startswith("Fail")
    for name in ("lease_mhz", "hub_hpa_needed_w", "forward_margin_db", "return_margin_db"):
        assert column(wider, name)[:3] == pytest.approx(column(book, name)[:3]), name
    with changed(wider, **{str(wider.cells("site_plan")[3]): None}):
        assert "Not used: the plan Idle, the plan Doomed." in wider.value("verdict")


def test_sites_of_one_town_fade_together():
    town = {
        "lat_deg": [4.05, 4.06, 4.1],
        "lon_deg": 9.77,
        "forward_mode": "ACM",
        "forward_modcod": "QPSK 1/4",
    }
    book = link("vsat", **town)
    assert book.value("site_need_msps") == pytest.approx(book.value("every_need_msps"))
    with changed(book, storm_radius_km=0):
        clear, one, every = (book.value(f"{case}_need_msps") for case in ("clear", "site", "every"))
        assert one - clear == pytest.approx((every - clear) / 3, rel=0.05)


def test_with_acm_a_worse_link_never_has_more_throughput():
    keys = {"forward_mode": "ACM", "forward_modcod": "QPSK 1/4", "site_kit": "Large"}
    book = link("vsat", **keys, forward_symbol_rate_msps=2)
    means = []
    for loss_db in (0, 1, 2, 3):
        with changed(book, forward_modem_loss_db=loss_db):
            means.append(column(book, "mean_throughput_mbps")[1])
    assert 4 > means[0] > means[1] > means[2] > means[3]


def test_a_given_nonlinear_loss_does_not_excuse_the_higher_modcods():
    tube = {
        "forward_transponder_mhz": 27,
        "forward_up_ghz": 14.3,
        "forward_down_ghz": 11.3,
        "sat_eirp_dbw": 53,
    }
    book = link("vsat", **tube, forward_mode="ACM")
    typical = column(book, "clear_modcod")
    with changed(book, nonlinear_given_db=0.3):
        assert column(book, "clear_modcod") == typical


def test_a_column_with_the_names_of_kits_is_not_passed_over(tmp_path):
    (tmp_path / "sites.csv").write_text("Name,Lat,Lon,Hardware\nLagos,6.52,3.38,small\n", encoding="utf-8")
    common = inputs_as_toml(link_inputs("vsat")).partition("# --- Sites")[0]
    (path := tmp_path / "network.toml").write_text(f'{common}sites = "sites.csv"\n', encoding="utf-8")
    with pytest.raises(InputError, match=r'has names from kit_name.*"Hardware=site_kit"'):
        read_inputs(path)
