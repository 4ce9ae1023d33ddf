/// The energy of a year of 8760 hours at this mean power.
///
/// ```
/// assert_eq!(offing_turbine::annual_energy_gwh(1000.0), 8.76);
/// ```
pub fn annual_energy_gwh(mean_power_kw: f64) -> f64 {
    mean_power_kw * 8760.0 / 1e6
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
