"""A figure that is missing because its fit failed is explained."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from era5_forms import config

TIMES = pd.date_range("2010", "2015-12-31 23:00", freq="h")
YEARS = TIMES.year.to_numpy() - 2010
HOURS = np.arange(TIMES.size)
STUDY = '[waves]\npaths = "a.nc"\n' + config(7, 55, paths="a.nc") + "hub_height_m = 150\n"
NAMES = ("the wind at 100 m", "the wind at 150 m", "the wave height")


def run(study, speed_ms):
    """Gives the methods of its extremes."""
    series = {"u100": speed_ms, "u10": 0.8 * speed_ms, "swh": 0.25 * speed_ms}
    series |= dict.fromkeys(["v100", "v10"], 0 * speed_ms)
    variables = {name: ("valid_time", values) for name, values in series.items()}
    place = {"valid_time": TIMES, "longitude": 7.0, "latitude": 55.0}
    xr.Dataset(variables, place).to_netcdf(study / "a.nc")
    study.run(STUDY)
    has_levels = (study / "results/extremes.csv").exists()
    return set(study.frame("extremes").method) if has_levels else set()


def storms(peaks_ms):
    """One every ten days."""
    return 3 + peaks_ms[HOURS // 240] * np.sin(np.pi * HOURS / 240) ** 8


def draws():
    return np.random.default_rng(1).gumbel(12, 3, HOURS[-1] // 240 + 1)


def test_sound_fits_need_no_explaining(study):
    assert run(study, storms(draws())) == {"gumbel", "gpd"}
    assert not any(words in study.notes() for words in ("Pareto", "return levels", "No Weibull"))


def test_a_steady_wind_has_no_weibull_and_no_levels(study):
    assert not run(study, np.full(TIMES.size, 8.0))
    assert study.frame("climate").weibull_k.isna().all()
    assert "No Weibull distribution is fitted to all, 2010" in study.notes()
    assert all(f"no return levels of {name}: every year" in study.notes() for name in NAMES)
    assert "equal-maxima" not in study.warnings()


def test_only_the_periods_without_a_fit_are_named(study):
    run(study, np.where(TIMES.month == 2, 0, storms(draws())))
    assert list(study.frame("climate").query("weibull_k.isna()").period) == ["m02"]
    assert "No Weibull distribution is fitted to m02, since" in study.notes()


def test_too_few_storms_leave_gumbel_alone(study):
    seasons = 10 + (4 + YEARS / 100) * np.sin(2 * np.pi * HOURS / 8766)
    assert run(study, seasons) == {"gumbel"}
    assert all(f"levels of {name} are Gumbel's alone" in study.notes() for name in NAMES)


def test_a_repeated_year_leaves_pareto_alone_and_is_doubted(study):
    hour_of_year = (TIMES.day_of_year.to_numpy() - 1) * 24 + TIMES.hour.to_numpy()
    assert run(study, storms(draws())[hour_of_year]) == {"gpd"}
    assert all(f"{name} are Pareto's alone" in study.warned("equal-maxima") for name in NAMES)


def test_a_pareto_fit_that_stops_at_its_limit_says_so(study):
    speed_ms = storms(20 + draws() / 20_000)
    assert run(study, speed_ms) == {"gumbel", "gpd"}
    levels = study.frame("extremes").query("method == 'gpd' and height_m == 100")
    assert list(levels.value) == pytest.approx([speed_ms.max()] * 3, rel=0.01)
    assert "the wind at 100 m has no best shape" in study.notes()


def test_a_wave_map_gives_no_levels(study):
    place = {"longitude": [7.0, 7.5], "latitude": [55.0, 55.5]}
    heights = {"swh_percentile99_mean": (("latitude", "longitude"), np.full((2, 2), 4.0))}
    xr.Dataset(heights, place).to_netcdf(study / "a.nc")
    study.run('[waves]\npaths = "a.nc"\n[[zone]]\nlon = 7\nlat = 55')
    assert "no times, so they give no return levels" in study.notes()


def station(study, speeds_ms, start="2020-01-01"):
    """Gives its fits."""
    times = pd.date_range(start, periods=len(speeds_ms), freq="h")
    pd.DataFrame({"time": times, "speed_ms": speeds_ms}).to_csv(study / "mast.csv", index=False)
    study.run('[[station]]\npath = "mast.csv"\nheight_m = 10\n')
    return study.frame("stations")


@pytest.mark.parametrize("speeds_ms", [[3, 5, 8, 6, 4], [0, 0, 7] * 8, [0, 7] * 20])
def test_a_station_with_too_few_speeds(study, speeds_ms):
    assert station(study, speeds_ms).weibull_k.isna().all()
    assert "Station S1 has no Weibull fit for all" in study.notes()


def test_a_stations_period_with_too_few_speeds(study):
    speeds_ms = 8 * np.random.default_rng(2).weibull(2, 500)
    fits = station(study, speeds_ms, "2020-01-31 19:00")
    assert list(fits.query("weibull_k.isna()").period) == ["m01"]
    assert "no Weibull fit for m01: a fit needs 10 speeds" in study.notes()


def test_a_station_whose_third_parameter_has_no_best_value(study):
    fits = station(study, 20 - np.random.default_rng(3).exponential(1.5, 500))
    assert not fits.query("method == 'mle3'").weibull_location_ms.any()
    assert "two parameters under mle3 for all" in study.notes()
