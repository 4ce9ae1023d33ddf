//! What a farm's meter says.

use crate::CalendarPeriod;

/// A farm's net output in one year or month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    period: CalendarPeriod,
    amount: Amount,
    /// What another column of its row says.
    second: Option<Amount>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Amount {
    CapacityFactor(f64),
    EnergyGwh(f64),
}

impl Reading {
    /// As a share of the farm's rated power throughout the period.
    pub fn of_capacity_factor(period: CalendarPeriod, net_cf: f64) -> Reading {
        Reading { period, amount: Amount::CapacityFactor(net_cf), second: None }
    }

    /// As energy.
    pub fn of_energy(period: CalendarPeriod, net_gwh: f64) -> Reading {
        Reading { period, amount: Amount::EnergyGwh(net_gwh), second: None }
    }

    /// With a second figure for its period, which should say the same.
    #[must_use]
    pub fn seconded_by(self, other: Option<Reading>) -> Reading {
        Reading { second: other.map(|own| own.amount), ..self }
    }

    /// The year or the month.
    pub fn period(&self) -> CalendarPeriod {
        self.period
    }

    /// For a farm of some size.
    pub fn capacity_factor(&self, capacity_mw: f64) -> f64 {
        self.share_of(self.amount, capacity_mw)
    }

    /// The same by its second figure.
    pub fn second_capacity_factor(&self, capacity_mw: f64) -> Option<f64> {
        Some(self.share_of(self.second?, capacity_mw))
    }

    fn share_of(&self, amount: Amount, capacity_mw: f64) -> f64 {
        match amount {
            Amount::CapacityFactor(net_cf) => net_cf,
            Amount::EnergyGwh(net_gwh) => net_gwh * 1000.0 / (capacity_mw * self.period.hours()),
        }
    }
}
