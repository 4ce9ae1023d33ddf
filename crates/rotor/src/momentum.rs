//! Each element's inflow angle as the root of one equation (Ning 2014), with Buhl's (2005) thrust
//! at high induction. Angles are from the plane of the rotor.

use std::f64::consts::{FRAC_PI_2, PI};

use offing_core::Notices;
use offing_core::solve::{bisect, peak};

use crate::{Blade, POLAR_RANGE, Section};

/// Some blades on a hub.
#[derive(Clone, Debug)]
pub struct Rotor {
    /// Each blade.
    pub blade: Blade,
    /// How many.
    pub blades: usize,
    /// Whether Prandtl's loss applies at the tip, and at the root.
    pub end_losses: [bool; 2],
}

/// The air at one element.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    /// The inflow angle.
    pub inflow_deg: f64,
    /// The angle of attack.
    pub attack_deg: f64,
    /// The axial and the tangential induction.
    pub induction: [f64; 2],
    /// The force along the axis and in the plane, on a metre of one blade, over the free wind's
    /// dynamic pressure.
    loads_m: [f64; 2],
}

impl Flow {
    /// The force along the axis and in the plane, on one blade in standard air.
    pub fn loads_n_per_m(&self, wind_ms: f64) -> [f64; 2] {
        self.loads_m.map(|load_m| load_m * dynamic_pressure_pa(wind_ms))
    }
}

pub(crate) fn dynamic_pressure_pa(wind_ms: f64) -> f64 {
    0.5 * offing_core::STANDARD_DENSITY_KGM3 * wind_ms * wind_ms
}

/// A rotor at one tip-speed ratio and pitch.
#[derive(Clone, Debug)]
pub struct Performance {
    /// The power coefficient.
    pub cp: f64,
    /// The thrust coefficient.
    pub ct: f64,
    /// For each element.
    pub flows: Vec<Flow>,
}

impl Rotor {
    /// Unpitched at each tip-speed ratio from 0.5, past `design` and on until the power is gone.
    pub fn sweep(&self, design: f64) -> impl Iterator<Item = (f64, Performance)> {
        let ratios = (2..).map(|step| f64::from(step) / 4.0);
        ratios
            .take_while(move |ratio| *ratio <= (2.0 * design).max(15.0))
            .map(|ratio| (ratio, self.run(ratio, 0.0)))
            .take_while(move |(ratio, own)| own.cp > -0.05 || *ratio <= design)
    }

    /// Works out every element.
    pub fn run(&self, tip_speed_ratio: f64, pitch_deg: f64) -> Performance {
        let tip_m = self.blade.radii_m[1];
        let flows: Vec<Flow> = self
            .blade
            .sections
            .iter()
            .map(|own| self.flow(own, tip_speed_ratio * own.radius_m / tip_m, pitch_deg))
            .collect();
        let sum = |part: &dyn Fn(&Section, &Flow) -> f64| {
            let parts = self
                .blade
                .sections
                .iter()
                .zip(&flows)
                .map(|(own, flow)| part(own, flow) * own.span_m);
            parts.sum::<f64>() * self.blades as f64 / (PI * tip_m * tip_m)
        };
        Performance {
            cp: sum(&|own, flow| flow.loads_m[1] * own.radius_m) * tip_speed_ratio / tip_m,
            ct: sum(&|_, flow| flow.loads_m[0]),
            flows,
        }
    }

    /// The tip-speed ratio of the highest power coefficient, unpitched.
    pub fn best_tip_speed_ratio(&self) -> f64 {
        peak([0.5, 25.0], 49, 1e-3, |ratio| self.run(ratio, 0.0).cp)
    }

    /// Warns if an element works beyond its polar at a tip-speed ratio.
    pub fn review(&self, name: &str, tip_speed_ratio: f64, notices: &mut Notices) {
        let flows = self.run(tip_speed_ratio, 0.0).flows;
        if let Some((own, flow)) = self
            .blade
            .sections
            .iter()
            .zip(flows)
            .rfind(|(own, flow)| !own.polar.covers(flow.attack_deg))
        {
            let message = format!(
                "The {name} blade meets the air at {:.0}° at {:.1} m from the axis, beyond its polar, so a flat plate stands in. Use a polar that covers more angles.",
                flow.attack_deg, own.radius_m
            );
            notices.warn(POLAR_RANGE, message);
        }
    }

    fn flow(&self, section: &Section, speed_ratio: f64, pitch_deg: f64) -> Flow {
        let solidity = self.blades as f64 * section.chord_m / (2.0 * PI * section.radius_m);
        let at = |inflow: f64| {
            let (sin, cos) = libm::sincos(inflow);
            let attack_deg = inflow.to_degrees() - section.twist_deg - pitch_deg;
            let [lift, drag] = section.polar.at(attack_deg);
            let (forces, loss) = (
                [lift * cos + drag * sin, lift * sin - drag * cos],
                self.end_loss(section.radius_m, sin),
            );
            let [k, k_turning] = [forces[0] / sin, forces[1] / cos]
                .map(|force| solidity * force / (4.0 * loss * sin));
            let axial = if k <= 2.0 / 3.0 { k / (1.0 + k) } else { buhl(k, loss) };
            let slowing = if k <= 2.0 / 3.0 { 1.0 + k } else { 1.0 / (1.0 - axial) };
            (
                sin * slowing - cos * (1.0 - k_turning) / speed_ratio,
                attack_deg,
                [axial, k_turning / (1.0 - k_turning)],
                forces,
            )
        };
        let (low, high) = (1e-6, FRAC_PI_2 - 1e-9);
        // Where the loss is whole, at the very tip or root, there is no load.
        let is_loaded = self.end_loss(section.radius_m, 1.0) > 0.0;
        let root = match [at(low).0, at(high).0] {
            _ if !is_loaded => None,
            [from, to] if from * to < 0.0 => Some(bisect(low, high, |inflow| at(inflow).0)),
            // A fast blade without drag stops the air altogether.
            [from, _] if from > 0.0 => Some(low),
            _ => None,
        };
        let inflow = root.unwrap_or(libm::atan(1.0 / speed_ratio));
        let (_, attack_deg, induction, forces) = at(inflow);
        let induction = if root.is_some() { induction } else { [0.0; 2] };
        let pressure = f64::from(is_loaded)
            * ((1.0 - induction[0]).powi(2) + (speed_ratio * (1.0 + induction[1])).powi(2));
        Flow {
            inflow_deg: inflow.to_degrees(),
            attack_deg,
            induction,
            loads_m: forces.map(|force| force * pressure * section.chord_m),
        }
    }

    fn end_loss(&self, radius_m: f64, sin: f64) -> f64 {
        let [root_m, tip_m] = self.blade.radii_m;
        let gaps = [(tip_m - radius_m) / radius_m, (radius_m - root_m) / root_m]
            .into_iter()
            .zip(self.end_losses);
        gaps.filter(|pair| pair.1)
            .map(|(gap, _)| {
                libm::acos(libm::exp(-(self.blades as f64) * gap.max(0.0) / (2.0 * sin)))
                    / FRAC_PI_2
            })
            .product()
    }
}

/// The root from 0.4 to 1 of Buhl's parabola.
fn buhl(k: f64, loss: f64) -> f64 {
    let twice = 2.0 * loss * k;
    let (root, divisor) =
        ((twice - loss * (4.0 / 3.0 - loss)).sqrt(), twice - (25.0 / 9.0 - 2.0 * loss));
    if divisor.abs() < 1e-6 {
        1.0 - 0.5 / root
    } else {
        (twice - (10.0 / 9.0 - loss) - root) / divisor
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use offing_testkit::{assert_close, read_csv, reference, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::Polar;

    fn designed(
        ratio: f64,
        drag: f64,
        has_tip_loss: bool,
        (root_m, elements): (f64, usize),
    ) -> Rotor {
        let blade = Blade::designed(
            [root_m, 3.0],
            elements,
            &Arc::new(Polar::Thin { design_lift: 0.8, drag }),
            (3, ratio),
        )
        .unwrap();
        Rotor { blade, blades: 3, end_losses: [has_tip_loss, false] }
    }

    #[test]
    #[ignore = "needs OFFING_REFERENCE"]
    fn the_tables_of_elements_and_rotors() {
        let (real, ideal) = (
            designed(7.0, 0.01, true, (0.3, 20)),
            designed(7.0, 0.0, false, (0.3, 20)).run(7.0, 0.0),
        );
        for (index, row) in read_csv(&reference("tables/bem_elements.csv")).iter().enumerate() {
            let (section, flow, ideal) = (
                &real.blade.sections[index],
                real.run(7.0, 0.0).flows[index],
                ideal.flows[index].induction,
            );
            let own = [
                section.chord_m,
                section.twist_deg,
                flow.inflow_deg,
                flow.induction[0],
                flow.induction[1],
                ideal[0],
                ideal[1],
            ];
            let columns =
                ["chord", "twist_deg", "phi_deg", "a", "aprime", "a_ideal", "aprime_ideal"];
            own.into_iter()
                .zip(columns)
                .for_each(|(own, column)| assert_close(own, row.number(column), 1e-5));
        }
        for row in read_csv(&reference("tables/bem_rotor.csv")) {
            let (ratio, is_ideal) = (row.number("tsr"), row.text("case") == "ideal rotor");
            let own = designed(
                ratio,
                row.number("cd"),
                row.number("tip_loss") == 1.0,
                if is_ideal { (0.0, 2000) } else { (0.3, 20) },
            )
            .run(ratio, 0.0);
            assert_close(own.cp, row.number("cp"), 1e-5);
            if !is_ideal {
                assert_close(own.ct, row.number("ct"), 1e-5);
            }
        }
    }

    proptest! {
        #![proptest_config(seeded(200))]
        #[test]
        fn no_rotor_passes_the_betz_limit(design in 2.0..12.0, ratio in 0.5..18.0, pitch_deg in -5.0..40.0, drag in 0.002..0.05) {
            let own = designed(design, drag, true, (0.3, 12)).run(ratio, pitch_deg);
            prop_assert!(own.cp < 16.0 / 27.0 && own.cp.is_finite() && own.ct.is_finite());
        }
    }
}
