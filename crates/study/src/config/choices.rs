//! The values of the keys that take one of some names.

use offing_bathymetry::Positive;
use offing_core::Period;
use offing_economics::CostModel;
use offing_fetch::Source;
use offing_finance::TaxLosses;
use offing_station::{DateOrder, SPEED_UNITS};
use offing_suitability::Method;

use super::declare::Choice;

/// The figure that zones are ranked by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Basis {
    NetCf,
    NetAep,
    FarmNetCf,
    Lcoe,
    AtlasSpeed,
    Npv,
    Irr,
    Score,
}

/// What ERA5's speeds are made to meet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Correction {
    Atlas,
    AtlasRatio,
    Station,
    None,
}

/// How ERA5's wind is fetched.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Era5Form {
    Grid,
    Points,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum WakeModel {
    TurbOPark,
    Gaussian,
    Jensen,
    Iea37,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum LayoutKind {
    Grid,
    Optimised,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ExportChoice {
    Auto,
    Ac,
    Dc,
}

/// What a criterion takes of a vector file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Measure {
    DistanceKm,
    Overlap,
}

/// How the power of a turbine by three speeds rises.
#[derive(Clone, Copy)]
pub(crate) enum Rise {
    Cubic,
    Weibull,
}

pub(crate) struct DepthSource(pub(super) &'static Source);
pub(crate) struct BoundarySource(pub(super) &'static Source);
pub(crate) struct LayerSource(pub(super) &'static Source);

/// Its size in m/s.
pub(crate) struct SpeedUnit(pub(super) f64);

impl Correction {
    /// Whether the wind follows the atlas from place to place.
    pub(crate) fn applies_atlas(self) -> bool {
        matches!(self, Correction::Atlas | Correction::AtlasRatio)
    }
}

impl Basis {
    pub(crate) fn is_of_finance(self) -> bool {
        matches!(self, Basis::Npv | Basis::Irr)
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Basis::NetCf => "net_cf",
            Basis::NetAep => "net_aep",
            Basis::FarmNetCf => "farm_net_cf",
            Basis::Lcoe => "lcoe",
            Basis::AtlasSpeed => "atlas_speed",
            Basis::Npv => "npv",
            Basis::Irr => "irr",
            Basis::Score => "score",
        }
    }
}

macro_rules! choices {
    ($($type:ty = $options:expr;)+) => {$(
        impl Choice for $type {
            fn options() -> Vec<(impl Into<String>, Self)> {
                $options.into_iter().collect()
            }
        }
    )+};
}

choices! {
    Basis = [Basis::NetCf, Basis::NetAep, Basis::FarmNetCf, Basis::Lcoe, Basis::AtlasSpeed, Basis::Npv, Basis::Irr, Basis::Score]
        .map(|basis| (basis.name(), basis));
    Correction = [
        ("atlas", Correction::Atlas),
        ("none", Correction::None),
        ("station", Correction::Station),
        ("atlas_ratio", Correction::AtlasRatio),
    ];
    WakeModel = [
        ("turbopark", WakeModel::TurbOPark),
        ("gaussian", WakeModel::Gaussian),
        ("jensen", WakeModel::Jensen),
        ("iea37", WakeModel::Iea37),
    ];
    LayoutKind = [("grid", LayoutKind::Grid), ("optimised", LayoutKind::Optimised)];
    Era5Form = [("grid", Era5Form::Grid), ("points", Era5Form::Points)];
    ExportChoice = [("auto", ExportChoice::Auto), ("ac", ExportChoice::Ac), ("dc", ExportChoice::Dc)];
    Measure = [("distance_km", Measure::DistanceKm), ("overlap", Measure::Overlap)];
    Method = Method::ALL.iter().map(|method| (method.name(), *method));
    DepthSource = Source::DEPTHS.iter().map(|own| (own.name, DepthSource(own)));
    BoundarySource = Source::BOUNDARIES.iter().map(|own| (own.name, BoundarySource(own)));
    LayerSource = Source::LAYERS.iter().map(|own| (own.name, LayerSource(own)));
    TaxLosses = [("carried", TaxLosses::Carried), ("refunded", TaxLosses::Refunded)];
    Rise = [("cubic", Rise::Cubic), ("weibull", Rise::Weibull)];
    SpeedUnit = SPEED_UNITS.map(|(name, size_ms)| (name, SpeedUnit(size_ms)));
    Positive = [("auto", Positive::Auto), ("up", Positive::Up), ("down", Positive::Down)];
    DateOrder = [("dmy", DateOrder::Dmy), ("mdy", DateOrder::Mdy), ("ymd", DateOrder::Ymd)];
    CostModel = CostModel::ALL.iter().map(|model| (model.defaults().name, *model));
    Period = Period::sequence([]).map(|period| (period.to_string(), period));
}
