//! The fourth step: which zones pass, which turbine is best in each, and their ranks.
//!
//! It reads no file and no hour, so it can be repeated under other criteria.

mod decision;
mod merit;
#[cfg(test)]
mod tests;

pub(crate) use self::decision::{Decision, Standing, decide};
pub(crate) use self::merit::map_merit;
