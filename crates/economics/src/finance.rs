/// How later money counts against money now.
#[derive(Clone, Copy, Debug)]
pub struct Finance {
    /// What a payment is worth for each year that it lies ahead.
    pub yearly_worth: f64,
    /// The years of operation.
    pub lifetime_years: i32,
}

impl Finance {
    /// From a discount rate, and the rate at which prices grow.
    pub fn new(discount_rate: f64, inflation_rate: f64, lifetime_years: i32) -> Finance {
        Finance { yearly_worth: (1.0 + inflation_rate) / (1.0 + discount_rate), lifetime_years }
    }

    /// The discount rate at which a share of the capital, paid each year, repays it.
    pub fn discount_rate_of(fixed_charge_rate: f64, lifetime_years: i32) -> f64 {
        offing_core::solve::bisect(-0.9, 2.0, |rate| {
            Finance::new(rate, 0.0, lifetime_years).annuity() * fixed_charge_rate - 1.0
        })
    }

    /// The present value of 1 at the end of each year of operation.
    ///
    /// ```
    /// let annuity = offing_economics::Finance::new(0.07, 0.0, 25).annuity();
    /// assert!((annuity - 11.653_583).abs() < 1e-6);
    /// ```
    pub fn annuity(self) -> f64 {
        (1..=self.lifetime_years).map(|year| self.worth(year)).sum()
    }

    /// The present value of 1 at the end of a year.
    pub(crate) fn worth(self, year: i32) -> f64 {
        self.yearly_worth.powi(year)
    }
}
