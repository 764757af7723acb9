import re
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import numpy as np
import pytest
from conftest import read_csv, reference

import gyroflux
from gyroflux.cli import main
from gyroflux.paper import Request, flux_figures, latex, page
from gyroflux.paper.comparison import compare, summary
from gyroflux.paper.results import compute
from gyroflux.paper.table import Column, Entry, Line, Table
from gyroflux.paper.tables import all_tables


@pytest.fixture(scope="module")
def output(tmp_path_factory):
    folder = tmp_path_factory.mktemp("paper")
    assert main(["paper", "--output", str(folder)]) == 0
    return folder


def joined(output, pattern):
    """The lines of some tables, by (r, sigma)."""
    lines = {}
    for path in output.glob(f"tables/{pattern}.csv"):
        for row in read_csv(path):
            lines.setdefault((row["r"], row["sigma"]), {}).update(row)
    return lines


def test_orbit_tables_round_to_the_printed_ones(output):
    lines, printed = joined(output, "table[34]*"), reference("paper_orbits.csv")
    assert len(printed) == 138
    ties = set()
    for row in printed:
        for name in ("omega", "vt", "pt", "pphi"):
            line, column = lines[row["r"], row["sigma"]], f"{name}_{row['dynamics']}"
            assert line[column + "_printed"] == row[name]
            if f"{float(line[column]):.5f}" != row[name]:
                assert abs(float(line[column]) - float(row[name])) < 5e-6 + 4e-8
                ties.add((column, row["r"], row["sigma"]))
    # These lie within 4e-8 of the middle between two printable values.
    assert ties == {("vt_T", "15", "-0.5"), ("vt_Ham", "20", "0.5"), ("pt_Ham", "20", "0.5")}


def test_flux_tables_hold_the_converged_values_beside_the_printed(output):
    lines, printed = joined(output, "table[56]*"), reference("paper_fluxes.csv")
    assert len(printed) == 393
    for row in printed:
        line, column = lines[row["r"], row["sigma"]], f"flux_hat_m{row['m']}_{row['dynamics']}"
        assert line[column + "_printed"] == row["flux_hat"]
        assert 0.0004 < 1 - float(row["flux_hat"]) / float(line[column]) < 0.0124
    # The paper's offset mostly cancels between two dynamics.
    gaps = [abs(float(line[name.removesuffix("_printed")]) - float(cell.lstrip("<")))
            for (r, _), line in lines.items() for name, cell in line.items()
            if float(r) <= 12 and re.fullmatch("percent.*_printed", name)
            and re.match(r"[<\d]", cell)]
    assert len(gaps) == 171 and max(gaps) < 0.005


def test_gaps_are_filled_exactly_where_the_orbit_exists(output):
    lines = joined(output, "table[3-6]*")
    assert lines["4", "-0.5"]["flux_hat_m2_P"] and not lines["4", "-0.5"]["flux_hat_m2_P_printed"]
    assert not lines["4", "0.9"]["omega_OKS"]
    for line in lines.values():
        for name in ("Ham", "T", "P", "OKS"):
            assert {bool(line[f"flux_hat_m{m}_{name}"]) for m in "123"} == {
                bool(line[f"omega_{name}"])}


def test_the_total_flux_has_its_normalisation_and_the_isco_lines(output):
    rows = read_csv(output / "figures" / "figure4_total_flux.csv")
    for row in rows:
        quadrupole = 32 / 5 * float(row["x"]) ** 5
        assert float(row["flux_hat"]) == pytest.approx(float(row["flux_infinity"]) / quadrupole)
    ours = {(row["dynamics"], float(row["sigma"])): f"{float(row['x']):.6f}"
            for row in rows if row["at_isco"] == "true"}
    expected = {(row["dynamics"], float(row["sigma"])): row["x"]
                for row in reference("paper_isco.csv")
                if row["dynamics"] in ("Ham", "T") and abs(float(row["sigma"])) in (0.5, 0.9)}
    assert ours == {**expected, ("Ham", 0): "0.166667", ("T", 0): "0.166667"}


def test_no_flux_curve_doubles_back():
    fluxes = gyroflux.flux(r=[8, 6, 30, "isco", 4], method="frequency")
    picture = flux_figures.modes_figure(fluxes.with_columns(at_isco=np.isclose(fluxes["r"], 6)))
    (curve,) = [line for line in picture.figure.axes[0].lines if len(line.get_xdata()) > 2]
    assert curve.get_xdata() == pytest.approx([1 / 4, 1 / 6, 1 / 6, 1 / 8, 1 / 30])


def test_the_dynamics_differ_on_kerr_by_second_order_terms(output):
    rows = gyroflux.Rows.read_csv(output / "figures" / "figure7_kerr_flux_differences.csv")
    assert np.isfinite(rows.select(dynamics="Ham")["percent"]).all()
    widest = rows.select(x=0.02)
    assert len(widest) == 36
    # A quadrupole adds 2 C sigma^2 x^2 to the relative flux (Poisson, gr-qc/9709032).
    assert widest.select(quadrupole=1)["percent"] == pytest.approx(200 * (0.9 * 0.02)**2, rel=0.1)
    assert np.abs(widest.select(quadrupole=0)["percent"]).max() < 0.005


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.open, self.tags, self.links = [], [], []
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]
        self.open += [] if tag in ("meta", "img") else [tag]

    def handle_endtag(self, tag):
        assert self.open.pop() == tag


def test_the_page_stands_alone(output):
    text = (output / "index.html").read_text(encoding="utf-8")
    parsed = Page(text)
    assert not parsed.open and (parsed.tags.count("table"), parsed.tags.count("img")) == (6, 7)
    assert all(link.startswith(("#", "data:image/png")) for link in parsed.links)
    for claim in ("Table I: 9 of 9", "Table II: 58 of 58", "Table III: 274 of 276", "&lt;0.001"):
        assert claim in text
    assert text.count('class="differs"') == 3


def test_a_disagreement_is_marked_and_text_is_escaped():
    entries = [Entry(0.12346, "ok", "0.1234"), Entry(np.nan, "no_orbit", "<b>")]
    table = Table("<b>", "<b>", "<b>", "<b> 5% & a_b", [Column("k", "<b>", "k")],
                  2 * [Column("x", "<b>", "x")], [Line(("<b>",), entries)])
    text = page.page(["<b>"], "<b>", [table], [], {})
    assert "b" not in Page(text).tags and text.count('class="differs"') == 1
    assert "0 of 1 entries agree" in compare(table)
    assert r"5\% \& a\_b" in latex.table_float(table)


def test_latex_is_well_formed(output):
    tables = sorted(output.glob("tables/*.tex"))
    assert len(tables) == 6
    for path in tables:
        text = path.read_text(encoding="ascii")
        width = re.search(r"\\begin\{tabular\}\{(.*)\}", text)[1].count("r")
        lines = [line for line in text.splitlines() if line.endswith(r"\\")]
        assert {line.count("&") + 1 for line in lines} == {width}
        assert text.count("{") == text.count("}") and text.count("$") % 2 == 0
        assert not re.search(r"(?<!\\)%", text)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_and_fits_the_page(output):
    result = subprocess.run(["pdflatex", "-halt-on-error", "paper.tex"], cwd=output, text=True,
                            stdin=subprocess.DEVNULL, capture_output=True)
    assert result.returncode == 0 and not re.search("Overfull|too large", result.stdout), result


def test_the_time_domain_on_two_ranks_resumes_and_hides_what_failed(tmp_path, capsys):
    request = Request(tmp_path, "time", 1e-2, ranks=2, dynamics=["t"], sigma=[0.9], r=["6"])
    with pytest.raises(gyroflux.Interrupted):
        compute(replace(request, walltime="0:0.01"))
    results = compute(request)
    assert results.fluxes["method"].tolist() == 3 * ["time"]
    expected = gyroflux.flux(sigma=0.9, r=6, method="frequency")["flux_infinity"]
    assert results.fluxes["frequency_domain"].tolist() == expected.tolist()
    assert results.fluxes["flux_infinity"] == pytest.approx(expected, rel=1e-2)
    assert "The 3 time-domain fluxes are within" in summary(results, all_tables(results))[-1]
    capsys.readouterr()
    compute(replace(request, ranks=None))
    assert "0 cases to compute, 3 stored" in capsys.readouterr().err

    missed = results.fluxes.with_columns(status=["ok", "ok", "not_converged"])
    table = all_tables(replace(results, fluxes=missed))[5]
    assert np.isnan(table.as_rows()["flux_hat_m3_T"]).all()
    assert "1 failed or not converged" in compare(table)
    assert np.isnan(flux_figures.sums(missed)["flux_hat"]).all()


@pytest.mark.parametrize("words", [["--r", "7"], ["--tolerance", "5"], ["--ranks", "0"],
                                   ["--dynamics", "P", "--r", "isco"]])
def test_bad_requests_write_nothing(tmp_path, words):
    assert main(["paper", "--output", str(tmp_path), *words]) == 2
    assert not list(tmp_path.iterdir())
