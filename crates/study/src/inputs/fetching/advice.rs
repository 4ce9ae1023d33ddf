//! The inputs that a study lacks and its `[fetch]` does not ask for.

use offing_fetch::Area;

use crate::config::Config;
use crate::inputs::locate::is_on_disk;
use crate::inputs::zones::Zone;

/// The depth grid has to take in the coast, from which the distance to shore is measured.
const COAST_MARGIN_DEG: f64 = 2.0;

pub(crate) fn by_hand(config: &Config, zones: &[Zone]) -> Vec<String> {
    let mut lines = Vec::new();
    let padded = zones.iter().map(|zone| {
        let ([west, south, east, north], by) = (zone.shape.bounds(), COAST_MARGIN_DEG);
        Area::around([west - by, south - by, east + by, north + by])
    });
    let area = padded.chain(config.fetch.bounds.map(Area::around)).reduce(Area::union);
    let unfetched = config.bathymetry.iter().filter(|_| config.fetch.depths.is_none());
    let tiles = unfetched.flat_map(|bathymetry| &bathymetry.tiles.0);
    for (path, area) in tiles.filter(|path| !is_on_disk(path)).filter_map(|p| Some((p, area?))) {
        let [west, south, east, north] = area.bounds();
        let boxes = match east > 180.0 {
            true => format!(
                "{} and, as a second tile, {}",
                Area::around([west, south, 180.0, north]),
                Area::around([-180.0, south, east - 360.0, north])
            ),
            false => area.to_string(),
        };
        lines.push(format!(
            "Download by hand: from https://download.gebco.net, the GEBCO grid (not the TID grid) \
             as NetCDF or GeoTIFF for {boxes}, widened if that leaves out the nearest coast. Save \
             it as {}. Or set bathymetry = \"etopo\" under [fetch].",
            path.display()
        ));
    }
    if let Some(boundary) = config.boundary.as_ref().filter(|source| !source.path.exists())
        && config.fetch.boundary.is_none()
    {
        lines.push(format!(
            "Download by hand: from https://www.marineregions.org/downloads.php, \"World EEZ\" or \
             \"World 12 Nautical Miles Zone\" as a GeoPackage. Save it as {}, and select the \
             country with `where` under [boundary]. Or set boundary = \"eez\" under [fetch].",
            boundary.path.display()
        ));
    }
    for station in &config.stations {
        if let crate::config::StationSource::File(file, _) = &station.source
            && !file.path.exists()
        {
            lines.push(format!(
                "Download by hand: the series of station {}, as {}.",
                station.id,
                file.path.display()
            ));
        }
    }
    let layers = [&config.atlas.speed, &config.atlas.power_density].into_iter().flatten();
    for path in layers.filter(|path| !config.fetch.gets_atlas() && !path.exists()) {
        lines.push(format!(
            "To fetch {}, set atlas_country under [fetch], such as \"DNK\".",
            path.display()
        ));
    }
    if let Some(crate::config::WaveSource::Files { files, .. }) = &config.waves.source
        && config.fetch.waves_dataset.is_none()
        && !files.0.iter().any(|path| is_on_disk(path))
    {
        lines.push("To fetch waves, set waves_dataset under [fetch], such as \"era5\".".to_owned());
    }
    lines
}
