//! When ERA5's months are published, and when they become final.

use std::ops::RangeInclusive;

use offing_core::time::DAY_S;
use offing_fetch::{Month, Order, Receipt};

/// ERA5T runs about five days behind.
pub(super) const DELAY_S: i64 = 6 * DAY_S;

/// The months of the years asked for that have begun to be published.
pub(crate) fn months((first, last): (Option<i32>, Option<i32>), now_s: i64) -> Vec<Month> {
    let newest = Month::of(now_s - DELAY_S);
    let last_whole_year = (newest.year() - 1).min(last.unwrap_or(i32::MAX));
    let first = Month::new(first.unwrap_or((last_whole_year - 9).max(1940)), 1);
    first.through(last.map_or(newest, |year| newest.min(Month::new(year, 12)))).collect()
}

/// ERA5 replaces ERA5T two to three months after a month's end.
pub(crate) fn can_be_final(month: Month, now_s: i64) -> bool {
    month.plus(3).range_s().end <= now_s
}

/// A cell's file does not mark ERA5T, so the months that could not be final when it came count as that.
pub(super) fn provisional_months(receipt: &Receipt) -> Option<RangeInclusive<Month>> {
    let Order { area, first, last, .. } = &receipt.order;
    let from = first.through(*last).find(|month| !can_be_final(*month, receipt.received_s))?;
    area.cell().map(|_| from..=*last)
}

#[cfg(test)]
mod tests {
    use offing_core::time::parse_iso;

    use super::*;

    #[test]
    fn a_month_is_wanted_once_its_first_day_is_published() {
        for (years, today, expected) in [
            ((None, None), "2026-03-06", "2016-01 2026-02"),
            ((None, None), "2026-03-07", "2016-01 2026-03"),
            ((None, None), "2026-01-02", "2015-01 2025-12"),
            ((None, Some(2010)), "2026-03-07", "2001-01 2010-12"),
            ((Some(2025), Some(2030)), "2026-03-07", "2025-01 2026-03"),
        ] {
            let months = months(years, parse_iso(today).unwrap());
            assert_eq!(format!("{} {}", months[0], months[months.len() - 1]), expected);
        }
        assert_eq!(months((Some(2027), None), parse_iso("2026-03-07").unwrap()), []);
    }
}
