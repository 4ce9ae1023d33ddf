//! How each layer looks.

use maud::{Markup, html};
use offing_core::{ColumnSpec, Geometry, Table};

use super::symbols::{at_centre, fill, line, marker, rgba, symbol};
use crate::column::{self, Column};
use crate::draw::{Classes, Colour, FAILED, UNKNOWN, ZoneColours};
use crate::rows::Rows;
use crate::{RasterLayer, Role, VectorLayer};

const WHITE: Colour = Colour(0xffffff);

pub(super) fn vector(layer: &VectorLayer) -> Markup {
    html! {
        @match layer.role {
            Role::Zones => { (zones(&layer.table)) (labels(&format!("{} || '. ' || {}", column::rank, column::zone), OUTSIDE_POLYGONS)) }
            Role::Stations => { (plain(layer)) (labels(&column::station.to_string(), AROUND_POINTS)) }
            Role::Exclusions => { (plain(layer)) (labels(&column::name.to_string(), HORIZONTAL)) }
            Role::Turbines => (turbines(&layer.table)),
            _ => (plain(layer)),
        }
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

pub(super) fn aliases(table: &Table) -> Markup {
    html! {
        aliases {
            @for column in &table.columns { alias field=(column.name) name=(alias(column)) {} }
        }
    }
}

/// A column's name in words, with its unit as people write it.
fn alias(column: &ColumnSpec) -> String {
    const UNITS: &str = "m km km2 ms wm2 gwh twh kw mw gw deg c hpa kgm3 h";
    const SPELLINGS: [&str; 12] = [
        "AEP", "CF", "ERA5", "REWS", "RMSE", "LCOE", "IEC", "Hs", "Hs50", "Hs99", "Weibull",
        "Weibull3",
    ];
    let name = column
        .name
        .split_once("_per_")
        .filter(|_| column.unit.starts_with("per "))
        .map_or(column.name, |parts| parts.0);
    let stem = name.rsplit_once('_').filter(|(_, end)| UNITS.split(' ').any(|unit| unit == *end));
    let words = stem.map_or(name, |parts| parts.0).split('_');
    let words = words.map(|word| {
        SPELLINGS.into_iter().find(|own| own.eq_ignore_ascii_case(word)).unwrap_or(word)
    });
    let mut alias = words.collect::<Vec<_>>().join(" ");
    alias[..1].make_ascii_uppercase();
    if column.unit.is_empty() { alias } else { format!("{alias} ({})", column.unit) }
}

/// Rules rather than ranges, since ranges would not draw a zone without a value.
fn zones(table: &Table) -> Markup {
    let solid = |colour| {
        html! {
            (fill(colour, "solid", (FAILED, "solid")))
            (at_centre(&marker(colour, "circle", "2", colour)))
        }
    };
    let mut rules: Vec<(String, String, Markup)> = Vec::new();
    let mut unknown = ("TRUE".to_owned(), "Zone".to_owned(), solid(UNKNOWN));
    if let Some(ZoneColours { column, noun, classes }) = ZoneColours::of(&Rows::of(Some(table))) {
        let ranges = filters(column, &classes).into_iter().zip(&classes.0);
        rules.extend(ranges.map(|(filter, class)| {
            (filter, format!("{} {noun}", class.label), solid(class.colour))
        }));
        (unknown.0, unknown.1) = (format!("{column} IS NULL"), format!("No {noun}"));
    }
    rules.push(unknown);
    let hatch = fill(FAILED, "diagonal_x", (FAILED, "solid"));
    rules.push((format!("{} = FALSE", column::passes), "Fails screening".to_owned(), hatch));
    by_rules("fill", &rules, None)
}

/// A zone has a farm for each turbine, and only the best is drawn. From afar it would hide the zone.
fn turbines(table: &Table) -> Markup {
    let classes =
        Classes::of_wake_loss(&Rows::of(Some(table)).keep(|row| !row.denies(column::is_best)));
    let rules =
        filters(column::wake_loss, &classes).into_iter().zip(&classes.0).map(|(filter, class)| {
            (
                format!("{} AND {filter}", column::is_best),
                format!("{} wake loss", class.label),
                marker(class.colour, "circle", "1.3", FAILED),
            )
        });
    by_rules("marker", &rules.collect::<Vec<_>>(), Some(250_000))
}

fn filters(column: Column, classes: &Classes) -> Vec<String> {
    let edges = classes.0.iter().map(|class| class.up_to.min(i32::MAX.into()));
    let ranges = std::iter::once(i32::MIN.into()).chain(edges.clone()).zip(edges);
    ranges
        .map(|(above, up_to): (f64, f64)| format!("{column} > {above} AND {column} <= {up_to}"))
        .collect()
}

/// Each rule is a filter, a label and a symbol's layers.
fn by_rules(kind: &str, rules: &[(String, String, Markup)], widest_scale: Option<u32>) -> Markup {
    html! {
        renderer-v2 type="RuleRenderer" {
            rules key="rules" {
                @for (index, (filter, label, _)) in rules.iter().enumerate() {
                    rule key={ "rule" (index) } symbol=(index) filter=(filter) label=(label) scalemaxdenom=[widest_scale] {}
                }
            }
            symbols {
                @for (index, rule) in rules.iter().enumerate() { (symbol(kind, &index.to_string(), &rule.2)) }
            }
        }
    }
}

fn plain(layer: &VectorLayer) -> Markup {
    let colour = layer.role.colour();
    let symbol = match (&layer.geometry, layer.role) {
        (Geometry::Points(_), Role::Era5Cells) => {
            symbol("marker", "0", &marker(colour, "square", "1.8", WHITE))
        }
        (Geometry::Points(_), Role::WaveCells) => {
            symbol("marker", "0", &marker(colour, "diamond", "2.6", WHITE))
        }
        (Geometry::Points(_), Role::Neighbours) => {
            symbol("marker", "0", &marker(colour, "circle", "1.2", colour))
        }
        (Geometry::Points(_), _) => symbol("marker", "0", &marker(colour, "circle", "2.4", WHITE)),
        (Geometry::Lines(_), Role::Shore) => symbol("line", "0", &line(colour, "0.25", "solid")),
        (Geometry::Lines(_), Role::Boundary) => symbol("line", "0", &line(colour, "0.3", "dash")),
        (Geometry::Lines(_), _) => symbol("line", "0", &line(colour, "0.5", "solid")),
        (Geometry::Areas(_), _) => symbol("fill", "0", &fill(colour, "no", (colour, "dash"))),
    };
    html! { renderer-v2 type="singleSymbol" { symbols { (symbol) } } }
}

const AROUND_POINTS: u8 = 0;
const HORIZONTAL: u8 = 4;
const OUTSIDE_POLYGONS: u8 = 8;

fn labels(expression: &str, placement: u8) -> Markup {
    html! {
        labeling type="simple" {
            settings {
                text-style fieldName=(expression) isExpression="1" fontSize="9" fontWeight="75" textColor=(rgba(FAILED)) textOpacity="1" allowHtml="0" {
                    text-buffer bufferDraw="1" bufferSize="0.8" bufferColor=(rgba(WHITE)) bufferOpacity="1" {}
                }
                placement placement=(placement) dist="1.5" distUnits="MM" priority="8" {}
                rendering drawLabels="1" obstacle="1" {}
            }
        }
    }
}
