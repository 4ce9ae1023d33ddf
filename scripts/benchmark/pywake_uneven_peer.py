"""PyWake on a case of `uneven`, step by step. Prints each model's wake loss."""

import json
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from py_wake.deficit_models import NOJDeficit
from py_wake.deficit_models.utils import ct2a_mom1d
from py_wake.literature.gaussian_models import Bastankhah_PorteAgel_2014
from py_wake.literature.turbopark import Nygaard_2022
from py_wake.site import XRSite
from py_wake.site.shear import PowerShear
from py_wake.superposition_models import SquaredSum
from py_wake.wind_farm_models import PropagateDownwind
from py_wake.wind_turbines import WindTurbines
from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

from benchmark.uneven import KINDS, SHEAR

folder = Path(sys.argv[1])
layout, wind = pd.read_csv(folder / "layout.csv"), pd.read_csv(folder / "wind.csv")
tables = []
for name in KINDS:
    curve = pd.read_csv(folder / f"{name}.csv")
    # PyWake would hold a table's end values beyond the cut-in and the cut-out.
    speeds_ms = np.r_[0, 2.9999, curve.wind_speed_ms, 25.0001, 100]
    power_kw, thrust = (np.pad(curve[own], 2) for own in ("power_kw", "thrust_coefficient"))
    tables.append(PowerCtTabular(speeds_ms, power_kw, "kW", thrust))
_, diameters_m, hubs_m = zip(*KINDS.values(), strict=True)
turbines = WindTurbines(list(KINDS), diameters_m, hubs_m, tables)
kinds = layout.kind.map(list(KINDS).index).to_numpy()

flow = xr.Dataset({"P": 1.0, "TI": 0.06, "Speedup": ("i", layout.speed_up)}, {"i": layout.index})
site = XRSite(flow, shear=PowerShear(h_ref=100, alpha=SHEAR))
models = {
    "turbopark": Nygaard_2022(site, turbines),
    "gaussian": Bastankhah_PorteAgel_2014(site, turbines, k=0.0324555),
    "jensen": PropagateDownwind(site, turbines, NOJDeficit(k=0.04, ct2a=ct2a_mom1d), SquaredSum()),
}
steps = {"wd": wind.from_deg.to_numpy(), "ws": wind.speed_ms.to_numpy(), "time": True}
losses = {}
for name, model in models.items():
    result = model(layout.x.to_numpy(), layout.y.to_numpy(), type=kinds, **steps)
    free_w = turbines.power(result.WS.transpose("wt", ...).values, type=kinds[:, None])
    losses[name] = float(1 - result.Power.sum() / free_w.sum())
print(json.dumps(losses))
