//! A layer that rules ground out, however large it is.

use geo::{BoundingRect, LineString, Rect};
use offing_core::{
    Bounds, Field, Headway, KM_PER_DEG, LonLat, Notices, PixelGrid, Result, widened,
};

use super::layer::{Need, Record, Scan};
use super::pages::PageWriter;
use super::pieces::Cutter;
use super::{Features, VectorSource};
use crate::geometry::lines::{rect, without_straights};
use crate::geometry::longitude::turns_towards;
use crate::zero_contour;

/// The part of a layer that lies near a study, with its buffer.
///
/// The file is read once, and what matters of it is kept by place in a temporary file. So memory
/// follows the pixels that are asked about, and not the layer.
#[derive(Debug)]
pub struct Obstacles {
    features: Features,
    window: Bounds,
    buffer_km: f64,
    extent: Option<Bounds>,
    is_in_window: bool,
}

/// A layer's outlines, to look at.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Sketch {
    /// Its lines and the rings of its polygons; or the edge of its mask, buffer included.
    pub lines: Vec<Vec<LonLat>>,
    /// Its points.
    pub points: Vec<LonLat>,
    /// If it is drawn from a mask, the side of that mask's pixels.
    pub pixel_km: Option<f64>,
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

impl Obstacles {
    /// Reads what lies within `buffer_km` of `window`. Only pixels in that can be asked about.
    pub fn read(
        source: &VectorSource,
        window: Bounds,
        buffer_km: f64,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Obstacles> {
        let around = widened(window, buffer_km + 1.0);
        let (mut writer, mut is_in_window) = (PageWriter::new(), false);
        let keep = |bounds, piece| {
            is_in_window = true;
            writer.add(bounds, piece)
        };
        let mut cutter = Cutter { window: rect(around), keep };
        let (mut extent, mut has_lines, mut mixed) = (None::<Rect>, false, 0);
        let scan = Scan { source, need: Need::Outlines, window: Some(around), headway };
        scan.each(notices, |Record { mut parts, .. }| {
            // A label's point beside its polygon, as KML has them.
            if buffer_km == 0.0 && !parts.polygons.is_empty() {
                mixed += usize::from(parts.lines.iter().any(|line| line.len() > 1));
                parts.lines.clear();
            }
            has_lines |= !parts.lines.is_empty();
            let shells = parts.polygons.iter().map(|polygon| &polygon.exterior().0);
            let starts = parts.lines.iter().chain(shells).filter_map(|line| line.first().copied());
            let corners = extent.into_iter().flat_map(|own| [own.min(), own.max()]);
            extent = corners.chain(starts).collect::<LineString>().bounding_rect();
            cutter.cut(parts)
        })?;
        if mixed > 0 {
            notices.note(format!(
                "{}: {} lines beside polygons. Without buffer_km, only the polygons exclude.",
                source.path.display(),
                offing_core::text::count(mixed, "feature")
                    + if mixed == 1 { " has" } else { " have" }
            ));
        }
        Ok(Obstacles {
            features: Features::of_pages(writer.finish()?, window, has_lines),
            window,
            buffer_km,
            extent: extent.map(|own| [own.min().x, own.min().y, own.max().x, own.max().y]),
            is_in_window,
        })
    }

    /// What was kept, to test pixels against.
    pub fn features(&self) -> &Features {
        &self.features
    }

    /// If none of it lies near the window: a box round a vertex of each of its features.
    pub fn lies_elsewhere(&self) -> Option<Bounds> {
        self.extent.filter(|_| !self.is_in_window)
    }

    /// Its outlines in a box. Past the limits, those of its mask within `view`, on pixels as fine
    /// as the limits allow.
    pub fn sketch(
        &self,
        bounds: Bounds,
        view: Bounds,
        SketchLimits { most_vertices, most_points }: SketchLimits,
        headway: Headway,
    ) -> Result<Sketch> {
        if let Some(part) = self.features.part(bounds, most_vertices)? {
            let (lines, points) = part.within(bounds);
            if points.len() <= most_points {
                return Ok(Sketch { lines, points, pixel_km: None });
            }
        }
        let mask = self.mask(view, headway)?;
        let mut leap = 1;
        loop {
            let field = framed(&mask, leap);
            let mut lines = zero_contour(&field);
            lines.iter_mut().for_each(without_straights);
            let vertices: usize = lines.iter().map(Vec::len).sum();
            if vertices <= most_vertices.max(16) {
                let pixel_km = Some(field.grid.lat_step_deg * KM_PER_DEG);
                return Ok(Sketch { lines, points: Vec::new(), pixel_km });
            }
            leap += leap.div_ceil(2);
        }
    }

    /// 1 where it rules the ground out, and elsewhere -1.
    fn mask(&self, view: Bounds, headway: Headway) -> Result<Field> {
        const PIXELS: f64 = 500_000.0;
        const BAND_ROWS: usize = 128;
        let turn_deg =
            turns_towards(view[0].midpoint(view[2]), self.window[0].midpoint(self.window[2]));
        let [west, east] =
            [view[0], view[2]].map(|lon| (lon + turn_deg).clamp(self.window[0], self.window[2]));
        let [south, north] =
            [view[1], view[3]].map(|lat| lat.clamp(self.window[1], self.window[3]));
        let shrink = south.midpoint(north).to_radians().cos();
        let step_deg = ((east - west) * shrink * (north - south) / PIXELS).sqrt();
        let [columns, rows] =
            [(east - west) * shrink, north - south].map(|side| ((side / step_deg) as usize).max(1));
        let grid = PixelGrid {
            west_deg: west,
            north_deg: north,
            lon_step_deg: (east - west) / columns as f64,
            lat_step_deg: (north - south) / rows as f64,
            columns,
            rows,
        };
        let mut values = Vec::with_capacity(grid.pixels());
        for corner in grid.corners([columns, BAND_ROWS]) {
            let band = grid.block(corner, [columns, BAND_ROWS]);
            let inside = self.features.pixels_inside(&band)?;
            let near = self.features.pixels_within(self.buffer_km, &band)?;
            let sign = |(inside, near): (bool, bool)| if inside || near { 1.0 } else { -1.0 };
            values.extend(inside.into_iter().zip(near).map(sign));
            headway.part(band.rows as f64 / rows as f64).complete();
        }
        Ok(Field { grid, values })
    }
}

/// Every `leap`th pixel of a mask, in a frame of open ground so that each outline closes.
fn framed(mask: &Field, leap: usize) -> Field {
    let corner = mask.grid.place(-(leap as f64), -(leap as f64));
    let grid = PixelGrid {
        west_deg: corner.lon,
        north_deg: corner.lat,
        lon_step_deg: mask.grid.lon_step_deg * leap as f64,
        lat_step_deg: mask.grid.lat_step_deg * leap as f64,
        columns: mask.grid.columns.div_ceil(leap) + 2,
        rows: mask.grid.rows.div_ceil(leap) + 2,
    };
    let value = |pixel| mask.at(grid.centre(pixel % grid.columns, pixel / grid.columns));
    Field { grid, values: (0..grid.pixels()).map(|pixel| value(pixel).unwrap_or(-1.0)).collect() }
}
