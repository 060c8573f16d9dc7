"""The Sun outage sheet of geo-link."""

import pytest

import satxl

from support.templates import built_example, changed, error_cells


@pytest.fixture(scope="module")
def book():
    return built_example("geo-link").workbook


@pytest.mark.parametrize("payload", ["Bent-pipe", "Regenerative"])
def test_the_suns_noise_at_the_edge_of_an_outage_leaves_no_margin(book, payload):
    with changed(book, payload=payload):
        tsys_k = book.value("tsys_k_1") * satxl.from_db(book.value("sun_margin_db_1"))
        with changed(book, tsys_given_k_1=tsys_k):
            assert book.value("case_margin_db_1_clear") == pytest.approx(0, abs=1e-5)


def test_the_days_listed_are_those_of_the_season(book):
    for season in ("1_march", "2_september"):
        carrier, equinox = season.split("_")
        minutes = [row[0] for row in book.value(f"sun_{equinox}_outage_min_{carrier}")]
        assert sum(minutes) == pytest.approx(book.value(f"sun_total_min_{season}"))
        assert max(minutes) == minutes[5] > 0


def test_each_input_moves_the_outage_the_right_way(book):
    before_min, worst_utc = book.value("sun_year_min_1"), book.value("sun_worst_utc_1_march")
    with changed(book, sun_given_k=40_000):
        assert book.value("sun_year_min_1") > before_min
    with changed(book, sun_beam_efficiency=0.7):
        assert book.value("sun_year_min_1") < before_min
    with changed(book, sun_year=2031):
        assert book.value("sun_worst_utc_1_march") - worst_utc == pytest.approx(1461, abs=1.01)


@pytest.mark.parametrize(
    ("cells", "outage"), [({"modem_loss_db_1": 20}, "Does not close"), ({"sun_given_k": 10}, 0)]
)
def test_no_margin_and_no_outage_give_no_error(book, cells, outage):
    with changed(book, **cells):
        assert book.value("sun_year_min_1") == outage
        assert not error_cells(book)
