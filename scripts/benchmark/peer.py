"""The wind half of a zone study in xarray and scipy, written as a practised analyst would.

    python -m benchmark.peer CONFIG OUT_FOLDER

It reads only the zones' cells, works out each hourly series once, and starts scipy's
three-parameter fit near the answer. It shares no code with Offing. It expects whole hourly years
and rectangular zones, reads no raster, and checks nothing, all of which saves it time.
"""

import math
import sys
import tomllib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray
from pyproj import Geod
from scipy.optimize import brentq
from scipy.stats import weibull_min

Array = NDArray[np.float64]
Row = dict[str, Any]
Tables = dict[str, list[Row]]

VARIABLES = ("u100", "v100", "u10", "v10", "t2m", "d2m", "sp")
SEASONS = {"DJF": (12, 1, 2), "MAM": (3, 4, 5), "JJA": (6, 7, 8), "SON": (9, 10, 11)}
MIN_AIR_GAP_M = 15
STANDARD_DENSITY = 1.225

# Five strips of equal height across the rotor: centres in diameters, and shares of the disc.
STRIP_CENTRES = np.linspace(-0.4, 0.4, 5)
_EDGES = np.linspace(-1, 1, 6)
STRIP_SHARES = np.diff(_EDGES * np.sqrt(1 - _EDGES**2) + np.arcsin(_EDGES)) / np.pi


@dataclass(frozen=True)
class Turbine:
    id: str
    speeds_ms: Array
    powers_kw: Array
    rated_kw: float
    diameter_m: float
    hub_m: float
    air_gap_m: float | None

    def power_kw(self, speed_ms: Array) -> Array:
        return np.asarray(np.interp(speed_ms, self.speeds_ms, self.powers_kw, left=0, right=0))

    def rotor_factor(self, shear: Array) -> Array:
        heights = 1 + STRIP_CENTRES * self.diameter_m / self.hub_m
        return np.asarray(np.cbrt(STRIP_SHARES @ np.exp(3 * np.outer(np.log(heights), shear))))


class Study:
    def __init__(self, path: Path) -> None:
        config = tomllib.loads(path.read_text())
        self.zones: list[Row] = config["zone"]
        patterns = config["era5"]["paths"]
        self.files = sorted(file for pattern in patterns for file in path.parent.glob(pattern))
        losses = config.get("losses", {"total": 0.15})
        self.efficiency: float = math.prod(1 - loss for loss in losses.values())
        hs99_m = config.get("waves", {}).get("hs99_m")
        self.turbines = [read_turbine(entry, path.parent, hs99_m) for entry in config["turbine"]]


def main(config: Path, out: Path) -> None:
    study = Study(config)
    write(assess(study, read_cells(study)), out)


def read_turbine(entry: Row, folder: Path, hs99_m: float | None) -> Turbine:
    curve = pd.read_csv(folder / entry["curve"])
    speeds_ms, powers_kw = curve["wind_speed_ms"].to_numpy(), curve["power_kw"].to_numpy()
    diameter_m = entry["diameter_m"]
    lowest_m = diameter_m / 2 + (12 if hs99_m is None else 2 * hs99_m)
    hub_m = entry.get("hub_height_m", max(100, math.ceil(lowest_m + MIN_AIR_GAP_M)))
    air_gap_m = None if hs99_m is None else hub_m - lowest_m
    rated_kw = entry.get("rated_kw", powers_kw.max())
    return Turbine(entry["id"], speeds_ms, powers_kw, rated_kw, diameter_m, hub_m, air_gap_m)


def read_cells(study: Study) -> xr.Dataset:
    """The series of the cell nearest each zone, over `zone` and `time`."""
    lons, lats = (
        xr.DataArray([z[key] for z in study.zones], dims="zone") for key in ("lon", "lat")
    )
    parts = []
    for path in study.files:
        with xr.open_dataset(path, engine="netcdf4", drop_variables=["expver"]) as file:
            wanted = file[[name for name in VARIABLES if name in file]]
            parts.append(wanted.sel(longitude=lons, latitude=lats, method="nearest").load())
    time = "valid_time" if "valid_time" in parts[0].dims else "time"
    cells = xr.concat(parts, time).astype(np.float64)
    return cells.rename(valid_time="time") if time == "valid_time" else cells


def assess(study: Study, cells: xr.Dataset) -> Tables:
    tables: Tables = defaultdict(list)
    year, month = cells["time"].dt.year.values, cells["time"].dt.month.values
    periods = {
        "all": np.arange(year.size),
        **{str(y): np.flatnonzero(year == y) for y in np.unique(year)},
        **{f"m{m:02}": np.flatnonzero(month == m) for m in range(1, 13)},
        **{name: np.flatnonzero(np.isin(month, months)) for name, months in SEASONS.items()},
    }
    month_index = (year - year.min()) * 12 + month - 1

    for index, zone in enumerate(study.zones):
        cell = cells.isel(zone=index)
        site = Site({str(name): cell[name].values for name in cell.data_vars}, month_index)
        climates = {name: site.climate(hours) for name, hours in periods.items()}
        for name, hours in periods.items():
            key = {"zone": zone["id"], "period": name}
            tables["climate"].append(key | {"complete": "true"} | climates[name])
            if name == "all" or name.isdigit():
                tables["wind_rose"] += [key | row for row in site.rose(hours)]

        overall = []
        for turbine in study.turbines:
            hourly = site.at_hub(turbine)
            for name, hours in periods.items():
                means = {column: values[hours].mean() for column, values in hourly.items()}
                row = {"zone": zone["id"], "turbine": turbine.id, "period": name}
                row |= yield_row(turbine, means, climates[name], study.efficiency)
                tables["yield"].append(row)
                if name == "all":
                    overall.append(row)

        best = max((row for row in overall if row["clears"] != "false"), key=lambda r: r["net_cf"])
        lon, lat = float(cell["longitude"]), float(cell["latitude"])
        tables["zones"].append(
            {
                "zone": zone["id"],
                "era5_lon": lon,
                "era5_lat": lat,
                "era5_cell_km": Geod(ellps="WGS84").inv(zone["lon"], zone["lat"], lon, lat)[2]
                / 1e3,
                "era5_speed_ms": climates["all"]["mean_speed_ms"],
                "record_years": np.unique(year).size,
                "mean_speed_ms": climates["all"]["mean_speed_ms"],
                "best_turbine": best["turbine"],
                "net_aep_gwh": best["net_aep_gwh"],
                "net_cf": best["net_cf"],
            }
        )
    tables["zones"].sort(key=lambda row: -row["net_cf"])
    for rank, row in enumerate(tables["zones"], start=1):
        row["rank"] = rank
    return tables


def write(tables: Tables, out: Path) -> None:
    out.mkdir(parents=True, exist_ok=True)
    for name, rows in tables.items():
        pd.DataFrame(rows).to_csv(out / f"{name}.csv", index=False, float_format="%.7g")


class Site:
    """The hourly series of one cell."""

    def __init__(self, variables: dict[str, Array], month_index: NDArray[np.int64]) -> None:
        self.variables = variables
        self.month_index = month_index
        u100, v100 = variables["u100"], variables["v100"]
        self.speed = np.hypot(u100, v100)
        self.speed_10m = np.hypot(variables["u10"], variables["v10"])
        with np.errstate(divide="ignore", invalid="ignore"):
            shear = np.log10(self.speed / self.speed_10m)
        self.shear = np.where(np.isfinite(shear), shear.clip(-0.3, 0.6), 0)
        self.monthly_shear = np.log10(
            np.bincount(month_index, self.speed) / np.bincount(month_index, self.speed_10m)
        )
        sector = np.floor(np.degrees(np.arctan2(-u100, -v100)) / 22.5 + 0.5) % 16
        self.rose_bin = (5 * sector + np.minimum(self.speed // 4, 4)).astype(int)
        self.air = air(variables, 100)
        self.power_density = 0.5 * self.air["air_density_kgm3"] * self.speed**3
        has_weather = "t2m" in variables and "sp" in variables
        self.source = "standard" if not has_weather else "moist" if "d2m" in variables else "dry"

    def rose_shares(self, hours: NDArray[np.intp]) -> Array:
        moving = hours[self.speed[hours] > 0]
        return np.bincount(self.rose_bin[moving], minlength=80).reshape(16, 5) / moving.size

    def rose(self, hours: NDArray[np.intp]) -> Iterator[Row]:
        for (sector, speed_class), share in np.ndenumerate(self.rose_shares(hours)):
            yield {
                "direction_deg": 22.5 * sector,
                "speed_from_ms": 4 * speed_class,
                "speed_to_ms": 4 * speed_class + 4 if speed_class < 4 else None,
                "share": share,
            }

    def climate(self, hours: NDArray[np.intp]) -> Row:
        speed = self.speed[hours]
        shear = self.monthly_shear[np.unique(self.month_index[hours])].mean()
        stability = "unstable" if shear < 0.1 else "stable" if shear > 0.2 else "near-neutral"
        return {
            "steps": hours.size,
            "mean_speed_ms": speed.mean(),
            "mean_speed_10m_ms": self.speed_10m[hours].mean(),
            "power_density_wm2": self.power_density[hours].mean(),
            "main_direction_deg": 22.5 * self.rose_shares(hours).sum(axis=1).argmax(),
            **fit_weibulls(speed[speed > 0]),
            "shear": shear,
            "shear_class": stability,
            **{column: values[hours].mean() for column, values in self.air.items()},
            "density_source": self.source,
        }

    def at_hub(self, turbine: Turbine) -> dict[str, Array]:
        hub = self.speed * (turbine.hub_m / 100) ** self.shear
        rews = hub * turbine.rotor_factor(self.shear)
        at_height = self.air if turbine.hub_m == 100 else air(self.variables, turbine.hub_m)
        density = at_height["air_density_kgm3"]
        corrected = rews * np.cbrt(density / STANDARD_DENSITY)
        return {
            "hub_speed_ms": hub,
            "rews_ms": rews,
            "rews_corrected_ms": corrected,
            "density": density,
            "power_kw": turbine.power_kw(corrected),
        }


def air(variables: dict[str, Array], height_m: float) -> dict[str, Array]:
    """Density after IEC 61400-12-1, and as much of the air's state as the variables give."""
    has_weather = "t2m" in variables and "sp" in variables
    surface_k = variables["t2m"] + 0.013 if has_weather else np.full_like(variables["u100"], 288.15)
    surface_pa = variables["sp"] if has_weather else 101_325.0
    kelvin = surface_k - 0.0065 * height_m
    pascal = surface_pa * (kelvin / surface_k) ** 5.25593
    state = {"air_density_kgm3": pascal / (287.05 * kelvin)}
    if has_weather:
        state |= {"temperature_c": kelvin - 273.15, "pressure_hpa": pascal / 100}
    if has_weather and "d2m" in variables:
        dew, dry = (
            17.502 * (variables[n] - 273.16) / (variables[n] - 32.19) for n in ("d2m", "t2m")
        )
        humidity = state["relative_humidity"] = np.minimum(np.exp(dew - dry), 1)
        vapour_pa = humidity * 0.0000205 * np.exp(0.0631846 * kelvin)
        state["air_density_kgm3"] -= vapour_pa * (1 / 287.05 - 1 / 461.5) / kelvin
    return state


def fit_weibulls(speeds: Array) -> Row:
    logs = np.log(speeds)

    def score(k: float) -> float:
        powers = np.exp(k * logs)
        return float((powers * logs).sum() / powers.sum() - 1 / k - logs.mean())

    # Solving the likelihood equation is many times quicker than weibull_min.fit(floc=0).
    k = brentq(score, 0.5, 10, xtol=1e-8)
    a = np.mean(speeds**k) ** (1 / k)
    shape, location, scale = weibull_min.fit(speeds, k, loc=-0.1, scale=a + 0.1)

    observed = np.bincount(speeds.astype(int)) / speeds.size
    edges = np.arange(observed.size + 1)
    errors = observed - np.diff(weibull_min.cdf(edges, shape, location, scale))
    return {
        "weibull_a_ms": a,
        "weibull_k": k,
        "weibull3_scale_ms": scale,
        "weibull3_shape": shape,
        "weibull3_location_ms": location,
        "weibull3_r2": 1 - np.mean(errors**2) / observed.var(),
        "weibull3_rmse": np.sqrt(np.mean(errors**2)),
    }


def yield_row(turbine: Turbine, means: Row, climate: Row, efficiency: float) -> Row:
    stretch = (
        (turbine.hub_m / 100) ** climate["shear"]
        * turbine.rotor_factor(np.array([climate["shear"]]))[0]
        * np.cbrt(means["density"] / STANDARD_DENSITY)
    )
    fit = [climate[f"weibull3_{name}"] for name in ("shape", "location_ms", "scale_ms")]
    edges = np.arange(-0.25, turbine.speeds_ms[-1] + 0.5, 0.5)
    shares = np.diff(weibull_min.cdf(edges / stretch, *fit))
    weibull_net_kw = efficiency * turbine.power_kw(edges[:-1] + 0.25) @ shares
    net_kw = efficiency * means["power_kw"]
    gap_m = turbine.air_gap_m
    return {
        "complete": "true",
        "rated_kw": turbine.rated_kw,
        "diameter_m": turbine.diameter_m,
        "hub_height_m": turbine.hub_m,
        "air_gap_m": gap_m,
        "clears": None if gap_m is None else str(gap_m >= MIN_AIR_GAP_M - 1e-9).lower(),
        **{column: means[column] for column in ("hub_speed_ms", "rews_ms", "rews_corrected_ms")},
        "gross_aep_gwh": means["power_kw"] * 8760e-6,
        "net_aep_gwh": net_kw * 8760e-6,
        "net_cf": net_kw / turbine.rated_kw,
        "net_aep_weibull_gwh": weibull_net_kw * 8760e-6,
        "net_cf_weibull": weibull_net_kw / turbine.rated_kw,
    }


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
