//! Quality flags that are not read. Loggers share no code for them, so bad rows cannot be told.

use offing_core::Notices;

use super::{Heading, Table};
use crate::is_number;

/// Warns that the flagged rows of `source`, which is a station or some files, count. `flags` names
/// them, as in "the flags under QC".
pub fn warn_of_flags(source: &str, flags: &str, notices: &mut Notices) {
    let message = format!(
        "{source}: {flags} are not read, so flagged rows count like the others. Remove any bad rows \
         from the file, and then the flags."
    );
    notices.warn(crate::UNREAD_FLAGS, message);
}

impl Table<'_> {
    /// The headings of flags or of a status that set some of `rows` apart from the others.
    pub fn varying_flags(&self, rows: &[usize]) -> Vec<&Heading> {
        let varies = |column: usize| {
            let of_data = rows.iter().filter(|row| self.sheet.row(**row).any(is_number));
            let mut flags = of_data.map(|row| self.sheet.cell(*row, column));
            flags.next().is_some_and(|first| flags.any(|flag| flag != first))
        };
        let is_flag = |own: &Heading| own.is_flag() || own.has("status valid") && !own.is_reading();
        let columns = self.headings.iter().enumerate();
        columns.filter(|(column, own)| is_flag(own) && varies(*column)).map(|own| own.1).collect()
    }
}
