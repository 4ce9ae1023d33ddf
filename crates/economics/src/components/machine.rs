//! One turbine and what holds it up, sized by the rules that ORBIT uses.

use std::f64::consts::{FRAC_PI_4, PI};

use offing_core::STANDARD_DENSITY_KGM3;
use offing_core::solve::polynomial;

use crate::{Costing, Plant};

/// The ratings of the turbines in ORBIT's library.
pub(crate) const KNOWN_KW: [f64; 2] = [6000.0, 22_000.0];

const STEEL_T_M3: f64 = 7.86;
/// The yield stress over its safety factor.
const ALLOWED_STRESS_PA: f64 = 355e6 / 1.1;
const LOAD_FACTOR: f64 = 1.3;
/// Young's modulus over the soil's subgrade reaction.
const STEEL_OVER_SOIL_M: f64 = 200e9 / 4e6;
const PILE_ABOVE_SEA_M: f64 = 10.0;
const TRANSITION_PIECE_M: f64 = 25.0;
const ROCK_T_M3: f64 = 2.6;
/// The width of the scour hole in pile diameters: 1.3 deep, at a slope of 33.5°.
const SCOUR_WIDTH_D: f64 = 1.964;

/// The tonnes of a semi-submersible's columns, truss, heave plates and fittings, by the MW.
const FLOATER_T: [[f64; 3]; 4] = [
    [802.09, 40.89, -0.9581],
    [266.03, 15.591, 2.7894],
    [177.42, 21.545, -0.4397],
    [128.34, 6.54, -0.153],
];

/// All of a turbine's figures that do not depend on where it stands.
#[derive(Clone, Copy, Debug)]
pub(super) struct Machine {
    pub(super) rated_kw: f64,
    pub(super) price: f64,
    hub_height_m: f64,
    gust_thrust_n: f64,
    pub(super) erection_h: f64,
    pub(super) deck_m2: f64,
    pub(super) floater_t: f64,
    pub(super) floater_cost: f64,
    pub(super) chain_per_m: f64,
    pub(super) chain_t_per_m: f64,
    pub(super) anchor_cost: f64,
}

/// A fixed foundation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Monopile {
    pub(super) pile_t: f64,
    pub(super) transition_piece_t: f64,
    /// For each metre of the layer's thickness.
    pub(super) rock_t_per_m: f64,
}

impl Machine {
    pub(super) fn of(costing: &Costing, plant: &Plant) -> Machine {
        let (of, rated_kw) = (&costing.coefficients, plant.turbine.rated_kw());
        let (diameter_m, rated_mw) = (plant.turbine.diameter_m(), rated_kw / 1000.0);
        // The parabolas turn down beyond the largest turbine, so a larger one is in proportion.
        let known_mw = rated_mw.min(KNOWN_KW[1] / 1000.0);
        let floater_t = FLOATER_T.map(|terms| polynomial(&terms, known_mw) * rated_mw / known_mw);
        let steel_per_t: [f64; 4] = of.terms("floater_steel_terms");
        let [light, middling, heavy] = of.terms("mooring_chain_terms");
        let (chain_m, chain_t_per_m, chain_per_m) = match rated_mw {
            ..=3.0 => (0.09, 0.161, light),
            ..=6.2 => (0.12, 0.288, middling),
            _ => (0.15, 0.45, heavy),
        };
        let breaking_t = polynomial(&[-3577.9, 93_415.0, 419_449.0], chain_m) / 9.81;
        Machine {
            rated_kw,
            price: plant.price.unwrap_or_else(|| costing.scaled_turbine_per_kw(plant) * rated_kw),
            hub_height_m: plant.hub_height_m,
            gust_thrust_n: gust_thrust_n(diameter_m, of.one("design_wind_ms")),
            erection_h: polynomial(&of.terms::<4>("erection_h"), plant.hub_height_m),
            // As for each of ORBIT's turbines of 12 to 22 MW.
            deck_m2: 0.032 * diameter_m * diameter_m,
            floater_t: floater_t.iter().sum(),
            floater_cost: floater_t.iter().zip(steel_per_t).map(|(t, per_t)| t * per_t).sum(),
            chain_per_m,
            chain_t_per_m,
            anchor_cost: of.one("anchor_cost") * (breaking_t / 1250.0).sqrt(),
        }
    }

    /// The thinnest pile that does not yield at the seabed in the 50-year gust.
    pub(super) fn monopile(&self, depth_m: f64) -> Monopile {
        let moment_nm = LOAD_FACTOR * self.gust_thrust_n * (depth_m + self.hub_height_m);
        let wall_m = |diameter_m: f64| 0.006_35 + diameter_m / 100.0;
        let inertia_m4 = |diameter_m: f64| {
            PI / 8.0 * (diameter_m - wall_m(diameter_m)).powi(3) * wall_m(diameter_m)
        };
        // The stress falls nearly as the cube of the diameter, so each step gains a digit or more.
        let diameter_m = (0..6).fold(8.0, |own_m: f64, _| {
            own_m * libm::cbrt(moment_nm * own_m / 2.0 / inertia_m4(own_m) / ALLOWED_STRESS_PA)
        });
        let embedded_m = 2.0 * libm::pow(STEEL_OVER_SOIL_M * inertia_m4(diameter_m), 0.2);
        let wall_m = wall_m(diameter_m);
        let tube_t_per_m = |mean_diameter_m: f64| STEEL_T_M3 * PI * mean_diameter_m * wall_m;
        let scour_m = diameter_m * (1.0 + 2.0 * SCOUR_WIDTH_D);
        Monopile {
            pile_t: tube_t_per_m(diameter_m - wall_m) * (embedded_m + depth_m + PILE_ABOVE_SEA_M),
            transition_piece_t: tube_t_per_m(diameter_m + wall_m) * TRANSITION_PIECE_M,
            rock_t_per_m: ROCK_T_M3 * FRAC_PI_4 * (scour_m * scour_m - diameter_m * diameter_m),
        }
    }
}

impl Monopile {
    /// The one that lies `share` of the way to `next`.
    #[inline]
    pub(super) fn towards(&self, next: &Monopile, share: f64) -> Monopile {
        let between = |from: f64, to: f64| from + share * (to - from);
        Monopile {
            pile_t: between(self.pile_t, next.pile_t),
            transition_piece_t: between(self.transition_piece_t, next.transition_piece_t),
            rock_t_per_m: between(self.rock_t_per_m, next.rock_t_per_m),
        }
    }
}

/// The length of a catenary mooring line.
#[inline]
pub(super) fn mooring_line_m(depth_m: f64) -> f64 {
    polynomial(&[47.776, 1.264, 0.0002], depth_m)
}

/// The thrust in the extreme operating gust at the rated wind. That wind is taken as 11 m/s for
/// every turbine: a higher one lowers the thrust coefficient by nearly as much as it adds.
fn gust_thrust_n(diameter_m: f64, mean_wind_ms: f64) -> f64 {
    const RATED_MS: f64 = 11.0;
    const TEN_MINUTES_A_YEAR: f64 = 52_596.0;
    const TURBULENCE_SCALE_M: f64 = 340.2 / 8.0;
    let exceeded = 1.0 - libm::pow(0.98, 1.0 / TEN_MINUTES_A_YEAR);
    let yearly_peak_ms = 0.8 * mean_wind_ms * (-libm::log(exceeded)).sqrt();
    let gust_ms = (3.3 * 0.11 * yearly_peak_ms / (1.0 + 0.1 * diameter_m / TURBULENCE_SCALE_M))
        .min(1.35 * (yearly_peak_ms - RATED_MS))
        .max(0.0);
    let thrust_coefficient = 3.5 * (2.0 * RATED_MS + 3.5) / (RATED_MS * RATED_MS);
    let area_m2 = FRAC_PI_4 * diameter_m * diameter_m;
    0.5 * STANDARD_DENSITY_KGM3 * area_m2 * thrust_coefficient * (RATED_MS + gust_ms).powi(2)
}
