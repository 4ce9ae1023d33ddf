//! Pictures as inline SVG, and the colours that they share with the QGIS project.

mod classes;
mod colour;
mod horizon;
mod map;
mod names;
mod plot;
mod rose;
mod tornado;

pub(crate) use classes::{Classes, extent};
pub(crate) use colour::{
    BLUES, Colour, EXCLUSION_OPACITY, EXCLUSIONS, FAILED, LAND, ORANGES, SERIES, TRACK, UNKNOWN,
    ZONE_OPACITY,
};
pub(crate) use horizon::{Silhouette, horizon};
pub(crate) use map::Map;
pub(crate) use plot::{Axis, Plot};
pub(crate) use rose::rose;
pub(crate) use tornado::{Swing, tornado};

use maud::{Markup, html};

/// A picture under its title and above its legend.
pub(crate) fn figure(title: &str, picture: &Markup, keys: &[(Colour, String)]) -> Markup {
    html! {
        figure {
            figcaption { (title) }
            (picture)
            (legend(keys))
        }
    }
}

pub(crate) fn legend(keys: &[(Colour, String)]) -> Markup {
    html! {
        @if !keys.is_empty() {
            ul.legend {
                @for (colour, label) in keys {
                    li { i style={ "color:" (colour) } {} bdi { (label) } }
                }
            }
        }
    }
}

/// A coordinate, to a tenth of a pixel.
pub(crate) fn px(value: f64) -> f64 {
    (value * 10.0).round() / 10.0 + 0.0
}

/// SVG path data through some points, less those that would not show.
pub(crate) fn path(points: impl IntoIterator<Item = [f64; 2]>) -> String {
    let (mut data, mut last) = (String::new(), None::<[f64; 2]>);
    let mut points = points.into_iter().peekable();
    while let Some([x, y]) = points.next() {
        let bends = |([x0, y0], [x2, y2]): ([f64; 2], &[f64; 2])| {
            let (back, on) = ([x0 - x, y0 - y], [x2 - x, y2 - y]);
            let is_straight = (back[0] * on[1] - back[1] * on[0]).abs()
                < 0.05 * (x2 - x0).hypot(y2 - y0)
                && back[0] * on[0] + back[1] * on[1] < 0.0;
            back[0].hypot(back[1]) > 1.0 && !is_straight
        };
        if last.zip(points.peek()).is_none_or(bends) {
            // Steps are shorter to write than places. They join rounded points, so they do not drift.
            data += &match last {
                None => format!("M{} {}", px(x), px(y)),
                Some([x0, y0]) => format!("l{} {}", px(px(x) - px(x0)), px(px(y) - px(y0))),
            };
            last = Some([x, y]);
        }
    }
    data
}

/// The least of 1, 2 or 5 times a power of ten that is at least `rough`.
pub(crate) fn round_step(rough: f64) -> f64 {
    let power = 10f64.powf(rough.log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .map(|digit| digit * power)
        .into_iter()
        .find(|step| *step >= rough * 0.999)
        .unwrap_or(1.0)
}

/// A multiple of a step, with as many decimals as the step has.
pub(crate) fn stepped(value: f64, step: f64) -> String {
    let decimals = (-step.log10() - 1e-9).ceil().max(0.0) as usize;
    format!("{:.decimals$}", (value / step).round() * step + 0.0)
}
