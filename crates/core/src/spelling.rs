//! Which known name a user meant. A wrong guess misleads more than none, so only slips count: a
//! mistyped letter, a word that is cut short, left out or out of order, and another unit.

use strsim::damerau_levenshtein;

#[rustfmt::skip]
const UNITS: [&str; 22] = [
    "m", "km", "km2", "ft", "mi", "nm", "metres", "meters", "ms", "mps", "kmh", "knots", "w", "kw", "mw",
    "gw", "deg", "degrees", "h", "hours", "pct", "percent",
];
/// No name is this long, and comparing takes time by the square of the length.
const LONGEST_BYTES: usize = 200;

/// How many letters part `typed` from `known`, if it could be a slip for that.
pub(crate) fn slip(typed: &str, known: &str) -> Option<usize> {
    if typed.len().max(known.len()) > LONGEST_BYTES {
        return None;
    }
    let (typed, known) = (typed.to_lowercase(), known.to_lowercase());
    let (own_words, known_words) = (words(&typed), words(&known));
    let distance = damerau_levenshtein(&own_words.concat(), &known_words.concat());
    let (own_words, known_words) = (without_unit(&own_words), without_unit(&known_words));
    let is_slip = (distance <= 1 && known.len() >= 3)
        || is_mistyped(&own_words.concat(), &known_words.concat(), 1)
        || are_among(own_words, known_words);
    is_slip.then_some(distance)
}

fn words(name: &str) -> Vec<&str> {
    name.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

fn without_unit<'a>(words: &'a [&'a str]) -> &'a [&'a str] {
    match words {
        [rest @ .., unit] if !rest.is_empty() && UNITS.contains(unit) => rest,
        _ => words,
    }
}

/// Whether each typed word stands for a known one of its own, and half of those are there.
fn are_among(typed: &[&str], known: &[&str]) -> bool {
    let mut unused = known.to_vec();
    let take = |word: &&str| {
        let stands_for = |other: &&str| {
            let (short, long) =
                if word.len() < other.len() { (word, other) } else { (other, word) };
            is_mistyped(word, other, if short.len() >= 7 { 2 } else { 1 })
                || (short.len() >= 3 && long.starts_with(short))
        };
        unused.iter().position(stands_for).map(|at| unused.remove(at)).is_some()
    };
    !typed.is_empty() && 2 * typed.len() >= known.len() && typed.iter().all(take)
}

/// In a word of one or two letters, any change makes another word.
fn is_mistyped(typed: &str, known: &str, most_slips: usize) -> bool {
    let allowed = if typed.len().max(known.len()) < 3 { 0 } else { most_slips };
    damerau_levenshtein(typed, known) <= allowed
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::text::nearest;

    #[rustfmt::skip]
    const KEYS: [&str; 12] = [
        "hub_height_m", "height_m", "max_depth_m", "min_shore_km", "min_speed_ms", "lat", "paths",
        "discount_rate", "rated_kw", "first_year", "bathymetry", "model",
    ];

    #[test]
    fn slips_are_recognised() {
        for (typed, meant) in [
            ("hub_hight", "hub_height_m"),
            ("HubHeight", "hub_height_m"),
            ("hub-height-ft", "hub_height_m"),
            ("height", "height_m"),
            ("depth_max_m", "max_depth_m"),
            ("maximum_depth", "max_depth_m"),
            ("latitude", "lat"),
            ("path", "paths"),
            ("discount", "discount_rate"),
            ("rated_mw", "rated_kw"),
            ("bathimetri", "bathymetry"),
            ("modle", "model"),
        ] {
            assert_eq!(nearest(typed, KEYS), Some(meant), "{typed}");
        }
    }

    #[test]
    fn other_words_get_no_guess() {
        let others = "min_height_m min_depth_m max_shore_km max_speed_ms lon last_year interest_rate \
                      rated_rpm maker hub_mass m _";
        for typed in others.split(' ') {
            assert_eq!(nearest(typed, KEYS), None, "{typed}");
        }
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(300))]

        #[test]
        fn a_lost_letter_is_always_forgiven(key in 0..KEYS.len(), at in 0usize..20) {
            let mut typed = KEYS[key].to_owned();
            typed.remove(at % typed.len());
            prop_assert_eq!(nearest(&typed, KEYS), Some(KEYS[key]));
        }
    }
}
