"""The functions' keywords are the keys of the executable, and help() shows them."""

import inspect
import pydoc

import pytest

import gyroflux
from gyroflux.executable import records


@pytest.mark.parametrize(
    "name", ["orbit", "isco", "energetics", "trajectory", "flux", "waveform", "worldline"])
def test_each_flag_is_a_typed_keyword_with_its_help(name):
    function = getattr(gyroflux, name)
    parameters = inspect.signature(function).parameters
    text = " ".join(pydoc.render_doc(function, renderer=pydoc.plaintext).split())
    keys = [key for key in records(["keys"]) if name in (key["commands"] or "").split()]
    assert len(keys) > 3
    for key in keys:
        keyword = key["flag"][2:].replace("-", "_")
        assert parameters[keyword].annotation is not inspect.Parameter.empty
        assert keyword == "grid" or f"{keyword}: {key['meaning']}" in text


def test_functions_stay_in_the_modules_that_released_them():
    from gyroflux.commands import flux, run
    from gyroflux.passages import waveform, worldline
    from gyroflux.points import pointwise

    for function in (flux, run, waveform, worldline, pointwise):
        assert function is getattr(gyroflux, function.__name__)


def test_the_names_of_a_path_keep_their_order():
    rows = gyroflux.waveform(path="free", r=10, velocity=(0, 0, 0.3), spin=(0, 0.1, 0), theta=1,
                             duration=50, m=0, max_point_steps=10, check=False)
    assert rows.path_names() == ["dynamics", "a", "sigma", "r", "path", "theta", "velocity", "spin",
                                 "duration", "energy", "angular_momentum"]
