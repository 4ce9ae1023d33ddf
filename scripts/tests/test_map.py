"""[map], [[exclusion]] and [discover]."""

import itertools
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
import xarray as xr
from era5_forms import synthetic_year
from maps import (
    NORTH,
    SIZE,
    STEP,
    TO_METRES,
    WEST,
    area_km2,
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
from rasterio.features import geometry_mask


def buffered(geometry, km):
    def back(x, y):
        return TO_METRES.transform(x, y, direction="INVERSE")

    wide = shapely.segmentize(in_metres(geometry).buffer(km * 1000, 32), 500)
    return shapely.transform(wide, back, interleaved=False)


def assert_map_agrees_with_zones(study):
    zones, yields = (
        zones_of(study),
        [row for row in study.table("yield") if row["period"] == "all"],
    )
    assert yields
    for row in yields:
        with rasterio.open(study / f"results/map/net_cf_{row['turbine']}.tif") as file:
            west, south, east, north = zones[row["zone"]].bounds
            lons, lats = np.mgrid[west:east:40j, south:north:40j].reshape(2, -1)
            inside = shapely.contains_xy(zones[row["zone"]], lons, lats)
            mean = file.read(1)[
                rasterio.transform.rowcol(file.transform, lons[inside], lats[inside])
            ].mean()
        assert mean == approx(float(row["net_cf"]), abs=0.005), row


def test_the_demos_map_agrees_with_its_zones_and_its_tables(demo):
    assert_map_agrees_with_zones(demo)
    with (
        rasterio.open(demo / "results/map/net_cf_IEA-15-240.tif") as file,
        rasterio.open(demo / "data/synthetic_wind-speed_100m.tif") as atlas,
    ):
        assert file.tags(ns="IMAGE_STRUCTURE")["LAYOUT"] == "COG" and file.res == atlas.res
        net_cf = file.read(1)
    assert (np.isfinite(net_cf) == (read(demo, "depth_m") > 0)).all()

    potential, supply = (
        pd.read_csv(demo / f"results/{name}.csv") for name in ("potential", "supply_curve")
    )
    assert potential.area_km2.sum() == approx(
        read(demo, "eligible").sum() * 0.2778**2 * np.cos(np.radians(45.3)), rel=0.01
    )
    assert supply.energy_twh.iloc[-1] == approx(potential.energy_twh.sum())
    assert supply.lcoe_per_mwh.is_monotonic_increasing


def test_there_is_no_seam_between_cells(demo, study):
    write_tif(study / "flat.tif", np.full((240, 440), 9, "float32"), -31.05, 45.6, 0.0025)
    era5 = f'{demo.three_years()}[[turbine]]\nmodel = "V112"\n[map]\n'
    study.run(section("atlas", "flat.tif") + era5)
    net_cf = read(study, "net_cf_V112")
    steepest = max(np.nanmax(np.abs(np.diff(net_cf, axis=axis))) for axis in (0, 1))
    # A cell is 100 pixels wide, so a blend spreads any difference over that many.
    assert 0 < steepest < (np.nanmax(net_cf) - np.nanmin(net_cf)) / 90


def test_the_map_of_horns_rev_agrees_with_its_zones(study, reference):
    case = reference / "cases/horns-rev"
    config = (case / "study.toml").read_text().replace('"../', f'"{case}/../')
    study.run(config + "[map]\nbounds = [7, 55.2, 8.4, 56]")
    assert_map_agrees_with_zones(study)


def test_swept_and_merged_files_give_one_map_and_a_new_year_reads_only_its_own(demo, study):
    sources = sorted((demo / "data").glob("*era5*"))[-3:]
    config = '[era5]\npaths = "era5"\n[map]\n[[turbine]]\nmodel = "V112"\n' + zone(-30.5, 45.5)
    (study / "era5").mkdir()
    for path in sources:
        shutil.copy(path, study / "era5")
        study.run(config)
        assert [
            own["path"].split("/")[-1] for own in study.manifest()["inputs"] if own["read"]
        ] == [path.name]
    swept = read(study, "net_cf_V112")
    with rasterio.open(study / "results/map/net_cf_V112.tif") as file:
        assert next(file.sample([(-30.5, 45.5)]))[0] == approx(
            float(study.table("zones")[0]["net_cf"]), abs=5e-5
        )
    assert np.isnan(swept).any()

    for path in sources:
        with xr.open_dataset(path) as year:
            year.drop_encoding().transpose("longitude", ...).to_netcdf(study / "era5" / path.name)
    study.run(config)
    np.testing.assert_allclose(read(study, "net_cf_V112"), swept, atol=1e-6)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda year: year.drop_vars("sp"), "sp is lacking in all or part of 2021."),
        (lambda year: year.drop_vars("d2m"), "of 2021."),
        (lambda year: year.assign(t2m=year.t2m.where(year.valid_time.dt.month != 3)), "of 2021."),
        (
            lambda year: year.assign(sp=year.sp.where(year.longitude != 0)),
            "of 2021, at the cell at 0.00E 55.25N and 1 other.",
        ),
        (
            lambda year: year.assign(u10=year.u10.where(year.valid_time.dt.dayofyear != 9)),
            "the cell at 0.25W 55.25N, and the like at 5 others.",
        ),
        (
            lambda year: year.where((year.longitude != 0) | (year.valid_time.dt.month > 6)),
            "it uses 2020-2021, but not all of that at the cell at 0.00E 55.25N and 1 other.",
        ),
    ],
)
def test_a_map_alone_says_when_and_where_its_series_are_flawed(study, spoil, words):
    config = '[era5]\npaths = "*.nc"\n[map]\n[[turbine]]\nmodel = "V112"'
    synthetic_year(2020).to_netcdf(study / "2020.nc")
    study.run(config)
    assert not study.warnings() & {"mixed-density", "partial-steps"}
    spoil(synthetic_year(2021)).to_netcdf(study / "2021.nc")
    for _ in ("read", "from the cache"):
        study.run(config)
        assert sum(words in own["message"] for own in study.manifest()["warnings"]) == 1


MAP_ALONE = '[era5]\npaths = "*.nc"\n{}\n[map]\n[[turbine]]\nmodel = "V112"\n'


def said(study):
    manifest = study.manifest()
    return " ".join([own["message"] for own in manifest["warnings"]] + manifest["notes"])


@pytest.mark.parametrize(
    ("scale", "correction", "code"),
    [
        (1.1, "atlas", None),
        (1.3, "atlas", "large-correction"),
        (0.7, "atlas", "large-correction"),
        (1.0, "none", None),
        (1.1, "none", "atlas-bias"),
    ],
)
def test_a_map_alone_says_how_far_the_atlas_is_from_era5(study, scale, correction, code):
    year = synthetic_year()
    for name in ("u100", "v100"):
        year[name].values[:] = year[name].values[:, :1, :1]
    year.to_netcdf(study / "w.nc")
    speed_ms = scale * float(np.hypot(year.u100, year.v100).mean())
    write_tif(study / "a.tif", np.full((20, 20), speed_ms, "float32"), -0.1, 55.2, 0.01)
    study.run(MAP_ALONE.format(f'bias_correction = "{correction}"') + section("atlas", "a.tif"))
    assert study.warnings() & {"large-correction", "atlas-bias"} == {code} - {None}
    assert (f" {scale:.2f}" in said(study)) == (scale != 1)


def test_a_map_alone_says_why_its_air_is_standard(study):
    year = synthetic_year()
    year.drop_vars("sp").to_netcdf(study / "w.nc")
    study.run(MAP_ALONE.format(""))
    assert "air density is standard" in said(study) and "weather-elsewhere" not in study.warnings()
    year[["sp"]].assign_coords(longitude=year.longitude + 10).to_netcdf(study / "sp.nc")
    study.run(MAP_ALONE.format(""))
    assert "weather-elsewhere" in study.warnings()


def test_a_map_alone_says_what_changed(study):
    def rerun(more=""):
        return " ".join(study.run(MAP_ALONE.format("") + more).stdout.split())

    synthetic_year(2020).to_netcdf(study / "2020.nc")
    assert "Since" not in rerun()
    year = synthetic_year(2021)
    year.to_netcdf(study / "2021.nc")
    assert "ERA5 years added: 2021." in rerun()
    year.assign(u100=year.u100 * 1.2).to_netcdf(study / "2021.nc")
    assert "ERA5 years revised: 2021. The map has changed." in rerun()
    assert "ERA5 years" not in rerun("hub_height_m = 140\n" + zone(0, 55))


def test_a_maps_cached_warning_follows_a_renamed_file(study):
    year = synthetic_year()
    year.u100.values[100, 0, 0] = 9999
    year.to_netcdf(study / "old.nc")
    study.run(MAP_ALONE.format(""))
    assert "old.nc" in said(study)
    (study / "old.nc").rename(study / "new.nc")
    study.run(MAP_ALONE.format(""))
    assert "new.nc" in said(study) and "old.nc" not in said(study)


def test_water_that_land_encloses_gets_a_warning_unless_it_is_a_whole_sea(study):
    def is_warned(heights, more=""):
        write_tif(study / "d.tif", heights)
        study.run(section("bathymetry", "d.tif", 'positive = "up"') + "[map]\n" + more)
        return "enclosed by land" in said(study)

    coast = elevation()
    assert not is_warned(coast)
    coast[50:150, 5:35] = -20
    assert is_warned(coast)
    sea = write_geojson(study / "sea.geojson", shapely.box(-3.8, 51, -3, 52))
    assert not is_warned(coast, section("boundary", sea))
    coast[100, 35:40] = -20
    assert not is_warned(coast)
    survey = np.pad(elevation()[90:110, 90:110], 90, constant_values=np.nan)
    assert not is_warned(survey)
    assert not is_warned(np.pad(elevation()[5:-5, 5:-5], 5, constant_values=12))


def test_an_excluded_point_is_drawn_as_its_buffer(study):
    wreck = shapely.Point(-3.5, 51.5)
    write_geojson(study / "wreck.geojson", wreck)
    write_tif(study / "d.tif", elevation())
    exclusion = '[[exclusion]]\nname = "Wreck"\npath = "wreck.geojson"\nbuffer_km = 5\n'
    study.run(section("bathymetry", "d.tif") + "[map]\n" + exclusion)
    layer = [study / "results/offing.gpkg", "exclusion_outlines"]
    drawn = subprocess.check_output(["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", *layer])
    assert shapely.from_geojson(drawn).bounds == approx(buffered(wreck, 5).bounds, abs=5e-4)


def test_a_window_of_large_chunks_gives_the_pixels_of_a_plain_read(study):
    cell = synthetic_year().isel(latitude=0, longitude=0, drop=True)
    axes = {"latitude": 56 - np.arange(12) / 4, "longitude": np.arange(24) / 4}
    year = cell.expand_dims(axes, (1, 2)).copy(deep=True)
    year["u100"] *= np.random.default_rng(0).uniform(0.7, 1.3, (12, 24)).astype("float32")
    config = (
        '[era5]\npaths = "w.nc"\n[map]\nbounds = [3, 54.5, 3.5, 55]\n[[turbine]]\nmodel = "V112"'
    )
    maps = []
    for chunks in ((24, 12, 24), (5000, 7, 13), None):
        layout = {"zlib": True, "chunksizes": chunks} if chunks else {"contiguous": True}
        series = [name for name in year.data_vars if year[name].ndim == 3]
        year.to_netcdf(study / "w.nc", encoding=dict.fromkeys(series, layout))
        study.run(config)
        maps.append(read(study, "net_cf_V112"))
    assert np.ptp(maps[2]) > 0.02
    np.testing.assert_allclose(maps[:2], [maps[2]] * 2, atol=1e-6)


# On the coarser map, whole pixels put the ships' box 1.2 % under its exact area, in GDAL too.
@pytest.mark.parametrize(("split", "rounded"), [(2, {"ships"}), (4, set())])
def test_exclusions_remove_the_areas_that_gdal_and_shapely_measure(study, split, rounded):
    write_tif(study / "bed.tif", elevation())
    write_tif(study / "speed.tif", np.full((split * SIZE,) * 2, 9, "float32"), step=STEP / split)
    ships = np.zeros((SIZE, SIZE), "float32")
    ships[150:170, 120:160] = 50
    write_tif(study / "ships.tif", ships)
    park = shapely.Polygon(
        [(-3.9, 51.9), (-3.4, 51.85), (-3.5, 51.49)], [[(-3.6, 51.8), (-3.5, 51.8), (-3.5, 51.7)]]
    )
    cable = shapely.LineString([(-3.7, 51.2), (-3.48, 51.5), (-3.1, 51.8)])
    write_geojson(study / "park.geojson", park)
    write_geojson(study / "cable.geojson", cable)
    study.run(
        section("atlas", "speed.tif") + section("bathymetry", "bed.tif") + zone() + "[map]\n"
        '[[exclusion]]\npath = "park.geojson"\n'
        '[[exclusion]]\npath = "cable.geojson"\nbuffer_km = 1.2\n'
        '[[exclusion]]\npath = "ships.tif"\nmin = 10\nbuffer_km = 2\n'
    )
    sea = shapely.box(WEST + 40 * STEP, NORTH - 1, WEST + 1, NORTH)
    shapes = {
        "park": park,
        "cable": buffered(cable, 1.2),
        "ships": buffered(shapely.box(-3.4, 51.15, -3.2, 51.25), 2),
    }
    shapes["total"] = shapely.union_all(list(shapes.values()))
    removed = {row["name"]: row for row in study.table("exclusions")}
    with rasterio.open(study / "results/map/eligible.tif") as file:
        grid = file.shape, file.transform
    for name, shape in shapes.items():
        burnt = geometry_mask([shape & sea], *grid, invert=True).astype("uint8")
        parts = rasterio.features.shapes(burnt, burnt, transform=grid[1])
        by_gdal_km2 = sum(area_km2(shapely.geometry.shape(part)) for part, _ in parts)
        assert float(removed[name]["area_km2"]) == approx(by_gdal_km2, rel=0.01), name
    for name in shapes.keys() - rounded:
        assert float(removed[name]["area_km2"]) == approx(area_km2(shapes[name] & sea), rel=0.01)
    assert float(removed["cable"]["only_km2"]) == approx(area_km2(shapes["cable"] - park), rel=0.01)
    with rasterio.open(study / "results/map/eligible.tif") as file:
        by_gdal = geometry_mask([sea - shapes["total"]], file.shape, file.transform, invert=True)
        assert np.mean(by_gdal != file.read(1)) < 0.001
    usable_km2 = float(study.table("zones")[0]["usable_area_km2"])
    assert usable_km2 == approx(area_km2(zones_of(study)["A"] - shapes["total"]), rel=0.01)


@pytest.mark.parametrize("step", [0.005, 0.02, 0.1])
@pytest.mark.parametrize("radius", [0.08, 0.17, 1])
def test_a_rasters_buffer_starts_from_its_pixels_sides(study, step, radius):
    """The largest radius fills the raster, whose buffer then lies beyond its edge."""
    rows, columns = (np.indices((round(0.6 / step),) * 2) + 0.5) * step
    mask = (np.hypot(rows - 0.3, columns - 0.3) < radius).astype("uint8")
    with rasterio.open(write_tif(study / "x.tif", mask, WEST + 0.2, NORTH - 0.2, step)) as file:
        parts = rasterio.features.shapes(mask, mask, transform=file.transform)
        shape = shapely.union_all([shapely.geometry.shape(part) for part, _ in parts])
    write_tif(study / "bed.tif", np.full((2 * SIZE,) * 2, -30, "float32"), step=STEP / 2)
    exclusion = '[[exclusion]]\npath = "x.tif"\nmin = 1\nbuffer_km = 3\n'
    study.run(section("bathymetry", "bed.tif", 'positive = "up"') + "[map]\n" + exclusion)
    removed = {row["name"]: float(row["area_km2"]) for row in study.table("exclusions")}
    assert removed["x"] == approx(area_km2(buffered(shape, 3)), rel=0.01)


def test_a_farm_keeps_out_of_an_exclusion(demo, study):
    west_half = shapely.box(-30.6, 45.3, -30.5, 45.5)
    write_geojson(study / "park.geojson", west_half)
    config = f'{demo.three_years()}[[turbine]]\nmodel = "V112"\n[farm]\n'
    study.run(config + zone(-30.5, 45.43) + '[[exclusion]]\npath = "park.geojson"')
    lons = [float(row["lon"]) for row in study.table("turbines")]
    assert len(lons) == int(5 * 20.1 / 2 / 3.075) and min(lons) > -30.5 + 56 / 78e3


def test_discovery_finds_a_planted_site_and_names_what_binds(study):
    lats, lons = np.mgrid[NORTH - STEP / 2 : NORTH - 1 : -STEP, WEST + STEP / 2 : WEST + 1 : STEP]
    east, north = TO_METRES.transform(lons, lats)
    along, across = (east + north - 9000) / 2**0.5, (east - north - 9000) / 2**0.5
    write_tif(
        study / "speed.tif",
        (8 + 2 * np.exp(-((along / 9000) ** 2) - (across / 2500) ** 2)).astype("float32"),
    )
    write_tif(study / "bed.tif", elevation())
    cable = shapely.LineString([(-3.31, 51.3), (-3.29, 51.8)])
    write_geojson(study / "cable.geojson", cable)
    config = (
        section("atlas", "speed.tif")
        + section("bathymetry", "bed.tif")
        + "[discover]\ncount = 8\nmin_separation_km = 2\n"
    )
    study.run(
        config
        + '[[exclusion]]\npath = "cable.geojson"\nbuffer_km = 0.05\n[screening]\nmin_shore_km = 5'
    )
    best, zones = study.table("zones")[0], {k: in_metres(v) for k, v in zones_of(study).items()}
    assert best["zone"] == "D1" and zones["D1"].centroid.distance(shapely.Point(9000, 0)) < 400
    assert zones["D1"].contains(shapely.Point(9000 + 2200, 2200)) and len(zones) == 8
    assert min(a.distance(b) for a, b in itertools.combinations(zones.values(), 2)) > 2000
    assert min(own.distance(in_metres(cable)) for own in zones.values()) > 50

    done = study.run(config + "[screening]\nmax_depth_m = 24")
    assert "few-zones" in study.warnings() and "binding limit is max_depth_m" in " ".join(
        done.stderr.split()
    )
    assert all(
        float(row["depth_max_m"]) <= 24 and row["land_share"] == "0" for row in study.table("zones")
    )


@pytest.mark.parametrize(
    ("atlas", "bounds"),
    [
        ("galicia_wind-speed_100m.tif", "[-9.3, 41.9, -7, 43.78]"),
        ("DERIVED_GWA_mean_ERA5_pixel.tif", "[-2.2, 35, 8.6, 37.3]"),
    ],
)
def test_discovery_on_real_grids(study, reference, atlas, bounds):
    study.run(
        section("atlas", reference / "data/gwa" / atlas)
        + section("bathymetry", reference / "data/bathymetry/DERIVED_ETOPO1_0.1.grd")
        + f"[screening]\nmax_depth_m = 300\nmin_shore_km = 8\n[map]\nbounds = {bounds}\n[discover]"
    )
    rows = study.table("zones")
    assert len(rows) == 4
    for row in rows:
        assert (row["passes"], row["land_share"]) == ("true", "0")
        assert (
            float(row["usable_area_km2"]) == approx(20.1, abs=1e-3)
            and float(row["depth_max_m"]) <= 300
        )


def test_a_map_needs_no_zone_and_says_what_it_lacks(study):
    write_tif(study / "speed.tif", np.full((SIZE, SIZE), 9, "float32"))
    assert "km² of sea are eligible" in study.run(section("atlas", "speed.tif") + "[map]").stdout
    assert "map-coverage" in study.warnings() and study.table("zones") == []
    subprocess.run(
        ["ogrinfo", "-so", study / "results/offing.gpkg", "potential"],
        check=True,
        capture_output=True,
    )
    study.refuses(
        section("atlas", "speed.tif") + "[map]\nbounds = [51, -4, 52, -3]", "bounds", "outside"
    )
    write_geojson(study / "cable.geojson", shapely.LineString([(-3.6, 51.3), (-3.3, 51.8)]))
    study.refuses(zone() + '[[exclusion]]\npath = "cable.geojson"', "buffer_km")


def test_coarse_pixels_bring_in_no_sea_beyond_the_bounds(study):
    write_tif(study / "speed.tif", 9 - np.indices((4, 4), "float32")[1] / 4, step=0.25)
    box = shapely.box(-3.9, 51.1, -3.6, 51.4)
    config = section("atlas", "speed.tif") + f"[discover]\n[map]\nbounds = {list(box.bounds)}\n"
    study.run(config)
    assert "coarse-map" in study.warnings()
    assert all(box.contains(own) for own in zones_of(study).values())
    study.run(config + "resolution_m = 200")
    eligible_km2 = sum(float(row["area_km2"]) for row in study.table("potential"))
    assert "coarse-map" not in study.warnings() and eligible_km2 == approx(area_km2(box), rel=0.02)


def test_the_potential_passes_over_a_turbine_that_does_not_clear_the_waves(study):
    synthetic_year().to_netcdf(study / "a.nc")
    config = '[era5]\npaths = "a.nc"\n[waves]\nhs99_m = 6\n[map]\n[[turbine]]\nmodel = "E-101"\n'
    study.run(config)
    alone = study.table("potential")
    study.run(config + '[[turbine]]\nmodel = "N131"\nhub_height_m = 75')
    assert "low-air-gap" in study.warnings() and study.table("potential") == alone


def test_a_raster_excludes_9999_and_is_warned_of_where_finer_than_the_map(study):
    write_tif(study / "speed.tif", np.full((SIZE // 4, SIZE // 4), 9, "float32"), step=4 * STEP)
    write_tif(study / "ships.tif", np.full((SIZE, SIZE), 9999, "int16"))
    exclusion = '[[exclusion]]\npath = "ships.tif"\nmin = 950\n'
    study.run(section("atlas", "speed.tif") + zone() + exclusion + "[map]\nresolution_m = 1400")
    assert study.table("zones")[0]["usable_area_km2"] == "0" and study.table("potential") == []
    assert "coarse-map" in study.warnings()


def test_discovery_finds_room_in_a_tight_corridor(study):
    write_tif(study / "speed.tif", np.full((SIZE, SIZE), 9, "float32"))
    corridor = buffered(shapely.LineString([(-3.6, 51.45), (-3.4, 51.55)]), 1.8)
    write_geojson(study / "sea.geojson", corridor)
    config = section("atlas", "speed.tif") + section("boundary", "sea.geojson")
    study.run(config + "[discover]\ncount = 1")
    assert corridor.contains(zones_of(study)["D1"])


def test_the_map_says_where_it_lacks_wind_or_cannot_tell_sea_from_land(study):
    west_alone = np.where(np.indices((SIZE, SIZE))[1] < SIZE // 2, 1, np.nan).astype("float32")
    config = section("atlas", "speed.tif") + section("bathymetry", "bed.tif") + "[map]"
    for speed, bed, words in [(west_alone, 1, "no atlas speed"), (1, west_alone, "from land")]:
        write_tif(study / "speed.tif", np.full((SIZE, SIZE), 9, "float32") * speed)
        write_tif(study / "bed.tif", np.full((SIZE, SIZE), -30, "float32") * bed)
        assert words in " ".join(study.run(config).stderr.split())
