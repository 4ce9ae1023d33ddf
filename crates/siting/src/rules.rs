//! Limits and exclusions, pixel by pixel.

use offing_core::{Field, PixelGrid, Result};
use offing_geodata::{Features, Mosaic};

/// A reason for which sea may not be eligible.
pub struct Rule<'a> {
    /// A key of `[screening]`, or an exclusion's name.
    pub name: String,
    /// Whether it is an `[[exclusion]]` rather than a limit.
    pub is_exclusion: bool,
    /// It rules out the pixels that any of these does.
    pub tests: Vec<Test<'a>>,
}

/// What rules a pixel out.
#[derive(Clone, Copy)]
pub enum Test<'a> {
    /// A raster has no value in a range there, ends included.
    NotBetween(&'a Mosaic, [f64; 2]),
    /// A raster has such a value.
    Between(&'a Mosaic, [f64; 2]),
    /// It lies in a polygon.
    Inside(&'a Features),
    /// It lies in no polygon.
    Outside(&'a Features),
    /// It lies within so many km of a point, a line or an outline.
    Nearer(&'a Features, f64),
    /// It lies further than that.
    Further(&'a Features, f64),
}

/// What tells sea from land, and the rules. There are at most 63.
pub struct Terrain<'a> {
    /// Depth, positive down.
    pub depth: Option<&'a Mosaic>,
    /// Where depth is unknown, what lies inside this is sea.
    pub boundary: Option<&'a Features>,
    /// Failing both, a share of land from 0.5 up is land.
    pub land_share: Option<&'a Field>,
    /// The rules.
    pub rules: Vec<Rule<'a>>,
}

/// In a pixel's flags, beside a bit for each rule that it breaks.
pub(crate) const LAND: u64 = 1 << 63;

/// Rasters on one grid, each read once.
pub(crate) struct Samples<'a> {
    pub(crate) grid: PixelGrid,
    read: Vec<(&'a Mosaic, Vec<f32>)>,
}

impl<'a> Samples<'a> {
    pub(crate) fn new(grid: PixelGrid) -> Samples<'a> {
        Samples { grid, read: Vec::new() }
    }

    pub(crate) fn of(&mut self, mosaic: &'a Mosaic) -> Result<&[f32]> {
        let known = self.read.iter().position(|own| std::ptr::eq(own.0, mosaic));
        if known.is_none() {
            self.read.push((mosaic, mosaic.resample(self.grid)?.values));
        }
        Ok(&self.read[known.unwrap_or(self.read.len() - 1)].1)
    }
}

impl<'a> Terrain<'a> {
    /// Each pixel's flags, judged at its centre.
    pub(crate) fn flags(&self, samples: &mut Samples<'a>) -> Result<Vec<u64>> {
        let mut flags = vec![0; samples.grid.pixels()];
        self.judge_rasters(samples, &mut flags)?;
        self.judge_vectors(&samples.grid, 0.0, &mut flags)?;
        Ok(flags)
    }

    /// The flags that hold anywhere in each pixel, for rasters no finer than the grid.
    pub(crate) fn strict_flags(&self, grid: PixelGrid) -> Result<Vec<u64>> {
        let mut flags = vec![0; grid.pixels()];
        for [x, y] in [[-0.49, -0.49], [0.49, -0.49], [-0.49, 0.49], [0.49, 0.49]] {
            let corner = grid.place(x, y);
            self.judge_rasters(
                &mut Samples::new(PixelGrid {
                    west_deg: corner.lon,
                    north_deg: corner.lat,
                    ..grid
                }),
                &mut flags,
            )?;
        }
        let [width_km, height_km] = grid.widest_pixel_km();
        self.judge_vectors(&grid, width_km.hypot(height_km) / 2.0, &mut flags)?;
        Ok(flags)
    }

    fn judge_rasters(&self, samples: &mut Samples<'a>, flags: &mut [u64]) -> Result<()> {
        let grid = samples.grid;
        let depths_m = self.depth.map(|depth| samples.of(depth)).transpose()?;
        let depth_m = |pixel: usize| depths_m.map_or(f32::NAN, |own| own[pixel]);
        raise(flags, LAND, (0..grid.pixels()).map(|pixel| depth_m(pixel) <= 0.0));
        if let Some(shares) =
            self.land_share.filter(|_| (0..grid.pixels()).any(|pixel| depth_m(pixel).is_nan()))
        {
            let is_sea = self.boundary.map(|boundary| boundary.covered(&grid));
            let is_land = |pixel: usize| {
                depth_m(pixel).is_nan()
                    && !is_sea.as_ref().is_some_and(|own| own[pixel])
                    && shares
                        .at(grid.centre(pixel % grid.columns, pixel / grid.columns))
                        .is_some_and(|share| share >= 0.5)
            };
            raise(flags, LAND, (0..grid.pixels()).map(is_land));
        }
        for (bit, test) in self.tests() {
            if let Test::Between(mosaic, range) | Test::NotBetween(mosaic, range) = test {
                let (range, is_out) =
                    (range[0] as f32..=range[1] as f32, matches!(test, Test::Between(..)));
                raise(
                    flags,
                    bit,
                    samples.of(mosaic)?.iter().map(|value| range.contains(value) == is_out),
                );
            }
        }
        Ok(())
    }

    fn judge_vectors(&self, grid: &PixelGrid, margin_km: f64, flags: &mut [u64]) -> Result<()> {
        for (bit, test) in self.tests() {
            let (features, reach_km) = match test {
                Test::Between(..) | Test::NotBetween(..) => continue,
                Test::Further(features, km) => {
                    let near = features.pixels_within(km - margin_km, grid)?;
                    raise(flags, bit, near.into_iter().map(|is_near| !is_near));
                    continue;
                }
                Test::Inside(features) | Test::Outside(features) => {
                    let (inside, is_out) =
                        (features.pixels_inside(grid)?, matches!(test, Test::Inside(_)));
                    raise(flags, bit, inside.into_iter().map(|is_inside| is_inside == is_out));
                    (features, margin_km)
                }
                Test::Nearer(features, km) => (features, km + margin_km),
            };
            if reach_km > 0.0 {
                raise(flags, bit, features.pixels_within(reach_km, grid)?.into_iter());
            }
        }
        Ok(())
    }

    fn tests(&self) -> impl Iterator<Item = (u64, Test<'a>)> + '_ {
        self.rules
            .iter()
            .enumerate()
            .flat_map(|(index, rule)| rule.tests.iter().map(move |test| (1 << index, *test)))
    }
}

fn raise(flags: &mut [u64], bit: u64, is_raised: impl Iterator<Item = bool>) {
    flags
        .iter_mut()
        .zip(is_raised)
        .for_each(|(flags, is_raised)| *flags |= bit * u64::from(is_raised));
}
