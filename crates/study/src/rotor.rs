//! `offing rotor`: a config in; loads, coefficients, plots and a turbine file out.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use offing_core::{Error, Notices, Result};
use offing_report::ResultsFolder;
use offing_rotor::{Blade, Polar, Rotor};
use serde_json::json;

use crate::config::{BladeSource, RotorConfig};
use crate::publish::manifest;
use crate::publish::tables::rotor as tables;

const USUAL_TIP_SPEED_RATIO: f64 = 7.0;

/// Designs or analyses the rotor of a config, publishes the results, and says what was found.
pub fn rotor(path: &Path, out: Option<&Path>, notices: &mut Notices) -> Result<Vec<String>> {
    let config = RotorConfig::load(path, &[], notices)?;
    let rotors = rotors(&config)?;
    let out = out.unwrap_or(&config.out);
    let folder = ResultsFolder::claim(out)?;
    if folder.earlier_manifest().is_some_and(|run| run["config"]["rotor"].is_null()) {
        return Err(Error::input(
            "the folder holds a study's results, which these would replace",
            "Name another with `out` or --out.",
        )
        .in_file(out));
    }
    let best: Vec<f64> = rotors.iter().map(|own| own.1.best_tip_speed_ratio()).collect();
    let mut lines = vec![config.name.clone(), String::new()];
    let mut loaded = Vec::new();
    for ((name, rotor), &best) in rotors.iter().zip(&best) {
        let usual =
            matches!(config.blade, BladeSource::Designed { .. }).then_some(USUAL_TIP_SPEED_RATIO);
        let (ratio, peak) =
            (config.tip_speed_ratio.or(usual).unwrap_or(best), rotor.run(best, 0.0));
        rotor.review(name, ratio, notices);
        lines.push(format!(
            "The {name} blade peaks at Cp {:.3} and Ct {:.2}, at a tip-speed ratio of {best:.1}.",
            peak.cp, peak.ct
        ));
        loaded.push((*name, rotor, ratio));
    }
    let curve = config.control.curve(&rotors[0].1);
    let peak_kw = curve.iter().map(|own| own.power_kw).fold(0.0, f64::max);
    if peak_kw < config.control.rated_kw.unwrap_or(0.0).max(1e-6) * 0.999 {
        let cause = format!("the rotor reaches only {peak_kw:.1} kW by its cut-out");
        return Err(Error::input(
            cause,
            "Lower rated_kw, raise max_tip_speed_ms, or check the blade's twist.",
        )
        .in_file(path));
    }
    let tables = tables::all(&loaded, config.wind_ms, &curve);
    let diameter_m = (2000.0 * rotors[0].1.blade.radii_m[1]).round() / 1000.0;
    let entry = format!(
        "[[turbine]]\nid = {}\ncurve = {}\ndiameter_m = {diameter_m}",
        json!(config.name),
        json!(std::path::absolute(out).unwrap_or_default().join("turbine.csv").to_string_lossy())
    );
    offing_report::write_rotor(&folder, &config.name, &tables, &lines[2..], notices)?;
    let mut manifest = manifest::bare(&config.resolved, notices);
    manifest["outputs"] = json!(folder.staged());
    folder.publish(&manifest)?;
    lines.extend([
        String::new(),
        format!("As a turbine of {peak_kw:.1} kW in a study:"),
        entry,
        String::new(),
        format!("Results: {} (open report.html)", out.display()),
    ]);
    Ok(lines)
}

/// Reads a config and its files, and gives the rotor's name.
pub(crate) fn check(path: &Path, overrides: &[String], notices: &mut Notices) -> Result<String> {
    let config = RotorConfig::load(path, overrides, notices)?;
    rotors(&config).map(|_| config.name)
}

/// The config's own, then any plain one.
fn rotors(config: &RotorConfig) -> Result<Vec<(&'static str, Rotor)>> {
    let (blade_path, polar_paths): (Option<PathBuf>, _) = match &config.blade {
        BladeSource::AeroDyn(path) => {
            offing_rotor::aerodyn_files(path).map(|(blade, polars)| (Some(blade), polars))?
        }
        BladeSource::Table(path) => (Some(path.clone()), config.polars.clone()),
        BladeSource::Designed { .. } => (None, config.polars.clone()),
    };
    let mut polars: Vec<Arc<Polar>> = polar_paths
        .iter()
        .map(|path| offing_rotor::read_polar(path).map(Arc::new))
        .collect::<Result<_>>()?;
    if polars.is_empty() {
        polars.push(Arc::new(Polar::Thin {
            design_lift: config.thin_design_lift,
            drag: config.thin_drag,
        }));
    }
    let outer = &polars[polars.len() - 1];
    let own = match (&config.blade, blade_path) {
        (BladeSource::Designed { radius_m }, _) => {
            let (radii_m, ratio) = (
                [config.hub_radius_m.unwrap_or(radius_m / 10.0), *radius_m],
                config.tip_speed_ratio.unwrap_or(USUAL_TIP_SPEED_RATIO),
            );
            ("designed", Blade::designed(radii_m, config.elements, outer, (config.blades, ratio))?)
        }
        (_, path) => (
            "given",
            offing_rotor::read_blade(&path.unwrap_or_default(), config.hub_radius_m, &polars)?,
        ),
    };
    let plain = config.plain.as_ref().map(|plain| {
        (
            "plain",
            Blade::even(own.1.radii_m, config.elements, outer, |_| {
                [plain.chord_m, plain.twist_deg]
            }),
        )
    });
    let end_losses = [config.has_tip_loss, config.has_hub_loss];
    let mounted = |(name, blade)| (name, Rotor { blade, blades: config.blades, end_losses });
    Ok([own].into_iter().chain(plain).map(mounted).collect())
}
