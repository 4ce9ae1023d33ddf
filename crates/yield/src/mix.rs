//! The mean turbine of a farm that has several kinds.

use std::sync::Arc;

use offing_core::Mean;
use offing_turbine::{Hub, Operation, Turbine};

use crate::{GrossYield, Installed};

impl Installed {
    /// The mean of some kinds, each with its count. It clears the waves only if all do.
    ///
    /// It is for ratings and labels. Its yields are the means of the kinds' own: see
    /// [`GrossYield::mean_of`].
    pub fn mean_of(id: &str, kinds: &[(&Installed, usize)]) -> Option<Installed> {
        let turbines: Vec<(&Turbine, usize)> =
            kinds.iter().map(|(own, count)| (&*own.turbine, *count)).collect();
        let hubs = || kinds.iter().map(|(own, _)| own.hub);
        let hub = Hub {
            height_m: Mean::of(kinds.iter().map(|(own, count)| (own.hub.height_m, *count as f64)))
                .value()?,
            air_gap_m: hubs().filter_map(|hub| hub.air_gap_m).reduce(f64::min),
            clears: hubs().filter_map(|hub| hub.clears).min(),
        };
        Some(Installed::new(Arc::new(Turbine::mean_of(id, &turbines)?), hub))
    }
}

impl GrossYield {
    /// The mean of some kinds' yields in one period, each with its count.
    pub fn mean_of(kinds: &[(GrossYield, usize)]) -> GrossYield {
        let by_weibull =
            kinds.iter().map(|(own, count)| Some((own.weibull_power_kw?, *count as f64)));
        GrossYield {
            operation: Operation::pooled(
                kinds.iter().map(|(own, count)| (own.operation, *count as f64)),
            ),
            weibull_power_kw: by_weibull
                .collect::<Option<Vec<_>>>()
                .and_then(|all| Mean::of(all).value()),
        }
    }
}
