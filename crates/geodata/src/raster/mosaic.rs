use geo::bool_ops::FillRule;
use geo::orient::Direction;
use geo::{Area, BooleanOps, BoundingRect, Coord, Intersects, MultiPolygon, Orient, Polygon, Rect};
use offing_core::{Error, LonLat, Notices, Result};

use super::Raster;
use super::cover::covered_shares;
use super::grid::{Grid, Window};
use crate::geometry::ellipsoid::area_km2;
use crate::library::with_gdal;
use crate::{Shape, UNDECLARED_NODATA};

/// One raster, or several tiles on any mix of grids. Where tiles overlap, the first that holds a
/// value counts.
#[derive(Debug)]
pub struct Mosaic {
    tiles: Vec<Raster>,
}

impl Mosaic {
    /// Joins tiles, the preferred first.
    pub fn new(tiles: Vec<Raster>) -> Self {
        Self { tiles }
    }

    /// The tiles, in order.
    pub fn tiles(&self) -> &[Raster] {
        &self.tiles
    }

    /// Whether any of the shape lies within a tile's extent. No pixel is read.
    pub fn covers(&self, shape: &Shape) -> bool {
        let pieces = shape.pieces();
        let meets = |grid: &Grid, turn| {
            let mut placed = pieces.iter().filter_map(|piece| grid.place(piece, turn));
            placed.any(|polygon| polygon.intersects(&grid.whole.rect()))
        };
        with_gdal(|| self.passes().any(|(tile, turn)| meets(&tile.grid, turn)))
    }

    /// The greatest share of the shape that lies within one tile's extent. No pixel is read.
    pub fn share_within_a_tile(&self, shape: &Shape) -> f64 {
        let pieces = shape.pieces();
        let within_km2 = |grid: &Grid, piece: &Polygon, turn: f64| {
            let placed = grid.place(piece, turn).filter(|own| own.unsigned_area() > 0.0)?;
            let within = placed.intersection(&grid.whole.rect().to_polygon());
            Some(area_km2([piece]) * within.unsigned_area() / placed.unsigned_area())
        };
        let share = |tile: &Raster| {
            let passes = pieces.iter().flat_map(|piece| Grid::TURNS.map(|turn| (piece, turn)));
            let each_km2 = passes.filter_map(|(piece, turn)| within_km2(&tile.grid, piece, turn));
            (each_km2.sum::<f64>() / area_km2(&pieces)).min(1.0)
        };
        with_gdal(|| self.tiles.iter().map(share).fold(0.0, f64::max))
    }

    /// Calls `visit` with the value of each pixel under the shape and the area in km² that they
    /// share. Returns the share of the shape that lies on pixels with a value.
    pub fn overlay(
        &self,
        shape: &Shape,
        notices: &mut Notices,
        mut visit: impl FnMut(f64, f64),
    ) -> Result<f64> {
        let sliver_km2 = shape.area_km2() * SLIVER;
        let mut is_touched = false;
        let mut visit = |value, area_km2| {
            is_touched = true;
            visit(value, area_km2);
        };
        // Each pass takes its part away, so ground under two tiles, or under both ends of a
        // global grid, counts once.
        let mut uncovered = shape.pieces();
        for (tile, turn) in self.passes() {
            for piece in std::mem::take(&mut uncovered) {
                let rest = with_gdal(|| take_from(piece, tile, turn, notices, &mut visit))?;
                uncovered.extend(rest.into_iter().filter(|part| area_km2([part]) > sliver_km2));
            }
        }
        let coverage = 1.0 - area_km2(&uncovered) / shape.area_km2();
        Ok(if is_touched { coverage.max(SLIVER) } else { 0.0 })
    }

    /// Whether a place lies within a tile's extent.
    pub(super) fn reaches(&self, place: LonLat) -> bool {
        self.tiles.iter().any(|tile| tile.grid.pixel_at(place).is_some())
    }

    fn passes(&self) -> impl Iterator<Item = (&Raster, f64)> {
        self.tiles.iter().flat_map(|tile| Grid::TURNS.map(|turn| (tile, turn)))
    }
}

/// An overlap under this share is rounding, as where a zone's side follows a pixel's.
const SLIVER: f64 = 1e-6;
const PIXELS_READ_AT_ONCE: usize = 1 << 20;
const MOST_PIXELS_UNDER_A_SHAPE: usize = 100_000_000;

/// Visits a tile's pixels under `piece`, and returns what of the piece they leave uncovered.
fn take_from(
    piece: Polygon,
    tile: &Raster,
    turn: f64,
    notices: &mut Notices,
    visit: &mut impl FnMut(f64, f64),
) -> Result<Vec<Polygon>> {
    let grid = &tile.grid;
    let Some(placed) = grid.place(&piece, turn) else { return Ok(vec![piece]) };
    let Some(bounds) = placed.bounding_rect() else { return Ok(vec![piece]) };
    let Some(window) = window_under(bounds, grid.whole) else { return Ok(vec![piece]) };
    if window.len() > MOST_PIXELS_UNDER_A_SHAPE {
        return Err(Error::input(
            format!("the zone spans {} by {} of its pixels", window.width, window.height),
            "Use a smaller zone, or coarsen the raster with gdalwarp -tr.",
        )
        .in_file(&tile.path));
    }
    let off_the_map = || {
        Error::input(
            "the zone lies across the edge of the raster's projection",
            "Reproject the raster: gdalwarp -t_srs EPSG:4326 in out.tif",
        )
        .in_file(&tile.path)
    };
    let areas = PixelAreas::new(grid, window, bounds).ok_or_else(off_the_map)?;
    let area_px = placed.unsigned_area();
    // A polygon torn by a projection's seam is smeared across the whole map.
    if grid.is_projected() && area_px * areas.middle_km2 > 2.0 * area_km2([&piece]) {
        return Err(off_the_map());
    }

    let least_share = SLIVER * area_px.min(1.0);
    let mut gaps: Vec<Rect> = Vec::new();
    let rows_at_once = (PIXELS_READ_AT_ONCE / window.width).max(1);
    for skipped in (0..window.height).step_by(rows_at_once) {
        let height = rows_at_once.min(window.height - skipped);
        let strip = Window { row: window.row + skipped, height, ..window };
        let values = tile.read(strip)?;
        tile.check_fills_in(strip, &values)?;
        let pixels = values.into_iter().zip(covered_shares(&placed, strip));
        for (index, (value, share)) in pixels.enumerate().filter(|(_, p)| p.1 > least_share) {
            let (column, row) = (index % window.width, skipped + index / window.width);
            if value.is_finite() {
                visit(value, share * areas.km2(column, row));
                continue;
            }
            if value.is_infinite() {
                warn_of_impossible_values(tile, notices);
            }
            let (column, row) = (window.column + column, window.row + row);
            add_gap(&mut gaps, Window { column, row, width: 1, height: 1 }.rect());
        }
    }

    let rest = parts_left(&placed, bounds, window, &gaps);
    let near_lon = piece.bounding_rect().map_or(0.0, |bounds| bounds.center().x);
    rest.iter().map(|part| grid.unplace(part, near_lon).ok_or_else(off_the_map)).collect()
}

fn warn_of_impossible_values(tile: &Raster, notices: &mut Notices) {
    notices.warn(
        UNDECLARED_NODATA,
        format!(
            "{} holds impossible or undeclared fill values, which count as missing. To declare one, \
             set `nodata` beside its path in the config.",
            tile.path.display()
        ),
    );
}

fn window_under(bounds: Rect, whole: Window) -> Option<Window> {
    let (column, row) = (bounds.min().x as usize, bounds.min().y as usize);
    let width = (bounds.max().x.ceil() as usize).min(whole.width).checked_sub(column)?;
    let height = (bounds.max().y.ceil() as usize).min(whole.height).checked_sub(row)?;
    Some(Window { column, row, width, height }).filter(|window| window.len() > 0)
}

/// Joins a pixel to the run before it, where they touch.
fn add_gap(gaps: &mut Vec<Rect>, pixel: Rect) {
    match gaps.last_mut() {
        Some(run) if run.min().y == pixel.min().y && run.max().x == pixel.min().x => {
            run.set_max(pixel.max());
        }
        _ => gaps.push(pixel),
    }
}

/// The parts of a polygon that lie outside the window or on its gaps.
fn parts_left(placed: &Polygon, bounds: Rect, window: Window, gaps: &[Rect]) -> MultiPolygon {
    let (outer, inner) = (bounds, window.rect());
    let beyond = [
        (outer.min(), Coord { x: inner.min().x, y: outer.max().y }),
        (outer.min(), Coord { x: outer.max().x, y: inner.min().y }),
        (Coord { x: inner.max().x, y: outer.min().y }, outer.max()),
        (Coord { x: outer.min().x, y: inner.max().y }, outer.max()),
    ];
    let beyond = beyond.into_iter().filter(|(min, max)| min.x < max.x && min.y < max.y);
    let missing: MultiPolygon = beyond
        .map(|(min, max)| Rect::new(min, max))
        .chain(gaps.iter().copied())
        .map(Rect::to_polygon)
        .collect();
    if missing.0.is_empty() {
        return missing;
    }
    placed.orient(Direction::Default).intersection_with_fill_rule(&missing, FillRule::NonZero)
}

/// Pixels' ground areas in a window, as a row's factor times a column's. That is exact on grids
/// of longitude and latitude and on Mercator, and close wherever the scale changes slowly.
struct PixelAreas {
    middle_km2: f64,
    by_column_km2: Vec<f64>,
    by_row_km2: Vec<f64>,
}

impl PixelAreas {
    /// A pixel larger than the shape is measured where the shape lies in it.
    fn new(grid: &Grid, window: Window, bounds: Rect) -> Option<Self> {
        let middle_of = |start: usize, length: usize, low: f64, high: f64| {
            ((start as f64).max(low) + ((start + length) as f64).min(high)) / 2.0
        };
        let x = |column, width| middle_of(column, width, bounds.min().x, bounds.max().x);
        let y = |row, height| middle_of(row, height, bounds.min().y, bounds.max().y);
        let middle = Coord { x: x(window.column, window.width), y: y(window.row, window.height) };
        let across = (0..window.width).map(|i| Coord { x: x(window.column + i, 1), ..middle });
        let down = (0..window.height).map(|i| Coord { y: y(window.row + i, 1), ..middle });
        Some(Self {
            middle_km2: *grid.pixel_areas_km2(&[middle])?.first()?,
            by_column_km2: grid.pixel_areas_km2(&across.collect::<Vec<_>>())?,
            by_row_km2: grid.pixel_areas_km2(&down.collect::<Vec<_>>())?,
        })
    }

    fn km2(&self, column: usize, row: usize) -> f64 {
        self.by_column_km2[column] * self.by_row_km2[row] / self.middle_km2
    }
}
