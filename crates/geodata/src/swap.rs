//! Finds latitude written where longitude belongs, from zones and maps that fit only when exchanged.

use std::path::Path;

use offing_core::{Error, LonLat, Notices, Result, Subject, text};

use crate::{Features, SWAPPED_AXES, Shape};

/// Zones with their ids, to hold against each map of a study.
#[derive(Debug)]
pub struct SwapCheck<'a> {
    zones: Vec<(&'a str, &'a Shape)>,
}

impl<'a> SwapCheck<'a> {
    /// Takes the zones in the order in which messages name them.
    pub fn new(zones: impl IntoIterator<Item = (&'a str, &'a Shape)>) -> Self {
        Self { zones: zones.into_iter().collect() }
    }

    /// Refuses zones that miss a raster or region but meet it when swapped. Where longitude and
    /// latitude are alike, or the map is world-wide, that can be chance, and is only a warning.
    pub fn against_area(
        &self,
        path: &Path,
        meets: impl Fn(&Shape) -> bool,
        notices: &mut Notices,
    ) -> Result<()> {
        let (on, off): (Vec<_>, Vec<_>) = self.zones.iter().partition(|zone| meets(zone.1));
        let km_to_others = |place: LonLat| {
            let others = on.iter().step_by(on.len().div_ceil(MOST_COMPARED).max(1));
            others.map(|zone: &&(&str, &Shape)| place.distance_km(zone.1.centre())).reduce(f64::min)
        };
        let (mut sure, mut doubtful) = (Vec::new(), Vec::new());
        for &(id, shape) in off {
            let Some(swapped) = shape.swapped().filter(&meets) else { continue };
            let around = Shape::rectangle(shape.centre(), 2.0 * NEAR_KM, 2.0 * NEAR_KM, 0.0);
            let is_near = around.is_ok_and(|around| meets(&around));
            match km_to_others(shape.centre()).zip(km_to_others(swapped.centre())) {
                Some((km, swapped_km)) if km < CLEARLY * swapped_km => {}
                _ if is_near => doubtful.push(id),
                _ => sure.push(id),
            }
        }
        let finding = |ids: &[&str], map: &dyn std::fmt::Display| {
            let noun = if ids.len() == 1 { "zone" } else { "zones" };
            format!(
                "{map} misses {noun} {}, but fits with latitude and longitude swapped",
                text::list(ids, 4)
            )
        };
        if !sure.is_empty() {
            let error = match on.is_empty() {
                true => Error::input(finding(&sure, &"it"), format!("{EITHER} {NO_USE}")),
                false => Error::input(finding(&sure, &"it"), ZONES),
            };
            return Err(error.in_file(path));
        }
        if !doubtful.is_empty() {
            let finding = finding(&doubtful, &path.display());
            notices.warn_about(
                Subject::zones(doubtful),
                SWAPPED_AXES,
                format!("{finding}. {CHECK}"),
            );
        }
        Ok(())
    }

    /// Refuses a shore, grid or port that is far from every zone, and near one when swapped.
    pub fn against_features(
        &self,
        path: &Path,
        features: &Features,
        notices: &mut Notices,
    ) -> Result<()> {
        let centres = || self.zones.iter().map(|zone| zone.1.centre());
        let swapped =
            centres().filter(|c| c.lon.abs() <= 90.0).map(|c| LonLat { lon: c.lat, lat: c.lon });
        let km = centres().map(|place| features.distance_km(place)).fold(f64::INFINITY, f64::min);
        if km <= 2.0 * NEAR_KM {
            return Ok(());
        }
        let swapped_km = swapped.map(|c| features.distance_km(c)).fold(f64::INFINITY, f64::min);
        if km <= CLEARLY * swapped_km {
            return Ok(());
        }
        let finding = format!(
            "is {km:.0} km from the nearest zone, but about {swapped_km:.0} km with latitude and \
             longitude swapped"
        );
        if km > FAR_KM {
            let remedy = format!("{EITHER} {NO_USE}");
            return Err(Error::input(format!("it {finding}"), remedy).in_file(path));
        }
        notices.warn(SWAPPED_AXES, format!("{} {finding}. {CHECK}", path.display()));
        Ok(())
    }
}

/// A zone this near a map may well be meant to lie outside it.
const NEAR_KM: f64 = 100.0;
/// No wind farm is this far from its shore, grid or port.
const FAR_KM: f64 = 1000.0;
/// A swap is evidence only if it shortens a distance this many times.
const CLEARLY: f64 = 3.0;
const MOST_COMPARED: usize = 100;

const EITHER: &str = "Put longitude first in this file or in the zones, whichever a GIS shows in \
    the wrong place: exchange `lon` and `lat` in the config, or use Swap X and Y Coordinates in QGIS.";
const NO_USE: &str = "If both are right, the file is of another area: remove it from the config.";
const ZONES: &str = "The other zones fit, so exchange `lon` and `lat` in the config, or use Swap X \
    and Y Coordinates in QGIS on the zone file.";
const CHECK: &str = "Check in a GIS that both lie where they should.";
