//! A map with north up, true to scale along its middle latitude.

mod labels;
mod overlays;
mod plant;

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, html};
use offing_core::{Bounds, KM_PER_DEG, LonLat, PixelGrid, wrap_lon_deg};

use self::labels::{Labels, width_px};
use super::{Classes, Colour, path, px, round_step, stepped};
use crate::layers::Subject;
use crate::rows::{Row, Rows};
use crate::{RasterLayer, Results, Theme, column};

const WIDTH: usize = 720;

pub(crate) struct Map {
    /// The picture's own pixels.
    frame: PixelGrid,
    marks: Vec<Markup>,
    labels: Labels,
    /// The parts of its legend, in their order.
    zone_keys: Vec<Markup>,
    layer_keys: Vec<Markup>,
    colour_keys: Vec<Markup>,
    has_graticule: bool,
    /// Whether it has room for names.
    is_large: bool,
}

/// How a legend shows a colour.
#[derive(Clone, Copy, PartialEq)]
enum Swatch {
    Heading,
    Area,
    Tint,
    Line,
    Hairline,
    Dashes,
    Dot,
    Cross,
    /// By its class in the style sheet.
    Shape(&'static str),
}

impl Swatch {
    fn key(self, colour: Colour, label: &str) -> Markup {
        let class = match self {
            Swatch::Heading => return html! { li.heading { bdi { (label) } } },
            Swatch::Area => "area",
            Swatch::Tint => "tint",
            Swatch::Line => "stroke",
            Swatch::Dashes => "stroke dashes",
            Swatch::Hairline => "stroke hair",
            Swatch::Shape(class) => class,
            Swatch::Dot => "dot",
            Swatch::Cross => "cross",
        };
        html! { li { i class=(class) style={ "color:" (colour) } {} bdi { (label) } } }
    }
}

impl Map {
    pub(crate) fn new([west, south, east, north]: Bounds) -> Map {
        let lon_step_deg = (east - west) / WIDTH as f64;
        let lat_step_deg = lon_step_deg * ((south + north) / 2.0).to_radians().cos();
        let rows = ((north - south) / lat_step_deg).round().clamp(1.0, 2.0 * WIDTH as f64) as usize;
        let frame = PixelGrid {
            west_deg: west,
            north_deg: north,
            lon_step_deg,
            lat_step_deg,
            columns: WIDTH,
            rows,
        };
        let mut map = Map {
            frame,
            marks: Vec::new(),
            labels: Labels::new([WIDTH as f64, rows as f64]),
            zone_keys: Vec::new(),
            layer_keys: Vec::new(),
            colour_keys: Vec::new(),
            has_graticule: true,
            is_large: false,
        };
        map.scale_bar();
        map
    }

    /// One that spans the page, and says in its legend what its raster is.
    pub(crate) fn large(bounds: Bounds) -> Map {
        Map { is_large: true, ..Map::new(bounds) }
    }

    /// A zone close up, with one farm's turbines and cables.
    pub(crate) fn of_layout(
        results: &Results,
        zone: Row,
        turbines: &Rows,
        classes: &Classes,
    ) -> Map {
        let outline = results.outline(zone);
        let place = |row: Row| row.place().unwrap_or(LonLat { lon: 0.0, lat: 0.0 });
        let (centre, places) =
            (place(zone), outline.concat().into_iter().chain(turbines.iter().map(place)));
        let shrink = centre.lat.to_radians().cos();
        let reach = |place: LonLat| {
            (wrap_lon_deg(place.lon - centre.lon).abs() * shrink)
                .max((place.lat - centre.lat).abs() / 0.7)
        };
        let half_deg = 1.2 * places.map(reach).fold(1e-3, f64::max);
        let mut map = Map::new([
            centre.lon - half_deg / shrink,
            centre.lat - 0.75 * half_deg,
            centre.lon + half_deg / shrink,
            centre.lat + 0.75 * half_deg,
        ]);
        map.has_graticule = false;
        map.marks.push(html! { path.zone fill="#f4f8fb" d=(map.lines(&outline)) {} });
        map.context(results, &[Subject::Exclusions, Subject::Neighbours]);
        let farm = turbines.first().map_or("", |own| own.text(column::farm_turbine));
        let [cables, stops] = ["cables", "substations"].map(|table| {
            results
                .rows(table)
                .with(column::zone, zone.text(column::zone))
                .with(column::turbine, farm)
        });
        map.cables(results, &cables);
        let radius = px((110.0 / (turbines.0.len() as f64).sqrt()).clamp(3.0, 11.0));
        for turbine in turbines.iter() {
            let ([x, y], colour) = (
                map.frame.locate(place(turbine)).map(px),
                classes.colour_of(turbine.number(column::wake_loss).unwrap_or(0.0)),
            );
            map.marks.push(html! { circle.zone cx=(x) cy=(y) r=(radius) fill=(colour) {} });
        }
        map.stops(&stops, 9.0);
        map.zone_keys
            .extend(classes.0.iter().map(|class| Swatch::Dot.key(class.colour, &class.label)));
        map
    }

    pub(crate) fn raster(&mut self, raster: &RasterLayer) -> &mut Map {
        let (field, classes) = (&raster.preview, &Classes::of_raster(raster));
        let clear = classes.0.len() as u8;
        let index = |pixel: usize| {
            let value = field.at(self.frame.centre(pixel % WIDTH, pixel / WIDTH));
            let class = value.map(|value| classes.index_of(value.into()));
            class.map_or(clear, |class| class as u8)
        };
        let pixels: Vec<u8> = (0..self.frame.pixels()).map(index).collect();
        if let Ok(png) = paletted_png(&self.frame, &pixels, classes) {
            let source = format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png));
            self.marks
                .push(html! { image width=(WIDTH) height=(self.frame.rows) href=(source) {} });
        }
        // The layer of land has a key of its own.
        let first = usize::from(matches!(raster.theme, Theme::Depth { .. }));
        let shown = classes
            .0
            .iter()
            .enumerate()
            .skip(first)
            .filter(|class| pixels.contains(&(class.0 as u8)));
        self.colour_keys
            .extend(self.is_large.then(|| Swatch::Heading.key(Colour(0), &raster.title)));
        self.colour_keys
            .extend(shown.map(|(_, class)| Swatch::Area.key(class.colour, &class.label)));
        self
    }

    pub(crate) fn figure(&mut self, title: &str) -> Markup {
        let graticule = if self.has_graticule { self.graticule() } else { String::new() };
        let (height, keys) =
            (self.frame.rows, [&self.zone_keys, &self.colour_keys, &self.layer_keys]);
        html! {
            figure {
                figcaption { (title) }
                svg.map viewBox={ "0 0 " (WIDTH) " " (height) } role="img" aria-label=(title) {
                    // The outer picture may be given a box of another shape, and this one clips.
                    svg width=(WIDTH) height=(height) {
                        @for mark in &self.marks { (mark) }
                        path.graticule d=(graticule) {}
                        @for label in &self.labels.marks { (label) }
                        path.frame d={ "M0 0H" (WIDTH) "V" (height) "H0z" } {}
                    }
                }
                div.keys { @for part in keys.into_iter().filter(|part| !part.is_empty()) { ul.legend { @for key in part { (key) } } } }
            }
        }
    }

    fn key(&mut self, swatch: Swatch, colour: Colour, label: &str) {
        let key = swatch.key(colour, label);
        if self.layer_keys.iter().all(|known| known.0 != key.0) {
            self.layer_keys.insert(0, key);
        }
    }

    /// Path data for the lines that come into view.
    fn lines<'a>(&self, lines: impl IntoIterator<Item = &'a Vec<LonLat>>) -> String {
        let size = [WIDTH as f64, self.frame.rows as f64];
        let draw = |line: &Vec<LonLat>| {
            let points: Vec<[f64; 2]> =
                line.iter().map(|place| self.frame.locate(*place)).collect();
            let [x, y] = [0, 1].map(|axis| {
                super::extent(points.iter().map(|point| point[axis])).unwrap_or_default()
            });
            let is_speck = points.len() > 1 && (x[1] - x[0]).max(y[1] - y[0]) < 1.5;
            match is_speck || x[1] < 0.0 || y[1] < 0.0 || x[0] > size[0] || y[0] > size[1] {
                true => String::new(),
                false => path(without_unseen_bends(&points, size)),
            }
        };
        lines.into_iter().map(draw).collect()
    }

    fn scale_bar(&mut self) {
        let km_per_px = self.frame.lat_step_deg * KM_PER_DEG;
        let length_km = round_step(km_per_px * 90.0);
        let (length, y) = (px(length_km / km_per_px), self.frame.rows as f64 - 14.0);
        let left = px(WIDTH as f64 - 20.0 - length);
        let data = format!("M{left} {}v5h{length}v-5", y - 5.0);
        self.labels.marks.push(html! { path.line stroke="#fff" stroke-width="5" d=(data) {} path.line stroke="#000" d=(data) {} });
        self.labels.at(
            [left + length / 2.0, y - 16.0],
            &format!("{} km", stepped(length_km, length_km)),
            "",
        );
        self.labels.taken.push([left, y - 6.0, left + length, y + 3.0]);
    }

    fn graticule(&mut self) -> String {
        let [west, south, east, north] = self.frame.bounds();
        let (step, lat_step) = (round_step((east - west) / 6.0), round_step((north - south) / 5.0));
        let multiples = |low: f64, high: f64, step: f64| {
            ((low / step).ceil() as i64..=(high / step).floor() as i64)
                .map(move |n| n as f64 * step)
        };
        let name = |degrees: f64, step: f64, sides: [char; 2]| {
            format!("{}°{}", stepped(degrees.abs(), step), sides[usize::from(degrees >= 0.0)])
        };
        let mut data = String::new();
        for lon in multiples(west, east, step) {
            let x = px((lon - west) / self.frame.lon_step_deg);
            data += &format!("M{x} 0V{}", self.frame.rows);
            // Past 180, a name is no multiple of a long step.
            self.labels.at([x, 13.0], &name(wrap_lon_deg(lon), step.min(10.0), ['W', 'E']), "");
        }
        for lat in multiples(south, north, lat_step) {
            let (y, text) =
                (px((north - lat) / self.frame.lat_step_deg), name(lat, lat_step, ['S', 'N']));
            data += &format!("M0 {y}H{WIDTH}");
            self.labels.at([width_px(&text) / 2.0 + 1.0, y], &text, "");
        }
        data
    }
}

/// Leaves out each point that lies beyond one side of the picture together with both its neighbours.
/// That changes no line and no fill within it.
fn without_unseen_bends(points: &[[f64; 2]], size: [f64; 2]) -> Vec<[f64; 2]> {
    const MARGIN_PX: f64 = 10.0;
    let mut kept: Vec<[f64; 2]> = Vec::new();
    for (index, point) in points.iter().enumerate() {
        let is_unseen = kept.last().zip(points.get(index + 1)).is_some_and(|(before, after)| {
            (0..2).any(|axis| {
                let three = [before[axis], point[axis], after[axis]];
                three.iter().all(|own| *own < -MARGIN_PX)
                    || three.iter().all(|own| *own > size[axis] + MARGIN_PX)
            })
        });
        kept.extend((!is_unseen).then_some(point));
    }
    kept
}

/// The index after the last class is transparent.
fn paletted_png(
    frame: &PixelGrid,
    pixels: &[u8],
    classes: &Classes,
) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, frame.columns as u32, frame.rows as u32);
    let colours = classes.0.iter().map(|class| class.colour).chain([Colour(0)]);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(colours.flat_map(Colour::channels).collect::<Vec<_>>());
    encoder.set_trns([vec![255; classes.0.len()], vec![0]].concat());
    encoder.set_filter(png::Filter::NoFilter);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels)?;
    writer.finish()?;
    Ok(bytes)
}
