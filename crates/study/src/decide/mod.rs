//! The fourth step: which zones pass, which turbine is best in each, their ranks, and how sure those are.
//!
//! It reads no file and no hour, so it can be repeated under other criteria.

mod assurance;
mod decision;
mod merit;
mod placing;
#[cfg(test)]
mod tests;

pub(crate) use self::assurance::{Assurance, RankError, ZoneAssurance, assure};
pub(crate) use self::decision::{Decision, Standing, decide};
pub(crate) use self::merit::map_merit;
pub(crate) use self::placing::{Placing, Placings};
