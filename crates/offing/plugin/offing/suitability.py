"""A form's criteria and viewpoints, and the sections of the config that they give."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import Any

from qgis.core import (
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterMatrix,
    QgsProcessingParameterString,
    QgsProcessingUtils,
    QgsRasterLayer,
)
from qgis.core import QgsProcessingParameterDefinition as Parameter

from . import rasters
from .config import Table
from .forms import Field, explained
from .inputs import raster_path
from .rasters import Raster
from .refusal import Refusal
from .saved import SavedStudy
from .values import open_layer, table_rows
from .vectors import Vector

COLUMNS = ["Layer or figure", "Measure", "Best", "Worst", "Weight"]
VIEWPOINT_FIELDS = ("eye_m", "viewpoint", "name", "id")
METHOD = Field("SCORE_METHOD", "score.method", "How the criteria are put together", True)
EYE = Field("EYE_M", "viewpoint.eye_m", "Height of the eye above the sea")


def suitability_parameters() -> list[Parameter]:
    criteria = QgsProcessingParameterMatrix(
        "CRITERIA", "Criteria of a score", 1, False, COLUMNS, optional=True
    )
    criteria.setHelp(
        "A row for each. First a layer's name, or a column of zones.csv such as depth_mean_m. A "
        "vector layer has the measure distance_km or overlap. The score is 1 at best and 0 at "
        "worst. Give all the weights or none. To rank by it, set “Rank by” to score."
    )
    pairwise = QgsProcessingParameterString(
        "PAIRWISE", "Pairwise judgements, such as 3 5 1/2", optional=True
    )
    viewpoints = QgsProcessingParameterFeatureSource(
        "VIEWPOINTS", "Viewpoints", [QgsProcessing.SourceType.TypeVectorPoint], optional=True
    )
    return [
        criteria,
        METHOD.parameter(),
        explained(pairwise, "score.pairwise", True),
        explained(viewpoints, "viewpoint"),
        EYE.parameter(),
    ]


@dataclass(frozen=True)
class Criterion:
    source: Vector | Raster | str
    keys: Table


class Suitability:
    def __init__(self, values: dict[str, Any], context: QgsProcessingContext) -> None:
        rows = table_rows(values["CRITERIA"], len(COLUMNS))
        self.criteria = [_criterion(row, context) for row in rows]
        judgements = [own for own in re.split(r"[\s;]+|,\s", str(values["PAIRWISE"] or "")) if own]
        score = {"method": METHOD.changed(values[METHOD.name]), "pairwise": judgements}
        self.score = {key: value for key, value in score.items() if value}
        points = values["VIEWPOINTS"]
        self.viewpoints = None if points is None else Vector(points, context)
        self.eye_m = EYE.changed(values[EYE.name])

    def sections(self, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        config: Table = {}
        if self.criteria:
            config["criterion"] = [_keys(own, saved, feedback) for own in self.criteria]
        if self.score:
            config["score"] = self.score
        if self.viewpoints:
            eye = {} if self.eye_m is None else {"eye_m": self.eye_m}
            keys = self.viewpoints.keys("viewpoints", saved, feedback, VIEWPOINT_FIELDS)
            config["viewpoint"] = [{**keys, **eye}]
        elif self.eye_m is not None:
            feedback.pushWarning("The height of the eye has no effect without viewpoints.")
        return config


def _criterion(row: list[str], context: QgsProcessingContext) -> Criterion:
    source, measure, *numbers = row
    keys: Table = {"measure": measure} if measure else {}
    for key, text in zip(("best", "worst", "weight"), numbers):
        try:
            keys.update({key: float(text)} if text or key != "weight" else {})
        except ValueError:
            raise Refusal(
                f"The {key} of the criterion “{source}” is “{text}”, which is not a number",
                f"Give each row: {', '.join(COLUMNS).lower()}. A number has a point, as 1.5 has.",
            ) from None
    layer = open_layer(source, context)
    if layer is None and re.fullmatch(r"[a-z0-9_]+", source):
        return Criterion(source, keys)
    layer = layer or QgsProcessingUtils.mapLayerFromString(source, context)
    if layer is None:
        raise Refusal(
            f"The criterion “{source}” is no layer of the project, and no file",
            "Give a layer's name as the Layers panel has it, or a column of zones.csv.",
        )
    is_raster = isinstance(layer, QgsRasterLayer)
    return Criterion(rasters.read(layer, context) if is_raster else Vector(source, context), keys)


def _keys(criterion: Criterion, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
    source = criterion.source
    if isinstance(source, str):
        return {"figure": source, **criterion.keys}
    if isinstance(source, Vector):
        return {"name": source.name, **source.keys("criterion", saved, feedback), **criterion.keys}
    nodata = {} if source.nodata is None else {"nodata": source.nodata}
    path = raster_path(source, saved, feedback)
    return {"name": source.name, "path": path, **nodata, **criterion.keys}
