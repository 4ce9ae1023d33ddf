//! What is drawn on a map, on WGS 84.

use crate::LonLat;

/// West, south, east and north in degrees. East exceeds 180 for a box across that meridian.
pub type Bounds = [f64; 4];

/// A closed shell, then its holes.
pub type Rings = Vec<Vec<LonLat>>;

/// The length of a degree of latitude, good enough for margins and scale bars.
pub const KM_PER_DEG: f64 = 111.2;

/// The geometry of each row of a table, within -180 to 180.
#[derive(Clone, Debug)]
pub enum Geometry {
    /// A point for each row.
    Points(Vec<LonLat>),
    /// Lines for each row.
    Lines(Vec<Vec<Vec<LonLat>>>),
    /// Polygons for each row, wound as RFC 7946 asks.
    Areas(Vec<Vec<Rings>>),
}

/// Pixels in rows of equal latitude, north first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PixelGrid {
    /// The outer edge of the first column.
    pub west_deg: f64,
    /// The outer edge of the first row.
    pub north_deg: f64,
    /// A pixel's width.
    pub lon_step_deg: f64,
    /// A pixel's height.
    pub lat_step_deg: f64,
    /// Pixels in a row.
    pub columns: usize,
    /// Pixels in a column.
    pub rows: usize,
}

impl PixelGrid {
    /// How many pixels there are.
    pub fn pixels(&self) -> usize {
        self.columns * self.rows
    }

    /// The outer edges.
    pub fn bounds(&self) -> Bounds {
        let far = self.place(self.columns as f64, self.rows as f64);
        [self.west_deg, far.lat, far.lon, self.north_deg]
    }

    /// The place at a number of pixels east and south of the north-west corner.
    pub fn place(&self, x: f64, y: f64) -> LonLat {
        LonLat {
            lon: self.west_deg + x * self.lon_step_deg,
            lat: self.north_deg - y * self.lat_step_deg,
        }
    }

    /// The middle of a pixel.
    pub fn centre(&self, column: usize, row: usize) -> LonLat {
        self.place(column as f64 + 0.5, row as f64 + 0.5)
    }

    /// The reverse of [`Self::place`], at the turn of longitude nearest to the grid.
    pub fn locate(&self, place: LonLat) -> [f64; 2] {
        let middle_deg = self.west_deg + self.columns as f64 * self.lon_step_deg / 2.0;
        let lon = place.lon + 360.0 * ((middle_deg - place.lon) / 360.0).round();
        [
            (lon - self.west_deg) / self.lon_step_deg,
            (self.north_deg - place.lat) / self.lat_step_deg,
        ]
    }

    /// A block of the same pixels, cut short at the grid's far edges.
    #[must_use]
    pub fn block(&self, [column, row]: [usize; 2], [columns, rows]: [usize; 2]) -> PixelGrid {
        let corner = self.place(column as f64, row as f64);
        PixelGrid {
            west_deg: corner.lon,
            north_deg: corner.lat,
            columns: columns.min(self.columns - column),
            rows: rows.min(self.rows - row),
            ..*self
        }
    }

    /// The first column and row of each block of a size, row by row.
    pub fn corners(&self, size: [usize; 2]) -> impl Iterator<Item = [usize; 2]> + use<> {
        let (columns, rows) = (self.columns, self.rows);
        (0..rows)
            .step_by(size[1])
            .flat_map(move |row| (0..columns).step_by(size[0]).map(move |column| [column, row]))
    }

    /// The same ground in at most about `most` pixels. The factor is odd, so that a coarse
    /// pixel's centre is a fine pixel's.
    #[must_use]
    pub fn coarsened(&self, most: usize) -> PixelGrid {
        let factor = (self.pixels() as f64 / most as f64).sqrt().ceil() as usize | 1;
        PixelGrid {
            lon_step_deg: self.lon_step_deg * factor as f64,
            lat_step_deg: self.lat_step_deg * factor as f64,
            columns: self.columns.div_ceil(factor),
            rows: self.rows.div_ceil(factor),
            ..*self
        }
    }
}

/// A value for each pixel of a grid, row by row; NaN where there is none.
#[derive(Clone, Debug)]
pub struct Field {
    /// Where the pixels lie.
    pub grid: PixelGrid,
    /// Their values.
    pub values: Vec<f32>,
}

impl Field {
    /// A field without values.
    pub fn empty(grid: PixelGrid) -> Field {
        Field { grid, values: vec![f32::NAN; grid.pixels()] }
    }

    /// The value of the pixel that holds a place.
    pub fn at(&self, place: LonLat) -> Option<f32> {
        let [x, y] = self.grid.locate(place);
        let inside = (0.0..self.grid.columns as f64).contains(&x)
            && (0.0..self.grid.rows as f64).contains(&y);
        let value = inside.then(|| self.values[y as usize * self.grid.columns + x as usize]);
        value.filter(|value| !value.is_nan())
    }

    /// Whether any pixel has a value.
    pub fn has_values(&self) -> bool {
        self.values.iter().any(|value| !value.is_nan())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_grid_across_180_finds_western_longitudes_and_coarsens_onto_its_own_centres() {
        let grid = PixelGrid {
            west_deg: 179.0,
            north_deg: 1.0,
            lon_step_deg: 0.25,
            lat_step_deg: 0.5,
            columns: 8,
            rows: 4,
        };
        let field = Field { grid, values: (0..32u8).map(f32::from).collect() };
        assert_eq!(field.at(LonLat { lon: -179.9, lat: 0.4 }), Some(12.0));
        assert_eq!(field.at(LonLat { lon: -178.9, lat: 0.4 }), None);
        assert_eq!(grid.coarsened(8).centre(0, 0), grid.centre(1, 1));
        assert_eq!(grid.coarsened(32), grid);
    }
}
