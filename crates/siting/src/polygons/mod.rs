//! The best compact, connected polygons of an area, one after another.
//!
//! A zone grows from a seed, always into the best sea beside it, within a circle that keeps it
//! compact. Every seed is tried on coarse cells, and the promising ones again on fine pixels.

mod cells;
mod flood;
mod patch;
mod rings;
mod search;
mod simplify;
#[cfg(test)]
mod tests;
mod triangle;

pub(crate) use self::search::search;

/// Zones to look for by their area.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct WantedPolygons {
    /// How many.
    pub count: usize,
    /// The area of each.
    pub area_km2: f64,
    /// The least gap between two.
    pub min_separation_km: f64,
    /// A compact zone reaches no further than a rectangle of its area that is so many times as long as wide.
    pub elongation: f64,
}

impl WantedPolygons {
    /// So many of an area, which may touch, and are no longer than squares.
    pub fn new(count: usize, area_km2: f64) -> WantedPolygons {
        WantedPolygons { count, area_km2, min_separation_km: 0.0, elongation: 1.0 }
    }

    /// Of a square of that area. The search measures by it.
    pub(crate) fn side_km(&self) -> f64 {
        self.area_km2.sqrt()
    }

    /// A zone is painted with a round brush of this width. A finer one would let it grow tendrils,
    /// and a wider one could not pass between wrecks.
    pub(crate) fn brush_km(&self) -> f64 {
        (self.side_km() / 10.0).min(2.0)
    }

    /// Half the diagonal of that rectangle.
    fn compact_reach_km(&self) -> f64 {
        self.side_km() * (self.elongation + self.elongation.recip()).sqrt() / 2.0
    }
}
