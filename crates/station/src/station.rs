//! A station's wind at any height.

use offing_climate::{Air, DensitySource, JustusMikhail, Rose, standard_density_kgm3};
use offing_core::{Mean, Notices, Period, STANDARD_DENSITY_KGM3};
use offing_turbine::{Operation, Turbine, shear_factor};
use offing_weibull::Weibull;

use crate::{COARSE_STEPS, EXTRAPOLATION, PARTIAL_STATION, Series, Stretch};

/// A distribution that stands in for measurements.
#[derive(Clone, Copy, Debug)]
pub struct Given {
    /// The period that it describes.
    pub period: Period,
    /// Of the speeds above 0.
    pub weibull: Weibull,
    /// The share of calms.
    pub calm_share: f64,
}

/// A series, or distributions laid out as one, with what carries it to other heights.
#[derive(Clone, Debug)]
pub struct Station {
    /// Its speeds.
    pub series: Series,
    /// Its periods, `all` first.
    pub stretches: Vec<Stretch>,
    /// The power law's exponent, measured or given. Without one, Justus and Mikhail's rule applies.
    pub shear: Option<f64>,
    /// `measured`, `altitude` or `standard`.
    pub density_source: &'static str,
    /// One for each period, or none.
    pub(crate) given: Vec<Given>,
    /// For the steps without weather of their own.
    usual_density_kgm3: f64,
}

/// So many speeds of equal chance integrate a distribution to 1e-5.
const QUANTILES: usize = 100_000;

impl Station {
    /// From measurements.
    pub fn measured(
        id: &str,
        mut series: Series,
        (shear, altitude_m): (Option<f64>, Option<f64>),
        notices: &mut Notices,
    ) -> Station {
        let stretches = series.stretches();
        if stretches[0].complete == Some(false) {
            notices.warn(PARTIAL_STATION, format!("Station {id} has no complete year. Its figures are of what there is, so missing seasons may bias them."));
        }
        if stretches[0].steps.iter().any(|step| step.1 > 6.0) {
            notices.warn(COARSE_STEPS, format!("Station {id} has steps of over 6 hours. If they are means, its power density and yields are too low."));
        }
        let airs = series.weather.iter().map(|weather| Air::at(series.height_m, *weather));
        let measured: Vec<f64> = airs
            .filter(|air| air.source != DensitySource::Standard)
            .map(|air| air.density_kgm3)
            .collect();
        let mut station =
            Station::new(Series::default(), stretches, (shear.or(series.shear()), altitude_m));
        if measured.len() * 2 > series.speeds_ms.len() {
            (station.density_source, station.usual_density_kgm3) =
                ("measured", measured.iter().sum::<f64>() / measured.len() as f64);
        } else {
            series.weather.clear();
        }
        Station { series, ..station }
    }

    /// From distributions at a height.
    pub fn given(
        height_m: f64,
        given: Vec<Given>,
        shear_and_altitude_m: (Option<f64>, Option<f64>),
    ) -> Station {
        let (mut series, mut stretches) = (Series { height_m, ..Series::default() }, Vec::new());
        for own in &given {
            let first = series.speeds_ms.len();
            series.speeds_ms.push(0.0);
            series.speeds_ms.extend(
                (0..QUANTILES)
                    .map(|rank| own.weibull.quantile((rank as f64 + 0.5) / QUANTILES as f64)),
            );
            let windy = (first + 1..series.speeds_ms.len())
                .map(|step| (step, (1.0 - own.calm_share) / QUANTILES as f64));
            stretches.push(Stretch {
                period: own.period,
                complete: None,
                steps: std::iter::once((first, own.calm_share)).chain(windy).collect(),
            });
        }
        Station { given, ..Station::new(series, stretches, shear_and_altitude_m) }
    }

    fn new(
        series: Series,
        stretches: Vec<Stretch>,
        (shear, altitude_m): (Option<f64>, Option<f64>),
    ) -> Station {
        let (density_source, usual_density_kgm3) = altitude_m
            .map_or(("standard", STANDARD_DENSITY_KGM3), |own_m| {
                ("altitude", standard_density_kgm3(own_m))
            });
        Station { series, stretches, shear, density_source, given: Vec::new(), usual_density_kgm3 }
    }

    /// Warns if the wind cannot be trusted at a height.
    pub fn review_height(&self, id: &str, height_m: f64, notices: &mut Notices) {
        let why = match self.shear {
            _ if height_m == self.series.height_m => return,
            None if self.series.is_buoy => {
                "by Justus and Mikhail's rule for land, which overstates it at sea"
            }
            None if height_m > 110.0 => "by Justus and Mikhail's rule, which holds to about 100 m",
            Some(shear) if !(0.0..=0.5).contains(&shear) => "by a measured shear outside 0 to 0.5",
            _ => return,
        };
        notices.warn(EXTRAPOLATION, format!("The wind of station {id} is carried to {height_m} m {why}. Set its shear, such as 0.1 at sea."));
    }

    /// A step's speed at a height.
    pub fn speed_at_ms(&self, step: usize, to_m: f64) -> f64 {
        let (from_m, speed_ms) = (self.series.height_m, self.series.speeds_ms[step]);
        match self.shear {
            _ if to_m == from_m => speed_ms,
            Some(shear) => speed_ms * (to_m / from_m).powf(shear),
            None => JustusMikhail { from_m, to_m }.speed_ms(speed_ms),
        }
    }

    /// A distribution at a height. Justus and Mikhail's rule has no place for a location.
    pub fn weibull_at(&self, own: &Weibull, to_m: f64) -> Option<Weibull> {
        let from_m = self.series.height_m;
        match self.shear {
            _ if to_m == from_m => Some(*own),
            Some(shear) => Some(own.scaled((to_m / from_m).powf(shear))),
            None => (own.location_ms == 0.0).then(|| JustusMikhail { from_m, to_m }.weibull(own)),
        }
    }

    pub(crate) fn density_kgm3(&self, step: usize, height_m: f64) -> f64 {
        let air = self.series.weather.get(step).map(|weather| Air::at(height_m, *weather));
        air.filter(|air| air.source != DensitySource::Standard)
            .map_or(self.usual_density_kgm3, |air| air.density_kgm3)
    }

    /// A turbine at each step. Without a shear there is no rotor correction.
    pub fn operate(&self, turbine: &Turbine, hub_m: f64) -> Vec<Operation> {
        let rotor = self.shear.map_or(1.0, |shear| {
            shear_factor(hub_m, turbine.diameter_m(), shear) / (hub_m / 100.0).powf(shear)
        });
        let at_step = |step: usize| {
            let hub_speed_ms = self.speed_at_ms(step, hub_m);
            let rews_corrected_ms = hub_speed_ms
                * rotor
                * (self.density_kgm3(step, hub_m) / STANDARD_DENSITY_KGM3).cbrt();
            Operation {
                hub_speed_ms,
                rews_ms: hub_speed_ms * rotor,
                rews_corrected_ms,
                power_kw: turbine.curve().power_kw(rews_corrected_ms),
            }
        };
        (0..self.series.speeds_ms.len()).map(at_step).collect()
    }

    /// The rose of the steps that are calm or have a direction, if any has one.
    pub fn rose(&self, stretch: &Stretch) -> Option<Rose> {
        let mut rose = Rose::default();
        for &(step, hours) in &stretch.steps {
            match (*self.series.directions_deg.get(step)?, self.series.speeds_ms[step]) {
                (_, 0.0) => rose.add(f32::NAN, 0.0, hours),
                (direction_deg, speed_ms) if !direction_deg.is_nan() => {
                    rose.add(direction_deg, speed_ms, hours)
                }
                _ => {}
            }
        }
        rose.main_direction_deg().map(|_| rose)
    }
}

impl Stretch {
    /// The mean over its steps of some figure.
    pub fn mean(&self, figure: impl Fn(usize) -> f64) -> f64 {
        Mean::of(self.steps.iter().map(|&(step, weight)| (figure(step), weight)))
            .value()
            .unwrap_or(f64::NAN)
    }
}
