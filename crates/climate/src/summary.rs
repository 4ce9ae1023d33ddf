use offing_core::{Mean, MonthSpan, Notices, WindYear};

use crate::MIXED_DENSITY;
use crate::air::{Air, DensitySource};
use crate::rose::Rose;
use crate::shear::exponent;

/// The sums of one month, from which any period's [`Climate`] is pooled.
#[derive(Clone, Debug, Default)]
pub struct MonthClimate {
    steps: usize,
    assumed_10m: bool,
    provisional: Mean,
    speed_100m_ms: Mean,
    speed_10m_ms: Mean,
    power_density_wm2: Mean,
    temperature_k: Mean,
    pressure_pa: Mean,
    relative_humidity: Mean,
    density_kgm3: Mean,
    hours_by_source: [f64; DensitySource::ALL.len()],
    rose: Rose,
}

/// The climate of a period at 100 m. Each step weighs by its length.
#[derive(Clone, Debug)]
pub struct Climate {
    /// The time steps used.
    pub steps: usize,
    /// The share of the time that may still be revised.
    pub provisional_share: Option<f64>,
    /// The mean speed.
    pub mean_speed_ms: Option<f64>,
    /// The mean speed at 10 m, if it was in the data.
    pub mean_speed_10m_ms: Option<f64>,
    /// The mean of half the density times the speed cubed.
    pub power_density_wm2: Option<f64>,
    /// The mean over the months of the exponent between their mean speeds.
    pub shear: Option<f64>,
    /// The mean temperature.
    pub temperature_c: Option<f64>,
    /// The mean pressure.
    pub pressure_hpa: Option<f64>,
    /// The mean relative humidity, from 0 to 1.
    pub relative_humidity: Option<f64>,
    /// The mean air density.
    pub air_density_kgm3: Option<f64>,
    /// What the density rests on for most of the time.
    pub density_source: DensitySource,
    /// The share of the time for which it rests on that.
    pub density_source_share: f64,
    /// Time by direction and speed.
    pub rose: Rose,
}

impl MonthClimate {
    /// Sums a month of wind. `air` is the air at 100 m at each of its steps.
    pub fn new(wind: &WindYear, month: &MonthSpan, air: &[Air]) -> MonthClimate {
        let mut sums =
            MonthClimate { steps: air.len(), assumed_10m: wind.assumed_10m, ..Self::default() };
        let hours = month.step_h;
        for (step, air) in month.steps.clone().zip(air) {
            let speed_ms = wind.speed_100m_ms[step];
            sums.provisional.add(f64::from(wind.provisional[step]), hours);
            sums.speed_100m_ms.add(speed_ms, hours);
            sums.speed_10m_ms.add(wind.speed_10m_ms[step], hours);
            sums.power_density_wm2.add(0.5 * air.density_kgm3 * speed_ms.powi(3), hours);
            sums.temperature_k.add(air.temperature_k, hours);
            sums.pressure_pa.add(air.pressure_pa, hours);
            sums.relative_humidity.add(air.relative_humidity, hours);
            sums.density_kgm3.add(air.density_kgm3, hours);
            sums.hours_by_source[air.source as usize] += hours;
            sums.rose.add(wind.direction_deg[step], speed_ms, hours);
        }
        sums
    }

    fn shear(&self) -> Option<f64> {
        exponent(self.speed_100m_ms.value()?, self.speed_10m_ms.value()?)
    }
}

impl Climate {
    /// The climate of some months together.
    pub fn pooled(months: &[&MonthClimate]) -> Climate {
        let mean = |field: fn(&MonthClimate) -> Mean| {
            Mean::pooled(months.iter().map(|m| field(m))).value()
        };
        let hours = DensitySource::ALL
            .map(|source| months.iter().map(|m| m.hours_by_source[source as usize]).sum::<f64>());
        let commonest = DensitySource::ALL
            .into_iter()
            .max_by(|a, b| hours[*a as usize].total_cmp(&hours[*b as usize]));
        let density_source = commonest.unwrap_or(DensitySource::Standard);
        let mut rose = Rose::default();
        months.iter().for_each(|month| rose.merge(&month.rose));
        Climate {
            steps: months.iter().map(|month| month.steps).sum(),
            provisional_share: mean(|month| month.provisional),
            mean_speed_ms: mean(|month| month.speed_100m_ms),
            mean_speed_10m_ms: mean(|month| month.speed_10m_ms)
                .filter(|_| !months.iter().any(|month| month.assumed_10m)),
            power_density_wm2: mean(|month| month.power_density_wm2),
            shear: Mean::of(months.iter().filter_map(|month| Some((month.shear()?, 1.0)))).value(),
            temperature_c: mean(|month| month.temperature_k).map(|kelvin| kelvin - 273.15),
            pressure_hpa: mean(|month| month.pressure_pa).map(|pascals| pascals / 100.0),
            relative_humidity: mean(|month| month.relative_humidity),
            air_density_kgm3: mean(|month| month.density_kgm3),
            density_source,
            density_source_share: hours[density_source as usize] / hours.iter().sum::<f64>(),
            rose,
        }
    }

    /// Warns when over 1 % of the time has another density source than the one reported.
    pub fn review_density(&self, notices: &mut Notices) {
        if self.density_source_share < 0.99 {
            notices.warn(
                MIXED_DENSITY,
                format!(
                    "The air density is worked out in more than one way, since t2m, d2m or sp \
                     covers part of the record: density_source \"{}\" holds for only {:.0} % of the \
                     time. Download all three for every year.",
                    self.density_source,
                    (self.density_source_share * 100.0).floor()
                ),
            );
        }
    }
}

/// The same warning for a map. `when` names the years, and the cells if not all, that lack weather.
pub fn warn_of_mixed_density(when: &str, notices: &mut Notices) {
    let message = format!(
        "The map's air density is worked out in more than one way, since t2m, d2m or sp is lacking \
         in {when}. Download all three for every year."
    );
    notices.warn(MIXED_DENSITY, message);
}
