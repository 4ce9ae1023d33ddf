//! Finds the wanted variables in a NetCDF file.

use std::collections::HashMap;
use std::path::Path;

use netcdf::types::{FloatType, IntType, NcVariableType};
use offing_core::{Error, Result};

use super::attributes::{numbers, text};
use super::axes::{self, Layout};
use super::slab::Slab;
use super::{claims, squeezed};
use crate::header::{Field, Header, Storage, pressure_levels};
use crate::variable::{Linear, Timing, Variable};

pub(crate) fn read_header(path: &Path, variables: &[Variable]) -> Result<Header> {
    let file = super::open(path)?;
    let mut header = Header::default();
    // Variables share their axes, and the time axis is costly to read.
    let mut known: HashMap<(Vec<String>, Timing), Vec<Layout>> = HashMap::new();
    for stored in file.variables() {
        let name = stored.name();
        let in_variable = |error: Error| error.at(format!("variable {name}"));
        let Some(index) = variables.iter().position(|variable| variable.is_called(&name)) else {
            header.others.extend((stored.dimensions().len() >= 2).then(|| name.clone()));
            continue;
        };
        let variable = &variables[index];
        claims::check(&file, &stored, variable, variables).map_err(in_variable)?;
        let key = (axes::names(&stored), variable.timing);
        if !known.contains_key(&key) {
            let layouts = axes::layouts(&file, &stored, variable.timing).map_err(in_variable)?;
            known.insert(key.clone(), layouts);
        }
        let (unpack, quantum, fills) = packing(&stored, variable).map_err(in_variable)?;
        check_chunks(&stored).map_err(in_variable)?;
        let flags =
            file.variable(&format!("{name}_QC")).filter(|flags| axes::names(flags) == key.0);
        let quality = flags.map(|flags| flags.name());
        for Layout { axes, grid, steps } in known[&key].iter().cloned() {
            let slab = Slab {
                name: name.clone(),
                axes,
                unpack,
                // A direction leaps across its whole range whenever it passes north.
                is_16_bit: stored.vartype().size() == 2 && variable.turn().is_none(),
                valid: narrowing(claims::valid_range(&stored), unpack, variable),
                fills: fills.clone(),
                quality: quality.clone(),
            };
            if name == "swh" {
                squeezed::check(&file, &slab, &grid, steps.count()).map_err(in_variable)?;
            }
            let storage = Storage::NetCdf(slab);
            header.fields.push(Field {
                variable: index,
                grid,
                steps,
                quantum,
                member: None,
                storage,
            });
        }
    }
    let has = |name: &&str| file.dimension(name).is_some() || file.variable(name).is_some();
    if header.fields.is_empty() && LEVELS.iter().any(has) {
        return Err(pressure_levels());
    }
    Ok(header)
}

const LEVELS: [&str; 6] =
    ["pressure_level", "level", "isobaricInhPa", "plev", "model_level", "hybrid"];
/// The library inflates a whole chunk to read one value of it.
const MOST_CHUNK_VALUES: usize = 200_000_000;

fn check_chunks(stored: &netcdf::Variable) -> Result<()> {
    let chunk = stored.chunking().ok().flatten().unwrap_or_default();
    match chunk.into_iter().fold(1, usize::saturating_mul) {
        0..=MOST_CHUNK_VALUES => Ok(()),
        values => Err(Error::input(
            format!("one chunk declares {values} values, over the limit of {MOST_CHUNK_VALUES}"),
            "Rewrite it with smaller chunks: nccopy -c does that.",
        )),
    }
}

/// A valid range, unless it allows every plausible value anyway.
fn narrowing(valid: [f64; 2], unpack: Linear, variable: &Variable) -> Option<[f64; 2]> {
    let is_within = |stored: &f64| {
        let (value, range) = (unpack.apply(*stored) as f32, &variable.plausible);
        *range.start() < value && value < *range.end()
    };
    (valid[0] < valid[1] && valid.iter().any(is_within)).then_some(valid)
}

/// The way from stored numbers to values, the gap between neighbouring values, and the fill values.
fn packing(stored: &netcdf::Variable, variable: &Variable) -> Result<(Linear, f64, Vec<f64>)> {
    let number = |name, default| numbers(stored, name).first().copied().unwrap_or(default);
    let packing = Linear { scale: number("scale_factor", 1.0), offset: number("add_offset", 0.0) };
    let unpack = packing.then(claims::conversion(stored, variable)?);
    let unusable = |cause| Err(Error::input(cause, "Use the provider's original file."));
    if !(unpack.scale.is_finite() && unpack.offset.is_finite()) {
        return unusable("its scale_factor or add_offset is not a number");
    }
    if text(stored, "_Unsigned") == "true" {
        return unusable("it is packed as unsigned numbers in a signed type");
    }
    // What was never written reads as the library's default fill.
    let (quantum, default_fill) = match stored.vartype() {
        NcVariableType::Float(FloatType::F32 | FloatType::F64) => (0.0, 9.969_209_968_386_869e36),
        NcVariableType::Int(IntType::I16) => (unpack.scale.abs(), -32767.0),
        NcVariableType::Int(IntType::U16) => (unpack.scale.abs(), 65535.0),
        NcVariableType::Int(_) => (unpack.scale.abs(), -2_147_483_647.0),
        _ => return unusable("it does not hold numbers"),
    };
    let mut fills = numbers(stored, "_FillValue");
    fills.extend(fills.is_empty().then_some(default_fill));
    fills.extend(numbers(stored, "missing_value"));
    fills.retain(|fill| fill.is_finite());
    Ok((unpack, quantum, fills))
}
