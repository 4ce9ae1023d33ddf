//! Shapes on the ellipsoid. A `Coord` here is longitude and latitude in degrees, and an edge is
//! straight in those, as in RFC 7946.

pub(crate) mod areas;
pub(crate) mod ellipsoid;
pub(crate) mod lines;
pub(crate) mod longitude;
pub(crate) mod nearness;
mod outline;
pub(crate) mod pixels;
pub(crate) mod planar;
mod rectangle;
mod shape;

pub(crate) use outline::Outline;
pub use shape::Shape;
pub(crate) use shape::wound_rings;
