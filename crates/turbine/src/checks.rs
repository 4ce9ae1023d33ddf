//! Holds a turbine against physics, whatever format it came in.
//!
//! Real machines have 150 to 600 W for each square metre of rotor. They reach half their power
//! between 6 and 11 m/s, where they take 35 to 50 % of the wind's. A wrong unit moves one of
//! these figures many times over, so the limits here leave wide room for idealised curves.

use offing_core::{Error, Notices, Result};

use crate::{
    CURVE_ABOVE_RATED, CURVE_BELOW_RATED, CURVE_CUT_OUT, CURVE_DIP, CURVE_EFFICIENCY, Point,
    STANDARD_DENSITY_KGM3, Turbine,
};

/// Refuses what cannot be a turbine, and warns of what is unlikely to be one.
pub(crate) fn check(
    turbine: &Turbine,
    rating_is_stated: bool,
    notices: &mut Notices,
) -> Result<()> {
    let figures = Figures::of(turbine);
    figures.refuse_impossible_sizes()?;
    figures.refuse_power_unit()?;
    figures.refuse_speed_unit()?;
    figures.refuse_lost_rows(rating_is_stated)?;
    figures.refuse_rating_unit()?;
    figures.refuse_wrong_diameter()?;
    figures.warn_of_rating(notices);
    figures.warn_of_efficiency(notices);
    figures.warn_of_dips(notices);
    figures.report_cut_out(notices);
    Ok(())
}

const BETZ_LIMIT: f64 = 16.0 / 27.0;
const LARGEST_DIAMETER_M: f64 = 600.0;
pub(crate) const EARLIEST_USUAL_CUT_OUT_MS: f64 = 20.0;
const LATEST_USUAL_CUT_OUT_MS: f64 = 40.0;
const RATING_TOLERANCE: f64 = 0.05;

struct Figures<'a> {
    turbine: &'a Turbine,
    points: &'a [Point],
    peak_kw: f64,
    area_m2: f64,
    cut_out_ms: f64,
    /// Where the curve first reaches half its peak.
    half_power_ms: f64,
}

impl<'a> Figures<'a> {
    fn of(turbine: &'a Turbine) -> Self {
        let curve = turbine.curve();
        let (points, peak_kw) = (curve.points(), curve.peak_kw());
        let half_kw = peak_kw / 2.0;
        let half_power_ms = match points.iter().position(|point| point.power_kw >= half_kw) {
            None | Some(0) => points[0].speed_ms,
            Some(index) => {
                let (low, high) = (points[index - 1], points[index]);
                let along = (half_kw - low.power_kw) / (high.power_kw - low.power_kw);
                low.speed_ms + along * (high.speed_ms - low.speed_ms)
            }
        };
        let area_m2 = std::f64::consts::FRAC_PI_4 * turbine.diameter_m * turbine.diameter_m;
        Self { turbine, points, peak_kw, area_m2, cut_out_ms: curve.cut_out_ms(), half_power_ms }
    }

    fn power_coefficient(&self, speed_ms: f64, power_kw: f64) -> f64 {
        let wind_w = 0.5 * STANDARD_DENSITY_KGM3 * self.area_m2 * speed_ms * speed_ms * speed_ms;
        1000.0 * power_kw / wind_w
    }

    fn half_power_coefficient(&self) -> f64 {
        self.power_coefficient(self.half_power_ms, self.peak_kw / 2.0)
    }

    fn refuse_impossible_sizes(&self) -> Result<()> {
        let Turbine { rated_kw, diameter_m, .. } = *self.turbine;
        if !(diameter_m > 0.0 && diameter_m <= LARGEST_DIAMETER_M) {
            return Err(Error::input(
                format!("no rotor has a diameter of {diameter_m} m"),
                "Give diameter_m in metres, from blade tip to blade tip.",
            ));
        }
        if !(rated_kw > 0.0 && rated_kw.is_finite()) {
            return Err(Error::input(
                format!("no turbine is rated at {rated_kw} kW"),
                "Give rated_kw in kW, or leave it out to use the curve's peak.",
            ));
        }
        Ok(())
    }

    fn refuse_power_unit(&self) -> Result<()> {
        let specific_wm2 = 1000.0 * self.peak_kw / self.area_m2;
        let (unit, remedy) = if specific_wm2 > 20_000.0 {
            ("W", "Divide the powers by 1000 to get kW, or correct diameter_m.")
        } else if specific_wm2 < 5.0 && self.peak_kw < 100.0 && !self.is_still_rising() {
            ("MW or as shares of the rating", "Convert the powers to kW, or correct diameter_m.")
        } else {
            return Ok(());
        };
        Err(Error::input(
            format!(
                "the powers seem to be in {unit}, not kW: a peak of {} kW on a rotor of {} m is \
                 {specific_wm2:.1} W/m2, where real turbines have 150 to 600",
                self.peak_kw, self.turbine.diameter_m
            ),
            remedy,
        ))
    }

    fn refuse_speed_unit(&self) -> Result<()> {
        // Knots, the nearest unit, put a cut-out of 20 m/s at 39 and divide the coefficient by 7.
        let confirmed = self.cut_out_ms > 37.0 || self.half_power_coefficient() < 0.1;
        if self.half_power_ms > 18.0 || (self.half_power_ms > 11.0 && confirmed) {
            return Err(Error::input(
                format!(
                    "the speeds seem to be in km/h, mph or knots, not m/s: the curve reaches half \
                     its power at {:.1}, where real turbines do at 6 to 11 m/s",
                    self.half_power_ms
                ),
                "Convert the speeds to m/s: divide km/h by 3.6, mph by 2.237 and knots by 1.944.",
            ));
        }
        Ok(())
    }

    /// Whether the last row is both early and on the climb to rated power.
    fn is_still_rising(&self) -> bool {
        matches!(self.points, [.., before, last]
            if last.speed_ms < EARLIEST_USUAL_CUT_OUT_MS
                && last.power_kw - before.power_kw
                    > 0.02 * self.peak_kw * (last.speed_ms - before.speed_ms))
    }

    fn refuse_lost_rows(&self, rating_is_stated: bool) -> Result<()> {
        let reaches_rating = self.peak_kw >= (1.0 - RATING_TOLERANCE) * self.turbine.rated_kw;
        let cause = if self.is_still_rising() && !(rating_is_stated && reaches_rating) {
            format!("while the power is still rising, at {} kW", self.peak_kw)
        } else if self.cut_out_ms < 10.0 {
            "far below any cut-out speed".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::input(
            format!("the curve stops at {} m/s, {cause}", self.cut_out_ms),
            "If the file was cut short, copy it again. Otherwise add rows up to the cut-out speed, \
             usually 25 m/s: the power is 0 after the last row.",
        ))
    }

    fn refuse_rating_unit(&self) -> Result<()> {
        let rated_kw = self.turbine.rated_kw;
        let unit = match rated_kw / self.peak_kw {
            ratio if ratio > 30.0 => "W",
            ratio if ratio < 1.0 / 30.0 => "MW",
            _ => return Ok(()),
        };
        Err(Error::input(
            format!(
                "rated_kw seems to be in {unit}: it is {rated_kw}, but the curve peaks at {} kW",
                self.peak_kw
            ),
            "Give rated_kw and the curve's powers in kW, or leave rated_kw out to use the peak.",
        ))
    }

    fn refuse_wrong_diameter(&self) -> Result<()> {
        let coefficient = self.half_power_coefficient();
        // A curve that starts at full power says nothing about its rotor; it gets a warning.
        let (verdict, remedy) = if coefficient > 1.0 && self.half_power_ms >= 5.0 {
            ("the Betz limit is 59 %", "Check that diameter_m is the diameter and not the radius")
        } else if coefficient < 0.06 {
            ("real turbines take 35 to 50 %", "Check that diameter_m is in metres and not feet")
        } else {
            return Ok(());
        };
        Err(Error::input(
            format!(
                "at {:.1} m/s the curve takes {:.0} % of the power in the wind through a rotor of \
                 {} m, but {verdict}",
                self.half_power_ms,
                100.0 * coefficient,
                self.turbine.diameter_m
            ),
            format!("{remedy}, and that the powers are one turbine's, in kW."),
        ))
    }

    fn warn_of_rating(&self, notices: &mut Notices) {
        let Turbine { id, rated_kw, .. } = self.turbine;
        let (code, side) = if self.peak_kw > (1.0 + RATING_TOLERANCE) * rated_kw {
            (CURVE_ABOVE_RATED, "above")
        } else if self.peak_kw < (1.0 - RATING_TOLERANCE) * rated_kw {
            (CURVE_BELOW_RATED, "below")
        } else {
            return;
        };
        let message = format!(
            "The curve of turbine {id} peaks at {} kW, {:.1} % {side} its rated {rated_kw} kW. \
             Capacity factors divide by the rated power. Check rated_kw, and that the curve is \
             this model's electrical power.",
            self.peak_kw,
            100.0 * (self.peak_kw / rated_kw - 1.0).abs()
        );
        notices.warn(code, message);
    }

    fn warn_of_efficiency(&self, notices: &mut Notices) {
        // Near cut-in, rounding alone can pass the limit.
        let working = self.points.iter().filter(|point| point.power_kw >= 0.1 * self.peak_kw);
        let best = working
            .map(|point| self.power_coefficient(point.speed_ms, point.power_kw))
            .fold(self.half_power_coefficient(), f64::max);
        let verdict = if best > BETZ_LIMIT {
            "No rotor can pass 59 % (the Betz limit), so its yields may be too high"
        } else if best < 0.15 {
            "Real turbines take 35 to 50 %"
        } else {
            return;
        };
        let Turbine { id, diameter_m, .. } = self.turbine;
        let message = format!(
            "The curve of turbine {id} takes up to {:.0} % of the power in the wind through a rotor \
             of {diameter_m} m. {verdict}. Check diameter_m, and that the curve is this model's.",
            (100.0 * best).min(999.0)
        );
        notices.warn(CURVE_EFFICIENCY, message);
    }

    fn warn_of_dips(&self, notices: &mut Notices) {
        let Some(last) = self.points.iter().rposition(|point| point.power_kw > 0.0) else { return };
        let dip = (1..=last).find(|&index| {
            let (before_kw, here_kw) =
                (self.points[index - 1].power_kw, self.points[index].power_kw);
            // Storm control ramps down for good; a slip recovers, or loses a digit in the last row.
            if index == last {
                return here_kw < before_kw / 8.0 && before_kw > 0.9 * self.peak_kw;
            }
            let mut later = self.points[index + 1..].iter().take(5);
            here_kw < before_kw - 0.05 * self.peak_kw
                && later.any(|point| point.power_kw > here_kw + 0.05 * self.peak_kw)
        });
        if let Some(index) = dip {
            let (before, here) = (self.points[index - 1], self.points[index]);
            let message = format!(
                "The curve of turbine {} drops from {} kW at {} m/s to {} kW at {} m/s. Check \
                 those rows.",
                self.turbine.id, before.power_kw, before.speed_ms, here.power_kw, here.speed_ms
            );
            notices.warn(CURVE_DIP, message);
        }
    }

    fn report_cut_out(&self, notices: &mut Notices) {
        let finding = format!("Turbine {} cuts out at {} m/s", self.turbine.id, self.cut_out_ms);
        if (EARLIEST_USUAL_CUT_OUT_MS..=LATEST_USUAL_CUT_OUT_MS).contains(&self.cut_out_ms) {
            notices.note(format!("{finding}, the last speed at which its curve has power."));
        } else {
            let message = format!(
                "{finding}, the last speed at which its curve has power. Most turbines stop at 20 \
                 to 35 m/s. Check that the file is whole and that its rows end at the cut-out speed."
            );
            notices.warn(CURVE_CUT_OUT, message);
        }
    }
}
