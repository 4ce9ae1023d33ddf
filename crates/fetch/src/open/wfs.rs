//! Features from a Web Feature Service, page by page.

use std::collections::HashSet;

use offing_core::{Bounds, Error, ErrorKind, Result};
use url::Url;

use super::collection::{Feature, Page, cut_at_180, gap_deg};
use super::pieces::unusable;
use super::{Pieces, Source};

const PAGE_FEATURES: usize = 500;
const MOST_FEATURES: usize = 200_000;
const MOST_MB: usize = 1000;

type Parameters<'a> = &'a [(&'a str, &'a str)];

/// Every feature that reaches into an area. Beyond the source's extent, nothing is asked.
pub(super) fn within(
    pieces: &Pieces,
    source: &Source,
    layer: &str,
    area: Bounds,
    more: Parameters,
) -> Result<Vec<Feature>> {
    let meets = |a, b, by_deg: f64| gap_deg(a, b).iter().all(|gap| *gap <= by_deg);
    let (mut all, mut seen) = (Vec::new(), HashSet::new());
    for part in cut_at_180(area) {
        if source.extent.is_some_and(|extent| !meets(extent, part, 0.0)) {
            continue;
        }
        let [west, south, east, north] = part;
        let ask =
            |bbox: String| matching(pieces, source, layer, &[more, &[("bbox", &bbox)]].concat());
        let lie_elsewhere = |features: &[Feature]| {
            let boxes = features.iter().filter_map(|feature| feature.bounds);
            boxes.filter(|own| !meets(*own, part, 0.5)).count() * 2 > features.len()
        };
        // GeoServer reads a box as longitude first under this short name of the system alone.
        let mut features = ask(format!("{west},{south},{east},{north},EPSG:4326"))?;
        // A server that reads it the other way would make a layer look empty. The long name
        // leaves no doubt that latitude comes first.
        if features.is_empty() {
            features = ask(format!("{south},{west},{north},{east},urn:ogc:def:crs:EPSG::4326"))?;
        }
        if lie_elsewhere(&features) {
            pieces.clear();
            let what =
                "sent features from outside the area: it may have swapped latitude and longitude";
            return Err(unusable(&source.address()?, what));
        }
        // One that crosses 180 degrees comes for both sides.
        features.retain(|feature| !seen.contains(&feature.content()));
        seen.extend(features.iter().map(Feature::content));
        all.extend(features);
    }
    Ok(all)
}

/// Every feature that a query matches: as many as the server says there are, and none twice.
pub(super) fn matching(
    pieces: &Pieces,
    source: &Source,
    layer: &str,
    query: Parameters,
) -> Result<Vec<Feature>> {
    let mut url = source.address()?;
    url.query_pairs_mut()
        .extend_pairs([("service", "WFS"), ("version", "2.0.0"), ("request", "GetFeature")])
        .extend_pairs([("typeNames", layer), ("outputFormat", "application/json")])
        .append_pair("srsName", "EPSG:4326")
        .extend_pairs(query);
    let first = page(pieces, &url, 0, PAGE_FEATURES)?;
    let matched = first.matched();
    refuse_vast(matched.unwrap_or(0), 0)?;
    let flaw = match (follow_pages(pieces, &url, first), matched) {
        (Ok(features), _) => return Ok(features),
        (Err(error), _) if error.kind() != ErrorKind::Failure => return Err(error),
        // GeoServer cannot page a layer that has no key, but may still send it whole.
        (Err(error), Some(all)) if all > PAGE_FEATURES => match page(pieces, &url, 0, all) {
            Ok(whole) if whole.features.len() == all && whole.matched() == matched => {
                return Ok(whole.features);
            }
            _ => error,
        },
        (Err(error), _) => error,
    };
    // Pages that disagree would disagree again.
    pieces.clear();
    Err(flaw)
}

/// Each page starts where the last ended, since a server may send fewer than it is asked for.
fn follow_pages(pieces: &Pieces, url: &Url, mut next: Page) -> Result<Vec<Feature>> {
    let matched = next.matched();
    let (mut all, mut bytes) = (Vec::<Feature>::new(), 0);
    let (mut ids, mut contents) = (HashSet::new(), HashSet::new());
    while !next.features.is_empty() {
        if next.matched() != matched {
            return Err(unusable(url, "changed the layer while its pages were being read"));
        }
        let own = &next.features;
        if own.iter().filter_map(|feature| feature.id.as_ref()).any(|id| ids.contains(id))
            || own.iter().all(|feature| contents.contains(&feature.content()))
        {
            return Err(unusable(url, "repeats features on a later page, so others are missing"));
        }
        ids.extend(own.iter().filter_map(|feature| feature.id.clone()));
        contents.extend(own.iter().map(Feature::content));
        bytes += own.iter().map(|feature| feature.geometry.len()).sum::<usize>();
        all.append(&mut next.features);
        refuse_vast(all.len(), bytes)?;
        if matched.is_some_and(|matched| all.len() >= matched) {
            break;
        }
        next = page(pieces, url, all.len(), PAGE_FEATURES)?;
    }
    match matched.filter(|matched| *matched != all.len()) {
        Some(matched) => {
            Err(unusable(url, &format!("counts {matched} features, but sent {}", all.len())))
        }
        None => Ok(all),
    }
}

fn page(pieces: &Pieces, url: &Url, start: usize, count: usize) -> Result<Page> {
    let mut url = url.clone();
    url.query_pairs_mut().append_pair("count", &count.to_string());
    // A layer without a key refuses even a start of 0.
    if start > 0 {
        url.query_pairs_mut().append_pair("startIndex", &start.to_string());
    }
    pieces.get(&url, &Page::read)
}

fn refuse_vast(features: usize, bytes: usize) -> Result<()> {
    if features <= MOST_FEATURES && bytes <= MOST_MB * 1_000_000 {
        return Ok(());
    }
    let cause =
        format!("the area holds over the limit of {MOST_FEATURES} features or {MOST_MB} MB");
    Err(Error::input(cause, "Set smaller bounds."))
}
