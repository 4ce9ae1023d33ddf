//! Blade-element momentum: the design and the analysis of a rotor, and the turbine that it makes.

mod blade;
mod control;
mod files;
mod momentum;
mod polar;

pub use blade::{Blade, Section};
pub use control::{Control, Running};
pub use files::{aerodyn_files, read_blade, read_polar};
pub use momentum::{Flow, Performance, Rotor};
pub use polar::Polar;

offing_core::warning_codes! {
    POLAR_RANGE = "polar-range": "A blade works at angles of attack that its polar does not cover, so flat-plate coefficients are used there.";
}
