"""Runs a metered farm's study as given, changing only the wake model and the correction."""

import math
import tempfile
from dataclasses import dataclass
from pathlib import Path

from validation.runs import call, overrides, read_rows

WAKE_MODELS = ("turbopark", "gaussian", "jensen")
ATLAS = "data/gwa/DERIVED_GWA_mean_ERA5_pixel.tif"
# The deviations on either side of the P50 that the P90 and the P10 lie.
Z_90 = 1.2816
# These are doubts about which years' wind will blow.
OF_THE_YEARS = ("record_length", "future_years")


@dataclass(frozen=True)
class Farm:
    name: str
    tier: str
    period: str
    cell_km: float
    has_generic_curve: bool
    # Each a zone and a turbine of farm.csv.
    rows: tuple[tuple[str, ...], ...]
    metered_cf: float | None
    export_limit: float | None


@dataclass(frozen=True)
class Method:
    wake: str
    by_atlas_ratio: bool


@dataclass(frozen=True)
class Modelled:
    farm: Farm
    net_cf: float
    # Of any one year's yield, as Offing states it.
    sigma_1yr: float
    # The same without the doubts about the years, since the model has the meter's own.
    sigma_same_wind: float

    @property
    def error(self) -> float | None:
        return None if self.farm.metered_cf is None else self.net_cf / self.farm.metered_cf - 1

    def holds_meter(self, sigma: float) -> bool:
        """Whether the meter lies between the P90 and the P10."""
        metered_cf = self.farm.metered_cf
        return metered_cf is not None and abs(metered_cf / self.net_cf - 1) <= Z_90 * sigma


METHODS = tuple(Method(wake, ratio) for ratio in (False, True) for wake in WAKE_MODELS)


def read_farms(reference: Path) -> list[Farm]:
    return [
        Farm(
            name=row["case"],
            tier=row["tier"],
            period=row["period"],
            cell_km=float(row["cell_km"]),
            has_generic_curve=row["generic_curve"] == "true",
            rows=tuple(tuple(own.split("/")) for own in row["rows"].split(";")),
            metered_cf=float(row["metered_cf"]) if row["metered_cf"] else None,
            export_limit=float(row["export_limit"]) if row["export_limit"] else None,
        )
        for row in read_rows(reference / "metered/farms.csv")
    ]


def model(offing: Path, reference: Path, farm: Farm, method: Method) -> Modelled:
    keys: dict[str, str | list[str]] = {"farm.wake": method.wake}
    keys |= {f"zone.{zone}.candidates": [turbine] for zone, turbine in farm.rows}
    if method.by_atlas_ratio:
        keys |= {"atlas.speed": str(reference / ATLAS), "era5.bias_correction": "atlas_ratio"}
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "results"
        config = reference / "metered" / farm.name / "study.toml"
        call(offing, "run", config, "--no-cache", "--out", out, *overrides(keys))
        parts, doubts = read_rows(out / "farm.csv"), read_rows(out / "uncertainty.csv")

    energies_gwh = {row["zone"]: float(row["farm_p50_gwh"]) for row in parts}
    net_gwh = sum(energies_gwh.values())

    def sigma(left_out: tuple[str, ...]) -> float:
        """The parts of one farm err together."""
        kept = [row for row in doubts if row["source"] not in ("total", *left_out)]
        return sum(
            gwh / net_gwh * math.hypot(*(float(r["sigma_1yr"]) for r in kept if r["zone"] == zone))
            for zone, gwh in energies_gwh.items()
        )

    capacity_mw = sum(float(row["capacity_mw"]) for row in parts)
    return Modelled(farm, net_gwh / (capacity_mw * 8.76), sigma(()), sigma(OF_THE_YEARS))


def errors(results: list[Modelled], tier: str) -> list[float]:
    return [own.error for own in results if own.farm.tier == tier and own.error is not None]
