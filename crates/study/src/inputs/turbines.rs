//! The turbines to try.

use std::collections::HashSet;
use std::sync::Arc;

use offing_core::text::list;
use offing_core::{Notices, Result, Subject};
use offing_turbine::{Hub, Turbine};

use super::ids::claim_id;
use crate::config::{TurbineEntry, TurbineSource};

/// A turbine to try, with any hub that the user chose for it.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub(crate) turbine: Arc<Turbine>,
    pub(crate) hub_height_m: Option<f64>,
    /// Its index among the `[[turbine]]`s, unless it is a built-in model that a zone names.
    pub(crate) listed: Option<usize>,
}

impl Candidate {
    pub(crate) fn read_all(
        entries: &[TurbineEntry],
        notices: &mut Notices,
    ) -> Result<Vec<Candidate>> {
        let mut ids = HashSet::new();
        let read =
            |(index, TurbineEntry { source, hub_height_m, origin, .. }): (usize, &TurbineEntry)| {
                let turbine = read_turbine(source, notices).map_err(|error| origin.blame(error))?;
                claim_id(&mut ids, turbine.id(), "turbine", origin)?;
                Hub::choose(&turbine, *hub_height_m, None, 0.0)
                    .map_err(|error| origin.blame(error))?;
                Ok(Candidate {
                    turbine: Arc::new(turbine),
                    hub_height_m: *hub_height_m,
                    listed: Some(index),
                })
            };
        entries.iter().enumerate().map(read).collect()
    }

    /// The one of `listed` with that id, in any case unless two differ by that; or else a built-in model.
    pub(super) fn named(name: &str, listed: &[Candidate]) -> Result<Candidate> {
        let mut alike = listed.iter().filter(|own| own.turbine.id().eq_ignore_ascii_case(name));
        match (alike.clone().find(|own| own.turbine.id() == name), alike.next(), alike.next()) {
            (Some(own), ..) | (None, Some(own), None) => Ok(own.clone()),
            _ => Candidate::built_in(name, listed),
        }
    }

    /// `listed` are those that might have been meant.
    pub(super) fn built_in(model: &str, listed: &[Candidate]) -> Result<Candidate> {
        let turbine = offing_turbine::built_in(model).map_err(|error| {
            let ids = list(listed.iter().map(|own| own.turbine.id()), 20);
            let ids = if ids.is_empty() { ids } else { format!(": {ids}") };
            error.and_remedy(&format!("The id of a [[turbine]] will do too{ids}."))
        })?;
        Ok(Candidate { turbine: Arc::new(turbine), hub_height_m: None, listed: None })
    }
}

pub(super) fn read_turbine(source: &TurbineSource, notices: &mut Notices) -> Result<Turbine> {
    let mut said = Notices::default();
    let turbine = match source {
        TurbineSource::Idealised(turbine) => Ok(turbine.clone()),
        TurbineSource::File { curve, mode } => curve.read_mode(mode.as_deref(), &mut said),
        TurbineSource::BuiltIn { model, id } => {
            offing_turbine::built_in(model).map(|turbine| match id {
                Some(id) => turbine.with_id(id),
                None => turbine,
            })
        }
    };
    let subject = turbine.as_ref().map(|own| Subject::turbine(own.id()));
    notices.append_about(&subject.unwrap_or_default(), said);
    turbine
}
