//! The kinds of cable and of substation, as the report and QGIS both draw them.

use std::collections::HashSet;

use offing_core::{Geometry, LonLat};

use crate::draw::Colour;
use crate::layers::Subject;
use crate::rows::{Row, Rows};
use crate::{Results, column};

pub(crate) const ARRAY: &str = "array";
pub(crate) const OFFSHORE: &str = "offshore";
pub(crate) const GRID: &str = "grid";
/// The name of the place where a small farm's strings meet.
const JOINT: &str = "Joint";
const MOST_ROUTES: usize = 10;
pub(crate) const EXPORT_COLOUR: Colour = Colour(0xd7191c);

/// Cables that are drawn alike.
pub(crate) struct CableClass {
    pub(crate) kind: &'static str,
    /// Only the array's are told apart by it.
    pub(crate) size_mm2: Option<f64>,
    pub(crate) label: String,
    pub(crate) colour: Colour,
    pub(crate) width_mm: f64,
    pub(crate) is_dashed: bool,
}

/// A kind of place on a farm's way to the grid.
pub(crate) struct StopClass {
    pub(crate) kind: &'static str,
    label: &'static str,
    /// As QGIS and the report's style sheet call it.
    pub(crate) shape: &'static str,
    pub(crate) size_mm: f64,
}

pub(crate) const STOPS: [StopClass; 3] = [
    StopClass { kind: OFFSHORE, label: "Offshore substation", shape: "square", size_mm: 2.2 },
    StopClass { kind: "landfall", label: "Landfall", shape: "diamond", size_mm: 2.8 },
    StopClass { kind: GRID, label: "Grid connection", shape: "star", size_mm: 4.0 },
];

impl StopClass {
    /// Its key in a legend of some rows of `substations`.
    pub(crate) fn label(&self, stops: &Rows) -> &'static str {
        let own = stops.with(column::kind, self.kind);
        match own.with(column::name, JOINT).0.len() {
            joints if joints == 0 || self.kind != OFFSHORE => self.label,
            joints if joints == own.0.len() => "Joint, without a platform",
            _ => "Offshore substation or joint",
        }
    }
}

impl CableClass {
    /// Those that some cables have. A larger array cable is wider and darker.
    pub(crate) fn all_of(cables: &Rows) -> Vec<CableClass> {
        let mut sizes_mm2 = cables.with(column::kind, ARRAY).numbers(column::size_mm2);
        sizes_mm2.sort_by(f64::total_cmp);
        sizes_mm2.dedup();
        let array = sizes_mm2.iter().enumerate().map(|(index, size_mm2)| {
            let share = index as f64 / (sizes_mm2.len() - 1).max(1) as f64;
            CableClass {
                kind: ARRAY,
                size_mm2: Some(*size_mm2),
                label: format!("Array cable, {size_mm2}\u{a0}mm²"),
                colour: Colour::along(&[0x5c6773, 0x11181f], share),
                width_mm: 0.25 + 0.3 * share,
                is_dashed: false,
            }
        });
        let export = |kind, label: &str, is_dashed| CableClass {
            kind,
            size_mm2: None,
            label: label.to_owned(),
            colour: EXPORT_COLOUR,
            width_mm: 0.45,
            is_dashed,
        };
        let exports = [
            export("export_sea", "Export cable at sea", false),
            export("export_land", "Export cable on land", true),
        ];
        array.chain(exports).filter(|own| cables.iter().any(|row| own.holds(row))).collect()
    }

    pub(crate) fn holds(&self, cable: Row) -> bool {
        cable.text(column::kind) == self.kind
            && (self.size_mm2.is_none() || cable.number(column::size_mm2) == self.size_mm2)
    }
}

impl Results<'_> {
    /// The row of a table for a zone's best turbine, over the whole record.
    pub(crate) fn of_best(&self, table: &str, zone: Row) -> Option<Row<'_>> {
        let rows = self.rows(table).with(column::zone, zone.text(column::zone));
        let is_whole = |row: &Row| ["", "all"].contains(&row.text(column::period));
        rows.with(column::turbine, zone.text(column::best_turbine)).iter().find(is_whole)
    }

    /// Of a table with `is_best`: the rows of each zone's best farm.
    pub(crate) fn of_best_farms(&self, table: &str) -> Rows<'_> {
        self.rows(table).keep(|row| !row.denies(column::is_best))
    }

    /// The zones whose routes are drawn from afar. More would hide the zones.
    pub(crate) fn zones_with_routes(&self) -> Vec<&str> {
        self.rows("zones").iter().take(MOST_ROUTES).map(|zone| zone.text(column::zone)).collect()
    }

    /// Those that have a name which the power grid's own points do not show, each once.
    pub(crate) fn grid_points_to_name(&self) -> Vec<Row<'_>> {
        let mut seen: HashSet<&str> =
            self.rows("power_grid_points").distinct(column::name).into_iter().collect();
        let is_new =
            |row: &Row| row.place().is_some_and(|at| at.to_string() != row.text(column::name));
        let points = self.of_best_farms("substations").with(column::kind, GRID).keep(is_new);
        let leading = self.zones_with_routes();
        let points = points.keep(|row| leading.contains(&row.text(column::zone)));
        points.iter().filter(|row| seen.insert(row.text(column::name))).collect()
    }

    /// The course of a row of `cables`.
    pub(crate) fn course(&self, cable: Row) -> &[Vec<LonLat>] {
        match self.layers(Subject::Cables).next().map(|layer| &layer.geometry) {
            Some(Geometry::Lines(lines)) => &lines[cable.index],
            _ => &[],
        }
    }
}
