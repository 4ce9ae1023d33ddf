//! Bars to either side of one figure, the widest on top.

use maud::{Markup, html};

use super::{SERIES, extent, figure, px};

const WIDTH: f64 = 460.0;
/// Room for the inputs' names, and at each end of a bar for its figure.
const LEFT: f64 = 215.0;
const RIGHT: f64 = 418.0;
const NAMES_END: f64 = 170.0;
const TOP: f64 = 22.0;
const ROW: f64 = 36.0;
const BAR: f64 = 16.0;

/// One input's bar.
pub(crate) struct Swing {
    pub(crate) name: String,
    /// From where to where the input moves.
    pub(crate) range: String,
    /// The figure at the input's low value, and at its high one.
    pub(crate) ends: [f64; 2],
}

pub(crate) fn tornado(title: &str, base: f64, swings: &[Swing]) -> Markup {
    let [least, most] =
        extent(swings.iter().flat_map(|own| own.ends).chain([base])).unwrap_or([base; 2]);
    let x = |value: f64| px(LEFT + (RIGHT - LEFT) * (value - least) / (most - least).max(1e-9));
    let bottom = TOP + ROW * swings.len() as f64;
    let picture = html! {
        svg.tornado viewBox={ "0 0 " (WIDTH) " " (bottom) } role="img" aria-label=(title) {
            @for (index, Swing { name, range, ends }) in swings.iter().enumerate() {
                @let middle = TOP + ROW * (index as f64 + 0.5);
                @let [low, high] = [ends[0].min(ends[1]).min(base), ends[0].max(ends[1]).max(base)];
                @for (end, colour) in ends.iter().zip(SERIES) {
                    path fill=(colour) d={ "M" (x(base)) " " (middle - BAR / 2.0) "H" (x(*end)) "v" (BAR) "H" (x(base)) "Z" } {}
                }
                g.end {
                    text x=(NAMES_END) y=(middle - 3.0) { (name) }
                    text.soft x=(NAMES_END) y=(middle + 12.0) { (range) }
                    text x=(px(x(low) - 4.0)) y=(middle + 4.0) { (format!("{low:.1}")) }
                }
                text.start x=(px(x(high) + 4.0)) y=(middle + 4.0) { (format!("{high:.1}")) }
            }
            path.axis d={ "M" (x(base)) " " (TOP - 4.0) "V" (bottom) } {}
            text x=(x(base)) y=(TOP - 8.0) { (format!("{base:.1}")) }
        }
    };
    let keys = [(SERIES[0], "Input low".to_owned()), (SERIES[1], "Input high".to_owned())];
    figure(title, &picture, &keys)
}
