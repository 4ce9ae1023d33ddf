"""What is wrong with an ERA5 or wave file is refused by name, or warned of."""

import re
import zipfile

import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from era5_forms import as_frame, config, packing, synthetic_year, write_grib, write_new, write_old

YEAR = synthetic_year()
DAYS = YEAR.isel(valid_time=slice(1000, 1100))
ONE_FILE = config(paths="a.nc")


def cut(write):
    def write_and_cut(path):
        write(DAYS, path)
        path.write_bytes(path.read_bytes()[:-150])

    return write_and_cut


def zeros_in_a_zip(path):
    archive = zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("a.nc", "w") as member:
        for _ in range(30):
            member.write(bytes(10_000_000))


def vast_time_axis(path):
    write_new(DAYS.drop_dims("valid_time").assign_coords(valid_time=DAYS.valid_time[:1]), path)
    with netCDF4.Dataset(path, "a") as file:
        file.createDimension("time", 2_000_000_000)
        file.createVariable(
            "time", "f8", ["time"], chunksizes=[1000]
        ).units = "hours since 2020-01-01"
        file.createVariable("u100", "f4", ["time", "latitude", "longitude"], chunksizes=[9, 1, 1])


def saying(**attributes):
    return lambda path: write_new(DAYS.assign(u100=DAYS.u100.assign_attrs(attributes)), path)


def grib_with(edition, **keys):
    return lambda path: write_grib(DAYS[["u10", "v10"]], path, edition, **keys)


LEVELS = DAYS[["u100"]].rename(u100="u")
MONTHLY = YEAR.resample(valid_time="MS").mean()
REFUSALS = {
    "truncated classic NetCDF": (cut(write_old), "truncated"),
    "truncated NetCDF-4": (cut(write_new), "truncated"),
    "truncated GRIB": (cut(write_grib), "truncated"),
    "error page": (lambda path: path.write_text("<!DOCTYPE html><title>502</title>"), "HTML"),
    "error in JSON": (lambda path: path.write_text('{"status": 403}\n'), "not NetCDF"),
    "monthly means": (lambda path: write_old(MONTHLY, path), "monthly means"),
    "one monthly mean in GRIB": (
        lambda path: write_grib(MONTHLY.isel(valid_time=[0]), path, stream="moda"),
        "monthly means",
    ),
    "daily means": (lambda path: write_new(YEAR.resample(valid_time="D").mean(), path), "daily"),
    "pressure levels": (
        lambda path: write_new(LEVELS.expand_dims(pressure_level=[1000.0]), path),
        "pressure levels",
    ),
    "pressure levels in GRIB": (
        lambda path: write_grib(LEVELS, path, typeOfLevel="isobaricInhPa"),
        "pressure levels",
    ),
    "ensemble": (lambda path: write_new(DAYS.expand_dims(number=[0, 1]), path), '"number"'),
    "ensemble in GRIB": (lambda path: write_grib(DAYS, path, stream="enda"), "ensemble"),
    "ensemble spread": (saying(GRIB_dataType="es"), "ensemble, not the reanalysis (GRIB_dataType"),
    "ensemble mean": (saying(GRIB_dataType="em"), "ensemble"),
    "first of ten members": (saying(GRIB_dataType="an", GRIB_totalNumber=10), "ensemble"),
    "one member": (lambda path: write_new(DAYS.assign_coords(number=3), path), "number is 3"),
    "mean of members": (saying(cell_methods="time: point realization: mean"), "ensemble"),
    "spread by its name": (saying(long_name="Ensemble spread of U wind"), "long_name is"),
    "gusts": (saying(standard_name="eastward_wind_gust"), "statistic over time"),
    "spread in GRIB 1": (grib_with(1, marsType="es"), "ensemble"),
    "spread in GRIB 2": (grib_with(2, productDefinitionTemplateNumber=2), "ensemble"),
    "member in GRIB 2": (grib_with(2, productDefinitionTemplateNumber=1), "ensemble"),
    "maxima": (saying(cell_methods="area: mean time: maximum (interval: 1 h)"), "time: maximum"),
    "maxima from GRIB": (saying(GRIB_stepType="max"), "statistic over time"),
    "maxima in GRIB": (grib_with(1, timeRangeIndicator=2), "statistic over time"),
    "renamed pressure level": (saying(GRIB_typeOfLevel="isobaricInhPa"), "pressure levels"),
    "renamed height": (saying(GRIB_shortName="10u"), "u10 under another name"),
    "lone component": (lambda path: write_new(DAYS.drop_vars("v100"), path), "partner v100"),
    "unknown GRIB parameter": (
        lambda path: write_grib(DAYS[["t2m"]].rename(t2m="sst"), path),
        "98.128.34",
    ),
    "Celsius called kelvin": (
        lambda path: write_new(DAYS.assign(t2m=DAYS.t2m - 273.15), path),
        "unit",
    ),
    "unknown unit": (
        lambda path: write_new(DAYS.assign(u10=DAYS.u10.assign_attrs(units="Bft")), path),
        "Bft",
    ),
    "swapped axes": (
        lambda path: write_new(DAYS.rename(latitude="longitude", longitude="latitude"), path),
        "swapped",
    ),
    "archive that explodes": (zeros_in_a_zip, "limit"),
    "vast axis": (vast_time_axis, "limit"),
}


@pytest.mark.parametrize("name", REFUSALS)
def test_era5_is_refused_by_name(name, study):
    write, words = REFUSALS[name]
    write(study / "a.nc")
    study.refuses(ONE_FILE, words)


def test_what_the_reanalysis_says_of_itself_passes(study):
    own = {"GRIB_dataType": "an", "GRIB_totalNumber": 0, "GRIB_shortName": "100u"}
    saying(**own, cell_methods="time: mean latitude: longitude: maximum")(study / "a.nc")
    study.run(ONE_FILE)
    assert study.table("climate")[0]["steps"] == "100"


@pytest.mark.parametrize("write", [write_new, write_old])
def test_values_outside_the_valid_range_are_missing_as_they_are_to_netcdf4(study, write):
    write(DAYS, study / "a.nc")
    with netCDF4.Dataset(study / "a.nc", "a") as file:
        file.set_auto_maskandscale(False)
        file["u100"].valid_max = np.sort(file["u100"][:, 1, 1])[89]
        file.set_auto_maskandscale(True)
        valid = file["u100"][:, 1, 1].count()
    study.run(ONE_FILE)
    assert int(study.table("climate")[0]["steps"]) == valid == 90
    assert "10 steps left out for lack of u100" in study.warned("partial-steps")


@pytest.mark.parametrize("zone", ["+0100", "-0530", "+0030", "+01:00"])
def test_a_zone_in_the_time_units_is_heeded_as_pandas_does(study, zone):
    epoch = f"2020-02-01 00:00:00 {zone}"
    hours = ("valid_time", np.arange(100), {"units": f"hours since {epoch}"})
    DAYS.assign_coords(valid_time=hours).to_netcdf(study / "a.nc")
    study.run(ONE_FILE + "[export]\nhourly = true")
    assert pd.Timestamp(study.table("hourly/A")[0]["time"]) == pd.Timestamp(epoch)


def test_a_key_that_is_no_misspelling_gets_the_list_and_no_guess(study):
    said = study.attempt(ONE_FILE + "min_height_m = 20").stderr
    assert "The keys there are" in said and "Did you mean" not in said
    study.refuses(ONE_FILE + 'name = "A"', "Move it to the top", "Or use one of id, model")


def test_no_break_spaces_count_only_within_text(study):
    study.run('[[zone]]\n  id = "A B" \nlon = 7\nlat = 55'.replace(" ", "\xa0"))
    assert study.table("zones")[0]["zone"] == "A\xa0B"


def test_configs_past_their_limits_are_refused(study):
    study.refuses("# padding\n" * 300_000, "limit of 2 MB")
    study.refuses("[[zone]]\nlon = 1\nlat = 2\n" * 10_001, "limit of 10000")


def test_hours_that_come_twice_and_disagree_are_counted_once_and_flagged(study):
    write_grib(xr.concat([DAYS, DAYS.isel(valid_time=[3]) * 1.01], "valid_time"), study / "a.nc")
    study.run(ONE_FILE)
    assert "conflicting-values" in study.warnings()
    assert study.table("climate")[0]["steps"] == "100"


def test_files_joined_with_the_first_ones_packing_are_flagged(study):
    encoding = packing(YEAR.u100 * 0.7)
    stored = np.round((YEAR.u100 - encoding["add_offset"]) / encoding["scale_factor"])
    attributes = {key: encoding[key] for key in ("scale_factor", "add_offset")}
    wrapped = stored.astype("i4").astype("i2").assign_attrs(attributes)
    write_new(YEAR.assign(u100=wrapped), study / "a.nc")
    study.run(ONE_FILE)
    assert "implausible-jumps" in study.warnings()


def test_stray_days_from_a_request_by_lists_make_no_complete_year(study):
    days = YEAR.valid_time.dt
    write_new(YEAR.sel(valid_time=days.month.isin([6, 7]) & days.day.isin([1, 30])), study / "a.nc")
    study.run(ONE_FILE)
    climate = study.table("climate")[0]
    assert (climate["steps"], climate["complete"]) == ("96", "false")


def test_a_zone_with_a_shorter_record_than_the_others_is_named(study):
    write_new(YEAR, study / "a.nc")
    write_new(synthetic_year(lons=(5.0, 5.25)).isel(valid_time=slice(24)), study / "b.nc")
    study.run(config(paths="?.nc") + '[[zone]]\nid = "B"\nlon = 5\nlat = 55\n')
    said = {warning["code"]: warning["message"] for warning in study.manifest()["warnings"]}
    assert said["no-complete-year"].endswith("zone B.") and "zone" not in said["short-record"]


def test_a_leap_year_counts_8784_steps_and_8760_hours_of_energy(study):
    steady = xr.full_like(YEAR[["u100", "v100", "u10", "v10"]], 10.0)
    write_new(steady, study / "a.nc")
    study.run(ONE_FILE)
    row = study.table("yield")[0]
    assert study.table("climate")[0]["steps"] == "8784"
    assert float(row["net_aep_gwh"]) == pytest.approx(float(row["net_cf"]) * 15e-3 * 8760)
    assert study.table("climate")[0]["main_direction_deg"] == "225"


WAVES = '[waves]\npaths = "w.nc"\n{}\n[[zone]]\nlon = 0.1\nlat = 55.0\n'


def wave_year(name="swh"):
    """On ERA5's wave grid. The cell nearest the zone, at 0 E 55 N, is land."""
    heights = abs(synthetic_year(lons=(0.0, 0.5), lats=(55.5, 55.0)).u100) / 4
    heights[:, 1, 0] = np.nan
    return heights.assign_attrs(units="m").to_dataset(name=name)


WET = wave_year().sel(longitude=0.5, latitude=55.0)
HS99 = float(np.percentile(WET.swh, 99))


def write_map(path):
    mean = wave_year().swh.quantile(0.99, "valid_time", skipna=False).drop_vars("quantile")
    xr.Dataset({"swh_percentile99_anom": mean * 0.1, "swh_percentile99_mean": mean}).to_netcdf(path)


def write_viewer_csv(path):
    table = as_frame(WET).rename(columns={"swh": "VHM0", "valid_time": "time"})[["time", "VHM0"]]
    rows = table.to_csv(index=False, date_format="%Y-%m-%dT%H:%M:%S.000Z")
    path.write_text(f"# Values from graph: v(t)\n# Geometry: POINT (0.5 55.0)\n\n{rows}")


def write_buoy(path):
    heights = np.stack([np.full(WET.swh.size, np.nan), WET.swh], axis=1)
    flags = np.ones_like(heights, "i1")
    calm = np.flatnonzero(WET.swh.values < 1)[:5]
    heights[calm, 1], flags[calm, 1] = 19.0, 4
    swing = np.resize([-0.001, 0, 0.001], len(heights))
    variables = {"VHM0": (["TIME", "DEPTH"], heights), "VHM0_QC": (["TIME", "DEPTH"], flags)}
    variables |= {"LATITUDE": ("TIME", 55 + swing), "LONGITUDE": ("TIME", 0.5 + swing)}
    xr.Dataset(variables, {"TIME": WET.valid_time.values}).to_netcdf(path)


def write_flagged_csv(path):
    table = pd.DataFrame({"time": WET.valid_time, "lon": 0.5, "lat": 55.0, "VHM0": WET.swh * 100})
    table["VHM0_QC"] = 1
    table.loc[np.flatnonzero(WET.swh.values < 1)[:5], ["VHM0", "VHM0_QC"]] = 1900, 4
    heading, rows = table.to_csv(index=False).split("\n", 1)
    path.write_text(f"{heading}\nUTC,degrees_east,degrees_north,cm,\n{rows}")


WAVE_FORMS = {
    "table with units and flags": write_flagged_csv,
    "ERA5 in old NetCDF": lambda path: write_old(wave_year(), path),
    "ERA5 in GRIB with a bitmap": lambda path: write_grib(wave_year(), path),
    "Copernicus Marine": lambda path: write_new(wave_year("VHM0").sortby("latitude"), path),
    "percentile map": write_map,
    "viewer export": write_viewer_csv,
    "buoy with bad values flagged": write_buoy,
}


@pytest.mark.parametrize("name", WAVE_FORMS)
def test_waves_come_from_the_nearest_wet_cell_in_every_form(name, study):
    WAVE_FORMS[name](study / "w.nc")
    study.run(WAVES.format(""))
    zone = study.table("zones")[0]
    assert float(zone["hs99_m"]) == pytest.approx(HS99, rel=1e-3)
    assert float(zone["wave_cell_km"]) == pytest.approx(25.6, abs=0.05)
    assert not study.warnings()


def test_a_buoy_without_a_position_needs_one_in_the_config(study):
    pd.DataFrame({"time": WET.valid_time, "Hs (cm)": WET.swh * 100}).to_csv(
        study / "w.nc", index=False
    )
    study.refuses(WAVES.format(""), "lon and lat under [waves]")
    study.run(WAVES.format("lon = 0.5\nlat = 55"))
    assert float(study.table("zones")[0]["hs99_m"]) == pytest.approx(HS99, rel=1e-5)


def test_a_winter_under_ice_is_not_calm(study):
    open_water = wave_year().where(lambda data: data.valid_time.dt.month > 3)
    write_old(open_water, study / "w.nc")
    study.run(WAVES.format(""))
    zone, summer = study.table("zones")[0], WET.swh[91 * 24 :]
    assert float(zone["hs99_m"]) == pytest.approx(np.percentile(summer, 99), rel=1e-4)
    assert float(zone["wave_valid_share"]) == pytest.approx(summer.size / 8784)


@pytest.mark.parametrize("name", ["VHM0_WW", "VHM0_SW1", "swh_percentile99_anom"])
def test_a_partition_or_an_anomaly_alone_is_refused(name, study):
    write_new(wave_year(name), study / "w.nc")
    study.refuses(WAVES.format(""), name, "partition", "anomaly")


def test_waves_squeezed_into_a_corner_are_refused_but_a_whole_grid_is_not(study):
    data = synthetic_year(lons=np.arange(5) / 4, lats=55.5 - np.arange(5) / 4).isel(
        valid_time=slice(9)
    )
    data["swh"] = abs(data.u10 / 4).assign_attrs(units="m")
    write_old(data, study / "w.nc")
    study.run(WAVES.format(""))
    data["swh"] = data.swh.where((data.latitude >= 55) & (data.longitude <= 0.5))
    write_old(data, study / "w.nc")
    study.refuses(WAVES.format(""), "squeezed", "separately")


def test_nines_among_waves_are_a_fill(study):
    heights = WET.swh.where(np.arange(WET.swh.size) % 60 != 0)
    table = pd.DataFrame({"time": WET.valid_time, "Hs": heights.fillna(9.99)})
    table.to_csv(study / "w.nc", index=False)
    study.run(WAVES.format("lon = 0.5\nlat = 55"))
    expected = np.nanpercentile(heights, 99)
    assert float(study.table("zones")[0]["hs99_m"]) == pytest.approx(expected, rel=1e-4)
    assert "wave-gaps" in study.warnings()


@pytest.mark.parametrize("more", ["", "[map]\nbounds = [0.2, 55.2, 0.3, 55.3]\n"])
def test_a_gap_filled_with_zeros_is_warned_of(more, study):
    data = YEAR.copy(deep=True)
    cells = {"latitude": 0, "longitude": 2} if more else {}
    for name in ("u100", "v100", "u10", "v10"):
        data[name][{"valid_time": slice(1001, 1081), **cells}] = 0
    write_new(data, study / "a.nc")
    assert "2020-02-11T17:00" in study.run(ONE_FILE + more).stderr
    assert "stuck-wind" in study.warnings()


def test_weather_on_another_grid_is_warned_of(study):
    write_new(DAYS.drop_vars(["t2m", "d2m", "sp"]), study / "a.nc")
    weather = DAYS[["t2m", "sp"]]
    write_new(weather.assign_coords(longitude=weather.longitude + 0.1), study / "b.nc")
    study.run(config(paths="*.nc"))
    assert "weather-elsewhere" in study.warnings()


@pytest.mark.parametrize(
    ("title", "flag", "good", "bad"),
    [("# Units: feet\n", "QC", 1, 4), ("", "Hs flag", "good", "bad")],
)
def test_flags_and_units_wherever_a_wave_table_has_them(title, flag, good, bad, study):
    is_bad = np.arange(WET.swh.size) % 60 == 0
    table = pd.DataFrame({"time": WET.valid_time, "Hs": np.where(is_bad, 14, WET.swh) / 0.3048})
    table = table.assign(**{flag: np.where(is_bad, bad, good)}, **({} if title else {"unit": "ft"}))
    (study / "w.nc").write_text(title + table.to_csv(index=False))
    study.run(WAVES.format("lon = 0.5\nlat = 55"))
    expected = np.percentile(WET.swh[~is_bad], 99)
    assert float(study.table("zones")[0]["hs99_m"]) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("good", "bad"), [(0, 1), (1, 0), (True, False), (0.0, 1.0)])
def test_wave_flags_that_could_mean_either_are_refused(good, bad, study):
    flags = np.where(np.arange(WET.swh.size) % 60 == 0, bad, good)
    table = pd.DataFrame({"time": WET.valid_time, "VHM0": WET.swh, "flag": flags})
    config = WAVES.format("lon = 0.5\nlat = 55")
    table.to_csv(study / "w.nc", index=False)
    study.refuses(config, "w.nc", "column flag", "good and bad")
    table.rename(columns={"flag": "VHM0_QC"}).to_csv(study / "w.nc", index=False)
    study.run(config)


def test_a_damaged_description_of_a_variable_is_refused(demo, study):
    """The library reads some of these blocks only when a variable is asked for."""
    whole = (demo / "data/synthetic_era5_2020.nc").read_bytes()
    config = '[era5]\npaths = "bad.nc"\n[[zone]]\nlon = -30.5\nlat = 45.4\n'
    # GCOL blocks hold strings, and each variable's references to its dimensions.
    starts = [own.end() for own in re.finditer(rb"GCOL", whole)]
    assert starts
    for start in starts:
        (study / "bad.nc").write_bytes(whole[:start] + b"\xff" * 8 + whole[start + 8 :])
        study.refuses(config, "bad.nc", "damaged")
