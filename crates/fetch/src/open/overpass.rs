//! The substations that an export cable could end at, from OpenStreetMap.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;

use offing_core::{Bounds, Error, Result};
use serde::Deserialize;
use serde_json::json;

use super::collection::{Feature, cut_at_180, flaw, read_json};
use super::{Pieces, Scope, Source};
use crate::AGAIN;

const LEAST_KV: f64 = 100.0;
/// Small enough for the server to answer within the minute that a reply is waited for.
const TILE_DEG: f64 = 6.0;
/// The servers are volunteers', and ask for fair use.
const MOST_TILES: usize = 120;

#[derive(Deserialize)]
struct Answer {
    elements: Vec<Element>,
    /// Why the list is not whole. The status is 200 even so.
    remark: Option<String>,
}

#[derive(Deserialize)]
struct Element {
    #[serde(rename = "type")]
    kind: String,
    id: u64,
    lon: Option<f64>,
    lat: Option<f64>,
    center: Option<Centre>,
    #[serde(default)]
    tags: HashMap<String, String>,
}

#[derive(Deserialize)]
struct Centre {
    lon: f64,
    lat: f64,
}

pub(super) fn substations(
    pieces: &Pieces,
    source: &Source,
    area: Bounds,
    scope: &Scope,
) -> Result<Vec<Feature>> {
    let tiles: Vec<Bounds> = cut_at_180(area).into_iter().flat_map(tiles).collect();
    if tiles.len() > MOST_TILES {
        let cause = format!("it takes {} requests, over the limit of {MOST_TILES}", tiles.len());
        return Err(Error::input(cause, "Set smaller bounds."));
    }
    let (country, inside) = scope.country.as_ref().map_or_else(Default::default, |code| {
        (format!(r#"area["ISO3166-1:alpha3"="{code}"]->.country;"#), "(area.country)")
    });
    // By id, since one on a tile's edge comes twice.
    let mut found = BTreeMap::new();
    for [west, south, east, north] in tiles {
        let query = format!(
            r#"[out:json][timeout:55];{country}nwr["power"="substation"]["voltage"~"[0-9]{{6}}"]({south},{west},{north},{east}){inside};out center;"#
        );
        let mut url = source.address()?;
        url.query_pairs_mut().append_pair("data", &query);
        for element in pieces.get(&url, &read)? {
            let id = format!("{}/{}", element.kind, element.id);
            found.extend(element.usable(&id).map(|feature| (id, feature)));
        }
    }
    Ok(found.into_values().collect())
}

fn tiles([west, south, east, north]: Bounds) -> impl Iterator<Item = Bounds> {
    let spans = |from: f64, to: f64| {
        let starts = (0..).map(move |index| from + f64::from(index) * TILE_DEG);
        starts.take_while(move |start| *start < to).map(move |own| [own, to.min(own + TILE_DEG)])
    };
    spans(south, north).flat_map(move |[s, n]| spans(west, east).map(move |[w, e]| [w, s, e, n]))
}

fn read(path: &Path) -> Result<Vec<Element>> {
    let Answer { elements, remark } = read_json(path)?;
    if let Some(remark) = remark {
        let remark: String = remark.chars().filter(|c| !c.is_control()).take(240).collect();
        return Err(Error::try_later(format!("Overpass did not finish: \"{remark}\""), AGAIN));
    }
    match elements.iter().all(|element| element.place().is_some()) {
        true => Ok(elements),
        false => Err(flaw("a substation has no position")),
    }
}

impl Element {
    fn place(&self) -> Option<(f64, f64)> {
        self.lon.zip(self.lat).or(self.center.as_ref().map(|centre| (centre.lon, centre.lat)))
    }

    /// A railway's, a factory's or a power station's own is no way into the grid, nor is another
    /// farm's platform, nor one that is not in use.
    fn usable(&self, id: &str) -> Option<Feature> {
        let tag = |key: &str| self.tags.get(key).map_or("", String::as_str);
        let volts = tag("voltage").split(';').filter_map(|own| own.trim().parse::<f64>().ok());
        let kv = volts.filter(|own| own.is_finite()).reduce(f64::max)? / 1000.0;
        let is_private = ["traction", "industrial", "generation"].contains(&tag("substation"));
        let is_at_sea = ["platform", "offshore", "underwater"].contains(&tag("location"))
            || tag("offshore") == "yes"
            || tag("man_made") == "offshore_platform"
            || tag("seamark:type") == "platform";
        let is_idle = tag("disused") == "yes" || tag("abandoned") == "yes";
        let (lon, lat) = self.place()?;
        let name = if tag("name").is_empty() { id } else { tag("name") };
        let fields =
            json!({"name": name, "voltage_kv": kv, "operator": tag("operator"), "osm": id});
        (kv >= LEAST_KV && !is_private && !is_at_sea && !is_idle)
            .then(|| Feature::new(fields, &json!({"type": "Point", "coordinates": [lon, lat]})))
    }
}
