"""Compares two folders of result tables by row key and column name."""

import csv
from dataclasses import dataclass, field
from pathlib import Path

KEYS = {
    "zones.csv": ("zone",),
    "climate.csv": ("zone", "period"),
    "yield.csv": ("zone", "turbine", "period"),
    "wind_rose.csv": ("zone", "period", "direction_deg", "speed_from_ms"),
}

# (absolute, relative)
DEFAULT_TOLERANCE = (1e-4, 0.001)
TOLERANCES = {
    "era5_cell_km": (0.05, 0.001),
    "weibull3_scale_ms": (0.02, 0.0),
    "weibull3_location_ms": (0.02, 0.0),
    "weibull3_shape": (0.0, 0.003),
    "weibull3_r2": (0.0, 0.003),
    "weibull3_rmse": (0.0, 0.05),
    "net_aep_weibull_gwh": (0.0, 0.003),
    "net_cf_weibull": (0.0, 0.003),
}

Row = dict[str, str]


@dataclass
class Comparison:
    values: int = 0
    differences: list[str] = field(default_factory=list)


def compare(actual: Path, expected: Path) -> Comparison:
    """Both must have the same rows. Columns that only `actual` has are not checked."""
    result = Comparison()
    for table, key in KEYS.items():
        got, wanted = read_rows(actual / table, key), read_rows(expected / table, key)
        result.differences += [f"{table} {row}: not expected" for row in got if row not in wanted]
        for name, row in wanted.items():
            if name not in got:
                result.differences.append(f"{table} {name}: missing")
                continue
            for column, text in row.items():
                if not is_comparable(column, row):
                    continue
                result.values += 1
                found = got[name].get(column)
                if found is None or not agrees(column, found, text):
                    result.differences.append(f"{table} {name} {column}: {found!r}, not {text!r}")
    return result


def read_rows(path: Path, key: tuple[str, ...]) -> dict[str, Row]:
    with path.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    keyed = {"/".join(plain(row[column]) for column in key): row for row in rows}
    if not rows or len(keyed) != len(rows):
        raise SystemExit(f"{path} has no rows, or two for one {', '.join(key)}")
    return keyed


def plain(text: str) -> str:
    """One spelling for `4` and `4.0`."""
    try:
        return f"{float(text):g}"
    except ValueError:
        return text


def is_comparable(column: str, row: Row) -> bool:
    """In a month or a season the likelihood is too flat to settle three parameters."""
    return not column.startswith("weibull3_") or row["period"] == "all" or row["period"].isdigit()


def agrees(column: str, actual: str, expected: str) -> bool:
    try:
        got, wanted = float(actual), float(expected)
    except ValueError:
        return actual == expected
    absolute, relative = TOLERANCES.get(column, DEFAULT_TOLERANCE)
    return abs(got - wanted) <= absolute + relative * abs(wanted)
