//! Turbines against published values, the plain formulas, and files as people get them wrong.
#![allow(clippy::unwrap_used, reason = "a failed step here is a failed test")]

mod catalogue;
mod files;
mod forms;
mod hub;
mod power;

use offing_core::{Notices, Result};
use offing_turbine::{CurveFile, Turbine};

/// Reads a CSV text as the file `mine.csv`.
fn read(
    text: impl AsRef<[u8]>,
    rated_kw: Option<f64>,
    diameter_m: f64,
) -> Result<(Turbine, Notices)> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.csv");
    std::fs::write(&path, text).unwrap();
    let mut notices = Notices::default();
    let file = CurveFile { id: None, path, rated_kw, diameter_m: Some(diameter_m) };
    Ok((file.read(&mut notices)?, notices))
}

fn csv(rows: impl IntoIterator<Item = (f64, f64)>) -> String {
    let rows: String =
        rows.into_iter().map(|(speed, power)| format!("{speed},{power}\n")).collect();
    format!("wind_speed_ms,power_kw\n{rows}")
}

fn rows(turbine: &Turbine) -> impl DoubleEndedIterator<Item = (f64, f64)> {
    turbine.curve().points().iter().map(|point| (point.speed_ms, point.power_kw))
}

/// A synthetic turbine with a power coefficient of 0.45 from 3 m/s up to its rating.
fn ideal(rated_kw: f64, diameter_m: f64) -> Turbine {
    let area_m2 = std::f64::consts::PI * diameter_m * diameter_m / 4.0;
    let power_kw = |speed: f64| (0.5 * 1.225 * area_m2 * 0.45 * speed.powi(3) / 1e3).min(rated_kw);
    let speeds = (6..=50).map(|step| f64::from(step) / 2.0);
    read(csv(speeds.map(|speed| (speed, power_kw(speed)))), None, diameter_m).unwrap().0
}

fn codes(notices: &Notices) -> Vec<&'static str> {
    notices.warnings().iter().map(|warning| warning.code).collect()
}
