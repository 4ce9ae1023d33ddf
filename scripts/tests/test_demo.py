"""What a new user sees first: the demo, and messages that are said once."""

import json
import tomllib

import numpy as np
import shapely
from conftest import Study
from maps import SIZE, elevation, section, write_tif
from viewers.browser import DESKTOP_PX, visit


def test_the_demo_has_no_warning_and_at_most_three_notes(demo):
    manifest = demo.manifest()
    assert manifest["warnings"] == [] and len(manifest["notes"]) <= 3
    assert "allow" not in tomllib.loads((demo / "study.toml").read_text())


def test_the_demos_farms_are_of_today(demo):
    zones = demo.frame("zones")
    assert (zones.capacity_mw == 450).all() and zones.farm_net_cf.between(0.4, 0.55).all()
    assert zones.lcoe_per_mwh.between(70, 130).all() and zones.irr.between(0.06, 0.14).all()
    assert demo.frame("costs").capex_per_kw.between(3500, 7000).all()


def test_the_deep_zones_cable_goes_round_the_reserve(demo):
    def features(path):
        return json.loads((demo / path).read_text())["features"]

    reserve = shapely.geometry.shape(features("data/synthetic_restrictions.geojson")[0]["geometry"])
    routes = [
        shapely.geometry.shape(own["geometry"])
        for own in features("results/cables.geojson")
        if (own["properties"]["zone"], own["properties"]["kind"]) == ("Outer Deep", "export_sea")
    ]
    assert routes
    for route in routes:
        straight = shapely.LineString(shapely.get_coordinates(route)[[0, -1]])
        assert straight.intersects(reserve) and not route.intersects(reserve.buffer(-1e-4))


def test_the_second_example_runs_and_leaves_the_studys_results(demo, tmp_path):
    study = Study(tmp_path)
    (study / "data").symlink_to(demo / "data")
    (study / "stations.toml").write_text((demo / "stations.toml").read_text())
    done = study.offing("run", "stations.toml", "--strict")
    assert done.returncode == 0, done.stderr
    said = " ".join(done.stdout.split())
    assert all(words in said for words in ("Station Mast", "of hydrogen a year", "it lifts"))
    assert (study / "results-stations/pumping.csv").exists() and not (study / "results").exists()


def test_like_warnings_are_said_once_and_recorded_for_each_zone(study):
    write_tif(study / "bed.tif", elevation())
    places = {"A": (-3.78, 51.5), "B": (-3.77, 51.6), "Far": (-10, 51.5), "Far off": (-11, 51.5)}
    zones = "".join(f'[[zone]]\nid = "{k}"\nlon = {x}\nlat = {y}\n' for k, (x, y) in places.items())
    printed = study.run(section("bathymetry", "bed.tif") + zones).stderr
    said = {(own["zone"], own["code"]): own["message"] for own in study.manifest()["warnings"]}
    land = study.frame("zones").set_index("zone").land_share
    assert land.A != land.B and {("B", "land-in-zone"), ("Far off", "depth-coverage")} < set(said)
    page = visit(study / "results/report.html", DESKTOP_PX).text
    for text in (printed, page):
        assert text.count("has no depths") == text.count("% land on the depth grid") == 1
        assert f"{said['Far', 'depth-coverage']} The same for zone Far off." in text
        likewise = f"Likewise, with {round(100 * land.B, 1):g} % for zone B."
        assert f"{said['A', 'land-in-zone']} {likewise}" in text


def test_zones_found_in_deeper_water_than_any_farm_are_noted(study):
    write_tif(study / "bed.tif", np.full((SIZE, SIZE), -750, "f4"))
    write_tif(study / "atlas.tif", np.full((SIZE, SIZE), 9, "f4"))
    inputs = section("bathymetry", "bed.tif") + section("atlas", "atlas.tif")
    printed = study.run(inputs + "[discover]\ncount = 2\n").stderr
    assert "Zone D1 is 750 m deep" in printed and "The same for zone D2." in printed
