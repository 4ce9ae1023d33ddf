use std::io::Write;

use offing_core::{LonLat, Result};

use crate::ResultsFolder;

/// Stages a WAsP observed wind climate. `hours[sector][bin]` has the first sector centred on north
/// and bins of 1 m/s from 0.
pub fn write_tab(
    folder: &ResultsFolder,
    name: &str,
    title: &str,
    (place, height_m): (LonLat, f64),
    hours: &[Vec<f64>],
) -> Result<()> {
    let sectors_h: Vec<f64> = hours.iter().map(|bins| bins.iter().sum()).collect();
    let total_h: f64 = sectors_h.iter().sum();
    let cell = |part: f64, whole: f64, scale: f64| {
        format!(" {:8.3}", if whole > 0.0 { scale * part / whole } else { 0.0 })
    };
    folder.write(name, |file| {
        writeln!(file, "{}\r", title.replace(char::is_control, " "))?;
        writeln!(file, "{:.5} {:.5} {height_m:.1}\r", place.lat, place.lon)?;
        writeln!(file, "{} 1.00 0.00\r", hours.len())?;
        let percents: String = sectors_h.iter().map(|own_h| cell(*own_h, total_h, 100.0)).collect();
        writeln!(file, "     {percents}\r")?;
        for bin in 0..hours.iter().map(Vec::len).max().unwrap_or(0) {
            let per_mille = hours.iter().zip(&sectors_h).map(|(bins, sector_h)| {
                cell(bins.get(bin).copied().unwrap_or(0.0), *sector_h, 1000.0)
            });
            writeln!(file, "{:5.1}{}\r", (bin + 1) as f64, per_mille.collect::<String>())?;
        }
        Ok(())
    })
}
