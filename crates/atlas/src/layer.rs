use std::path::{Path, PathBuf};

use offing_core::{Error, Notices, Result, Subject};
use offing_geodata::{Mosaic, Raster, Shape};

use crate::{ATLAS_COVERAGE, ATLAS_LAYER, Quantity, Statistics};

/// One atlas raster, open for reading zone by zone.
#[derive(Debug)]
pub struct Layer {
    path: PathBuf,
    quantity: Quantity,
    mosaic: Mosaic,
}

impl Layer {
    /// Reads the header, and a small sample of values to refuse a layer of another quantity.
    pub fn open(
        path: &Path,
        quantity: Quantity,
        nodata: Option<f64>,
        notices: &mut Notices,
    ) -> Result<Self> {
        if path.extension().is_some_and(|end| end == "lib" || end == "gwc") {
            return Err(Error::input(
                "this is a generalised wind climate for one place, not a raster",
                "Download the wind-speed layer as a GeoTIFF from the atlas's GIS files.",
            )
            .in_file(path));
        }
        let mut raster = Raster::open(path, quantity.kind(), notices)?;
        raster.add_nodata(nodata);
        let factor = quantity.factor_from(raster.unit()).map_err(|error| error.in_file(path))?;
        if factor != 1.0 {
            notices.note(format!("{} is converted from {}.", path.display(), raster.unit()));
        }
        // No mean is 0, so that is a fill value too.
        raster.interpret(factor, f64::MIN_POSITIVE..=Quantity::PowerDensity.highest());
        quantity
            .check_values(raster.survey(notices)?.values)
            .map_err(|error| error.in_file(path))?;
        raster.interpret(factor, f64::MIN_POSITIVE..=quantity.highest());
        warn_of_other_layer(path, quantity, notices);
        Ok(Self { path: path.to_owned(), quantity, mosaic: Mosaic::new(vec![raster]) })
    }

    /// Whether any of the zone lies within the raster's extent.
    pub fn covers(&self, zone: &Shape) -> bool {
        self.mosaic.covers(zone)
    }

    /// The pixels, in m/s or W/m².
    pub fn mosaic(&self) -> &Mosaic {
        &self.mosaic
    }

    /// The layer's figures for a zone, with a warning if it lacks values there.
    pub fn assess(&self, zone_id: &str, zone: &Shape, notices: &mut Notices) -> Result<Statistics> {
        let mut pixels = Vec::new();
        let coverage = self
            .mosaic
            .overlay(zone, notices, |value, area_km2| pixels.push((value, area_km2)))
            .map_err(|error| error.at(format!("zone {zone_id}")))?;
        if coverage < 0.99 {
            let (path, noun) = (self.path.display(), self.quantity.kind().noun);
            let message = if pixels.is_empty() {
                format!("Zone {zone_id} has no atlas {noun}: {path} holds no value there.")
            } else {
                let percent = (coverage * 1000.0).floor() / 10.0;
                format!(
                    "The atlas {noun} of zone {zone_id} is that of the {percent} % of it where \
                     {path} holds values."
                )
            };
            notices.warn_about(
                Subject::zone(zone_id),
                ATLAS_COVERAGE,
                format!("{message} Use a file that covers the zone."),
            );
        }
        Ok(Statistics::new(coverage, pixels))
    }
}

/// The atlas names its layer only in the file's name, and Weibull A passes for a speed.
fn warn_of_other_layer(path: &Path, quantity: Quantity, notices: &mut Notices) {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let others = ["weibull-a", "weibull-k", "air-density", "capacity-factor"];
    if let Some(other) = others.iter().find(|other| name.replace('_', "-").contains(*other)) {
        let (path, noun) = (path.display(), quantity.kind().noun);
        let message = format!(
            "{path} is read as {noun}, but its name says {other}. Check that it is the right layer."
        );
        notices.warn(ATLAS_LAYER, message);
    }
}
