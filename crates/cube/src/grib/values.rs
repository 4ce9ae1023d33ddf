//! The values of a message at a few of its points.

use std::panic::catch_unwind;

use super::message::{Message, Packing, Simple};
use super::octets::{Window, unsigned};

/// Several times a global field of ERA5.
const MOST_COMPRESSED_POINTS: u64 = 30_000_000;

/// One value for each of `points`, out of `total`; `None` if the message is damaged.
pub(super) fn read(
    window: &mut Window,
    message: &Message,
    total: u64,
    points: &[u64],
) -> Option<Vec<f32>> {
    match &message.packing {
        Packing::Simple(simple) => simple.read(window, total, points),
        &Packing::Floats { width, data: (offset, length) }
            if total.checked_mul(width) == Some(length) =>
        {
            let value = |point: &u64| match window.bytes(offset + point * width, width)? {
                bytes if width == 4 => bytes.try_into().ok().map(f32::from_be_bytes),
                bytes => bytes.try_into().ok().map(|bytes| f64::from_be_bytes(bytes) as f32),
            };
            points.iter().map(value).collect()
        }
        Packing::Compressed { .. } if total <= MOST_COMPRESSED_POINTS => {
            let bytes = window.bytes(message.offset, message.length)?;
            // The decoder trusts its input, so damage may make it panic.
            let all = catch_unwind(|| decompress(bytes, total)).ok()??;
            points.iter().map(|point| all.get(*point as usize).copied()).collect()
        }
        _ => None,
    }
}

fn decompress(message: &[u8], total: u64) -> Option<Vec<f32>> {
    let file = grib::from_bytes(message.to_vec()).ok()?;
    let (_, field) = file.iter().next()?;
    if u64::from(field.repr_def().num_points()) > total {
        return None;
    }
    let decoder = grib::Grib2SubmessageDecoder::from(field).ok()?;
    let values: Vec<f32> = decoder.dispatch().ok()?.take(total as usize).collect();
    (values.len() as u64 == total).then_some(values)
}

impl Simple {
    /// Each stored number has the same width, so a value is found without unpacking the others.
    fn read(&self, window: &mut Window, total: u64, points: &[u64]) -> Option<Vec<f32>> {
        let (stored, slots): (u64, Vec<Option<u64>>) = match self.bitmap {
            None => (total, points.iter().copied().map(Some).collect()),
            Some((offset, length)) => {
                let bitmap = window.bytes(offset, length).filter(|_| length * 8 >= total)?;
                let slot = |&point: &u64| {
                    let before = ones_before(bitmap, point);
                    (ones_before(bitmap, point + 1) > before).then_some(before)
                };
                (ones_before(bitmap, total), points.iter().map(slot).collect())
            }
        };
        // The numbers fill their section but for its padding; otherwise a count or width is wrong.
        let needed = (stored * self.bits).div_ceil(8);
        if self.bits > 32 || !(needed..needed + 4).contains(&self.data.1) {
            return None;
        }
        let (step, divisor) = (2f64.powi(self.binary as i32), 10f64.powi(self.decimal as i32));
        let value = |slot: Option<u64>| {
            let Some(slot) = slot else { return Some(f32::NAN) };
            let (first, end) = (slot * self.bits, (slot + 1) * self.bits);
            let bytes = window.bytes(self.data.0 + first / 8, end.div_ceil(8) - first / 8)?;
            let number =
                (unsigned(bytes) >> (end.next_multiple_of(8) - end)) & ((1 << self.bits) - 1);
            Some(((self.reference + number as f64 * step) / divisor) as f32)
                .filter(|value| value.is_finite())
        };
        slots.into_iter().map(value).collect()
    }
}

fn ones_before(bitmap: &[u8], bit: u64) -> u64 {
    let (whole, rest) = bitmap.split_at((bit / 8) as usize);
    let partial = rest.first().map_or(0, |byte| u32::from(*byte) >> (8 - bit % 8));
    u64::from(whole.iter().map(|byte| byte.count_ones()).sum::<u32>() + partial.count_ones())
}
