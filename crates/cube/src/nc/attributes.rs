//! Attributes, whatever type their writer chose.

use netcdf::{AttributeValue, Variable};

/// A text attribute; empty when there is none.
pub(super) fn text(variable: &Variable, name: &str) -> String {
    match variable.attribute_value(name) {
        Some(Ok(AttributeValue::Str(text))) => text.trim().to_owned(),
        Some(Ok(AttributeValue::Strs(texts))) => texts.join(" "),
        _ => String::new(),
    }
}

/// A numeric attribute's values; none when there is no such attribute.
pub(super) fn numbers(variable: &Variable, name: &str) -> Vec<f64> {
    fn widen<T: Into<f64>>(values: Vec<T>) -> Vec<f64> {
        values.into_iter().map(Into::into).collect()
    }
    match variable.attribute_value(name) {
        Some(Ok(AttributeValue::Shorts(values))) => widen(values),
        Some(Ok(AttributeValue::Ints(values))) => widen(values),
        Some(Ok(AttributeValue::Floats(values))) => widen(values),
        Some(Ok(AttributeValue::Doubles(values))) => values,
        Some(Ok(AttributeValue::Str(text))) => text.trim().parse().into_iter().collect(),
        Some(Ok(value)) => f64::try_from(value).into_iter().collect(),
        _ => Vec::new(),
    }
}
