//! Where the fetched inputs of a run came from. A file counts only while it is as it was fetched.

use std::path::Path;

use offing_core::time::iso;
use offing_fetch::{Ledger, Record, Source};
use serde::Serialize;

use super::provenance::ledger_folder;
use crate::config::Config;
use crate::inputs::digests::Digests;
use crate::inputs::locate::Files;

/// An entry of `sources` in `run.json`.
#[derive(Serialize)]
pub(crate) struct Credit {
    name: &'static str,
    title: &'static str,
    credit: &'static str,
    licence: &'static str,
    page: &'static str,
    /// The day of the latest download, where that is known.
    fetched: Option<String>,
    files: Vec<String>,
}

const fn provider(
    name: &'static str,
    title: &'static str,
    credit: &'static str,
    page: &'static str,
) -> Credit {
    Credit { name, title, credit, licence: "CC BY 4.0", page, fetched: None, files: Vec::new() }
}

const ATLAS: Credit = provider(
    "atlas",
    "Global Wind Atlas",
    "Technical University of Denmark, with the World Bank Group, ESMAP and Vortex",
    "https://globalwindatlas.info",
);
const ERA5: Credit = provider(
    "era5",
    "ERA5",
    "Contains modified Copernicus Climate Change Service information",
    "https://cds.climate.copernicus.eu",
);

impl Credit {
    pub(crate) fn all(config: &Config, files: &Files, digests: &Digests) -> Vec<Credit> {
        let mut all: Vec<Credit> = Vec::new();
        let mut add = |credit: Credit, path: &Path, received_s: Option<i64>| {
            let at = all.iter().position(|own| own.name == credit.name).unwrap_or(all.len());
            all.extend((at == all.len()).then_some(credit));
            let day = received_s.map(|when_s| iso(when_s).chars().take(10).collect());
            all[at].fetched = all[at].fetched.take().max(day);
            all[at].files.push(path.file_name().unwrap_or_default().to_string_lossy().into_owned());
        };
        let open = |folder: &Path| Ledger::open(folder, &|_| {}).unwrap_or_default();
        for path in [&config.atlas.speed, &config.atlas.power_density].into_iter().flatten() {
            let layers = open(path.parent().unwrap_or(Path::new(""))).layers;
            if layers.iter().any(|own| own.digest == digests.of(path)) {
                add(ATLAS, path, None);
            }
        }
        let receipts = open(ledger_folder(config)).receipts;
        for path in files.era5.iter().chain(&files.waves) {
            let digest = digests.of(path);
            if let Some(receipt) = receipts.iter().rfind(|own| own.digest == digest) {
                let credit =
                    if receipt.order.product.is_marine() { Credit::of_marine() } else { ERA5 };
                add(credit, path, Some(receipt.received_s));
            }
        }
        for path in files.all_but_series() {
            let digest = digests.of(path);
            if let Some(record) = Record::all_of(path).iter().rfind(|own| own.digest == digest) {
                for source in record.sources.iter().filter_map(|name| Source::named(name)) {
                    let Source { name, title, credit, licence, page, .. } = *source;
                    add(
                        Credit { licence, ..provider(name, title, credit, page) },
                        path,
                        Some(record.received_s),
                    );
                }
            }
        }
        all.iter_mut().for_each(|own| own.files.dedup());
        all
    }

    fn of_marine() -> Credit {
        let credit = "E.U. Copernicus Marine Service Information";
        let own =
            provider("copernicus_marine", "waves", credit, "https://data.marine.copernicus.eu");
        Credit { licence: "Copernicus Marine Service licence", ..own }
    }

    pub(crate) fn is_of_depths(&self) -> bool {
        Source::DEPTHS.iter().any(|source| source.name == self.name)
    }

    /// A sentence for each provider of open layers, as a map's small print has it.
    pub(crate) fn sentences(all: &[Credit]) -> Vec<String> {
        let mut open: Vec<&Credit> =
            all.iter().filter(|own| Source::named(own.name).is_some()).collect();
        open.sort_by_key(|own| (!own.is_of_depths(), own.credit));
        let sentence = |same: &[&Credit]| {
            let titles = same.iter().map(|own| own.title).collect::<Vec<_>>().join(", ");
            let (first, rest) = titles.split_at(1);
            format!("{}{rest}: {} ({}).", first.to_uppercase(), same[0].credit, same[0].licence)
        };
        open.chunk_by(|a, b| a.credit == b.credit).map(sentence).collect()
    }
}
