//! How sure the ranking is, in words that the terminal, the report and the layouts share.

use offing_core::text::list;

use crate::ranking::{Basis, Ranking};
use crate::rows::{Row, Rows};
use crate::{Results, column};

/// A lead of so many deviations holds in 90 % of the draws.
const CLEAR_SIGMAS: f64 = 1.281_551_566;
/// Under this share of the lead that is needed, every doubt would have to shrink tenfold.
const HOPELESS_SHARE: f64 = 0.1;
const MOST_NAMED: usize = 4;

/// A kind of error, and the work that shrinks it.
struct Remedy {
    /// The last has every other source.
    sources: &'static [&'static str],
    work: &'static str,
}

const REMEDIES: [Remedy; 5] = [
    Remedy { sources: &["speed"], work: "measuring the wind at both sites" },
    Remedy { sources: &["capex", "opex"], work: "pricing each site from a seabed survey" },
    Remedy { sources: &["record_length", "future_years"], work: "a longer record of wind" },
    Remedy { sources: &["atlas_alone"], work: "hourly wind from ERA5" },
    Remedy { sources: &[], work: "a closer study of each farm's losses" },
];

/// None unless the first zone has a rival that screening leaves open, or others are tied.
pub(crate) fn lines(results: &Results) -> Vec<String> {
    let ranking = Ranking::of(results);
    let (errors, tied) = (results.rows("rank_errors"), ranking.tied());
    let rival = errors
        .first()
        .and_then(|own| ranking.zones.with(column::zone, own.text(column::rival)).first());
    let mut lines = Vec::new();
    if let Some((first, rival)) = ranking.zones.first().zip(rival) {
        let [id, rival_id] = [first, rival].map(|own| own.text(column::zone));
        if ranking.basis == Basis::Score {
            lines.push(of_scores(id, rival, &tied));
        } else if tied.is_empty() {
            let ahead = percent(rival, column::behind_first_share);
            lines.push(format!(
                "{id} is clear of the others: ahead of its closest rival, {rival_id}, in {ahead} of the draws of the errors."
            ));
        } else {
            let others = list(tied.iter().map(|own| own.text(column::zone)), MOST_NAMED);
            lines.push(format!(
                "{id} is tied with {others}: the errors are too large to be sure of the order. It is \
                 first in {} of the draws of those errors, and {rival_id} in {}.",
                percent(first, column::first_share),
                percent(rival, column::first_share)
            ));
            lines.extend(what_would_separate(&ranking, [first, rival], &errors));
        }
    }
    let is_tied_below = |zone: &Row| {
        zone.index > 0
            && zone.denies(column::tied_with_first)
            && !zone.text(column::tied_with).is_empty()
    };
    if let [next, others @ ..] = &ranking.zones.keep(is_tied_below).0[..] {
        let (id, with) =
            (next.text(column::zone), list(next.text(column::tied_with).split(';'), 2));
        let more = if others.len() > 1 { ", and there are more ties" } else { "" };
        lines.push(format!("Further down, {id} is tied with {with}{more}."));
    }
    lines
}

/// The other criteria have errors too, which nothing draws.
fn of_scores(id: &str, rival: Row, tied: &Rows) -> String {
    let (rival_id, ahead) = (rival.text(column::zone), percent(rival, column::behind_first_share));
    let draws = format!("in {ahead} of the draws of the errors in wind, yield and cost");
    match tied.is_empty() {
        true => {
            format!("At these weights {id} is ahead of its closest rival, {rival_id}, {draws}.")
        }
        false => {
            let others = list(tied.iter().map(|own| own.text(column::zone)), MOST_NAMED);
            format!(
                "At these weights {id} is tied with {others}: it is ahead of {rival_id} {draws}."
            )
        }
    }
}

fn what_would_separate(
    ranking: &Ranking,
    [first, rival]: [Row; 2],
    errors: &Rows,
) -> Option<String> {
    let mut variances = REMEDIES.each_ref().map(|remedy| (remedy.work, 0.0));
    for error in errors.iter() {
        let is_its = |own: &Remedy| own.sources.contains(&error.text(column::source));
        let index = REMEDIES.iter().position(is_its).unwrap_or(REMEDIES.len() - 1);
        variances[index].1 += error.number(column::lead_sigma)?.powi(2);
    }
    variances.sort_by(|a, b| b.1.total_cmp(&a.1));
    let needed = |removed: usize| {
        CLEAR_SIGMAS * variances[removed..].iter().map(|own| own.1).sum::<f64>().sqrt()
    };
    let (lead, figure) = (ranking.merit(first)? - ranking.merit(rival)?, ranking.figure());
    if needed(0) == 0.0 {
        return Some("Their figures are equal, so choose on other grounds.".to_owned());
    }
    let unit = figure.unit_of_lead();
    let (shown_lead, clear) = (figure.format(lead), figure.format(needed(0)));
    let leads = match shown_lead == figure.format(0.0) {
        true => format!("They are level, and a lead of about {clear}\u{a0}{unit} would be clear."),
        false => format!("Its lead is {shown_lead}\u{a0}{unit}, and about {clear} would be clear."),
    };
    let enough = (1..=variances.len()).find(|removed| lead >= needed(*removed));
    let rest = match enough.filter(|_| lead > HOPELESS_SHARE * needed(0)) {
        Some(1) => "and could be enough".to_owned(),
        Some(all) => format!(
            "but would also take {}",
            variances[1..all].iter().map(|own| own.0).collect::<Vec<_>>().join(", and ")
        ),
        None => "but they may well prove equal: choose on other grounds".to_owned(),
    };
    let mut work = variances[0].0.to_owned();
    work[..1].make_ascii_uppercase();
    Some(format!("{leads} {work} would do most to separate them, {rest}."))
}

/// Draws cannot show that something is certain.
pub(crate) fn percent(zone: Row, column: column::Column) -> String {
    match zone.number(column).unwrap_or_default() * 100.0 {
        99.5.. => "over 99\u{a0}%".to_owned(),
        ..0.5 => "under 1\u{a0}%".to_owned(),
        percent => format!("{percent:.0}\u{a0}%"),
    }
}
