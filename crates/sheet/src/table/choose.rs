//! The one rule by which a column is chosen.

use offing_core::text::list;
use offing_core::{Error, Result};

use super::Heading;

/// A column that a reader wants, and the config's key that can name it.
///
/// ```
/// use offing_sheet::{Heading, Wanted};
///
/// let headings = ["Speed SD", "Speed", "Speed 80 m"].map(|text| Heading::new(text, ""));
/// let rank = |own: &Heading| own.has("speed").then(|| own.height_m().is_none());
/// let wanted = Wanted::new("the speed", "speed_column");
/// assert_eq!(wanted.among(&headings, rank)?, Some(2));
/// assert_eq!(wanted.named(Some("1")).among(&headings, rank)?, Some(0));
/// assert!(wanted.among(&headings, |own| own.has("speed").then_some(0)).is_err());
/// # Ok::<(), offing_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Wanted<'a> {
    noun: &'a str,
    key: &'a str,
    name: Option<&'a str>,
    /// Whether a column of a status or a statistic may be it.
    is_any: bool,
}

impl<'a> Wanted<'a> {
    /// `noun` is what the column holds, as in "the speed". `key` is empty if none can name it.
    pub fn new(noun: &'a str, key: &'a str) -> Self {
        Wanted { noun, key, name: None, is_any: false }
    }

    /// The config's key.
    pub fn key(self) -> &'a str {
        self.key
    }

    /// With the key's value: a heading, or else a column's number from 1.
    #[must_use]
    pub fn named(self, name: Option<&'a str>) -> Self {
        Wanted { name, ..self }
    }

    /// The column that the key names, or else the reading of the least `rank`. A tie is an error.
    ///
    /// `rank` is `None` for a heading of something else. It also settles a name that several
    /// columns have.
    pub fn among<R: Ord>(
        self,
        headings: &[Heading],
        rank: impl Fn(&Heading) -> Option<R>,
    ) -> Result<Option<usize>> {
        self.among_columns(headings, |column| rank(&headings[column]))
    }

    /// The same, for a rank that depends on more than the heading.
    pub fn among_columns<R: Ord>(
        self,
        headings: &[Heading],
        rank: impl Fn(usize) -> Option<R>,
    ) -> Result<Option<usize>> {
        match self.best(headings, rank)?[..] {
            [] => Ok(None),
            [only] => Ok(Some(only)),
            ref tied => Err(self.tie(tied, headings)),
        }
    }

    /// The same, where equals are as good as each other, as two vanes on one boom are.
    ///
    /// It takes the first, and adds a sentence on that to `doubts`. A repeated heading is still an
    /// error, since the file has then lost what told its columns apart.
    pub fn first_among<R: Ord>(
        self,
        headings: &[Heading],
        rank: impl Fn(usize) -> Option<R>,
        doubts: &mut Vec<String>,
    ) -> Result<Option<usize>> {
        let best = self.best(headings, rank)?;
        if let [first, others @ ..] = &best[..]
            && !others.is_empty()
        {
            let (heading, others) = (&headings[*first], others.iter().map(|at| &headings[*at]));
            if self.name.is_some() || others.clone().any(|own| own.is_named(heading.text())) {
                return Err(self.tie(&best, headings));
            }
            let (noun, key, others) = (self.noun, self.key, list(others, 6));
            doubts.push(format!("{heading} is taken for {noun}, and not {others}. {key} chooses."));
        }
        Ok(best.first().copied())
    }

    /// The error for a table in which it must be, and was not found.
    pub fn lacking(self, headings: &[Heading]) -> Error {
        Error::input(
            format!("no column seems to be {} (found: {})", self.noun, list(headings, 30)),
            format!("Set {} to its heading.", self.key),
        )
    }

    /// For what its cells show, whatever its heading says.
    pub(super) fn under_any_heading(self) -> Self {
        Wanted { is_any: true, ..self }
    }

    /// The columns of the least rank.
    fn best<R: Ord>(
        self,
        headings: &[Heading],
        rank: impl Fn(usize) -> Option<R>,
    ) -> Result<Vec<usize>> {
        let may_be = |column: &usize| self.is_any || headings[*column].is_reading();
        let candidates = match self.name {
            Some(name) => self.called(name, headings)?,
            None => (0..headings.len()).filter(may_be).collect(),
        };
        let ranks: Vec<Option<R>> = candidates.iter().map(|column| rank(*column)).collect();
        let least = ranks.iter().flatten().min();
        if least.is_none() && self.name.is_none() {
            return Ok(Vec::new());
        }
        let best = candidates.iter().zip(&ranks).filter(|(_, own)| own.as_ref() == least);
        Ok(best.map(|(column, _)| *column).collect())
    }

    fn called(self, name: &str, headings: &[Heading]) -> Result<Vec<usize>> {
        let tests: [&dyn Fn(usize) -> bool; 4] = [
            &|column| headings[column].text() == name,
            &|column| headings[column].is_named(name),
            &|column| name.parse() == Ok(column + 1),
            &|column| headings[column].name().eq_ignore_ascii_case(name),
        ];
        let passing = |test: &dyn Fn(usize) -> bool| -> Vec<usize> {
            (0..headings.len()).filter(|column| test(*column)).collect()
        };
        tests.into_iter().map(passing).find(|found| !found.is_empty()).ok_or_else(|| {
            Error::input(
                format!("there is no column \"{name}\""),
                format!("Set {} to one of: {}.", self.key, list(headings, 30)),
            )
        })
    }

    fn tie(self, tied: &[usize], headings: &[Heading]) -> Error {
        let tied: Vec<&Heading> = tied.iter().map(|column| &headings[*column]).collect();
        let remedy = match (self.key, tied.iter().find_map(|own| own.number)) {
            ("", _) => "Remove or rename all but one of them.".to_owned(),
            (key, Some(_)) => format!("Set {key} to the number of its column."),
            (key, None) => format!("Set {key} to one of them."),
        };
        let cause = format!("it is not clear which column is {}: {}", self.noun, list(tied, 12));
        Error::input(cause, remedy)
    }
}
