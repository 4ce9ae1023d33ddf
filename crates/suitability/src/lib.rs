//! Suitability as marine planners judge it: each criterion scored from 0 to 1, the scores weighed
//! into one, and how far the order of the sites rests on those weights.
//!
//! A site is its values, one for each criterion, with NaN for one that is unknown.

mod open_weights;
mod pairwise;
mod pareto;
mod scale;
mod topsis;
mod weighting;

pub use pairwise::Pairwise;
pub use pareto::unbeaten;
pub use scale::Scale;
pub use weighting::{Method, Weighting};

offing_core::warning_codes! {
    INCONSISTENT_WEIGHTS = "inconsistent-weights": "The judgements of `pairwise` contradict each other: their consistency ratio is over 0.1.";
}
