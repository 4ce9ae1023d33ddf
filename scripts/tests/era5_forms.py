"""One synthetic year of ERA5, and writers for the forms in which analysts have it."""

import zipfile

import eccodes
import numpy as np
import pandas as pd
import xarray as xr

UNITS = dict.fromkeys(["u100", "v100", "u10", "v10"], "m s**-1") | {
    "t2m": "K",
    "d2m": "K",
    "sp": "Pa",
}
PARAMETERS = {"u100": 228246, "v100": 228247, "u10": 165, "v10": 166, "t2m": 167, "d2m": 168}
PARAMETERS |= {"sp": 134, "lsm": 172, "swh": 140229, "u": 131, "sst": 34}
PARAMETERS |= {"si100": 228249, "si10": 207}


def synthetic_year(year=2020, lons=(-0.25, 0.0, 0.25), lats=(55.25, 55.0)):
    """Smooth in time, so that coarser steps sample it fairly, and different in every cell."""
    times = pd.date_range(f"{year}-01-01", f"{year}-12-31 23:00", freq="h")
    phase = 2 * np.pi * np.arange(times.size)[:, None, None] / times.size
    cell = 1 + 0.04 * np.arange(len(lats) * len(lons)).reshape(1, len(lats), len(lons))
    u = (3 + 7 * np.sin(13 * phase) + 4 * np.sin(5 * phase + year)) * cell
    v = (6 * np.cos(7 * phase) + 3 * np.sin(2 * phase)) * cell
    ratio = 0.8 + 0.05 * np.sin(3 * phase)
    t2m = 283 - 7 * np.cos(phase) + cell
    values = {"u100": u, "v100": v, "u10": u * ratio, "v10": v * ratio, "t2m": t2m, "d2m": t2m - 3}
    values["sp"] = 101000 + 1200 * np.sin(11 * phase) * cell
    axes = {"valid_time": times, "latitude": list(lats), "longitude": list(lons)}
    variables = {
        name: (list(axes), v.astype("f4"), {"units": UNITS[name]}) for name, v in values.items()
    }
    return xr.Dataset(variables, axes)


def with_expver(data, provisional_steps=0):
    final_steps = data.valid_time.size - provisional_steps
    versions = np.array(["0001"] * final_steps + ["0005"] * provisional_steps, dtype=object)
    return data.assign_coords(number=0, expver=("valid_time", versions))


def write_new(data, path):
    """As the Climate Data Store has written NetCDF since 2024."""
    encoding = {name: {"zlib": True, "complevel": 1, "shuffle": True} for name in data.data_vars}
    encoding["valid_time"] = {"units": "seconds since 1970-01-01", "dtype": "int64"}
    data.to_netcdf(path, encoding=encoding)


def packing(values):
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    scale = (high - low) / 65533 or 1.0
    return {
        "dtype": "int16",
        "scale_factor": scale,
        "add_offset": (low + high) / 2,
        "_FillValue": -32767,
    }


def write_old(data, path):
    """As it did before: classic NetCDF, each variable packed over its own range."""
    data = data.rename(valid_time="time").astype("f8")
    encoding = {name: packing(data[name]) for name in data.data_vars}
    encoding["time"] = {"units": "hours since 1900-01-01 00:00:00.0", "dtype": "int32"}
    encoding |= {axis: {"dtype": "f4"} for axis in ("latitude", "longitude")}
    data.to_netcdf(path, format="NETCDF3_64BIT", encoding=encoding)


def write_grib(data, path, edition=1, provisional_steps=0, **keys):
    """Through ecCodes, with the padding that MARS leaves after each message."""
    lats, lons = data.latitude.values, data.longitude.values
    times = pd.DatetimeIndex(data.valid_time.values)
    grid = {
        "Ni": lons.size,
        "Nj": lats.size,
        "jScansPositively": int(lats[-1] > lats[0]),
        "latitudeOfFirstGridPointInDegrees": lats[0],
        "latitudeOfLastGridPointInDegrees": lats[-1],
        "longitudeOfFirstGridPointInDegrees": lons[0],
        "longitudeOfLastGridPointInDegrees": lons[-1],
        "iDirectionIncrementInDegrees": (lons[1] - lons[0]) % 360,
        "jDirectionIncrementInDegrees": abs(lats[1] - lats[0]),
    }
    handles = {}
    for name in data.data_vars:
        handle = handles[name] = eccodes.codes_grib_new_from_samples(
            f"regular_ll_sfc_grib{edition}"
        )
        if edition == 2:
            eccodes.codes_set(handle, "setLocalDefinition", 1)
        for key, value in {**grid, "paramId": PARAMETERS[name], "bitsPerValue": 16}.items():
            eccodes.codes_set(handle, key, value.item() if hasattr(value, "item") else value)
        eccodes.codes_set(handle, "bitmapPresent", int(data[name].isnull().any()))
        eccodes.codes_set_values(handle, np.arange(lons.size * lats.size, dtype="f8"))
        for key, value in keys.items():
            eccodes.codes_set(handle, key, value)
    values = {name: data[name].fillna(9999).values.astype("f8") for name in handles}
    with path.open("wb") as file:
        for step, time in enumerate(times):
            for name, handle in handles.items():
                if step == times.size - provisional_steps:
                    eccodes.codes_set(handle, "experimentVersionNumber", "0005")
                eccodes.codes_set_long(handle, "dataDate", int(time.strftime("%Y%m%d")))
                eccodes.codes_set_long(handle, "dataTime", time.hour * 100)
                eccodes.codes_set_values(handle, values[name][step].ravel())
                message = eccodes.codes_get_message(handle)
                file.write(message + bytes(-len(message) % 120))
    for handle in handles.values():
        eccodes.codes_release(handle)


def write_zip(path, members):
    """Zips files under the names given, and removes them."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.write(member, name)
            member.unlink()


def as_frame(data):
    """As the time-series product's CSV has it."""
    frame = data.to_dataframe().reset_index()
    return frame[["valid_time", *data.data_vars, "latitude", "longitude"]]


def config(lon=-0.05, lat=55.03, more="", paths="era5"):
    return f"""[era5]\npaths = "{paths}"\n{more}
[[zone]]\nid = "A"\nlon = {lon}\nlat = {lat}\n[[turbine]]\nmodel = "IEA-15-240"\n"""
