use offing_core::time::YEAR_H;

use crate::Turbine;

/// What one turbine yields in a year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Energy {
    /// Before losses.
    pub gross_aep_gwh: f64,
    /// After losses.
    pub net_aep_gwh: f64,
    /// The net yield over that of rated power all year.
    pub net_cf: f64,
}

impl Energy {
    /// The yield at a mean gross power, of which the share `loss` is lost.
    pub fn of(turbine: &Turbine, mean_power_kw: f64, loss: f64) -> Energy {
        let net_kw = mean_power_kw * (1.0 - loss);
        Energy {
            gross_aep_gwh: annual_energy_gwh(mean_power_kw),
            net_aep_gwh: annual_energy_gwh(net_kw),
            net_cf: net_kw / turbine.rated_kw(),
        }
    }

    /// The same from the cumulative distribution of the speed that the power curve sees.
    pub fn by_distribution(turbine: &Turbine, cdf: impl Fn(f64) -> f64, loss: f64) -> Energy {
        Energy::of(turbine, turbine.curve().mean_power_kw(cdf), loss)
    }
}

/// The energy of a year of 8760 hours at this mean power.
///
/// ```
/// assert_eq!(offing_turbine::annual_energy_gwh(1000.0), 8.76);
/// ```
pub fn annual_energy_gwh(mean_power_kw: f64) -> f64 {
    mean_power_kw * YEAR_H / 1e6
}

/// The share lost when each part takes its share of what the others leave.
///
/// ```
/// assert_eq!(offing_turbine::combined_loss([0.5, 0.25]), 0.625);
/// assert_eq!(offing_turbine::combined_loss([]), 0.0);
/// ```
pub fn combined_loss(parts: impl IntoIterator<Item = f64>) -> f64 {
    1.0 - parts.into_iter().map(|loss| 1.0 - loss).product::<f64>()
}
