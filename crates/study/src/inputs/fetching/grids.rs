//! Puts a provider's tiles together as one GeoTIFF.

use std::path::Path;

use offing_core::{Bounds, Error, Field, Notices, PixelGrid, Result};
use offing_fetch::{Pieces, Source};
use offing_geodata::{Mosaic, Raster, RasterKind, write_geotiff};

use super::wanted::within;

/// 240 MB as it is sent.
const MOST_PIXELS: usize = 60_000_000;
/// A larger area takes every third or fifth pixel.
const STRIDES: [usize; 3] = [1, 3, 5];
const TILE: [usize; 2] = [1024, 1024];
const VALUES: RasterKind = RasterKind { noun: "values", names: &["z"] };
/// Deeper than any tide, datum or coarse pixel can explain away.
const SURELY_SEA_M: f32 = -20.0;

/// The pixels that are asked for; `None` where the source has nothing.
pub(super) fn layout(source: &Source, area: Bounds) -> Result<Option<PixelGrid>> {
    let area = source.extent.map_or(Some(area), |extent| within(extent, area));
    let (Some([west, south, east, north]), Some(per_deg)) = (area, source.pixels_per_deg()) else {
        return Ok(None);
    };
    let grids = STRIDES.map(|stride| {
        let step_deg = stride as f64 / f64::from(per_deg);
        PixelGrid {
            west_deg: west,
            north_deg: north,
            lon_step_deg: step_deg,
            lat_step_deg: step_deg,
            columns: ((east - west) / step_deg).round() as usize,
            rows: ((north - south) / step_deg).round() as usize,
        }
    });
    grids.into_iter().find(|grid| grid.pixels() <= MOST_PIXELS).map(Some).ok_or_else(|| {
        let cause = format!(
            "the area of {} by {} degrees takes over the limit of {} million pixels of {}",
            east - west,
            north - south,
            MOST_PIXELS / 1_000_000,
            source.title
        );
        Error::input(cause, "Set smaller bounds under [map], or a smaller margin_km under [fetch].")
    })
}

/// Each tile with its first column. None crosses 180 degrees, and those beyond are turned back.
pub(super) fn tiles(grid: &PixelGrid) -> Vec<(PixelGrid, [usize; 2])> {
    let before_180 =
        (((180.0 - grid.west_deg) / grid.lon_step_deg).round() as usize).min(grid.columns);
    let sides = [(0, before_180, 0.0), (before_180, grid.columns - before_180, -360.0)];
    let of_side = |(first, columns, turn_deg): (usize, usize, f64)| {
        let mut side = grid.block([first, 0], [columns, grid.rows]);
        side.west_deg += turn_deg;
        side.corners(TILE).map(move |at| (side.block(at, TILE), [first + at[0], at[1]]))
    };
    sides.into_iter().flat_map(of_side).collect()
}

/// Writes the draft. Gives the sources that went into it, and whether it holds any value.
pub(super) fn download(
    pieces: &Pieces,
    source: &'static Source,
    area: Bounds,
    say: &dyn Fn(&str),
) -> Result<(Vec<&'static Source>, bool)> {
    let (is_of_depths, mut sources) = (Source::DEPTHS.contains(&source), vec![source]);
    let Some(grid) = layout(source, area)? else {
        let [west_deg, south, east, north_deg] = area;
        let (lon_step_deg, lat_step_deg) = ((east - west_deg) / 2.0, (north_deg - south) / 2.0);
        let grid =
            PixelGrid { west_deg, north_deg, lon_step_deg, lat_step_deg, columns: 2, rows: 2 };
        return write_geotiff(pieces.draft(), &Field::empty(grid), &[]).map(|()| (sources, false));
    };
    let (mut whole, tiles) = (Field::empty(grid), tiles(&grid));
    for (index, (tile, [column, row])) in tiles.iter().enumerate() {
        let mut values = pieces.tile(source, tile, &|path| read(path, source, tile))?.values;
        if is_of_depths && source != Source::ETOPO {
            let has_filled = complete(pieces, source, tile, &mut values)?;
            sources.extend((has_filled && sources.len() == 1).then_some(Source::ETOPO));
        }
        for (line, own) in
            whole.values.chunks_mut(grid.columns).skip(*row).zip(values.chunks(tile.columns))
        {
            line[*column..column + tile.columns].copy_from_slice(own);
        }
        if (index + 1) % 10 == 0 && index + 1 < tiles.len() {
            say(&format!("{} of {} tiles have come.", index + 1, tiles.len()));
        }
    }
    if is_of_depths && !whole.values.iter().any(|elevation_m| *elevation_m >= 0.0) {
        say(
            "The depths take in no land, so no shore can be measured to. Raise margin_km under [fetch].",
        );
    }
    let metadata: &[_] = if is_of_depths { &[("positive", "up")] } else { &[] };
    write_geotiff(pieces.draft(), &whole, metadata)?;
    Ok((sources, whole.has_values()))
}

/// A tile's values, if its file has the ground and the pixels that were asked for.
fn read(path: &Path, source: &Source, tile: &PixelGrid) -> Result<Field> {
    let mut raster = Raster::open(path, VALUES, &mut Notices::default())?;
    raster.interpret(
        1.0,
        if Source::DEPTHS.contains(&source) { -11_100.0..=9000.0 } else { 0.0..=1e7 },
    );
    let mosaic = Mosaic::new(vec![raster]);
    let is_as_asked = mosaic.grid_over(tile.bounds()).is_some_and(|own| {
        let is_as_fine = (own.lat_step_deg / tile.lat_step_deg - 1.0).abs() < 0.01;
        is_as_fine && own.columns >= tile.columns && own.rows >= tile.rows
    });
    if !is_as_asked {
        return Err(Error::failure(
            "the grid is not of the area or the pixels that were asked for",
            "",
        ));
    }
    let field = mosaic.resample(*tile)?;
    if source == Source::ETOPO && field.values.iter().any(|value| value.is_nan()) {
        return Err(Error::failure("the grid has blanks, though ETOPO has none", ""));
    }
    Ok(field)
}

/// EMODnet leaves land blank, and the shore has to be measured to land. So ETOPO fills the blanks,
/// and also shows that the sign is that of elevations. Says whether there were any.
fn complete(
    pieces: &Pieces,
    source: &Source,
    tile: &PixelGrid,
    values: &mut [f32],
) -> Result<bool> {
    let per_pixel =
        source.pixels_per_deg().zip(Source::ETOPO.pixels_per_deg()).map_or(1, |own| own.0 / own.1);
    let coarse = tile.grouped([per_pixel as usize; 2]);
    let etopo = pieces.tile(Source::ETOPO, &coarse, &|path| read(path, Source::ETOPO, &coarse))?;
    let (mut at_sea, mut above_zero, mut has_filled) = (0, 0, false);
    for (index, value) in values.iter_mut().enumerate() {
        let other_m =
            etopo.at(tile.centre(index % tile.columns, index / tile.columns)).unwrap_or(f32::NAN);
        // A server pads with zeros where it declares no nodata.
        if value.is_nan() || *value == 0.0 {
            (*value, has_filled) = (other_m, true);
        } else if other_m < SURELY_SEA_M {
            (at_sea, above_zero) = (at_sea + 1, above_zero + usize::from(*value > 0.0));
        }
    }
    // A few pixels of a steep coast may rightly differ.
    if above_zero > 100 && above_zero * 10 > at_sea * 9 {
        pieces.clear();
        return Err(Error::failure(
            format!(
                "{} are above zero where ETOPO has sea, so their sign is in doubt",
                source.title
            ),
            "Set bathymetry = \"etopo\" under [fetch].",
        ));
    }
    Ok(has_filled)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(100))]

        #[test]
        fn tiles_cover_the_area_once_and_none_crosses_180(west in 600..720, width in 1..240, height in 1..160) {
            let [west, width, height] = [west, width, height].map(|quarters| f64::from(quarters) / 4.0);
            let grid = layout(Source::ETOPO, [west, 0.0, west + width, height]).unwrap().unwrap();
            let tiles = tiles(&grid);
            prop_assert_eq!(tiles.iter().map(|own| own.0.pixels()).sum::<usize>(), grid.pixels());
            for (tile, [column, row]) in tiles {
                prop_assert!(tile.bounds()[0] > -180.000_001 && tile.bounds()[2] < 180.000_001);
                prop_assert!(tile.columns > 1 && tile.rows > 1);
                prop_assert!(tile.centre(0, 0).distance_km(grid.centre(column, row)) < 1e-3);
            }
        }
    }
}
