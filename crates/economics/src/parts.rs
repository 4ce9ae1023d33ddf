//! The lines of a farm's capital cost.

use crate::{Breakdown, Price};

/// One line of a farm's capital cost.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// What is bought, such as `monopile`.
    pub name: &'static str,
    /// How much of it.
    pub quantity: f64,
    /// `each`, `t`, `km`, `days` or `kW`; or `%` for a share of other lines.
    pub unit: &'static str,
    /// The price of it all, in the model's currency.
    pub cost: f64,
}

impl Part {
    /// The name of the line for interest during construction.
    pub const FINANCING: &str = "construction_financing";
    /// The name of the line that provides for taking the farm down.
    pub const DECOMMISSIONING: &str = "decommissioning";

    #[inline]
    pub(crate) fn new(name: &'static str, quantity: f64, unit: &'static str, cost: f64) -> Part {
        Part { name, quantity, unit, cost }
    }
}

impl Price {
    /// Whether it has lines of its own, since `components` priced a designed plant.
    pub fn is_itemised(&self) -> bool {
        !self.bill.is_empty()
    }

    /// The lines of the capital of the farm that was priced, whose size is `capacity_kw`. They sum
    /// to that times `cost.capital.total()`. A plant that `components` priced from its design has
    /// its own lines, and any other the five of its [`Breakdown`].
    pub fn parts(&self, capacity_kw: f64) -> Vec<Part> {
        if self.is_itemised() {
            return self.bill.clone();
        }
        let Breakdown { turbine, foundation, array, export, other } = self.cost.capital;
        let part = |name, per_kw: f64| Part::new(name, capacity_kw, "kW", per_kw * capacity_kw);
        vec![
            part("turbine", turbine),
            part("foundation", foundation),
            part("array", array),
            part("export", export),
            part("other", other),
        ]
    }
}
