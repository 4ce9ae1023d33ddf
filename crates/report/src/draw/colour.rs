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
/// The ramps follow ColorBrewer's (Cynthia Brewer): GnBu, YlOrBr and Blues. Those for the sea
/// stay pale, so that the zones stand out.
pub(crate) const WINDS: &[u32] = &[0xe6f5dc, 0xccebc5, 0xaee0bf, 0x8dd3cb, 0x6ec1dc, 0x58a6d6];
pub(crate) const ORANGES: &[u32] = &[0xfff7bc, 0xfee391, 0xfec44f, 0xfe9929, 0xec7014, 0xcc4c02];
pub(crate) const BLUES: &[u32] = &[0xdeebf7, 0xc6dbef, 0x9ecae1, 0x6baed6, 0x4292c6];
/// Dark, and none like a zone or the sea.
pub(crate) const EXCLUSIONS: [Colour; 7] = [
    Colour(0x6a3d9a),
    Colour(0x3b3b3b),
    Colour(0xc51b7d),
    Colour(0x1b6b2f),
    Colour(0x1f3fbf),
    Colour(0x7a6a00),
    Colour(0x8c2d2d),
];
/// What lies under a zone or an exclusion shows through.
pub(crate) const ZONE_OPACITY: f64 = 0.75;
pub(crate) const EXCLUSION_OPACITY: f64 = 0.22;
pub(crate) const LAND: Colour = Colour(0xd9d0bb);
pub(crate) const UNKNOWN: Colour = Colour(0xbbbbbb);
/// The part of a bar that is not filled.
pub(crate) const TRACK: Colour = Colour(0xe4e8ec);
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
