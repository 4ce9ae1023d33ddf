//! A layout as a table, with a row for each turbine.

use geo::Coord;
use offing_core::text::{count, list};
use offing_core::{Error, LonLat, Notices, Result, wrap_lon_deg};
use offing_sheet::{Heading, Sheet, Table, Wanted, is_missing};

use super::{LayoutKeys, LayoutPoint, filter, substations};
use crate::IGNORED_LAYOUT_KEY;
use crate::crs::{self, Crs};
use crate::library::with_gdal;
use crate::vector::VectorSource;
use crate::vector::layer::parse_crs;

const MOST_BYTES: u64 = 20 << 20;
const IN_DEGREES: [&str; 2] = ["lon long lng longitude", "lat latitude"];
const ON_A_MAP: [&str; 2] =
    ["x easting eastings east rechtswert", "y northing northings north hochwert"];

pub(super) fn read(
    source: &VectorSource,
    keys: &LayoutKeys,
    notices: &mut Notices,
) -> Result<Vec<LayoutPoint>> {
    let names = keys.columns.as_ref().map_or(&[][..], |both| both);
    let is_position = |own: &Heading| own.has(IN_DEGREES[0]) || own.has(ON_A_MAP[0]);
    let sheet =
        Sheet::read_where(&source.path, MOST_BYTES, |own| Table::is_in(own, names, is_position))?;
    let table = Table::find(&sheet, names, is_position)?;
    table.check_widths()?;
    with_gdal(|| {
        let system = source.crs.as_deref().map(parse_crs).transpose()?;
        let is_projected = system.as_ref().is_some_and(|own| own.is_projected());
        let columns = columns(&table, keys, system.as_ref().map(|_| is_projected))?;
        check_units(&table, columns[0])?;
        let chosen = source.filter.as_ref().map(|own| filter::rows(&table, own)).transpose()?;
        let rows = match keys.are_substations {
            _ if keys.other_noun.is_some() => chosen.unwrap_or_else(|| table.rows().to_vec()),
            true => {
                chosen.unwrap_or_else(|| substations::substations(&table, source, keys, notices))
            }
            false => substations::turbines(&table, chosen, source, keys, notices),
        };
        let stored = coordinates(&table, columns, &rows)?;

        let (path, [x, y]) = (source.path.display(), columns.map(|at| &table.headings()[at]));
        let mut ignore = |key: &str, why: &str| {
            notices.warn(
                IGNORED_LAYOUT_KEY,
                format!("{}: no effect on {path}, {why}.", keys.name(key)),
            );
        };
        source.layer.iter().for_each(|_| ignore("layer", "which is a table"));
        let are_degrees = x.has(IN_DEGREES[0]) && stored.iter().all(is_in_degrees);
        if is_projected && are_degrees {
            ignore("crs", &format!("whose {x} and {y} are read as degrees on WGS 84"));
        }
        let system = system.filter(|_| !(is_projected && are_degrees));
        let crs = system.as_ref().map_or(Ok(Crs::WGS84), Crs::new)?;
        let turbines = turbine_column(&table, keys)?;
        if let Some(heading) = column_of_models(&table, &rows)
            .filter(|_| turbines.is_none() && !(keys.are_substations || keys.other_noun.is_some()))
        {
            notices.note(format!(
                "{path}: {heading} seems to name several models, but all positions get the same \
                 turbine. For a mixed farm, set a zone's layout_turbine_field; or write a \
                 [[neighbour]] for each model, chosen by `where`."
            ));
        }
        let optional = keys.find_optional(table.headings().iter().map(Heading::text));
        let place = |(stored, row): (Coord, &usize)| {
            let text = |column: usize| sheet.cell(*row, column).to_owned();
            Ok(LayoutPoint {
                place: place(stored, &crs, keys).map_err(|error| error.at(sheet.place(*row)))?,
                turbine: turbines.map(text),
                optional: optional.iter().map(|own| own.map(text).unwrap_or_default()).collect(),
                row: sheet.place(*row),
            })
        };
        let places = stored.into_iter().zip(&rows).map(place).collect::<Result<Vec<_>>>()?;
        notices.note(format!(
            "{path} gives {}, from {x} and {y} in {}.{}",
            count(places.len(), "position"),
            system.as_ref().map_or("WGS 84".to_owned(), crs::name),
            table.left_out().map_or(String::new(), |sentence| format!(" {sentence}"))
        ));
        Ok(places)
    })
}

/// Of x and y if the system that is given is projected, else of degrees; or the others, failing that.
fn columns(table: &Table, keys: &LayoutKeys, is_projected: Option<bool>) -> Result<[usize; 2]> {
    let (headings, key) = (table.headings(), keys.name("columns"));
    let pair = |names: [&str; 2]| -> Result<Option<[usize; 2]>> {
        let find = |axis: usize, noun| {
            let name = keys.columns.as_ref().map(|both| both[axis].as_str());
            let is_of_degrees = |own: &Heading| IN_DEGREES.iter().any(|words| own.has(words));
            Wanted::new(noun, &key).named(name).among(headings, |own| {
                own.rank_as_coordinate(names[axis])
                    .filter(|_| names == IN_DEGREES || !is_of_degrees(own))
            })
        };
        let both =
            find(0, "the position east").and_then(|x| Ok(x.zip(find(1, "the position north")?)));
        let both = both.map_err(|error| error.and_remedy("It lists two: east, then north."))?;
        Ok(both.map(<[usize; 2]>::from))
    };
    let [first, second] =
        if is_projected == Some(true) { [ON_A_MAP, IN_DEGREES] } else { [IN_DEGREES, ON_A_MAP] };
    if let Some(found) = pair(first)? {
        return Ok(found);
    }
    match (pair(second)?, is_projected) {
        (Some(found), Some(_)) => Ok(found),
        (Some([x, y]), None) => Err(Error::input(
            format!(
                "it has {} and {}, but does not say in which coordinate system",
                headings[x], headings[y]
            ),
            format!(
                "Set {}, such as to \"EPSG:25832\", or to \"EPSG:4326\" for degrees.",
                keys.name("crs")
            ),
        )),
        (None, _) => Err(Error::input(
            format!(
                "no two columns seem to be lon and lat, or x and y (found: {})",
                list(headings, 30)
            ),
            format!("Set {key} to their headings: east, then north."),
        )),
    }
}

fn turbine_column(table: &Table, keys: &LayoutKeys) -> Result<Option<usize>> {
    let (Some(name), key) = (&keys.turbine_field, keys.field_key()) else {
        return Ok(None);
    };
    Wanted::new(if keys.other_noun.is_some() { "the id" } else { "the turbine" }, &key)
        .named(Some(name))
        .among(table.headings(), |_| Some(()))
}

/// One that is headed as a turbine's model, and is not the same in all `rows`.
fn column_of_models<'a>(table: &'a Table, rows: &[usize]) -> Option<&'a Heading> {
    let is_of_models =
        |own: &Heading| own.has("model") || (own.has("turbine wtg") && own.has("type"));
    let varies = |column: usize| {
        let cell = |row: usize| table.sheet().cell(row, column);
        rows.windows(2).any(|pair| cell(pair[0]) != cell(pair[1]))
    };
    let mut headings = table.headings().iter().enumerate();
    headings.find(|(column, own)| is_of_models(own) && varies(*column)).map(|own| own.1)
}

/// A first turbine that lacks its position must not pass for a row of units.
fn check_units(table: &Table, column: usize) -> Result<()> {
    let sheet = table.sheet();
    let is_units = |row: usize| {
        let cell = Heading::new(sheet.cell(row, column), "");
        sheet.cell(row, 0).starts_with('#')
            || sheet.row(row).all(is_missing)
            || cell.mentions(&["°", "deg", "wgs", "utm", "epsg", "unit"])
            || cell.has("m metres meters dd ft feet")
    };
    match table.subheadings().find(|row| !is_units(*row)) {
        Some(row) => Err(no_position().at(sheet.place(row))),
        None => Ok(()),
    }
}

fn coordinates(table: &Table, [x, y]: [usize; 2], rows: &[usize]) -> Result<Vec<Coord>> {
    let sheet = table.sheet();
    let numbers = |column| {
        sheet.numbers(column, rows).map_err(|error| {
            error.and_remedy(
                "A position is in decimal degrees, as 51.5 for 51° 30' N, or in x and y.",
            )
        })
    };
    let pairs = numbers(x)?.into_iter().zip(numbers(y)?);
    let coordinate = |((x, y), row): ((Option<f64>, Option<f64>), &usize)| {
        x.zip(y).map(Coord::from).ok_or_else(|| no_position().at(sheet.place(*row)))
    };
    if rows.is_empty() {
        return Err(Error::input("it has no row with a position", "Give a row for each."));
    }
    pairs.zip(rows).map(coordinate).collect()
}

fn place(stored: Coord, crs: &Crs, keys: &LayoutKeys) -> Result<LonLat> {
    match crs.unproject(vec![stored]).and_then(|mut all| all.pop()).filter(is_in_degrees) {
        Some(Coord { x, y }) => Ok(LonLat { lon: wrap_lon_deg(x), lat: y }),
        None if crs.is_wgs84() => Err(Error::input(
            "its lon and lat are not a position in degrees",
            format!("For other coordinates, set {}.", keys.name("crs")),
        )),
        None => Err(Error::input(
            "its position is outside the coordinate system",
            format!("Check {}, and that the columns are not swapped.", keys.name("crs")),
        )),
    }
}

fn is_in_degrees(point: &Coord) -> bool {
    point.x.abs() <= 360.0 && point.y.abs() <= 90.0
}

fn no_position() -> Error {
    Error::input("the row has no position", "Give it one, or remove it.")
}
