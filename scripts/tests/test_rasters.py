"""Rasters in the forms that people have them, read through the binary."""

import gzip
import zipfile

import netCDF4
import numpy as np
import pytest
import rasterio
import rasterio.shutil
import shapely
import xarray as xr
from maps import (
    NORTH,
    SIZE,
    STEP,
    WEST,
    area_km2,
    elevation,
    figures,
    section,
    write_geojson,
    write_tif,
    zone,
)
from pytest import approx
from rasterio.vrt import WarpedVRT

DEPTHS = ("depth_coverage", "depth_mean_m", "depth_max_m", "shallow_share", "shore_km")


def depth_study(path, more=""):
    return section("bathymetry", path, more) + zone()


def tif(**profile):
    return lambda folder: write_tif(folder / "a.tif", elevation(), **profile)


def copy(name, driver):
    def write(folder):
        rasterio.shutil.copy(tif()(folder), folder / name, driver=driver)
        return folder / name

    return write


def netcdf(change=lambda grid: grid, name="a.nc", **options):
    def write(folder):
        centres = (np.arange(SIZE) + 0.5) * STEP
        lat = ("lat", NORTH - centres, {"units": "degrees_north"})
        lon = ("lon", WEST + centres, {"units": "degrees_east"})
        grid = xr.Dataset({"elevation": (("lat", "lon"), elevation())}, {"lat": lat, "lon": lon})
        change(grid).to_netcdf(folder / name, **options)
        return folder / name

    return write


def bare_axes(grid, **names):
    return grid.drop_attrs().rename(names)


def tiles(folder):
    netcdf(lambda grid: grid.isel(lon=slice(100, None)).sortby("lat"), "tile_east.nc")(folder)
    netcdf(lambda grid: grid.isel(lon=slice(100)), "tile_west.nc")(folder)
    return folder / "tile_*.nc"


def zipped(folder):
    with zipfile.ZipFile(folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(tif()(folder), "download/a.tif")
        archive.writestr("download/terms.pdf", "terms")
    return folder / "a.zip"


def gzipped(folder):
    (folder / "a.asc.gz").write_bytes(gzip.compress(copy("a.asc", "AAIGrid")(folder).read_bytes()))
    return folder / "a.asc.gz"


def virtual_text(folder):
    rasterio.shutil.copy(copy("a.asc", "AAIGrid")(folder), folder / "a.vrt", driver="VRT")
    return folder / "a.vrt"


PACKED = {"dtype": "int16", "scale_factor": 0.5, "add_offset": -20, "_FillValue": -32767}
FORMS = {
    "zstd bigtiff": tif(compress="zstd", bigtiff="yes"),
    "float predictor in tiles": tif(compress="deflate", predictor=3, tiled=True),
    "integer predictor": lambda folder: write_tif(
        folder / "a.tif", elevation().astype("int16"), compress="lzw", predictor=2, tiled=True
    ),
    "no crs": tif(crs=None),
    "0 to 360": tif(west=WEST + 360),
    "scale and offset": lambda folder: write_tif(
        folder / "a.tif", ((elevation() + 200) * 4).astype("uint16"), scale=0.25, offset=-200
    ),
    "positive down": lambda folder: write_tif(folder / "a.tif", np.maximum(-elevation(), 0)),
    "cloud optimised": copy("cog.tif", "COG"),
    "esri ascii": copy("a.asc", "AAIGrid"),
    "envi": copy("a.dat", "ENVI"),
    "erdas": copy("a.img", "HFA"),
    "geopackage": copy("a.gpkg", "GPKG"),
    "xyz": copy("a.xyz", "XYZ"),
    "gdal netcdf": copy("a.nc", "netCDF"),
    "netcdf 3": netcdf(format="NETCDF3_CLASSIC"),
    "northwards": netcdf(lambda grid: grid.sortby("lat")),
    "westwards": netcdf(lambda grid: grid.sortby("lon", ascending=False)),
    "longitude first": netcdf(lambda grid: grid.transpose()),
    "several variables": netcdf(lambda grid: grid.assign(count=grid.elevation * 0 + 3)),
    "one time": netcdf(lambda grid: grid.expand_dims(time=[0])),
    "packed": netcdf(encoding={"elevation": PACKED}),
    "netcdf 0 to 360": netcdf(lambda grid: grid.assign_coords(lon=grid.lon + 360)),
    "bare lon and lat": netcdf(bare_axes),
    "bare longitude": netcdf(lambda grid: bare_axes(grid, lon="longitude", lat="latitude")),
    "bare x and y": netcdf(lambda grid: bare_axes(grid, lon="x", lat="y")),
    "bare x before y": netcdf(lambda grid: bare_axes(grid, lon="x", lat="y").transpose()),
    "tiles with opposite axes": tiles,
    "zip": zipped,
    "gzip": gzipped,
    "virtual": virtual_text,
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_depths_of_the_clean_one(study, form):
    clean = figures(study, depth_study(write_tif(study / "clean.tif", elevation())), *DEPTHS)
    assert clean[:2] == approx([1, 54.2], abs=0.2)
    assert figures(study, depth_study(FORMS[form](study.folder)), *DEPTHS) == approx(clean, 1e-5)


@pytest.mark.parametrize("crs", ["EPSG:32630", "EPSG:3035", "EPSG:3857", "EPSG:27700"])
def test_a_projected_grid_gives_the_same_depth_and_needs_its_crs(study, crs):
    clean = figures(study, depth_study(tif(nodata=np.nan)(study.folder)), *DEPTHS[:2])
    with rasterio.open(study / "a.tif") as file, WarpedVRT(file, crs=crs) as warped:
        values, transform = warped.read(1), warped.transform
    path = write_tif(study / "b.tif", values, transform=transform, crs=crs)
    assert figures(study, depth_study(path), *DEPTHS[:2]) == approx(clean, 2e-3)
    write_tif(path, values, transform=transform, crs=None)
    study.refuses(depth_study(path), "states no projection")


@pytest.mark.parametrize("order", [("lat", "lon"), ("lon", "lat")])
@pytest.mark.parametrize("northwards", [True, False])
def test_netcdf_in_large_chunks_lies_the_right_way_up(study, order, northwards):
    def widen(grid):
        steps = (np.arange(-300, 1000) + 0.5) * STEP
        wide = grid.reindex(lat=NORTH - steps, lon=WEST + steps, method="nearest")
        return wide.sortby("lat", ascending=northwards).transpose(*order)

    encoding = {"elevation": {"zlib": True, "chunksizes": (1100, 1100)}}
    path = netcdf(widen, encoding=encoding)(study.folder)
    clean = figures(study, depth_study(tif()(study.folder)), *DEPTHS)
    assert figures(study, depth_study(path), *DEPTHS) == approx(clean, 1e-5)


def with_holes(fill, sign=1):
    """A flat bed 30 m deep, whose western half holds the fill."""
    values = np.full((SIZE, SIZE), -30 * sign, "float32")
    values[:, :100] = fill
    return values


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("fill", [-999, 999, -999.9, -9999, -32767, 32767, -3.4e38])
def test_an_undeclared_fill_is_missing_with_a_warning_until_it_is_set(study, fill, sign):
    path = write_tif(study / "a.tif", with_holes(fill, sign))
    assert figures(study, depth_study(path), *DEPTHS[:2]) == approx([0.5, 30], 1e-4)
    assert "undeclared-nodata" in study.warnings()
    assert figures(study, depth_study(path, f"nodata = {fill}"), *DEPTHS[:2])[1] == 30
    assert "undeclared-nodata" not in study.warnings()


def test_a_fill_is_found_under_a_scale(study):
    values = np.where(with_holes(0) == 0, -32767, -300).astype("int16")
    path = write_tif(study / "a.tif", values, scale=0.1)
    assert figures(study, depth_study(path), *DEPTHS[:2]) == approx([0.5, 30], 1e-4)


def test_a_fill_that_only_the_zone_meets_in_a_large_grid_is_refused(study):
    values = np.full((1500, 1500), -30, "int16")
    values[100:102, 98:102] = -999
    path = write_tif(study / "a.tif", values)
    study.refuses(depth_study(path), "nodata = -999")
    assert figures(study, depth_study(path, "nodata = -999"), "depth_max_m") == [30]


def test_a_speed_in_single_precision_meets_a_limit_of_the_same_figure(study):
    path = write_tif(study / "a.tif", np.full((SIZE, SIZE), 7.1, "float32"))
    study.run(section("atlas", path) + zone() + "[screening]\nmin_speed_ms = 7.1\n[map]")
    row = study.table("zones")[0]
    assert row["passes"] == "true" and float(row["usable_area_km2"]) == approx(20.1, 0.01)


def test_a_true_depth_of_999_m_counts(study):
    path = write_tif(study / "a.tif", -900 - np.indices((SIZE, SIZE), "int16")[1])
    assert figures(study, depth_study(path), *DEPTHS[:2]) == approx([1, 999.5])


def test_the_atlas_takes_a_nodata_that_could_be_a_speed(study):
    config = section("atlas", write_tif(study / "a.tif", with_holes(1, -0.3)), "nodata = 1")
    assert figures(study, config + zone(), "atlas_coverage", "atlas_speed_ms") == approx([0.5, 9])


def test_depths_with_much_land_are_doubtful_until_the_sign_is_set(study):
    path = write_tif(study / "a.tif", -elevation())
    study.refuses(depth_study(path), "depth or elevation", "A on land", "positive")
    assert study.attempt(depth_study(path), "check").returncode == 2
    assert figures(study, depth_study(path, 'positive = "down"'), "land_share") == [0]


def test_one_zone_on_land_leaves_the_sign_alone(study):
    study.run(depth_study(tif()(study.folder)) + zone(-3.9, name="B"))
    assert {row["zone"]: float(row["land_share"]) for row in study.table("zones")} == {
        "A": 0,
        "B": 1,
    }


@pytest.mark.parametrize(
    ("speed", "density", "height_m", "words"),
    [
        ("wind-speed_100m", "power-density_100m_250m", 100, None),
        ("wind-speed_150m", "power-density_150m", 150, None),
        ("wind-speed_150m", "power-density", 100, "set height_m = 150"),
        ("wind-speed_100m", "power-density_50m", 100, "layers of one height"),
    ],
)
def test_a_height_in_an_atlas_name_must_be_the_one_used(study, speed, density, height_m, words):
    write_tif(study / f"{speed}.tif", np.full((SIZE, SIZE), 9.0))
    write_tif(study / f"{density}.tif", np.full((SIZE, SIZE), 800.0))
    more = f'power_density = "{density}.tif"\nheight_m = {height_m}'
    study.run(section("atlas", f"{speed}.tif", more) + zone())
    assert study.warnings() == ({"atlas-height"} if words else set())
    assert all(words in warning["message"] for warning in study.manifest()["warnings"])


def cut(write, name=None):
    def write_and_cut(folder):
        path = write(folder)
        victim = folder / name if name else path
        victim.write_bytes(victim.read_bytes()[: victim.stat().st_size // 2])
        return path

    return write_and_cut


def text(name, content):
    def write(folder):
        (folder / name).write_text(content)
        return folder / name

    return write


def vast_netcdf(folder):
    with netCDF4.Dataset(folder / "a.nc", "w") as file:
        for name in ("lat", "lon"):
            file.createDimension(name, 2_000_000_000)
            file.createVariable(name, "f8", name, chunksizes=[1000])
        file.createVariable("elevation", "i2", ("lat", "lon"), chunksizes=[100, 100])
    return folder / "a.nc"


def swelling_gzip(folder):
    (folder / "a.asc.gz").write_bytes(gzip.compress(b" " * 10_000_000) * 500)
    return folder / "a.asc.gz"


def swelling_zip(folder):
    with (
        zipfile.ZipFile(folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("a.asc", "w") as member,
    ):
        for _ in range(21):
            member.write(b" " * 10_000_000)
    return folder / "a.zip"


VAST = '<VRTDataset rasterXSize="2000000000" rasterYSize="9"><VRTRasterBand/></VRTDataset>'
CODES = np.resize(np.array([0, 11, 40, 41], "uint8"), (SIZE, SIZE))
REFUSALS = {
    "source codes": (lambda folder: write_tif(folder / "a.tif", CODES), "TID"),
    "picture": (
        lambda folder: write_tif(folder / "a.tif", np.stack([CODES] * 3)),
        "colour picture",
    ),
    "web page": (text("a.nc", "<!DOCTYPE html><p>502"), "HTML page"),
    "cut netcdf 3": (cut(FORMS["netcdf 3"]), "truncated"),
    "cut geotiff": (cut(tif()), "cut short"),
    "cut zip": (cut(zipped), "cut short"),
    "cut gzip": (cut(gzipped), "cut short"),
    "cut text behind a virtual raster": (cut(virtual_text, "a.asc"), "cut short"),
    "vast virtual raster": (text("a.vrt", VAST), "over the limit"),
    "vast netcdf": (vast_netcdf, "over the limit"),
    "swelling gzip": (swelling_gzip, "unpacks to over"),
    "swelling zip": (swelling_zip, "unpacks to over"),
}


@pytest.mark.parametrize("case", REFUSALS)
def test_a_refusal_names_its_cause(study, case):
    write, cause = REFUSALS[case]
    path = write(study.folder)
    study.refuses(depth_study(path), path.name, cause)


def test_power_density_is_refused_as_speed(study):
    path = write_tif(study / "a.tif", np.full((SIZE, SIZE), 800.0))
    study.refuses(section("atlas", path) + zone(), "look like power density")


def test_a_zone_within_one_pixel_or_over_the_edge_takes_what_it_covers(study):
    atlas = section("atlas", write_tif(study / "a.tif", np.array([[7.0, 8], [9, 10]]), step=0.5))
    columns = ("atlas_coverage", "atlas_speed_ms")
    assert figures(study, atlas + zone(-3.9, 51.1), *columns) == [1, 9]
    assert figures(study, atlas + zone(-3.0, 51.9), *columns) == approx([0.5, 8], 1e-4)


# A place at sea in each, or on land for Altamont, and the sign that makes its values positive.
REAL = {
    "gwa/DERIVED_GWA_mean_ERA5_pixel.tif": (7.84, 55.49, 1),
    "gwa/galicia_wind-speed_100m.tif": (-9.1, 43.5, 1),
    "gwa/altamont_custom_wind-speed_100m.tif": (-121.7, 37.75, 1),
    "bathymetry/DERIVED_ETOPO1_0.1.grd": (-0.02, 56.0, -1),
    "bathymetry/gebco_2024_n52.8999_s52.15_w-4.7859_e-4.0361.asc": (-4.5, 52.55, -1),
    "bathymetry/gebco_2025_n57.0_s53.0_w9.0_e14.0.nc": (13.1, 54.9, -1),
    "bathymetry/gebco_2020_n56.53355_s56.34059_w-5.786025_e-5.562533.tif": (-5.598, 56.419, -1),
    "bathymetry/emodnet_dtm_black_sea.nc": (29.6, 41.24, -1),
    "site-hornsrev/german_bight_1km_bathymetry.nc": (7.5, 55.0, 1),
    "site-southern-north-sea/gebco_2020_n52.0_s51.0_w2.0_e4.0.nc": (2.8, 51.6, -1),
    "site-west-med/etopo_37N-42N_1E-15E.nc": (7.2, 37.2, -1),
}


def pixels(path):
    """Values, and the longitudes and latitudes of their centres, without GDAL for NetCDF."""
    if path.suffix in (".nc", ".grd"):
        with netCDF4.Dataset(path) as file:
            name = next(n for n in ("elevation", "z", "bathymetry") if n in file.variables)
            lats, lons = (np.asarray(file[axis][:], float) for axis in file[name].dimensions)
            return file[name][:], lons, lats
    with rasterio.open(path) as file:
        grid = file.transform
        lons = grid.c + grid.a * (np.arange(file.width) + 0.5)
        return file.read(1, masked=True), lons, grid.f + grid.e * (np.arange(file.height) + 0.5)


@pytest.mark.parametrize("name", REAL)
def test_a_real_raster_gives_the_mean_of_an_independent_overlay(study, reference, name):
    (lon, lat, sign), path = REAL[name], reference / "data" / name
    values, lons, lats = pixels(path)
    dx, dy = (abs(axis[-1] - axis[0]) / (axis.size - 1) for axis in (lons, lats))
    shape = shapely.Point(lon, lat).buffer(1.3 * min(dx, dy), quad_segs=2)
    offsets = (lons - lon + 180) % 360 - 180
    means, weights = [], []
    for row in np.flatnonzero(abs(lats - lat) < 3 * dy):
        for column in np.flatnonzero((abs(offsets) < 3 * dx) & (lons < 359.99)):
            x, y = lon + offsets[column], lats[row]
            part = shape & shapely.box(x - dx / 2, y - dy / 2, x + dx / 2, y + dy / 2)
            if part.area > 0:
                means.append(sign * float(values[row, column]))
                weights.append(area_km2(part))
    kind, column = ("atlas", "atlas_speed_ms") if "gwa/" in name else ("bathymetry", "depth_mean_m")
    config = section(kind, path) + section("zone", write_geojson(study / "zone.geojson", shape))
    assert figures(study, config, column) == approx([np.average(means, weights=weights)], 1e-4)
    assert "undeclared-nodata" not in study.warnings()


def test_a_generalised_wind_climate_is_no_raster(study, reference):
    path = reference / "data/gwa/gwa3_gwc_j9mubhkw.lib"
    study.refuses(section("atlas", path) + zone(), "generalised wind climate")


def test_a_hillshade_is_not_taken_for_depths_in_silence(study):
    write_tif(study / "a.tif", (170 + CODES % 20).astype("uint8"))
    study.run(depth_study(study / "a.tif"))
    assert "depth-picture" in study.warnings()
