//! The horizon, and what it hides.

/// Of light in the usual air over the sea. It bends towards the Earth, as if that were larger.
const REFRACTION: f64 = 0.13;
const RADIUS_M: f64 = 6_371_000.0 / (1.0 - REFRACTION);

/// An eye above the sea.
///
/// ```
/// let eye = offing_visibility::Eye::at_height_m(10.0);
/// assert_eq!(format!("{:.1} m", eye.hidden_m(40.0)), "53.1 m");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Eye {
    horizon_m: f64,
}

impl Eye {
    /// So far above the sea.
    pub fn at_height_m(height_m: f64) -> Eye {
        Eye { horizon_m: (2.0 * RADIUS_M * height_m).sqrt() }
    }

    /// How far away its horizon lies.
    pub fn horizon_km(self) -> f64 {
        self.horizon_m / 1000.0
    }

    /// The height that the sea hides at a distance.
    #[inline]
    pub fn hidden_m(self, distance_km: f64) -> f64 {
        (distance_km * 1000.0 - self.horizon_m).max(0.0).powi(2) / (2.0 * RADIUS_M)
    }

    /// The angle from the waterline or the horizon up to a height at a distance; negative if that is hidden.
    #[inline]
    pub fn angle_deg(self, height_m: f64, distance_km: f64) -> f64 {
        libm::atan2(height_m - self.hidden_m(distance_km), distance_km * 1000.0).to_degrees()
    }
}
