"""The map's pixels beside the farms of the zones that lie on them."""

import json
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
import shapely
from rasterio.features import geometry_mask

from validation.farms import ATLAS
from validation.horns_rev import LAT, LON, write_even_layer
from validation.page import table
from validation.runs import Setup, call, overrides, read_rows


@dataclass(frozen=True)
class Rectangle:
    length_km: float
    width_km: float
    density_mw_km2: float


@dataclass(frozen=True)
class Gap:
    """How far the map is above a zone's farm of one turbine."""

    zone: str
    capacity_mw: float
    net_cf: float
    lcoe_share: float


RECTANGLES = (Rectangle(14.2, 14.1, 5), Rectangle(10, 6, 8), Rectangle(6.7, 3, 5))
BUILT_OUT_TURBINES = (30, 200, 400)


def mean_under(raster: Path, shape: shapely.Geometry) -> float:
    with rasterio.open(raster) as file:
        inside = geometry_mask([shape], file.shape, file.transform, invert=True)
        return float(np.nanmean(file.read(1)[inside]))


def gaps(out: Path) -> list[Gap]:
    """Of the zones that pass screening and are usable nearly throughout."""
    features = json.loads((out / "zones.geojson").read_text(encoding="utf-8"))["features"]
    shapes = {f["properties"]["zone"]: shapely.geometry.shape(f["geometry"]) for f in features}
    whole = {
        row["zone"]
        for row in read_rows(out / "zones.csv")
        if row["passes"] == "true" and float(row["usable_area_km2"]) > 0.8 * float(row["area_km2"])
    }
    costs = {(row["zone"], row["turbine"]): row for row in read_rows(out / "costs.csv")}
    found = []
    for farm in read_rows(out / "farm.csv"):
        zone, turbine = farm["zone"], farm["turbine"]
        if zone in whole:
            net_cf = mean_under(out / f"map/farm_net_cf_{turbine}.tif", shapes[zone])
            lcoe = mean_under(out / f"map/lcoe_{turbine}.tif", shapes[zone])
            found.append(
                Gap(
                    zone=zone,
                    capacity_mw=float(farm["capacity_mw"]),
                    net_cf=net_cf - float(farm["farm_net_cf"]),
                    lcoe_share=lcoe / float(costs[zone, turbine]["lcoe_per_mwh"]) - 1,
                )
            )
    return found


def at_horns_rev(reference: Path, zone: Rectangle) -> str:
    site = reference / "data/site-hornsrev"
    return (
        f'[atlas]\nspeed = "{reference / ATLAS}"\n'
        f'[bathymetry]\npath = "{site}/german_bight_1km_bathymetry.nc"\n'
        f'[era5]\npaths = "{site}/1997-1999.nc"\n'
        "[map]\nbounds = [7.6, 55.3, 8.0, 55.55]\nresolution_m = 500\n"
        f"farm_mw = {zone.length_km * zone.width_km * zone.density_mw_km2}\n"
        f"[farm]\ncapacity_density_mw_km2 = {zone.density_mw_km2}\n"
        "[costs]\nhs_mean_m = 1.5\ngrid_km = 40\nport_km = 50\n"
        '[[turbine]]\nmodel = "IEA-15-240"\n[[turbine]]\nmodel = "LEANWIND-8-164"\n'
        '[[zone]]\nid = "A"\nlon = 7.8\nlat = 55.42\n'
        f"length_km = {zone.length_km}\nwidth_km = {zone.width_km}\n"
    )


def on_the_demo(setup: Setup) -> list[Gap]:
    """Whatever zones the demo has, as grids, if their farms are of the size of the map's."""
    folder = setup.scratch / "demo"
    call(setup.offing, "demo", folder)
    call(setup.offing, "run", folder / "study.toml", *overrides({"farm.layout": "grid"}))
    notes = json.loads((folder / "results/run.json").read_text(encoding="utf-8"))["notes"]
    size = re.search(r"map stands for a square farm of ([\d.]+) MW", " ".join(notes))
    if size is None:
        raise SystemExit("the demo's notes do not give the size of its map's farm in MW")
    alike = [g for g in gaps(folder / "results") if abs(g.capacity_mw / float(size[1]) - 1) < 0.2]
    if not alike:
        raise SystemExit(f"no usable zone of the demo has a farm of about {size[1]} MW")
    return alike


def built_out_row(setup: Setup, turbines: int) -> list[str]:
    """A square of sea with room for that many turbines of 10 MW, at 5 MW/km²."""
    half_lat_deg = (turbines * 2) ** 0.5 / 2 / 111.33
    half_lon_deg = half_lat_deg / np.cos(np.radians(LAT))
    sea = shapely.box(
        LON - half_lon_deg, LAT - half_lat_deg, LON + half_lon_deg, LAT + half_lat_deg
    )
    (setup.scratch / "sea.geojson").write_text(shapely.to_geojson(sea))
    write_even_layer(setup.scratch / "speed.tif", 9.5)
    out = setup.run(
        f'[era5]\npaths = "{setup.reference}/data/site-hornsrev/1997-1999.nc"\n'
        '[atlas]\nspeed = "speed.tif"\n[boundary]\npath = "sea.geojson"\n'
        '[[turbine]]\nmodel = "IEA-10-198"\n[map]\nfarm_mw = 1000\n'
        f'[farm]\nturbines = {turbines}\n[[zone]]\npath = "sea.geojson"\n'
    )
    map_gwh = 1000 * sum(float(row["built_out_twh"]) for row in read_rows(out / "potential.csv"))
    farm_gwh = float(read_rows(out / "farm.csv")[0]["farm_p50_gwh"])
    difference = f"{(map_gwh / farm_gwh - 1) * 100:+.1f} %"
    return [str(turbines), f"{farm_gwh:,.0f}", f"{map_gwh:,.0f}", difference]


def span(values: list[float], form: str) -> str:
    return " to ".join(dict.fromkeys(format(own, form) for own in (min(values), max(values))))


def gap_row(name: str, own: list[Gap]) -> list[str]:
    return [
        name,
        span([gap.capacity_mw for gap in own], ",.0f"),
        span([gap.net_cf * 100 for gap in own], "+z.1f"),
        span([gap.lcoe_share * 100 for gap in own], "+z.1f") + " %",
    ]


def blocks(setup: Setup) -> dict[str, str]:
    rows = [
        gap_row(
            f"Horns Rev, {zone.length_km} by {zone.width_km} km",
            gaps(setup.run(at_horns_rev(setup.reference, zone))),
        )
        for zone in RECTANGLES
    ]
    demo = on_the_demo(setup)
    for zone in sorted({gap.zone for gap in demo}):
        rows.append(gap_row(f"The demo's {zone}", [gap for gap in demo if gap.zone == zone]))
    headings = ["Zone", "Farm, MW", "The map's capacity factor minus the zone's, in points"]
    headings += ["The map's cost of energy, relative to the zone's"]
    return {
        "map": table(headings, rows),
        "built-out": table(
            ["Turbines", "The farm's P50, GWh", "The map built out, GWh", "Difference"],
            [built_out_row(setup, turbines) for turbines in BUILT_OUT_TURBINES],
        ),
    }
