"""How the terms of a budget follow a carrier's power, so that a solver can try another.

The sheet works the margin out again from what a solver finds, by its own rows. Tests hold the two together.
"""

import numpy as np

from satxl.catalogue import Real
from satxl.link.carriers.carrier_in_carrier import cnc_margin
from satxl.link.decibels import combine_db, from_db, to_db
from satxl.link.fading import interference_cost_db
from satxl.link.power_control import upc_boost
from satxl.link.solvers.carriers.figures import NONE_DB, Carrier, End, Link
from satxl.link.solvers.end_to_end import Hops
from satxl.link.transponder.amplifiers import amplifier_cim
from satxl.link.transponder.saturation import nonlinear_loss
from satxl.link.transponder.twta import twta_obo


def obo_db(carrier: Carrier) -> Real:
    if carrier.has_tube:
        return twta_obo(carrier.ibo_db)
    linear_db: Real = np.maximum(carrier.ibo_db - carrier.tube_ibo_db + carrier.tube_obo_db, 0.0)
    return linear_db


def sharing_hpa(link: Link, place: int) -> list[int]:
    first = link[place].hpa_first
    return [
        at for at, each in enumerate(link) if at == place or (first is not None and each.hpa_first == first)
    ]


def paired(link: Link, place: int) -> list[int]:
    """The place of this carrier, and of any on top of it."""
    return [at for at in range(len(link)) if at in (place, link[place].cnc_place - 1)]


def fed_dbw(carrier: Carrier) -> Real:
    """Power into the antenna in clear sky."""
    power_dbw: Real = carrier.saturating_eirp_dbw - carrier.ibo_db - carrier.transmit_gain_dbi
    return power_dbw


def _output_w(carrier: Carrier) -> Real:
    return from_db(fed_dbw(carrier) + carrier.feed_loss_db + carrier.upc_limit_db)


class Budget:
    """One carrier among the others. `ibo_db`, which may be an array, replaces its own back-off."""

    def __init__(self, link: Link, place: int, ibo_db: Real | None = None) -> None:
        own = self.carrier = link[place] if ibo_db is None else link[place]._replace(ibo_db=ibo_db)
        self.obo_db = obo_db(own)
        self._widening_db = to_db(own.noise_bw_factor)
        self._noise_dbhz = to_db(own.symbol_rate_msps * 1e6) + self._widening_db
        self._spread_db = to_db(own.tube_mhz * 1e6) - self._noise_dbhz

        needed_db = own.ideal_esn0_db - self._widening_db + own.modem_loss_db
        self.required_db = needed_db + self._distortion_db() + own.system_margin_db + own.flat_allowance_db
        self.ratio_db: Real = -NONE_DB
        echo_db: Real = NONE_DB
        if own.cnc_place:
            other = link[int(own.cnc_place) - 1]
            denser_db = to_db(own.symbol_rate_msps / other.symbol_rate_msps)
            self.ratio_db = self.obo_db - obo_db(other) + denser_db + max(other.swing_db - own.swing_db, 0.0)
            echo_db = own.cnc_cancellation_db - self.ratio_db - self._widening_db
            makers_db = cnc_margin(own.modcod) if own.cnc_margin_given_db is None else own.cnc_margin_given_db
            self.required_db += np.maximum(
                makers_db - interference_cost_db(from_db(needed_db - echo_db)), 0.0
            )

        up_cn_db, up_ci_db, _ = self._terms_db(own.up, own.ibo_db, own.tube_ibo_db)
        self._up_falling_db = combine_db(up_cn_db, up_ci_db, echo_db)
        self._down_cn_db, down_ci_db, self._cross_db = self._terms_db(own.down, self.obo_db, own.tube_obo_db)
        is_linear = own.has_tube or own.load_cim_db >= NONE_DB
        cim_db = NONE_DB if is_linear else own.load_cim_db + own.tube_obo_db - self.obo_db + self._spread_db
        self._down_steady_db = combine_db(down_ci_db, cim_db)
        self._load_hpa(link, [at for at in sharing_hpa(link, place) if at != place])

    def _distortion_db(self) -> Real:
        own = self.carrier
        loss_db: Real | None = own.nonlinear_given_db
        if loss_db is None:
            hardest_db = np.maximum(own.ibo_db - own.swing_db, 0.0)
            loss_db = nonlinear_loss(own.modcod, hardest_db, own.predistortion) if own.has_tube else 0.0
        beyond_db: Real = np.maximum(loss_db - min(own.modem_loss_db, own.covered_db), 0.0)
        return beyond_db

    def _terms_db(self, end: End, backoff_db: Real, load_db: float) -> tuple[Real, Real, Real]:
        """A hop's C/N and C/I in clear sky, and how far the opposite polarisation is above the carrier."""
        below_db = backoff_db + self._noise_dbhz
        cross_db = np.maximum(self._widening_db, backoff_db - load_db - self._spread_db)
        asi_db = NONE_DB if end.asi0_dbhz is None else end.asi0_dbhz - below_db
        xpi_db = NONE_DB if end.isolation_db is None else end.isolation_db - cross_db
        terms = (
            (end.aci_given_db, self.carrier.aci_db),
            (end.asi_given_db, asi_db),
            (end.xpi_given_db, xpi_db),
        )
        ci_db = combine_db(*(ours_db if given_db is None else given_db for given_db, ours_db in terms))
        return end.cn0_dbhz - below_db, ci_db, cross_db

    def _load_hpa(self, link: Link, others: list[int]) -> None:
        own = self.carrier
        own_w = _output_w(own)
        listed_w = own_w + sum(_output_w(link[at]) for at in others)
        needed_w = (listed_w + max(own.hpa_load - 1 - len(others), 0) * own_w) * from_db(own.hpa_least_obo_db)
        self.fits_hpa = needed_w <= (own.hpa_saturated_w or own.hpa_most_w)
        headroom_db = 0.0 if own.hpa_saturated_w is None else to_db(own.hpa_saturated_w / needed_w)
        self._backoff_db = np.minimum(own.hpa_least_obo_db + np.maximum(headroom_db, 0.0), NONE_DB)
        if own.hpa_cim_given_db is None:
            listed_msps = own.symbol_rate_msps + sum(link[at].symbol_rate_msps for at in others)
            even_w = listed_w / listed_msps * own.symbol_rate_msps
            self._shortfall_db = np.maximum(to_db(even_w / own_w), 0.0)
        else:
            self._shortfall_db = self._equal_cim_db(self._backoff_db) - own.hpa_cim_given_db

    def _equal_cim_db(self, backoff_db: Real) -> Real:
        return amplifier_cim(backoff_db, self.carrier.hpa_load, self.carrier.hpa_type, self.carrier.modcod)

    def residual_db(self, fade_db: Real) -> Real:
        own = self.carrier
        return fade_db - upc_boost(fade_db, own.upc_limit_db, own.upc_error_db, own.upc_scaling_pct)

    def _uplink_db(self, fade_db: Real, xpd_db: Real) -> Real:
        own, residual_db = self.carrier, self.residual_db(fade_db)
        cim_db = self._equal_cim_db(abs(self._backoff_db + own.upc_limit_db - fade_db + residual_db))
        cim_db = np.minimum(cim_db - self._shortfall_db, max(own.hpa_cim_db, own.hpa_cim_given_db or 0.0))
        return combine_db(self._up_falling_db - residual_db, combine_db(xpd_db, cim_db) - self._widening_db)

    def _drop_db(self, fade_db: Real) -> Real:
        """The fall of the satellite's output in an uplink fade."""
        own = self.carrier
        if own.payload != "Bent-pipe":
            return 0.0
        drive_db: Real = np.maximum(self.residual_db(fade_db) - own.tube_alc_db, 0.0)
        return twta_obo(own.ibo_db + drive_db) - self.obo_db if own.has_tube else drive_db

    def _downlink_db(self, fall_db: Real, xpd_db: Real) -> Real:
        return combine_db(self._down_cn_db - fall_db, self._down_steady_db, xpd_db - self._cross_db)

    def case_margin_db(self) -> Real:
        """The lesser of the margins with one hop fading at its own target. Clear sky has no less."""
        own = self.carrier
        together = combine_db if own.payload == "Bent-pipe" else np.minimum
        clear_down_db = self._downlink_db(0.0, np.inf) - self._drop_db(own.up.fade_db)
        up_db = together(self._uplink_db(own.up.fade_db, own.up.xpd_db), clear_down_db)
        faded_down_db = self._downlink_db(own.down.fade_db + own.noise_rise_db, own.down.xpd_db)
        down_db = together(self._uplink_db(0.0, np.inf), faded_down_db) - own.fade_allowance_db
        margin_db: Real = np.minimum(up_db, down_db) - self.required_db
        return margin_db

    def case_slack_db(self, margin_db: float) -> Real:
        """What is left beyond that margin, or under the highest density ratio of a pair if that is less."""
        own, spare_db = self.carrier, self.case_margin_db() - margin_db
        if not own.cnc_place:
            return spare_db
        least_db: Real = np.minimum(
            spare_db, own.cnc_max_ratio_db - self.ratio_db - self.residual_db(own.up.fade_db)
        )
        return least_db

    def joint_slack(self, margin_db: float) -> float:
        """Above 0 if the end-to-end target is met with that margin in hand. For one back-off alone."""
        own = self.carrier
        if own.fade_figures:
            return np.inf
        up, down = own.up_fades, own.down_fades
        up_db = self._uplink_db(up.fade_db, up.xpd_db)
        down_db = self._downlink_db(down.fade_db + down.noise_db, down.xpd_db)
        hops = Hops(own.p_pct, up_db, down_db, self._drop_db(up.fade_db), own.payload)
        outage_pct = hops.outage_pct(
            float(self.required_db + own.fade_allowance_db + margin_db), own.shared_weather
        )
        return float(np.log((100 - own.target_pct + 1e-9) / (outage_pct + 1e-9)))

    def has_margin(self, margin_db: float) -> bool:
        return bool(self.case_slack_db(margin_db) >= 0) and self.joint_slack(margin_db) >= 0
