use std::ops::Range;
use std::path::Path;

use offing_core::{Error, LonLat, Result};
use offing_probe::{Format, probe};
use serde::{Deserialize, Serialize};

use crate::grid::{Grid, GridIndex};
use crate::steps::Steps;
use crate::table::Logged;
use crate::variable::Variable;
use crate::{archive, grib, nc, table};

/// What one file holds of the variables wanted, without their values. It names no path.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Header {
    pub(crate) fields: Vec<Field>,
    /// The file's other variables, for telling a user what was downloaded instead.
    pub(crate) others: Vec<String>,
}

/// One variable on one grid and one time axis.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Field {
    /// An index into the variables wanted.
    pub(crate) variable: usize,
    /// Empty for a series that does not say where it is.
    pub(crate) grid: Grid,
    /// Empty for a timeless variable.
    pub(crate) steps: Steps,
    /// The gap between neighbouring values that its packing can hold; 0 for floats.
    pub(crate) quantum: f64,
    /// Which member of an archive holds it.
    pub(crate) member: Option<usize>,
    pub(crate) storage: Storage,
}

/// Where in its file a field's values are.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Storage {
    NetCdf(nc::Slab),
    Grib(grib::Messages),
    Table(table::Column),
}

/// The values wanted from one field, whose storage is an `S`.
pub(crate) struct Request<'a, S> {
    pub(crate) storage: &'a S,
    pub(crate) steps: Range<usize>,
    pub(crate) cells: &'a [GridIndex],
}

/// The answer to a [`Request`]: each cell's values in the stage's unit, NaN where missing.
pub(crate) type Block = Vec<Vec<f32>>;

impl Header {
    /// Reads what a file holds of `variables`. Its first bytes decide its format, never its name.
    pub fn read(path: &Path, variables: &[Variable]) -> Result<Header> {
        Header::read_logged(path, variables, None)
    }

    /// The same, where a table may be a logger's or a model's own.
    pub fn read_logged(
        path: &Path,
        variables: &[Variable],
        logged: Option<&Logged>,
    ) -> Result<Header> {
        match probe(path)? {
            format @ (Format::Zip | Format::Gzip) if !archive::is_workbook(path) => {
                Header::read_archive(path, format, variables, logged)
            }
            format => Header::read_plain(path, format, variables, logged),
        }
        .map_err(|error| error.in_file(path))
    }

    /// Puts each series of one point at `place`. Without it, one that states no position is an error.
    pub fn placed(mut self, place: Option<LonLat>) -> Result<Header> {
        let most_cells = usize::from(place.is_some());
        for field in self.fields.iter_mut().filter(|field| field.grid.cell_count() <= most_cells) {
            let place = place.ok_or_else(|| {
                Error::input(
                    "the series does not say where it is",
                    "Add the columns latitude and longitude, or for a buoy set lon and lat under [waves].",
                )
            })?;
            field.grid = Grid::new(&[place.lon], &[place.lat])?;
        }
        Ok(self)
    }

    fn read_plain(
        path: &Path,
        format: Format,
        variables: &[Variable],
        logged: Option<&Logged>,
    ) -> Result<Header> {
        match format {
            Format::NetCdf3 | Format::Hdf5 => nc::read_header(path, variables),
            Format::Grib => grib::read_header(path, variables),
            _ => table::read_header(path, variables, logged),
        }
    }

    fn read_archive(
        path: &Path,
        format: Format,
        variables: &[Variable],
        logged: Option<&Logged>,
    ) -> Result<Header> {
        let mut whole = Header::default();
        for member in archive::data_members(path, format)? {
            let part = archive::with_member(path, member, |copy| {
                Header::read_plain(copy, probe(copy)?, variables, logged)
            })?;
            whole.fields.extend(
                part.fields.into_iter().map(|field| Field { member: Some(member), ..field }),
            );
            whole.others.extend(part.others);
        }
        Ok(whole)
    }
}

impl Field {
    /// The file's own name for its variable. GRIB has numbers for names.
    pub(crate) fn name(&self) -> Option<&str> {
        match &self.storage {
            Storage::NetCdf(slab) => Some(&slab.name),
            Storage::Table(column) => Some(&column.name),
            Storage::Grib(_) => None,
        }
    }

    /// The span of its packing, if that is one set of 16 bits for the whole file.
    pub(crate) fn wrap(&self) -> Option<f32> {
        matches!(&self.storage, Storage::NetCdf(slab) if slab.is_16_bit)
            .then(|| (65_536.0 * self.quantum) as f32)
    }
}

/// Answers requests for fields of one file. Those for one member of an archive come together.
pub(crate) fn read_blocks(path: &Path, requests: &[Request<Field>]) -> Result<Vec<Block>> {
    let mut blocks = Vec::new();
    for requests in requests.chunk_by(|a, b| a.storage.member == b.storage.member) {
        let read = match requests[0].storage.member {
            Some(member) => {
                archive::with_member(path, member, |copy| read_plain_blocks(copy, requests))
            }
            None => read_plain_blocks(path, requests),
        };
        blocks.extend(read.map_err(|error| error.in_file(path))?);
    }
    Ok(blocks)
}

fn read_plain_blocks(path: &Path, requests: &[Request<Field>]) -> Result<Vec<Block>> {
    let (mut slabs, mut messages, mut columns) = (Vec::new(), Vec::new(), Vec::new());
    for Request { storage: field, steps, cells } in requests {
        let steps = steps.clone();
        match &field.storage {
            Storage::NetCdf(storage) => slabs.push(Request { storage, steps, cells }),
            Storage::Grib(storage) => messages.push(Request { storage, steps, cells }),
            Storage::Table(storage) => columns.push(Request { storage, steps, cells }),
        }
    }
    match requests[0].storage.storage {
        Storage::NetCdf(_) => nc::read_blocks(path, &slabs),
        Storage::Grib(_) => grib::read_blocks(path, &messages),
        Storage::Table(_) => table::read_blocks(path, &columns),
    }
}

pub(crate) fn pressure_levels() -> Error {
    Error::input(
        "the file holds ERA5 on pressure levels or model levels, not at fixed heights",
        "Download \"ERA5 hourly data on single levels\" instead, or leave this file out of `paths`.",
    )
}

/// The file is no longer what its header said.
pub(crate) fn changed() -> Error {
    Error::input("the file changed while it was being read", "Run again once it has been written.")
}
