//! Opens one file, and refuses what is plainly not depth.

use std::collections::BTreeSet;
use std::path::Path;

use offing_core::{Error, Notices, Result};
use offing_geodata::{Raster, RasterKind, Sample};

use crate::{DEPTH_PICTURE, DEPTH_UNIT, Positive};

/// A raster in metres, with the sign that the file has.
pub(crate) struct Tile {
    pub(crate) raster: Raster,
    pub(crate) sample: Sample,
    metres_per_unit: f64,
}

impl Tile {
    pub(crate) fn open(
        path: &Path,
        positive: Positive,
        nodata: Option<f64>,
        notices: &mut Notices,
    ) -> Result<Self> {
        let mut raster = Raster::open(path, DEPTH, notices)?;
        raster.add_nodata(nodata);
        let metres_per_unit = metres_per_unit(&raster, notices)?;
        raster.interpret(metres_per_unit, -DEEPEST_M..=DEEPEST_M);
        let sample = raster.survey(notices)?;
        let is_auto = positive == Positive::Auto;
        let codes = is_auto.then(|| source_codes(&sample)).flatten().unwrap_or_default();
        if are_surely_codes(&codes)
            || (is_named_tid(&raster) && sample.values.iter().all(|v| *v >= 0.0))
        {
            return Err(Error::input(
                "this is GEBCO's type identifier (TID) grid, which holds source codes, not depths",
                "Download the grid itself, whose variable is `elevation`.",
            )
            .in_file(path));
        }
        let likeness = match codes.iter().any(|code| *code != 0) {
            true => Some("values that are source codes in GEBCO's TID grid"),
            false => (is_auto && holds_grey_levels(&sample))
                .then_some("whole numbers from 0 to 255, as a hillshade or a grey picture does"),
        };
        if let Some(likeness) = likeness {
            notices.warn(
                DEPTH_PICTURE,
                format!(
                    "{} holds only {likeness}. If they are depths, set positive = \"down\" under \
                     [bathymetry].",
                    path.display()
                ),
            );
        }
        Ok(Self { raster, sample, metres_per_unit })
    }

    /// The raster as depth, positive down.
    pub(crate) fn into_depth(mut self, is_up: bool) -> Raster {
        let factor = if is_up { -self.metres_per_unit } else { self.metres_per_unit };
        self.raster.interpret(factor, -HIGHEST_M..=DEEPEST_M);
        self.raster
    }
}

const DEPTH: RasterKind = RasterKind {
    noun: "depth or elevation",
    names: &[
        "elevation",
        "bathymetry",
        "depth",
        "deptho",
        "z",
        "bathy",
        "topo",
        "altitude",
        "bed",
        "water_depth",
        "sea_floor_depth",
        "wmb",
        "band1",
    ],
};

/// A little beyond the Challenger Deep and Everest.
const DEEPEST_M: f64 = 11_100.0;
const HIGHEST_M: f64 = 9_000.0;

fn metres_per_unit(raster: &Raster, notices: &mut Notices) -> Result<f64> {
    let (unit, path) = (raster.unit(), raster.path().display());
    if unit.contains('/') || unit.contains("-1") {
        return Err(Error::input(
            format!("its unit is {unit}, which is not a depth"),
            "Give a grid of depth or elevation, such as GEBCO's.",
        )
        .in_file(raster.path()));
    }
    let factor = match unit.split([' ', '_']).next().unwrap_or_default() {
        "" | "m" | "meter" | "meters" | "metre" | "metres" => return Ok(1.0),
        "ft" | "foot" | "feet" | "us" => 0.3048,
        "fathom" | "fathoms" => 1.8288,
        "km" => 1000.0,
        "dm" => 0.1,
        "cm" => 0.01,
        _ => {
            let message = format!("{path} states the unit \"{unit}\". It is read as metres.");
            notices.warn(DEPTH_UNIT, message);
            return Ok(1.0);
        }
    };
    notices.note(format!("{path} is converted from {unit} to metres."));
    Ok(factor)
}

fn is_named_tid(raster: &Raster) -> bool {
    let stem = raster.path().file_stem().unwrap_or_default().to_string_lossy();
    let mut words = stem.split(['_', '-', '.', ' ']).chain([raster.name()]);
    words.any(|word| word.eq_ignore_ascii_case("tid"))
}

/// Flat ground is 181 in a hillshade, so much of a picture is bright, while few seas end at 255 m.
fn holds_grey_levels(sample: &Sample) -> bool {
    let levels: BTreeSet<u8> = sample.values.iter().map(|value| *value as u8).collect();
    let bright = sample.values.iter().filter(|value| **value > 127.0).count();
    sample.values.iter().all(|value| f64::from(*value as u8) == *value)
        && levels.len() > 1
        && bright * 4 > sample.values.len()
}

/// The values, if all are among GEBCO's codes: 0 for land, 10 to 17 for soundings, 40 to 48 for
/// estimates and 70 to 72 for unknown sources.
fn source_codes(sample: &Sample) -> Option<BTreeSet<u8>> {
    let code_of = |value: &f64| {
        Some(*value as u8).filter(|code| {
            f64::from(*code) == *value && matches!(code, 0 | 10..=17 | 40..=48 | 70..=72)
        })
    };
    sample.values.iter().map(code_of).collect()
}

/// A few round depths could be codes by chance.
fn are_surely_codes(codes: &BTreeSet<u8>) -> bool {
    let has_both = codes.range(10..=17).next().is_some() && codes.range(40..).next().is_some();
    has_both && codes.len() >= 3 && codes.iter().any(|code| code % 5 != 0)
}
