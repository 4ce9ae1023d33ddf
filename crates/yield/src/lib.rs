//! A site's climate and a turbine's yield, period by period, from a record of wind.
//!
//! Each month is summed once, and every period pools those sums.

mod calendar;
mod climate;
mod duration;
mod gross;
mod installed;
mod mix;
mod station;

pub use climate::PeriodClimate;
pub use duration::PowerDuration;
pub use gross::{GrossYield, NetYield};
pub use installed::Installed;
pub use station::StationRun;
