//! The Climate Data Store's retrieve API.

mod api;
mod credentials;
mod queue;
mod reply;

pub use credentials::Credentials;
pub use queue::work_off;
