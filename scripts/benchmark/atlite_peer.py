"""atlite's mean capacity factors from a study's ERA5 files and curves.

The wind is loaded once for all the turbines, and air density is left out, which both favour it.
"""

import sys
import tomllib
from pathlib import Path

import atlite
import numpy as np
import xarray as xr

path, out = map(Path, sys.argv[1:])
config = tomllib.loads(path.read_text())
files = [path.parent / name for name in config["era5"]["paths"]]
era5 = xr.open_mfdataset(files, chunks={}, coords="minimal", compat="override", engine="netcdf4")
era5 = era5.rename(valid_time="time", longitude="x", latitude="y")
high, low = np.hypot(era5.u100, era5.v100), np.hypot(era5.u10, era5.v10)
wind = xr.Dataset({"wnd100m": high, "wnd_shear_exp": np.log(high / low) / np.float32(np.log(10))})
wind = wind.reset_coords(drop=True).persist().sortby("y").assign_attrs(module="era5")
cutout = atlite.Cutout(out / "unsaved.nc", data=wind)

for turbine in config["turbine"]:
    speeds_ms, powers_kw = np.loadtxt(path.parent / turbine["curve"], delimiter=",", skiprows=1).T
    curve = {
        "V": np.r_[0, speeds_ms[0], speeds_ms, speeds_ms[-1]],
        "POW": np.r_[0, 0, powers_kw, 0] / 1000,
        "P": turbine["rated_kw"] / 1000,
        "hub_height": turbine["hub_height_m"],
    }
    mean = cutout.wind(
        curve, capacity_factor=True, interpolation_method="power", show_progress=False
    )
    np.save(out / f"{turbine['id']}.npy", mean.transpose("y", "x").values[::-1])
