//! A map with north up, true to scale along its middle latitude.

use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{Markup, html};
use offing_core::{Bounds, Field, Geometry, KM_PER_DEG, LonLat, PixelGrid, wrap_lon_deg};

use super::{Classes, Colour, FAILED, UNKNOWN, ZoneColours, figure, path, px, round_step, stepped};
use crate::column;
use crate::rows::{Row, Rows};
use crate::{Results, Role, VectorLayer};

const WIDTH: usize = 720;
/// Of a label's letter and line, at the size that the style sheet gives them on a phone.
const LETTER: [f64; 2] = [13.0, 22.0];
const MOST_LABELS: usize = 30;
const MOST_OUTLINE_BYTES: usize = 150_000;

pub(crate) struct Map {
    /// The picture's own pixels.
    frame: PixelGrid,
    marks: Vec<Markup>,
    keys: Vec<(Colour, String)>,
    /// Boxes that a label must keep out of: left, top, right, bottom.
    taken: Vec<[f64; 4]>,
    labels: Vec<Markup>,
    has_graticule: bool,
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
            keys: Vec::new(),
            taken: Vec::new(),
            labels: Vec::new(),
            has_graticule: true,
        };
        map.scale_bar();
        map
    }

    /// A zone close up, with one farm's turbines.
    pub(crate) fn of_layout(
        results: &Results,
        zone: Row,
        turbines: &Rows,
        classes: &Classes,
    ) -> Map {
        let outline = match results.layers(Role::Zones).next().map(|layer| &layer.geometry) {
            Some(Geometry::Areas(areas)) => areas[zone.index].concat(),
            _ => Vec::new(),
        };
        let place = |row: Row| LonLat {
            lon: row.number(column::lon).unwrap_or(0.0),
            lat: row.number(column::lat).unwrap_or(0.0),
        };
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
        map.context(results, &[Role::Neighbours]);
        let radius = px((110.0 / (turbines.0.len() as f64).sqrt()).clamp(3.0, 11.0));
        for turbine in turbines.iter() {
            let ([x, y], colour) = (
                map.frame.locate(place(turbine)).map(px),
                classes.colour_of(turbine.number(column::wake_loss).unwrap_or(0.0)),
            );
            map.marks.push(html! { circle.zone cx=(x) cy=(y) r=(radius) fill=(colour) {} });
        }
        map.keys.extend(classes.keys());
        map
    }

    /// Paints the pixels whose class `is_shown`.
    pub(crate) fn raster(
        &mut self,
        field: &Field,
        classes: &Classes,
        is_shown: impl Fn(usize) -> bool,
    ) -> &mut Map {
        let clear = classes.0.len() as u8;
        let index = |pixel: usize| {
            let value = field.at(self.frame.centre(pixel % WIDTH, pixel / WIDTH));
            let class = value.map(|value| classes.index_of(value.into()));
            class.filter(|class| is_shown(*class)).map_or(clear, |class| class as u8)
        };
        let pixels: Vec<u8> = (0..self.frame.pixels()).map(index).collect();
        if let Ok(png) = paletted_png(&self.frame, &pixels, classes) {
            let source = format!("data:image/png;base64,{}", BASE64_STANDARD.encode(png));
            self.marks
                .push(html! { image width=(WIDTH) height=(self.frame.rows) href=(source) {} });
        }
        let shown = classes
            .keys()
            .into_iter()
            .enumerate()
            .filter(|(class, _)| pixels.contains(&(*class as u8)));
        self.keys.extend(shown.map(|(_, key)| key));
        self
    }

    /// Draws the layers of some roles as lines and dots.
    pub(crate) fn context(&mut self, results: &Results, roles: &[Role]) -> &mut Map {
        for VectorLayer { role, geometry, .. } in
            roles.iter().flat_map(|role| results.layers(*role))
        {
            let (class, data) = match geometry {
                Geometry::Points(points) => (
                    "dots",
                    points.iter().map(|point| self.lines([&vec![*point]]) + "h0").collect(),
                ),
                Geometry::Lines(lines) => (
                    if *role == Role::Boundary { "thin dashed" } else { "thin" },
                    self.lines(lines.iter().flatten()),
                ),
                Geometry::Areas(areas) => ("thin", self.lines(areas.iter().flatten().flatten())),
            };
            let data: String = data;
            // The picture of the eligible sea shows what so many outlines would only hide.
            let is_too_dense = *role == Role::Exclusions && data.len() > MOST_OUTLINE_BYTES;
            if data.contains('M') && !is_too_dense {
                self.marks.push(html! { path class=(class) stroke=(role.colour()) d=(data) {} });
                let key = (role.colour(), role.title().to_owned());
                self.keys.extend((!self.keys.contains(&key)).then_some(key));
            }
        }
        self
    }

    /// Draws the zones, each with its rank where there is room.
    pub(crate) fn zones(&mut self, results: &Results, colours: Option<&ZoneColours>) -> &mut Map {
        let Some(VectorLayer { table, geometry: Geometry::Areas(areas), .. }) =
            results.layers(Role::Zones).next()
        else {
            return self;
        };
        let zones = Rows::of(Some(table));
        let fill = |zone: Row| match colours {
            Some(by) => zone.number(by.column).map_or(UNKNOWN, |value| by.classes.colour_of(value)),
            None => Colour(0xffffff),
        };
        let mut outlines = Vec::new();
        for (zone, area) in zones.iter().zip(areas) {
            let corners = || area.iter().flatten().flatten().map(|place| self.frame.locate(*place));
            let [[left, right], [top, bottom]] =
                [0, 1].map(|axis| super::extent(corners().map(|c| c[axis])).unwrap_or_default());
            let [x, y] = [left.midpoint(right), top.midpoint(bottom)].map(px);
            let data = match (right - left).max(bottom - top) < 8.0 {
                true => format!("M{} {y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0", px(x - 4.0)),
                false => self.lines(area.iter().flatten()),
            };
            self.marks.push(html! {
                path.zone fill=(fill(zone)) d=(data) { title { (zone.value(column::rank)) ". " (zone.text(column::zone)) } }
                @if zone.denies(column::passes) {
                    @let cross = format!("M{} {}l10 10m0-10l-10 10", px(x - 5.0), px(y - 5.0));
                    path.line stroke="#fff" stroke-width="3.4" d=(cross) {}
                    path.thin stroke=(FAILED) d=(cross) {}
                }
            });
            outlines.push([
                left.min(x - 4.0),
                top.min(y - 4.0),
                right.max(x + 4.0),
                bottom.max(y + 4.0),
            ]);
        }
        for (index, zone) in zones.iter().enumerate().take(MOST_LABELS) {
            self.label_zone(index, &outlines, &zone.value(column::rank).to_string());
        }
        self.taken.extend(&outlines);
        if let Some(by) = colours {
            let used = |key: &(Colour, String)| zones.iter().any(|zone| fill(zone) == key.0);
            let keys = by.classes.keys().into_iter().chain([(UNKNOWN, "unknown".to_owned())]);
            self.keys.extend(
                keys.filter(used).map(|(colour, label)| (colour, format!("Zone: {label}"))),
            );
        }
        self
    }

    pub(crate) fn figure(&mut self, title: &str) -> Markup {
        let graticule = if self.has_graticule { self.graticule() } else { String::new() };
        let picture = html! {
            svg.map viewBox={ "0 0 " (WIDTH) " " (self.frame.rows) } role="img" aria-label=(title) {
                @for mark in &self.marks { (mark) }
                path.graticule d=(graticule) {}
                @for label in &self.labels { (label) }
            }
        };
        figure(title, &picture, &self.keys)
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
                false => path(points),
            }
        };
        lines.into_iter().map(draw).collect()
    }

    /// Beside a zone where no other is as near, or else on it.
    fn label_zone(&mut self, zone: usize, outlines: &[[f64; 4]], text: &str) {
        let [left, top, right, bottom] = outlines[zone];
        let [half_width, half_height] =
            [LETTER[0] * text.len() as f64 / 2.0 + 2.0, LETTER[1] / 2.0 + 1.0];
        let (x, y) = (left.midpoint(right), top.midpoint(bottom));
        let spots = [
            [x, top - half_height],
            [right + half_width, y],
            [left - half_width, y],
            [x, bottom + half_height],
        ];
        let is_clear = |&[x, y]: &[f64; 2]| {
            let [across, up] = [half_width + 4.0, half_height + 4.0];
            let own = [x - across, y - up, x + across, y + up];
            outlines
                .iter()
                .enumerate()
                .all(|(other, outline)| other == zone || !touch(&own, outline))
        };
        spots
            .into_iter()
            .filter(is_clear)
            .chain([[x, y]])
            .any(|spot| self.label(spot, text, "halo rank"));
    }

    /// Writes a text about a point, unless it would touch another or leave the map.
    fn label(&mut self, [x, y]: [f64; 2], text: &str, class: &str) -> bool {
        let [half_width, half_height] =
            [LETTER[0] * text.chars().count() as f64 / 2.0, LETTER[1] / 2.0];
        let own = [x - half_width, y - half_height, x + half_width, y + half_height];
        let fits = own[0] >= 0.0
            && own[1] >= 0.0
            && own[2] <= WIDTH as f64
            && own[3] <= self.frame.rows as f64;
        let is_free = fits && !self.taken.iter().any(|other| touch(&own, other));
        if is_free {
            self.taken.push(own);
            self.labels.push(html! { text class=(class) x=(px(x)) y=(px(y)) { (text) } });
        }
        is_free
    }

    fn scale_bar(&mut self) {
        let km_per_px = self.frame.lat_step_deg * KM_PER_DEG;
        let length_km = round_step(km_per_px * 90.0);
        let (length, y) = (px(length_km / km_per_px), self.frame.rows as f64 - 14.0);
        let left = px(WIDTH as f64 - 20.0 - length);
        let data = format!("M{left} {}v5h{length}v-5", y - 5.0);
        self.labels.push(html! { path.line stroke="#fff" stroke-width="5" d=(data) {} path.line stroke="#000" d=(data) {} });
        self.label(
            [left + length / 2.0, y - 16.0],
            &format!("{} km", stepped(length_km, length_km)),
            "halo",
        );
        self.taken.push([left, y - 6.0, left + length, y + 3.0]);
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
            self.label([x, 13.0], &name(wrap_lon_deg(lon), step, ['W', 'E']), "halo");
        }
        for lat in multiples(south, north, lat_step) {
            let (y, text) =
                (px((north - lat) / self.frame.lat_step_deg), name(lat, lat_step, ['S', 'N']));
            data += &format!("M0 {y}H{WIDTH}");
            self.label([text.chars().count() as f64 * LETTER[0] / 2.0 + 1.0, y], &text, "halo");
        }
        data
    }
}

fn touch(a: &[f64; 4], b: &[f64; 4]) -> bool {
    a[0] < b[2] && b[0] < a[2] && a[1] < b[3] && b[1] < a[3]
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
