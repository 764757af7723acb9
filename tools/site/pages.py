"""MkDocs hooks: the README as the first page, the two references, and the order of the pages."""

import ast
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File, Files

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
DOC = ROOT / "doc"
KATEX = Path(os.environ.get("GYROFLUX_KATEX", "/usr/share/javascript/katex"))
LINK = re.compile(r"\]\(([\w./-]+)(#[\w-]+)?\)")

generated = tempfile.TemporaryDirectory()


def library_reference(folder: Path) -> str:
    """Has Doxygen write its pages into `folder`. Returns the page that leads to them."""
    lines = (ROOT / "include" / "installed.txt").read_text(encoding="utf-8").splitlines()
    headers = [line.split()[0] for line in lines if line.endswith(" recommended")]
    settings = (HERE / "Doxyfile").read_text(encoding="utf-8") + (
        f'HTML_OUTPUT = "{folder}"\nINPUT = ' + " ".join(f"gyroflux/{name}" for name in headers))
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["doxygen", "-"], input=settings, text=True, cwd=ROOT / "include", check=True)
    page = ("# C++ library\n\nThese are the headers that we recommend. "
            "[Installation](../installation.md#the-c-library) says how to link the library. "
            "There is also an index of [all names](cpp/namespacegyroflux.html).\n\n")
    for name in headers:
        target = Path(name).stem.replace("_", "__") + "_8hpp.html"
        page += f"- [`gyroflux/{name}`](cpp/{target})\n"
    return page


def python_page() -> str:
    """Every name that the package exports, and its plots."""
    page = "# Python package\n\n[Python](../python.md) explains the arguments, with examples.\n"
    for package in ("gyroflux", "gyroflux.plots"):
        source = ROOT / "tools" / "python" / package.replace(".", "/") / "__init__.py"
        page += f"\n## {package}\n"
        for node in ast.parse(source.read_text(encoding="utf-8")).body:
            if isinstance(node, ast.ImportFrom):
                page += "".join(
                    f"\n::: {package}.{node.module}.{alias.name}\n"
                    "    options: {heading_level: 3}\n"
                    for alias in node.names if not alias.name.startswith("_"))
    return page


def outside_links() -> Iterator[Path]:
    """The files outside doc/ that a page links to."""
    for page in [ROOT / "README.md", *DOC.rglob("*.md")]:
        for target, _ in LINK.findall(page.read_text(encoding="utf-8")):
            path = (page.parent / target).resolve()
            if DOC not in path.parents and path.is_file():
                yield path


def address_of(path: Path) -> str:
    if path == ROOT / "README.md":
        return "index.md"
    if DOC in path.parents:
        return path.relative_to(DOC).as_posix()
    return f"files/{path.relative_to(ROOT).as_posix()}.txt"


def on_config(config: Any) -> None:
    """The pages stand in the order of the README's table, and any others after them."""
    table = (ROOT / "README.md").read_text(encoding="utf-8").split("## The manual")[1]
    listed = [address_of(ROOT / target) for target, _ in LINK.findall(table)
              if target.endswith(".md")]
    pages = dict.fromkeys([*listed, *map(address_of, sorted(DOC.rglob("*.md")))])
    first, *others = [page for page in pages if "/" not in page]
    config["nav"] = [
        {"Overview": "index.md"}, first, {"Tutorials": [page for page in pages if "/" in page]},
        *others, {"Reference": ["reference/python.md", "reference/library.md"]},
    ]
    # The anchors that GitHub gives, so that links work in both places.
    config["mdx_configs"]["toc"]["slugify"] = (
        lambda title, separator: re.sub(r"[^\w -]", "", title).lower().replace(" ", separator))


def on_files(files: Files, config: Any) -> Files:
    if not (KATEX / "katex.min.js").is_file():
        raise PluginError(f"KaTeX is not in {KATEX}; install libjs-katex, or set GYROFLUX_KATEX")
    copied = [KATEX / "katex.min.js", KATEX / "katex.min.css", *KATEX.glob("fonts/*.woff2")]
    library = Path(generated.name, "doxygen")
    contents = {
        **{address_of(path): path.read_bytes() for path in {ROOT / "README.md", *outside_links()}},
        **{f"katex/{path.relative_to(KATEX)}": path.read_bytes() for path in copied},
        **{f"assets/{name}": (HERE / name).read_bytes() for name in ("manual.css", "typeset.js")},
        "reference/library.md": library_reference(library).encode(),
        **{f"reference/cpp/{path.relative_to(library)}": path.read_bytes()
           for path in library.rglob("*") if path.is_file()},
        "reference/python.md": python_page().encode(),
    }
    for address, content in contents.items():
        path = Path(generated.name, address)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        files.append(File(address, generated.name, config["site_dir"], False))
    return files


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    """Points the links that leave doc/ at their copies. A folder has none."""
    address = page.file.src_uri
    folder = ROOT if address == "index.md" else (DOC / address).parent

    def moved(link: re.Match[str]) -> str:
        path = (folder / link[1]).resolve()
        if not path.is_file():
            return "](#)" if path.is_dir() else link[0]
        return f"]({os.path.relpath(address_of(path), Path(address).parent)}{link[2] or ''})"

    return LINK.sub(moved, markdown)
