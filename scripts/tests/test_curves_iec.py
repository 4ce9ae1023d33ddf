"""IEC 61400-16's JSON yields as the table that numpy cuts from it. windIO's designs are refused."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

SPEEDS = np.arange(3, 30.5, 0.5)
STATION = "[[station]]\nweibull = { shape = 2, scale_ms = 11 }\nheight_m = 150\nshear = 0.1\n"
FROM_JSON = STATION + '[[turbine]]\nid = "json"\ncurve = "curve.json"\nhub_height_m = 150\n'


def watts(density, rated_w=12e6):
    return np.minimum(0.5 * density * np.pi * 108**2 * 0.44 * SPEEDS**3, rated_w)


def axis(number, label, values):
    return {"label": label, "axis": number, "values": list(values)}


def mode(label, densities, rated_w=12e6, **more):
    cuts = [("low-cut-in", 3, 600), ("high-cut-out", 34, 3), ("high-cut-out", 25, 600)]
    return {
        "label": label,
        "cuts": [dict(zip(("cut_type", "wind_speed", "period"), cut, strict=True)) for cut in cuts],
        "parameters": [axis(0, "air-density", densities), axis(1, "wind-speed", SPEEDS)],
        "power": [list(watts(density, rated_w)) for density in densities],
    } | more


def write(study, *modes, default="full"):
    document = {
        "turbine": {"rated_power": 12e6, "rotor_diameter": 216},
        "power_curves": {"default_operating_mode_label": default, "operating_modes": modes},
    }
    (study / "curve.json").write_text(json.dumps(document, indent=1))


def assert_yields_as(study, power_w, keys="", speeds=SPEEDS, rated_kw=12000, diameter_m=216):
    table = pd.DataFrame({"wind_speed_ms": speeds, "power_kw": np.array(power_w) / 1e3})
    table.query("wind_speed_ms <= 25").to_csv(study / "plain.csv", index=False)
    plain = f'curve = "plain.csv"\nrated_kw = {rated_kw}\ndiameter_m = {diameter_m}\n'
    study.run(f"{FROM_JSON}{keys}\n[[turbine]]\nhub_height_m = 150\n{plain}")
    rows = study.frame("yield").set_index("turbine")[["gross_aep_gwh", "net_cf", "diameter_m"]]
    assert list(rows.loc["json"]) == pytest.approx(list(rows.loc["plain"]), rel=1e-8)


def test_the_default_mode_is_used_unless_another_is_named(study):
    quiet = mode("quiet", [1.225], 9e6, overrides={"rated_power": 9e6})
    write(study, quiet, mode("full", [1.1, 1.225, 1.3]))
    assert_yields_as(study, watts(1.225))
    assert 'mode "full" of its file, which has "quiet", "full"' in study.notes()
    assert_yields_as(study, watts(1.225, 9e6), 'mode = "quiet"', rated_kw=9000)
    study.refuses(FROM_JSON + 'mode = "boost"', 'no operating mode "boost"', '"quiet", "full"')
    study.refuses(FROM_JSON.replace("curve.json", "plain.csv") + 'mode = "quiet"', "mode is set")
    write(study, quiet, mode("full", [1.225]), default=None)
    study.refuses(FROM_JSON, "Set mode to")


def test_standard_density_is_interpolated_or_else_converted_to(study):
    write(study, mode("full", [1.3, 1.2, 1.1]))
    assert_yields_as(study, 0.75 * watts(1.2) + 0.25 * watts(1.3))
    assert "curve-density" not in study.warnings()
    write(study, mode("full", [1.0, 1.1]))
    study.run(FROM_JSON)
    assert "1.1 kg/m3" in study.warned("curve-density")


@pytest.mark.parametrize(
    ("heights", "words"), [([140, 150], "140, 150 m"), ({"min": 140, "max": 160}, "140 to 160 m")]
)
def test_a_mode_for_some_towers_says_so(study, heights, words):
    write(study, mode("full", [1.225], restricted_to_hub_heights=heights))
    study.run(FROM_JSON)
    assert f"for hubs of {words} alone" in study.notes()


def test_axes_come_in_any_order_and_turbulence_is_the_seas(study):
    bins = [{"min": 0.12, "max": 0.2}, {"min": 0.04, "max": 0.12}]
    parameters = [axis(1.0, "turbulence-intensity", bins), axis(0, "wind-speed", SPEEDS)]
    power = np.transpose([watts(1.1), watts(1.225)]).tolist()
    write(study, mode("full", [], parameters=parameters, power=power))
    assert_yields_as(study, watts(1.225))
    assert "turbulence-intensity 0.080" in study.notes()
    parameters[0]["label"] = "bulk-richardson-number"
    write(study, mode("full", [], parameters=parameters, power=power))
    study.refuses(FROM_JSON, "depends on", "bulk-richardson-number")


def test_a_damaged_file_is_refused_as_what_it_is(study):
    write(study, mode("full", [1.1, 1.225], power=[list(watts(1.225))]))
    study.refuses(FROM_JSON, "power is not the array of 2 by 55 numbers")
    (study / "curve.json").write_text((study / "curve.json").read_text()[:-400])
    study.refuses(FROM_JSON, "IEC 61400-16", "cut short")
    (study / "curve.json").write_text('{"power_curves": {"operating_modes": [],}}')
    study.refuses(FROM_JSON, "trailing comma at line 1", "Correct it there")


def test_every_mode_of_the_standards_own_example(study, reference):
    (study / "curve.json").symlink_to(reference / "faults/real/iec61400-16_generic-274-20.json")
    modes = json.loads((study / "curve.json").read_text())["power_curves"]["operating_modes"]
    for own, rated_kw in zip(modes, (20000, 18000, 20000), strict=True):
        densities, speeds = (parameter["values"] for parameter in own["parameters"])
        power_w = own["power"][densities.index(1.225)]
        assert_yields_as(study, power_w, f'mode = "{own["label"]}"', speeds, rated_kw, 274)


@pytest.mark.parametrize("version", ["", "windIO_version: '2.0'\n"])
@pytest.mark.parametrize("name", ["turbine.yaml", "turbine.txt"])
def test_a_windio_design_is_refused_for_having_no_curve(study, version, name):
    assembly = "assembly:\n  rotor_diameter: 216.\n  rated_power: 12.e+6\n"
    (study / name).write_text(f"{version}name: A\n{assembly}components:\n  hub: {{diameter: 7}}\n")
    study.refuses(FROM_JSON.replace("curve.json", name), "design file (12 MW, 216 m)", "no power")


def test_a_real_windio_design_is_refused_likewise(study, reference):
    path = reference / "faults/real/windio2_IEA-15-240-RWT.yaml"
    assembly = yaml.safe_load(path.read_text())["assembly"]
    size = f"({assembly['rated_power'] / 1e6:.0f} MW, {assembly['rotor_diameter']:.0f} m)"
    study.refuses(FROM_JSON.replace("curve.json", str(path)), size, "holds no power curve")


def test_mode_picks_a_table_of_a_wtg_file_too(study):
    point = '<DataPoint WindSpeed="{}" PowerOutput="{}"/>'.format
    tables = (
        f'<PerformanceTable AirDensity="1.225"><Comments>{name}</Comments>'
        f"{''.join(map(point, SPEEDS[:45], watts(1.225, rated_w)))}</PerformanceTable>"
        for name, rated_w in (("full", 12e6), ("quiet", 9e6))
    )
    text = f'<WindTurbineGenerator RotorDiameter="216">{"".join(tables)}</WindTurbineGenerator>'
    (study / "curve.json").write_text(text)
    assert_yields_as(study, watts(1.225, 9e6), 'mode = "quiet"', rated_kw=9000)
    study.refuses(FROM_JSON + 'mode = "quite"', 'Did you mean mode = "quiet"')
