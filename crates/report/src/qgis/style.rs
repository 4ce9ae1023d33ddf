//! How each layer looks.

use maud::{Markup, html};
use offing_core::Geometry;

use super::aliases::aliases;
use super::rules::{Label, Placement, Rule, labels, renderer};
use super::symbols::{Lettering, Stroke, WHITE, fill, hatch, line, marker, symbol};
use super::text::{figure_with_unit, quoted, shortened};
use super::{plant, zones};
use crate::draw::{Classes, EXCLUSION_OPACITY};
use crate::layers::{Subject, exclusion_colour, exclusion_key};
use crate::rows::{Row, Rows};
use crate::shown::shown;
use crate::{RasterLayer, Results, VectorLayer, column};

pub(super) fn vector(results: &Results, layer: &VectorLayer) -> Markup {
    let rows = Rows::of(Some(&layer.table));
    html! {
        @match layer.subject() {
            Subject::Zones => (zones::zones(results)),
            Subject::Turbines => (zones::turbines(results, &rows)),
            Subject::Cables => (plant::cables(results)),
            Subject::Stops => (plant::stops(results)),
            Subject::Sights => (sights()),
            Subject::Exclusions | Subject::ExclusionOutlines => (exclusions(results, layer, &rows)),
            _ => (plain(layer)),
        }
        @if let Some(label) = label(layer, &rows) { (labels(&[label])) }
        (aliases(&layer.table))
    }
}

pub(super) fn raster(layer: &RasterLayer) -> Markup {
    html! {
        pipe {
            rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" {
                rastershader {
                    colorrampshader colorRampType="DISCRETE" classificationMode="2" clip="0" {
                        @for class in Classes::of_raster(layer).0 {
                            item value=(class.up_to) color=(class.colour) alpha="255" label=(class.label) {}
                        }
                    }
                }
            }
        }
    }
}

/// Each has a colour and a slant of its own, so that they stay apart in grey too.
fn exclusions(results: &Results, layer: &VectorLayer, rows: &Rows) -> Markup {
    let is_filled = layer.subject() == Subject::Exclusions;
    let rule = |exclusion: Row| {
        let (number, name) = (results.exclusion_number(exclusion), exclusion.text(column::name));
        let stroke = Stroke::solid(exclusion_colour(number), 0.2);
        let slant_deg = [45, 135, 0, 90, 20][number % 5];
        Rule {
            filter: format!("{} = {}", column::name, quoted(name)),
            label: if is_filled { exclusion_key(exclusion) } else { name.to_owned() },
            symbol: match is_filled {
                true => {
                    html! { (fill(stroke.colour, EXCLUSION_OPACITY, stroke)) (hatch(stroke.colour, slant_deg, 2.0)) }
                }
                false => line(stroke),
            },
        }
    };
    let rules: Vec<Rule> = rows.iter().map(rule).collect();
    renderer(if is_filled { "fill" } else { "line" }, &rules, None)
}

/// The taller a farm looks, the heavier its line. One that the sea hides has none.
fn sights() -> Markup {
    let (angle, colour) = (column::vertical_deg, Subject::Sights.colour());
    let rule = |filter: String, label: &str, width_mm, pen| Rule {
        filter,
        label: label.to_owned(),
        symbol: line(Stroke { colour, width_mm, pen }),
    };
    let rules = [
        rule(format!("{angle} > 0.5"), "Taller than the full moon (0.5°)", 0.7, "solid"),
        rule(format!("{angle} > 0.1 AND {angle} <= 0.5"), "0.1 to 0.5° tall", 0.3, "solid"),
        rule(format!("{angle} > 0 AND {angle} <= 0.1"), "Under 0.1° tall", 0.2, "dash"),
        rule(format!("{angle} IS NULL"), "Of unknown height", 0.2, "dot"),
    ];
    renderer("line", &rules, None)
}

fn plain(layer: &VectorLayer) -> Markup {
    let (subject, colour) = (layer.subject(), layer.subject().colour());
    let symbol = match &layer.geometry {
        Geometry::Points(_) => symbol(
            "marker",
            "0",
            &match subject {
                Subject::Era5Cells => marker(colour, "cross_fill", 2.4, WHITE),
                Subject::WaveCells => marker(colour, "diamond", 2.6, WHITE),
                Subject::Neighbours => marker(colour, "circle", 0.6, colour),
                Subject::Substations => marker(colour, "square", 2.4, WHITE),
                Subject::Viewpoints => marker(colour, "pentagon", 3.0, WHITE),
                Subject::Stations => marker(colour, "triangle", 3.0, WHITE),
                _ => marker(colour, "circle", 2.8, WHITE),
            },
        ),
        Geometry::Lines(_) => symbol(
            "line",
            "0",
            &line(match subject {
                Subject::Contours => Stroke::solid(colour, 0.1),
                Subject::Shore => Stroke::solid(colour, 0.2),
                Subject::Boundary => Stroke { colour, width_mm: 0.3, pen: "dash" },
                _ => Stroke::solid(colour, 0.4),
            }),
        ),
        Geometry::Areas(_) => symbol("fill", "0", &fill(colour, 1.0, Stroke::NONE)),
    };
    html! { renderer-v2 type="singleSymbol" { symbols { (symbol) } } }
}

fn label(layer: &VectorLayer, rows: &Rows) -> Option<Label> {
    let lettering = Lettering { colour: layer.subject().colour(), ..Lettering::plain(7.5) };
    let italic = Lettering { is_italic: true, ..lettering };
    let of = |column: column::Column| Label {
        filter: String::new(),
        expression: column.to_string(),
        lettering,
        placement: Placement::AroundPoint,
        priority: 7,
    };
    Some(match layer.subject() {
        Subject::Stations => of(column::station),
        Subject::Viewpoints => of(column::viewpoint),
        Subject::Sights => Label {
            filter: format!("{} > 0", column::vertical_deg),
            expression: figure_with_unit(shown(column::vertical_deg, "", "°", 2)),
            placement: Placement::BesideLine,
            priority: 4,
            ..of(column::vertical_deg)
        },
        Subject::Ports | Subject::Substations if rows.has(column::name) => of(column::name),
        Subject::Era5Cells => Label {
            expression: format!(
                "'ERA5 at 100 m\\n' || {}",
                figure_with_unit(shown(column::era5_speed_ms, "", "m/s", 2))
            ),
            ..of(column::era5_speed_ms)
        },
        Subject::Neighbours => {
            // A farm's northernmost turbine bears its name.
            let tips = layer
                .farms()
                .into_iter()
                .filter_map(|farm| farm.into_iter().max_by(|a, b| a.1.lat.total_cmp(&b.1.lat)));
            let ids: Vec<_> = tips.map(|(row, _)| (row.index + 1).to_string()).collect();
            Label {
                expression: format!("if($id IN ({}), {}, '')", ids.join(","), column::neighbour),
                lettering: italic,
                ..of(column::neighbour)
            }
        }
        Subject::Exclusions => Label {
            expression: shortened(&column::name.to_string(), 26),
            lettering: Lettering { is_italic: true, ..Lettering::plain(7.5) },
            placement: Placement::InsidePolygon,
            priority: 5,
            ..of(column::name)
        },
        Subject::Contours => Label {
            expression: format!("{} || ' m'", column::depth_m),
            lettering: Lettering { size_pt: 6.0, ..italic },
            placement: Placement::AlongLine,
            priority: 2,
            ..of(column::depth_m)
        },
        _ => return None,
    })
}
