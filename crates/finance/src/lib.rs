//! A farm's cash flow, and what it returns to its owners. The model is that of a single owner, as in
//! NREL's System Advisor Model, without fees or reserves.
//!
//! ```
//! use offing_finance::{Terms, Venture};
//!
//! let mut terms = Terms::over(25);
//! (terms.discount_rate, terms.inflation) = (0.08, 0.02);
//! let venture = Venture::costing(3500e6, 80e6).selling(4e6, 100.0);
//! let returns = venture.returns(&terms);
//! assert!((returns.npv / 1e6 + 244.012).abs() < 1e-3);
//! assert!(returns.irr.is_ok_and(|irr| (irr - 0.071_471).abs() < 1e-6));
//! ```

mod cash_flow;
mod returns;
mod terms;

pub use cash_flow::{Venture, Year};
pub use returns::{NoIrr, Returns};
pub use terms::{TaxLosses, Terms};
