//! What every stage shares: errors, warnings, places, time and tables. Nothing here does I/O.

mod alike;
mod error;
pub mod fast;
mod headway;
mod map;
mod meter;
mod notices;
mod period;
mod place;
mod sampling;
mod series;
pub mod solve;
mod spelling;
mod subject;
mod table;
pub mod text;
pub mod time;

pub use alike::join_alike;
pub use error::{Error, ErrorKind, Result};
pub use headway::Headway;
pub use map::{Bounds, Field, Geometry, KM_PER_DEG, PixelGrid, Rings, as_landscape, widened};
pub use meter::Reading;
pub use notices::{Code, Notice, Notices, Warning};
pub use period::{CalendarPeriod, Period, Season};
pub use place::{LonLat, wrap_lon_deg};
pub use sampling::{LONGEST_STEP_S, MonthSpan, Sampling};
pub use series::{Mean, Record, STANDARD_DENSITY_KGM3, SampledYear, Weather, WindYear};
pub use subject::Subject;
pub use table::{Column, ColumnSpec, Kind, Table, Value};
