//! The results of `offing rotor`.

use maud::html;
use offing_core::{Notices, Result, Table};

use super::table::{shown, table};
use crate::ResultsFolder;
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
    let plot = |rows: &Rows, [x, x_title]: [&str; 2], [y, y_title]: [&str; 2], factor: f64| {
        let scaled = |rows: &Rows| {
            rows.pairs(x, y).into_iter().map(|[x, y]| [x, y * factor]).collect::<Vec<_>>()
        };
        let mut plot = Plot::new(
            Axis::from_zero(x_title, rows.numbers(x)),
            Axis::from_zero(y_title, scaled(rows).iter().map(|point| point[1])),
        );
        for (colour, name) in SERIES.into_iter().zip(rows.distinct("blade")) {
            plot.line(colour, &scaled(&rows.with("blade", name)));
            if !name.is_empty() {
                plot.key(colour, name);
            }
        }
        plot.figure(y_title)
    };
    let (ratio, radius, wind) = (
        ["tip_speed_ratio", "Tip-speed ratio"],
        ["radius_m", "Radius (m)"],
        ["wind_speed_ms", "Wind speed (m/s)"],
    );
    let body = html! {
        h1 { bdi { (name) } }
        section.answer {
            @for finding in findings { p { (finding) } }
            @for warning in notices.warnings() { p { (warning.message) } }
            p.note { "By blade-element momentum, in steady, uniform wind, for a rigid blade." }
        }
        h2 { "Rotor" }
        div.figures.thirds { (plot(&performance, ratio, ["cp", "Power coefficient"], 1.0)) (plot(&performance, ratio, ["ct", "Thrust coefficient"], 1.0)) }
        h2 { "Blade" }
        div.figures.thirds {
            (plot(&blade, radius, ["chord_m", "Chord (m)"], 1.0))
            (plot(&blade, radius, ["twist_deg", "Twist (°)"], 1.0))
            (plot(&blade, radius, ["axial_induction", "Axial induction"], 1.0))
            (plot(&blade, radius, ["normal_n_per_m", "Normal load (kN/m)"], 1e-3))
            (plot(&blade, radius, ["tangential_n_per_m", "Driving load (kN/m)"], 1e-3))
        }
        (table(&blade, &[shown("blade", "Blade", "", 0), shown("radius_m", "Radius", "m", 2), shown("chord_m", "Chord", "m", 3), shown("twist_deg", "Twist", "°", 1), shown("attack_deg", "Attack", "°", 1)]))
        h2 { "Turbine" }
        div.figures.thirds { (plot(&turbine, wind, ["power_kw", "Power (kW)"], 1.0)) (plot(&turbine, wind, ["pitch_deg", "Pitch (°)"], 1.0)) }
    };
    super::write_page(folder, name, &body)
}
