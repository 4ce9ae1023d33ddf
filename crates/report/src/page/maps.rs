//! The wind, depth and wave maps.

use maud::{Markup, html};
use offing_core::text::count;

use super::table::{ZONE, bar, shown, table_with};
use crate::column::{self, Column};
use crate::draw::{Classes, Map, ZoneColours, legend};
use crate::rows::Row;
use crate::{RasterLayer, Results, Role, Theme};

const DEPTH_SHARES: [Column; 3] =
    [column::shallow_share, column::intermediate_share, column::deep_share];

pub(super) fn maps(results: &Results) -> Option<Markup> {
    let zones = results.rows("zones");
    if zones.is_empty() && results.rasters.is_empty() {
        return None;
    }
    let wind = results
        .rasters
        .iter()
        .find(|raster| matches!(raster.theme, Theme::WindSpeed | Theme::PowerDensity));
    let by_yield = ZoneColours::of(&zones);
    let by_waves = ZoneColours::by(&zones, column::hs99_m, "wave height", (1.0, "m"));
    let colouring = by_yield.as_ref().map(|by| format!("Zones by {}", by.noun));
    let wind_title = match (wind, colouring) {
        (Some(raster), Some(colouring)) => format!("{}. {colouring}", raster.title),
        (Some(raster), None) => raster.title.clone(),
        (None, colouring) => colouring.unwrap_or("Zones".to_owned()),
    };
    Some(html! {
        p.note { "Numbers are ranks, and a cross marks a zone that fails screening. White ground has no data. North is up; the scale holds at the middle latitude." }
        div.figures.wide {
            (over(results, wind).context(results, &[Role::Shore, Role::Era5Cells, Role::Stations]).zones(results, by_yield.as_ref()).figure(&wind_title))
            @if let Some(depth) = depth(results) {
                (over(results, Some(depth)).context(results, &[Role::Shore, Role::Boundary, Role::PowerGrid, Role::Ports]).zones(results, None).figure(&depth.title))
            }
            @if by_waves.is_some() && zones.has(column::wave_cell_km) {
                (over(results, None).context(results, &[Role::Shore, Role::WaveCells]).zones(results, by_waves.as_ref()).figure("Significant wave height exceeded 1 % of the time"))
            }
        }
    })
}

pub(super) fn depth_classes(results: &Results) -> Option<Markup> {
    let zones = results.rows("zones").keep(|zone| zone.number(column::depth_mean_m).is_some());
    let keys =
        Classes::of_raster(depth(results).filter(|_| !zones.is_empty())?).keys().split_off(1);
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
    let left_out = results.rows("zones").0.len() - zones.0.len();
    Some(html! {
        p.note {
            "The foundation is that of the largest class."
            @if !results.rows("costs").is_empty() { " Costs may take another: the cheaper that the depth allows, at each turbine of a farm, or else over the usable area." }
            @if left_out > 0 { " Left out for lack of depths: " (count(left_out, "zone")) "." }
        }
        (legend(&keys))
        (table_with(&zones, &columns, Some(("Share of the sea area", &shares))))
    })
}

/// A map of the study area that shows a raster, or else just the land.
fn over(results: &Results, raster: Option<&RasterLayer>) -> Map {
    let mut map = Map::new(results.view);
    if let Some(shown) = raster.or(depth(results)) {
        map.raster(&shown.preview, &Classes::of_raster(shown), |class| {
            raster.is_some() || class == 0
        });
    }
    map
}

fn depth<'a>(results: &'a Results) -> Option<&'a RasterLayer> {
    results.rasters.iter().rfind(|raster| matches!(raster.theme, Theme::Depth { .. }))
}
