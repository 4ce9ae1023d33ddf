/// How a farm is paid for and taxed. Rates are yearly, and money is nominal.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Terms {
    /// The years of operation.
    pub lifetime_years: usize,
    /// The years through which the capital is spent. With none, all of it is spent in year 0.
    pub construction_years: usize,
    /// At which the owners' flows are discounted to year 0.
    pub discount_rate: f64,
    /// The return that the strike price gives.
    pub target_irr: f64,
    /// Raises the cost of operation from year 2 on.
    pub inflation: f64,
    /// Raises the price likewise.
    pub price_escalation: f64,
    /// On the profit after interest and depreciation.
    pub tax_rate: f64,
    /// What becomes of a year's loss.
    pub tax_losses: TaxLosses,
    /// Of a straight line that starts in the middle of the first year of operation.
    pub depreciation_years: usize,
    /// The share of the capital that is borrowed.
    pub debt_share: f64,
    /// The loan's interest.
    pub debt_rate: f64,
    /// The years of equal payments that repay it; at most the lifetime.
    pub debt_years: usize,
}

/// What becomes of a loss for tax.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TaxLosses {
    /// It is set against later profits.
    Carried,
    /// It saves tax at once, as for an owner with other profits.
    Refunded,
}

impl Terms {
    /// With no discounting, tax, debt, inflation or construction time.
    pub fn over(lifetime_years: usize) -> Terms {
        Terms {
            lifetime_years,
            construction_years: 0,
            discount_rate: 0.0,
            target_irr: 0.0,
            inflation: 0.0,
            price_escalation: 0.0,
            tax_rate: 0.0,
            tax_losses: TaxLosses::Carried,
            depreciation_years: lifetime_years,
            debt_share: 0.0,
            debt_rate: 0.0,
            debt_years: lifetime_years,
        }
    }

    /// The rate on nominal money that amounts to a real one.
    pub fn nominal_rate(real_rate: f64, inflation: f64) -> f64 {
        real_rate + inflation + real_rate * inflation
    }

    /// The reverse of that.
    pub fn real_rate(nominal_rate: f64, inflation: f64) -> f64 {
        (nominal_rate - inflation) / (1.0 + inflation)
    }

    /// The share of the capital that is spent in a year of construction. Spending is even, so each
    /// year's counts half at its start and half at its end.
    pub(crate) fn spent_share(&self, year: usize) -> f64 {
        match self.construction_years {
            0 => 1.0,
            all if year == 0 || year == all => 0.5 / all as f64,
            all => 1.0 / all as f64,
        }
    }

    /// The share of the capital that is written off by the end of a year of operation, from 1.
    pub(crate) fn written_off_share(&self, year: usize) -> f64 {
        match year >= self.lifetime_years {
            true => 1.0,
            false => ((year as f64 - 0.5) / self.depreciation_years as f64).clamp(0.0, 1.0),
        }
    }

    /// The years in which the loan is repaid.
    pub(crate) fn repayment_years(&self) -> usize {
        self.debt_years.min(self.lifetime_years).max(1)
    }

    /// The yearly payment that repays a loan of 1.
    pub(crate) fn instalment(&self) -> f64 {
        let worths = (0..self.repayment_years()).scan(1.0, |worth, _| {
            *worth /= 1.0 + self.debt_rate;
            Some(*worth)
        });
        1.0 / worths.sum::<f64>()
    }
}
