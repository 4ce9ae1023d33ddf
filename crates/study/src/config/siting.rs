//! `[map]`, `[[exclusion]]` and `[discover]`.

use offing_core::{Bounds, Error, PixelGrid, Result};
use offing_farm::Size;
use offing_geodata::VectorSource;
use offing_siting::{Wanted, WantedPolygons};

use super::area;
use super::cables::Cables;
use super::data::vector_at;
use super::farm::Farm;
use super::keys::{USUAL_DENSITY_MW_KM2, discover, exclusion, map};
use super::section::Section;
use super::suitability::RASTER_ENDINGS;
use super::tree::Origin;

pub(crate) struct Map {
    pub(crate) bounds: Option<Bounds>,
    pub(crate) resolution_m: Option<f64>,
    pub(crate) max_pixels: Option<usize>,
    pub(crate) density_mw_km2: f64,
    /// With `[farm]`, that of the farm on each pixel.
    pub(crate) farm_size: Option<MapFarmSize>,
    pub(crate) discover: Option<Discover>,
    /// Of `bounds`.
    pub(crate) origin: Origin,
    resolution_origin: Origin,
}

/// The zones to look for.
#[derive(Clone, Copy)]
pub(crate) enum Discover {
    Rectangles(Wanted),
    Polygons { wanted: WantedPolygons, capacity_mw: f64 },
}

#[derive(Clone, Copy)]
pub(crate) enum MapFarmSize {
    Turbines(usize),
    CapacityMw(f64),
}

impl MapFarmSize {
    pub(crate) fn capacity_mw(self, rated_mw: f64) -> f64 {
        match self {
            MapFarmSize::Turbines(count) => count as f64 * rated_mw,
            MapFarmSize::CapacityMw(mw) => mw,
        }
    }
}

impl std::fmt::Display for MapFarmSize {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match *self {
            MapFarmSize::Turbines(count) => {
                f.write_str(&offing_core::text::count(count, "turbine"))
            }
            MapFarmSize::CapacityMw(mw) => write!(f, "{} MW", (mw * 10.0).round() / 10.0),
        }
    }
}

const USUAL_FARM_MW: f64 = 1000.0;
/// That of the largest rectangle.
const MOST_FOUND_KM2: f64 = 40_000.0;

/// The farm that `components` prices a turbine in where none is designed, as on a pixel.
pub(crate) struct ImaginedFarm {
    pub(crate) size: MapFarmSize,
    pub(crate) density_mw_km2: f64,
    pub(crate) cables: Cables,
}

impl ImaginedFarm {
    pub(super) fn of(farm: &Farm, map: Option<&Map>, cables: Cables) -> ImaginedFarm {
        let size = map.and_then(|map| map.farm_size).unwrap_or(match farm.arrangement.size {
            Size::Turbines(count) => MapFarmSize::Turbines(count),
            Size::CapacityMw(mw) => MapFarmSize::CapacityMw(mw),
            Size::DensityMwKm2(_) => MapFarmSize::CapacityMw(USUAL_FARM_MW),
        });
        let density_mw_km2 = map.map(|map| map.density_mw_km2).or(farm.density_mw_km2());
        ImaginedFarm {
            size,
            density_mw_km2: density_mw_km2.unwrap_or(USUAL_DENSITY_MW_KM2),
            cables,
        }
    }
}

pub(crate) struct Exclusion {
    pub(crate) name: String,
    pub(crate) file: VectorSource,
    pub(crate) buffer_km: f64,
    /// Infinite where it bars cables.
    pub(crate) cable_factor: f64,
    /// For a raster, the values that are excluded.
    pub(crate) range: Option<[f64; 2]>,
    pub(crate) origin: Origin,
}

impl Map {
    /// The key that decides how many pixels there are, and how to have fewer.
    pub(crate) fn key_for_size(&self) -> (String, &'static str) {
        match (self.resolution_m, self.bounds) {
            (Some(metres), _) => (
                format!("resolution_m = {metres}"),
                "Raise resolution_m, or set smaller bounds, under [map].",
            ),
            (None, Some(_)) => ("these bounds".to_owned(), "Set smaller bounds under [map]."),
            (None, None) => ("no bounds".to_owned(), "Set bounds under [map]."),
        }
    }

    /// How to get finer pixels than a map has.
    pub(crate) fn finer(&self, grid: &PixelGrid) -> String {
        let split = match self.resolution_m {
            Some(metres) => {
                let now_m = metres.min(grid.widest_pixel_km()[1] * 1000.0);
                format!("Lower resolution_m under [map] to {:.0} or less.", (now_m / 2.0).max(10.0))
            }
            None => "Set resolution_m under [map].".to_owned(),
        };
        // Pixels are joined by threes, so a map with more than a ninth of the most may have been.
        match self.max_pixels.filter(|most| grid.pixels() * 9 > *most) {
            Some(_) => "Raise max_pixels under [map], or set smaller bounds, before you lower resolution_m.".to_owned(),
            None => split,
        }
    }

    /// Points an error at that key.
    pub(crate) fn blame_size(&self, error: Error) -> Error {
        self.resolution_m.map_or(&self.origin, |_| &self.resolution_origin).blame(error)
    }

    /// `[discover]` implies a map.
    pub(super) fn read(top: &Section, farm: Option<&Farm>) -> Result<Option<Map>> {
        if !top.has(map::SECTION.name) && !top.has(discover::SECTION.name) {
            return Ok(None);
        }
        let section = top.child(&map::SECTION)?;
        let farm_density = farm.and_then(Farm::density_mw_km2);
        let density_mw_km2 =
            section.or(map::CAPACITY_DENSITY, farm_density.unwrap_or(USUAL_DENSITY_MW_KM2))?;
        let read = |own: &Section| Discover::read(own, farm_density.unwrap_or(density_mw_km2));
        let discover = top.if_given(&discover::SECTION, read)?;
        let given_mw = section.get(map::FARM_MW)?;
        let farm_size = farm.map(|farm| match (given_mw, farm.arrangement.size, discover) {
            (Some(mw), ..)
            | (None, _, Some(Discover::Polygons { capacity_mw: mw, .. }))
            | (None, Size::CapacityMw(mw), _) => MapFarmSize::CapacityMw(mw),
            (None, Size::Turbines(count), _) => MapFarmSize::Turbines(count),
            (
                None,
                Size::DensityMwKm2(density),
                Some(Discover::Rectangles(Wanted { size_km: [length_km, width_km], .. })),
            ) => MapFarmSize::CapacityMw(density * length_km * width_km),
            (None, Size::DensityMwKm2(_), None) => MapFarmSize::CapacityMw(USUAL_FARM_MW),
        });
        if let Some(MapFarmSize::CapacityMw(mw)) = farm_size {
            section.note(map::FARM_MW.name, mw);
        }
        Ok(Some(Map {
            farm_size,
            bounds: area::read(&section, map::BOUNDS)?.map(|[west, south, east, north]| {
                [west, south, if east < west { east + 360.0 } else { east }, north]
            }),
            resolution_m: section.get(map::RESOLUTION_M)?,
            max_pixels: section.get(map::MAX_PIXELS)?,
            density_mw_km2,
            discover,
            origin: section.origin(map::BOUNDS.name),
            resolution_origin: section.origin(map::RESOLUTION_M.name),
        }))
    }
}

impl Discover {
    fn read(section: &Section, density_mw_km2: f64) -> Result<Discover> {
        use discover::{
            CAPACITY_MW, COUNT, LENGTH_KM, MAX_ELONGATION, MIN_SEPARATION_KM, WIDTH_KM,
        };
        let either = "Zones are rectangles of those sides, or polygons of that capacity.";
        section.exclude(CAPACITY_MW.name, &[LENGTH_KM.name, WIDTH_KM.name], either)?;
        let (count, min_separation_km) = (section.get(COUNT)?, section.get(MIN_SEPARATION_KM)?);
        let elongation = section.get(MAX_ELONGATION)?;
        let Some(capacity_mw) = section.get(CAPACITY_MW)? else {
            section.forget(MAX_ELONGATION.name);
            let size_km = [section.get(LENGTH_KM)?, section.get(WIDTH_KM)?];
            return Ok(Discover::Rectangles(Wanted { count, size_km, min_separation_km }));
        };
        let mut wanted = WantedPolygons::new(count, capacity_mw / density_mw_km2);
        (wanted.min_separation_km, wanted.elongation) = (min_separation_km, elongation);
        if wanted.area_km2 > MOST_FOUND_KM2 {
            let cause = format!(
                "at {density_mw_km2} MW/km² a zone would have {:.0} km², over the limit of {MOST_FOUND_KM2}",
                wanted.area_km2
            );
            return Err(section.error(
                CAPACITY_MW.name,
                cause,
                "Ask for more zones of less capacity.",
            ));
        }
        Ok(Discover::Polygons { wanted, capacity_mw })
    }

    pub(crate) fn count(self) -> usize {
        match self {
            Discover::Rectangles(wanted) => wanted.count,
            Discover::Polygons { wanted, .. } => wanted.count,
        }
    }

    pub(crate) fn min_separation_km(self) -> f64 {
        match self {
            Discover::Rectangles(wanted) => wanted.min_separation_km,
            Discover::Polygons { wanted, .. } => wanted.min_separation_km,
        }
    }

    pub(crate) fn capacity_mw(self) -> Option<f64> {
        match self {
            Discover::Rectangles(_) => None,
            Discover::Polygons { capacity_mw, .. } => Some(capacity_mw),
        }
    }
}

impl Exclusion {
    pub(super) fn read_all(top: &Section) -> Result<Vec<Exclusion>> {
        let mut taken = std::collections::HashSet::from(["total".to_owned()]);
        top.each(&exclusion::SECTION, |_, section| match Exclusion::read(section)? {
            entry if taken.insert(entry.name.clone()) => Ok(entry),
            entry => Err(section.error(
                exclusion::NAME.name,
                format!("the name \"{}\" is taken", entry.name),
                "Give each [[exclusion]] a name of its own.",
            )),
        })
    }

    fn read(section: &Section) -> Result<Exclusion> {
        use exclusion::{BUFFER_KM, CRS, LAYER, MAX, MIN, NAME, PATH, WHERE};
        let file = vector_at(section, section.get(PATH)?)?;
        let (min, max) = (section.get(MIN)?, section.get(MAX)?);
        let range = (min.is_some() || max.is_some())
            .then(|| [min.unwrap_or(f64::MIN), max.unwrap_or(f64::MAX)]);
        let ending = file.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if range.is_none() && RASTER_ENDINGS.contains(&ending.as_str()) {
            let remedy = "Give the values to exclude, such as min = 1.";
            return Err(section.error(PATH.name, "a raster needs min or max", remedy));
        }
        if range.is_some_and(|[min, max]| min > max) {
            let cause = "min is above max, so nothing would be excluded";
            return Err(section.error(MIN.name, cause, "Exchange them."));
        }
        let either = "min and max are for a raster, and the others for a vector file.";
        for name in [MIN.name, MAX.name] {
            section.exclude(name, &[LAYER.name, WHERE.name, CRS.name], either)?;
        }
        let stem = file.path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Exclusion {
            name: section.or(NAME, stem)?,
            buffer_km: section.get(BUFFER_KM)?,
            cable_factor: section.get(exclusion::CABLE_FACTOR)?,
            origin: section.origin(PATH.name),
            file,
            range,
        })
    }
}
