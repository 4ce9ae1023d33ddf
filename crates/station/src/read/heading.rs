//! What a logger's headings say of the wind.

use offing_sheet::Heading;

const SPEED: &str = "speed spd wspd ws wsp windspeed wdsp velocity vel vitesse ff sknt sped anem anemometer fg fh windgeschwindigkeit geschwindigkeit velocidad";
const DIRECTION: &str =
    "direction dir wdir wd winddir winddirection drct dd vane windrichtung richtung";
const NOT_WIND: &str = "current water wave waves mwd swell sound rotor generator";
/// Such a direction is from a bow or a nacelle, and not from north.
const NOT_FROM_NORTH: &str = "relative rel apparent misalignment offset";

pub(super) fn is_speed(heading: &Heading) -> bool {
    let is_plain_wind = heading.has("wind vent v")
        && speed_unit(heading).is_some()
        && !heading.has("x y z component eastward northward upward");
    (heading.has(SPEED) || is_plain_wind) && !heading.has(DIRECTION) && !heading.has(NOT_WIND)
}

/// Models write `D100` and `D(deg)`.
pub(super) fn is_direction(heading: &Heading) -> bool {
    let is_initial = heading.has("d")
        && heading.has_only("d m deg degrees")
        && (heading.height_m().is_some() || heading.mentions(&["deg", "°"]));
    (heading.has(DIRECTION) || is_initial) && !heading.has(NOT_WIND) && !heading.has(NOT_FROM_NORTH)
}

/// Whether a direction only stands in for the wind's true one.
pub(super) fn is_stand_in(heading: &Heading) -> bool {
    heading.has("magnetic mag") || heading.has("nacelle yaw") && !heading.has("wind")
}

/// The size of a direction's unit.
pub(super) fn direction_unit_deg(heading: &Heading) -> f64 {
    // Each apart, or `D10` over `deg` would read as tens of degrees.
    let is_in_tens = |text: &str| {
        Heading::new(text, "")
            .mentions(&["10s deg", "10's deg", "tens", "10 deg", "10°", "dekagrad"])
    };
    match is_in_tens(heading.text()) || is_in_tens(heading.listed_unit()) {
        true => 10.0,
        false if heading.has_unit("rad radian radians") => 1f64.to_degrees(),
        false => 1.0,
    }
}

/// What turns a direction into the one that the wind comes from.
pub(super) fn turn_deg(heading: &Heading) -> f64 {
    let is_to = heading.words().windows(2).any(|pair| {
        pair[0] == "to" && pair[1].starts_with("dir") || pair[0] == "blowing" && pair[1] == "to"
    });
    if is_to || heading.has("toward towards") { 180.0 } else { 0.0 }
}

/// Ranks a sensor for a height, the least first: one near it, one that states none, any other.
pub(super) fn remoteness(heading: &Heading, height_m: f64) -> (u8, u32) {
    match heading.height_m().map(|own_m| (own_m - height_m).abs()) {
        Some(away_m) => (2 * u8::from(away_m > height_m / 4.0), (away_m * 100.0).round() as u32),
        None => (1, 0),
    }
}

/// One of the names of [`SPEED_UNITS`](crate::SPEED_UNITS), if it states one.
pub(super) fn speed_unit(heading: &Heading) -> Option<&'static str> {
    let holds = |texts: &[&str]| heading.mentions(texts);
    let is_tenths =
        heading.has_unit("0.1 tenth tenths") || holds(&["(0,1", "[0,1", " 0,1", "1/10"]);
    let is_knots = heading.has_unit("kt kts kn knot knots sknt noeuds nœuds");
    let is_metres =
        holds(&["m/s", "m s-1", "m s**-1", "meters/s", "metres/s"]) || heading.has_unit("ms mps");
    let units = [
        ("cm/s", holds(&["cm/s", "cm s-1"])),
        ("ft/s", holds(&["ft/s", "feet/s"])),
        ("0.1 knots", is_tenths && is_knots),
        ("0.1 m/s", (is_tenths && is_metres) || holds(&["dm/s"])),
        ("km/h", !is_tenths && (holds(&["km/h", "km h"]) || heading.has_unit("kmh kph kmph"))),
        ("knots", is_knots),
        ("mph", !is_tenths && (heading.has_unit("mph") || holds(&["miles"]))),
        ("m/s", is_metres && !holds(&["mm/s"])),
    ];
    units.into_iter().find(|unit| unit.1).map(|unit| unit.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn headings_as_loggers_write_them() {
        let cases = [
            ("Spd_40m", Some((Some(40.0), None))),
            ("Spd80mN", Some((Some(80.0), None))),
            ("Speed 102,5 m [m/s]", Some((Some(102.5), Some("m/s")))),
            ("Spd_102_5m", Some((Some(102.5), None))),
            ("hub_speed_N131_ms", Some((None, Some("m/s")))),
            ("Spd_2_5m", Some((Some(5.0), None))),
            ("WS100", Some((Some(100.0), None))),
            ("Ch1_Anem_58.50m_NW_Avg_m/s", Some((Some(58.5), Some("m/s")))),
            ("Wind speed 10 min mean (kt)", Some((None, Some("knots")))),
            ("wind_speed_ms", Some((None, Some("m/s")))),
            ("Vitesse [km/h]", Some((None, Some("km/h")))),
            ("Wind speed (0.1 m/s)", Some((None, Some("0.1 m/s")))),
            ("Speed 10.1 m (m/s)", Some((Some(10.1), Some("m/s")))),
            ("Wind speed (cm/s)", Some((None, Some("cm/s")))),
            ("Wind Speed 100 ft (mph)", Some((Some(30.48), Some("mph")))),
            ("100m Wind Speed Dispersion (m/s)", None),
            ("100m Z-wind (m/s)", None),
            ("Spd80mNStd", None),
            ("Spd_40m_min", None),
            ("Wind gust (m/s)", None),
            ("Current speed", None),
            ("Speed 80 m status", None),
            ("wind_speed_Measurement_Code", None),
            ("v (northward_wind) m/s", None),
        ];
        for (text, expected) in cases {
            let own = Heading::new(text, "");
            assert_eq!(
                (is_speed(&own) && own.is_reading()).then(|| (own.height_m(), speed_unit(&own))),
                expected,
                "{text}"
            );
        }
    }
}
