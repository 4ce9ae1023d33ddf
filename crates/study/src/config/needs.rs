//! What else a study must have for a key or a section to take effect.

use offing_transmission::System;

/// A key declares its needs, and `effect` says which are unmet.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Need {
    /// Zones, given or found, or a map.
    Sea,
    Zones,
    /// A turbine, and wind for it anywhere.
    Yields,
    /// The same at a zone or a station.
    YieldsOffTheMap,
    /// The same at a zone.
    ZoneYields,
    /// `yield` under `[atlas]`.
    AtlasYield,
    /// Zones, or a map's turbines.
    ZonesOrMapYields,
    /// Those of zones.
    Farms,
    /// `[farm]`, given or implied.
    FarmSection,
    FarmsOrMapYields,
    MapFarms,
    /// A farm passes over the flat loss.
    NoFarms,
    TurbOPark,
    OptimisedLayout,
    Cables,
    /// Only `components` pays them.
    CablePrices,
    /// `export` leaves this system open.
    Export(System),
    WaveFiles,
    /// Zones, or a map whose costs depend on the waves.
    WavesInUse,
    /// Waves to clear, or a hub to choose.
    HubToCheck,
    Costs,
    SiteCosts,
    SailingCosts,
    NoBathymetry,
    NoPowerDensity,
    NoPowerGrid,
    NoPort,
    NoWaveFiles,
    NoFixedChargeRate,
    UnpricedTurbine,
    /// A year other than the model's needs coefficients other than the model's.
    OwnPrices,
    /// Some of the model's own amounts of money are in use.
    DefaultMoney,
    HourlyPrices,
    Tax,
    Debt,
    /// Zones say for themselves if they cannot be ranked so.
    FigureOnTheMap,
    SeveralZones,
    /// Zones are looked for by their capacity.
    Polygons,
    Criteria,
    /// Zones, or a map whose score heeds the view.
    Viewed,
    LargeInputs,
    SeriesToFetch,
    /// ERA5 is wanted, and no map, which takes the grid.
    ZonesAlone,
    /// Depths, a boundary or named layers.
    LayersToFetch,
    /// A command other than `offing run`.
    Command(&'static str),
}
