//! Each zone as the viewpoints see it.

use offing_core::text::list;
use offing_core::{LonLat, Notices, Subject};
use offing_visibility::{Sighting, Skyline};
use offing_yield::Installed;

use crate::design::ZoneDesign;
use crate::inputs::{Viewpoint, Zone};
use crate::survey::{Survey, ZoneSurvey};
use crate::warnings::DOUBTFUL_VIEWPOINT;

/// An outline stands for turbines so close together, and for no more than so many.
const OUTLINE_STEP_KM: f64 = 0.1;
const MOST_ON_AN_OUTLINE: f64 = 400.0;
/// A viewpoint this far from every zone is more likely misplaced than meant.
const MISPLACED_KM: f64 = 500.0;

/// Of a zone's best farm.
pub(crate) struct View {
    pub(crate) skyline: Skyline,
    /// Without one, turbines are taken to stand anywhere on the zone's outline.
    pub(crate) has_layout: bool,
    /// Its id, with its highest tip. Without any, only distances are known.
    pub(crate) turbine: Option<(String, f64)>,
    /// For each viewpoint.
    pub(crate) sightings: Vec<Sighting>,
}

impl View {
    /// Without a `best` turbine, the tallest of the zone's stands in, or else of those `listed`.
    pub(super) fn of(
        zone: &ZoneSurvey,
        design: &ZoneDesign,
        best: Option<usize>,
        listed: &[Installed],
        viewpoints: &[Viewpoint],
    ) -> View {
        let best = best.map(|own| &design.turbines[own]);
        let own = design.turbines.iter().map(|own| &own.installed);
        let installed = best
            .map(|own| &own.installed)
            .or_else(|| tallest(own))
            .or_else(|| tallest(listed.iter()));
        let mut skyline = Skyline::around(zone.zone.shape.centre());
        let mut add = |place, own: Option<&Installed>| {
            let [hub_m, diameter_m] =
                own.map_or([0.0; 2], |own| [own.hub.height_m, own.turbine.diameter_m()]);
            skyline.add(place, hub_m, diameter_m);
        };
        let farm = best.and_then(|own| own.farm.as_ref());
        let kinds: Vec<&Installed> =
            farm.into_iter().flat_map(|own| design.kinds_of(own)).collect();
        match (farm, &zone.zone.layout) {
            (Some(farm), _) => {
                farm.towers.iter().for_each(|own| add(own.place, Some(kinds[own.kind])))
            }
            (None, Some(layout)) => layout.places.iter().for_each(|own| add(*own, installed)),
            (None, None) => on_outline(&zone.zone).into_iter().for_each(|own| add(own, installed)),
        }
        let highest = tallest(kinds.into_iter()).or(installed);
        View {
            has_layout: farm.is_some() || zone.zone.layout.is_some(),
            turbine: installed
                .zip(highest)
                .map(|(own, highest)| (own.turbine.id().to_owned(), tip_m(highest))),
            sightings: viewpoints
                .iter()
                .filter_map(|own| skyline.sighting(own.place, own.eye()))
                .collect(),
            skyline,
        }
    }

    /// The greatest of some figure over the viewpoints, if that can be known.
    pub(crate) fn greatest(&self, figure: fn(&Sighting) -> f64) -> Option<f64> {
        self.turbine.as_ref().and(self.sightings.iter().map(figure).reduce(f64::max))
    }
}

/// Says what the views rest on where that is not a farm, and which viewpoints seem misplaced.
pub(super) fn review(survey: &Survey, views: &[&View], notices: &mut Notices) {
    let ids_where = |holds: fn(&View) -> bool| -> Vec<&str> {
        survey.zones.iter().zip(views).filter(|own| holds(own.1)).map(|own| own.0.id()).collect()
    };
    for (ids, why) in [
        (ids_where(|own| own.turbine.is_none()), "has only distances, for lack of a [[turbine]]"),
        (
            ids_where(|own| own.turbine.is_some() && !own.has_layout),
            "is that of turbines anywhere on the outline, for lack of a farm, and counts none",
        ),
    ] {
        if !ids.is_empty() {
            let message = format!("The view of {} {why}.", list(&ids, 6));
            notices.note_about(Subject::zones(ids), message);
        }
    }
    let is_far =
        |index: &usize| views.iter().all(|own| own.sightings[*index].nearest_km > MISPLACED_KM);
    let far: Vec<usize> = (0..survey.viewpoints.len()).filter(is_far).collect();
    if !far.is_empty() && !views.is_empty() {
        let ids = list(far.iter().map(|own| &survey.viewpoints[*own].id), 6);
        let message =
            format!("Every zone is over {MISPLACED_KM} km from {ids}. Are lon and lat swapped?");
        notices.warn(DOUBTFUL_VIEWPOINT, message);
    }
    for (zone, _) in survey.zones.iter().zip(views).filter(|own| !own.1.has_layout) {
        if let Some(inside) =
            survey.viewpoints.iter().find(|own| zone.zone.shape.contains(own.place))
        {
            let message = format!(
                "The viewpoint {} lies inside zone {}, whose turbines may stand nearer than its outline.",
                inside.id,
                zone.id()
            );
            notices.warn_about(Subject::zone(zone.id()), DOUBTFUL_VIEWPOINT, message);
        }
    }
}

pub(crate) fn tip_m(own: &Installed) -> f64 {
    own.hub.height_m + own.turbine.diameter_m() / 2.0
}

fn tallest<'a>(all: impl Iterator<Item = &'a Installed>) -> Option<&'a Installed> {
    all.max_by(|a, b| tip_m(a).total_cmp(&tip_m(b)))
}

fn on_outline(zone: &Zone) -> Vec<LonLat> {
    let polygons = zone.shape.polygons();
    let sides = || polygons.iter().flat_map(|rings| rings[0].array_windows());
    let length_km: f64 = sides().map(|[from, to]| from.distance_km(*to)).sum();
    let step_km = OUTLINE_STEP_KM.max(length_km / MOST_ON_AN_OUTLINE);
    let along = |&[from, to]: &[LonLat; 2]| {
        let steps = (from.distance_km(to) / step_km).ceil();
        (0..steps as usize).map(move |step| LonLat {
            lon: from.lon + (to.lon - from.lon) * step as f64 / steps,
            lat: from.lat + (to.lat - from.lat) * step as f64 / steps,
        })
    };
    sides().flat_map(along).collect()
}
