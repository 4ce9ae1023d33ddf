//! The wakes of square farms, tabulated by size and speed so that a map need only look them up.

use offing_core::{Notices, Subject};
use offing_turbine::Turbine;
use rayon::prelude::*;

use crate::flow::Bearing;
use crate::output::SPEEDS;
use crate::wind::spread_speeds_ms;
use crate::{CROWDED, Machine, Placed, Wake, WindTable};

/// Square farms of one turbine at one density, in a wind that blows from all sides alike.
///
/// Their outer rotors touch the edge of their ground, as in a zone that Offing lays out.
#[derive(Clone, Debug)]
pub struct SquareFarms {
    speeds_ms: [f64; SPEEDS],
    farm: Square,
    cluster: Square,
    /// For rising sizes: the logarithm of the turbines, and their loss in a usual wind.
    ladder: Vec<[f64; 2]>,
    spacing_d: f64,
}

#[derive(Clone, Copy, Debug)]
struct Square {
    turbines: f64,
    /// By the mean turbine, at each speed.
    lost_kw: [f64; SPEEDS],
}

/// The sides of the squares between which the loss is interpolated.
const SIDES: [usize; 8] = [1, 2, 3, 4, 6, 9, 13, 20];
/// The wind decides little but the level of the loss, and that is each pixel's own.
const USUAL_WEIBULL_SCALE_MS: f64 = 10.5;

impl SquareFarms {
    /// The largest cluster whose wakes count. Beyond it the models have not been checked.
    pub const MOST_IN_A_CLUSTER: usize = SIDES[SIDES.len() - 1].pow(2);

    /// For a farm of so many `turbines`, which need not be whole, and for clusters of any size.
    pub fn of(
        wake: Wake,
        turbine: &Turbine,
        machine: &Machine,
        density_mw_km2: f64,
        turbines: f64,
    ) -> SquareFarms {
        let turbines = turbines.clamp(1.0, crate::MOST_TURBINES as f64);
        let pitch_m = (turbine.rated_kw() / 1000.0 / density_mw_km2).sqrt() * 1000.0;
        // A square looks the same from eight sides, so an eighth of the compass is enough.
        let speeds_ms = spread_speeds_ms(machine.running_ms);
        let mut wind = WindTable::new(speeds_ms, vec![[0.0; SPEEDS]; 45]);
        wind.directions_deg = (0..45).map(|degree| f64::from(degree) + 0.5).collect();
        let farm_side = turbines.sqrt().ceil() as usize;
        let beyond = (farm_side > SIDES[SIDES.len() - 1]).then_some(farm_side);
        let sides: Vec<usize> = SIDES.into_iter().chain(beyond).collect();
        let of_side = |side: &usize| Square::of(wake, machine, &wind, *side, pitch_m);
        let squares: Vec<Square> = sides.par_iter().map(of_side).collect();
        let above = squares.partition_point(|own| own.turbines < turbines).max(1);
        let farm = Square::between(squares[above - 1], squares[above], turbines);
        let largest = squares[SIDES.len() - 1];
        let rung = |square: &Square| [libm::log(square.turbines), square.usual_loss_kw(&speeds_ms)];
        SquareFarms {
            speeds_ms,
            farm,
            cluster: if farm.turbines > largest.turbines { farm } else { largest },
            ladder: squares.iter().map(rung).collect(),
            spacing_d: spacing_m(machine, farm_side, pitch_m) / machine.diameter_m,
        }
    }

    /// What the mean turbine of the farm loses to wakes at a free speed.
    pub fn farm_loss_kw(&self, speed_ms: f64) -> f64 {
        self.farm.loss_kw(&self.speeds_ms, speed_ms)
    }

    /// The same in the largest cluster.
    pub fn cluster_loss_kw(&self, speed_ms: f64) -> f64 {
        self.cluster.loss_kw(&self.speeds_ms, speed_ms)
    }

    /// Warns if the farm's turbines stand closer than a zone's may.
    pub fn review_spacing(&self, turbine_id: &str, min_spacing_d: f64, notices: &mut Notices) {
        if self.spacing_d < min_spacing_d {
            let message = format!(
                "The map: at its density, turbines of {turbine_id} stand {:.1} diameters apart, under \
                 the least of {min_spacing_d} for a zone's farm. Lower capacity_density_mw_km2.",
                self.spacing_d
            );
            notices.warn_about(Subject::turbine(turbine_id), CROWDED, message);
        }
    }

    /// The weights that make the yield in a cluster of so many `turbines` from three others: that of
    /// a turbine alone, in the farm, and in the largest cluster.
    pub fn blend(&self, turbines: f64) -> [f64; 3] {
        let [own, farm, cluster] = [turbines, self.farm.turbines, self.cluster.turbines]
            .map(|size| self.usual_loss_kw(size));
        let share =
            |part: f64, whole: f64| if whole > 0.0 { (part / whole).clamp(0.0, 1.0) } else { 1.0 };
        if turbines <= self.farm.turbines {
            [1.0 - share(own, farm), share(own, farm), 0.0]
        } else {
            let beyond = share(own - farm, cluster - farm);
            [0.0, 1.0 - beyond, beyond]
        }
    }

    fn usual_loss_kw(&self, turbines: f64) -> f64 {
        let size = libm::log(turbines.clamp(1.0, self.cluster.turbines));
        let above =
            self.ladder.partition_point(|rung| rung[0] < size).clamp(1, self.ladder.len() - 1);
        let ([from, from_kw], [to, to_kw]) = (self.ladder[above - 1], self.ladder[above]);
        from_kw + (to_kw - from_kw) * (size - from) / (to - from)
    }
}

impl Square {
    /// Each turbine has a square of ground of `pitch_m` a side.
    fn of(
        wake: Wake,
        machine: &Machine,
        wind: &WindTable<SPEEDS>,
        side: usize,
        pitch_m: f64,
    ) -> Square {
        let (count, spacing_m) = (side * side, spacing_m(machine, side, pitch_m));
        let stand = |index: usize| {
            let at = [index % side, index / side].map(|step| step as f64 * spacing_m);
            Placed { at, machine }.in_wind(1.0)
        };
        let in_direction = |row: usize| {
            let bearing = Bearing::of(wake, wind, row);
            bearing.pass(bearing.own((0..count).map(stand)), count, 0..0).totals_kw
        };
        let totals_kw: Vec<[f32; SPEEDS]> =
            (0..wind.shares.len()).into_par_iter().map(in_direction).collect();
        let lost_kw = std::array::from_fn(|lane| {
            let waked_kw: f64 = totals_kw.iter().map(|own| f64::from(own[lane])).sum();
            let free_kw = machine.at(wind.speeds_ms[lane] as f32)[0];
            f64::from(free_kw) - waked_kw / (count * totals_kw.len()) as f64
        });
        Square { turbines: count as f64, lost_kw }
    }

    /// The loss grows about as the logarithm of the size.
    fn between(below: Square, above: Square, turbines: f64) -> Square {
        let whole = libm::log(above.turbines / below.turbines);
        let beyond = libm::log(turbines / below.turbines) / whole;
        let lost_kw = |lane: usize| {
            below.lost_kw[lane] + (above.lost_kw[lane] - below.lost_kw[lane]) * beyond
        };
        Square { turbines, lost_kw: std::array::from_fn(lost_kw) }
    }

    fn loss_kw(&self, speeds_ms: &[f64; SPEEDS], speed_ms: f64) -> f64 {
        crate::wind::locate_speed(speeds_ms, speed_ms).map_or(0.0, |(above, beyond)| {
            self.lost_kw[above - 1] + (self.lost_kw[above] - self.lost_kw[above - 1]) * beyond
        })
    }

    /// In a Rayleigh wind.
    fn usual_loss_kw(&self, speeds_ms: &[f64; SPEEDS]) -> f64 {
        let exceeded = |speed_ms: f64| libm::exp(-(speed_ms / USUAL_WEIBULL_SCALE_MS).powi(2));
        let spans = speeds_ms.windows(2).zip(self.lost_kw.windows(2));
        spans.map(|(ms, kw)| (exceeded(ms[0]) - exceeded(ms[1])) * kw[0].midpoint(kw[1])).sum()
    }
}

/// Never under a diameter, where the wake models mean nothing.
fn spacing_m(machine: &Machine, side: usize, pitch_m: f64) -> f64 {
    let span_m = side as f64 * pitch_m - machine.diameter_m;
    (span_m / (side as f64 - 1.0)).max(machine.diameter_m)
}
