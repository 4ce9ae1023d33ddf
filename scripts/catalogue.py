#!/usr/bin/env python3
"""Regenerate the built-in turbines in crates/turbine/data.

    pip install turbine-models==0.2.2 windpowerlib==0.2.2 floris==4.7
    scripts/catalogue.py

Then run `cargo test -p offing-turbine`, which checks every curve against physics.
"""

import csv
import json
import math
import re
import textwrap
from dataclasses import dataclass
from importlib.metadata import distribution, version
from pathlib import Path

import yaml

DATA = Path(__file__).resolve().parent.parent / "crates/turbine/data"
AIR_DENSITY_KGM3 = 1.225
# Both 10 MW tables level off at 10.64 MW of shaft power: 10 MW at this efficiency.
DRIVETRAIN_EFFICIENCY = 0.94


@dataclass
class Turbine:
    model: str
    title: str
    source: str
    licence: str
    rated_kw: float
    diameter_m: float
    reference_hub_m: float
    wind_speed_ms: list[float]
    power_kw: list[float]
    thrust_coefficient: list[float] | None = None


def main() -> None:
    write(
        "commercial.toml",
        "Contains information from the wind turbine library of the Open Energy "
        "Database (Reiner Lemoine Institut), which is made available under the Open "
        "Database License: https://opendatacommons.org/licenses/odbl/1-0/. "
        "This extract is under the same licence.",
        [
            # This row's power table is the E-115's: on 101 m it passes the Betz limit.
            commercial("E-101", "Enercon E-101 3.05 MW", "E-101/3050", from_cp=True),
            # The diameter column is rounded to 116 m; the swept area gives 115.7 m.
            commercial("E-115", "Enercon E-115 3.0 MW", "E-115/3000", diameter_m=115.7),
            commercial("V90", "Vestas V90 3.0 MW", "V90/3000"),
            commercial("V112", "Vestas V112 3.075 MW", "V112/3075"),
            commercial("N131", "Nordex N131 3.0 MW", "N131/3000"),
            commercial("SWT-3.6-120", "Siemens SWT-3.6-120", "SWT120/3600"),
        ],
    )
    write(
        "reference.toml",
        "From NREL's turbine-models, under the licence in LICENSE-turbine-models.",
        [
            reference("IEA-3.4-130", "Onshore/IEA_Reference_3.4MW_130"),
            reference("NREL-5-126", "Offshore/NREL_Reference_5MW_126"),
            reference("LEANWIND-8-164", "Offshore/LEANWIND_Reference_8MW_164"),
            reference("DTU-10-178", "Offshore/DTU_Reference_v1_10MW_178", shaft=True),
            reference("IEA-10-198", "Offshore/IEA_Reference_10MW_198", shaft=True),
            reference("IEA-15-240", "Offshore/IEA_Reference_15MW_240"),
        ],
    )
    write(
        "floris.toml",
        "From the turbine library of FLORIS, under the licence in LICENSE-floris.",
        [from_floris("IEA-22-284", "iea_22MW")],
    )
    for package in ("turbine-models", "floris"):
        files = distribution(package).files or []
        licence = next(file for file in files if file.name.startswith("LICENSE"))
        (DATA / f"LICENSE-{package}").write_text(licence.read_text(), encoding="utf-8")


def commercial(
    model: str,
    title: str,
    key: str,
    *,
    from_cp: bool = False,
    diameter_m: float | None = None,
) -> Turbine:
    def row(table: str) -> dict[str, str]:
        rows = csv.DictReader(lines("windpowerlib", f"oedb/{table}.csv"))
        return next(row for row in rows if row.pop("turbine_type") == key)

    facts = row("turbine_data")
    rated_kw = float(facts["nominal_power"]) / 1000
    diameter_m = diameter_m or float(facts["rotor_diameter"])
    towers_m = [float(cell) for cell in facts["hub_height"].split(";") if cell.strip()]
    cells = row("power_coefficient_curves" if from_cp else "power_curves")
    curve = {float(speed): float(cell) for speed, cell in cells.items() if cell}
    source = f"Open Energy Database, {key}, in windpowerlib {version('windpowerlib')}"
    if from_cp:
        curve = power_from_cp(curve, diameter_m, rated_kw)
        source += "; power computed from its power coefficients"
    else:
        curve = {speed: watts / 1000 for speed, watts in curve.items()}
    # Zeros after the cut-out would read as a ramp down from it.
    cut_out_ms = max(speed for speed, power in curve.items() if power > 0)
    curve = {speed: power for speed, power in curve.items() if speed <= cut_out_ms}
    return Turbine(
        model=model,
        title=title,
        source=source,
        licence="ODbL-1.0",
        rated_kw=rated_kw,
        diameter_m=diameter_m,
        reference_hub_m=min(towers_m, key=lambda height: abs(height - 100)),
        wind_speed_ms=list(curve),
        power_kw=list(curve.values()),
    )


def power_from_cp(
    coefficients: dict[float, float], diameter_m: float, rated_kw: float
) -> dict[float, float]:
    """Power by speed. It holds at the rating, where three decimals of Cp only add noise."""
    area_m2 = math.pi * diameter_m**2 / 4
    curve = {}
    power_kw = 0.0
    for speed, coefficient in coefficients.items():
        wind_kw = AIR_DENSITY_KGM3 * area_m2 * speed**3 / 2000
        power_kw = min(rated_kw, max(power_kw, round(coefficient * wind_kw, 0)))
        curve[speed] = power_kw
    return curve


def reference(model: str, name: str, *, shaft: bool = False) -> Turbine:
    specification = "\n".join(lines("turbine_models", f"specs/{name}.yaml"))

    def fact(key: str) -> float:
        return float(re.findall(rf"^{key}: ([\d.]+)", specification, re.MULTILINE)[0])

    rows = list(csv.DictReader(lines("turbine_models", f"data/{name}.csv")))

    def column(heading: str, decimals: int, factor: float = 1.0) -> list[float]:
        return [round(float(row[heading]) * factor, decimals) for row in rows]

    site, table = name.split("/")
    designer, megawatts, _ = model.split("-")
    source = f"NREL turbine-models {version('turbine-models')}, {table}"
    if shaft:
        source += f"; shaft power times {DRIVETRAIN_EFFICIENCY}"
    return Turbine(
        model=model,
        title=f"{designer} {megawatts} MW {site.lower()} reference",
        source=source,
        licence="BSD-3-Clause",
        rated_kw=fact("rated_power"),
        diameter_m=fact("rotor_diameter"),
        reference_hub_m=fact("hub_height"),
        wind_speed_ms=column("Wind Speed [m/s]", 4),
        power_kw=column("Power [kW]", 1, DRIVETRAIN_EFFICIENCY if shaft else 1.0),
        thrust_coefficient=column("Ct [-]", 4),
    )


def from_floris(model: str, name: str) -> Turbine:
    facts = yaml.safe_load("\n".join(lines("floris", f"turbine_library/{name}.yaml")))
    table = facts["power_thrust_table"]
    # Its zeros on either side would read as ramps up to the cut-in and down from the cut-out.
    running = [row for row, power_kw in enumerate(table["power"]) if power_kw > 0]

    def column(heading: str, decimals: int) -> list[float]:
        return [round(float(table[heading][row]), decimals) for row in running]

    designer, megawatts, _ = model.split("-")
    return Turbine(
        model=model,
        title=f"{designer} {megawatts} MW offshore reference",
        source=f"FLORIS {version('floris')}, {name}",
        licence="BSD-3-Clause",
        rated_kw=max(table["power"]),
        diameter_m=facts["rotor_diameter"],
        reference_hub_m=facts["hub_height"],
        wind_speed_ms=column("wind_speed", 4),
        power_kw=column("power", 1),
        thrust_coefficient=column("thrust_coefficient", 4),
    )


def lines(package: str, path: str) -> list[str]:
    file = distribution(package).locate_file(f"{package}/{path}")
    return Path(str(file)).read_text(encoding="utf-8-sig").splitlines()


def write(name: str, notice: str, turbines: list[Turbine]) -> None:
    heading = f"Written by scripts/catalogue.py. {notice}"
    text = [f"# {line}" for line in textwrap.wrap(heading, 96, break_on_hyphens=False)]
    for turbine in turbines:
        text += ["", "[[turbine]]"]
        for key, value in vars(turbine).items():
            if isinstance(value, list):
                numbers = textwrap.wrap(", ".join(map(str, value)), 94)
                text += [f"{key} = [", *(f"    {line}" for line in numbers), "]"]
            elif value is not None:
                text.append(f"{key} = {json.dumps(value)}")
    (DATA / name).write_text("\n".join(text) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
