//! `run.json`: what was run, on what, and with what doubts.

use std::path::Path;

use offing_core::Notices;
use serde_json::{Value, json};

use super::findings::Findings;
use crate::config::{Config, WaveSource};
use crate::inputs::fetching::credits::Credit;
use crate::inputs::{Digests, Files, Plan};
use crate::survey::YieldSource;

/// Raised only when a reader of the results would have to change.
pub(crate) const SCHEMA_VERSION: u32 = 1;

/// All but `outputs` and `seconds`, which are known only once the results are written.
pub(crate) fn manifest(
    config: &Config,
    files: &Files,
    plan: &Plan,
    digests: &Digests,
    notices: &Notices,
) -> Value {
    let mut manifest = bare(&config.resolved, notices);
    manifest["set"] = json!(config.overrides);
    manifest["given"] = config.given();
    manifest["yield_source"] = json!(YieldSource::of_study(config, plan).map(YieldSource::name));
    manifest["inputs"] = digests.to_json();
    let sources = Credit::all(config, files, digests);
    manifest["credits"] = json!(credits(config, plan, &sources));
    manifest["sources"] = json!(sources);
    manifest
}

/// Adds to the resolved config what only the command line or the data could settle.
pub(super) fn record_applied(config: &mut Value, findings: &Findings, out: &Path) {
    if !config["out"].as_str().is_some_and(|typed| out.ends_with(typed)) {
        config["out"] = json!(out.to_string_lossy());
    }
    if let Some(zone) = findings.zones.first() {
        config["rank_by"] = json!(zone.basis.name());
    }
    let farms = findings.zone_turbines().filter_map(|turbine| turbine.appraisal.farm.as_ref());
    let mut speed_sigmas = farms.map(|farm| farm.speed_sigma);
    // Where it differs between zones, `uncertainty.csv` has what each came to.
    if let Some(first) = speed_sigmas.next().filter(|first| speed_sigmas.all(|own| own == *first)) {
        config["uncertainty"]["speed"] = json!(first);
    }
}

/// What every `run.json` has.
pub(crate) fn bare(config: &Value, notices: &Notices) -> Value {
    json!({
        "version": env!("CARGO_PKG_VERSION"),
        "schema_version": SCHEMA_VERSION,
        "config": config,
        "inputs": [],
        "outputs": [],
        "warnings": notices.each_warning().collect::<Vec<_>>(),
        "notes": notices.notes(),
        "seconds": {},
        "credits": [],
    })
}

/// What the providers of the data in use ask to be credited with.
fn credits(config: &Config, plan: &Plan, fetched: &[Credit]) -> Vec<String> {
    let providers = [
        (
            config.atlas.speed.is_some() || config.atlas.power_density.is_some(),
            "Global Wind Atlas: Technical University of Denmark, with the World Bank Group, ESMAP \
             and Vortex (CC BY 4.0).",
        ),
        (
            plan.era5.is_some(),
            "ERA5: contains modified Copernicus Climate Change Service information (Hersbach et \
             al. 2020).",
        ),
        (
            matches!(config.waves.source, Some(WaveSource::Files { .. })),
            "Waves: E.U. Copernicus Marine Service Information, or ERA5, as the input files state.",
        ),
        (
            config.bathymetry.is_some() && !fetched.iter().any(Credit::is_of_depths),
            "Bathymetry: the grid's provider, such as GEBCO or EMODnet.",
        ),
    ];
    let mut credits: Vec<String> = match config.synthetic {
        true => vec!["Synthetic inputs: the results describe no real place.".to_owned()],
        false => providers
            .iter()
            .filter(|provider| provider.0)
            .map(|provider| provider.1.to_owned())
            .collect(),
    };
    credits.extend(Credit::sentences(fetched));
    let candidates = plan.all_candidates().into_iter().map(|own| &own.turbine);
    let turbines: Vec<_> =
        candidates.chain(plan.neighbours.iter().map(|own| &own.turbine)).collect();
    for entry in offing_turbine::catalogue().unwrap_or_default() {
        let in_use = turbines.iter().any(|own| own.curve() == entry.turbine.curve());
        credits.extend(
            in_use.then(|| format!("{}: {} ({}).", entry.title, entry.source, entry.licence)),
        );
    }
    credits
}
