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
    COARSE_EXTREMES = "coarse-extremes": "The wind record's time steps are longer than an hour and miss storm peaks, so the extreme winds and the IEC class may be too low.";
    EQUAL_MAXIMA = "equal-maxima": "Every year has the same highest wind or wave, so the return levels rest on one method and may be too low.";
    LOW_CREST_GAP = "low-crest-gap": "A blade tip would not clear the 50-year wave crest with tide and surge.";
    SPIKE = "spike": "A wind speed or wave height is far above the values before and after it, and is left out of the extremes.";
    TROPICAL_CYCLONES = "tropical-cyclones": "A zone lies where tropical cyclones pass. ERA5 makes them far too weak, so the zone's extremes and IEC class may be too low.";
}
