//! The forms in which files give the wind: components, or a speed with or without a direction.

use offing_core::text::years;
use offing_core::{Error, Notices, Record, Result, WindYear};
use offing_cube::Catalog;

use crate::NO_DIRECTION;
use crate::variables::{
    ALL_VARIABLES, AZIMUTH, DIRECTION_10M, DIRECTION_100M, SHEAR, SPEED_10M, SPEED_100M, U10, U100,
    V10, V100,
};

const DOWNLOAD: &str = "Download the 10 m and 100 m u and v components of wind from \"ERA5 hourly data on single levels\".";

/// Whether the files give the wind at 100 m, and at 10 m.
pub(crate) fn heights(catalog: &Catalog) -> [bool; 2] {
    let high = catalog.holds(U100) || catalog.holds(SPEED_100M);
    [high, catalog.holds(U10) || catalog.holds(SPEED_10M) || (high && catalog.holds(SHEAR))]
}

/// Refuses files that cannot give a speed at both heights.
pub(crate) fn check(catalog: &Catalog, shear: Option<f64>) -> Result<()> {
    let refuse = |cause: String, remedy: &str| {
        Err(Error::input(format!("{cause} ({})", catalog.describe_contents()), remedy).at("[era5]"))
    };
    for (held, partner) in [(U100, V100), (V100, U100), (U10, V10), (V10, U10)] {
        if catalog.holds(held) && !catalog.holds(partner) {
            let (held, partner) = (ALL_VARIABLES[held].name(), ALL_VARIABLES[partner].name());
            return refuse(
                format!("the wind component {held} lacks its partner {partner}"),
                DOWNLOAD,
            );
        }
    }
    match (heights(catalog), shear) {
        ([false, false], _) => refuse(
            "the files hold no wind: no u100, v100, u10 or v10, and no speed such as ws100".into(),
            &format!(
                "{DOWNLOAD} Use the original files: converting may lose the names, and plain u and v are on pressure levels."
            ),
        ),
        ([true, true], _) | (_, Some(_)) => Ok(()),
        ([high, _], _) => refuse(
            format!(
                "the files hold wind at {} m alone, so the shear is unknown",
                if high { 100 } else { 10 }
            ),
            &format!("{DOWNLOAD} Or assume an exponent with shear, such as shear = 0.1 at sea."),
        ),
    }
}

/// Says how each variable that stands in for the components is understood.
pub(crate) fn explain(catalog: &Catalog, notices: &mut Notices) {
    let meanings = [
        (SPEED_100M, "the speed at 100 m"),
        (SPEED_10M, "the speed at 10 m"),
        (SHEAR, "the shear exponent between 10 m and 100 m"),
        (DIRECTION_100M, "the direction at 100 m"),
        (DIRECTION_10M, "the direction at 10 m"),
        (AZIMUTH, "atlite's azimuth (where the wind goes)"),
    ];
    let held = meanings.into_iter().filter(|(variable, _)| catalog.holds(*variable));
    let held = held.map(|(_, meaning)| meaning).collect::<Vec<_>>().join(" and ");
    if !held.is_empty() {
        notices.note(format!("At steps without u and v, the ERA5 files give {held}."));
    }
    if catalog.holds(DIRECTION_100M) || catalog.holds(DIRECTION_10M) {
        notices.note(
            "An ERA5 direction is taken as where the wind comes from, clockwise from north, unless \
             its attributes show it to be RESKit's or a wind_to_direction.",
        );
    }
}

/// The years in which the wind blows from no known direction, as text.
fn undirected_years(record: &Record<WindYear>) -> Option<String> {
    let lacking = record.0.iter().filter(|year| {
        let mut steps = year.series.direction_deg.iter().zip(&year.series.speed_100m_ms);
        steps.any(|(direction_deg, speed_ms)| direction_deg.is_nan() && *speed_ms > 0.0)
    });
    Some(years(lacking.map(|year| year.year))).filter(|years| !years.is_empty())
}

pub(crate) fn warn_if_undirected(record: &Record<WindYear>, notices: &mut Notices) {
    if let Some(years) = undirected_years(record) {
        let message = format!(
            "The ERA5 files give the wind's speed but not its direction for {years}. That time \
             counts in speeds and yields, and is missing from the wind rose and the main direction."
        );
        notices.warn(NO_DIRECTION, message);
    }
}

/// Refuses a record that lacks directions. `user` is the key or section that needs them.
pub fn require_directions(record: &Record<WindYear>, user: &str) -> Result<()> {
    let Some(years) = undirected_years(record) else { return Ok(()) };
    Err(Error::input(
        format!("{user} needs the wind's direction, but the files give only its speed for {years}"),
        format!("{DOWNLOAD} Or add a direction such as wd100, or do without {user}."),
    )
    .at("[era5]"))
}
