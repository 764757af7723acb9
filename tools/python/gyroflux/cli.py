"""The command gyroflux-py. Its exit codes are those of the executable."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from .errors import FormatError, GyrofluxError, InputError, Interrupted
from .executable import BAD_INPUT, FINISHED, SOME_FAILED, STOPPED
from .run_folder import Run
from .version import __version__

PLOTS = ("fluxes", "orbit", "spectrum", "waveforms", "signal", "convergence", "field", "animation")
SELECTORS = (
    "dynamics", "a", "sigma", "quadrupole", "path", "r", "x", "p", "e", "cos_inclination", "m",
)


def comma_list(text: str) -> list[str]:
    return [item.strip() for item in text.split(",")]


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="gyroflux-py", description="Plots gyroflux runs, and reproduces arXiv:1609.00356."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    plot = commands.add_parser("plot", help="plot a run's folder", allow_abbrev=False)
    plot.add_argument("folder", metavar="DIR", type=Path, help="the output.directory of a run")
    plot.add_argument("--only", type=comma_list, default=[], metavar="LIST",
                      help=f"some of {','.join(PLOTS)} (default: all that the folder has)")
    for name in SELECTORS:
        plot.add_argument(f"--{name.replace('_', '-')}", type=comma_list, metavar="LIST",
                          help=f"only cases with one of these values of {name}")
    plot.add_argument("--by", choices=("m", "orbit"), default="m", help="fluxes by m, or summed")
    plot.add_argument("--format", choices=("png", "pdf", "svg"), default="png")
    plot.add_argument("--dpi", type=int, default=130, help="dots per inch (default: %(default)s)")
    plot.add_argument("--output", type=Path, metavar="DIR", help="default: DIR/plots")

    paper = commands.add_parser("paper", help="regenerate the paper's tables and figures",
                                allow_abbrev=False)
    paper.add_argument("--method", choices=("frequency", "time"), default="frequency",
                       help="frequency (the default) takes seconds; time resumes when run again")
    paper.add_argument("--ranks", type=int, metavar="N", help="compute the fluxes on N MPI ranks")
    paper.add_argument("--tolerance", type=float, help="default: 1e-6 (frequency: 1e-10)")
    paper.add_argument("--walltime", metavar="H:M:S", help="save and stop before this has passed")
    paper.add_argument("--output", type=Path, metavar="DIR",
                       help="default: out/reproduction_METHOD")
    paper.add_argument("--run-folder", type=Path, metavar="DIR",
                       help="where the fluxes are stored; what it holds is not computed again")
    for name in ("dynamics", "sigma", "r"):
        paper.add_argument(f"--{name}", type=comma_list, metavar="LIST",
                           help=f"compute fluxes for only these of the paper's values of {name}")

    infall = commands.add_parser("infall", help="compare radial infalls under T, P and OKS",
                                 allow_abbrev=False)
    infall.add_argument("--ranks", type=int, metavar="N", help="compute on N MPI ranks")
    infall.add_argument("--tolerance", type=float, default=1e-3, help="default: %(default)s")
    infall.add_argument("--output", type=Path, metavar="DIR", default=Path("out") / "infall",
                        help="where the page and its picture go (default: %(default)s)")
    infall.add_argument("--run-folder", type=Path, metavar="DIR", default=Path("out") / "infall",
                        help="what it holds is not computed again (default: %(default)s)")
    return parser


def joined_negatives(words: Sequence[str]) -> list[str]:
    """argparse would take the list in `--sigma -0.9,0.9` for a flag."""
    joined: list[str] = []
    for word in words:
        if re.match(r"-\.?\d", word) and joined and re.fullmatch(r"--[\w-]+", joined[-1]):
            joined[-1] += "=" + word
        else:
            joined.append(word)
    return joined


# These import Matplotlib late, because it takes most of a second that --help need not wait for.
def plot(options: argparse.Namespace) -> int:
    from .plots.folder import plot_folder

    if unknown := set(options.only) - set(PLOTS):
        raise InputError(f"--only has {', '.join(unknown)}, but takes {', '.join(PLOTS)}")
    case = {name: values for name in SELECTORS if (values := getattr(options, name))}
    output = options.output or options.folder / "plots"
    run = Run(options.folder)
    paths = plot_folder(run, options.only, case, options.by, output, options.format, options.dpi)
    for path in paths:
        print(path)
    return FINISHED


def paper(options: argparse.Namespace) -> int:
    from .paper import Request, reproduce

    request = Request(
        output=options.output or Path("out") / f"reproduction_{options.method}",
        method=options.method, tolerance=options.tolerance, ranks=options.ranks,
        walltime=options.walltime, run_folder=options.run_folder,
        dynamics=options.dynamics, sigma=options.sigma, r=options.r,
    )
    print("\n".join(reproduce(request)))
    print(f"Open {request.output.absolute() / 'index.html'}")
    return FINISHED


def infall(options: argparse.Namespace) -> int:
    from .infall import compare_infalls

    print(compare_infalls(options.output, options.run_folder, options.tolerance, options.ranks))
    return FINISHED


def main(arguments: Sequence[str] | None = None) -> int:
    words = joined_negatives(sys.argv[1:] if arguments is None else arguments)
    options = make_parser().parse_args(words)
    try:
        return {"plot": plot, "paper": paper, "infall": infall}[options.command](options)
    except KeyboardInterrupt:
        print("gyroflux-py: interrupted; finished cases are kept", file=sys.stderr)
        return STOPPED
    except (GyrofluxError, OSError) as error:
        print(f"gyroflux-py: {error}", file=sys.stderr)
        if isinstance(error, Interrupted):
            return STOPPED
        return BAD_INPUT if isinstance(error, (InputError, FormatError)) else SOME_FAILED
