//! Columns and limits as people read them.

use offing_core::Value;

use crate::column::{self, Column};
use crate::rows::Row;

/// A column of a result table, as people read it.
#[derive(Clone, Copy)]
pub(crate) struct Shown<'a> {
    pub(crate) column: Column,
    pub(crate) title: &'a str,
    /// `%` shows a share as a percentage, and `million` an amount in millions.
    pub(crate) unit: &'a str,
    pub(crate) decimals: usize,
}

pub(crate) const fn shown<'a>(
    column: Column,
    title: &'a str,
    unit: &'a str,
    decimals: usize,
) -> Shown<'a> {
    Shown { column, title, unit, decimals }
}

/// A test of screening.
pub(crate) struct Limit {
    /// As the column `fails` and the config have it.
    pub(crate) name: &'static str,
    /// What a zone that fails it is.
    pub(crate) failure: &'static str,
    /// What it asks for, with `{}` for its value; empty if it has none.
    pub(crate) demand: &'static str,
}

const fn limit(name: &'static str, failure: &'static str, demand: &'static str) -> Limit {
    Limit { name, failure, demand }
}

pub(crate) const LIMITS: [Limit; 13] = [
    limit("min_speed_ms", "too calm", "wind of at least {} m/s"),
    limit("min_power_density_wm2", "too low in wind power", "wind power of at least {} W/m²"),
    limit("max_depth_m", "too deep", "at most {} m deep"),
    limit("min_depth_m", "too shallow", "at least {} m deep"),
    limit("max_slope_deg", "too steep", "a slope of at most {}°"),
    limit("max_grid_km", "too far from the grid", "within {} km of the grid"),
    limit("min_shore_km", "too near the shore", "at least {} km from shore"),
    limit("max_shore_km", "too far from shore", "within {} km of shore"),
    limit("max_land_share", "too much on land", "a share of land up to {}"),
    limit("land", "mostly on land", ""),
    limit("boundary", "outside the boundary", ""),
    limit("excluded", "wholly excluded", ""),
    limit("unknown_depth", "of unknown depth", ""),
];

/// One of the names in `fails`, in words.
pub(crate) fn failure(name: &str) -> &str {
    LIMITS.iter().find(|limit| limit.name == name).map_or(name, |limit| limit.failure)
}

impl Shown<'_> {
    pub(crate) fn of(&self, row: Row) -> String {
        match row.value(self.column) {
            Value::Real(number) => self.format(*number),
            Value::Boolean(flag) => if *flag { "yes" } else { "no" }.to_owned(),
            Value::Text(text) if [column::fails, column::untested].contains(&self.column) => text
                .split(';')
                .map(failure)
                .collect::<Vec<_>>()
                .join(if self.column == column::fails { ", " } else { " or " }),
            Value::Text(text) if self.column == column::export_system => text.to_uppercase(),
            Value::Empty if self.column == column::passes => "untested".to_owned(),
            other => other.to_string(),
        }
    }

    pub(crate) fn format(&self, number: f64) -> String {
        format!("{:.*}", self.decimals, number * self.factor())
    }

    pub(crate) fn with_unit(&self, row: Row) -> String {
        format!("{}\u{a0}{}", self.of(row), self.unit).trim_end().to_owned()
    }

    /// Of a difference between two values.
    pub(crate) fn unit_of_lead(&self) -> &str {
        if self.unit == "%" { "points" } else { self.unit }
    }

    /// From the column's values to those that are shown.
    pub(crate) fn factor(&self) -> f64 {
        match self.unit {
            "%" => 100.0,
            unit if unit.starts_with("million") => 1e-6,
            _ => 1.0,
        }
    }
}
