//! The farms that stand already.

use std::collections::HashSet;
use std::sync::Arc;

use offing_core::{LonLat, Notices, Result};
use offing_siting::Footprint;
use offing_turbine::{Hub, Turbine};

use super::ids::claim_id;
use super::turbines::{Candidate, read_turbine};
use super::zones::Zone;
use crate::config::{NeighbourEntry, NeighbourTurbine};

/// The wake models say nothing useful beyond this.
pub(crate) const NEIGHBOUR_REACH_KM: f64 = 100.0;

/// A farm whose ground is taken, and whose wakes reach the zones.
pub(crate) struct Neighbour {
    pub(crate) id: String,
    pub(crate) places: Vec<LonLat>,
    pub(crate) turbine: Arc<Turbine>,
    pub(crate) hub: Hub,
    pub(crate) footprint: Option<Footprint>,
}

impl Neighbour {
    /// No two have one id, and none has that of a zone other than itself.
    pub(super) fn read_all(
        entries: &[NeighbourEntry],
        candidates: &[Candidate],
        zones: &[Arc<Zone>],
        notices: &mut Notices,
    ) -> Result<Vec<Neighbour>> {
        let all = entries.iter().map(|entry| Neighbour::read(entry, candidates, notices));
        let (mut all, mut taken) = (all.collect::<Result<Vec<_>>>()?, HashSet::new());
        let mut by_claim: Vec<_> = all.iter_mut().zip(entries).collect();
        by_claim.sort_by_key(|(_, entry)| entry.id.is_none());
        for (neighbour, entry) in by_claim {
            let others = zones.iter().filter(|zone| !neighbour.is_layout_of(zone));
            let mut barred: HashSet<String> =
                others.map(|zone| zone.id.clone()).chain(taken.iter().cloned()).collect();
            let stem = neighbour.id.clone();
            if entry.id.is_none() && barred.contains(&stem) {
                let mut numbered = (2..).map(|number| format!("{stem}-{number}"));
                neighbour.id = numbered.find(|id| !barred.contains(id)).unwrap_or_default();
            }
            claim_id(&mut barred, &neighbour.id, "zone or neighbour", &entry.id_origin)?;
            taken.insert(neighbour.id.clone());
            for zone in zones.iter().filter(|zone| neighbour.is_layout_of(zone)) {
                notices.note(format!(
                    "The neighbour {} has the positions of zone {}, so they are one farm. Where the \
                     zone is built, its turbines take the neighbour's place.",
                    neighbour.id, zone.id
                ));
            }
        }
        Ok(all)
    }

    /// A farm that is both a zone and a neighbour of other zones is no neighbour of itself.
    pub(crate) fn is_layout_of(&self, zone: &Zone) -> bool {
        zone.layout.as_ref().is_some_and(|layout| layout.places == self.places)
    }

    fn read(
        entry: &NeighbourEntry,
        candidates: &[Candidate],
        notices: &mut Notices,
    ) -> Result<Neighbour> {
        let blame = |error| entry.origin.blame(error);
        let (turbine, listed_hub_m) = match &entry.turbine {
            NeighbourTurbine::Own(source) => {
                (Arc::new(read_turbine(source, notices).map_err(blame)?), None)
            }
            NeighbourTurbine::Named(name) => {
                let listed = candidates.iter().find(|candidate| candidate.turbine.id() == name);
                let named = listed
                    .map_or_else(|| Candidate::built_in(name, candidates), |own| Ok(own.clone()));
                named.map(|own| (own.turbine, own.hub_height_m)).map_err(blame)?
            }
        };
        let hub = Hub::choose(&turbine, entry.hub_height_m.or(listed_hub_m), None, 15.0)
            .map_err(blame)?;
        let places = offing_geodata::read_layout(&entry.layout, &entry.layout_keys, notices)?;
        let stem =
            || entry.layout.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let footprint = Footprint::of(&places, turbine.diameter_m());
        Ok(Neighbour { id: entry.id.clone().unwrap_or_else(stem), places, turbine, hub, footprint })
    }
}
