//! Return levels of wind and waves, and what follows from them.

mod cyclones;
mod design;
mod fit;
mod levels;
mod spectrum;
mod spikes;

pub use cyclones::warn_of_cyclones;
pub use design::{Crest, iec_class};
pub use levels::{Extremes, Level, Method, RETURN_YEARS};
pub use spectrum::{ten_minute_factor, warn_of_coarse_steps};
pub use spikes::{SpikeTest, Spikes};

offing_core::warning_codes! {
    COARSE_EXTREMES = "coarse-extremes": "The wind record's steps are longer than an hour and miss the peaks of storms, so its extremes and the class may be too low.";
    EQUAL_MAXIMA = "equal-maxima": "Every year has the same highest wind or wave, so the return levels rest on one method and may be too low.";
    LOW_CREST_GAP = "low-crest-gap": "A blade tip would not clear the 50-year wave crest with tide and surge.";
    SPIKE = "spike": "A wind speed or wave height leaps far over its neighbours in time, and is left out of the extremes.";
    TROPICAL_CYCLONES = "tropical-cyclones": "A zone lies where tropical cyclones pass, which ERA5 makes far too weak, so its extremes and its class may be too low.";
}
