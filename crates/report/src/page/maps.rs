//! The first page's map, and those of wind, depth and waves.

use maud::{Markup, html};
use offing_core::text::count;

use super::ranked_rows;
use super::table::{ZONE, bar, shown, table, table_with};
use crate::column::{self, Column};
use crate::draw::{BLUES, Colour, Map, ORANGES, legend};
use crate::layers::Subject;
use crate::ranking::{Ranking, ZoneColours};
use crate::rows::{Row, Rows};
use crate::{Quantity, RasterLayer, Results, Theme};

const DEPTH_SHARES: [Column; 3] =
    [column::shallow_share, column::intermediate_share, column::deep_share];

/// The zones by the figure that ranks them, with all that bears on them.
pub(super) fn lead(results: &Results, ranking: &Ranking) -> Option<Markup> {
    const LAYERS: [Subject; 10] = [
        Subject::Land,
        Subject::Shore,
        Subject::Exclusions,
        Subject::Boundary,
        Subject::PowerGrid,
        Subject::Neighbours,
        Subject::Substations,
        Subject::Ports,
        Subject::Viewpoints,
        Subject::Stations,
    ];
    if ranking.zones.is_empty() && results.rasters.is_empty() {
        return None;
    }
    let mut map = Map::large(results.frame());
    if let Some(raster) = results.backdrop() {
        map.raster(raster);
    }
    map.context(results, &LAYERS)
        .routes(results)
        .zones(results, ranking.colours().as_ref())
        .names(results);
    Some(map.figure("North is up, and white has no data."))
}

pub(super) fn maps(results: &Results) -> Option<Markup> {
    let zones = results.rows("zones");
    let (wind, depth) = (results.wind_raster(), results.depth_raster());
    let has_cells = results.layers(Subject::Era5Cells).next().is_some();
    let by_waves = ZoneColours::by(&zones, shown(column::hs99_m, "Wave height", "m", 1), ORANGES);
    let mut maps = Vec::new();
    if wind.is_some() || has_cells {
        let title = wind.map_or("Where the hourly wind is from", |raster| &raster.title);
        maps.push(
            over(results, wind)
                .context(results, &[Subject::Era5Cells, Subject::Stations])
                .zones(results, None)
                .figure(title),
        );
    }
    if let Some(depth) = depth {
        let layers = [Subject::Boundary, Subject::PowerGrid, Subject::Substations, Subject::Ports];
        maps.push(
            over(results, Some(depth))
                .context(results, &layers)
                .routes(results)
                .zones(results, None)
                .figure(&depth.title),
        );
    }
    if by_waves.is_some() && zones.has(column::wave_cell_km) {
        let title = "Significant wave height exceeded 1 % of the time";
        maps.push(
            over(results, None)
                .context(results, &[Subject::WaveCells])
                .zones(results, by_waves.as_ref())
                .figure(title),
        );
    }
    (!maps.is_empty()).then(|| html! {
        p.note { "Numbers are ranks. White ground has no data. North is up; the scale holds at the middle latitude." }
        div.figures.wide { @for map in &maps { (map) } }
    })
}

pub(super) fn depth_classes(results: &Results) -> Option<Markup> {
    let zones = results.rows("zones").keep(|zone| zone.number(column::depth_mean_m).is_some());
    let Theme::Depth { shallow_m, deep_m } =
        results.depth_raster().filter(|_| !zones.is_empty())?.theme
    else {
        return None;
    };
    let keys = [
        (Colour::along(BLUES, 0.0), format!("Shallow, under {shallow_m} m")),
        (Colour::along(BLUES, 0.4), format!("Intermediate, {shallow_m} to {deep_m} m")),
        (Colour::along(BLUES, 0.9), format!("Deep, over {deep_m} m")),
    ];
    let columns = [
        ZONE,
        shown(column::foundation, "Foundation", "", 0),
        shown(column::depth_min_m, "Least", "m", 0),
        shown(column::depth_mean_m, "Mean", "m", 0),
        shown(column::depth_max_m, "Greatest", "m", 0),
        shown(DEPTH_SHARES[0], "Shallow", "%", 0),
        shown(DEPTH_SHARES[1], "Intermediate", "%", 0),
        shown(DEPTH_SHARES[2], "Deep", "%", 0),
    ];
    let shares = |zone: Row| {
        bar(keys
            .iter()
            .zip(DEPTH_SHARES)
            .map(|(key, share)| (key.0, zone.number(share).unwrap_or(0.0))))
    };
    let (best, note) = ranked_rows(results, &zones, "zones")?;
    let left_out = results.rows("zones").0.len() - zones.0.len();
    Some(html! {
        p.note {
            "The foundation is that of the largest class."
            @if !results.rows("costs").is_empty() { " Costs may take another: the cheaper that the depth allows, at each turbine of a farm, or else over the usable area." }
            @if left_out > 0 { " Left out for lack of depths: " (count(left_out, "zone")) "." }
        }
        (note)
        (legend(&keys))
        (table_with(&best, &columns, Some(("Share of the sea area", &shares))))
        (slopes(results, &best))
    })
}

/// Where the study heeds them.
fn slopes(results: &Results, zones: &Rows) -> Markup {
    let is_heeded = results.manifest["config"]["screening"]["max_slope_deg"].is_number()
        || results.rows("weights").iter().any(|own| own.text(column::source).starts_with("slope_"));
    let columns = [
        ZONE,
        shown(column::slope_deg, "Mean slope", "°", 2),
        shown(column::slope_max_deg, "Steepest", "°", 2),
    ];
    html! {
        @if is_heeded {
            h3 { "Slope" }
            p.note { "It is measured between the depth grid's pixels, so a coarse grid understates it." }
            div.figures.wide {
                div { (table(zones, &columns)) }
                @if let Some(own) = results.raster_of(Quantity::SlopeDeg) { div { (over(results, Some(own)).figure(&own.title)) } }
            }
        }
    }
}

/// A small map of the study area, with its land and any raster.
pub(super) fn over(results: &Results, raster: Option<&RasterLayer>) -> Map {
    let mut map = Map::new(results.frame());
    if let Some(raster) = raster {
        map.raster(raster);
    }
    map.context(results, &[Subject::Land, Subject::Shore]);
    map
}
