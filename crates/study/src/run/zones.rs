//! The stages that every zone goes through.

use offing_core::{Notices, Result};
use offing_report::ResultsFolder;

use crate::config::{Config, WaveSource};
use crate::layers::Layers;
use crate::manifest::Stopwatch;
use crate::plan::Plan;
use crate::stages::sea::{self, Sea};
use crate::stages::site::Site;
use crate::stages::{Assessment, access, screening, stations, wind};
use crate::store::{Dataset, Reader, Store};
use crate::{Progress, siting};

/// From the rasters and vectors.
pub(super) fn screen<'a>(
    config: &Config,
    plan: &'a Plan,
    layers: &Layers,
    progress: &dyn Progress,
    notices: &mut Notices,
) -> Result<Vec<Assessment<'a>>> {
    progress.begin("Screening", plan.zones.len());
    let mut zones = Vec::new();
    for zone in &plan.zones {
        let site = Site::assess(layers, zone, notices)?;
        let verdict = screening::screen(&zone.id, &site, &config.limits, notices);
        let sea = match config.waves.source {
            Some(WaveSource::Given { hs99_m }) => Some(Sea::given(hs99_m)),
            _ => None,
        };
        let has_land = site.land_share().is_some_and(|share| share > 0.0);
        let usable =
            siting::usable(config, layers, zone, (verdict.passes == Some(false), has_land))?;
        if let Some(usable) =
            usable.as_ref().filter(|_| config.has_siting() && verdict.passes != Some(false))
        {
            usable.review(&zone.id, &zone.shape, notices);
        }
        let usable_area_km2 =
            usable.as_ref().filter(|_| config.has_siting()).map(|usable| usable.area_km2);
        zones.push(Assessment {
            zone,
            site,
            verdict,
            usable,
            usable_area_km2,
            sea,
            wind: None,
            access: Vec::new(),
        });
        progress.advance();
    }
    Ok(zones)
}

/// From the series. Returns the stations that corrected the wind.
pub(super) fn assess<'a>(
    config: &Config,
    plan: &'a Plan,
    zones: &mut [Assessment<'a>],
    (reader, folder): (Reader, &ResultsFolder),
    stopwatch: &mut Stopwatch,
    notices: &mut Notices,
) -> Result<Vec<stations::Reference<'a>>> {
    let (progress, mut references) = (reader.progress, Vec::new());
    if let Some((waves, dataset)) = &plan.waves {
        let store = Store::new(waves.catalog(), *dataset, reader);
        let seas = sea::assess(waves, &store, &plan.zones, config.access.as_ref(), notices)?;
        zones.iter_mut().zip(seas).for_each(|(zone, sea)| zone.sea = sea);
        stopwatch.lap("waves");
    }
    if let Some(era5) = &plan.era5 {
        let store = Store::new(era5.catalog(), Dataset::ERA5, reader);
        let cells = wind::read_cells(plan, era5, &store, notices)?;
        stopwatch.lap("era5");
        let mut stage =
            wind::Stage { config, plan, era5, store: &store, progress, folder, references };
        stage.correlate(notices)?;
        stage.assess(&cells, zones, notices)?;
        references = stage.references;
        stopwatch.lap("yield");
    }
    for zone in zones {
        zone.access = match (&mut zone.wind, &config.access) {
            (Some(wind), _) => std::mem::take(&mut wind.access),
            (None, Some(settings)) => access::assess(settings, zone, None, notices),
            (None, None) => Vec::new(),
        };
    }
    Ok(references)
}
