//! The depth at each turbine, and whether the grid is fine enough to price one by.

use offing_core::{Bounds, Field, LonLat, Notices, Result, Subject};
use offing_geodata::Shape;

use crate::depth::is_land;
use crate::{Bathymetry, COARSE_DEPTH};

/// The depths under a zone, held so that the grid can be closed.
#[derive(Clone, Debug)]
pub struct Seabed(Field);

/// A megabyte for a zone. Under a larger one the grid is thinned.
const MOST_PIXELS: usize = 250_000;
/// Fewer say nothing of how the depth varies in a zone, or of whether it is that of the zone at all.
const FEWEST_PIXELS: f64 = 4.0;
/// A pixel this small is about one turbine's ground, however small the zone.
const FINE_PIXEL_KM2: f64 = 0.25;
/// A zone of the usual 20 km² spans the fewest pixels of this size.
const COARSE_PIXEL_KM2: f64 = 20.0 / FEWEST_PIXELS;

impl Seabed {
    /// `None` on land, and where the grid has no value.
    pub fn depth_m(&self, place: LonLat) -> Option<f64> {
        self.0.at(place).map(f64::from).filter(|depth_m| !is_land(*depth_m))
    }
}

impl Bathymetry {
    /// `None` if the grid does not reach the zone.
    pub fn seabed(&self, zone: &Shape) -> Result<Option<Seabed>> {
        Ok(self.mosaic().detail(zone.bounds(), MOST_PIXELS)?.map(Seabed))
    }

    /// As [`Seabed::depth_m`], straight from the grid.
    pub fn depth_m(&self, place: LonLat) -> Result<Option<f64>> {
        Ok(self.mosaic().value_at(place)?.filter(|depth_m| !is_land(*depth_m)))
    }

    /// The share of land in a box of `side_deg` about a centre, if the grid tells it.
    ///
    /// Some grids have no values on land. Where over a tenth of the box has none, the land that does
    /// show is a least share, which tells something only if it is over a tenth too.
    pub fn land_share_around(&self, centre: LonLat, side_deg: f64) -> Result<Option<f32>> {
        let depths_m = self.mosaic().samples_around(centre, side_deg, 30)?;
        let share = |is: fn(f32) -> bool| {
            depths_m.iter().filter(|depth_m| is(**depth_m)).count() as f32 / depths_m.len() as f32
        };
        let (land, unknown) = (share(|depth_m| is_land(depth_m.into())), share(f32::is_nan));
        Ok((unknown <= 0.1 || land > 0.1).then_some(land))
    }

    /// Warns if a map's costs rest on pixels that would be too coarse for a usual zone.
    pub fn review_for_map_costs(&self, bounds: Bounds, notices: &mut Notices) {
        let sides_km = self.mosaic().grid_over(bounds).map(|grid| grid.widest_pixel_km());
        if let Some([wide, tall]) = sides_km.filter(|km| km[0] * km[1] > COARSE_PIXEL_KM2) {
            let message = format!(
                "All the map's costs rest on depth pixels of {wide:.1} by {tall:.1} km. Near a coast \
                 such a pixel mixes sea and land, so the cheapest sea may not be there. Use a finer \
                 grid, such as GEBCO's."
            );
            notices.warn(COARSE_DEPTH, message);
        }
    }

    /// Warns if a zone spans too few pixels for its depth to set a cost.
    pub fn review_for_costs(
        &self,
        zone_id: &str,
        zone: &Shape,
        notices: &mut Notices,
    ) -> Result<()> {
        let Some(grid) = self.mosaic().grid_over(zone.bounds()) else { return Ok(()) };
        let (mut touched, mut covered_km2) = (0.0, 0.0);
        self.mosaic().overlay(zone, &mut Notices::default(), |_, km2| {
            (touched, covered_km2) = (touched + 1.0, covered_km2 + km2);
        })?;
        // The finest tile there may hold no value, and leave the zone to a coarser one.
        let pixel_km2 = grid.widest_pixel_km().iter().product::<f64>().max(covered_km2 / touched);
        let pixels = zone.area_km2() / pixel_km2;
        if touched > 0.0 && pixels < FEWEST_PIXELS && pixel_km2 > FINE_PIXEL_KM2 {
            let message = format!(
                "Zone {zone_id} is the size of {pixels:.1} pixels of the depth grid, too few to \
                 price its foundations by. Near a coast such a pixel mixes sea and land. Use a finer \
                 grid, such as GEBCO's."
            );
            notices.warn_about(Subject::zone(zone_id), COARSE_DEPTH, message);
        }
        Ok(())
    }
}
