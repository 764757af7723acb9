"""The waveform of a path that does not repeat."""

from collections.abc import Sequence

import numpy as np
from matplotlib.figure import Figure

from ..errors import InputError
from ..passages import Multipole, multipoles
from ..rows import ORBIT_NAMES, PASSAGE_NAMES, Rows
from . import style

SHOWN = 4
# Below this share of its peak, the phase of a multipole is that of its error.
FAINT = 2e-3


def signal(waves: Rows | Sequence[Multipole]) -> Figure:
    """Of the first path: its strongest multipole, and the size and frequency of the next ones.

    It takes the rows by time, or multipoles.
    """
    found = multipoles(waves) if isinstance(waves, Rows) else list(waves)
    if not found:
        raise InputError("there is no waveform to plot")
    paths = [str([wave.row.get(name) for name in (*ORBIT_NAMES, *PASSAGE_NAMES)]) for wave in found]
    own = [wave for wave, path in zip(found, paths) if path == paths[0]]
    own = [wave for wave in own if wave.m >= 0] or own
    leading, *_ = chosen = sorted(own, key=lambda wave: -np.abs(wave.strain).max())[:SHOWN]

    figure, axes = style.panels(3, 1, (9, 7), sharex=True)
    strain, size, frequency = axes[:, 0]
    strain.plot(leading.u, leading.strain.real, color=style.BLUE, linewidth=1.1, label="Re")
    strain.plot(leading.u, np.abs(leading.strain), "--", color=style.GREY, linewidth=1,
                label="modulus")
    strain.set_ylabel(rf"$r\,h_{{{leading.l},{leading.m}}}\,/\,\mu$")
    for index, wave in enumerate(chosen):
        line = {**style.numbered(index), "marker": "", "label": f"$({wave.l}, {wave.m})$"}
        height = np.abs(wave.strain)
        size.semilogy(wave.u, height, **line)
        if np.abs(wave.strain.imag).max() > FAINT * height.max() and len(wave.u) > 2:
            frequency.plot(wave.u, np.where(height > FAINT * height.max(), wave.frequency, np.nan),
                           **line)
    top = np.abs(leading.strain).max()
    size.set(ylabel=r"$|r\,h_{\ell m}|\,/\,\mu$", ylim=(1e-4 * top, 2 * top))
    frequency.set(ylabel=r"$M\omega$", xlabel="retarded time $u/M$")
    if frequency.lines:
        # Where a multipole passes near zero its frequency has a spike, which would fill the panel.
        ends = np.array([np.nanpercentile(line.get_ydata(), [1, 99]) for line in frequency.lines])
        low, high = min(0, ends.min()), max(0, ends.max())
        frequency.set_ylim(low - 0.05 * (high - low), high + 0.15 * (high - low))
    else:
        frequency.text(0.5, 0.5, "These multipoles are real, and have no frequency", ha="center",
                       transform=frequency.transAxes)
    for panel in (strain, size):
        panel.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    count = len(set(paths))
    shown = f" (shown: 1 of {count} paths)" if count > 1 else ""
    figure.suptitle(style.orbit_title(leading.row) + shown, fontsize="medium")
    return figure
