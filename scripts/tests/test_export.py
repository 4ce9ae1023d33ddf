"""[export], and the Debian package."""

import os
import subprocess

import numpy as np
import pandas as pd
import pytest
from conftest import OFFING, ROOT


def test_the_hourly_series_and_the_tab_add_up_to_the_tables(awkward):
    study, names = awkward
    yields = {
        (r["zone"].lstrip("'"), r["turbine"]): r
        for r in study.table("yield")
        if r["period"] == "all"
    }
    seen = []
    for path in (study / "results/hourly").glob("*.csv"):
        series = pd.read_csv(path, parse_dates=["time"], dtype={"zone": str})
        name = series.zone[0].lstrip("'")
        seen.append(name)
        assert set(series.time.diff().dropna()) == {pd.Timedelta(hours=1)}
        for turbine in {turbine for _, turbine in yields}:
            gross_gwh = series[f"power_{turbine}_kw"].mean() * 8760 / 1e6
            assert gross_gwh == pytest.approx(
                float(yields[name, turbine]["gross_aep_gwh"]), rel=1e-6
            )

        title, _, sectors, shares, *bins = (
            (study / f"results/tab/{path.stem}.tab").read_text().splitlines()
        )
        assert name in title and sectors.split()[0] == "12"
        bins = np.loadtxt(bins)
        edges = [np.arange(len(bins) + 1), np.arange(0, 361, 30)]
        counts, *_ = np.histogram2d(series.speed_100m_ms, (series.direction_deg + 15) % 360, edges)
        joint = bins[:, 1:] / 1000 * np.array(shares.split(), float) / 100
        np.testing.assert_allclose(joint, counts / len(series), atol=1.5 / len(series))
        assert list(bins[:, 0]) == list(edges[0][1:])
    assert sorted(seen) == sorted(names)


def test_the_package_holds_a_working_binary_its_manual_and_its_dependencies(tmp_path):
    def output(*command, **options):
        return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout

    environment = {**os.environ, "OFFING_BINARY": str(OFFING), "CARGO_TARGET_DIR": str(tmp_path)}
    package = output(ROOT / "scripts/package", env=environment).strip()
    assert "libgdal" in output("dpkg-deb", "--field", package, "Depends")
    output("dpkg-deb", "--extract", package, tmp_path / "root")
    for path in (
        "man/man1/offing-run.1.gz",
        "bash-completion/completions/offing",
        "doc/offing/copyright",
    ):
        assert (tmp_path / "root/usr/share" / path).stat().st_size > 200
    output(tmp_path / "root/usr/bin/offing", "demo", cwd=tmp_path)
    assert (tmp_path / "offing-demo/results/report.html").exists()
