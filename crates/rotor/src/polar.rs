use std::f64::consts::TAU;

/// An airfoil's lift and drag against the angle of attack.
#[derive(Clone, Debug)]
pub enum Polar {
    /// Rows of degrees, lift and drag, by rising angle.
    Table(Vec<[f64; 3]>),
    /// A thin airfoil that never stalls, with a constant drag.
    Thin {
        /// The lift at which a blade is designed.
        design_lift: f64,
        /// The drag.
        drag: f64,
    },
}

/// Beyond its table, a polar turns into a flat plate's over this angle.
const BLEND_DEG: f64 = 15.0;

impl Polar {
    /// The lift and drag coefficients.
    pub(crate) fn at(&self, attack_deg: f64) -> [f64; 2] {
        let rows = match self {
            Polar::Thin { drag, .. } => return [TAU * attack_deg.to_radians(), *drag],
            Polar::Table(rows) => rows,
        };
        let within_deg = attack_deg.clamp(rows[0][0], rows[rows.len() - 1][0]);
        let after = rows.partition_point(|row| row[0] < within_deg).max(1);
        let (from, to) = (rows[after - 1], rows[after]);
        let tabled = [1, 2].map(|column| {
            from[column] + (to[column] - from[column]) * (within_deg - from[0]) / (to[0] - from[0])
        });
        let (sin, cos) = libm::sincos(attack_deg.to_radians());
        let (plate, beyond) = (
            [2.0 * sin * cos, (2.0 * sin * sin).max(tabled[1])],
            ((attack_deg - within_deg).abs() / BLEND_DEG).min(1.0),
        );
        [0, 1].map(|column| tabled[column] + (plate[column] - tabled[column]) * beyond)
    }

    pub(crate) fn covers(&self, attack_deg: f64) -> bool {
        !matches!(self, Polar::Table(rows) if attack_deg < rows[0][0] || attack_deg > rows[rows.len() - 1][0])
    }

    /// The angle and the lift at the highest ratio of lift to drag, if it has lift anywhere.
    pub(crate) fn design_point(&self) -> Option<[f64; 2]> {
        match self {
            Polar::Thin { design_lift, .. } => {
                Some([(design_lift / TAU).to_degrees(), *design_lift])
            }
            Polar::Table(rows) => {
                let flying = rows.iter().filter(|row| row[0].abs() < 30.0 && row[1] > 0.0);
                flying
                    .max_by(|a, b| (a[1] / a[2].max(1e-9)).total_cmp(&(b[1] / b[2].max(1e-9))))
                    .map(|row| [row[0], row[1]])
            }
        }
    }
}
