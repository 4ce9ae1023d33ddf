//! A zone's wind: its cell's hours, corrected, and their climate.

use std::borrow::Cow;

use offing_climate::{AtlasWind, Bias, CellAtlas, corrected, mean_speed_ms};
use offing_core::text::list;
use offing_core::{LonLat, Notices, Record, Subject, WindYear};
use offing_era5::WindCell;
use offing_yield::PeriodClimate;

use super::cell_maps::CellMaps;
use super::ground::Sited;
use super::hours::{CellHours, Fingerprints};
use super::references::Reference;
use crate::config::{Config, Correction};
use crate::inputs::Plan;
use crate::warnings::WEIBULL_FALLBACK;

pub(crate) struct Wind {
    pub(crate) origin: Origin,
    /// The uncertainty of the corrected mean speed, as a share of it.
    pub(crate) speed_sigma: f64,
    /// `all` comes first.
    pub(crate) climates: Vec<PeriodClimate>,
}

pub(crate) enum Origin {
    Era5(Era5Wind),
    Atlas(AtlasWind),
}

pub(crate) struct Era5Wind {
    pub(crate) cell: WindCell,
    /// The cell's own mean at 100 m over `all`.
    pub(crate) speed_ms: Option<f64>,
    pub(crate) bias: Bias,
    /// With that correction, what it multiplies the speeds by.
    pub(crate) atlas_ratio: Option<f64>,
    pub(crate) by_station: Option<ByStation>,
    pub(crate) record_years: usize,
    pub(crate) fingerprints: Fingerprints,
}

/// What a yield is from, as the results name it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum YieldSource {
    Era5,
    Atlas,
    Station,
}

impl YieldSource {
    /// That of the map, and of every zone that ERA5 does not miss.
    pub(crate) fn of_study(config: &Config, plan: &Plan) -> Option<YieldSource> {
        let source = if plan.era5.is_some() { YieldSource::Era5 } else { YieldSource::Atlas };
        (plan.has_wind(config) && !plan.all_candidates().is_empty()).then_some(source)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            YieldSource::Era5 => "era5",
            YieldSource::Atlas => "atlas",
            YieldSource::Station => "station",
        }
    }
}

impl Wind {
    /// Also gives the steps that stand for its hours.
    pub(super) fn of_atlas(atlas: AtlasWind) -> (Wind, Record<WindYear>) {
        let steps = atlas.record();
        let (speed_sigma, climates) = (AtlasWind::SPEED_DOUBT, PeriodClimate::of(&steps));
        (Wind { origin: Origin::Atlas(atlas), speed_sigma, climates }, steps)
    }

    pub(crate) fn source(&self) -> YieldSource {
        match self.origin {
            Origin::Era5(_) => YieldSource::Era5,
            Origin::Atlas(_) => YieldSource::Atlas,
        }
    }
}

impl Era5Wind {
    /// Whether its level is the atlas's, and no longer that of its own years.
    pub(crate) fn is_scaled_to_atlas(&self) -> bool {
        self.bias.applied_scale.is_some() && self.atlas_ratio.is_none()
    }
}

/// A correction by a station.
pub(crate) struct ByStation {
    pub(crate) station_id: String,
    /// What it does to the mean speed.
    pub(crate) scale: Option<f64>,
}

/// What every zone's wind is corrected by.
pub(super) struct Corrector<'a> {
    pub(super) config: &'a Config,
    pub(super) references: &'a [Reference],
    pub(super) cell_maps: &'a CellMaps,
}

impl Corrector<'_> {
    /// Also gives the corrected hours, which are too large to keep.
    pub(super) fn wind<'hours>(
        &self,
        Sited { zone, site, .. }: &Sited,
        cell: WindCell,
        CellHours { record, fingerprints }: &'hours CellHours,
        notices: &mut Notices,
    ) -> (Wind, Cow<'hours, Record<WindYear>>) {
        let (centre, correction) = (zone.shape.centre(), self.config.correction());
        let reference = self.reference_for(centre);
        // Where something else corrects the wind, its distance from the atlas is beside the point.
        let unheard = &mut Notices::default();
        let mut bias = Bias::against_atlas(
            &zone.id,
            record,
            (site.atlas_speed_ms(), self.config.atlas.height_m),
            correction == Correction::Atlas,
            if reference.is_some() || correction == Correction::AtlasRatio {
                unheard
            } else {
                notices
            },
        );
        let mut atlas_ratio = None;
        if correction == Correction::AtlasRatio {
            let in_cell = self.cell_maps.at(cell.near.centre).atlas;
            atlas_ratio = CellAtlas::ratio(
                &zone.id,
                site.atlas_speed_ms(),
                cell.near.centre,
                in_cell,
                notices,
            );
            bias = bias.moved_by(&zone.id, atlas_ratio, notices);
        }
        let hours = self.hours(centre, bias, record);
        let era5_speed_ms = mean_speed_ms(record.pooled(), 100.0);
        let by_station = reference.map(|by| {
            let speeds_ms = mean_speed_ms(hours.pooled(), 100.0).zip(era5_speed_ms);
            ByStation {
                station_id: by.station_id.clone(),
                scale: speeds_ms.map(|(now, raw)| now / raw),
            }
        });
        let climates = PeriodClimate::of(&hours);
        review(&zone.id, &climates, notices);
        let speed_sigma = match (reference, atlas_ratio) {
            (Some(by), _) => by.correlation.speed_doubt(by.place.distance_km(centre)),
            (None, Some(_)) => CellAtlas::SPEED_DOUBT,
            (None, None) => bias.speed_doubt(),
        };
        let origin = Origin::Era5(Era5Wind {
            cell,
            speed_ms: era5_speed_ms,
            bias,
            atlas_ratio,
            by_station,
            record_years: record.pooled().count(),
            fingerprints: fingerprints.clone(),
        });
        (Wind { origin, speed_sigma, climates }, hours)
    }

    /// A cell's record, corrected for the zone about `centre`.
    pub(super) fn hours<'hours>(
        &self,
        centre: LonLat,
        bias: Bias,
        record: &'hours Record<WindYear>,
    ) -> Cow<'hours, Record<WindYear>> {
        match (self.reference_for(centre), bias.applied_scale) {
            (Some(by), _) => {
                Cow::Owned(corrected(record, |from_deg| by.correlation.factor(from_deg)))
            }
            (None, Some(scale)) => Cow::Owned(corrected(record, |_| scale)),
            (None, None) => Cow::Borrowed(record),
        }
    }

    fn reference_for(&self, centre: LonLat) -> Option<&Reference> {
        let away_km = |reference: &Reference| reference.place.distance_km(centre);
        self.references.iter().min_by(|a, b| away_km(a).total_cmp(&away_km(b)))
    }
}

fn review(zone_id: &str, climates: &[PeriodClimate], notices: &mut Notices) {
    let fallbacks = climates.iter().filter(|climate| climate.fit.is_some_and(|fit| fit.fell_back));
    let periods = list(fallbacks.map(|climate| climate.period), 8);
    if !periods.is_empty() {
        let message = format!(
            "Zone {zone_id}: no three-parameter Weibull fits {periods}, so the two-parameter fit \
             stands in. The hourly yield does not depend on it."
        );
        notices.warn_about(Subject::zone(zone_id), WEIBULL_FALLBACK, message);
    }
    let unfitted = climates.iter().filter(|climate| climate.fit.is_none());
    let periods = list(unfitted.map(|climate| climate.period), 8);
    if !periods.is_empty() {
        notices.note(format!(
            "No Weibull distribution is fitted to {periods}, since the wind there has no two \
             different speeds above 0. The hourly yield does not depend on it."
        ));
    }
    if let Some(all) = climates.first() {
        all.climate.review_density(notices);
    }
}
