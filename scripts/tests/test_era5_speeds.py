"""ERA5 as other tools leave it: a speed, with or without a direction."""

import numpy as np
import pandas as pd
import pytest
import rasterio
import xarray as xr
from conftest import Study
from era5_forms import as_frame, config, packing, synthetic_year, write_grib, write_new

YEAR = synthetic_year().drop_vars(["t2m", "d2m", "sp"])
HIGH, LOW = (np.hypot(YEAR[f"u{h}"], YEAR[f"v{h}"]).assign_attrs(units="m s-1") for h in (100, 10))
FROM_DEG = (np.degrees(np.arctan2(-YEAR.u100, -YEAR.v100)) % 360).drop_attrs()
SPEEDS = xr.Dataset({"si100": HIGH, "si10": LOW})
FARM = "[farm]\ncapacity_mw = 90\n"
MAP = "[map]\nbounds = [-0.3, 54.9, 0.3, 55.3]\nresolution_m = 5000\n"


def study_of(more="", paths="a.nc", sections=""):
    return config(more=more, paths=paths) + "hub_height_m = 150\n" + sections


def write_cutout(path):
    """By atlite's formulas. Its azimuth keeps the unit of u."""
    cutout = xr.Dataset(
        {
            "wnd100m": HIGH,
            "wnd_shear_exp": (np.log(LOW / HIGH) / np.log(0.1)).assign_attrs(units=""),
            "wnd_azimuth": (np.arctan2(YEAR.u100, YEAR.v100) % (2 * np.pi)).assign_attrs(
                units="m s**-1"
            ),
        }
    )
    cutout = cutout.rename(valid_time="time", latitude="y", longitude="x").sortby("y")
    cutout.assign_coords(lon=cutout.x, lat=cutout.y).to_netcdf(path)


def write_reskit(path):
    """Its direction is the mathematician's angle, packed in 16 bits."""
    angle = (np.degrees(np.arctan2(YEAR.v100, YEAR.u100)) % 360).assign_attrs(
        units="degrees", long_name="Total wind direction at 100 m. Processed from ERA5:u100,v100"
    )
    data = xr.Dataset({"ws100": HIGH, "ws10": LOW, "wd100": angle})
    data.to_netcdf(path, encoding={name: packing(data[name]) for name in data.data_vars})


def with_direction(values, **attributes):
    return lambda path: write_new(SPEEDS.assign(wd100=values.assign_attrs(attributes)), path)


DIRECTED = {
    "atlite": write_cutout,
    "RESKit": write_reskit,
    "degrees": with_direction(FROM_DEG, units="degree true"),
    "radians": with_direction(np.radians(FROM_DEG), units="rad"),
    "towards": with_direction((FROM_DEG + 180) % 360, standard_name="wind_to_direction"),
    "components at 10 m": lambda path: write_new(YEAR[["u10", "v10"]].assign(ws100=HIGH), path),
    "CSV": lambda path: as_frame(SPEEDS.assign(wd100=FROM_DEG)).to_csv(path, index=False),
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("components"))
    write_new(YEAR, study / "a.nc")
    study.run(study_of(sections=FARM + MAP))
    return study


def assert_alike(study, plain, table, column, tolerance=1e-4):
    assert list(study.frame(table)[column]) == pytest.approx(
        list(plain.frame(table)[column]), rel=tolerance, abs=tolerance
    )


def assert_maps_alike(study, plain, tolerance=1e-5):
    layers = [own for own in (plain / "results/map").glob("*.tif") if "farm" not in own.name]
    assert layers
    for path in layers:
        with rasterio.open(path) as theirs, rasterio.open(study / "results/map" / path.name) as own:
            np.testing.assert_allclose(own.read(), theirs.read(), rtol=tolerance)


@pytest.mark.parametrize("form", ["atlite", "RESKit", "components at 10 m"])
def test_the_map_prefers_the_files_speeds_to_an_assumed_shear(form, study, plain):
    DIRECTED[form](study / "a.nc")
    study.run(study_of("shear = 0.3", sections=MAP))
    assert_maps_alike(study, plain, 1e-4)


@pytest.mark.parametrize("form", DIRECTED)
def test_a_speed_and_a_direction_give_what_the_components_do(form, study, plain):
    DIRECTED[form](study / "a.nc")
    study.run(study_of(sections=FARM + "[export]\nhourly = true"))
    hourly = pd.read_csv(study / "results/hourly/A.csv")
    cell = {"longitude": 0.0, "latitude": 55.0}
    turn_deg = (hourly.direction_deg - FROM_DEG.sel(cell).values + 180) % 360 - 180
    assert np.abs(turn_deg).max() < 0.01
    assert list(hourly.speed_10m_ms) == pytest.approx(LOW.sel(cell).values, abs=1e-3)
    assert_alike(study, plain, "yield", "gross_aep_gwh")
    assert_alike(study, plain, "farm", "wake_loss", 1e-3)
    assert study.warnings() <= plain.warnings()


def test_a_speed_alone_gives_yields_and_a_map_but_no_direction(study, plain):
    write_new(SPEEDS, study / "a.nc")
    study.run(study_of(sections=MAP))
    assert_alike(study, plain, "yield", "gross_aep_gwh")
    assert "2020" in study.warned("no-direction")
    assert not study.table("wind_rose") and study.frame("climate").main_direction_deg.isna().all()
    assert "Wind rose" not in (study / "results/report.html").read_text()
    assert_maps_alike(study, plain)
    study.refuses(study_of(sections=FARM), "[farm] needs the wind's direction")
    study.refuses(study_of(sections="[export]\ntab = true"), "tab needs the wind's direction")


def test_one_year_without_directions_among_others_is_named(study):
    write_new(SPEEDS, study / "a.nc")
    write_new(synthetic_year(2019), study / "b.nc")
    study.run(study_of(paths="*.nc"))
    assert study.table("climate")[0]["steps"] == str(8760 + 8784)
    assert "direction for 2020" in study.warned("no-direction")
    study.refuses(study_of(paths="*.nc", sections=FARM), "only its speed for 2020")


def test_a_station_corrects_a_speed_alone_by_one_factor(study):
    write_new(SPEEDS, study / "a.nc")
    measured = 1.1 * HIGH.sel(longitude=0, latitude=55).to_series()
    measured.rename("speed_ms").rename_axis("time").to_csv(study / "mast.csv")
    mast = '[[station]]\npath = "mast.csv"\nheight_m = 100\nlon = 0\nlat = 55\n'
    study.run(study_of('bias_correction = "station"', sections=mast))
    assert study.frame("climate").mean_speed_ms[0] == pytest.approx(measured.mean(), rel=1e-4)
    sectors = study.frame("correlation").dropna(subset="direction_deg")
    assert list(sectors.scale) == pytest.approx([1.1] * len(sectors)) and not sectors.steps.any()


def test_steps_that_lack_their_direction_are_left_out_by_name(study):
    with_direction(FROM_DEG.where(FROM_DEG.valid_time != FROM_DEG.valid_time[7]))(study / "a.nc")
    study.run(study_of(sections=FARM))
    assert "1 step left out for lack of wd100" in study.warned("partial-steps")


def test_radians_without_a_unit_are_refused(study):
    with_direction(np.radians(FROM_DEG))(study / "a.nc")
    study.refuses(study_of(), "a.nc", "radians")


@pytest.mark.parametrize("edition", [1, 2])
def test_speeds_in_grib(study, edition):
    days = SPEEDS.isel(valid_time=slice(100))
    write_grib(days, study / "a.nc", edition)
    study.run(study_of())
    climate, cell = study.frame("climate").iloc[0], days.sel(longitude=0, latitude=55).mean()
    assert [climate.mean_speed_ms, climate.mean_speed_10m_ms] == pytest.approx(
        [cell.si100.item(), cell.si10.item()], rel=1e-4
    )


def test_a_real_reskit_file_agrees_with_xarray(reference, study):
    path = reference / "faults/real/reskit_100m_wind_speed.processed.nc"
    study.refuses(config(6, 50.5, paths=path), "100 m alone")
    study.run(config(6, 50.5, "shear = 0.14", path))
    speeds = xr.load_dataset(path).ws100.sel(longitude=6, latitude=50.5)
    climate = study.frame("climate").iloc[0]
    assert (climate.steps, climate.mean_speed_ms) == (
        140,
        pytest.approx(speeds.mean().item(), rel=1e-6),
    )
    assert "no-direction" in study.warnings()
