//! The third step: a design's losses, uncertainty, cost, returns and hydrogen under some assumptions.
//!
//! It reads no file and no hour, so it can be repeated under others.

mod appraisal;
mod business;
mod doubts;
mod electrical;
mod pricing;
mod sensitivity;
#[cfg(test)]
mod tests;
mod worth;

pub(crate) use self::appraisal::{Appraisal, FarmAppraisal, TurbineAppraisal, appraise};
pub(crate) use self::business::Business;
pub(crate) use self::doubts::{Appraised, doubt_of_atlas};
pub(crate) use self::pricing::{MapSources, Pricing};
pub(crate) use self::sensitivity::Swing;
