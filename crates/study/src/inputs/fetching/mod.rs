//! What the disk lacks, and the downloads that fill it.

pub(crate) mod advice;
pub(crate) mod arrival;
pub(crate) mod credits;
pub(crate) mod delivery;
pub(crate) mod fitness;
mod grids;
pub(crate) mod layers;
pub(crate) mod needs;
pub(crate) mod points;
pub(crate) mod provenance;
pub(crate) mod publication;
pub(crate) mod sea;
pub(crate) mod stock;
pub(crate) mod wanted;
