//! Numbers as keys of the searches' queues.

/// An integer that sorts as a number does. Single precision makes equal what differs only by rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ordered(i32);

impl Ordered {
    #[inline]
    pub(crate) fn of(number: f64) -> Ordered {
        let bits = (number as f32 + 0.0).to_bits().cast_signed();
        Ordered(if bits < 0 { bits ^ i32::MAX } else { bits })
    }
}
