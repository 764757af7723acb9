"""The signal at scri."""

from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..field_files import Waveform, read_waveform
from . import style


def steady_from(signal: Waveform) -> int | None:
    """Where the leading amplitude comes to stay within 1%, if it does for a tenth of the run."""
    size = np.abs(signal.psi4[:, 0])
    if signal.case.omega_r is None:
        moving = np.flatnonzero(np.abs(size - size[-1]) >= 0.01 * size[-1])
    else:
        # An eccentric orbit's amplitude repeats with the radial period.
        period = 2 * np.pi / signal.case.omega_r
        last = np.interp(signal.u[-1] - (signal.u[-1] - signal.u) % period, signal.u, size)
        moving = np.flatnonzero(np.abs(size - last) >= 0.01 * last.max())
    start = int(moving[-1]) + 1 if len(moving) else 0
    return start if start < 0.9 * len(size) - 1 else None


def draw_wave(panel: Any, signal: Waveform, start: int | None) -> None:
    """The burst from switching the source on would dwarf the wave, and is no strain."""
    mode = f"{signal.l[0]},{signal.case.m}"
    title = style.case_title(asdict(signal.case))
    if start is None:
        u, wave = signal.u, signal.psi4[:, 0]
        panel.set_ylabel(rf"$r\psi_4^{{{mode}}}$ $[\mu/M^2]$")
        title += ", not settled"
    else:
        u, wave = signal.u[start:], signal.strain[start:, 0]
        panel.set_ylabel(rf"$r\,h_{{{mode}}}\,/\,\mu$")
    panel.plot(u, wave.real, color=style.BLUE, linewidth=1.2, label="Re")
    panel.plot(u, wave.imag, "--", color=style.VERMILION, linewidth=1.2, label="Im")
    panel.set_title(title, fontsize="medium", loc="right")


def draw_amplitudes(panel: Any, signal: Waveform, start: int | None) -> None:
    sizes = np.abs(signal.psi4[:, :4])
    for i, size in enumerate(sizes.T):
        panel.semilogy(signal.u, size, **{**style.numbered(i), "marker": ""},
                       label=rf"$\ell={signal.l[i]}$")
    if start is not None:
        panel.axvspan(signal.u[start], signal.u[-1], color="0.5", alpha=0.12, label="shown left")
    if sizes[-1].min() > 0 and signal.case.p is None:
        panel.set_ylim(sizes[-1].min() / 100, sizes.max() * 5)
    panel.set_ylabel(r"$|r\psi_4^{\ell m}|$ $[\mu/M^2]$")


def waveforms(signals: Iterable[Waveform | Path]) -> Figure:
    """For each case its leading strain multipole, and four amplitudes as they settle."""
    notes: list[str] = []
    chosen = style.spread(list(signals), 6, "waveforms", notes)
    if not chosen:
        raise InputError("there is no waveform to plot; only the time method writes them")
    figure, axes = style.panels(len(chosen), 2, (11, 2.3 * len(chosen) + 0.6))
    for signal, line in zip(chosen, axes):
        signal = read_waveform(signal) if isinstance(signal, Path) else signal
        for draw, panel in zip((draw_wave, draw_amplitudes), line):
            draw(panel, signal, steady_from(signal))
            panel.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    for panel in axes[-1]:
        panel.set_xlabel("retarded time $u/M$")
    style.add_notes(figure, notes)
    return figure
