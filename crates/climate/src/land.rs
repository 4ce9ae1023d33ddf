//! Rules for wind measured over land.

use offing_weibull::Weibull;

/// The rule of Justus and Mikhail (1976), from one height to another. It is for land, up to about 100 m.
#[derive(Clone, Copy, Debug)]
pub struct JustusMikhail {
    /// The height measured at.
    pub from_m: f64,
    /// The height wanted.
    pub to_m: f64,
}

impl JustusMikhail {
    /// One speed. Applied to each of a Weibull sample, this gives [`Self::weibull`].
    pub fn speed_ms(self, speed_ms: f64) -> f64 {
        let exponent = (0.37 - 0.0881 * speed_ms.ln()) / roughening(self.from_m);
        if speed_ms > 0.0 { speed_ms * (self.to_m / self.from_m).powf(exponent) } else { 0.0 }
    }

    /// A two-parameter distribution.
    pub fn weibull(self, from: &Weibull) -> Weibull {
        Weibull {
            shape: from.shape * roughening(self.from_m) / roughening(self.to_m),
            scale_ms: self.speed_ms(from.scale_ms),
            location_ms: 0.0,
        }
    }
}

fn roughening(height_m: f64) -> f64 {
    1.0 - 0.0881 * (height_m / 10.0).ln()
}

/// The class, 1 to 7, of Elliott et al. (1986). Their bounds exist at 10 m and 50 m only.
pub fn power_class(power_density_wm2: f64, height_m: f64) -> Option<usize> {
    let at_10m = [(10.0, 1.0), (50.0, 0.5)].into_iter().find(|pair| pair.0 == height_m)?.1
        * power_density_wm2;
    Some(
        [0.0, 100.0, 150.0, 200.0, 250.0, 300.0, 400.0]
            .iter()
            .filter(|from| at_10m >= **from)
            .count(),
    )
}

#[cfg(test)]
mod tests {
    use offing_testkit::{Row, assert_close, read_csv, reference};

    use super::*;

    fn table(name: &str) -> Vec<Row> {
        read_csv(&reference(&format!("tables/{name}.csv")))
    }

    fn weibull(row: &Row, shape: &str, scale: &str) -> Weibull {
        Weibull { shape: row.number(shape), scale_ms: row.number(scale), location_ms: 0.0 }
    }

    #[test]
    #[ignore = "needs OFFING_REFERENCE"]
    fn the_papers_means_and_power_densities() {
        for (name, shape, scale) in [
            ("tenes_10m", "k", "c"),
            ("djelfa_10m", "k", "c"),
            ("annaba_weibull", "k_printed", "c_printed"),
        ] {
            for row in table(name) {
                let (own, windy) = (
                    weibull(&row, shape, scale),
                    if name == "tenes_10m" { 1.0 - row.number("calm_fraction") } else { 1.0 },
                );
                assert_close(windy * own.mean_ms(), row.number("mean_calc"), 1e-5);
                assert_close(windy * own.power_density_wm2(1.225), row.number("wpd_calc"), 1e-5);
            }
        }
    }

    #[test]
    #[ignore = "needs OFFING_REFERENCE"]
    fn their_extrapolations_as_corrected() {
        for (name, to_m) in [("tenes_45m", 45.0), ("djelfa_50m", 50.0)] {
            for row in table(name) {
                let own =
                    JustusMikhail { from_m: 10.0, to_m }.weibull(&weibull(&row, "k10", "c10"));
                assert_close(own.shape, row.number("k_correct"), 1e-5);
                assert_close(own.scale_ms, row.number("c_correct"), 1e-5);
                assert_close(own.power_density_wm2(1.225), row.number("wpd_correct"), 1e-5);
                if to_m == 50.0 {
                    assert_eq!(
                        power_class(own.power_density_wm2(1.225), to_m),
                        Some(row.number("class_correct") as usize)
                    );
                    assert_close(
                        own.power_density_wm2(crate::standard_density_kgm3(1144.0)),
                        row.number("wpd_at_site_density"),
                        1e-4,
                    );
                }
            }
        }
    }

    #[test]
    #[ignore = "needs OFFING_REFERENCE"]
    fn each_class_starts_at_its_bound() {
        for (row, (column, height_m)) in table("pnl_classes")
            .iter()
            .flat_map(|row| [(row, ("wpd10_from", 10.0)), (row, ("wpd50_from", 50.0))])
        {
            let [below, at] = [-0.01, 0.0]
                .map(|less| power_class(row.number(column) + less, height_m).unwrap() as f64);
            assert_eq!([below + 1.0, at], [row.number("class"); 2]);
        }
        assert_eq!(power_class(500.0, 45.0), None);
    }
}
