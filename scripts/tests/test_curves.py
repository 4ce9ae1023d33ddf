"""Power curve files give the yield of the plain CSV that Python's readers make of them."""

import json
import math
import re
from xml.etree import ElementTree

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml
from maps import zone

SPEEDS = [step / 2 for step in range(6, 51)]
CURVE = [(speed, min(round(3.05 * speed**3, 1), 3000.0)) for speed in SPEEDS]
COLUMNS = ("gross_aep_gwh", "net_cf", "rated_kw", "diameter_m")


@pytest.fixture
def config(demo):
    """The demo's wind at two places, without turbines."""
    return demo.three_years() + zone(-30.5, 45.43, "Cape") + zone(-30.06, 45.14, "Gulf")


def turbine(name, path, **keys):
    keys = {"id": name, "curve": str(path), "hub_height_m": 150, **keys}
    return "[[turbine]]\n" + "".join(f"{key} = {json.dumps(keys[key])}\n" for key in keys)


def figures(study, name):
    rows = [row for row in study.table("yield") if row["turbine"] == name]
    assert rows
    return [float(row[column]) for row in rows for column in COLUMNS if row[column]]


def text(header="wind_speed_ms,power_kw", row="{v},{p}", points=CURVE, factor=1):
    return "".join([header + "\n"] + [row.format(v=v, p=p * factor) + "\n" for v, p in points])


def test_one_curve_in_every_spreadsheet_form(study, config):
    german = text("Wind (m/s);Leistung (kW)", "{v};{p}").replace(".", ",")
    tabs = text("Wind speed\tPower (kW)", "{v}\t{p}")
    forms = {
        "plain": text().encode(),
        "semicolons": text().replace(",", ";").encode(),
        "commas": german.encode(),
        "thousands": text(row='{v},"{p:,.1f}"').encode(),
        "titles": ("Power curve, rev. 2\nSynthetic\n\n" + text()).encode(),
        "tabs": tabs.encode(),
        "utf16": tabs.replace("\n", "\r\n").encode("utf-16"),
        "codepage": ("Kennlinie für 15 °C\n" + german).encode("cp1252"),
        "watts": text("Speed [m/s],Power [W]", factor=1e3).encode(),
        "megawatts": text("Speed,Power\nm/s,MW", factor=1e-3).encode(),
        "descending": text(points=CURVE[::-1]).encode(),
        "swapped": text("power_kw,wind_speed_ms", "{p},{v}").encode(),
    }
    for name, content in forms.items():
        (study / f"{name}.csv").write_bytes(content)
        config += turbine(name, f"{name}.csv", diameter_m=120)
    book = openpyxl.Workbook()
    book.active.append(["About this synthetic turbine"])
    sheet = book.create_sheet("Curve")
    for row in [["Rotor diameter", 120, "m"], [], [None, "Wind speed", "Power (MW)"]]:
        sheet.append(row)
    for speed, power in CURVE:
        sheet.append([None, speed, power / 1e3])
    book.save(study / "book.xlsx")
    study.run(config + turbine("book", "book.xlsx"))
    for name in [*forms, "book"]:
        assert figures(study, name) == figures(study, "plain"), name


def independent(path):
    """Speeds, powers in kW, what the file states, and what the config has to add."""
    kind = path.name.split("_")[0]
    if path.suffix == ".wtg":
        root = ElementTree.parse(path).getroot()
        points = root.find("PerformanceTable[@AirDensity='1.225']").findall(".//DataPoint")
        speeds = [float(point.get("WindSpeed")) for point in points]
        powers = [float(point.get("PowerOutput")) / 1e3 for point in points]
        return speeds, powers, {"diameter_m": float(root.get("RotorDiameter"))}, {}
    if path.suffix == ".pow":
        values = [float(line.strip('"')) for line in path.read_text().splitlines()[1:35]]
        speeds = [values[3], *range(math.ceil(values[3]), int(values[2]) + 1)]
        return speeds, np.interp(speeds, range(1, 31), values[4:]), {"diameter_m": values[0]}, {}
    if kind == "reskit":
        table = pd.read_csv(path, skiprows=7)
        return table.iloc[:, 0], table.iloc[:, 1], {"diameter_m": 115.7, "rated_kw": 3000}, {}
    if kind == "oedb":
        row = pd.read_csv(path, index_col=0).loc["E-101/3050"].dropna()
        return row.index.astype(float), row / 1e3, {}, {"diameter_m": 101, "id": "E-101/3050"}
    if path.suffix == ".csv":
        table, given = pd.read_csv(path), {"diameter_m": int(path.stem[-3:])}
        return table["Wind Speed [m/s]"], table["Power [kW]"], {}, given
    data = yaml.safe_load(path.read_text())
    if kind == "atlite":
        given = {"diameter_m": int(re.search(r"_[EV](\d+)_", path.name)[1])}
        return data["V"], np.array(data["POW"]) * 1e3, {}, given
    stated = {"diameter_m": data["rotor_diameter"]}
    if kind == "floris":
        table = data["power_thrust_table"]
        return table["wind_speed"], table["power"], stated, {}
    facts = data["performance"]
    if "Cp_curve" in facts:
        knots, cp = (np.array(facts["Cp_curve"][key]) for key in ("Cp_wind_speeds", "Cp_values"))
        factor = 0.5e-3 * 1.225 * math.pi * data["rotor_diameter"] ** 2 / 4
        speeds = np.union1d(knots, np.arange(3, 10.5, 0.02))
        return speeds, factor * np.interp(speeds, knots, cp) * speeds**3, stated, {}
    start, rated = facts["cutin_wind_speed"], facts["rated_wind_speed"]
    speeds = np.linspace(start, facts["cutout_wind_speed"], 2101)
    shares = np.minimum((speeds - start) / (rated - start), 1) ** 3
    return speeds, shares * facts["rated_power"] / 1e3, stated, {}


def test_real_files_agree_with_independent_readers(study, config, reference):
    folder = reference / "data/turbines"
    refused = {
        "oedb_power_coefficient_curves.csv": "power coefficients",
        "oedb_turbine_data.csv": "no power curves",
    }
    for name, words in [*refused.items(), ("oedb_power_curves.csv", "id to a name")]:
        study.refuses(config + turbine("mine", folder / name, diameter_m=101), name, words)
    pairs = []
    for index, path in enumerate(sorted(p for p in folder.iterdir() if p.name not in refused)):
        speeds, powers, stated, given = independent(path)
        name, plain = given.pop("id", path.stem), f"plain{index}"
        (study / f"{plain}.csv").write_text(text(points=zip(speeds, powers, strict=True)))
        config += turbine(name, path, **given) + turbine(plain, f"{plain}.csv", **stated, **given)
        pairs.append((name, plain))
    study.run(config)
    assert len(pairs) == 15
    for name, plain in pairs:
        # Curves made from Cp or a rating are sampled on other speeds here.
        tolerance = 2e-4 if name.startswith("windio") else 1e-9
        assert figures(study, name) == pytest.approx(figures(study, plain), rel=tolerance), name
    assert "curve-derived" in study.warnings()
