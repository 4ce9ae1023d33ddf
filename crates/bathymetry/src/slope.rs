//! The slope of the seabed, by Horn's (1981) differences on the depth grid's own pixels.

use offing_core::{Bounds, Mean, Notices, Result};
use offing_geodata::{Mosaic, Neighbourhood, Shape};

use crate::depth::is_land;
use crate::{Bathymetry, COARSE_SLOPE};

/// A slope spans two pixels. Beyond this, banks and scarps that matter to a foundation are lost.
const COARSEST_PIXEL_M: f64 = 300.0;

/// The slopes of a depth grid, worked out as they are read.
#[derive(Debug)]
pub struct Slopes(Mosaic);

/// Of a zone's sea.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Slope {
    /// By area.
    pub mean_deg: f64,
    /// Of the steepest pixel.
    pub max_deg: f64,
}

impl Bathymetry {
    /// Opens its files once more.
    pub fn slopes(&self) -> Result<Slopes> {
        self.mosaic().derived(slope_deg).map(Slopes)
    }
}

impl Slopes {
    /// The pixels, in degrees. Land has none.
    pub fn mosaic(&self) -> &Mosaic {
        &self.0
    }

    /// `None` if the grid has no sea there.
    pub fn under(&self, zone: &Shape) -> Result<Option<Slope>> {
        let (mut mean, mut max_deg) = (Mean::default(), 0.0);
        self.0.overlay(zone, &mut Notices::default(), |slope_deg, km2| {
            mean.add(slope_deg, km2);
            max_deg = slope_deg.max(max_deg);
        })?;
        Ok(mean.value().map(|mean_deg| Slope { mean_deg, max_deg }))
    }

    /// Warns if the pixels in any of some boxes are too coarse to show a slope.
    pub fn review(&self, boxes: impl Iterator<Item = Bounds>, notices: &mut Notices) {
        let sides_km =
            boxes.filter_map(|own| self.0.grid_over(own)).flat_map(|own| own.widest_pixel_km());
        let side_m = 1000.0 * sides_km.fold(0.0, f64::max);
        if side_m > COARSEST_PIXEL_M {
            let message = format!(
                "Slopes are from depth pixels of {side_m:.0} m, too coarse to show banks and scarps, so \
                 the true seabed is steeper. Use a grid of {COARSEST_PIXEL_M} m or finer, such as EMODnet's."
            );
            notices.warn(COARSE_SLOPE, message);
        }
    }
}

/// Beside a gap or the grid's edge, the difference is taken on the side that has values.
fn slope_deg(&Neighbourhood { values: rows, steps_m, .. }: &Neighbourhood) -> f64 {
    if rows[1][1].is_nan() || is_land(rows[1][1]) {
        return f64::NAN;
    }
    let rise = |lines: [[f64; 3]; 3]| {
        let (mut sum, mut weights) = (0.0, 0.0);
        for ([before, own, after], weight) in lines.into_iter().zip([1.0, 2.0, 1.0]) {
            let differences = [(after - before) / 2.0, after - own, own - before];
            if let Some(difference) = differences.into_iter().find(|own| !own.is_nan()) {
                (sum, weights) = (sum + weight * difference, weights + weight);
            }
        }
        sum / weights
    };
    let columns = [0, 1, 2].map(|column| rows.map(|row| row[column]));
    let [across, down] = [rise(rows) / steps_m[0], rise(columns) / steps_m[1]];
    (across * across + down * down).sqrt().atan().to_degrees()
}
