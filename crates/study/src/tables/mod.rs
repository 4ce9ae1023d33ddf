//! The result tables. Each column is declared here once; every format and the results reference
//! come from these declarations.

/// Declares columns as `name Kind "unit" "meaning" => |row| value;`. A value may use `?`.
macro_rules! columns {
    ($row_type:ty; $($name:ident $kind:ident $unit:literal $meaning:literal => |$row:ident| $value:expr;)+) => {
        vec![$(offing_core::Column::<$row_type> {
            spec: offing_core::ColumnSpec {
                name: stringify!($name),
                kind: offing_core::Kind::$kind,
                unit: $unit,
                meaning: $meaning,
            },
            value: |$row| Some(offing_core::Value::from($value)),
        }),+]
    };
}

mod climate;
pub(crate) mod context;
mod yields;
mod zones;

use offing_core::{ColumnSpec, Kind, Table, Value};

use crate::plan::Machine;
use crate::stages::Assessment;
use crate::stages::ranking::Ranked;

pub(crate) struct Tables {
    /// In rank order.
    pub(crate) zones: Table,
    pub(crate) others: Vec<Table>,
}

impl Tables {
    pub(crate) fn new(
        zones: &[Assessment],
        ranked: &[Ranked],
        machines: &[Machine],
        synthetic: bool,
    ) -> Tables {
        let mut tables = Tables {
            zones: zones::table(ranked),
            others: vec![
                climate::table(zones),
                yields::table(zones),
                climate::rose_table(zones),
                climate::histogram_table(zones),
                context::power_curves(machines),
            ],
        };
        std::iter::once(&mut tables.zones)
            .chain(&mut tables.others)
            .for_each(|table| label(table, synthetic));
        tables
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Table> {
        std::iter::once(&self.zones).chain(&self.others)
    }
}

/// Marks a table of invented figures as such.
pub(crate) fn label(table: &mut Table, synthetic: bool) {
    if !synthetic {
        return;
    }
    let meaning = "The inputs are invented";
    table.columns.push(ColumnSpec { name: "synthetic", kind: Kind::Boolean, unit: "", meaning });
    table.rows.iter_mut().for_each(|row| row.push(Value::Boolean(true)));
}
