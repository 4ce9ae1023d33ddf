"""Run by a QGIS's own Python: installs the plugin's zip, and then obeys a line at a time.

plugin_host.py ZIP

A line is JSON: the name of a function below, its arguments and its keywords. So is the answer.
"""

import json
import os
import sys
import threading
import time
import traceback
from pathlib import Path

import qgis.utils
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, Qt

APPLICATION = QgsApplication([], False)
APPLICATION.initQgis()
PROJECT = QgsProject.instance()
OUTSIDE = []
LOGS = []


class Log(QgsProcessingFeedback):
    """`steps` maps a word to a function's name and arguments, for when the word is first logged."""

    def __init__(self, steps):
        super().__init__()
        self.steps, self.seen = (
            dict(steps),
            {"notes": [], "warnings": [], "errors": [], "stages": []},
        )
        self.seen["progress"] = []
        self.progressChanged.connect(
            self.seen["progress"].append, Qt.ConnectionType.DirectConnection
        )

    def add(self, kind, text):
        self.seen[kind].append(text)
        for word in [word for word in self.steps if word in text]:
            name, *arguments = self.steps.pop(word)
            self.seen[name] = self.cancel() if name == "cancel" else globals()[name](*arguments)

    def pushInfo(self, text):
        self.add("notes", text)

    def pushWarning(self, text):
        self.add("warnings", text)

    def reportError(self, text, _is_fatal=False):
        self.add("errors", text)

    def setProgressText(self, text):
        self.add("stages", text)


def install(archive):
    from processing.core.Processing import Processing
    from pyplugin_installer.unzip import unzip

    Processing.initialize()
    folder = Path(QgsApplication.qgisSettingsDirPath(), "python", "plugins")
    folder.mkdir(parents=True, exist_ok=True)
    unzip(archive, str(folder))
    sys.path.insert(0, str(folder))
    qgis.utils.plugin_paths = [str(folder)]
    qgis.utils.updateAvailablePlugins()
    return qgis.utils.loadPlugin("offing") and qgis.utils.startProcessingPlugin("offing")


def reinstall():
    qgis.utils.unloadPlugin("offing")
    was_gone = QgsApplication.processingRegistry().providerById("offing") is None
    return was_gone and install(sys.argv[1])


def forms():
    def facts(own):
        limits = [own.minimum(), own.maximum()] if own.type() == "number" else None
        options = own.options() if own.type() == "enum" else None
        return {"help": own.help(), "default": own.defaultValue(), "limits": limits or options}

    provider = QgsApplication.processingRegistry().providerById("offing")
    return {
        own.id(): {
            "parameters": {each.name(): facts(each) for each in own.parameterDefinitions()},
            "outputs": [each.name() for each in own.outputDefinitions()],
        }
        for own in provider.algorithms()
    }


def given(value):
    """A dictionary stands for a layer of the project, or for its selection."""
    if isinstance(value, list):
        return [given(item) for item in value]
    if isinstance(value, dict) and "selected" in value:
        return QgsProcessingFeatureSourceDefinition(value["selected"], True)
    return PROJECT.mapLayer(value["layer"]) if isinstance(value, dict) else value


def run(name, parameters, steps=(), as_task=False):
    """As a script does it, or on another thread as the dialog does."""
    import processing

    log, outcome = Log(steps), {"outputs": None, "error": None}
    LOGS.append(log)
    parameters = {name: given(value) for name, value in parameters.items()}
    threads, direct = set(), Qt.ConnectionType.DirectConnection

    def note_thread(*_):
        threads.add(threading.current_thread() is threading.main_thread())

    signals = [
        PROJECT.layersAdded,
        *(own.dataSourceChanged for own in PROJECT.mapLayers().values()),
    ]
    for signal in signals:
        signal.connect(note_thread, direct)
    if as_task:
        context, loop = QgsProcessingContext(), QEventLoop()
        context.setProject(PROJECT)
        algorithm = QgsApplication.processingRegistry().algorithmById(f"offing:{name}")
        task = QgsProcessingAlgRunnerTask(algorithm, parameters, context, log)
        task.executed.connect(lambda is_done, own: outcome.update(outputs=own if is_done else None))
        task.executed.connect(loop.quit)
        QgsApplication.taskManager().addTask(task)
        loop.exec()
        outcome["error"] = "\n".join(log.seen["errors"]) or None
    else:
        try:
            outcome["outputs"] = processing.run(f"offing:{name}", parameters, feedback=log)
        except QgsProcessingException as error:
            outcome["error"] = str(error)
    return {**outcome, **log.seen, "on_main_thread": sorted(threads), "children": children()}


def cancel_on(path):
    """Cancels the latest run once the file is there, whether or not the program says anything."""

    def watch():
        while not Path(path).exists():
            time.sleep(0.02)
        LOGS[-1].cancel()

    threading.Thread(target=watch, daemon=True).start()


def children():
    """Those that have ended but were not waited for, too."""
    return [
        pid for own in Path("/proc/self/task").glob("*/children") for pid in own.read_text().split()
    ]


def open_files(folder):
    links = [own.resolve() for own in Path("/proc/self/fd").iterdir()]
    return sorted({own.name for own in links if own.is_relative_to(folder)})


def add(source, name="layer", provider="ogr", crs=None, subset=None, nodata=None):
    layer = (QgsRasterLayer if provider == "gdal" else QgsVectorLayer)(source, name, provider)
    assert layer.isValid(), source
    if crs:
        layer.setCrs(QgsCoordinateReferenceSystem(crs))
    if subset:
        assert layer.setSubsetString(subset)
    if nodata:
        layer.dataProvider().setUserNoDataValue(1, [QgsRasterRange(*nodata)])
    return PROJECT.addMapLayer(layer).id()


def draw(layer_id, shapes, save=False):
    """Adds a feature for each pair of a name and WKT, and leaves them unsaved."""
    layer = PROJECT.mapLayer(layer_id)
    layer.startEditing()
    for name, text in shapes:
        feature = QgsFeature(layer.fields())
        feature[layer.fields().lookupField("name")] = name
        feature.setGeometry(QgsGeometry.fromWkt(text))
        assert layer.addFeature(feature)
    assert not save or layer.commitChanges()


def select(layer_id, expression):
    PROJECT.mapLayer(layer_id).selectByExpression(expression)


def rename_zones(layer_id, name, save=False):
    layer = PROJECT.mapLayer(layer_id)
    layer.startEditing()
    for feature_id in layer.allFeatureIds():
        layer.changeAttributeValue(feature_id, layer.fields().indexOf("zone"), name)
    assert not save or layer.commitChanges()


def hold_outside(source):
    """As a script does that keeps a result's layer."""
    OUTSIDE.append(QgsVectorLayer(source))
    return rows(OUTSIDE[-1])


def rows(layer):
    context, renderer = QgsRenderContext(), layer.renderer().clone()
    renderer.startRender(context, layer.fields())
    found = {}
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        cells = {name: feature[name] for name in layer.fields().names()}
        found[feature["zone"]] = {
            **{name: own for name, own in cells.items() if isinstance(own, (str, int, float))},
            "colours": [own.color().name() for own in renderer.symbolsForFeature(feature, context)],
        }
    renderer.stopRender(context)
    return found


def zones(layer_id):
    return rows(PROJECT.mapLayer(layer_id))


def sample(layer_id, lon, lat):
    return PROJECT.mapLayer(layer_id).dataProvider().sample(QgsPointXY(lon, lat), 1)[0]


def tree(path=None):
    """Each layer of the open project, or of another, in order."""
    project = QgsProject() if path else PROJECT
    assert not path or project.read(path)

    def facts(node):
        layer, groups, parent = node.layer(), [], node.parent()
        while parent.parent() is not None:
            groups.insert(0, parent.name())
            parent = parent.parent()
        renderer = layer.renderer() if layer.isValid() else None
        legend = []
        if renderer and isinstance(layer, QgsVectorLayer):
            legend = [
                [own.label(), own.symbol() and own.symbol().color().name()]
                for own in renderer.legendSymbolItems()
            ]
        elif renderer:
            legend = [[label, colour.name()] for label, colour in renderer.legendSymbologyItems()]
        return {
            "id": layer.id(),
            "groups": groups,
            "name": layer.name(),
            "source": layer.source(),
            "valid": layer.isValid(),
            "ticked": node.itemVisibilityChecked(),
            "legend": legend,
            "labelled": isinstance(layer, QgsVectorLayer) and layer.labelsEnabled(),
        }

    nodes = project.layerTreeRoot().findLayers()
    assert len(nodes) == project.count()
    return [facts(node) for node in nodes]


def tick(layer_id, is_on):
    PROJECT.layerTreeRoot().findLayer(layer_id).setItemVisibilityChecked(is_on)


def save(path):
    return PROJECT.write(path)


def project_crs():
    return PROJECT.crs().authid()


def start(path=None):
    OUTSIDE.clear()
    PROJECT.clear()
    assert not path or PROJECT.read(path)


def append(path, text):
    with Path(path).open("a") as file:
        file.write(text)


def configure(setting, environment):
    from processing.core.ProcessingConfig import ProcessingConfig

    ProcessingConfig.setSettingValue("OFFING_BINARY", setting)
    os.environ.clear()
    os.environ.update(environment)


if __name__ == "__main__":
    answers, sys.stdout = sys.stdout, sys.stderr
    print(json.dumps({"value": install(sys.argv[1])}), file=answers, flush=True)
    for line in sys.stdin:
        name, arguments, keywords = json.loads(line)
        try:
            answer = {"value": globals()[name](*arguments, **keywords)}
        except Exception:
            answer = {"fault": traceback.format_exc()}
        print(json.dumps(answer, default=lambda _: None), file=answers, flush=True)
    start()
    APPLICATION.exitQgis()
