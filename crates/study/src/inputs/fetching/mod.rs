//! What the disk lacks, and the downloads that fill it.

pub(crate) mod advice;
pub(crate) mod delivery;
pub(crate) mod needs;
pub(crate) mod points;
pub(crate) mod provenance;
pub(crate) mod stock;
