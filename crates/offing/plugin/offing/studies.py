"""The algorithms that make a study from a form, save it and run it."""

from __future__ import annotations

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCsException,
    QgsProcessing,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterCrs,
    QgsProcessingParameterExtent,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
)

from . import events, forms
from .algorithm import Publishing, Values
from .config import Table, as_toml, override, put
from .forms import Field, explained
from .inputs import (
    Inputs,
    boundary_parameter,
    data_parameters,
    exclusion_parameters,
    place_parameters,
)
from .refusal import Refusal
from .saved import CONFIG, SavedStudy
from .suitability import Suitability, suitability_parameters
from .values import is_temporary, lines
from .vectors import WGS84, Vector

ATLAS_YIELD = Field("ATLAS_YIELD", "atlas.yield", "Estimate yields from the atlas without ERA5")
LAYOUT = Field("LAYOUT", "farm.layout", "Layout")
RANK_BY = Field("RANK_BY", "rank_by", "Rank by")
PRICING = (
    Field("COST_MODEL", "costs.model", "Cost model"),
    Field("DISCOUNT_RATE", "costs.discount_rate", "Discount rate, as a share"),
    Field("HS_MEAN_M", "costs.hs_mean_m", "Mean wave height, for costs without a series of waves"),
)
LIMITS = (
    Field("MIN_SPEED_MS", "screening.min_speed_ms", "Least wind speed"),
    Field("MIN_DEPTH_M", "screening.min_depth_m", "Least depth"),
    Field("MAX_DEPTH_M", "screening.max_depth_m", "Greatest depth"),
    Field("MAX_SLOPE_DEG", "screening.max_slope_deg", "Greatest slope of the seabed"),
    Field("MIN_SHORE_KM", "screening.min_shore_km", "Least distance to shore"),
    Field("MAX_SHORE_KM", "screening.max_shore_km", "Greatest distance to shore"),
)
DETAILS = (
    Field("MAX_GRID_KM", "screening.max_grid_km", "Greatest distance to the power grid", True),
    Field("MIN_POWER_DENSITY_WM2", "screening.min_power_density_wm2", "Least power density", True),
    Field("ATLAS_HEIGHT_M", "atlas.height_m", "Height of the atlas", True),
    Field("POSITIVE", "bathymetry.positive", "Positive direction of the depth grid", True),
    Field("FIRST_YEAR", "era5.first_year", "First year of ERA5", True),
    Field("LAST_YEAR", "era5.last_year", "Last year of ERA5", True),
    Field("BIAS_CORRECTION", "era5.bias_correction", "Correction of ERA5", True),
    Field("DENSITY_MW_KM2", "farm.capacity_density_mw_km2", "Capacity density of a farm", True),
    Field("CAPACITY_MW", "farm.capacity_mw", "Capacity of a farm, in place of that", True),
    Field("WAKE", "farm.wake", "Wake model", True),
    Field("EFFORT", "farm.effort", "Effort of the search for a layout", True),
    Field("ARRAY_KV", "cables.array_kv", "Voltage of the array", True),
    Field("EXPORT_SYSTEM", "cables.export", "Export system", True),
    Field("LAND_FACTOR", "cables.land_factor", "Cost of a cable on land, over one at sea", True),
    Field("RESOLUTION_M", "map.resolution_m", "Largest pixel of the map", True),
)
SEARCH = (
    Field("COUNT", "discover.count", "Number of zones"),
    Field("LENGTH_KM", "discover.length_km", "Length of a zone"),
    Field("WIDTH_KM", "discover.width_km", "Width of a zone"),
    Field("ZONE_CAPACITY_MW", "discover.capacity_mw", "Capacity of a zone, in place of its sides"),
    Field("MAX_ELONGATION", "discover.max_elongation", "Its greatest length over width", True),
    Field("MIN_SEPARATION_KM", "discover.min_separation_km", "Least gap between zones"),
)
# A field cannot bring these sections in by itself.
NEEDS = {
    "atlas": "an atlas",
    "bathymetry": "a depth grid",
    "era5": "ERA5",
    "farm": "“Lay out farms”",
    "cables": "“Design cables”",
    "map": "“Map the whole sea too”",
    "costs": "“Work out the cost of energy”",
}
SHARED_HELP = (
    "Every data input is optional: a stage without its input is skipped. Yields need a turbine, "
    "and ERA5 or “Estimate yields from the atlas”. "
    "The default cost model needs waves or their mean height. "
    "Cables need a power grid to lead to, and the cost model components prices them part by part. "
    "Rest the pointer on a field for its help.",
    "The study is saved as study.toml in the results folder, so that “offing run” can repeat it. "
    "A rerun into the same folder refreshes the layers.",
)


class Study(Publishing):
    FIELDS: tuple[Field, ...] = (LAYOUT, *PRICING, *LIMITS, RANK_BY, *DETAILS)
    # Each adds the section of its name.
    SWITCHES: tuple[tuple[str, str], ...] = (
        ("FARM", "Lay out farms, with wakes and losses"),
        ("CABLES", "Design cables, and their route to the power grid"),
        ("COSTS", "Work out the cost of energy"),
    )

    def add_study(self) -> None:
        switches = [
            explained(QgsProcessingParameterBoolean(name, label, False), name.lower())
            for name, label in self.SWITCHES
        ]
        windio = QgsProcessingParameterBoolean("WINDIO", "Export each best farm as windIO", False)
        crs = QgsProcessingParameterCrs("EXPORT_CRS", "CRS of exported positions", optional=True)
        from_atlas = QgsProcessingParameterBoolean(ATLAS_YIELD.name, ATLAS_YIELD.label, False)
        for parameter in (
            *data_parameters(),
            explained(from_atlas, ATLAS_YIELD.key),
            *switches,
            *(field.parameter() for field in (LAYOUT, *PRICING, *LIMITS)),
            *exclusion_parameters(),
            *suitability_parameters(),
            RANK_BY.parameter(),
            *place_parameters(),
            *(field.parameter() for field in DETAILS),
            explained(windio, "export.windio"),
            explained(crs, "export.crs", True),
            forms.advanced(forms.overrides()),
        ):
            self.addParameter(parameter)
        self.add_results("Results folder")
        self.addOutput(QgsProcessingOutputFile("CONFIG", "The study as a config"))

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        self.read_results(values, context)
        self.inputs = Inputs(values, context)
        self.suitability = Suitability(values, context)
        self.sections = [
            name.lower()
            for name, _ in self.SWITCHES
            if self.parameterAsBoolean(values, name, context)
        ]
        self.changes = {field: field.changed(values[field.name]) for field in self.FIELDS}
        self.changes[ATLAS_YIELD] = (
            self.parameterAsBoolean(values, ATLAS_YIELD.name, context) or None
        )
        self.overrides = lines(values["SET"])
        self.export = self._export(values, context)

    def _export(self, values: Values, context: QgsProcessingContext) -> Table:
        keys: Table = {"windio": True} if self.parameterAsBoolean(values, "WINDIO", context) else {}
        given = values["EXPORT_CRS"]
        crs = self.parameterAsCrs(values, "EXPORT_CRS", context)
        if crs.isValid():
            # A code of QGIS's own means nothing to PROJ.
            is_known = crs.authid().startswith(("EPSG:", "ESRI:"))
            keys["crs"] = crs.authid() if is_known else crs.toWkt(crs.WktVariant.WKT_PREFERRED)
        elif given is not None and not isinstance(given, QgsCoordinateReferenceSystem):
            raise Refusal(f"“{given}” is no coordinate system", "Give a code such as EPSG:25832.")
        return keys

    def where(self, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        """The study's name, and the sections that say which sea it is of."""
        raise NotImplementedError

    def work(self, feedback: QgsProcessingFeedback) -> Values:
        assert self.folder
        with SavedStudy(self.folder) as saved:
            saved.write_draft(as_toml(self._config(saved, feedback)))
            arguments = ["run", str(saved.draft)]
            outputs = self.publish(
                self.folder,
                lambda: events.drive(self.program, arguments, feedback, saved.draft),
                feedback,
                saved.keep,
            )
        if saved.config != self.folder / CONFIG:
            feedback.pushWarning(
                f"{CONFIG} has your own changes, so it is left alone, and is not the config of "
                f"these results. Theirs is {saved.config}."
            )
        if is_temporary(self.folder):
            feedback.pushInfo("QGIS removes this folder on closing. Choose one to keep the study.")
        return {**outputs, "CONFIG": str(saved.config)}

    def _config(self, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        config = {
            **self.where(saved, feedback),
            "out": ".",
            **self.inputs.sections(saved, feedback),
            **self.suitability.sections(saved, feedback),
        }
        config.update({name: {} for name in self.sections})
        changes = {field: value for field, value in self.changes.items() if value is not None}
        if self.export:
            config["export"] = self.export
        present = self._present(config, changes)
        if "cables" in present and self.inputs.landfalls:
            config.setdefault("cables", {}).update(self.inputs.landfall_keys(saved, feedback))
        elif self.inputs.landfalls:
            feedback.pushWarning(f"The landfalls have no effect without {NEEDS['cables']}.")
        for field, value in changes.items():
            section = field.key.partition(".")[0]
            if section in NEEDS and section not in present:
                feedback.pushWarning(f"“{field.label}” has no effect without {NEEDS[section]}.")
            else:
                put(config, field.key, value)
        for line in self.overrides:
            override(config, line)
        return config

    def _present(self, config: Table, changes: dict[Field, object]) -> set[str]:
        """The sections that the study has, or that others imply."""
        present = {*config, *(line.partition(".")[0] for line in self.overrides)}
        models = [own for field, own in changes.items() if field.key == "costs.model"]
        if "costs" in present and models == ["components"]:
            present.add("cables")
        implied = {"cables": "farm", "discover": "map"}
        return present | {implied[own] for own in present & implied.keys()}


class Assess(Study):
    NAME = "assess"
    TITLE = "Assess zones"
    HELP = (
        "Screens and ranks the polygons of a layer as offshore wind zones, and adds the results to "
        "the project. The layer is taken as you see it, with its filter and unsaved edits.",
        *SHARED_HELP,
    )
    SWITCHES = (*Study.SWITCHES, ("MAP", "Map the whole sea too"))

    def initAlgorithm(self, _configuration: Values | None = None) -> None:
        polygons = [QgsProcessing.SourceType.TypeVectorPolygon]
        self.addParameter(QgsProcessingParameterFeatureSource("ZONES", "Zones", polygons))
        names = QgsProcessingParameterField(
            "ID_FIELD", "Field that names them", None, "ZONES", optional=True
        )
        self.addParameter(explained(names, "zone.id_field"))
        self.add_study()
        self.addParameter(forms.advanced(boundary_parameter()))

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        self.zones, self.id_field = Vector(values["ZONES"], context), values["ID_FIELD"]
        super().read(values, context)

    def where(self, saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        zones = self.zones.zone_keys(self.id_field, saved, feedback)
        return {"name": self.zones.name.strip() or "Zones", "zone": [zones]}


class Find(Study):
    NAME = "find"
    TITLE = "Find zones"
    HELP = (
        "Maps the sea within an extent or a boundary, proposes the best zones that meet the "
        "limits and avoid the exclusions, and adds the results to the project. They are "
        "rectangles, or with a capacity, polygons that follow the eligible sea.",
        *SHARED_HELP,
    )
    FIELDS = SEARCH + Study.FIELDS

    def initAlgorithm(self, _configuration: Values | None = None) -> None:
        extent = QgsProcessingParameterExtent("EXTENT", "Extent to search", optional=True)
        self.addParameter(explained(extent, "map.bounds"))
        self.addParameter(boundary_parameter())
        for field in SEARCH:
            self.addParameter(field.parameter())
        self.add_study()

    def read(self, values: Values, context: QgsProcessingContext) -> None:
        self.bounds_deg = None if values["EXTENT"] is None else self._bounds_deg(values, context)
        super().read(values, context)

    def where(self, _saved: SavedStudy, feedback: QgsProcessingFeedback) -> Table:
        config: Table = {"name": "Found zones", "discover": {}}
        if self.bounds_deg:
            config["map"] = {"bounds": self.bounds_deg}
            feedback.pushInfo(
                "The search covers the box of longitude and latitude around the extent: "
                "west {}, south {}, east {}, north {}.".format(*self.bounds_deg)
            )
        return config

    def _bounds_deg(self, values: Values, context: QgsProcessingContext) -> list[float]:
        box = self.parameterAsExtent(values, "EXTENT", context)
        crs = self.parameterAsExtentCrs(values, "EXTENT", context)
        remedy = "Draw it on the map, or write it as WEST,EAST,SOUTH,NORTH [EPSG:4326]."
        if box.isEmpty():
            raise Refusal("The extent is not an area", remedy)
        wgs84 = QgsCoordinateReferenceSystem(WGS84)
        if crs.isValid() and crs != wgs84:
            to_degrees = QgsCoordinateTransform(crs, wgs84, context.transformContext())
            try:
                box = to_degrees.transformBoundingBox(box, handle180Crossover=True)
            except QgsCsException as error:
                raise Refusal("The extent lies outside its coordinate system", remedy) from error
        return [
            round(own, 7)
            for own in (box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum())
        ]
