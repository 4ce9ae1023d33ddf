//! A farm's modelled output beside its meter.

use offing_core::{CalendarPeriod, Notices, Reading};

use crate::PeriodYield;
use crate::meter_doubts::review;

/// One period of a meter.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Compared {
    /// Which it is.
    pub period: CalendarPeriod,
    /// The meter's capacity factor.
    pub metered_cf: f64,
    /// The model's, if the wind record holds the period.
    pub modelled_cf: Option<f64>,
    /// By another column of the meter's table.
    pub(crate) second_cf: Option<f64>,
}

impl Compared {
    /// By what share of the meter the model lies above it.
    pub fn error(&self) -> Option<f64> {
        (self.metered_cf > 0.0).then_some(self.modelled_cf? / self.metered_cf - 1.0)
    }
}

/// Each reading beside the `modelled` net energy of the same period, which is in order of time.
pub fn compare_with_meter(
    zone_id: &str,
    readings: &[Reading],
    modelled: &[PeriodYield],
    capacity_mw: f64,
    notices: &mut Notices,
) -> Vec<Compared> {
    let compare = |reading: &Reading| {
        let period = reading.period();
        let own =
            modelled.binary_search_by_key(&period, |own| own.period).ok().map(|at| modelled[at]);
        Compared {
            period,
            metered_cf: reading.capacity_factor(capacity_mw),
            second_cf: reading.second_capacity_factor(capacity_mw),
            modelled_cf: own
                .filter(PeriodYield::is_complete)
                .map(|own| own.capacity_factor(capacity_mw)),
        }
    };
    let compared: Vec<Compared> = readings.iter().map(compare).collect();
    if !compared.is_empty() {
        review(zone_id, &compared, capacity_mw, notices);
    }
    compared
}
