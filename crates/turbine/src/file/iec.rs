//! The JSON of IEC 61400-16. Each operating mode has its power as an array over the wind speed and
//! over any further parameters, such as the air density.

use offing_core::text::list;
use offing_core::{Error, Notices, Result};
use serde::Deserialize;
use serde_json::Value;
use serde_json::error::Category;

use super::stated::{Series, Stated, check_count, is_standard, scaled};
use super::{no_such_mode, quoted, yaml};
use crate::STANDARD_DENSITY_KGM3;

/// JSON is YAML too, so the YAML formats may come as that. Any other is taken for this one.
pub(super) fn is_meant(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{');
    let is_json = inside.is_some_and(|inside| inside.trim_start().starts_with(['"', '}']));
    let is_other = || yaml::has_curve_key(text) || yaml::has_design_key(text);
    text.contains("\"operating_modes\"") || (is_json && !is_other())
}

/// The mode that is asked for, else the file's default, at or nearest to standard density.
pub(super) fn parse(
    text: &str,
    id: &str,
    wanted_mode: Option<&str>,
    notices: &mut Notices,
) -> Result<Stated> {
    let Document { turbine, power_curves } = serde_json::from_str(text).map_err(|error| {
        let remedy = match error.classify() {
            Category::Eof => "It seems cut short, so copy it again.",
            Category::Syntax => "Correct it there. JSON has no comments, NaN or trailing commas.",
            Category::Data | Category::Io => "Give the maker's own file, or the curve as CSV.",
        };
        let cause = format!("this is not a power curve in the JSON of IEC 61400-16: {error}");
        Error::input(cause, remedy)
    })?;
    let mode = power_curves.mode(wanted_mode)?;
    let in_mode = |error: Error| error.at(format!("mode {}", quoted(&mode.label)));
    let slice = Slice::of(&mode.parameters).map_err(in_mode)?;
    let power = slice.series(&mode.power, "power").map_err(in_mode)?;
    let thrust =
        mode.thrust_coefficient.as_ref().map(|own| slice.series(own, "thrust_coefficient"));
    let own = mode.overrides.unwrap_or_default();
    let stated = Stated {
        power: power.into_iter().map(|(ms, watts)| (ms, scaled(watts, 1e-3))).collect(),
        thrust: thrust.transpose().map_err(in_mode)?.unwrap_or_default(),
        rated_kw: own.rated_power.or(turbine.rated_power).map(|watts| scaled(watts, 1e-3)),
        diameter_m: own.rotor_diameter.or(turbine.rotor_diameter),
        cut_in_ms: mode.cut_ms("low-cut-in"),
        cut_out_ms: mode.cut_ms("high-cut-out"),
        density_kgm3: slice.density_kgm3,
        ..Stated::default()
    };
    notices.note(format!(
        "Turbine {id} uses the mode {} of its file, which has {}, at an air density of {} kg/m3{}.",
        quoted(&mode.label),
        list(power_curves.labels().map(quoted), 12),
        slice.density_kgm3.unwrap_or(STANDARD_DENSITY_KGM3),
        slice.conditions
    ));
    if let Some(heights_m) = mode.restricted_to_hub_heights.as_ref().and_then(hub_heights_m) {
        notices.note(format!(
            "Turbine {id}: its file allows that mode for hubs of {heights_m} m alone."
        ));
    }
    Ok(stated)
}

/// From a list of heights, or a range.
fn hub_heights_m(stated: &Value) -> Option<String> {
    match stated.as_array() {
        Some(heights) => Some(list(heights, 8)).filter(|text| !text.is_empty()),
        None => Some(format!("{} to {}", stated["min"].as_f64()?, stated["max"].as_f64()?)),
    }
}

#[derive(Deserialize)]
struct Document {
    #[serde(default)]
    turbine: Rating,
    power_curves: Curves,
}

#[derive(Clone, Copy, Default, Deserialize)]
struct Rating {
    /// In watts, as all its powers are.
    rated_power: Option<f64>,
    rotor_diameter: Option<f64>,
}

#[derive(Deserialize)]
struct Curves {
    default_operating_mode_label: Option<String>,
    operating_modes: Vec<Mode>,
}

#[derive(Deserialize)]
struct Mode {
    label: String,
    name: Option<String>,
    cuts: Option<Vec<Cut>>,
    parameters: Vec<Parameter>,
    power: Value,
    thrust_coefficient: Option<Value>,
    overrides: Option<Rating>,
    restricted_to_hub_heights: Option<Value>,
}

#[derive(Deserialize)]
struct Cut {
    cut_type: String,
    wind_speed: f64,
    /// The seconds over which that speed is averaged.
    #[serde(default)]
    period: f64,
}

/// Either an axis of the arrays, with its `values`, or one condition under which they all hold.
#[derive(Deserialize)]
struct Parameter {
    label: String,
    /// A whole number, which some programs write as 0.0.
    axis: Option<f64>,
    #[serde(default)]
    values: Vec<Value>,
    /// Its `value`, or its `min` and `max`.
    #[serde(flatten)]
    condition: Value,
}

impl Curves {
    fn labels(&self) -> impl Iterator<Item = &str> {
        self.operating_modes.iter().map(|mode| mode.label.as_str())
    }

    fn mode(&self, wanted: Option<&str>) -> Result<&Mode> {
        let modes = &self.operating_modes;
        let wanted = wanted.or(self.default_operating_mode_label.as_deref());
        let is_wanted = |mode: &&Mode| {
            wanted.is_none_or(|name| mode.label == name || mode.name.as_deref() == Some(name))
        };
        match (&modes.iter().filter(is_wanted).collect::<Vec<_>>()[..], wanted) {
            ([only], _) => Ok(only),
            _ if modes.is_empty() => Err(faulty("operating_modes is empty".to_owned())),
            ([], Some(name)) => Err(no_such_mode(name, self.labels())),
            (several, _) => Err(Error::input(
                format!("{} operating modes could be the one meant", several.len()),
                format!("Set mode to one of {}.", list(self.labels().map(quoted), 12)),
            )),
        }
    }
}

impl Mode {
    /// The one for the longest mean: the others are for gusts, which a series of hours does not have.
    fn cut_ms(&self, kind: &str) -> Option<f64> {
        let cuts = self.cuts.iter().flatten().filter(|cut| cut.cut_type.replace('_', "-") == kind);
        cuts.max_by(|a, b| a.period.total_cmp(&b.period)).map(|cut| cut.wind_speed)
    }
}

/// The one curve that is taken out of a mode's arrays.
struct Slice {
    speeds_ms: Vec<f64>,
    /// In the order of the arrays' nesting.
    axes: Vec<Axis>,
    density_kgm3: Option<f64>,
    /// What was chosen along the other axes, as the end of a sentence.
    conditions: String,
}

struct Axis {
    length: usize,
    /// The places along it that are used, with their weights. `None` for the wind speed's.
    taken: Option<Vec<(usize, f64)>>,
}

const MOST_AXES: usize = 8;
/// What is usual at sea, by a word of the parameter's label.
const AT_SEA: [(&str, f64); 4] =
    [("turbulence-intensity", 0.08), ("shear", 0.1), ("veer", 0.0), ("angle", 0.0)];

impl Slice {
    fn of(parameters: &[Parameter]) -> Result<Slice> {
        let label = |parameter: &Parameter| parameter.label.to_lowercase().replace(['_', ' '], "-");
        let (mut along, fixed): (Vec<_>, Vec<_>) =
            parameters.iter().partition(|parameter| parameter.axis.is_some());
        along.sort_by_key(|parameter| parameter.axis.map(|axis| axis as usize));
        let are_numbered =
            along.iter().map(|own| own.axis).eq((0..along.len()).map(|axis| Some(axis as f64)));
        let speed_axes = along.iter().filter(|own| label(own) == "wind-speed").count();
        if !are_numbered || along.len() > MOST_AXES || speed_axes != 1 {
            return Err(faulty(format!(
                "the parameters need one axis of wind-speed among at most {MOST_AXES}, numbered from 0"
            )));
        }
        let density = fixed.iter().find(|own| label(own) == "air-density");
        let mut slice = Slice {
            speeds_ms: Vec::new(),
            axes: Vec::new(),
            density_kgm3: density.map(|own| own.number(&own.condition)).transpose()?,
            conditions: String::new(),
        };
        for parameter in along {
            let taken = match label(parameter).as_str() {
                "wind-speed" => {
                    slice.speeds_ms = parameter.numbers()?;
                    None
                }
                "air-density" => Some(slice.take_density(&parameter.numbers()?)),
                _ if parameter.values.len() == 1 => Some(vec![(0, 1.0)]),
                other => Some(slice.take_usual(other, parameter)?),
            };
            slice.axes.push(Axis { length: parameter.values.len(), taken });
        }
        Ok(slice)
    }

    /// Standard density if it is listed or lies between two that are; else the nearest.
    fn take_density(&mut self, densities: &[f64]) -> Vec<(usize, f64)> {
        let closest = |is_kept: fn(f64) -> bool| {
            let kept = densities.iter().copied().enumerate().filter(|own| is_kept(own.1));
            nearest_to(STANDARD_DENSITY_KGM3, kept)
        };
        let (place, nearest) = closest(|_| true).unwrap_or_default();
        let below = closest(|density| density < STANDARD_DENSITY_KGM3);
        match below.zip(closest(|density| density > STANDARD_DENSITY_KGM3)) {
            Some((below, above)) if !is_standard(nearest) => {
                let share = (STANDARD_DENSITY_KGM3 - below.1) / (above.1 - below.1);
                self.conditions += &format!(" (between its {} and {})", below.1, above.1);
                vec![(below.0, 1.0 - share), (above.0, share)]
            }
            _ => {
                self.density_kgm3 = Some(nearest);
                vec![(place, 1.0)]
            }
        }
    }

    fn take_usual(&mut self, label: &str, parameter: &Parameter) -> Result<Vec<(usize, f64)>> {
        let Some((_, usual)) = AT_SEA.iter().find(|(word, _)| label.contains(word)) else {
            return Err(Error::input(
                format!("the power depends on {}, and no value of that is usual", quoted(label)),
                "Save the curve for your site's value as CSV, or keep only that one in the file.",
            ));
        };
        let numbers = parameter.numbers()?.into_iter().enumerate();
        let (place, value) = nearest_to(*usual, numbers).unwrap_or_default();
        self.conditions += &format!(", with {label} {value:.3}, the nearest to the sea's {usual}");
        Ok(vec![(place, 1.0)])
    }

    fn series(&self, array: &Value, name: &str) -> Result<Series> {
        let point = |(step, speed_ms): (usize, &f64)| {
            let value = value_at(array, &self.axes, step).ok_or_else(|| {
                let shape: Vec<String> =
                    self.axes.iter().map(|own| own.length.to_string()).collect();
                let shape = shape.join(" by ");
                faulty(format!(
                    "{name} is not the array of {shape} numbers that its parameters call for"
                ))
            })?;
            Ok((*speed_ms, value))
        };
        self.speeds_ms.iter().enumerate().map(point).collect()
    }
}

impl Parameter {
    fn numbers(&self) -> Result<Vec<f64>> {
        check_count(self.values.len())?;
        if self.values.is_empty() {
            return Err(faulty(format!("the axis {} has no values", quoted(&self.label))));
        }
        self.values.iter().map(|value| self.number(value)).collect()
    }

    /// A range stands for its middle.
    fn number(&self, value: &Value) -> Result<f64> {
        let middle = || Some(value["min"].as_f64()?.midpoint(value["max"].as_f64()?));
        let number = value.as_f64().or(value["value"].as_f64()).or_else(middle);
        number.ok_or_else(|| faulty(format!("a value of {} is not a number", quoted(&self.label))))
    }
}

/// The value at one step of the wind speed. `None` if the array has another shape than its axes.
fn value_at(array: &Value, axes: &[Axis], step: usize) -> Option<f64> {
    let Some((axis, inner)) = axes.split_first() else { return array.as_f64() };
    let items = array.as_array().filter(|items| items.len() == axis.length)?;
    let weighted =
        |&(place, weight): &(usize, f64)| Some(weight * value_at(&items[place], inner, step)?);
    axis.taken.as_deref().unwrap_or(&[(step, 1.0)]).iter().map(weighted).sum()
}

fn nearest_to(aim: f64, values: impl Iterator<Item = (usize, f64)>) -> Option<(usize, f64)> {
    values.min_by(|a, b| (a.1 - aim).abs().total_cmp(&(b.1 - aim).abs()))
}

fn faulty(cause: String) -> Error {
    Error::input(
        cause,
        "Correct it by the schema of IEC 61400-16, or ask the maker for the file again.",
    )
}
