//! `[rotor]`, which `offing rotor` reads.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use offing_core::Result;
use offing_rotor::Control;

use super::section::Section;
use super::source::Source;

pub(crate) struct RotorConfig {
    pub(crate) name: String,
    pub(crate) out: PathBuf,
    pub(crate) shape: Shape,
    /// In the order of the blade's airfoil numbers. Without any, a thin airfoil stands in.
    pub(crate) polars: Vec<PathBuf>,
    /// That airfoil's design lift and its drag.
    pub(crate) thin: [f64; 2],
    pub(crate) hub_radius_m: Option<f64>,
    pub(crate) blades: usize,
    pub(crate) elements: usize,
    pub(crate) end_losses: [bool; 2],
    pub(crate) tip_speed_ratio: Option<f64>,
    /// The chord and the twist of a plain blade to compare with.
    pub(crate) plain: Option<[f64; 2]>,
    pub(crate) wind_ms: f64,
    pub(crate) control: Control,
    pub(crate) resolved: serde_json::Value,
}

pub(crate) enum Shape {
    Designed { radius_m: f64 },
    Blade(PathBuf),
    AeroDyn(PathBuf),
}

impl RotorConfig {
    pub(crate) fn load(path: &Path) -> Result<RotorConfig> {
        let source = Source::read(path)?;
        let (table, resolved) = (source.parse()?, RefCell::new(serde_json::json!({})));
        let top = Section::top(&source, &table, &resolved)?;
        let own = top.child_or_empty("rotor")?;
        own.exclude(
            "aerodyn",
            &["blade", "polar", "radius_m"],
            "AeroDyn's main file names the blade and its polars.",
        )?;
        own.exclude("blade", &["radius_m"], "A given blade has its own radius.")?;
        for key in ["polar", "aerodyn"] {
            own.exclude(
                key,
                &["design_lift", "drag"],
                "Those are for a thin airfoil, in place of a polar.",
            )?;
        }
        let shape = match (own.path("aerodyn")?, own.path("blade")?) {
            (Some(path), _) => Shape::AeroDyn(path),
            (_, Some(path)) => Shape::Blade(path),
            _ => Shape::Designed {
                radius_m: own.need(
                    "radius_m",
                    own.number("radius_m", 0.25..=250.0)?,
                    "3, or give blade or aerodyn",
                )?,
            },
        };
        let hub_radius_m = own.number("hub_radius_m", 0.001..=50.0)?;
        if matches!((&shape, hub_radius_m), (Shape::Designed { radius_m }, Some(root_m)) if root_m >= *radius_m)
        {
            return Err(own.error(
                "hub_radius_m",
                "hub_radius_m is not less than radius_m",
                "Lower it.",
            ));
        }
        let plain = match own.number("plain_chord_m", 0.001..=20.0)? {
            Some(chord_m) => Some([chord_m, own.number_or("plain_twist_deg", -20.0..=60.0, 5.0)?]),
            None => {
                own.need("plain_chord_m", (!own.has("plain_twist_deg")).then_some(None), "0.3")?
            }
        };
        let stem = top.file().file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let is_also_study = ["zone", "station", "map", "discover"].iter().any(|name| top.has(name));
        Ok(RotorConfig {
            name: top.or("name", top.text("name")?, stem),
            out: if is_also_study || own.has("out") { &own } else { &top }
                .path_or("out", "rotor-results")?,
            shape,
            polars: own.paths("polar")?,
            thin: [
                own.number_or("design_lift", 0.1..=2.5, 0.8)?,
                own.number_or("drag", 0.0..=0.5, 0.01)?,
            ],
            hub_radius_m,
            blades: own.or("blades", own.integer("blades", 1..=24)?, 3) as usize,
            elements: own.or("elements", own.integer("elements", 3..=200)?, 20) as usize,
            end_losses: [own.flag_or("tip_loss", true)?, own.flag_or("hub_loss", false)?],
            tip_speed_ratio: own.number("tip_speed_ratio", 0.5..=25.0)?,
            plain,
            wind_ms: own.number_or("wind_ms", 0.5..=50.0, 8.0)?,
            control: Control {
                rated_kw: own.number("rated_kw", 0.01..=100_000.0)?,
                running_ms: [
                    own.number_or("cut_in_ms", 0.5..=8.0, 3.0)?,
                    own.number_or("cut_out_ms", 12.0..=40.0, 25.0)?,
                ],
                efficiency: own.number_or("efficiency", 0.3..=1.0, 0.94)?,
                max_tip_speed_ms: own.number_or("max_tip_speed_ms", 5.0..=150.0, 90.0)?,
            },
            resolved: resolved.take(),
        })
    }
}
