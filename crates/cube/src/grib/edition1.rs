//! GRIB edition 1, in which ERA5's single levels are archived.

use super::message::{
    ECMWF, Geometry, Local, Message, Packing, Parameter, Processing, Simple, valid_time,
};
use super::octets::{Section, Window};

/// The message from `offset` up to its closing mark at `limit`; `None` if its sections do not fit.
pub(super) fn parse(window: &mut Window, offset: u64, limit: u64) -> Option<Message> {
    let product = window.section(offset + 8, 3, limit).filter(|section| section.length >= 28)?;
    let mut next = product.end();
    let mut optional = |flag: u8| match product.octet(8) & flag {
        0 => Some(None),
        _ => window.section(next, 3, limit).inspect(|section| next = section.end()).map(Some),
    };
    let (grid, bitmap) = (optional(0x80)?, optional(0x40)?);
    let data = window.section(next, 3, limit).filter(|section| section.length >= 11)?;

    let range_indicator = product.octet(21);
    let lead = match range_indicator {
        0 => product.unsigned(19, 19),
        2..=5 => product.unsigned(20, 20),
        10 => product.unsigned(19, 20),
        _ => 0,
    };
    let year = (i64::from(product.octet(25)) - 1) * 100 + i64::from(product.octet(13));
    let from_ecmwf = [5, 26].iter().any(|octet| u64::from(product.octet(*octet)) == ECMWF);
    Some(Message {
        offset,
        length: limit + 4 - offset,
        parameter: parameter(&product, from_ecmwf),
        on_levels: matches!(product.octet(10), 100 | 109),
        processing: match range_indicator {
            3 | 113 | 123 => Processing::MeanOverTime,
            2 | 4 | 5 | 114..=119 | 124 => Processing::OtherOverTime,
            _ => Processing::None,
        },
        local: if from_ecmwf { Local::new(product.octets(43, 49)) } else { Local::default() },
        valid_s: valid_time(year, product.octets(14, 17), product.octet(18), lead as i64),
        geometry: grid.and_then(|grid| geometry(&grid)),
        packing: packing(&data, bitmap, product.signed(27, 28)),
    })
}

/// A number means nothing without its centre and table.
fn parameter(product: &Section, from_ecmwf: bool) -> Parameter {
    let (table, number) = (product.octet(4), product.octet(9));
    let height_m = (product.octet(10) == 105).then(|| product.unsigned(11, 12));
    Parameter::Known(match (from_ecmwf, table, number, height_m) {
        (true, 128, 165, _) | (_, 1..=3, 33, Some(10)) => "10u",
        (true, 128, 166, _) | (_, 1..=3, 34, Some(10)) => "10v",
        (true, 228, 246, _) | (_, 1..=3, 33, Some(100)) => "100u",
        (true, 228, 247, _) | (_, 1..=3, 34, Some(100)) => "100v",
        (true, 128, 207, _) | (_, 1..=3, 32, Some(10)) => "10si",
        (true, 228, 249, _) | (_, 1..=3, 32, Some(100)) => "100si",
        (_, 1..=3, 31, Some(10)) => "10wdir",
        (_, 1..=3, 31, Some(100)) => "100wdir",
        (true, 128, 167, _) | (_, 1..=3, 11, Some(2)) => "2t",
        (true, 128, 168, _) | (_, 1..=3, 17, Some(2)) => "2d",
        (true, 128, 134, _) => "sp",
        (true, 128, 172, _) => "lsm",
        (true, 140, 229, _) => "swh",
        _ => return Parameter::Unknown([product.octet(5), table, number]),
    })
}

fn geometry(grid: &Section) -> Option<Geometry> {
    let degrees = |first| grid.signed(first, first + 2) as f64 / 1000.0;
    // A reduced grid has no one number of columns.
    (grid.length >= 28 && grid.octet(6) == 0 && grid.unsigned(7, 8) != 0xffff).then(|| Geometry {
        columns: grid.unsigned(7, 8),
        rows: grid.unsigned(9, 10),
        first: [degrees(14), degrees(11)],
        last: [degrees(21), degrees(18)],
        scanning: grid.octet(28),
    })
}

fn packing(data: &Section, bitmap: Option<Section>, decimal: i64) -> Packing {
    let is_simple = data.octet(4) & 0xd0 == 0;
    if !is_simple || bitmap.is_some_and(|bitmap| bitmap.length < 6 || bitmap.unsigned(5, 6) != 0) {
        return Packing::Unsupported;
    }
    // An IBM float: a sign, a power of 16 and a 24-bit fraction.
    let sign = if data.octet(7) & 0x80 == 0 { 1.0 } else { -1.0 };
    let exponent = i32::from(data.octet(7) & 0x7f) - 64 - 6;
    Packing::Simple(Simple {
        reference: sign * data.unsigned(8, 10) as f64 * 16f64.powi(exponent),
        binary: data.signed(5, 6),
        decimal,
        bits: data.unsigned(11, 11),
        data: (data.offset + 11, data.length - 11),
        bitmap: bitmap.map(|bitmap| (bitmap.offset + 6, bitmap.length - 6)),
    })
}
