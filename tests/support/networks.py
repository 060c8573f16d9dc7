"""Star networks for tests: a plain one, and random ones."""

import random

from satxl.template import load_template
from satxl.template.layout import Layout
from satxl.workbook.review.opening import from_inputs
from satxl.workbook.review.site_link import site_link
from satxl.workbook.review.template_workbook import TemplateWorkbook

BANDS = {
    "C": (6.1, 3.875, 42, 0, (1.8, 2.4, 3.8)),
    "Ku": (14.125, 11.575, 50, 5, (0.9, 1.2, 2.4)),
    "Ka": (29.7, 19.9, 58, 14, (0.75, 1.2, 1.8)),
}
_LINKS = {}


def column(workbook, name):
    return [workbook.value(cell) for cell in workbook.cells(name)]


def link_of(network, site):
    """The `geo-link` workbook of one site."""
    return from_inputs(site_link(TemplateWorkbook(network, load_template("vsat")), site)).workbook


def retyped_link_of(network, site):
    """The same, typed over the last one of its size, which is quicker than drawing it."""
    inputs = site_link(TemplateWorkbook(network, load_template("vsat")), site)
    size = tuple(inputs.counts.items())
    if size not in _LINKS:
        _LINKS[size] = from_inputs(inputs).workbook
    workbook, layout = _LINKS[size], Layout(inputs.template, inputs.counts)
    for name, quantity in inputs.template.inputs.items():
        values = inputs.values[name] if quantity.per else [inputs.values[name]]
        for index, value in zip(layout.indexes(quantity.per), values, strict=True):
            workbook.set(layout.cell(quantity, index), value)
    return workbook


def random_network(seed):
    """Every input that bears on a margin is drawn, or left at its default."""
    draw = random.Random(seed)
    span, one = draw.uniform, lambda *each: draw.choice(each)
    up_ghz, down_ghz, eirp_dbw, gt_dbk, dishes_m = BANDS[list(BANDS)[seed % 3]]
    sat_lon, count = span(-150, 150), 4
    hub = (span(-45, 45), sat_lon + span(-25, 25))
    pols = one(("H", "V"), ("V", "H"), ("RHCP", "LHCP"))
    # The first site shares the hub's weather.
    places = [(hub[0] + one(0, 0.03, 0.3), hub[1])]
    places += [(span(-50, 50), sat_lon + span(-28, 28)) for _ in range(count - 1)]

    def maybe(low, high, many=0):
        return [maybe(low, high) for _ in range(many)] if many else one(None, span(low, high))

    keys = {
        "sat_lon_deg": sat_lon, "transponder_mhz": one(36, 72, 250), "sfd_dbwm2": span(-86, -78),
        "transponder_up_ghz": up_ghz, "transponder_down_ghz": down_ghz,
        "transponder_up_pol": pols[0], "transponder_down_pol": pols[1],
        "sat_eirp_dbw": eirp_dbw, "sat_gt_dbk": gt_dbk, "sfd_ref_gt_dbk": maybe(-2, 2), "pad_db": maybe(0, 3),
        "transponder_ibo_db": span(6, 10), "transponder_obo_db": maybe(3.5, 5),
        "transponder_cim_db": maybe(17, 22), "sat_xpd_db": maybe(26, 35), "step_mhz": one(0, 0.1, 0.5),
        "hub_lat_deg": hub[0], "hub_lon_deg": hub[1], "hub_dish_m": span(4.5, 9),
        "hub_sat_eirp_dbw": eirp_dbw + span(-3, 3), "hub_sat_gt_dbk": gt_dbk + span(-3, 3),
        "hub_hpa_w": one(None, 2000), "hub_hpa_type": one("SSPA", "TWTA"), "hub_hpa_obo_db": span(4, 8),
        "hub_hpa_rating": one("Psat", "Linear"), "buc_rating": one("Psat", "P1dB", "Linear"),
        "hub_hpa_carriers": one(1, 1, 3), "hub_upc_mode": one("None", "Open loop", "Closed loop"),
        "hub_upc_range_db": span(3, 12), "hub_upc_error_db": maybe(0, 1), "hub_upc_error_pct": maybe(0, 20),
        "hub_efficiency": maybe(0.5, 0.7), "hub_pointing_deg": span(0, 0.02), "hub_lnb_nf_db": maybe(0.5, 2),
        "hub_antenna_xpd_db": maybe(28, 40), "hub_receive_loss_db": maybe(0, 1), "hub_alt_km": maybe(0, 0.7),
        "hub_ground_noise_k": maybe(10, 40), "hub_r001_mmh": maybe(20, 70), "hub_hpa_cim_db": maybe(25, 40),
        "forward_mode": one("CCM", "ACM"), "forward_modcod": one("QPSK 1/4", "QPSK 3/4", "16APSK 2/3"),
        "forward_rolloff": one(0.05, 0.2), "forward_spacing": one(1.1, 1.25),
        "forward_modem_loss_db": maybe(0, 2),
        "return_access": one("TDMA", "SCPC"), "return_modcod": one("QPSK 1/3", "QPSK 3/4", "8PSK 2/3"),
        "return_clear_margin_db": maybe(1, 5), "return_upc_range_db": one(0, 4, 15),
        "return_upc_error_db": maybe(0, 1), "return_spacing": one(1.15, 1.25), "buc_obo_db": span(0.5, 3),
        "buc_cim_db": maybe(25, 40), "system_margin_db": maybe(0, 1), "cross_polar": one("Yes", "Yes", "No"),
        "adjacent_count": one(0, 2, 4), "adjacent_spacing_deg": span(2, 4), "adjacent_dish_m": maybe(1.8, 4),
        "adjacent_up_dbwhz": maybe(-60, -50), "adjacent_down_dbwhz": maybe(-40, -30),
        "regrowth_db": maybe(28, 40), "sidelobes": one("S.465", "S.465", "S.580"),
        "vertical_tecu": maybe(10, 100),
        "off_axis_mask": "S.524-9", "kit_name": ["S", "M", "L"], "kit_dish_m": list(dishes_m),
        "kit_buc_w": [4, 10, 60], "kit_lnb_nf_db": maybe(0.5, 2, 3), "kit_efficiency": maybe(0.55, 0.7, 3),
        "kit_pointing_deg": [span(0, 0.15) for _ in range(3)], "kit_antenna_xpd_db": maybe(25, 35, 3),
        "kit_transmit_loss_db": maybe(0, 1, 3), "kit_receive_loss_db": maybe(0, 1, 3),
        "kit_ground_noise_k": maybe(10, 40, 3), "kit_other_loss_db": maybe(0, 1, 3),
        "plan_name": ["A", "B"], "plan_forward_mir_mbps": [span(0.5, 1), span(1, 3)], "plan_contention": 4,
        "plan_return_mir_mbps": [span(0.1, 0.5), span(0.5, 1)],
        "plan_availability_pct": [span(97, 99.5), one(99.5, 99.7, span(99.5, 99.9))],
        "site": [f"Site {n}" for n in range(count)], "site_plan": [one("A", "B") for _ in places],
        "lat_deg": [lat for lat, _ in places], "lon_deg": [lon for _, lon in places],
        "site_kit": [one(None, None, "L") for _ in places],
        "site_eirp_dbw": maybe(eirp_dbw - 3, eirp_dbw + 2, count),
        "site_gt_dbk": maybe(gt_dbk - 3, gt_dbk + 2, count), "alt_km": maybe(0, 0.7, count),
        "site_r001_mmh": maybe(30, 90, count),
    }  # fmt: skip
    second = {"hub_second_lat_deg": hub[0] + span(0.1, 2), "hub_second_lon_deg": hub[1]}
    own = {
        "forward_transponder_mhz": one(36, 72), "forward_up_ghz": up_ghz - 0.3,
        "forward_down_ghz": down_ghz - 0.2,
        "forward_up_pol": one(None, pols[1]), "forward_sfd_dbwm2": maybe(-86, -80),
        "forward_ibo_db": span(1, 6),
        "forward_alc_range_db": one(0, 5), "predistortion": one("None", "Static"),
    }  # fmt: skip
    keys |= one({}, second, {"hub_gateway_count": 4, "hub_spare_count": 1})
    keys |= one(own, {"forward_boost_db": span(-3, 3)})
    return {key: value for key, value in keys.items() if value is not None}
