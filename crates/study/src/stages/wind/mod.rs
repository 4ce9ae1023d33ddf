//! The wind and yield of each zone, cell by cell.

mod correlate;
mod turbines;

use std::collections::BTreeMap;

use offing_climate::{Bias, mean_speed_ms, warn_of_shared_cell};
use offing_core::{LonLat, Notices, Record, Result, WindYear};
use offing_cube::Span;
use offing_era5::{Archive, WindCell};
use offing_extremes::Extremes;
use offing_report::ResultsFolder;
use rayon::prelude::*;

use super::Assessment;
use super::export::Export;
use super::periods::{self, PeriodResult};
use super::stations::Reference;
use super::{access, extremes};
use crate::Progress;
use crate::cells::{beside_zones, first_holding, sea_cells};
use crate::config::{Config, Correction};
use crate::plan::Plan;
use crate::store::{Store, fingerprint};

pub(crate) struct Wind<'a> {
    pub(crate) cell: WindCell,
    /// The cell's own mean at 100 m over `all`.
    pub(crate) era5_speed_ms: Option<f64>,
    pub(crate) bias: Bias,
    /// The station that corrects it, and what that does to the mean speed.
    pub(crate) by_station: Option<(String, Option<f64>)>,
    pub(crate) record_years: usize,
    /// Of each year's values, so that the next run can tell which were revised.
    pub(crate) fingerprints: Fingerprints,
    /// By height.
    pub(crate) extremes: Vec<(f64, Extremes)>,
    /// Handed on to the zone, which may have it without wind.
    pub(crate) access: Vec<(&'static str, offing_waves::Access)>,
    /// `all` comes first.
    pub(crate) periods: Vec<PeriodResult<'a>>,
}

type Fingerprints = BTreeMap<i32, String>;

/// Cell-years held as wind at once: about 50 MB.
const YEARS_IN_MEMORY: usize = 128;

/// Reads the ERA5 cell that serves each zone into the store.
pub(crate) fn read_cells(
    plan: &Plan,
    era5: &Archive,
    store: &Store,
    notices: &mut Notices,
) -> Result<Vec<Option<WindCell>>> {
    let centres: Vec<LonLat> = plan.zones.iter().map(|zone| zone.shape.centre()).collect();
    let cells = cells_for(&centres, era5, store)?;
    era5.review_cells(&beside_zones(&plan.zones, &cells), notices)?;
    Ok(cells)
}

fn cells_for(places: &[LonLat], era5: &Archive, store: &Store) -> Result<Vec<Option<WindCell>>> {
    let spans: Vec<Span> = era5.years().iter().copied().map(Span::Year).collect();
    first_holding(
        store,
        &sea_cells(era5, store, places)?,
        |cell| cell.near.centre,
        (&spans, Archive::holds_wind),
        1,
    )
}

/// What the wind stage works with.
pub(crate) struct Stage<'a, 'run> {
    pub(crate) config: &'run Config,
    pub(crate) plan: &'a Plan,
    pub(crate) era5: &'run Archive,
    pub(crate) store: &'run Store<'run>,
    pub(crate) progress: &'run dyn Progress,
    pub(crate) folder: &'run ResultsFolder,
    /// Empty unless stations correct the wind.
    pub(crate) references: Vec<Reference<'a>>,
}

/// The zones that one cell serves, by their index.
struct Group {
    centre: LonLat,
    zones: Vec<(usize, WindCell)>,
}

impl<'a> Stage<'a, '_> {
    /// Fills in the wind of each zone that has a cell.
    pub(crate) fn assess(
        &self,
        cells: &[Option<WindCell>],
        zones: &mut [Assessment<'a>],
        notices: &mut Notices,
    ) -> Result<()> {
        let mut groups: Vec<Group> = Vec::new();
        for (zone, cell) in
            cells.iter().enumerate().filter_map(|(zone, cell)| Some((zone, (*cell)?)))
        {
            match groups.iter_mut().find(|group| group.centre == cell.near.centre) {
                Some(group) => group.zones.push((zone, cell)),
                None => groups.push(Group { centre: cell.near.centre, zones: vec![(zone, cell)] }),
            }
        }
        self.progress.begin("Wind and yield", cells.iter().flatten().count());
        let mut said = Vec::new();
        for batch in groups.chunks((YEARS_IN_MEMORY / self.era5.years().len()).max(1)) {
            let assessed: Vec<_> =
                batch.par_iter().map(|group| self.assess_group(group, zones)).collect();
            for (group, winds) in batch.iter().zip(assessed) {
                for (&(zone, _), (wind, own)) in group.zones.iter().zip(winds?) {
                    zones[zone].wind = Some(wind);
                    said.push((zones[zone].zone.id.as_str(), own));
                }
            }
        }
        notices.append_by_zone(said);
        for group in &groups {
            let uncorrected = (group.zones.iter().map(|(zone, _)| &zones[*zone]))
                .filter(|zone| zone.wind.iter().all(|wind| wind.bias.applied_scale.is_none()));
            let ids: Vec<&str> = uncorrected.map(|zone| zone.zone.id.as_str()).collect();
            warn_of_shared_cell(group.centre, &ids, notices);
        }
        Ok(())
    }

    /// Each zone's wind, with what there is to say of it and of its cell.
    fn assess_group(
        &self,
        group: &Group,
        zones: &[Assessment<'a>],
    ) -> Result<Vec<(Wind<'a>, Notices)>> {
        let mut of_cell = Notices::default();
        let (record, fingerprints) = self.record(group.centre, &mut of_cell)?;
        let assessed: Vec<_> = (group.zones.par_iter())
            .map(|&(zone, cell)| {
                self.assess_zone(&zones[zone], cell, (&record, &fingerprints), of_cell.clone())
            })
            .collect();
        assessed.into_iter().collect()
    }

    fn record(
        &self,
        cell: LonLat,
        notices: &mut Notices,
    ) -> Result<(Record<WindYear>, Fingerprints)> {
        let years: Vec<_> = (self.era5.years().par_iter())
            .map(|&year| {
                let mut notices = Notices::default();
                let merged = self.store.get(cell, Span::Year(year))?;
                let wind = self.era5.wind_year(cell, year, &merged, &mut notices)?;
                Ok((wind.map(|wind| (wind, (year, fingerprint(&merged)))), notices))
            })
            .collect();
        let (years, fingerprints) = notices.gather(years)?.into_iter().flatten().unzip();
        let record = Record(years);
        self.era5.review_record(cell, &record, notices)?;
        Ok((record, fingerprints))
    }

    fn assess_zone(
        &self,
        zone: &Assessment,
        cell: WindCell,
        (record, fingerprints): (&Record<WindYear>, &Fingerprints),
        mut notices: Notices,
    ) -> Result<(Wind<'a>, Notices)> {
        let id = &zone.zone.id;
        let atlas = (zone.site.atlas_speed_ms(), self.config.atlas.height_m);
        let away_km = |own: &Reference| own.place.distance_km(zone.zone.shape.centre());
        let reference = self.references.iter().min_by(|a, b| away_km(a).total_cmp(&away_km(b)));
        // Where a station corrects the wind, the atlas's own doubts are beside the point.
        let unheard = &mut Notices::default();
        let bias = Bias::against_atlas(
            id,
            record,
            atlas,
            self.config.correction() == Correction::Atlas,
            if reference.is_some() { unheard } else { &mut notices },
        );
        let installed = self.install(zone, &mut notices)?;
        let era5_speed_ms = mean_speed_ms(record.pooled(), 100.0);
        let corrected = match reference {
            Some(own) => Some(offing_climate::corrected(record, |direction_deg| {
                own.correlation.factor(direction_deg)
            })),
            None => bias.applied_scale.map(|scale| offing_climate::corrected(record, |_| scale)),
        };
        let record = corrected.as_ref().unwrap_or(record);
        let by_station = reference.map(|own| {
            (
                own.id.to_owned(),
                mean_speed_ms(record.pooled(), 100.0)
                    .zip(era5_speed_ms)
                    .map(|(now, raw)| now / raw),
            )
        });
        let speed_doubt =
            reference.map_or(bias.speed_doubt(), |own| own.correlation.speed_doubt(away_km(own)));
        let (config, folder) = (self.config, self.folder);
        let mut periods = periods::assess(id, record, &installed, config.loss, &mut notices);
        if let Some(all) = periods.first_mut() {
            self.develop(zone, record, speed_doubt, &mut all.yields, &mut notices)?;
        }
        let correction = reference.map_or_else(
            || format!("speeds times {:.4}", bias.applied_scale.unwrap_or(1.0)),
            |own| format!("corrected by station {}", own.id),
        );
        Export { config, folder, zone: zone.zone, record, correction, installed: &installed }
            .write()?;
        let extremes = extremes::of_wind(record, &installed, &mut notices);
        let access = config
            .access
            .iter()
            .flat_map(|settings| access::assess(settings, zone, Some(record), &mut notices))
            .collect();
        self.progress.advance();
        Ok((
            Wind {
                by_station,
                extremes,
                access,
                cell,
                era5_speed_ms,
                bias,
                record_years: record.pooled().count(),
                fingerprints: fingerprints.clone(),
                periods,
            },
            notices,
        ))
    }
}
