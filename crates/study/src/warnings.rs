//! The warnings that a study itself gives.

use offing_core::Code;

offing_core::warning_codes! {
    ATLAS_STANDS_IN = "atlas-stands-in": "Yields are from the atlas alone where ERA5 was to be expected: a zone has no ERA5 cell, or the last run's ERA5 files are gone.";
    CACHE = "cache": "The cache is damaged, foreign or unwritable. The results do not depend on it.";
    CABLE_RATING = "cable-rating": "A string has more turbines than one cable carries, or the given `substations` or `export_cables` are too few for a farm.";
    NO_CABLES = "no-cables": "A farm's substation, array cables or export system cannot be designed.";
    CHANGED_DOWNLOAD = "changed-download": "A fetched file has changed since it was downloaded.";
    COST_CURRENCY = "cost-currency": "Default prices in one currency are labelled as another: those of the cost model, or the electrolyser's price in US dollars.";
    OUTGROWN_DOWNLOAD = "outgrown-download": "A layer was fetched for a smaller area, another country or another source than the study now has; or, with ERA5 by points, a zone's own cell has not been fetched.";
    EMPTY_DOWNLOAD = "empty-download": "The provider has no substation or port near the study, so distances are taken to the shore.";
    DISTORTING_CRS = "distorting-crs": "`[export] crs` distorts lengths at a zone by over 0.5 %, or is meant for another part of the world.";
    WINDIO_FIT = "windio-fit": "The wind is too steady for the Weibull distributions of a windIO file, so that file gives a different wake loss from Offing's.";
    NO_WAKE_LOSS = "no-wake-loss": "The flat loss of `[losses]` includes no wake loss, so without `[farm]` the map's yields are too high and costs are too low.";
    TOO_DEEP = "too-deep": "A zone's mean depth meets `max_depth_m`, but some of its turbines stand in deeper water.";
    TOO_SHALLOW = "too-shallow": "A zone's mean depth meets `min_depth_m`, but some of its turbines stand in shallower water.";
    TOO_STEEP = "too-steep": "A zone's mean slope meets `max_slope_deg`, but its farm may stand on steeper ground.";
    CRITERION_DATA = "criterion-data": "A criterion has no value at a zone, which then has no score. Or its layer covers only part of a zone, has pixels there that may mean NoData, or lies far from the study.";
    CRITERION_RANGE = "criterion-range": "Every zone scores about 0 on a criterion, as when its scale is in another unit; or its `best` and `worst` favour a high cost or a low yield.";
    PARTIAL_SCORE = "partial-score": "A criterion is a figure that the map's pixels do not have, so their score leaves it out.";
    DOUBTFUL_VIEWPOINT = "doubtful-viewpoint": "A viewpoint lies over 500 km from every zone, or inside one that has no layout.";
    NO_TURBINE_CLEARS = "no-turbine-clears": "No turbine has enough air gap above the zone's waves, so the zone has no best turbine.";
    LOW_AIR_GAP = "low-air-gap": "A turbine's given hub height leaves less than `min_air_gap_m` between the wave allowance and the blade tip.";
    UNTESTED_LIMIT = "untested-limit": "A screening limit, or the clearance over tide and surge, cannot be tested for lack of data.";
    UNTESTED_EXCLUSION = "untested-exclusion": "An exclusion's raster does not reach a zone or any of the map, or its features all lie far away.";
    FAR_NEIGHBOUR = "far-neighbour": "A neighbouring farm is too far from every zone to cast a wake.";
    COARSE_SHORE = "coarse-shore": "The depth grid is too coarse to apply `min_shore_km` accurately on the map.";
    NO_ACCESS = "no-access": "Weather windows cannot be computed. They need a wave series, and for heavy lift also wind over the same time.";
    UNCORRECTED_MAP = "uncorrected-map": "A station corrects the wind of the zones, but not that of the map.";
    NO_ROUTE = "no-route": "No export cable can reach the grid from a zone, or from part of the map.";
    DOUBTFUL_ROUTE = "doubtful-route": "An export route crosses ground that no input shows as land or sea, or wide water after its landfall. Or its pixels are coarse, or a landfall or port lies far from the coast.";
    SCENARIO = "scenario": "A scenario has a warning that the study itself has not. Allowing that warning's own code lets it through too.";
    UNRANKED = "unranked": "The figure that `rank_by` names could not be computed.";
    WEIBULL_FALLBACK = "weibull-fallback": "The three-parameter Weibull fit found no interior maximum of the likelihood, so its location is 0.";
}

/// Every warning that a study can give, by name.
pub(crate) fn all_warnings() -> Vec<Code> {
    let mut codes = [
        WARNINGS,
        offing_atlas::WARNINGS,
        offing_bathymetry::WARNINGS,
        offing_climate::WARNINGS,
        offing_cube::WARNINGS,
        offing_economics::WARNINGS,
        offing_era5::WARNINGS,
        offing_extremes::WARNINGS,
        offing_farm::WARNINGS,
        offing_geodata::WARNINGS,
        offing_market::WARNINGS,
        offing_rotor::WARNINGS,
        offing_sheet::WARNINGS,
        offing_station::WARNINGS,
        offing_siting::WARNINGS,
        offing_suitability::WARNINGS,
        offing_turbine::WARNINGS,
        offing_waves::WARNINGS,
    ]
    .concat();
    codes.sort_by_key(|code| code.name);
    codes
}
