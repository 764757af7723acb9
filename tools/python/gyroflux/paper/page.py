"""One HTML page, with its images inside, that sets our values beside the printed ones."""

import base64
from collections.abc import Mapping, Sequence
from html import escape

from .comparison import agrees, printed_offset
from .picture import Picture
from .table import Column, Entry, Table, key_text, shown

TITLE = "arXiv:1609.00356, computed again by gyroflux"
STYLE = """
body { font: 16px/1.45 system-ui, sans-serif; margin: 2rem auto; max-width: 100rem; padding: 0 1rem;
       color: #111; background: #fff }
p, li { max-width: 56rem }
.scroll { overflow-x: auto }
table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: .15rem .35rem; text-align: right; vertical-align: top; white-space: nowrap }
thead th { border-bottom: 2px solid #111 }
tr.group > * { border-top: 1px solid #777 }
tbody tr:nth-child(even) { background: #f5f5f5 }
small { display: block; color: #555; font-size: 11px }
.new { background: #dcedf9 }
.differs { background: #fbe0c8; font-weight: bold }
img { max-width: 100%; max-height: 44rem }
"""
KEY = (
    "In each cell our value stands above the printed one; beside a printed flux is its relative "
    "offset from ours. † marks an entry that the paper leaves out (it prints /), and ≠ one that "
    "should round to the printed digits but does not. “none” means that the orbit, or the ISCO, "
    "does not exist. The paper brackets its Δ for T at r = 30 M, where it used a finer grid."
)


def cell(column: Column, entry: Entry) -> str:
    ours, theirs, kind = shown(column, entry), entry.printed or "/", ""
    if entry.is_new:
        ours, kind = "† " + ours, ' class="new"'
    elif agrees(column, entry) is False:
        ours, kind = "≠ " + ours, ' class="differs"'
    if entry.is_compared and column.name.startswith("flux_hat"):
        theirs += f" ({printed_offset(entry):+.2f}%)"
    return f"<td{kind}>{escape(ours)}<small>{escape(theirs)}</small></td>"


def heading(name: str, label: str, title: str, caption: str) -> str:
    return f'<h2 id="{escape(name)}">{escape(label)}. {escape(title)}</h2><p>{escape(caption)}</p>'


def table_section(table: Table) -> str:
    head = "".join(f"<th>{escape(column.text)}</th>" for column in table.keys + table.columns)
    lines = []
    for index, line in enumerate(table.lines):
        start = '<tr class="group">' if table.starts_group(index) else "<tr>"
        keys = "".join(f"<th>{escape(key_text(key))}</th>" for key in line.keys)
        lines.append(f"{start}{keys}{''.join(map(cell, table.columns, line.entries))}</tr>")
    return "\n".join([
        heading(table.name, f"Table {table.number}", table.title, table.caption),
        f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>', *lines,
        "</tbody></table></div>",
    ])


def figure_section(picture: Picture, png: bytes) -> str:
    source = "data:image/png;base64," + base64.b64encode(png).decode()
    return (heading(picture.name, f"Figure {picture.number}", picture.title, picture.caption)
            + f'<img alt="{escape(picture.title)}" src="{source}">')


def page(
    summary: Sequence[str], origin: str, tables: Sequence[Table], pictures: Sequence[Picture],
    pngs: Mapping[str, bytes],
) -> str:
    links = {**{table.name: f"Table {table.number}" for table in tables},
             **{picture.name: f"Figure {picture.number}" for picture in pictures}}
    return "\n".join([
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(TITLE)}</title><style>{STYLE}</style></head><body>",
        f"<h1>{escape(TITLE)}</h1>",
        "<p>The printed values are those of E. Harms, G. Lukes-Gerakopoulos, S. Bernuzzi and "
        f"A. Nagar. {escape(origin)}</p>",
        "<ul>", *(f"<li>{escape(line)}</li>" for line in summary), "</ul>",
        f"<p>{escape(KEY)}</p>",
        "<nav>" + " · ".join(f'<a href="#{escape(name)}">{escape(label)}</a>'
                             for name, label in links.items()) + "</nav>",
        *map(table_section, tables),
        *(figure_section(picture, pngs[picture.name]) for picture in pictures),
        "</body></html>\n",
    ])
