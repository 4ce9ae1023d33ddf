//! What a column's heading says: its quantity and its unit.

use super::finite;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Quantity {
    Speed,
    Power,
    PowerCoefficient,
    ThrustCoefficient,
    /// Known, and not needed.
    Other,
    Unknown,
}

#[derive(Clone, Debug)]
pub(super) struct Heading {
    pub text: String,
    words: Vec<String>,
}

impl Heading {
    pub(super) fn new(text: &str) -> Self {
        let text: String = text.trim_start_matches('#').trim().chars().take(200).collect();
        let mut lower = text.to_lowercase();
        for (spelling, word) in SPELLINGS {
            lower = lower.replace(spelling, word);
        }
        let words = lower.split(|letter: char| !letter.is_alphabetic());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        // In "kilo watts" the last word alone is another unit.
        let is_one = |a: &&str, b: &&str| {
            ["k", "kilo", "mega"].contains(a) && ["w", "watt", "watts"].contains(b)
        };
        Self { words: words.chunk_by(is_one).map(<[&str]>::concat).collect(), text }
    }

    pub(super) fn quantity(&self) -> Quantity {
        let is_coefficient = self.mentions(&["coef", "beiwert", "koeff"]);
        if self.has(&["ct"]) || (is_coefficient && self.mentions(THRUST)) {
            Quantity::ThrustCoefficient
        } else if self.has(&["cp", "ce"]) || (is_coefficient && self.mentions(POWER)) {
            Quantity::PowerCoefficient
        } else if self.mentions(THRUST) || self.mentions(OTHER) || self.has(OTHER_WORDS) {
            Quantity::Other
        } else if self.to_kw().is_some() || self.mentions(POWER) || self.has(&["p", "pow", "pel"]) {
            Quantity::Power
        } else if self.to_ms().is_some() || self.mentions(SPEED) || self.has(&["v", "u", "ws"]) {
            Quantity::Speed
        } else if self.words.iter().all(|word| word == "kgm") && self.density_kgm3().is_some() {
            // Makers' tables have a column of power under each air density.
            Quantity::Power
        } else {
            Quantity::Unknown
        }
    }

    /// The factor from its unit of speed to m/s.
    pub(super) fn to_ms(&self) -> Option<f64> {
        self.unit(&["speed"], |word| match word {
            "ms" | "mps" => Some(1.0),
            "kmh" | "kph" | "kmph" => Some(1.0 / 3.6),
            "mph" => Some(0.447_04),
            "kn" | "kt" | "kts" | "knot" | "knots" | "knoten" => Some(1852.0 / 3600.0),
            "fps" => Some(0.3048),
            _ => None,
        })
    }

    /// The factor from its unit of power to kW.
    pub(super) fn to_kw(&self) -> Option<f64> {
        self.unit(&["power"], |word| match word {
            "w" | "watt" | "watts" => Some(1e-3),
            "kw" | "kwe" | "kilowatt" | "kilowatts" => Some(1.0),
            "hp" | "horsepower" => Some(0.7457),
            "mw" | "mwe" | "megawatt" | "megawatts" => Some(1e3),
            _ => None,
        })
    }

    /// The air density in a heading such as `Power at 1.15 kg/m3`, or `1.15`.
    pub(super) fn density_kgm3(&self) -> Option<f64> {
        if !self.words.is_empty() && !self.mentions(&["kgm", "rho", "ρ", "dens", "dichte"]) {
            return None;
        }
        let text = self.text.replace(',', ".");
        let runs = text.split(|letter: char| !letter.is_ascii_digit() && letter != '.');
        let mut numbers = runs.filter(|run| run.contains('.') || **run == text).filter_map(finite);
        numbers.find(|number| (0.85..=1.4).contains(number))
    }

    /// Whether it holds only a unit, as the cells of a row of units do.
    pub(super) fn is_unit(&self) -> bool {
        let is_known = self.to_ms().or(self.to_kw()).is_some() || self.has(OTHER_WORDS);
        self.words.is_empty()
            || self.text.starts_with(['[', '('])
            || (self.words.len() == 1 && is_known)
    }

    pub(super) fn has(&self, words: &[&str]) -> bool {
        self.words.iter().any(|word| words.contains(&word.as_str()))
    }

    pub(super) fn mentions(&self, parts: &[&str]) -> bool {
        self.words.iter().any(|word| parts.iter().any(|part| word.contains(part)))
    }

    /// Its letters alone, in lower case.
    pub(super) fn letters(&self) -> String {
        self.words.concat()
    }

    /// The last unit counts, as in `V112-3.0 MW power (kW)`.
    fn unit(&self, stems: &[&str], factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
        self.words.iter().rev().find_map(|word| {
            let joined = stems.iter().find_map(|stem| word.rsplit_once(stem)).map(|parts| parts.1);
            factor(word).or_else(|| factor(joined?))
        })
    }
}

#[rustfmt::skip]
const SPELLINGS: [(&str, &str); 21] = [
    ("km/hr", " kmh "), ("km/h", " kmh "), ("km_h", " kmh "), ("km h", " kmh "),
    ("km per h", " kmh "), ("kilometres per h", " kmh "), ("kilometers per h", " kmh "),
    ("miles per h", " mph "), ("mi/h", " mph "), ("ft/s", " fps "), ("m/sec", " ms "),
    ("m/s", " ms "), ("m s-1", " ms "), ("м/с", " ms "), ("квт", " kw "), ("kg/m", " kgm "),
    ("w/m", " wm "), ("c_t", " ct "), ("c_p", " cp "), ("p.u.", " pu "), ("%", " percent "),
];
const SPEED: &[&str] =
    &["speed", "wind", "veloc", "geschw", "vitesse", "vind", "viento", "vento", "snelheid"];
#[rustfmt::skip]
const POWER: &[&str] = &[
    "power", "output", "leistung", "puissance", "potenc", "potênc", "potenza", "effekt", "vermogen",
];
const THRUST: &[&str] = &["thrust", "schub", "pouss", "empuje"];
#[rustfmt::skip]
const OTHER: &[&str] = &[
    "torque", "pitch", "sound", "noise", "schall", "uncertain", "deviation", "reactive", "energy",
    "direction", "turbulence", "rotorspeed", "normali",
];
#[rustfmt::skip]
const OTHER_WORDS: &[&str] = &[
    "rpm", "rad", "deg", "tip", "tsr", "db", "dba", "kwh", "mwh", "wm", "percent", "pu", "std",
    "rated", "nominal", "cut", "min", "max", "error",
];
