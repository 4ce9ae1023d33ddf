//! `[rotor]`, which `offing rotor` reads.

use std::cell::RefCell;
use std::path::{Path, PathBuf};

use offing_core::{Notices, Result};
use offing_rotor::Control;

use super::keys::{discover, map, rotor, station, top, zone};
use super::section::Section;
use super::source::Source;

pub(crate) struct RotorConfig {
    pub(crate) name: String,
    pub(crate) out: PathBuf,
    pub(crate) blade: BladeSource,
    /// In the order of the blade's airfoil numbers. Without any, a thin airfoil stands in.
    pub(crate) polars: Vec<PathBuf>,
    pub(crate) thin_design_lift: f64,
    pub(crate) thin_drag: f64,
    pub(crate) hub_radius_m: Option<f64>,
    pub(crate) blades: usize,
    pub(crate) elements: usize,
    pub(crate) has_tip_loss: bool,
    pub(crate) has_hub_loss: bool,
    pub(crate) tip_speed_ratio: Option<f64>,
    pub(crate) plain: Option<PlainBlade>,
    pub(crate) wind_ms: f64,
    pub(crate) control: Control,
    pub(crate) resolved: serde_json::Value,
}

/// One without taper or twist, to compare with.
pub(crate) struct PlainBlade {
    pub(crate) chord_m: f64,
    pub(crate) twist_deg: f64,
}

pub(crate) enum BladeSource {
    Designed { radius_m: f64 },
    Table(PathBuf),
    AeroDyn(PathBuf),
}

impl RotorConfig {
    pub(crate) fn load(
        path: &Path,
        overrides: &[String],
        notices: &mut Notices,
    ) -> Result<RotorConfig> {
        let source = Source::read(path)?;
        let (table, resolved) = (source.parse(overrides)?, RefCell::new(serde_json::json!({})));
        let top = Section::top(&source, &table, &resolved)?;
        let section = top.child(&rotor::SECTION)?;
        let blade = BladeSource::read(&section)?;
        let hub_radius_m = section.get(rotor::HUB_RADIUS_M)?;
        if let (BladeSource::Designed { radius_m }, Some(root_m)) = (&blade, hub_radius_m)
            && root_m >= *radius_m
        {
            let cause = "hub_radius_m is not less than radius_m";
            return Err(section.error(rotor::HUB_RADIUS_M.name, cause, "Lower it."));
        }
        let has_plain =
            section.has(rotor::PLAIN_CHORD_M.name) || section.has(rotor::PLAIN_TWIST_DEG.name);
        let plain = has_plain.then(|| {
            Result::Ok(PlainBlade {
                chord_m: section.need(rotor::PLAIN_CHORD_M)?,
                twist_deg: section.get(rotor::PLAIN_TWIST_DEG)?,
            })
        });
        let of_study = [zone::SECTION, station::SECTION, map::SECTION, discover::SECTION];
        let is_also_study = of_study.iter().any(|own| top.has(own.name));
        let has_own_out = is_also_study || section.has(rotor::OUT.name);
        let polars = section.get(rotor::POLAR)?;
        let is_designed = matches!(blade, BladeSource::Designed { .. });
        if section.has(rotor::ELEMENTS.name) && !is_designed && !has_plain {
            notices.note("[rotor] elements: no effect, since a given blade has its own.");
        }
        if is_designed && polars.len() > 1 {
            notices.note(
                "[rotor] polar: no effect but of the last, since a designed blade has one airfoil.",
            );
        }
        let is_read = |name: &&str| {
            [top::NAME.name, rotor::SECTION.name].contains(name)
                || (*name == top::OUT.name && !has_own_out)
        };
        let others: Vec<&str> =
            table.entries().iter().map(|entry| &*entry.0).filter(|name| !is_read(name)).collect();
        if !others.is_empty() {
            notices.note(format!("{}: no effect on the rotor.", others.join(", ")));
        }
        Ok(RotorConfig {
            name: top.or(top::NAME, source.stem())?,
            out: if has_own_out { &section } else { &top }.get(rotor::OUT)?,
            blade,
            polars,
            thin_design_lift: section.get(rotor::DESIGN_LIFT)?,
            thin_drag: section.get(rotor::DRAG)?,
            hub_radius_m,
            blades: section.get(rotor::BLADES)?,
            elements: section.get(rotor::ELEMENTS)?,
            has_tip_loss: section.get(rotor::TIP_LOSS)?,
            has_hub_loss: section.get(rotor::HUB_LOSS)?,
            tip_speed_ratio: section.get(rotor::TIP_SPEED_RATIO)?,
            plain: plain.transpose()?,
            wind_ms: section.get(rotor::WIND_MS)?,
            control: Control {
                rated_kw: section.get(rotor::RATED_KW)?,
                running_ms: [section.get(rotor::CUT_IN_MS)?, section.get(rotor::CUT_OUT_MS)?],
                efficiency: section.get(rotor::EFFICIENCY)?,
                max_tip_speed_ms: section.get(rotor::MAX_TIP_SPEED_MS)?,
            },
            resolved: resolved.take(),
        })
    }
}

impl BladeSource {
    fn read(section: &Section) -> Result<BladeSource> {
        use rotor::{AERODYN, BLADE, DESIGN_LIFT, DRAG, POLAR, RADIUS_M};
        let names_all = "AeroDyn's main file names the blade and its polars.";
        section.exclude(AERODYN.name, &[BLADE.name, POLAR.name, RADIUS_M.name], names_all)?;
        section.exclude(BLADE.name, &[RADIUS_M.name], "A given blade has its own radius.")?;
        let for_thin = "Those are for a thin airfoil, in place of a polar.";
        for name in [POLAR.name, AERODYN.name] {
            section.exclude(name, &[DESIGN_LIFT.name, DRAG.name], for_thin)?;
        }
        Ok(match (section.get(AERODYN)?, section.get(BLADE)?) {
            (Some(path), _) => BladeSource::AeroDyn(path),
            (_, Some(path)) => BladeSource::Table(path),
            _ => BladeSource::Designed { radius_m: section.need(RADIUS_M)? },
        })
    }
}
