//! What the maps take in, and what lies under their zones.

use offing_core::{Bounds, Field, Geometry, KM_PER_DEG, LonLat, widened, wrap_lon_deg};

use crate::layers::Subject;
use crate::ranking::{Basis, Ranking};
use crate::{Quantity, RasterLayer, Results, Theme, column};

/// A map's height over its width stays between these, to suit a page and a window.
pub(crate) const SHAPES: [f64; 2] = [0.5, 0.75];

impl Results<'_> {
    /// The topmost raster of a theme, that of the best zone's turbine if there is one.
    pub(crate) fn raster(&self, theme: Theme) -> Option<&RasterLayer> {
        let turbine = self.rows("zones").first().map_or("", |zone| zone.text(column::best_turbine));
        let rasters =
            self.rasters.iter().filter(|raster| raster.theme == theme && raster.quantity.is_none());
        rasters.min_by_key(|raster| raster.turbine.as_deref() != Some(turbine))
    }

    pub(crate) fn raster_of(&self, quantity: Quantity) -> Option<&RasterLayer> {
        self.rasters.iter().find(|own| own.quantity == Some(quantity))
    }

    pub(crate) fn wind_raster(&self) -> Option<&RasterLayer> {
        self.raster(Theme::WindSpeed).or_else(|| self.raster(Theme::PowerDensity))
    }

    /// The input's own, which reaches beyond the map's.
    pub(crate) fn depth_raster(&self) -> Option<&RasterLayer> {
        self.rasters.iter().rfind(|raster| matches!(raster.theme, Theme::Depth { .. }))
    }

    /// The raster of the figure that ranks the zones, or the nearest to it that shows a pattern.
    /// Without zones, the answer is the eligible sea.
    pub(crate) fn backdrop(&self) -> Option<&RasterLayer> {
        let ranking = Ranking::of(self);
        let choices = [
            self.raster(Theme::Eligible).filter(|_| ranking.zones.is_empty()),
            self.raster_of(Quantity::Score).filter(|_| ranking.basis == Basis::Score),
            self.raster(Theme::Cost).filter(|_| ranking.basis == Basis::Cost),
            self.raster(Theme::CapacityFactor).filter(|_| ranking.basis != Basis::AtlasWind),
            self.wind_raster(),
            self.depth_raster(),
        ];
        let is_few_pixels = |RasterLayer { preview, .. }: &&RasterLayer| {
            valued(preview)
                .is_none_or(|[west, _, east, _]| east - west < 20.0 * preview.grid.lon_step_deg)
        };
        choices.into_iter().flatten().min_by_key(is_few_pixels)
    }

    /// The study area, less any margin that no raster reaches.
    pub(crate) fn mapped(&self) -> Bounds {
        let covered =
            [self.backdrop(), self.wind_raster(), self.depth_raster()].into_iter().flatten();
        let covered = covered.filter_map(|raster| Some(self.near_view(valued(&raster.preview)?)));
        let [west, south, east, north] = covered.reduce(joined).unwrap_or(self.view);
        let view = self.view;
        [west.max(view[0]), south.max(view[1]), east.min(view[2]), north.min(view[3])]
    }

    /// A box round all that a map must show: the zones, the first one's cables, the stations and the mapped sea.
    pub(crate) fn essentials(&self) -> Option<Bounds> {
        let layers =
            [Subject::Zones, Subject::Stations].into_iter().flat_map(|own| self.layers(own));
        let places = layers.flat_map(|layer| match &layer.geometry {
            Geometry::Points(points) => points.clone(),
            Geometry::Lines(lines) => lines.concat().concat(),
            Geometry::Areas(areas) => areas.concat().concat().concat(),
        });
        let first = self.rows("zones").first().map_or("", |zone| zone.text(column::zone));
        let cables = self.of_best_farms("cables").with(column::zone, first);
        let places = places.chain(cables.iter().flat_map(|row| self.course(row).concat()));
        let sites = places.map(|LonLat { lon, lat }| self.near_view([lon, lat, lon, lat]));
        let margin_km = (self.view[3] - self.view[1]) * KM_PER_DEG / 20.0;
        let sites = sites.reduce(joined).map(|sites| widened(sites, margin_km));
        let sea = self.raster(Theme::Eligible).map(|map| self.near_view(map.worth_showing()));
        sites.into_iter().chain(sea).reduce(joined)
    }

    /// What a map in degrees takes in.
    pub(crate) fn frame(&self) -> Bounds {
        let [west, south, east, north] = self.essentials().into_iter().fold(self.mapped(), joined);
        let shrink = south.midpoint(north).to_radians().cos();
        let [west, south, east, north] =
            shaped([west * shrink, south, east * shrink, north], SHAPES);
        [west / shrink, south, east / shrink, north]
    }

    /// The same box, at the turn of longitude where the view is.
    fn near_view(&self, [west, south, east, north]: Bounds) -> Bounds {
        let away_deg = west.midpoint(east) - self.view[0].midpoint(self.view[2]);
        let turn_deg = wrap_lon_deg(away_deg) - away_deg;
        [west + turn_deg, south, east + turn_deg, north]
    }
}

impl RasterLayer {
    /// Of the eligible sea: its whole map, unless that sea is a speck on it, as under a global atlas.
    pub fn worth_showing(&self) -> Bounds {
        let extent_deg = |[west, south, east, north]: Bounds| (east - west).max(north - south);
        let whole = self.grid.bounds();
        let sea = box_of(&self.preview, |own| own > 0.5)
            .filter(|sea| extent_deg(*sea) < extent_deg(whole) / 20.0);
        sea.map_or(whole, |sea| widened(sea, extent_deg(sea) * KM_PER_DEG / 8.0))
    }
}

/// The box round the pixels that have values.
fn valued(field: &Field) -> Option<Bounds> {
    box_of(field, |own| !own.is_nan())
}

/// The box round some of a field's pixels.
fn box_of(field: &Field, counts: impl Fn(f32) -> bool) -> Option<Bounds> {
    let of_row = |(row, values): (usize, &[f32])| {
        let first = values.iter().position(|value| counts(*value))?;
        let last = values.iter().rposition(|value| counts(*value))?;
        Some(field.grid.block([first, row], [last + 1 - first, 1]).bounds())
    };
    field.values.chunks(field.grid.columns).enumerate().filter_map(of_row).reduce(joined)
}

pub(crate) fn joined(a: Bounds, b: Bounds) -> Bounds {
    [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
}

/// Grows a box about its middle until its height over its width is in a range.
pub(crate) fn shaped([left, bottom, right, top]: Bounds, [flattest, tallest]: [f64; 2]) -> Bounds {
    let width = (right - left).max((top - bottom) / tallest);
    let height = (top - bottom).max(width * flattest);
    let (x, y) = (left.midpoint(right), bottom.midpoint(top));
    [x - width / 2.0, y - height / 2.0, x + width / 2.0, y + height / 2.0]
}
