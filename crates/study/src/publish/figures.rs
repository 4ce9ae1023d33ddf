//! The columns of `zones.csv`, as criteria read them.

use std::sync::LazyLock;

use offing_core::text::{list, nearest};
use offing_core::{Error, Kind, Result};

use super::findings::ZoneRow;
use super::tables::zone_columns;
use crate::config::{Basis, Config, Criterion, Variant};
use crate::decide::{Judged, ZoneAssurance};

/// These follow from the score or the ranks, so they cannot go into them.
const OF_THE_RANKING: [&str; 7] = [
    "rank",
    "score",
    "first_share",
    "behind_first_share",
    "weights_first_share",
    "lcoe_low_per_mwh",
    "lcoe_high_per_mwh",
];

pub(crate) fn zone_figure(zone: &Judged, name: &str) -> Option<f64> {
    static UNRANKED: LazyLock<ZoneAssurance> = LazyLock::new(ZoneAssurance::default);
    let row = ZoneRow::new(zone, &UNRANKED, Basis::Score);
    (zone_columns().iter().find(|own| own.spec.name == name)?.value)(&&row)?.as_f64()
}

/// Refuses a criterion whose figure is no such column, in the study or in a scenario.
pub(crate) fn vet_figures(config: &Config, variants: &[Variant]) -> Result<()> {
    let vet_all = |config: &Config| config.criteria.scored().iter().try_for_each(vet);
    vet_all(config)?;
    variants.iter().try_for_each(|own| vet_all(&own.config).map_err(|error| own.entry.blame(error)))
}

fn vet(criterion: &Criterion) -> Result<()> {
    let columns = zone_columns();
    let numbers = columns
        .iter()
        .map(|own| own.spec)
        .filter(|own| matches!(own.kind, Kind::Real | Kind::Integer));
    let known: Vec<&str> =
        numbers.map(|own| own.name).filter(|own| !OF_THE_RANKING.contains(own)).collect();
    let Some(name) = criterion.figure().filter(|own| !known.contains(own)) else { return Ok(()) };
    let cause = match OF_THE_RANKING.contains(&name) {
        true => {
            format!("the figure \"{name}\" follows from the ranking, so it cannot be a criterion")
        }
        false => format!("the figure \"{name}\" is no column of numbers in zones.csv"),
    };
    let longer = known.iter().copied().filter(|own| own.contains(name));
    let remedy =
        match nearest(name, known.iter().copied()).into_iter().chain(longer).collect::<Vec<_>>() {
            near if near.is_empty() => format!("Use one of {}.", list(known, usize::MAX)),
            mut near => {
                near.dedup();
                format!("Did you mean \"{}\"?", near.join("\" or \""))
            }
        };
    Err(criterion.origin.blame(Error::input(cause, remedy)))
}
