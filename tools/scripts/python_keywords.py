"""The source of the Python functions whose keywords are the keys of `gyroflux keys`."""

import textwrap
from dataclasses import dataclass
from typing import Any

Key = dict[str, Any]
WIDTH = 100
NOTICE = "# Written by tools/scripts/list_keys.py from the table of keys. Do not edit.\n"
HEAD = '''"""The commands as functions. doc/commands.md describes their flags and columns.

Every function takes all combinations of its lists, which may also be text such as "1..5" or
"10:1000:9:log". What is None takes the command's default. With `check`, a function raises
CasesFailed if a row failed or missed its tolerance, or if none is ok.

`sigma` is the body's spin, along the angular momentum of an orbit and along +z on any other path.
Every orbit runs toward +phi, so a retrograde orbit has a < 0.
"""

from typing import Any, Literal

from .arguments import Values, vectors
from .calls import By as By, File as File, is_in_time, over_orbits
from .calls import checked as checked, run as run  # noqa: F401
from .rows import Rows
'''
POINTS_HEAD = '''"""A command at each point of its arguments' arrays."""

from typing import Any, Literal

from numpy.typing import ArrayLike, NDArray

from .arguments import Values
from .broadcasting import at_points
'''
IN_PROCESS = ("threads: int = 1", "progress: bool | None = None", "check: bool = True")
RANKS = "ranks: int | None = None"
SAMPLES = "sample_every: float | None = None"
SCALARS = {"number": "float", "path": "File", "path list": "File", "text": "str"}


@dataclass(frozen=True)
class Function:
    name: str
    summary: str
    flags: tuple[str, ...] = ()  # the parameters of its flags that are no keys
    running: tuple[str, ...] = IN_PROCESS  # and those that say how it runs
    needs_executable: str = ""


FUNCTIONS = [
    Function("orbit", "Circles given by r or x, or bound orbits given by p."),
    Function("isco", "Innermost stable circular orbits."),
    Function("energetics", "The binding energy and its spin parts."),
    Function("trajectory",
             "A summary of each integrated orbit or, with `worldline`, that many points a period.",
             ("orbits: float", "kick: float | None = None", "worldline: int | None = None")),
    Function("flux", "Fluxes, with nothing stored.\n\nThe time method, and any call with `ranks`, "
             "goes through the executable.", ('by: By = "m"',), (RANKS, *IN_PROCESS),
             "is_in_time(method) or ranks is not None"),
    Function("waveform", "The waves of a path, with nothing stored. `multipoles` turns the rows by "
             "time into arrays.", ('by: By = "orbit"', SAMPLES, "nrar: File | None = None"),
             (RANKS, "progress: bool = False", "check: bool = True"), "True"),
    Function("worldline", "The body on one path, at even times. Each keyword takes one value.",
             (SAMPLES,), (RANKS, *IN_PROCESS, "**others: Any")),
]
POINTWISE = """The columns of a command at each point, as arrays of the arguments' broadcast shape.

A flux is that of the frequency domain by orbit, summed over all m or over the list `m`. A point
without an orbit has NaN, and the status "no_orbit". So has one whose arguments are out of
range, with the status "out_of_range"; if all are, that raises InputError."""


def name_of(key: Key) -> str:
    return str(key["flag"]).removeprefix("--").replace("-", "_")


def is_combined(key: Key) -> bool:
    """Whether all combinations of its values are taken, so that Python may split its list."""
    return key["key"].startswith(("orbits.", "modes.")) and key["type"] in (
        "number list", "integer list", "choice list")


def parameter(key: Key) -> str:
    if key["type"] == "boolean":
        return f"{name_of(key)}: bool = False"
    if key["type"] == "choice":
        names = ", ".join(f'"{name}"' for name in key["allowed"].split(", "))
        if key["flag"] != "--method":  # which Python needs to know
            return f"{name_of(key)}: Literal[{names}] | None = None"
        return f'{name_of(key)}: Literal[{names}] = "{key["default"]}"'
    kind = ("Values" if is_combined(key) or key["type"] == "vector list"
            else SCALARS.get(key["type"], "int | str"))
    return f"{name_of(key)}: {kind} | None = None"


def passed(key: Key) -> str:
    name = name_of(key)
    value = {"boolean": f"bool({name})", "vector list": f'vectors("{name}", {name})'}
    return f"{name}={value.get(key['type'], name)}"


def help_of(key: Key) -> str:
    is_required = key["flag"] == "--path"  # its default is that of a parameter file
    default = (" Required." if is_required
               else f" Default: {key['default']}." if key["default"] else "")
    return f"{name_of(key)}: {key['meaning']}.{default}"


def forwarded(parameters: tuple[str, ...]) -> list[str]:
    names = [text.split(":")[0] for text in parameters]
    return [name if name.startswith("**") else f"{name}={name}" for name in names]


def wrapped(items: list[str], indent: int) -> str:
    """Breaks lines between the items only."""
    text = " ".join(item.replace(" ", "\0") for item in items)
    return textwrap.fill(text, WIDTH, initial_indent=" " * indent, subsequent_indent=" " * indent,
                         break_on_hyphens=False).replace("\0", " ")


def call(start: str, items: list[str], indent: int) -> str:
    """`start(items)`, with the items on lines of their own."""
    margin = " " * indent
    lines = wrapped([f"{item}," for item in items], indent + 4)
    return f"{margin}{start}(\n{lines}\n{margin})"


def source(head: str, summary: str, keys: list[Key], body: list[str]) -> str:
    meanings = [textwrap.fill(help_of(key), WIDTH, initial_indent=" " * 8,
                              subsequent_indent=" " * 12) for key in keys]
    text = textwrap.indent(f'"""{summary}\n\nArgs:', "    ")
    return "\n".join(["\n", head, text, *meanings, '    """', *body, ""])


def keys_of(command: str, keys: list[Key]) -> list[Key]:
    """One for each flag. The keys that share one are given together, as text."""
    by_flag: dict[str, Key] = {}
    for key in (key for key in keys if command in (key["commands"] or "").split()):
        shared = {"type": "text", "default": None, "meaning": 'A fixed grid, such as "160x32,8"'}
        by_flag[key["flag"]] = {**key, **shared} if key["flag"] in by_flag else key
    return list(by_flag.values())


def command_source(function: Function, all_keys: list[Key]) -> str:
    keys = keys_of(function.name, all_keys)
    lists = [key for key in keys if is_combined(key) or key["flag"] == "--orbits-from"]
    options = [*(passed(key) for key in keys if key not in lists), *forwarded(function.flags)]
    how = [f"needs_executable={function.needs_executable}"] * bool(function.needs_executable)
    parameters = ["*", *map(parameter, keys), *function.flags, *function.running]
    arguments = [f'"{function.name}"', "options" if options else "{}", *map(passed, lists), *how,
                 *forwarded(function.running)]
    body = [call("options = dict", options, 4)] if options else []
    return source(call(f"def {function.name}", parameters, 0) + " -> Rows:", function.summary, keys,
                  [*body, call("return over_orbits", arguments, 4)])


def points_module(all_keys: list[Key]) -> str:
    points = [key for key in keys_of("orbit", all_keys) if is_combined(key)]
    m, *options = [key for key in keys_of("flux", all_keys)
                   if name_of(key) in ("m", "tolerance", "spin_derivative", "held_fixed")]
    parameters = ['quantity: Literal["flux", "orbit", "isco", "energetics"] = "flux"', "*",
                  *(f"{name_of(key)}: ArrayLike | None = None" for key in points),
                  *map(parameter, [m, *options]), *IN_PROCESS]
    return NOTICE + POINTS_HEAD + source(
        call("def pointwise", parameters, 0) + " -> dict[str, NDArray[Any]]:", POINTWISE,
        [*points, *options],
        [call("given: dict[str, ArrayLike | None] = dict", list(map(passed, points)), 4),
         call("options = dict", list(map(passed, options)), 4),
         "    return at_points(quantity, given, m, options, threads, progress, check)"])


def commands_module(keys: list[Key]) -> str:
    return "".join([NOTICE, HEAD, *(command_source(function, keys) for function in FUNCTIONS)])


def names_module(keys: list[Key]) -> str:
    text = NOTICE + '"""The columns that name an orbit, and those that a waveform adds."""\n\n'
    for name, of_orbits in (("ORBIT_NAMES", True), ("PASSAGE_NAMES", False)):
        own = [f'"{name_of(key)}",' for key in keys
               if key["column"] and ("flux" in key["commands"].split()) == of_orbits]
        text += f"{name} = (\n{wrapped(own, 4)}\n)\n"
    return text
