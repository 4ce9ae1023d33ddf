//! `[export]`: a zone's wind and farm, for other programs.

mod electrical;
mod rounding;
mod windio;

use std::collections::BTreeMap;

use offing_climate::{Air, hourly_shear, hours_by_sector};
use offing_core::text::{count, list};
use offing_core::time::iso;
use offing_core::{Kind, Notices, Record, Result, SampledYear, Subject, Value, WindYear};
use offing_report::{ResultsFolder, write_rows, write_tab, write_yaml};

use self::rounding::round;
use self::windio::{OnGrid, System};
use super::grids::Grids;
use super::room::Bulk;
use crate::config::Config;
use crate::decide::Decision;
use crate::design::{Design, Make, TurbineDesign, ZoneDesign, kind};
use crate::inputs::Plan;
use crate::survey::{Era5Wind, Survey, Surveyor, ZoneSurvey};
use crate::warnings::WINDIO_FIT;

/// WAsP's custom.
const SECTORS: usize = 12;
/// Of a farm's gross yield.
const MOST_WAKE_LOSS_ERROR: f64 = 0.002;

pub(crate) struct Exporter<'a> {
    config: &'a Config,
    folder: &'a ResultsFolder,
    /// Each zone's id as a file name.
    file_stems: Vec<String>,
}

/// One zone's files.
struct Export<'a> {
    config: &'a Config,
    zone: &'a ZoneSurvey,
    design: &'a ZoneDesign,
    hours: &'a Record<WindYear>,
}

impl<'a> Exporter<'a> {
    pub(crate) fn new(config: &'a Config, plan: &Plan, folder: &'a ResultsFolder) -> Exporter<'a> {
        let file_stems = offing_report::file_stems(plan.zones.iter().map(|zone| zone.id.as_str()));
        Exporter { config, folder, file_stems }
    }

    /// The hourly files, if they are asked for.
    pub(crate) fn bulk(config: &Config, plan: &Plan) -> Option<Bulk> {
        // A row's time and weather, and each turbine's two figures.
        let row_bytes = 70 + 16 * plan.all_candidates().len();
        let era5 = plan.era5.as_ref().filter(|_| config.export.hourly)?;
        let steps_in = |year: &i32| {
            let cell = era5.cells_near(plan.zones.first()?.shape.centre()).first()?.centre;
            let variables = 0..era5.catalog().variables().len();
            variables.map(|own| era5.catalog().holding(cell, *year, own).times_s.len()).max()
        };
        let steps: usize = era5.years().iter().filter_map(steps_in).sum();
        Some(Bulk {
            what: format!("with hourly = true, the hours of {}", count(plan.zones.len(), "zone")),
            bytes: (plan.zones.len() * steps * row_bytes) as f64,
            remedy: "Set hourly = false under [export], or export fewer zones.",
        })
    }

    /// Stages the files that the config asks for. `index` is the zone's in the plan.
    pub(crate) fn write(
        &self,
        index: usize,
        zone: &ZoneSurvey,
        design: &ZoneDesign,
        hours: &Record<WindYear>,
    ) -> Result<()> {
        if !hours.is_dated() {
            return Ok(());
        }
        let (export, stem) =
            (Export { config: self.config, zone, design, hours }, &self.file_stems[index]);
        if self.config.export.hourly {
            let rows = hours.0.iter().flat_map(|year| export.rows(year));
            write_rows(self.folder, &format!("hourly/{stem}"), &export.columns(), rows)?;
        }
        if self.config.export.tab {
            offing_era5::require_directions(hours, "[export] tab")?;
            export.write_tabs(self.folder, stem)?;
        }
        Ok(())
    }

    /// Stages each zone's best farm, if that is asked for. Which it is was decided after the zone's
    /// hours had left memory, so they are visited again.
    pub(crate) fn write_farms(
        &self,
        surveyor: &Surveyor,
        survey: &Survey,
        design: &Design,
        decision: &Decision,
        grids: &Grids,
        notices: &mut Notices,
    ) -> Result<()> {
        let wanted = &self.config.export;
        let from_atlas = survey.zones.iter().filter(|zone| zone.atlas_wind().is_some());
        let ids = list(from_atlas.map(ZoneSurvey::id), 5);
        if (wanted.hourly || wanted.tab || wanted.windio) && !ids.is_empty() {
            notices.note(format!(
                "[export]: there are no files for {ids}, since a wind from the atlas alone has no \
                 hours or directions."
            ));
        }
        if !wanted.windio {
            return Ok(());
        }
        let mut farms = BTreeMap::new();
        for (index, ZoneSurvey { zone, .. }) in
            survey.zones.iter().enumerate().filter(|own| own.1.atlas_wind().is_none())
        {
            let turbines = &design.zones[index].turbines;
            let best =
                decision.zones[index].best_turbine.and_then(|own| turbines[own].farm.as_ref());
            if let Some((farm, grid)) = best.zip(grids.for_wakes(zone.shape.centre())) {
                let (turbines, on_grid) =
                    (&turbines[farm.kinds.clone()], OnGrid::of(zone, farm, grid)?);
                farms.insert(index, System { config: self.config, zone, farm, turbines, on_grid });
            } else {
                let message = format!("Zone {} has no farm, and so no windIO file.", zone.id);
                notices.note_about(Subject::zone(&zone.id), message);
            }
        }
        let zones: Vec<usize> = farms.keys().copied().collect();
        let written =
            surveyor.revisit(survey, &zones, "Exporting farms", |index, hours, headway| {
                // Whatever there is to say of a turbine was said when its farm was designed.
                let (system, unheard) = (&farms[&index], &mut Notices::default());
                let kinds: Vec<_> = system
                    .turbines
                    .iter()
                    .map(|own| kind(&own.installed, hours, unheard))
                    .collect();
                let (file, name) = (
                    system.document(&kinds, headway),
                    format!("windio/{}.yaml", self.file_stems[index]),
                );
                write_yaml(self.folder, &name, &file.remarks, &file.body)
                    .map(|()| file.wake_loss_error)
            })?;
        for (index, error) in BTreeMap::from_iter(written) {
            let (id, error) = (survey.zones[index].id(), error?);
            if error.abs() > MOST_WAKE_LOSS_ERROR {
                let message = format!(
                    "Zone {id}: Weibull distributions fit its wind badly, so its windIO file gives a \
                     wake loss {:+.1} points from Offing's. hourly = true under [export] writes the wind itself.",
                    100.0 * error
                );
                notices.warn_about(Subject::zone(id), WINDIO_FIT, message);
            }
        }
        Ok(())
    }
}

impl Export<'_> {
    /// A mixed farm's mean turbine stands nowhere, so it has no hours.
    fn turbines(&self) -> impl Iterator<Item = &TurbineDesign> {
        self.design.turbines.iter().filter(|own| own.make != Make::Mix)
    }

    fn columns(&self) -> Vec<(String, Kind)> {
        let numbers =
            ["speed_100m_ms", "speed_10m_ms", "direction_deg", "shear", "air_density_kgm3"];
        let mut columns = vec![("zone".to_owned(), Kind::Text), ("time".to_owned(), Kind::Time)];
        columns.extend(numbers.map(|name| (name.to_owned(), Kind::Real)));
        columns.push(("provisional".to_owned(), Kind::Boolean));
        for id in self.turbines().map(|design| design.turbine().id()) {
            columns.extend(
                [format!("hub_speed_{id}_ms"), format!("power_{id}_kw")]
                    .map(|name| (name, Kind::Real)),
            );
        }
        columns.extend(self.config.synthetic.then(|| ("synthetic".to_owned(), Kind::Boolean)));
        columns
    }

    fn rows(&self, year: &SampledYear<WindYear>) -> Vec<Vec<Value>> {
        let wind = &year.series;
        let turbines: Vec<_> =
            self.turbines().map(|design| design.installed.operate(wind)).collect();
        let rounded = |number: f64| Value::from(round(number, 4));
        let row = |step: usize| {
            let (high_ms, low_ms) = (wind.speed_100m_ms[step], wind.speed_10m_ms[step]);
            let mut row = vec![self.zone.id().into(), iso(wind.times_s[step]).into()];
            row.extend(
                [
                    high_ms,
                    if wind.assumed_10m { f64::NAN } else { low_ms },
                    wind.direction_deg[step].into(),
                    hourly_shear(high_ms, low_ms),
                    Air::at(100.0, wind.weather[step]).density_kgm3,
                ]
                .map(rounded),
            );
            row.push(wind.provisional[step].into());
            row.extend(
                turbines
                    .iter()
                    .flat_map(|own| [own[step].hub_speed_ms, own[step].power_kw])
                    .map(rounded),
            );
            row.extend(self.config.synthetic.then_some(Value::Boolean(true)));
            row
        };
        (0..wind.times_s.len()).map(row).collect()
    }

    /// At 100 m, and at each other height of a hub.
    fn write_tabs(&self, folder: &ResultsFolder, stem: &str) -> Result<()> {
        let name = format!("tab/{stem}.tab");
        self.write_tab(folder, &name, 100.0, |wind| wind.speed_100m_ms.clone())?;
        let by_height = self.turbines().map(|own| &own.installed).map(|installed| {
            let height = format!("{:.1}", installed.hub.height_m);
            (height.trim_end_matches(".0").to_owned(), installed)
        });
        for (height, installed) in BTreeMap::from_iter(by_height.filter(|own| own.0 != "100")) {
            // No stem has an @, so this is no other zone's name.
            self.write_tab(
                folder,
                &format!("tab/{stem}@{height}m.tab"),
                installed.hub.height_m,
                |wind| installed.operate(wind).iter().map(|step| step.hub_speed_ms).collect(),
            )?;
        }
        Ok(())
    }

    fn write_tab(
        &self,
        folder: &ResultsFolder,
        name: &str,
        height_m: f64,
        speeds_ms: impl Fn(&WindYear) -> Vec<f64>,
    ) -> Result<()> {
        let steps = self.hours.pooled().flat_map(|year| {
            let (wind, speeds_ms) = (&year.series, speeds_ms(&year.series));
            year.weights()
                .map(move |(step, hours)| (wind.direction_deg[step], speeds_ms[step], hours))
        });
        let years = offing_core::text::years(self.hours.pooled().map(|year| year.year));
        let source = if self.config.synthetic { "synthetic wind" } else { "ERA5" };
        let correction = self.zone.era5().map(correction).unwrap_or_default();
        let title = format!("Zone {}: {source}, {years}, {correction}", self.zone.id());
        let point = (self.zone.zone.shape.centre(), height_m);
        write_tab(folder, name, &title, point, &hours_by_sector(steps, SECTORS))
    }
}

/// How the wind was corrected, in words.
fn correction(wind: &Era5Wind) -> String {
    match &wind.by_station {
        Some(by) => format!("corrected by station {}", by.station_id),
        None => format!("speeds times {:.4}", wind.bias.applied_scale.unwrap_or(1.0)),
    }
}
