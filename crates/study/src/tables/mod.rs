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

mod climate;
pub(crate) mod context;
mod costs;
mod farms;
mod map;
mod weather;
mod yields;
mod zones;

use offing_core::{ColumnSpec, Geometry, Kind, Table, Value};
use offing_report::{Role, VectorLayer};

use crate::config::Costs;
use crate::plan::Machine;
use crate::stages::Assessment;
use crate::stages::periods::TurbineYield;
use crate::stages::ranking::Ranked;

/// What the tables are made from.
#[derive(Default)]
pub(crate) struct Findings<'a> {
    pub(crate) zones: &'a [Assessment<'a>],
    pub(crate) ranked: &'a [Ranked<'a>],
    pub(crate) machines: &'a [Machine],
    pub(crate) costs: Option<&'a Costs>,
    pub(crate) tally: Option<&'a offing_siting::Tally>,
    pub(crate) synthetic: bool,
}

pub(crate) struct Tables {
    /// The turbines, then the zones in rank order.
    pub(crate) layers: [VectorLayer; 2],
    others: Vec<Table>,
    has_map: bool,
}

/// These are written even without rows.
const ALWAYS: [&str; 4] = ["zones", "climate", "yield", "wind_rose"];

impl Tables {
    pub(crate) fn new(findings: &Findings) -> Tables {
        let Findings { zones, ranked, machines, costs, tally, synthetic } = *findings;
        let (turbines, points) = farms::turbines(ranked);
        let areas = Geometry::Areas(
            ranked.iter().map(|ranked| ranked.zone.zone.shape.polygons()).collect(),
        );
        let mut layers = [
            VectorLayer { role: Role::Turbines, table: turbines, geometry: points },
            VectorLayer { role: Role::Zones, table: zones::table(ranked), geometry: areas },
        ];
        let mut others = vec![
            climate::table(zones),
            yields::table(zones),
            climate::rose_table(zones),
            climate::histogram_table(zones),
            context::power_curves(machines),
            farms::farm(ranked),
            farms::losses(ranked),
            farms::uncertainty(ranked),
            weather::extremes(zones),
            weather::access(zones),
            costs::table(ranked, costs),
            map::potential(tally),
            map::supply(tally),
            map::exclusions(tally),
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
        self.layers.iter().map(|layer| &layer.table).chain(&self.others)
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

/// One turbine at one zone, over `all`.
#[derive(Clone, Copy)]
struct Choice<'a> {
    ranked: &'a Ranked<'a>,
    result: &'a TurbineYield<'a>,
}

impl Choice<'_> {
    fn zone_id(&self) -> &str {
        &self.ranked.zone.zone.id
    }

    fn turbine_id(&self) -> &str {
        self.result.installed.turbine.id()
    }

    fn is_best(&self) -> bool {
        self.ranked.best.is_some_and(|best| std::ptr::eq(best, self.result))
    }

    fn cost(&self) -> Option<&offing_economics::Cost> {
        self.result.cost.as_deref()
    }
}

/// In the order of the config.
fn choices<'a>(ranked: &'a [Ranked]) -> impl Iterator<Item = Choice<'a>> {
    let mut zones: Vec<&Ranked> = ranked.iter().collect();
    zones.sort_by_key(|ranked| ranked.index);
    zones
        .into_iter()
        .flat_map(|ranked| ranked.zone.yields().iter().map(move |result| Choice { ranked, result }))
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
