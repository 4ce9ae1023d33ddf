use std::f64::consts::PI;

use offing_core::solve::bisect;

use crate::Rotor;
use crate::momentum::dynamic_pressure_pa;

/// How a variable-speed, pitch-regulated turbine runs its rotor.
#[derive(Clone, Copy, Debug)]
pub struct Control {
    /// The electrical rating; by default the power at 11 m/s.
    pub rated_kw: Option<f64>,
    /// Cut-in and cut-out.
    pub running_ms: [f64; 2],
    /// Of the drive train and the generator.
    pub efficiency: f64,
    /// The fastest that the tips may move.
    pub max_tip_speed_ms: f64,
}

/// A turbine at one wind speed, in air of 1.225 kg/m³.
#[derive(Clone, Copy, Debug)]
pub struct Running {
    /// The wind speed.
    pub speed_ms: f64,
    /// The electrical power.
    pub power_kw: f64,
    /// The thrust coefficient.
    pub ct: f64,
    /// The blades' pitch.
    pub pitch_deg: f64,
    /// The rotor's speed.
    pub rpm: f64,
}

impl Control {
    /// At the best tip-speed ratio up to the rating, and then at a steady speed, pitched to hold it.
    pub fn curve(&self, rotor: &Rotor) -> Vec<Running> {
        let ([first_ms, last_ms], tip_m, best) =
            (self.running_ms, rotor.blade.radii_m[1], rotor.best_tip_speed_ratio());
        let run = |speed_ms: f64, tip_ms: f64, pitch_deg: f64| {
            let own = rotor.run(tip_ms / speed_ms, pitch_deg);
            let power_kw = self.efficiency
                * own.cp
                * dynamic_pressure_pa(speed_ms)
                * PI
                * tip_m
                * tip_m
                * speed_ms
                / 1000.0;
            Running {
                speed_ms,
                power_kw,
                ct: own.ct.max(0.0),
                pitch_deg,
                rpm: tip_ms / tip_m * 30.0 / PI,
            }
        };
        let tip_ms = |speed_ms: f64| (best * speed_ms).min(self.max_tip_speed_ms);
        let free = |speed_ms: f64| run(speed_ms, tip_ms(speed_ms), 0.0);
        let rated_kw = self.rated_kw.unwrap_or(free(11.0).power_kw);
        let mut speeds_ms: Vec<f64> = (0..)
            .map(|step| first_ms + f64::from(step) * 0.25)
            .take_while(|own_ms| *own_ms < last_ms)
            .chain([last_ms])
            .collect();
        let reached = speeds_ms.iter().position(|own_ms| free(*own_ms).power_kw >= rated_kw);
        let rated_ms = reached.map_or(last_ms, |index| {
            bisect(speeds_ms[index.saturating_sub(1)], speeds_ms[index], |own_ms| {
                free(own_ms).power_kw - rated_kw
            })
        });
        if let Some(index) =
            reached.filter(|_| speeds_ms.iter().all(|own_ms| (own_ms - rated_ms).abs() > 1e-3))
        {
            speeds_ms.insert(index, rated_ms);
        }
        let at_speed = |speed_ms: f64| {
            let pitched = |pitch_deg: f64| run(speed_ms, tip_ms(speed_ms.min(rated_ms)), pitch_deg);
            // Pitching first lifts a blade out of stall, so the pitch is sought from the feathered end.
            let holding = (0..60)
                .rev()
                .map(f64::from)
                .find(|pitch_deg| speed_ms > rated_ms && pitched(*pitch_deg).power_kw >= rated_kw);
            let own = pitched(holding.map_or(0.0, |from_deg| {
                bisect(from_deg, from_deg + 1.0, |pitch_deg| pitched(pitch_deg).power_kw - rated_kw)
            }));
            Running { power_kw: own.power_kw.clamp(0.0, rated_kw.max(0.0)), ..own }
        };
        speeds_ms.into_iter().map(at_speed).collect()
    }
}
