"""Angles against the arccos, and association and niching against their twins."""

import numpy as np
import pytest
import twins
from numpy.testing import assert_allclose, assert_array_equal

from msdr._kernels import angles
from msdr.operators import directions


def test_angles_are_the_arccos_of_the_rounded_cosine():
    values = np.concatenate([np.linspace(0, 2, 5000), np.logspace(-20, 0, 100)])
    expected = np.arccos(1 - values / 2)
    angles.chords_to_angles(values)
    assert_allclose(values, expected, rtol=1e-15)


def test_rounded_cosines_tell_parallel_vectors_apart(F):
    G = np.vstack([F, 1.7 * F, np.zeros(F.shape[1])])
    assert_allclose(angles.nearest_angles(G, True), twins.nearest_angles_by_cosine(G), 1e-14)
    G = np.random.default_rng(0).random((50, 4))
    G = np.vstack([G, 1.7 * G])
    assert len(set(angles.nearest_angles(G, True))) > len(set(angles.nearest_angles(G, False))) == 1


def test_association(F):
    W, F = directions.lattice(F.shape[1], 60), F - 0.2
    found, expected = angles.associate(F, angles.unit_rows(W)), twins.associate(F, W)
    assert_array_equal(found[0], expected[0])
    assert_allclose(found[1:], expected[1:], atol=1e-12)


@pytest.mark.parametrize("n", [7, 10, 15])
def test_niching_keeps_each_point_as_often_as_its_twin(n):
    rng, repeats = np.random.default_rng(n), 1000
    niche, away, front = rng.integers(6, size=22), rng.random(22), (np.arange(22) % 5 > 0) * 1
    fast = [angles.fill_niches(niche, away, front, rng.random((n, 2))) for _ in range(repeats)]
    slow = [twins.fill_niches(niche, away, front, n, rng) for _ in range(repeats)]
    fast, slow = (np.bincount(np.ravel(kept), minlength=22) / repeats for kept in (fast, slow))
    assert_allclose(fast, slow, atol=4 * np.sqrt(0.5 / repeats))
    assert_array_equal(fast == 0, slow == 0)
    assert_array_equal(fast == 1, slow == 1)
