//! Ranges of values, each with a colour.

use super::colour::{DEPTHS, WINDS};
use super::{Colour, LAND, ORANGES, round_step, stepped};
use crate::column::{self, Column};
use crate::rows::Rows;
use crate::{RasterLayer, Theme};

pub(crate) struct Classes(pub(crate) Vec<Class>);

pub(crate) struct Class {
    /// Its upper edge, included. The last class has none.
    pub(crate) up_to: f64,
    pub(crate) colour: Colour,
    pub(crate) label: String,
}

/// The least and the greatest of some numbers.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

impl Classes {
    /// Up to about `most` classes with round edges. Labels show the values times `factor`.
    pub(crate) fn even(
        [low, high]: [f64; 2],
        most: usize,
        ramp: &[u32],
        (factor, unit): (f64, &str),
    ) -> Classes {
        let (low, high) = (low * factor, high * factor);
        let step = round_step(((high - low) / most as f64).max(high.abs() / 200.0).max(1e-3));
        let first = if low == 0.0 { 0.0 } else { (low / step).ceil() - 1.0 };
        let count = ((high / step).ceil() - first).max(1.0) as usize;
        let class = |index: usize| {
            let [from, to] = [index, index + 1].map(|edge| (first + edge as f64) * step);
            Class {
                up_to: if index + 1 == count { f64::INFINITY } else { to / factor },
                colour: Colour::along(
                    ramp,
                    if count == 1 { 0.5 } else { index as f64 / (count - 1) as f64 },
                ),
                label: format!("{} to {} {unit}", stepped(from, step), stepped(to, step)),
            }
        };
        Classes((0..count).map(class).collect())
    }

    pub(crate) fn of_raster(raster: &RasterLayer) -> Classes {
        match raster.theme {
            Theme::WindSpeed => Classes::of_pixels(raster, WINDS, (1.0, "m/s")),
            Theme::CapacityFactor => Classes::of_pixels(raster, WINDS, (100.0, "%")),
            Theme::Cost => Classes::of_pixels(raster, super::colour::PURPLES, (1.0, "per MWh")),
            Theme::Eligible => Classes::listed([
                (0.5, Colour(0xe4e4e4), "Land, or ruled out".to_owned()),
                (f64::INFINITY, Colour(0x66c2a4), "Eligible".to_owned()),
            ]),
            Theme::PowerDensity => Classes::of_pixels(raster, WINDS, (1.0, "W/m²")),
            Theme::Depth { shallow_m, deep_m } => Classes::listed([
                (0.0, LAND, "Land".to_owned()),
                (
                    f64::from((shallow_m as f32).next_down()),
                    DEPTHS[0],
                    format!("Shallow, under {shallow_m} m"),
                ),
                (deep_m, DEPTHS[1], format!("Intermediate, {shallow_m} to {deep_m} m")),
                (f64::INFINITY, DEPTHS[2], format!("Deep, over {deep_m} m")),
            ]),
        }
    }

    pub(crate) fn of_wake_loss(turbines: &Rows) -> Classes {
        Classes::even(
            extent(turbines.numbers(column::wake_loss)).unwrap_or_default(),
            5,
            &WINDS[1..],
            (100.0, "%"),
        )
    }

    pub(crate) fn index_of(&self, value: f64) -> usize {
        self.0.partition_point(|class| class.up_to < value)
    }

    pub(crate) fn colour_of(&self, value: f64) -> Colour {
        self.0[self.index_of(value)].colour
    }

    pub(crate) fn keys(&self) -> Vec<(Colour, String)> {
        self.0.iter().map(|class| (class.colour, class.label.clone())).collect()
    }

    fn listed(classes: impl IntoIterator<Item = (f64, Colour, String)>) -> Classes {
        Classes(
            classes
                .into_iter()
                .map(|(up_to, colour, label)| Class { up_to, colour, label })
                .collect(),
        )
    }

    /// The end classes are open, so that a few peaks and valleys do not flatten the rest.
    fn of_pixels(raster: &RasterLayer, ramp: &[u32], unit: (f64, &str)) -> Classes {
        let mut classes = Classes::even(raster.usual, 10, ramp, unit);
        if let [first, .., last] = &mut classes.0[..] {
            first.label =
                format!("Up to {}", first.label.split_once(" to ").map_or("", |parts| parts.1));
            last.label = format!(
                "Over {} {}",
                last.label.split_once(" to ").map_or("", |parts| parts.0),
                unit.1
            );
        }
        classes
    }
}

/// How the zones are coloured: by yield, or lacking that by the wind.
pub(crate) struct ZoneColours {
    pub(crate) column: Column,
    pub(crate) noun: &'static str,
    pub(crate) classes: Classes,
}

impl ZoneColours {
    pub(crate) fn of(zones: &Rows) -> Option<ZoneColours> {
        let choices = [
            (column::farm_net_cf, "farm capacity factor", (100.0, "%")),
            (column::net_cf, "net capacity factor", (100.0, "%")),
            (column::mean_speed_ms, "mean wind at 100 m", (1.0, "m/s")),
            (column::atlas_speed_ms, "atlas wind speed", (1.0, "m/s")),
        ];
        choices
            .into_iter()
            .find_map(|(column, noun, unit)| ZoneColours::by(zones, column, noun, unit))
    }

    pub(crate) fn by(
        zones: &Rows,
        column: Column,
        noun: &'static str,
        unit: (f64, &str),
    ) -> Option<ZoneColours> {
        let classes = Classes::even(extent(zones.numbers(column))?, 5, ORANGES, unit);
        Some(ZoneColours { column, noun, classes })
    }
}
