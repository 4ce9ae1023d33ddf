use offing_core::{LonLat, Mean, Notices, PixelGrid, Result, Subject};
use offing_geodata::{Shape, pixel_area_km2};

use crate::Terrain;
use crate::rules::{LAND, Samples};

/// The part of a zone that is sea and breaks no rule.
pub struct Usable {
    /// Its area.
    pub area_km2: f64,
    /// The area on which turbines may stand.
    pub buildable_km2: f64,
    buildable_depth_m: Option<f64>,
    buildable_deepest_m: Option<f64>,
    grid: PixelGrid,
    /// Whether a turbine may stand anywhere in each pixel; empty when all are so.
    is_open: Vec<bool>,
}

/// Finer than any raster for a usual zone, and enough to measure it to 0.5 %.
const PIXELS: f64 = 40_000.0;

impl Usable {
    /// A zone that `fails` screening is assessed all the same, so there only land and exclusions
    /// keep turbines out.
    pub fn of(terrain: &Terrain, shape: &Shape, fails: bool) -> Result<Usable> {
        let grid = grid_over(shape, PIXELS);
        let mut samples = Samples::new(grid);
        let (inside, flags) = (shape.covered(&grid), terrain.flags(&mut samples)?);
        let rows_km2: Vec<f64> = (0..grid.rows).map(|row| pixel_area_km2(&grid, row)).collect();
        let area_km2 = |mask: u64| {
            (0..grid.pixels())
                .filter(|pixel| inside[*pixel] && flags[*pixel] & mask == 0)
                .fold(0.0, |sum, pixel| sum + rows_km2[pixel / grid.columns])
        };
        let exclusions = terrain
            .rules
            .iter()
            .enumerate()
            .filter(|pair| pair.1.is_exclusion)
            .fold(LAND, |mask, pair| mask | 1 << pair.0);
        let binding = if fails || area_km2(u64::MAX) == 0.0 { exclusions } else { u64::MAX };
        let mut is_open: Vec<bool> =
            terrain.strict_flags(grid)?.iter().map(|flags| flags & binding == 0).collect();
        if !is_open.contains(&false) {
            is_open = Vec::new();
        }
        let sea = || (0..grid.pixels()).filter(|pixel| inside[*pixel] && flags[*pixel] & LAND == 0);
        let is_buildable = |pixel: &usize| flags[*pixel] & binding == 0;
        let depths_m = terrain.depth.map(|depth| samples.of(depth)).transpose()?;
        let depths_m = depths_m.filter(|_| !sea().all(|pixel| is_buildable(&pixel)));
        let buildable = || {
            depths_m.iter().flat_map(|depths_m| {
                let weighed =
                    |pixel: usize| (depths_m[pixel].into(), rows_km2[pixel / grid.columns]);
                sea().filter(is_buildable).map(weighed)
            })
        };
        let buildable_depth_m = Mean::of(buildable()).value();
        let buildable_deepest_m = buildable().map(|(depth_m, _)| depth_m).reduce(f64::max);
        let scale = shape.area_km2() / area_km2(0);
        Ok(Usable {
            area_km2: area_km2(u64::MAX) * scale,
            buildable_km2: area_km2(binding) * scale,
            buildable_depth_m,
            buildable_deepest_m,
            grid,
            is_open,
        })
    }

    /// Says so if much of a zone that passes screening is not usable.
    pub fn review(&self, zone_id: &str, shape: &Shape, notices: &mut Notices) {
        let percent = 100.0 * self.area_km2 / shape.area_km2();
        let message = format!(
            "Zone {zone_id} is {percent:.0} % usable: the rest is land or a neighbour's, is excluded or misses a limit."
        );
        match percent {
            ..50.0 => notices.warn_about(Subject::zone(zone_id), crate::EXCLUDED_ZONE, message),
            ..99.0 => notices.note_about(Subject::zone(zone_id), message),
            _ => {}
        }
    }

    /// The mean depth of the ground on which turbines may stand, where that is only part of the
    /// zone's sea.
    pub fn buildable_depth_m(&self) -> Option<f64> {
        self.buildable_depth_m
    }

    /// The greatest, likewise.
    pub fn buildable_deepest_m(&self) -> Option<f64> {
        self.buildable_deepest_m
    }

    /// Whether a turbine may stand anywhere.
    pub fn is_all_open(&self) -> bool {
        self.is_open.is_empty()
    }

    /// Whether one may stand at a place in the zone.
    pub fn is_open(&self, place: LonLat) -> bool {
        let [x, y] = self.grid.locate(place).map(|at| at as usize);
        self.is_all_open()
            || self.is_open
                [y.min(self.grid.rows - 1) * self.grid.columns + x.min(self.grid.columns - 1)]
    }
}

/// Square pixels over a shape's bounds, of which about so many lie in it unless it is thin or scattered.
pub(crate) fn grid_over(shape: &Shape, pixels: f64) -> PixelGrid {
    let [west, south, east, north] = shape.bounds();
    let shrink = south.midpoint(north).to_radians().cos();
    let box_deg2 = (east - west) * shrink * (north - south);
    let lat_step_deg = (shape.area_km2() / offing_core::KM_PER_DEG.powi(2) / pixels)
        .max(box_deg2 / (25.0 * pixels).min(4e6))
        .sqrt();
    let unit = PixelGrid {
        west_deg: west,
        north_deg: north,
        lon_step_deg: lat_step_deg / shrink,
        lat_step_deg,
        columns: 1,
        rows: 1,
    };
    unit.over(shape.bounds())
}
