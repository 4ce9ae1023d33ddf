//! What each criterion is on a pixel of the map.

use offing_core::text::list;
use offing_core::{LonLat, Notices, PixelGrid};
use offing_geodata::{Features, Mosaic};
use offing_siting::{Gauge, Model, PixelValue, Scoring};
use offing_suitability::Method;
use offing_visibility::Eye;
use offing_yield::Installed;

use super::views::tip_m;
use crate::config::{Config, Correction, Criterion};
use crate::inputs::{Gauged, Layers, Viewpoint};
use crate::warnings::PARTIAL_SCORE;

/// The height of `mean_speed_ms` and `era5_speed_ms`.
const SPEED_HEIGHT_M: f64 = 100.0;

/// The viewpoints, as points to measure pixels from.
pub(crate) struct Lookouts {
    all: Option<Features>,
    by_eye: Vec<(Features, Eye)>,
}

/// All that a pixel's values may come from.
pub(crate) struct MapFigures<'a, 'm> {
    pub(crate) config: &'a Config,
    pub(crate) layers: &'a Layers,
    pub(crate) model: &'m Model<'m>,
    pub(crate) shore: Option<&'a Features>,
    pub(crate) lookouts: &'a Lookouts,
    pub(crate) turbines: &'m [Installed],
}

impl Lookouts {
    pub(crate) fn of(viewpoints: &[Viewpoint]) -> Lookouts {
        let points = |some: &[&Viewpoint]| {
            Features::of_edges(some.iter().map(|own| [own.place; 2]).collect::<Vec<[LonLat; 2]>>())
        };
        let mut sorted: Vec<&Viewpoint> = viewpoints.iter().collect();
        sorted.sort_by(|a, b| a.eye_m.total_cmp(&b.eye_m));
        let alike = sorted.chunk_by(|a, b| a.eye_m == b.eye_m);
        Lookouts {
            all: points(&sorted),
            by_eye: alike.filter_map(|own| Some((points(own)?, own[0].eye()))).collect(),
        }
    }
}

impl<'a> MapFigures<'a, '_> {
    /// `None` without criteria that pixels have. Warns of those that they lack.
    pub(crate) fn scoring(&self, map: &PixelGrid, notices: &mut Notices) -> Option<Scoring<'a>> {
        let suitability = self.config.criteria.suitability.as_ref()?;
        let value = |(criterion, layer): (&Criterion, &'a Option<Gauged>)| match layer {
            Some(layer) => Some(PixelValue::Layer(layer.gauge())),
            None => self.of_figure(criterion.figure()?),
        };
        let values: Vec<_> =
            suitability.criteria.iter().zip(&self.layers.criteria).map(value).collect();
        let (weighting, names) = (&suitability.weighting, suitability.names());
        let lacking: Vec<usize> =
            weighting.weighed().filter(|own| values[*own].is_none()).collect();
        let scoring = Scoring::new(weighting, values, map);
        if !lacking.is_empty() {
            let message = format!(
                "The map's pixels have no figure for {}, with {:.0} % of the weight. {}",
                list(lacking.iter().map(|own| format!("\"{}\"", names[*own])), usize::MAX),
                100.0 * lacking.iter().map(|own| weighting.weight(*own)).sum::<f64>(),
                match scoring {
                    Some(_) =>
                        "Their score, and any search by it, leave that out, and so differ from the zones'.",
                    None => "So they have no score, and no zone is looked for by it.",
                }
            );
            notices.warn(PARTIAL_SCORE, message);
        }
        if weighting.method() == Method::Topsis {
            notices.note("TOPSIS compares zones, so there is no map/score.tif. A search by score takes the weighted sum.");
        }
        scoring
    }

    /// On a pixel, the least, the mean and the greatest of a figure are one.
    fn of_figure(&self, name: &str) -> Option<PixelValue<'a>> {
        let MapFigures { config, layers, model, .. } = *self;
        let raster = |own: &'a Mosaic| PixelValue::Layer(Gauge::raster(own, None));
        let distance = |own: &'a Features| PixelValue::Layer(Gauge::distance_to_outline(own));
        let has_yields = !model.ratings_kw.is_empty();
        let has_speeds = model.wind.is_some() && config.atlas.height_m == SPEED_HEIGHT_M;
        match (name, config.correction()) {
            ("atlas_speed_ms" | "atlas_speed_top10_ms", _) => {
                layers.speed.as_ref().map(|_| PixelValue::SpeedMs)
            }
            ("atlas_power_density_wm2" | "atlas_power_density_top10_wm2", _) => {
                Some(raster(layers.power_density.as_ref()?.mosaic()))
            }
            ("mean_speed_ms", _) if model.wind.is_none() => (config.atlas.yields.is_some()
                && config.atlas.height_m == SPEED_HEIGHT_M)
                .then_some(PixelValue::SpeedMs),
            ("mean_speed_ms", Correction::Atlas) => has_speeds.then_some(PixelValue::SpeedMs),
            ("mean_speed_ms", Correction::None)
            | ("era5_speed_ms", Correction::None | Correction::Atlas) => {
                has_speeds.then_some(PixelValue::Era5SpeedMs)
            }
            ("depth_min_m" | "depth_mean_m" | "depth_max_m", _) => {
                layers.bathymetry.as_ref().map(|_| PixelValue::DepthM)
            }
            ("slope_deg" | "slope_max_deg", _) => Some(raster(layers.slopes.as_ref()?.mosaic())),
            ("shore_km" | "shore_min_km" | "shore_edge_km", _) => self.shore.map(distance),
            ("grid_km", _) => layers.power_grid.as_ref().map(distance),
            ("port_km", _) => layers.port.as_ref().map(distance),
            ("net_cf", _) => has_yields.then_some(PixelValue::NetCf),
            ("net_aep_gwh", _) => has_yields.then_some(PixelValue::NetAepGwh),
            ("farm_net_cf", _) => {
                (has_yields && config.farm.is_some()).then_some(PixelValue::FarmNetCf)
            }
            ("lcoe_per_mwh", _) => model.costs.as_ref().map(|_| PixelValue::LcoePerMwh),
            ("viewpoint_km", _) => self.lookouts.all.as_ref().map(distance),
            ("view_vertical_deg", _) => {
                let viewpoints: Vec<_> =
                    self.lookouts.by_eye.iter().map(|own| (&own.0, own.1)).collect();
                let tips_m: Vec<f64> = self.turbines.iter().map(tip_m).collect();
                (!viewpoints.is_empty() && !tips_m.is_empty())
                    .then_some(PixelValue::ViewDeg { viewpoints, tips_m })
            }
            _ => None,
        }
    }
}
