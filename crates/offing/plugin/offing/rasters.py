"""A raster layer or a path, as a file that the program reads as QGIS shows it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from osgeo import gdal
from qgis.core import QgsProcessingContext, QgsRasterLayer

from .refusal import Refusal
from .saved import SavedStudy
from .values import open_layer, source_parts, whole_path

SAVE_IT = "Save it as a GeoTIFF with Export > Save As, and choose that."
# One of a file's grids, as in NETCDF:"file.nc":elevation.
VARIABLE = re.compile(r'(?P<driver>\w+):"(?P<file>.+)"(?P<variable>:.+)')


@dataclass(frozen=True)
class Raster:
    name: str
    file: Path
    # For a variable of the file, or a coordinate system set in QGIS: a VRT that says so.
    virtual: str | None = field(default=None, repr=False)
    # What the user added in the layer's properties.
    nodata: float | None = None

    def path(self, saved: SavedStudy) -> Path:
        if (text := self.virtual) is None:
            return self.file
        return saved.export("raster.vrt", lambda path: path.write_bytes(text.encode()))


def read(value: Any, context: QgsProcessingContext) -> Raster:
    layer = open_layer(value, context)
    if layer is None and not VARIABLE.match(str(value)):
        # The program reads more than QGIS opens as one layer, such as a folder of tiles.
        path = whole_path(str(value))
        return Raster(path.stem, path)
    if layer is None:
        layer = QgsRasterLayer(value, value)
    name = f"The layer “{layer.name()}”"
    if not isinstance(layer, QgsRasterLayer) or not layer.isValid():
        raise Refusal(f"{name} is not a raster that QGIS can read", "Choose another.")
    parts = source_parts(layer)
    variable = VARIABLE.match(layer.source())
    file = whole_path(variable["file"] if variable else parts.get("path", ""))
    is_whole_file = bool(variable) or layer.source() == parts.get("path")
    if layer.providerType() != "gdal" or not is_whole_file or not file.is_file():
        raise Refusal(f"{name} is not a plain file on this computer", SAVE_IT)
    is_set = layer.crs().isValid() and layer.crs() != layer.dataProvider().crs()
    source = f'{variable["driver"]}:"{file}"{variable["variable"]}' if variable else str(file)
    virtual = _virtual(layer, source, is_set) if variable or is_set else None
    return Raster(layer.name(), file, virtual, _nodata(layer))


def _virtual(layer: QgsRasterLayer, source: str, with_crs: bool) -> str:
    system = layer.crs().toWkt(layer.crs().WktVariant.WKT_PREFERRED_GDAL) if with_crs else None
    dataset = gdal.Translate("", source, format="VRT", outputSRS=system)
    if dataset is None:
        raise Refusal(f"The layer “{layer.name()}” cannot be passed on", SAVE_IT)
    return str(dataset.GetMetadata("xml:VRT")[0])


def _nodata(layer: QgsRasterLayer) -> float | None:
    provider = layer.dataProvider()
    bands = range(1, layer.bandCount() + 1)
    ends = {
        end
        for band in bands
        for span in provider.userNoDataValues(band)
        for end in (span.min(), span.max())
    }
    ignores_its_own = any(
        provider.sourceHasNoDataValue(band) and not provider.useSourceNoDataValue(band)
        for band in bands
    )
    if len(ends) > 1 or ignores_its_own:
        raise Refusal(
            f"The layer “{layer.name()}” has no-data settings that Offing cannot repeat",
            "Under Properties > Transparency, keep the file's own value and add one at most.",
        )
    return ends.pop() if ends else None
