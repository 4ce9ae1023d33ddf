//! The best rectangles, one after another.

mod berth;
mod ceiling;
mod kept;
mod merits;
mod search;
mod stencil;
#[cfg(test)]
mod tests;
mod tile;

pub(crate) use self::merits::{Merits, Sea};
pub(crate) use self::search::search;

/// What to look for.
#[derive(Clone, Copy, Debug)]
pub struct Wanted {
    /// How many zones.
    pub count: usize,
    /// Their length and width.
    pub size_km: [f64; 2],
    /// The least gap between two.
    pub min_separation_km: f64,
}
