"""What the plugin's forms make of layers, beside configs that name the same data directly."""

import subprocess
import tomllib
from pathlib import Path

import pandas as pd
import pytest
import shapely
import xarray as xr
from hosting import (  # noqa: F401
    UTM,
    box,
    contents,
    data_fixture,
    host_fixture,
    qgis_fixture,
    ranking,
)
from maps import NORTH, SIZE, STEP, WEST, elevation, section, write_geojson, write_tif, zones_of
from pyproj import Transformer

BOW_TIE = (
    "POLYGON ((465000 5705000, 470000 5709000, 470000 5705000, 465000 5709000, 465000 5705000))"
)


def in_utm(path, **shapes):
    """A file that states no coordinate system but GeoJSON's, for a config with `crs`."""
    return write_geojson(path, *map(shapely.from_wkt, shapes.values()), names=list(shapes))


def saved(outcome):
    return tomllib.loads(Path(outcome["outputs"]["CONFIG"]).read_text())


def test_a_drawn_zone_gives_the_figures_of_its_saved_config_and_of_a_file(qgis, study, data, wind):
    shapes = {"Long": box(450, 5690, 45, 2), "Small": box()}
    layer, out = qgis.drawn(*shapes.items()), study / "out"
    plant = {"FARM": True, "COSTS": True, "HS_MEAN_M": 1.5}
    outcome = qgis.done("assess", ZONES={"layer": layer}, FOLDER=out, **data, **plant)
    assert any(own.endswith("[short-record]") for own in outcome["warnings"])
    figures = (out / "zones.csv").read_bytes()
    assert ranking(out).lcoe_per_mwh.notna().all()

    moved = out.rename(study / "moved")
    (moved / "zones.csv").unlink()
    assert study.offing("run", moved / "study.toml").returncode == 0
    assert (moved / "zones.csv").read_bytes() == figures

    study.run(
        section("zone", in_utm(study / "utm.geojson", **shapes), f'crs = "{UTM}"')
        + section("atlas", data["ATLAS"])
        + section("bathymetry", data["BATHYMETRY"])
        + f'{wind}[farm]\n[costs]\nhs_mean_m = 1.5\n[[turbine]]\nmodel = "IEA-15-240"\n'
    )
    pd.testing.assert_frame_equal(ranking(moved), ranking(study / "results"), rtol=1e-7)
    # Straight in degrees, the edge would pass 50 m from its middle.
    middle = Transformer.from_crs(UTM, 4326, always_xy=True).transform(472_500, 5_690_000)
    outline = shapely.from_geojson((moved / "zones.geojson").read_text())
    assert min(own.boundary.distance(shapely.Point(middle)) for own in outline.geoms) < 1e-5


def test_zones_follow_the_selection_the_filter_the_edits_and_the_layers_own_crs(qgis, study):
    path = in_utm(study / "z.geojson", A=box(), B=box(475), C=box(485), D=BOW_TIE)
    layer = qgis.add(path, crs=UTM)
    qgis.select(layer, "name in ('A', 'C')")
    qgis.done("assess", ZONES={"selected": layer}, FOLDER=study / "results")
    assert ranking(study / "results").area_km2.round().to_dict() == {"A": 24, "C": 24}
    qgis.select(layer, "false")
    qgis.refuses("assess", "no features", "selection", ZONES={"selected": layer})

    filtered = qgis.add(path, crs=UTM, subset="name = 'B'")
    qgis.done("assess", ZONES=filtered, FOLDER=study / "results")
    assert list(ranking(study / "results").index) == ["B"]

    edited = qgis.add(in_utm(study / "e.geojson", A=box()), crs=UTM)
    qgis.draw(edited, [("A", box(475, width_km=2))])
    outcome = qgis.done("assess", ZONES=edited, FOLDER=study / "results")
    assert ranking(study / "results").area_km2.round().to_dict() == {"Z1": 24, "Z2": 8}
    assert "does not tell the zones apart" in outcome["notes"][0]
    qgis.refuses("assess", "its name is “A”, as in feature 0", ZONES=edited, ID_FIELD="name")


def test_curves_and_heights_are_taken_and_bad_zones_are_named(qgis, study):
    ring = "CIRCULARSTRING Z (465000 5705000 3, 469000 5705000 3, 465000 5705000 3)"
    circle = qgis.drawn(("O", f"CURVEPOLYGON Z ({ring})"), kind="CurvePolygonZ")
    qgis.done("assess", ZONES=circle, FOLDER=study / "results")
    assert ranking(study / "results").area_km2["O"] == pytest.approx(12.57, rel=2e-3)

    bad = qgis.drawn(("Good", box()), ("Tie", BOW_TIE), ("None", ""))
    qgis.select(bad, "true")
    for zones in (bad, {"selected": bad}):
        words = ["Zone Tie", "self-intersection near 467500", "Zone None", "no geometry"]
        qgis.refuses("assess", *words, ZONES=zones, FOLDER=study / "new")
    assert not (study / "new").exists()
    qgis.refuses("assess", "no coordinate system", ZONES=qgis.drawn(("A", box()), crs=""))
    qgis.refuses("assess", "not a vector layer", ZONES=study / "missing.gpkg")


def test_awkward_text_stays_text(qgis, study, data):
    folder = study / 'a [b] "c", d*\té'
    folder.mkdir()
    (folder / "wind [1].nc").symlink_to(data["ERA5"])
    name = '<b>"A"</b>\\n # ]] é\t\x7f خليج'
    layer = qgis.drawn((name, box()), name=name)
    figures = set()
    for era5 in (folder, folder / "wind [1].nc", folder / "*.nc"):
        given = {"ERA5": era5, "TURBINES": "v112, N131", "FOLDER": study / "out [1]"}
        outcome = qgis.done("assess", ZONES=layer, **given)
        assert (saved(outcome)["name"], saved(outcome)["era5"]["paths"]) == (name, [str(era5)])
        figures.add(ranking(study / "out [1]").net_cf[name])
    assert len(figures) == 1 and 0.1 < figures.pop() < 0.8


def test_fields_and_overrides_reach_the_config_or_say_why_not(qgis, study, data):
    given = {**data, "ZONES": qgis.drawn(("A", box())), "FOLDER": study / "results"}
    lines = ["turbine.IEA-15-240.hub_height_m=160", "name = My bank", "access.window_h=[6, 12]"]
    outcome = qgis.done("assess", **given, SET=lines, MAX_DEPTH_M=20, WAKE="jensen", WAK="x")
    assert outcome["warnings"][0].startswith("WAK is not a parameter")
    assert "“Wake model” has no effect without “Lay out farms”." in outcome["warnings"]
    assert ranking(study / "results").fails["A"] == "max_depth_m"
    config = study.manifest()["config"]
    assert (config["name"], config["access"]["window_h"]) == ("My bank", [6, 12])
    assert config["turbine"][0]["hub_height_m"] == 160 and not study.manifest()["set"]

    files = contents(study / "results")
    qgis.refuses("assess", "MAX_DEPTH_M", "0 to 11000", **given, MAX_DEPTH_M=-5)
    qgis.refuses("assess", "total = 15", "0.99", **given, SET="losses.total=15")
    qgis.refuses("assess", "one of: IEA-15-240", **given, SET="turbine.V90.price=1")
    qgis.refuses("assess", "KEY=VALUE", **given, SET="farm")
    qgis.refuses("assess", "IEA-15-240", **given | {"TURBINES": "IEA-15"})
    assert contents(study / "results") == files


def test_exclusions_and_places_are_those_that_qgis_shows(qgis, study, data):
    shapes = {"Near": box(465, width_km=2), "Far": box(469, width_km=2)}
    source, package = in_utm(study / "both.geojson", **shapes), study / "layers.gpkg"
    for name, more in [("other", ["-where", "name = 'Far'"]), ("reserves", ["-update"])]:
        subprocess.run(["ogr2ogr", package, source, "-a_srs", UTM, "-nln", name, *more], check=True)
    lane = "LINESTRING (460000 5709000, 480000 5709000)"
    given = {"ZONES": qgis.drawn(("A", box())), "BATHYMETRY": data["BATHYMETRY"]}
    given["FOLDER"] = study / "results"

    def usable_km2(*layers, **more):
        qgis.done("assess", **given, EXCLUSIONS=layers, **more)
        return pytest.approx(ranking(study / "results").usable_area_km2["A"], abs=0.5)

    whole = qgis.add(f"{package}|layername=reserves", "Reserves")
    assert usable_km2(whole) == 8
    assert study.manifest()["config"]["exclusion"][0]["path"].endswith("layers.gpkg")
    near = qgis.add(f"{package}|layername=reserves", "Near", subset="name = 'Near'")
    assert usable_km2(near) == 16
    lanes = qgis.drawn(("Lane", lane), kind="LineString", name="Lanes")
    assert usable_km2(near, lanes, BUFFER_KM=1, BUFFERS=["Near", "0"]) == 12
    qgis.draw(whole, [("New", box(467, width_km=1))])
    assert usable_km2(whole) == 4
    qgis.refuses("assess", "“Lane”", "Lanes", **given, EXCLUSIONS=[lanes], BUFFERS=["Lane", 1])
    twin = f"{package}|layername=reserves"
    qgis.add(twin, "Copy")
    qgis.refuses("assess", "“Copy” and “Reserves”", **given, EXCLUSIONS=[twin])
    assert usable_km2(data["ATLAS"], SET="exclusion.speed.min=0") == 0
    qgis.refuses("assess", "other, reserves", **given, EXCLUSIONS=[package])

    points = [("P", "POINT (468000 5717000)"), ("Q", "POINT (468000 5727000)")]
    ports = qgis.drawn(*points, kind="Point")
    qgis.select(ports, "name = 'Q'")
    qgis.done("assess", **given, PORTS={"selected": ports}, POWER_GRID=ports, SHORE=lanes)
    distances_km = ranking(study / "results").loc["A", ["port_km", "grid_km", "shore_km"]]
    assert distances_km.tolist() == pytest.approx([20, 10, 2], abs=0.05)


def test_the_plant_is_designed_from_the_form_and_its_layers_load(qgis, study, data):
    given = {**data, "ZONES": qgis.drawn(("A", box())), "FOLDER": study / "results"}
    given["POWER_GRID"] = qgis.drawn(("Tee", "POINT (437000 5707000)"), kind="Point", name="Grid")
    given["LANDFALLS"] = qgis.drawn(("Beach", "POINT (444500 5712000)"), kind="Point", name="Beach")
    reserve = qgis.drawn(("R", box(454, 5700, 2, 14)), name="Reserve")
    lane = qgis.drawn(("L", box(460, 5690, 1, 40)), name="Lane")
    outcome = qgis.done("assess", **given, FARM=True, EXPORT_SYSTEM="dc")
    assert "The landfalls have no effect without “Design cables”." in outcome["warnings"]
    assert "“Export system” has no effect without “Design cables”." in outcome["warnings"]
    qgis.refuses("assess", "no coordinate system", **given, EXPORT_CRS="UTM 30")

    given |= {"EXCLUSIONS": [reserve, lane], "BARRIERS": [reserve], "HS_MEAN_M": 1.5}
    given |= {"LAYOUT": "optimised", "EFFORT": 0.02, "WINDIO": True, "EXPORT_CRS": "EPSG:25830"}
    outcome = qgis.done("assess", **given, COSTS=True, COST_MODEL="components", EXPORT_SYSTEM="ac")
    assert not [own for own in outcome["warnings"] if "no effect" in own]
    config = study.manifest()["config"]
    factors = {own["name"]: own["cable_factor"] for own in config["exclusion"]}
    assert factors == {"Lane": 1, "Reserve": "inf"}
    assert (config["farm"]["layout"], config["cables"]["export"]) == ("optimised", "ac")
    assert config["cables"]["landfalls"].endswith(".fgb")
    assert set(study.frame("turbines").crs) == {"EPSG:25830"}
    assert (study / "results/windio/A.yaml").exists()
    for name in ("cables", "substations"):
        layer = qgis.layer(f"layername={name}")
        assert layer["valid"] and layer["groups"][-1] == "Results"


def test_a_rasters_variable_crs_and_nodata_are_those_that_qgis_shows(qgis, study, data):
    given = {"ZONES": qgis.drawn(("A", box())), "FOLDER": study / "results"}

    def depth_m(layer):
        qgis.done("assess", **given, BATHYMETRY=layer)
        return ranking(study / "results").depth_mean_m["A"]

    true_m = depth_m(data["BATHYMETRY"])
    assert depth_m({"layer": qgis.add(data["BATHYMETRY"], provider="gdal")}) == true_m

    centres = [(index + 0.5) * STEP for index in range(SIZE)]
    axes = {
        "lat": ("lat", [NORTH - own for own in centres], {"units": "degrees_north"}),
        "lon": ("lon", [WEST + own for own in centres], {"units": "degrees_east"}),
    }
    deeper = (("lat", "lon"), -2 * elevation(), {"positive": "down"})
    grids = xr.Dataset({"elevation": (("lat", "lon"), elevation()), "deeper": deeper}, axes)
    grids.to_netcdf(
        study / "two.nc",
        encoding={"deeper": {"dtype": "i2", "scale_factor": 0.5, "_FillValue": -32768}},
    )
    assert depth_m(study / "two.nc") == pytest.approx(true_m)
    variable = qgis.add(f'NETCDF:"{study / "two.nc"}":deeper', provider="gdal")
    assert depth_m(variable) == pytest.approx(2 * true_m)

    place = {"west": 455e3, "north": 5715e3, "step": 100}
    right = write_tif(study / "right.tif", elevation(), crs=UTM, **place)
    wrong = write_tif(study / "wrong.tif", elevation(), crs="EPSG:32631", **place)
    assert depth_m(qgis.add(wrong, provider="gdal", crs=UTM)) == depth_m(right)

    holed = elevation()
    holed[:, 100:105] = -777
    holed = write_tif(study / "holed.tif", holed)
    assert depth_m(qgis.add(holed, provider="gdal", nodata=[-777, -777])) < true_m + 2
    assert depth_m(qgis.add(holed, provider="gdal")) > true_m + 100
    ranged = qgis.add(holed, "Holed", provider="gdal", nodata=[-800, -700])
    qgis.refuses("assess", "“Holed”", "no-data", **given, BATHYMETRY=ranged)


def test_find_keeps_to_an_extent_or_a_selected_boundary(qgis, study, data):
    given = {
        **data,
        "COUNT": 2,
        "LENGTH_KM": 4,
        "MIN_SEPARATION_KM": 2,
        "FOLDER": study / "results",
    }
    outcome = qgis.done("find", EXTENT=f"455000,475000,5700000,5715000 [{UTM}]", **given)
    bounds = saved(outcome)["map"]["bounds"]
    assert bounds == pytest.approx([-3.65, 51.449, -3.36, 51.585], abs=0.002)
    assert [shapely.box(*bounds).covers(own) for own in zones_of(study).values()] == [True, True]
    assert ranking(study / "results").area_km2.round().tolist() == [12, 12]

    west, east = shapely.box(-3.7, 51.2, -3.5, 51.4), shapely.box(-3.3, 51.2, -3.1, 51.4)
    seas = qgis.add(write_geojson(study / "seas.geojson", west, east))
    qgis.select(seas, "name = 'A'")
    qgis.done("find", BOUNDARY={"selected": seas}, **given)
    assert [west.covers(own) for own in zones_of(study).values()] == [True, True]
    assert qgis.run("find", {})["error"].startswith("A map has nothing to show")
    qgis.refuses("find", "not an area", EXTENT="somewhere", **given)


def test_criteria_viewpoints_and_a_capacity_reach_the_config(qgis, study, data):
    qgis.drawn(("Reserve", box(490, 5700, 8, 30)), name="Bird areas")
    beach = qgis.drawn(("Beach", "POINT (445000 5705000)"), kind="Point", name="Beaches")
    criteria = [
        *("depth_mean_m", "", 10, 100, ""),
        *("Bird areas", "distance_km", "40", "0", ""),
        *(str(data["ATLAS"]), "", 10, 7, ""),
    ]
    form = {"ATLAS": data["ATLAS"], "BATHYMETRY": data["BATHYMETRY"], "TURBINES": data["TURBINES"]}
    form |= {"VIEWPOINTS": {"layer": beach}, "EYE_M": 12, "MIN_DEPTH_M": 30, "MAX_SLOPE_DEG": 2}
    form |= {"PAIRWISE": "2 1/2, 1/4", "RANK_BY": "score", "ZONE_CAPACITY_MW": 300, "COUNT": 2}
    config = saved(qgis.done("find", FOLDER=study / "results", CRITERIA=criteria, **form))
    assert config["screening"] == {"min_depth_m": 30, "max_slope_deg": 2}
    weights = study.frame("weights").set_index("criterion").weight * 7
    assert weights.round(6).to_dict() == {"depth_mean_m": 2, "Bird areas": 1, "speed": 4}
    zones = study.frame("zones")
    assert list(zones.rank_basis) == ["score"] * 2 and (abs(zones.area_km2 - 60) < 0.6).all()
    assert study.frame("viewpoints")[["viewpoint", "eye_m"]].to_numpy().tolist() == [["Beach", 12]]
    assert qgis.layer("map/score.tif")["valid"] and qgis.layer("layername=visibility")["valid"]
    qgis.refuses("find", "“Birds”", "no layer", CRITERIA="Birds,overlap,0,1,1", **form)
    qgis.refuses("find", "worst", "not a number", CRITERIA="lon,,0,,1", **form)


def test_the_atlas_alone_gives_a_yield_if_it_is_asked_to(qgis, study, data):
    layer, out = qgis.drawn(("A", box())), study / "out"
    without_era5 = {name: value for name, value in data.items() if name != "ERA5"}
    qgis.done("assess", ZONES={"layer": layer}, FOLDER=out, ATLAS_YIELD=True, **without_era5)
    assert list(ranking(out).yield_source) == ["atlas"]
