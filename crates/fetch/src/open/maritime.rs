//! A country's sea, from Marine Regions.

use std::collections::BTreeSet;

use offing_core::text::list;
use offing_core::{Bounds, Error, Result, widened};

use super::collection::{Feature, gap_deg};
use super::sources::Protocol;
use super::{Pieces, Scope, Source, wfs};
use crate::Area;

/// A part of a country's sea that lies further than this from the rest is a study of its own.
const FAR_KM: f64 = 500.0;

impl Pieces {
    /// The codes of the countries whose exclusive economic zones reach into an area.
    pub fn countries_within(&self, area: Bounds) -> Result<Vec<String>> {
        let Protocol::Maritime { layer } = Source::EEZ.protocol else { return Ok(Vec::new()) };
        let fields = [("propertyName", "mrgid,iso_ter1,iso_sov1")];
        let features = wfs::within(self, Source::EEZ, layer, area, &fields)?;
        let is_code = |code: &&str| code.len() == 3 && code.bytes().all(|b| b.is_ascii_uppercase());
        let codes = features.iter().filter_map(|own| {
            [own.text("iso_ter1"), own.text("iso_sov1")].into_iter().find(is_code)
        });
        Ok(codes.map(str::to_owned).collect::<BTreeSet<_>>().into_iter().collect())
    }
}

pub(super) fn seas(
    pieces: &Pieces,
    source: &Source,
    layer: &str,
    scope: &Scope,
    say: &dyn Fn(&str),
) -> Result<Vec<Feature>> {
    let Some(code) = &scope.country else {
        let area = scope.area.unwrap_or([-180.0, -90.0, 180.0, 90.0]);
        let features = wfs::within(pieces, source, layer, area, &[])?;
        return some(pieces, features, source, "in the study's area");
    };
    // Islands that have no code of their own, such as the Azores, have only their sovereign's.
    let filter = format!("iso_ter1='{code}' OR (iso_ter1 IS NULL AND iso_sov1='{code}')");
    let mut features = wfs::matching(pieces, source, layer, &[("cql_filter", &filter)])?;
    features.retain(|own| match own.text("iso_ter1") {
        "" => own.text("iso_sov1") == code,
        territory => territory == code,
    });
    let features = some(pieces, features, source, &format!("for {code}"))?;
    let is_shared = |own: &Feature| {
        ["overlapping claim", "joint regime"].contains(&&*own.text("pol_type").to_lowercase())
    };
    let (features, shared) = preferring(features, |own| !is_shared(own));
    if !shared.is_empty() {
        say(&format!("Left out of the boundary, as disputed or shared: {}.", named(&shared)));
    }
    if !scope.is_main_sea {
        return Ok(features);
    }
    let (main, far) = main_sea(features);
    if !far.is_empty() {
        say(&format!(
            "Left out of the boundary, as far from the country's main sea: {}. To study one of \
             them, set bounds under [map].",
            named(&far)
        ));
    }
    Ok(main)
}

fn some(pieces: &Pieces, all: Vec<Feature>, source: &Source, place: &str) -> Result<Vec<Feature>> {
    if all.is_empty() {
        pieces.clear();
        let cause = format!("Marine Regions has no {} {place}", source.title);
        return Err(Error::input(cause, "Check the country's code, and the bounds."));
    }
    Ok(all)
}

/// Those that pass a test, and the others; or all of them, if none passes.
fn preferring(all: Vec<Feature>, test: impl Fn(&Feature) -> bool) -> (Vec<Feature>, Vec<Feature>) {
    let any = all.iter().any(&test);
    all.into_iter().partition(|own| !any || test(own))
}

/// The polygons of the homeland's largest sea and of those near it, and the others. Size alone
/// would not do: the sea of the Azores is larger than Portugal's.
fn main_sea(features: Vec<Feature>) -> (Vec<Feature>, Vec<Feature>) {
    let (home, mut far) = preferring(features, |own| !own.text("iso_ter1").is_empty());
    let (home, overseas) = preferring(home, |own| own.text("territory1") == own.text("sovereign1"));
    far.extend(overseas);
    let mut rest: Vec<Feature> = home.into_iter().flat_map(Feature::polygons).collect();
    let size = |own: &Feature| {
        let [west, south, east, north] = own.bounds.unwrap_or_default();
        (east - west) * (north - south) * south.midpoint(north).to_radians().cos()
    };
    rest.sort_by(|a, b| size(a).total_cmp(&size(b)));
    let (mut main, mut searched) = (Vec::from_iter(rest.pop()), 0);
    while let Some(kept) = main.get(searched) {
        let around = widened(kept.bounds.unwrap_or_default(), FAR_KM);
        let is_near = |own: Bounds| gap_deg(around, own).iter().all(|gap| *gap <= 0.0);
        main.extend(rest.extract_if(.., |own| own.bounds.is_some_and(is_near)));
        searched += 1;
    }
    far.extend(rest);
    (main, far)
}

fn named(features: &[Feature]) -> String {
    let describe = |own: &Feature| {
        let name: String = own.text("geoname").chars().filter(|c| !c.is_control()).collect();
        Some(format!("{name} ({})", Area::around(own.bounds?)))
    };
    list(features.iter().filter_map(describe), 8)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn sea(territory: &str, boxes: &[Bounds]) -> Feature {
        let polygons: Vec<_> =
            boxes.iter().map(|[w, s, e, n]| json!([[[w, s], [e, s], [e, n], [w, s]]])).collect();
        let fields = json!({"iso_ter1": "AAA", "territory1": territory, "sovereign1": "Home"});
        Feature::new(fields, &json!({"type": "MultiPolygon", "coordinates": polygons}))
    }

    #[test]
    fn the_main_sea_is_the_homelands_and_reaches_across_180() {
        let home = [[174.0, -20.0, 180.0, -15.0], [-180.0, -19.0, -178.0, -16.0]];
        let (rock, isles) = ([150.0, -20.0, 152.0, -18.0], [160.0, -40.0, 175.0, -22.0]);
        let (main, far) =
            main_sea(vec![sea("Isles", &[isles]), sea("Home", &[rock, home[1], home[0]])]);
        let boxes = |all: Vec<Feature>| all.iter().flat_map(|own| own.bounds).collect::<Vec<_>>();
        assert_eq!((boxes(main), boxes(far)), (home.to_vec(), vec![isles, rock]));
    }
}
