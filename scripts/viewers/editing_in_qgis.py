"""Run by Debian's own Python: holds a project open in QGIS, and obeys a line at a time.

editing_in_qgis.py PROJECT.qgz

Each line names a function below, with a word for it. The answer is a line too.
"""

import sys

from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QSize


def zones() -> QgsVectorLayer:
    layers = QgsProject.instance().mapLayers().values()
    return next(layer for layer in layers if layer.name().startswith("Zones"))


def look(_: str) -> bool:
    """Draws every layer, and starts and abandons an edit."""
    settings = QgsMapSettings()
    settings.setLayers(
        [own for own in QgsProject.instance().mapLayers().values() if own.isSpatial()]
    )
    settings.setOutputSize(QSize(300, 300))
    settings.setExtent(zones().extent())
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return bool(zones().startEditing() and zones().rollBack())


def rename_zone(name: str) -> bool:
    layer = zones()
    layer.startEditing()
    layer.changeAttributeValue(min(layer.allFeatureIds()), layer.fields().indexOf("zone"), name)
    return bool(layer.commitChanges())


def add_layer(name: str) -> bool:
    """Saves a point into the GeoPackage, and adds it to the project."""
    scratch, point = QgsVectorLayer("Point?crs=EPSG:4326", name, "memory"), QgsFeature()
    point.setGeometry(QgsGeometry.fromWkt("POINT (1 2)"))
    scratch.dataProvider().addFeature(point)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.layerName = name
    options.actionOnExistingFile = QgsVectorFileWriter.CreateOrOverwriteLayer
    package, project = zones().source().partition("|")[0], QgsProject.instance()
    QgsVectorFileWriter.writeAsVectorFormatV3(scratch, package, project.transformContext(), options)
    return bool(project.addMapLayer(QgsVectorLayer(f"{package}|layername={name}", name)).isValid())


def save_project(title: str) -> bool:
    QgsProject.instance().setTitle(title)
    return bool(QgsProject.instance().write())


if __name__ == "__main__":
    application = QgsApplication([], False)
    application.initQgis()
    print(QgsProject.instance().read(sys.argv[1]), flush=True)
    actions = {action.__name__: action for action in (look, rename_zone, add_layer, save_project)}
    for line in sys.stdin:
        action, _, word = line.strip().partition(" ")
        print(actions[action](word), flush=True)
    QgsProject.instance().clear()
    application.exitQgis()
