use std::io::Write;

use offing_core::{Kind, Result, Table, Value};

use crate::ResultsFolder;

/// Stages a table as `<name>.csv`, with the `.csvt` that tells GDAL and QGIS its types.
pub fn write_csv(folder: &ResultsFolder, table: &Table) -> Result<()> {
    folder.write(&format!("{}.csv", table.name), |file| {
        let mut writer = csv::Writer::from_writer(file);
        writer.write_record(table.columns.iter().map(|column| column.name))?;
        for row in &table.rows {
            writer.write_record(row.iter().map(cell))?;
        }
        writer.flush()
    })?;
    let types = table.columns.iter().map(|column| match column.kind {
        Kind::Integer => "\"Integer\"",
        Kind::Real => "\"Real\"",
        // QGIS 3.22 ignores a whole .csvt that has Integer(Boolean) in it.
        _ => "\"String\"",
    });
    let line = types.collect::<Vec<_>>().join(",");
    folder.write(&format!("{}.csvt", table.name), |file| writeln!(file, "{line}"))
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
