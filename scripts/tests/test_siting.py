"""Where a zone may be: off the shore, off land and off neighbours, and which zone it was before."""

import re

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
from maps import (
    NORTH,
    SIZE,
    WEST,
    elevation,
    in_metres,
    read,
    section,
    write_geojson,
    write_tif,
    zone,
    zones_of,
)
from pytest import approx

TURBINE = '[[turbine]]\nmodel = "IEA-15-240"\n'
BED = section("bathymetry", "bed.tif", 'positive = "up"')
ATLAS = section("atlas", "atlas.tif")


@pytest.fixture
def site(study):
    """Land in the west, and a wind that peaks at 3.4 W 51.5 N and, less, at 3.2 W 51.8 N."""
    write_tif(study / "bed.tif", elevation())
    rows, columns = np.indices((SIZE, SIZE))
    first, second = np.hypot(rows - 100, columns - 120), np.hypot(rows - 40, columns - 160)
    write_tif(study / "atlas.tif", np.maximum(10 - first / 60, 9.8 - second / 60).astype("f4"))
    return study


def eligible_at(study, lons, lats):
    with rasterio.open(study / "results/map/eligible.tif") as file:
        return np.array([value[0] == 1 for value in file.sample(zip(lons, lats, strict=True))])


@pytest.mark.parametrize(
    ("limit", "inputs"),
    [
        ("min_shore_km = 15", ATLAS),
        ("max_shore_km = 15", ATLAS),
        ("max_depth_m = 50", ATLAS),
        ("max_land_share = 0", ATLAS),
        ("max_grid_km = 50", ATLAS + BED),
        ("min_power_density_wm2 = 500", ATLAS + BED),
        ("min_shore_km = 15", ATLAS + section("bathymetry", "sea.tif", 'positive = "up"')),
        ("max_shore_km = 15", ATLAS + section("bathymetry", "sea.tif", 'positive = "up"')),
        ("max_depth_m = 50", ATLAS + section("bathymetry", "half.tif", 'positive = "up"')),
        ("min_speed_ms = 7", section("atlas", "north.tif") + BED),
    ],
)
def test_a_limit_that_the_map_cannot_test_is_warned_of(site, limit, inputs):
    write_tif(site / "sea.tif", np.where(elevation() < 0, elevation(), np.nan), nodata=np.nan)
    write_tif(site / "half.tif", elevation()[:100])
    write_tif(site / "north.tif", np.full((100, SIZE), 9, "f4"))
    site.run(f"{inputs}[screening]\n{limit}\n[map]\nbounds = [-4, 51, -3, 52]")
    assert limit.split()[0] in site.warned("untested-limit")


def test_limits_that_the_map_can_test_raise_no_doubt(site):
    limits = "min_shore_km = 5\nmax_shore_km = 20\nmax_depth_m = 60\nmin_speed_ms = 7"
    site.run(f"{ATLAS}{BED}[screening]\n{limits}\n[map]")
    assert not site.warnings()


@pytest.mark.parametrize("west", [WEST, 179.5])
def test_the_shore_limit_is_measured_to_the_edge_of_the_land(study, west):
    """One pixel of land, 0.1 degrees wide, whose centre is 3.5 km behind its edge."""
    bed = np.full((10, 10), -30, "f4")
    bed[4, 3] = 5
    write_tif(study / "bed.tif", bed, west, NORTH, 0.1)
    write_tif(study / "atlas.tif", np.full((SIZE, SIZE), 9, "f4"), west)
    zones = zone(west + 0.53, 51.55, "Near") + zone(west + 0.65, 51.35, "Far")
    study.run(f"{ATLAS}{BED}[screening]\nmin_shore_km = 8\n[map]\n{zones}")
    table, land = study.frame("zones").set_index("zone"), shapely.box(-3.7, 51.5, -3.6, 51.6)

    def home(x, y):
        return (x - west + 180) % 360 - 180 + WEST, y

    for name, shape in zones_of(study).items():
        shape = in_metres(shapely.transform(shape, home, interleaved=False))
        to_edge_km, to_centre_km = (
            shape.distance(in_metres(own)) / 1000 for own in (land, land.centroid)
        )
        assert table.shore_edge_km[name] == approx(to_edge_km, abs=0.03)
        assert table.shore_min_km[name] == approx(to_centre_km, abs=0.03)
    assert table.shore_edge_km["Near"] < 8 < table.shore_min_km["Near"]
    assert (table.fails["Near"], table.passes["Far"]) == ("min_shore_km", True)

    rows, columns = np.indices((SIZE, SIZE)) + 0.5
    centres = shapely.multipoints(np.c_[WEST + columns.ravel() / 200, NORTH - rows.ravel() / 200])
    km = shapely.distance(shapely.get_parts(in_metres(centres)), in_metres(land)) / 1000
    eligible = read(study, "eligible").ravel() == 1
    assert eligible[km > 8.1].all() and not eligible[km < 7.9].any()


@pytest.mark.parametrize("farm", ["", "[farm]\n"])
def test_a_zone_that_is_over_half_land_fails(site, wind, farm):
    zones = zone(-3.9, name="Land") + zone(-3.81, name="Most") + zone(-3.79, name="Some")
    site.run(wind + BED + TURBINE + farm + zones)
    table = site.frame("zones").set_index("zone")
    assert table.land_share["Some"] < 0.5 < table.land_share["Most"]
    assert dict(table.fails.fillna("")) == {"Some": "", "Most": "land", "Land": "land"}
    assert list(table.passes) == [True, False, False]
    assert "no-room" not in site.warnings()


def test_a_limit_may_allow_a_zone_on_land(site):
    site.run(ATLAS + BED + "[screening]\nmax_land_share = 1\n" + zone(-3.9))
    assert site.frame("zones").passes[0]


def neighbour(study):
    """Seven rows of ten, 560 m apart, on the best wind. Gives its section and its outline."""
    east, north = np.mgrid[-4.5:5, -3:4].reshape(2, -1) * 0.56
    places = pd.DataFrame({"lon": -3.4 + east / 69.4, "lat": 51.5 + north / 111.26})
    places.to_csv(study / "farm.csv", index=False)
    outline = shapely.multipoints(places.to_numpy()).convex_hull
    return '[[neighbour]]\nlayout = "farm.csv"\nturbine = "V90"\n', outline


def test_a_neighbours_ground_is_not_eligible_and_no_zone_is_found_on_it(site):
    config = ATLAS + BED + "[discover]\ncount = 2\n"
    section_text, outline = neighbour(site)
    site.run(config)
    assert zones_of(site)["D1"].intersects(outline)

    site.run(config + section_text)
    assert not any(shape.intersects(outline) for shape in zones_of(site).values())
    west, south, east, north = outline.bounds
    assert not eligible_at(site, *np.mgrid[west:east:30j, south:north:30j].reshape(2, -1)).any()
    taken_km2 = site.frame("exclusions").set_index("name").area_km2["neighbours"]
    assert taken_km2 == approx(in_metres(outline).buffer(560).area / 1e6, rel=0.1)


def test_a_neighbours_ground_is_no_part_of_a_usable_area(site, wind):
    section_text, outline = neighbour(site)
    site.run(wind + TURBINE + section_text + zone(-3.45) + "length_km = 12\nwidth_km = 8\n")
    left = in_metres(zones_of(site)["A"]) - in_metres(outline).buffer(560)
    assert site.frame("zones").usable_area_km2[0] == approx(left.area / 1e6, rel=0.02)
    turbines = site.frame("turbines")
    assert len(turbines) == int(left.area / 1e6 * 5 / 15)
    assert not shapely.contains_xy(outline, turbines.lon, turbines.lat).any()


@pytest.mark.parametrize("by", ["exclusion", "neighbour"])
def test_a_zone_with_nothing_left_of_it_fails(site, wind, by):
    section_text, outline = neighbour(site)
    if by == "exclusion":
        section_text = f'[[exclusion]]\npath = "{write_geojson(site / "closed.json", outline)}"\n'
    zones = zone(-3.4, name="Taken") + "length_km = 4\nwidth_km = 2\n" + zone(-3.4, 51.2, "Free")
    site.run(wind + ATLAS + TURBINE + "[farm]\n" + section_text + zones)
    table = site.frame("zones")
    assert (list(table.zone), table.fails[1]) == (["Free", "Taken"], "excluded")
    assert "no-room" not in site.warnings()


def test_no_zone_is_found_on_horns_rev(study, reference):
    config = reference / "faults/discovery-on-a-neighbour/study.toml"
    done = study.offing("run", config, "--out", "results", "--no-cache")
    assert done.returncode == 0, done.stderr
    built = pd.read_csv(reference / "data/farms/hornsrev1_layout.csv")
    assert not eligible_at(study, built.lon, built.lat).any()
    assert not shapely.contains_xy(zones_of(study)["D1"], built.lon, built.lat).any()


def test_found_zones_are_compared_with_those_on_the_same_ground(site):
    config = ATLAS + BED + "[discover]\ncount = 2\nmin_separation_km = 25\n"
    site.run(config)
    before = zones_of(site)
    write_geojson(site / "closed.geojson", before["D1"].buffer(0.2))
    done = site.run(config + '[[exclusion]]\npath = "closed.geojson"')
    assert zones_of(site)["D1"].equals(before["D2"])
    changes = site.manifest()["changes"]
    assert [(own["zone"], own["previous_zone"]) for own in changes["zones"]] == [("D1", "D2")]
    assert (changes["zones_added"], changes["zones_removed"]) == (["D2"], ["D1"])
    assert "D1: was D2" in done.stdout


def test_a_zone_that_moves_is_not_compared_with_its_old_ground(site, wind):
    site.run(wind + ATLAS + TURBINE + zone(-3.4))
    done = site.run(wind + ATLAS + TURBINE + zone(-3.4, 51.2))
    assert "A now names other ground, 33 km away" in done.stdout
    assert not site.manifest()["changes"]["zones"] and not re.search(r"[+-]\d.* %", done.stdout)


def test_found_zones_keep_clear_of_given_ones(site):
    config = ATLAS + BED + "[discover]\ncount = 2\n"
    site.run(config)
    write_geojson(site / "kept.geojson", *zones_of(site).values())
    site.run(config + section("zone", "kept.geojson"))
    zones = {name: in_metres(shape) for name, shape in zones_of(site).items()}
    assert all(zones[a].distance(zones[b]) >= 9_990 for a in ("D1", "D2") for b in "AB")
