"""Least depth and the seabed's slope, against gdaldem and a plane."""

import subprocess

import numpy as np
import pytest
import rasterio
import shapely
from maps import GEOD, SIZE, elevation, figures, read, section, write_tif, zone, zones_of
from pyproj import Transformer
from rasterio.features import geometry_mask

TO_UTM = Transformer.from_crs(4326, 32630, always_xy=True).transform


def test_slope_is_gdaldems_on_a_projected_grid(study):
    y, x = np.indices((300, 300)) * 50.0
    bed = -60 + 25 * np.sin(x / 310) * np.cos(y / 520) + np.random.default_rng(1).random(x.shape)
    write_tif(study / "bed.tif", bed.astype("float32"), 458_000, 5_713_000, 50, crs="EPSG:32630")
    subprocess.run(["gdaldem", "slope", "-q", study / "bed.tif", study / "gdal.tif"], check=True)
    config = section("bathymetry", "bed.tif") + zone() + "[screening]\nmax_slope_deg = 3\n[map]\n"
    mean, steepest, usable_km2 = figures(
        study, config, "slope_deg", "slope_max_deg", "usable_area_km2"
    )
    with (
        rasterio.open(study / "gdal.tif") as gdal,
        rasterio.open(study / "results/map/slope_deg.tif") as own,
    ):
        shape = shapely.transform(zones_of(study)["A"], TO_UTM, interleaved=False)
        theirs = gdal.read(1)
        under = theirs[geometry_mask([shape], theirs.shape, gdal.transform, invert=True)]
        rows, columns = np.mgrid[30:270:7, 30:270:7].reshape(2, -1)
        at = rasterio.transform.rowcol(gdal.transform, *TO_UTM(*own.xy(rows, columns)))
        is_close = np.isclose(own.read(1)[rows, columns], theirs[at], rtol=0.002)
    # A centre on the very edge of a pixel may fall to either side.
    assert is_close.mean() > 0.98
    assert [mean, steepest] == pytest.approx([under.mean(), under.max()], rel=0.005)
    assert usable_km2 == pytest.approx(20.1 * (under <= 3).mean(), rel=0.01)
    assert "coarse-slope" not in study.warnings()


def test_a_plane_in_degrees_has_its_slope_up_to_gaps_and_edges(study):
    rows, columns = np.indices((SIZE, SIZE))
    bed = (-20.0 - 3 * columns - 4 * rows).astype("float32")
    bed[95:105, 95:105] = np.nan
    write_tif(study / "bed.tif", bed)
    config = section("bathymetry", "bed.tif") + zone() + "[screening]\nmax_slope_deg = 0.5\n[map]\n"
    [slope_deg] = figures(study, config, "slope_deg")
    wide_m, high_m = (GEOD.inv(0, 51.5, *end)[2] for end in [(0.005, 51.5), (0, 51.505)])
    expected = np.degrees(np.arctan(np.hypot(3 / wide_m, 4 / high_m)))
    assert slope_deg == pytest.approx(expected, rel=1e-3)
    assert np.array_equal(np.isclose(read(study, "slope_deg"), expected, rtol=0.01), ~np.isnan(bed))
    assert study.table("zones")[0]["fails"] == "max_slope_deg"
    assert "pixels of 556 m" in study.warned("coarse-slope")


def test_least_depth_screens_zones_and_pixels(study, wind):
    write_tif(study / "bed.tif", elevation())
    config = section("bathymetry", "bed.tif") + zone() + zone(-3.6, 51.8, "B")
    config += "[screening]\nmin_depth_m = 54\n"
    study.run(config + f'{wind}[farm]\n[[turbine]]\nmodel = "IEA-15-240"\n')
    assert [row["fails"] for row in study.table("zones")] == ["", "min_depth_m"]
    assert "Zone A meets min_depth_m (54)" in study.warned("too-shallow")
    assert "coarse-slope" not in study.warnings()
    study.run(config + "[map]\n")
    assert np.array_equal(read(study, "eligible") == 1, elevation() <= -54)
    study.refuses(config + "max_depth_m = 50\n", "min_depth_m (54) is above max_depth_m (50)")
