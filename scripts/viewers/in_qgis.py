"""Run by Debian's own Python, which has QGIS: describes files as JSON, and draws a project.

in_qgis.py PROJECT.qgz PICTURE.png
in_qgis.py LAYER...
"""

import json
import sys
from typing import Any

from qgis.core import (
    NULL,
    QgsApplication,
    QgsCoordinateTransform,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsRasterLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize

WIDTH_PX = 1200


def describe(layer: Any) -> dict[str, Any]:
    renderer = layer.renderer()
    facts = {
        "name": layer.name(),
        "source": layer.source(),
        "valid": layer.isValid(),
        "spatial": layer.isSpatial(),
        "crs": layer.crs().authid(),
        "renderer": renderer.type() if renderer else None,
    }
    if isinstance(layer, QgsVectorLayer):
        fields = layer.fields()
        facts["types"] = {field.name(): field.typeName() for field in fields}
        facts["aliases"] = {field.name(): field.alias() for field in fields}
        facts["features"] = layer.featureCount()
        if "zone" in fields.names():
            facts["zones"] = sorted(
                v for v in layer.uniqueValues(fields.indexOf("zone")) if v != NULL
            )
    return facts


def draw(project: Any, picture: str) -> dict[str, Any]:
    """Draws the project as it opens. Gives the labels, and where each zone lies in the picture."""
    root = project.layerTreeRoot()
    extent = project.viewSettings().defaultViewExtent()
    settings = QgsMapSettings()
    settings.setLayers([layer for layer in root.checkedLayers() if layer.isSpatial()])
    settings.setDestinationCrs(project.crs())
    settings.setOutputSize(QSize(WIDTH_PX, round(WIDTH_PX * extent.height() / extent.width())))
    settings.setExtent(extent)
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(picture)

    zones = next(layer for layer in root.layerOrder() if layer.name().startswith("Zones"))
    to_view = QgsCoordinateTransform(zones.crs(), project.crs(), project)
    pixels = {}
    for zone in zones.getFeatures():
        inside = to_view.transform(zone.geometry().pointOnSurface().asPoint())
        pixel = settings.mapToPixel().transform(inside)
        pixels[zone["zone"]] = [int(pixel.x()), int(pixel.y())]
    labels = job.takeLabelingResults()
    return {
        "pixels": pixels,
        "labels": [label.labelText for label in labels.labelsWithinRect(extent)],
        "legend": {
            r.label(): r.symbol().color().name() for r in zones.renderer().rootRule().children()
        },
    }


def open_project(path: str, picture: str) -> dict[str, Any]:
    project = QgsProject.instance()
    project.read(path)
    root = project.layerTreeRoot()
    return {
        "title": project.title(),
        "crs": project.crs().authid(),
        "groups": [group.name() for group in root.findGroups()],
        "in_tree": sum(node.layer() is not None for node in root.findLayers()),
        "layers": [describe(layer) for layer in project.mapLayers().values()],
        **draw(project, picture),
    }


def open_alone(source: str) -> dict[str, Any]:
    if source.endswith(".tif"):
        return describe(QgsRasterLayer(source))
    return describe(
        QgsVectorLayer(source, "", "delimitedtext" if source.startswith("file:") else "ogr")
    )


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    paths = sys.argv[1:]
    is_project = paths[0].endswith(".qgz")
    print(json.dumps(open_project(*paths) if is_project else [open_alone(path) for path in paths]))
    application.exitQgis()
