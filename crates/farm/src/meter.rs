//! A farm's modelled output beside its meter.

use offing_core::text::list;
use offing_core::{CalendarPeriod, Notices, Reading, Subject};

use crate::{METER_DOUBT, PeriodYield};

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

/// Warns if a zone's meter will be set beside a farm that Offing chooses, and not the one that stands.
pub fn warn_of_assumed_farm(
    zone_id: &str,
    has_layout: bool,
    turbines_tried: usize,
    notices: &mut Notices,
) {
    let doubts = [
        (!has_layout).then(|| "a layout of Offing's own (give layout)".to_owned()),
        (turbines_tried > 1).then(|| {
            format!("the best of {turbines_tried} turbines (name the real one in candidates)")
        }),
    ];
    let doubts: Vec<String> = doubts.into_iter().flatten().collect();
    if !doubts.is_empty() {
        let message = format!(
            "Zone {zone_id}: its meter is set beside a farm with {}.",
            doubts.join(" and ")
        );
        notices.warn_about(Subject::zone(zone_id), METER_DOUBT, message);
    }
}

fn review(zone_id: &str, compared: &[Compared], capacity_mw: f64, notices: &mut Notices) {
    let subject = || Subject::zone(zone_id);
    let unmodelled = compared.iter().filter(|own| own.modelled_cf.is_none());
    let periods = list(unmodelled.clone().map(|own| own.period), 6);
    let lack = format!("Zone {zone_id}: the ERA5 years in use lack some or all of {periods}, so");
    match unmodelled.count() {
        0 => {}
        all if all == compared.len() => {
            let message =
                format!("{lack} nothing is set beside its meter. Download the metered years.");
            notices.warn_about(subject(), METER_DOUBT, message);
        }
        _ => notices.note_about(subject(), format!("{lack} the meter stands alone there.")),
    }
    // A wrong unit is off by a hundred or a thousand. One bad month may be an outage.
    let highest = compared.iter().map(|own| own.metered_cf).fold(0.0, f64::max);
    if !(0.02..=1.02).contains(&highest) {
        let message = format!(
            "Zone {zone_id}: on the farm's {capacity_mw:.1} MW, the meter's highest capacity factor is \
             {highest:.4}. Check the unit of its column, and that it is of this whole farm alone."
        );
        notices.warn_about(subject(), METER_DOUBT, message);
    }
}
