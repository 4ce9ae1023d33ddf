"""report.html, as Chromium shows it."""

import re
import subprocess

import numpy as np
import pytest
from maps import SIZE, elevation, section, write_tif, zone
from plants import COMPONENTS, TURBINE, ZONE, coast
from viewers.browser import DESKTOP_PX, PHONE_PX, browsing, printed, visit


def read(report):
    for width_px in (PHONE_PX, DESKTOP_PX):
        seen = visit(report, width_px)
        assert (seen.complaints, seen.requests, seen.layout_faults) == ([], [], [])
    assert_is_plain(seen.first_page)
    return seen


def assert_is_plain(text):
    """Keys and columns have underscores or brackets, but for a few that are jargon."""
    words = re.sub(r"https?://\S+|doi:\S+", "", text)
    assert not re.findall(r"\b[a-z0-9]+_\w+|\[\w+\]|`|\blsm\b|\blcoe\b", words)


def sheets(report, pdf):
    """The words on each sheet, when the page is printed without scripts."""
    assert printed(report, pdf) == []
    text = subprocess.check_output(["pdftotext", "-l", "2", pdf, "-"], text=True)
    return [" ".join(sheet.split()) for sheet in text.split("\f")]


def test_the_demo_leads_with_its_answer(demo):
    seen = read(demo / "results/report.html")
    best = demo.table("zones")[0]
    lead = " ".join(seen.first_page.split())
    assert f"First, but not clearly: {best['zone']}, with {best['best_turbine']}" in lead
    assert f"{best['zone']} is tied with {best['tied_with'].replace(';', ', ')}" in lead
    assert f"{float(best['npv']) / 1e6:.1f} million USD" in lead and "every scenario" in lead
    assert f"{float(best['farm_net_cf']) * 100:.1f}" in lead and "Synthetic data" in lead
    assert f"{float(best['net_cf']) * 100:.1f}" not in lead
    costs = demo.manifest()["config"]["costs"]
    [farm] = [
        own
        for own in demo.table("farm")
        if own["zone"] == best["zone"] and own["turbine"] == best["best_turbine"]
    ]
    assert f"Discount rate {costs['discount_rate'] * 100:.2f} %" in lead
    assert f"Prices USD of {costs['price_year']}" in lead
    assert f"Turbine {farm['turbines']} \u00d7 {farm['turbine']}" in lead
    assert f"Losses {round(float(farm['total_loss']) * 100, 1):g} %" in lead
    for title in ("Wind rose", "Speeds", "By month", "By year"):
        assert seen.figures.count(title) == 5
    assert str(demo.folder) not in seen.text


def test_a_rerun_prints_its_changes_and_all_else_on_one_sheet(demo, study):
    config = demo.config_for_elsewhere()
    study.run(config.replace("last_year = 2021", "last_year = 2020"))
    study.run(config.replace("max_depth_m = 250", "max_depth_m = 50"))
    assert_is_plain(visit(study / "results/report.html", DESKTOP_PX).first_page)
    first, second, *_ = sheets(study / "results/report.html", study / "report.pdf")
    changes = first[first.index("Since the last run") :]
    assert "West Bank is still first: farm yield" in changes and "added: 2021" in changes
    assert "era5 last year from 2020 to 2021" in changes
    assert "Now failing: Cape. Changed in rank: Gulf." in changes
    assert study.manifest()["credits"][0][:40] in first
    assert second.startswith(("Changes", "Warnings"))

    # A tie, a loss and a scenario that no zone passes give the page the most to say.
    config += '[[scenario]]\nname = "Shallows alone"\nset = { "screening.max_depth_m" = 16 }\n'
    config = config.replace("price_per_mwh = 120", "price_per_mwh = 60") + zone(-30.7, 45.3, "E")
    study.run(config.replace('rank_by = "lcoe"', 'rank_by = "score"'))
    first, second, *_ = sheets(study / "results/report.html", study / "report.pdf")
    assert all(words in first for words in ("is tied with", "No zone pays", "No zone passes in"))
    assert second.startswith(("Changes", "Warnings"))


def test_tables_sort_and_need_no_script(demo):
    zones = demo.table("zones")
    by_yield = [row["zone"] for row in sorted(zones, key=lambda row: float(row["farm_p50_gwh"]))]
    for scripts in (True, False):
        with browsing(DESKTOP_PX, scripts=scripts) as page:
            page.goto((demo / "results/report.html").as_uri())
            table = page.locator("#ranking table").first
            names = table.locator("tbody tr > :nth-child(2)")
            assert names.all_inner_texts() == [row["zone"] for row in zones] != by_yield
            heading = table.get_by_role("button", name="P50")
            assert heading.count() == scripts
            for order in [by_yield, by_yield[::-1]] * scripts:
                heading.click()
                assert names.all_inner_texts() == order


@pytest.mark.parametrize("case", ["horns-rev", "galicia", "berlin"])
def test_real_cases_show_only_what_they_have(study, reference, case):
    done = study.offing(
        "run", reference / f"cases/{case}/study.toml", "--out", "results", "--no-cache"
    )
    assert done.returncode == 0, done.stderr
    seen = read(study / "results/report.html")
    assert ("Wind rose" in seen.figures) == (case != "galicia")
    assert all(row["zone"] in seen.first_page for row in study.table("zones"))
    assert "Since the last run" in sheets(study / "results/report.html", study / "report.pdf")[0]


def test_awkward_names_stay_text(awkward):
    study, names = awkward
    seen = read(study / "results/report.html")
    assert all(seen.text.count(name) >= 3 for name in names)
    # The mast has its charts too, but only one year.
    for title, count in {"Wind rose": 5, "Speeds": 5, "By month": 5, "By year": 4}.items():
        assert seen.figures.count(title) == count


def test_two_hundred_zones_make_a_small_page(demo, study):
    config = demo.config_for_elsewhere()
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
    seen = read(study / "results/report.html")
    assert said[best, "atlas-coverage"] in seen.text and said[other, "land-in-zone"] in seen.text
    lead = seen.first_page
    assert "atlas does not cover the whole zone" in lead and "the zone is land" not in lead
    assert f"which may change the order: {other}." in lead


def test_a_winner_that_is_far_smaller_than_the_next_is_said_to_be_flattered(study, wind):
    zones = zone(name="Small") + zone(-3.2, name="Large") + "length_km = 15\nwidth_km = 10\n"
    study.run(wind + '[farm]\n[[turbine]]\nmodel = "IEA-15-240"\n' + zones)
    small, large = (round(float(row["capacity_mw"])) for row in study.table("zones"))
    lead = " ".join(read(study / "results/report.html").first_page.split())
    assert ": Small, with" in lead and f"only {small} MW against {large}, which flatters" in lead


def test_the_first_page_says_what_the_model_counts_of_size_and_of_cables(study, wind):
    def lead(costs):
        study.run(wind + coast(study) + TURBINE + "[farm]\n" + costs + small + ZONE)
        return " ".join(visit(study / "results/report.html", DESKTOP_PX).first_page.split())

    small = zone(-3.75, name="Small")
    older = COMPONENTS.replace("components", "nrel-2023")
    text = lead(older)
    assert "price for each MW is not counted" in text and "taken as straight" in text
    text = lead(older + "[cables]\n[losses]\nelectrical = 0.04\n")
    assert "They are taken to lose 4 %" in text and "straight" not in text
    text = lead(COMPONENTS + "project_cost = 0\n")
    assert "Best zone: Small" in text and "what size does to wakes and to prices" in text
    farm = study.frame("farm").set_index("zone").loc["Small"]
    assert f"Cables {farm.export_sea_km:.1f} km at sea" in text and "not counted" not in text
    assert f"They lose {round(100 * farm.electrical_loss, 1):g} %" in text


def test_an_optimised_plant_is_that_of_its_tables(awkward):
    study, _ = awkward
    best = study.frame("zones").iloc[0]
    farm, costs = (
        study.frame(name).set_index(["zone", "turbine"]).loc[best.zone, best.best_turbine]
        for name in ("farm", "costs")
    )
    with browsing(DESKTOP_PX) as page:
        page.goto((study / "results/report.html").as_uri())
        plant = page.locator("#plant")
        cells = plant.locator("tbody tr").first.locator("td").all_inner_texts()
        lengths_km = [farm.array_km, farm.export_sea_km, farm.export_land_km]
        figures = [100 * farm.layout_gain, *lengths_km, 100 * farm.electrical_loss]
        assert {f"{own:.1f}" for own in figures} | {farm.grid_point} <= set(cells)
        first = plant.locator("details.place").first
        millions = [float(own) for own in first.locator(".bars b").all_inner_texts()]
        assert sum(millions) == pytest.approx(costs.capex_total / 1e6, abs=0.05 * len(millions))
        assert "Export cable at sea" in first.inner_text()
        assert "Array cable" in page.locator("#farms details.place").first.inner_text()
