//! What a logger's headings mean.

/// One column's heading, with the unit that may stand in the row below.
#[derive(Clone, Debug)]
pub(crate) struct Heading {
    pub(crate) text: String,
    /// In lower case, split at punctuation, between letters and digits, and before a capital.
    words: Vec<String>,
    /// The heading and the unit, in lower case.
    whole: String,
}

const STATISTICS: &str = "std stdev stddev sd sigma dev deviation dispersion variance max maximum min minimum gust gusts gst rafale ti turbulence vertical vert count flag quality qc";
const SPEED: &str = "speed spd wspd ws wsp windspeed wdsp velocity vel vitesse ff sknt sped anem anemometer fg fh windgeschwindigkeit geschwindigkeit velocidad";
const DIRECTION: &str =
    "direction dir wdir wd winddir winddirection drct dd vane windrichtung richtung";
const NOT_WIND: &str = "current wave waves mwd swell sound rotor generator";

impl Heading {
    pub(crate) fn new(text: &str, unit: &str) -> Heading {
        let mut words: Vec<String> = Vec::new();
        let mut last = ' ';
        let pointed = with_decimal_points(text);
        for (own, next) in pointed.chars().zip(pointed.chars().skip(1).chain([' '])) {
            let is_number = |c: char| {
                c.is_ascii_digit()
                    || (c == '.' && last.is_ascii_digit())
                    || (c == '.' && own.is_ascii_digit())
            };
            let goes_on = (is_number(own)
                && is_number(last)
                && words.last().is_some_and(|word| word.starts_with(char::is_numeric)))
                || (own.is_alphabetic()
                    && last.is_alphabetic()
                    && !(own.is_uppercase() && (last.is_lowercase() || next.is_lowercase())));
            match words.last_mut().filter(|_| goes_on) {
                Some(word) => word.extend(own.to_lowercase()),
                None if own.is_alphanumeric() => words.push(own.to_lowercase().collect()),
                None => {}
            }
            last = own;
        }
        Heading { text: text.to_owned(), words, whole: format!("{text} {unit}").to_lowercase() }
    }

    /// Whether it has one of some words, which are separated by spaces.
    pub(crate) fn has(&self, any: &str) -> bool {
        any.split(' ').any(|word| self.words.iter().any(|own| own == word))
    }

    /// The same, looking in the unit too.
    pub(crate) fn has_unit(&self, any: &str) -> bool {
        Heading::new(&self.whole, "").has(any)
    }

    /// Whether its unit is one of temperature.
    pub(crate) fn is_in_degrees(&self) -> bool {
        let whole = self.whole.trim_end();
        ["°c", "°f", "deg c", "deg f", "degc", "degf", "avg_c", "avg_f"]
            .iter()
            .any(|unit| whole.trim_end_matches([')', ']']).ends_with(unit))
    }

    /// Whether it is just one of them.
    pub(crate) fn is(&self, any: &str) -> bool {
        self.words.len() == 1 && self.has(any)
    }

    pub(crate) fn is_speed(&self) -> bool {
        let is_plain_wind =
            self.has("wind vent v") && self.speed_unit().is_some() && !self.has("x y z component");
        (self.has(SPEED) || is_plain_wind)
            && self.is_mean()
            && !self.has(DIRECTION)
            && !self.has(NOT_WIND)
    }

    pub(crate) fn is_flag(&self) -> bool {
        self.has("flag flags quality qc qf")
    }

    pub(crate) fn is_direction(&self) -> bool {
        self.has(DIRECTION) && self.is_mean() && !self.has(NOT_WIND)
    }

    /// The size of a direction's unit.
    pub(crate) fn direction_unit_deg(&self) -> f64 {
        let is_tens = ["10s deg", "10's deg", "tens", "10 deg", "10°", "dekagrad"];
        match is_tens.iter().any(|text| self.whole.contains(text)) {
            true => 10.0,
            false if self.has_unit("rad radian radians") => 1f64.to_degrees(),
            false => 1.0,
        }
    }

    /// What turns a direction into the one that the wind comes from.
    pub(crate) fn turn_deg(&self) -> f64 {
        let is_to = self.words.windows(2).any(|pair| {
            pair[0] == "to" && pair[1].starts_with("dir") || pair[0] == "blowing" && pair[1] == "to"
        });
        if is_to || self.has("toward towards") { 180.0 } else { 0.0 }
    }

    /// How far its clock is ahead of UTC, as in `Time (UTC+01:00)`.
    pub(crate) fn utc_offset_h(&self) -> Option<f64> {
        let whole = self.whole.replace(' ', "").replace('\u{2212}', "-");
        let (_, after) = whole.split_once("utc").or(whole.split_once("gmt"))?;
        let sign = if after.starts_with('-') { -1.0 } else { 1.0 };
        let mut offset = after.strip_prefix(['+', '-'])?.split(|c| !"0123456789:.".contains(c));
        let offset = offset.next()?;
        let (hours, minutes) = match offset.split_once(':') {
            None if offset.len() == 4 && !offset.contains('.') => offset.split_at(2),
            parts => parts.unwrap_or((offset, "0")),
        };
        Some(sign * (hours.parse::<f64>().ok()? + minutes.parse::<f64>().ok()? / 60.0))
            .filter(|offset_h| offset_h.abs() <= 14.0)
    }

    pub(crate) fn is_mean(&self) -> bool {
        // "10 min" is a time step, not a minimum.
        let is_step = |index: usize| {
            self.words[index] == "min"
                && index > 0
                && self.words[index - 1].parse::<u8>().is_ok_and(|n| n % 5 == 0 && n <= 10)
        };
        !(0..self.words.len()).any(|index| {
            STATISTICS.split(' ').any(|word| word == self.words[index]) && !is_step(index)
        })
    }

    /// A number before an `m` or `ft`, or else one from 10 up at its end. After `hub`, that may be a
    /// turbine's name.
    pub(crate) fn height_m(&self) -> Option<f64> {
        let number = |word: &String| {
            word.parse::<f64>().ok().filter(|height_m| (1.0..=400.0).contains(height_m))
        };
        let in_metres = (1..self.words.len()).filter(|index| {
            self.words[*index] == "m" && self.words.get(index + 1).is_none_or(|next| next != "s")
        });
        let named = self
            .words
            .iter()
            .take_while(|word| !["m", "ms", "kt", "kn", "cm", "ft"].contains(&word.as_str()))
            .last();
        in_metres
            .filter_map(|index| number(&self.words[index - 1]))
            .next()
            .or(self
                .words
                .windows(2)
                .find(|pair| ["ft", "feet"].contains(&pair[1].as_str()))
                .and_then(|pair| Some(f64::round(pair[0].parse::<f64>().ok()? * 30.48) / 100.0))
                .filter(|_| !self.whole.contains("ft/s")))
            .or(named.and_then(number).filter(|height_m| *height_m >= 10.0 && !self.has("hub")))
    }

    /// One of the names of [`SPEED_UNITS`](crate::SPEED_UNITS), if it states one.
    pub(crate) fn speed_unit(&self) -> Option<&'static str> {
        let own = Heading::new(&self.whole, "");
        let holds = |texts: &[&str]| texts.iter().any(|text| self.whole.contains(text));
        let is_tenths = own.has("0.1 tenth tenths") || holds(&["(0,1", "[0,1", " 0,1", "1/10"]);
        let is_knots = own.has("kt kts kn knot knots sknt noeuds nœuds");
        let is_metres =
            holds(&["m/s", "m s-1", "m s**-1", "meters/s", "metres/s"]) || own.has("ms mps");
        let units = [
            ("cm/s", holds(&["cm/s", "cm s-1"])),
            ("ft/s", holds(&["ft/s", "feet/s"])),
            ("0.1 knots", is_tenths && is_knots),
            ("0.1 m/s", (is_tenths && is_metres) || holds(&["dm/s"])),
            ("km/h", !is_tenths && (holds(&["km/h", "km h"]) || own.has("kmh kph kmph"))),
            ("knots", is_knots),
            ("mph", !is_tenths && (own.has("mph") || holds(&["miles"]))),
            ("m/s", is_metres && !holds(&["mm/s"])),
        ];
        units.into_iter().find(|unit| unit.1).map(|unit| unit.0)
    }
}

/// `102,5 m` and `_102_5m` as `102.5`. In `Ch12_5m` and `Spd_2_5m` the first number is a sensor's.
fn with_decimal_points(text: &str) -> String {
    let mut pointed = text.to_owned();
    for (at, mark) in text.match_indices([',', '_']) {
        let (before, after) = (&text[..at], &text[at + 1..]);
        let head = before.trim_end_matches(|c: char| c.is_ascii_digit());
        let tail = after.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = [before.len() - head.len(), after.len() - tail.len()];
        let is_decimal = match mark {
            "," => digits[0] > 0 && digits[1] > 0,
            _ => digits[0] > 1 && digits[1] == 1 && !head.ends_with(char::is_alphabetic),
        };
        if is_decimal && tail.trim_start().starts_with('m') {
            pointed.replace_range(at..=at, ".");
        }
    }
    pointed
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
        ];
        for (text, expected) in cases {
            let own = Heading::new(text, "");
            assert_eq!(
                own.is_speed().then(|| (own.height_m(), own.speed_unit())),
                expected,
                "{text}"
            );
        }
    }
}
