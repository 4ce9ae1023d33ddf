//! Where the rows of a table were measured.

use std::collections::{BTreeMap, BTreeSet};

use offing_core::text::list;
use offing_core::{Error, Result};
use offing_sheet::{Heading, Table, Wanted};

const MOST_PLACES: usize = 1000;
const STATIONS: &str = "station stn buoy site platform location";
const OF_NAMES: &str = "id name code number no";

pub(super) struct Place {
    pub(super) lon_lat: Option<(f64, f64)>,
    pub(super) rows: Vec<usize>,
}

/// The columns of longitude and latitude, if it has both.
pub(super) fn columns(table: &Table) -> Result<Option<[usize; 2]>> {
    let find = |noun, names: &str| {
        Wanted::new(noun, "").among(table.headings(), |own| {
            (own.rank_as_coordinate(names) == Some(0)).then(|| own.has("lon lat"))
        })
    };
    let (lon, lat) =
        (find("the longitude", "longitude lon")?, find("the latitude", "latitude lat")?);
    Ok(lon.zip(lat).map(<[usize; 2]>::from))
}

/// Sorts `rows` by their positions.
pub(super) fn of(table: &Table, rows: Vec<usize>) -> Result<Vec<Place>> {
    let sheet = table.sheet();
    let Some([lon, lat]) = columns(table)? else {
        check_one_station(table, &rows)?;
        let lon_lat = super::titles(table).find_map(|title| point(&title));
        return Ok(vec![Place { lon_lat, rows }]);
    };
    let mut places: BTreeMap<[u64; 2], Place> = BTreeMap::new();
    for ((lon, lat), &row) in
        sheet.numbers(lon, &rows)?.into_iter().zip(sheet.numbers(lat, &rows)?).zip(&rows)
    {
        let (lon, lat) = lon.zip(lat).filter(|_| places.len() <= MOST_PLACES).ok_or_else(|| {
                Error::input(
                    format!("the row has no position, or the table has over {MOST_PLACES} positions"),
                    "Give each row the latitude and longitude of its cell. Use NetCDF for a large grid.",
                )
                .at(sheet.place(row))
            })?;
        let blank = Place { lon_lat: Some((lon, lat)), rows: Vec::new() };
        places.entry([lon, lat].map(f64::to_bits)).or_insert(blank).rows.push(row);
    }
    Ok(places.into_values().collect())
}

/// Without positions, the rows of two buoys would merge into one record.
fn check_one_station(table: &Table, rows: &[usize]) -> Result<()> {
    let is_of_stations =
        |own: &Heading| own.has(STATIONS) && own.has_only(&format!("{STATIONS} {OF_NAMES}"));
    for (column, heading) in table.headings().iter().enumerate().filter(|own| is_of_stations(own.1))
    {
        let names: BTreeSet<&str> =
            rows.iter().map(|row| table.sheet().cell(*row, column)).collect();
        let names: Vec<&str> = names.into_iter().filter(|name| !name.is_empty()).collect();
        if names.len() > 1 {
            return Err(Error::input(
                format!("its rows are of several stations: {}", list(names, 4)),
                "Keep the rows of one, or add columns of latitude and longitude. If they are all of \
                 one place, remove this column.",
            )
            .at(format!("column {heading}")));
        }
    }
    Ok(())
}

/// The position in a title such as "# Geometry: POINT (4.53 59.27)".
fn point(title: &str) -> Option<(f64, f64)> {
    let inside = title.split_once("POINT")?.1.trim_start().strip_prefix('(')?.split_once(')')?.0;
    let (lon, lat) = inside.trim().split_once(' ')?;
    Some((lon.parse().ok()?, lat.trim().parse().ok()?))
}
