/// A table of results. Every output format is written from one of these.
#[derive(Clone, Debug)]
pub struct Table {
    /// The stem of its file.
    pub name: &'static str,
    /// The columns.
    pub columns: Vec<ColumnSpec>,
    /// One value for each column, in each row.
    pub rows: Vec<Vec<Value>>,
}

impl Table {
    /// Builds a table by reading each column off each row.
    pub fn new<Row>(
        name: &'static str,
        columns: &[Column<Row>],
        rows: impl IntoIterator<Item = Row>,
    ) -> Table {
        let values = |row: Row| columns.iter().map(|column| (column.value)(&row).into()).collect();
        Table {
            name,
            columns: columns.iter().map(|column| column.spec).collect(),
            rows: rows.into_iter().map(values).collect(),
        }
    }

    /// The value of a row in the named column; empty when there is no such column.
    pub fn value(&self, row: usize, column: &str) -> &Value {
        let index = self.columns.iter().position(|spec| spec.name == column);
        index.and_then(|index| self.rows.get(row)?.get(index)).unwrap_or(&Value::Empty)
    }
}

/// What a column is.
#[derive(Clone, Copy, Debug)]
pub struct ColumnSpec {
    /// Its name, which ends in its unit.
    pub name: &'static str,
    /// Its type.
    pub kind: Kind,
    /// Its unit as people write it; empty without one.
    pub unit: &'static str,
    /// What it holds, for the results reference.
    pub meaning: &'static str,
}

/// A column, with the way to read it off a row.
pub struct Column<Row> {
    /// What it is.
    pub spec: ColumnSpec,
    /// Reads its value, if the row has one.
    pub value: fn(&Row) -> Option<Value>,
}

/// The type of a column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// Text.
    Text,
    /// A whole number.
    Integer,
    /// A number.
    Real,
    /// True or false.
    Boolean,
    /// An instant, as ISO 8601 text.
    Time,
}

/// One cell. Built with `into`, a number is finite and has at most nine significant digits.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(untagged)]
pub enum Value {
    /// Unknown.
    Empty,
    /// Text.
    Text(String),
    /// A whole number.
    Integer(i64),
    /// A number.
    Real(f64),
    /// True or false.
    Boolean(bool),
}

impl Value {
    /// The number, if it is one.
    pub fn as_f64(&self) -> Option<f64> {
        match self {
            Value::Real(number) => Some(*number),
            Value::Integer(number) => Some(*number as f64),
            _ => None,
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Value::Empty => Ok(()),
            Value::Text(text) => text.fmt(f),
            Value::Integer(number) => number.fmt(f),
            Value::Real(number) => number.fmt(f),
            Value::Boolean(flag) => flag.fmt(f),
        }
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        match format!("{number:.8e}").parse::<f64>() {
            // Adding zero turns -0 into 0.
            Ok(rounded) if rounded.is_finite() => Value::Real(rounded + 0.0),
            _ => Value::Empty,
        }
    }
}

impl From<usize> for Value {
    fn from(number: usize) -> Self {
        i64::try_from(number).map_or(Value::Empty, Value::Integer)
    }
}

impl From<bool> for Value {
    fn from(flag: bool) -> Self {
        Value::Boolean(flag)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Value::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Value::Text(text)
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::Empty, Into::into)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_and_never_nan() {
        let shown = [0.1 + 0.2, -0.0, 179.123_456_789, f64::NAN, f64::INFINITY]
            .map(|number| Value::from(number).to_string());
        assert_eq!(shown, ["0.3", "0", "179.123457", "", ""]);
    }
}
