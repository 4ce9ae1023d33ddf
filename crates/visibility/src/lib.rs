//! How turbines look from the shore, over a sea that curves away and through air that bends the light.
//!
//! Terrain, weather and the limits of the eye are left out, so this is the most that can be seen.

mod eye;
mod sighting;

pub use eye::Eye;
pub use sighting::{Seen, Sighting, Skyline};
