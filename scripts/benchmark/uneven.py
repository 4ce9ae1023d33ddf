"""Two synthetic farms whose turbines differ: in kind, and in the wind that they stand in."""

from pathlib import Path

import numpy as np
import pandas as pd
import rasterio
import xarray as xr
from pyproj import Proj
from rasterio.transform import from_origin

LON, LAT, SHEAR = -35.0, 45.0, 0.11
# Rating in kW, diameter and hub height in m.
KINDS = {"small": (3600, 120, 90), "large": (10_000, 198, 130)}
CASES = ("mixed", "gradient")
STEP_DEG = 0.0025


def write(folder: Path, case: str) -> Path:
    """The study, and for a peer `wind.csv` and the layout's `x`, `y` and `speed_up`."""
    folder.mkdir(parents=True, exist_ok=True)
    mean_ms = write_wind(folder)
    config = 'synthetic = true\n[era5]\npaths = "wind.nc"\n'
    for name, (rated_kw, diameter_m, hub_m) in KINDS.items():
        write_curve(folder / f"{name}.csv", rated_kw, diameter_m)
        config += f'[[turbine]]\ncurve = "{name}.csv"\n'
        config += f"diameter_m = {diameter_m}\nhub_height_m = {hub_m}\n"

    columns, rows = np.indices((7, 5)).reshape(2, -1)
    layout = pd.DataFrame({"x": 950.0 * (columns - 3) + 90 * rows, "y": 850.0 * (rows - 2)})
    to_metres = Proj(proj="aeqd", lon_0=LON, lat_0=LAT, ellps="WGS84")
    layout["lon"], layout["lat"] = to_metres(layout.x, layout.y, inverse=True)
    is_small = (columns + rows // 2) % 3 > 0
    layout["kind"] = np.where(is_small & (case == "mixed"), "small", "large")
    layout["speed_up"] = 1.0
    if case == "gradient":
        config += '[atlas]\nspeed = "atlas.tif"\n'
        with rasterio.open(write_atlas(folder / "atlas.tif")) as atlas:
            speeds_ms = np.ravel(list(atlas.sample(zip(layout.lon, layout.lat, strict=True))))
        layout["speed_up"] = speeds_ms / mean_ms
    layout.to_csv(folder / "layout.csv", index=False)
    config += f"[[zone]]\nlon = {LON}\nlat = {LAT}\nlength_km = 7\nwidth_km = 4\n"
    config += 'layout = "layout.csv"\nlayout_turbine_field = "kind"\n'
    (folder / "study.toml").write_text(config)
    return folder / "study.toml"


def write_wind(folder: Path) -> float:
    """A year of independent steps, mostly from the south-west. Gives the mean speed at 100 m."""
    times = pd.date_range("2021-01-01", "2021-12-31 21:00", freq="3h")
    random = np.random.default_rng(22)
    u, v = (random.normal(mean_ms, 6.5, len(times)) for mean_ms in (4.0, 2.0))
    from_deg = np.degrees(np.arctan2(-u, -v)) % 360
    wind = pd.DataFrame({"speed_ms": np.hypot(u, v), "from_deg": from_deg})
    wind.to_csv(folder / "wind.csv", index=False)
    axes = {"valid_time": times, "latitude": [LAT], "longitude": [LON]}
    fields = {"u100": u, "v100": v, "u10": u * 0.1**SHEAR, "v10": v * 0.1**SHEAR}
    variables = {
        name: (list(axes), values[:, None, None], {"units": "m s**-1"})
        for name, values in fields.items()
    }
    xr.Dataset(variables, axes).to_netcdf(folder / "wind.nc")
    return float(wind.speed_ms.mean())


def write_curve(path: Path, rated_kw: float, diameter_m: float) -> None:
    speeds_ms = np.arange(3.0, 25.5, 0.5)
    rotor_kw = 0.5 * 1.225 * np.pi * (diameter_m / 2) ** 2 * 0.45 * speeds_ms**3 / 1000
    thrust = np.minimum(0.8, 0.8 * (rated_kw / rotor_kw) ** 1.1)
    curve = {"wind_speed_ms": speeds_ms, "power_kw": np.minimum(rotor_kw, rated_kw)}
    pd.DataFrame(curve | {"thrust_coefficient": thrust}).round(4).to_csv(path, index=False)


def write_atlas(path: Path) -> Path:
    """The wind falls by a fifth across the farm, towards a coast in the east."""
    east = np.arange(-40, 40) / 32
    speeds_ms = np.tile(9.0 * (1 - 0.2 * east), (80, 1)).astype("float32")
    transform = from_origin(LON - 40.3 * STEP_DEG, LAT + 40 * STEP_DEG, STEP_DEG, STEP_DEG)
    shape = {"height": 80, "width": 80, "count": 1, "dtype": "float32"}
    with rasterio.open(path, "w", crs="EPSG:4326", transform=transform, **shape) as file:
        file.write(speeds_ms, 1)
    return path
