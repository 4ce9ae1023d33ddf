"""Every real ERA5 and wave file agrees with xarray, or is refused for the right reason."""

import numpy as np
import pytest
import xarray as xr
from era5_forms import config

WINDS = {
    "era5/old_cds_hourly_2017_berlin.nc": (13.35, 52.6),
    "era5/old_cds_iberia_algeria_3steps.nc": (-9.5, 43.25),
    "era5/new_cds_hourly_2018H1_point.nc": (-118.3, 35.0),
    "era5/new_cds_bay_of_bengal_u10v10.nc": (88.0, 18.25),
    "site-hornsrev/1997-1999.nc": (7.75, 55.75),
    "site-hornsrev/2000-2002.nc": (8.0, 55.5),
    "site-hornsrev/2003-2005.nc": (7.75, 55.5),
}
WAVES = {
    "site-southern-north-sea/ERA5_DutchCoast.nc": (3.5, 53.0),
    "site-southern-north-sea/CMEMS_DutchCoast_2017-10-28.nc": (3.4, 53.0),
    "site-southern-north-sea/CMEMS_DutchCoast_2017-10-29.nc": (-0.4, 54.6),
}
REFUSED_AS_WIND = {
    "era5/old_cds_monthly_expver_small.nc": ["monthly means"],
    "era5/new_cds_monthly_data_stream-moda_stepType-avgua.nc": ["monthly means"],
    "site-west-med/era5_monthly_expver_gulf_of_lion_1979-2021.nc": ["monthly means"],
    "era5/new_cds_lon0-360_pressure_level_z.nc": ["pressure levels"],
    "era5/old_cds_lon0-360_t2m.nc": ["no wind", "holds t2m"],
    "era5/era5-single-level-scalar-time.grib": ["no wind", "holds t2m"],
    "era5/new_cds_zip_named_nc.nc": ["no wind", "sshf"],
    "era5/reanalysis-era5-single-levels-timeseries-sfcia0w92bc.csv": [
        "u100 lacks its partner v100"
    ],
}
BUOY = "waves/NO_TS_MO_FINO1_202209.nc"
SWELL = "waves/cmems_mod_glo_wav_anfc_0.083deg_PT3H-i_1740646698248.csv"


def waves_config(path, lon, lat):
    return f'[waves]\npaths = "{path}"\n[[zone]]\nlon = {lon}\nlat = {lat}\n'


def cell(path, lon, lat):
    return xr.load_dataset(path).sel(longitude=lon, latitude=lat, method="nearest")


def test_no_file_is_left_out(reference):
    data = reference / "data"
    present = {
        str(path.relative_to(data))
        for name in ("era5", "waves")
        for path in (data / name).iterdir()
    }
    assert present <= {*WINDS, *REFUSED_AS_WIND, BUOY, SWELL}


@pytest.mark.parametrize("name", WINDS)
def test_wind_agrees_with_xarray(name, reference, study):
    path = reference / "data" / name
    study.run(config(*WINDS[name], "shear = 0.1", path))
    data, climate = cell(path, *WINDS[name]), study.table("climate")[0]
    assert int(climate["steps"]) == data.u10.size
    expected = {"mean_speed_10m_ms": np.hypot(data.u10, data.v10)}
    if "u100" in data:
        expected["mean_speed_ms"] = np.hypot(data.u100, data.v100)
    if "t2m" in data:
        expected["temperature_c"] = data.t2m.astype("f8") - 273.15 - 0.637
    for column, values in expected.items():
        assert float(climate[column]) == pytest.approx(float(values.mean()), rel=1e-5)


@pytest.mark.parametrize("name", REFUSED_AS_WIND)
def test_what_is_not_hourly_wind_is_refused(name, reference, study):
    study.refuses(config(paths=reference / "data" / name), *REFUSED_AS_WIND[name])


def test_the_real_grib_gives_the_temperature_that_eccodes_reads(reference, study):
    path = reference / "data/era5/era5-single-level-scalar-time.grib"
    real = xr.load_dataset(path, engine="cfgrib", indexpath="").isel(latitude=[17], longitude=[40])
    wind = xr.Dataset(
        {name: real.t2m.drop_attrs() * 0 + 5 for name in ("u100", "v100", "u10", "v10")}
    )
    wind.to_netcdf(study / "wind.nc")
    (study / "real.grib").symlink_to(path)
    study.run(config(real.longitude.item(), real.latitude.item(), paths="*.*"))
    temperature_c = float(study.table("climate")[0]["temperature_c"])
    assert temperature_c == pytest.approx(real.t2m.item() - 273.15 - 0.637, abs=1e-4)


@pytest.mark.parametrize("name", WAVES)
def test_waves_agree_with_numpy(name, reference, study):
    path = reference / "data" / name
    study.run(waves_config(path, *WAVES[name]))
    data = cell(path, *WAVES[name])
    expected = np.percentile(data["swh" if "swh" in data else "VHM0"], 99)
    assert float(study.table("zones")[0]["hs99_m"]) == pytest.approx(expected, rel=1e-6)


def test_a_buoy_agrees_with_numpy(reference, study):
    study.run(waves_config(reference / "data" / BUOY, 6.6, 54.0))
    buoy = xr.load_dataset(reference / "data" / BUOY, decode_timedelta=False)
    expected = np.nanpercentile(buoy.VHM0.where(buoy.VHM0_QC <= 2), 99)
    assert float(study.table("zones")[0]["hs99_m"]) == pytest.approx(expected, rel=1e-6)


def test_swell_alone_is_refused(reference, study):
    study.refuses(waves_config(reference / "data" / SWELL, 4.5, 59.3), "VHM0_SW1", "partition")
