"""Each tutorial prints what its page shows, and ends in the figure that the page has."""

import pytest
from conftest import ROOT, run_python


@pytest.mark.parametrize("name", ["catalog", "dephasing", "merger", "strain"])
def test_tutorial(name, tmp_path):
    page = ROOT / "doc" / "tutorials" / f"{name}.md"
    environment = {} if name in ("merger", "strain") else {"GYROFLUX_EXECUTABLE": "absent"}
    run_python(ROOT / "tools" / "scripts" / "run_tutorial.py", page, cwd=tmp_path, **environment)
    assert (tmp_path / f"{name}.png").read_bytes().startswith(b"\x89PNG")
    assert f"(../images/{name}.png)" in page.read_text(encoding="utf-8")


@pytest.mark.parametrize("page", ["README.md", "doc/inspirals.md"])
def test_other_examples_run(page, tmp_path):
    assert run_python(ROOT / "tools" / "scripts" / "run_tutorial.py", ROOT / page, cwd=tmp_path)
