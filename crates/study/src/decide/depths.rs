//! Zones that lead, or were found, in deeper water than anyone has built in.

use offing_core::{Notices, Subject};

use crate::config::{Criteria, Limit};
use crate::survey::Survey;

/// Hywind Tampen floats in 260 to 300 m.
const DEEPEST_BUILT_M: f64 = 300.0;

/// A limit on depth is the user's own choice, so nothing is said with one.
pub(super) fn review(
    survey: &Survey,
    ranks: impl Iterator<Item = usize>,
    criteria: &Criteria,
    notices: &mut Notices,
) {
    if criteria.limits.iter().any(|(limit, _)| *limit == Limit::MaxDepth) {
        return;
    }
    for (zone, rank) in survey.zones.iter().zip(ranks) {
        let is_put_forward = rank == 1 || zone.zone.is_found;
        let depth_m = zone.usable_depth_m().filter(|own| own.round() > DEEPEST_BUILT_M);
        if let Some(depth_m) = depth_m.filter(|_| is_put_forward) {
            let message = format!(
                "Zone {} is {depth_m:.0} m deep on average, and the deepest farm built floats in \
                 about {DEEPEST_BUILT_M} m. Set max_depth_m under [screening] to rule such water out.",
                zone.id()
            );
            notices.note_about(Subject::zone(zone.id()), message);
        }
    }
}
