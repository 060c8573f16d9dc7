"""One site of a `vsat` network as the inputs of a `geo-link` budget: its forward and its return carrier."""

import math
from typing import Any

from satxl.catalogue.errors import InputError
from satxl.catalogue.kinds import did_you_mean
from satxl.template import load_template
from satxl.template.inputs import Inputs, check_inputs
from satxl.workbook.review.template_workbook import TemplateWorkbook

_NETWORK, _LINK = "vsat", "geo-link"
# The network's names for what the link has at one end. A kit's is that of the site's kit.
_STATIONS = {
    "site": ("hub_site", "site_label"),
    "lat_deg": ("hub_lat_deg", "lat_deg"),
    "lon_deg": ("hub_lon_deg", "lon_deg"),
    "alt_km": ("hub_alt_km", "alt_km"),
    "r001_mmh": ("hub_r001_mmh", "site_r001_mmh"),
    "dish_m": ("hub_dish_m", "kit_dish_m"),
    "efficiency": ("hub_efficiency", "kit_efficiency"),
    "pointing_deg": ("hub_pointing_deg", "kit_pointing_deg"),
    "antenna_xpd_db": ("hub_antenna_xpd_db", "kit_antenna_xpd_db"),
    "other_loss_db": ("", "kit_other_loss_db"),
    "second_lat_deg": ("hub_second_lat_deg", ""),
    "second_lon_deg": ("hub_second_lon_deg", ""),
    "gateway_count": ("hub_gateway_count", ""),
    "spare_count": ("hub_spare_count", ""),
}
# The same for the forward and the return carrier. "" leaves the link's default.
_CARRIERS = {
    **{f"up_{key}": names for key, names in _STATIONS.items()},
    **{f"down_{key}": names[::-1] for key, names in _STATIONS.items()},
    **{key: (f"forward_{key}", f"return_{key}") for key in ("modcod", "rolloff", "modem_loss_db")},
    **{key: (f"hub_{key}", "") for key in ("hpa_type", "hpa_carriers", "upc_error_pct")},
    "up_feed_loss_db": ("hub_transmit_loss_db", "kit_transmit_loss_db"),
    "down_feed_loss_db": ("kit_receive_loss_db", "hub_receive_loss_db"),
    "lnb_nf_db": ("kit_lnb_nf_db", "hub_lnb_nf_db"),
    "ground_noise_k": ("kit_ground_noise_k", "hub_ground_noise_k"),
    "hpa_w": ("hub_hpa_w", "kit_buc_w"),
    "hpa_rating": ("hub_hpa_rating", "buc_rating"),
    "hpa_obo_db": ("hub_hpa_obo_db", "buc_obo_db"),
    "upc_error_db": ("hub_upc_error_db", "return_upc_error_db"),
    "predistortion": ("predistortion", ""),
    "nonlinear_given_db": ("nonlinear_given_db", ""),
}
_OWN_TRANSPONDER = ("transponder_mhz", "sfd_dbwm2", "ibo_db", "alc_range_db")
_RENAMED_IN_CONFIRMED = {
    "alt_km": "up_alt_km down_alt_km",
    "site_r001_mmh": "up_r001_mmh down_r001_mmh",
    "hub_alt_km": "up_alt_km down_alt_km",
    "hub_r001_mmh": "up_r001_mmh down_r001_mmh",
    "hub_dish_m": "up_dish_m down_dish_m",
}


class _Site:
    """The network's figures as they are for one site."""

    def __init__(self, network: TemplateWorkbook, name: str) -> None:
        self._network, self._places = network, dict[str, int]()
        self._places["site"] = _row(self["site_label"], name)
        if not all(isinstance(self[name], float) for name in ("forward_margin_db", "gt_dbk")):
            reason = str(self["status"]).removeprefix("Fail: ")
            raise InputError(f"{self['site_label']} has no budget: {reason}.")
        self._places |= {axis: int(self[f"{axis}_place_used"]) - 1 for axis in ("kit", "plan")}

    def __getitem__(self, name: str) -> Any:
        if not name:
            return None
        quantity = self._network.template.quantities[name]
        values = self._network.values(quantity)
        place = self._places.get("".join(quantity.per))
        return values if place is None else values[place]


def _row(labels: list[Any], name: str) -> int:
    rows = [
        row for row, label in enumerate(labels) if str(label).strip().casefold() == name.strip().casefold()
    ]
    if not rows or not name.strip():
        raise InputError(
            f'There is no site "{name}".{did_you_mean(name, [str(each) for each in labels if each])}'
        )
    if len(rows) > 1:
        raise InputError(f'{len(rows)} sites are named "{name}". Give each its own name.')
    return rows[0]


def require_network(name: str) -> None:
    if name != _NETWORK:
        raise InputError(f"--site takes a {_NETWORK} workbook, and this one is of {name}.")


def site_link(network: TemplateWorkbook, name: str) -> Inputs:
    """`network` is of today's template, since this reads its working cells."""
    site, link = _Site(network, name), load_template(_LINK)
    alike = network.template.inputs.keys() & link.inputs.keys()
    given = {key: site[key] for key in alike} | {
        key: [site[each] for each in pair] for key, pair in _CARRIERS.items()
    }
    given |= _signals(site)
    given["sat_gt_dbk"] = [site["hub_sat_gt_dbk"], _typed_level(site, "gt", "gt_dbk")]
    given["sat_eirp_dbw"] = [_typed_level(site, "eirp", "eirp_dbw"), site["hub_sat_eirp_dbw"]]
    for side in ("up", "down"):
        given |= {f"{side}_f_ghz": site[f"{side}_ghz"], f"{side}_pol": site[f"{side}_pol"]}
    if site["has_tube"]:
        given |= {f"own_{key}": [site[f"forward_{key}"], None] for key in _OWN_TRANSPONDER}
    confirmed = str(site["confirmed_inputs"] or "").replace(",", " ").replace(";", " ").split()
    given |= {
        "project": f"{site['project']}: {site['site_label']}"[: link.inputs["project"].longest],
        "carrier_name": ["Forward", "Return"],
        "end_to_end_availability_pct": site["site_target_pct"],
        "confirmed_inputs": " ".join(_RENAMED_IN_CONFIRMED.get(key, key) for key in confirmed),
    }
    return check_inputs(link, {key: _tidy(value) for key, value in given.items()})


def _typed_level(site: _Site, kind: str, name: str) -> Any:
    """Blank where the site reads a footprint, which the link is given too."""
    return None if site[f"{kind}_points"] and site[f"site_{name}"] in (None, "") else site[name]


def _signals(site: _Site) -> dict[str, Any]:
    """The network states each level as a density, and the link as a carrier's rate and back-off."""
    rates_msps, control_db = (site["forward_msps"], site["plan_msps"]), site["site_control_db"]
    range_db = control_db if isinstance(control_db, float) else 0.0
    ibo_db = [
        site["transponder_ibo_db"] + 10 * math.log10(site["transponder_mhz"] / msps) - density_db
        for msps, density_db in zip(
            rates_msps, (site["forward_density_db"], site["plan_density_db"]), strict=True
        )
    ]
    if min(ibo_db[int(site["has_tube"]) :]) < max(0.0, site["transponder_ibo_db"] - site["load_obo_db"]):
        raise InputError("A carrier needs more power than the whole transponder has, so it has no budget.")
    # Where carriers overlap, the network takes no credit for the rounding of their allocations.
    aci_db = [
        db if spacing < 1 + site[f"{way}_rolloff"] - 1e-6 else None
        for way, spacing, db in zip(("forward", "return"), site["spacing"], site["aci_db"], strict=True)
    ]
    payloads = zip(rates_msps, site["bits"], site["payload_pct"], strict=True)
    return {
        "info_rate_mbps": [msps * bits * pct / 100 for msps, bits, pct in payloads],
        "overhead_pct": [100 * (100 / pct - 1) for pct in site["payload_pct"]],
        "carrier_ibo_db": [None if site["has_tube"] else ibo_db[0], ibo_db[1]],
        "spacing": site["spacing"],
        "step_mhz": [0 if site["has_tube"] else site["step_mhz"], site["step_mhz"]],
        "hpa_cim_db": site["hpa_im_db"],
        "upc_mode": [site["hub_upc_mode"], "Closed loop" if range_db else "None"],
        "upc_range_db": [site["upc_limit_db"], range_db],
        "up_aci_given_db": aci_db,
        "down_aci_given_db": aci_db,
    }


def _tidy(value: Any) -> Any:
    if isinstance(value, list):
        return [_tidy(each) for each in value]
    return float(f"{value:.12g}") if isinstance(value, float) else value
