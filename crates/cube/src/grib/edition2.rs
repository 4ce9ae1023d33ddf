//! GRIB edition 2, which ECMWF is moving to and which conversion tools write.

use super::message::{
    ECMWF, Geometry, Local, Message, Packing, Parameter, Processing, Simple, quantum, valid_time,
};
use super::octets::{Section, Window};

/// The message from `offset` up to its closing mark at `limit`; `None` if its sections do not fit.
pub(super) fn parse(
    window: &mut Window,
    offset: u64,
    limit: u64,
    discipline: u8,
) -> Option<Message> {
    let mut sections: [Option<Section>; 8] = [None; 8];
    let (mut next, mut several_fields) = (offset + 16, false);
    while next < limit {
        let section = window.section(next, 4, limit)?;
        several_fields |=
            sections.get_mut(usize::from(section.octet(5)))?.replace(section).is_some();
        next = section.end();
    }
    let [_, Some(identity), local, Some(grid), Some(product), Some(form), Some(bitmap), Some(data)] =
        sections
    else {
        return None;
    };
    let local = local.filter(|_| identity.unsigned(6, 7) == ECMWF);
    let year = identity.unsigned(13, 14) as i64;
    Some(Message {
        offset,
        length: limit + 4 - offset,
        parameter: parameter(discipline, &product),
        on_levels: matches!(product.octet(23), 100 | 105),
        processing: processing(&product),
        local: local.map(|local| Local::new(local.octets(10, 17))).unwrap_or_default(),
        valid_s: valid_time(
            year,
            identity.octets(15, 18),
            product.octet(18),
            product.signed(19, 22),
        ),
        geometry: geometry(&grid),
        packing: if several_fields { Packing::Unsupported } else { packing(&form, &bitmap, &data) },
    })
}

/// By the product's template (code table 4.0), and for a span of time its statistic (4.10).
fn processing(product: &Section) -> Processing {
    match product.unsigned(8, 9) {
        0 => Processing::None,
        1..=4 | 11..=14 => Processing::Ensemble,
        8 if product.octet(47) == 0 => Processing::MeanOverTime,
        _ => Processing::OtherOverTime,
    }
}

fn parameter(discipline: u8, product: &Section) -> Parameter {
    let code = [discipline, product.octet(10), product.octet(11)];
    let level = product.unsigned(25, 28) as f64 / 10f64.powi(product.signed(24, 24) as i32);
    Parameter::Known(match (code, product.octet(23), level) {
        ([0, 2, 2], 103, 10.0) => "10u",
        ([0, 2, 3], 103, 10.0) => "10v",
        ([0, 2, 2], 103, 100.0) => "100u",
        ([0, 2, 3], 103, 100.0) => "100v",
        ([0, 2, 1], 103, 10.0) => "10si",
        ([0, 2, 1], 103, 100.0) => "100si",
        ([0, 2, 0], 103, 10.0) => "10wdir",
        ([0, 2, 0], 103, 100.0) => "100wdir",
        ([0, 0, 0], 103, 2.0) => "2t",
        ([0, 0, 6], 103, 2.0) => "2d",
        ([0, 3, 0], 1, _) => "sp",
        ([2, 0, 0], ..) => "lsm",
        ([10, 0, 3], ..) => "swh",
        _ => return Parameter::Unknown(code),
    })
}

fn geometry(grid: &Section) -> Option<Geometry> {
    let degrees = |first| grid.signed(first, first + 3) as f64 / 1e6;
    let in_microdegrees = matches!(grid.unsigned(39, 42), 0 | 0xffff_ffff);
    let (columns, rows) = (grid.unsigned(31, 34), grid.unsigned(35, 38));
    // The lower scanning bits stagger rows, or run every other one backwards.
    let is_regular = grid.unsigned(13, 14) == 0 && grid.octet(72) & 0x1f == 0;
    (is_regular && in_microdegrees && columns * rows == grid.unsigned(7, 10)).then(|| Geometry {
        columns,
        rows,
        first: [degrees(51), degrees(47)],
        last: [degrees(60), degrees(56)],
        scanning: grid.octet(72),
    })
}

fn packing(form: &Section, bitmap: &Section, data: &Section) -> Packing {
    let (binary, decimal) = (form.signed(16, 17), form.signed(18, 19));
    match (form.unsigned(10, 11), bitmap.octet(6)) {
        (0, indicator @ (0 | 255)) if bitmap.length >= 6 => Packing::Simple(Simple {
            reference: f32::from_bits(form.unsigned(12, 15) as u32).into(),
            binary,
            decimal,
            bits: form.unsigned(20, 20),
            data: (data.offset + 5, data.length - 5),
            bitmap: (indicator == 0).then(|| (bitmap.offset + 6, bitmap.length - 6)),
        }),
        (4, 255) => Packing::Floats {
            width: 4 * form.unsigned(12, 12),
            data: (data.offset + 5, data.length - 5),
        },
        (2 | 3 | 42, 0 | 255) => Packing::Compressed { quantum: quantum(binary, decimal) },
        _ => Packing::Unsupported,
    }
}
