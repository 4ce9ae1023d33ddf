"""What the algorithms share: reading their values, and a run from start to loaded results."""

from __future__ import annotations

import html
from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingOutputHtml,
    QgsProcessingOutputVectorLayer,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFolderDestination,
    QgsProject,
)
from qgis.PyQt.QtGui import QIcon

from . import events, group, holding, main_thread, program
from .refusal import Cancelled, Refusal
from .values import plain, whole_path

Values = dict[str, Any]


class Algorithm(QgsProcessingAlgorithm):
    NAME: str
    TITLE: str
    # Paragraphs of plain text.
    HELP: tuple[str, ...]

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        """Takes what it needs of the layers, which `work` may not touch."""
        raise NotImplementedError

    def work(self, feedback: QgsProcessingFeedback) -> Values:
        raise NotImplementedError

    def createInstance(self) -> Algorithm:
        return type(self)()

    def name(self) -> str:
        return self.NAME

    def displayName(self) -> str:
        return self.TITLE

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return str(Path(__file__).with_name("icon.svg"))

    def shortHelpString(self) -> str:
        return "\n".join(html.escape(paragraph, quote=False) for paragraph in self.HELP)

    def validateInputCrs(self, _parameters: Values, _context: QgsProcessingContext) -> bool:
        return True

    def checkParameterValues(
        self, parameters: Values, context: QgsProcessingContext
    ) -> tuple[bool, str]:
        """Leaves files, layers and names to `read`, which takes more forms and says more."""
        values = self._values(parameters, context)
        for parameter in self.parameterDefinitions():
            value, label = values[parameter.name()], parameter.description()
            is_optional = parameter.flags() & parameter.Flag.FlagOptional
            if value is None and not is_optional:
                return False, f"{label} ({parameter.name()}) is needed."
            is_number = value is not None and parameter.type() == "number"
            if is_number and not parameter.checkValueIsAcceptable(value, context):
                limits = f"{parameter.minimum():g} to {parameter.maximum():g}"
                return False, f"{label} ({parameter.name()}) must be a number from {limits}."
        return True, ""

    def prepareAlgorithm(
        self, parameters: Values, context: QgsProcessingContext, _feedback: QgsProcessingFeedback
    ) -> bool:
        is_in_order, complaint = self.checkParameterValues(parameters, context)
        try:
            if is_in_order:
                self.program = program.find()
                self.read(self._values(parameters, context), context)
        except (Refusal, OSError) as refusal:
            complaint = str(refusal)
        # Raised here, it would not reach a script.
        self._complaint = complaint
        return True

    def processAlgorithm(
        self, parameters: Values, _context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        """QGIS adds a traceback to every error but a `QgsProcessingException` itself."""
        if self._complaint:
            raise QgsProcessingException(self._complaint)
        for name in parameters.keys() - {own.name() for own in self.parameterDefinitions()}:
            feedback.pushWarning(f"{name} is not a parameter of {self.id()}, and has no effect.")
        try:
            return self.work(feedback)
        except Refusal as refusal:
            raise QgsProcessingException(str(refusal)) from None
        except OSError as error:
            raise QgsProcessingException(
                f"{error.filename or 'The results folder'}: {error.strerror}.\n"
                "Check the free space and the permissions, or choose another folder."
            ) from None

    def _values(self, parameters: Values, context: QgsProcessingContext) -> Values:
        values = {}
        for parameter in self.parameterDefinitions():
            value = plain(parameters.get(parameter.name()), context)
            values[parameter.name()] = (
                plain(parameter.defaultValue(), context) if value is None else value
            )
        return values


class Publishing(Algorithm):
    """An algorithm that writes a results folder."""

    def add_results(self, label: str, is_optional: bool = False) -> None:
        self.addParameter(
            QgsProcessingParameterBoolean("LOAD", "Add the results to the project", True)
        )
        folder = QgsProcessingParameterFolderDestination(
            "FOLDER",
            label,
            None if is_optional else "TEMPORARY_OUTPUT",
            is_optional,
            not is_optional,
        )
        self.addParameter(folder)
        self.addOutput(QgsProcessingOutputVectorLayer("ZONES", "Ranked zones"))
        self.addOutput(QgsProcessingOutputHtml("REPORT", "Report"))

    def read_results(self, values: Values, context: QgsProcessingContext) -> None:
        self.project: QgsProject | None = context.project()
        self.is_loaded = self.parameterAsBoolean(values, "LOAD", context)
        self.folder: Path | None = None
        if values["FOLDER"] is not None:
            self.folder = whole_path(self.parameterAsFileOutput(values, "FOLDER", context))

    def publish(
        self,
        folder: Path,
        run: Callable[[], events.Event],
        feedback: QgsProcessingFeedback,
        when_published: Callable[[], None] = lambda: None,
    ) -> Values:
        """Runs a command that is expected to write `folder`, with its layers closed meanwhile."""
        view = _View(self.project, self.is_loaded)
        earlier, published = _stamp(folder), None
        main_thread.call(lambda: view.close(folder.resolve()))
        try:
            try:
                done = run()
                published = Path(done["folder"])
            except Cancelled:
                if _stamp(folder) == earlier:
                    raise
                done, published = {}, folder
            when_published()
        finally:
            if not main_thread.call(lambda: view.reopen(published and published.resolve())):
                feedback.pushWarning("QGIS is busy, so the project's layers are not refreshed yet.")
        if done:
            events.log_ranking(done, feedback)
        if feedback.isCanceled():
            feedback.pushWarning("Cancel came too late: the results are those of this run.")
        for warning in view.warnings:
            feedback.pushWarning(warning)
        return {
            "FOLDER": str(published),
            "ZONES": str(published / "zones.geojson"),
            "REPORT": str(published / "report.html"),
        }


class _View:
    """The project's side of a run. Its methods are for the main thread."""

    def __init__(self, project: QgsProject | None, is_loaded: bool) -> None:
        self.project, self.is_loaded = project, is_loaded
        self.closed: list[holding.Closed] = []
        self.warnings: list[str] = []

    def close(self, folder: Path) -> None:
        if self.project is not None:
            keys = group.own_nodes(self.project, folder)
            files = holding.results_in(folder) | {folder / own.partition("|")[0] for own in keys}
            self.closed += holding.close(self.project, files)

    def reopen(self, published: Path | None) -> None:
        if self.project is None:
            return
        try:
            if published:
                # It may be another folder than was expected, or have gained layers meanwhile.
                self.close(published)
        except Refusal as refusal:
            self.warnings.append(f"The project still shows the earlier results. {refusal}")
            published = None
        names = {own.id(): own.name() for own in holding.reopen(self.project, self.closed)}
        if published and (self.is_loaded or group.own_nodes(self.project, published)):
            group.show(self.project, published)
        ours = group.own_nodes(self.project, published).values() if published else ()
        restyled = {own.layerId() for own in ours}
        for layer_id, name in names.items():
            layer = self.project.mapLayer(layer_id)
            if layer is None:
                continue
            if not layer.isValid():
                self.warnings.append(f"The layer “{name}” is not among the results any more.")
            elif published and layer.isSpatial() and layer_id not in restyled:
                self.warnings.append(
                    f"Your layer “{name}” has the new figures, but its old style. "
                    "Check that its classes still fit."
                )


def _stamp(folder: Path) -> int | None:
    """A run replaces `run.json` last."""
    manifest = folder / "run.json"
    return manifest.stat().st_mtime_ns if manifest.exists() else None
