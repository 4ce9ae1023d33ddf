//! Which zones meet the limits, which turbine is best in each, and in what order they stand.

mod offer;
mod order;
mod verdict;

pub use offer::Offer;
pub use order::Entrant;
pub use verdict::Verdict;
