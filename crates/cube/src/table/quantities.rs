//! What a table holds: a quantity in each column, or in long form a quantity in each row.

use std::collections::BTreeSet;

use offing_core::text::list;
use offing_core::{Error, Result};
use offing_sheet::{Heading, Sheet, Table, TimeKeys, Wanted};
use serde::{Deserialize, Serialize};

use crate::variable::{Linear, Timing, Variable};

/// How to find the first of the variables in a table whose headings no provider fixes.
#[derive(Clone, Debug)]
pub struct Logged {
    wanted: Wanted<'static>,
    rank: fn(&Heading) -> Option<u8>,
    pub(super) column: Option<String>,
    pub(super) times: TimeKeys,
}

impl Logged {
    /// `rank` orders the headings that are none of the variable's names, the least first. `column`
    /// is the value of the key that is `wanted`.
    pub fn new(
        wanted: Wanted<'static>,
        rank: fn(&Heading) -> Option<u8>,
        column: Option<String>,
        times: TimeKeys,
    ) -> Logged {
        Logged { wanted, rank, column, times }
    }

    /// The keys that are given, each with its value. The same file gives the same values for these.
    pub fn given(&self) -> Vec<(&'static str, String)> {
        let TimeKeys { columns, order, utc_offset_h, .. } = &self.times;
        let all = [
            (self.wanted.key(), self.column.clone()),
            ("time_column", (!columns.is_empty()).then(|| format!("{columns:?}"))),
            ("date_order", order.map(|order| format!("{order:?}"))),
            ("utc_offset_h", utc_offset_h.map(|offset_h| offset_h.to_string())),
        ];
        all.into_iter().filter_map(|(key, value)| Some((key, value?))).collect()
    }
}

/// The rows of one quantity in a table of long form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Selection {
    column: usize,
    name: String,
}

impl Selection {
    pub(super) fn holds(&self, sheet: &Sheet, row: usize) -> bool {
        sheet.cell(row, self.column) == self.name
    }
}

pub(super) struct Quantities<'a> {
    table: &'a Table<'a>,
    long_form: Option<LongForm>,
}

struct LongForm {
    name_column: usize,
    value_column: usize,
    /// Each name, as if it headed a column.
    headings: Vec<Heading>,
}

const NAME: &str = "variable var parameter param quantity name";
const VALUE: &str = "value";
const MOST_NAMES: usize = 1000;

/// Whether a heading shows its row to be the table's headings.
pub(super) fn may_hold(heading: &Heading, variables: &[Variable], logged: Option<&Logged>) -> bool {
    heading.without_unit().is(VALUE)
        || variables.iter().any(|own| rank(heading, own, logged).is_some())
}

impl<'a> Quantities<'a> {
    pub(super) fn of(table: &'a Table<'a>) -> Result<Self> {
        let find = |noun, names: &str| {
            let rank = |own: &Heading| {
                let own = own.without_unit();
                own.has_only(names).then(|| (own.is("name"), own.words().len()))
            };
            Wanted::new(noun, "").among(table.headings(), rank)
        };
        let (Ok(Some(value_column)), Ok(Some(name_column))) =
            (find("the value", VALUE), find("the variable", NAME))
        else {
            return Ok(Quantities { table, long_form: None });
        };
        let names: BTreeSet<&str> =
            table.rows().iter().map(|row| table.sheet().cell(*row, name_column)).collect();
        if names.len() > MOST_NAMES {
            let cause = format!("it names more variables than the limit of {MOST_NAMES}");
            return Err(Error::input(cause, "Export only those that are needed."));
        }
        let unit = table.headings()[value_column].unit();
        let headings = names.into_iter().map(|name| Heading::new(name, unit)).collect();
        Ok(Quantities { table, long_form: Some(LongForm { name_column, value_column, headings }) })
    }

    pub(super) fn headings(&self) -> &[Heading] {
        self.long_form.as_ref().map_or(self.table.headings(), |own| &own.headings)
    }

    /// Each variable that is there, with its index among the headings.
    pub(super) fn choose(
        &self,
        variables: &[Variable],
        logged: Option<&Logged>,
    ) -> Result<Vec<(usize, usize)>> {
        let mut chosen = Vec::new();
        for (index, variable) in variables.iter().enumerate() {
            let logged = logged.filter(|_| index == 0);
            let wanted = logged.map_or(Wanted::new(variable.name(), ""), |own| {
                own.wanted.named(own.column.as_deref())
            });
            let found = wanted.among(self.headings(), |own| rank(own, variable, logged))?;
            chosen.extend(found.map(|found| (index, found)));
        }
        Ok(chosen)
    }

    /// The names of what is neither chosen nor in the columns of `axes`.
    pub(super) fn others(&self, chosen: &[(usize, usize)], axes: &[usize]) -> Vec<String> {
        let is_used = |index: usize| {
            chosen.iter().any(|own| own.1 == index)
                || (self.long_form.is_none() && axes.contains(&index))
        };
        let unused = self.headings().iter().enumerate().filter(|(index, _)| !is_used(*index));
        unused.map(|(_, own)| own.name().to_owned()).filter(|name| !name.is_empty()).collect()
    }

    /// The column of a quantity's values, and which of its rows.
    pub(super) fn place_of(&self, index: usize) -> (usize, Option<Selection>) {
        self.long_form.as_ref().map_or((index, None), |own| {
            let name = own.headings[index].text().to_owned();
            (own.value_column, Some(Selection { column: own.name_column, name }))
        })
    }

    pub(super) fn describe(&self, index: usize) -> String {
        let (columns, heading) = (self.table.headings(), &self.headings()[index]);
        self.long_form.as_ref().map_or(heading.to_string(), |own| {
            format!("{} where {} is {heading}", columns[own.value_column], columns[own.name_column])
        })
    }

    /// By the unit in its heading or under it; else one in its name, as in `Hs_cm`, or that
    /// stands in a column of its own or in a title.
    pub(super) fn conversion(
        &self,
        index: usize,
        variable: &Variable,
        rows: &[usize],
    ) -> Result<Linear> {
        let (heading, measure) = (&self.headings()[index], variable.measure);
        // A bracket may hold a symbol, as in "Wave height (Hm0)".
        let unit =
            if variable.is_called(heading.unit()) { heading.listed_unit() } else { heading.unit() };
        if !unit.is_empty() {
            return measure.conversion(unit);
        }
        let column = self.table.headings().iter().position(|own| own.is("unit units"));
        let mut listed: BTreeSet<&str> =
            rows.iter().filter_map(|row| Some(self.table.sheet().cell(*row, column?))).collect();
        // Beside several columns of values, such a unit may be another's.
        let is_its = |unit| self.long_form.is_some() || measure.conversion(unit).is_ok();
        listed.retain(|unit| !unit.is_empty() && is_its(*unit));
        if listed.len() > 1 {
            let cause = format!("its rows are in several units: {}", list(listed, 4));
            return Err(Error::input(cause, "Convert them to one."));
        }
        let titled = super::titles(self.table).find_map(|title| {
            let title = title.to_lowercase();
            let rest = title.trim_start_matches(['#', ' ']).strip_prefix("unit")?;
            Some(rest.trim_start_matches(['s', ':', '=', ' ']).to_owned())
        });
        let is_scaled = |word: &&String| measure.conversion(word).is_ok_and(|own| own.scale != 1.0);
        let named = heading.words().iter().find(is_scaled).or(heading.words().last());
        let named = named.filter(|_| !variable.is_called(heading.name()));
        let listed = listed.first().map(|unit| measure.conversion(unit)).transpose()?;
        let convert = |unit: Option<&String>| measure.conversion(unit?).ok();
        let stated = convert(named).or(listed).or(convert(titled.as_ref()));
        stated.map_or_else(|| measure.conversion(""), Ok)
    }
}

fn rank(heading: &Heading, variable: &Variable, logged: Option<&Logged>) -> Option<u8> {
    match variable.timing {
        Timing::Map => None,
        _ if variable.is_called(heading.name().trim_start_matches(['#', ' '])) => Some(0),
        _ => (logged?.rank)(heading).map(|rank| rank.saturating_add(1)),
    }
}
