//! GRIB, the Climate Data Store's own format.
//!
//! It is parsed here rather than by GDAL, which unpacks every whole field and hides `expver`.

mod edition1;
mod edition2;
mod message;
mod octets;
mod values;

use std::fs::File;
use std::path::Path;

use offing_core::{Error, Result};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use self::message::{Geometry, Message, Packing, Parameter, Processing, damaged};
use self::octets::Window;
use crate::header::{Block, Field, Header, Request, Storage, changed, pressure_levels};
use crate::product::{REANALYSIS, ensemble, statistic};
use crate::steps::{Step, Steps, monthly_means};
use crate::variable::{Timing, Variable};

/// The messages of one variable on one grid, one for each step.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Messages {
    geometry: Geometry,
    /// Their offsets, as runs of (first, stride, count).
    runs: Vec<(u64, u64, u64)>,
}

/// MARS streams: monthly means of the atmosphere and the waves, and their ensembles.
const MONTHLY_STREAMS: [u64; 4] = [1043, 1071, 1080, 1251];
const ENSEMBLE_STREAMS: [u64; 6] = [1030, 1088, 1242, 1243, 1244, 1245];
/// MARS types: the control, a perturbed member, the mean and the spread.
const ENSEMBLE_TYPES: [u64; 4] = [10, 11, 17, 18];
/// Pairs of variable and grid in one file.
const MOST_FIELDS: usize = 256;

pub(crate) fn read_header(path: &Path, variables: &[Variable]) -> Result<Header> {
    let (file, length) = open(path)?;
    let mut window = Window::new(&file, length);
    let (mut found, mut others): (Vec<Found>, Vec<Parameter>) = (Vec::new(), Vec::new());
    let (mut offset, mut on_levels) = (0, false);
    while offset < length {
        let message = Message::read(&mut window, offset)?;
        let wanted = |variable: &Variable| matches!(message.parameter, Parameter::Known(name) if variable.is_called(name));
        match variables.iter().position(wanted) {
            Some(variable) => {
                let added = add(&mut found, variable, variables[variable].timing, &message);
                added.map_err(|error| error.at(format!("byte {offset}")))?;
            }
            None if others.len() < MOST_FIELDS && !others.contains(&message.parameter) => {
                others.push(message.parameter)
            }
            None => {}
        }
        on_levels |= message.on_levels;
        offset += message.length;
        // MARS pads each message with zeros.
        while window.bytes(offset, 1) == Some(&[0]) {
            offset += 1;
            if offset > message.offset + message.length + 4096 {
                return Err(damaged(offset));
            }
        }
    }
    if on_levels && found.is_empty() {
        return Err(pressure_levels());
    }
    let name = |parameter| match parameter {
        Parameter::Known(name) => name.to_owned(),
        Parameter::Unknown([a, b, c]) => format!("GRIB parameter {a}.{b}.{c}"),
    };
    Ok(Header {
        fields: found.into_iter().map(Found::into_field).collect::<Result<_>>()?,
        others: others.into_iter().map(name).collect(),
    })
}

pub(crate) fn read_blocks(path: &Path, requests: &[Request<Messages>]) -> Result<Vec<Block>> {
    let (file, length) = open(path)?;
    let read = |Request { storage, steps, cells }: &Request<Messages>| {
        let geometry = storage.geometry;
        let points: Vec<u64> = cells.iter().map(|cell| geometry.point(*cell)).collect();
        let mut block: Block = cells.iter().map(|_| Vec::with_capacity(steps.len())).collect();
        let mut window = Window::new(&file, length);
        let offsets = storage
            .runs
            .iter()
            .flat_map(|&(first, stride, count)| (0..count).map(move |i| first + i * stride));
        for offset in offsets.skip(steps.start).take(steps.len()) {
            let message = Message::read(&mut window, offset)?;
            if message.geometry != Some(geometry) {
                return Err(changed());
            }
            let values =
                values::read(&mut window, &message, geometry.columns * geometry.rows, &points);
            block
                .iter_mut()
                .zip(values.ok_or_else(|| damaged(offset))?)
                .for_each(|(cell, value)| cell.push(value));
        }
        Ok(block)
    };
    requests.par_iter().map(read).collect::<Vec<_>>().into_iter().collect()
}

struct Found {
    variable: usize,
    quantum: f64,
    steps: Vec<Step>,
    messages: Messages,
}

impl Found {
    fn into_field(self) -> Result<Field> {
        Ok(Field {
            variable: self.variable,
            grid: self.messages.geometry.grid()?,
            steps: Steps::new(self.steps)?,
            quantum: self.quantum,
            member: None,
            storage: Storage::Grib(self.messages),
        })
    }
}

fn add(found: &mut Vec<Found>, variable: usize, timing: Timing, message: &Message) -> Result<()> {
    let geometry = usable_geometry(message, timing)?;
    let index = found
        .iter()
        .position(|field| field.variable == variable && field.messages.geometry == geometry);
    let index = index.unwrap_or_else(|| {
        let messages = Messages { geometry, runs: Vec::new() };
        found.push(Found { variable, quantum: 0.0, steps: Vec::new(), messages });
        found.len() - 1
    });
    let (Some(time_s), true) =
        (message.valid_s, index < MOST_FIELDS && message.packing.quantum().is_finite())
    else {
        return Err(damaged(message.offset));
    };
    let field = &mut found[index];
    field.quantum = field.quantum.max(message.packing.quantum());
    if timing == Timing::Series {
        field.steps.push(Step { time_s, provisional: message.local.provisional });
    }
    match field.messages.runs.last_mut() {
        Some((first, stride, count @ 1)) => (*stride, *count) = (message.offset - *first, 2),
        Some((first, stride, count)) if *first + *stride * *count == message.offset => *count += 1,
        _ => field.messages.runs.push((message.offset, 0, 1)),
    }
    Ok(())
}

fn usable_geometry(message: &Message, timing: Timing) -> Result<Geometry> {
    let Message { processing, local, .. } = *message;
    if timing == Timing::Series {
        if processing == Processing::MeanOverTime || MONTHLY_STREAMS.contains(&local.stream) {
            return Err(monthly_means());
        }
        if processing == Processing::OtherOverTime {
            return Err(statistic("by its GRIB step type"));
        }
    }
    if processing == Processing::Ensemble
        || ENSEMBLE_STREAMS.contains(&local.stream)
        || ENSEMBLE_TYPES.contains(&local.kind)
    {
        return Err(ensemble("by its GRIB stream, type or template"));
    }
    if matches!(message.packing, Packing::Unsupported) {
        return Err(Error::input(
            "the GRIB packing is not simple, complex, CCSDS or IEEE, or a message holds several fields",
            "Use the provider's original file, or repack it: grib_set -r -s packingType=grid_simple.",
        ));
    }
    message.geometry.ok_or_else(|| {
        Error::input("the grid is not regular in latitude and longitude", REANALYSIS)
    })
}

fn open(path: &Path) -> Result<(File, u64)> {
    let opened =
        File::open(path).and_then(|file| file.metadata().map(|metadata| (file, metadata.len())));
    opened.map_err(|error| Error::reading(path, &error))
}
