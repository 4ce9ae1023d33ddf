//! Works out what each dimension of a NetCDF variable means.

use netcdf::types::NcVariableType;
use netcdf::{File, Variable};
use offing_core::{Error, Result};

use super::attributes::text;
use super::slab::Axis;
use super::{cf_time, damaged, hdf5};
use crate::grid::Grid;
use crate::steps::{Step, Steps};
use crate::variable::Timing;

/// Far more than 85 years of hours, or a global grid's width.
const MOST_AXIS_VALUES: usize = 10_000_000;
/// Layers of a variable along a dimension such as `expver`.
const MOST_LAYERS: usize = 64;
/// How far a moored buoy may wander.
const MOORING_DEG: f64 = 0.1;

/// One way through a variable's dimensions, with its coordinates.
#[derive(Clone)]
pub(super) struct Layout {
    pub(super) axes: Vec<Axis>,
    pub(super) grid: Grid,
    pub(super) steps: Steps,
}

/// The layouts of a variable: one, or one for each layer of a dimension whose layers fill each
/// other's gaps.
pub(super) fn layouts(file: &File, variable: &Variable, timing: Timing) -> Result<Vec<Layout>> {
    let dimensions = names(variable);
    let time = time_variable(file, &dimensions);
    let time_dimension = time.as_ref().and_then(|time| names(time).into_iter().next());
    let spatial: Vec<String> =
        dimensions.iter().filter(|name| time_dimension.as_ref() != Some(name)).cloned().collect();
    let lon = coordinate(file, &spatial, &["longitude", "lon"], "degrees_east")?;
    let lat = coordinate(file, &spatial, &["latitude", "lat"], "degrees_north")?;
    if lon.0 == lat.0 && lon.1.len() > 1 {
        return Err(Error::input(
            "it is on a list of points, not a grid",
            "Use the provider's original file, or write one file for each point.",
        ));
    }
    let grid = Grid::new(&lon.1, &lat.1)?;

    let mut axes = Vec::new();
    let mut layered = None;
    for (position, dimension) in variable.dimensions().iter().enumerate() {
        let name = Some(dimension.name());
        axes.push(match dimension.len() {
            _ if name == time_dimension => Axis::Time,
            _ if name == lat.0 => Axis::Row,
            _ if name == lon.0 => Axis::Column,
            1 => Axis::Fixed(0),
            2..=MOST_LAYERS if layered.is_none() && is_layering(&dimension.name()) => {
                layered = Some((position, dimension.name(), dimension.len()));
                Axis::Fixed(0)
            }
            length => {
                return Err(Error::input(
                    format!("it has {length} layers along \"{}\"", dimension.name()),
                    "Download the single-level reanalysis, or keep one layer of that dimension.",
                ));
            }
        });
    }
    let times_s = match (&time, timing) {
        (Some(time), _) if time.len() == 0 => return Ok(Vec::new()),
        (Some(time), Timing::Series) => instants(file, time)?,
        (None, Timing::Series) => {
            return Err(Error::input(
                "it has no time axis",
                "Use the provider's series, not a mean or a map made from it.",
            ));
        }
        (Some(time), Timing::Map) if time.len() > 1 => {
            return Err(Error::input(
                format!("it should be one map, but has {} time steps", time.len()),
                "Use the provider's original file, or keep the one step that you want.",
            ));
        }
        _ => Vec::new(),
    };
    let versions = Versions::read(file)?;
    let layers = layered.as_ref().map_or(1, |layered| layered.2);
    let layout = |layer: usize| {
        let mut axes = axes.clone();
        let mut layer_name = None;
        if let Some((position, name, _)) = &layered {
            axes[*position] = Axis::Fixed(layer);
            layer_name = Some(name.clone());
        }
        // Valid time may vary along the layers too, as it does along a forecast's steps.
        let width = time.as_ref().and_then(|t| t.dimensions().get(1)).map_or(1, |d| d.len());
        let own_times = times_s.iter().skip(layer % width).step_by(width);
        let steps = Steps::new(own_times.enumerate().map(|(step, &time_s)| {
            let index = match &versions.dimension {
                along if along.is_some() && *along == time_dimension => step,
                along if *along == layer_name => layer,
                _ => 0,
            };
            Step { time_s, provisional: versions.provisional.get(index) == Some(&true) }
        }))?;
        Ok(Layout { axes, grid: grid.clone(), steps })
    };
    (0..layers).map(layout).collect()
}

pub(super) fn names(variable: &Variable) -> Vec<String> {
    variable.dimensions().iter().map(netcdf::Dimension::name).collect()
}

/// A buoy has its waves at one of its depths.
fn is_layering(dimension: &str) -> bool {
    ["expver", "step", "depth"].contains(&dimension.to_lowercase().as_str())
}

/// A coordinate's dimension (none for a single point) and values.
fn coordinate(
    file: &File,
    dimensions: &[String],
    own_names: &[&str],
    units: &str,
) -> Result<(Option<String>, Vec<f64>)> {
    let fits = |variable: &Variable| {
        own_names.contains(&variable.name().to_lowercase().as_str())
            || own_names.contains(&text(variable, "standard_name").as_str())
            || text(variable, "units").replace("degree_", "degrees_") == units
    };
    let candidates: Vec<Variable> = file.variables().filter(fits).collect();
    for candidate in &candidates {
        if let [dimension] = &names(candidate)[..]
            && dimensions.contains(dimension)
        {
            return Ok((Some(dimension.clone()), values(candidate)?));
        }
    }
    // One point, or the positions of a buoy as it swings on its mooring.
    for candidate in candidates.iter().filter(|candidate| candidate.dimensions().len() <= 1) {
        let mut positions = values(candidate)?;
        positions.retain(|degrees| degrees.abs() <= 360.0);
        positions.sort_by(f64::total_cmp);
        let at = |percent: usize| positions.get(positions.len() * percent / 100).copied();
        if let (Some(low), Some(middle), Some(high)) = (at(2), at(50), at(98))
            && high - low < MOORING_DEG
        {
            return Ok((None, vec![middle]));
        }
    }
    Err(Error::input(
        format!("it has neither a {} axis nor one fixed position", own_names[0]),
        "Use the provider's original file, on its latitude-longitude grid.",
    ))
}

/// The variable that dates the values: valid time where there is one.
fn time_variable<'f>(file: &'f File, dimensions: &[String]) -> Option<Variable<'f>> {
    let dates = |variable: &Variable| {
        let own = names(variable);
        text(variable, "units").contains(" since ")
            && own.len() <= 2
            && own.iter().all(|name| dimensions.contains(name))
    };
    let preference = |variable: &Variable| {
        (
            variable.dimensions().len(),
            variable.name() == "valid_time",
            dimensions.contains(&variable.name()),
        )
    };
    file.variables().filter(dates).max_by_key(preference)
}

fn instants(file: &File, time: &Variable) -> Result<Vec<i64>> {
    let mut times_s =
        cf_time::decode(&values(time)?, &text(time, "units"), &text(time, "calendar"))
            .map_err(|error| error.at(format!("variable {}", time.name())))?;
    // Without valid time, a forecast's values are dated by their start and their step.
    if let Some(step) = file.variable("step").filter(|_| time.name() != "valid_time") {
        let unit_s = cf_time::unit_s(&text(&step, "units")).unwrap_or(f64::NAN);
        match values(&step)?[..] {
            [0.0] => {}
            [lead] if (lead * unit_s).abs() < 1e9 => {
                times_s.iter_mut().for_each(|time_s| *time_s += (lead * unit_s) as i64);
            }
            _ => {
                return Err(Error::input(
                    "it has forecast steps but no valid_time",
                    "Keep the valid_time variable when converting from GRIB.",
                ));
            }
        }
    }
    Ok(times_s)
}

fn values(variable: &Variable) -> Result<Vec<f64>> {
    check_size(variable)?;
    variable.get_values(..).map_err(damaged)
}

fn check_size(variable: &Variable) -> Result<()> {
    match variable.len() {
        0..=MOST_AXIS_VALUES => Ok(()),
        length => Err(Error::input(
            format!("the axis declares {length} values, over the limit of {MOST_AXIS_VALUES}"),
            "The file is probably damaged: download it again, or split it by year.",
        )
        .at(format!("variable {}", variable.name()))),
    }
}

/// ERA5's `expver`: 1 is the final release and 5 is ERA5T.
#[derive(Default)]
struct Versions {
    dimension: Option<String>,
    provisional: Vec<bool>,
}

impl Versions {
    fn read(file: &File) -> Result<Versions> {
        let Some(expver) = file.variable("expver") else { return Ok(Versions::default()) };
        check_size(&expver)?;
        let is_five = |text: &str| text.trim_matches(['\0', ' ']).parse() == Ok(5);
        let provisional = match expver.vartype() {
            NcVariableType::String => {
                hdf5::strings(&expver).map_err(damaged)?.iter().map(|text| is_five(text)).collect()
            }
            NcVariableType::Char => {
                let width = expver.dimensions().last().map_or(1, |last| last.len().max(1));
                let letters = expver.get_raw_values(..).map_err(damaged)?;
                letters.chunks(width).map(|text| is_five(&String::from_utf8_lossy(text))).collect()
            }
            _ => values(&expver)?.into_iter().map(|version| version == 5.0).collect(),
        };
        Ok(Versions { dimension: names(&expver).into_iter().next(), provisional })
    }
}
