//! The cables of the farm that the map imagines on each pixel.

use offing_transmission::{Leg, System, Transmission, usual_mean_square};

use crate::MapFarms;

/// What a pixel's farm loses in its array and its export system.
#[derive(Debug)]
pub struct CableLosses {
    transmission: Transmission,
    wanted: Option<System>,
    /// The share that the tabulated losses other than wakes leave.
    kept: f64,
    replaced_loss: f64,
    given_km: Option<f64>,
    farms: Vec<Wired>,
}

#[derive(Debug)]
struct Wired {
    capacity_mw: f64,
    /// At rated power.
    array_loss: f64,
}

impl CableLosses {
    /// `replaced_loss` is the electrical share among the losses of `farms`, and `wanted` the export
    /// system, if that is given. `array_loss` gives the share of its rated power that an array loses,
    /// from a turbine's rating in MW, the number of turbines and their spacing in metres.
    pub fn new(
        farms: &MapFarms,
        replaced_loss: f64,
        transmission: &Transmission,
        wanted: Option<System>,
        array_loss: impl Fn(f64, f64, f64) -> f64,
    ) -> CableLosses {
        let wired = farms.turbines.iter().map(|own| Wired {
            capacity_mw: own.count * own.rated_mw,
            array_loss: array_loss(own.rated_mw, own.count, 1000.0 / own.per_km2.sqrt()),
        });
        CableLosses {
            transmission: transmission.clone(),
            wanted,
            kept: farms.kept,
            replaced_loss,
            given_km: None,
            farms: wired.collect(),
        }
    }

    /// With a length for every pixel's export cable, where there are no routes.
    #[must_use]
    pub fn over_km(self, given_km: Option<f64>) -> CableLosses {
        CableLosses { given_km, ..self }
    }

    /// What turns a farm's tabulated `net_cf` into that with its own cables, over a route of so many km
    /// at sea and on land. It is 1 where no export system can be designed, as for a zone.
    pub(crate) fn factor(&self, turbine: usize, net_cf: f32, route_km: Option<[f64; 2]>) -> f32 {
        let (farm, mean) = (&self.farms[turbine], f64::from(net_cf) / self.kept);
        let route_km = route_km.or(self.given_km.map(|km| [km, 0.0])).filter(|_| mean > 0.0);
        let Some(Ok(scheme)) = route_km.map(|[sea_km, land_km]| {
            self.transmission.choose(self.wanted, Leg::new(farm.capacity_mw, sea_km, land_km), None)
        }) else {
            return 1.0;
        };
        let mean_square = usual_mean_square(mean);
        let array = (farm.array_loss * mean_square / mean).min(1.0);
        let export = scheme.bill().loss_share(mean, mean_square);
        ((1.0 - array) * (1.0 - export) / (1.0 - self.replaced_loss)) as f32
    }
}
