"""ERA5's cells: moving their wind by the atlas, telling land, and their extremes."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from era5_forms import synthetic_year
from maps import read, section, write_tif, zone
from pytest import approx

TURBINE = '[[turbine]]\nmodel = "N131"\n'
RATIO = '[era5]\npaths = "*.nc"\nbias_correction = "atlas_ratio"\n'


def write_wind(study, lons=(0.0, 0.25), shear=None, year=2020, lat=55.0):
    wind = synthetic_year(year, lons, (lat,))
    if shear is not None:
        wind["u10"], wind["v10"] = wind.u100 * 0.1**shear, wind.v100 * 0.1**shear
    wind.to_netcdf(study / f"{year}.nc")
    return wind


def raster(study, name, by_column, first=0):
    """Over the cells at 0 and 0.25 E, each of 50 columns."""
    values = np.tile(np.asarray(by_column, "f4")[first:], (50, 1))
    return section(name, write_tif(study / f"{name}.tif", values, -0.125 + 0.005 * first, 55.125))


def coast(study, land_columns):
    elevation_m = np.where(np.arange(100) < land_columns, 10, -30)
    return (
        '[era5]\npaths = "*.nc"\n' + raster(study, "bathymetry", elevation_m) + 'positive = "up"\n'
    )


def test_the_ratio_moves_the_wind_and_keeps_each_years_level(study):
    winds = {year: write_wind(study, [0.0], year=year) for year in (2020, 2021)}
    speeds_ms = np.r_[np.full(20, 6.0), np.full(30, 9.0), np.full(50, 9.36)]
    config = RATIO + raster(study, "atlas", speeds_ms) + TURBINE + "[farm]\nturbines = 1\n"
    study.run(config + zone(0.25, 55) + "[map]\nfarm_mw = 3")
    row, climate = study.frame("zones").iloc[0], study.frame("climate").set_index("period")
    assert row.atlas_ratio == approx(9.36 / 7.8) and "atlas-bias" not in study.warnings()
    for year, wind in winds.items():
        era5_ms = float(np.hypot(wind.u100, wind.v100).mean())
        assert climate.mean_speed_ms[str(year)] == approx(era5_ms * 1.2, rel=1e-5)
    assert study.manifest()["config"]["uncertainty"]["speed"] == 0.08
    assert read(study, "net_cf_N131")[25, 75] == approx(row.net_cf, abs=0.001)
    assert read(study, "farm_net_cf_N131")[25, 75] == approx(row.farm_net_cf, abs=0.001)


def test_a_ratio_without_the_atlas_in_the_cell_is_not_silent(study):
    write_wind(study, [0.0])
    study.refuses(RATIO + zone(0.25, 55), "atlas_ratio", "no atlas speed")
    study.run(RATIO + raster(study, "atlas", np.full(100, 9.0), first=25) + zone(0.25, 55))
    assert "covers 50 % of its ERA5 cell" in study.warned("uncorrected")
    study.run(RATIO + raster(study, "atlas", np.full(100, 9.0), first=50) + zone(0.25, 55))
    row = study.frame("zones").iloc[0]
    assert pd.isna(row.atlas_ratio) and row.mean_speed_ms == approx(row.era5_speed_ms)
    assert "no speed in its ERA5 cell" in study.warned("uncorrected")


def test_without_a_mask_the_depth_grid_tells_the_land_cells(study):
    write_wind(study, shear=0.2)
    near_land = zone(0.1, 55) + "length_km = 2\n" + TURBINE
    study.run(coast(study, 35) + near_land + "[map]\nresolution_m = 2000")
    row = study.frame("zones").iloc[0]
    assert row.era5_lon == 0.25 and "coastal-cell" not in study.warnings()
    assert np.nanmin(read(study, "net_cf_N131")) == approx(row.net_cf, abs=0.001)
    assert "10 km" in study.run(coast(study, 35) + near_land, "check").stdout

    study.run(coast(study, 15) + near_land)
    assert study.frame("zones").era5_lon[0] == 0 and "30 % land" in study.warned("coastal-cell")


def test_a_lone_cell_on_land_still_serves_with_a_warning(study):
    write_wind(study, [0.0])
    study.run(coast(study, 35) + zone(0.2, 55) + TURBINE + "[map]\nresolution_m = 2000")
    assert study.frame("zones").net_cf[0] > 0
    assert all(words in study.warned("coastal-cell") for words in ("70 % land", "The map"))


def test_a_mask_has_the_last_word(study):
    wind = synthetic_year(lons=(0.0, 0.25), lats=(55.0,))
    wind.assign(u10=wind.u100 / 2, v10=wind.v100 / 2, lsm=wind.u10 * 0).drop_attrs().to_netcdf(
        study / "2020.nc"
    )
    study.run(coast(study, 35) + zone(0.1, 55) + "length_km = 2\n")
    assert study.frame("zones").era5_lon[0] == 0 and "coastal-cell" not in study.warnings()


@pytest.mark.parametrize(("case", "is_coastal"), [("anholt", True), ("horns-rev-1", False)])
def test_shear_alone_raises_a_doubt_about_a_real_cell(study, reference, case, is_coastal):
    config = reference / "metered" / case / "study.toml"
    assert study.offing("run", config, "--no-cache", "--out", "results").returncode == 0
    assert ("has a shear of" in study.warned("coastal-cell")) == is_coastal


def spectral_correction(reference):
    """Larsén et al. (2012) at Horns Rev, from numpy's periodogram of the whole record."""
    files = map(xr.open_dataset, sorted((reference / "data/site-hornsrev").glob("*-*.nc")))
    cells = [file.sel(longitude=7.75, latitude=55.5) for file in files]
    speeds = np.concatenate([np.hypot(cell.u100, cell.v100) for cell in cells]).astype(float)
    per_day = np.fft.rfftfreq(len(speeds), 1 / 24)
    variances = 2 * abs(np.fft.rfft(speeds - speeds.mean()) / len(speeds)) ** 2
    level = np.mean((variances * per_day ** (5 / 3))[(per_day >= 0.6) & (per_day <= 0.9)])
    longer = np.arange(0.8, 72, per_day[1])

    def annual_maximum(per_day, variances):
        m0, m2 = variances.sum(), (variances * per_day**2).sum()
        return speeds.mean() + np.sqrt(2 * m0 * np.log(365.25 * np.sqrt(m2 / m0)))

    kept = per_day < 0.8
    mended = np.r_[per_day[kept], longer], np.r_[variances[kept], level * longer ** (-5 / 3)]
    return annual_maximum(*mended) / annual_maximum(per_day, variances)


def test_the_ten_minute_wind_at_horns_rev_sets_its_class(study, reference):
    study.run(f'[era5]\npaths = "{reference}/data/site-hornsrev/*-*.nc"\n' + zone(7.75, 55.5))
    row = study.frame("zones").iloc[0]
    factor = spectral_correction(reference)
    assert factor == approx(1.139, abs=0.0005)
    assert row.wind50_10min_ms / row.wind50_ms == approx(factor, abs=0.002)
    assert row.iec_class == "I" and row.hub_speed_ms == approx(row.mean_speed_ms)
    assert not {"tropical-cyclones", "coarse-extremes"} & set(study.warnings())


def test_extremes_from_every_sixth_hour_are_warned_of(study, reference):
    for path in (reference / "data/site-hornsrev").glob("*-*.nc"):
        with xr.open_dataset(path) as wind:
            wind.isel(time=slice(None, None, 6)).drop_encoding().to_netcdf(study / path.name)
    study.run('[era5]\npaths = "*.nc"\n' + zone(7.75, 55.5))
    assert "steps of 6 hours" in study.warned("coarse-extremes")


def test_the_class_follows_the_ten_minute_wind_and_cyclones_are_warned_of(study, reference):
    """Horns Rev's wind, slowed until only its ten-minute extreme passes class III's, off Taiwan."""
    for path in (reference / "data/site-hornsrev").glob("*-*.nc"):
        with xr.open_dataset(path) as wind:
            cell = wind.sel(longitude=[7.75], latitude=[55.5])
            calm = np.hypot(cell.u100, cell.v100) < 20
            slowed = (cell[["u100", "v100", "u10", "v10"]] * xr.where(calm, 0.7, 0.85)).drop_attrs()
            slowed.assign_coords(longitude=[120.0], latitude=[24.0]).to_netcdf(study / path.name)
    study.run('[era5]\npaths = "*.nc"\n' + zone(120, 24))
    row = study.frame("zones").iloc[0]
    assert row.mean_speed_ms < 7.5 and row.wind50_ms < 37.5 < row.wind50_10min_ms < 42.5
    assert row.iec_class == "II" and "western Pacific" in study.warned("tropical-cyclones")
