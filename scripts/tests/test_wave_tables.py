"""Waves from a buoy's or a hindcast's table."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from test_station_columns import FIELDS, SERIALS, TIMES, old_buoy_text, write

HS = (2 * np.random.default_rng(3).weibull(2, TIMES.size)).round(2) + 0.25


def waves(keys="", path="s.csv"):
    return f'[waves]\npaths = "{path}"\nlon = 3\nlat = 56\n{keys}\n[[zone]]\nlon = 3\nlat = 56\n'


def assert_read(study, keys="", heights_m=HS, path="s.csv"):
    study.run(waves(keys, path))
    assert study.frame("zones").hs99_m[0] == approx(np.quantile(heights_m, 0.99), rel=1e-5)
    assert study.warnings() == {"short-wave-record"}


@pytest.mark.parametrize(
    ("heading", "per_m"),
    [
        ("HM0", 1),
        ("significant_wave_height_3", 1),
        ("waveheight", 1),
        ("Wave height (Hs)", 1),
        ("Sig. wave height [ft]", 1 / 0.3048),
        ("Hs_cm", 100),
        ("significant_wave_height_ft_0", 1 / 0.3048),
    ],
)
def test_the_significant_height_is_found_among_other_heights_and_named(study, heading, per_m):
    others = {"Hmax": HS * 2, "swell_wave_height": HS / 2, "Hs status": 1}
    write(study, {"DataStamp": TIMES, **others, heading: HS * per_m})
    assert_read(study)
    assert f'"{heading}", with times from "DataStamp"' in study.notes()


@pytest.mark.parametrize(
    "clock",
    [
        dict(zip(("YEAR", "M", "D", "H"), FIELDS.values(), strict=True)),
        {"Date": TIMES.date, "Time": TIMES.time},
        {"time_index": TIMES.tz_localize("UTC")},
        {"Date": SERIALS},
    ],
)
def test_times_are_found_as_a_stations_are(study, clock):
    write(study, {**clock, "HS": HS})
    assert_read(study)


def test_keys_settle_what_is_unknown_or_in_doubt_and_the_cache_follows_them(study):
    days = TIMES.strftime("%d/%m/%Y")
    write(study, {"a": days, "b": TIMES.hour, "North": HS, "South": HS / 2})
    keys = 'time_column = ["a", "b"]\n'
    study.refuses(waves(keys + 'date_order = "dmy"'), "North", "height_column")
    study.refuses(waves(keys + 'height_column = "North"'), "ambiguous", "date_order")
    keys += 'date_order = "dmy"\n'
    study.refuses(waves(keys + 'height_column = "West"'), '"West"', '"South"')
    assert_read(study, keys + 'height_column = "North"')
    assert_read(study, keys + "height_column = 4", HS / 2)


@pytest.mark.parametrize("headings", ["Hs,Hs", "Hs,Hm0"])
def test_two_significant_heights_are_refused(study, headings):
    write(study, {0: TIMES, 1: HS / 2, 2: HS}, f"time,{headings}\n", header=False)
    study.refuses(waves(), "s.csv", "not clear", "height_column")
    assert_read(study, "height_column = 3")


def test_a_time_zone_moves_waves_into_their_year(study):
    def years(above, keys=""):
        write(study, {"time": pd.date_range("2022", periods=60, freq="h"), "Hs": HS}, above)
        study.run(waves(keys))
        return [year for year in (2021, 2022) if str(year) in study.warned("short-wave-record")]

    assert years("") == years("Time zone: UTC+10\n", "utc_offset_h = 0") == [2022]
    assert years("Time zone: UTC+10\n") == years("", "utc_offset_h = 10") == [2021, 2022]
    assert years("Time zone: AEST\n") == [2022]
    assert "utc_offset_h" in study.warned("unknown-time-zone")


def test_rows_of_units_and_totals_and_a_workbook(study):
    table = {"time": TIMES, "Hs": HS * 100}
    write(study, table, "Buoy 4\ntime,Hs\nUTC,cm\n", "Maximum,999\n", header=False)
    assert_read(study)
    assert "line 64" in study.notes()
    with pd.ExcelWriter(study / "w.xlsx") as book:
        pd.DataFrame({"About": ["A buoy"] * 99}).to_excel(book, sheet_name="Notes")
        pd.DataFrame({"time": TIMES, "Hm0": HS}).to_excel(book, sheet_name="Data", startrow=2)
    assert_read(study, path="w.xlsx")


def test_steps_within_an_hour_are_kept_apart(study):
    times = pd.date_range("2022", periods=HS.size, freq="30min")
    write(study, {"Date": times.date, "Hour": times.hour, "Minute": times.minute, "Hs": HS})
    assert_read(study)


def test_a_table_may_end_in_a_word(study):
    write(study, {"time": TIMES, "Hs": HS, "flag": ["good"] * 59 + ["bad"]})
    rows = (study / "s.csv").read_text()
    for text in (rows.rstrip(), rows + "END\n"):
        (study / "s.csv").write_text(text)
        assert_read(study, heights_m=HS[:-1])


def long_form(name="variable", flags="value_qc", **more):
    parts = [
        pd.DataFrame({name: own, "time": TIMES, "value": values, flags: 1, **more})
        for own, values in (("VTPK", HS * 4), ("VHM0", HS), ("VZMX", HS * 2))
    ]
    return pd.concat(parts).sort_values("time").reset_index(drop=True)


@pytest.mark.parametrize(
    ("name", "flags"), [("variable", "value_qc"), ("parameter", "valueQc"), ("name", "flag")]
)
def test_a_long_table_gives_one_variables_good_rows(study, name, flags):
    rows = long_form(name, flags)
    rows.loc[rows.value == HS.max(), flags] = 4
    write(study, rows)
    assert_read(study, heights_m=HS[HS.max() > HS])
    assert f'where "{name}" is "VHM0"' in study.notes()
    write(study, long_form(name, flags))
    assert_read(study, 'height_column = "VZMX"', HS * 2)


def test_a_long_tables_unit_is_applied_or_refused(study):
    write(study, long_form(unit="ft"))
    assert_read(study, heights_m=HS * 0.3048)
    write(study, long_form(unit="fathom"))
    study.refuses(waves(), "s.csv", "fathom")
    write(study, long_form().query("variable != 'VHM0'"))
    study.refuses(waves(), "VZMX", "height_column")


def test_the_flags_of_the_height_are_read_and_others_named(study):
    is_bad = HS.max() == HS
    flags = {"VHM0_WW_QC": 1, "VHM0_QC": np.where(is_bad, 4, 1)}
    write(study, {"time": TIMES, "VHM0": HS, **flags})
    assert_read(study, heights_m=HS[~is_bad])
    write(study, {"time": TIMES, "waveheight": HS, "Sensor quality": 2})
    assert_read(study)
    assert 'without regard to "Sensor quality"' in study.notes()


@pytest.mark.parametrize("first", ["YY", "YYYY", "#YY"])
def test_a_buoys_missing_code_is_no_impossible_value(study, first):
    heights_m = np.where(np.arange(HS.size) % 3, HS, 99)
    (study / "s.csv").write_text(old_buoy_text(first, first == "#YY", heights_m)[0])
    assert_read(study, heights_m=heights_m[heights_m < 99])


def test_an_impossible_value_is_warned_of_under_the_files_own_heading(study):
    write(study, {"time": TIMES, "Hm0": np.append(HS[1:], 77)})
    study.run(waves())
    assert "Hm0" in study.warned("implausible-values")


IS_HIGHEST = HS.max() == HS


@pytest.mark.parametrize("bad", ["Invalid", "Rejected", "4"])
def test_the_rows_that_flags_remove_are_counted(study, bad):
    write(study, {"time": TIMES, "Hs": HS, "Quality": np.where(IS_HIGHEST, bad, "Valid")})
    assert_read(study, heights_m=HS[~IS_HIGHEST])
    assert 'less 1 row that "Quality" marks' in study.notes()


@pytest.mark.parametrize(
    ("heading", "good", "bad"),
    [("Status", "ok", "bad"), ("waveFlagPrimary", 1, 4), ("Quality", "A", "X"), ("qc", 0, 2)],
)
def test_flags_that_are_not_understood_are_warned_of(study, heading, good, bad):
    write(study, {"time": TIMES, "Hs": HS, heading: np.where(IS_HIGHEST, bad, good)})
    for _ in ("read", "recalled"):
        study.run(waves())
        assert f'"{heading}" are not read' in study.warned("unread-flags")
    write(study, {"time": TIMES, "Hs": HS, heading: good, "Tp": 9, "Tp_QC": 1 + 3 * IS_HIGHEST})
    assert_read(study)


def test_two_buoys_without_positions_are_not_merged(study):
    write(study, {"Station ID": ["M2"] * 30 + ["M5"] * 30, "time": TIMES, "Hs": HS})
    study.refuses(waves(), "Station ID", "M2", "M5")
    write(study, {"Station ID": "M2", "time": TIMES, "Hs": HS})
    assert_read(study)
