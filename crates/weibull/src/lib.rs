//! Weibull distributions and their estimators.
