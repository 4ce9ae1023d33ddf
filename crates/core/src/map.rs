//! What is drawn on a map, on WGS 84.

use crate::LonLat;

/// West, south, east and north in degrees. East exceeds 180 for a box across that meridian.
pub type Bounds = [f64; 4];

/// A closed shell, then its holes.
pub type Rings = Vec<Vec<LonLat>>;

/// The length of a degree of latitude, good enough for margins and scale bars.
pub const KM_PER_DEG: f64 = 111.2;

/// A box with a margin all round.
pub fn widened([west, south, east, north]: Bounds, margin_km: f64) -> Bounds {
    let margin_deg = margin_km / 110.5;
    let (south, north) = ((south - margin_deg).max(-90.0), (north + margin_deg).min(90.0));
    let shrink = south.abs().max(north.abs()).min(85.0).to_radians().cos();
    let across_deg = (margin_deg / shrink).min((360.0 - (east - west)) / 2.0).max(0.0);
    [west - across_deg, south, east + across_deg, north]
}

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
    #[inline]
    pub fn place(&self, x: f64, y: f64) -> LonLat {
        LonLat {
            lon: self.west_deg + x * self.lon_step_deg,
            lat: self.north_deg - y * self.lat_step_deg,
        }
    }

    /// The middle of a pixel.
    #[inline]
    pub fn centre(&self, column: usize, row: usize) -> LonLat {
        self.place(column as f64 + 0.5, row as f64 + 0.5)
    }

    /// The reverse of [`Self::place`], at the turn of longitude nearest to the grid.
    #[inline]
    pub fn locate(&self, place: LonLat) -> [f64; 2] {
        let middle_deg = self.west_deg + self.columns as f64 * self.lon_step_deg / 2.0;
        let lon = middle_deg + crate::wrap_lon_deg(place.lon - middle_deg);
        [
            (lon - self.west_deg) / self.lon_step_deg,
            (self.north_deg - place.lat) / self.lat_step_deg,
        ]
    }

    /// The least grid of the same pixels that covers a box.
    #[must_use]
    pub fn over(&self, [west, south, east, north]: Bounds) -> PixelGrid {
        let turn_deg = 360.0 * ((west - self.west_deg) / 360.0).round();
        // A box that follows pixel edges gains no pixel from rounding.
        let cover = |low: f64, high: f64, step: f64| {
            let first = (low / step + 1e-6).floor();
            (first * step, ((high / step - 1e-6).ceil() - first).max(1.0) as usize)
        };
        let origin_deg = self.west_deg + turn_deg;
        let (to_west, columns) = cover(west - origin_deg, east - origin_deg, self.lon_step_deg);
        let (to_north, rows) =
            cover(self.north_deg - north, self.north_deg - south, self.lat_step_deg);
        PixelGrid {
            west_deg: origin_deg + to_west,
            north_deg: self.north_deg - to_north,
            columns,
            rows,
            ..*self
        }
    }

    /// Those of its pixels that reach into a box.
    #[must_use]
    pub fn clipped(&self, [west, south, east, north]: Bounds) -> PixelGrid {
        let own = self.bounds();
        let turn_deg = 360.0 * ((own[0] + own[2] - west - east) / 720.0).round();
        let [west, east] = [west, east].map(|lon| (lon + turn_deg).clamp(own[0], own[2]));
        let [south, north] = [south, north].map(|lat| lat.clamp(own[1], own[3]));
        self.over([west, south, east, north])
    }

    /// The same ground, with each pixel split evenly until no side is much over `most_km`.
    #[must_use]
    pub fn subdivided(&self, most_km: f64) -> PixelGrid {
        let parts = |side_km: f64| (side_km / most_km - 0.01).ceil().max(1.0) as usize;
        self.split(self.widest_pixel_km().map(parts))
    }

    /// The same ground, with each pixel split into so many across and down.
    #[must_use]
    pub fn split(&self, [across, down]: [usize; 2]) -> PixelGrid {
        PixelGrid {
            lon_step_deg: self.lon_step_deg / across as f64,
            lat_step_deg: self.lat_step_deg / down as f64,
            columns: self.columns * across,
            rows: self.rows * down,
            ..*self
        }
    }

    /// With so many pixels across and down taken as one. The last may reach beyond the far edges.
    #[must_use]
    pub fn grouped(&self, [across, down]: [usize; 2]) -> PixelGrid {
        PixelGrid {
            lon_step_deg: self.lon_step_deg * across as f64,
            lat_step_deg: self.lat_step_deg * down as f64,
            columns: self.columns.div_ceil(across),
            rows: self.rows.div_ceil(down),
            ..*self
        }
    }

    /// The width and the height of the pixels in a row.
    pub fn pixel_km(&self, row: usize) -> [f64; 2] {
        const STEP_DEG: f64 = 0.01;
        let LonLat { lon, lat } = self.centre(0, row);
        let here = LonLat { lon, lat: lat.clamp(-89.9, 89.9) };
        let steps = [
            (LonLat { lon: lon + STEP_DEG, ..here }, self.lon_step_deg),
            (LonLat { lon, lat: here.lat + STEP_DEG }, self.lat_step_deg),
        ];
        steps.map(|(there, side_deg)| here.distance_km(there) * side_deg / STEP_DEG)
    }

    /// The same for the row nearest the equator.
    pub fn widest_pixel_km(&self) -> [f64; 2] {
        self.pixel_km(((self.north_deg / self.lat_step_deg) as usize).min(self.rows - 1))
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
        self.grouped([factor; 2])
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

/// Grows a box until its height is 0.5 to 0.75 of its width on the ground.
pub fn as_landscape(bounds: Bounds) -> Bounds {
    let [west, south, east, north] =
        widened(bounds, (bounds[2] - bounds[0]).max(bounds[3] - bounds[1]) * KM_PER_DEG / 30.0);
    let (lon, lat) = (west.midpoint(east), south.midpoint(north));
    let shrink = lat.to_radians().cos();
    let width_deg = (east - west).max((north - south) / 0.75 / shrink).min(360.0);
    let height_deg = (north - south).max(width_deg * shrink * 0.5);
    let lon = if lon - width_deg / 2.0 < -180.0 { lon + 360.0 } else { lon };
    [
        lon - width_deg / 2.0,
        (lat - height_deg / 2.0).max(-90.0),
        lon + width_deg / 2.0,
        (lat + height_deg / 2.0).min(90.0),
    ]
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
