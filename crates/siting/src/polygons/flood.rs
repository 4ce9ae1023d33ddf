//! Spreads over a raster from a seed, always into the best pixel beside those taken.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::ordered::Ordered;

/// A window of a grid about a seed, which is its middle pixel.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The pixels on either side of the seed, across and down.
    pub(super) reach: [usize; 2],
    pub(super) pixel_km: [f64; 2],
}

impl Window {
    /// It holds a circle, and a frame of pixels beyond that.
    pub(super) fn around(radius_km: f64, pixel_km: [f64; 2]) -> Window {
        Window { reach: pixel_km.map(|side_km| (radius_km / side_km) as usize + 2), pixel_km }
    }

    pub(super) fn size(&self) -> [usize; 2] {
        self.reach.map(|own| 2 * own + 1)
    }

    pub(super) fn pixels(&self) -> usize {
        self.size().iter().product()
    }

    pub(super) fn pixel_km2(&self) -> f64 {
        self.pixel_km.iter().product()
    }

    /// The columns and rows from the seed to a pixel.
    pub(super) fn offset(&self, pixel: usize) -> [isize; 2] {
        let columns = self.size()[0];
        [
            (pixel % columns) as isize - self.reach[0] as isize,
            (pixel / columns) as isize - self.reach[1] as isize,
        ]
    }

    pub(super) fn squared_km2(&self, pixel: usize) -> f64 {
        let offset = self.offset(pixel);
        (0..2).map(|axis| (offset[axis] as f64 * self.pixel_km[axis]).powi(2)).sum()
    }

    /// The pixels within a radius that share a side with those before, from `start` on. `merit` is
    /// NaN where it cannot go. Of equal merits the nearest to the seed is first, so on an even sea it is round.
    pub(super) fn flood(
        self,
        start: usize,
        radius_km: f64,
        merit: impl Fn(usize) -> f64,
    ) -> impl Iterator<Item = usize> {
        let (mut is_met, mut shore) = (vec![false; self.pixels()], BinaryHeap::new());
        let mut meet = move |pixel: usize, shore: &mut BinaryHeap<_>| {
            if std::mem::replace(&mut is_met[pixel], true) {
                return;
            }
            let (km2, own) = (self.squared_km2(pixel), merit(pixel));
            if km2 <= radius_km * radius_km && !own.is_nan() {
                shore.push((Ordered::of(own), Reverse(Ordered::of(km2)), pixel));
            }
        };
        meet(start, &mut shore);
        std::iter::from_fn(move || {
            let (_, _, pixel) = shore.pop()?;
            beside(pixel, self.size()[0]).into_iter().for_each(|own| meet(own, &mut shore));
            Some(pixel)
        })
    }
}

/// The four that share a side with a pixel that is not at its raster's edge.
pub(super) fn beside(pixel: usize, columns: usize) -> [usize; 4] {
    [pixel - columns, pixel - 1, pixel + 1, pixel + columns]
}

/// How good a zone is: by its mean merit, and then the more compact.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Worth {
    merit: Ordered,
    spread: Reverse<Ordered>,
}

impl Worth {
    /// Of the first pixels that fill an area, each given with its merit and the share of it that is
    /// open; and the km² that they do fill.
    pub(super) fn of(
        window: &Window,
        pixels: impl Iterator<Item = (usize, [f32; 2])>,
        area_km2: f64,
    ) -> Option<(Worth, f64)> {
        let (mut filled_km2, mut merit, mut spread) = (0.0, 0.0, 0.0);
        for (pixel, [own, share]) in pixels {
            let km2 = (f64::from(share) * window.pixel_km2()).min(area_km2 - filled_km2);
            filled_km2 += km2;
            merit += km2 * f64::from(own);
            spread += km2 * window.squared_km2(pixel);
            if filled_km2 >= area_km2 * (1.0 - 1e-9) {
                break;
            }
        }
        let [merit, spread] = [merit, spread].map(|sum| Ordered::of(sum / filled_km2));
        (filled_km2 > 0.0).then_some((Worth { merit, spread: Reverse(spread) }, filled_km2))
    }
}
