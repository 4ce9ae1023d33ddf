//! The last step: the tables, layers, report, exports and `run.json`.

mod causes;
mod changes;
mod exclusions;
mod export;
mod figures;
mod findings;
mod grids;
pub(crate) mod manifest;
mod matching;
mod publisher;
mod room;
mod scene;
mod seabed;
mod sheets;
mod summary;
pub(crate) mod tables;

pub(crate) use self::changes::Changes;
pub(crate) use self::export::Exporter;
pub(crate) use self::figures::{vet_figures, zone_figure};
pub(crate) use self::findings::{Findings, Steps};
pub(crate) use self::grids::Grids;
pub use self::publisher::Outcome;
pub(crate) use self::publisher::Publisher;
pub(crate) use self::scene::Scene;
pub(crate) use self::sheets::{Extras, MapLayers, PREVIEW_PIXELS, Sheets};
pub(crate) use self::summary::Run;
