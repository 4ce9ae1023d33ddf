//! Ranges of values, each with a colour.

use super::colour::{BLUES, WINDS};
use super::{Colour, LAND, round_step, stepped};
use crate::column;
use crate::rows::Rows;
use crate::{Quantity, RasterLayer, Theme};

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
        // As on every map but that of depth, the stronger colour is the better sea.
        let falling: &[u32] = &WINDS.iter().rev().copied().collect::<Vec<_>>();
        if let Some(quantity) = raster.quantity {
            return match quantity {
                Quantity::ExportKm => Classes::of_pixels(raster, falling, (1.0, "km")),
                Quantity::Score => Classes::of_pixels(raster, WINDS, (1.0, "")),
                Quantity::SlopeDeg => Classes::of_pixels(raster, falling, (1.0, "°")),
            };
        }
        match raster.theme {
            Theme::WindSpeed => Classes::of_pixels(raster, WINDS, (1.0, "m/s")),
            Theme::CapacityFactor => Classes::of_pixels(raster, WINDS, (100.0, "%")),
            Theme::Cost => Classes::of_pixels(raster, falling, (1.0, "per MWh")),
            Theme::Eligible => Classes::listed([
                (0.5, Colour(0xd5dce3), "Ruled out".to_owned()),
                (f64::INFINITY, Colour(0x8fd6b4), "Eligible".to_owned()),
            ]),
            Theme::PowerDensity => Classes::of_pixels(raster, WINDS, (1.0, "W/m²")),
            Theme::Depth { shallow_m, deep_m } => {
                Classes::of_depths(raster.usual, [shallow_m, deep_m])
            }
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

    fn listed(classes: impl IntoIterator<Item = (f64, Colour, String)>) -> Classes {
        Classes(
            classes
                .into_iter()
                .map(|(up_to, colour, label)| Class { up_to, colour, label })
                .collect(),
        )
    }

    /// Even steps over a shelf, and ever longer ones where the sea falls away from it. The depths at
    /// which foundations change are edges too.
    fn of_depths([least_m, most_m]: [f64; 2], foundations_m: [f64; 2]) -> Classes {
        let step_m = round_step(((most_m - least_m) / 7.0).max(1.0));
        let mut edges_m: Vec<f64> = match most_m > 150.0 && least_m < most_m / 4.0 {
            true => vec![20.0, 200.0, 500.0, 1000.0, 2000.0, 4000.0],
            false => (1..=8)
                .map(|steps| ((least_m / step_m).floor() + f64::from(steps)) * step_m)
                .collect(),
        };
        edges_m.extend(foundations_m);
        edges_m.retain(|edge_m| least_m < *edge_m && *edge_m < most_m);
        edges_m.sort_by(f64::total_cmp);
        edges_m.dedup();
        let class = |index: usize| {
            let [from, to] = [index.wrapping_sub(1), index].map(|at| edges_m.get(at).copied());
            let label = match (from, to) {
                (Some(from), Some(to)) => format!("{from} to {to} m"),
                (None, Some(to)) => format!("Up to {to} m"),
                (Some(from), None) => format!("Over {from} m"),
                (None, None) => format!("About {most_m:.0} m"),
            };
            let colour = Colour::along(BLUES, index as f64 / edges_m.len().max(1) as f64);
            (to.unwrap_or(f64::INFINITY), colour, label)
        };
        let land = (0.0, LAND, "Land".to_owned());
        Classes::listed(std::iter::once(land).chain((0..=edges_m.len()).map(class)))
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
