"""tools/validation/compare_public.py, on tiny tables of the leading post-Newtonian fluxes."""

import csv
import os
import subprocess
import sys

import pytest
from conftest import EXECUTABLE, ROOT


def compare(folder, *options):
    return subprocess.run(
        [sys.executable, "-B", ROOT / "tools/validation/compare_public.py", folder, *options],
        env={**os.environ, "GYROFLUX_EXECUTABLE": str(EXECUTABLE)},
        cwd=folder, capture_output=True, text=True, check=False,
    )


def differences(folder):
    with open(folder / "rows.csv", encoding="utf-8") as file:
        return [(row["quantity"], float(row["difference"])) for row in csv.DictReader(file)]


def test_each_row_is_compared_and_missing_files_are_named(tmp_path):
    # At infinity the next term is -(1247/336) / r. The last row is wrong by 2% besides.
    radii = {9e5: 1, 2e5: 1, 5e5: 1.02}
    (tmp_path / "Flux_Edot_a0.dat").write_text("".join(
        f"{r} {factor * 6.4 / r**5 * (1 - 1247 / 336 / r)} {6.4 / r**9}\n"
        for r, factor in radii.items()
    ) + "2e6 1 1\n")
    result = compare(tmp_path, "--rows", "rows.csv")
    assert result.returncode == 0, result.stderr
    found = differences(tmp_path)
    assert [value for _, value in found[::2]] == pytest.approx([0, 0, 0.02], abs=2e-7)
    assert [value for _, value in found[1::2]] == pytest.approx([4 / r for r in radii], rel=0.01)
    assert "| Hughes | `flux_infinity` | 3 |" in result.stdout and "up to 2.0e-02" in result.stdout
    assert "SpinFluxFixedy.dat, which is missing" in result.stderr
    assert "1 not ok and left out" in result.stderr


def test_derivatives_have_the_sign_and_fixed_coordinate_of_their_table(tmp_path):
    r = 1e5
    at_fixed_x, at_fixed_r = -1.25 * 6.4 / r**6.5, -6.25 * 6.4 / r**6.5
    (tmp_path / "SpinFluxFixedr0.dat").write_text(f"# r0\n{r} 1 1 {at_fixed_r}\n")
    (tmp_path / "SpinFluxFixedy.dat").write_text(f"# y\n{1 / r} 1 1 {at_fixed_x}\n")
    (tmp_path / "Fluxes_spin_corr_a0.5.dat").write_text(f"r flux_corr\n{r} {-at_fixed_r}\n")
    slope = f"{at_fixed_x:e}".replace("e", "`60.3\\\n07*^")
    (tmp_path / "SMRfluxdataWithSecondarySpin2025_36x36.m").write_text(
        '{<|"a" -> 0.5`101.8, "r" -> 1.`96.3*^5, "inf" -> Around[6.4`9.*^-25, 1.`9.*^-40],\n'
        f'"hor" -> Around[-1.`9.*^-37, 1.`9.*^-50], "chi2inf" -> {slope}, "chi2hor" -> 1.`9.|>}}'
    )
    result = compare(tmp_path, "--rows", "rows.csv")
    assert result.returncode == 0, result.stderr
    found = [value for name, value in differences(tmp_path) if "infinity" in name]
    assert len(found) == 5 and max(found) < 0.01


def test_a_retrograde_eccentric_row_has_the_signs_of_its_table(tmp_path):
    # Peters's rates, through infinity. The table gives what is lost of E and L_z, and L_z < 0.
    p, e = 1e5, 0.3
    scale = (1 - e * e) ** 1.5
    energy = 6.4 / p**5 * scale * (1 + 73 / 24 * e**2 + 37 / 96 * e**4)
    torque = 6.4 / p**3.5 * scale * (1 + 7 / 8 * e**2)
    de_dt = -304 / 15 * e / p**4 * scale * (1 + 121 / 304 * e**2)
    row = (0.5, p, e, -1, 1, -p**0.5, 8, energy, 1, -torque, 1, -2 * p**0.5 * torque, 0, de_dt, 0)
    (tmp_path / "few_a0.50_xI-1.000.dat").write_text(" ".join(map(str, row)))
    result = compare(tmp_path, "--rows", "rows.csv")
    found = dict(differences(tmp_path))
    names = "angular_momentum flux_infinity angular_momentum_flux_infinity dp_dt de_dt".split()
    assert max(found[name] for name in names) < 2e-4 and "a = -0.5" in result.stdout


def test_a_bad_or_empty_folder_fails(tmp_path):
    assert compare(tmp_path).returncode == 1
    (tmp_path / "SpinFluxFixedy.dat").write_text("0.1 1 1 1\n0.2 1\n")
    result = compare(tmp_path)
    assert result.returncode == 1 and "SpinFluxFixedy.dat: line 2" in result.stderr
