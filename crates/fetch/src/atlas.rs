//! The Global Wind Atlas's country files.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use offing_core::{Error, Result};

use crate::download::{Download, discard, download};
use crate::http::{Http, web_address};
use crate::{FolderLock, LayerReceipt, Ledger};

/// One layer of one country.
pub struct AtlasLayer<'a> {
    /// The ISO 3166 three-letter code.
    pub country: &'a str,
    /// The atlas's name for it, such as `wind-speed`.
    pub layer: &'a str,
    /// One of the atlas's heights.
    pub height_m: f64,
}

impl AtlasLayer<'_> {
    /// Whether `path` has no file, or one that was fetched for another country or height.
    pub fn is_lacking(&self, path: &Path) -> bool {
        let ledger = Ledger::open(path.parent().unwrap_or(Path::new("")), &|_| {});
        let layers = ledger.map(|own| own.layers).unwrap_or_default();
        let is_other =
            |own: &LayerReceipt| own.country != self.country || own.height_m != self.height_m;
        // A large file is read only if it may be such a one.
        let digest = layers.iter().any(is_other).then(|| offing_probe::digest(path).ok()).flatten();
        let receipt = layers.iter().rfind(|own| Some(&own.digest) == digest.as_ref());
        !path.exists() || receipt.is_some_and(is_other)
    }

    /// Downloads it to `path`, if it [is lacking](Self::is_lacking) there.
    pub fn fetch(&self, path: &Path) -> Result<()> {
        let AtlasLayer { country, layer, height_m } = self;
        let base = std::env::var("OFFING_ATLAS_URL");
        let url = web_address(base.as_deref().unwrap_or("https://globalwindatlas.info"))
            .and_then(|base| {
                base.join(&format!("api/gis/country/{country}/{layer}/{height_m}")).ok()
            })
            .ok_or_else(|| Error::input("OFFING_ATLAS_URL is not a web address", "Unset it."))?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let _lock = FolderLock::take(folder)?;
        if !self.is_lacking(path) {
            return Ok(());
        }
        offing_platform::require_replaceable(&[path.to_owned()])?;
        // Nothing shows that an earlier call's bytes are of the same edition, so they are dropped.
        let part = path.with_file_name(".offing-atlas.part");
        discard(&part);
        let by_hand = "Or download the GeoTIFF from globalwindatlas.info to this path.";
        let outcome =
            download(&Http::new()?, &url, &part, None).and_then(|outcome| match outcome {
                Download::Refused(status) => Err(Error::input(
                    format!("the Global Wind Atlas gives no {layer} for {country} (HTTP {status})"),
                    format!("Check atlas_country, a three-letter ISO code. {by_hand}"),
                )),
                Download::Whole if !is_tiff(&part) => Err(Error::failure(
                    "the Global Wind Atlas sent something that is not a GeoTIFF",
                    format!("Try again later. {by_hand}"),
                )),
                Download::Whole => {
                    let failed = |error| Error::writing(path, &error);
                    let mut ledger = Ledger::open(folder, &|_| {})?;
                    let digest = offing_probe::digest(&part).map_err(failed)?;
                    let country = (*country).to_owned();
                    ledger.layers.push(LayerReceipt { digest, country, height_m: *height_m });
                    ledger.save()?;
                    fs::rename(&part, path).map_err(failed)
                }
            });
        discard(&part);
        outcome.map_err(|error| error.in_file(path))
    }
}

fn is_tiff(path: &Path) -> bool {
    let mut start = [0; 4];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && matches!(&start, b"II*\0" | b"MM\0*" | b"II+\0" | b"MM\0+")
}
