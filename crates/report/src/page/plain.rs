//! What each warning means to a reader who has never seen the config.

/// The codes, and what they come to, the gravest first. A test in `study` holds this to the codes.
const MEANINGS: &[(&[&str], &str)] = &[
    (&["swapped-axes"], "An input may have latitude and longitude the wrong way round."),
    (&["unranked"], "The figure that was to rank the zones could not be worked out."),
    (
        &["criterion-data"],
        "A criterion's data are missing or doubtful, so a score is missing or may be wrong.",
    ),
    (&["criterion-range"], "A criterion's scale may be in the wrong unit, or the wrong way round."),
    (&["inconsistent-weights"], "The judgements that give the weights contradict each other."),
    (&["no-wind-cell"], "No hourly wind was found near enough, so there is no yield."),
    (
        &["atlas-stands-in"],
        "Hourly wind is missing where it was expected, so the wind atlas stands in.",
    ),
    (&["no-turbine-clears"], "No turbine stands high enough above the waves."),
    (&["no-room"], "A farm that was asked for does not fit the zone."),
    (&["no-cables"], "The cables of a farm could not be designed, so it may have no cost."),
    (
        &["cable-rating"],
        "Some cables or platforms would have to carry more power than they are rated for.",
    ),
    (&["no-route"], "No cable can reach the grid from a zone, or from part of the map."),
    (&["cost-missing"], "A cost is missing, for lack of a figure that it needs."),
    (&["excluded-zone"], "Less than half of the zone can be built on."),
    (&["outgrown-download"], "Some downloads do not cover the study as it now stands."),
    (&["empty-download"], "No substation or port was found, so distances are taken to the shore."),
    (&["land-in-zone"], "Part of the zone is land."),
    (&["inside-shore"], "The zone may be on land, or its distance to shore may be wrong."),
    (&["untested-limit"], "A limit could not be tested, for lack of data."),
    (&["untested-exclusion"], "An area that is to be kept clear could not be tested."),
    (&["too-deep"], "Some turbines would stand in deeper water than the limit allows."),
    (&["too-shallow"], "Some turbines would stand in shallower water than the limit allows."),
    (&["too-steep"], "Some turbines may stand on a steeper seabed than the limit allows."),
    (&["layout-outside"], "Some of the given turbines stand outside the usable part of the zone."),
    (&["no-wake-loss"], "Wakes are left out of some figures, which flatters a farm."),
    (&["no-complete-year"], "The wind record has no complete year, so the yield may be far off."),
    (
        &["coastal-cell"],
        "The hourly wind may be that of partly dry land, and too slow for open sea.",
    ),
    (&["large-correction"], "The hourly wind had to be corrected by over 20 %."),
    (
        &["atlas-bias"],
        "The wind atlas and the hourly wind differ by over 2 %, and neither was corrected.",
    ),
    (
        &["uncorrected", "uncorrected-map"],
        "The hourly wind could not be corrected everywhere as was asked.",
    ),
    (
        &["coarse-map", "coarse-shore"],
        "The map is coarse, so the eligible sea, and the room in it, may be far off.",
    ),
    (
        &["assumed-shape"],
        "How much the wind varies had to be assumed, which sways the yield by several per cent.",
    ),
    (&["shared-cell"], "Zones share one record of wind, so their wind cannot be told apart."),
    (
        &["short-record"],
        "The wind record is under ten years long, and yield varies by several per cent from year to year.",
    ),
    (&["cost-range"], "A turbine, a farm or a site lies outside what the cost model was made for."),
    (
        &["cost-currency"],
        "Prices are labelled with another currency than their own, and were not converted.",
    ),
    (
        &["price-currency"],
        "The price of power is in another currency than the costs, so the returns are wrong.",
    ),
    (&["price-areas"], "The hourly prices mix several markets."),
    (&["price-seasons"], "The hourly prices favour some seasons, which sways the returns."),
    (&["coarse-depth"], "The depth chart is coarse, so the cost rests on a doubtful depth."),
    (&["coarse-slope"], "The depth chart is coarse, so the seabed is steeper than it shows."),
    (
        &["partial-score"],
        "The map of the score leaves out some criteria, and so does the search for zones.",
    ),
    (&["doubtful-viewpoint"], "A viewpoint may be misplaced, so the view from it may be wrong."),
    (&["atlas-coverage"], "The wind atlas does not cover the whole zone."),
    (&["depth-coverage"], "The depth chart does not cover the whole zone."),
    (
        &["atlas-height", "atlas-layer"],
        "A file of the wind atlas may hold another height or quantity than was assumed.",
    ),
    (&["depth-picture", "depth-sign", "depth-unit"], "The depth chart may have been misread."),
    (
        &["doubtful-route"],
        "The route of a cable or a vessel rests on an assumption about the coast.",
    ),
    (&["crowded"], "Turbines would stand closer together than the spacing allows."),
    (&["neighbour-inside"], "Another farm already stands in the zone."),
    (
        &["scattered-zone"],
        "The zone is in scattered parts, and its figures are for a point between them.",
    ),
    (&["low-air-gap", "low-crest-gap"], "The blades would come too near the waves."),
    (
        &["tropical-cyclones"],
        "Tropical cyclones pass here, and the wind record makes them far too weak.",
    ),
    (
        &[
            "curve-above-rated",
            "curve-below-rated",
            "curve-cut-out",
            "curve-diameter",
            "curve-dip",
            "curve-efficiency",
        ],
        "A turbine's power curve looks wrong.",
    ),
    (
        &["curve-density", "curve-derived"],
        "A turbine's power curve was worked out from other data.",
    ),
    (&["generic-thrust"], "Wakes rest on a generic turbine's thrust, since the curve gives none."),
    (&["assumed-variability"], "The spread between years, and so P90, is partly assumed."),
    (
        &["incomplete-year", "missing-year", "partial-steps", "no-direction"],
        "Parts of the wind record are missing.",
    ),
    (
        &[
            "conflicting-values",
            "implausible-jumps",
            "implausible-values",
            "stuck-wind",
            "spike",
            "undeclared-nodata",
            "changed-download",
        ],
        "Some input data look faulty.",
    ),
    (
        &["assumed-shear", "mixed-density", "weather-elsewhere"],
        "Some of the weather that adjusts the wind is missing, and usual values stand in.",
    ),
    (&["map-coverage"], "The map of the sea has gaps."),
    (&["shore-uncertain"], "The shore may be nearer than stated."),
    (&["few-zones"], "Fewer zones were found than were asked for."),
    (
        &["repaired-geometry", "skipped-features"],
        "Some shapes in an input were faulty, and were mended or left out.",
    ),
    (
        &["substation-in-layout", "ignored-layout-key"],
        "A list of turbine positions may have been misread.",
    ),
    (&["far-neighbour"], "A neighbouring farm lies too far away to matter, and may be misplaced."),
    (
        &["no-wave-cell", "short-wave-record", "wave-gaps"],
        "The record of waves is missing or has gaps.",
    ),
    (&["coarse-extremes", "equal-maxima"], "The strongest storms may be understated."),
    (&["no-access"], "The time in which vessels can work could not be found."),
    (&["doubtful-meter"], "The comparison with a real farm's meter may not be like for like."),
    (
        &["weak-correlation"],
        "A station's measurements follow the hourly wind poorly, or for under a year.",
    ),
    (
        &["implausible-direction", "implausible-mean", "stuck-sensor", "rejected-rows"],
        "A station's measurements look faulty.",
    ),
    (
        &["partial-station", "coarse-steps"],
        "A station's record is too short or too coarse to be relied on.",
    ),
    (
        &["unknown-time-zone", "unread-flags"],
        "A table of measurements leaves its times or its quality in doubt.",
    ),
    (&["extrapolation"], "Measured wind was carried to another height by a rule not made for it."),
    (&["weibull-fallback"], "A fitted distribution of wind speeds is simpler than was asked."),
    (
        &["distorting-crs"],
        "The map grid that was chosen for exported positions does not suit the site.",
    ),
    (&["windio-fit"], "Another program would find a different wake loss from the exported wind."),
    (&["polar-range"], "A blade works beyond the range of its aerofoil data."),
    (&["cache"], "Stored work could not be reused, which changes no figure."),
    (&["scenario"], "A scenario has a warning of its own."),
];

/// A warning's sentence, after its place in the order of gravity.
pub fn warning_in_plain_words(code: &str) -> Option<(usize, &'static str)> {
    let gravity = MEANINGS.iter().position(|(codes, _)| codes.contains(&code))?;
    Some((gravity, MEANINGS[gravity].1))
}
