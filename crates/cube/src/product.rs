//! The refusals of a file that has the right variables, but says that it is another product.

use offing_core::Error;

pub(crate) const REANALYSIS: &str =
    "Download it from \"ERA5 hourly data on single levels\", as the reanalysis product type.";

/// `sign` is what in the file shows it.
pub(crate) fn ensemble(sign: &str) -> Error {
    Error::input(
        format!(
            "the file holds a member, the mean or the spread of an ensemble, not the reanalysis \
             ({sign})"
        ),
        REANALYSIS,
    )
}

pub(crate) fn statistic(sign: &str) -> Error {
    Error::input(
        format!("the values are a statistic over time, not those of each step ({sign})"),
        "Use the provider's hourly series.",
    )
}
