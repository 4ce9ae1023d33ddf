//! `[export] crs`: the grid on which each zone's positions are given in metres.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use offing_core::text::list;
use offing_core::{Error, LonLat, Notices, Result, Subject};
use offing_geodata::{Distortion, MapGrid};

use crate::config::Config;
use crate::inputs::{Plan, Zone};
use crate::warnings::DISTORTING_CRS;

/// Lengths this wrong move a wake loss by up to 0.1 points.
const MOST_SCALE_ERROR: f64 = 0.005;
/// National grids serve well some way offshore of their stated areas.
const MOST_OUTSIDE_KM: f64 = 300.0;

/// Empty in a study without farms.
#[derive(Default)]
pub(crate) struct Grids {
    given: Option<MapGrid>,
    /// By their codes, where they are needed.
    utm: BTreeMap<String, MapGrid>,
}

impl Grids {
    /// Refuses a given grid that does not reach a zone, and warns of one that suits it badly.
    pub(crate) fn open(config: &Config, plan: &Plan, notices: &mut Notices) -> Result<Grids> {
        let mut grids = Grids::default();
        if config.farm.is_none() {
            return Ok(grids);
        }
        let blame = |error: Error| error.at("[export] crs").in_file(&config.path);
        grids.given = config.export.crs.as_deref().map(MapGrid::new).transpose().map_err(blame)?;
        grids.given.iter().try_for_each(|own| review(own, config, plan, notices)).map_err(blame)?;
        for centre in plan.zones.iter().map(|zone| zone.shape.centre()) {
            if let Entry::Vacant(entry) = grids.utm.entry(MapGrid::utm_code(centre)) {
                let grid = MapGrid::new(entry.key())?;
                entry.insert(grid);
            }
        }
        Ok(grids)
    }

    /// For the zone about `centre`.
    pub(super) fn for_tables(&self, centre: LonLat) -> Option<&MapGrid> {
        self.given.as_ref().or_else(|| self.utm.get(&MapGrid::utm_code(centre)))
    }

    /// The same, unless its metres are not those of the ground.
    pub(super) fn for_wakes(&self, centre: LonLat) -> Option<&MapGrid> {
        let given = self.given.as_ref().filter(|own| own.distortion(centre).is_some_and(is_true));
        given.or_else(|| self.utm.get(&MapGrid::utm_code(centre)))
    }
}

fn is_true(distortion: Distortion) -> bool {
    distortion.scale_error <= MOST_SCALE_ERROR && !distortion.is_mirrored
}

fn review(grid: &MapGrid, config: &Config, plan: &Plan, notices: &mut Notices) -> Result<()> {
    let code = grid.code();
    let (mut distorted, mut far, mut worst) = (Vec::new(), Vec::new(), 0.0f64);
    for Zone { id, shape, .. } in plan.zones.iter().map(|zone| &**zone) {
        let distortion = grid.distortion(shape.centre()).ok_or_else(|| {
            Error::input(
                format!("{code} is not defined at zone {id}"),
                "Give a system for that part of the world, or leave it out for each zone's UTM zone.",
            )
        })?;
        if !is_true(distortion) {
            worst = worst.max(distortion.scale_error);
            distorted.push(id.as_str());
        } else if grid.km_outside_area(shape.centre()) > MOST_OUTSIDE_KM {
            far.push(id.as_str());
        }
    }
    let remedy = "Give another crs under [export], or leave it out for each zone's UTM zone.";
    if !distorted.is_empty() {
        let fault = match worst > MOST_SCALE_ERROR {
            true => format!("gets lengths wrong by up to {:.1} %", 100.0 * worst),
            false => "shows the ground's mirror image".to_owned(),
        };
        let instead = if config.export.windio { " windIO takes UTM there instead." } else { "" };
        let zones = list(&distorted, 8);
        let message = format!(
            "At {zones}, {code} {fault}, so x_m and y_m are unfit for wakes.{instead} {remedy}"
        );
        notices.warn_about(Subject::zones(distorted), DISTORTING_CRS, message);
    }
    if !far.is_empty() {
        let zones = list(&far, 8);
        let message =
            format!("{code} is meant for an area over {MOST_OUTSIDE_KM} km from {zones}. {remedy}");
        notices.warn_about(Subject::zones(far), DISTORTING_CRS, message);
    }
    Ok(())
}
