//! The warnings that a study itself gives.

use offing_core::Code;

offing_core::warning_codes! {
    ATLAS_STANDS_IN = "atlas-stands-in": "Yields are from the atlas alone where ERA5 was to be expected: a zone has no ERA5 cell, or the last run's ERA5 files are gone.";
    CACHE = "cache": "The cache is damaged, foreign or unwritable. The results do not depend on it.";
    CABLE_RATING = "cable-rating": "A string has more turbines than one cable carries, or the given `substations` or `export_cables` are too few for a farm.";
    NO_CABLES = "no-cables": "A farm's substation, array cables or export system cannot be designed.";
    CHANGED_DOWNLOAD = "changed-download": "A fetched file no longer has the bytes that were delivered.";
    COST_CURRENCY = "cost-currency": "Default prices in one currency are labelled as another.";
    EXPORT_CRS = "export-crs": "`[export] crs` distorts lengths at a zone by over 0.5 %, or is meant for another part of the world.";
    EXPORT_WIND = "export-wind": "The wind is too steady for the Weibull distributions of a windIO file, which so gives another wake loss.";
    NO_WAKE_LOSS = "no-wake-loss": "The flat loss has no part for wakes, so the map, or a cost without `[farm]`, flatters a farm.";
    TOO_DEEP = "too-deep": "A zone meets `max_depth_m` by its mean, but some of its turbines stand deeper.";
    TOO_SHALLOW = "too-shallow": "A zone meets `min_depth_m` by its mean, but some of its turbines stand in less.";
    TOO_STEEP = "too-steep": "A zone meets `max_slope_deg` by its mean, but its farm may stand on steeper ground.";
    CRITERION_DATA = "criterion-data": "A criterion has no value at a zone, which then has no score; or it covers only part of one, holds pixels there that may mean no data, or lies far from the study.";
    CRITERION_RANGE = "criterion-range": "Every zone scores about 0 on a criterion, as when its scale is in another unit; or its `best` and `worst` favour a high cost or a low yield.";
    PARTIAL_SCORE = "partial-score": "A criterion is a figure that the map's pixels do not have, so their score leaves it out.";
    DOUBTFUL_VIEWPOINT = "doubtful-viewpoint": "A viewpoint lies over 500 km from every zone, or inside one that has no layout.";
    NO_TURBINE_CLEARS = "no-turbine-clears": "No turbine clears the zone's waves, so it has no best turbine.";
    LOW_AIR_GAP = "low-air-gap": "A turbine's given hub leaves less than `min_air_gap_m` above the wave allowance.";
    UNTESTED_LIMIT = "untested-limit": "A screening limit, or the clearance over tide and surge, cannot be tested for lack of data.";
    UNTESTED_EXCLUSION = "untested-exclusion": "An exclusion's raster does not reach a zone or any of the map, or its features all lie far away.";
    FAR_NEIGHBOUR = "far-neighbour": "A neighbouring farm is too far from every zone to cast a wake.";
    COARSE_SHORE = "coarse-shore": "The depth grid is too coarse to hold the map to `min_shore_km`.";
    NO_ACCESS = "no-access": "Weather windows need a wave series, and for heavy lift the wind over the same time.";
    UNCORRECTED_MAP = "uncorrected-map": "A station corrects the zones, but not the map.";
    NO_ROUTE = "no-route": "No export cable can reach the grid from a zone, or from part of the map.";
    DOUBTFUL_ROUTE = "doubtful-route": "A route crosses ground that no input shows as land or sea, or wide water after its landfall; or its pixels are coarse; or a landfall or port lies far from the coast.";
    SCENARIO = "scenario": "A scenario has a warning that the study itself has not. Allowing that warning's own code lets it through too.";
    UNRANKED = "unranked": "The figure that `rank_by` names could not be computed.";
    WEIBULL_FALLBACK = "weibull-fallback": "The three-parameter likelihood has no interior maximum, so the location is 0.";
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
