//! Holds fetched files against their receipts, since a config can change and a disk can rot.

use std::ops::Range;
use std::path::Path;

use offing_core::text::{count, list};
use offing_core::{Error, LonLat, Notices, Result};
use offing_fetch::{Ledger, Product, Receipt};

use super::publication::provisional_months;
use crate::config::Config;
use crate::inputs::digests::Digests;
use crate::inputs::locate::Files;
use crate::warnings::CHANGED_DOWNLOAD;

pub(crate) fn review(
    config: &Config,
    files: &Files,
    digests: &Digests,
    notices: &mut Notices,
) -> Result<()> {
    let open = |folder: &Path| Ledger::open(folder, &|_| {}).unwrap_or_default();
    for path in [&config.atlas.speed, &config.atlas.power_density].into_iter().flatten() {
        let ledger = open(path.parent().unwrap_or(Path::new("")));
        let Some(layer) = ledger.layers.iter().rfind(|own| own.digest == digests.of(path)) else {
            continue;
        };
        if layer.height_m != config.atlas.height_m
            || config.fetch.atlas_country.as_ref().is_some_and(|code| *code != layer.country)
        {
            return Err(Error::input(
                format!(
                    "it was fetched for {} at {} m, and the config now asks for another layer",
                    layer.country, layer.height_m
                ),
                "Run `offing fetch` to replace it; with atlas_country = \"auto\", remove it first. Or \
                 set height_m and atlas_country back.",
            )
            .in_file(path));
        }
    }
    let fetch = &config.fetch;
    let ledger = open(ledger_folder(config));
    let waiting = ledger.waiting().filter(|own| own.product == Product::Wind).count();
    if waiting > 0 && !files.era5.is_empty() {
        notices.note(format!(
            "ERA5 is still arriving, with {} in the store's queue. `offing fetch` collects the rest.",
            count(waiting, "request")
        ));
    }
    let changed = ledger.receipts.iter().filter_map(|receipt| {
        let (folder, used) = match receipt.order.product.is_waves() {
            true => (&fetch.waves, &files.waves),
            false => (&fetch.era5, &files.era5),
        };
        let path = folder.path.join(receipt.file.as_ref()?);
        (used.contains(&path) && digests.of(&path) != receipt.digest).then_some(path)
    });
    let changed = list(changed.map(|path| path.display().to_string()), 4);
    if !changed.is_empty() {
        let message = format!(
            "No longer as downloaded: {changed}. Unless the change is yours, it is damage: remove \
             what is named and run `offing fetch`."
        );
        notices.warn(CHANGED_DOWNLOAD, message);
    }
    refuse_other_waves(config, &ledger)
}

/// The instants of each fetched cell that may still be revised, though its file does not say so.
pub(crate) fn unmarked_provisional(config: &Config, files: &Files) -> Vec<(LonLat, Range<i64>)> {
    let folder = &config.fetch.era5.path;
    let ledger = Ledger::open(folder, &|_| {}).unwrap_or_default();
    let of_receipt = |receipt: &Receipt| {
        let months = provisional_months(receipt)?;
        let is_used = files.era5.contains(&folder.join(receipt.file.as_ref()?));
        let instants_s = months.start().range_s().start..months.end().range_s().end;
        is_used.then_some((receipt.order.area.cell()?, instants_s))
    };
    ledger.receipts.iter().filter_map(of_receipt).collect()
}

/// Waves of another dataset would pass for those asked for, and keep them from being fetched.
pub(crate) fn refuse_other_waves(config: &Config, ledger: &Ledger) -> Result<()> {
    let Some(wanted) = wave_product(config) else { return Ok(()) };
    let folder = &config.fetch.waves.path;
    let others: Vec<&String> = (ledger.receipts.iter())
        .filter(|receipt| receipt.order.product.is_waves() && receipt.order.product != wanted)
        .filter_map(|receipt| receipt.file.as_ref().filter(|name| folder.join(name).exists()))
        .collect();
    if others.is_empty() {
        return Ok(());
    }
    Err(Error::input(
        format!("it holds waves fetched for another waves_dataset: {}", list(others, 4)),
        "Move those files away, or name another folder under [waves]. Then run `offing fetch`.",
    )
    .in_file(folder))
}

/// One ledger serves the wind and the waves.
pub(crate) fn ledger_folder(config: &Config) -> &Path {
    if config.era5.is_some() { &config.fetch.era5.path } else { &config.fetch.waves.path }
}

pub(crate) fn wave_product(config: &Config) -> Option<Product> {
    let dataset = config.fetch.waves_dataset.as_ref()?;
    Some(match dataset.to_lowercase() {
        id if id == "era5" => Product::Waves,
        id if id.contains("_omi_") || id.starts_with("omi_") => Product::MarineMap(id),
        _ => Product::Marine(dataset.clone()),
    })
}
