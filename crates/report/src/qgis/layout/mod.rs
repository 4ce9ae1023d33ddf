//! The print layouts, on A4: one of the whole study, and an atlas with a page for each zone.

mod items;

use maud::{Markup, html};
use offing_core::text::count;

use self::items::{Place, TableColumn};
use super::canvas::Canvas;
use super::symbols::Lettering;
use super::text::{figure_with_unit, inert, shortened};
use super::tree::{Content, DEPTH_THEME, Entry, View};
use crate::column::Column;
use crate::draw::round_step;
use crate::layers::Subject;
use crate::ranking::Ranking;
use crate::rows::Row;
use crate::view::shaped;
use crate::{Results, column};

const PAGE: Place = Place { x: 0.0, y: 0.0, width: 297.0, height: 210.0 };
const MARGIN_MM: f64 = 10.0;
/// Beside the map, for the names of its meridians and parallels.
const GRATICULE_MM: f64 = 5.0;
const LEGEND_COLUMN_MM: f64 = 60.0;
/// One column of the legend has room for the other layers and this many exclusions.
const EXCLUSIONS_IN_A_COLUMN: usize = 9;
/// They take the room of so many exclusions.
const KEYS_OF_CABLES: usize = 4;
const TABLE_HEADING_MM: f64 = 4.8;
const TABLE_ROW_MM: f64 = 4.6;

/// What both layouts share.
struct Sheet<'a> {
    canvas: &'a Canvas,
    credits: String,
    /// Says so, once the layers hold the results of another run.
    staleness: String,
    /// A page that is handed round alone must show that its figures have doubts.
    caution: String,
    /// All the room for the map and a table under it.
    field: Place,
    legend_columns: usize,
}

pub(super) fn layouts(results: &Results, canvas: &Canvas, entries: &[Entry]) -> Markup {
    let (sheet, ranking) = (Sheet::new(results, canvas, entries), Ranking::of(results));
    let zones =
        entries.iter().find(|entry| entry.is(Subject::Zones)).filter(|_| !ranking.zones.is_empty());
    html! {
        (overview(results, &sheet, &ranking, zones))
        @if let Some(zones) = zones { (atlas(results, &sheet, &ranking, zones, entries)) }
    }
}

fn overview(results: &Results, sheet: &Sheet, ranking: &Ranking, zones: Option<&Entry>) -> Markup {
    let [left, bottom, right, top] = sheet.canvas.extent;
    let height = (sheet.field.width * (top - bottom) / (right - left)).min(sheet.field.height);
    let map = Place { height, ..sheet.field };
    let room = sheet.under(map);
    let rows = ((room.height - TABLE_HEADING_MM) / TABLE_ROW_MM) as usize;
    let zones = zones.filter(|_| sheet.legend_columns == 1 && rows >= ranking.zones.0.len().min(3));
    let [west, south, east, north] = results.frame();
    let steps_deg = [(east - west) / 7.0, (north - south) / 5.0].map(round_step);
    let answer = match ranking.zones.first() {
        Some(first) => {
            let figure = ranking.merit(first).map(|_| ranking.figure());
            let figure = figure.map(|own| format!(". {} {}", own.title, own.with_unit(first)));
            let tied = offing_core::text::list(ranking.tied().distinct(column::zone), 2);
            format!(
                "{}: {}{}.{}",
                ranking.verdict(first),
                first.text(column::zone),
                figure.unwrap_or_default(),
                if tied.is_empty() { tied } else { format!(" Tied with {tied}.") }
            )
        }
        None => results.potential().unwrap_or_default(),
    };
    html! {
        Layout name="Overview" units="mm" printResolution="300" {
            (sheet.furniture(&inert(&results.title()), &inert(&answer), map))
            (items::main_map(map, sheet.extent_for(map), None, &items::graticule(sheet.canvas, Some(steps_deg))))
            // A map of half the world has neither one scale nor one north.
            @if sheet.canvas.is_true_to_scale { (scale_and_arrow()) }
            @if let Some(zones) = zones { (items::table(room, zones, Some(rows), &columns(ranking, &[("Rank", column::rank), ("Zone", column::zone)]))) }
        }
    }
}

fn atlas(
    results: &Results,
    sheet: &Sheet,
    ranking: &Ranking,
    zones: &Entry,
    entries: &[Entry],
) -> Markup {
    let (field, rank) = (sheet.field, column::rank);
    let map =
        Place { height: field.height - GRATICULE_MM - TABLE_HEADING_MM - TABLE_ROW_MM, ..field };
    let inset = Place {
        x: PAGE.width - MARGIN_MM - 56.0,
        y: field.y + field.height - 38.0,
        width: 56.0,
        height: 38.0,
    };
    // Within one zone the other rasters are nearly flat.
    let theme = results.depth_raster().map(|_| DEPTH_THEME);
    let view = View::on_opening(results);
    let is_ground = |entry: &&Entry| match entry.content {
        Content::Raster(_) => view.shows(entry),
        _ => [Subject::Cables, Subject::Boundary, Subject::Shore, Subject::Land]
            .into_iter()
            .any(|own| entry.is(own)),
    };
    let ground: Vec<&Entry> = entries.iter().filter(is_ground).collect();
    let name = format!("{rank} || '. ' || {}", column::zone);
    let study = format!(
        "{}. Zone [% {rank} %] of {} by rank.",
        inert(&results.title()),
        ranking.zones.0.len()
    );
    html! {
        Layout name="Zone atlas" units="mm" printResolution="300" {
            (sheet.furniture(&format!("[% {name} %]"), &study, map))
            (items::main_map(map, sheet.extent_for(map), theme, &html! { (items::graticule(sheet.canvas, None)) @if !sheet.canvas.is_true_to_scale { (items::in_the_zones_utm()) } AtlasMap atlasDriven="1" scalingMode="2" margin="0.8" {} }))
            (scale_and_arrow())
            (items::locator(inset, sheet.extent_for(inset), &ground))
            (items::table(sheet.under(map), zones, None, &columns(ranking, &[("Turbine", column::best_turbine)])))
            Atlas enabled="1" coverageLayer=(zones.id) hideCoverage="0" sortFeatures="1" sortKey=(rank.name()) sortAscending="1"
                pageNameExpression=(name) filenamePattern={ "'zone_' || " (rank) } {}
        }
    }
}

/// A saved copy of the project outlives its results. Its table then has the new figures, but its words and
/// its classes of colour are the old ones. A weighted sum of the leading figures tells when.
fn staleness(results: &Results, entries: &[Entry]) -> String {
    let (table, columns) = match results.rows("zones").is_empty() {
        true => ("potential", [column::area_km2, column::capacity_gw, column::energy_twh]),
        false => ("zones", [column::lon, column::lat, Ranking::of(results).figure().column]),
    };
    let Some(entry) = entries.iter().find(|own| own.source.ends_with(&format!("={table}"))) else {
        return String::new();
    };
    let weighted = |row: Row| {
        (row.index + 1) as f64
            * columns.iter().filter_map(|own| row.number(*own)).map(f64::abs).sum::<f64>()
    };
    let sum: f64 = results.rows(table).iter().map(weighted).sum();
    let terms = columns.map(|own| format!("abs(coalesce({own}, 0))")).join(" + ");
    format!(
        "[% if(abs(aggregate('{}', 'sum', $id * ({terms})) - {sum}) <= {:.9}, '', \
         'OUT OF DATE: open the new study.qgz. ') %]",
        entry.id,
        sum * 1e-7
    )
}

/// Over the legend, where they hide nothing of the map.
fn scale_and_arrow() -> Markup {
    let right = PAGE.width - MARGIN_MM;
    html! {
        (items::scale_bar(Place { x: right - LEGEND_COLUMN_MM + 3.0, y: 16.5, width: 45.0, height: 7.0 }))
        (items::north_arrow(Place { x: right - 7.0, y: 16.0, width: 6.5, height: 9.0 }))
    }
}

/// Some headings with their columns, then how a zone came out of screening, and its figures.
fn columns(ranking: &Ranking, names: &[(&str, Column)]) -> Vec<TableColumn> {
    let text = |heading: &str, own: String| TableColumn {
        heading: heading.to_owned(),
        // The page has no room for a long text.
        expression: shortened(&own, 22),
        is_text: true,
    };
    let names = names.iter().filter(|(_, column)| {
        ranking.zones.iter().any(|zone| !zone.value(*column).to_string().is_empty())
    });
    let names = names.map(|(heading, column)| text(heading, format!("to_string({column})")));
    let passes = column::passes;
    let screening = format!(
        "CASE WHEN {passes} IS NULL THEN 'untested' WHEN {passes} THEN 'passes' ELSE 'fails' END"
    );
    let figures = ranking.figures().into_iter().map(|own| TableColumn {
        heading: own.title.replace("Farm capacity", "Capacity"),
        expression: figure_with_unit(own),
        is_text: false,
    });
    names.chain([text("Screening", screening)]).chain(figures).collect()
}

impl<'a> Sheet<'a> {
    fn new(results: &Results, canvas: &'a Canvas, entries: &[Entry]) -> Sheet<'a> {
        /// Of the credits' small print.
        const LETTERS_IN_A_LINE: usize = 230;
        const LINE_MM: f64 = 2.5;
        let credits = results.manifest["credits"].as_array().into_iter().flatten();
        let credits: Vec<&str> = credits.filter_map(|credit| credit.as_str()).collect();
        let credits = format!(
            "A screening study by Offing {}, not for navigation. White has no data. Projection: {}. {}",
            results.manifest["version"].as_str().unwrap_or_default(),
            canvas.crs_name,
            credits.join(" ")
        );
        let credits_mm = credits.len().div_ceil(LETTERS_IN_A_LINE) as f64 * LINE_MM;
        let exclusions = results.rows("exclusion_areas").0.len();
        let keys = exclusions + if results.rows("cables").is_empty() { 0 } else { KEYS_OF_CABLES };
        let legend_columns = 1 + (keys.saturating_sub(EXCLUSIONS_IN_A_COLUMN)).div_ceil(30);
        let (x, y) = (MARGIN_MM + GRATICULE_MM, 25.0);
        let field = Place {
            x,
            y,
            width: PAGE.width - MARGIN_MM - x - LEGEND_COLUMN_MM * legend_columns as f64,
            height: PAGE.height - MARGIN_MM - credits_mm - GRATICULE_MM - y,
        };
        let caution = match results.manifest["warnings"].as_array().map_or(0, Vec::len) {
            0 => String::new(),
            all => format!(" Read it with the report's {}.", count(all, "warning")),
        };
        Sheet {
            canvas,
            credits,
            staleness: staleness(results, entries),
            caution,
            field,
            legend_columns,
        }
    }

    /// The page, its texts, and the map's legend.
    fn furniture(&self, title: &str, subtitle: &str, map: Place) -> Markup {
        let line = |y, height| Place {
            x: self.field.x,
            y,
            width: PAGE.width - MARGIN_MM - self.field.x,
            height,
        };
        let right = map.x + map.width;
        let credits_y = self.field.y + self.field.height + GRATICULE_MM;
        let legend =
            Place { x: right + 4.0, width: PAGE.width - MARGIN_MM - right - 4.0, ..self.field };
        html! {
            (items::page(PAGE))
            (items::label("Title", line(MARGIN_MM - 1.0, 7.0), title, Lettering::bold(15.0)))
            (items::label("Subtitle", Place { width: PAGE.width - MARGIN_MM - LEGEND_COLUMN_MM - map.x, ..line(17.0, 8.0) }, &format!("{}{subtitle}{}", self.staleness, self.caution), Lettering::plain(9.5)))
            (items::legend(legend, self.legend_columns))
            (items::label("Credits", line(credits_y, PAGE.height - credits_y - 4.0), &inert(&self.credits), Lettering::plain(5.5)))
        }
    }

    /// The study's extent in the shape of a box on the page, so that nothing is stretched.
    fn extent_for(&self, map: Place) -> offing_core::Bounds {
        shaped(self.canvas.extent, [map.height / map.width; 2])
    }

    /// The room that a map leaves for a table.
    fn under(&self, map: Place) -> Place {
        let y = map.y + map.height + GRATICULE_MM;
        Place { y, height: self.field.y + self.field.height + GRATICULE_MM - 1.0 - y, ..self.field }
    }
}
