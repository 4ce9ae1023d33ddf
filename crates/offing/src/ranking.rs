//! The ranking, as the terminal shows it.

use offing_core::{Table, Value};
use offing_study::Outcome;

use crate::layout::{indented, paragraph, table};

/// A column of `zones.csv` with its heading, its unit, its factor and its decimals.
type Figure = (&'static str, &'static str, &'static str, f64, usize);

const FIGURES: &[Figure] = &[
    ("atlas_speed_ms", "Atlas", "m/s", 1.0, 2),
    ("mean_speed_ms", "Wind", "m/s", 1.0, 2),
    ("depth_mean_m", "Depth", "m", 1.0, 0),
    ("shore_km", "Shore", "km", 1.0, 0),
    ("best_turbine", "Best", "turbine", 1.0, 0),
    ("net_aep_gwh", "Net", "GWh/yr", 1.0, 2),
    ("net_cf", "Net", "CF %", 100.0, 1),
    ("capacity_mw", "Farm", "MW", 1.0, 0),
    ("farm_net_cf", "Farm", "CF %", 100.0, 1),
    ("lcoe_per_mwh", "Cost", "/MWh", 1.0, 1),
    ("npv", "NPV", "million", 1e-6, 1),
    ("irr", "IRR", "%", 100.0, 1),
    ("score", "", "Score", 1.0, 3),
];

pub(crate) fn ranking(outcome: &Outcome) -> String {
    let zones = &outcome.zones;
    let basis = zones.value(0, "rank_basis").to_string();
    let mut text = paragraph(&outcome.name);
    if outcome.synthetic {
        text += "SYNTHETIC DATA: these figures describe no real place.\n";
    }
    let lines = outcome.from_atlas.iter().chain(&outcome.potential).chain(&outcome.stations);
    text.extend(lines.map(|line| paragraph(line)));
    if zones.rows.is_empty() {
        return text + &closing(outcome);
    }
    text += &format!("\n{}\n", table(&rows(zones, &basis), 2));
    for row in
        (0..zones.rows.len()).filter(|row| *zones.value(*row, "passes") == Value::Boolean(false))
    {
        let fails = zones.value(row, "fails").to_string().replace(';', ", ");
        text += &paragraph(&format!("{} fails {fails}.", zones.value(row, "zone")));
    }
    text += &paragraph(match basis.as_str() {
        "net_cf" => {
            "Ranked by net capacity factor (CF) of one turbine, with the wind at 100 m. Capacity \
             factor favours large rotors: it does not count their cost."
        }
        "net_aep" => {
            "Ranked by net yield of one turbine, with the wind at 100 m. Yield favours large \
             turbines and capacity factor (CF) large rotors: neither counts their cost."
        }
        "farm_net_cf" => {
            "Ranked by the farm's net capacity factor (CF), after wakes and losses. Capacity factor favours large rotors: it does not count their cost."
        }
        "lcoe" => "Ranked by cost of energy. Capacity factor (CF) alone favours large rotors.",
        "npv" => {
            "Ranked by net present value (NPV). Where farms pay, it favours the large; where they do not, the small."
        }
        "score" => "Ranked by the score of the criteria, from 0 to 1.",
        "irr" => "Ranked by the owners' internal rate of return (IRR).",
        _ if is_filled(zones, "atlas_speed_ms") => "Ranked by the atlas's mean wind speed.",
        _ => "With no yield or atlas speed to rank by, the order is only by screening and id.",
    });
    text.extend(
        outcome.cost_basis.iter().map(|basis| paragraph(&format!("Costs are in {basis}."))),
    );
    for lines in [&outcome.confidence, &outcome.suitability, &outcome.finance, &outcome.scenarios] {
        text.extend((!lines.is_empty()).then(|| format!("\n{}", paragraph(&lines.join(" ")))));
    }
    text + &closing(outcome)
}

fn closing(outcome: &Outcome) -> String {
    let mut text = String::new();
    if !outcome.changes.is_empty() {
        text += "\nSince the last run:\n";
        text += &indented(&outcome.changes);
    }
    let folder = outcome.folder.display();
    text + &format!("\nResults: {folder} (open report.html, or study.qgz in QGIS)\n")
}

fn rows(zones: &Table, basis: &str) -> Vec<Vec<String>> {
    let filled = |column| is_filled(zones, column);
    // The corrected wind is the atlas's speed again, so one of the two is enough. The returns take
    // the site's room in a line.
    let shown = |figure: &&Figure| {
        filled(figure.0)
            && !(figure.0.starts_with("net_")
                && !basis.starts_with("net_")
                && filled("farm_net_cf"))
            && !(["depth_mean_m", "shore_km"].contains(&figure.0) && filled("npv"))
            && !(["shore_km", "mean_speed_ms"].contains(&figure.0)
                && filled("score")
                && filled("lcoe_per_mwh"))
            && (figure.0 != "atlas_speed_ms" || basis == "atlas_speed" || !filled("mean_speed_ms"))
    };
    let figures: Vec<&Figure> = FIGURES.iter().filter(shown).collect();
    let heading = |first: [&str; 3], part: fn(&Figure) -> &str| {
        first
            .into_iter()
            .chain(figures.iter().map(|figure| part(figure)))
            .map(str::to_owned)
            .collect()
    };
    let mut rows = vec![
        heading(["", "", ""], |figure| figure.1),
        heading(["#", "Zone", "Passes"], |figure| figure.2),
    ];
    rows.extend((0..zones.rows.len()).map(|row| {
        let passes = match zones.value(row, "passes") {
            Value::Boolean(true) => "yes",
            Value::Boolean(false) => "no",
            _ => "?",
        };
        let mut cells = vec![
            zones.value(row, "rank").to_string(),
            zones.value(row, "zone").to_string(),
            passes.to_owned(),
        ];
        cells.extend(figures.iter().map(|&&(column, _, _, factor, decimals)| {
            match zones.value(row, column) {
                Value::Empty => "-".to_owned(),
                Value::Real(number) => format!("{:.decimals$}", number * factor),
                other => other.to_string(),
            }
        }));
        cells
    }));
    rows
}

fn is_filled(zones: &Table, column: &str) -> bool {
    (0..zones.rows.len()).any(|row| *zones.value(row, column) != Value::Empty)
}
