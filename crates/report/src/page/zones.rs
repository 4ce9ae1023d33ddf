//! Every zone, in the order of the ranking.

use maud::{Markup, html};

use super::table::{RANK, ZONE, table};
use crate::ranking::Ranking;
use crate::shown::shown;
use crate::{Results, column};

pub(super) fn ranking(results: &Results) -> Option<Markup> {
    let ranking = Ranking::of(results);
    ranking.zones.first()?;
    let names = [
        RANK,
        ZONE,
        shown(column::passes, "Passes", "", 0),
        shown(column::best_turbine, "Best turbine", "", 0),
    ];
    let fails = [shown(column::fails, "Why not", "", 0), shown(column::untested, "May be", "", 0)];
    let (figures, rest) = ranking.figures_and_rest();
    let sites = [
        shown(column::area_km2, "Area", "km²", 1),
        shown(column::usable_area_km2, "Usable area", "km²", 1),
        shown(column::shore_km, "To shore", "km", 0),
        shown(column::shore_edge_km, "Least to shore", "km", 1),
        shown(column::grid_km, "To the grid", "km", 0),
        shown(column::port_km, "To port", "km", 0),
        shown(column::port_sea_km, "To port by sea", "km", 0),
        shown(column::hs99_m, "Waves, Hs99", "m", 1),
        shown(column::atlas_scale, "Atlas over ERA5", "", 3),
        shown(column::atlas_ratio, "Atlas, zone over cell", "", 3),
    ];
    Some(html! {
        p.note { "Zones that pass screening come first, then the untested, then those that fail." }
        (table(&ranking.zones, &[&names[..], &figures, &fails].concat()))
        (table(&ranking.zones, &[&[ZONE][..], &rest, &sites].concat()))
        @if results.rows("farm").has(column::export_sea_km) {
            p.note { "The distance to the grid is a straight line from the centre. The cables' own lengths are under " a href="#plant" { "Plant" } "." }
        }
    })
}
