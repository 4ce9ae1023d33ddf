"""Vectors in the forms that people have them, and the CSV and GeoJSON that are written."""

import json
import re
import shutil
import subprocess

import numpy as np
import pytest
import shapely
from maps import GEOD, area_km2, elevation, figures, section, write_geojson, write_tif, zone
from pytest import approx
from shapely.geometry import shape

# Two parts, one with a hole.
LEASE = shapely.segmentize(
    (shapely.box(-3.6, 51.4, -3.4, 51.5) - shapely.box(-3.55, 51.42, -3.5, 51.45))
    | shapely.box(-3.3, 51.6, -3.2, 51.7),
    0.01,
)
SEA = shapely.box(-3.8, 51, -3, 52)


def swapped(geometry):
    return shapely.transform(geometry, lambda points: points[:, ::-1])


def ogr2ogr(*arguments):
    if not shutil.which("ogr2ogr"):
        pytest.skip("needs GDAL's programs")
    command = ["ogr2ogr", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def features(path):
    """As GDAL's own programs read them."""
    return json.loads(ogr2ogr("-f", "GeoJSON", "/vsistdout/", path))["features"]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.gpkg", "-t_srs EPSG:3035"),
        ("a.gpkg", "-nlt MULTISURFACE"),
        ("a.shp", "-t_srs EPSG:32630 -dim XYZM"),
        ("a.shp.zip", "-t_srs EPSG:4258"),
        ("a.kml", "-dim XYZ"),
        ("a.kmz", "-f LIBKML"),
        ("a.gml", "-dsco FORMAT=GML3.2"),
        ("a.fgb", "-t_srs EPSG:3857"),
        ("a.geojson", "-t_srs EPSG:32630"),
        ("a.csv", "-lco GEOMETRY=AS_WKT"),
    ],
)
def test_every_form_serves_as_zone_boundary_and_shore(study, name, options):
    ogr2ogr(*options.split(), study / name, write_geojson(study / "clean.geojson", LEASE))
    found = figures(study, section("zone", name), "area_km2", "lon", "lat")
    assert found == approx([area_km2(LEASE), *LEASE.centroid.coords[0]], 1e-5)
    assert study.table("zones")[0]["zone"] == "A"
    sea = section("zone", write_geojson(study / "sea.geojson", SEA))
    share = figures(study, section("boundary", name) + sea, "boundary_share")
    assert share == approx([area_km2(LEASE) / area_km2(SEA)], 1e-4)
    shore_km = figures(study, section("shore", name) + zone(-3.5, 51.3), "shore_km")
    assert shore_km == approx([GEOD.inv(-3.5, 51.3, -3.5, 51.4)[2] / 1e3], 1e-4)


def test_a_projected_shapefile_without_its_prj_asks_for_the_crs(study):
    ogr2ogr("-t_srs", "EPSG:32630", study / "a.shp", write_geojson(study / "a.geojson", LEASE))
    (study / "a.prj").unlink()
    study.refuses(section("zone", "a.shp"), "states no projection", "`crs`")
    config = section("zone", "a.shp", 'crs = "EPSG:32630"')
    assert figures(study, config, "area_km2") == approx([area_km2(LEASE)], 1e-5)


def test_a_zone_across_180_lies_on_both_ends_of_a_global_grid(study):
    values = np.full((180, 360), 8.0)
    values[:, 0] = 10
    config = section("atlas", write_tif(study / "a.tif", values, -180, 90, 1))
    ring = shapely.Polygon([(179.9, -17), (-179.7, -17), (-179.7, -16.9), (179.9, -16.9)])
    config += section("zone", write_geojson(study / "a.geojson", ring))
    expected = [9.5, area_km2(shapely.box(0, -17, 0.4, -16.9))]
    assert figures(study, config, "atlas_speed_ms", "area_km2") == approx(expected, 1e-5)


def swaps(study):
    write_geojson(study / "sea.geojson", SEA)
    write_geojson(study / "turned.geojson", swapped(SEA))
    (study / "port.csv").write_text("lon,lat\n51.6,-3.9\n")
    depths = section("bathymetry", write_tif(study / "depths.tif", elevation()))
    atlas = section("atlas", write_tif(study / "speed.tif", np.full((200, 200), 9.0)))
    return {
        "config against boundary": section("boundary", "sea.geojson") + zone(51.5, -3.5),
        "config against atlas": atlas + zone(51.5, -3.5),
        "one zone of two": depths + zone() + zone(51.6, -3.4, "B"),
        "zone file": depths + section("zone", "turned.geojson"),
        "boundary": depths + section("boundary", "turned.geojson") + zone(),
        "shore": section("shore", "turned.geojson") + zone(),
        "power grid": section("power_grid", "turned.geojson") + zone(),
        "port": section("port", "port.csv") + zone(),
    }


@pytest.mark.parametrize("command", ["run", "check"])
def test_swapped_latitude_and_longitude_stop_the_study(study, command):
    for case, config in swaps(study).items():
        process = study.attempt(config, command)
        assert process.returncode == 2, case
        assert "latitude and longitude swapped" in process.stderr, case


def test_a_zone_that_is_merely_outside_is_not_taken_for_swapped(study):
    boundary = section("boundary", study / "sea.geojson")
    write_geojson(study / "sea.geojson", SEA)
    assert figures(study, boundary + zone(7.8, 55.5), "boundary_share") == [0]
    assert "swapped-axes" not in study.warnings()
    # Off Cyprus, a place and its swap are neighbours.
    write_geojson(study / "sea.geojson", shapely.box(32, 33.5, 33.5, 34.5))
    assert figures(study, boundary + zone(33.9, 33.2), "boundary_share") == [0]
    assert "swapped-axes" in study.warnings()
    # A boundary of many seas holds the swap by chance, far from the other zones.
    write_geojson(study / "sea.geojson", SEA, shapely.box(50, -10, 60, 0))
    study.run(boundary + zone() + zone(-6.5, 51.2, "B"))
    assert "swapped-axes" not in study.warnings()


def test_a_zone_inside_the_shore_is_doubted_unless_the_depth_grid_agrees(study):
    depths = section("bathymetry", write_tif(study / "a.tif", elevation()))
    sea = section("shore", write_geojson(study / "sea.geojson", SEA))
    land = section("shore", write_geojson(study / "land.geojson", shapely.box(-5, 51, -3.8, 52)))
    for config, is_doubted in [
        (sea + zone(), True),
        (sea + depths + zone(), False),
        (sea + depths + zone(-3.1), True),
        (land + zone(), False),
    ]:
        study.run(config)
        assert ("inside-shore" in study.warnings()) == is_doubted, config


def test_too_many_zones_or_vertices_are_refused(study):
    write_geojson(study / "a.geojson", *[SEA] * 10_001, names=range(10_001))
    study.refuses(section("zone", "a.geojson"), "limit of 10000")
    zigzag = shapely.LineString([(0, 80 * (-1) ** index) for index in range(20_000)])
    path = write_geojson(study / "b.geojson", zigzag)
    study.refuses(section("shore", path) + zone(), "million vertices")


def test_results_are_strict_json_and_typed_csv(study):
    atlas = section("atlas", write_tif(study / "a.tif", np.full((200, 200), 9.5)))
    study.run(atlas + zone(name="007") + zone(-20, name="010"))
    written = json.loads((study / "results/zones.geojson").read_text(), parse_constant=pytest.fail)
    assert "crs" not in written
    assert shape(written["features"][0]["geometry"]).contains(shapely.Point(-3.5, 51.5))
    for rows in (written["features"], features(study / "results/zones.csv")):
        cells = [[r["properties"].get(c) for c in ("zone", "atlas_speed_ms")] for r in rows]
        assert cells == [["007", 9.5], ["010", None]]
        assert rows[0]["properties"]["rank"] == 1


@pytest.mark.parametrize(
    "name",
    [
        "boundaries/ecs-6413d9a2.zip",
        "boundaries/eez_germany/eez.shp",
        "site-hornsrev/iho_north_sea/iho.shp",
        "site-hornsrev/offshore_shapes.geojson",
    ],
)
def test_a_real_boundary_gives_the_share_that_shapely_finds(study, reference, name):
    path = reference / "data" / name
    parts = features(f"/vsizip/{path}" if path.suffix == ".zip" else path)
    region = shapely.union_all([shapely.make_valid(shape(part["geometry"])) for part in parts])
    largest = max(shapely.get_parts(region), key=lambda part: part.area)
    astride = shapely.Point(largest.exterior.coords[0]).buffer(0.2)
    config = section("boundary", path) + section("zone", write_geojson(study / "a.json", astride))
    expected = area_km2(astride & region) / area_km2(astride)
    assert 0.01 < expected < 0.99
    assert figures(study, config, "boundary_share") == approx([expected], 1e-4)


def test_what_gdal_would_misread_without_a_word(study):
    (study / "port.csv").write_text("name,lon,lat\nQuay 3,4,-3.9,51.5\n")
    study.refuses(section("port", "port.csv") + zone(), "line 2", "more cells")
    (study / "port.csv").write_text('name,lon,lat\n36" A,-9,51\nB,-3.9,51.5\n24" C,-9,52\n')
    study.refuses(section("port", "port.csv") + zone(), "line 2", "quote")
    (study / "port.csv").write_text('\ufeff"name";WKT\n"36"" A";LINESTRING Z (-4 51 0,-4 52 0);\n')
    study.run(section("port", "port.csv") + zone())
    path = write_geojson(study / "a.geojson", LEASE)
    path.write_text(re.sub(r"51\.42\d*", "null", path.read_text(), count=1))
    study.refuses(section("zone", path), "null", "line ")
    write_geojson(path, shapely.box(-100, 50, 100, 53))
    study.run(section("boundary", path) + zone())
    assert "repaired-geometry" in study.warnings()


def test_a_bare_grid_cut_short_and_a_grid_of_one_source_code(study):
    path = write_tif(study / "a.img", elevation(), driver="ENVI")
    study.run(section("bathymetry", path) + zone())
    path.write_bytes(path.read_bytes()[:100_000])
    study.refuses(section("bathymetry", path) + zone(), "cut short")
    path = write_tif(study / "a.tif", np.where(elevation() > 0, 0, 41).astype("int16"))
    study.run(section("bathymetry", path) + zone())
    assert "depth-picture" in study.warnings()
