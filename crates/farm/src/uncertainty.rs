use offing_core::Notices;
use offing_core::solve::mean_and_deviation;
use offing_core::text::count;

use crate::ASSUMED_VARIABILITY;

/// Standard deviations as shares of energy, with the defaults of NREL's System Advisor Model.
pub const ENERGY_DOUBTS: [(&str, f64); 5] = [
    ("wake", 0.03),
    ("availability", 0.025),
    ("electrical", 0.01),
    ("turbine", 0.045),
    ("environmental", 0.045),
];

/// The standard deviations that do not come from the record.
#[derive(Clone, Debug)]
pub struct Doubts {
    /// Of the long-term mean speed, as a share of it.
    pub speed: f64,
    /// Of a year's energy, in place of the record's own.
    pub interannual: Option<f64>,
    /// Others, as shares of energy.
    pub energy: Vec<(&'static str, f64)>,
    /// The years over which the yield is averaged.
    pub lifetime_years: f64,
}

/// How a farm's energy varies at a site.
#[derive(Clone, Debug)]
pub struct Variation {
    /// Its change in per cent for 1 % of speed.
    pub sensitivity: f64,
    /// The mean power of each complete year.
    pub yearly_kw: Vec<f64>,
    /// The length of the record that the yield is from.
    pub record_years: f64,
}

/// One source of doubt.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// What it is.
    pub name: &'static str,
    /// Its standard deviation as a share of the lifetime's mean yield.
    pub sigma: f64,
    /// The same for any one year's yield.
    pub sigma_1yr: f64,
}

/// Independent parts, which add in quadrature.
#[derive(Clone, Debug)]
pub struct Uncertainty(pub Vec<Part>);

const FEWEST_YEARS: usize = 5;
/// Of a year's mean speed at sea.
const USUAL_VARIABILITY: f64 = 0.04;

impl Uncertainty {
    /// The standard normal deviate that 75 % of outcomes exceed the negative of.
    pub const Z_75: f64 = 0.674_489_750;
    /// The same for 90 %.
    pub const Z_90: f64 = 1.281_551_566;

    /// The name of the part that comes of the mean speed.
    pub const SPEED: &str = "speed";
    /// The names of the parts that come of the spread between years.
    pub const OF_YEARS: [&str; 2] = ["record_length", "future_years"];

    /// The factors on a figure at the 10th and the 90th percentile of a relative error.
    pub fn deciles(sigma: f64) -> [f64; 2] {
        [-Self::Z_90, Self::Z_90].map(|z| (1.0 + z * sigma).max(0.0))
    }

    /// Turns doubts about speed into doubts about energy, and adds those of the record's length
    /// and of the years to come.
    pub fn of(doubts: &Doubts, variation: &Variation, notices: &mut Notices) -> Uncertainty {
        let (mean_kw, deviation_kw) = mean_and_deviation(&variation.yearly_kw);
        let (own, sensitivity) = (deviation_kw / mean_kw, variation.sensitivity.abs());
        let yearly = match doubts.interannual {
            Some(given) => given,
            None if variation.yearly_kw.len() >= FEWEST_YEARS => own,
            None => {
                let message = format!(
                    "The wind record has {}, too short to show the spread between years. P75 and P90 take at \
                     least {} % of speed for it. Use {FEWEST_YEARS} years or more, or set interannual under [uncertainty].",
                    count(variation.yearly_kw.len(), "complete year"),
                    USUAL_VARIABILITY * 100.0
                );
                notices.warn(ASSUMED_VARIABILITY, message);
                own.max(USUAL_VARIABILITY * sensitivity)
            }
        };
        let lasting = [
            (Self::SPEED, doubts.speed * sensitivity),
            (Self::OF_YEARS[0], yearly / variation.record_years.sqrt()),
        ];
        let lasting = lasting.iter().chain(&doubts.energy).map(|&(name, sigma)| Part {
            name,
            sigma,
            sigma_1yr: sigma,
        });
        let future = Part {
            name: Self::OF_YEARS[1],
            sigma: yearly / doubts.lifetime_years.sqrt(),
            sigma_1yr: yearly,
        };
        Uncertainty(lasting.chain([future]).collect())
    }

    /// The same for a yield from the atlas alone, whose assumptions add `assumed_sigma` of the energy.
    /// It has no years to show their spread.
    pub fn of_atlas(doubts: &Doubts, sensitivity: f64, assumed_sigma: f64) -> Uncertainty {
        const ATLAS_YEARS: f64 = 10.0;
        let mut doubts = doubts.clone();
        doubts.interannual.get_or_insert(USUAL_VARIABILITY * sensitivity.abs());
        doubts.energy.push(("atlas_alone", assumed_sigma));
        let variation = Variation { sensitivity, yearly_kw: Vec::new(), record_years: ATLAS_YEARS };
        Uncertainty::of(&doubts, &variation, &mut Notices::default())
    }

    /// All the parts together.
    pub fn total(&self) -> Part {
        let sum = |sigma: fn(&Part) -> f64| {
            self.0.iter().map(|part| sigma(part).powi(2)).sum::<f64>().sqrt()
        };
        Part { name: "total", sigma: sum(|part| part.sigma), sigma_1yr: sum(|part| part.sigma_1yr) }
    }

    /// The lifetime's and one year's yield that lie `z` deviations below the P50.
    pub fn below(&self, p50: f64, z: f64) -> [f64; 2] {
        let total = self.total();
        [total.sigma, total.sigma_1yr].map(|sigma| p50 * (1.0 - z * sigma).max(0.0))
    }
}
