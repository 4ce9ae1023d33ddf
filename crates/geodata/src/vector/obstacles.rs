//! A layer that rules ground out, however large it is.

use geo::{BoundingRect, LineString, Rect};
use offing_core::{Bounds, Headway, Notices, Result, widened};

use super::layer::{Need, Record, Scan};
use super::pages::PageWriter;
use super::pieces::Cutter;
use super::{Features, VectorSource};
use crate::geometry::lines::rect;

/// The part of a layer that lies near a study, with its buffer.
///
/// The file is read once, and what matters of it is kept by place in a temporary file. So memory
/// follows the pixels that are asked about, and not the layer.
#[derive(Debug)]
pub struct Obstacles {
    features: Features,
    pub(super) window: Bounds,
    pub(super) buffer_km: f64,
    extent: Option<Bounds>,
    is_in_window: bool,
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

    /// A layer that is known to hold nothing.
    pub fn none(window: Bounds, buffer_km: f64) -> Result<Obstacles> {
        let features = Features::of_pages(PageWriter::new().finish()?, window, false);
        Ok(Obstacles { features, window, buffer_km, extent: None, is_in_window: false })
    }

    /// What was kept, to test pixels against.
    pub fn features(&self) -> &Features {
        &self.features
    }

    /// If none of it lies near the window: a box round a vertex of each of its features.
    pub fn lies_elsewhere(&self) -> Option<Bounds> {
        self.extent.filter(|_| !self.is_in_window)
    }
}
