//! A survey and a design made in memory, with round figures, for the tests of the later steps.

use std::path::Path;
use std::sync::Arc;

use offing_bathymetry::{Depth, Foundation, SeaDepth};
use offing_climate::Bias;
use offing_core::LonLat;
use offing_cube::NearCell;
use offing_era5::WindCell;
use offing_farm::{Losses, Output, Variation, Wake};
use offing_geodata::Shape;
use offing_turbine::{Hub, Turbine};
use offing_yield::{GrossYield, Installed, PowerDuration};

use crate::config::Config;
use crate::design::{Design, FarmDesign, Made, Make, Tower, TurbineDesign, ZoneDesign};
use crate::inputs::Zone;
use crate::survey::{Era5Wind, Ground, Origin, Site, Survey, Wind, ZoneSurvey};

const RATED_KW: f64 = 15_000.0;
const TURBINES: usize = 40;
pub(crate) const WAKE_LOSS: f64 = 0.1;

pub(crate) struct SampleZone {
    pub(crate) id: &'static str,
    pub(crate) depth_m: f64,
    /// Of each turbine, alone.
    pub(crate) gross_cfs: [f64; 2],
}

/// With two turbines, which the samples' stand for.
pub(crate) fn config(text: &str) -> Config {
    let text = format!("{text}\n[[turbine]]\nmodel = 'a'\n[[turbine]]\nmodel = 'b'");
    Config::from_text(Path::new("study.toml"), &text, &[]).unwrap()
}

/// Each zone lies 50 km from the grid and from port, and has a farm of 600 MW of each turbine.
pub(crate) fn survey_and_design(zones: &[SampleZone]) -> (Survey, Design) {
    let design = |zone: &SampleZone| ZoneDesign {
        turbines: zone
            .gross_cfs
            .into_iter()
            .enumerate()
            .map(|(index, gross_cf)| turbine(index, gross_cf, zone.depth_m))
            .collect(),
        ..ZoneDesign::default()
    };
    let surveys = zones.iter().map(survey).collect();
    (
        Survey {
            zones: surveys,
            stations: Vec::new(),
            viewpoints: Vec::new(),
            references: Vec::new(),
        },
        Design {
            zones: zones.iter().map(design).collect(),
            stations: Vec::new(),
            neighbours: Default::default(),
            listed: Vec::new(),
        },
    )
}

const CENTRE: LonLat = LonLat { lon: 7.0, lat: 55.0 };

fn survey(&SampleZone { id, depth_m, .. }: &SampleZone) -> ZoneSurvey {
    let sea = SeaDepth {
        min_m: depth_m,
        mean_m: depth_m,
        max_m: depth_m,
        shallow_share: 1.0,
        intermediate_share: 0.0,
        deep_share: 0.0,
        foundation: Foundation::Fixed,
    };
    let shape = Shape::rectangle(CENTRE, 12.0, 10.0, 0.0).unwrap();
    ZoneSurvey {
        zone: Arc::new(Zone::plain(id.to_owned(), shape)),
        site: Site {
            depth: Some(Depth { coverage: 1.0, land_share: Some(0.0), sea: Some(sea) }),
            grid_km: Some(50.0),
            port_km: Some(50.0),
            ..Site::default()
        },
        ground: Ground::default(),
        sea: None,
        wind: Some(Wind {
            origin: Origin::Era5(Era5Wind {
                cell: WindCell {
                    near: NearCell { centre: CENTRE, distance_km: 0.0 },
                    land_share: None,
                },
                speed_ms: None,
                bias: Bias { atlas_scale: None, applied_scale: None },
                atlas_ratio: None,
                by_station: None,
                record_years: 9,
                fingerprints: Default::default(),
            }),
            speed_sigma: 0.08,
            climates: Vec::new(),
        }),
        access: Vec::new(),
    }
}

/// It runs at its rating for the share `gross_cf` of the time, and else stands still.
fn turbine(index: usize, gross_cf: f64, depth_m: f64) -> TurbineDesign {
    let turbine = Turbine::idealised("T", RATED_KW, 240.0, [3.0, 11.0, 25.0], None).unwrap();
    let hub = Hub::choose(&turbine, Some(150.0), None, 0.0).unwrap();
    let mut all = GrossYield::default();
    all.operation.power_kw = gross_cf * RATED_KW;
    let waked = |count: usize| {
        Losses::of(count as f64 * gross_cf * RATED_KW * 8760.0 / 1e6, [("wake", WAKE_LOSS)])
    };
    let farm = FarmDesign {
        wake: Wake::Jensen { expansion: 0.04 },
        kinds: index..index + 1,
        towers: vec![Tower { place: CENTRE, kind: 0, atlas_ms: None }; TURBINES],
        free_speeds_ms: Vec::new(),
        waked_by: Vec::new(),
        layout_gain: None,
        cabling: None,
        depths_m: vec![Some(depth_m); TURBINES],
        made: Made {
            periods: Vec::new(),
            peakiness: 1.0 / gross_cf,
            capture: None,
            waked: Output {
                capacity_mw: TURBINES as f64 * RATED_KW / 1000.0,
                losses: waked(TURBINES),
                turbines: vec![waked(1); TURBINES],
            },
            variation: Variation { sensitivity: 1.0, yearly_kw: vec![1.0; 9], record_years: 9.0 },
        },
    };
    let hours = [(RATED_KW, gross_cf), (0.0, 1.0 - gross_cf)];
    TurbineDesign {
        installed: Installed::new(Arc::new(turbine), hub),
        make: Make::Single,
        listed: Some(index),
        yields: vec![all],
        crest_gap_m: None,
        farm: Some(farm),
        capture_alone: None,
        power_duration: Some(PowerDuration::of(hours.into_iter(), 0.0)),
    }
}
