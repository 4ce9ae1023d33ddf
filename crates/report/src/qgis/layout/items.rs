//! The items of a print layout, by QGIS's own names and numbers.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, html};
use offing_core::Bounds;

use crate::column;
use crate::draw::Colour;
use crate::qgis::canvas::Canvas;
use crate::qgis::symbols::{INK, Lettering, Stroke, WHITE, expression_for, fill, line, symbol};
use crate::qgis::text::LINE_BREAK;
use crate::qgis::tree::Entry;

/// The map that the legend, the scale and the arrow belong to.
const MAIN_MAP: &str = "Map";
const NORTH_ARROW: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 34" stroke-linejoin="round"><path d="M10 13l7 19-7-5-7 5zM7 10V2l6 8V2" fill="none" stroke="#fff" stroke-width="3.4"/><path d="M10 13l7 19-7-5-7 5z" fill="#1b2733"/><path d="M7 10V2l6 8V2" fill="none" stroke="#1b2733" stroke-width="1.4"/></svg>"##;

/// A box on the page, in millimetres from its top left.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

pub(super) struct TableColumn {
    pub(super) heading: String,
    pub(super) expression: String,
    pub(super) is_text: bool,
}

/// An item with the attributes that are its kind's own. Its id is also its uuid.
fn item(kind: u32, id: &str, place: Place, own: &[(&str, &str)], inner: &Markup) -> Markup {
    let Place { x, y, width, height } = place;
    let (kind, position, size) =
        (kind.to_string(), format!("{x},{y},mm"), format!("{width},{height},mm"));
    let layer = match id {
        "Page" => "0",
        MAIN_MAP => "1",
        _ => "2",
    };
    let common = [
        ("type", &kind[..]),
        ("id", id),
        ("uuid", id),
        ("position", &position),
        ("size", &size),
        ("zValue", layer),
        ("visibility", "1"),
    ];
    // maud takes no list of attributes.
    let attribute = |(name, value): &(&str, &str)| format!(" {name}=\"{}\"", html! { (value) }.0);
    let attributes: String = common.iter().chain(own).map(attribute).collect();
    maud::PreEscaped(format!("<LayoutItem{attributes}>{}</LayoutItem>", inner.0))
}

pub(super) fn page(place: Place) -> Markup {
    let paper = symbol("fill", "", &fill(WHITE, 1.0, Stroke::NONE));
    html! { PageCollection { (paper) (item(65638, "Page", place, &[], &paper)) } }
}

/// `text` may hold expressions, so users' text in it must be inert.
pub(super) fn label(id: &str, place: Place, text: &str, lettering: Lettering) -> Markup {
    let own = [
        ("labelText", text),
        ("halign", "1"),
        ("valign", "32"),
        ("marginX", "0"),
        ("marginY", "0"),
        ("htmlState", "0"),
        ("background", "false"),
    ];
    item(65641, id, place, &own, &html! { LabelFont description=(lettering.font()) {} })
}

/// Without a `theme` it shows whichever layers are switched on.
pub(super) fn main_map(place: Place, extent: Bounds, theme: Option<&str>, more: &Markup) -> Markup {
    let own = [
        ("followPreset", &theme.is_some().to_string()[..]),
        ("followPresetName", theme.unwrap_or_default()),
    ];
    map(MAIN_MAP, place, extent, &own, more)
}

/// A small map of some layers, on which a box marks the main one.
pub(super) fn locator(place: Place, extent: Bounds, layers: &[&Entry]) -> Markup {
    const RED: Colour = Colour(0xd7191c);
    let frame = html! {
        LayerSet { @for layer in layers { Layer { (layer.id) } } }
        ComposerMapOverview name="Zone" uuid="Locator box" frameMap=(MAIN_MAP) show="1" position="3" {
            (symbol("fill", "", &fill(RED, 0.2, Stroke::solid(RED, 0.4))))
        }
    };
    map("Locator", place, extent, &[("keepLayerSet", "true")], &frame)
}

fn map(
    id: &str,
    place: Place,
    [left, bottom, right, top]: Bounds,
    own: &[(&str, &str)],
    more: &Markup,
) -> Markup {
    let own = [
        &[
            ("frame", "true"),
            ("outlineWidthM", "0.25,mm"),
            ("labelMargin", "1,mm"),
            ("mapFlags", "0"),
        ],
        own,
    ]
    .concat();
    let inner = html! {
        Extent xmin=(left) ymin=(bottom) xmax=(right) ymax=(top) {}
        (more)
        labelBlockingItems { item uuid="Scale" {} item uuid="North" {} }
    };
    item(65639, id, place, &own, &inner)
}

/// Has a map of the atlas take the UTM zone of its page.
pub(super) fn in_the_zones_utm() -> Markup {
    let code =
        format!("if({} < 0, 32701, 32601) + floor(({} + 180) / 6) % 60", column::lat, column::lon);
    html! { LayoutObject { dataDefinedProperties { (expression_for("dataDefinedCrs", &format!("'EPSG:' || to_int({code})"))) } } }
}

/// Meridians and parallels, named in the left and lower margins. Without `steps_deg` of longitude and
/// latitude, QGIS chooses them for each page.
pub(super) fn graticule(canvas: &Canvas, steps_deg: Option<[f64; 2]>) -> Markup {
    let [across, up] = steps_deg.unwrap_or_default();
    let degrees = "format_number(abs(@grid_number), if(@grid_number = round(@grid_number), 0, if(round(@grid_number, 1) = round(@grid_number, 3), 1, 2)), 'en') \
                   || '°' || if(@grid_axis = 'x', if(@grid_number < 0, 'W', 'E'), if(@grid_number < 0, 'S', 'N'))";
    html! {
        ComposerMapGrid name="Graticule" uuid="Graticule" show="1" position="3" gridStyle="3" unit=(if steps_deg.is_some() { 0 } else { 3 }) intervalX=(across) intervalY=(up) minimumIntervalWidth="25" maximumIntervalWidth="65"
            gridFrameStyle="3" gridFrameWidth="1" gridFramePenThickness="0.2" gridFrameSideFlags="9" leftFrameDivisions="1" bottomFrameDivisions="2"
            showAnnotation="1" annotationFormat="8" annotationExpression=(degrees) frameAnnotationDistance="0.6"
            leftAnnotationDisplay="1" bottomAnnotationDisplay="2" rightAnnotationDisplay="3" topAnnotationDisplay="3"
            leftAnnotationPosition="1" bottomAnnotationPosition="1" leftAnnotationDirection="1" bottomAnnotationDirection="0" {
            (canvas.wgs84)
            (Lettering::plain(6.0).style(None))
        }
    }
}

/// Of what the main map shows, and no more.
pub(super) fn legend(place: Place, columns: usize) -> Markup {
    let own = [
        ("map_uuid", MAIN_MAP),
        ("legendFilterByMap", "1"),
        ("title", ""),
        ("resizeToContents", "1"),
        ("columnCount", &columns.to_string()[..]),
        ("splitLayer", "1"),
        ("symbolWidth", "5"),
        ("symbolHeight", "2.8"),
        ("boxSpace", "0"),
        ("lineSpacing", "0.8"),
        ("wrapChar", LINE_BREAK),
        ("background", "false"),
        ("rasterBorder", "0"),
    ];
    let (heading, entry) = (Lettering::bold(7.5).font(), Lettering::plain(7.0).font());
    let styles = html! {
        styles {
            style name="group" marginTop="2.4" marginBottom="0.3" { styleFont description=(heading) {} }
            style name="subgroup" marginTop="2.4" marginBottom="0.3" { styleFont description=(heading) {} }
            style name="symbol" marginTop="0.8" { styleFont description=(entry) {} }
            style name="symbolLabel" marginLeft="1.6" marginTop="0.8" { styleFont description=(entry) {} }
        }
    };
    item(65642, "Legend", place, &own, &styles)
}

pub(super) fn scale_bar(place: Place) -> Markup {
    let own = [
        ("mapUuid", MAIN_MAP),
        ("style", "Line Ticks Up"),
        ("unitType", "km"),
        ("unitLabel", "km"),
        ("numMapUnitsPerScaleBarUnit", "1"),
        ("segmentSizeMode", "1"),
        ("minBarWidth", "14"),
        ("maxBarWidth", "38"),
        ("numSegments", "2"),
        ("numSegmentsLeft", "0"),
        ("height", "1.4"),
        ("labelBarSpace", "0.8"),
        ("boxContentSpace", "1.2"),
    ];
    let stroke = symbol("line", "", &line(Stroke::solid(INK, 0.3)));
    let inner = html! {
        (Lettering::plain(7.0).style(None))
        lineSymbol { (stroke) }
        divisionLineSymbol { (stroke) }
    };
    item(65646, "Scale", place, &own, &inner)
}

/// It points to true north at the map's middle. The picture is embedded, so no install lacks it.
pub(super) fn north_arrow(place: Place) -> Markup {
    let file = format!("base64:{}", BASE64_STANDARD.encode(NORTH_ARROW));
    let own = [
        ("file", &file[..]),
        ("mode", "0"),
        ("mapUuid", MAIN_MAP),
        ("northMode", "1"),
        ("resizeMode", "0"),
        ("anchorPoint", "4"),
        ("background", "false"),
    ];
    item(65640, "North", place, &own, &html! {})
}

/// The first rows of a layer, or with `None` the atlas's own feature.
pub(super) fn table(
    place: Place,
    layer: &Entry,
    rows: Option<usize>,
    columns: &[TableColumn],
) -> Markup {
    let own = [
        ("multiFrame", "Figures"),
        ("sectionWidth", &place.width.to_string()[..]),
        ("sectionHeight", &place.height.to_string()),
        ("background", "false"),
    ];
    html! {
        (item(65647, "Table", place, &own, &html! {}))
        LayoutMultiFrame type="65649" uuid="Figures" vectorLayer=(layer.id) source=(u8::from(rows.is_none())) maxFeatures=(rows.unwrap_or(1))
            showGrid="1" horizontalGrid="1" verticalGrid="0" gridStrokeWidth="0.15" gridColor="170,178,186,255" cellMargin="1.1" showOnlyVisibleFeatures="0" {
            childFrame uuid="Table" {}
            headerTextFormat { (Lettering::bold(6.5).style(None)) }
            contentTextFormat { (Lettering::plain(7.0).style(None)) }
            displayColumns {
                @for column in columns {
                    column attribute=(column.expression) heading=(column.heading) hAlignment=(if column.is_text { 1 } else { 2 }) vAlignment="128" width="0" {}
                }
            }
        }
    }
}
