//! A year from a mast at sea, as a logger would write it.

use std::fmt::Write;

use offing_core::time::iso;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

use crate::LABEL;
use crate::noise::Drift;
use crate::weather::{Weather, hours_of, instant_s};

const YEAR: i32 = 2020;

pub(crate) fn log(weather: &Weather) -> String {
    let mut local = Drift::new(&mut Pcg64Mcg::seed_from_u64(5), 4.0);
    let mut text =
        format!("{LABEL}\nTimestamp,Speed 80 m (m/s),Speed 40 m (m/s),Direction (deg)\n");
    for index in hours_of(YEAR) {
        let hour = weather.hours[index];
        let (time, speed_ms) =
            (iso(instant_s(index)), 0.92 * hour.speed_ms() * (0.08 * local.step()).exp());
        // Writing to a string cannot fail.
        let _ = match index % 500 {
            0 => writeln!(text, "{time},9999,9999,9999"),
            _ => writeln!(
                text,
                "{time},{speed_ms:.2},{:.2},{:.0}",
                0.93 * speed_ms,
                hour.direction_rad().to_degrees()
            ),
        };
    }
    text
}
