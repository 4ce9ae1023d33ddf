"""A vector layer, as a file that the program reads as QGIS shows it.

An export keeps the layer's coordinate system. The program reprojects it, and keeps long edges
straight, as it does for any file.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeatureSource,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameters,
    QgsProcessingUtils,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
    QgsWkbTypes,
)

from .config import Table
from .refusal import Cancelled, Refusal
from .saved import SavedStudy
from .values import is_temporary, plain, source_parts, whole_path

WGS84 = "EPSG:4326"
# Formats whose reading no option changes.
PLAIN_FORMATS = ("GPKG", "ESRI Shapefile", "GeoJSON", "FlatGeobuf", "OpenFileGDB")
ID_FIELDS = ("zone", "name", "id")
MOST_FAULTS_NAMED = 10


class Vector:
    """A snapshot, with unsaved edits, which any thread may read once."""

    def __init__(self, value: Any, context: QgsProcessingContext) -> None:
        is_part = isinstance(value, QgsProcessingFeatureSourceDefinition)
        layer = _layer(plain(value.source, context) if is_part else value, context)
        self.name: str = layer.name()
        self.crs = layer.crs()
        self.fields: QgsFields = layer.fields()
        self._kind = layer.wkbType()
        self._features = QgsVectorLayerFeatureSource(layer)
        self._request = QgsFeatureRequest()
        self._file = _plain_file(layer)
        if is_part and value != QgsProcessingFeatureSourceDefinition(value.source):
            self._request.setFilterFids(_chosen_ids(value, context))
            self._file = None
        wgs84 = QgsCoordinateReferenceSystem(WGS84)
        self._has_own_datum_shift = context.transformContext().hasTransform(self.crs, wgs84)

    def keys(
        self,
        stem: str,
        saved: SavedStudy,
        feedback: QgsProcessingFeedback,
        wanted: tuple[str, ...] = (),
    ) -> Table:
        """`path`, and `layer` if need be. An export keeps just the `wanted` fields, as text."""
        self._warn_of_datum(feedback)
        if self._file:
            return dict(self._file)
        kept = [own for own in wanted if self.fields.lookupField(own) >= 0]
        rows, fields = self._outlines(self._take(), kept, feedback), _text_fields(kept)
        path = saved.export(f"{stem}.fgb", lambda path: self._write(path, fields, rows))
        feedback.pushInfo(f"“{self.name}” is saved as it is now, in {path.as_posix()}.")
        return {"path": path}

    def zone_keys(
        self, id_field: str | None, saved: SavedStudy, feedback: QgsProcessingFeedback
    ) -> Table:
        """Zones are always exported, so that the config keeps those that were assessed."""
        self._warn_of_datum(feedback)
        features = list(self._take())
        # Unsaved features count down from -1.
        features.sort(key=lambda own: (own.id() < 0, abs(own.id())))
        ids = self._ids(features, id_field, feedback)
        faults = [
            f"Zone {name} (feature {feature.id()}) {fault}"
            for name, feature in zip(ids, features)
            if (fault := _fault(feature.geometry()))
        ]
        if faults:
            more = len(faults) - MOST_FAULTS_NAMED
            named = "; ".join(faults[:MOST_FAULTS_NAMED])
            raise Refusal(
                f"The layer “{self.name}”: {named}" + (f"; and {more} more" if more > 0 else ""),
                "Correct or remove each, or select the others. Fix Geometries mends most outlines.",
            )
        fields = _text_fields(["zone"])
        for name, feature in zip(ids, features):
            feature.setFields(fields)
            feature["zone"] = name
        path = saved.export("zones.fgb", lambda path: self._write(path, fields, features))
        return {"path": path, "id_field": "zone"}

    def _take(self) -> Iterator[QgsFeature]:
        """Lets go of the snapshot, whose file may be a result that the run replaces."""
        source, self._features = self._features, None
        yield from source.getFeatures(self._request)

    def _ids(
        self, features: list[QgsFeature], field: str | None, feedback: QgsProcessingFeedback
    ) -> list[str]:
        if field:
            return self._ids_from(features, field)
        for usual in ID_FIELDS:
            if self.fields.lookupField(usual) >= 0:
                try:
                    return self._ids_from(features, usual)
                except Refusal:
                    feedback.pushInfo(f"The field {usual} does not tell the zones apart.")
        feedback.pushInfo("The zones are numbered, since no field names them.")
        return [f"Z{number}" for number in range(1, len(features) + 1)]

    def _ids_from(self, features: list[QgsFeature], field: str) -> list[str]:
        index = self.fields.lookupField(field)
        if index < 0:
            raise Refusal(
                f"The layer “{self.name}” has no field “{field}”",
                f"Its fields are: {', '.join(self.fields.names()) or 'none'}.",
            )
        first_with: dict[str, int] = {}
        for feature in features:
            name = _as_text(feature[index])
            if not name or name in first_with:
                fault = f"is “{name}”, as in feature {first_with[name]}" if name else "is empty"
                raise Refusal(
                    f"The layer “{self.name}”, feature {feature.id()}: its {field} {fault}",
                    "Give each zone a name of its own, or choose another field.",
                )
            first_with[name] = feature.id()
        return list(first_with)

    def _outlines(
        self, features: Iterable[QgsFeature], kept: list[str], feedback: QgsProcessingFeedback
    ) -> Iterator[QgsFeature]:
        empty, indexes = [], [self.fields.lookupField(own) for own in kept]
        for feature in features:
            if feedback.isCanceled():
                raise Cancelled
            if feature.geometry().isEmpty():
                empty.append(str(feature.id()))
            else:
                feature.setAttributes([_as_text(feature[own]) for own in indexes])
                yield feature
        if empty:
            feedback.pushWarning(
                f"The layer “{self.name}” has features without geometry, which are left out: "
                f"{', '.join(empty[:MOST_FAULTS_NAMED])} ({len(empty)} in all)."
            )

    def _write(self, path: Path, fields: QgsFields, features: Iterable[QgsFeature]) -> None:
        """FlatGeobuf, since equal features give equal bytes, and opening it changes none."""
        if not self.crs.isValid():
            raise Refusal(
                f"The layer “{self.name}” has no coordinate system",
                "Set it under Layer CRS in the layer's menu.",
            )
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName, options.layerOptions = "FlatGeobuf", ["SPATIAL_INDEX=NO"]
        kind = QgsWkbTypes.multiType(QgsWkbTypes.linearType(QgsWkbTypes.flatType(self._kind)))
        writer = QgsVectorFileWriter.create(
            str(path), fields, kind, self.crs, QgsCoordinateTransformContext(), options
        )
        count = 0
        try:
            for feature in features:
                feature.setGeometry(_flattened(feature.geometry()))
                if writer.hasError() or not writer.addFeature(feature):
                    raise Refusal(
                        f"The layer “{self.name}” cannot be saved in {path.parent.parent}: "
                        f"{writer.errorMessage()}",
                        "Check the free space and the folder's permissions.",
                    )
                count += 1
        finally:
            # Only this closes the file.
            del writer
        if not count:
            raise Refusal(
                f"The layer “{self.name}” gives no features",
                "Check its filter, and with “Selected features only” its selection.",
            )

    def _warn_of_datum(self, feedback: QgsProcessingFeedback) -> None:
        if self._has_own_datum_shift:
            feedback.pushWarning(
                f"The project has its own datum transformation for “{self.name}”, but Offing takes "
                "PROJ's usual one. To use yours, reproject the layer to WGS 84 first."
            )


def _text_fields(names: list[str]) -> QgsFields:
    uri = "None?" + "&".join(f"field={name}:string(0)" for name in names)
    return QgsVectorLayer(uri, "", "memory").fields()


def _layer(value: Any, context: QgsProcessingContext) -> QgsVectorLayer:
    layer = value
    if isinstance(value, str):
        hint = QgsProcessingUtils.LayerHint.Vector
        layer = QgsProcessingUtils.mapLayerFromString(value, context, True, hint)
    if not isinstance(layer, QgsVectorLayer) or not layer.isValid() or not layer.isSpatial():
        raise Refusal(
            f"“{value.name() if hasattr(value, 'name') else value}” is not a vector layer that "
            "QGIS can read",
            "Choose a layer or a file that has geometry.",
        )
    is_path = isinstance(value, str) and layer.project() is None and layer.providerType() == "ogr"
    if is_path and not source_parts(layer).keys() & {"layerName", "layerId"}:
        provider = layer.dataProvider()
        rows = (own.split(provider.sublayerSeparator()) for own in provider.subLayers())
        names = sorted({row[1] for row in rows} - {"layer_styles"})
        # QGIS takes the first without a word.
        if len(names) > 1:
            raise Refusal(
                f"{value} holds several layers: {', '.join(names)}",
                f"Name one, as in {value}|layername={names[0]}.",
            )
    return layer


def _plain_file(layer: QgsVectorLayer) -> Table | None:
    """The keys that name the layer's own file, if that holds just what the layer shows."""
    parts = source_parts(layer)
    if layer.providerType() != "ogr" or not parts.keys() <= {"path", "layerName"}:
        return None
    path = whole_path(parts["path"])
    is_plain = (
        layer.storageType() in PLAIN_FORMATS
        and not (layer.isModified() or layer.subsetString())
        and layer.crs() == layer.dataProvider().crs()
        and path.exists()
        and not is_temporary(path)
    )
    sublayer = {"layer": parts["layerName"]} if "layerName" in parts else {}
    return {"path": path, **sublayer} if is_plain else None


def _chosen_ids(
    part: QgsProcessingFeatureSourceDefinition, context: QgsProcessingContext
) -> list[int]:
    """After the selection, the filter and the limit. Processing would drop invalid ones unnamed."""
    parameter = QgsProcessingParameterFeatureSource("part")
    source = QgsProcessingParameters.parameterAsSource(parameter, {"part": part}, context)
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    return [feature.id() for feature in source.getFeatures(QgsFeatureRequest(), unchecked)]


def _flattened(geometry: QgsGeometry) -> QgsGeometry:
    flat = geometry.constGet().segmentize()
    flat.dropZValue()
    flat.dropMValue()
    flattened = QgsGeometry(flat)
    flattened.convertToMultiType()
    return flattened


def _fault(geometry: QgsGeometry) -> str | None:
    if geometry.isEmpty():
        return "has no geometry"
    if geometry.constGet().dimension() < 2:
        return "is not a polygon"
    errors = geometry.validateGeometry(Qgis.GeometryValidationEngine.Geos)
    if not errors:
        return None
    where = f" near {errors[0].where().toString(5)}" if errors[0].hasWhere() else ""
    return f"is invalid: {errors[0].what().lower()}{where}"


def _as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    # Nothing else can be a name, and NULL is among the rest.
    return str(value).strip() if isinstance(value, (str, int, float)) else ""
