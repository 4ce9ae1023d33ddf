use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use offing_core::{Error, Notices, Result, Subject, text};
use offing_geodata::{Found, Mosaic, PixelSearch, Shape, Target};

use crate::depth::{Tally, is_land};
use crate::tile::Tile;
use crate::{DEPTH_COVERAGE, Depth, LAND_IN_ZONE, Positive, SHORE_UNCERTAIN, sign};

/// How to read and class depths.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Settings {
    /// Which way the grid's values grow.
    pub positive: Positive,
    /// Water less deep than this is shallow.
    pub shallow_m: f64,
    /// Water deeper than this is deep.
    pub deep_m: f64,
    /// A stored value that means no data, besides any that the files declare.
    pub nodata: Option<f64>,
}

/// The distance from a zone to the nearest centre of a land pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shore {
    /// From the zone's centre.
    pub centre_km: f64,
    /// From the zone's nearest point; 0 if any of the zone is land.
    pub nearest_km: f64,
}

/// A depth grid, open for reading zone by zone.
#[derive(Debug)]
pub struct Bathymetry {
    mosaic: Mosaic,
    settings: Settings,
    /// The sign was taken without evidence, so the values near a zone must bear it out.
    is_sign_guessed: Cell<bool>,
    land: RefCell<PixelSearch>,
}

impl Bathymetry {
    /// Reads the headers, and a sample of values to settle the sign. Where tiles overlap, the
    /// first that holds a value counts.
    pub fn open(tiles: &[PathBuf], settings: Settings, notices: &mut Notices) -> Result<Self> {
        let Settings { positive, shallow_m, deep_m, nodata } = settings;
        if !(0.0..=deep_m).contains(&shallow_m) {
            return Err(Error::input(
                format!("shallow_m is {shallow_m} and deep_m is {deep_m}"),
                "Give both as positive depths, with shallow_m no greater than deep_m.",
            ));
        }
        if tiles.is_empty() {
            return Err(Error::input("no depth grid is named", "Set `path` under [bathymetry]."));
        }
        let tiles: Vec<Tile> = tiles
            .iter()
            .map(|path| Tile::open(path, positive, nodata, notices))
            .collect::<Result<_>>()?;
        let are_up = sign::are_up(&tiles, positive, notices)?;
        let is_sign_guessed = Cell::new(positive == Positive::Auto && sign::is_guessed(&tiles));
        let depths = tiles.into_iter().zip(are_up).map(|(tile, is_up)| tile.into_depth(is_up));
        let land = RefCell::new(PixelSearch::new(is_land));
        Ok(Self { mosaic: Mosaic::new(depths.collect()), settings, is_sign_guessed, land })
    }

    /// Whether any of the zone lies within a tile's extent.
    pub fn covers(&self, zone: &Shape) -> bool {
        self.mosaic.covers(zone)
    }

    /// The pixels, as depths in metres.
    pub fn mosaic(&self) -> &Mosaic {
        &self.mosaic
    }

    /// Refuses a sign that was read from values alone if it puts most of the zones on land. A grid
    /// of depths with much land looks just like one of elevations, but zones are at sea.
    pub fn confirm_sign(&self, zones: &[(&str, &Shape)]) -> Result<()> {
        const MOST_ZONES_TRIED: usize = 50;
        const ON_LAND: f64 = 0.9;
        let unlabelled = sign::first_unlabelled(self.mosaic.tiles());
        let Some(tile) = unlabelled.filter(|_| self.settings.positive == Positive::Auto) else {
            return Ok(());
        };
        let (mut on_land, mut at_sea) = (Vec::new(), 0);
        for &(id, zone) in zones.iter().step_by(zones.len().div_ceil(MOST_ZONES_TRIED).max(1)) {
            match self.measure(id, zone, &mut Notices::default())?.land_share {
                Some(share) if share > ON_LAND => on_land.push(id),
                Some(_) => at_sea += 1,
                None => {}
            }
        }
        if on_land.len() <= at_sea {
            return Ok(());
        }
        let why = format!(
            "it states no sign, and the one that its values suggest puts {} on land",
            text::list(on_land, 4)
        );
        Err(sign::doubtful(tile, &why).and_remedy("Check the zones' positions too."))
    }

    /// The depths under a zone, with warnings if it lacks values or holds land.
    pub fn assess(&self, zone_id: &str, zone: &Shape, notices: &mut Notices) -> Result<Depth> {
        let depth = self.measure(zone_id, zone, notices)?;
        if depth.coverage < 0.99 {
            let message = if depth.land_share.is_none() {
                format!("Zone {zone_id} has no depths: the grid holds no value there.")
            } else {
                let percent = (depth.coverage * 1000.0).floor() / 10.0;
                format!(
                    "The depths of zone {zone_id} are those of the {percent} % of it where the \
                     grid holds values."
                )
            };
            notices.warn_about(
                Subject::zone(zone_id),
                DEPTH_COVERAGE,
                format!("{message} Use a grid that covers the zone."),
            );
        }
        if let Some(share) = depth.land_share.filter(|&share| share > 0.0) {
            let message = if depth.sea.is_none() {
                format!(
                    "Zone {zone_id} is all land on the depth grid. Check its position, and \
                     `positive` under [bathymetry]."
                )
            } else {
                let percent = (share * 1000.0).ceil() / 10.0;
                format!(
                    "Zone {zone_id} is {percent} % land on the depth grid. Its depths are those \
                     of the rest; move it to leave the land out."
                )
            };
            notices.warn_about(Subject::zone(zone_id), LAND_IN_ZONE, message);
        }
        Ok(depth)
    }

    /// The distances to the nearest land pixel, if the grid shows one.
    pub fn shore(
        &self,
        zone_id: &str,
        zone: &Shape,
        notices: &mut Notices,
    ) -> Result<Option<Shore>> {
        let mut doubt = None;
        let mut distance_km = |target| -> Result<Option<f64>> {
            match self.land.borrow_mut().nearest(&self.mosaic, target)? {
                Found::Pixel { distance_km, is_edge_nearer, is_gap_nearer } => {
                    if is_edge_nearer || is_gap_nearer {
                        let lack = if is_edge_nearer { "ends" } else { "lacks values" };
                        doubt.get_or_insert(format!(
                            "The depth grid {lack} nearer to zone {zone_id} than its nearest \
                             land, {distance_km:.1} km away, so the true shore may be nearer. \
                             Use a wider grid, or give a coastline under [shore]."
                        ));
                    }
                    Ok(Some(distance_km))
                }
                Found::NothingWithin { distance_km } => {
                    doubt = Some(format!(
                        "The depth grid shows no land within {:.0} km of zone {zone_id}, where \
                         the search ends. Give a coastline under [shore].",
                        distance_km.floor()
                    ));
                    Ok(None)
                }
                Found::Nothing => {
                    notices.note(
                        "The depth grid holds no land, so distances to shore need a coastline \
                         under [shore].",
                    );
                    Ok(None)
                }
            }
        };
        let mut shore = None;
        if let Some(centre_km) = distance_km(Target::Place(zone.centre()))? {
            let land_share = self.measure(zone_id, zone, &mut Notices::default())?.land_share;
            let nearest_km = match land_share {
                Some(share) if share > 0.0 => Some(0.0),
                _ => distance_km(Target::Outline(zone))?,
            };
            shore = nearest_km.map(|nearest_km| Shore { centre_km, nearest_km });
        }
        if let Some(message) = doubt {
            notices.warn_about(Subject::zone(zone_id), SHORE_UNCERTAIN, message);
        }
        Ok(shore)
    }

    /// From the nearest point of a zone that holds no land to the nearest side of a land pixel.
    pub fn shore_edge_km(&self, zone: &Shape) -> Result<Option<f64>> {
        self.land.borrow_mut().nearest_side_km(&self.mosaic, zone)
    }

    fn measure(&self, zone_id: &str, zone: &Shape, notices: &mut Notices) -> Result<Depth> {
        if self.is_sign_guessed.get() {
            for tile in self.mosaic.tiles() {
                if sign::confirm_guess(tile, &tile.sample_near(zone.centre())?.values)? {
                    self.is_sign_guessed.set(false);
                }
            }
        }
        let mut tally = Tally::default();
        let coverage = self
            .mosaic
            .overlay(zone, notices, |depth_m, km2| tally.add(depth_m, km2, &self.settings))
            .map_err(|error| error.at(format!("zone {zone_id}")))?;
        Ok(tally.finish(coverage))
    }
}
