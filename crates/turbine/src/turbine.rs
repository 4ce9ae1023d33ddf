use crate::Curve;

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

    /// The same turbine under another name.
    #[must_use]
    pub fn with_id(self, id: &str) -> Self {
        Self { id: id.to_owned(), ..self }
    }
}
