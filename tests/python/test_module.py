"""The compiled module against the executable, and as a guest in its user's process."""

import multiprocessing
import random
import signal
import subprocess
import threading
from functools import partial

import numpy as np
import pytest
from conftest import MODULE, run_python

import gyroflux
from gyroflux import library, progress

flux = partial(gyroflux.flux, method="frequency")
# Each would take minutes.
LONG_CALLS = {
    "many orbits": partial(flux, r="4:5:100000", m="all", by="orbit"),
    "one m": partial(flux, a=0.9, p=4.5, e=0.8, cos_inclination=0.6, m=[8, 9], tolerance=1e-9),
    "a trajectory": partial(gyroflux.trajectory, dynamics="P", sigma=0.5, r=[8, 9], orbits=1e5),
}
CALLS = [
    partial(gyroflux.orbit, dynamics=["T", "P", "OKS", "NW", "Ham"], sigma=[-0.9, 0.9],
            r=[1, 5, 9]),
    partial(gyroflux.orbit, a=0.9, p=[2, 8], e=[0, 0.3], cos_inclination=[-0.5, 1]),
    partial(gyroflux.orbit, r=1),
    partial(gyroflux.isco, dynamics=["T", "OKS", "Ham", "BFG"], sigma="-0.9:0.9:3", quadrupole=0),
    partial(gyroflux.energetics, dynamics=["T", "HamAna"], sigma=0.5, x=[0.05, 0.9]),
    partial(gyroflux.trajectory, sigma=0.5, r=[1, 8], orbits=2, kick=1e-3),
    partial(gyroflux.trajectory, p=9, e=0.2, orbits=1, worldline=5),
    partial(flux, a=0.7, sigma=[0, 0.5], r=[1, "isco", 9], m="all", tolerance=1e-6),
    partial(flux, sigma=0.5, quadrupole=1, x=0.1, m="all", by="orbit", spin_derivative=True),
    partial(flux, a=[0.5, 0.9999], r=7, m=[3, 1], by="lm"),
    partial(flux, sigma=0.3, p=[5, 12], e=0.2, by="orbit", tolerance=1e-5),
    partial(flux, a=0.5, p=12, e=0.1, cos_inclination=0.8, m=2, by="mode", tolerance=1e-3),
]


def assert_same(rows, expected):
    assert rows.keys() == expected.keys()
    for name in set(rows.keys()) - {"seconds"}:
        assert rows[name].dtype == expected[name].dtype, name
        np.testing.assert_array_equal(rows[name], expected[name], name)


@pytest.mark.parametrize("call", CALLS)
def test_rows_are_the_executables_to_the_last_bit(call, monkeypatch, request):
    with monkeypatch.context() as patch:
        patch.setenv("GYROFLUX_EXECUTABLE", "absent")
        alone, shared = call(check=False), call(check=False, threads=3)
    request.getfixturevalue("without_module")
    assert_same(alone, call(check=False))
    assert_same(shared, alone)


def test_so_is_a_worldline(request):
    call = partial(gyroflux.worldline, path="free", p=10, e=0.3, spin=[0.5, 0, 0], duration=20)
    rows = call()
    with pytest.raises(gyroflux.InputError, match="no flag '--sgima'"):
        call(sgima=1)
    request.getfixturevalue("without_module")
    assert_same(rows, call())


@pytest.mark.parametrize("call", [
    partial(gyroflux.orbit, r=1), partial(gyroflux.orbit, r=[6, np.nan]), gyroflux.energetics,
    partial(gyroflux.trajectory, r=8, orbits=0), partial(flux, r=6, by="mode"),
    partial(flux, a=0.9999, r=6), partial(flux, orbits_from="absent"),
])
def test_so_are_exceptions(call, request):
    with pytest.raises(gyroflux.GyrofluxError) as own:
        call()
    request.getfixturevalue("without_module")
    with pytest.raises(own.type) as executables:
        call()
    assert str(own.value) == str(executables.value)


def test_it_links_no_parallel_library():
    linked = subprocess.run(["ldd", MODULE], capture_output=True, text=True, check=True).stdout
    assert "libc." in linked
    assert [name for name in ("mpi", "petsc", "hdf5", "yaml") if f"lib{name}" in linked] == []


def test_random_arguments_give_rows_or_one_of_our_errors(tmp_path):
    (tmp_path / "latin").write_bytes(b"r\n6\xe9\xff\x00\n")
    odd = [np.nan, np.inf, -np.inf, [], np.empty((0, 3)), "", " ", ",", "\0", "\ud800", "\udcff",
           "é", b"6", 0, -1, 1e-320, 1e308, 10**400, 1j, True, {}, {6: 7}, object(), [[6], [7, 8]],
           [np.ones((2, 2)), np.ones((2, 3))], np.array("6"), "1:2", "-", "isco", "all", 0.999, 2,
           tmp_path, tmp_path / "latin"]
    shared = ["dynamics", "a", "sigma", "quadrupole", "threads"]
    places = [*shared, "r", "x", "p", "e", "cos_inclination", "above_separatrix"]
    calls = [
        (gyroflux.isco, [*shared, "orbits_from"]), (partial(gyroflux.orbit, r=8), places),
        (partial(gyroflux.orbit, p=9), places),
        (partial(gyroflux.energetics, x=0.1), [*shared, "x"]),
        (partial(gyroflux.trajectory, r=8, orbits=0.1), [*places, "kick", "orbits", "worldline"]),
        (partial(flux, r=9, m=2), [*places, "m", "by", "tolerance", "grid", "orbits_from"]),
        (partial(gyroflux.pointwise, r=9, m=2), [*places, "quantity", "m", "tolerance"]),
    ]
    chance = random.Random(16)
    outcomes = set()
    for _ in range(3000):
        call, names = chance.choice(calls)
        chosen = chance.sample(names, chance.choice([1, 1, 2]))
        given = {name: chance.choice(odd) for name in chosen}
        try:
            assert "ok" in call(**given)["status"], given
            outcomes.add("rows")
        except (gyroflux.InputError, gyroflux.CasesFailed) as error:
            outcomes.add(type(error).__name__)
    assert outcomes == {"rows", "InputError", "CasesFailed"}


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("name", LONG_CALLS)
def test_another_thread_runs_meanwhile_and_its_ctrl_c_stops_the_call(name, threads, monkeypatch):
    is_under_way = threading.Event()

    def interrupt():
        is_under_way.wait()
        for _ in range(100):  # each sleep gives the lock up, and needs it back
            threading.Event().wait(1e-4)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(progress.Progress, "update", lambda *_: is_under_way.set())
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    try:
        with pytest.raises(KeyboardInterrupt):
            LONG_CALLS[name](threads=threads)
    finally:
        signal.signal(signal.SIGINT, before)
    assert gyroflux.isco()["r"] == pytest.approx(6)


def test_progress_and_notes_show_when_asked_for(capsys, monkeypatch):
    class Enough(Exception):
        pass

    def once(self, done, total, update=progress.Progress.update):
        update(self, done, total)
        raise Enough

    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress.Progress, "update", once)
    for wanted, on_terminal, is_shown in [(True, False, True), (None, True, True),
                                          (None, False, False), (False, True, False)]:
        monkeypatch.setattr(progress, "is_interactive", lambda: on_terminal)
        with pytest.raises(Enough):
            flux(r="4:5:2000", m="all", progress=wanted)
        assert (" of 2000 orbits after " in capsys.readouterr().err) == is_shown
    monkeypatch.undo()
    gyroflux.orbit(p=9, cos_inclination=-0.5, progress=True)
    assert "retrograde" in capsys.readouterr().err


def total(r):
    return flux(r=r, m="all", by="orbit", threads=2)


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_in_a_process_pool(start):
    expected = [total(r) for r in (6, 7, 8)]
    with multiprocessing.get_context(start).Pool(2) as pool:
        for rows, own in zip(pool.map_async(total, (6, 7, 8)).get(120), expected):
            assert_same(rows, own)
        with pytest.raises(gyroflux.InputError, match="--r is '-1'"):
            pool.apply_async(total, [-1]).get(120)


def test_python_may_end_while_a_daemon_thread_computes():
    assert run_python("-c", """
import threading, time, gyroflux
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.3)
kept = Slow()
threading.Thread(target=gyroflux.flux, daemon=True,
                 kwargs=dict(r="4:5:10000", m="all", method="frequency", threads=2)).start()
time.sleep(0.2)
print("done")
""") == "done\n"


def test_a_wrong_module_is_named(monkeypatch, tmp_path):
    for path in (tmp_path / "absent.so", tmp_path):
        monkeypatch.setenv("GYROFLUX_MODULE", str(path))
        with pytest.raises(gyroflux.GyrofluxError, match=str(path)):
            library.module.__wrapped__()
