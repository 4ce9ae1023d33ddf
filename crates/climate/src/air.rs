use std::fmt;

use offing_core::Weather;

/// The air at some height above the surface.
///
/// Density is that of moist air by IEC 61400-12-1 (2017). Temperature and pressure are carried up
/// by the ISO 2533 lapse rate, and relative humidity is held constant.
///
/// ```
/// use offing_climate::Air;
/// use offing_core::Weather;
///
/// let weather = Weather { temperature_k: 288.15, dew_point_k: 283.15, pressure_pa: 101_325.0 };
/// assert!((Air::at(100.0, weather).density_kgm3 - 1.208).abs() < 1e-4);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Air {
    /// NaN when not in the data.
    pub temperature_k: f64,
    /// NaN when not in the data.
    pub pressure_pa: f64,
    /// From 0 to 1; NaN when not in the data.
    pub relative_humidity: f64,
    /// Always known.
    pub density_kgm3: f64,
    /// What the density rests on.
    pub source: DensitySource,
}

/// What an air density rests on, from the finest to the crudest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DensitySource {
    /// Temperature, pressure and dew point.
    Moist,
    /// Temperature and pressure.
    Dry,
    /// The standard atmosphere.
    Standard,
}

const LAPSE_K_PER_M: f64 = 0.0065;
/// g / (R lapse)
const PRESSURE_EXPONENT: f64 = 5.255_93;
const DRY_AIR_J_PER_KG_K: f64 = 287.05;
const VAPOUR_J_PER_KG_K: f64 = 461.5;
const STANDARD_SURFACE_K: f64 = 288.15;
const STANDARD_SURFACE_PA: f64 = 101_325.0;

impl Air {
    /// The air at `height_m`, given the weather at the surface.
    #[inline]
    pub fn at(height_m: f64, weather: Weather) -> Air {
        let at_2m_k = f64::from(weather.temperature_k);
        let surface_k = at_2m_k + 2.0 * LAPSE_K_PER_M;
        let temperature_k = surface_k - LAPSE_K_PER_M * height_m;
        let thinning = pressure_ratio(
            height_m,
            if surface_k.is_nan() { STANDARD_SURFACE_K } else { surface_k },
        );
        let pressure_pa = f64::from(weather.pressure_pa) * thinning;
        let relative_humidity = relative_humidity(at_2m_k, weather.dew_point_k.into());

        let dry_kgm3 = pressure_pa / (DRY_AIR_J_PER_KG_K * temperature_k);
        let source = DensitySource::of(weather);
        let density_kgm3 = match source {
            DensitySource::Standard => standard_density_kgm3(height_m),
            DensitySource::Dry => dry_kgm3,
            DensitySource::Moist => {
                let vapour_pa =
                    relative_humidity * 0.000_020_5 * (0.063_184_6 * temperature_k).exp();
                let lightening = 1.0 / DRY_AIR_J_PER_KG_K - 1.0 / VAPOUR_J_PER_KG_K;
                dry_kgm3 - vapour_pa * lightening / temperature_k
            }
        };
        Air { temperature_k, pressure_pa, relative_humidity, density_kgm3, source }
    }
}

impl DensitySource {
    /// In their order.
    pub const ALL: [DensitySource; 3] = [Self::Moist, Self::Dry, Self::Standard];

    /// The finest that some weather allows.
    #[inline]
    pub fn of(weather: Weather) -> DensitySource {
        if weather.temperature_k.is_nan() || weather.pressure_pa.is_nan() {
            DensitySource::Standard
        } else if weather.dew_point_k.is_nan() {
            DensitySource::Dry
        } else {
            DensitySource::Moist
        }
    }
}

impl fmt::Display for DensitySource {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            DensitySource::Moist => "moist",
            DensitySource::Dry => "dry",
            DensitySource::Standard => "standard",
        })
    }
}

/// The pressure at a height over that at sea level, in the standard atmosphere.
pub fn standard_pressure_share(height_m: f64) -> f64 {
    pressure_ratio(height_m, STANDARD_SURFACE_K)
}

/// The density of the ISO 2533 atmosphere at a height above sea level.
pub fn standard_density_kgm3(height_m: f64) -> f64 {
    let temperature_k = STANDARD_SURFACE_K - LAPSE_K_PER_M * height_m;
    STANDARD_SURFACE_PA * pressure_ratio(height_m, STANDARD_SURFACE_K)
        / (DRY_AIR_J_PER_KG_K * temperature_k)
}

/// `(1 - x)^exponent` by its binomial series, which is several times quicker than `powf`. Up to
/// 500 m, x is under 0.02 and the terms left out are under 1e-11.
#[inline]
fn pressure_ratio(height_m: f64, surface_k: f64) -> f64 {
    let x = LAPSE_K_PER_M * height_m / surface_k;
    let term = |n: f64| (PRESSURE_EXPONENT - n + 1.0) / n * x;
    1.0 - term(1.0) * (1.0 - term(2.0) * (1.0 - term(3.0) * (1.0 - term(4.0) * (1.0 - term(5.0)))))
}

/// The ratio of saturation pressures over water, by Tetens' formula as ECMWF's IFS has it.
#[inline]
fn relative_humidity(temperature_k: f64, dew_point_k: f64) -> f64 {
    let exponent = |kelvin: f64| 17.502 * (kelvin - 273.16) / (kelvin - 32.19);
    (exponent(dew_point_k) - exponent(temperature_k)).exp().clamp(0.0, 1.0)
}

#[cfg(test)]
mod tests {
    use offing_testkit::{assert_close, read_csv, reference};
    use proptest::prelude::*;

    use super::*;

    #[test]
    #[ignore = "needs OFFING_REFERENCE"]
    fn matches_the_reference_table() {
        for row in read_csv(&reference("tables/air_density.csv")) {
            let weather = Weather {
                temperature_k: row.number("t2m_k") as f32,
                dew_point_k: row.number("dewpoint_k") as f32,
                pressure_pa: row.number("surface_pa") as f32,
            };
            let air = Air::at(row.number("hub"), weather);
            assert_close(air.relative_humidity, row.number("rh"), 1e-5);
            assert_close(air.temperature_k, row.number("t_hub"), 1e-5);
            assert_close(air.pressure_pa, row.number("p_hub"), 1e-5);
            assert_close(air.density_kgm3, row.number("rho_iec"), 1e-5);
            let dry = Air::at(row.number("hub"), Weather { dew_point_k: f32::NAN, ..weather });
            assert_close(dry.density_kgm3, row.number("rho_dry"), 1e-5);
            assert_eq!((air.source, dry.source), (DensitySource::Moist, DensitySource::Dry));
        }
    }

    /// ISO 2533 tabulates 1.2250 at sea level and 1.2133 at 100 m.
    #[test]
    fn without_pressure_the_atmosphere_is_standard() {
        let weather = Weather { temperature_k: 300.0, dew_point_k: 290.0, pressure_pa: f32::NAN };
        assert_close(Air::at(0.0, weather).density_kgm3, 1.2250, 5e-5);
        let air = Air::at(100.0, weather);
        assert_close(air.density_kgm3, 1.2133, 5e-5);
        assert!(air.source == DensitySource::Standard && air.pressure_pa.is_nan());
    }

    proptest! {
        #![proptest_config(offing_testkit::seeded(500))]

        #[test]
        fn the_series_equals_the_barometric_formula(height_m in 0.0..500.0, surface_k in 170.0..345.0) {
            let plain = f64::powf(1.0 - 0.0065 * height_m / surface_k, 5.255_93);
            prop_assert!((pressure_ratio(height_m, surface_k) - plain).abs() < 1e-11);
        }
    }
}
