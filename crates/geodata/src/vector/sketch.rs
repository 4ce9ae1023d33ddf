//! What an exclusion rules out, in a size that can be drawn.

use std::collections::HashMap;

use geo::{
    BooleanOps, Buffer, Coord, CoordsIter, LineString, MultiLineString, MultiPoint, MultiPolygon,
    Simplify,
};
use offing_core::{Bounds, Field, Headway, KM_PER_DEG, LonLat, PixelGrid, Result, widened};

use super::{Features, Obstacles};
use crate::geometry::Outline;
use crate::geometry::areas::{Ground, line};
use crate::geometry::ellipsoid::coord;
use crate::geometry::longitude::{turns_towards, unwrap_polygon};
use crate::geometry::planar::{densify, map_rings, rings};
use crate::{MapProjection, Mosaic, zero_contour};

/// The overlay of more buffers than this would take seconds.
const MOST_BUFFERED_VERTICES: usize = 20_000;
/// Every two vertices whose buffers meet add to the overlay. It takes about a second for this many.
const MOST_PAIRS: usize = 300_000;
/// Of the buffer: bends smaller than this change its edge by no more.
const SMALLEST_BEND: f64 = 0.01;
const MASK_PIXELS: f64 = 500_000.0;

/// An exclusion, to look at.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Sketch {
    /// Its lines and the rings of its polygons; or the edge of its mask, buffer included.
    pub lines: Vec<Vec<LonLat>>,
    /// Its points.
    pub points: Vec<LonLat>,
    /// If those are drawn from a mask, the side of that mask's pixels.
    pub pixel_km: Option<f64>,
    /// All that it rules out, buffer included.
    pub ground: Ground,
}

/// How much of a layer may be drawn as it is.
#[derive(Clone, Copy, Debug)]
pub struct SketchLimits {
    most_vertices: usize,
    most_points: usize,
}

impl SketchLimits {
    /// The vertices bound a mask's outline too.
    pub fn new(most_vertices: usize, most_points: usize) -> SketchLimits {
        SketchLimits { most_vertices, most_points }
    }
}

impl Sketch {
    /// The ground in `view` where a raster has an excluded value, or that is within a buffer of such.
    pub fn of_raster(
        raster: &Mosaic,
        is_excluded: impl Fn(f32) -> bool,
        buffer_km: f64,
        view: Bounds,
        limits: SketchLimits,
    ) -> Result<Sketch> {
        let mut mask = raster.resample(mask_grid(widened(view, buffer_km)))?;
        mask.values.iter_mut().for_each(|value| *value = sign(is_excluded(*value)));
        let outline = zero_contour(&mask);
        let edges = outline.iter().flat_map(|own| own.array_windows().copied());
        if buffer_km > 0.0
            && let Some(outline) = Features::of_edges(edges.collect())
        {
            let near = outline.pixels_within(buffer_km, &mask.grid)?;
            mask.values.iter_mut().zip(near).filter(|pair| pair.1).for_each(|pair| *pair.0 = 1.0);
        }
        Ok(Sketch { ground: Ground::above_zero(&mask, limits.most_vertices), ..Sketch::default() })
    }
}

impl Obstacles {
    /// Its outlines in a box. Past the limits, those of its mask within `view`, on pixels as fine
    /// as the limits allow.
    pub fn sketch(
        &self,
        bounds: Bounds,
        view: Bounds,
        SketchLimits { most_vertices, most_points }: SketchLimits,
        headway: Headway,
    ) -> Result<Sketch> {
        let masked = || Result::Ok(Ground::above_zero(&self.mask(view, headway)?, most_vertices));
        // What lies just outside may reach in with its buffer.
        let around = widened(bounds, self.buffer_km);
        if let Some(part) = self.features().part(around, most_vertices)? {
            let (lines, points) = part.within(around);
            if points.len() <= most_points {
                let own = Sketch { lines, points, ..Sketch::default() };
                let areas = part.areas().within(bounds);
                let ground = match self.buffer_km > 0.0 {
                    true => buffered(&own, &areas, self.buffer_km, &MapProjection::suiting(view)?),
                    false => Some(Ground::of(areas.0)),
                };
                return Ok(Sketch { ground: ground.map_or_else(masked, Ok)?, ..own });
            }
        }
        let ground = masked()?;
        let lines = ground.polygons.concat();
        Ok(Sketch { lines, points: Vec::new(), pixel_km: ground.pixel_km, ground })
    }

    fn mask(&self, view: Bounds, headway: Headway) -> Result<Field> {
        const BAND_ROWS: usize = 128;
        let window = self.window;
        let turn_deg = turns_towards(view[0].midpoint(view[2]), window[0].midpoint(window[2]));
        let [west, east] =
            [view[0], view[2]].map(|lon| (lon + turn_deg).clamp(window[0], window[2]));
        let [south, north] = [view[1], view[3]].map(|lat| lat.clamp(window[1], window[3]));
        let grid = mask_grid([west, south, east, north]);
        let mut values = Vec::with_capacity(grid.pixels());
        for corner in grid.corners([grid.columns, BAND_ROWS]) {
            let band = grid.block(corner, [grid.columns, BAND_ROWS]);
            let inside = self.features().pixels_inside(&band)?;
            let near = self.features().pixels_within(self.buffer_km, &band)?;
            values.extend(inside.into_iter().zip(near).map(|(inside, near)| sign(inside || near)));
            headway.part(band.rows as f64 / grid.rows as f64).complete();
        }
        Ok(Field { grid, values })
    }
}

/// Some polygons with all that is near a sketch's lines and points. `None` where that would be slow,
/// or the map is too wide for one scale.
fn buffered(
    sketch: &Sketch,
    areas: &MultiPolygon,
    buffer_km: f64,
    projection: &MapProjection,
) -> Option<Ground> {
    if !projection.is_true_to_scale() {
        return None;
    }
    let buffer_m = buffer_km * 1000.0;
    let in_metres = |own: &[Coord]| projection.to_metres(densify(own, Outline::LONGEST_EDGE_DEG));
    let lines = sketch.lines.iter().map(|own| in_metres(&line(own).0).map(LineString));
    let lines = lines.collect::<Option<MultiLineString>>()?.simplify(SMALLEST_BEND * buffer_m);
    let points = projection.to_metres(sketch.points.iter().copied().map(coord).collect())?;
    let vertices: Vec<Coord> = lines.coords_iter().chain(points.iter().copied()).collect();
    if vertices.len() > MOST_BUFFERED_VERTICES || near_pairs(&vertices, 2.0 * buffer_m) > MOST_PAIRS
    {
        return None;
    }
    let areas: MultiPolygon =
        areas.iter().map(|own| map_rings(own, in_metres)).collect::<Option<_>>()?;
    let whole =
        areas.union(&lines.buffer(buffer_m)).union(&MultiPoint::from(points).buffer(buffer_m));
    let in_degrees = |polygon| {
        let longest_m = Outline::LONGEST_EDGE_DEG * KM_PER_DEG * 1000.0;
        let rings = rings(polygon).map(|ring| projection.to_degrees(densify(&ring.0, longest_m)));
        unwrap_polygon(&rings.collect::<Option<Vec<_>>>()?)
    };
    Some(Ground::of(whole.iter().map(in_degrees).collect::<Option<_>>()?))
}

/// About how many pairs of points lie within a distance of each other, each point with itself too.
fn near_pairs(points: &[Coord], reach_m: f64) -> usize {
    let mut in_squares: HashMap<[i64; 2], usize> = HashMap::new();
    for Coord { x, y } in points {
        *in_squares.entry([x, y].map(|own| (own / reach_m).floor() as i64)).or_default() += 1;
    }
    in_squares.values().map(|count| count * count).sum()
}

fn mask_grid([west, south, east, north]: Bounds) -> PixelGrid {
    let shrink = south.midpoint(north).to_radians().cos();
    let step_deg = ((east - west) * shrink * (north - south) / MASK_PIXELS).sqrt();
    let [columns, rows] =
        [(east - west) * shrink, north - south].map(|side| ((side / step_deg) as usize).max(1));
    PixelGrid {
        west_deg: west,
        north_deg: north,
        lon_step_deg: (east - west) / columns as f64,
        lat_step_deg: (north - south) / rows as f64,
        columns,
        rows,
    }
}

/// A mask is above 0 where ground is ruled out.
fn sign(is_excluded: bool) -> f32 {
    if is_excluded { 1.0 } else { -1.0 }
}
