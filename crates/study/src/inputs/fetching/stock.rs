//! Counts the hours that files hold.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use offing_core::time::HOUR_S;
use offing_core::{LonLat, Result};
use offing_cube::{Catalog, Header, Span, Variable};
use offing_fetch::{Ledger, Month, Product};
use rayon::prelude::*;

/// What the disk has of one product: the fetched files and the user's own.
pub(crate) struct Stock {
    pub(crate) catalog: Catalog,
    /// The files that cannot be read.
    pub(crate) damaged: Vec<PathBuf>,
    /// Cells that have the same files have the same hours, so each set is counted once.
    counted: RefCell<HashMap<FilesYearVariable, [Held; 12]>>,
}

type FilesYearVariable = (Vec<PathBuf>, i32, usize);

/// What one cell has of one variable in one month.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Held {
    pub(crate) hours: usize,
    pub(crate) is_provisional: bool,
}

impl Stock {
    pub(crate) fn take(
        product: &Product,
        paths: Vec<PathBuf>,
        ledger: &Ledger,
        say: &dyn Fn(&str),
    ) -> Stock {
        let variables = variables(product);
        let headers: Vec<_> = paths.par_iter().map(|path| Header::read(path, variables)).collect();
        let (mut files, mut damaged) = (Vec::new(), Vec::new());
        for (path, header) in paths.into_iter().zip(headers) {
            match header {
                Ok(header) => files.push((path, header)),
                Err(error) => {
                    let name = path.file_name().and_then(|name| name.to_str());
                    let is_ours = ledger.receipts.iter().any(|old| old.file.as_deref() == name);
                    let remedy = if is_ours { "It is fetched again." } else { error.remedy() };
                    say(&format!("Not counted: {}. {remedy}", error.summary()));
                    damaged.push(path);
                }
            }
        }
        Stock { catalog: Catalog::new(variables, files), damaged, counted: RefCell::default() }
    }

    pub(crate) fn held(&self, cell: LonLat, month: Month, variable: usize) -> Result<Held> {
        let year = month.year();
        let index = |month| Month::new(year, 1).through(month).count() - 1;
        let sources = self.catalog.sources_of(cell, Span::Year(year), variable);
        let key = (sources.into_iter().map(Path::to_owned).collect(), year, variable);
        if let Some(months) = self.counted.borrow().get(&key) {
            return Ok(months[index(month)]);
        }
        let holding = self.catalog.holding(cell, year, variable);
        let mut months = [Held::default(); 12];
        for time_s in holding.times_s.iter().filter(|time_s| *time_s % HOUR_S == 0) {
            months[index(Month::of(*time_s))].hours += 1;
        }
        let mut speaks_for_others = true;
        if holding.provisional > 0 {
            // The headers tell how many hours are provisional; only the merged values tell which.
            for merged in self.catalog.read(&[(cell, Span::Year(year))], &|_| {})? {
                speaks_for_others = !merged.times_s.is_empty();
                for (time_s, provisional) in merged.times_s.iter().zip(merged.provisional) {
                    months[index(Month::of(*time_s))].is_provisional |= provisional;
                }
            }
        }
        if speaks_for_others {
            self.counted.borrow_mut().insert(key, months);
        }
        Ok(months[index(month)])
    }
}

pub(crate) fn variables(product: &Product) -> &'static [Variable] {
    if product.is_waves() { offing_waves::VARIABLES } else { offing_era5::VARIABLES }
}

/// A product's variables: each one's index, and the provider's name for it.
pub(crate) fn ordered_variables(product: &Product) -> Vec<(usize, &'static str)> {
    let is_wanted = |variable: &Variable| {
        (variable.timing != offing_cube::Timing::Series) == product.is_timeless()
    };
    let wanted = variables(product).iter().enumerate().filter(|pair| is_wanted(pair.1));
    // Copernicus Marine's name comes first among a variable's names, and the store's comes last.
    let name = |names: &[&'static str]| match product.is_marine() {
        true => names.first().copied(),
        false => names.last().copied(),
    };
    wanted.filter_map(|(index, variable)| Some((index, name(variable.names)?))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_product_asks_by_its_providers_names() {
        let names = |product| ordered_variables(&product).iter().map(|v| v.1).collect::<Vec<_>>();
        assert_eq!(
            names(Product::Wind),
            [
                "100m_u_component_of_wind",
                "100m_v_component_of_wind",
                "10m_u_component_of_wind",
                "10m_v_component_of_wind",
                "2m_temperature",
                "2m_dewpoint_temperature",
                "surface_pressure"
            ]
        );
        assert_eq!(names(Product::Mask), ["land_sea_mask"]);
        assert_eq!(names(Product::Waves), ["significant_height_of_combined_wind_waves_and_swell"]);
        assert_eq!(names(Product::Marine(String::new())), ["VHM0"]);
        assert_eq!(names(Product::MarineMap(String::new())), ["swh_percentile99_mean"]);
    }
}
