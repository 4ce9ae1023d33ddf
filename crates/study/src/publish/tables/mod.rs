//! The result tables. Each column is declared here once; every format and the results reference
//! come from these declarations.

/// Declares columns as `name Kind "unit" "meaning" => |row| value;`. A value may use `?`.
macro_rules! columns {
    ($row_type:ty; $($name:ident $kind:ident $unit:literal $meaning:literal => |$row:ident| $value:expr;)+) => {
        vec![$(offing_core::Column::<$row_type> {
            spec: offing_core::ColumnSpec {
                name: stringify!($name),
                kind: offing_core::Kind::$kind,
                unit: $unit,
                meaning: $meaning,
            },
            value: |$row| Some(offing_core::Value::from($value)),
        }),+]
    };
}

mod assurance;
mod climate;
pub(crate) mod context;
mod costs;
mod farms;
mod finance;
mod map;
mod plant;
pub(crate) mod rotor;
mod stations;
mod suitability;
mod uses;
mod views;
mod wakes;
mod weather;
mod yields;
mod zones;

use offing_core::{ColumnSpec, Geometry, Kind, Table, Value};
use offing_report::{Role, VectorLayer};

pub(super) use self::zones::columns as zone_columns;
use super::findings::Findings;

pub(crate) struct Tables {
    /// The turbines, the zones in rank order, the cables, the substations, the lines of sight, the
    /// viewpoints and the stations.
    pub(crate) layers: [VectorLayer; 7],
    others: Vec<Table>,
    has_map: bool,
}

/// These are written even without rows.
const ALWAYS: [&str; 4] = ["zones", "climate", "yield", "wind_rose"];

impl Tables {
    pub(crate) fn new(findings: &Findings) -> Tables {
        let (ranked, yields) = (findings.ranked(), yields::rows(findings));
        let (station_points, places) = stations::points(findings);
        let (turbines, points) = farms::turbines(findings);
        let areas =
            Geometry::Areas(ranked.iter().map(|zone| zone.survey.zone.shape.polygons()).collect());
        let ((cables, lines), (substations, ends)) =
            (plant::cables(findings), plant::substations(findings));
        let ((sights, sight_lines), (viewpoints, eyes)) =
            (views::visibility(findings), views::viewpoints(findings));
        let mut layers = [
            VectorLayer { role: Role::Turbines, table: turbines, geometry: points },
            VectorLayer { role: Role::Zones, table: zones::table(&ranked), geometry: areas },
            VectorLayer { role: Role::PowerGrid, table: cables, geometry: lines },
            VectorLayer { role: Role::PowerGrid, table: substations, geometry: ends },
            VectorLayer { role: Role::Stations, table: sights, geometry: sight_lines },
            VectorLayer { role: Role::Stations, table: viewpoints, geometry: eyes },
            VectorLayer { role: Role::Stations, table: station_points, geometry: places },
        ];
        let Findings { tally, synthetic, .. } = *findings;
        let mut others = vec![
            climate::table(findings),
            yields::table(&yields),
            climate::rose_table(findings),
            climate::histogram_table(findings),
            context::power_curves(&findings.candidates),
            farms::farm(findings),
            farms::losses(findings),
            farms::uncertainty(findings),
            farms::periods(findings),
            farms::metered(findings),
            wakes::between(findings),
            weather::extremes(&findings.zones),
            weather::access(&findings.zones),
            plant::crossings(findings),
            costs::table(findings),
            costs::capex(findings),
            finance::table(findings),
            finance::cashflow(findings),
            assurance::sensitivity(&ranked),
            assurance::rank_errors(findings),
            assurance::scenarios(findings),
            suitability::criteria(findings),
            suitability::weights(findings),
            views::skyline(findings),
            map::potential(tally, findings.yield_source),
            map::supply(tally),
            map::exclusions(tally),
            stations::statistics(findings),
            stations::records(findings),
            stations::correlation(findings.references),
            uses::hydrogen(findings),
            uses::pumping(&yields, findings.pumping),
        ];
        layers
            .iter_mut()
            .map(|layer| &mut layer.table)
            .chain(&mut others)
            .for_each(|table| label(table, synthetic));
        Tables { layers, others, has_map: tally.is_some() }
    }

    pub(crate) fn zones(&self) -> &Table {
        &self.layers[1].table
    }

    pub(crate) fn all(&self) -> impl Iterator<Item = &Table> {
        // The stations' layer repeats their records.
        self.layers[..6].iter().map(|layer| &layer.table).chain(&self.others)
    }

    pub(crate) fn written(&self) -> Vec<&Table> {
        self.all()
            .filter(|table| {
                !table.rows.is_empty()
                    || ALWAYS.contains(&table.name)
                    || (table.name == "potential" && self.has_map)
            })
            .collect()
    }
}

/// Marks a table of invented figures as such.
pub(crate) fn label(table: &mut Table, synthetic: bool) {
    if !synthetic {
        return;
    }
    let meaning = "The inputs are invented";
    table.columns.push(ColumnSpec { name: "synthetic", kind: Kind::Boolean, unit: "", meaning });
    table.rows.iter_mut().for_each(|row| row.push(Value::Boolean(true)));
}
