"""Yields from an atlas that was made of ERA5's hours, beside the yields from those hours."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
import xarray as xr

from validation.horns_rev import ERA5, LAT, LON, write_even_layer
from validation.page import table
from validation.runs import Setup, read_rows

MODELS = ("V112", "N131", "LEANWIND-8-164", "IEA-15-240")
# ISO 2533 at 100 m. The ERA5 files have no temperature, so their yields are in this air too.
AIR_KGM3 = 1.2133


@dataclass(frozen=True)
class Yields:
    turbine_cf: float
    farm_cf: float
    p90_over_p50: float


def yields(out: Path) -> dict[str, Yields]:
    alone = {row["turbine"]: row for row in read_rows(out / "yield.csv") if row["period"] == "all"}
    return {
        farm["turbine"]: Yields(
            turbine_cf=float(alone[farm["turbine"]]["net_cf"]),
            farm_cf=float(farm["farm_net_cf"]),
            p90_over_p50=float(farm["farm_p90_gwh"]) / float(farm["farm_p50_gwh"]),
        )
        for farm in read_rows(out / "farm.csv")
    }


def write_atlas(folder: Path, reference: Path, cell_lon: float, cell_lat: float) -> None:
    """Writes speed.tif and density.tif from one cell's hours, read without Offing."""
    hours_ms = []
    for path in sorted(reference.glob(ERA5)):
        with xr.open_dataset(path) as file:
            cell = file.sel(longitude=cell_lon, latitude=cell_lat)
            hours_ms.append(np.hypot(cell.u100, cell.v100))
    speeds_ms = np.concatenate(hours_ms)
    write_even_layer(folder / "speed.tif", speeds_ms.mean())
    write_even_layer(folder / "density.tif", 0.5 * AIR_KGM3 * np.mean(speeds_ms**3))


def blocks(setup: Setup) -> dict[str, str]:
    study = "".join(f'[[turbine]]\nmodel = "{model}"\n' for model in MODELS)
    study += f"[[zone]]\nlon = {LON}\nlat = {LAT}\nlength_km = 8\nwidth_km = 7.5\n[farm]\n"
    out = setup.run(f'{study}[era5]\npaths = "{setup.reference / ERA5}"\n')
    [zone] = read_rows(out / "zones.csv")
    write_atlas(setup.scratch, setup.reference, float(zone["era5_lon"]), float(zone["era5_lat"]))
    sources = {"ERA5's hours": yields(out)}
    study += '[atlas]\nspeed = "speed.tif"\nyield = true\n'
    for name, keys in (
        ("Speed and power density", {"atlas.power_density": "density.tif"}),
        ("Speed, with the shape assumed", {}),
    ):
        sources[name] = yields(setup.run(study, keys))

    def beside(cf: float, hourly_cf: float, is_hourly: bool) -> str:
        return f"{cf * 100:.1f}" + ("" if is_hourly else f" ({(cf - hourly_cf) * 100:+.1f})")

    rows = []
    for model in MODELS:
        hourly = sources["ERA5's hours"][model]
        for name, by_model in sources.items():
            own = by_model[model]
            rows.append(
                [
                    model if own is hourly else "",
                    name,
                    beside(own.turbine_cf, hourly.turbine_cf, own is hourly),
                    beside(own.farm_cf, hourly.farm_cf, own is hourly),
                    f"{own.p90_over_p50:.3f}",
                ]
            )
    headings = ["Turbine", "Yield from", "One turbine", "The farm", "The farm's P90 over its P50"]
    return {"atlas": table(headings, rows)}
