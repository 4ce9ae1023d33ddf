//! A farm on the horizon, with one scale for the angles across and up.

use maud::{Markup, html};

use super::{extent, figure, px, round_step, stepped};

const WIDTH: f64 = 1000.0;
/// Under the horizon, with the bearings.
const SEA: f64 = 34.0;
const MOON_DEG: f64 = 0.52;
/// Narrower, and a few distant turbines would look like giants.
const LEAST_FIELD_DEG: f64 = 20.0;

/// One turbine, by its angles.
pub(crate) struct Silhouette {
    pub(crate) bearing_deg: f64,
    pub(crate) hub_deg: f64,
    pub(crate) tip_deg: f64,
}

/// The turbines come from left to right. Each faces the eye with a blade upright, which is its most.
pub(crate) fn horizon(title: &str, turbines: &[Silhouette]) -> Markup {
    let Some(first_deg) = turbines.first().map(|own| own.bearing_deg) else { return html! {} };
    let along_deg = |own: &Silhouette| first_deg + (own.bearing_deg - first_deg).rem_euclid(360.0);
    let [left_deg, right_deg] = extent(turbines.iter().map(along_deg)).unwrap_or_default();
    let highest_deg = turbines.iter().map(|own| own.tip_deg).fold(MOON_DEG, f64::max);
    let field_deg = (1.25 * (right_deg - left_deg) + 4.0 * highest_deg).max(LEAST_FIELD_DEG);
    let (scale, edge_deg) = (WIDTH / field_deg, left_deg.midpoint(right_deg) - field_deg / 2.0);
    let sky = px(scale * highest_deg + 26.0);
    let x = |bearing_deg: f64| (bearing_deg - edge_deg) * scale;
    let draw = |own: &Silhouette| {
        let (x, y, radius) =
            (x(along_deg(own)), sky - own.hub_deg * scale, (own.tip_deg - own.hub_deg) * scale);
        let [across, down] = [0.75_f64.sqrt(), 0.5].map(|share| px(share * radius));
        let (x, y, up) = (px(x), px(y), px(radius));
        format!(
            "M{x} {}V{}m{} {}l{across} {}l{across} {down}",
            sky.max(y),
            px(y - up),
            -across,
            px(up + down),
            -down
        )
    };
    let step_deg = round_step(field_deg / 8.0);
    let ticks = ((edge_deg / step_deg).ceil() as i32..).map(|own| f64::from(own) * step_deg);
    let ticks = ticks.skip_while(|own| x(*own) < 25.0).take_while(|own| x(*own) < WIDTH - 25.0);
    let moon = px(scale * MOON_DEG / 2.0);
    let picture = html! {
        svg.horizon viewBox={ "0 0 " (WIDTH) " " (px(sky + SEA)) } role="img" aria-label=(title) {
            rect width=(WIDTH) height=(sky) fill="#e8f2fa" {}
            circle cx=(px(8.0 + moon)) cy=(px(6.0 + moon)) r=(moon) fill="#fff" stroke="#8a97a3" {}
            text.start.soft x=(px(14.0 + 2.0 * moon)) y="18" { "Full moon" }
            path fill="none" stroke="#1b2733" stroke-width="0.9" d=(turbines.iter().map(draw).collect::<String>()) {}
            rect y=(sky) width=(WIDTH) height=(SEA) fill="#9ec3dc" {}
            @for tick in ticks {
                path.axis d={ "M" (px(x(tick))) " " (sky + 8.0) "v6" } {}
                text x=(px(x(tick))) y=(sky + 28.0) { (stepped(tick.rem_euclid(360.0), step_deg)) "°" }
            }
        }
    };
    let widths = 1.0 / field_deg.to_radians();
    let title = format!("{title}. True to life from {widths:.1} times the picture's width away.");
    figure(&title, &picture, &[])
}
