//! Which zone of the last run each zone is. An id alone cannot say: found zones are numbered anew
//! on each run, and a given one may have been moved.

use std::collections::HashMap;
use std::path::Path;

use offing_core::Notices;
use offing_geodata::{Shape, VectorSource, read_zones};

/// A zone of the later run.
pub(super) struct Outline<'a> {
    pub(super) id: &'a str,
    pub(super) shape: Option<&'a Shape>,
    /// Whether `[discover]` proposed it.
    pub(super) is_found: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Match {
    /// `earlier` is its index in the last run's ranking.
    Same {
        earlier: usize,
        is_redrawn: bool,
    },
    /// Its id was that of other ground, so far away.
    Moved {
        km: f64,
    },
    New,
}

/// The share of two zones' ground that must be common to them.
const LEAST_SHARE: f64 = 0.5;

/// A run's zones in the order of their ranks, if its layer is still there and has `count`.
pub(super) fn stored_shapes(folder: &Path, count: usize) -> Option<Vec<Shape>> {
    let source = VectorSource { path: folder.join("zones.geojson"), ..VectorSource::default() };
    let zones = read_zones(&source, Some("rank"), &mut Notices::default()).ok()?;
    let is_ranked = zones.iter().map(|(rank, _)| rank.parse().ok()).eq((1..=count).map(Some));
    is_ranked.then(|| zones.into_iter().map(|(_, shape)| shape).collect())
}

/// Without the shapes of both, only a given zone's id can be trusted.
pub(super) fn matches(
    zones: &[Outline],
    earlier_ids: &[&str],
    shapes: Option<&[Shape]>,
) -> Vec<Match> {
    let index_of: HashMap<&str, usize> = earlier_ids.iter().copied().zip(0..).collect();
    let by_id = |zone: &Outline| match (index_of.get(zone.id), zone.shape.zip(shapes)) {
        (Some(&earlier), None) if !zone.is_found => Match::Same { earlier, is_redrawn: false },
        (Some(&earlier), Some((now, shapes))) => {
            let then = &shapes[earlier];
            // A zone that keeps its id may grow or shrink.
            match is_unchanged(now, then)
                || now.shared_km2(then) > LEAST_SHARE * now.area_km2().min(then.area_km2())
            {
                true => Match::Same { earlier, is_redrawn: !is_unchanged(now, then) },
                false => Match::Moved { km: now.centre().distance_km(then.centre()) },
            }
        }
        _ => Match::New,
    };
    let mut matches: Vec<Match> = zones.iter().map(by_id).collect();
    let mut left: Vec<Option<&Shape>> = shapes.unwrap_or_default().iter().map(Some).collect();
    for index in matches.iter().filter_map(|own| own.earlier()).filter(|_| shapes.is_some()) {
        left[index] = None;
    }
    for (zone, own) in zones.iter().zip(&mut matches).filter(|pair| pair.1.earlier().is_none()) {
        let Some(shape) = zone.shape else { continue };
        let shares = (left.iter().enumerate())
            .filter_map(|(index, then)| Some((index, common_share(shape, (*then)?))));
        let best = shares.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|best| best.1 > LEAST_SHARE);
        if let Some((earlier, _)) = best {
            let is_redrawn = left[earlier].take().is_some_and(|then| !is_unchanged(shape, then));
            *own = Match::Same { earlier, is_redrawn };
        }
    }
    matches
}

impl Match {
    pub(super) fn earlier(self) -> Option<usize> {
        if let Match::Same { earlier, .. } = self { Some(earlier) } else { None }
    }
}

/// As far as the layer's coordinates, which are to a centimetre, can tell.
fn is_unchanged(now: &Shape, then: &Shape) -> bool {
    let is_near = |(a, b): (f64, f64)| offing_core::wrap_lon_deg(a - b).abs() < 1e-6;
    now.bounds().into_iter().zip(then.bounds()).all(is_near)
        && (now.area_km2() / then.area_km2() - 1.0).abs() < 1e-3
        && now.centre().distance_km(then.centre()) < 0.01
}

/// Of all the ground that either covers.
fn common_share(now: &Shape, then: &Shape) -> f64 {
    let shared_km2 = now.shared_km2(then);
    shared_km2 / (now.area_km2() + then.area_km2() - shared_km2)
}
