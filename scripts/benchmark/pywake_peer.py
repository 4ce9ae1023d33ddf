"""PyWake's TurbOPark on a layout and a curve. Prints the seconds of the simulation alone."""

import json
import sys
import time

import numpy as np
from py_wake.literature.turbopark import Nygaard_2022
from py_wake.site import UniformSite
from py_wake.wind_turbines import WindTurbine
from py_wake.wind_turbines.power_ct_functions import PowerCtTabular

layout, curve, hourly = (
    np.genfromtxt(path, delimiter=",", names=True, encoding="utf-8") for path in sys.argv[1:4]
)
diameter_m, hub_m = map(float, sys.argv[4:])
speeds_ms = curve["wind_speed_ms"]
table = PowerCtTabular(
    np.r_[0, 2.999, speeds_ms],
    np.r_[0, 0, curve["power_kw"]],
    "kW",
    np.r_[0, 0, curve["thrust_coefficient"]],
)
model = Nygaard_2022(UniformSite(ti=0.06), WindTurbine("synthetic", diameter_m, hub_m, table))

start = time.perf_counter()
result = model(layout["x"], layout["y"], wd=np.arange(360), ws=np.arange(3, 26))
seconds = time.perf_counter() - start

farm_kw = result.Power.values.mean(axis=0) / 1000
hours = zip(
    np.round(hourly["direction_deg"]).astype(int) % 360, hourly["speed_100m_ms"], strict=True
)
free_kw = np.interp(np.arange(3, 26), speeds_ms, curve["power_kw"])
powers = [
    [np.interp(speed, np.arange(3, 26), row, 0, 0) for row in (farm_kw[degree], free_kw)]
    for degree, speed in hours
]
waked_kw, alone_kw = np.mean(powers, axis=0)
print(json.dumps({"seconds": seconds, "wake_loss": 1 - waked_kw / alone_kw}))
