"""The same year gives the same yield in every form."""

import gzip

import numpy as np
import pytest
import xarray as xr
from conftest import Study
from era5_forms import (
    as_frame,
    config,
    synthetic_year,
    with_expver,
    write_grib,
    write_new,
    write_old,
    write_zip,
)

YEAR = synthetic_year()
POINT = YEAR.sel(longitude=0.0, latitude=55.0)
WINDS = ["u100", "v100", "u10", "v10"]
FORMS = {}


def form(write):
    FORMS[write.__name__] = write
    return write


def steps(data, *bounds):
    return data.isel(valid_time=slice(*bounds))


def moved(lons):
    return YEAR.assign_coords(longitude=lons)


@form
def old_and_new_files_each_with_its_own_packing(folder):
    for month, data in YEAR.groupby("valid_time.month"):
        (write_new if month % 3 == 0 else write_old)(data, folder / f"{month}.nc")


@form
def expver_as_a_dimension(folder):
    is_final = YEAR.valid_time < YEAR.valid_time[-878]
    both = xr.concat(
        [YEAR.where(is_final), YEAR.where(~is_final)],
        xr.DataArray([1, 5], dims="expver", name="expver"),
    )
    write_old(both.transpose("valid_time", "expver", ...), folder / "a.nc")
    return {"provisional": 878}


@form
def expver_as_a_variable(folder):
    write_new(with_expver(YEAR, 878), folder / "a.nc")
    return {"provisional": 878}


@form
def final_values_beside_outdated_provisional_ones(folder):
    write_new(with_expver(steps(YEAR, 6000, None) * 1.02, 2784), folder / "a.nc")
    write_old(steps(YEAR, 8000), folder / "b.nc")
    write_new(with_expver(steps(YEAR, 8000, None)), folder / "c.nc")


@form
def cfgrib_with_forecast_steps(folder):
    valid = YEAR.valid_time.values.reshape(-1, 12)
    axes = ["time", "step", "latitude", "longitude"]
    data = {name: (axes, v.values.reshape(-1, 12, 2, 3), v.attrs) for name, v in YEAR.items()}
    coords = {"time": valid[:, 0] - np.timedelta64(6, "h"), "valid_time": (axes[:2], valid)}
    coords |= {"latitude": YEAR.latitude, "longitude": YEAR.longitude, "surface": 0.0}
    xr.Dataset(data, coords).to_netcdf(folder / "a.nc")


@form
def grib_across_greenwich_with_repeated_hours(folder):
    repeated = xr.concat([steps(YEAR, 30), YEAR], "valid_time")
    write_grib(repeated, folder / "download", provisional_steps=878)
    return {"provisional": 878}


@form
def grib_of_both_editions_converted_and_zipped(folder):
    east = moved([359.75, 0.0, 0.25])
    write_grib(steps(east, 200), folder / "simple.grib2", edition=2)
    write_grib(steps(east, 200, 400), folder / "ccsds.grib2", edition=2, packingType="grid_ccsds")
    write_grib(steps(east, 400, 450), folder / "floats.grib2", edition=2, packingType="grid_ieee")
    write_grib(steps(YEAR, 450, 600).sortby("latitude"), folder / "northward.grib")
    write_grib(steps(YEAR, 600, 800), folder / "member")
    write_zip(folder / "download.zip", {"data.grib": folder / "member"})
    write_grib(steps(YEAR, 800, 1000), folder / "source")
    with xr.open_dataset(folder / "source", engine="cfgrib", indexpath="") as converted:
        converted.to_netcdf(folder / "cfgrib.nc")
    (folder / "source").unlink()
    write_new(steps(YEAR, 1000, None), folder / "rest.nc")


@form
def zip_named_nc_with_a_member_that_is_not_wanted(folder):
    write_new(YEAR[WINDS], folder / "1")
    write_old(YEAR.drop_vars(WINDS), folder / "2")
    write_new(YEAR[["sp"]].rename(sp="tp"), folder / "3")
    write_zip(folder / "a.nc", {f"data_stream-{n}.nc": folder / n for n in "123"})


@form
def gzip_beside_files_that_are_not_data(folder):
    write_old(YEAR, folder / "a.nc.part")
    (folder / "a.nc.gz").write_bytes(gzip.compress((folder / "a.nc.part").read_bytes(), 1))
    (folder / "README.txt").write_text("Downloaded on Monday")


@form
def time_series_as_zipped_netcdf(folder):
    write_new(POINT, folder / "1")
    write_zip(folder / "a.zip", {"reanalysis-era5-single-levels-timeseries-sfc.nc": folder / "1"})


@form
def time_series_as_csv(folder):
    as_frame(POINT).to_csv(folder / "a.csv", index=False)


@form
def time_series_of_an_area_saved_by_a_spreadsheet(folder):
    options = {"sep": ";", "decimal": ",", "date_format": "%d.%m.%Y %H:%M", "encoding": "utf-8-sig"}
    as_frame(YEAR).to_csv(folder / "a.csv", index=False, **options)


@form
def longitudes_from_0_to_360_with_the_zone_west_of_the_seam(folder):
    write_old(moved([359.75, 0.0, 0.25]).sortby("longitude"), folder / "a.nc")


@form
def across_180(folder):
    write_new(steps(moved([179.75, -180.0, -179.75]).sortby("longitude"), 4000), folder / "a.nc")
    write_new(steps(moved([179.75, 180.0, 180.25]), 4000, 8500), folder / "b.nc")
    write_grib(steps(moved([179.75, 180.0, -179.75]), 8500, None), folder / "c.grib")
    return {"lon": 179.95}


@form
def every_axis_reversed_and_reordered(folder):
    backwards = YEAR.isel({axis: slice(None, None, -1) for axis in YEAR.dims})
    write_new(backwards.transpose("longitude", "valid_time", "latitude"), folder / "a.nc")


@form
def a_file_for_each_variable_with_its_own_extent_and_gaps(folder):
    for index, name in enumerate(YEAR.data_vars):
        part = YEAR[[name]].isel(
            longitude=slice(index % 2, None), latitude=slice(index % 3 // 2, None)
        )
        write_old(steps(part, 7 if name == "v10" else 0, None), folder / f"{name}.nc")
    return {"steps": 8777, "warnings": {"partial-steps"}}


@form
def other_units(folder):
    data = YEAR.copy()
    for name in WINDS:
        data[name] = (data[name] * 3600 / 1852).assign_attrs(units="knots")
    data["t2m"] = (data.t2m - 273.15).assign_attrs(units="degC")
    data["sp"] = (data.sp / 100).assign_attrs(units="hPa")
    write_new(data, folder / "a.nc")


@form
def every_three_hours(folder):
    write_new(steps(YEAR, 0, None, 3), folder / "a.nc")
    return {"steps": 2928}


@form
def every_six_hours(folder):
    write_old(steps(YEAR, 0, None, 6), folder / "a.nc")
    return {"steps": 1464}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("clean"))
    write_new(with_expver(YEAR), study / "a.nc")
    study.run(config(paths="a.nc"))
    speed_ms = float(np.hypot(POINT.u100, POINT.v100).mean())
    assert float(study.table("climate")[0]["mean_speed_ms"]) == pytest.approx(speed_ms, rel=1e-6)
    return study


@pytest.mark.parametrize("name", FORMS)
def test_gives_the_clean_result(name, clean, study):
    (study / "era5").mkdir()
    expected = {"lon": -0.05, "steps": 8784, "provisional": 0, "warnings": set()}
    expected |= FORMS[name](study / "era5") or {}
    study.run(config(lon=expected["lon"]))

    climate = study.table("climate")[0]
    assert (climate["complete"], climate["density_source"]) == ("true", "moist")
    assert int(climate["steps"]) == expected["steps"]
    assert float(climate["provisional_share"]) == pytest.approx(expected["provisional"] / 8784)
    assert study.warnings() - {"short-record", "weibull-fallback"} == expected["warnings"]
    for column in ("net_aep_gwh", "rews_corrected_ms"):
        values = [float(each.table("yield")[0][column]) for each in (study, clean)]
        assert values[0] == pytest.approx(values[1], rel=1e-3)


def test_check_shows_what_is_there_missing_repeated_and_provisional(study):
    (study / "era5").mkdir()
    write_new(with_expver(steps(YEAR[WINDS], 5000), 100), study / "era5/a.nc")
    write_new(steps(YEAR[["u100"]], 40), study / "era5/b.nc")
    rows = [" ".join(line.split()) for line in study.run(config(), "check").stdout.splitlines()]
    assert "2020 u100 5000 1 h 3784 40 100" in rows
    assert "2020 v100 u10 v10 5000 1 h 3784 0 100" in rows


def test_a_config_saved_on_windows(study):
    (study / "new era5").mkdir()
    write_new(steps(YEAR, 100), study / "new era5/u100.nc")
    text = config(paths=r".\new era5\u100.nc", lat=55).replace('"A"', '"Ærø"').replace("\n", "\r\n")
    for encoding in ("utf-8-sig", "utf-16", "cp1252"):
        (study / "study.toml").write_bytes(text.encode(encoding))
        assert study.offing("run", "study.toml").returncode == 0
        assert study.table("zones")[0]["zone"] == "Ærø"
