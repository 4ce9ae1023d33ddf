//! Vector files as zones, regions and things to measure distance to.

mod features;
mod layer;
mod parts;
mod points;
mod region;
mod source;
mod text;
mod zones;

pub use features::Features;
pub use points::read_points;
pub use region::Region;
pub use source::VectorSource;
pub use zones::{MOST_ZONES, read_zones};
