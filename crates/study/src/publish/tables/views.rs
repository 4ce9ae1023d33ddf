//! The viewpoints, and what they see.

use offing_core::{Geometry, Table};
use offing_geodata::line_cut_at_180;
use offing_visibility::{Seen, Sighting};

use crate::decide::View;
use crate::inputs::Viewpoint;
use crate::publish::findings::{Findings, ZoneRow};

/// The best so many zones are sketched, each from so many viewpoints.
const MOST_SKETCHED: usize = 3;

#[derive(Clone, Copy)]
struct Sight<'a> {
    viewpoint: &'a Viewpoint,
    zone: &'a ZoneRow<'a>,
    view: &'a View,
    sighting: &'a Sighting,
}

impl<'a> Sight<'a> {
    fn of(zone: &'a ZoneRow<'a>, viewpoints: &'a [Viewpoint]) -> impl Iterator<Item = Sight<'a>> {
        zone.standing.view.iter().flat_map(move |view| {
            let sight = move |(viewpoint, sighting)| Sight { viewpoint, zone, view, sighting };
            viewpoints.iter().zip(&view.sightings).map(sight)
        })
    }

    /// Where a turbine's height is known.
    fn with_height(self) -> Option<&'a Sighting> {
        self.view.turbine.as_ref().map(|_| self.sighting)
    }

    /// Where its turbines have positions too.
    fn counted(self) -> Option<&'a Sighting> {
        self.with_height().filter(|_| self.view.has_layout)
    }
}

/// Each row has the line to its nearest turbine.
pub(super) fn visibility(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { Sight;
        viewpoint Text "" "The viewpoint's id" => |r| r.viewpoint.id.as_str();
        zone Text "" "The zone's id" => |r| r.zone.survey.id();
        nearest_km Real "km" "Distance to the nearest turbine of the zone's best farm; without a farm, to the zone's outline" => |r| r.sighting.nearest_km;
        hidden_m Real "m" "The height that the Earth's curvature hides at `nearest_km`" => |r| r.sighting.hidden_m;
        vertical_deg Real "°" "Vertical angle from the horizon or the waterline to the blade tip that appears highest; 0 if none is visible" => |r| r.with_height()?.vertical_deg;
        horizontal_deg Real "°" "Horizontal angle between the outermost towers whose blade tips are visible" => |r| r.with_height()?.horizontal_deg;
        turbines_seen Integer "" "The number of turbines whose blade tips are visible. Empty without a layout" => |r| r.counted()?.tips_seen;
        hubs_seen Integer "" "The number of turbines whose hubs, which carry the lights at night, are visible" => |r| r.counted()?.hubs_seen;
        bearing_deg Real "°" "Bearing of the nearest turbine or point of the outline, clockwise from north" => |r| r.sighting.bearing_deg;
        turbine Text "" "The turbine that is viewed: the zone's best, or without one the tallest" => |r| r.view.turbine.as_ref()?.0.as_str();
        tip_m Real "m" "The turbine's highest blade tip height" => |r| r.view.turbine.as_ref()?.1;
    };
    let ranked = findings.ranked();
    let mut sights: Vec<(usize, Sight)> =
        ranked.iter().flat_map(|zone| Sight::of(zone, findings.viewpoints).enumerate()).collect();
    sights.sort_by_key(|own| own.0);
    let line =
        |(_, own): &(usize, Sight)| line_cut_at_180(&[own.viewpoint.place, own.sighting.nearest]);
    let lines = Geometry::Lines(sights.iter().map(line).collect());
    (Table::new("visibility", &columns, sights.into_iter().map(|own| own.1)), lines)
}

pub(super) fn viewpoints(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { &Viewpoint;
        viewpoint Text "" "The viewpoint's id" => |r| r.id.as_str();
        lon Real "°E" "The viewpoint's longitude" => |r| r.place.lon;
        lat Real "°N" "The viewpoint's latitude" => |r| r.place.lat;
        eye_m Real "m" "The eye's height above the sea" => |r| r.eye_m;
        horizon_km Real "km" "Distance from the viewpoint to the horizon" => |r| r.eye().horizon_km();
    };
    let points = Geometry::Points(findings.viewpoints.iter().map(|own| own.place).collect());
    (Table::new("viewpoints", &columns, findings.viewpoints), points)
}

/// What the report's sketches are drawn from.
pub(super) fn skyline(findings: &Findings) -> Table {
    let columns = columns! { (Sight, Seen);
        viewpoint Text "" "The viewpoint's id" => |r| r.0.viewpoint.id.as_str();
        zone Text "" "The zone's id" => |r| r.0.zone.survey.id();
        bearing_deg Real "°" "Bearing of a turbine whose blade tip is visible, clockwise from north. The rows run from left to right" => |r| r.1.bearing_deg;
        distance_km Real "km" "Distance from the viewpoint to the turbine" => |r| r.1.distance_km;
        hub_deg Real "°" "Angle of the hub above the horizon or the waterline; negative where the hub is hidden" => |r| r.1.hub_deg;
        tip_deg Real "°" "Angle of the highest blade tip above the horizon or the waterline" => |r| r.1.tip_deg;
    };
    let mut rows = Vec::new();
    for zone in findings.ranked().into_iter().take(MOST_SKETCHED) {
        let mut sights: Vec<Sight> =
            Sight::of(zone, findings.viewpoints).filter(|own| own.counted().is_some()).collect();
        sights.sort_by(|a, b| b.sighting.vertical_deg.total_cmp(&a.sighting.vertical_deg));
        for sight @ Sight { viewpoint, view, .. } in sights.into_iter().take(MOST_SKETCHED) {
            rows.extend(
                view.skyline
                    .seen(viewpoint.place, viewpoint.eye())
                    .into_iter()
                    .map(|own| (sight, own)),
            );
        }
    }
    Table::new("skyline", &columns, rows)
}
