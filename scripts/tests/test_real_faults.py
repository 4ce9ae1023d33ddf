"""The series and turbines that release 0.1 misread or refused, as they were reported."""

import json

import pytest


@pytest.mark.parametrize(("name", "kind"), [("spread.nc", "es"), ("mean.nc", "em")])
def test_an_ensemble_is_refused(study, reported, name, kind):
    config = reported("ensemble-netcdf").replace("spread.nc", name)
    study.refuses(config, name, "ensemble", f"GRIB_dataType is {kind}")


def test_a_cutouts_speed_is_read(study, reported):
    study.run(reported("era5-as-speed"))
    assert study.frame("climate").mean_speed_ms[0] == pytest.approx(8.0)


def test_one_hour_decides_no_class(study, reported):
    study.run(reported("one-hour-wind-spike"))
    zone = study.frame("zones").iloc[0]
    assert (zone.wind50_ms, zone.iec_class) == (pytest.approx(32.9, abs=0.05), "I")
    assert "2013-06-04T00:00" in study.warned("spike")
    assert "2.5, 90.0, 4.6 m/s" in study.warned("spike")


def test_an_iec_curve_yields_as_its_table(study, reported):
    config = reported("iec-json-curve")
    [mode] = json.loads((study / "curve.json").read_text())["power_curves"]["operating_modes"]
    points = list(zip(mode["parameters"][1]["values"], mode["power"], strict=True))
    rows = "".join(f"{speed_ms},{power_w / 1e3}\n" for speed_ms, power_w in points)
    (study / "plain.csv").write_text(f"wind_speed_ms,power_kw\n{rows}")
    study.run(config + '[[turbine]]\ncurve = "plain.csv"\ndiameter_m = 216\n')
    yields = study.frame("yield").set_index("turbine")
    own, plain = yields.loc["curve"], yields.loc["plain"]
    assert (len(points), own.rated_kw, own.diameter_m) == (23, 12000, 216)
    assert own.gross_aep_gwh == pytest.approx(plain.gross_aep_gwh, rel=1e-8)


def test_a_windio_design_is_said_to_have_no_curve(study, reported):
    config = reported("windio-turbine-message")
    study.refuses(config, "turbine.yaml", "design file (12 MW, 216 m) holds no power curve")
    assert "not a farm's" not in study.attempt(config).stderr
