//! Each turbine's hub: high enough for the waves, unless the user gave it.

use std::sync::Arc;

use offing_core::{Notices, Result, Subject};
use offing_turbine::Hub;
use offing_waves::SeaState;
use offing_yield::Installed;

use crate::config::{Config, WaveSource};
use crate::inputs::{Candidate, Plan};
use crate::survey::ZoneSurvey;
use crate::warnings::LOW_AIR_GAP;

pub(super) fn install(
    config: &Config,
    candidates: &[Candidate],
    wave_allowance_m: Option<f64>,
) -> Result<Vec<Installed>> {
    let install = |Candidate { turbine, hub_height_m, .. }: &Candidate| {
        let hub =
            Hub::choose(turbine, *hub_height_m, wave_allowance_m, config.waves.min_air_gap_m)?;
        Ok(Installed::new(Arc::clone(turbine), hub))
    };
    candidates.iter().map(install).collect()
}

pub(super) fn at_zone(
    config: &Config,
    candidates: &[Candidate],
    zone: &ZoneSurvey,
    notices: &mut Notices,
) -> Result<Vec<Installed>> {
    let installed =
        install(config, candidates, zone.sea.as_ref().map(|sea| sea.state.allowance_m()))?;
    for Installed { turbine, hub, .. } in &installed {
        if let (Some(false), Some(gap_m)) = (hub.clears, hub.air_gap_m) {
            // Down, or a near miss would print as the gap that was asked for.
            let gap_m = (gap_m * 100.0).floor() / 100.0;
            let (zone_id, turbine_id) = (zone.id(), turbine.id());
            let message = format!(
                "Zone {zone_id}: {turbine_id} leaves {gap_m} m above the wave allowance, under the \
                 {} m asked for, so it cannot be the best turbine. Raise its hub_height_m, or \
                 leave that out.",
                config.waves.min_air_gap_m
            );
            let subject = Subject::zone(zone_id).with_turbine(turbine_id);
            notices.warn_about(subject, LOW_AIR_GAP, message);
        }
    }
    Ok(installed)
}

/// Each turbine has one hub for the whole map.
pub(crate) fn map_turbines(config: &Config, plan: &Plan) -> Result<Vec<Installed>> {
    let allowance_m = match config.waves.source {
        Some(WaveSource::Given { hs99_m }) => Some(SeaState::given(hs99_m).allowance_m()),
        Some(WaveSource::Files { .. }) | None => None,
    };
    install(config, &plan.candidates, allowance_m)
}

/// The rating of each turbine that may be a pixel's best. As in a zone, it must clear the waves.
pub(crate) fn map_ratings_kw(
    plan: &Plan,
    turbines: &[Installed],
    notices: &mut Notices,
) -> Vec<Option<f64>> {
    if !turbines.is_empty()
        && plan.waves.is_some()
        && plan.candidates.iter().any(|own| own.hub_height_m.is_some())
    {
        notices.note(
            "The map takes each hub_height_m as given. Only zones test it against the wave files.",
        );
    }
    let any_clears = turbines.iter().any(|installed| installed.hub.clears != Some(false));
    let rating_kw = |Installed { turbine, hub, .. }: &Installed| {
        let is_low = hub.clears == Some(false);
        if is_low {
            let message = format!(
                "The map: {} leaves less than min_air_gap_m above the wave allowance. {} Raise its hub_height_m, or leave that out.",
                turbine.id(),
                match any_clears {
                    true => "The potential and discovery pass it over.",
                    false => "No turbine leaves more, so the potential uses it all the same.",
                }
            );
            notices.warn_about(Subject::turbine(turbine.id()), LOW_AIR_GAP, message);
        }
        (!(is_low && any_clears)).then(|| turbine.rated_kw())
    };
    turbines.iter().map(rating_kw).collect()
}
