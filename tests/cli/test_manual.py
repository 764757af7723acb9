"""The manual and --help describe this executable."""

import re
import shlex
import subprocess
import sys

import pytest
from conftest import EXECUTABLE, ROOT, Gyroflux


def page(name: str) -> str:
    return (ROOT / "doc" / name).read_text(encoding="utf-8")


def command_names(gyroflux: Gyroflux) -> list[str]:
    listing = gyroflux.run("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    names = re.findall(r"^  (\w+)", listing, re.MULTILINE)
    assert "orbit" in names
    return names


def test_the_help_ends_with_examples_on_lines_of_their_own(gyroflux: Gyroflux) -> None:
    assert "\n\nStart with:\n  gyroflux flux --r 10 " in gyroflux.run("--help").stdout
    for name in command_names(gyroflux):
        ending = gyroflux.run(name, "--help").stdout.split("\n\nExample:\n")[1]
        assert re.fullmatch(rf"  .*gyroflux {name}.*\n", ending)


@pytest.mark.parametrize("sign", [1, -1])
def test_sigma_is_along_z_whichever_way_the_body_goes(gyroflux: Gyroflux, sign: int) -> None:
    def periapsis(sigma: float) -> float:
        rows = gyroflux.rows("worldline", "--path", "encounter", "--angular-momentum", 5 * sign,
                             "--sigma", sigma)
        return float(min(row["r"] for row in rows))

    # A spin along the orbit leaves it |J| - |sigma| of the angular momentum, so it comes closer.
    assert periapsis(0.5 * sign) == pytest.approx(7.835, abs=2e-3)
    assert periapsis(-0.5 * sign) == pytest.approx(12.485, abs=2e-3)


def test_documented_keys_are_the_parsers() -> None:
    script = ROOT / "tools" / "scripts" / "list_keys.py"
    subprocess.run([sys.executable, script, "--check", EXECUTABLE], check=True)


@pytest.mark.parametrize("name", ["parameters.md", "getting-started.md", "waveforms.md"])
def test_example_files_are_valid(gyroflux: Gyroflux, name: str) -> None:
    examples = re.findall(r"```yaml\n(.*?)```", page(name), re.DOTALL)
    assert examples
    for example in examples:
        assert gyroflux.rows("run", gyroflux.write("example.yaml", example), "--check")


def test_documented_commands_and_flags_are_those_of_help(gyroflux: Gyroflux) -> None:
    text = page("commands.md")
    flags = {"--version"}
    for name in command_names(gyroflux):
        assert f"| `{name}" in text
        flags.update(re.findall(r"--[a-z-]+", gyroflux.run(name, "--help").stdout))
    assert set(re.findall(r"--[a-z][a-z-]*", text)) == flags


@pytest.mark.parametrize(
    "command",
    [
        "orbit --r 8",
        "energetics --x 0.1",
        "run a.yaml --check",
        "converge a.yaml --set solver.grid.ny=64 --set solver.grid.ntheta=16",
        "trajectory --r 8 --orbits 0.1",
        "trajectory --r 8 --orbits 0.1 --worldline 10",
        *(f"flux --r 8 --m 2 --method frequency --spin-derivative --by {by}"
          for by in ("m", "lm", "orbit")),
        "orbit --p 8 --spin-derivative",
        *(f"flux --p 8 --e 0.1 --m 2 --method frequency --spin-derivative --by {by}"
          for by in ("m", "mode", "orbit")),
        *(f"waveform --path {path} --m 2 --max-point-steps 1 --by {by}" for path, by in [
            ("encounter", "orbit"), ("encounter", "m"), ("free --p 8 --spin 0,0,0.1", "lm"),
            ("inspiral --r 6 --mass-ratio 0.1", "time"),
        ]),
        "worldline --path free --p 8 --duration 1",
    ],
)
def test_every_column_is_documented(gyroflux: Gyroflux, command: str) -> None:
    gyroflux.write("a.yaml", "orbits: {r: 2}")
    columns = gyroflux.rows(*command.split(), code=None)[0]
    text = page("commands.md") + page("output.md") + page("waveforms.md")
    assert [name for name in columns if f"`{name}`" not in text] == []


def test_commands_of_getting_started_run(gyroflux: Gyroflux) -> None:
    text = page("getting-started.md")
    gyroflux.write("first.yaml", text.split("```yaml\n")[1].split("```")[0])
    commands = re.findall(r"^gyroflux (.*)$", "".join(text.split("```")[1::2]), re.MULTILINE)
    assert len(commands) > 5
    for command in commands:
        assert gyroflux.run(*shlex.split(command.split(" > ")[0], comments=True)).stdout


def test_examples_of_the_readme_run(gyroflux: Gyroflux) -> None:
    (gyroflux.folder / "parfiles").symlink_to(ROOT / "parfiles")
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    for line in text.split("## Examples")[1].split("```")[1].splitlines()[1:]:
        example = re.fullmatch(r"(?:mpirun -n (\d+) )?build/gyroflux (.*)", line)
        assert example, line
        ranks = int(example[1]) if example[1] else None
        assert "ok" in gyroflux.run(*shlex.split(example[2]), ranks=ranks).stdout


def test_links_lead_somewhere() -> None:
    for path in [ROOT / "README.md", *(ROOT / "doc").rglob("*.md")]:
        text = path.read_text(encoding="utf-8")
        for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", text):
            linked = path.parent / target if target else path
            assert linked.exists(), f"{path.name}: {target}"
            if anchor:
                titles = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
                words = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                         for title in titles]
                assert anchor in words, f"{path.name}: {target}#{anchor}"
