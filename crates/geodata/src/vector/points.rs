use offing_core::{Error, LonLat, Notices, Result, wrap_lon_deg};
use offing_sheet::Sheet;

use super::VectorSource;
use super::layer::{self, Need};
use super::text::too_many_cells;

const MOST_TABLE_BYTES: u64 = 20 << 20;

/// The points of a vector file, or of a table with columns `lon` and `lat`, in the file's order.
pub fn read_points(source: &VectorSource, notices: &mut Notices) -> Result<Vec<LonLat>> {
    let ending = source.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let points = match ending.as_str() {
        "csv" | "tsv" | "txt" | "xlsx" => {
            from_table(source).inspect(|_| warn_of_keys(source, notices))
        }
        _ => from_layer(source, notices),
    };
    points.map_err(|error| error.in_file(&source.path))
}

fn warn_of_keys(VectorSource { path, layer, filter, crs }: &VectorSource, notices: &mut Notices) {
    let crs = crs.as_ref().filter(|crs| !crs.eq_ignore_ascii_case("EPSG:4326"));
    let keys = [("layer", layer.is_some()), ("where", filter.is_some()), ("crs", crs.is_some())];
    let given: Vec<&str> = keys.into_iter().filter(|key| key.1).map(|key| key.0).collect();
    if !given.is_empty() {
        let message = format!(
            "{}: no effect on {}, since every row of a table is read, as degrees on WGS 84. Save \
             it as a vector file, or remove the other rows.",
            given.join(", "),
            path.display()
        );
        notices.warn(crate::IGNORED_KEY, message);
    }
}

fn from_layer(source: &VectorSource, notices: &mut Notices) -> Result<Vec<LonLat>> {
    let mut points = Vec::new();
    for record in layer::read(source, Need::Outlines, notices)?.records {
        if !record.parts.polygons.is_empty()
            || record.parts.lines.iter().any(|line| line.len() != 1)
        {
            let error = Error::input(
                "it is a line or a polygon, not a point",
                "Give one point for each turbine.",
            );
            return Err(error.at(format!("feature {}", record.number)));
        }
        points.extend(
            record
                .parts
                .lines
                .iter()
                .map(|line| LonLat { lon: wrap_lon_deg(line[0].x), lat: line[0].y }),
        );
    }
    Ok(points)
}

fn from_table(source: &VectorSource) -> Result<Vec<LonLat>> {
    let sheet = Sheet::read(&source.path, MOST_TABLE_BYTES)?;
    let column = |row: usize, names: &[&str]| {
        sheet.row(row).position(|cell| {
            let word = cell.split([' ', '_', '(', '[']).next().unwrap_or_default();
            names.iter().any(|name| word.eq_ignore_ascii_case(name))
        })
    };
    let header = (0..sheet.len().saturating_sub(1).min(50)).find_map(|row| {
        Some((
            row,
            column(row, &["lon", "long", "lng", "longitude"])?,
            column(row, &["lat", "latitude"])?,
        ))
    });
    let remedy = "Give a row for each turbine, under the headings lon and lat, in degrees. For other coordinates, use a vector file.";
    let Some((header, lon, lat)) = header else {
        let cause = match (0..sheet.len().min(50)).find_map(|row| column(row, &["x", "easting"])) {
            Some(_) => "it has x and y, and a table cannot say in which coordinate system",
            None => "there are no rows under columns lon and lat",
        };
        return Err(Error::input(cause, remedy));
    };
    let width = sheet.row(header).len();
    let is_wider = |row: &usize| sheet.row(*row).skip(width).any(|cell| !cell.is_empty());
    if let Some(row) = (header + 1..sheet.len()).find(is_wider) {
        return Err(too_many_cells(width).at(sheet.place(row)));
    }
    let is_unit = |cell: &str| cell.contains('°') || cell.to_lowercase().contains("deg");
    let has_units = (sheet.row(header + 1).nth(lon))
        .is_some_and(|cell| is_unit(cell) && !cell.contains(|c: char| c.is_ascii_digit()));
    let first = header + 1 + usize::from(has_units && header + 2 < sheet.len());
    let rows: Vec<usize> = (first..sheet.len()).collect();
    let pairs = sheet.numbers(lon, &rows)?.into_iter().zip(sheet.numbers(lat, &rows)?);
    let point = |(pair, &row): ((Option<f64>, Option<f64>), &usize)| match pair {
        (Some(lon), Some(lat)) if lon.abs() <= 360.0 && lat.abs() <= 90.0 => {
            Ok(LonLat { lon: wrap_lon_deg(lon), lat })
        }
        _ => Err(Error::input("its lon and lat are not a position in degrees", remedy)
            .at(sheet.place(row))),
    };
    pairs.zip(&rows).map(point).collect()
}
