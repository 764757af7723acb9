"""Tables and figures as LaTeX floats, and a document that holds them all."""

import re
from collections.abc import Sequence

from .picture import Picture
from .table import Column, Entry, Table, key_text, shown

SYMBOLS = {
    **{character: "\\" + character for character in "%&#_$"},
    "σ": r"$\sigma$", "μ": r"$\mu$", "Δ": r"$\Delta$",
}
MARKS = r"A dagger marks an entry that the paper leaves out; ``none'' means that there is no orbit."


def escaped(text: str) -> str:
    return "".join(SYMBOLS.get(character, character) for character in text)


def cell(column: Column, entry: Entry) -> str:
    text = shown(column, entry)
    if entry.status != "ok":
        return text
    text = re.sub(r"e([+-]\d+)$", lambda match: rf"\times10^{{{int(match[1])}}}", text)
    return f"${text}$" + (r"\rlap{$^\dagger$}" if entry.is_new else "")


def table_float(table: Table) -> str:
    body = [" & ".join(column.latex for column in table.keys + table.columns) + r" \\", r"\hline"]
    for index, line in enumerate(table.lines):
        if table.starts_group(index):
            body.append(r"\hline")
        keys = [key if isinstance(key, str) else f"${key_text(key)}$" for key in line.keys]
        body.append(" & ".join([*keys, *map(cell, table.columns, line.entries)]) + r" \\")
    has_marks = any(entry.is_new or entry.status == "no_orbit" for _, entry in table.cells())
    caption = escaped(f"{table.title}. {table.caption}") + (" " + MARKS if has_marks else "")
    return "\n".join([
        r"\begin{table*}",
        rf"\caption{{{caption}}}",
        rf"\label{{tab:{table.name}}}",
        r"\centering\medskip" + (r"\scriptsize" if len(table.columns) > 8 else r"\small"),
        r"\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.2}",
        rf"\begin{{tabular}}{{{'r' * len(table.keys)}|{'r' * len(table.columns)}}}",
        r"\hline", *body, r"\hline",
        r"\end{tabular}",
        r"\end{table*}",
        "",
    ])


def figure_float(picture: Picture) -> str:
    return "\n".join([
        r"\begin{figure*}",
        r"\centering",
        rf"\includegraphics[width=\linewidth,height=0.4\textheight,keepaspectratio]"
        rf"{{figures/{picture.name}.pdf}}",
        rf"\caption{{{escaped(f'{picture.title}. {picture.caption}')}}}",
        rf"\label{{fig:{picture.name}}}",
        r"\end{figure*}",
        "",
    ])


def document(tables: Sequence[Table], pictures: Sequence[Picture]) -> str:
    return "\n".join([
        r"\documentclass[a4paper]{article}",
        r"\usepackage[margin=10mm,includefoot]{geometry}",
        r"\usepackage{graphicx}",
        r"\renewcommand{\thetable}{\Roman{table}}",
        r"\title{The tables and figures of arXiv:1609.00356, computed by gyroflux}",
        r"\author{}\date{}",
        r"\begin{document}",
        r"\maketitle",
        *(rf"\input{{tables/{table.name}}}" for table in tables),
        r"\clearpage",
        *(rf"\input{{figures/{picture.name}}}" for picture in pictures),
        r"\end{document}",
        "",
    ])
