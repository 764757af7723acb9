"""Other seeds, and a quick slice, for every sweep in this folder.

    python3 -m pytest -s tests/validation --seed 7   # other random cases
    python3 -m pytest -s tests/validation --quick    # the slice that ctest runs

A test, or one `pytest.param` of it, joins the slice with the mark `quick`. The fixture `sweep`
gives it its seeds and its size:

    draw = random.Random(sweep.seed(3))
    for _ in range(sweep.size(200, quick=10)):
"""

from dataclasses import dataclass

import pytest


@dataclass(frozen=True)
class Sweep:
    series: int
    quick: bool

    def seed(self, own):
        """A test's own seed, below 10,000, in the series that --seed chooses."""
        return own + 10_000 * self.series

    def size(self, whole, quick):
        return quick if self.quick else whole

    def limit(self, published):
        """For true errors over stated ones. The manual gives their largest on seeds 0 and 1."""
        return min(3 * published, 1) if self.series in (0, 1) else 1


def pytest_addoption(parser):
    parser.addoption("--seed", type=int, default=0, help="which series of random cases to draw")
    parser.addoption("--quick", action="store_true", help="only the tests marked quick, cut short")


def pytest_report_header(config):
    return f"seed: {config.getoption('seed')}"


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        slow = [item for item in items if not item.get_closest_marker("quick")]
        config.hook.pytest_deselected(items=slow)
        items[:] = [item for item in items if item not in slow]


@pytest.fixture
def sweep(request):
    return Sweep(request.config.getoption("seed"), request.config.getoption("quick"))
