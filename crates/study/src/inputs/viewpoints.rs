//! The places from which the farms are seen.

use std::collections::HashSet;

use offing_core::{Error, LonLat, Notices, Result};
use offing_geodata::{LayoutKeys, LayoutPoint, VectorSource};
use offing_visibility::Eye;

use super::ids::claim_id;
use crate::config::{MOST_EYE_M, MOST_VIEWPOINTS, ViewpointEntry, ViewpointSource};

/// The eye's height, and then those that name a point, the best first.
const FIELDS: &[&str] = &["eye_m", "viewpoint", "name", "id"];

#[derive(Clone)]
pub(crate) struct Viewpoint {
    pub(crate) id: String,
    pub(crate) place: LonLat,
    pub(crate) eye_m: f64,
}

impl Viewpoint {
    pub(super) fn read_all(
        entries: &[ViewpointEntry],
        notices: &mut Notices,
    ) -> Result<Vec<Viewpoint>> {
        let (mut all, mut ids) = (Vec::new(), HashSet::new());
        for entry @ ViewpointEntry { id, eye_m, origin, .. } in entries {
            let read = match &entry.source {
                ViewpointSource::Place(place) => {
                    vec![Viewpoint {
                        id: id.clone().unwrap_or_default(),
                        place: *place,
                        eye_m: *eye_m,
                    }]
                }
                ViewpointSource::File(file, keys) => of_file(entry, file, keys, notices)?,
            };
            if all.len() + read.len() > MOST_VIEWPOINTS {
                let cause =
                    format!("the study has more viewpoints than the limit of {MOST_VIEWPOINTS}");
                return Err(origin.blame(Error::input(cause, "Select some with `where`.")));
            }
            for mut own in read {
                if own.id.is_empty() {
                    own.id = format!("V{}", all.len() + 1);
                }
                claim_id(&mut ids, &own.id, "viewpoint", origin)?;
                all.push(own);
            }
        }
        Ok(all)
    }

    pub(crate) fn eye(&self) -> Eye {
        Eye::at_height_m(self.eye_m)
    }
}

/// A point without a name has an empty id.
fn of_file(
    entry: &ViewpointEntry,
    file: &VectorSource,
    keys: &LayoutKeys,
    notices: &mut Notices,
) -> Result<Vec<Viewpoint>> {
    let mut keys = keys.clone();
    keys.optional_fields = FIELDS;
    let points = offing_geodata::read_layout_points(file, &keys, notices)?;
    if points.iter().all(|own| own.optional[0].is_empty()) {
        let (path, eye_m) = (file.path.display(), entry.eye_m);
        notices.note(format!(
            "{path} has no heights in a field eye_m, so each eye is {eye_m} m above the sea."
        ));
    }
    let viewpoint = |(number, point): (usize, &LayoutPoint)| {
        let (height, names) = (&point.optional[0], &point.optional[1..]);
        let id = match &entry.id {
            Some(id) if points.len() == 1 => id.clone(),
            Some(id) => format!("{id}-{number}"),
            None => point
                .turbine
                .iter()
                .chain(names)
                .find(|own| !own.is_empty())
                .cloned()
                .unwrap_or_default(),
        };
        let given_m =
            height.replace(',', ".").parse().ok().filter(|own| (0.0..=MOST_EYE_M).contains(own));
        let eye_m = given_m.or(height.is_empty().then_some(entry.eye_m)).ok_or_else(|| {
            let remedy = format!("Give the metres above the sea, from 0 to {MOST_EYE_M}.");
            Error::input(format!("eye_m cannot be {height}"), remedy)
                .at(&point.row)
                .in_file(&file.path)
        })?;
        Ok(Viewpoint { id, place: point.place, eye_m })
    };
    let mut all: Vec<Viewpoint> = (1..).zip(&points).map(viewpoint).collect::<Result<_>>()?;
    // Two beaches may share a name. A field that was chosen must tell them apart.
    let mut taken = HashSet::from([String::new()]);
    for (number, own) in (1..).zip(&mut all).filter(|_| keys.turbine_field.is_none()) {
        if !taken.insert(own.id.clone()) && !own.id.is_empty() {
            own.id += &format!("-{number}");
        }
    }
    Ok(all)
}
