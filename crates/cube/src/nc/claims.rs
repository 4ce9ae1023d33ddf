//! What a variable's attributes say that it is. Its name alone does not settle that.

use std::f64::consts::TAU;

use offing_core::{Error, Result};

use super::attributes::{numbers, text};
use crate::header::pressure_levels;
use crate::product::{ensemble, statistic};
use crate::steps::monthly_means;
use crate::variable::{Linear, Measure, Timing, Variable};

/// MARS types: the mean, the spread, the control and a perturbed member.
const ENSEMBLE_TYPES: [&str; 4] = ["em", "es", "cf", "pf"];
const ENSEMBLE_STREAMS: [&str; 6] = ["enda", "ewda", "elda", "ewla", "enfo", "waef"];
const ENSEMBLE_AXES: [&str; 4] = ["number", "realization", "member", "ensemble_member"];
/// GRIB's step types and CF's cell methods. An hour's mean is not among them, since it will do.
#[rustfmt::skip]
const STATISTICS: [&str; 12] = [
    "max", "min", "accum", "diff", "rms", "sd", "maximum", "minimum", "sum", "range",
    "standard_deviation", "variance",
];

/// Refuses a variable that is named as `variable`, one of those `wanted`, but is something else.
pub(super) fn check(
    file: &netcdf::File,
    stored: &netcdf::Variable,
    variable: &Variable,
    wanted: &[Variable],
) -> Result<()> {
    let says = |name: &str, values: &[&str]| {
        let value = text(stored, name);
        values.contains(&value.as_str()).then(|| format!("{name} is {value}"))
    };
    let mentions = |word: &str| {
        let mut names = ["long_name", "standard_name"].into_iter();
        let name = names.find(|name| text(stored, name).to_lowercase().contains(word))?;
        Some(format!("{name} is \"{}\"", text(stored, name)))
    };
    let of_ensemble = says("GRIB_dataType", &ENSEMBLE_TYPES)
        .or_else(|| says("GRIB_stream", &ENSEMBLE_STREAMS))
        .or_else(|| mentions("ensemble"))
        .or_else(|| membership(file, stored))
        .or_else(|| ENSEMBLE_AXES.iter().find_map(|axis| method(stored, axis, |_| true)));
    if let Some(sign) = of_ensemble {
        return Err(ensemble(&sign));
    }
    if says("GRIB_typeOfLevel", &["isobaricInhPa", "isobaricInPa"]).is_some() {
        return Err(pressure_levels());
    }
    if variable.timing == Timing::Series {
        if text(stored, "GRIB_stepType").starts_with("avg") {
            return Err(monthly_means());
        }
        let over = |axis: &&str| method(stored, axis, |method| STATISTICS.contains(&method));
        let over_time = says("GRIB_stepType", &STATISTICS)
            .or_else(|| ["time", "valid_time"].iter().find_map(over))
            .or_else(|| mentions("gust"));
        if let Some(sign) = over_time {
            return Err(statistic(&sign));
        }
    }
    check_name(stored, variable, wanted)
}

/// The reanalysis is member 0 of none. GRIB writes 255 for a count that is unknown.
fn membership(file: &netcdf::File, stored: &netcdf::Variable) -> Option<String> {
    let members = numbers(stored, "GRIB_totalNumber").first().copied();
    let of_several = members.filter(|count| (2.0..255.0).contains(count));
    of_several.map(|count| format!("GRIB_totalNumber is {count}")).or_else(|| {
        let axis = ENSEMBLE_AXES.iter().find_map(|name| file.variable(name))?;
        let member = *(axis.len() == 1).then(|| axis.get_values::<f64, _>(..))?.ok()?.first()?;
        (1.0..255.0).contains(&member).then(|| format!("{} is {member}", axis.name()))
    })
}

/// The words of `cell_methods`, such as "area: mean time: maximum", that apply a method to an axis.
fn method(stored: &netcdf::Variable, axis: &str, counts: impl Fn(&str) -> bool) -> Option<String> {
    let methods = text(stored, "cell_methods").to_lowercase().replace(':', ": ");
    let words: Vec<&str> = methods.split_whitespace().collect();
    let places = (0..words.len()).filter(|at| words[*at].strip_suffix(':') == Some(axis));
    let mut applied = places.filter_map(|at| words[at..].iter().find(|word| !word.ends_with(':')));
    let method = applied.find(|method| **method != "point" && counts(method))?;
    Some(format!("cell_methods has {axis}: {method}"))
}

/// Wind at 10 m that was renamed to 100 m keeps its GRIB name. So does a speed that was worked out
/// from it, which is sound, so only variables of one kind are compared.
fn check_name(stored: &netcdf::Variable, variable: &Variable, wanted: &[Variable]) -> Result<()> {
    let own = text(stored, "GRIB_shortName");
    let is_like = |other: &&Variable| other.plausible == variable.plausible;
    match wanted.iter().filter(is_like).find(|other| other.is_called(&own)) {
        Some(other) if other.name() != variable.name() => Err(Error::input(
            format!("its GRIB_shortName is {own}, so it is {} under another name", other.name()),
            "Give it back its own name. If you worked it out from that, remove the attribute.",
        )),
        _ => Ok(()),
    }
}

/// From a variable's stated unit, and for a direction its convention, to those wanted.
pub(super) fn conversion(stored: &netcdf::Variable, variable: &Variable) -> Result<Linear> {
    let unit = text(stored, "units");
    let Some(turn) = variable.turn() else { return variable.measure.conversion(&unit) };
    let scale = match unit.to_lowercase() {
        spelt if spelt.starts_with("deg") || spelt == "°" => turn / 360.0,
        spelt if spelt.starts_with("rad") => turn / TAU,
        // An angle that xarray worked out from u and v may have kept their unit.
        _ if Measure::Speed.conversion(&unit).is_ok() => 1.0,
        _ => {
            let cause = format!("the unit \"{unit}\" is not degrees or radians");
            return Err(Error::input(cause, "Correct the variable's units."));
        }
    };
    let long_name = text(stored, "long_name");
    let is_reskit = long_name.starts_with("Total wind direction at")
        && long_name.contains("Processed from ERA5");
    Ok(match text(stored, "standard_name").as_str() {
        // RESKit gives where the wind goes, anticlockwise from east.
        _ if is_reskit => Linear { scale: -scale, offset: 0.75 * turn },
        "wind_to_direction" if turn == 360.0 => Linear { scale, offset: 180.0 },
        _ => Linear { scale, offset: 0.0 },
    })
}

/// The least and the greatest stored number that the file calls valid. By the CF conventions they
/// have the variable's own type; in another, they are left over from an earlier packing.
pub(super) fn valid_range(stored: &netcdf::Variable) -> [f64; 2] {
    use netcdf::AttributeValue::{Double, Doubles, Float, Floats, Int, Ints, Short, Shorts};
    use netcdf::types::{FloatType, IntType, NcVariableType};
    let limits = |name: &str| match (stored.attribute_value(name), stored.vartype()) {
        (Some(Ok(Short(_) | Shorts(_))), NcVariableType::Int(IntType::I16))
        | (Some(Ok(Int(_) | Ints(_))), NcVariableType::Int(IntType::I32))
        | (
            Some(Ok(Float(_) | Floats(_) | Double(_) | Doubles(_))),
            NcVariableType::Float(FloatType::F32 | FloatType::F64),
        ) => numbers(stored, name),
        _ => Vec::new(),
    };
    let range = limits("valid_range");
    let least = range.first().copied().or(limits("valid_min").pop());
    let greatest = range.get(1).copied().or(limits("valid_max").pop());
    [least.unwrap_or(f64::MIN), greatest.unwrap_or(f64::MAX)]
}
