//! Return levels of wind and waves, and what follows from them.

mod design;
mod fit;
mod levels;

pub use design::{Crest, iec_class};
pub use levels::{Extremes, Level, Method, RETURN_YEARS};

offing_core::warning_codes! {
    LOW_CREST_GAP = "low-crest-gap": "A blade tip would not clear the 50-year wave crest with tide and surge.";
}
