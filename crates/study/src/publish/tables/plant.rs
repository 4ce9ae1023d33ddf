//! The cables and substations of each farm.

use offing_array::End;
use offing_core::{Geometry, LonLat, Table};

use crate::design::{Cabling, Way};
use crate::publish::findings::{Findings, TurbineRow};

/// A link of the array, or the part of an export route at sea or on land.
struct Cable<'a> {
    of: TurbineRow<'a>,
    kind: &'static str,
    path: &'a [LonLat],
    length_km: f64,
    from: String,
    to: String,
    substation: usize,
    turbines: usize,
    load_mw: f64,
    cables: Option<usize>,
    kv: Option<f64>,
    mm2: Option<f64>,
}

struct Station<'a> {
    of: TurbineRow<'a>,
    kind: &'static str,
    name: String,
    place: LonLat,
    capacity_mw: f64,
}

struct Crossing<'a> {
    of: TurbineRow<'a>,
    way: &'a Way,
    exclusion: &'a crate::config::Exclusion,
    length_km: f64,
}

pub(super) fn cables(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { &Cable;
        zone Text "" "The zone's id" => |r| r.of.place_id;
        turbine Text "" "The farm that the cable belongs to, by its `turbine` in `farm.csv`" => |r| r.of.turbine_id();
        kind Text "" "The kind of cable: `array`, `export_sea` or `export_land`" => |r| r.kind;
        length_km Real "km" "Length of the cable's route, without slack or risers" => |r| r.length_km;
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.of.is_best;
        from_end Text "" "The end further from the grid: `T` and a turbine's `number`, or a `name` in `substations.*`" => |r| r.from.as_str();
        to_end Text "" "The end nearer the grid: `T` and a turbine's `number`, or a `name` in `substations.*`" => |r| r.to.as_str();
        substation Text "" "The offshore substation that the cable serves" => |r| offshore_name(r.of, r.substation);
        turbines Integer "" "The number of turbines whose power the cable carries" => |r| r.turbines;
        load_mw Real "MW" "Total rated power of the turbines that the cable carries" => |r| r.load_mw;
        cables Integer "" "The number of parallel cables" => |r| r.cables;
        voltage_kv Real "kV" "The cable's voltage between phases; for DC, from a pole to earth" => |r| r.kv;
        size_mm2 Real "mm²" "Each conductor's cross-section" => |r| r.mm2;
    };
    let rows: Vec<Cable> = cablings(findings)
        .flat_map(|(of, cabling)| array_cables(of, cabling).chain(export_cables(of, cabling)))
        .collect();
    let lines =
        Geometry::Lines(rows.iter().map(|row| offing_geodata::line_cut_at_180(row.path)).collect());
    (Table::new("cables", &columns, &rows), lines)
}

pub(super) fn substations(findings: &Findings) -> (Table, Geometry) {
    let columns = columns! { &Station;
        zone Text "" "The zone's id" => |r| r.of.place_id;
        turbine Text "" "The farm that the point belongs to, by its `turbine` in `farm.csv`" => |r| r.of.turbine_id();
        kind Text "" "The kind of point: `offshore`, `landfall` or `grid`" => |r| r.kind;
        name Text "" "`OSS1` and so on at sea, or `Joint` where a small farm's strings meet without a platform. A grid point has its name in `[power_grid]`, or else its position" => |r| r.name.as_str();
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.of.is_best;
        lon Real "°E" "The point's longitude" => |r| r.place.lon;
        lat Real "°N" "The point's latitude" => |r| r.place.lat;
        capacity_mw Real "MW" "Total rated power of the turbines connected through this point" => |r| r.capacity_mw;
    };
    let rows: Vec<Station> = cablings(findings).flat_map(|(of, own)| stations(of, own)).collect();
    let points = Geometry::Points(rows.iter().map(|row| row.place).collect());
    (Table::new("substations", &columns, &rows), points)
}

pub(super) fn crossings(findings: &Findings) -> Table {
    let columns = columns! { Crossing;
        zone Text "" "The zone's id" => |r| r.of.place_id;
        turbine Text "" "The farm that the route belongs to, by its `turbine` in `farm.csv`" => |r| r.of.turbine_id();
        substation Text "" "The offshore substation where the export route starts" => |r| offshore_name(r.of, r.way.substation);
        exclusion Text "" "The exclusion's name" => |r| r.exclusion.name.as_str();
        length_km Real "km" "Length of the export route inside the exclusion and its buffer" => |r| r.length_km;
        cable_factor Real "" "The multiplier on the route's cost inside the exclusion; empty where it bars cables" => |r| Some(r.exclusion.cable_factor).filter(|own| own.is_finite());
        is_best Boolean "" "Whether this is the farm of the zone's `best_turbine`" => |r| r.of.is_best;
    };
    let rows = cablings(findings).flat_map(|(of, cabling)| {
        ways(cabling).flat_map(move |way| {
            let lengths_km = way.route.iter().flat_map(|route| &route.layer_km);
            let crossing =
                move |(exclusion, &length_km)| Crossing { of, way, exclusion, length_km };
            findings.exclusions.iter().zip(lengths_km).map(crossing)
        })
    });
    Table::new("crossings", &columns, rows)
}

/// Those that a farm's routes end at, each once.
pub(super) fn grid_points(cabling: &Cabling) -> Option<String> {
    let mut names: Vec<String> = ways(cabling).filter_map(grid_name).collect();
    names.sort();
    names.dedup();
    (!names.is_empty()).then(|| names.join("; "))
}

fn cablings<'a>(findings: &Findings<'a>) -> impl Iterator<Item = (TurbineRow<'a>, &'a Cabling)> {
    findings.zone_turbines().filter_map(|of| Some((of, of.design.farm.as_ref()?.cabling.as_ref()?)))
}

fn ways(cabling: &Cabling) -> impl Iterator<Item = &Way> {
    cabling.export.iter().flat_map(|export| &export.ways)
}

fn array_cables<'a>(of: TurbineRow<'a>, cabling: &'a Cabling) -> impl Iterator<Item = Cable<'a>> {
    cabling.array.iter().flat_map(move |array| {
        let links = array.network.links().iter().zip(array.sized.links()).zip(&array.cables);
        links.map(move |((link, sized), cable)| Cable {
            of,
            kind: "array",
            path: &cable.path,
            length_km: link.length_m / 1000.0,
            from: turbine_name(link.from),
            to: match link.to {
                End::Turbine(index) => turbine_name(index),
                End::Substation(index) => offshore_name(of, index),
            },
            substation: link.substation,
            turbines: link.turbines,
            load_mw: sized.mw,
            cables: Some(cable.in_parallel),
            kv: Some(array.kv),
            mm2: Some(cable.mm2),
        })
    })
}

fn export_cables<'a>(of: TurbineRow<'a>, cabling: &'a Cabling) -> impl Iterator<Item = Cable<'a>> {
    let routed =
        ways(cabling).enumerate().filter_map(|(leg, way)| Some((leg, way, way.route.as_ref()?)));
    routed.flat_map(move |(leg, way, route)| {
        let links = cabling.array.iter().flat_map(|array| array.network.links());
        let turbines = links.filter(|link| link.substation == way.substation).count();
        let (landfall, grid) = (route.landfall.map(|_| landfall_name(way)), grid_name(way));
        let part = |kind, path: &'a [LonLat], length_km, ends: [Option<String>; 2]| {
            let [from, to] = ends.map(Option::unwrap_or_default);
            (path.len() > 1).then(|| Cable {
                of,
                kind,
                path,
                length_km,
                from,
                to,
                substation: way.substation,
                turbines,
                load_mw: way.capacity_mw,
                cables: cabling.connection().map(|own| own.cables(leg)),
                kv: cabling.connection().map(|own| own.kv()),
                mm2: cabling.connection().map(|own| own.mm2()),
            })
        };
        let at_sea = [Some(offshore_name(of, way.substation)), landfall.clone().or(grid.clone())];
        let sea = part("export_sea", &route.sea, route.sea_km, at_sea);
        sea.into_iter().chain(part("export_land", &route.land, route.land_km, [landfall, grid]))
    })
}

fn stations<'a>(of: TurbineRow<'a>, cabling: &Cabling) -> Vec<Station<'a>> {
    let offshore = cabling.substations.iter().enumerate().map(|(index, own)| Station {
        of,
        kind: "offshore",
        name: offshore_name(of, index),
        place: own.place,
        capacity_mw: own.capacity_mw,
    });
    let mut stations: Vec<Station> = offshore.collect();
    for (way, route) in ways(cabling).filter_map(|way| Some((way, way.route.as_ref()?))) {
        let station =
            |kind, name, place| Station { of, kind, name, place, capacity_mw: way.capacity_mw };
        stations.extend(route.landfall.map(|place| station("landfall", landfall_name(way), place)));
        let Some((name, place)) = grid_name(way).zip(route.grid) else { continue };
        match stations.iter_mut().find(|own| own.kind == "grid" && own.place == place) {
            Some(shared) => shared.capacity_mw += way.capacity_mw,
            None => stations.push(station("grid", name, place)),
        }
    }
    stations
}

fn turbine_name(index: usize) -> String {
    format!("T{}", index + 1)
}

fn offshore_name(of: TurbineRow, index: usize) -> String {
    let cabling = of.design.farm.as_ref().and_then(|farm| farm.cabling.as_ref());
    cabling.map(|own| own.substation_name(index)).unwrap_or_default()
}

fn landfall_name(way: &Way) -> String {
    format!("Landfall {}", way.substation + 1)
}

fn grid_name(way: &Way) -> Option<String> {
    let route = way.route.as_ref()?;
    route.grid_name.clone().or(route.grid.map(|place| place.to_string()))
}
