"""The algorithms that are one command each."""

from __future__ import annotations

import re
from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterFile,
)

from . import events, forms
from .algorithm import Algorithm, Publishing, Values
from .schema import declared
from .values import lines, whole_path

IS_OUT = re.compile(r"""\s*out\s*=\s*(?:"([^"]*)"|'([^']*)'|(.*))""")


class Run(Publishing):
    NAME = "run"
    TITLE = "Run a study"
    HELP = (
        "Runs a study's TOML file, as “offing run” does, and adds its results to the project.",
        "The results go to the folder that the config names, unless you choose another. A rerun "
        "into the same folder refreshes their layers.",
    )

    def initAlgorithm(self, _configuration: Values | None = None) -> None:
        self.addParameter(_config())
        self.addParameter(forms.overrides())
        self.add_results(
            "Results folder (if skipped, the one that the config names)", is_optional=True
        )

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        self.config, self.overrides = whole_path(values["CONFIG"]), lines(values["SET"])
        self.read_results(values, context)

    def work(self, feedback: QgsProcessingFeedback) -> Values:
        arguments = _arguments("run", self.config, self.overrides)
        arguments += [f"--out={self.folder}"] if self.folder else []
        folder = self.folder or self._likely_folder()
        return self.publish(
            folder, lambda: events.drive(self.program, arguments, feedback), feedback
        )

    def _likely_folder(self) -> Path:
        """Whose layers to close. The program names the true one only when it is done."""
        text = self.config.read_text("utf-8-sig", "replace") if self.config.is_file() else ""
        matches = filter(None, map(IS_OUT.match, [*text.splitlines(), *self.overrides]))
        names = [declared("out")["default"], *("".join(own.groups("")) for own in matches)]
        return self.config.parent / str(names[-1])


class Fetch(Algorithm):
    NAME = "fetch"
    TITLE = "Fetch a study's inputs"
    HELP = (
        "Downloads the inputs that a study's TOML file needs and the disk lacks, as “offing fetch” "
        "does. The atlas, depths, boundaries and open layers need no account. ERA5 needs the key "
        "of your Climate Data Store account in ~/.cdsapirc.",
        "Requests can wait in the provider's queue for hours. The algorithm then ends with a "
        "message that says so: run it again later, and it goes on from there.",
    )

    def initAlgorithm(self, _configuration: Values | None = None) -> None:
        self.addParameter(_config())
        self.addParameter(forms.overrides())
        label = "Only list the requests and their sizes"
        self.addParameter(QgsProcessingParameterBoolean("DRY_RUN", label, False))
        self.addOutput(QgsProcessingOutputFile("CONFIG", "Config"))

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        self.config = whole_path(values["CONFIG"])
        self.arguments = _arguments("fetch", self.config, lines(values["SET"]))
        if self.parameterAsBoolean(values, "DRY_RUN", context):
            self.arguments.append("--dry-run")

    def work(self, feedback: QgsProcessingFeedback) -> Values:
        feedback.setProgressText("Fetching, or waiting in the provider's queue")
        events.drive(self.program, self.arguments, feedback)
        return {"CONFIG": str(self.config)}


class Demo(Publishing):
    NAME = "demo"
    TITLE = "Run the demo"
    HELP = (
        "Writes a study of an invented coast, runs it, and adds its results to the project. Its "
        "figures describe no real place.",
        "The folder then holds study.toml, data/ and results/. Use the files in data/ to try the "
        "other algorithms.",
    )

    def initAlgorithm(self, _configuration: Values | None = None) -> None:
        self.add_results("Folder for the study and its results")
        self.addOutput(QgsProcessingOutputFile("CONFIG", "Config"))

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        self.read_results(values, context)

    def work(self, feedback: QgsProcessingFeedback) -> Values:
        assert self.folder
        arguments = ["demo", str(self.folder)]
        results = self.folder / declared("out")["default"]
        outputs = self.publish(
            results, lambda: events.drive(self.program, arguments, feedback), feedback
        )
        return {**outputs, "FOLDER": str(self.folder), "CONFIG": str(self.folder / "study.toml")}


def _config() -> QgsProcessingParameterFile:
    return QgsProcessingParameterFile(
        "CONFIG", "Config", fileFilter="Offing studies (*.toml);;All files (*.*)"
    )


def _arguments(command: str, config: Path, overrides: list[str]) -> list[str]:
    return [command, str(config), *(f"--set={line}" for line in overrides)]
