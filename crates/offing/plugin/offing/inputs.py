"""A form's data: its parameters, and the sections of the config that they give."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsMapLayer,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterFile,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterMultipleLayers,
    QgsProcessingParameterRasterLayer,
    QgsProcessingUtils,
    QgsRasterLayer,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from . import rasters
from .config import Table, put
from .forms import Field, advanced, explained, named
from .rasters import Raster
from .refusal import Refusal
from .saved import SavedStudy
from .schema import TURBINES
from .values import file_of, is_temporary, listed, table_rows, whole_path
from .vectors import Vector

# The key of each parameter.
RASTERS = {
    "ATLAS": "atlas.speed",
    "POWER_DENSITY": "atlas.power_density",
    "BATHYMETRY": "bathymetry.path",
}
SERIES = {"ERA5": "era5.paths", "WAVES": "waves.paths"}
PLACES = {"BOUNDARY": "boundary", "SHORE": "shore", "POWER_GRID": "power_grid", "PORTS": "port"}
BUFFER = Field("BUFFER_KM", "exclusion.buffer_km", "Buffer around them")


def data_parameters() -> list[Parameter]:
    def raster(name: str, label: str, is_advanced: bool = False) -> Parameter:
        parameter = QgsProcessingParameterRasterLayer(name, label, optional=True)
        return explained(parameter, RASTERS[name], is_advanced)

    def series(name: str, label: str) -> Parameter:
        folder = QgsProcessingParameterFile.Behavior.Folder
        parameter = QgsProcessingParameterFile(name, label, folder, optional=True)
        return explained(parameter, SERIES[name])

    # The dialog gives indexes: with `usesStaticStrings`, QGIS 3.22 shows a list of blanks.
    turbines = QgsProcessingParameterEnum("TURBINES", "Turbines", TURBINES, True, optional=True)
    curve = QgsProcessingParameterFile("CURVE", "Power curve of another turbine", optional=True)
    return [
        raster("ATLAS", "Wind atlas: mean speed"),
        raster("BATHYMETRY", "Depth grid"),
        series("ERA5", "ERA5: a folder, a file or a pattern"),
        series("WAVES", "Waves: a folder, a file or a pattern"),
        explained(turbines, "turbine.model"),
        explained(curve, "turbine.curve", True),
        raster("POWER_DENSITY", "Wind atlas: power density", True),
    ]


def exclusion_parameters() -> list[Parameter]:
    layers = QgsProcessingParameterMultipleLayers(
        "EXCLUSIONS", "Exclusions", QgsProcessing.SourceType.TypeMapLayer, optional=True
    )
    buffers = QgsProcessingParameterMatrix(
        "BUFFERS", "Buffers of single exclusions", 1, False, ["Layer", "km"], optional=True
    )
    buffers.setHelp("A layer's name, and the buffer that it has in place of the common one.")
    barriers = QgsProcessingParameterMultipleLayers(
        "BARRIERS",
        "Exclusions that bar cables too",
        QgsProcessing.SourceType.TypeMapLayer,
        optional=True,
    )
    return [
        explained(layers, "exclusion"),
        explained(barriers, "exclusion.cable_factor"),
        BUFFER.parameter(),
        advanced(buffers),
    ]


def place_parameters() -> list[Parameter]:
    any_kind = QgsProcessing.SourceType.TypeVectorAnyGeometry
    landfalls = QgsProcessingParameterFeatureSource(
        "LANDFALLS", "Landfalls", [QgsProcessing.SourceType.TypeVectorPoint], optional=True
    )
    return [
        _place("POWER_GRID", "Power grid", any_kind),
        explained(landfalls, "cables.landfalls", True),
        advanced(_place("SHORE", "Shore", any_kind)),
        advanced(_place("PORTS", "Ports", any_kind)),
    ]


def boundary_parameter() -> Parameter:
    return _place("BOUNDARY", "Boundary", QgsProcessing.SourceType.TypeVectorPolygon)


def _place(name: str, label: str, kind: QgsProcessing.SourceType) -> Parameter:
    parameter = QgsProcessingParameterFeatureSource(name, label, [kind], optional=True)
    return explained(parameter, PLACES[name])


@dataclass(frozen=True)
class Exclusion:
    name: str
    layer: Vector | Raster
    buffer_km: float | None
    bars_cables: bool


class Inputs:
    def __init__(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        self.rasters = {
            key: [rasters.read(own, context) for own in listed(values[name])]
            for name, key in RASTERS.items()
            if values[name] is not None
        }
        self.series = {
            key: [_series(own) for own in listed(values[name])]
            for name, key in SERIES.items()
            if values[name] is not None
        }
        self.places = {
            section: Vector(values[name], context)
            for name, section in PLACES.items()
            if values[name] is not None
        }
        landfalls = values["LANDFALLS"]
        self.landfalls = None if landfalls is None else Vector(landfalls, context)
        self.turbines = _turbines(values["TURBINES"])
        self.turbines += [{"curve": whole_path(own)} for own in listed(values["CURVE"])]
        self.exclusions = _exclusions(values, context)
        self.has_idle_buffer = not self.exclusions and BUFFER.changed(values[BUFFER.name])

    def sections(self, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        config: Table = {}
        for key, layers in self.rasters.items():
            paths = [raster_path(own, saved, feedback) for own in layers]
            put(config, key, paths[0] if len(paths) == 1 else paths)
        for section in ("atlas", "bathymetry"):
            of_section = [
                own for key in self.rasters if key.startswith(section) for own in self.rasters[key]
            ]
            if (nodata := _common_nodata(of_section)) is not None:
                config[section]["nodata"] = nodata
        for key, paths in self.series.items():
            put(config, key, paths)
        for section, layer in self.places.items():
            config[section] = layer.keys(section, saved, feedback)
        if self.turbines:
            config["turbine"] = self.turbines
        if self.exclusions:
            config["exclusion"] = [_keys(own, saved, feedback) for own in self.exclusions]
        if self.has_idle_buffer:
            feedback.pushWarning("The buffer has no effect without an exclusion.")
        return config

    def landfall_keys(self, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        assert self.landfalls
        names = {"path": "landfalls", "layer": "landfalls_layer"}
        keys = self.landfalls.keys("landfalls", saved, feedback)
        return {names[key]: value for key, value in keys.items()}


def _series(value: Any) -> Path:
    file = file_of(value) if isinstance(value, QgsMapLayer) else None
    return file or whole_path(str(value))


def _turbines(value: Any) -> list[Table]:
    """Built-in models or files of curves, in a list or with commas between."""
    turbines: list[Table] = []
    for item in listed(value):
        text = str(item)
        for word in [text] if Path(text).is_file() else re.split("[,;\n]", text):
            name = named(word.strip(), TURBINES)
            if name not in TURBINES and Path(name).is_file():
                turbines.append({"curve": whole_path(name)})
            elif name:
                turbines.append({"model": name})
    return turbines


def _exclusions(values: dict[str, Any], context: QgsProcessingContext) -> list[Exclusion]:
    # A layer may be in both lists, and under another of its names in each.
    given, barriers = (_found(values[name], context) for name in ("EXCLUSIONS", "BARRIERS"))
    barred = [found for _, found in barriers]
    layers: dict[str, Vector | Raster] = {}
    barring = set()
    for value, found in [own for own in given if own[1] not in barred] + barriers:
        is_raster = isinstance(found, QgsRasterLayer)
        layer = rasters.read(found, context) if is_raster else Vector(value, context)
        if layer.name in layers:
            raise Refusal(f"Two exclusions are called “{layer.name}”", "Rename one of the layers.")
        layers[layer.name] = layer
        if found in barred:
            barring.add(layer.name)
    buffers_km = _buffers_km(values["BUFFERS"])
    for name in buffers_km.keys() - layers.keys():
        raise Refusal(
            f"“{name}” has a buffer, but is not among the exclusions",
            f"They are: {', '.join(layers) or 'none'}.",
        )
    common_km = BUFFER.changed(values[BUFFER.name])
    return [
        Exclusion(name, own, buffers_km.get(name, common_km), name in barring)
        for name, own in layers.items()
    ]


def _found(given: Any, context: QgsProcessingContext) -> list[tuple[Any, Any]]:
    """Each value, with the layer that it names."""
    pairs = []
    for value in listed(given):
        _refuse_twins(value, context)
        found = isinstance(value, str) and QgsProcessingUtils.mapLayerFromString(value, context)
        pairs.append((value, found if isinstance(found, QgsMapLayer) else value))
    return pairs


def _refuse_twins(value: Any, context: QgsProcessingContext) -> None:
    """The dialog names a layer by its source, which a duplicate shares."""
    layers = context.project().mapLayers().values() if context.project() else []
    twins = [own for own in layers if own.source() == value]
    if len(twins) > 1 and any(own.isModified() or own.crs() != twins[0].crs() for own in twins):
        names = " and ".join(sorted(f"“{own.name()}”" for own in twins))
        raise Refusal(
            f"{names} show one file differently, and it is not clear which is the exclusion",
            "Save their edits and give them one coordinate system, or remove all but one.",
        )


def _buffers_km(table: Any) -> dict[str, float]:
    buffers_km = {}
    for name, km in table_rows(table, 2):
        try:
            buffers_km[name] = float(km)
        except ValueError:
            raise Refusal(
                f"The buffer of “{name}” is “{km}”, which is not a number",
                "Give each row a layer's name and its km, such as 1.5.",
            ) from None
    return buffers_km


def _keys(exclusion: Exclusion, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
    layer = exclusion.layer
    keys: Table = {"name": exclusion.name}
    if isinstance(layer, Vector):
        keys.update(layer.keys("exclusion", saved, feedback))
    elif layer.nodata is None:
        keys["path"] = raster_path(layer, saved, feedback)
    else:
        cause = f"The exclusion “{layer.name}” has a no-data value that only QGIS knows"
        raise Refusal(cause, rasters.SAVE_IT)
    if exclusion.bars_cables:
        keys["cable_factor"] = math.inf
    return {**keys, "buffer_km": exclusion.buffer_km} if exclusion.buffer_km else keys


def raster_path(raster: Raster, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Path:
    if is_temporary(raster.file) and not is_temporary(saved.folder):
        feedback.pushWarning(
            f"“{raster.name}” is a temporary file, so the saved config will not run once QGIS has "
            f"closed. {rasters.SAVE_IT}"
        )
    return raster.path(saved)


def _common_nodata(layers: list[Raster]) -> float | None:
    """A section has one `nodata` for all its rasters."""
    values = {layer.nodata for layer in layers}
    if len(values) > 1:
        names = " and ".join(f"“{layer.name}”" for layer in layers)
        raise Refusal(
            f"{names} differ in their added no-data value",
            "Give them the same one under Properties > Transparency.",
        )
    return values.pop() if values else None
