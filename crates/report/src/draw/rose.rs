use maud::{Markup, html};

use super::colour::WINDS;
use super::{Colour, figure, px, round_step, stepped};
use crate::column;
use crate::rows::Rows;

const CENTRE: [f64; 2] = [180.0, 115.0];
const RADIUS: f64 = 97.0;
const HALF_PETAL_DEG: f64 = 10.0;

/// A wind rose from one period's rows of `wind_rose`.
pub(crate) fn rose(title: &str, bins: &Rows) -> Markup {
    let sectors: Vec<_> = bins
        .0
        .chunk_by(|a, b| a.number(column::direction_deg) == b.number(column::direction_deg))
        .collect();
    let percent = |sector: usize, classes: usize| -> f64 {
        sectors[sector]
            .iter()
            .take(classes)
            .filter_map(|bin| bin.number(column::share))
            .sum::<f64>()
            * 100.0
    };
    let fullest = (0..sectors.len()).map(|sector| percent(sector, usize::MAX)).fold(1.0, f64::max);
    let step = round_step(fullest / 4.0);
    let rings = (fullest / step).ceil();
    let at = |bearing_deg: f64, radius: f64| {
        let (sin, cos) = bearing_deg.to_radians().sin_cos();
        [px(CENTRE[0] + radius * sin), px(CENTRE[1] - radius * cos)]
    };
    let classes = sectors.first().copied().unwrap_or_default();
    let colour = |class: usize| {
        Colour::along(WINDS, 0.15 + 0.85 * class as f64 / (classes.len() - 1).max(1) as f64)
    };
    let petals = |class: usize| -> String {
        let petal = |sector: usize| {
            let bearing_deg = sectors[sector][0].number(column::direction_deg).unwrap_or_default();
            let radius = percent(sector, class + 1) / (rings * step) * RADIUS;
            let [[x0, y0], [x1, y1]] =
                [-1.0, 1.0].map(|side| at(bearing_deg + side * HALF_PETAL_DEG, radius));
            format!("M{} {}L{x0} {y0}L{x1} {y1}Z", CENTRE[0], CENTRE[1])
        };
        (0..sectors.len()).map(petal).collect()
    };
    // The rings' labels go where the petals are shortest, clear of the compass points.
    let diagonals =
        (0..4).map(|quarter| (2 * quarter + 1) * sectors.len() / 8).filter(|s| *s < sectors.len());
    let emptiest =
        diagonals.min_by(|a, b| percent(*a, usize::MAX).total_cmp(&percent(*b, usize::MAX)));
    let label_deg = emptiest.map_or(45.0, |sector| 360.0 * sector as f64 / sectors.len() as f64);
    let radii = (1..=rings as usize).map(|ring| (ring as f64 * step, ring as f64 / rings * RADIUS));
    let picture = html! {
        svg viewBox="0 0 360 230" role="img" aria-label=(title) {
            @for (_, radius) in radii.clone() { circle.rule cx=(CENTRE[0]) cy=(CENTRE[1]) r=(px(radius)) {} }
            @for class in (0..classes.len()).rev() { path fill=(colour(class)) d=(petals(class)) {} }
            @for (share, radius) in radii {
                @let [x, y] = at(label_deg, radius);
                text.halo x=(x) y=(px(y + 4.0)) { (stepped(share, step)) " %" }
            }
            @for (bearing_deg, point) in [(0.0, "N"), (90.0, "E"), (180.0, "S"), (270.0, "W")] {
                @let [x, y] = at(bearing_deg, RADIUS + 9.0);
                text x=(x) y=(px(y + 4.0)) { (point) }
            }
        }
    };
    let keys = classes.iter().enumerate().map(|(class, bin)| {
        let from = bin.value(column::speed_from_ms);
        let label = bin
            .number(column::speed_to_ms)
            .map_or(format!("{from} m/s and over"), |to| format!("{from} to {to}"));
        (colour(class), label)
    });
    figure(title, &picture, &keys.collect::<Vec<_>>())
}
