//! Arithmetic on several vectors' worth of numbers at once.
//!
//! In a loop over one vector, each operation of a long formula waits for the one before. With
//! several side by side, the processor always has one that is ready.

use std::ops::{Add, Div, Mul, Sub};

pub(crate) const LANES: usize = 64;

/// Each lane gets the bits that the same operations on one `f32` would give.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Lanes(pub(crate) [f32; LANES]);

impl Lanes {
    /// The values from an index on, with NaN for those that there are not.
    #[inline(always)]
    pub(crate) fn at(values: &[f32], first: usize) -> Lanes {
        let rest = values.get(first..).unwrap_or_default();
        if let Some(whole) = rest.first_chunk() {
            return Lanes(*whole);
        }
        let mut padded = [f32::NAN; LANES];
        padded[..rest.len()].copy_from_slice(rest);
        Lanes(padded)
    }

    #[inline(always)]
    pub(crate) fn each(value_of: impl Fn(usize) -> f32) -> Lanes {
        let mut lanes = [0.0; LANES];
        for (lane, value) in lanes.iter_mut().enumerate() {
            *value = value_of(lane);
        }
        Lanes(lanes)
    }

    #[inline(always)]
    pub(crate) fn map(self, f: impl Fn(f32) -> f32) -> Lanes {
        Lanes::each(|lane| f(self.0[lane]))
    }

    /// The polynomial with some terms, by rising power.
    #[inline(always)]
    pub(crate) fn polynomial(self, terms: &[f32]) -> Lanes {
        let mut falling = terms.iter().rev();
        let mut sum = Lanes([falling.next().copied().unwrap_or(0.0); LANES]);
        for term in falling {
            sum = sum * self + *term;
        }
        sum
    }
}

macro_rules! by_lane {
    ($($operation:ident $method:ident),*) => {$(
        impl $operation for Lanes {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: Lanes) -> Lanes {
                Lanes::each(|lane| self.0[lane].$method(other.0[lane]))
            }
        }

        impl $operation<f32> for Lanes {
            type Output = Lanes;
            #[inline(always)]
            fn $method(self, other: f32) -> Lanes {
                self.map(|own| own.$method(other))
            }
        }
    )*};
}

by_lane!(Add add, Sub sub, Mul mul, Div div);
