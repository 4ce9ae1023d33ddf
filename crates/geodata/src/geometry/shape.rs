use geo::orient::Direction;
use geo::{BoundingRect, Centroid, Coord, LineString, MapCoords, MultiPolygon, Orient, Polygon};
use geo::{Rect, unary_union};
use offing_core::{Bounds, LonLat, Result, Rings, wrap_lon_deg};

use super::longitude::{cut_at_180, gather};
use super::planar::rings;
use super::{Outline, ellipsoid, rectangle};

/// A valid multipolygon on WGS 84.
#[derive(Clone, Debug)]
pub struct Shape {
    /// In one piece across 180 degrees; shells run anticlockwise.
    parts: MultiPolygon,
    bounds: Rect,
    centre: LonLat,
    area_km2: f64,
}

impl Shape {
    /// A rectangle in the azimuthal equidistant projection about its centre. The bearing is that
    /// of its length, clockwise from north.
    ///
    /// ```
    /// use offing_core::LonLat;
    /// use offing_geodata::Shape;
    ///
    /// let zone = Shape::rectangle(LonLat { lon: 7.84, lat: 55.49 }, 6.7, 3.0, 90.0)?;
    /// assert!((zone.area_km2() - 20.1).abs() < 1e-4);
    /// # Ok::<(), offing_core::Error>(())
    /// ```
    pub fn rectangle(
        centre: LonLat,
        length_km: f64,
        width_km: f64,
        bearing_deg: f64,
    ) -> Result<Self> {
        let centre = LonLat { lon: wrap_lon_deg(centre.lon), lat: centre.lat };
        let polygon = rectangle::lay_out(centre, length_km, width_km, bearing_deg)?;
        Ok(Self::new(MultiPolygon(gather(vec![polygon])), centre))
    }

    /// One polygon, from its shell and then its holes. `None` unless it is valid and has an area.
    pub fn of_rings(rings: &[Vec<LonLat>]) -> Option<Self> {
        let ring = |places: &Vec<LonLat>| places.iter().copied().map(ellipsoid::coord).collect();
        let (shell, holes) = rings.split_first()?;
        let polygon = Polygon::new(ring(shell), holes.iter().map(ring).collect());
        geo::Validation::is_valid(&polygon).then(|| Self::from_parts(vec![polygon]))?
    }

    /// The same with its centre in it. The centroid of a curved band may lie far away, even on land,
    /// so then the centre is the middle of the band where that is nearest.
    #[must_use]
    pub fn centred_within(self) -> Self {
        const STEP_KM: f64 = 0.02;
        if self.contains(self.centre) {
            return self;
        }
        let edge = ellipsoid::place(
            self.outline().nearest(ellipsoid::position(ellipsoid::coord(self.centre))),
        );
        let (towards_m, edge_km) = (self.centre.offset_m(edge), self.centre.distance_km(edge));
        let beyond = |steps: usize| {
            self.centre
                .moved_m(towards_m.map(|own| own * (1.0 + steps as f64 * STEP_KM / edge_km)))
                .on_earth()
        };
        let across = (1..).take_while(|steps| self.contains(beyond(*steps))).count();
        Self { centre: beyond(across.div_ceil(2)), ..self }
    }

    /// A rectangle's centre, or the centroid in longitude and latitude. Longitude is in -180..180.
    pub fn centre(&self) -> LonLat {
        self.centre
    }

    /// The area on the ellipsoid.
    pub fn area_km2(&self) -> f64 {
        self.area_km2
    }

    /// West, south, east and north. West is in -180..180, so east may exceed 180.
    pub fn bounds(&self) -> Bounds {
        [self.bounds.min().x, self.bounds.min().y, self.bounds.max().x, self.bounds.max().y]
    }

    /// Polygons of closed rings, shell first, cut at 180 degrees and wound as RFC 7946 asks.
    pub fn polygons(&self) -> Vec<Rings> {
        wound_rings(&self.pieces())
    }

    /// Whether a place lies in the shape or on its edge.
    pub fn contains(&self, place: LonLat) -> bool {
        let x = place.lon + super::longitude::turns_towards(place.lon, self.bounds.center().x);
        geo::Intersects::intersects(&self.parts, &Coord { x, y: place.lat })
    }

    /// Whether each pixel's centre lies in the shape, for a grid over its bounds.
    pub fn covered(&self, grid: &offing_core::PixelGrid) -> Vec<bool> {
        super::pixels::covered(self.parts.iter().map(|part| (0.0, part)), grid)
    }

    /// About how far a place lies outside the shape's bounds.
    pub fn reach_km(&self, place: LonLat) -> f64 {
        let [west, south, east, north] = self.bounds();
        let lon = place.lon + super::longitude::turns_towards(place.lon, self.bounds.center().x);
        place.distance_km(LonLat { lon: lon.clamp(west, east), lat: place.lat.clamp(south, north) })
    }

    /// Whether any of it lies within `gap_km` of another.
    pub fn is_within_km(&self, gap_km: f64, other: &Shape) -> bool {
        let ([west, south, east, north], theirs) =
            (offing_core::widened(self.bounds(), gap_km), other.bounds);
        let turn = super::longitude::turns_towards(theirs.center().x, self.bounds.center().x);
        let around = Rect::new((west - turn, south), (east - turn, north));
        geo::Intersects::intersects(&around, &theirs)
            && crate::Features::of_shapes([self].into_iter())
                .is_some_and(|own| own.distance_to_shape_km(other) <= gap_km)
    }

    /// The area that it has in common with another.
    pub fn shared_km2(&self, other: &Shape) -> f64 {
        let turn = super::longitude::turns_towards(other.bounds.center().x, self.bounds.center().x);
        let beside = geo::Translate::translate(&other.bounds, turn, 0.0);
        if !geo::Intersects::intersects(&self.bounds, &beside) {
            return 0.0;
        }
        let other = geo::Translate::translate(&other.parts, turn, 0.0);
        ellipsoid::area_km2(&geo::BooleanOps::intersection(&self.parts, &other))
    }

    /// The shape with longitude and latitude exchanged, if that is a place on Earth. When a shape
    /// misses the data and this one fits, one of the two was written latitude first.
    pub fn swapped(&self) -> Option<Self> {
        let [west, _, east, _] = self.bounds();
        let parts = self.parts.map_coords(|point| Coord { x: point.y, y: point.x });
        Self::from_parts(parts.0).filter(|_| west >= -90.0 && east <= 90.0)
    }

    /// The union of valid polygons, unless it has no area.
    pub(crate) fn from_parts(parts: Vec<Polygon>) -> Option<Self> {
        let mut parts = MultiPolygon(gather(parts)).orient(Direction::Default);
        if parts.0.len() > 1 {
            parts = unary_union(&parts);
        }
        let centroid = parts.centroid()?;
        let centre = LonLat { lon: wrap_lon_deg(centroid.x()), lat: centroid.y() };
        Some(Self::new(parts, centre)).filter(|shape| shape.area_km2 > 0.0)
    }

    pub(crate) fn parts(&self) -> &MultiPolygon {
        &self.parts
    }

    pub(crate) fn bounding_rect(&self) -> Rect {
        self.bounds
    }

    /// The parts, cut to lie within -180..180.
    pub(crate) fn pieces(&self) -> Vec<Polygon> {
        cut_at_180(&self.parts.0)
    }

    pub(crate) fn outline(&self) -> Outline {
        let edges = self.parts.iter().flat_map(rings).flat_map(LineString::lines);
        Outline::new(edges.map(|edge| [edge.start, edge.end]))
    }

    fn new(parts: MultiPolygon, centre: LonLat) -> Self {
        let parts = parts.orient(Direction::Default);
        let point = ellipsoid::coord(centre);
        let bounds = parts.bounding_rect().unwrap_or(Rect::new(point, point));
        Self { area_km2: ellipsoid::area_km2(&parts), parts, bounds, centre }
    }
}

pub(crate) fn wound_rings(polygons: &[Polygon]) -> Vec<Rings> {
    let places = |ring: &LineString| ring.coords().map(|c| LonLat { lon: c.x, lat: c.y }).collect();
    let wound = |piece: &Polygon| rings(&piece.orient(Direction::Default)).map(places).collect();
    polygons.iter().map(wound).collect()
}
