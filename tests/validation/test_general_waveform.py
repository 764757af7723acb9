"""The time domain's exact body against the frequency domain's, which is linear in sigma."""

import pytest
from linear_waves import gaps_to_exact_waves

pytest_plugins = ["conftest"]


def test_the_two_solvers_differ_by_terms_in_sigma_squared(gyroflux):
    large, small = (gaps_to_exact_waves(gyroflux, sigma, duration=100, tolerance=1e-5, p=7, e=0.2)
                    for sigma in (0.1, 0.05))
    print(f"\ngaps of psi4 and of its odd part: {large} at sigma = 0.1, {small} at 0.05")
    assert [one / other for one, other in zip(large, small)] == pytest.approx([4, 4], rel=0.15)
