//! What a column's heading says, whatever the table is of.

use std::fmt;

/// One column's heading, with the unit and the height that may stand in the rows below it.
///
/// It is shown in quotes, and with its column's number and height if another column has the same heading.
#[derive(Clone, Debug)]
pub struct Heading {
    text: String,
    words: Vec<String>,
    /// From the row of units.
    unit: String,
    /// The heading and the unit, in lower case.
    whole: String,
    /// From the row of heights.
    pub(super) listed_height_m: Option<f64>,
    /// Whether a row below the units calls it a maximum, a spread or the like.
    pub(super) is_listed_as_statistic: bool,
    /// From 1, if the heading alone does not tell the column.
    pub(super) number: Option<usize>,
}

const STATISTICS: &str = "std stdev stddev stdv sd sigma dev deviation dispersion variance max maximum min minimum gust gusts gst rafale ti turbulence vertical vert count samples";
const FLAGS: &str = "flag flags quality qc qf";
const STATUS: &str = "status state code valid validity availability avail coverage recovery error err fault alarm ok uncertainty snr cnr source type id";
const OF_COORDINATES: &str =
    "deg degree degrees decimal dec dd wgs etrs utm east north e n m coord coordinate";

impl Heading {
    /// A heading, and what stands under it in a row of units.
    pub fn new(text: &str, unit: &str) -> Heading {
        Heading {
            text: text.to_owned(),
            words: words_of(text),
            unit: unit.to_owned(),
            whole: format!("{text} {unit}").to_lowercase(),
            listed_height_m: None,
            is_listed_as_statistic: false,
            number: None,
        }
    }

    /// As the file has it.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// In lower case, split at punctuation, between letters and digits, and before a capital.
    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Without a closing bracket: `u100` of `u100 [m/s]`.
    pub fn name(&self) -> &str {
        self.bracketed().map_or(&self.text, |(name, _)| name)
    }

    /// That name as a heading of its own, so that no word of a unit counts.
    #[must_use]
    pub fn without_unit(&self) -> Heading {
        Heading::new(self.name(), "")
    }

    /// What is in that bracket, or else in the row of units.
    pub fn unit(&self) -> &str {
        self.bracketed().map_or(self.listed_unit(), |(_, unit)| unit)
    }

    /// What is in the row of units.
    pub fn listed_unit(&self) -> &str {
        if self.unit == "-" { "" } else { &self.unit }
    }

    /// Whether it has one of some words, which are separated by spaces.
    pub fn has(&self, any: &str) -> bool {
        has_any(&self.words, any)
    }

    /// The same, looking in the unit too.
    pub fn has_unit(&self, any: &str) -> bool {
        has_any(&words_of(&self.whole), any)
    }

    /// Whether it is just one of them.
    pub fn is(&self, any: &str) -> bool {
        self.words.len() == 1 && self.has(any)
    }

    /// Whether it has no words but those, and numbers.
    pub fn has_only(&self, all: &str) -> bool {
        let mut words = self.words.iter().filter(|word| !word.starts_with(char::is_numeric));
        words.clone().next().is_some() && words.all(|own| all.split(' ').any(|word| word == own))
    }

    /// Whether it or its unit holds one of some texts, which are in lower case.
    pub fn mentions(&self, any: &[&str]) -> bool {
        any.iter().any(|text| self.whole.contains(text))
    }

    /// Whether it is neither empty nor another column's too.
    pub fn is_distinct(&self) -> bool {
        self.number.is_none()
    }

    /// Whether it is of quality flags.
    pub fn is_flag(&self) -> bool {
        self.has(FLAGS)
    }

    /// Whether it is of a quantity itself, and not of its spread, its extremes or its status.
    pub fn is_reading(&self) -> bool {
        // Airports' records head their times with `valid` alone.
        let is_time = self.has("valid") && (self.has("time date") || self.has_only("valid utc"));
        let is_status = self.has(STATUS) && !is_time;
        !is_status && !self.is_flag() && self.is_mean() && !self.is_listed_as_statistic
    }

    /// From the row of heights; else a number before an `m` or `ft`, or one from 10 up at its end.
    /// After `hub`, that may be a turbine's name.
    pub fn height_m(&self) -> Option<f64> {
        if self.listed_height_m.is_some() {
            return self.listed_height_m;
        }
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

    /// From the row of heights alone.
    pub fn listed_height_m(&self) -> Option<f64> {
        self.listed_height_m
    }

    /// Ranks it as a coordinate called one of `names`, the least first: that name with its unit and
    /// datum alone, then a heading that starts with it, then one that has it.
    pub fn rank_as_coordinate(&self, names: &str) -> Option<u8> {
        let is_plain = self.has_only(&format!("{names} {OF_COORDINATES}"));
        let is_first = has_any(self.words.get(..1)?, names);
        self.has(names).then_some(if is_plain { 0 } else { 2 - u8::from(is_first) })
    }

    /// Whether a config's `name` for a column means this one, in any case.
    pub(super) fn is_named(&self, name: &str) -> bool {
        let plain = |text: &str| text.trim_start_matches('#').trim().to_lowercase();
        plain(&self.text) == plain(name)
    }

    fn bracketed(&self) -> Option<(&str, &str)> {
        let open = if self.text.ends_with(']') { '[' } else { '(' };
        let (name, unit) = self.text.strip_suffix([']', ')'])?.rsplit_once(open)?;
        Some((name.trim(), unit))
    }

    pub(super) fn is_mean(&self) -> bool {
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
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.text)?;
        match (self.number, self.listed_height_m) {
            (Some(number), Some(height_m)) => write!(f, " (column {number}, {height_m} m)"),
            (Some(number), None) => write!(f, " (column {number})"),
            (None, _) => Ok(()),
        }
    }
}

fn has_any(words: &[String], any: &str) -> bool {
    any.split(' ').any(|word| words.iter().any(|own| own == word))
}

fn words_of(text: &str) -> Vec<String> {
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
    words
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
