"""Eqs 2–6 against their twins, on seeded random sets with and without ties."""

import numpy as np
import pytest
import twins
from numpy.testing import assert_allclose, assert_array_equal

import msdr
from msdr._kernels import angles, bits
from msdr.operators import dominance, survival


def test_pareto_dominance_and_fronts(tied):
    wins = dominance.pareto(tied)
    assert_array_equal(dominance.as_matrix(wins), twins.pareto(tied))
    assert_array_equal(dominance.fronts(wins), twins.fronts(twins.pareto(tied)))


def test_sorting_stops_at_the_front_that_is_needed(F):
    n, full = (len(F) + 1) // 2, twins.fronts(twins.pareto(F))
    kept = np.flatnonzero(full <= np.sort(full)[n - 1])
    assert_array_equal(survival.first_fronts(F, n), (kept, full[kept]))


def test_a_cycle_ends_the_sort():
    assert bits.peel(np.array([[0b010, 0b001, 0]], np.uint64), 3).tolist() == [1, 1, 0]


def test_niche_size(tied):
    assert_allclose(angles.nearest_angles(tied, False), twins.nearest_angles(tied), atol=1e-12)
    assert dominance.niche_size(tied, 47) == pytest.approx(twins.niche_size(tied, 47), abs=1e-12)


@pytest.mark.parametrize("niche", [0.0, 0.03, 0.4])
def test_strengthened_dominance_and_fronts(F, niche):
    F = np.vstack([F, F[:3], np.zeros(F.shape[1])])  # with duplicates and a zero vector
    ks = np.array([1.5, 1.0, 0.3])
    for k, wins in zip(ks, dominance.msdr(F, ks, niche), strict=True):
        beats = twins.strengthened(F, k, niche)
        assert_array_equal(dominance.as_matrix(wins), beats)
        assert_array_equal(dominance.fronts(wins), twins.fronts(beats))
        assert beats[-1, :-1].all()


@pytest.mark.parametrize("k, a", [(1, 50), (0.3, 40), (2, 100)])
def test_sort_by_msdr_scales_and_then_sorts(F, k, a):
    G = twins.min_max(F)
    expected = twins.fronts(twins.strengthened(G, k, twins.niche_size(G, a)))
    units = 2.0 ** np.arange(F.shape[1])
    assert_array_equal(msdr.sort_by_msdr((F * units).tolist(), k, a), expected)


def test_another_measure_takes_cons_place(F):
    G = twins.min_max(F)
    worst = G.max(axis=1)
    with np.errstate(invalid="ignore"):
        beats = worst[:, None] * np.fmax(1, twins.angles(G) / twins.niche_size(G, 50)) < worst
    found = msdr.sort_by_msdr(F, con=lambda F, k: F.max(axis=1))
    assert_array_equal(found, twins.fronts(beats))


@pytest.mark.parametrize(
    "F, options, message",
    [
        ([[0, 1], [np.nan, 0]], {}, r"F\[1, 0\] is nan"),
        ([[0, np.inf]], {}, r"F\[0, 1\] is inf"),
        ([0, 1], {}, r"shape .* not \(2,\)"),
        ([[0], [1]], {}, r"not \(2, 1\)"),
        (np.empty((0, 3)), {}, r"not \(0, 3\)"),
        ([["a", "b"]], {}, "real numbers"),
        (np.eye(2), {"k": 0}, "k must be positive"),
        (np.eye(2), {"k": np.nan}, "k must be a finite number"),
        (np.eye(2), {"a": 101}, "at most 100"),
        (np.eye(2), {"con": lambda F, k: F}, "con must return one"),
        (np.eye(2), {"con": lambda F, k: -F.sum(axis=1)}, "≥ 0"),
    ],
)
def test_sort_by_msdr_names_what_is_wrong(F, options, message):
    with pytest.raises(ValueError, match=message):
        msdr.sort_by_msdr(F, **options)


@pytest.mark.parametrize("repeated", [slice(40), slice(7), [3] * 50])
@pytest.mark.parametrize("rounding", [0, 3e-16])
def test_repeated_rows_change_no_front(repeated, rounding):
    F = np.random.default_rng(0).random((40, 3))
    fronts = msdr.sort_by_msdr(F)
    assert fronts.any()
    both = np.vstack([F, F[repeated] + rounding])
    assert msdr.sort_by_msdr(both).tolist() == [*fronts, *fronts[repeated]]


@pytest.mark.parametrize("values", [[1, 2, 3, 1e13], 1e13 + np.arange(4)])
def test_a_penalty_or_an_offset_makes_no_rows_equal(values):
    assert msdr.sort_by_msdr(np.c_[values, values]).tolist() == [0, 1, 2, 3]
