use offing_core::{Error, Result, text};
use serde::Deserialize;

use crate::{Curve, Point, Turbine};

/// A turbine that ships with Offing.
#[derive(Clone, Debug, PartialEq)]
pub struct BuiltIn {
    /// The turbine. Its id is the model's name.
    pub turbine: Turbine,
    /// Its maker or designer, and its size.
    pub title: String,
    /// Where the figures come from, and what was done to them.
    pub source: String,
    /// The SPDX name of the figures' licence.
    pub licence: String,
}

/// Every built-in turbine: commercial machines, then open reference designs.
pub fn catalogue() -> Result<Vec<BuiltIn>> {
    entries()?.into_iter().map(Entry::build).collect()
}

/// The built-in turbine of this name, in any case.
pub fn built_in(model: &str) -> Result<Turbine> {
    let mut entries = entries()?;
    if let Some(index) = entries.iter().position(|entry| entry.model.eq_ignore_ascii_case(model)) {
        return Ok(entries.swap_remove(index).build()?.turbine);
    }
    let models = || entries.iter().map(|entry| entry.model.as_str());
    let guess = text::nearest(model, models()).map(|name| format!("Did you mean \"{name}\"? "));
    Err(Error::input(
        format!("there is no built-in turbine {model:?}"),
        format!(
            "{}The models are {}. For another, give curve and diameter_m in place of model.",
            guess.unwrap_or_default(),
            text::list(models(), usize::MAX)
        ),
    ))
}

/// Written by scripts/catalogue.py, one for each licence.
const FILES: [&str; 3] = [
    include_str!("../data/commercial.toml"),
    include_str!("../data/reference.toml"),
    include_str!("../data/floris.toml"),
];

#[derive(Deserialize)]
struct File {
    turbine: Vec<Entry>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    model: String,
    title: String,
    source: String,
    licence: String,
    rated_kw: f64,
    diameter_m: f64,
    reference_hub_m: f64,

    wind_speed_ms: Vec<f64>,
    power_kw: Vec<f64>,
    #[serde(default)]
    thrust_coefficient: Vec<f64>,
}

impl Entry {
    fn build(self) -> Result<BuiltIn> {
        let rows = self.wind_speed_ms.into_iter().zip(self.power_kw).enumerate();
        let points = rows.map(|(index, (speed_ms, power_kw))| Point {
            speed_ms,
            power_kw,
            thrust_coefficient: self.thrust_coefficient.get(index).copied(),
        });
        let turbine = Turbine {
            id: self.model,
            rated_kw: self.rated_kw,
            diameter_m: self.diameter_m,
            reference_hub_m: Some(self.reference_hub_m),
            shaped_by_ms: None,
            curve: Curve::new(points.collect())?,
        };
        Ok(BuiltIn { turbine, title: self.title, source: self.source, licence: self.licence })
    }
}

fn entries() -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for text in FILES {
        let file: File = toml::from_str(text).map_err(|error| {
            Error::failure(
                format!("the built-in turbines cannot be read: {error}"),
                "Run scripts/catalogue.py and build Offing again.",
            )
        })?;
        entries.extend(file.turbine);
    }
    Ok(entries)
}
