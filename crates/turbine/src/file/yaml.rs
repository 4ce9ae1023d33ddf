//! The turbine files of FLORIS, windIO and atlite.

use offing_core::text::list;
use offing_core::{Error, Notices, Result};

use super::CurveFile;
use super::document::Document;
use super::stated::{Series, Stated, area_m2, check_count, curve_of, peak, scaled, values_at};
use crate::{CURVE_DERIVED, STANDARD_DENSITY_KGM3};

pub(super) fn has_curve_key(text: &str) -> bool {
    has_key(text, &["power_thrust_table", "performance", "POW"])
}

/// A windIO file that describes how a turbine is built, not what it yields.
pub(super) fn has_design_key(text: &str) -> bool {
    has_key(text, &["assembly"]) && has_key(text, &["components", "windIO_version"])
}

fn has_key(text: &str, keys: &[&str]) -> bool {
    keys.iter().any(|key| {
        text.match_indices(key).any(|(at, _)| {
            let before = text[..at].trim_end_matches([' ', '"', '\'']);
            let after = text[at + key.len()..].trim_start_matches([' ', '"', '\'']);
            after.starts_with(':')
                && (before.is_empty() || before.ends_with(['\n', '\r', '{', ',']))
        })
    })
}

pub(super) fn parse(text: &str, file: &CurveFile, notices: &mut Notices) -> Result<Stated> {
    // Text copied from a web page has no-break spaces.
    let yaml = Document::parse(&text.replace('\u{a0}', " "))?;
    if yaml.has("power_thrust_table")? {
        floris(&yaml, file, notices)
    } else if yaml.has("performance")? {
        windio(&yaml, file, notices)
    } else if yaml.has("POW")? {
        Ok(Stated {
            power: series(&yaml, "V", "POW", 1e3)?,
            rated_kw: yaml.number("P")?.map(|mw| scaled(mw, 1e3)),
            ..Stated::default()
        })
    } else if yaml.has("assembly")? || yaml.has("components")? {
        Err(windio_design(&yaml)?)
    } else {
        let mut of_farms = ["turbines", "layouts", "wind_farm", "farm"].into_iter();
        let remedy = match of_farms.any(|key| yaml.has(key).is_ok_and(|has| has)) {
            true => "Give the turbine's own file, not a farm's.",
            false => "If it was cut short, copy it again. Otherwise give the power curve as CSV.",
        };
        Err(Error::input(
            "this YAML file has no power_thrust_table (FLORIS), performance (windIO) or POW (atlite)",
            remedy,
        ))
    }
}

/// The refusal of a design file of windIO 1 or 2. A curve would take an aeroelastic model.
fn windio_design(yaml: &Document) -> Result<Error> {
    let rated_mw = yaml.number("assembly.rated_power")?.map(|watts| scaled(watts, 1e-6));
    let diameter_m = yaml.number("assembly.rotor_diameter")?.filter(|metres| *metres > 0.0);
    let sizes = [rated_mw.map(|mw| format!("{mw} MW")), diameter_m.map(|m| format!("{m:.0} m"))];
    let sizes = match list(sizes.into_iter().flatten(), 2) {
        none if none.is_empty() => none,
        some => format!(" ({some})"),
    };
    Ok(Error::input(
        format!("this windIO turbine design file{sizes} holds no power curve"),
        "Give the turbine's windIO plant file, which has a performance section, or its curve as \
         CSV. `offing turbines` lists the reference turbines that are built in. For a rough curve, \
         set rated_kw, cut_in_ms, rated_ms and cut_out_ms in place of curve.",
    ))
}

fn floris(yaml: &Document, file: &CurveFile, notices: &mut Notices) -> Result<Stated> {
    if yaml.text("multi_dimensional_cp_ct")?.is_some_and(|flag| flag.eq_ignore_ascii_case("true")) {
        return Err(Error::input(
            "this FLORIS turbine has a curve for each sea state, in its power_thrust_data_file",
            "Save the rows of one sea state from that file as CSV, and give that as the curve.",
        ));
    }
    let table = |key| {
        series(yaml, "power_thrust_table.wind_speed", &format!("power_thrust_table.{key}"), 1.0)
    };
    let mut stated = Stated {
        power: table("power")?,
        diameter_m: yaml.number("rotor_diameter")?,
        ..Stated::default()
    };
    // Up to version 3, `power` held the power coefficient and `thrust` the thrust coefficient.
    if yaml.has("power_thrust_table.thrust")? {
        stated.thrust = table("thrust")?;
        if peak(&stated.power) < 1.0 {
            let efficiency = yaml.number("generator_efficiency")?;
            stated.power = from_cp(&stated.power, efficiency, &stated, file, notices)?;
        }
    } else {
        stated.thrust = table("thrust_coefficient")?;
        stated.density_kgm3 = yaml.number("power_thrust_table.ref_air_density")?;
    }
    Ok(stated)
}

fn windio(yaml: &Document, file: &CurveFile, notices: &mut Notices) -> Result<Stated> {
    let number = |key| yaml.number(&format!("performance.{key}"));
    let curve = |name, factor| -> Result<Option<Series>> {
        let curve = format!("performance.{name}_curve");
        let (speeds, values) =
            (format!("{curve}.{name}_wind_speeds"), format!("{curve}.{name}_values"));
        yaml.has(&curve)?.then(|| series(yaml, &speeds, &values, factor)).transpose()
    };
    let mut stated = Stated {
        thrust: curve("Ct", 1.0)?.unwrap_or_default(),
        rated_kw: number("rated_power")?.map(|watts| scaled(watts, 1e-3)),
        diameter_m: yaml.number("rotor_diameter")?,
        cut_in_ms: number("cutin_wind_speed")?,
        cut_out_ms: number("cutout_wind_speed")?,
        ..Stated::default()
    };
    stated.power = if let Some(power) = curve("power", 1e-3)? {
        power
    } else if let Some(cp) = curve("Cp", 1.0)? {
        from_cp(&cp, number("generator_efficiency")?, &stated, file, notices)?
    } else {
        from_rating(&stated, number("rated_wind_speed")?, &file.name(), notices)?
    };
    Ok(stated)
}

fn series(yaml: &Document, speeds: &str, values: &str, factor: f64) -> Result<Series> {
    let (speeds_ms, numbers) = (yaml.numbers(speeds)?, yaml.numbers(values)?);
    check_count(speeds_ms.len())?;
    if speeds_ms.len() != numbers.len() {
        return Err(Error::input(
            format!("{speeds} has {} values, but {values} has {}", speeds_ms.len(), numbers.len()),
            "Give one value for each speed. If the file was cut short, copy it again.",
        ));
    }
    Ok(speeds_ms.into_iter().zip(numbers.into_iter().map(|value| scaled(value, factor))).collect())
}

/// Power at standard density. The points are close, since power is not linear between Cp's.
fn from_cp(
    cp: &[(f64, f64)],
    efficiency: Option<f64>,
    stated: &Stated,
    file: &CurveFile,
    notices: &mut Notices,
) -> Result<Series> {
    if peak(cp) > 1.0 || efficiency.is_some_and(|share| !(0.5..=1.0).contains(&share)) {
        return Err(Error::input(
            "the power coefficient or the generator's efficiency is not a plausible share",
            "Give both as shares of 1, not as percentages.",
        ));
    }
    let cp: Series = curve_of(cp)?.points().iter().map(|p| (p.speed_ms, p.power_kw)).collect();
    let area_m2 = area_m2(file.diameter_m(stated.diameter_m)?);
    let factor = 0.5e-3 * STANDARD_DENSITY_KGM3 * area_m2 * efficiency.unwrap_or(1.0);
    let power_at = |(ms, cp): (f64, f64)| (ms, factor * cp * ms * ms * ms);
    let mut power: Series = cp.iter().copied().map(power_at).collect();
    let rated_kw = file.rated_kw.or(stated.rated_kw);
    let cap_kw = peak(&power).min(rated_kw.unwrap_or(f64::INFINITY));
    for pair in cp.windows(2).filter(|pair| pair[0].1 > 0.0 && pair[1].1 > 0.0) {
        let (low, high) = (power_at(pair[0]), power_at(pair[1]));
        // At rated power Cp falls along a curve, and a straight line would overshoot it.
        if high.1 > 1.02 * low.1 {
            let steps = ((high.0 - low.0) / 0.1).ceil() as u32;
            let speeds = (1..steps)
                .map(|step| low.0 + (high.0 - low.0) * f64::from(step) / f64::from(steps));
            power.extend(speeds.map(|ms| power_at((ms, values_at(pair, ms)[0]))));
        }
    }
    power.sort_by(|a, b| a.0.total_cmp(&b.0));
    power.iter_mut().for_each(|point| point.1 = point.1.min(cap_kw));
    let caveat = match (efficiency, rated_kw) {
        (Some(_), _) => "",
        (None, Some(_)) => " If that Cp leaves out electrical losses, yields are too high.",
        (None, None) => {
            " If that Cp leaves out electrical losses, yields are too high; rated_kw caps the curve."
        }
    };
    let message = format!(
        "Turbine {} has no power curve, so one that peaks at {cap_kw:.0} kW was made from its power \
         coefficient (Cp).{caveat} Prefer the electrical power curve.",
        file.name()
    );
    notices.warn(CURVE_DERIVED, message);
    Ok(power)
}

/// The cubic rise from cut-in to rated speed of the IEA Wind Task 37 case studies.
fn from_rating(
    stated: &Stated,
    rated_ms: Option<f64>,
    id: &str,
    notices: &mut Notices,
) -> Result<Series> {
    const STEPS: u32 = 200;
    let (Some(rated_kw), Some(cut_in_ms), Some(rated_ms), Some(cut_out_ms)) =
        (stated.rated_kw, stated.cut_in_ms, rated_ms, stated.cut_out_ms)
    else {
        return Err(Error::input(
            "performance has no power_curve and no Cp_curve",
            "Add one, or all of rated_power, rated_wind_speed, cutin_wind_speed and \
             cutout_wind_speed. If the file was cut short, copy it again.",
        ));
    };
    if !(cut_in_ms < rated_ms && rated_ms < cut_out_ms) {
        return Err(Error::input(
            format!("the rated speed of {rated_ms} m/s is not between cut-in and cut-out"),
            "Correct the three speeds.",
        ));
    }
    let message = format!(
        "Turbine {id} has no power curve, so it was given a cubic one from {cut_in_ms} m/s to its \
         rated power at {rated_ms} m/s. Real curves rise sooner, so its yields are rough and \
         likely low. Prefer the electrical power curve."
    );
    notices.warn(CURVE_DERIVED, message);
    let shares = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
    let rise = shares.map(|x| (cut_in_ms + x * (rated_ms - cut_in_ms), rated_kw * x * x * x));
    Ok(rise.chain([(cut_out_ms, rated_kw)]).collect())
}
