//! The farms from the viewpoints.

use maud::{Markup, html};

use super::table::{shown, table};
use super::{charted, for_place};
use crate::draw::{Silhouette, horizon};
use crate::rows::{Row, Rows};
use crate::shown::Shown;
use crate::{Results, column};

const MOST_VIEWPOINTS: usize = 10;
const COLUMNS: [Shown; 8] = [
    shown(column::viewpoint, "Viewpoint", "", 0),
    shown(column::nearest_km, "Nearest", "km", 1),
    shown(column::bearing_deg, "Bearing", "°", 0),
    shown(column::hidden_m, "Hidden by the sea", "m", 0),
    shown(column::vertical_deg, "Height", "°", 2),
    shown(column::horizontal_deg, "Width", "°", 1),
    shown(column::turbines_seen, "Tips seen", "", 0),
    shown(column::hubs_seen, "Hubs seen", "", 0),
];

pub(super) fn visibility(results: &Results) -> Option<Markup> {
    let (zones, note) = charted(results, &results.rows("visibility"), "visibility");
    (!zones.is_empty()).then(|| html! {
        p.note {
            "The Earth's curve and the usual refraction are counted. Terrain, buildings, haze and weather are left out, so this is the most that can be seen: a headland may hide it all. "
            "The full moon is 0.5° across."
        }
        (note)
        @for (index, (zone, sights)) in zones.iter().enumerate() { (for_place(index, *zone, &of_zone(results, *zone, sights))) }
    })
}

fn of_zone(results: &Results, zone: Row, sights: &Rows) -> Markup {
    let mut tallest = sights.0.clone();
    let key = |own: &Row| {
        [column::vertical_deg, column::nearest_km].map(|figure| own.number(figure).unwrap_or(0.0))
    };
    tallest.sort_by(|a, b| key(b)[0].total_cmp(&key(a)[0]).then(key(a)[1].total_cmp(&key(b)[1])));
    tallest.truncate(MOST_VIEWPOINTS);
    let skyline = results.rows("skyline").with(column::zone, zone.text(column::zone));
    html! {
        @if let Some(own) = sights.first().filter(|own| !own.is_empty(column::tip_m)) {
            p.note {
                "With " bdi { (own.text(column::turbine)) } ", up to " (shown(column::tip_m, "", "m", 0).with_unit(own)) "."
                @if own.is_empty(column::turbines_seen) { " There is no layout, so turbines are taken to stand anywhere on the outline." }
                @if tallest.len() < sights.0.len() { " It looks tallest from these " (tallest.len()) " of " (sights.0.len()) " viewpoints." }
            }
        }
        (table(&Rows(tallest), &COLUMNS))
        @for id in skyline.distinct(column::viewpoint) { (sketch(results, id, &skyline.with(column::viewpoint, id))) }
    }
}

fn sketch(results: &Results, id: &str, turbines: &Rows) -> Markup {
    let silhouette = |own: Row| {
        Some(Silhouette {
            bearing_deg: own.number(column::bearing_deg)?,
            hub_deg: own.number(column::hub_deg)?,
            tip_deg: own.number(column::tip_deg)?,
        })
    };
    let viewpoint = results.rows("viewpoints").with(column::viewpoint, id).first();
    let eye_m = viewpoint.and_then(|own| own.number(column::eye_m)).unwrap_or_default();
    let title = format!("From {id}, {eye_m}\u{a0}m above the sea");
    horizon(&title, &turbines.iter().filter_map(silhouette).collect::<Vec<_>>())
}
