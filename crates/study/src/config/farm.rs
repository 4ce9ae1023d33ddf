//! `[farm]`, `[uncertainty]`, `[[neighbour]]` and `[access]`.

use offing_core::Result;
use offing_farm::{Arrangement, ENERGY_DOUBTS, Size, USUAL_LOSSES, Wake};
use offing_geodata::VectorSource;

use super::data::vector_at;
use super::section::{Origin, Section};

pub(crate) struct Farm {
    pub(crate) arrangement: Arrangement,
    pub(crate) wake: Wake,
    /// All but the wakes.
    pub(crate) losses: Vec<(&'static str, f64)>,
    pub(crate) neighbours: Vec<Neighbour>,
    /// Without it, the doubt depends on how the wind was corrected.
    pub(crate) speed_doubt: Option<f64>,
    pub(crate) interannual_doubt: Option<f64>,
    pub(crate) energy_doubts: Vec<(&'static str, f64)>,
    pub(crate) lifetime_years: f64,
}

pub(crate) struct Neighbour {
    pub(crate) layout: VectorSource,
    /// The id of a `[[turbine]]`, or a built-in model.
    pub(crate) turbine: String,
    pub(crate) hub_height_m: Option<f64>,
    pub(crate) origin: Origin,
}

pub(crate) struct Access {
    pub(crate) windows_h: Vec<usize>,
    pub(crate) crew_hs_m: f64,
    pub(crate) lift_hs_m: f64,
    pub(crate) lift_wind_ms: f64,
}

const MOST_NEIGHBOURS: usize = 200;

impl Farm {
    pub(super) fn read(
        top: &Section,
        losses: &Section,
        lifetime_years: Option<i32>,
    ) -> Result<Farm> {
        let (section, doubts) = (top.child_or_empty("farm")?, top.child_or_empty("uncertainty")?);
        let shares = |section: &Section, defaults: &[(&'static str, f64)]| -> Result<Vec<_>> {
            defaults
                .iter()
                .map(|&(key, default)| {
                    Ok((key, super::small_share(section, key)?.unwrap_or(default)))
                })
                .collect()
        };
        Ok(Farm {
            arrangement: arrangement(&section)?,
            wake: wake(&section)?,
            losses: shares(losses, &USUAL_LOSSES)?,
            neighbours: top
                .children("neighbour", MOST_NEIGHBOURS)?
                .iter()
                .map(Neighbour::read)
                .collect::<Result<_>>()?,
            speed_doubt: doubts.number("speed", 0.0..=0.5)?,
            interannual_doubt: doubts.number("interannual", 0.0..=0.5)?,
            energy_doubts: shares(&doubts, &ENERGY_DOUBTS)?,
            lifetime_years: doubts.number_or(
                "lifetime_years",
                1.0..=100.0,
                lifetime_years.unwrap_or(25).into(),
            )?,
        })
    }
}

fn arrangement(section: &Section) -> Result<Arrangement> {
    let one_size = "Give the farm's size in one way.";
    section.exclude("turbines", &["capacity_mw", "capacity_density_mw_km2"], one_size)?;
    section.exclude("capacity_mw", &["capacity_density_mw_km2"], one_size)?;
    section.exclude(
        "spacing_d",
        &["min_spacing_d"],
        "Give the spacing, or the least that Offing may choose.",
    )?;
    let size =
        match (section.integer("turbines", 1..=5000)?, section.number("capacity_mw", 0.001..=1e5)?)
        {
            (Some(count), _) => Size::Turbines(count as usize),
            (_, Some(capacity_mw)) => Size::CapacityMw(capacity_mw),
            _ => Size::DensityMwKm2(section.number_or(
                "capacity_density_mw_km2",
                0.01..=100.0,
                5.0,
            )?),
        };
    let too_close = |error: offing_core::Error| {
        error.and_remedy("It is in rotor diameters, and turbines cannot stand closer than one.")
    };
    let spacing_d = match section.numbers("spacing_d", 1.0..=100.0).map_err(too_close)?[..] {
        [] => None,
        [both] => Some([both; 2]),
        [along, between] => Some([along, between]),
        _ => {
            return Err(section.error(
                "spacing_d",
                "spacing_d has over two numbers",
                "Give one, or [along the rows, between them].",
            ));
        }
    };
    let rows = section.integer("rows", 1..=200)?.map(|rows| rows as usize);
    if let (Size::Turbines(count), Some(rows)) = (size, rows)
        && rows > count
    {
        let cause = format!("rows ({rows}) is above turbines ({count})");
        return Err(section.error("rows", cause, "Give the whole farm's count as turbines."));
    }
    Ok(Arrangement {
        size,
        rows,
        spacing_d,
        min_spacing_d: section.number_or("min_spacing_d", 1.0..=100.0, 3.0).map_err(too_close)?,
    })
}

fn wake(section: &Section) -> Result<Wake> {
    let names = ["turbopark", "gaussian", "jensen", "iea37"];
    let name = section.choice_or("wake", &names.map(|name| (name, name)), names[0])?;
    let turbulence_intensity = section.number_or("turbulence_intensity", 0.01..=0.4, 0.06)?;
    let expansion = |default| section.number_or("wake_expansion", 0.005..=0.2, default);
    Ok(match name {
        "gaussian" => Wake::Gaussian { expansion: expansion(0.032_455_5)? },
        "iea37" => Wake::Iea37 { expansion: expansion(0.032_455_5)? },
        "jensen" => Wake::Jensen { expansion: expansion(0.04)? },
        _ => Wake::TurbOPark { turbulence_intensity, expansion: expansion(0.04)? },
    })
}

impl Neighbour {
    fn read(section: &Section) -> Result<Neighbour> {
        Ok(Neighbour {
            layout: vector_at(section, "layout")?,
            turbine: section.need(
                "turbine",
                section.text("turbine")?,
                "\"IEA-15-240\", or the id of a [[turbine]]",
            )?,
            hub_height_m: section.number("hub_height_m", 5.0..=400.0)?,
            origin: section.origin("turbine"),
        })
    }
}

impl Access {
    pub(super) fn read(section: &Section) -> Result<Access> {
        let given =
            Some(section.numbers("window_h", 1.0..=2000.0)?).filter(|given| !given.is_empty());
        let windows_h = section.or("window_h", given, vec![6.0, 12.0, 24.0, 48.0]);
        if windows_h.iter().any(|hours| hours.fract() != 0.0) {
            return Err(section.error("window_h", "window_h is not in whole hours", "Round it."));
        }
        Ok(Access {
            windows_h: windows_h.into_iter().map(|hours| hours as usize).collect(),
            crew_hs_m: section.number_or("crew_hs_m", 0.1..=20.0, 1.5)?,
            lift_hs_m: section.number_or("lift_hs_m", 0.1..=20.0, 2.0)?,
            lift_wind_ms: section.number_or("lift_wind_ms", 1.0..=100.0, 10.0)?,
        })
    }
}
