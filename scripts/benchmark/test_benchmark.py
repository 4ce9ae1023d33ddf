"""The benchmark's verdict is only as good as its peer and its comparison."""

import os
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

from benchmark import peer
from benchmark.compare import compare
from benchmark.harness import measure

REFERENCE = os.environ.get("OFFING_REFERENCE")


class WithFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Comparison(WithFolder):
    def differences(self, **changes):
        row = {"zone": "A", "turbine": "T", "period": "all", "direction_deg": 0, "speed_from_ms": 4}
        row |= {"net_cf": 0.4, "weibull3_shape": 2.0, "clears": "true"}
        tables = {name: [row] for name in ("zones", "climate", "yield", "wind_rose")}
        peer.write(tables, self.folder / "expected")
        peer.write(tables | {"yield": [row | changes]}, self.folder / "actual")
        return compare(self.folder / "actual", self.folder / "expected").differences

    def test_values_within_their_tolerance_agree(self):
        self.assertEqual(self.differences(net_cf=0.4004, weibull3_shape=2.005, extra=1), [])

    def test_every_other_change_is_a_difference(self):
        for column, value in [
            ("net_cf", 0.4006),
            ("net_cf", None),
            ("net_cf", "NaN"),
            ("weibull3_shape", 2.007),
            ("clears", "false"),
            ("turbine", "U"),
        ]:
            with self.subTest(column=column, value=value):
                self.assertNotEqual(self.differences(**{column: value}), [])


class Harness(unittest.TestCase):
    def test_a_command_that_fails_is_not_timed(self):
        with self.assertRaisesRegex(SystemExit, "status 3"):
            measure([sys.executable, "-c", "raise SystemExit(3)"])


@unittest.skipUnless(REFERENCE, "needs OFFING_REFERENCE")
class Peer(WithFolder):
    def check_case(self, name, unknown_to_peer):
        """Compares with a study on real files, whose atlas scales the peer is given."""
        case = Path(REFERENCE, "cases", name)
        study = peer.Study(case / "study.toml")
        zones = pd.read_csv(case / "expected/zones.csv", index_col="zone")
        cells = peer.read_cells(study)
        if "atlas_scale" in zones:
            scales = zones["atlas_scale"].fillna(1)[[zone["id"] for zone in study.zones]]
            for wind in ("u100", "v100", "u10", "v10"):
                cells[wind] = cells[wind] * xr.DataArray(scales.to_numpy(), dims="zone")
        tables = peer.assess(study, cells)
        for row in tables["zones"]:
            for column in unknown_to_peer:
                del row[column]
        peer.write(tables, self.folder)

        comparison = compare(case / "expected", self.folder)
        self.assertEqual(comparison.differences, [])
        self.assertGreater(comparison.values, 2000)

    def test_one_year_with_temperature_and_pressure(self):
        self.check_case("berlin", unknown_to_peer=[])

    def test_nine_years_with_waves_and_a_raised_hub(self):
        self.check_case("horns-rev", unknown_to_peer=["era5_speed_ms"])

    def test_moist_air(self):
        table = pd.read_csv(Path(REFERENCE, "tables/air_density.csv"))
        for row in table.itertuples():
            state = {"t2m": row.t2m_k, "d2m": row.dewpoint_k, "sp": row.surface_pa}
            air = peer.air({name: np.array([value]) for name, value in state.items()}, row.hub)
            np.testing.assert_allclose(air["air_density_kgm3"], row.rho_iec, rtol=1e-5)
