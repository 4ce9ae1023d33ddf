"""The project's print layouts and map themes, as QGIS exports them."""

import itertools
import json
import shutil
import subprocess
import unicodedata

import numpy as np
import pytest
import shapely
from maps import GEOD, elevation, features, section, write_tif, zone, zones_of
from PIL import Image
from pyproj import Transformer
from viewers.gis import exported_layouts

A4_MM = (297, 210)


@pytest.fixture(scope="module")
def pages(demo, tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    results = shutil.copytree(demo / "results", folder / "results")
    return folder, exported_layouts(results / "study.qgz", folder)


def assert_is_true_to_scale(page):
    """The ground that the map spans each way, by the ellipsoid, against its size on paper."""
    left, top, right, bottom = page["boxes_mm"]["Map"]
    west, south, east, north = page["extent_m"]
    degrees = Transformer.from_crs(page["crs"], 4326, always_xy=True).transform
    x, y = (west + east) / 2, (south + north) / 2
    across_m = GEOD.inv(*degrees(west, y), *degrees(east, y))[2]
    down_m = GEOD.inv(*degrees(x, south), *degrees(x, north))[2]
    scales = [1000 * across_m / (right - left), 1000 * down_m / (bottom - top)]
    assert scales == pytest.approx([page["scale"]] * 2, rel=0.01)
    assert 0.05 < 1000 * page["scale_bar_km"] / across_m < 0.5


def test_the_overview_has_its_furniture_and_nothing_covers_another(demo, pages):
    folder, facts = pages
    page, best = facts["overview"], demo.table("zones")[0]
    assert_is_true_to_scale(page)
    boxes = {name: box for name, box in page["boxes_mm"].items() if name != "Page"}
    assert {"Title", "Map", "Legend", "Scale", "North", "Credits"} <= boxes.keys()
    for left, top, right, bottom in boxes.values():
        assert 0 <= left < right <= A4_MM[0] and 0 <= top < bottom <= A4_MM[1]
    for one, other in itertools.combinations(boxes.values(), 2):
        assert any(a[2] <= b[0] or a[3] <= b[1] for a, b in [(one, other), (other, one)])

    cost = f"{float(best['lcoe_per_mwh']):.1f}\u00a0USD/MWh"
    answer = f"First, but not clearly: {best['zone']}. Cost of energy {cost}."
    tied = best["tied_with"].replace(";", ", ")
    assert page["texts"]["Subtitle"] == f"{answer} Tied with {tied}."
    assert "synthetic" in page["texts"]["Title"]
    assert all(credit in page["texts"]["Credits"] for credit in demo.manifest()["credits"])
    command = ["pdftotext", folder / "overview.pdf", "-"]
    # This undoes ligatures.
    text = unicodedata.normalize("NFKC", subprocess.check_output(command, text=True))
    words = " ".join(text.replace("\u200b", "").split())
    for label in ("Synthetic harbour", "Synthetic substation", "Shipping lane", "1.5 km buffer"):
        assert label in words
    assert all(f"{row['rank']}. {row['zone']}" in words for row in demo.table("zones"))


def test_the_atlas_has_a_page_for_each_zone_in_order(demo, pages):
    atlas, zones = pages[1]["atlas"], demo.table("zones")
    assert atlas["count"] == len(zones)
    for page, row in zip(atlas["pages"], zones, strict=True):
        assert_is_true_to_scale(page)
        assert page["texts"]["Title"] == f"{row['rank']}. {row['zone']}"
        [cells] = page["table"]
        assert f"{float(row['lcoe_per_mwh']):.1f} USD/MWh" in cells
        metres = Transformer.from_crs(4326, page["crs"], always_xy=True).transform
        west, south, east, north = page["extent_m"]
        box = shapely.transform(zones_of(demo)[row["zone"]], metres, interleaved=False).envelope
        centre = box.centroid.coords[0]
        assert centre == pytest.approx(((west + east) / 2, (south + north) / 2), abs=50)


def test_cables_are_drawn_where_they_lie_and_the_array_only_close_up(demo, pages):
    folder, facts = pages
    best = demo.table("zones")[0]["zone"]
    cables = [own for own in features(demo, "cables") if own["zone"] == best and own["is_best"]]

    def darkest(name, page, kind):
        """The lowest green about the middle of the longest such cable, and the red there."""
        cable = max(
            (own for own in cables if own["kind"] == kind), key=lambda own: own["length_km"]
        )
        middle = cable["geom"].interpolate(0.4, normalized=True)
        x, y = Transformer.from_crs(4326, page["crs"], always_xy=True).transform(middle.x, middle.y)
        left, top, right, bottom = page["boxes_mm"]["Map"]
        west, south, east, north = page["extent_m"]
        picture = Image.open(folder / name).convert("RGB")
        at_mm = (
            np.interp(x, [west, east], [left, right]),
            np.interp(y, [south, north], [bottom, top]),
        )
        column, row = (round(own * picture.width / A4_MM[0]) for own in at_mm)
        pixels = np.asarray(picture)[row - 2 : row + 3, column - 2 : column + 3].reshape(-1, 3)
        red, green, _ = pixels[pixels[:, 1].argmin()]
        return red, green

    red, green = darkest("overview.png", facts["overview"], "export_sea")
    assert red > 180 and green < 60
    assert max(darkest("zone-1.png", facts["atlas"]["pages"][0], "array")) < 140
    text = subprocess.check_output(["pdftotext", folder / "overview.pdf", "-"], text=True)
    assert "Export cable at sea" in text and "Array cable" not in text


def test_each_theme_shows_its_own_raster(pages):
    folder, facts = pages
    words = {"Wind": "speed", "Depth": "Depth", "Eligibility": "Eligible", "Cost": "Cost"}
    words["Export route"] = "Length of the export route"
    for name, word in words.items():
        assert word in facts["themes"][name]["layers"][-1]
    pictures = {Image.open(folder / f"theme-{name}.png").tobytes() for name in facts["themes"]}
    assert len(pictures) == len(facts["themes"])


def test_names_are_never_run_as_expressions(study):
    names = ["[% 1 + 1 %] $CURRENT_DATE", "It's [% 'x' %]"]
    write_tif(study / "bed.tif", elevation())
    zones = zone(name=names[1]) + zone(-3.3, name="Other")
    study.run(f"name = {json.dumps(names[0])}\n" + section("bathymetry", "bed.tif") + zones)
    facts = exported_layouts(study / "results/study.qgz", study / "pages")
    for page in (facts["overview"], facts["atlas"]["pages"][0]):
        text = " ".join(page["texts"].values()).replace("\u2060", "")
        assert all(name in text for name in names)


def test_a_saved_project_says_when_its_results_have_changed(study):
    def subtitle():
        facts = exported_layouts(study / "results/mine.qgz", study / "pages")
        return facts["overview"]["texts"]["Subtitle"]

    write_tif(study / "bed.tif", elevation())
    config = section("bathymetry", "bed.tif") + zone(-3.2, name="A") + zone(-3.7, name="B")
    study.run(config)
    shutil.copy(study / "results/study.qgz", study / "results/mine.qgz")
    study.run(config)
    assert "OUT OF DATE" not in subtitle()
    study.run(config + "[screening]\nmax_depth_m = 55\n")
    assert study.table("zones")[0]["zone"] == "B" and subtitle().startswith("OUT OF DATE")


def test_a_map_of_the_globe_with_one_small_sea_shows_that_sea(study, wind):
    write_tif(study / "globe.tif", np.full((720, 1440), 9, "f4"), west=-180, north=90, step=0.25)
    write_tif(study / "bed.tif", np.full((30, 60), -30, "f4"), west=-6, north=53, step=0.1)
    inputs = section("atlas", "globe.tif") + section("bathymetry", "bed.tif", 'positive = "up"')
    study.run(inputs + wind + '[map]\n[[turbine]]\nmodel = "V112"\n' + zone())
    page = exported_layouts(study / "results/study.qgz", study / "pages")["overview"]
    assert page["crs"] == "EPSG:32630" and page["scale"] < 5e6
    caution = f"Read it with the report's {len(study.manifest()['warnings'])} warning"
    assert caution in page["texts"]["Subtitle"]
    potential = study.frame("potential")
    known_km2 = potential.area_km2[potential.energy_twh.notna()].sum()
    assert f"known on only {known_km2:.0f} km²" in study.manifest()["summary"]["potential"]
