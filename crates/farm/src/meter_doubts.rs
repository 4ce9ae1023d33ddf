//! Signs that a meter and the model are not of the same farm, the same time or the same wind.

use offing_core::text::{count, list};
use offing_core::{Notices, Subject};

use crate::{Compared, DOUBTFUL_METER};

/// What rounding, and a capacity that is stated a little differently, may do to a capacity factor.
const SAME_WITHIN_CF: f64 = 0.015;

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
        notices.warn_about(Subject::zone(zone_id), DOUBTFUL_METER, message);
    }
}

/// Warns if scaling a short record to the atlas has taken from the metered years their own level.
pub fn warn_of_meter_in_scaled_wind(zone_id: &str, record_years: usize, notices: &mut Notices) {
    if record_years < 10 {
        let message = format!(
            "Zone {zone_id}: its meter is set beside {} of wind scaled to the atlas, which gives a \
             calm or a windy time the level of the long term. Set bias_correction = \"atlas_ratio\" \
             under [era5].",
            count(record_years, "year")
        );
        notices.warn_about(Subject::zone(zone_id), DOUBTFUL_METER, message);
    }
}

pub(crate) fn review(
    zone_id: &str,
    compared: &[Compared],
    capacity_mw: f64,
    notices: &mut Notices,
) {
    let subject = || Subject::zone(zone_id);
    let is_unmodelled = |own: &Compared| own.modelled_cf.is_none();
    if let Some(periods) = periods(compared.iter().filter(|own| is_unmodelled(own))) {
        let lack =
            format!("Zone {zone_id}: the ERA5 years in use lack some or all of {periods}, so");
        if compared.iter().all(is_unmodelled) {
            let message =
                format!("{lack} nothing is set beside its meter. Download the metered years.");
            notices.warn_about(subject(), DOUBTFUL_METER, message);
        } else {
            notices.note_about(subject(), format!("{lack} the meter stands alone there."));
        }
    }
    let doubts = [
        wrong_unit(compared, capacity_mw).or_else(|| far_from_the_model(compared)),
        columns_differ(compared, capacity_mw),
        years_unlike_their_months(compared),
    ];
    for doubt in doubts.into_iter().flatten() {
        notices.warn_about(subject(), DOUBTFUL_METER, format!("Zone {zone_id}: {doubt}"));
    }
}

/// A wrong unit is off by a hundred or a thousand.
fn wrong_unit(compared: &[Compared], capacity_mw: f64) -> Option<String> {
    let highest = compared.iter().map(|own| own.metered_cf).fold(0.0, f64::max);
    (!(0.02..=1.02).contains(&highest)).then(|| {
        format!(
            "on the farm's {capacity_mw:.1} MW, the meter's highest capacity factor is \
             {highest:.4}. Check the unit of its column, and that it is of this whole farm alone."
        )
    })
}

fn far_from_the_model(compared: &[Compared]) -> Option<String> {
    let is_far = |own: &&Compared| {
        own.modelled_cf.is_some_and(|model| !(model / 2.0..=model * 2.0).contains(&own.metered_cf))
    };
    let periods = periods(compared.iter().filter(is_far))?;
    Some(format!(
        "the meter is under half or over twice the model in {periods}. Unless that is an outage, \
         check that each figure is of its whole period and no more, and leave a missing one blank."
    ))
}

fn columns_differ(compared: &[Compared], capacity_mw: f64) -> Option<String> {
    let differs = |own: &&Compared| {
        own.second_cf.is_some_and(|second| (second - own.metered_cf).abs() > SAME_WITHIN_CF)
    };
    let periods = periods(compared.iter().filter(differs))?;
    Some(format!(
        "on the farm's {capacity_mw:.1} MW, the meter's energy and its capacity factor disagree in \
         {periods}. Check the layout and the turbine, and remove a column that is not the meter's."
    ))
}

/// A year should be the sum of twelve months, and more than that of fewer.
fn years_unlike_their_months(compared: &[Compared]) -> Option<String> {
    let full_load_h = |own: &Compared| own.metered_cf * own.period.hours();
    let by_year = compared.chunk_by(|a, b| a.period.whole_year() == b.period.whole_year());
    let unlike = by_year.filter_map(|periods| {
        let (year, months) = periods.split_first()?;
        let rest_cf =
            (full_load_h(year) - months.iter().map(full_load_h).sum::<f64>()) / year.period.hours();
        let is_unlike = match months.len() {
            0 => false,
            12 => rest_cf.abs() > SAME_WITHIN_CF,
            // One missing month adds this much even at a capacity factor of 2.5 %.
            _ => rest_cf < 0.002,
        };
        (year.period == year.period.whole_year() && is_unlike).then_some(year)
    });
    Some(format!(
        "the meter's figure for {} is not that of twelve months, to judge by the months that it \
         gives. Leave out the row of a year that is not over.",
        periods(unlike)?
    ))
}

/// `None` without any.
fn periods<'a>(compared: impl Iterator<Item = &'a Compared>) -> Option<String> {
    Some(list(compared.map(|own| own.period), 6)).filter(|periods| !periods.is_empty())
}
