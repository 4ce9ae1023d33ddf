use offing_core::Mean;

/// How long a turbine runs at each power, in bounded memory however long the record.
///
/// It serves for any use that is cut off at some power, as an electrolyser is. Only the class that
/// holds the cut errs, and the mean power is exact.
#[derive(Clone, Debug)]
pub struct PowerDuration(Vec<Class>);

#[derive(Clone, Copy, Debug)]
struct Class {
    power_kw: f64,
    hours: f64,
}

const COARSE_CLASSES: usize = 256;
const FINE_CLASSES: usize = 8192;

impl PowerDuration {
    /// From each step's power and hours. Classes are fine above `fine_from_kw`, where the cut is
    /// expected.
    pub fn of(steps: impl Iterator<Item = (f64, f64)>, fine_from_kw: f64) -> PowerDuration {
        let mut steps: Vec<Class> =
            steps.map(|(power_kw, hours)| Class { power_kw, hours }).collect();
        steps.sort_by(|a, b| a.power_kw.total_cmp(&b.power_kw));
        // A mean of equal powers could lie a rounding error above the rating.
        let equal = steps.chunk_by(|a, b| a.power_kw == b.power_kw);
        let distinct: Vec<Class> = equal.map(|all| Class { hours: hours(all), ..all[0] }).collect();
        let (coarse, fine) =
            distinct.split_at(distinct.partition_point(|own| own.power_kw <= fine_from_kw));
        let parts = [(coarse, COARSE_CLASSES), (fine, FINE_CLASSES)].into_iter();
        let classes = parts.flat_map(|(part, most)| part.chunks(part.len().div_ceil(most).max(1)));
        PowerDuration(classes.filter_map(pooled).collect())
    }

    /// Each class's mean power, and its hours.
    pub fn classes(&self) -> impl Iterator<Item = (f64, f64)> + '_ {
        self.0.iter().map(|class| (class.power_kw, class.hours))
    }
}

fn pooled(classes: &[Class]) -> Option<Class> {
    let power_kw = match classes {
        [one] => one.power_kw,
        _ => Mean::of(classes.iter().map(|class| (class.power_kw, class.hours))).value()?,
    };
    Some(Class { power_kw, hours: hours(classes) })
}

fn hours(classes: &[Class]) -> f64 {
    classes.iter().map(|class| class.hours).sum()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(offing_testkit::seeded(20))]

        #[test]
        fn the_energy_under_any_cut_is_that_of_the_hours(cut_kw in 100.0..3200.0, fine_from_kw in 0.0..3000.0) {
            let power_kw = |hour: i32| (1500.0 + 2000.0 * f64::from(hour).sin()).clamp(0.0, 3000.0);
            let hours = || (0..90_000).map(|hour| (power_kw(hour), f64::from(1 + hour % 3)));
            let duration = PowerDuration::of(hours(), fine_from_kw);
            let cut = |(power_kw, hours): (f64, f64)| power_kw.min(cut_kw) * hours;
            let error = duration.classes().map(cut).sum::<f64>() / hours().map(cut).sum::<f64>() - 1.0;
            let allowed = if cut_kw > fine_from_kw { 1e-7 } else { 1e-4 };
            prop_assert!(error.abs() < allowed, "{}", error);
            prop_assert!(duration.classes().count() <= COARSE_CLASSES + FINE_CLASSES);
        }
    }
}
