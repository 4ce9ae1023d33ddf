//! The series of one point, such as a mast's, as a table.

use std::fmt::Write;
use std::path::Path;

use netcdf::types::{IntType, NcVariableType};
use netcdf::{File, Variable};
use offing_core::text::list;
use offing_core::{Error, Result, time};
use offing_sheet::{Heading, Sheet};

use super::attributes::{numbers, text};
use super::{cf_time, claims, damaged};
use crate::variable::Measure;

/// Ten years of ten minutes, in nearly forty columns.
const MOST_VALUES: usize = 20_000_000;
const MOST_HEIGHTS: usize = 200;

struct Column {
    heading: String,
    unit: String,
    height_m: Option<f64>,
    /// NaN where missing.
    values: Vec<f32>,
}

/// A NetCDF file's variables that run along time alone, or along time and height, as a table with
/// a column for each variable and height, and rows of units and heights under its headings.
pub fn read_point(path: &Path) -> Result<Sheet> {
    let text = super::open(path).and_then(|file| as_csv(&file));
    Sheet::parse(&text.map_err(|error| error.in_file(path))?, path)
}

fn as_csv(file: &File) -> Result<String> {
    let is_time =
        |own: &Variable| own.dimensions().len() == 1 && text(own, "units").contains(" since ");
    let preference =
        |own: &Variable| (own.name() == "valid_time", own.dimensions()[0].name() == own.name());
    let Some(time) = file.variables().filter(is_time).max_by_key(preference) else {
        return Err(Error::input("the NetCDF file has no time axis", "Give a series, not a map."));
    };
    let along = time.dimensions()[0].name();
    let (mut series, mut wider) = (Vec::new(), Vec::new());
    for variable in file.variables().filter(|own| !is_time(own) && holds_numbers(own)) {
        let (timed, others): (Vec<_>, Vec<_>) =
            variable.dimensions().iter().partition(|own| own.name() == along);
        let layered: Vec<_> = others.iter().filter(|own| own.len() != 1).collect();
        match (timed.len(), &layered[..], heights(file, &variable)?) {
            (1, [], heights) => series.push((heights.filter(|own| own.len() == 1), variable)),
            (1, [only], Some(heights))
                if heights.len() == only.len() && !is_of_places(file, only) =>
            {
                series.push((Some(heights), variable))
            }
            (0, ..) => {}
            _ => wider.push(variable),
        }
    }
    let has_speed = series.iter().any(|own| is_speed(&own.1));
    if series.is_empty() || (!has_speed && wider.iter().any(is_speed)) {
        let names = wider.iter().map(Variable::name).chain([along]);
        return Err(Error::input(
            format!("the NetCDF file holds no series of one point (it has {})", list(names, 8)),
            "Keep one cell or station, with no dimension but time and height; or save it as CSV.",
        ));
    }
    let count = series.iter().fold(time.len(), |sum, own| sum.saturating_add(own.1.len()));
    if count > MOST_VALUES {
        let cause = format!("it holds {count} values, over the limit of {MOST_VALUES}");
        return Err(Error::input(cause, "Keep only the wind and the air."));
    }
    let stored: Vec<f64> = time.get_values(..).map_err(damaged)?;
    let units = text(&time, "units");
    let times_s = cf_time::decode(&stored, &units, &text(&time, "calendar"))?;
    let has_offset = units.split_once(':').is_some_and(|(_, rest)| rest.contains(['+', '-']));
    let mut columns = Vec::new();
    for (heights_m, variable) in series {
        columns.extend(columns_of(&variable, &along, heights_m)?);
    }
    Ok(write(&times_s, has_offset, &columns))
}

fn is_speed(variable: &Variable) -> bool {
    let units = text(variable, "units");
    Measure::Speed.conversion(&units).is_ok() && Measure::Length.conversion(&units).is_err()
}

/// Several stations may each have a height, as the levels of one mast do.
fn is_of_places(file: &File, dimension: &netcdf::Dimension) -> bool {
    file.variables().any(|own| {
        Heading::new(&own.name(), "").has("lat latitude")
            && own.dimensions().iter().any(|other| other.name() == dimension.name())
    })
}

/// Its name, with what its attributes say that it is.
fn heading(variable: &Variable) -> String {
    let (name, methods) = (variable.name(), text(variable, "cell_methods"));
    let names = ["standard_name", "long_name"].map(|attribute| text(variable, attribute));
    let meaning = names.iter().map(String::as_str).find(|own| !["", "unknown"].contains(own));
    let statistics = ["maximum", "minimum", "deviation", "variance"];
    let statistic = statistics.into_iter().find(|own| methods.contains(own));
    let said: Vec<&str> = meaning.filter(|own| *own != name).into_iter().chain(statistic).collect();
    match said.join(", ").replace(['(', ')'], "") {
        said if said.is_empty() => name,
        said => format!("{name} ({said})"),
    }
}

fn holds_numbers(variable: &Variable) -> bool {
    matches!(variable.vartype(), NcVariableType::Float(_) | NcVariableType::Int(_))
}

/// In metres, from the one of a variable's dimensions and coordinates that is a height.
fn heights(file: &File, variable: &Variable) -> Result<Option<Vec<f64>>> {
    let listed = text(variable, "coordinates");
    let dimensions = variable.dimensions().iter().map(netcdf::Dimension::name);
    let names = dimensions.chain(listed.split_whitespace().map(str::to_owned));
    let is_height = |own: &Variable| {
        let (name, unit) = (own.name().to_lowercase(), text(own, "units"));
        let is_called = name.starts_with("height") || text(own, "standard_name") == "height";
        let is_in_metres = unit == "m" || unit.starts_with("met");
        (1..=MOST_HEIGHTS).contains(&own.len())
            && ((is_called && unit.is_empty())
                || (is_in_metres && (is_called || ["z", "lev", "level"].contains(&name.as_str()))))
    };
    let found = names.filter_map(|name| file.variable(&name)).find(is_height);
    found.map(|own| own.get_values(..).map_err(damaged)).transpose()
}

fn columns_of(
    variable: &Variable,
    along: &str,
    heights_m: Option<Vec<f64>>,
) -> Result<Vec<Column>> {
    let number = |name, default| numbers(variable, name).first().copied().unwrap_or(default);
    let (scale, offset) = (number("scale_factor", 1.0), number("add_offset", 0.0));
    if text(variable, "_Unsigned") == "true" {
        let cause = format!("{} is packed as unsigned numbers in a signed type", variable.name());
        return Err(Error::input(cause, "Save it unpacked."));
    }
    // What was never written reads as the library's default. Only a packed one could pass for weather.
    let unwritten = match variable.vartype() {
        NcVariableType::Int(IntType::U16) => 65535.0,
        _ => -32767.0,
    };
    let fills =
        [vec![number("_FillValue", unwritten)], numbers(variable, "missing_value")].concat();
    let stored: Vec<f64> = variable.get_values(..).map_err(damaged)?;
    let [least, greatest] = claims::valid_range(variable);
    let value = |own: &f64| match (least..=greatest).contains(own) && !fills.contains(own) {
        true => (own * scale + offset) as f32,
        false => f32::NAN,
    };
    let (heading, named_m) = (heading(variable), Heading::new(&variable.name(), "").height_m());
    let layers = heights_m.as_ref().map_or(1, Vec::len);
    let steps = stored.len() / layers;
    let is_time_first = variable
        .dimensions()
        .iter()
        .find(|own| own.len() != 1)
        .is_some_and(|own| own.name() == along);
    let column = |layer: usize| {
        let (first, stride) = if is_time_first { (layer, layers) } else { (layer * steps, 1) };
        Column {
            heading: heading.clone(),
            unit: text(variable, "units"),
            height_m: heights_m.as_ref().map(|all| all[layer]).or(named_m),
            values: stored.iter().skip(first).step_by(stride).take(steps).map(value).collect(),
        }
    };
    Ok((0..layers).map(column).collect())
}

/// Times whose units had an offset keep their `Z`, so that nothing shifts them again.
fn write(times_s: &[i64], has_offset: bool, columns: &[Column]) -> String {
    let row = |label: &str, cell: &dyn Fn(&Column) -> String| {
        let cells = columns.iter().map(|own| format!(",\"{}\"", cell(own).replace('"', "'")));
        format!("{label}{}\n", cells.collect::<String>())
    };
    let mut csv = "sep=,\n".to_owned()
        + &row("time", &|own| own.heading.clone())
        // A number there would make it a row of data.
        + &row("UTC", &|own| if offing_sheet::is_number(&own.unit) { String::new() } else { own.unit.clone() })
        + &row("height", &|own| own.height_m.unwrap_or(0.0).to_string());
    for (step, time_s) in times_s.iter().enumerate() {
        let time = time::iso(*time_s);
        csv += if has_offset { &time } else { time.trim_end_matches('Z') };
        for column in columns {
            // Writing to a string cannot fail.
            let _ = write!(csv, ",{}", column.values[step]);
        }
        csv.push('\n');
    }
    csv
}
