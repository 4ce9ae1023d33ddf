"""Stations, correction by a station, hydrogen and pumping, through `offing run`."""

import math
import shutil

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from conftest import ROOT
from pytest import approx
from scipy import stats
from viewers.browser import PHONE_PX, visit

KNOT_MS = 1852 / 3600


def overall(study, method="mle"):
    return study.frame("stations").query(f"period == 'all' and method == '{method}'").iloc[0]


def station(path, more=""):
    return f'[[station]]\nid = "S"\npath = "{path}"\n{more}\n'


def ndbc(path):
    return pd.read_csv(path, sep=r"\s+", skiprows=[1], na_values=["MM", 99.0]).WSPD


def isd_lite(path):
    return pd.read_csv(path, sep=r"\s+", header=None, na_values=-9999)[8] / 10


@pytest.mark.parametrize(
    ("name", "keys", "read"),
    [
        ("44013.txt", "height_m = 4", ndbc),
        ("46002c2016.txt", "height_m = 4", ndbc),
        ("725300-2018.gz", "", isd_lite),
        (
            "brightwind_floating_lidar.csv",
            'speed_unit = "m/s"',
            lambda path: pd.read_csv(path).Spd_50m,
        ),
    ],
)
def test_real_files_agree_with_pandas_and_scipy(study, reference, name, keys, read):
    path = reference / "data/stations" / name
    study.run(station(path, keys) + '[[turbine]]\nmodel = "V112"')
    rows, own = read(path), overall(study)
    speeds = rows.dropna()
    assert (own.n, study.frame("station_records").rejected_rows[0]) == (
        len(speeds),
        rows.isna().sum(),
    )
    assert (own.mean_speed_ms, own.calm_share) == approx((speeds.mean(), (speeds == 0).mean()))
    shape, _, scale = stats.weibull_min.fit(speeds[speeds > 0], floc=0)
    assert (own.weibull_k, own.weibull_a_ms) == approx((shape, scale), rel=1e-4)
    assert own.ks == approx(
        stats.kstest(speeds[speeds > 0], "weibull_min", (shape, 0, scale))[0], abs=1e-4
    )

    three = overall(study, "mle3")
    ours = (three.weibull_k, three.weibull_location_ms, three.weibull_a_ms)
    theirs = stats.weibull_min.fit(speeds[speeds > 0], shape, loc=0, scale=scale)
    assert (
        stats.weibull_min.nnlf(ours, speeds[speeds > 0])
        < stats.weibull_min.nnlf(theirs, speeds[speeds > 0]) + 0.01
    )
    seen = visit(study / "results/report.html", PHONE_PX)
    assert (seen.layout_faults, "Wind rose" in seen.figures) == ([], True)


@pytest.mark.parametrize("name", ["44013.txt", "46002c2016.txt"])
def test_a_buoys_rose_is_of_its_directions_and_not_its_days(study, reference, name):
    path = reference / "data/stations" / name
    study.run(station(path, "height_m = 4"))
    rows = pd.read_csv(path, sep=r"\s+", skiprows=[1], na_values=["MM", 99.0, 999])
    sectors = (rows.query("WSPD > 0").WDIR.dropna() / 22.5).round() % 16 * 22.5
    assert main_direction_deg(study) == sectors.mode()[0]


def example(name):
    return (ROOT / f"configs/{name}.toml").read_text().replace(f"{name}-results", "results")


def main_direction_deg(study):
    rose = study.frame("wind_rose").query("period == 'all'")
    return rose.groupby("direction_deg").share.sum().idxmax()


def hours(count=500, **columns):
    speeds = (8 * np.random.default_rng(5).weibull(2, count)).round(2) + 0.01
    times = pd.date_range("2021-03-01", periods=count, freq="h")
    return pd.DataFrame({"time": times, "Speed 10 m (m/s)": speeds, **columns})


@pytest.mark.parametrize(
    "vane",
    [{"Wind Dir (10s deg)": 27}, {"Dir (rad)": 4.71}, {"Dir": "W"}, {"wind_to_direction": 90}],
)
def test_a_west_wind_however_it_is_written(study, vane):
    hours(**vane).to_csv(study / "a.csv", index=False)
    study.run(station("a.csv"))
    assert main_direction_deg(study) == 270


def test_joined_files_lose_no_rows_and_may_not_change_their_unit(study):
    rows = hours()
    first, second = (part.to_csv(index=False) for part in (rows[:100], rows[100:]))
    (study / "a.csv").write_text(f"Mast 1\n{first}Mast 1\n{second}")
    study.run(station("a.csv"))
    assert (overall(study).n, study.frame("station_records").rejected_rows[0]) == (500, 0)
    (study / "a.csv").write_text(first + second.replace("m/s", "kt"))
    study.refuses(station("a.csv"), "line 102", "other headings")


def test_extra_rows_in_strong_wind_bias_neither_the_mean_nor_the_fit(study):
    rows = hours()
    rows.to_csv(study / "a.csv", index=False)
    study.run(station("a.csv"))
    plain, strong = overall(study), rows[:-1][rows.iloc[:-1, 1] > 11]
    extra = [strong.assign(time=strong.time + pd.Timedelta(minutes=late)) for late in (15, 40)]
    pd.concat([rows, *extra]).to_csv(study / "a.csv", index=False)
    study.run(station("a.csv"))
    for figure in ("mean_speed_ms", "power_density_wm2", "weibull_k", "weibull_a_ms"):
        assert overall(study)[figure] == approx(plain[figure])


def test_times_in_two_columns_and_with_an_offset(study):
    def first_time(more=""):
        study.run(station("a.csv", more))
        return study.frame("station_records").first_time[0]

    rows = hours()
    split = rows.assign(time=rows.time.dt.strftime("%F 00:00:00"))
    split.assign(Heure=rows.time.dt.strftime("%Hh%M")).to_csv(study / "a.csv", index=False)
    assert first_time().startswith("2021-03-01T00:00") and overall(study).n == 500
    rows.rename(columns={"time": "Time (UTC+01:30)"}).to_csv(study / "a.csv", index=False)
    assert first_time().startswith("2021-02-28T22:30")
    rows.assign(time=rows.time.dt.strftime("%F %R+02:00")).to_csv(study / "a.csv", index=False)
    study.refuses(station("a.csv", "utc_offset_h = 2"), "twice")


def test_a_sea_level_pressure_on_high_ground_and_a_wind_component_are_not_taken_as_they_are(study):
    hours(**{"Temp (°C)": 7.6, "Pressure (hPa)": 1013.25}).to_csv(study / "a.csv", index=False)
    study.run(station("a.csv", "altitude_m = 1144"))
    assert overall(study).air_density_kgm3 == approx(1.096, abs=0.002)
    (study / "a.csv").write_text("u (m/s),v (m/s)\n" + "3,4\n" * 20)
    study.refuses(station("a.csv", "height_m = 10"), "component")


@pytest.mark.parametrize(
    "air",
    [
        {"PTemp_C": 35.0, "AirTC_Avg": 5.0, "BP_mbar": 1000.0},
        {"Temp. (C)": 35.0, "Met Air Temp. (C)": 5.0, "Pressure (mbar)": 1000.0},
        {"DryBulbTemperature": 41.0, "StationPressure": 29.53},
    ],
)
def test_the_density_is_of_the_air_and_not_of_the_logger(study, air):
    rows = hours(**air)
    days = {"Year": rows.time.dt.year, "Month": rows.time.dt.month, "Day": rows.time.dt.day}
    rows.assign(**days).to_csv(study / "a.csv", index=False)
    study.run(station("a.csv"))
    assert overall(study).air_density_kgm3 == approx(1e5 / 287.05 / 278.15, abs=0.003)


def test_a_buoys_text_file_gives_waves_too(study, reference):
    path = reference / "data/stations/44013.txt"
    study.run(
        f'[waves]\npaths = "{path}"\nlon = -70.65\nlat = 42.35\n'
        "[access]\n[[zone]]\nlon = -70.6\nlat = 42.3"
    )
    heights = pd.read_csv(path, sep=r"\s+", skiprows=[1], na_values="MM").WVHT
    assert study.frame("zones").hs99_m[0] == approx(heights.quantile(0.99)) and study.table(
        "access"
    )


def test_one_series_gives_one_result_however_it_is_saved(study):
    times = pd.date_range("2021-03-10", periods=400, freq="h")
    speeds = np.round(np.random.default_rng(1).weibull(2, 400) * 8, 1)
    speeds[:20] = 0
    plain = pd.DataFrame({"time": times, "Speed 10m (m/s)": speeds})
    split = pd.DataFrame(
        {
            "Date": times.strftime("%d/%m/%Y"),
            "Heure": times.strftime("%H:%M"),
            "Vitesse 10m [km/h]": speeds * 3.6,
        }
    )
    fields = pd.DataFrame(
        {
            " Year": times.year,
            "Month": times.month,
            "Day": times.day,
            "Hour": times.hour,
            " ws": speeds / KNOT_MS,
        }
    )
    logger = plain.set_axis(["Timestamp", "Ch1_Anem_10m_Avg"], axis=1).assign(Ch1_Anem_10m_SD=1.0)
    faulty = pd.DataFrame(
        {"time": pd.date_range("2021-04-10", periods=3), "Speed 10m (m/s)": [9999, -1, "ERR"]}
    )
    forms = {
        "plain.csv": (plain.to_csv(index=False).encode(), ""),
        "newest.csv": (
            pd.concat([plain, faulty, plain[:2]])[::-1].to_csv(index=False).encode(),
            "",
        ),
        "french.csv": (
            (
                "Mât nº 1\nVitesse du vent;10\n\n" + split.to_csv(index=False, sep=";", decimal=",")
            ).encode("cp1252"),
            "",
        ),
        "fields.txt": (
            fields.to_csv(index=False, sep="\t").encode("utf-16"),
            'speed_unit = "knots"\nheight_m = 10',
        ),
        "logger.dat": (logger.to_csv(index=False).replace("SD\n", "SD\nTS,m/s,m/s\n").encode(), ""),
    }
    clocked = pd.DataFrame({"Date": times.date, "Time": times.hour * 100})
    tenths = clocked.assign(**{"Wind speed 10 m (0.1 m/s)": np.round(speeds * 10).astype(int)})
    forms["tenths.csv"] = (tenths.to_csv(index=False).encode(), "")
    forms["hhmm.csv"] = (
        fields.assign(Hour=times.hour * 100).to_csv(index=False).encode(),
        forms["fields.txt"][1],
    )
    plain.to_excel(study / "book.xlsx", index=False, startrow=3)
    forms["book.xlsx"] = ((study / "book.xlsx").read_bytes(), "")
    for name, (content, keys) in forms.items():
        (study / name).write_bytes(content)
        study.run(station(name, keys))
        own, record = overall(study), study.frame("station_records").iloc[0]
        assert (own.n, own.mean_speed_ms, own.calm_share) == (400, approx(speeds.mean()), 0.05), (
            name
        )
        assert (record.first_time, record.rejected_rows) == (
            "2021-03-10T00:00:00Z",
            5 * (name == "newest.csv"),
        ), name


def test_what_is_ambiguous_is_refused_by_the_key_that_settles_it(study):
    rows = "".join(
        f"0{day}/02/2021 {hour}:00,{hour},3\n" for day in (1, 2) for hour in range(10, 22)
    )
    (study / "m.csv").write_text("time,Spd80mN,Spd80mS\n" + rows)
    keys = ""
    for key, value in (("speed_column", "Spd80mN"), ("speed_unit", "knots"), ("date_order", "dmy")):
        study.refuses(station("m.csv", keys), "m.csv", key)
        keys += f'{key} = "{value}"\n'
    study.run(station("m.csv", keys))
    assert "m02" in set(study.frame("stations").period)
    study.refuses(station("m.csv", 'speed_unit = "furlongs"'), "speed_unit", "knots")


def mast(**columns):
    speeds = np.round(np.random.default_rng(2).weibull(2, 400) * 8, 1)
    times = pd.date_range("2021-03-10", periods=400, freq="h")
    return pd.DataFrame({"time": times, "WS 80m (m/s)": speeds, **columns})


@pytest.mark.parametrize(("dead", "reading"), [("WS 40m (m/s)", 0), ("WS 80m (m/s)", 0.35)])
def test_a_dead_sensor_spoils_neither_the_mean_nor_the_shear(study, dead, reading):
    rows = mast()
    rows["WS 40m (m/s)"] = rows["WS 80m (m/s)"] * 0.5**0.15
    rows.loc[100:199, dead] = reading
    rows.to_csv(study / "m.csv", index=False)
    study.run(station("m.csv"))
    assert study.frame("station_records").shear[0] == approx(0.15, abs=1e-4)
    assert overall(study).mean_speed_ms == approx(rows["WS 80m (m/s)"].replace(0.35, None).mean())
    assert "stuck-sensor" in study.warnings()
    rows[["time", dead]].to_csv(study / "m.csv", index=False)
    study.run(station("m.csv"))
    assert overall(study).n == 400 and "stuck-sensor" in study.warnings()


@pytest.mark.parametrize(
    "columns",
    [
        {"Int Temp (°C)": 40, "Ext Temp (°C)": 15, "Pressure (hPa)": 900},
        {"Ch16_Analog_3.00m_N_Avg_C": 15, "Ch17_Analog_2.00m_N_Avg_kPa": 90},
        {"Temperature [°F]": 59, "Pressure [inHg]": 26.577},
        {"AirTC_Avg (Deg C)": 15, "BP_mmHg": 675.06},
    ],
)
def test_loggers_weather_gives_the_density(study, columns):
    rows = mast(**columns)
    rows.to_csv(study / "m.csv", index=False)
    study.run(station("m.csv"))
    dry_kgm3 = 90_000 / (287.05 * 288.15)
    expected = 0.5 * dry_kgm3 * (rows["WS 80m (m/s)"] ** 3).mean()
    assert overall(study).power_density_wm2 == approx(expected, rel=0.012)


def test_a_file_that_contradicts_itself_or_its_config_is_refused(study):
    rows = mast()
    rows.to_csv(study / "m.csv", index=False)
    study.refuses(station("m.csv", "height_m = 120"), "80 m", "to_height_m")
    (study / "m.csv").write_text(rows.to_csv(index=False).replace(".", ","))
    study.refuses(station("m.csv"), "more cells")
    rows["WS 80m (m/s)"] *= 10
    rows.to_csv(study / "m.csv", index=False)
    study.refuses(station("m.csv"), "mean", "0.1 m/s")


def test_the_hydrogen_paper(study, reference):
    energy, mass = (
        pd.read_csv(reference / f"tables/hydrogen_{name}_cost.csv") for name in ("energy", "mass")
    )
    config = example("hydrogen")
    study.run(config)
    costs, hydrogen = study.frame("costs"), study.frame("hydrogen")
    assert list(study.frame("yield").net_aep_gwh * 1000) == approx(
        list(energy.mwh_printed), rel=1e-3
    )
    assert list(costs.present_value) == approx(list(energy.pvc), rel=1e-6)
    assert list(costs.lcoe_per_mwh / 1000) == approx(list(energy.lcoe), rel=1e-4)
    misprinted = [
        math.floor(own * 10) != round(printed * 1e4)
        for own, printed in zip(costs.simple_cost_per_mwh, energy.cost_printed, strict=True)
    ]
    assert list(energy[misprinted].cost_printed) == [0.0144]
    assert list(hydrogen.tonnes_per_year) == approx(list(mass.tonnes_correct), rel=1e-4)
    assert list(hydrogen.cost_per_kg) == approx(list(mass.lcoh_correct), rel=1e-4)

    study.run(config.replace("#: ", ""))
    hydrogen = study.frame("hydrogen")
    assert list(hydrogen.tonnes_per_year) == approx(list(mass.tonnes_printed), rel=1e-3)
    assert list(hydrogen.cost_per_kg.round(3)) == list(mass.cost_printed)


def test_the_pumping_paper(study, reference):
    study.run(example("tenes"))
    flows = (
        study.frame("pumping")
        .query("head_m == 45")
        .set_index(["period", "turbine"])
        .flow_m3_per_day
    )
    table = pd.read_csv(reference / "tables/tenes_pumping.csv").query("weibull_45m == 'correct'")
    for row in table.itertuples():
        month = pd.to_datetime(row.period, format="%B").month
        assert flows[f"m{month:02}", f"{row.rated_kw} kW"] == approx(row.flow_m3_day, rel=2e-4)
    assert overall(study, "given").power_density_wm2 == approx(93.26572)


def test_a_small_electrolyser_clips_a_zones_hourly_power(demo, study):
    study.run(
        f'{demo.three_years()}[[turbine]]\nmodel = "V112"\n'
        "[export]\nhourly = true\n"
        "[[zone]]\nlon = -30.5\nlat = 45.43\n[hydrogen]\nelectrolyser_share = 0.4\n"
    )
    taken_kw = (study.frame("hourly/Z1").power_V112_kw * 0.85).clip(upper=0.4 * 3075)
    assert study.frame("hydrogen").tonnes_per_year[0] == approx(taken_kw.mean() * 8.76 / 52.5)


def test_a_station_recovers_a_bias_planted_by_sector(study, reference):
    files = sorted((reference / "data/site-hornsrev").glob("*-*.nc"))
    cell = pd.concat(
        xr.load_dataset(path).sel(longitude=7.75, latitude=55.5).to_dataframe() for path in files
    )
    direction = np.arctan2(-cell.u100, -cell.v100)
    noise = np.random.default_rng(2).lognormal(-0.005, 0.1, len(cell))
    truth = np.hypot(cell.u100, cell.v100) * (1.05 + 0.15 * np.cos(direction - 4.5)) * noise
    truth["2001"].rename("speed_100m_ms").to_csv(study / "mast.csv")
    study.run(
        f'[era5]\npaths = "{files[0].parent}/*-*.nc"\nbias_correction = "station"\n'
        "[export]\nhourly = true\n"
        '[[zone]]\nlon = 7.76\nlat = 55.5\n[farm]\nturbines = 2\n[[turbine]]\nmodel = "V112"\n'
        + station("mast.csv", "lon = 7.75\nlat = 55.5")
    )
    own = pd.Series(study.frame("hourly/Z1").speed_100m_ms.values, cell.index)
    unseen = cell.index.year != 2001
    for hours in (unseen, unseen & (cell.u100 > 0), unseen & (cell.u100 < 0)):
        assert own[hours].mean() == approx(truth[hours].mean(), rel=0.01)
    assert np.hypot(cell.u100, cell.v100)[unseen].mean() < 0.95 * truth[unseen].mean()
    fit, speed_sigma = study.frame("correlation").iloc[0], study.frame("uncertainty").sigma[0]
    assert fit.steps == 8760 and 0.03 < fit.speed_sigma < 0.04 and speed_sigma < 0.05


def test_the_nrel_blade_peaks_where_it_should_and_runs_in_a_study(demo, study, reference):
    main = reference / "data/rotor/NRELOffshrBsline5MW_Onshore_AeroDyn15.dat"
    config = f'[rotor]\naerodyn = "{main}"\nrated_kw = 5000\nmax_tip_speed_ms = 80\n'
    assert "hub_radius_m" in study.attempt(config, "rotor").stderr
    printed = study.run(config + "hub_radius_m = 1.5", "rotor").stdout
    sweep, curve = (
        pd.read_csv(study / f"rotor-results/{name}.csv") for name in ("performance", "turbine")
    )
    peak = sweep.loc[sweep.cp.idxmax()]
    assert 0.46 < peak.cp < 0.50 and peak.tip_speed_ratio == approx(7.5, abs=0.5)
    # Jonkman et al. (2009): rated at 11.4 m/s, and pitched 23.5 degrees at 25 m/s.
    assert curve.wind_speed_ms[curve.power_kw > 4999].min() == approx(11.4, abs=0.3)
    assert curve.pitch_deg.iloc[-1] == approx(23.5, abs=0.7)

    entry = printed[printed.index("[[turbine]]") : printed.index("Results:")]
    study.run(f"{demo.three_years()}[[zone]]\nlon = -30.5\nlat = 45.43\n[farm]\n{entry}")
    assert 0.3 < study.frame("zones").farm_net_cf[0] < 0.5
    assert not {code for code in study.warnings() if "curve" in code or "thrust" in code}


@pytest.mark.parametrize(
    "polar", ["aerodyn13/DU21_A17.dat", "Airfoils/DU21_A17.dat", "NACA_0012_sheldahl_klimas.dat"]
)
def test_a_designed_blade_beats_a_plain_one(study, reference, polar):
    shutil.copy(reference / "data/rotor" / polar, study / "polar.dat")
    study.run('[rotor]\nradius_m = 3\npolar = "polar.dat"\nplain_chord_m = 0.25', "rotor")
    best = pd.read_csv(study / "rotor-results/performance.csv").groupby("blade").cp.max()
    assert best.plain < best.designed and 0.45 < best.designed < 16 / 27
    assert visit(study / "rotor-results/report.html", PHONE_PX).layout_faults == []


def test_a_polar_in_any_order_of_columns_and_sweeps_and_without_drag(study):
    def best_cp(polar):
        polar.to_csv(study / "polar.csv", index=False)
        study.run('[rotor]\nradius_m = 3\npolar = "polar.csv"', "rotor")
        return pd.read_csv(study / "rotor-results/performance.csv").cp.max()

    rows = pd.DataFrame({"alpha": range(-4, 16)})
    rows = rows.assign(cl=0.6 + 0.08 * rows.alpha, cd=0.008 + 1e-4 * rows.alpha**2)
    plain = best_cp(rows)
    assert plain == best_cp(rows[["alpha", "cd", "cl"]]) > 0.45
    assert plain == best_cp(rows.assign(Re=1e6)[["Re", "alpha", "cl", "cd"]])
    words = {"alpha": "Angle of attack (deg)", "cd": "Drag coefficient", "cl": "Lift coefficient"}
    assert plain == best_cp(rows[list(words)].rename(columns=words).reset_index(names=""))
    assert plain == best_cp(pd.concat([rows[4:], rows[4::-1]]))
    assert plain < best_cp(rows.assign(cd=0)) < 16 / 27


@pytest.mark.parametrize("twist", ["n/a", "", "(0.4)"])
def test_a_damaged_section_of_a_blade_is_refused(study, twist):
    rows = f"radius_m,chord_m,twist_deg\r1,0.4,12\r2,0.3,5\r2.5,0.2,2\r3,0.15,{twist}\r"
    (study / "blade.csv").write_text(rows)
    said = study.attempt('[rotor]\nblade = "blade.csv"', "rotor")
    assert said.returncode == 2 and "line 5" in said.stderr


@pytest.mark.parametrize("heading", ["Spd80Flag", "Status"])
def test_flags_that_vary_get_a_warning(study, heading):
    speeds = 8 * np.random.default_rng(0).weibull(2, 500)
    times = pd.date_range("2020", periods=speeds.size, freq="h")
    table = pd.DataFrame({"time": times, "Speed 80 m (m/s)": speeds.round(2)})
    for flags, is_warned in ((0, False), (np.where(speeds > 15, "E", ""), True)):
        table.assign(**{heading: flags}).to_csv(study / "s.csv", index=False)
        study.run(station("s.csv"))
        assert ("unread-flags" in study.warnings()) == is_warned
