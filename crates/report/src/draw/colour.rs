//! Colours that stay apart for colour-blind readers. Each ramp also darkens steadily, so it prints
//! in grey.

use std::fmt;

/// Red, green and blue, as in CSS.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Colour(pub(crate) u32);

/// Okabe and Ito (2008), less their yellow, which is faint on white.
pub(crate) const SERIES: [Colour; 7] = [
    Colour(0x0072b2),
    Colour(0xd55e00),
    Colour(0x009e73),
    Colour(0xcc79a7),
    Colour(0xe69f00),
    Colour(0x56b4e9),
    Colour(0x000000),
];
/// The ramps are ColorBrewer's (Cynthia Brewer): YlGnBu, YlOrBr, BuPu and Blues.
pub(crate) const WINDS: &[u32] = &[0xffffd9, 0xc7e9b4, 0x7fcdbb, 0x41b6c4, 0x1d91c0, 0x225ea8];
pub(crate) const ORANGES: &[u32] = &[0xfee391, 0xfec44f, 0xfe9929, 0xd95f0e, 0x993404];
pub(crate) const PURPLES: &[u32] = &[0xedf8fb, 0xb3cde3, 0x8c96c6, 0x8856a7, 0x810f7c];
pub(crate) const DEPTHS: [Colour; 3] = [Colour(0xdeebf7), Colour(0x9ecae1), Colour(0x3182bd)];
pub(crate) const LAND: Colour = Colour(0xd9d0bb);
pub(crate) const UNKNOWN: Colour = Colour(0xbbbbbb);
pub(crate) const FAILED: Colour = Colour(0x222222);

impl Colour {
    /// The colour at a share of the way along a ramp.
    pub(crate) fn along(ramp: &[u32], share: f64) -> Colour {
        let at = share.clamp(0.0, 1.0) * (ramp.len() - 1) as f64;
        let index = (at as usize).min(ramp.len() - 2);
        let [from, to] =
            [ramp[index], ramp[index + 1]].map(|stop| Colour(stop).channels().map(f64::from));
        let mixed =
            [0, 1, 2].map(|c| (from[c] + (to[c] - from[c]) * (at - index as f64)).round() as u8);
        Colour(u32::from_be_bytes([0, mixed[0], mixed[1], mixed[2]]))
    }

    pub(crate) fn channels(self) -> [u8; 3] {
        let [_, red, green, blue] = self.0.to_be_bytes();
        [red, green, blue]
    }
}

impl fmt::Display for Colour {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "#{:06x}", self.0)
    }
}
