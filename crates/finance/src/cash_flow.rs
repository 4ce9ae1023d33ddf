//! The money of each year.

use crate::terms::{TaxLosses, Terms};

/// What a farm costs and sells.
#[derive(Clone, Copy, Debug, Default)]
pub struct Venture {
    pub(crate) capital: f64,
    operation_per_year: f64,
    decommissioning: f64,
    pub(crate) sold_mwh: f64,
    pub(crate) price_per_mwh: f64,
}

/// The payments at the end of one year.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Year {
    /// From the power sold.
    pub revenue: f64,
    /// What is spent on building, or in the last year on taking down.
    pub capital: f64,
    /// The part of that which the loan pays.
    pub borrowed: f64,
    /// Operation and maintenance.
    pub operation: f64,
    /// Interest and repayment.
    pub debt_service: f64,
    /// Negative for a refund.
    pub tax: f64,
}

impl Year {
    /// What the owners get, or if negative put in.
    pub fn equity_flow(&self) -> f64 {
        self.revenue - self.operation - self.capital + self.borrowed - self.debt_service - self.tax
    }
}

impl Venture {
    /// Its operation is at the prices of year 1.
    pub fn costing(capital: f64, operation_per_year: f64) -> Venture {
        Venture { capital, operation_per_year, ..Venture::default() }
    }

    /// It sells so much in each year, at a price that is that of year 1.
    #[must_use]
    pub fn selling(self, sold_mwh: f64, price_per_mwh: f64) -> Venture {
        Venture { sold_mwh, price_per_mwh, ..self }
    }

    /// It pays this in its last year. A negative amount is what the scrap brings.
    #[must_use]
    pub fn ending_with(self, decommissioning: f64) -> Venture {
        Venture { decommissioning, ..self }
    }

    /// With its energy, its capital and its operation each multiplied by a factor.
    #[must_use]
    pub fn scaled(self, energy: f64, capital: f64, operation: f64) -> Venture {
        Venture {
            sold_mwh: self.sold_mwh * energy,
            capital: self.capital * capital,
            operation_per_year: self.operation_per_year * operation,
            ..self
        }
    }

    /// What it spends on building.
    pub fn capital(&self) -> f64 {
        self.capital
    }

    /// From year 0, in which building starts, to the last of operation.
    pub fn cash_flow(&self, terms: &Terms) -> Vec<Year> {
        let mut years = Vec::with_capacity(terms.construction_years + terms.lifetime_years + 1);
        let mut owed = 0.0;
        for year in 0..=terms.construction_years {
            let capital = self.capital * terms.spent_share(year);
            let borrowed = capital * terms.debt_share;
            // Until there is revenue, the interest is added to the loan.
            owed = owed * (1.0 + terms.debt_rate) + borrowed;
            years.push(Year { capital, borrowed, ..Year::default() });
        }
        let depreciable = self.capital * (1.0 - terms.debt_share) + owed;
        let instalment = owed * terms.instalment();
        let (mut revenue, mut operation) =
            (self.sold_mwh * self.price_per_mwh, self.operation_per_year);
        let mut carried_loss = 0.0;
        for year in 1..=terms.lifetime_years {
            if terms.construction_years + year > 1 {
                // The first year of operation makes up for those of construction.
                let since = if year == 1 { terms.construction_years as i32 } else { 1 };
                revenue *= (1.0 + terms.price_escalation).powi(since);
                operation *= (1.0 + terms.inflation).powi(since);
            }
            let (interest, debt_service) = match year <= terms.repayment_years() {
                true => (owed * terms.debt_rate, instalment),
                false => (0.0, 0.0),
            };
            owed += interest - debt_service;
            let capital = if year == terms.lifetime_years { self.decommissioning } else { 0.0 };
            let depreciation =
                depreciable * (terms.written_off_share(year) - terms.written_off_share(year - 1));
            let mut taxed = revenue - operation - capital - interest - depreciation - carried_loss;
            if terms.tax_losses == TaxLosses::Carried {
                (carried_loss, taxed) = ((-taxed).max(0.0), taxed.max(0.0));
            }
            let tax = taxed * terms.tax_rate;
            years.push(Year { revenue, capital, borrowed: 0.0, operation, debt_service, tax });
        }
        years
    }
}
