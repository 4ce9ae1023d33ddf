//! The fourth step: which zones pass, which turbine is best in each, their views, scores and
//! ranks, and how sure those are.
//!
//! It reads no file and no hour, so it can be repeated under other criteria.

mod assurance;
mod criteria;
mod decision;
mod depths;
mod map_scores;
mod merit;
mod placing;
mod scores;
mod sway;
#[cfg(test)]
mod tests;
mod views;

pub(crate) use self::assurance::{Assurance, RankError, ZoneAssurance, assure};
pub(crate) use self::decision::{Decision, Given, Judged, Standing, decide};
pub(crate) use self::map_scores::{Lookouts, MapFigures};
pub(crate) use self::merit::map_merit;
pub(crate) use self::placing::{Placing, Placings};
pub(crate) use self::views::View;
