//! Rasters onto a grid of longitude and latitude, each pixel taking the value under its centre.

use offing_core::{Bounds, Field, Headway, LonLat, PixelGrid, Result};

use super::grid::Window;
use super::{Mosaic, Raster};
use crate::library::with_gdal;

/// Beyond this, a clip reads only the ground near the places of interest.
pub(super) const MOST_PIXELS_CLIPPED: usize = 60_000_000;
/// In a raster's own pixels. Wide, since files are often stored in rows.
const BLOCK: [usize; 2] = [1024, 256];
const MOST_PIXELS_READ_AT_ONCE: usize = 1 << 21;

impl Mosaic {
    /// The pixels that cover a box: those of the finest tile there, or for a projected one, pixels
    /// of about its size. `None` when no tile reaches the box.
    pub fn grid_over(&self, bounds: Bounds) -> Option<PixelGrid> {
        let grids = self.tiles().iter().filter_map(|tile| with_gdal(|| tile.grid.over(bounds)));
        grids.min_by(|a, b| a.lat_step_deg.total_cmp(&b.lat_step_deg))
    }

    /// The narrowest box around the tiles.
    pub fn bounds(&self) -> Option<Bounds> {
        crate::bounds_of(self.tiles().iter().filter_map(|tile| with_gdal(|| tile.grid.bounds())))
    }

    /// The value under the centre of each pixel of a grid.
    pub fn resample(&self, grid: PixelGrid) -> Result<Field> {
        self.resample_blocks(grid, [512, 512], |_| true, Headway::UNSEEN)
    }

    /// The part in a box, in at most about `most_pixels`. Of a vast part, only the surroundings of
    /// the `wanted` boxes are read.
    pub fn clip(
        &self,
        bounds: Bounds,
        most_pixels: usize,
        wanted: &[Bounds],
    ) -> Result<Option<Field>> {
        self.clip_with(bounds, most_pixels, wanted, Headway::UNSEEN)
    }

    /// The same, and says how far it has come.
    pub fn clip_with(
        &self,
        bounds: Bounds,
        most_pixels: usize,
        wanted: &[Bounds],
        headway: Headway,
    ) -> Result<Option<Field>> {
        let Some(fine) = self.grid_over(bounds) else { return Ok(None) };
        let grid = fine.coarsened(most_pixels);
        let is_wanted = |block: &PixelGrid| {
            fine.pixels() <= MOST_PIXELS_CLIPPED
                || wanted.iter().any(|&[west, south, east, north]| {
                    let [left, top] = block.locate(LonLat { lon: west, lat: north });
                    let right = left + (east - west) / block.lon_step_deg;
                    let bottom = top + (north - south) / block.lat_step_deg;
                    right > 0.0
                        && bottom > 0.0
                        && left < block.columns as f64
                        && top < block.rows as f64
                })
        };
        let factor = (grid.lat_step_deg / fine.lat_step_deg).round() as usize;
        let field = self.resample_blocks(
            grid,
            BLOCK.map(|side| side.div_ceil(factor)),
            is_wanted,
            headway,
        )?;
        Ok(Some(field).filter(Field::has_values))
    }

    /// The pixels under a box, to look single places up in, thinned to about `most_pixels`.
    pub fn detail(&self, bounds: Bounds, most_pixels: usize) -> Result<Option<Field>> {
        let Some(mut grid) = self.grid_over(bounds) else { return Ok(None) };
        // A projected pixel's edges run across this grid's, so finer ones follow them more closely.
        if self.tiles().iter().any(|tile| tile.grid.is_projected()) {
            let parts = (most_pixels / grid.pixels()).isqrt().clamp(1, 8);
            grid = grid.subdivided(grid.widest_pixel_km()[1] / parts as f64);
        }
        self.resample(grid.coarsened(most_pixels)).map(Some)
    }

    fn resample_blocks(
        &self,
        grid: PixelGrid,
        size: [usize; 2],
        is_wanted: impl Fn(&PixelGrid) -> bool,
        headway: Headway,
    ) -> Result<Field> {
        let (mut field, each) = (Field::empty(grid), headway.each_of(grid.corners(size).count()));
        for corner in grid.corners(size).inspect(|_| each.complete()) {
            let mut block = Field::empty(grid.block(corner, size));
            if !is_wanted(&block.grid) {
                continue;
            }
            self.tiles().iter().try_for_each(|tile| fill_gaps(&mut block, tile))?;
            for (row, values) in (corner[1]..).zip(block.values.chunks(block.grid.columns)) {
                field.values[row * grid.columns + corner[0]..][..values.len()]
                    .copy_from_slice(values);
            }
        }
        Ok(field)
    }
}

/// A pixel of the block, and the tile's column and row under it.
type Pick = (usize, [usize; 2]);

fn fill_gaps(block: &mut Field, tile: &Raster) -> Result<()> {
    if let Some((columns, rows)) = tile.grid.lines_under(&block.grid, MOST_PIXELS_READ_AT_ONCE) {
        return fill_by_lines(block, tile, (&columns, &rows));
    }
    let under = with_gdal(|| tile.grid.pixels_under(&block.grid));
    let picks = under.into_iter().enumerate().filter(|(index, _)| block.values[*index].is_nan());
    let mut picks: Vec<Pick> = picks.filter_map(|(index, pixel)| Some((index, pixel?))).collect();
    read_picks(&mut picks, tile, &mut block.values)
}

/// The quick way, where the tile's rows and columns run as the block's do.
fn fill_by_lines(
    block: &mut Field,
    tile: &Raster,
    (columns, rows): (&[usize], &[usize]),
) -> Result<()> {
    let extent = |lines: &[usize]| {
        let (first, last) = (lines[0], lines[lines.len() - 1]);
        (first.min(last), first.abs_diff(last) + 1)
    };
    let ((column, width), (row, height)) = (extent(columns), extent(rows));
    let read = tile.read(Window { column, row, width, height })?;
    for (values, y) in block.values.chunks_mut(columns.len()).zip(rows) {
        let line = &read[(y - row) * width..][..width];
        for (value, own) in values.iter_mut().zip(columns.iter().map(|x| line[x - column])) {
            if value.is_nan() && own.is_finite() {
                *value = own as f32;
            }
        }
    }
    Ok(())
}

/// Halves a window that is too large, as when a block takes in both ends of a global grid.
fn read_picks(picks: &mut [Pick], tile: &Raster, values: &mut [f32]) -> Result<()> {
    let span = |axis: usize| {
        let along = picks.iter().map(|pick| pick.1[axis]);
        along.clone().min().zip(along.max()).map(|(first, last)| (first, last - first + 1))
    };
    let Some(((column, width), (row, height))) = span(0).zip(span(1)) else { return Ok(()) };
    if width * height > MOST_PIXELS_READ_AT_ONCE {
        let (axis, middle) =
            if width > 4 * height { (0, column + width / 2) } else { (1, row + height / 2) };
        picks.sort_unstable_by_key(|pick| pick.1[axis]);
        let (first, second) =
            picks.split_at_mut(picks.partition_point(|pick| pick.1[axis] < middle));
        read_picks(first, tile, values)?;
        return read_picks(second, tile, values);
    }
    let read = tile.read(Window { column, row, width, height })?;
    for &mut (index, [x, y]) in picks {
        let value = read[(y - row) * width + x - column];
        if value.is_finite() {
            values[index] = value as f32;
        }
    }
    Ok(())
}
