//! The config file, resolved once into checked values. Nothing here imports a step.

mod area;
mod assumptions;
mod cables;
mod choices;
mod costs;
mod criteria;
mod data;
mod declare;
mod difference;
mod effect;
mod farm;
mod fetch;
mod finance;
mod items;
mod keys;
#[cfg(test)]
pub(crate) mod manual;
mod needs;
mod overrides;
mod rotor;
mod scenario;
mod schema;
mod section;
mod siting;
mod slurm;
mod source;
mod stations;
mod study;
mod suitability;
#[cfg(test)]
mod tests;
mod tree;
mod values;
mod variant;
mod viewpoints;
mod windows_paths;

pub(crate) use self::area::is_area;
pub(crate) use self::assumptions::{
    Assumptions, FarmAssumptions, Pumping, RankErrors, USUAL_LIFETIME_YEARS,
};
pub(crate) use self::cables::Cables;
pub(crate) use self::choices::{Basis, Correction};
pub(crate) use self::costs::Costs;
pub(crate) use self::criteria::{Criteria, Limit};
pub(crate) use self::data::{Bathymetry, FileSet, Folder, WaveSource};
pub(crate) use self::difference::{Difference, Recorded};
pub(crate) use self::effect::Purpose;
pub(crate) use self::farm::{Access, Farm, NeighbourEntry, NeighbourTurbine};
pub(crate) use self::fetch::Target;
pub(crate) use self::finance::{Financing, PowerPrice};
pub(crate) use self::items::{TurbineEntry, TurbineSource, ZoneEntry, ZoneSource};
pub(crate) use self::keys::{MOST_EYE_M, MOST_VIEWPOINTS};
pub(crate) use self::rotor::{BladeSource, RotorConfig};
pub(crate) use self::scenario::BASE;
pub use self::schema::schema;
pub(crate) use self::siting::{Discover, Exclusion, ImaginedFarm, Map, MapFarmSize};
pub(crate) use self::stations::{StationEntry, StationSource};
pub(crate) use self::study::Config;
pub(crate) use self::suitability::{Criterion, CriterionSource, Suitability};
pub(crate) use self::tree::Origin;
pub(crate) use self::variant::{Reach, Variant};
pub(crate) use self::viewpoints::{ViewpointEntry, ViewpointSource};
