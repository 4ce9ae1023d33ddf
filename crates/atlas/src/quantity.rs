use offing_core::{Error, Result};
use offing_geodata::RasterKind;

/// What an atlas layer holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// Mean wind speed, in m/s.
    Speed,
    /// Mean power density, in W/m².
    PowerDensity,
}

impl Quantity {
    pub(crate) fn kind(self) -> RasterKind {
        match self {
            Self::Speed => RasterKind {
                noun: "wind speed",
                names: &["wind_speed", "mean_wind_speed", "wind_speed_mean", "speed", "wspd", "ws"],
            },
            Self::PowerDensity => RasterKind {
                noun: "power density",
                names: &["power_density", "wind_power_density", "power_dens", "wpd", "pd"],
            },
        }
    }

    /// No mean on Earth is higher.
    pub(crate) fn highest(self) -> f64 {
        match self {
            Self::Speed => HIGHEST_SPEED_MS,
            Self::PowerDensity => 30_000.0,
        }
    }

    /// The factor from a file's unit. The atlas itself states none.
    pub(crate) fn factor_from(self, unit: &str) -> Result<f64> {
        let plain: String = unit.chars().filter(|c| c.is_alphabetic()).collect();
        let (quantity, factor) = match plain.as_str() {
            "kt" | "kts" | "kn" | "knot" | "knots" => (Self::Speed, 1852.0 / 3600.0),
            "kmh" | "kph" => (Self::Speed, 1.0 / 3.6),
            "mph" => (Self::Speed, 0.44704),
            "ms" => (Self::Speed, 1.0),
            "wm" => (Self::PowerDensity, 1.0),
            "kwm" => (Self::PowerDensity, 1000.0),
            _ => (self, 1.0),
        };
        if quantity == self {
            return Ok(factor);
        }
        Err(self.wrong_layer(&format!("its unit, {unit}, is that of {}", quantity.kind().noun)))
    }

    /// Refuses positive values that cannot be this quantity, judged by their median.
    pub(crate) fn check_values(self, mut values: Vec<f64>) -> Result<()> {
        if values.is_empty() {
            return Ok(());
        }
        let middle = values.len() / 2;
        let median = *values.select_nth_unstable_by(middle, f64::total_cmp).1;
        let highest = values.iter().copied().fold(0.0, f64::max);
        let evidence = match self {
            Self::Speed if median > HIGHEST_SPEED_MS => {
                format!("its values, about {median:.0}, look like power density in W/m2")
            }
            Self::Speed if highest < 1.5 => {
                format!("its values stay under {highest:.2}, like a capacity factor or air density")
            }
            Self::PowerDensity if highest < HIGHEST_SPEED_MS && median < 20.0 => {
                format!("its values, about {median:.1}, look like wind speed in m/s")
            }
            _ => return Ok(()),
        };
        Err(self.wrong_layer(&evidence))
    }

    fn wrong_layer(self, evidence: &str) -> Error {
        Error::input(
            format!("this is given as {}, but {evidence}", self.kind().noun),
            "Under [atlas], give the wind-speed layer as `speed` and the power-density layer as \
             `power_density`.",
        )
    }
}

const HIGHEST_SPEED_MS: f64 = 35.0;
