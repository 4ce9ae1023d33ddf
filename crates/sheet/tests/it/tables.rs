//! Headings, rows of data and times, among all that surrounds them.

use offing_core::time::{self, DAY_S};
use offing_sheet::{Heading, Sheet, Table, TimeKeys, Wanted};
use proptest::prelude::*;
use proptest::sample::select;

fn is_speed(heading: &Heading) -> bool {
    heading.has("speed")
}

#[rustfmt::skip]
const CELLS: [&str; 32] = [
    "", "-", "1", "60", "80 m", "1,5", "-7", "1e308", "44197.5", "0.25", "2021", "12:00", "é",
    "2021-01-01", "2021-01-01 01:00+02:00", "Speed", "Speed", "Direction", "m/s", "Height", "Total",
    "#3", "Date", "time", "YY", "MM", "DD", "hh", "Time zone", "İ UTC offset: é", "UTC+é", "GMT-1é1",
];

proptest! {
    #![proptest_config(offing_testkit::seeded(500))]

    #[test]
    fn a_table_is_read_alike_whatever_surrounds_it(
        speeds in prop::collection::vec(0u16..4000, 3..30),
        first_step in 800_000i64..4_000_000,
        quarters_ahead in -48i64..=56,
        form in 0..3,
        separator in select(&[",", ";", "\t", "|"][..]),
        [has_units, has_status, has_total] in any::<[bool; 3]>(),
    ) {
        let times_s: Vec<i64> = (first_step..).take(speeds.len()).map(|step| step * 600).collect();
        let stamp = |utc_s: &i64| {
            let local_s = utc_s + quarters_ahead * 900;
            let iso = time::iso(local_s).replace('Z', "");
            match form {
                0 => iso,
                1 => format!("{:.5}", 25_569.0 + local_s as f64 / DAY_S as f64),
                _ => iso[..16].replace(['-', 'T', ':'], "~"),
            }
        };
        let (clock, blanks) = if form == 2 { ("YYYY~MM~DD~hh~mm", "~~~~") } else { ("Date", "") };
        let status = |cell| if has_status { cell } else { "" };
        let (sign, quarters) = (if quarters_ahead < 0 { '-' } else { '+' }, quarters_ahead.abs());
        let mut text = format!(
            "Speed at a mast\nTime zone:~UTC{sign}{}:{:02}\n{clock}{}~Speed\n",
            quarters / 4, quarters % 4 * 15, status("~Speed status"),
        );
        if has_units {
            text += &format!("{blanks}{}~m/s\n", status("~-"));
        }
        for (time_s, speed) in times_s.iter().zip(&speeds) {
            text += &format!("{}{}~{:.2}\n", stamp(time_s), status("~0"), f64::from(*speed) / 100.0);
        }
        if has_total {
            text += &format!("Average{blanks}{}~8.5\n", status("~"));
        }

        let sheet = Sheet::parse(&text.replace('~', separator), "any.csv".as_ref())?;
        let table = Table::find(&sheet, &[], is_speed)?;
        let wanted = Wanted::new("the speed", "speed_column");
        let column = wanted.among(table.headings(), |own| is_speed(own).then_some(()))?.unwrap();
        let expected: Vec<_> = speeds.iter().map(|own| Some(f64::from(*own) / 100.0)).collect();
        prop_assert_eq!(sheet.numbers(column, table.rows())?, expected);
        prop_assert_eq!(table.headings()[column].unit(), if has_units { "m/s" } else { "" });
        prop_assert_eq!(table.times(&TimeKeys::default())?.unwrap().instants(table.rows())?, times_s);
    }

    #[test]
    fn any_cells_give_a_refusal_or_rows_below_their_headings(
        rows in prop::collection::vec(prop::collection::vec(select(&CELLS[..]), 1..5), 1..9),
    ) {
        let text: String = rows.iter().map(|row| row.join(";") + "\n").collect();
        let sheet = Sheet::parse(&format!("sep=;\n{text}"), "any.csv".as_ref())?;
        let Ok(table) = Table::find(&sheet, &[], is_speed) else { return Ok(()) };
        prop_assert!(table.rows().iter().all(|row| (table.header() + 1..sheet.len()).contains(row)));
        if let Ok(Some(times)) = table.times(&TimeKeys::default()) {
            let timed: Vec<usize> = table.rows().iter().copied().filter(|row| times.is_in(*row)).collect();
            prop_assert!(!timed.is_empty());
            prop_assert!(times.instants(&timed).ok().is_none_or(|all| all.len() == timed.len()));
        }
    }
}
