import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from satxl.numerics.roots import find_root


def cubed_less(x, target):
    return x**3 - target


@given(st.floats(-900, 900))
def test_finds_a_cube_root(target):
    root = find_root(cubed_less, -10, 10, target)
    assert root.bracketed
    assert root.x == pytest.approx(np.cbrt(target), abs=1e-10)


def test_an_array_gives_what_each_element_gives_alone():
    targets = np.linspace(-1200, 1200, 41)
    together = find_root(cubed_less, -10, 10, targets)
    alone = [find_root(cubed_less, -10, 10, target) for target in targets]
    assert together.x == pytest.approx([root.x for root in alone], abs=1e-10)
    assert list(together.bracketed) == [root.bracketed for root in alone] == list(abs(targets) <= 1000)


def test_without_a_change_of_sign_it_gives_the_nearer_end():
    assert find_root(cubed_less, 1, 2, 27.0) == (2, False)
    assert find_root(cubed_less, 1, 2, 0.0) == (1, False)
    assert find_root(cubed_less, 1, 2, 8.0) == (2, True)


def test_a_jump_across_zero_is_a_root():
    edges = np.array([0.1, 0.5, 0.77])
    assert find_root(lambda x, edge: np.where(x < edge, 1.0, -2.0), 0, 1, edges).x == pytest.approx(edges)


def test_a_smooth_function_takes_few_probes_and_other_arguments_pass_through():
    probed = []

    def residual(x, target, option, omitted):
        assert (option, omitted) == ("P.618", None)
        probed.append(len(target))
        return np.exp(x) - target

    targets = np.linspace(0.1, 50, 1000)
    assert find_root(residual, -5, 5, targets, "P.618", None).x == pytest.approx(np.log(targets), abs=1e-10)
    assert sum(probed) < 14 * len(targets)


def test_without_arguments_the_residual_may_close_over_whole_arrays():
    targets = np.linspace(-1200, 1200, 41)
    expected = np.clip(np.cbrt(targets), -10, 10)
    assert find_root(lambda x: x**3 - targets, -10, 10).x == pytest.approx(expected, abs=1e-10)
