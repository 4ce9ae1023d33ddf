//! The vector layers on a map, and their names.

use maud::html;
use offing_core::{Geometry, LonLat, Rings};

use super::labels::PLACE;
use super::{Map, Swatch};
use crate::draw::names::{Area, cut_to};
use crate::draw::{Colour, EXCLUSION_OPACITY, FAILED, UNKNOWN, ZONE_OPACITY, extent, px};
use crate::layers::{Subject, exclusion_colour, exclusion_key};
use crate::ranking::{Ranking, ZoneColours};
use crate::rows::{Row, Rows};
use crate::{Results, VectorLayer, column};

const MOST_RANKS: usize = 30;
const MOST_NAMES: usize = 10;
/// More could not be told apart by colour, and their legend would not fit the first page.
const MOST_EXCLUSIONS: usize = 7;
const LONGEST_NAME: usize = 22;
/// Of one layer's path data. More would swell the page, and hide more than it shows.
pub(super) const MOST_BYTES: usize = 150_000;
const WHITE: Colour = Colour(0xffffff);

impl Map {
    /// Draws the layers of some subjects, the last on top.
    pub(crate) fn context(&mut self, results: &Results, subjects: &[Subject]) -> &mut Map {
        for layer in subjects.iter().flat_map(|subject| results.layers(*subject)) {
            let (subject, colour) = (layer.subject(), layer.subject().colour());
            let (class, swatch, data) = match &layer.geometry {
                Geometry::Areas(areas) if subject == Subject::Exclusions => {
                    self.exclusions(results, layer, areas);
                    continue;
                }
                Geometry::Areas(areas) => {
                    ("land", Swatch::Area, self.lines(areas.iter().flatten().flatten()))
                }
                Geometry::Lines(lines) => {
                    let class = match subject {
                        Subject::Boundary => "thin dashed",
                        Subject::Contours => "thin faint",
                        _ => "thin",
                    };
                    let swatch =
                        if subject == Subject::Boundary { Swatch::Dashes } else { Swatch::Line };
                    (class, swatch, self.lines(lines.iter().flatten()))
                }
                Geometry::Points(points) => {
                    let dots = points.iter().map(|point| self.lines([&vec![*point]]));
                    let dots = dots.filter(|dot| !dot.is_empty()).map(|dot| dot + "h0").collect();
                    let is_afar = subject == Subject::Neighbours && self.has_graticule;
                    (if is_afar { "dots small" } else { "dots" }, Swatch::Dot, dots)
                }
            };
            if !data.is_empty() && data.len() <= MOST_BYTES {
                let is_area = swatch == Swatch::Area;
                self.marks.push(html! { path class=(class) fill=[is_area.then_some(colour)] stroke=[(!is_area).then_some(colour)] d=(data) {} });
                if subject != Subject::Shore {
                    self.key(swatch, colour, layer.title());
                }
            }
        }
        self
    }

    /// Draws the zones, each with its rank where there is room, and on a large map with its name.
    pub(crate) fn zones(&mut self, results: &Results, colours: Option<&ZoneColours>) -> &mut Map {
        let Some(VectorLayer { geometry: Geometry::Areas(areas), .. }) =
            results.layers(Subject::Zones).next()
        else {
            return self;
        };
        let ranking = Ranking::of(results);
        let (zones, winner) =
            (&ranking.zones, ranking.winner().filter(|_| ranking.zones.0.len() > 1));
        let colour_of = |zone: Row| colours.and_then(|own| own.colour_of(zone));
        let mut outlines: Vec<Area> = Vec::new();
        let mut marks = Vec::new();
        for (zone, area) in zones.iter().zip(areas) {
            let [left, top, right, bottom] = self.around(area.iter().flatten().flatten());
            let [x, y] = [left.midpoint(right), top.midpoint(bottom)].map(px);
            let data = match (right - left).max(bottom - top) < 8.0 {
                true => format!("M{} {y}a4 4 0 1 0 8 0a4 4 0 1 0-8 0", px(x - 4.0)),
                false => self.lines(area.iter().flatten()),
            };
            let is_first = winner.is_some_and(|own| own.index == zone.index);
            marks.push(html! {
                path.zone.first[is_first] fill=(colour_of(zone).unwrap_or(WHITE)) d=(data) {
                    @if self.is_large || zone.index < MOST_RANKS { title { (zone.value(column::rank)) ". " (zone.text(column::zone)) } }
                }
                @if zone.denies(column::passes) {
                    path.thin stroke=(FAILED) d=(format!("M{} {}l10 10m0-10l-10 10", px(x - 5.0), px(y - 5.0))) {}
                }
            });
            outlines.push([
                left.min(x - 4.0),
                top.min(y - 4.0),
                right.max(x + 4.0),
                bottom.max(y + 4.0),
            ]);
        }
        // The best goes on top.
        self.marks.push(
            html! { g fill-opacity=(ZONE_OPACITY) { @for mark in marks.iter().rev() { (mark) } } },
        );
        let farms: Vec<Area> =
            self.named(results, Subject::Neighbours).into_iter().map(|own| own.1).collect();
        for zone in zones.iter().take(MOST_RANKS) {
            self.label_zone(zone, &outlines, &farms);
        }
        self.labels.taken.extend(&outlines);

        let mut keys = Vec::new();
        if let Some(by) = colours {
            keys.push(
                Swatch::Heading.key(WHITE, &format!("Zones by {}", by.figure.title.to_lowercase())),
            );
            let classes = by.used().into_iter().map(|class| &by.classes.0[class]);
            keys.extend(classes.map(|class| Swatch::Area.key(class.colour, &class.label)));
            if zones.iter().any(|zone| colour_of(zone).is_none() && !zone.denies(column::passes)) {
                keys.push(Swatch::Area.key(WHITE, "Untested, or without that figure"));
            }
        }
        if zones.iter().any(|zone| zone.denies(column::passes)) {
            keys.push(Swatch::Cross.key(UNKNOWN, "Fails screening"));
        }
        self.zone_keys = keys;
        self
    }

    /// Names what lies about the zones, where there is room: of each kind, those nearest the best zone.
    pub(crate) fn names(&mut self, results: &Results) -> &mut Map {
        let best =
            results.rows("zones").first().and_then(Row::place).map(|at| self.frame.locate(at));
        let [best_x, best_y] = best.unwrap_or_default();
        let is_in_view = |area: &Area| {
            area[2] > 0.0
                && area[3] > 0.0
                && area[0] < self.frame.columns as f64
                && area[1] < self.frame.rows as f64
        };
        let kinds = [
            Subject::Stations,
            Subject::Ports,
            Subject::Viewpoints,
            Subject::Neighbours,
            Subject::Substations,
        ]
        .map(|subject| {
            let mut named = self.named(results, subject);
            named.retain(|(name, area)| !name.is_empty() && is_in_view(area));
            named.sort_by_key(|(_, area)| (area[0] - best_x).hypot(area[1] - best_y) as u32);
            named.into_iter().take(MOST_NAMES)
        });
        for (name, area) in kinds.into_iter().flatten() {
            self.labels.beside(area, &shortened(name), PLACE, &[]);
        }
        self
    }

    /// The things of a subject, each with the room that it takes.
    fn named<'a>(&self, results: &'a Results, subject: Subject) -> Vec<(&'a str, Area)> {
        let name = match subject {
            Subject::Stations => column::station,
            Subject::Viewpoints => column::viewpoint,
            _ => column::name,
        };
        let of_layer = |layer: &'a VectorLayer| -> Vec<(&'a str, Area)> {
            let names = Rows::of(Some(&layer.table)).0.into_iter().map(|row| row.text(name));
            match &layer.geometry {
                _ if subject == Subject::Neighbours => (layer.farms().iter())
                    .map(|farm| {
                        (
                            farm[0].0.text(column::neighbour),
                            self.around(farm.iter().map(|own| &own.1)),
                        )
                    })
                    .collect(),
                Geometry::Points(points) => {
                    names.zip(points.iter().map(|point| self.around([point].into_iter()))).collect()
                }
                Geometry::Lines(_) | Geometry::Areas(_) => Vec::new(),
            }
        };
        let padded = |(name, [left, top, right, bottom]): (&'a str, Area)| {
            (name, [left - 2.0, top - 2.0, right + 2.0, bottom + 2.0])
        };
        results.layers(subject).flat_map(of_layer).map(padded).collect()
    }

    fn exclusions(&mut self, results: &Results, layer: &VectorLayer, areas: &[Vec<Rings>]) {
        let mut bytes = 0;
        for (exclusion, area) in Rows::of(Some(&layer.table)).iter().zip(areas) {
            let (colour, key) = match areas.len() {
                all if all > MOST_EXCLUSIONS => {
                    (exclusion_colour(0), format!("Excluded, by {all} layers"))
                }
                _ => (
                    exclusion_colour(results.exclusion_number(exclusion)),
                    exclusion_key(exclusion),
                ),
            };
            let data = self.lines(area.iter().flatten());
            if bytes + data.len() > MOST_BYTES {
                self.key(Swatch::Area, WHITE, &format!("{key} (too intricate to draw here)"));
            } else if !data.is_empty() {
                bytes += data.len();
                self.marks.push(html! { path.excluded fill=(colour) fill-opacity=(EXCLUSION_OPACITY * 1.5) stroke=(colour) d=(data) {} });
                self.key(Swatch::Tint, colour, &key);
            }
        }
    }

    /// Beside a zone where no other is as near and it hides no farm, or else on it.
    fn label_zone(&mut self, zone: Row, outlines: &[Area], farms: &[Area]) {
        let ([left, top, right, bottom], rank) =
            (outlines[zone.index], zone.value(column::rank).to_string());
        let others = outlines.iter().enumerate().filter(|other| other.0 != zone.index);
        let others: Vec<Area> = others
            .map(|(_, own)| [own[0] - 4.0, own[1] - 4.0, own[2] + 4.0, own[3] + 4.0])
            .chain(farms.iter().copied())
            .collect();
        let class = if zone.index == 0 { "rank first" } else { "rank" };
        let name = (self.is_large && zone.index < MOST_NAMES)
            .then(|| format!("{rank}. {}", shortened(zone.text(column::zone))));
        let mut texts = name.iter().chain([&rank]);
        if !texts.any(|text| self.labels.beside(outlines[zone.index], text, class, &others)) {
            self.labels.at([left.midpoint(right), top.midpoint(bottom)], &rank, class);
        }
    }

    fn around<'a>(&self, places: impl Iterator<Item = &'a LonLat> + Clone) -> Area {
        let along = |axis: usize| {
            extent(places.clone().map(|place| self.frame.locate(*place)[axis])).unwrap_or_default()
        };
        let [[left, right], [top, bottom]] = [0, 1].map(along);
        [left, top, right, bottom]
    }
}

pub(super) fn shortened(name: &str) -> String {
    cut_to(name, LONGEST_NAME)
}
