//! Which zones meet the limits, which turbine is best in each, in what order they stand, and how
//! sure that order is.

mod confidence;
mod contender;
mod draws;
mod offer;
mod order;
mod response;
mod verdict;

pub use confidence::Confidence;
pub use contender::{Contender, Doubt};
pub use offer::Offer;
pub use order::Entrant;
pub use response::{Lever, Response};
pub use verdict::Verdict;
