//! Tells a download of ERA5 that has only begun from one that a study can use.

use std::collections::BTreeSet;
use std::path::PathBuf;

use offing_fetch::{Ledger, Product, Receipt};

use crate::config::Config;

/// Whether `files` are only the start of what fetch has ordered: the mask, which comes days before the
/// wind, or months that make no whole year.
pub(crate) fn is_still_arriving(config: &Config, files: &[PathBuf]) -> bool {
    let folder = &config.fetch.era5.path;
    let ledger = Ledger::open(folder, &|_| {}).unwrap_or_default();
    let mut months = BTreeSet::new();
    for path in files {
        let is_its =
            |own: &&Receipt| own.file.as_ref().is_some_and(|name| folder.join(name) == *path);
        let Some(Receipt { order, .. }) = ledger.receipts.iter().rfind(is_its) else {
            return false;
        };
        months.extend(order.first.through(order.last).filter(|_| order.product == Product::Wind));
    }
    let months = Vec::from_iter(months);
    let has_year = months.chunk_by(|a, b| a.year() == b.year()).any(|year| year.len() == 12);
    months.is_empty() || (!has_year && ledger.waiting().any(|own| own.product == Product::Wind))
}
