//! The turbines to try, and those of the neighbouring farms.

use std::collections::HashSet;
use std::sync::Arc;

use offing_core::{LonLat, Notices, Result, Subject};
use offing_siting::Footprint;
use offing_turbine::{Hub, Turbine};

use super::zones::{Zone, claim_id};
use crate::config::{NeighbourEntry, TurbineEntry, TurbineSource};

/// The wake models say nothing useful beyond this.
pub(crate) const NEIGHBOUR_REACH_KM: f64 = 100.0;

/// A turbine to try, with any hub that the user chose for it.
pub(crate) struct Candidate {
    pub(crate) turbine: Arc<Turbine>,
    pub(crate) hub_height_m: Option<f64>,
}

/// A farm whose ground is taken, and whose wakes reach the zones.
pub(crate) struct Neighbour {
    pub(crate) places: Vec<LonLat>,
    pub(crate) turbine: Arc<Turbine>,
    pub(crate) hub_height_m: f64,
    pub(crate) footprint: Option<Footprint>,
}

impl Candidate {
    pub(super) fn read_all(
        entries: &[TurbineEntry],
        notices: &mut Notices,
    ) -> Result<Vec<Candidate>> {
        let mut ids = HashSet::new();
        let read = |TurbineEntry { source, hub_height_m, origin, .. }: &TurbineEntry| {
            let mut said = Notices::default();
            let turbine = turbine(source, &mut said);
            let subject = turbine.as_ref().map(|own| Subject::turbine(own.id()));
            notices.append_about(&subject.unwrap_or_default(), said);
            let turbine = turbine.map_err(|error| origin.blame(error))?;
            claim_id(&mut ids, turbine.id(), "turbine", origin)?;
            Hub::choose(&turbine, *hub_height_m, None, 0.0).map_err(|error| origin.blame(error))?;
            Ok(Candidate { turbine: Arc::new(turbine), hub_height_m: *hub_height_m })
        };
        entries.iter().map(read).collect()
    }
}

impl Neighbour {
    pub(super) fn read(
        entry: &NeighbourEntry,
        candidates: &[Candidate],
        notices: &mut Notices,
    ) -> Result<Neighbour> {
        let blame = |error| entry.origin.blame(error);
        let listed = candidates.iter().find(|candidate| candidate.turbine.id() == entry.turbine);
        let turbine = match listed {
            Some(candidate) => Arc::clone(&candidate.turbine),
            None => Arc::new(offing_turbine::built_in(&entry.turbine).map_err(|error| {
                blame(error.and_remedy("The id of a [[turbine]] will do too."))
            })?),
        };
        let given_m = entry.hub_height_m.or(listed.and_then(|candidate| candidate.hub_height_m));
        let hub_height_m = Hub::choose(&turbine, given_m, None, 15.0).map_err(blame)?.height_m;
        let places = offing_geodata::read_layout(&entry.layout, &entry.layout_keys, notices)?;
        let footprint = Footprint::of(&places, turbine.diameter_m());
        Ok(Neighbour { places, turbine, hub_height_m, footprint })
    }

    /// A farm that is both a zone and a neighbour of other zones is no neighbour of itself.
    pub(crate) fn is_layout_of(&self, zone: &Zone) -> bool {
        zone.layout.as_ref().is_some_and(|layout| layout.places == self.places)
    }
}

fn turbine(source: &TurbineSource, notices: &mut Notices) -> Result<Turbine> {
    match source {
        TurbineSource::Idealised(turbine) => Ok(turbine.clone()),
        TurbineSource::File { curve, mode } => curve.read_mode(mode.as_deref(), notices),
        TurbineSource::BuiltIn { model, id } => {
            offing_turbine::built_in(model).map(|turbine| match id {
                Some(id) => turbine.with_id(id),
                None => turbine,
            })
        }
    }
}
