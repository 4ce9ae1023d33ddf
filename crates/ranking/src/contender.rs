//! A zone's figure, the errors that it may hold, and who else holds them.

use crate::response::{Lever, Response};

/// One source of error, which is normal.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Doubt {
    /// Zones share the errors of one name.
    pub name: &'static str,
    /// What it multiplies.
    pub lever: Lever,
    /// Its standard deviation, as a share of that.
    pub sigma: f64,
    /// The share of its variance that moves all zones together.
    pub shared_by_all: f64,
    /// The further share that moves those on one cell together.
    pub shared_by_cell: f64,
}

/// A zone whose rank is in question.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contender<'a> {
    /// It seeds the zone's own errors, so those do not depend on the other zones.
    pub id: &'a str,
    /// Names the cell that its wind is from.
    pub cell: String,
    /// Screening comes before any figure, so only zones that agree in this are compared.
    pub passes: Option<bool>,
    /// The figure that ranks, if it has that.
    pub merit: Option<Response>,
    /// Its cost of energy, if it has one.
    pub cost: Option<Response>,
    /// All that may be wrong with those.
    pub doubts: Vec<Doubt>,
}

impl Doubt {
    /// One that is each zone's own.
    pub fn new(name: &'static str, lever: Lever, sigma: f64) -> Doubt {
        Doubt { name, lever, sigma, shared_by_all: 0.0, shared_by_cell: 0.0 }
    }

    /// All zones share some of its variance, and those on one cell some of the rest.
    #[must_use]
    pub fn shared(self, by_all: f64, of_the_rest_by_cell: f64) -> Doubt {
        Doubt {
            shared_by_all: by_all,
            shared_by_cell: (1.0 - by_all) * of_the_rest_by_cell,
            ..self
        }
    }

    /// The share of its variance that is each zone's own.
    pub fn own_share(&self) -> f64 {
        (1.0 - self.shared_by_all - self.shared_by_cell).max(0.0)
    }
}

impl<'a> Contender<'a> {
    /// With no figure and no doubt yet.
    pub fn new(id: &'a str, cell: String, passes: Option<bool>) -> Contender<'a> {
        Contender { id, cell, passes, merit: None, cost: None, doubts: Vec::new() }
    }

    /// The standard deviation that one of its doubts gives its lead over another zone, in the unit
    /// of the figure, to first order. What they share cancels, as far as it moves both alike.
    pub fn lead_sigma(&self, doubt: &Doubt, other: &Contender) -> Option<f64> {
        let others = other.doubts.iter().find(|own| own.name == doubt.name);
        let own = self.merit.as_ref()?.slope(doubt.lever) * doubt.sigma;
        let others = other.merit.as_ref()?.slope(doubt.lever) * others.map_or(0.0, |its| its.sigma);
        let by_cell = if self.cell == other.cell { doubt.shared_by_cell } else { 0.0 };
        let correlation = doubt.shared_by_all + by_cell;
        Some((own * own + others * others - 2.0 * correlation * own * others).max(0.0).sqrt())
    }
}
