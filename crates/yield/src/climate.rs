use offing_climate::{Air, Climate, MonthClimate};
use offing_core::{Period, Record, WindYear};
use offing_weibull::{Fit, Histogram, fit};

use crate::calendar::{Calendar, Month};

/// The wind and the air of one period, at 100 m.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PeriodClimate {
    /// Which period.
    pub period: Period,
    /// Whether all of its years are complete.
    pub complete: bool,
    /// Its means.
    pub climate: Climate,
    /// The share of the time with no wind at all.
    pub calm_share: f64,
    /// For `all` alone: the shares of the speeds above 0, in bins of 1 m/s.
    pub speed_shares: Vec<f64>,
    /// `None` when there are too few speeds to fit.
    pub fit: Option<Fit>,
}

struct MonthSums {
    is_year_complete: bool,
    climate: MonthClimate,
    speeds: Histogram,
}

impl PeriodClimate {
    /// Every period that holds a step: `all`, the years, the months and the seasons.
    pub fn of(record: &Record<WindYear>) -> Vec<PeriodClimate> {
        Calendar::of(record).pool(sum_month, |_, period, months| pool(period, months))
    }
}

fn sum_month(Month { year, span }: Month) -> MonthSums {
    let (wind, steps) = (&year.series, span.steps.clone());
    let air: Vec<Air> =
        wind.weather[steps.clone()].iter().map(|weather| Air::at(100.0, *weather)).collect();
    MonthSums {
        is_year_complete: year.sampling.is_complete(),
        climate: MonthClimate::new(wind, span, &air),
        speeds: Histogram::of(&wind.speed_100m_ms[steps], span.step_h),
    }
}

fn pool(period: Period, months: &[&MonthSums]) -> PeriodClimate {
    let speeds = Histogram::pooled(months.iter().map(|month| &month.speeds));
    PeriodClimate {
        period,
        complete: months.iter().all(|month| month.is_year_complete),
        climate: Climate::pooled(&months.iter().map(|month| &month.climate).collect::<Vec<_>>()),
        calm_share: speeds.calm_share(),
        speed_shares: if period == Period::All { speeds.whole_ms_shares() } else { Vec::new() },
        fit: fit(&speeds),
    }
}
