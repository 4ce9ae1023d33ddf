use offing_core::Mean;

use crate::{Curve, Point};

/// A turbine model: built in, or read from a [`CurveFile`](crate::CurveFile).
#[derive(Clone, Debug, PartialEq)]
pub struct Turbine {
    pub(crate) id: String,
    pub(crate) rated_kw: f64,
    pub(crate) diameter_m: f64,
    pub(crate) reference_hub_m: Option<f64>,
    pub(crate) curve: Curve,
    /// The three speeds of a curve that follows the wind's Weibull shape.
    pub(crate) shaped_by_ms: Option<[f64; 3]>,
}

impl Turbine {
    /// Its name in the results.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The divisor of its capacity factor, which need not be the curve's peak.
    pub fn rated_kw(&self) -> f64 {
        self.rated_kw
    }

    /// The rotor's diameter.
    pub fn diameter_m(&self) -> f64 {
        self.diameter_m
    }

    /// Rated power over the rotor's area. The lower it is, the higher the capacity factor.
    pub fn specific_power_wm2(&self) -> f64 {
        self.rated_kw * 1000.0 / (std::f64::consts::FRAC_PI_4 * self.diameter_m * self.diameter_m)
    }

    /// The hub height of a built-in turbine's design.
    pub fn reference_hub_m(&self) -> Option<f64> {
        self.reference_hub_m
    }

    /// Its electrical power at an air density of 1.225 kg/m³.
    pub fn curve(&self) -> &Curve {
        &self.curve
    }

    /// The mean rating, rotor and power curve of some turbines, each with its count. `None` of none.
    pub fn mean_of(id: &str, kinds: &[(&Turbine, usize)]) -> Option<Turbine> {
        let mean = |of: &dyn Fn(&Turbine) -> f64| {
            Mean::of(kinds.iter().map(|(turbine, count)| (of(turbine), *count as f64))).value()
        };
        let points = kinds.iter().flat_map(|(turbine, _)| turbine.curve.points());
        let mut speeds_ms: Vec<f64> = points.map(|point| point.speed_ms).collect();
        speeds_ms.sort_by(f64::total_cmp);
        speeds_ms.dedup();
        let point = |speed_ms: f64| {
            let power_kw = mean(&|turbine| turbine.curve.power_kw(speed_ms))?;
            Some(Point { speed_ms, power_kw, thrust_coefficient: None })
        };
        Some(Turbine {
            id: id.to_owned(),
            rated_kw: mean(&Turbine::rated_kw)?,
            diameter_m: mean(&Turbine::diameter_m)?,
            reference_hub_m: None,
            curve: Curve::new(speeds_ms.into_iter().map(point).collect::<Option<_>>()?).ok()?,
            shaped_by_ms: None,
        })
    }

    /// The same turbine under another name.
    #[must_use]
    pub fn with_id(self, id: &str) -> Self {
        Self { id: id.to_owned(), ..self }
    }
}
