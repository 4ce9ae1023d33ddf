"""Horns Rev 1 in nine years of ERA5, beside PyWake's run of the same farm."""

from pathlib import Path

import numpy as np
import rasterio
from rasterio.transform import from_origin

from validation.farms import ATLAS
from validation.page import per_cent, table
from validation.runs import Setup, read_rows

LON, LAT = 7.84, 55.486
ERA5 = "data/site-hornsrev/*-*.nc"
# From PyWake 2.6.20, without corrections for the rotor or the air.
PYWAKE_GROSS_CF = 0.5309
PYWAKE_WAKE_LOSSES = {"turbopark": 0.1466, "gaussian": 0.0991, "jensen": 0.1011}


def horns_rev(reference: Path, more: str = "") -> str:
    farms = reference / "data/farms"
    return (
        f'[era5]\npaths = "{reference / ERA5}"\n'
        f'[[turbine]]\nid = "V80"\ncurve = "{farms}/hornsrev1_v80.csv"\n'
        "diameter_m = 80\nhub_height_m = 70\n"
        f'[[zone]]\nid = "HR1"\nlon = {LON}\nlat = {LAT}\nlength_km = 6\nwidth_km = 4.4\n'
        f'layout = "{farms}/hornsrev1_layout.csv"\n{more}'
    )


def write_even_layer(path: Path, value: float) -> None:
    """A layer of an atlas, with one value over a degree around the farm."""
    transform = from_origin(LON - 0.5, LAT + 0.5, 0.005, 0.005)
    shape = {"height": 200, "width": 200, "count": 1, "dtype": "float32"}
    with rasterio.open(path, "w", crs="EPSG:4326", transform=transform, **shape) as file:
        file.write(np.full((200, 200), value, "float32"), 1)


def blocks(setup: Setup) -> dict[str, str]:
    config, rows = horns_rev(setup.reference), []
    for wake, pywake_loss in PYWAKE_WAKE_LOSSES.items():
        [farm] = read_rows(setup.run(config, {"farm.wake": wake}) / "farm.csv")
        out = setup.run(config, {"farm.wake": wake, "atlas.speed": str(setup.reference / ATLAS)})
        [scaled], [zone] = read_rows(out / "farm.csv"), read_rows(out / "zones.csv")
        gross_cf = float(farm["farm_gross_aep_gwh"]) / (float(farm["capacity_mw"]) * 8.76)
        rows.append(
            [
                f"`{wake}`",
                f"{per_cent(gross_cf)} ({per_cent(PYWAKE_GROSS_CF)})",
                f"{per_cent(float(farm['wake_loss']), 2)} ({per_cent(pywake_loss, 2)})",
                *(per_cent(float(own["farm_net_cf"])) for own in (farm, scaled)),
            ]
        )
    headings = ["Wake model", "Gross capacity factor (PyWake's)", "Wake loss (PyWake's)"]
    headings += ["Net capacity factor, ERA5 as it is"]
    headings += [f"The same, scaled to the atlas by {float(zone['atlas_scale']):.3f}"]
    return {"horns-rev": table(headings, rows)}
