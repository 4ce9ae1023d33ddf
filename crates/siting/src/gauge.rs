//! A layer that a criterion measures, over a zone or on pixels.

use offing_core::{Mean, Notices, PixelGrid, Result};
use offing_geodata::{Features, Mosaic, Shape, pixel_area_km2};

use crate::nearness::{Accuracy, close_distances_km};
use crate::usable::grid_over;

/// Enough to measure a usual zone to 0.5 %, and where an outline crosses it, to 0.1 %.
const ZONE_PIXELS: [f64; 2] = [40_000.0, 1_000_000.0];
/// Of a distance in a zone, over the side of a square of its area.
const ERROR_IN_A_ZONE: f64 = 0.002;
/// An overlap is sampled about this closely within a pixel.
const OVERLAP_SAMPLE_KM: f64 = 0.25;
const MOST_SAMPLES_AT_ONCE: usize = 1 << 20;

/// What is measured.
#[derive(Clone, Copy, Debug)]
pub struct Gauge<'a>(Kind<'a>);

#[derive(Clone, Copy, Debug)]
enum Kind<'a> {
    Raster { raster: &'a Mosaic, fill: Option<f64> },
    Distance { features: &'a Features, are_filled: bool },
    Overlap { features: &'a Features, buffer_km: f64 },
}

/// A gauge's mean over a zone.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Measured {
    /// Over the part that has data.
    pub value: Option<f64>,
    /// That part's share of the zone.
    pub coverage: f64,
    /// The share within a raster's extent, with values or without.
    pub reach: f64,
    /// The least and the greatest of a raster's pixels there.
    pub extremes: Option<[f64; 2]>,
}

/// How closely pixels are measured.
#[derive(Clone, Copy)]
pub(crate) struct Closeness {
    /// A pixel is the mean of at most so many samples each way.
    pub(crate) most_parts: usize,
    pub(crate) of_distances: Accuracy,
}

impl<'a> Gauge<'a> {
    /// A raster's values, with `fill` wherever it has none.
    pub fn raster(raster: &'a Mosaic, fill: Option<f64>) -> Gauge<'a> {
        Gauge(Kind::Raster { raster, fill })
    }

    /// The km to the nearest feature, which is 0 inside a polygon.
    pub fn distance(features: &'a Features) -> Gauge<'a> {
        Gauge(Kind::Distance { features, are_filled: true })
    }

    /// The km to the nearest point, line or outline, as for a shore.
    pub fn distance_to_outline(features: &'a Features) -> Gauge<'a> {
        Gauge(Kind::Distance { features, are_filled: false })
    }

    /// The share that lies in a polygon, or within a buffer of any feature.
    pub fn overlap(features: &'a Features, buffer_km: f64) -> Gauge<'a> {
        Gauge(Kind::Overlap { features, buffer_km })
    }

    /// Its mean over a zone's whole area.
    pub fn over_zone(self, zone: &Shape, notices: &mut Notices) -> Result<Measured> {
        let mean_on = |pixels: f64| {
            let of_distances = Accuracy {
                within_km: ERROR_IN_A_ZONE * zone.area_km2().sqrt(),
                up_to_km: f64::MAX,
            };
            let grid = grid_over(zone, pixels);
            let values = self.on_pixels(&grid, Closeness { most_parts: 1, of_distances })?;
            Result::Ok(mean_inside(zone, &grid, &values))
        };
        let value = match self.0 {
            Kind::Raster { raster, fill } => return of_raster(raster, fill, zone, notices),
            Kind::Distance { .. } => mean_on(ZONE_PIXELS[0])?,
            Kind::Overlap { .. } => match mean_on(ZONE_PIXELS[0])? {
                Some(share) if share > 0.0 && share < 1.0 => mean_on(ZONE_PIXELS[1])?,
                all_or_none => all_or_none,
            },
        };
        Ok(Measured { value, coverage: 1.0, reach: 1.0, extremes: None })
    }

    /// Its mean over each pixel; NaN without data.
    pub(crate) fn on_pixels(self, grid: &PixelGrid, closeness: Closeness) -> Result<Vec<f32>> {
        let parts = |ratio: f64| (ratio.round() as usize).clamp(1, closeness.most_parts);
        match self.0 {
            Kind::Raster { raster, fill } => {
                let own = raster.grid_over(grid.bounds()).unwrap_or(*grid);
                let ratios =
                    [grid.lon_step_deg / own.lon_step_deg, grid.lat_step_deg / own.lat_step_deg];
                averaged(grid, ratios.map(parts), |samples| {
                    let mut values = raster.resample(*samples)?.values;
                    if let Some(fill) = fill {
                        values
                            .iter_mut()
                            .filter(|own| own.is_nan())
                            .for_each(|own| *own = fill as f32);
                    }
                    Ok(values)
                })
            }
            Kind::Distance { features, are_filled } => {
                let mut km = close_distances_km(features, grid, closeness.of_distances);
                if are_filled {
                    let pixels = km.iter_mut().zip(features.covered(grid));
                    pixels.filter(|pixel| pixel.1).for_each(|pixel| *pixel.0 = 0.0);
                }
                Ok(km)
            }
            Kind::Overlap { features, buffer_km } => {
                let ratios = grid.widest_pixel_km().map(|side_km| side_km / OVERLAP_SAMPLE_KM);
                averaged(grid, ratios.map(parts), |samples| {
                    let is_in = match buffer_km > 0.0 {
                        true => features.pixels_near(buffer_km, samples)?,
                        false => features.pixels_inside(samples)?,
                    };
                    Ok(is_in.into_iter().map(f32::from).collect())
                })
            }
        }
    }
}

fn of_raster(
    raster: &Mosaic,
    fill: Option<f64>,
    zone: &Shape,
    notices: &mut Notices,
) -> Result<Measured> {
    let (mut mean, mut extremes) = (Mean::default(), None::<[f64; 2]>);
    let coverage = raster.overlay(zone, notices, |value, km2| {
        mean.add(value, km2);
        extremes =
            Some(extremes.map_or([value; 2], |[least, most]| [least.min(value), most.max(value)]));
    })?;
    let value = match (mean.value(), fill) {
        (Some(own), Some(fill)) => Some(own * coverage + fill * (1.0 - coverage)),
        (own, fill) => own.or(fill),
    };
    Ok(Measured { value, coverage, reach: raster.share_within_a_tile(zone), extremes })
}

fn mean_inside(zone: &Shape, grid: &PixelGrid, values: &[f32]) -> Option<f64> {
    let (is_inside, mut mean) = (zone.covered(grid), Mean::default());
    for (row, own) in values.chunks(grid.columns).zip(is_inside.chunks(grid.columns)).enumerate() {
        let (km2, pixels) = (pixel_area_km2(grid, row), own.0.iter().zip(own.1));
        pixels.filter(|pixel| *pixel.1).for_each(|pixel| mean.add((*pixel.0).into(), km2));
    }
    mean.value()
}

/// For each pixel, the mean of the known samples among so many across and down.
fn averaged(
    grid: &PixelGrid,
    [across, down]: [usize; 2],
    sample: impl Fn(&PixelGrid) -> Result<Vec<f32>>,
) -> Result<Vec<f32>> {
    if across * down == 1 {
        return sample(grid);
    }
    let size = [grid.columns, (MOST_SAMPLES_AT_ONCE / (grid.columns * across * down)).max(1)];
    let mut means = Vec::with_capacity(grid.pixels());
    for band in grid.corners(size).map(|corner| grid.block(corner, size)) {
        let samples = sample(&band.split([across, down]))?;
        for lines in samples.chunks(band.columns * across * down) {
            let mut sums = vec![[0.0_f64; 2]; band.columns];
            for line in lines.chunks(band.columns * across) {
                for (sum, own) in sums.iter_mut().zip(line.chunks(across)) {
                    let known = own.iter().filter(|own| !own.is_nan());
                    *sum =
                        known.fold(*sum, |[sum, count], own| [sum + f64::from(*own), count + 1.0]);
                }
            }
            means.extend(sums.iter().map(|[sum, count]| (sum / count) as f32));
        }
    }
    Ok(means)
}
