"""Closes the project's layers of a results folder for a run, and opens them again.

Windows cannot replace an open file. Elsewhere, a layer would go on showing the replaced one.
The layers keep their ids meanwhile, so that layouts, themes and joins still find them.
"""

from __future__ import annotations

import json
from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsDataProvider,
    QgsMapLayer,
    QgsProject,
    QgsReadWriteContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from .refusal import Refusal
from .values import file_of


@dataclass(frozen=True)
class Closed:
    layer_id: str
    source: str
    crs: QgsCoordinateReferenceSystem


def results_in(folder: Path) -> set[Path]:
    """The files that the last run there wrote."""
    try:
        return {folder / name for name in json.loads((folder / "run.json").read_bytes())["outputs"]}
    except (OSError, ValueError, KeyError, TypeError):
        return set()


def close(project: QgsProject, files: set[Path]) -> list[Closed]:
    """Closes none if one has unsaved edits."""
    layers = [own for own in project.mapLayers().values() if file_of(own) in files]
    editing = [own for own in layers if isinstance(own, QgsVectorLayer) and own.isEditable()]
    for layer in editing:
        if layer.isModified():
            raise Refusal(
                f"The layer “{layer.name()}” has unsaved edits, and a run replaces its file, "
                f"{file_of(layer)}",
                "Save or discard them, or choose another folder. Saved edits are moved to "
                "edited/ in the results folder.",
            )
    for layer in editing:
        layer.rollBack()
    closed = [Closed(layer.id(), layer.source(), layer.crs()) for layer in layers]
    for layer in layers:
        # A project that is saved during the run gets this for the layer.
        layer.setOriginalXmlProperties(_as_xml(layer, project))
        if isinstance(layer, QgsVectorLayer):
            # The same numbers may be other features afterwards.
            layer.removeSelection()
        # An attribute table that hears of this empties itself, and in QGIS 3.44 stays empty.
        layer.blockSignals(True)
        _point(layer, "")
        layer.blockSignals(False)
    return closed


def reopen(project: QgsProject, closed: list[Closed]) -> list[QgsMapLayer]:
    """Gives those that are still in the project."""
    layers = []
    for own in closed:
        if (layer := project.mapLayer(own.layer_id)) is not None:
            _point(layer, own.source)
            layer.setCrs(own.crs)
            if layer.isValid():
                layer.setOriginalXmlProperties("")
            layers.append(layer)
    return layers


def _point(layer: QgsMapLayer, source: str) -> None:
    options = QgsDataProvider.ProviderOptions()
    options.transformContext = layer.transformContext()
    layer.setDataSource(source, layer.name(), layer.providerType(), options)


def _as_xml(layer: QgsMapLayer, project: QgsProject) -> str:
    document, context = QDomDocument(), QgsReadWriteContext()
    context.setPathResolver(project.pathResolver())
    element = document.createElement("maplayer")
    layer.writeLayerXml(element, document, context)
    document.appendChild(element)
    return str(document.toString())
