//! Opens every input that a config names, reading headers and small files but no gridded values.

use std::collections::HashSet;
use std::sync::Arc;

use offing_climate::AtlasAssumptions;
use offing_core::time::{HOUR_S, year_range};
use offing_core::{Bounds, Error, Headway, LonLat, Notices, Result};
use offing_cube::Logged;
use offing_geodata::Shape;
use offing_market::Prices;

use super::fetching::provenance::unmarked_provisional;
use super::ids::claim_id;
use super::locate::Files;
use super::neighbours::{NEIGHBOUR_REACH_KM, Neighbour};
use super::stations::{StationInput, able_to_correct};
use super::store::{Dataset, Reader, Store};
use super::turbines::Candidate;
use super::viewpoints::Viewpoint;
use super::zones::{self, Zone};
use crate::config::{Config, Correction, StationEntry, WaveSource};
use crate::progress::under_bar;
use crate::warnings::FAR_NEIGHBOUR;

pub(crate) struct Plan {
    pub(crate) zones: Vec<Arc<Zone>>,
    pub(crate) candidates: Vec<Candidate>,
    pub(crate) neighbours: Vec<Neighbour>,
    pub(crate) stations: Vec<Arc<StationInput>>,
    pub(crate) viewpoints: Vec<Viewpoint>,
    pub(crate) era5: Option<offing_era5::Archive>,
    pub(crate) waves: Option<WaveFiles>,
    pub(crate) prices: Option<Prices>,
}

pub(crate) struct WaveFiles {
    pub(crate) archive: offing_waves::Archive,
    buoy: Option<LonLat>,
    columns: Logged,
}

impl Plan {
    pub(crate) fn open(
        config: &Config,
        files: &Files,
        reader: Reader,
        notices: &mut Notices,
    ) -> Result<Plan> {
        under_bar(reader.progress, "Headers", |headway| {
            Plan::read(config, files, reader, headway, notices)
        })
    }

    fn read(
        config: &Config,
        files: &Files,
        reader: Reader,
        headway: Headway,
        notices: &mut Notices,
    ) -> Result<Plan> {
        let each_file =
            headway.each_of(config.stations.len() + files.era5.len() + files.waves.len());
        let candidates = Candidate::read_all(&config.turbines, notices)?;
        let zones = zones::read(config, Some(&candidates), notices)?;
        let zones: Vec<_> = zones.into_iter().map(Arc::new).collect();
        let entries = config.farm.as_ref().map_or(&[][..], |farm| &farm.neighbours);
        let neighbours = Neighbour::read_all(entries, &candidates, &zones, notices)?;
        let mut ids: HashSet<String> = zones.iter().map(|zone| zone.id.clone()).collect();
        let station = |entry: &StationEntry| {
            claim_id(&mut ids, &entry.id, "zone or station", &entry.origin)?;
            let station = StationInput::read(entry, !candidates.is_empty(), notices);
            station.map(Arc::new).inspect(|_| each_file.complete())
        };
        let stations: Vec<_> = config.stations.iter().map(station).collect::<Result<_>>()?;
        if config.correction() == Correction::Station {
            able_to_correct(config, &stations)?;
        }
        let viewpoints = Viewpoint::read_all(&config.viewpoints, notices)?;
        let era5 = config.era5.as_ref().filter(|_| !files.era5.is_empty()).map(|era5| {
            let catalog = reader.catalog(Dataset::ERA5, &files.era5, each_file)?;
            let archive = offing_era5::Archive::new(catalog, era5.settings, notices)?;
            Ok(archive.with_provisional(unmarked_provisional(config, files)))
        });
        let era5 = era5.transpose()?;
        let waves = match config.waves.source {
            Some(WaveSource::Files { max_cell_km, buoy, ref columns, .. }) => {
                let catalog =
                    reader.catalog(Dataset::waves(buoy, columns), &files.waves, each_file)?;
                let keys: Vec<&str> = columns.given().into_iter().map(|(key, _)| key).collect();
                if !catalog.note_columns("waves", notices) && !keys.is_empty() {
                    notices.note(format!(
                        "[waves] {}: no effect, since no file is a table.",
                        keys.join(", ")
                    ));
                }
                let archive = offing_waves::Archive::new(catalog, max_cell_km, notices)?;
                let is_a_cell = |place| {
                    archive.cells_near(place).first().is_some_and(|cell| cell.distance_km < 1e-3)
                };
                if buoy.is_some_and(|place| !is_a_cell(place)) {
                    notices.note("[waves] lon, lat: no effect, since the files hold a grid and not one point.");
                }
                Some(WaveFiles { archive, buoy, columns: columns.clone() })
            }
            _ => None,
        };
        let tables = config.assumptions.price_tables();
        let prices =
            tables.map(|(_, keys)| Prices::read(&files.prices, keys, notices)).transpose()?;
        if let Some((prices, era5)) = prices.as_ref().zip(era5.as_ref()) {
            // As if no hour were missing. Each zone's own are counted when they have been read.
            let hours =
                era5.years().iter().flat_map(|year| year_range(*year).step_by(HOUR_S as usize));
            prices.require_overlap(hours.map(|time_s| (time_s, 1.0)))?;
        }
        let plan =
            Plan { zones, candidates, neighbours, stations, viewpoints, era5, waves, prices };
        plan.review_atlas_alone(config, notices).map(|()| plan)
    }

    /// What the yields assume, if all of them are from the atlas.
    pub(crate) fn atlas_alone(&self, config: &Config) -> Option<AtlasAssumptions> {
        config.atlas.yields.filter(|_| self.era5.is_none())
    }

    /// Whether there is any wind at sea for a turbine to run in.
    pub(crate) fn has_wind(&self, config: &Config) -> bool {
        self.era5.is_some() || config.atlas.yields.is_some()
    }

    fn review_atlas_alone(&self, config: &Config, notices: &mut Notices) -> Result<()> {
        let Some(assumed) = self.atlas_alone(config) else { return Ok(()) };
        if self.prices.is_some() {
            let error = Error::input(
                "hourly prices need ERA5's hours, and the yields are from the atlas alone",
                "Give price_per_mwh in place of prices until ERA5 is there.",
            );
            return Err(error.at("[finance]").in_file(&config.path));
        }
        if !self.all_candidates().is_empty() {
            assumed.explain(notices);
        }
        Ok(())
    }

    /// The `[[turbine]]`s, then the built-in models that zones name.
    pub(crate) fn all_candidates(&self) -> Vec<&Candidate> {
        let mut seen = HashSet::new();
        let all = self.candidates.iter().chain(self.zones.iter().flat_map(|zone| &zone.turbines));
        all.filter(|own| seen.insert(own.turbine.id())).collect()
    }

    /// Refuses a neighbour that is listed twice, and warns of one that reaches no zone and no map.
    pub(crate) fn review_neighbours(
        &self,
        config: &Config,
        map: Option<Bounds>,
        notices: &mut Notices,
    ) -> Result<()> {
        let entries = config.farm.iter().flat_map(|farm| &farm.neighbours);
        for (index, (neighbour, entry)) in self.neighbours.iter().zip(entries).enumerate() {
            let Neighbour { places, turbine, footprint, .. } = neighbour;
            let earlier = self.neighbours[..index].iter().flat_map(|other| &other.places);
            let mut others = earlier.chain(&places[1..]);
            if others.any(|place| place.distance_km(places[0]) * 1000.0 < turbine.diameter_m()) {
                let cause = format!(
                    "two neighbouring turbines at {} are closer than a rotor diameter",
                    places[0]
                );
                let error = Error::input(cause, "List each farm and each position once.");
                return Err(entry.origin.blame(error));
            }
            let reaches = |zone: &Arc<Zone>| {
                places.iter().any(|place| zone.shape.reach_km(*place) < NEIGHBOUR_REACH_KM)
            };
            let is_on_map = footprint.as_ref().zip(map).is_some_and(|(own, map)| own.is_near(map));
            if !is_on_map && !self.zones.iter().any(reaches) {
                let message = format!(
                    "The neighbour {} is over {NEIGHBOUR_REACH_KM} km from every zone, so it casts no wake. Are lon and lat swapped?",
                    entry.layout.path.display()
                );
                notices.warn(FAR_NEIGHBOUR, message);
            }
        }
        Ok(())
    }

    /// Adds the zones that were found, as D1, D2 and so on, passing over ids that are taken.
    pub(crate) fn add_found(&mut self, found: Vec<Shape>, capacity_mw: Option<f64>) {
        let station_ids = self.stations.iter().map(|station| &station.id);
        let taken: HashSet<String> =
            self.zones.iter().map(|zone| &zone.id).chain(station_ids).cloned().collect();
        let ids = (1..).map(|number| format!("D{number}")).filter(|id| !taken.contains(id));
        let zone =
            |(id, shape)| Arc::new(Zone { is_found: true, capacity_mw, ..Zone::plain(id, shape) });
        self.zones.extend(ids.zip(found).map(zone));
    }
}

impl WaveFiles {
    pub(crate) fn dataset(&self) -> Dataset<'_> {
        Dataset::waves(self.buoy, &self.columns)
    }

    pub(crate) fn store<'a>(&'a self, reader: Reader<'a>) -> Store<'a> {
        Store::new(self.archive.catalog(), self.dataset(), reader)
    }
}
