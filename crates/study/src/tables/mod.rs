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
pub(crate) mod rotor;
mod stations;
mod uses;
mod weather;
mod yields;
mod zones;

use offing_core::{ColumnSpec, Geometry, Kind, Table, Value};
use offing_report::{Role, VectorLayer};

use crate::config::{Costs, Pumping};
use crate::plan::Machine;
use crate::stages::Assessment;
use crate::stages::periods::TurbineYield;
use crate::stages::ranking::Ranked;
use crate::stages::stations::{Assessed, Reference};

/// What the tables are made from.
#[derive(Default)]
pub(crate) struct Findings<'a> {
    pub(crate) zones: &'a [Assessment<'a>],
    pub(crate) ranked: &'a [Ranked<'a>],
    pub(crate) stations: &'a [Assessed<'a>],
    pub(crate) references: &'a [Reference<'a>],
    pub(crate) pumping: Option<&'a Pumping>,
    pub(crate) machines: &'a [Machine],
    pub(crate) costs: Option<&'a Costs>,
    pub(crate) tally: Option<&'a offing_siting::Tally>,
    pub(crate) synthetic: bool,
}

pub(crate) struct Tables {
    /// The turbines, the zones in rank order, and the stations.
    pub(crate) layers: [VectorLayer; 3],
    others: Vec<Table>,
    has_map: bool,
}

/// These are written even without rows.
const ALWAYS: [&str; 4] = ["zones", "climate", "yield", "wind_rose"];

impl Tables {
    pub(crate) fn new(findings: &Findings) -> Tables {
        let Findings {
            zones,
            ranked,
            stations,
            references,
            pumping,
            machines,
            costs,
            tally,
            synthetic,
        } = *findings;
        let (choices, yields) = (choices(ranked, stations), yields::rows(zones, stations));
        let (station_points, places) = stations::points(stations);
        let (turbines, points) = farms::turbines(&choices);
        let areas = Geometry::Areas(
            ranked.iter().map(|ranked| ranked.zone.zone.shape.polygons()).collect(),
        );
        let mut layers = [
            VectorLayer { role: Role::Turbines, table: turbines, geometry: points },
            VectorLayer { role: Role::Zones, table: zones::table(ranked), geometry: areas },
            VectorLayer { role: Role::Stations, table: station_points, geometry: places },
        ];
        let mut others = vec![
            climate::table(zones),
            yields::table(&yields),
            climate::rose_table(zones, stations),
            climate::histogram_table(zones, stations),
            context::power_curves(machines),
            farms::farm(&choices),
            farms::losses(&choices),
            farms::uncertainty(&choices),
            weather::extremes(zones),
            weather::access(zones),
            costs::table(&choices, costs),
            map::potential(tally),
            map::supply(tally),
            map::exclusions(tally),
            stations::statistics(stations),
            stations::records("station_records", stations.iter()),
            stations::correlation(references),
            uses::hydrogen(&choices, costs),
            uses::pumping(&yields, pumping),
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
        self.layers[..2].iter().map(|layer| &layer.table).chain(&self.others)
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

/// One turbine at one zone or station, over `all`.
#[derive(Clone, Copy)]
struct Choice<'a> {
    id: &'a str,
    result: &'a TurbineYield<'a>,
    is_best: bool,
    is_zone: bool,
}

impl Choice<'_> {
    fn turbine_id(&self) -> &str {
        self.result.installed.turbine.id()
    }

    fn cost(&self) -> Option<&offing_economics::Cost> {
        self.result.cost.as_deref()
    }
}

/// In the order of the config.
fn choices<'a>(ranked: &'a [Ranked], stations: &'a [Assessed]) -> Vec<Choice<'a>> {
    let mut zones: Vec<&Ranked> = ranked.iter().collect();
    zones.sort_by_key(|ranked| ranked.index);
    let of_zones = zones.into_iter().flat_map(|own| {
        own.zone.yields().iter().map(move |result| Choice {
            id: &own.zone.zone.id,
            result,
            is_best: own.best.is_some_and(|best| std::ptr::eq(best, result)),
            is_zone: true,
        })
    });
    let of_stations = stations.iter().flat_map(|own| {
        own.yields[0].iter().map(move |result| Choice {
            id: &own.station.id,
            result,
            is_best: false,
            is_zone: false,
        })
    });
    of_zones.chain(of_stations).collect()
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
