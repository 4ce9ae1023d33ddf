//! QGIS's symbols. Sizes are in millimetres.

use maud::{Markup, html};

use crate::draw::Colour;

/// `kind` is `fill`, `line` or `marker`.
pub(super) fn symbol(kind: &str, name: &str, layers: &Markup) -> Markup {
    html! { symbol type=(kind) name=(name) alpha="1" { (layers) } }
}

/// `pattern` is one of Qt's brushes, such as `solid`, `no` or `diagonal_x`.
pub(super) fn fill(colour: Colour, pattern: &str, (outline, dashes): (Colour, &str)) -> Markup {
    let options = [
        ("color", &rgba(colour)[..]),
        ("style", pattern),
        ("outline_color", &rgba(outline)),
        ("outline_style", dashes),
        ("outline_width", "0.35"),
    ];
    layer("SimpleFill", &options, &html! {})
}

pub(super) fn line(colour: Colour, width_mm: &str, style: &str) -> Markup {
    let options =
        [("line_color", &rgba(colour)[..]), ("line_width", width_mm), ("line_style", style)];
    layer("SimpleLine", &options, &html! {})
}

pub(super) fn marker(colour: Colour, shape: &str, size_mm: &str, outline: Colour) -> Markup {
    let options = [
        ("color", &rgba(colour)[..]),
        ("name", shape),
        ("size", size_mm),
        ("outline_color", &rgba(outline)),
        ("outline_width", "0.3"),
    ];
    layer("SimpleMarker", &options, &html! {})
}

/// A marker in the middle of a polygon, which shows it however far out the view is.
pub(super) fn at_centre(marker: &Markup) -> Markup {
    let options = [("point_on_surface", "1"), ("point_on_all_parts", "0")];
    layer("CentroidFill", &options, &symbol("marker", "@centre", marker))
}

pub(super) fn rgba(colour: Colour) -> String {
    let [red, green, blue] = colour.channels();
    format!("{red},{green},{blue},255")
}

fn layer(class: &str, options: &[(&str, &str)], inner: &Markup) -> Markup {
    html! {
        layer class=(class) enabled="1" {
            Option type="Map" {
                @for (name, value) in options { Option name=(name) type="QString" value=(value) {} }
            }
            (inner)
        }
    }
}
