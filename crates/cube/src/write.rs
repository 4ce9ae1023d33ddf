//! Writes grids in the NetCDF layouts of the data providers.

use std::path::Path;

use netcdf::{FileMut, NcTypeDescriptor, Options, VariableMut};
use offing_core::{Error, Result};

/// The axes and the title of a file to write.
///
/// Values run by time, then latitude, then longitude, in the order of the axes given here.
#[derive(Clone, Copy, Debug)]
pub struct GridWriter<'a> {
    /// What the file holds, for its `title` attribute.
    pub title: &'a str,
    /// Cell centres. ERA5's descend; those of Copernicus Marine and GEBCO ascend.
    pub lats_deg: &'a [f64],
    /// Cell centres, from west to east.
    pub lons_deg: &'a [f64],
}

impl GridWriter<'_> {
    /// Writes final ERA5 as the Climate Data Store has since 2024.
    ///
    /// The variables may be `u10`, `v10`, `u100`, `v100`, `t2m`, `d2m`, `sp` and `lsm`.
    pub fn write_era5(
        &self,
        path: &Path,
        times_s: &[i64],
        variables: &[(&str, &[f32])],
    ) -> Result<()> {
        self.write(path, Options::NETCDF4, ["latitude", "longitude"], |file| {
            file.add_dimension("valid_time", times_s.len())?;
            file.add_variable::<i64>("number", &[])?.put_values(&[0_i64], ..)?;
            let mut time = file.add_variable::<i64>("valid_time", &["valid_time"])?;
            describe(&mut time, "time", "time", "seconds since 1970-01-01")?;
            time.put_attribute("calendar", "proleptic_gregorian")?;
            time.put_values(times_s, ..)?;
            let mut expver = file.add_string_variable("expver", &["valid_time"])?;
            expver.put_values(&vec![strings::StaticString::new(c"0001"); times_s.len()], ..)?;

            for &(name, values) in variables {
                let (standard_name, long_name, units) = era5_description(name)?;
                let mut variable = compressed(file, name, "valid_time", f32::NAN)?;
                describe(&mut variable, standard_name, long_name, units)?;
                variable.put_attribute("GRIB_stepType", "instant")?;
                variable
                    .put_attribute("coordinates", "number valid_time latitude longitude expver")?;
                variable.put_values(values, ..)?;
            }
            Ok(())
        })
    }

    /// Writes significant wave heights as Copernicus Marine does, in whole centimetres. NaN is land.
    pub fn write_waves(&self, path: &Path, times_s: &[i64], heights_m: &[f32]) -> Result<()> {
        const FILL: i16 = -32767;
        const STEP_M: f64 = 0.01;
        const SECONDS_FROM_1950_TO_1970: i64 = 631_152_000;

        self.write(path, Options::NETCDF4, ["latitude", "longitude"], |file| {
            let hours: Vec<f64> =
                times_s.iter().map(|s| (s + SECONDS_FROM_1950_TO_1970) as f64 / 3600.0).collect();
            file.add_dimension("time", hours.len())?;
            let mut time = file.add_variable::<f64>("time", &["time"])?;
            describe(&mut time, "time", "time", "hours since 1950-01-01")?;
            time.put_attribute("calendar", "gregorian")?;
            time.put_values(&hours, ..)?;

            let packed = heights_m
                .iter()
                .map(|&m| if m.is_nan() { Ok(FILL) } else { to_i16(f64::from(m) / STEP_M) })
                .collect::<netcdf::Result<Vec<_>>>()?;
            let mut variable = compressed(file, "VHM0", "time", FILL)?;
            describe(
                &mut variable,
                "sea_surface_wave_significant_height",
                "Spectral significant wave height (Hm0)",
                "m",
            )?;
            variable.put_attribute("add_offset", 0.0)?;
            variable.put_attribute("scale_factor", STEP_M)?;
            variable.put_values(&packed, ..)
        })
    }

    /// Writes heights above the sea as GEBCO does: classic NetCDF, in whole metres, on WGS 84.
    pub fn write_elevation(&self, path: &Path, elevations_m: &[f32]) -> Result<()> {
        let classic = Options::empty();
        self.write(path, classic, ["lat", "lon"], |file| {
            let metres = elevations_m
                .iter()
                .map(|&m| to_i16(m.into()))
                .collect::<netcdf::Result<Vec<_>>>()?;
            file.redef()?;
            file.add_attribute("geospatial_vertical_positive", "up")?;
            let mut variable = file.add_variable::<i16>("elevation", &["lat", "lon"])?;
            describe(
                &mut variable,
                "height_above_mean_sea_level",
                "Elevation relative to sea level",
                "m",
            )?;
            variable.put_attribute("grid_mapping", "crs")?;
            let mut crs = file.add_variable::<i32>("crs", &[])?;
            crs.put_attribute("grid_mapping_name", "latitude_longitude")?;
            crs.put_attribute("crs_wkt", WGS84_WKT)?;
            file.enddef()?;
            put(file, "elevation", &metres)
        })
    }

    fn write(
        &self,
        path: &Path,
        format: Options,
        [lat, lon]: [&str; 2],
        add_variables: impl FnOnce(&mut FileMut) -> netcdf::Result<()>,
    ) -> Result<()> {
        crate::nc::hdf5::silence();
        let write = || {
            let mut file = netcdf::create_with(path, format)?;
            file.add_attribute("Conventions", "CF-1.7")?;
            file.add_attribute("title", self.title)?;
            for (name, length, meaning, units) in [
                (lat, self.lats_deg.len(), "latitude", "degrees_north"),
                (lon, self.lons_deg.len(), "longitude", "degrees_east"),
            ] {
                file.add_dimension(name, length)?;
                describe(&mut file.add_variable::<f64>(name, &[name])?, meaning, meaning, units)?;
            }
            file.enddef()?;
            put(&mut file, lat, self.lats_deg)?;
            put(&mut file, lon, self.lons_deg)?;
            add_variables(&mut file)?;
            file.close()
        };
        write().map_err(|error| Error::writing(path, &error))
    }
}

const WGS84_WKT: &str = r#"GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]"#;

/// The standard name, long name and units that the Climate Data Store gives a variable.
fn era5_description(name: &str) -> netcdf::Result<(&'static str, &'static str, &'static str)> {
    Ok(match name {
        "u10" => ("unknown", "10 metre U wind component", "m s**-1"),
        "v10" => ("unknown", "10 metre V wind component", "m s**-1"),
        "u100" => ("unknown", "100 metre U wind component", "m s**-1"),
        "v100" => ("unknown", "100 metre V wind component", "m s**-1"),
        "t2m" => ("unknown", "2 metre temperature", "K"),
        "d2m" => ("unknown", "2 metre dewpoint temperature", "K"),
        "sp" => ("surface_air_pressure", "Surface pressure", "Pa"),
        "lsm" => ("land_binary_mask", "Land-sea mask", "(0 - 1)"),
        _ => return Err(format!("{name} is not a known ERA5 variable").into()),
    })
}

/// Adds a shuffled and deflated variable over time and space, in the library's default chunks.
fn compressed<'f, T: NcTypeDescriptor>(
    file: &'f mut FileMut,
    name: &str,
    time: &str,
    fill: T,
) -> netcdf::Result<VariableMut<'f>> {
    let mut variable = file.add_variable::<T>(name, &[time, "latitude", "longitude"])?;
    variable.set_compression(1, true)?;
    variable.set_fill_value(fill)?;
    Ok(variable)
}

fn describe(
    variable: &mut VariableMut<'_>,
    standard_name: &str,
    long_name: &str,
    units: &str,
) -> netcdf::Result<()> {
    variable.put_attribute("standard_name", standard_name)?;
    variable.put_attribute("long_name", long_name)?;
    variable.put_attribute("units", units)?;
    Ok(())
}

fn put<T: NcTypeDescriptor>(file: &mut FileMut, name: &str, values: &[T]) -> netcdf::Result<()> {
    file.variable_mut(name).ok_or_else(|| format!("{name} is not defined"))?.put_values(values, ..)
}

/// Rounds, where a bare cast would turn NaN into 0 and clip in silence.
fn to_i16(value: f64) -> netcdf::Result<i16> {
    if value.abs() < 32_766.0 {
        Ok(value.round() as i16)
    } else {
        Err(format!("{value} does not fit in 16 bits").into())
    }
}

/// The netcdf crate writes one string a call, which for a year's `expver` outlasts all the rest.
#[allow(unsafe_code, reason = "only an unsafe trait lets many strings be written at once")]
mod strings {
    use std::ffi::{CStr, c_char};

    use netcdf::NcTypeDescriptor;
    use netcdf::types::NcVariableType;

    #[derive(Clone, Copy)]
    #[repr(transparent)]
    pub(super) struct StaticString(*const c_char);

    impl StaticString {
        pub(super) fn new(text: &'static CStr) -> Self {
            Self(text.as_ptr())
        }
    }

    // SAFETY: an NC_STRING is a pointer to a C string, which the library only reads when it
    // writes a file. This type is such a pointer, and its string lives for ever.
    unsafe impl NcTypeDescriptor for StaticString {
        fn type_descriptor() -> NcVariableType {
            NcVariableType::String
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GRID: GridWriter<'_> =
        GridWriter { title: "Synthetic", lats_deg: &[45.0], lons_deg: &[-31.0, -30.75] };

    fn stored<T: NcTypeDescriptor + Copy>(path: &Path, name: &str) -> Vec<T> {
        netcdf::open(path).unwrap().variable(name).unwrap().get_values(..).unwrap()
    }

    #[test]
    fn era5_is_final_at_every_hour() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("era5.nc");
        GRID.write_era5(&path, &[0, 3600], &[("u10", &[1.0, 2.0, 3.0, 4.5])]).unwrap();
        assert_eq!(stored::<f32>(&path, "u10"), [1.0, 2.0, 3.0, 4.5]);
        assert_eq!(stored::<i64>(&path, "valid_time"), [0, 3600]);
        let file = netcdf::open(&path).unwrap();
        assert_eq!(file.variable("expver").unwrap().get_string(1).unwrap(), "0001");
    }

    #[test]
    fn waves_are_centimetres_at_hours_since_1950() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("waves.nc");
        GRID.write_waves(&path, &[10_800], &[1.236, f32::NAN]).unwrap();
        assert_eq!(stored::<i16>(&path, "VHM0"), [124, -32767]);
        assert_eq!(stored::<f64>(&path, "time"), [7305.0 * 24.0 + 3.0]);
    }

    #[test]
    fn elevation_is_classic_netcdf_in_whole_metres() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("depth.nc");
        GRID.write_elevation(&path, &[-49.6, 3.2]).unwrap();
        assert!(std::fs::read(&path).unwrap().starts_with(b"CDF\x01"));
        assert_eq!(stored::<i16>(&path, "elevation"), [-50, 3]);
        assert_eq!(stored::<f64>(&path, "lon"), GRID.lons_deg);
    }

    #[test]
    fn values_that_do_not_suit_the_file_are_refused() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name| folder.path().join(name);
        assert!(GRID.write_era5(&path("short.nc"), &[0], &[("u10", &[1.0])]).is_err());
        assert!(GRID.write_era5(&path("unknown.nc"), &[0], &[("u11", &[1.0, 2.0])]).is_err());
        assert!(GRID.write_elevation(&path("nan.nc"), &[0.0, f32::NAN]).is_err());
    }
}
