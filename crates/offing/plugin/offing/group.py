"""Shows a run's own `study.qgz` as one group of the open project."""

from __future__ import annotations

from collections import Counter
from pathlib import Path

from qgis import utils
from qgis.core import (
    QgsLayerTree,
    QgsLayerTreeGroup,
    QgsLayerTreeLayer,
    QgsMapLayer,
    QgsProject,
)
from qgis.PyQt.QtXml import QDomDocument

from .refusal import Refusal
from .values import file_of

PROJECT = "study.qgz"

# Properties of the tree's nodes, so that a layer which the user duplicates is the user's. They hold
# no absolute path, so that a project can move with its results.
IS_STUDY = "offing/study"
KEY = "offing/key"


def own_nodes(project: QgsProject, folder: Path) -> dict[str, QgsLayerTreeLayer]:
    """What earlier runs into the folder added, by key, wherever the user has moved it."""
    root = project.layerTreeRoot()
    nodes = {}
    for node in root.findLayers():
        key = node.customProperty(KEY, "")
        if key and node.layer() and file_of(node.layer()) == folder / key.partition("|")[0]:
            nodes[key] = node
    if not nodes and _is_the_study(project, folder):
        return _keyed(root, folder)
    return nodes


def show(project: QgsProject, folder: Path) -> None:
    """Layers that are there already keep their place and their tick, and take the new style."""
    study = QgsProject()
    if not study.read(str(folder / PROJECT)):
        raise Refusal(f"{folder / PROJECT} cannot be read: {study.error()}", "Run the study again.")
    fresh = _keyed(study.layerTreeRoot(), folder)
    for key, node in fresh.items():
        node.setCustomProperty(KEY, key)
    earlier = own_nodes(project, folder)
    root = project.layerTreeRoot()
    if _is_the_study(project, folder):
        group = root
    else:
        group = next((own for own in map(_group_of, earlier.values()) if own is not None), None)
        if group is None:
            group = root.insertGroup(0, "")
            group.setCustomProperty(IS_STUDY, True)
        group.setName(f"{study.title()} ({folder.name})")
    for key in earlier.keys() - fresh.keys():
        _remove(earlier.pop(key), group, project)
    was_empty = not project.count()
    _merge(study.layerTreeRoot(), group, earlier, project)
    if was_empty:
        _take_view(study, project)
    project.setDirty(True)
    study.clear()


def _take_view(study: QgsProject, project: QgsProject) -> None:
    """QGIS would give a new project the degrees of its first layer, which stretch the map."""
    is_on_screen = utils.iface is not None and project is QgsProject.instance()
    if is_on_screen:
        # Otherwise it does that later.
        utils.iface.layerTreeCanvasBridge().setCanvasLayers()
    project.setCrs(study.crs())
    if is_on_screen:
        canvas = utils.iface.mapCanvas()
        canvas.setDestinationCrs(study.crs())
        canvas.setExtent(study.viewSettings().defaultViewExtent())
        canvas.refresh()


def _is_the_study(project: QgsProject, folder: Path) -> bool:
    return bool(project.fileName()) and Path(project.fileName()).resolve() == folder / PROJECT


def _keyed(root: QgsLayerTreeGroup, folder: Path) -> dict[str, QgsLayerTreeLayer]:
    """A key is a source within the folder, and a number, since two layers may share a source."""
    nodes = {}
    seen: Counter[str] = Counter()
    for node in root.findLayers():
        file = file_of(node.layer()) if node.layer() else None
        if file and file.is_relative_to(folder):
            options = node.layer().source().partition("|")[2]
            source = f"{file.relative_to(folder).as_posix()}|{options}"
            seen[source] += 1
            nodes[f"{source}|{seen[source]}"] = node
    return nodes


def _group_of(node: QgsLayerTreeLayer) -> QgsLayerTreeGroup | None:
    while node is not None and not node.customProperty(IS_STUDY):
        node = node.parent()
    return node


def _remove(node: QgsLayerTreeLayer, group: QgsLayerTreeGroup, project: QgsProject) -> None:
    parent, layer_id = node.parent(), node.layerId()
    parent.removeChildNode(node)
    project.removeMapLayer(layer_id)
    while parent is not group and not parent.children() and _group_of(parent) is group:
        empty, parent = parent, parent.parent()
        parent.removeChildNode(empty)


def _merge(
    fresh: QgsLayerTreeGroup,
    group: QgsLayerTreeGroup,
    earlier: dict[str, QgsLayerTreeLayer],
    project: QgsProject,
) -> None:
    for index, child in enumerate(fresh.children()):
        place = min(index, len(group.children()))
        if QgsLayerTree.isGroup(child):
            namesakes = (own for own in group.findGroups() if own.name() == child.name())
            inner = next(namesakes, None)
            if inner is None:
                inner = _like(child, group.insertGroup(place, child.name()))
            _merge(child, inner, earlier, project)
            inner.setIsMutuallyExclusive(child.isMutuallyExclusive())
            if not inner.children():
                group.removeChildNode(inner)
        elif (key := child.customProperty(KEY)) in earlier:
            earlier[key].setCustomProperty(KEY, key)
            _restyle(earlier[key].layer(), child.layer())
        elif key:
            layer = project.addMapLayer(child.layer().clone(), False)
            _restyle(layer, child.layer())
            _like(child, group.insertLayer(place, layer))


def _like(model: QgsLayerTreeGroup, node: QgsLayerTreeGroup) -> QgsLayerTreeGroup:
    node.setItemVisibilityChecked(model.itemVisibilityChecked())
    node.setExpanded(model.isExpanded())
    for name in model.customProperties():
        node.setCustomProperty(name, model.customProperty(name))
    return node


def _restyle(layer: QgsMapLayer, model: QgsMapLayer) -> None:
    """The classes follow the figures, so an earlier style would leave some zones undrawn."""
    style = QDomDocument()
    model.exportNamedStyle(style)
    layer.importNamedStyle(style)
    layer.setName(model.name())
    layer.setCrs(model.crs())
    layer.emitStyleChanged()
    layer.triggerRepaint()
