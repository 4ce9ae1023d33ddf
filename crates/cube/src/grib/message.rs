//! One GRIB message of either edition, as far as its headers go.

use offing_core::time::{DAY_S, HOUR_S, instant};
use offing_core::{Error, Result};
use serde::{Deserialize, Serialize};

use super::octets::{Window, unsigned};
use super::{edition1, edition2};
use crate::grid::{Grid, GridIndex, MOST_AXIS_CELLS};

pub(super) struct Message {
    pub(super) offset: u64,
    pub(super) length: u64,
    pub(super) parameter: Parameter,
    pub(super) on_levels: bool,
    pub(super) processing: Processing,
    pub(super) local: Local,
    /// `None` when the date is impossible.
    pub(super) valid_s: Option<i64>,
    /// `None` for a grid that is not regular in latitude and longitude.
    pub(super) geometry: Option<Geometry>,
    pub(super) packing: Packing,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Parameter {
    /// By its ecCodes short name.
    Known(&'static str),
    /// Centre, table and number; or in edition 2, discipline, category and number.
    Unknown([u8; 3]),
}

/// What was done to the model's values.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Processing {
    None,
    MeanOverTime,
    /// A maximum, a sum or the like.
    OtherOverTime,
    /// They are a member's, or are taken over the members.
    Ensemble,
}

/// What ECMWF adds to a message.
#[derive(Clone, Copy, Default)]
pub(super) struct Local {
    /// The MARS type, such as an analysis.
    pub(super) kind: u64,
    pub(super) stream: u64,
    pub(super) provisional: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Geometry {
    pub(super) columns: u64,
    pub(super) rows: u64,
    /// Longitude and latitude of the first and the last point.
    pub(super) first: [f64; 2],
    pub(super) last: [f64; 2],
    pub(super) scanning: u8,
}

pub(super) enum Packing {
    Simple(Simple),
    /// Floats of `width` bytes, one for every point, in edition 2.
    Floats {
        width: u64,
        data: (u64, u64),
    },
    /// Any other packing of edition 2, with the gap between its neighbouring values.
    Compressed {
        quantum: f64,
    },
    Unsupported,
}

/// `value = (reference + stored x 2^binary) / 10^decimal`, with no bits for a constant field.
pub(super) struct Simple {
    pub(super) reference: f64,
    pub(super) binary: i64,
    pub(super) decimal: i64,
    pub(super) bits: u64,
    /// The offset and length of the stored numbers.
    pub(super) data: (u64, u64),
    /// Those of the bits that say which points have one.
    pub(super) bitmap: Option<(u64, u64)>,
}

pub(super) const ECMWF: u64 = 98;

impl Message {
    pub(super) fn read(window: &mut Window, offset: u64) -> Result<Message> {
        let mut parse = || {
            let start: [u8; 16] = window.bytes(offset, 16)?.try_into().ok()?;
            let length = match start {
                [b'G', b'R', b'I', b'B', _, _, _, 1, ..] => unsigned(&start[4..7]),
                [b'G', b'R', b'I', b'B', _, _, _, 2, ..] => unsigned(&start[8..]),
                _ => return None,
            };
            let limit = offset.checked_add(length.checked_sub(4)?)?;
            let message = match start[7] {
                1 => edition1::parse(window, offset, limit)?,
                _ => edition2::parse(window, offset, limit, start[6])?,
            };
            (window.bytes(limit, 4)? == b"7777").then_some(message)
        };
        parse().ok_or_else(|| damaged(offset))
    }
}

impl Local {
    /// From the octets that hold the type, the stream and then the experiment version.
    pub(super) fn new(octets: &[u8]) -> Local {
        let (kind, rest) = octets.split_at(octets.len() - 6);
        let (stream, version) = rest.split_at(2);
        Local { kind: unsigned(kind), stream: unsigned(stream), provisional: version == b"0005" }
    }
}

impl Geometry {
    pub(super) fn grid(&self) -> Result<Grid> {
        if self.columns.max(self.rows) > MOST_AXIS_CELLS as u64 {
            return Err(crate::grid::too_large());
        }
        let eastward = if self.scanning & 0x80 == 0 { 1.0 } else { -1.0 };
        let mut span_deg = ((self.last[0] - self.first[0]) * eastward).rem_euclid(360.0);
        if span_deg == 0.0 && self.first[0] != self.last[0] {
            span_deg = 360.0;
        }
        let axis = |first: f64, span: f64, count: u64| -> Vec<f64> {
            (0..count)
                .map(|index| first + span * index as f64 / (count - 1).max(1) as f64)
                .collect()
        };
        Grid::new(
            &axis(self.first[0], span_deg * eastward, self.columns),
            &axis(self.first[1], self.last[1] - self.first[1], self.rows),
        )
    }

    /// A cell's place among the message's points.
    pub(super) fn point(&self, cell: GridIndex) -> u64 {
        let (row, column) = (cell.row as u64, cell.column as u64);
        if self.scanning & 0x20 == 0 {
            row * self.columns + column
        } else {
            column * self.rows + row
        }
    }
}

impl Packing {
    pub(super) fn quantum(&self) -> f64 {
        match self {
            Packing::Simple(simple) if simple.bits > 0 => quantum(simple.binary, simple.decimal),
            Packing::Compressed { quantum } => *quantum,
            _ => 0.0,
        }
    }
}

pub(super) fn quantum(binary: i64, decimal: i64) -> f64 {
    2f64.powi(binary as i32) / 10f64.powi(decimal as i32)
}

/// A reference time (month, day, hour, minute) plus a lead in one of GRIB's units.
pub(super) fn valid_time(year: i64, clock: &[u8], unit: u8, lead: i64) -> Option<i64> {
    let &[month, day, hour @ 0..24, minute @ 0..60] = clock else { return None };
    let unit_s = match unit {
        _ if lead == 0 => 0,
        0 => 60,
        1 => HOUR_S,
        2 => DAY_S,
        10 => 3 * HOUR_S,
        11 => 6 * HOUR_S,
        12 => 12 * HOUR_S,
        _ => return None,
    };
    let second = i64::from(hour) * HOUR_S + i64::from(minute) * 60 + lead * unit_s;
    instant(year.try_into().ok()?, month, day, second)
}

pub(super) fn damaged(offset: u64) -> Error {
    Error::input("the GRIB file is truncated or damaged", "Download or copy it again.")
        .at(format!("byte {offset}"))
}
