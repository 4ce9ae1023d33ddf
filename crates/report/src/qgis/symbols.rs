//! QGIS's symbols and lettering. Sizes are in millimetres, and those of letters in points.

use maud::{Markup, html};

use crate::draw::Colour;

pub(super) const WHITE: Colour = Colour(0xffffff);
pub(super) const INK: Colour = Colour(0x1b2733);

#[derive(Clone, Copy)]
pub(super) struct Stroke {
    pub(super) colour: Colour,
    pub(super) width_mm: f64,
    /// One of Qt's pens: `solid`, `dash`, `dot` or `no`.
    pub(super) pen: &'static str,
}

impl Stroke {
    pub(super) const NONE: Stroke = Stroke { colour: INK, width_mm: 0.0, pen: "no" };

    pub(super) fn solid(colour: Colour, width_mm: f64) -> Stroke {
        Stroke { colour, width_mm, pen: "solid" }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lettering {
    pub(super) size_pt: f64,
    pub(super) colour: Colour,
    pub(super) is_bold: bool,
    pub(super) is_italic: bool,
}

impl Lettering {
    pub(super) fn plain(size_pt: f64) -> Lettering {
        Lettering { size_pt, colour: INK, is_bold: false, is_italic: false }
    }

    pub(super) fn bold(size_pt: f64) -> Lettering {
        Lettering { is_bold: true, ..Lettering::plain(size_pt) }
    }

    /// A text format. With an expression it is a map's label, and has a halo.
    pub(super) fn style(self, expression: Option<&str>) -> Markup {
        html! {
            text-style fieldName=[expression] isExpression="1" fontSize=(self.size_pt) fontSizeUnit="Point" fontWeight=(self.weight()) fontItalic=(u8::from(self.is_italic)) textColor=(rgba(self.colour, 1.0)) textOpacity="1" allowHtml="0" {
                @if expression.is_some() {
                    text-buffer bufferDraw="1" bufferSize=(self.size_pt / 12.0) bufferSizeUnits="MM" bufferColor=(rgba(WHITE, 1.0)) bufferOpacity="0.85" {}
                }
            }
        }
    }

    /// As Qt describes a font, which is all that a layout's texts read in QGIS 3.22.
    pub(super) fn font(self) -> String {
        format!(
            "Sans Serif,{},-1,5,{},{},0,0,0,0",
            self.size_pt,
            self.weight(),
            u8::from(self.is_italic)
        )
    }

    fn weight(self) -> u8 {
        if self.is_bold { 75 } else { 50 }
    }
}

/// `kind` is `fill`, `line` or `marker`.
pub(super) fn symbol(kind: &str, name: &str, layers: &Markup) -> Markup {
    html! { symbol type=(kind) name=(name) alpha="1" clip_to_extent="1" { (layers) } }
}

pub(super) fn fill(colour: Colour, opacity: f64, outline: Stroke) -> Markup {
    fill_with(colour, opacity, outline, &html! {})
}

/// One that is paler and more see-through where an expression holds.
pub(super) fn fading_fill(colour: Colour, opacity: f64, outline: Stroke, when: &str) -> Markup {
    let pale = Colour::along(&[colour.0, WHITE.0], 0.35);
    let [faded, full] = [rgba(pale, 0.7 * opacity), rgba(colour, opacity)];
    let colours = by_expression("fillColor", &format!("if({when}, '{faded}', '{full}')"));
    fill_with(colour, opacity, outline, &colours)
}

fn fill_with(colour: Colour, opacity: f64, outline: Stroke, more: &Markup) -> Markup {
    let options = [
        ("color", &rgba(colour, opacity)[..]),
        ("style", "solid"),
        ("outline_color", &rgba(outline.colour, 1.0)),
        ("outline_style", outline.pen),
        ("outline_width", &outline.width_mm.to_string()),
        ("joinstyle", "round"),
    ];
    layer("SimpleFill", &options, more)
}

/// Parallel lines across a polygon. Qt's own brushes would be too fine to see in print.
pub(super) fn hatch(colour: Colour, angle_deg: usize, spacing_mm: f64) -> Markup {
    let options = [
        ("angle", &angle_deg.to_string()[..]),
        ("distance", &spacing_mm.to_string()),
        ("distance_unit", "MM"),
    ];
    layer(
        "LinePatternFill",
        &options,
        &symbol("line", "@hatch", &line(Stroke::solid(colour, 0.15))),
    )
}

pub(super) fn line(stroke: Stroke) -> Markup {
    let options = [
        ("line_color", &rgba(stroke.colour, 1.0)[..]),
        ("line_width", &stroke.width_mm.to_string()),
        ("line_style", stroke.pen),
        ("joinstyle", "round"),
    ];
    layer("SimpleLine", &options, &html! {})
}

pub(super) fn marker(colour: Colour, shape: &str, size_mm: f64, outline: Colour) -> Markup {
    marker_with(colour, shape, size_mm, outline, &html! {})
}

/// A marker in the middle of a polygon. An expression gives its size, so a legend does not show it.
pub(super) fn at_centre(colour: Colour, shape: &str, size_mm: &str) -> Markup {
    let size = by_expression("size", size_mm);
    let marker = symbol("marker", "@centre", &marker_with(colour, shape, 0.0, INK, &size));
    layer("CentroidFill", &[("point_on_surface", "1"), ("point_on_all_parts", "0")], &marker)
}

fn marker_with(
    colour: Colour,
    shape: &str,
    size_mm: f64,
    outline: Colour,
    more: &Markup,
) -> Markup {
    let options = [
        ("color", &rgba(colour, 1.0)[..]),
        ("name", shape),
        ("size", &size_mm.to_string()),
        ("outline_color", &rgba(outline, 1.0)),
        ("outline_width", "0.2"),
    ];
    layer("SimpleMarker", &options, more)
}

pub(super) fn rgba(colour: Colour, opacity: f64) -> String {
    let [red, green, blue] = colour.channels();
    format!("{red},{green},{blue},{:.0}", opacity * 255.0)
}

/// Named texts, as symbols and the nodes of the layer tree hold their settings.
pub(super) fn options(options: &[(&str, &str)]) -> Markup {
    html! {
        Option type="Map" {
            @for (name, value) in options { Option name=(name) type="QString" value=(value) {} }
        }
    }
}

/// Sets a property of a symbol or a layout's item, feature by feature.
pub(super) fn expression_for(property: &str, expression: &str) -> Markup {
    html! {
        Option type="Map" { Option name="properties" type="Map" {
            Option name=(property) type="Map" {
                Option name="active" type="bool" value="true" {}
                Option name="expression" type="QString" value=(expression) {}
                Option name="type" type="int" value="3" {}
            }
        } }
    }
}

fn by_expression(property: &str, expression: &str) -> Markup {
    html! { data_defined_properties { (expression_for(property, expression)) } }
}

fn layer(class: &str, settings: &[(&str, &str)], inner: &Markup) -> Markup {
    html! { layer class=(class) enabled="1" { (options(settings)) (inner) } }
}
