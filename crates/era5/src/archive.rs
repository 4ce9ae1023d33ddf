use std::ops::Range;

use offing_core::text::{self, count, list};
use offing_core::time::iso;
use offing_core::{
    Error, LonLat, Notices, Record, Result, SampledYear, Sampling, Subject, WindYear,
};
use offing_cube::{Catalog, CellYear, NearCell, Span};

use crate::forms;
use crate::series::{Converted, convert, holds_wind, seems_in_radians, stuck_s};
use crate::variables::{ALL_VARIABLES, LAND_SHARE, PRESSURE, TEMPERATURE, WINDS};
use crate::{
    ASSUMED_SHEAR, COASTAL_CELL, INCOMPLETE_YEAR, MISSING_YEAR, NO_COMPLETE_YEAR, NO_WIND_CELL,
    PARTIAL_STEPS, SHORT_RECORD, STUCK_WIND, WEATHER_ELSEWHERE,
};

/// ERA5 files that are known to hold usable wind.
pub struct Archive {
    catalog: Catalog,
    pub(crate) settings: Settings,
    years: Vec<i32>,
    unmarked: Vec<(LonLat, Range<i64>)>,
}

/// How to use the files.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The first year to use.
    pub first_year: Option<i32>,
    /// The last year to use.
    pub last_year: Option<i32>,
    /// How far a zone's cell may be.
    pub max_cell_km: f64,
    /// The power-law exponent for steps that hold one height.
    pub shear: Option<f64>,
}

/// A cell that could serve a zone.
#[derive(Clone, Copy, Debug)]
pub struct WindCell {
    /// Where it is.
    pub near: NearCell,
    /// Its share of land, where the files say.
    pub land_share: Option<f32>,
}

impl Archive {
    /// Checks that a catalog of [`ALL_VARIABLES`], or of [`crate::VARIABLES`], holds wind in some
    /// year wanted.
    pub fn new(catalog: Catalog, settings: Settings, notices: &mut Notices) -> Result<Archive> {
        forms::check(&catalog, settings.shear)?;
        forms::explain(&catalog, notices);
        if settings.shear.is_some() && forms::heights(&catalog) == [true; 2] {
            notices.note(
                "[era5] shear: it does not override the files' own, and stands in only at steps \
                 that lack one height.",
            );
        }
        catalog.note_unused(notices);
        if !catalog.holds(LAND_SHARE) {
            notices.note(
                "The ERA5 files hold no land-sea mask (lsm), so only a depth grid can tell which \
                 cells are land. Without one, the nearest cell is used even if it is.",
            );
        }
        let found = catalog.years(&WINDS);
        let wanted =
            settings.first_year.unwrap_or(i32::MIN)..=settings.last_year.unwrap_or(i32::MAX);
        let years: Vec<i32> = found.iter().copied().filter(|year| wanted.contains(year)).collect();
        if years.is_empty() {
            return Err(Error::input(
                format!("the files hold {}, none of it in the years asked for", text::years(found)),
                "Change first_year and last_year, or download those years.",
            )
            .at("[era5]"));
        }
        Ok(Archive { catalog, settings, years, unmarked: Vec::new() })
    }

    /// Takes some instants of some cells as provisional, which the time-series product does not mark.
    #[must_use]
    pub fn with_provisional(self, unmarked: Vec<(LonLat, Range<i64>)>) -> Archive {
        Archive { unmarked, ..self }
    }

    /// The files.
    pub fn catalog(&self) -> &Catalog {
        &self.catalog
    }

    /// The years wanted that hold wind anywhere, ascending.
    pub fn years(&self) -> &[i32] {
        &self.years
    }

    /// Every year from the first wanted to the last, with or without wind.
    pub fn span(&self) -> std::ops::RangeInclusive<i32> {
        let (first, last) = (self.years[0], self.years[self.years.len() - 1]);
        self.settings.first_year.unwrap_or(first)..=self.settings.last_year.unwrap_or(last)
    }

    /// The cells within reach of a place that have wind in a year wanted, nearest first.
    pub fn cells_near(&self, place: LonLat) -> Vec<NearCell> {
        let mut cells = self.catalog.cells_near(place, self.settings.max_cell_km, &WINDS);
        let in_year =
            |cell: &NearCell, year| !self.catalog.sources(cell.centre, Span::Year(year)).is_empty();
        cells.retain(|cell| self.years.iter().any(|year| in_year(cell, *year)));
        cells
    }

    /// The cell, unless its maps call it land.
    pub fn at_sea(near: NearCell, maps: &CellYear) -> Option<WindCell> {
        let land_share = Archive::land_share(maps);
        land_share
            .is_none_or(|share| share < crate::MOST_LAND_SHARE)
            .then_some(WindCell { near, land_share })
    }

    /// A cell's share of land, if its maps give it.
    pub fn land_share(maps: &CellYear) -> Option<f32> {
        maps.values[LAND_SHARE].first().copied()
    }

    /// Whether a year's values include wind.
    pub fn holds_wind(merged: &CellYear) -> bool {
        holds_wind(merged)
    }

    /// Warns about each zone whose cell is doubtful or absent. It is an error when none has one.
    pub fn review_cells(
        &self,
        zones: &[(&str, LonLat, Option<WindCell>)],
        notices: &mut Notices,
    ) -> Result<()> {
        if let [(id, place, _), ..] = zones
            && zones.iter().all(|zone| zone.2.is_none())
        {
            return Err(Error::input(
                format!("the files cover no zone. For zone {id}, {}", self.why_no_cell(*place)),
                "Download an area that holds the zones, check the zones' lon and lat, or raise \
                 max_cell_km.",
            )
            .at("[era5]"));
        }
        for (id, place, cell) in zones {
            match cell {
                None => notices.warn_about(Subject::zone(id), NO_WIND_CELL,
                    format!("Zone {id} has no wind or yield: {}.", self.why_no_cell(*place)),
                ),
                Some(WindCell { near, land_share: Some(share) }) if *share > 0.1 => notices.warn_about(Subject::zone(id), COASTAL_CELL,
                    format!(
                        "Zone {id}: its ERA5 cell at {} is {:.0} % land{}, which slows the wind and \
                         raises the shear.",
                        near.centre,
                        share * 100.0,
                        if self.has_land_mask() { "" } else { " on the depth grid" }
                    ),
                ),
                Some(WindCell { near, land_share: None }) if self.catalog.holds(LAND_SHARE) => notices.warn_about(Subject::zone(id), COASTAL_CELL,
                    format!(
                        "Zone {id}: the land-sea mask does not reach its ERA5 cell at {}, which \
                         may be land. Download lsm for the same area as the wind.",
                        near.centre
                    ),
                ),
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// One year of a cell as wind; `None` when no step is usable.
    pub fn wind_year(
        &self,
        cell: LonLat,
        year: i32,
        merged: &CellYear,
        notices: &mut Notices,
    ) -> Result<Option<SampledYear<WindYear>>> {
        self.catalog.vet(cell, Span::Year(year), merged, notices)?;
        if let Some(variable) = seems_in_radians(merged) {
            let files = self.catalog.sources_of(cell, Span::Year(year), variable);
            return Err(Error::input(
                "the wind's direction never passes 6.3, so it seems to be in radians",
                "Convert it to degrees, or in NetCDF set its units to \"rad\".",
            )
            .at(list(files.iter().map(|path| path.display()), 4)));
        }
        let Converted { mut wind, partial_steps, assumed_steps, lacking } =
            convert(merged, self.settings.shear);
        for (_, instants_s) in self.unmarked.iter().filter(|own| own.0.distance_km(cell) < 1.0) {
            let steps = wind.provisional.iter_mut().zip(&wind.times_s);
            steps.for_each(|(own, time_s)| *own |= instants_s.contains(time_s));
        }
        if assumed_steps > 0 && forms::heights(&self.catalog) == [true; 2] {
            notices.warn(
                ASSUMED_SHEAR,
                format!(
                    "ERA5 {year}: [era5] shear stands in for a missing height at {}, while other \
                     steps use their own shear.",
                    count(assumed_steps, "step")
                ),
            );
        }
        if partial_steps > 0 {
            let names = lacking.into_iter().map(|variable| ALL_VARIABLES[variable].name());
            notices.warn(
                PARTIAL_STEPS,
                format!(
                    "ERA5 {year}: {} left out for lack of {}. Download what is missing, or set \
                     [era5] shear to use steps that hold one height.",
                    count(partial_steps, "step"),
                    list(names, 4)
                ),
            );
        }
        if let Some([from_s, to_s]) = stuck_s(&wind) {
            notices.warn(
                STUCK_WIND,
                format!(
                    "The ERA5 wind at {cell} does not change from {} to {}, and counts as it \
                     stands. A gap filled with zeros or its last value does this. Use the \
                     provider's original files.",
                    iso(from_s),
                    iso(to_s)
                ),
            );
        }
        let sampling = Sampling::of(year, &wind.times_s);
        Ok((!wind.times_s.is_empty()).then_some(SampledYear { year, sampling, series: wind }))
    }

    /// Warns about a cell's gaps. Cells with the same gaps share one warning.
    pub fn review_record(
        &self,
        cell: LonLat,
        record: &Record<WindYear>,
        notices: &mut Notices,
    ) -> Result<()> {
        if record.0.is_empty() {
            return Err(Error::input(
                format!("no time step at {cell} has the wind at both 10 m and 100 m"),
                "Download u10, v10, u100 and v100 for the same area and hours, or set shear.",
            )
            .at("[era5]"));
        }
        let absent = self.span().filter(|year| record.0.iter().all(|held| held.year != *year));
        let (here, anywhere): (Vec<i32>, Vec<i32>) =
            absent.partition(|year| self.years.contains(year));
        if !anywhere.is_empty() {
            let years = text::years(anywhere);
            notices.warn(MISSING_YEAR, format!("The ERA5 files hold no wind for {years}."));
        }
        if !here.is_empty() {
            let years = text::years(here);
            notices.warn(
                MISSING_YEAR,
                format!(
                    "The ERA5 cell at {cell} has no usable wind for {years}, so its zones are \
                     assessed without that. Download the same area and variables for every year."
                ),
            );
        }
        let mut weather = record.0.iter().flat_map(|year| &year.series.weather);
        if self.catalog.holds(TEMPERATURE)
            && self.catalog.holds(PRESSURE)
            && weather.all(|at| (at.temperature_k + at.pressure_pa).is_nan())
        {
            notices.warn(
                WEATHER_ELSEWHERE,
                format!(
                    "No step has both t2m and sp at the ERA5 cell at {cell}, so its air \
                     density is standard. Download them for the same area and hours as the wind."
                ),
            );
        }
        match record.describe_incomplete() {
            Some(years) if record.is_complete() => notices.warn(
                INCOMPLETE_YEAR,
                format!(
                    "Incomplete ERA5 years have their own rows but stay out of `all`: {years}."
                ),
            ),
            Some(years) => notices.warn(
                NO_COMPLETE_YEAR,
                format!(
                    "No ERA5 year is complete: {years}. The results pool what there is, so the \
                     missing seasons bias them."
                ),
            ),
            None => {}
        }
        forms::warn_if_undirected(record, notices);
        warn_if_short(record.pooled().count(), notices);
        Ok(())
    }

    /// Why a place has no cell, as part of a sentence.
    pub fn why_no_cell(&self, place: LonLat) -> String {
        let reach_km = self.settings.max_cell_km;
        let swapped = LonLat { lon: place.lat, lat: place.lon };
        match self.catalog.cell_towards(place, &WINDS) {
            Some(cell) if cell.distance_km > reach_km => {
                let fits_swapped =
                    swapped.lat.abs() <= 90.0 && !self.cells_near(swapped).is_empty();
                format!(
                    "the nearest ERA5 cell, at {}, is {:.0} km from {place} (max_cell_km is {reach_km}){}",
                    cell.centre,
                    cell.distance_km,
                    if fits_swapped {
                        "; it would fit with latitude and longitude swapped"
                    } else {
                        ""
                    }
                )
            }
            _ => format!("every ERA5 cell within {reach_km} km is land or holds no wind"),
        }
    }
}

pub(crate) fn warn_if_short(years: usize, notices: &mut Notices) {
    if years < 10 {
        let message = format!(
            "The wind record has {}. Yield varies by several per cent from year to year: use ten \
             years or more.",
            count(years, "year")
        );
        notices.warn(SHORT_RECORD, message);
    }
}
