//! The sections that repeat: zones and turbines.

use offing_core::{LonLat, Result};
use offing_geodata::VectorSource;
use offing_turbine::CurveFile;

use super::data::{position, vector};
use super::section::{Origin, Section};

pub(crate) struct ZoneEntry {
    pub(crate) source: ZoneSource,
    pub(crate) layout: Option<VectorSource>,
    pub(crate) origin: Origin,
}

pub(crate) enum ZoneSource {
    Rectangle {
        id: String,
        centre: LonLat,
        length_km: f64,
        width_km: f64,
        bearing_deg: f64,
    },
    /// `id` names the one feature, or prefixes a number for each of several.
    File {
        file: VectorSource,
        id: Option<String>,
        id_field: Option<String>,
    },
}

pub(crate) struct TurbineEntry {
    pub(crate) source: TurbineSource,
    pub(crate) hub_height_m: Option<f64>,
    pub(crate) price: Option<f64>,
    pub(crate) origin: Origin,
}

pub(crate) enum TurbineSource {
    BuiltIn {
        model: String,
        id: Option<String>,
    },
    File(CurveFile),
    /// Made from three speeds.
    Idealised(offing_turbine::Turbine),
}

impl ZoneEntry {
    pub(super) fn read((index, section): (usize, &Section)) -> Result<ZoneEntry> {
        let either = "A zone is a rectangle or comes from a file: write a [[zone]] for each.";
        for key in ["path", "layer", "where", "crs", "id_field"] {
            section.exclude(
                key,
                &["lon", "lat", "length_km", "width_km", "bearing_deg"],
                either,
            )?;
        }
        section.exclude("id_field", &["id"], "Name the zones by a field or by one id.")?;
        let id = section.text("id")?;
        let source = if section.has("path") {
            ZoneSource::File { file: vector(section)?, id, id_field: section.text("id_field")? }
        } else {
            ZoneSource::Rectangle {
                id: section.or("id", id, format!("Z{}", index + 1)),
                centre: position(section)?,
                length_km: section.number_or("length_km", 0.001..=1000.0, 6.7)?,
                width_km: section.number_or("width_km", 0.001..=1000.0, 3.0)?,
                bearing_deg: section.number_or("bearing_deg", -360.0..=360.0, 90.0)?,
            }
        };
        let layout =
            section.path("layout")?.map(|path| VectorSource { path, ..VectorSource::default() });
        Ok(ZoneEntry { source, layout, origin: section.origin("id") })
    }
}

impl TurbineEntry {
    pub(super) fn read(section: &Section) -> Result<TurbineEntry> {
        let either =
            "A built-in model has its own curve, rating and rotor; a curve file needs no model.";
        section.exclude("model", &["curve", "rated_kw", "diameter_m"], either)?;
        let id = section.text("id")?;
        let hub_height_m = section.number("hub_height_m", 5.0..=400.0)?;
        for key in ["model", "curve"] {
            section.exclude(
                key,
                &THREE_SPEEDS,
                "A turbine is built in, or has a curve, or has three speeds.",
            )?;
        }
        let source = match section.path("curve")? {
            None if THREE_SPEEDS.iter().any(|key| section.has(key)) => {
                TurbineSource::Idealised(idealised(section, id, hub_height_m)?)
            }
            Some(path) => TurbineSource::File(CurveFile {
                id,
                path,
                rated_kw: section.number("rated_kw", 0.01..=100_000.0)?,
                diameter_m: section.number("diameter_m", 0.5..=500.0)?,
            }),
            None => {
                let example = "\"IEA-15-240\" (`offing turbines` lists them), or give a curve";
                TurbineSource::BuiltIn {
                    model: section.need("model", section.text("model")?, example)?,
                    id,
                }
            }
        };
        let price = section.number("price", 1.0..=1e12)?;
        Ok(TurbineEntry { source, hub_height_m, price, origin: section.origin("model") })
    }
}

const THREE_SPEEDS: [&str; 4] = ["cut_in_ms", "rated_ms", "cut_out_ms", "shape"];

fn idealised(
    section: &Section,
    id: Option<String>,
    hub_height_m: Option<f64>,
) -> Result<offing_turbine::Turbine> {
    let speed = |index: usize, example| {
        section.need(THREE_SPEEDS[index], section.number(THREE_SPEEDS[index], 0.1..=50.0)?, example)
    };
    let speeds_ms = [speed(0, "3")?, speed(1, "12")?, speed(2, "25")?];
    let rated_kw =
        section.need("rated_kw", section.number("rated_kw", 0.01..=100_000.0)?, "1500")?;
    let likely_m = offing_turbine::Turbine::likely_diameter_m(rated_kw, speeds_ms[1])
        .min(hub_height_m.map_or(f64::MAX, |hub_m| 1.8 * hub_m));
    let diameter_m =
        section.number_or("diameter_m", 0.5..=500.0, (likely_m * 10.0).round() / 10.0)?;
    // Until a station says otherwise, the wind is Rayleigh's.
    let shape = section.choice_or("shape", &[("cubic", None), ("weibull", Some(2.0))], None)?;
    let id = section.or("id", id, format!("{rated_kw} kW"));
    offing_turbine::Turbine::idealised(&id, rated_kw, diameter_m, speeds_ms, shape)
        .map_err(|error| section.origin("rated_ms").blame(error))
}
