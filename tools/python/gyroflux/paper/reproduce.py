"""Computes the paper, and writes it out."""

from ..calls import checked
from ..executable import version
from . import latex
from .comparison import summary
from .flux_figures import flux_figures
from .kerr_figure import kerr_figure
from .orbit_figures import orbit_figures
from .page import page
from .results import Request, Results, compute
from .tables import all_tables


def origin(request: Request) -> str:
    build = version()
    return (f"Ours come from gyroflux {build['version']} (commit {build['commit']}), with fluxes "
            f"from the {request.method} domain to a tolerance of {request.flux_tolerance:g}.")


def write(results: Results) -> list[str]:
    output = results.request.output
    tables = all_tables(results)
    pictures = [*orbit_figures(), *flux_figures(results.fluxes), kerr_figure()]
    texts = {"paper.tex": latex.document(tables, pictures)}
    pngs = {}
    for folder in ("tables", "figures"):
        (output / folder).mkdir(parents=True, exist_ok=True)
    for table in tables:
        table.as_rows().write_csv(output / "tables" / f"{table.name}.csv")
        texts[f"tables/{table.name}.tex"] = latex.table_float(table)
    for picture in pictures:
        png = output / "figures" / f"{picture.name}.png"
        picture.data.write_csv(png.with_suffix(".csv"))
        picture.figure.savefig(png, dpi=130)
        picture.figure.set_layout_engine("none")  # laying out is half of the cost
        picture.figure.savefig(png.with_suffix(".pdf"))
        pngs[picture.name] = png.read_bytes()
        texts[f"figures/{picture.name}.tex"] = latex.figure_float(picture)
    lines = summary(results, tables)
    texts["index.html"] = page(lines, origin(results.request), tables, pictures, pngs)
    for name, text in texts.items():
        (output / name).write_text(text, encoding="utf-8")
    return lines


def reproduce(request: Request) -> list[str]:
    """Returns how the values compare. If a flux failed, it raises after writing all others."""
    results = compute(request)
    lines = write(results)
    checked(results.fluxes)
    return lines
