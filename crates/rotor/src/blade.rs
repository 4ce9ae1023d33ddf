use std::f64::consts::PI;
use std::sync::Arc;

use offing_core::{Error, Result};

use crate::Polar;

/// A blade's shape.
#[derive(Clone, Debug)]
pub struct Blade {
    /// From the axis to its root, and to its tip.
    pub radii_m: [f64; 2],
    /// From root to tip.
    pub sections: Vec<Section>,
}

/// One element of a blade.
#[derive(Clone, Debug)]
pub struct Section {
    /// From the axis.
    pub radius_m: f64,
    /// The length of blade that it stands for.
    pub span_m: f64,
    /// Its chord.
    pub chord_m: f64,
    /// From the plane of the rotor.
    pub twist_deg: f64,
    /// Its airfoil.
    pub polar: Arc<Polar>,
}

impl Blade {
    /// Glauert's optimum, with wake rotation, for so many blades at a tip-speed ratio (Manwell et al. 2009).
    pub fn designed(
        radii_m: [f64; 2],
        elements: usize,
        polar: &Arc<Polar>,
        (blades, tip_speed_ratio): (usize, f64),
    ) -> Result<Blade> {
        let [attack_deg, lift] = polar.design_point().ok_or_else(|| {
            Error::input(
                "the polar has no lift to design with",
                "Use an airfoil's polar, not a cylinder's.",
            )
        })?;
        Ok(Blade::even(radii_m, elements, polar, |radius_m| {
            let inflow = 2.0 / 3.0 * libm::atan(radii_m[1] / (tip_speed_ratio * radius_m));
            [
                8.0 * PI * radius_m * (1.0 - libm::cos(inflow)) / (blades as f64 * lift),
                inflow.to_degrees() - attack_deg,
            ]
        }))
    }

    /// Elements of equal length, whose chord and twist `shape` gives by radius.
    pub fn even(
        radii_m: [f64; 2],
        elements: usize,
        polar: &Arc<Polar>,
        shape: impl Fn(f64) -> [f64; 2],
    ) -> Blade {
        let span_m = (radii_m[1] - radii_m[0]) / elements as f64;
        let section = |index: usize| {
            let radius_m = radii_m[0] + (index as f64 + 0.5) * span_m;
            let [chord_m, twist_deg] = shape(radius_m);
            Section { radius_m, span_m, chord_m, twist_deg, polar: Arc::clone(polar) }
        };
        Blade { radii_m, sections: (0..elements).map(section).collect() }
    }
}
