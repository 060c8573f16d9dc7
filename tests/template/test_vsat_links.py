"""A site of `vsat` beside the same link in `geo-link`, and beside a separate calculation."""

import re

import numpy as np
import pytest
from click.testing import CliRunner
from scipy.optimize import brentq
from scipy.special import ndtr

from satxl.cli.main import cli
from satxl.template import load_template
from satxl.template.input_file import read_inputs
from satxl.template.inputs import check_inputs
from satxl.workbook.building import build
from satxl.workbook.freeze.frozen_copy import freeze
from satxl.workbook.review.opening import from_inputs

from support.full_run import quick_for
from support.links import link, link_inputs
from support.networks import column, random_network, retyped_link_of
from support.reference import ROOT
from support.templates import example

SAME_DB = 0.02


@pytest.mark.parametrize("seed", quick_for([5], range(9)))
def test_a_site_of_a_random_network_has_the_margins_of_its_link(seed):
    network = from_inputs(check_inputs(load_template("vsat"), random_network(seed))).workbook
    for row in range(2):
        geo = retyped_link_of(network, f"Site {row}")
        forward_db, return_db = (column(network, f"{way}_margin_db")[row] for way in ("forward", "return"))
        assert geo.value("margin_db_1") == pytest.approx(forward_db, abs=SAME_DB)
        assert geo.value("margin_db_2") == pytest.approx(return_db, abs=SAME_DB)
        assert geo.value("amplifier_w_1") == pytest.approx(network.value("hub_hpa_needed_w"), rel=1e-3)
        assert geo.value("peb_mhz_1") == pytest.approx(column(network, "peb_mhz")[0], rel=1e-6)
        assert geo.value("transponder_check") == "Pass" or network.value("transponder_check") == "Fail"
        closes = {geo.value(f"{check}_check_{n}") for check in ("link", "off_axis") for n in (1, 2)}
        is_served = column(network, "status")[row] == "Pass"
        assert is_served == ("Fail" not in closes | {geo.value("amplifier_check_2")})


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    sites = {
        "site": ["Agadez", "Twin", "twin", "Tokyo"],
        "lat_deg": [16.97, 4, 5, 35],
        "lon_deg": [8, 9, 3, 139],
    }
    built = build(link_inputs("vsat", **sites, plan_forward_mir_mbps=39.3, plan_contention=10))
    (path := tmp_path_factory.mktemp("vsat") / "network.xlsx").write_bytes(built.content)
    return path, built.workbook


def run(*arguments):
    return CliRunner().invoke(cli, ["inputs", *map(str, arguments)])


@pytest.mark.parametrize("is_frozen", quick_for([False], [False, True]))
def test_the_command_writes_a_link_that_passes(saved, tmp_path, is_frozen):
    path, network = saved
    if is_frozen:
        (path := tmp_path / "frozen.xlsx").write_bytes(freeze(saved[0].read_bytes()).content)
    result = run(path, "--site", " agadez", "-o", tmp_path / "link.toml")
    assert result.exit_code == 0, result.output
    geo = build(read_inputs(tmp_path / "link.toml")).workbook
    assert geo.value("verdict").startswith("PASS")  # though the forward carrier nearly fills the transponder
    assert (geo.value("down_site_1"), geo.value("up_site_2")) == ("Agadez", "Agadez")
    for carrier, way in enumerate(("forward", "return"), 1):
        expected_db = column(network, f"{way}_margin_db")[0]
        assert geo.value(f"margin_db_{carrier}") == pytest.approx(expected_db, abs=SAME_DB)


@pytest.mark.parametrize(
    ("site", "words"),
    [("Agades", "Did you mean Agadez?"), ("Twin", "2 sites are named"), ("Tokyo", "below the horizon")],
)
@pytest.mark.sampled
def test_a_site_with_no_link_is_refused(saved, tmp_path, site, words):
    result = run(saved[0], "--site", site, "-o", tmp_path / "link.toml")
    assert (result.exit_code, (tmp_path / "link.toml").exists()) == (2, False)
    assert words in result.output


@pytest.mark.full
def test_the_manual_leads_from_a_site_list_to_a_lease(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "templates" / "vsat.md").read_text(encoding="utf-8")
    sites, inputs, commands = re.findall(r"```\w*\n(.*?)```", page, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    for name, text in (("sites.csv", sites), ("network.toml", inputs)):
        (tmp_path / name).write_text(text, encoding="utf-8")
    built, _, one_site = (CliRunner().invoke(cli, line.split()[1:]).output for line in commands.splitlines())
    assert "PASS: all 3 sites are served" in built
    assert "PASS: the link closes" in one_site


def test_only_a_network_has_sites(tmp_path):
    (path := tmp_path / "dth.xlsx").write_bytes(example("dth"))
    assert "--site takes a vsat workbook" in run(path, "--site", "A", "-o", tmp_path / "link.toml").output


def db(ratio):
    return 10 * np.log10(ratio)


def noise(*ratios_db):
    return sum(10 ** (-each / 10) for each in ratios_db)


class Station:
    """One end of a link to a satellite at 10° E, in circular polarisation, with ITU-Rpy's fades."""

    LEVELS = np.r_[np.geomspace(0.001, 5, 38), 7, 10, 20, 30, 50]

    def __init__(self, lat, lon, ghz, dish_m, pointing_deg):
        import itur

        height_km = float(itur.topographic_altitude(lat, lon).value)
        phi, lam = np.radians([lat, lon])
        up = np.array([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
        normal_km = 6378.137 / np.sqrt(1 - 0.00669438 * np.sin(phi) ** 2)
        place = up * (normal_km * np.array([1, 1, 1 - 0.00669438]) + height_km)
        ours, next_one = (
            42164.17 * np.array([np.cos(s), np.sin(s), 0]) - place for s in np.radians([10, 13])
        )
        range_km, wave_m = np.linalg.norm(ours), 0.299792458 / ghz
        el = np.degrees(np.arcsin(ours @ up / range_km))
        self.sidelobe_dbi = 32 - 25 * np.log10(
            np.degrees(np.arccos(ours @ next_one / range_km / np.linalg.norm(next_one)))
        )
        self.gain_dbi = (
            db(0.65 * (np.pi * dish_m / wave_m) ** 2) - 12 * (pointing_deg * dish_m / 70 / wave_m) ** 2
        )
        options = {"hs": height_km, "eta": 0.65, "tau": 45, "return_contributions": True}
        terms = [
            itur.atmospheric_attenuation_slant_path(lat, lon, ghz, el, p, dish_m, **options)
            for p in self.LEVELS
        ]
        gas, cloud, rain, _, total = np.array([[float(term.value) for term in row] for row in terms]).T
        self.loss_db = 20 * np.log10(4e3 * np.pi * range_km / wave_m) + gas[-1]
        self.fade_db = total - gas[-1]
        self.sky_k, self.clear_k = (
            275 - 272.3 * 10 ** (-each / 10) for each in (gas + cloud + rain, gas[-1])
        )
        xpd = itur.models.itu618.rain_cross_polarization_discrimination
        self.xpd_db = np.array(
            [float(xpd(a, ghz, el, p, 45).value) for a, p in zip(rain, self.LEVELS, strict=True)]
        )
        self.isotropic_db = db(wave_m**2 / 4 / np.pi)

    def over_the_year(self, values, p_pct):
        return np.interp(np.log(p_pct), np.log(self.LEVELS), values)


def margin_db(sender, receiver, density_db, eirp_dbw, left_db, feed_db, isolations_db, required_db):
    """Every pair of the two ends' fades, for a carrier that much denser than a full 36 MHz transponder."""
    edges = np.linspace(-5, 5, 2001)
    p_pct, weights = 100 * ndtr(-(edges[1:] + edges[:-1]) / 2), np.diff(ndtr(edges))
    weaker_db, aci_db, two_db = max(0, -density_db), 33 - db(2), db(2)
    up_cn_db = -80 - 6 - db(36e6) + density_db + sender.isotropic_db + 228.5992
    up_asi_db = (
        density_db + db(0.65 * 2.4**2 * np.pi / 4) - sender.isotropic_db - sender.sidelobe_dbi - two_db
    )
    up = noise(up_cn_db, aci_db, up_asi_db, -db(noise(isolations_db[0], 30)) - weaker_db) * 10 ** (
        left_db / 10
    )
    up = up + noise(sender.xpd_db, 30)
    tsys_k = receiver.sky_k + 25 + 290 * (10 ** ((feed_db + 0.8) / 10) - 1)
    down_cn_db = (
        eirp_dbw - 3.5 - db(36e6) + density_db - receiver.loss_db + receiver.gain_dbi - db(tsys_k) + 228.5992
    )
    down_asi_db = density_db + receiver.gain_dbi - receiver.sidelobe_dbi - two_db
    crossed_db = -db(noise(isolations_db[1], 30, receiver.xpd_db)) - weaker_db
    down = noise(down_cn_db - receiver.fade_db, 20 + density_db, aci_db, down_asi_db, crossed_db)
    up, drop, down = (10 ** (sender.over_the_year(each, p_pct) / 10) for each in (db(up), left_db, db(down)))
    overall_db = -db(up[:, None] + drop[:, None] * down)
    return (
        brentq(lambda level: weights @ (overall_db < level) @ weights - 0.005, -30, 30, xtol=1e-3)
        - required_db
    )


@pytest.mark.full
@pytest.mark.filterwarnings("ignore")
def test_three_sites_agree_with_a_separate_calculation():
    circular = {"transponder_up_pol": "RHCP", "transponder_down_pol": "LHCP"}
    network = link("vsat", **circular, kit_dish_m=[1.8, 2.4], kit_buc_w=[1, 4])
    return_msps = 1 / (1.322253 * 0.9 * 0.97)
    top_ghz = 36 / 2e3
    return_db = network.value("plan_density_db_1")  # the level that the design chose
    hub_up, hub_down = (Station(40.42, -3.7, ghz, 7.3, 0.03) for ghz in (14.125, 11.075 + top_ghz))
    hub_left_db = hub_up.fade_db - np.clip(0.9 * hub_up.fade_db - 0.5, 0, 6)
    for row, place in enumerate([(16.97, 7.99), (4.05, 9.77), (6.52, 3.38)]):
        dish_m, buc_w = {"Small": (1.8, 1), "Large": (2.4, 4)}[column(network, "kit")[row]]
        down, up = (Station(*place, ghz, dish_m, 0.15) for ghz in (11.075, 14.125 + top_ghz))
        forward = margin_db(hub_up, down, db(1.25), 49, hub_left_db, 0.1, (35, 30), 4.03 + 1.5)
        assert column(network, "forward_margin_db")[row] == pytest.approx(forward, abs=0.05)
        flux_db = -80 - 4 - 6 + db(return_msps / 36) + return_db
        headroom_db = db(buc_w) - 1 - 0.3 + up.gain_dbi - (flux_db + up.isotropic_db + up.loss_db)
        left_db = up.fade_db - np.clip(up.fade_db - 0.5, 0, min(15, headroom_db))
        back = margin_db(up, hub_down, return_db, 48, left_db, 0.2, (30, 35), 3.1 + 1.5)
        assert column(network, "return_margin_db")[row] == pytest.approx(back, abs=0.05)
