//! Surveys the zones a batch of cells at a time, which bounds the hours in memory.

use offing_climate::{AtlasAssumptions, warn_of_shared_cell};
use offing_core::{Headway, LonLat, Notices, Record, Result, WindYear};
use offing_era5::WindCell;
use rayon::prelude::*;

use super::access::Windows;
use super::cell_maps::CellMaps;
use super::cells::{atlas_stands_in, review_era5_cells};
use super::findings::{Survey, ZoneSurvey};
use super::ground::Sited;
use super::hours::Era5Store;
use super::references::Reference;
use super::sea::Sea;
use super::stations::StationSurvey;
use super::wind::{Corrector, Era5Wind, Wind};
use crate::config::Config;
use crate::inputs::Plan;
use crate::inputs::store::{Dataset, Reader, Store};
use crate::progress::{STEPS, under_bar, under_bar_of};
use crate::stopwatch::Stopwatch;

/// Cell-years held as wind at once: about 50 MB.
const YEARS_IN_MEMORY: usize = 128;

pub(crate) struct Surveyor<'a> {
    config: &'a Config,
    plan: &'a Plan,
    reader: Reader<'a>,
    cell_maps: CellMaps,
    /// It outlives the survey, so that zones can be revisited without reading a file again.
    era5_store: Option<Store<'a>>,
}

/// What is done with a zone's corrected hours while they are in memory. The first argument is the
/// zone's index.
pub(crate) type WithHours<'a, T> =
    dyn Fn(usize, &ZoneSurvey, &Record<WindYear>, Headway, &mut Notices) -> Result<T> + Sync + 'a;

/// A zone that lacks only its wind.
struct Pending {
    index: usize,
    sited: Sited,
    sea: Option<Sea>,
}

/// The zones that one cell serves.
struct Group {
    centre: LonLat,
    zones: Vec<(Pending, WindCell)>,
}

/// What is done for each zone that has wind.
struct Work<'a, T> {
    era5: Era5Store<'a>,
    corrector: &'a Corrector<'a>,
    with_hours: &'a WithHours<'a, T>,
    each: Headway<'a>,
}

struct Done<T> {
    index: usize,
    survey: ZoneSurvey,
    from_hours: Option<T>,
    /// Of the zone and of its cell.
    said: Notices,
}

impl<'a> Surveyor<'a> {
    pub(crate) fn new(
        config: &'a Config,
        plan: &'a Plan,
        reader: Reader<'a>,
        cell_maps: CellMaps,
    ) -> Self {
        let era5_store =
            plan.era5.as_ref().map(|era5| Store::new(era5.catalog(), Dataset::ERA5, reader));
        Surveyor { config, plan, reader, cell_maps, era5_store }
    }

    /// The survey, and what `with_hours` made of each zone that has wind. If that `is_slow`, the bar
    /// has more than a step for each.
    pub(crate) fn survey<T: Send>(
        &self,
        sited: Vec<Sited>,
        with_hours: &WithHours<T>,
        is_slow: bool,
        stopwatch: &mut Stopwatch,
        notices: &mut Notices,
    ) -> Result<(Survey, Vec<Option<T>>)> {
        let Surveyor { config, plan, reader, .. } = *self;
        let seas = Sea::all(config, plan, reader, notices)?;
        if plan.waves.is_some() {
            stopwatch.lap("waves");
        }
        let pending = sited.into_iter().zip(seas).enumerate();
        let mut windless: Vec<_> =
            pending.map(|(index, (sited, sea))| Pending { index, sited, sea }).collect();
        let (mut done, mut references) = (Vec::new(), Vec::new());
        if let Some(era5) = self.era5() {
            let groups;
            (groups, windless) = self.by_cell(windless, era5, notices)?;
            stopwatch.lap("era5");
            references = Reference::all(config, plan, era5, notices)?;
            let corrector =
                Corrector { config, references: &references, cell_maps: &self.cell_maps };
            let zones = groups.iter().map(|own| own.zones.len()).sum();
            let steps = if is_slow { zones * STEPS } else { zones };
            done = under_bar_of(steps, reader.progress, "Wind and yield", |headway| {
                let work =
                    Work { era5, corrector: &corrector, with_hours, each: headway.each_of(zones) };
                self.in_batches(groups, &work, notices)
            })?;
            stopwatch.lap("yield");
        }
        let (by_atlas, windless): (Vec<_>, Vec<_>) = windless.into_iter().partition(|zone| {
            atlas_stands_in(config, plan) && zone.sited.site.atlas_speed_ms().is_some()
        });
        if let Some(assumed) = config.atlas.yields.filter(|_| !by_atlas.is_empty()) {
            let steps = if is_slow { by_atlas.len() * STEPS } else { by_atlas.len() };
            done.extend(under_bar_of(steps, reader.progress, "Yield from the atlas", |headway| {
                self.by_atlas(by_atlas, assumed, with_hours, headway, notices)
            })?);
            stopwatch.lap("atlas_yield");
        }
        for zone in windless {
            let (index, survey) = (zone.index, self.complete(zone, None, None, notices));
            done.push(Done { index, survey, from_hours: None, said: Notices::default() });
        }
        done.sort_by_key(|zone| zone.index);
        let (zones, from_hours) =
            done.into_iter().map(|zone| (zone.survey, zone.from_hours)).unzip();
        let stations = StationSurvey::all(&plan.stations, reader.progress, notices)?;
        Ok((
            Survey { zones, stations, viewpoints: plan.viewpoints.clone(), references },
            from_hours,
        ))
    }

    /// Gives `with_hours` the corrected hours of some zones of a survey again. Each comes back with
    /// its zone's index.
    pub(crate) fn revisit<T: Send>(
        &self,
        survey: &Survey,
        zones: &[usize],
        what: &str,
        with_hours: impl Fn(usize, &Record<WindYear>, Headway) -> T + Sync,
    ) -> Result<Vec<(usize, T)>> {
        if zones.is_empty() {
            return Ok(Vec::new());
        }
        let corrector = Corrector {
            config: self.config,
            references: &survey.references,
            cell_maps: &self.cell_maps,
        };
        let by_atlas: Vec<_> = zones
            .iter()
            .filter_map(|&zone| Some((zone, survey.zones[zone].atlas_wind()?)))
            .collect();
        let mut zones: Vec<(usize, &Era5Wind)> =
            zones.iter().filter_map(|&zone| Some((zone, survey.zones[zone].era5()?))).collect();
        let cell = |(_, wind): &(usize, &Era5Wind)| wind.cell.near.centre;
        zones.sort_by(|a, b| {
            cell(a).lon.total_cmp(&cell(b).lon).then(cell(a).lat.total_cmp(&cell(b).lat))
        });
        under_bar(self.reader.progress, what, |headway| {
            let each = headway.each_of(zones.len() + by_atlas.len());
            let mut done: Vec<(usize, T)> = (by_atlas.par_iter())
                .map(|&(zone, wind)| (zone, each.fill(|own| with_hours(zone, &wind.record(), own))))
                .collect();
            let Some(era5) = self.era5() else { return Ok(done) };
            for group in zones.chunk_by(|a, b| cell(a) == cell(b)) {
                // All that there is to say of these hours was said the first time.
                let record = era5.hours(cell(&group[0]), &mut Notices::default())?.record;
                done.par_extend(group.par_iter().map(|&(zone, wind)| {
                    let hours =
                        corrector.hours(survey.zones[zone].zone.shape.centre(), wind.bias, &record);
                    (zone, each.fill(|own| with_hours(zone, &hours, own)))
                }));
            }
            Ok(done)
        })
    }

    fn era5(&self) -> Option<Era5Store<'_>> {
        Some(Era5Store {
            era5: self.plan.era5.as_ref()?,
            store: self.era5_store.as_ref()?,
            cell_maps: &self.cell_maps,
        })
    }

    /// Reads the cells that serve the zones. Also gives the zones that have none.
    fn by_cell(
        &self,
        zones: Vec<Pending>,
        era5: Era5Store,
        notices: &mut Notices,
    ) -> Result<(Vec<Group>, Vec<Pending>)> {
        let centres: Vec<LonLat> = self.plan.zones.iter().map(|zone| zone.shape.centre()).collect();
        let cells = era5.cells_for(&centres)?;
        review_era5_cells(self.config, self.plan, era5.era5, &cells, notices)?;
        let (mut groups, mut windless) = (Vec::<Group>::new(), Vec::new());
        for (zone, cell) in zones.into_iter().zip(cells) {
            let Some(cell) = cell else {
                windless.push(zone);
                continue;
            };
            match groups.iter_mut().find(|group| group.centre == cell.near.centre) {
                Some(group) => group.zones.push((zone, cell)),
                None => groups.push(Group { centre: cell.near.centre, zones: vec![(zone, cell)] }),
            }
        }
        Ok((groups, windless))
    }

    fn in_batches<T: Send>(
        &self,
        groups: Vec<Group>,
        work: &Work<T>,
        notices: &mut Notices,
    ) -> Result<Vec<Done<T>>> {
        let cells_at_once = (YEARS_IN_MEMORY / work.era5.era5.years().len()).max(1);
        let (mut groups, mut done, mut shared) =
            (groups.into_iter(), Vec::new(), Notices::default());
        while groups.len() > 0 {
            let batch: Vec<Group> = groups.by_ref().take(cells_at_once).collect();
            let of_group = |group: Group| (group.centre, self.group(group, work));
            for (centre, zones) in batch.into_par_iter().map(of_group).collect::<Vec<_>>() {
                let zones = zones?;
                let uncorrected = (zones.iter().map(|zone| &zone.survey)).filter(|zone| {
                    zone.era5().iter().all(|wind| wind.bias.applied_scale.is_none())
                });
                let ids: Vec<&str> = uncorrected.map(ZoneSurvey::id).collect();
                warn_of_shared_cell(centre, &ids, &mut shared);
                done.extend(zones);
            }
        }
        pass_on(&mut done, notices);
        notices.append(shared);
        Ok(done)
    }

    fn group<T: Send>(
        &self,
        group: Group,
        &Work { era5, corrector, with_hours, each }: &Work<T>,
    ) -> Result<Vec<Done<T>>> {
        let mut of_cell = Notices::default();
        let cell_hours = era5.hours(group.centre, &mut of_cell)?;
        let of_zone = |(zone, cell): (Pending, WindCell)| {
            let (index, mut said) = (zone.index, of_cell.clone());
            era5.era5.review_shear(&zone.sited.zone.id, cell, &cell_hours.record, &mut said);
            let (wind, hours) = corrector.wind(&zone.sited, cell, &cell_hours, &mut said);
            let survey = self.complete(zone, Some(wind), Some(&hours), &mut said);
            let from_hours =
                Some(each.fill(|own| with_hours(index, &survey, &hours, own, &mut said))?);
            Ok(Done { index, survey, from_hours, said })
        };
        group.zones.into_par_iter().map(of_zone).collect::<Vec<_>>().into_iter().collect()
    }

    /// Zones that have an atlas speed and no ERA5.
    fn by_atlas<T: Send>(
        &self,
        zones: Vec<Pending>,
        assumed: AtlasAssumptions,
        with_hours: &WithHours<T>,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Vec<Done<T>>> {
        let each = headway.each_of(zones.len());
        let of_zone = |zone: Pending| {
            let (index, Sited { zone: own, site, .. }) = (zone.index, &zone.sited);
            let (mean_ms, mut said) = (site.atlas_speed_ms().unwrap_or(0.0), Notices::default());
            let atlas =
                assumed.at_zone(&own.id, mean_ms, site.atlas_power_density_wm2(), &mut said);
            let (wind, steps) = Wind::of_atlas(atlas);
            let survey = self.complete(zone, Some(wind), None, &mut said);
            let from_hours = each.fill(|own| with_hours(index, &survey, &steps, own, &mut said))?;
            Ok(Done { index, survey, from_hours: Some(from_hours), said })
        };
        let done: Vec<_> = zones.into_par_iter().map(of_zone).collect();
        let mut done: Vec<Done<T>> = done.into_iter().collect::<Result<_>>()?;
        if !self.plan.all_candidates().is_empty() {
            assumed.explain(notices);
        }
        pass_on(&mut done, notices);
        Ok(done)
    }

    fn complete(
        &self,
        Pending { sited: Sited { zone, site, ground }, sea, .. }: Pending,
        wind: Option<Wind>,
        hours: Option<&Record<WindYear>>,
        notices: &mut Notices,
    ) -> ZoneSurvey {
        let access = (self.config.access.as_ref())
            .map(|settings| Windows::of(settings, &zone.id, sea.as_ref(), hours, notices));
        ZoneSurvey { zone, site, ground, sea, wind, access: access.unwrap_or_default() }
    }
}

fn pass_on<T>(done: &mut [Done<T>], notices: &mut Notices) {
    let said = done.iter_mut().map(|zone| (zone.survey.id(), std::mem::take(&mut zone.said)));
    notices.append_by_zone(said.collect());
}
