"""Which columns of a station's file are read, and what the file says of itself."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx
from test_stations import main_direction_deg, overall, station

TIMES = pd.date_range("2022-05-01", periods=60, freq="h")
SPEEDS = (9 * np.random.default_rng(8).weibull(2, TIMES.size)).round(1) + 0.5
SERIALS = (TIMES - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
WIND = {"Speed 90 m (m/s)": SPEEDS}
FIELDS = {"Year": TIMES.year, "Month": TIMES.month, "Day": TIMES.day, "Hour": TIMES.hour}
DRY_AIR_J_PER_KG_K = 287.05


def write(study, columns, above="", below="", **options):
    text = pd.DataFrame(columns).to_csv(index=False, **options)
    (study / "s.csv").write_text(above + text + below)


def record(study, keys="", name="s.csv"):
    study.run(station(name, keys))
    return study.frame("station_records").iloc[0]


def assert_whole(own, ahead_h=0):
    """The record is `SPEEDS` at `TIMES`, by a clock that is so far ahead of UTC."""
    ends = (TIMES[[0, -1]] - pd.Timedelta(hours=ahead_h)).strftime("%FT%TZ")
    assert [own.first_time, own.last_time] == list(ends)
    assert (own.used_rows, own.rejected_rows) == (TIMES.size, 0)
    assert own.mean_speed_ms == approx(SPEEDS.mean())


def write_srw(study, *columns):
    """Each column is its quantity, unit, height and values."""
    head = "".join(",".join(map(str, row)) + "\n" for row in list(zip(*columns, strict=True))[:3])
    above = f"7,Town,ST,Land,2022,54.2,6.1,0,1,60\nMade up\n{head}"
    write(study, dict(enumerate(own[3] for own in columns)), above, header=False)


def test_a_column_that_a_logger_marks_as_a_maximum_is_not_the_speed(study):
    above = "TOA5,Mast,CR1000\nTIMESTAMP,WS_100m,WS_90m\nTS,m/s,m/s\n,Max,Avg\n"
    write(study, {"time": TIMES, "gust": SPEEDS * 1.4, "mean": SPEEDS}, above, header=False)
    assert_whole(record(study))


def test_a_row_of_heights_settles_a_repeated_heading(study):
    levels = {40: (0.8, 180, 12.0, 0.99), 120: (1.0, 270, 2.0, 0.9)}
    columns = [
        column
        for height_m, (share, vane_deg, celsius, atmospheres) in levels.items()
        for column in (
            ("Speed", "m/s", height_m, SPEEDS * share),
            ("Direction", "Degrees", height_m, vane_deg),
            ("Temperature", "C", height_m, celsius),
            ("Pressure", "atm", height_m, atmospheres),
        )
    ]
    write_srw(study, *columns)
    for keys, height_m in (
        ("", 120),
        ("height_m = 40", 40),
        ('speed_column = "Speed"\nheight_m = 120', 120),
        ('speed_column = "1"', 40),
        ("speed_column = 5", 120),
    ):
        own, (share, vane_deg, celsius, atmospheres) = record(study, keys), levels[height_m]
        assert (own.height_m, own.used_rows, main_direction_deg(study)) == (height_m, 60, vane_deg)
        assert (own.mean_speed_ms, own.shear) == approx(
            (share * SPEEDS.mean(), np.log(1 / 0.8) / np.log(3))
        )
        density_kgm3 = atmospheres * 101_325 / DRY_AIR_J_PER_KG_K / (273.15 + celsius)
        assert overall(study).air_density_kgm3 == approx(density_kgm3, rel=1e-4)
    study.refuses(station("s.csv", 'speed_column = "Speed"'), "column 1", "column 5", "height_m")


def test_a_listed_height_is_no_speed_and_is_not_overruled(study):
    write_srw(study, ("Speed", "m/s", 50, SPEEDS))
    own = record(study)
    assert (own.height_m, own.used_rows, own.mean_speed_ms) == (50, 60, approx(SPEEDS.mean()))
    study.refuses(station("s.csv", 'speed_column = "Speed"\nheight_m = 100'), "50 m", "to_height_m")


@pytest.mark.parametrize(
    "rows", [",m/s,m/s\nHeight,30,90", "Height (m),30,90\nUnit,m/s,m/s", ",30 m,90 m\n,m/s,m/s"]
)
def test_units_and_heights_stand_under_the_headings_in_any_order(study, rows):
    write(study, {0: TIMES, 1: SPEEDS / 2, 2: SPEEDS}, f"Time,Speed,Speed\n{rows}\n", header=False)
    assert_whole(own := record(study))
    assert own.height_m == 90


@pytest.mark.parametrize(
    ("headings", "key"),
    [
        ("WS 90m (m/s),WS 90m (m/s),Dir", "speed_column"),
        ("Dir,WS 90m (m/s),Dir", "direction_column"),
    ],
)
def test_a_repeated_heading_that_nothing_settles_needs_its_columns_number(study, headings, key):
    write(study, {0: TIMES, 1: 20, 2: SPEEDS, 3: 270}, f"Time,{headings}\n", header=False)
    study.refuses(station("s.csv"), key, "column 2", "number")
    assert_whole(record(study, f"{key} = {3 if key == 'speed_column' else 4}"))
    assert main_direction_deg(study) == 270


@pytest.mark.parametrize(
    "other", ["Dir", "Dir 10 m", "Dir 90 m status", "Dir 90 m SD", "Dir_90m_QC", "Dir 90m state"]
)
def test_the_vane_at_the_speeds_height_beats_any_other_column(study, other):
    write(study, {"time": TIMES, other: 90, "Speed 90 m status": 1, **WIND, "Dir 88 m": 270})
    assert_whole(record(study))
    assert main_direction_deg(study) == 270 and 'from "Dir 88 m"' in study.notes()


def test_of_equal_sensors_the_first_is_read_and_the_other_named(study):
    write(study, {"time": TIMES, **WIND, "Dir 88 m N": 270, "Dir 88 m S": 90})
    record(study)
    assert main_direction_deg(study) == 270
    assert 'not "Dir 88 m S". direction_column' in study.notes()
    record(study, 'direction_column = "Dir 88 m S"')
    assert main_direction_deg(study) == 90


def test_the_air_at_the_speeds_height_beats_that_without_one(study):
    others = {"Temp status": 1, "Air temp (°C)": 30, "Pressure (hPa)": 1020}
    write(study, {"time": TIMES, **WIND, **others, "Temp 90 m (°C)": 5, "Pres 90 m (hPa)": 990})
    record(study)
    assert overall(study).air_density_kgm3 == approx(99e3 / DRY_AIR_J_PER_KG_K / 278.15, rel=1e-4)


def test_a_models_initials_give_times_directions_and_air(study):
    fields = dict(zip(("YEAR", "M", "D", "H"), FIELDS.values(), strict=True))
    write(study, {**fields, "W10": SPEEDS / 2, "W80": SPEEDS, "D10": 90, "D80": 270}, sep=" ")
    assert_whole(record(study, 'speed_column = "W80"\nspeed_unit = "m/s"'))
    assert main_direction_deg(study) == 270
    study.refuses(station("s.csv"), "W80", "speed_column")

    clock = {"YYYYMMDD": TIMES.strftime("%Y%m%d"), "HHMM": TIMES.strftime("%H%M")}
    write(study, {**clock, "M(m/s)": SPEEDS, "D(deg)": 45, "T(C)": 20, "PRE(hPa)": 950}, sep=" ")
    assert_whole(record(study, 'speed_column = "M(m/s)"\nheight_m = 2'))
    assert main_direction_deg(study) == 45
    assert overall(study).air_density_kgm3 == approx(95e3 / DRY_AIR_J_PER_KG_K / 293.15, rel=1e-3)


def test_what_is_not_found_is_named_with_its_key(study):
    write(study, {**WIND, "Bearing": 270, "Heat": 10, "Weight": 900, "Damp": 5})
    record(study)
    assert all(f"{key}_column" in study.notes() for key in ("time", "direction", "temperature"))
    keys = 'direction_column = "Bearing"\ntemperature_column = "Heat"\npressure_column = "Weight"'
    record(study, keys)
    dry_kgm3 = overall(study).air_density_kgm3
    record(study, keys + '\ndew_point_column = "Damp"')
    assert main_direction_deg(study) == 270 and 'dew point from "Damp"' in study.notes()
    assert 0.002 < dry_kgm3 - overall(study).air_density_kgm3 < 0.006


@pytest.mark.parametrize(
    ("above", "ahead_h"),
    [
        ("Site:,Reef\nTime Zone:,UTC-3:30\n", -3.5),
        ("Lat=1.0  Lon=2.0  Timezone=-07.0  Level=90\n", -7),
        ("lat,lon,utc_offset_seconds,timezone\n1,2,19800,Asia/Kolkata\n\n", 5.5),
        ("timezone,utc_offset_seconds\nAsia/Tokyo,32400\n", 9),
        ("# Units: time in UTC, local_time in Europe/Oslo\n", 0),
        ("Source,Time Zone,Elevation\nModel,9,12\n", 9),
        ("SiteID,5,Site Timezone,-6,Data Timezone,0\n", 0),
        ("# All times are in GMT+2\n", 2),
        ("Clock: UTC+01:00\n", 1),
        ("Time offset (hrs):,-4\n", -4),
        ("UTC offset (min): 120\n", 2),
        ("Export time: 2023-01-05 10:00 UTC+1\n", 0),
    ],
)
def test_a_time_zone_above_the_table_is_applied_unless_the_key_is_set(study, above, ahead_h):
    write(study, {"time": TIMES, **WIND}, above)
    assert_whole(record(study), ahead_h)
    assert "unknown-time-zone" not in study.warnings()
    assert_whole(record(study, "utc_offset_h = 0"))


@pytest.mark.parametrize(
    ("above", "heading"),
    [
        ("Time zone: Europe/Oslo\n", "time"),
        ("", "Time (CET)"),
        ("Data in local time\n", "time"),
        ("Logger set to UTC+08:00\n", "time"),
    ],
)
def test_a_time_zone_that_is_no_one_offset_is_warned_of(study, above, heading):
    write(study, {heading: TIMES, **WIND}, above)
    assert_whole(record(study))
    assert "utc_offset_h" in study.warned("unknown-time-zone")
    assert_whole(record(study, "utc_offset_h = 1"), 1)
    assert "unknown-time-zone" not in study.warnings()


def test_a_time_zone_in_a_footnote_is_applied(study):
    write(study, {"time": TIMES, **WIND}, below="All times are UTC+8\n")
    assert_whole(record(study), 8)


def test_text_among_the_air_and_the_directions_is_counted(study):
    air = {"Temp (°C)": ["1.5-"] * 2 + [3] * 58, "Pressure (hPa)": ["NaN"] + [990] * 59}
    write(study, {"time": TIMES, **WIND, **air, "Dir": ["W"] * 59 + ["VRB"]})
    assert_whole(record(study))
    assert '2 rows, such as "1.5-" at line 2' in study.notes()
    assert '"VRB" at line 61' in study.notes() and "NaN" not in study.notes()


LATER = TIMES + pd.Timedelta(hours=2)
CLOCKS = {
    "an airport's": {"station": "EDXW", "valid": TIMES, "peak_wind_time": LATER},
    "start and end": {"Start": TIMES, "End": LATER},
    "a step in the heading": {"Timestamp (30 min)": TIMES},
    "local and UTC": {"time_local": LATER, "time_utc": TIMES},
    "a gust's time first": {"Gust time": LATER, "Observed": TIMES},
    "date, time and upload": {"Date": TIMES.date, "Time": TIMES.time, "Upload time": LATER},
    "fields and upload": {**FIELDS, "Upload time": LATER},
    "date, hour and minute": {"Date": TIMES.date, "Hour": TIMES.hour, "Minute": 0},
    "serials": {"Timestamp": SERIALS},
    "rounded serials": {"Date": SERIALS.to_numpy().round(3)},
    "serial days and shares": {"Date": SERIALS.astype(int), "Time": (TIMES.hour / 24).round(5)},
    "serial days and hours": {"Date": SERIALS.astype(int), "Hour": TIMES.hour},
}


@pytest.mark.parametrize("name", CLOCKS)
def test_the_rows_own_times_are_read(study, name):
    write(study, {**CLOCKS[name], **WIND})
    assert_whole(record(study))


def test_an_offset_is_not_taken_off_a_column_in_utc_beside_a_local_one(study):
    write(study, {**CLOCKS["local and UTC"], **WIND})
    assert_whole(record(study, "utc_offset_h = 2"))


@pytest.mark.parametrize(
    ("heading", "days"), [("Time (MJD)", SERIALS), ("Time", SERIALS - 25_569), ("Time", range(60))]
)
def test_other_counts_of_time_are_not_taken_for_a_spreadsheets(study, heading, days):
    write(study, {heading: days, **WIND})
    study.refuses(station("s.csv"), "line 2", "no dates")


@pytest.mark.parametrize("label", ["Total", "Average:", "Mean speed", ""])
def test_a_row_of_totals_is_no_measurement(study, label):
    below = f"{label},{SPEEDS.mean():.2f}\nSource: our own mast\n"
    write(study, {"n": range(60), **WIND}, below=below)
    own = record(study)
    assert (own.used_rows, own.rejected_rows, own.mean_speed_ms) == (60, 0, approx(SPEEDS.mean()))
    assert "line 62" in study.notes()


def old_buoy_text(first, has_minutes=False, heights_m=SPEEDS / 4):
    """A file of NOAA's from before 2007, of 1996 if its years have two digits."""
    times = TIMES.map(lambda own: own.replace(year=1996 if first == "YY" else 2005))
    stamp = ("%y" if first == "YY" else "%Y") + " %m %d %H" + " 00" * has_minutes
    headings = "WD   WSPD GST  WVHT  DPD   APD  MWD  BAR    ATMP  WTMP  DEWP  VIS"
    rows = (
        f"{time:{stamp}} 270 {speed:4.1f} 99.0 {height:5.2f} 99.00 99.00  90 1000.0   5.0  15.0 "
        "999.0 99.0\n"
        for time, speed, height in zip(times, SPEEDS, heights_m, strict=True)
    )
    return f"{first} MM DD hh{' mm' * has_minutes} {headings}\n" + "".join(rows), times


@pytest.mark.parametrize(("first", "has_minutes"), [("YY", False), ("YYYY", False), ("YYYY", True)])
def test_a_buoys_file_from_before_2007(study, first, has_minutes):
    text, times = old_buoy_text(first, has_minutes)
    (study / "s.csv").write_text(text)
    own = record(study, "height_m = 4")
    assert (own.last_time, own.mean_speed_ms) == (f"{times[-1]:%FT%TZ}", approx(SPEEDS.mean()))
    assert main_direction_deg(study) == 270
    assert overall(study).air_density_kgm3 == approx(1e5 / DRY_AIR_J_PER_KG_K / 278.15, rel=1e-3)


def test_a_table_in_the_form_of_ghcnh(study):
    readings = {"temperature": 5.0, "station_level_pressure": 1000.0, "sea_level_pressure": 1030.0}
    readings |= {"wind_direction": 270, "wind_speed": SPEEDS, "wind_gust": SPEEDS * 2}
    columns = {"Station_ID": "XXI0000ABCD", **FIELDS, "Minute": 0}
    for name, values in readings.items():
        codes = {"Measurement_Code": 9, "Quality_Code": 1, "Report_Type": "FM15", "Source_Code": 7}
        columns |= {name: values} | {f"{name}_{code}": own for code, own in codes.items()}
    write(study, columns, sep="|")
    assert_whole(record(study, 'height_m = 10\nspeed_unit = "m/s"'))
    assert main_direction_deg(study) == 270
    assert overall(study).air_density_kgm3 == approx(1e5 / DRY_AIR_J_PER_KG_K / 278.15, rel=2e-3)


def point():
    speeds = np.outer(SPEEDS, [0.8, 1, 1.5])
    return xr.Dataset(
        {
            "WS": (("time", "height"), speeds, {"units": "m s-1", "standard_name": "wind_speed"}),
            "WD": (("time", "height"), speeds * 0 + [90, 270, 180], {"units": "degree"}),
            "peak": (
                ("time", "height"),
                speeds * 2,
                {"units": "m s-1", "standard_name": "wind_speed", "cell_methods": "time: maximum"},
            ),
        },
        {"time": TIMES, "height": ("height", [30, 90, 500], {"units": "m"})},
    )


PACKED = {"WS": {"dtype": "i2", "scale_factor": 0.01, "_FillValue": -999}}
POINTS = {
    "plain": lambda path: point().to_netcdf(path),
    "classic and packed": lambda path: point().to_netcdf(
        path, format="NETCDF3_CLASSIC", encoding=PACKED
    ),
    "height first": lambda path: point().transpose().to_netcdf(path),
    "one cell": lambda path: point().expand_dims(lat=[54.0], lon=[6.0]).to_netcdf(path),
    "one level": lambda path: point().sel(height=90).to_netcdf(path),
    "heights in the names": lambda path: (
        point().sel(height=90, drop=True).rename(WS="WS90", WD="WD90").to_netcdf(path)
    ),
}


@pytest.mark.parametrize("name", POINTS)
def test_a_point_in_netcdf(study, name):
    POINTS[name](study / "s.nc")
    assert_whole(own := record(study, name="s.nc"))
    assert (own.height_m, main_direction_deg(study)) == (90, 270)


def test_netcdf_has_its_units_gaps_and_offset_applied_once(study):
    knots = np.concatenate([[-1, 120], SPEEDS[2:]])
    attributes = {"units": "knots", "long_name": "Wind speed", "valid_max": 100.0}
    clock = ("time", np.arange(60.0), {"units": "hours since 2022-05-01 00:00:00 +02:00"})
    data = xr.Dataset({"f": ("time", knots, attributes)}, {"time": clock})
    data.to_netcdf(study / "s.nc", encoding={"f": {"_FillValue": -1}})
    own = record(study, "height_m = 10", "s.nc")
    assert (own.first_time, own.rejected_rows) == ("2022-05-01T00:00:00Z", 2)
    assert own.mean_speed_ms == approx(SPEEDS[2:].mean() * 1852 / 3600)
    study.refuses(station("s.nc", "height_m = 10\nutc_offset_h = 2"), "twice")


def test_netcdf_of_several_places_or_cut_short_is_refused(study):
    point().expand_dims(lat=[54.0, 54.5]).assign(n=("time", SPEEDS)).to_netcdf(study / "s.nc")
    study.refuses(station("s.nc"), "s.nc", "one point", "WS")
    masts = point().rename_dims(height="mast").assign_coords(lat=("mast", [54.0, 55, 56]))
    masts.drop_indexes("height").to_netcdf(study / "s.nc")
    study.refuses(station("s.nc"), "s.nc", "one point")
    POINTS["classic and packed"](study / "s.nc")
    (study / "s.nc").write_bytes((study / "s.nc").read_bytes()[:-200])
    study.refuses(station("s.nc"), "s.nc", "truncated")


@pytest.mark.parametrize(
    ("vane", "heat"),
    [
        ("Relative wind direction", "apparent_temperature"),
        ("Nacelle direction", "Feels like (°C)"),
        ("Direction (magnetic)", "Heat index (°C)"),
    ],
)
def test_what_only_resembles_the_wind_or_the_air_is_passed_over(study, vane, heat):
    air = {heat: -20, "temperature": 10, "pressure": 1000}
    write(study, {"time": TIMES, **WIND, vane: 90, "True wind direction": 270, **air})
    record(study)
    assert main_direction_deg(study) == 270 and heat not in study.notes()


def test_every_stations_columns_are_named_on_the_terminal(study):
    write(study, {"time": TIMES, **WIND, "Dir A": 90, "Dir B": 270})
    config = "".join(f'[[station]]\nid = "{name}"\npath = "s.csv"\n' for name in "KLMNO")
    [line] = [own for own in study.run(config).stderr.splitlines() if '"Dir A" is taken' in own]
    assert "K" in line and line.endswith("The same for stations L, M, N, O.")
