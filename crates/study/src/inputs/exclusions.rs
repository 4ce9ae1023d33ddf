//! Opens the layers of `[[exclusion]]`, and says which of them test nothing.

use std::sync::Arc;

use offing_core::text::list;
use offing_core::{Bounds, Error, Headway, LonLat, Notices, PixelGrid, Result, Subject};
use offing_core::{widened, wrap_lon_deg};
use offing_geodata::{Mosaic, Obstacles, Raster, RasterKind};

use super::fetching::fitness;
use super::zones::Zone;
use crate::config::Exclusion;
use crate::warnings::UNTESTED_EXCLUSION;

/// A layer may rightly have nothing near a study. Beyond this, it is more likely misplaced.
const MISPLACED_KM: f64 = 500.0;
/// A raster that was cut to a zone may miss a sliver of it.
const LEAST_ZONE_SHARE: f64 = 0.98;

pub(crate) enum Excluded {
    Vector(Box<Obstacles>),
    Raster(Mosaic),
}

/// What the exclusions and the criteria are to be tested on.
pub(crate) struct Grounds<'a> {
    pub(crate) zones: &'a [Arc<Zone>],
    pub(crate) map: Option<PixelGrid>,
    /// Holds those, and all that is drawn about them.
    pub(crate) window: Bounds,
}

impl Excluded {
    pub(crate) fn open(
        entry: &Exclusion,
        grounds: &Grounds,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Excluded> {
        if entry.range.is_some() {
            let kind = RasterKind { noun: "values to exclude", names: &[] };
            let raster = Mosaic::new(vec![Raster::open(&entry.file.path, kind, notices)?]);
            grounds.review_raster(entry, &raster, notices);
            headway.complete();
            return Ok(Excluded::Raster(raster));
        }
        if fitness::is_rightly_empty(&entry.file.path) {
            headway.complete();
            return Ok(Excluded::Vector(Box::new(Obstacles::none(
                grounds.window,
                entry.buffer_km,
            )?)));
        }
        let layer =
            Obstacles::read(&entry.file, grounds.window, entry.buffer_km, headway, notices)?;
        if entry.buffer_km == 0.0 && layer.features().has_lines() {
            let cause = format!(
                "the exclusion \"{}\" has lines or points, which cover no area",
                entry.name
            );
            let remedy = "Give it a buffer_km, or select its polygons with `where`.";
            return Err(entry.origin.blame(Error::input(cause, remedy)));
        }
        if let Some(extent) = layer.lies_elsewhere() {
            grounds.review_far_layer(entry, extent, notices);
        }
        Ok(Excluded::Vector(Box::new(layer)))
    }

    /// For zones that were found after it was opened.
    pub(crate) fn review_found(
        &self,
        entry: &Exclusion,
        zones: &[Arc<Zone>],
        notices: &mut Notices,
    ) {
        if let Excluded::Raster(raster) = self {
            review_reach(entry, raster, zones, notices);
        }
    }
}

impl Grounds<'_> {
    /// Beyond its edge, a raster excludes nothing.
    fn review_raster(&self, entry: &Exclusion, raster: &Mosaic, notices: &mut Notices) {
        let map_share = self.map.map(|map| {
            let own = raster.grid_over(map.bounds()).map(|own| map.clipped(own.bounds()));
            own.map_or(0.0, |own| own.pixels() as f64 / map.pixels() as f64)
        });
        let named = named(entry);
        let reaches_a_zone = self.zones.iter().any(|zone| raster.covers(&zone.shape));
        if !reaches_a_zone && map_share.unwrap_or(0.0) == 0.0 {
            let about = raster.bounds().map(|own| format!(" It lies about {}.", middle(own)));
            let message = format!(
                "{named} reaches {}, so nothing was tested against it.{} Check the file and its \
                 coordinate system.",
                self.none_of_them(),
                about.unwrap_or_default()
            );
            return notices.warn(UNTESTED_EXCLUSION, message);
        }
        review_reach(entry, raster, self.zones, notices);
        if let Some(share) = map_share.filter(|share| *share < 0.95) {
            let percent = share * 100.0;
            notices.note(format!(
                "{named} covers {percent:.0} % of the map, and excludes nothing beyond."
            ));
        }
    }

    pub(super) fn is_far_from(&self, extent: Bounds) -> bool {
        let around = widened(self.window, MISPLACED_KM);
        let apart_deg = |axis: usize| {
            let between =
                around[axis].midpoint(around[axis + 2]) - extent[axis].midpoint(extent[axis + 2]);
            wrap_lon_deg(between).abs()
                - (around[axis + 2] - around[axis] + extent[axis + 2] - extent[axis]) / 2.0
        };
        apart_deg(0).max(apart_deg(1)) > 0.0
    }

    fn review_far_layer(&self, entry: &Exclusion, extent: Bounds, notices: &mut Notices) {
        let (named, none) = (named(entry), self.none_of_them());
        if self.is_far_from(extent) {
            let message = format!(
                "{named} reaches {none}, and lies about {}, over {MISPLACED_KM} km away. Check its \
                 coordinate system, and that lon and lat are not swapped.",
                middle(extent)
            );
            notices.warn(UNTESTED_EXCLUSION, message);
        } else {
            notices.note(format!("{named} has no feature near the study, so it excludes nothing."));
        }
    }

    fn none_of_them(&self) -> &'static str {
        match (self.zones.is_empty(), self.map.is_some()) {
            (false, true) => "no zone and none of the map",
            (true, true) => "none of the map",
            (_, false) => "no zone",
        }
    }
}

fn review_reach(entry: &Exclusion, raster: &Mosaic, zones: &[Arc<Zone>], notices: &mut Notices) {
    let shares =
        zones.iter().map(|zone| (zone.id.as_str(), raster.share_within_a_tile(&zone.shape)));
    let missed: Vec<(&str, f64)> = shares.filter(|(_, share)| *share < LEAST_ZONE_SHARE).collect();
    if missed.is_empty() {
        return;
    }
    let describe = |(id, share): &(&str, f64)| match (1.0 - share) * 100.0 {
        percent if percent < 99.5 => format!("{percent:.0} % of {id}"),
        _ => (*id).to_owned(),
    };
    let message = format!(
        "{} does not reach {}, so nothing there was tested against it.",
        named(entry),
        list(missed.iter().map(describe), 8)
    );
    notices.warn_about(Subject::zones(missed.iter().map(|own| own.0)), UNTESTED_EXCLUSION, message);
}

fn named(entry: &Exclusion) -> String {
    format!("The exclusion \"{}\" ({})", entry.name, entry.file.path.display())
}

pub(super) fn middle([west, south, east, north]: Bounds) -> LonLat {
    LonLat { lon: west.midpoint(east), lat: south.midpoint(north) }
}
