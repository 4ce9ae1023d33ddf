//! Says once what was said in the same words of several zones, stations or turbines.
//!
//! Two messages are alike if they differ only in their subject's name and in their figures. The
//! name comes from the [`Subject`], and another subject's figures are quoted from its own message.

use std::collections::HashMap;

use crate::Subject;
use crate::text::{count, list};

/// The messages in their order, with those that are alike joined to the first of them.
///
/// Each names at most `most` other subjects with the same figures, and gives at most `most` other
/// figures. The rest are counted.
///
/// ```
/// use offing_core::{Subject, join_alike};
///
/// let said = [("A", 25), ("B", 20), ("C", 25)]
///     .map(|(id, ms)| (format!("Turbine {id} stops at {ms} m/s."), Subject::turbine(id)));
/// assert_eq!(
///     join_alike(said.iter().map(|(message, subject)| (message.as_str(), subject)), 8),
///     ["Turbine A stops at 25 m/s. The same for turbine C. Likewise, with 20 m/s for turbine B."]
/// );
/// ```
pub fn join_alike<'a>(
    said: impl IntoIterator<Item = (&'a str, &'a Subject)>,
    most: usize,
) -> Vec<String> {
    let said: Vec<(&str, Vec<Wording>)> =
        said.into_iter().map(|(message, subject)| (message, wordings(message, subject))).collect();
    let mut sharers: HashMap<Pattern, usize> = HashMap::new();
    for wording in said.iter().flat_map(|(_, wordings)| wordings) {
        *sharers.entry(wording.pattern()).or_default() += 1;
    }

    let mut groups: Vec<(&str, Vec<&Wording>)> = Vec::new();
    let mut group_of: HashMap<Pattern, usize> = HashMap::new();
    for (message, wordings) in &said {
        // What is said of a turbine in a zone goes with the other zones or the other turbines.
        let widest = wordings.iter().rev().max_by_key(|own| sharers.get(&own.pattern()));
        let index = match widest {
            Some(own) => *group_of.entry(own.pattern()).or_insert(groups.len()),
            None => groups.len(),
        };
        if index == groups.len() {
            groups.push((message, Vec::new()));
        }
        groups[index].1.extend(widest);
    }
    groups.iter().map(|(first, alike)| format!("{first}{}", of_the_others(alike, most))).collect()
}

/// A message, cut where it names one subject.
struct Wording<'a> {
    noun: &'static str,
    id: &'a str,
    /// The name is one word, even if it has spaces.
    words: Vec<&'a str>,
    name_at: usize,
}

/// The noun, the name's place, and the words with a blank for the name and for each figure.
type Pattern<'a> = (&'static str, usize, Vec<Option<&'a str>>);

/// The words that a quoted figure takes with it.
const UNITS: [&str; 12] =
    ["%", "m", "km", "km²", "m/s", "kW", "MW", "kg/m3", "hours", "weeks", "years", "pixels"];

fn wordings<'a>(message: &'a str, subject: &'a Subject) -> Vec<Wording<'a>> {
    subject.names().filter_map(|(noun, id)| Wording::new(message, noun, id)).collect()
}

impl<'a> Wording<'a> {
    /// `None` unless the message has the whole name after its noun, as in "zone West Bank".
    fn new(message: &'a str, noun: &'static str, id: &'a str) -> Option<Self> {
        let (before, after) = message.match_indices(' ').find_map(|(at, _)| {
            let (before, after) = (&message[..at], message[at + 1..].strip_prefix(id)?);
            let is_named = before.rsplit(' ').next()?.eq_ignore_ascii_case(noun)
                && (after.is_empty() || after.starts_with([' ', ':', ',', '.', ';']));
            is_named.then_some((before, after))
        })?;
        let mut words: Vec<&str> = before.split(' ').collect();
        let name_at = words.len();
        // The name keeps the punctuation that follows it.
        let end = before.len() + 1 + id.len() + after.find(' ').unwrap_or(after.len());
        words.push(&message[before.len() + 1..end]);
        words.extend(message[end..].split(' ').skip(1));
        Some(Wording { noun, id, words, name_at })
    }

    fn pattern(&self) -> Pattern<'a> {
        let blanked = self.words.iter().enumerate().map(|(at, word)| match at == self.name_at {
            true => word.strip_prefix(self.id),
            false => (!self.is_figure(at)).then_some(*word),
        });
        (self.noun, self.name_at, blanked.collect())
    }

    fn is_figure(&self, at: usize) -> bool {
        let digits = self.words[at].trim_start_matches(['(', '-']);
        at != self.name_at && digits.starts_with(|letter: char| letter.is_ascii_digit())
    }

    /// Its words from its first figure to the one at `last`, so that each figure keeps its place.
    fn quote(&self, last: usize) -> String {
        let bare = |word: &'a str| word.trim_end_matches([',', '.', ':', ';']);
        let first = (0..last).find(|at| self.is_figure(*at)).unwrap_or(last);
        let has_unit = self.words.get(last + 1).is_some_and(|next| UNITS.contains(&bare(next)));
        let words = self.words[first..=last + usize::from(has_unit)].join(" ");
        words.trim_end_matches([',', '.', ':', ';']).to_owned()
    }
}

/// The sentences to add to the first one's message.
fn of_the_others(alike: &[&Wording], most: usize) -> String {
    let [first, others @ ..] = alike else { return String::new() };
    let differs = |own: &Wording, at: usize| at != own.name_at && own.words[at] != first.words[at];
    let last = (0..first.words.len()).rfind(|at| others.iter().any(|own| differs(own, *at)));

    let mut same = Vec::new();
    let mut quotes: Vec<(String, Vec<&str>)> = Vec::new();
    for own in others {
        let Some(last) = last.filter(|last| (0..=*last).any(|at| differs(own, at))) else {
            same.push(own.id);
            continue;
        };
        let quote = own.quote(last);
        match quotes.iter_mut().find(|(known, _)| *known == quote) {
            Some((_, ids)) => ids.push(own.id),
            None => quotes.push((quote, vec![own.id])),
        }
    }

    let named = |ids: &[&str]| {
        format!("{}{} {}", first.noun, if ids.len() == 1 { "" } else { "s" }, list(ids, most))
    };
    let mut clauses: Vec<String> = quotes
        .iter()
        .take(most)
        .map(|(quote, ids)| format!("{quote} for {}", named(ids)))
        .collect();
    let unquoted: usize = quotes.iter().skip(most).map(|(_, ids)| ids.len()).sum();
    if unquoted > 0 {
        let more = count(unquoted, &format!("more {}", first.noun));
        clauses.push(format!("the figures in run.json for {more}"));
    }
    let mut text = String::new();
    if !same.is_empty() {
        text += &format!(" The same for {}.", named(&same));
    }
    if !clauses.is_empty() {
        text += &format!(" Likewise, with {}.", clauses.join("; with "));
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    fn joined(said: &[(String, Subject)], most: usize) -> Vec<String> {
        join_alike(said.iter().map(|(message, subject)| (message.as_str(), subject)), most)
    }

    fn of_zone(id: &str, rest: &str) -> (String, Subject) {
        (format!("Zone {id}{rest}"), Subject::zone(id))
    }

    #[test]
    fn any_name_is_only_a_name() {
        let said = ["1", "12", "zone 1", "West Bank, 3 m", "Île"].map(|id| of_zone(id, ": 1 gap."));
        assert_eq!(
            joined(&said, 8),
            ["Zone 1: 1 gap. The same for zones 12, zone 1, West Bank, 3 m, Île."]
        );
    }

    #[test]
    fn other_words_and_messages_without_their_subject_stay_apart() {
        let said = [
            of_zone("A", " is 3 m above it."),
            of_zone("B", " is 3 m below it."),
            of_zone("C", " is 3 km above it."),
            ("Zone D is 3 m above it.".to_owned(), Subject::default()),
            ("Zone EF is 3 m above it.".to_owned(), Subject::zone("E")),
            ("Zone G is 3 m above it.".to_owned(), Subject::zones(["G", "H"])),
        ];
        assert_eq!(joined(&said, 8), said.map(|(message, _)| message));
    }

    #[test]
    fn a_figure_is_quoted_with_those_before_it() {
        let said = [("A", 5, 7), ("B", 5, 9), ("C", 9, 7), ("D", 5, 9)]
            .map(|(id, low, high)| of_zone(id, &format!(" has {low} m to {high} m. Use 2 m.")));
        let first = "Zone A has 5 m to 7 m. Use 2 m. Likewise, with 5 m to 9 m for zones B";
        assert_eq!(joined(&said, 8), [format!("{first}, D; with 9 m to 7 m for zone C.")]);
        assert_eq!(
            joined(&said, 1),
            [format!("{first} and 1 more; with the figures in run.json for 1 more zone.")]
        );
    }

    #[test]
    fn turbines_in_one_zone_are_joined_by_turbine() {
        let said = ["T", "U"].map(|id| {
            (format!("Zone A: turbine {id} is low."), Subject::zone("A").with_turbine(id))
        });
        assert_eq!(joined(&said, 8), ["Zone A: turbine T is low. The same for turbine U."]);
    }

    #[test]
    fn every_zone_can_read_its_own_figures_back() {
        // Every way of giving four zones two figures of 0 or 1.
        for bits in 0..256 {
            let figures = |zone: usize| {
                format!("{} km and {} %", bits >> (2 * zone) & 1, bits >> (2 * zone + 1) & 1)
            };
            let ids = ["P", "Q", "R", "S"];
            let said: Vec<_> = (0..4)
                .map(|zone| of_zone(ids[zone], &format!(" has {}.", figures(zone))))
                .collect();
            let [text] = &joined(&said, 8)[..] else { panic!("{bits}") };
            for (zone, id) in ids.into_iter().enumerate().skip(1) {
                let names = |clause: &&str| clause.rsplit("for ").next().unwrap().contains(id);
                let clauses: Vec<_> = text.split(['.', ';']).filter(names).collect();
                let [clause] = clauses[..] else { panic!("{text}") };
                let quote = clause.split_once("with ").map_or("", |(_, rest)| rest);
                let quote = quote.split(" for ").next().unwrap();
                assert_eq!(
                    format!("{quote}{}", &figures(0)[quote.len()..]),
                    figures(zone),
                    "{text}"
                );
            }
        }
    }
}
