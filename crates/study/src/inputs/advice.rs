//! Which download would fill a path that the config names.

use offing_era5::Settings;

use crate::config::Config;

pub(super) fn atlas(config: &Config, layer: &str) -> String {
    let what = format!("{layer} at {} m", config.atlas.height_m);
    match &config.fetch.atlas_country {
        Some(country) => format!(
            "Run `offing fetch`, or download {country}'s GeoTIFF of {what} from globalwindatlas.info."
        ),
        None if config.fetch.finds_atlas_country => format!(
            "Run `offing fetch`, or download the country's GeoTIFF of {what} from globalwindatlas.info."
        ),
        None => format!(
            "Set atlas_country under [fetch] and run `offing fetch`, or download the country's \
             GeoTIFF of {what} from globalwindatlas.info."
        ),
    }
}

pub(super) fn era5(settings: Settings) -> String {
    let years = match (settings.first_year, settings.last_year) {
        (Some(first), Some(last)) if first == last => format!(" for {first}"),
        (Some(first), Some(last)) => format!(" for {first} to {last}"),
        (Some(first), None) => format!(" from {first} on"),
        (None, Some(last)) => format!(" up to {last}"),
        (None, None) => String::new(),
    };
    format!(
        "Run `offing fetch`, or download u100, v100, u10, v10, t2m, d2m, sp and lsm{years} from \
         \"ERA5 hourly data on single levels\" at cds.climate.copernicus.eu."
    )
}

pub(super) fn waves(config: &Config) -> String {
    match config.fetch.waves_dataset.as_deref() {
        Some(id) if id.eq_ignore_ascii_case("era5") => {
            "Run `offing fetch`, or download ERA5's swh from cds.climate.copernicus.eu.".to_owned()
        }
        Some(id) => format!("Run `offing fetch`, or download {id} from data.marine.copernicus.eu."),
        None => "Set waves_dataset under [fetch] and run `offing fetch`, download VHM0 from \
                 data.marine.copernicus.eu, or give hs99_m instead."
            .to_owned(),
    }
}
