//! Tables that explain the results rather than hold them.

use offing_core::{LonLat, Table};
use offing_geodata::Landmark;
use offing_turbine::Point;

use crate::config::Exclusion;
use crate::inputs::{Candidate, Neighbour};

/// A cell of ERA5 or of the waves.
pub(crate) struct Cell<'a> {
    pub(crate) centre: LonLat,
    pub(crate) zone_ids: Vec<&'a str>,
    /// The wind of its first zone, which only a cell of ERA5 shows.
    pub(crate) speed_ms: Option<f64>,
}

pub(crate) fn cells(name: &'static str, cells: &[Cell]) -> Table {
    let mut columns = columns! { &Cell;
        lon Real "°E" "Longitude of the cell's centre" => |r| r.centre.lon;
        lat Real "°N" "Latitude of the cell's centre" => |r| r.centre.lat;
        zones Text "" "The zones that use this cell, joined by `;`" => |r| r.zone_ids.join(";");
    };
    if name == "era5_cells" {
        columns.extend(columns! { &Cell;
            era5_speed_ms Real "m/s" "ERA5's uncorrected mean wind speed at 100 m, over the period `all`" => |r| r.speed_ms;
        });
    }
    Table::new(name, &columns, cells)
}

/// A row for each of their turbines.
pub(crate) fn neighbours<'a>(rows: impl Iterator<Item = &'a Neighbour>) -> Table {
    let columns = columns! { &Neighbour;
        neighbour Text "" "The neighbouring farm's id, as in `wakes_between.csv`" => |r| r.id.as_str();
        turbine Text "" "The id of the neighbouring farm's turbine" => |r| r.turbine.id();
        hub_height_m Real "m" "The turbine's hub height" => |r| r.hub.height_m;
    };
    Table::new("neighbours", &columns, rows)
}

pub(super) fn power_curves(candidates: &[&Candidate]) -> Table {
    let columns = columns! { (&str, &Point);
        turbine Text "" "The turbine's id" => |r| r.0;
        wind_speed_ms Real "m/s" "Wind speed at 1.225 kg/m³" => |r| r.1.speed_ms;
        power_kw Real "kW" "Power, as read from the turbine's source" => |r| r.1.power_kw;
        thrust_coefficient Real "" "Thrust coefficient, if the turbine's source gives it" => |r| r.1.thrust_coefficient;
    };
    let turbines = candidates.iter().map(|candidate| &candidate.turbine);
    let rows = turbines
        .flat_map(|turbine| turbine.curve().points().iter().map(|point| (turbine.id(), point)));
    Table::new("power_curves", &columns, rows)
}

pub(crate) fn landmarks(name: &'static str, rows: &[&Landmark]) -> Table {
    let columns = columns! { &Landmark;
        name Text "" "The point's name in the input layer" => |r| r.name.as_str();
    };
    Table::new(name, &columns, rows.iter().copied())
}

pub(crate) fn land(rows: impl Iterator<Item = bool>) -> Table {
    let columns = columns! { bool;
        inferred Boolean "" "Whether the layer takes gaps in the depth grid for land" => |r| *r;
    };
    Table::new("land", &columns, rows)
}

pub(crate) fn contours(levels_m: impl Iterator<Item = f64>) -> Table {
    let columns = columns! { f64;
        depth_m Real "m" "The depth along the line" => |r| *r;
    };
    Table::new("depth_contours", &columns, levels_m)
}

/// An exclusion that is drawn.
pub(crate) struct Drawn<'a> {
    pub(crate) entry: &'a Exclusion,
    pub(crate) pixel_km: Option<f64>,
}

pub(crate) fn exclusions(name: &'static str, rows: &[Drawn]) -> Table {
    let columns = columns! { &Drawn;
        name Text "" "The exclusion's name" => |r| r.entry.name.as_str();
        buffer_km Real "km" "The exclusion's buffer distance" => |r| r.entry.buffer_km;
        mask_pixel_km Real "km" "Pixel size of the mask from which a raster or a large layer is drawn, with its buffer" => |r| r.pixel_km;
    };
    Table::new(name, &columns, rows)
}
