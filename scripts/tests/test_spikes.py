"""A value that its neighbours in time make impossible decides no extreme. A storm still does."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from era5_forms import config
from scipy import signal, stats

TIMES = pd.date_range("2010", "2015-12-31 23:00", freq="h")
WHEN = TIMES.get_loc("2013-06-04 00:00")
STUDY = '[waves]\npaths = "a.nc"\n' + config(7, 55, paths="a.nc") + "hub_height_m = 150\n"


def weather():
    """Rayleigh wind with a memory of about a day, and waves that follow it."""
    noise = np.random.default_rng(5).normal(size=(2, TIMES.size))
    speed = np.hypot(*signal.lfilter([1.5], [1, -0.975], noise))
    return {"u100": speed, "u10": 0.8 * speed, "swh": 0.3 + 0.008 * speed**2}


def run(study, series):
    series = series | {"v100": 0 * series["u100"], "v10": 0 * series["u100"]}
    variables = {name: ("valid_time", values) for name, values in series.items()}
    place = {"valid_time": TIMES, "longitude": 7.0, "latitude": 55.0}
    xr.Dataset(variables, place).to_netcdf(study / "a.nc")
    study.run(STUDY)
    return study.frame("extremes")


@pytest.mark.parametrize(
    ("name", "values", "at"),
    [
        ("u100", [90], WHEN),
        ("u100", [55, 60, 55], WHEN),
        ("u100", [80], TIMES.get_loc("2012-12-31 23:00")),
        ("u100", [90] * 12, WHEN),
        ("u100", [80], 0),
        ("u10", [70], WHEN),
        ("swh", [19], WHEN),
    ],
)
def test_the_levels_are_those_without_the_spike(study, name, values, at):
    series = weather()
    clean = run(study, series)
    assert "spike" not in study.warnings()
    series[name][at : at + len(values)] = values
    spiked = run(study, series)
    assert list(spiked.value) == pytest.approx(list(clean.value), rel=1e-3)
    assert f"{TIMES[at]:%Y-%m-%dT%H}" in study.warned("spike")


def test_a_cyclone_is_kept(study):
    series = weather()
    hours = np.arange(TIMES.size) - WHEN
    storm = np.exp(-((hours / 5) ** 2)) * (1 - 0.8 * (hours == 0))
    for name, peak in (("u100", 55), ("u10", 42), ("swh", 14)):
        series[name] = np.maximum(series[name], peak * storm)
    levels = run(study, series).query("method == 'gumbel' and return_years == 50")
    assert "spike" not in study.warnings()
    for name in ("u100", "swh"):
        maxima = pd.Series(series[name], TIMES).resample("YE").max()
        expected = stats.gumbel_r.ppf(0.98, *stats.gumbel_r.fit(maxima))
        assert np.isclose(levels.value, expected, rtol=1e-4).any()


def test_no_real_series_has_a_spike(reference, study):
    """Among them are the storms Anatol, Erwin and Herwart."""
    data, cells = reference / "data", 0
    winds = [*reference.glob("metered/*/era5.nc"), *data.glob("site-hornsrev/????-????.nc")]
    winds += [*data.glob("era5/*hourly*.nc"), *data.glob("era5/*bengal*.nc")]
    waves = [*data.glob("site-southern-north-sea/[CE]*DutchCoast*.nc"), *data.glob("waves/*.nc")]
    for path in winds + waves:
        with xr.open_dataset(path, decode_timedelta=False) as file:
            file = file.rename({n: n.lower() for n in ("LONGITUDE", "LATITUDE") if n in file})
            lons, lats = (np.unique(file[axis]) for axis in ("longitude", "latitude"))
        places = [(x, y) for x in lons[:: 1 + lons.size // 8] for y in lats[:: 1 + lats.size // 8]]
        section = "[waves]" if path in waves else "[era5]\nshear = 0.1"
        zones = "".join(f"[[zone]]\nlon = {lon}\nlat = {lat}\n" for lon, lat in places)
        study.run(f'{section}\npaths = "{path}"\n{zones}')
        assert "spike" not in study.warnings(), path
        cells += len(places)
    assert cells > 100
