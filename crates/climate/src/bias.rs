use offing_core::text::list;
use offing_core::{LonLat, Mean, Notices, Record, SampledYear, Subject, WindYear};

use crate::shear::speed_at_ms;
use crate::{ATLAS_BIAS, LARGE_CORRECTION, SHARED_CELL, UNCORRECTED};

/// How a zone's reanalysis wind stands to the atlas.
#[derive(Clone, Copy, Debug)]
pub struct Bias {
    /// The atlas's mean speed over the reanalysis's, where the atlas has one.
    pub atlas_scale: Option<f64>,
    /// What the speeds are multiplied by, if they are corrected.
    pub applied_scale: Option<f64>,
}

/// The years that the Global Wind Atlas represents.
const ATLAS_YEARS: std::ops::RangeInclusive<i32> = 2008..=2017;
pub(crate) const LARGE_SCALING: f64 = 0.2;
pub(crate) const UNSCALED_SPEED_DOUBT: f64 = 0.08;
const NOTABLE_BIAS: f64 = 0.02;

impl Bias {
    /// The standard deviation of the atlas's mean speed, as a share of it.
    pub const ATLAS_SPEED_DOUBT: f64 = 0.06;

    /// Compares a record with a zone's atlas speed, over the atlas's own years if it has five.
    pub fn against_atlas(
        zone_id: &str,
        record: &Record<WindYear>,
        (atlas_speed_ms, atlas_height_m): (Option<f64>, f64),
        correct: bool,
        notices: &mut Notices,
    ) -> Bias {
        let atlas_scale = atlas_speed_ms.and_then(|atlas_ms| {
            let pooled: Vec<i32> = record.pooled().map(|year| year.year).collect();
            let compared = compared_years(&pooled, record.is_complete());
            let era5_ms = mean_speed_ms(
                record.pooled().filter(|year| compared.contains(&year.year)),
                atlas_height_m,
            );
            era5_ms.filter(|speed| *speed > 0.0).map(|era5_ms| atlas_ms / era5_ms)
        });
        match (atlas_scale, correct) {
            (None, true) if atlas_speed_ms.is_some() => notices.warn_about(
                Subject::zone(zone_id),
                UNCORRECTED,
                format!(
                    "Zone {zone_id}: ERA5's wind is 0 at every step, so it cannot be scaled to the \
                     atlas. Download the files again."
                ),
            ),
            (None, true) => notices.warn_about(
                Subject::zone(zone_id),
                UNCORRECTED,
                format!(
                    "Zone {zone_id} has no atlas speed, so its wind is ERA5's own while other \
                     zones' may be corrected."
                ),
            ),
            (Some(scale), true) if (scale - 1.0).abs() > LARGE_SCALING => notices.warn_about(
                Subject::zone(zone_id),
                LARGE_CORRECTION,
                format!(
                    "Zone {zone_id}: ERA5's speeds are multiplied by {scale:.2} to meet the atlas. \
                     Check [atlas] height_m, and that the ERA5 cell is at sea."
                ),
            ),
            (Some(scale), false) if (scale - 1.0).abs() > NOTABLE_BIAS => notices.warn_about(
                Subject::zone(zone_id),
                ATLAS_BIAS,
                format!(
                    "Zone {zone_id}: the atlas speed is {scale:.3} times ERA5's, and yield changes \
                     more than speed does. bias_correction = \"atlas\" would correct for it."
                ),
            ),
            _ => {}
        }
        Bias { atlas_scale, applied_scale: atlas_scale.filter(|_| correct) }
    }

    /// The same with the speeds multiplied by an [atlas ratio](crate::CellAtlas::ratio), if there is
    /// one. It notes how far from the atlas that leaves them.
    #[must_use]
    pub fn moved_by(self, zone_id: &str, ratio: Option<f64>, notices: &mut Notices) -> Bias {
        let left = self.atlas_scale.zip(ratio).map(|(scale, ratio)| scale / ratio);
        if let Some(left) = left.filter(|left| (left - 1.0).abs() > NOTABLE_BIAS) {
            let message = format!(
                "Zone {zone_id}: atlas_ratio keeps ERA5's own level, and the atlas's long-term speed is \
                 {left:.3} times the wind used. For a long-term yield, consider bias_correction = \"atlas\"."
            );
            notices.note_about(Subject::zone(zone_id), message);
        }
        Bias { applied_scale: ratio, ..self }
    }

    /// The standard deviation of the mean speed, as a share of it. These are our own choice.
    pub fn speed_doubt(&self) -> f64 {
        if self.applied_scale.is_some() { Self::ATLAS_SPEED_DOUBT } else { UNSCALED_SPEED_DOUBT }
    }
}

/// How the reanalysis stands to the atlas over a map's eligible sea.
#[derive(Clone, Copy, Debug, Default)]
pub struct AreaBias {
    /// The atlas's mean speed over the reanalysis's.
    scale: Mean,
    /// The share of the area where that is far from 1.
    far_share: Mean,
}

impl AreaBias {
    /// Adds some sea, unless its scale is unknown.
    #[inline]
    pub fn add(&mut self, atlas_scale: f64, area_km2: f64) {
        if atlas_scale.is_finite() {
            self.scale.add(atlas_scale, area_km2);
            self.far_share.add(f64::from((atlas_scale - 1.0).abs() > LARGE_SCALING), area_km2);
        }
    }

    /// Adds all that went into another.
    pub fn merge(&mut self, other: &AreaBias) {
        self.scale = Mean::pooled([self.scale, other.scale]);
        self.far_share = Mean::pooled([self.far_share, other.far_share]);
    }

    /// Warns as for a zone. Sheltered shores always need much scaling, so a tenth of the sea may.
    pub fn review(&self, is_corrected: bool, notices: &mut Notices) {
        let Some((scale, far_share)) = self.scale.value().zip(self.far_share.value()) else {
            return;
        };
        match is_corrected {
            true if far_share > 0.1 => notices.warn(
                LARGE_CORRECTION,
                format!(
                    "The map: ERA5's speeds are multiplied by {scale:.2} on average to follow the \
                     atlas, and change by over 20 % on {:.0} % of the eligible sea. Check [atlas] \
                     height_m, and that the ERA5 files have lsm.",
                    far_share * 100.0
                ),
            ),
            true => notices.note(format!(
                "The map multiplies ERA5's speeds by {scale:.3} on average to follow the atlas."
            )),
            false if (scale - 1.0).abs() > NOTABLE_BIAS => notices.warn(
                ATLAS_BIAS,
                format!(
                    "The map: the atlas speed is {scale:.3} times ERA5's on average, and yield \
                     changes more than speed does. bias_correction = \"atlas\" would correct for it."
                ),
            ),
            false => {}
        }
    }
}

/// Of the pooled years, the atlas's own if five of them are complete, and else all.
pub fn compared_years(pooled: &[i32], are_complete: bool) -> Vec<i32> {
    let own: Vec<i32> = pooled.iter().copied().filter(|year| ATLAS_YEARS.contains(year)).collect();
    if are_complete && own.len() >= 5 { own } else { pooled.to_vec() }
}

/// A record with both heights' speeds multiplied by a factor, which may depend on the direction.
pub fn corrected(record: &Record<WindYear>, factor: impl Fn(f32) -> f64) -> Record<WindYear> {
    let mut record = record.clone();
    for wind in record.0.iter_mut().map(|year| &mut year.series) {
        for (step, factor) in
            wind.direction_deg.iter().map(|direction_deg| factor(*direction_deg)).enumerate()
        {
            wind.speed_100m_ms[step] *= factor;
            wind.speed_10m_ms[step] *= factor;
        }
    }
    record
}

/// The mean speed of some years at a height, by each step's own shear.
pub fn mean_speed_ms<'a>(
    years: impl Iterator<Item = &'a SampledYear<WindYear>>,
    height_m: f64,
) -> Option<f64> {
    let mut mean = Mean::default();
    for year in years {
        for (step, hours) in year.weights() {
            mean.add(
                speed_at_ms(
                    height_m,
                    year.series.speed_100m_ms[step],
                    year.series.speed_10m_ms[step],
                ),
                hours,
            );
        }
    }
    mean.value()
}

/// Warns if several zones take one cell's wind as it is.
pub fn warn_of_shared_cell(cell: LonLat, uncorrected_zones: &[&str], notices: &mut Notices) {
    if uncorrected_zones.len() > 1 {
        notices.warn_about(
            Subject::zones(uncorrected_zones.iter().copied()),
            SHARED_CELL,
            format!(
                "Zones {} share the ERA5 cell at {cell}, so they get the same wind. An atlas with \
                 bias_correction = \"atlas\" tells them apart.",
                list(uncorrected_zones, 8)
            ),
        );
    }
}

#[cfg(test)]
mod tests {
    use offing_core::Sampling;
    use offing_core::time::year_range;
    use offing_testkit::assert_close;

    use super::*;

    fn steady(year: i32, step_h: usize, speed_ms: f64) -> SampledYear<WindYear> {
        let times_s: Vec<i64> = year_range(year).step_by(step_h * 3600).collect();
        let (sampling, steps) = (Sampling::of(year, &times_s), times_s.len());
        let series = WindYear {
            times_s,
            speed_100m_ms: vec![speed_ms; steps],
            speed_10m_ms: vec![speed_ms * 0.1f64.powf(0.2); steps],
            assumed_10m: false,
            direction_deg: Vec::new(),
            weather: Vec::new(),
            provisional: Vec::new(),
        };
        SampledYear { year, sampling, series }
    }

    #[test]
    fn a_coarse_year_weighs_as_much_as_an_hourly_one() {
        let years = [steady(2018, 6, 6.0), steady(2019, 1, 10.0)];
        assert_close(mean_speed_ms(years.iter(), 100.0).unwrap(), 8.0, 1e-12);
        assert_close(mean_speed_ms(years.iter(), 200.0).unwrap(), 8.0 * 1.148_698_355, 1e-9);
    }

    #[test]
    fn five_of_the_atlas_years_are_preferred_to_the_whole_record() {
        let scale = |first: i32| {
            let years =
                (first..2019).map(|year| steady(year, 6, if year < 2018 { 8.0 } else { 12.0 }));
            let record = Record(years.collect());
            let atlas = (Some(8.8), 100.0);
            Bias::against_atlas("Z", &record, atlas, true, &mut Notices::default()).applied_scale
        };
        assert_close(scale(2013).unwrap(), 1.1, 1e-9);
        assert_close(scale(2014).unwrap(), 1.0, 1e-3);
    }
}
