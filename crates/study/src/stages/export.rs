//! `[export]`: a zone's wind, for other programs.

use offing_climate::{Air, hourly_shear, hours_by_sector};
use offing_core::time::iso;
use offing_core::{Kind, Record, Result, SampledYear, Value, WindYear};
use offing_report::{ResultsFolder, write_rows, write_tab};

use super::hourly::operate;
use super::periods::Installed;
use crate::config::Config;
use crate::plan::Zone;

/// WAsP's custom.
const SECTORS: usize = 12;

pub(crate) struct Export<'a> {
    pub(crate) config: &'a Config,
    pub(crate) folder: &'a ResultsFolder,
    pub(crate) zone: &'a Zone,
    pub(crate) record: &'a Record<WindYear>,
    /// How the record was corrected, in words.
    pub(crate) correction: String,
    pub(crate) installed: &'a [Installed<'a>],
}

impl Export<'_> {
    /// Stages the files that the config asks for.
    pub(crate) fn write(&self) -> Result<()> {
        if self.config.export.hourly {
            let rows = self.record.0.iter().flat_map(|year| self.rows(year));
            write_rows(
                self.folder,
                &format!("hourly/{}", self.zone.file_stem),
                &self.columns(),
                rows,
            )?;
        }
        if self.config.export.tab {
            self.tab()?;
        }
        Ok(())
    }

    fn columns(&self) -> Vec<(String, Kind)> {
        let numbers =
            ["speed_100m_ms", "speed_10m_ms", "direction_deg", "shear", "air_density_kgm3"];
        let mut columns = vec![("zone".to_owned(), Kind::Text), ("time".to_owned(), Kind::Time)];
        columns.extend(numbers.map(|name| (name.to_owned(), Kind::Real)));
        columns.push(("provisional".to_owned(), Kind::Boolean));
        for id in self.installed.iter().map(|installed| installed.turbine.id()) {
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
        let turbines: Vec<_> = self.installed.iter().map(|one| operate(one, wind)).collect();
        let rounded = |number: f64| Value::from((number * 1e4).round() / 1e4);
        let row = |step: usize| {
            let (high_ms, low_ms) = (wind.speed_100m_ms[step], wind.speed_10m_ms[step]);
            let mut row = vec![self.zone.id.as_str().into(), iso(wind.times_s[step]).into()];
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

    fn tab(&self) -> Result<()> {
        let steps = self.record.pooled().flat_map(|year| {
            let wind = &year.series;
            year.weights()
                .map(|(step, hours)| (wind.direction_deg[step], wind.speed_100m_ms[step], hours))
        });
        let years = offing_core::text::years(self.record.pooled().map(|year| year.year));
        let source = if self.config.synthetic { "synthetic wind" } else { "ERA5" };
        let title = format!("Zone {}: {source}, {years}, {}", self.zone.id, self.correction);
        let name = format!("tab/{}.tab", self.zone.file_stem);
        write_tab(
            self.folder,
            &name,
            &title,
            (self.zone.shape.centre(), 100.0),
            &hours_by_sector(steps, SECTORS),
        )
    }
}
