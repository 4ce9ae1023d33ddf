use std::fmt;

use crate::Settings;

/// What lies under a zone. Each pixel weighs by the area that it shares with the zone.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Depth {
    /// The share of the zone on pixels that hold a value.
    pub coverage: f64,
    /// The share of the covered area that is land, if any is covered.
    pub land_share: Option<f64>,
    /// The figures of the sea area, if there is any.
    pub sea: Option<SeaDepth>,
}

/// The depths of a zone's sea area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SeaDepth {
    /// The least depth.
    pub min_m: f64,
    /// The mean depth.
    pub mean_m: f64,
    /// The greatest depth.
    pub max_m: f64,
    /// The share that is less deep than the shallow limit.
    pub shallow_share: f64,
    /// The share from one limit to the other, both included.
    pub intermediate_share: f64,
    /// The share that is deeper than the deep limit.
    pub deep_share: f64,
    /// The foundation for the class with the largest share; the shallower in a tie.
    pub foundation: Foundation,
}

/// The kind of foundation that a depth class calls for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Foundation {
    /// For shallow water.
    Fixed,
    /// For intermediate water.
    Transitional,
    /// For deep water.
    Floating,
}

impl fmt::Display for Foundation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Fixed => "fixed",
            Self::Transitional => "transitional",
            Self::Floating => "floating",
        })
    }
}

/// Running sums over a zone's pixels.
#[derive(Default)]
pub(crate) struct Tally {
    land_km2: f64,
    /// Shallow, intermediate and deep.
    class_km2: [f64; 3],
    depth_times_area: f64,
    range_m: Option<(f64, f64)>,
}

impl Tally {
    pub(crate) fn add(&mut self, depth_m: f64, area_km2: f64, settings: &Settings) {
        if is_land(depth_m) {
            self.land_km2 += area_km2;
            return;
        }
        let class =
            usize::from(depth_m >= settings.shallow_m) + usize::from(depth_m > settings.deep_m);
        self.class_km2[class] += area_km2;
        self.depth_times_area += depth_m * area_km2;
        let (min_m, max_m) = self.range_m.unwrap_or((depth_m, depth_m));
        self.range_m = Some((min_m.min(depth_m), max_m.max(depth_m)));
    }

    pub(crate) fn finish(self, coverage: f64) -> Depth {
        let sea_km2: f64 = self.class_km2.iter().sum();
        let covered_km2 = sea_km2 + self.land_km2;
        let sea = self.range_m.map(|(min_m, max_m)| {
            let [shallow, intermediate, deep] = self.class_km2.map(|km2| km2 / sea_km2);
            let foundation = if shallow >= intermediate.max(deep) {
                Foundation::Fixed
            } else if intermediate >= deep {
                Foundation::Transitional
            } else {
                Foundation::Floating
            };
            SeaDepth {
                min_m,
                // Rounding must not push a flat bed over a screening limit.
                mean_m: (self.depth_times_area / sea_km2).clamp(min_m, max_m),
                max_m,
                shallow_share: shallow,
                intermediate_share: intermediate,
                deep_share: deep,
                foundation,
            }
        });
        let land_share = (covered_km2 > 0.0).then(|| self.land_km2 / covered_km2);
        Depth { coverage, land_share, sea }
    }
}

pub(crate) fn is_land(depth_m: f64) -> bool {
    depth_m <= 0.0
}
