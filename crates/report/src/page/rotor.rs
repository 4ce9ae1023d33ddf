//! The results of `offing rotor`.

use maud::html;
use offing_core::{Notices, Result, Table};

use super::table::{shown, table};
use crate::ResultsFolder;
use crate::column::{self, Column};
use crate::draw::{Axis, Plot, SERIES};
use crate::rows::Rows;

/// Stages the tables `blade`, `performance` and `turbine`, and a page that plots them under some findings.
pub fn write_rotor(
    folder: &ResultsFolder,
    name: &str,
    tables: &[Table; 3],
    findings: &[String],
    notices: &Notices,
) -> Result<()> {
    tables.iter().try_for_each(|own| crate::spreadsheet::write_csv(folder, own))?;
    let [blade, performance, turbine] = tables.each_ref().map(|own| Rows::of(Some(own)));
    let plot =
        |rows: &Rows, (x, x_title): (Column, &str), (y, y_title): (Column, &str), factor: f64| {
            let scaled = |rows: &Rows| {
                rows.pairs(x, y).into_iter().map(|[x, y]| [x, y * factor]).collect::<Vec<_>>()
            };
            let mut plot = Plot::new(
                Axis::from_zero(x_title, rows.numbers(x)),
                Axis::from_zero(y_title, scaled(rows).iter().map(|point| point[1])),
            );
            for (colour, name) in SERIES.into_iter().zip(rows.distinct(column::blade)) {
                plot.line(colour, &scaled(&rows.with(column::blade, name)));
                if !name.is_empty() {
                    plot.key(colour, name);
                }
            }
            plot.figure(y_title)
        };
    let (ratio, radius, wind) = (
        (column::tip_speed_ratio, "Tip-speed ratio"),
        (column::radius_m, "Radius (m)"),
        (column::wind_speed_ms, "Wind speed (m/s)"),
    );
    let body = html! {
        h1 { bdi { (name) } }
        section.answer {
            @for finding in findings { p { (finding) } }
            @for warning in notices.warnings() { p { (warning.message) } }
            p.note { "By blade-element momentum, in steady, uniform wind, for a rigid blade." }
        }
        h2 { "Rotor" }
        div.figures.thirds { (plot(&performance, ratio, (column::cp, "Power coefficient"), 1.0)) (plot(&performance, ratio, (column::ct, "Thrust coefficient"), 1.0)) }
        h2 { "Blade" }
        div.figures.thirds {
            (plot(&blade, radius, (column::chord_m, "Chord (m)"), 1.0))
            (plot(&blade, radius, (column::twist_deg, "Twist (°)"), 1.0))
            (plot(&blade, radius, (column::axial_induction, "Axial induction"), 1.0))
            (plot(&blade, radius, (column::normal_n_per_m, "Normal load (kN/m)"), 1e-3))
            (plot(&blade, radius, (column::tangential_n_per_m, "Driving load (kN/m)"), 1e-3))
        }
        (table(&blade, &[shown(column::blade, "Blade", "", 0), shown(column::radius_m, "Radius", "m", 2), shown(column::chord_m, "Chord", "m", 3), shown(column::twist_deg, "Twist", "°", 1), shown(column::attack_deg, "Attack", "°", 1)]))
        h2 { "Turbine" }
        div.figures.thirds { (plot(&turbine, wind, (column::power_kw, "Power (kW)"), 1.0)) (plot(&turbine, wind, (column::pitch_deg, "Pitch (°)"), 1.0)) }
    };
    super::write_page(folder, name, &body)
}
