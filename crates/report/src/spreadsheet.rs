use std::io::Write;

use offing_core::{Kind, Result, Table, Value};

use crate::ResultsFolder;

pub(crate) fn write_csv(folder: &ResultsFolder, table: &Table) -> Result<()> {
    let columns: Vec<_> =
        table.columns.iter().map(|spec| (spec.name.to_owned(), spec.kind)).collect();
    write_rows(folder, table.name, &columns, &table.rows)
}

/// Stages rows as `<stem>.csv`, with the `.csvt` that tells GDAL and QGIS their types.
pub fn write_rows(
    folder: &ResultsFolder,
    stem: &str,
    columns: &[(String, Kind)],
    rows: impl IntoIterator<Item = impl AsRef<[Value]>>,
) -> Result<()> {
    folder.write(&format!("{stem}.csv"), |file| {
        let mut writer = csv::Writer::from_writer(file);
        writer.write_record(columns.iter().map(|column| &column.0))?;
        for row in rows {
            writer.write_record(row.as_ref().iter().map(cell))?;
        }
        writer.flush()
    })?;
    let types = columns.iter().map(|column| match column.1 {
        Kind::Time => "\"DateTime\"",
        Kind::Integer => "\"Integer\"",
        Kind::Real => "\"Real\"",
        // QGIS 3.22 ignores a whole .csvt that has Integer(Boolean) in it.
        _ => "\"String\"",
    });
    let line = types.collect::<Vec<_>>().join(",");
    folder.write(&format!("{stem}.csvt"), |file| writeln!(file, "{line}"))
}

/// A spreadsheet runs text that starts like a formula, unless an apostrophe comes first.
fn cell(value: &Value) -> String {
    match value {
        Value::Text(text)
            if text.starts_with(['\t', '\r'])
                || text.trim_start().starts_with(['=', '+', '-', '@']) =>
        {
            format!("'{text}")
        }
        _ => value.to_string(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formulas_become_text_but_negative_numbers_stay_numbers() {
        let cells = ["=1+1".into(), " @x".into(), "a=b".into(), Value::Real(-1.5), Value::Empty];
        assert_eq!(cells.each_ref().map(cell), ["'=1+1", "' @x", "a=b", "-1.5", ""]);
    }
}
