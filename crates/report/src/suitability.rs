//! What the scores say, in words that the terminal and the report share.

use offing_core::Value;
use offing_core::text::list;

use crate::confidence::percent;
use crate::ranking::{Basis, Ranking, SCORE};
use crate::rows::{Row, Rows};
use crate::{Results, column};

const MOST_NAMED: usize = 4;

/// None without a score. The first is the one that matters most.
pub(crate) fn lines(results: &Results) -> Vec<String> {
    let ranking = Ranking::of(results);
    let Some(first) = ranking.zones.first() else { return Vec::new() };
    let rivals = ranking.zones.keep(|own| own.value(column::passes) == first.value(column::passes));
    let Some(highest) = greatest(&rivals, column::score).filter(|_| rivals.0.len() > 1) else {
        return Vec::new();
    };
    if highest.number(column::score) == Some(0.0) {
        return vec!["No zone scores above 0, so the score does not part them.".to_owned()];
    }
    let (id, mut line) = (highest.text(column::zone), String::new());
    if ranking.basis != Basis::Score {
        line += &format!("{id} has the highest score, {}. ", SCORE.of(highest));
    }
    let share = |zone: Row| percent(zone, column::weights_first_share);
    let others = rivals.keep(|own| own.index != highest.index);
    if let Some(other) = greatest(&others, column::weights_first_share) {
        line += &format!(
            "With the weights drawn at random, {id} scores highest in {} of the draws",
            share(highest)
        );
        line += &match other.number(column::weights_first_share) > Some(0.0) {
            true => format!(", and {} in {}.", other.text(column::zone), share(other)),
            false => ".".to_owned(),
        };
    }
    let unscored = rivals.keep(|own| own.is_empty(column::score));
    if !unscored.is_empty() {
        line += &format!(
            " For lack of data there is no score for {}, which may be better.",
            names(&unscored)
        );
    }
    let unbeaten = rivals.keep(is_unbeaten);
    let of_cost = match unbeaten.0.len() {
        0 => None,
        1 => Some(format!(
            "{} has the lowest central cost as well as the highest score.",
            names(&unbeaten)
        )),
        _ => Some(format!("No zone beats these on both cost and score: {}.", names(&unbeaten))),
    };
    [line.trim().to_owned()].into_iter().chain(of_cost).collect()
}

pub(crate) fn is_unbeaten(zone: &Row) -> bool {
    *zone.value(column::unbeaten) == Value::Boolean(true)
}

/// Of equals, the first.
fn greatest<'a>(zones: &Rows<'a>, figure: column::Column) -> Option<Row<'a>> {
    let known = zones.iter().filter_map(|own| Some((own, own.number(figure)?)));
    known.min_by(|a, b| b.1.total_cmp(&a.1)).map(|own| own.0)
}

fn names(zones: &Rows) -> String {
    list(zones.iter().map(|own| own.text(column::zone)), MOST_NAMED)
}
