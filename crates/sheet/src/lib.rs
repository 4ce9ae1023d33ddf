//! Tables as spreadsheets and loggers save them.
//!
//! A [`Sheet`] holds every row as text, titles and comments too. A [`Table`] finds its headings,
//! data rows and times, and [`Wanted`] chooses a column, to be read as numbers or instants.
//!
//! ```
//! use offing_sheet::Sheet;
//!
//! let sheet = Sheet::parse("Mast 1\ntime;speed\n13.01.2020 01:00;7,5\n", "mast.csv".as_ref())?;
//! assert_eq!(sheet.cell(1, 1), "speed");
//! assert_eq!(sheet.numbers(1, &[2])?, [Some(7.5)]);
//! assert_eq!(sheet.instants(0, &[2])?, [1_578_877_200]);
//! # Ok::<(), offing_core::Error>(())
//! ```

mod delimited;
mod encoding;
mod instants;
mod numbers;
mod periods;
mod serial;
mod sheet;
mod table;
mod workbook;

pub use encoding::decode_text;
pub use instants::{Clock, Order as DateOrder, has_time, is_instant};
pub use numbers::{is_missing, is_number};
pub use periods::is_period;
pub use sheet::Sheet;
pub use table::{
    Heading, Table, TimeKeys, Times, Wanted, too_many_cells, warn_of_flags, warn_of_zone,
};

offing_core::warning_codes! {
    UNKNOWN_TIME_ZONE = "unknown-time-zone": "A table mentions a time zone but not its UTC offset, so its times were read as UTC.";
    UNREAD_FLAGS = "unread-flags": "A station or wave table has quality flags on some rows. The flags are not applied, so those rows are used.";
}
