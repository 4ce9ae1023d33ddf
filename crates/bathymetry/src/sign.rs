//! Tells depth from elevation.

use offing_core::{Error, Notices, Result};
use offing_geodata::Raster;

use crate::DEPTH_SIGN;
use crate::tile::Tile;

/// Which way a grid's values grow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Positive {
    /// Trust the file's `positive` attribute, or else judge by its values.
    #[default]
    Auto,
    /// Elevation: the sea is below zero.
    Up,
    /// Depth: the sea is above zero.
    Down,
}

/// Whether each tile holds elevation. A grid that is doubtful or has no sea is refused.
pub(crate) fn are_up(
    tiles: &[Tile],
    positive: Positive,
    notices: &mut Notices,
) -> Result<Vec<bool>> {
    let are_up = match positive {
        Positive::Auto => infer(tiles, notices)?,
        _ => vec![positive == Positive::Up; tiles.len()],
    };
    let lacks_sea = |(tile, &is_up): (&Tile, &bool)| {
        let is_sea = |&value: &f64| if is_up { value < 0.0 } else { value > 0.0 };
        tile.sample.is_whole && !tile.sample.values.iter().any(is_sea)
    };
    match tiles.first() {
        Some(first) if tiles.iter().zip(&are_up).all(lacks_sea) => Err(Error::input(
            format!("read as {}, the grid holds no sea", meaning(are_up[0])),
            "Check `positive` under [bathymetry], and that this is a depth grid of the coast.",
        )
        .in_file(first.raster.path())),
        _ => Ok(are_up),
    }
}

/// Under this share of negative values is "next to none": drying banks in a grid of depths.
const FEW: f64 = 0.01;
/// From this share up, negative values are a sea.
const MANY: f64 = 0.05;
/// No tide uncovers a bank higher than this.
const HIGHEST_BANK_M: f64 = 10.0;

enum Reading {
    /// The file says so, or its values leave no doubt.
    Sure { is_up: bool, reason: String },
    /// Next to nothing is negative: depths, or else a tile of land.
    Unsigned,
    /// Either sign would make sense.
    Doubtful(String),
    /// The sample holds nothing but zeros and nodata.
    Blank,
}

fn infer(tiles: &[Tile], notices: &mut Notices) -> Result<Vec<bool>> {
    let readings: Vec<Reading> = tiles.iter().map(|t| read(&t.raster, &t.sample.values)).collect();
    let any_is =
        |up| readings.iter().any(|r| matches!(r, Reading::Sure { is_up, .. } if *is_up == up));
    let (any_up, any_down) = (any_is(true), any_is(false));
    let any_unsigned = readings.iter().any(|reading| matches!(reading, Reading::Unsigned));
    let decide = |(tile, reading): (&Tile, &Reading)| {
        let path = tile.raster.path().display();
        let (is_up, reason) = match reading {
            Reading::Sure { is_up, reason } => (*is_up, reason.as_str()),
            Reading::Unsigned if !any_up => (false, "next to none of its values are below zero"),
            Reading::Blank if any_up || any_down || any_unsigned => (any_up, "the other tiles are"),
            Reading::Blank => (true, "a sample shows no values, and most grids are"),
            Reading::Unsigned | Reading::Doubtful(_) if any_up && !any_down => {
                if !is_named_elevation(&tile.raster) {
                    let message = format!(
                        "{path} is read as elevation like the other tiles, which makes most of it \
                         land. If that is right, set positive = \"up\" under [bathymetry]."
                    );
                    notices.warn(DEPTH_SIGN, message);
                }
                (true, "the other tiles are")
            }
            Reading::Unsigned => {
                return Err(doubtful(&tile.raster, "the other tiles differ in sign"));
            }
            Reading::Doubtful(why) => return Err(doubtful(&tile.raster, why)),
        };
        notices.note(format!("{path} is read as {}: {reason}.", meaning(is_up)));
        Ok(is_up)
    };
    tiles.iter().zip(&readings).map(decide).collect()
}

/// Whether `auto` had nothing to go on, as in a large grid with values in a few places only.
pub(crate) fn is_guessed(tiles: &[Tile]) -> bool {
    tiles.iter().all(|tile| matches!(read(&tile.raster, &tile.sample.values), Reading::Blank))
}

/// Refuses a raster that was guessed to be elevation, if these depths from it say otherwise.
/// Returns whether they settle the matter.
pub(crate) fn confirm_guess(raster: &Raster, depths_m: &[f64]) -> Result<bool> {
    let elevations_m: Vec<f64> = depths_m.iter().map(|depth_m| -depth_m).collect();
    match read(raster, &elevations_m) {
        Reading::Unsigned => Err(doubtful(raster, "it has few values, and those are not negative")),
        Reading::Doubtful(why) => Err(doubtful(raster, &why)),
        Reading::Sure { .. } => Ok(true),
        Reading::Blank => Ok(false),
    }
}

/// The first tile whose sign `auto` can take only from values.
pub(crate) fn first_unlabelled(tiles: &[Raster]) -> Option<&Raster> {
    tiles.iter().find(|raster| stated_sign(raster).is_none() && !is_named_elevation(raster))
}

fn stated_sign(raster: &Raster) -> Option<String> {
    let attribute = raster.attribute("positive")?.trim().to_lowercase();
    (attribute == "up" || attribute == "down").then_some(attribute)
}

fn read(raster: &Raster, values: &[f64]) -> Reading {
    if let Some(attribute) = stated_sign(raster) {
        let reason = format!("it states positive = {attribute}");
        return Reading::Sure { is_up: attribute == "up", reason };
    }
    // Zero is land either way, and some grids are padded with it.
    let signed = values.iter().filter(|&&value| value != 0.0).count();
    if signed == 0 {
        return Reading::Blank;
    }
    let share = values.iter().filter(|&&value| value < 0.0).count() as f64 / signed as f64;
    let lowest = values.iter().copied().fold(0.0, f64::min);
    let evidence = format!("{:.0} % of its values are below zero", share * 100.0);
    let name = raster.name();
    if is_named_elevation(raster) {
        return match share > 0.0 {
            true => {
                Reading::Sure { is_up: true, reason: format!("it is named {name} and {evidence}") }
            }
            false => Reading::Doubtful(format!("it is named {name}, but nothing is below zero")),
        };
    }
    if share < FEW {
        Reading::Unsigned
    } else if name.to_lowercase().contains("depth") && share < 0.5 {
        Reading::Doubtful(format!("it is named {name}, but {evidence}"))
    } else if share < MANY || (share < 0.5 && lowest > -HIGHEST_BANK_M) {
        Reading::Doubtful(format!("{evidence}, down to {lowest:.0} m"))
    } else {
        Reading::Sure { is_up: true, reason: evidence }
    }
}

fn is_named_elevation(raster: &Raster) -> bool {
    ["elevation", "altitude"].contains(&raster.name().to_lowercase().as_str())
}

fn meaning(is_up: bool) -> &'static str {
    if is_up { "elevation (positive up)" } else { "depth (positive down)" }
}

pub(crate) fn doubtful(raster: &Raster, why: &str) -> Error {
    Error::input(
        format!("the grid could hold depth or elevation: {why}"),
        "Under [bathymetry], set positive = \"up\" if the sea is negative, or \"down\" if it is \
         positive.",
    )
    .in_file(raster.path())
}
