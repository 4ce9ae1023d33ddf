"""report.html, as Chromium shows it."""

import numpy as np
import pytest
from maps import SIZE, elevation, section, write_tif, zone
from viewers.browser import DESKTOP_PX, PHONE_PX, visit


def read(report):
    for width_px in (PHONE_PX, DESKTOP_PX):
        seen = visit(report, width_px)
        assert (seen.complaints, seen.requests, seen.layout_faults) == ([], [], [])
    return seen


def test_the_demo_leads_with_its_answer(demo):
    seen = read(demo / "results/report.html")
    best = demo.table("zones")[0]
    lead = seen.text[: seen.text.index("What to distrust")]
    assert f"Best zone: {best['zone']}, with {best['best_turbine']}" in lead
    assert f"{float(best['farm_net_cf']) * 100:.1f}" in lead and "Synthetic data" in lead
    for title, count in {"Wind rose": 5, "Speeds": 5, "By month": 5, "By year": 4}.items():
        assert seen.figures.count(title) == count
    assert str(demo.folder) not in seen.text


@pytest.mark.parametrize("case", ["horns-rev", "galicia", "berlin"])
def test_real_cases_show_only_what_they_have(study, reference, case):
    done = study.offing(
        "run", reference / f"cases/{case}/study.toml", "--out", "results", "--no-cache"
    )
    assert done.returncode == 0, done.stderr
    seen = read(study / "results/report.html")
    assert ("Wind rose" in seen.figures) == (case != "galicia")
    assert all(row["zone"] in seen.text for row in study.table("zones"))


def test_awkward_names_stay_text(awkward):
    study, names = awkward
    text = read(study / "results/report.html").text
    assert all(text.count(name) >= 3 for name in names)


def test_two_hundred_zones_make_a_small_page(demo, study):
    config = (demo / "study.toml").read_text().replace('"data/', f'"{demo.folder}/data/')
    config = config[: config.index("[[zone]]")] + '[[turbine]]\nmodel = "N131"\n'
    zones = (zone(-31 + n % 20 * 0.05, 45.3 + n // 20 * 0.025, f"Block {n}") for n in range(200))
    study.run(config + "".join(zones))
    assert (study / "results/report.html").stat().st_size < 1e6
    assert "Block 199" in read(study / "results/report.html").text


@pytest.mark.parametrize(("best", "other"), [("West", "West Bank"), ("West Bank", "West")])
def test_the_best_zone_is_not_given_the_warning_of_one_with_a_like_name(study, best, other):
    write_tif(study / "bed.tif", elevation())
    speeds = np.tile(np.linspace(7, 10, SIZE, dtype="f4"), (SIZE, 1))
    speeds[:, 119:122] = np.nan
    write_tif(study / "atlas.tif", speeds, nodata=np.nan)
    inputs = section("bathymetry", "bed.tif") + section("atlas", "atlas.tif")
    study.run(inputs + zone(-3.4, name=best) + zone(-3.78, name=other))
    said = {(own["zone"], own["code"]): own["message"] for own in study.manifest()["warnings"]}
    its_own, the_others = said[best, "atlas-coverage"], said[other, "land-in-zone"]
    text = read(study / "results/report.html").text
    lead = text[text.index("What to distrust") : text.index("This is a screening study")]
    assert its_own in lead and the_others not in lead
    assert f"which may change the order: {other}." in lead and the_others in text
