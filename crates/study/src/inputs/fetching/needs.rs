//! Turns what a study needs and the disk lacks into orders.

use std::collections::{BTreeMap, BTreeSet};

use offing_core::time::{DAY_S, HOUR_S};
use offing_core::{LonLat, Result, wrap_lon_deg};
use offing_cube::Span;
use offing_fetch::{Area, Ledger, Month, Order, Product, Receipt, around, cells_near, joined};

use super::points::Points;
use super::publication::{DELAY_S, can_be_final, provisional_months};
use super::stock::{Stock, ordered_variables};
use crate::config::{FileSet, Folder};
use crate::inputs::locate::series_on_disk;

/// What a study wants of one product.
pub(crate) struct Demand<'a> {
    pub(crate) product: Product,
    pub(crate) files: &'a FileSet,
    pub(crate) folder: &'a Folder,
    pub(crate) centres: &'a [LonLat],
    pub(crate) reach_km: f64,
    pub(crate) bounds: Option<Area>,
    pub(crate) months: Vec<Month>,
    /// If its wind is to come cell by cell.
    pub(crate) points: Option<Points<'a>>,
}

/// A cell that must have every hour, and the box to ask for when it has not.
#[derive(Clone, Copy, PartialEq)]
struct Probe {
    cell: LonLat,
    area: Area,
}

/// For each month, the variables to ask for, by their index.
type Lacks = BTreeMap<Month, BTreeSet<usize>>;

/// How long to wait before asking again for hours that the provider seems to lack.
pub(crate) const LASTING_GAP_PAUSE_DAYS: i64 = 30;
/// Half the diagonal of Copernicus Marine's coarsest wave grid, of 0.2 degrees.
const MARINE_CELL_KM: f64 = 16.0;

impl Demand<'_> {
    /// What the disk has of it.
    pub(crate) fn stock(&self, ledger: &Ledger, say: &dyn Fn(&str)) -> Result<Stock> {
        let paths = series_on_disk(self.files, self.folder, &self.product)?;
        Ok(Stock::take(&self.product, paths, ledger, say))
    }

    pub(crate) fn orders(&self, stock: &Stock, ledger: &Ledger, now_s: i64) -> Result<Vec<Order>> {
        let is_intact = |receipt: &&Receipt| {
            let path = receipt.file.as_ref().map(|name| self.folder.path.join(name));
            path.is_none_or(|path| path.exists() && !stock.damaged.contains(&path))
        };
        let receipts: Vec<&Receipt> = ledger.receipts.iter().filter(is_intact).collect();
        if let Some(points) = self.points {
            return self.by_points(points, stock, (ledger, &receipts), now_s);
        }
        let probes = self.probes(stock)?;
        let mut orders = match &self.product {
            Product::Wind => self.maps(&Product::Mask, &probes, stock, ledger),
            map @ Product::MarineMap(_) => return Ok(self.maps(map, &probes, stock, ledger)),
            _ => Vec::new(),
        };
        for months in self.months.chunk_by(|a, b| a.year() == b.year()) {
            let mut lacking = Vec::new();
            for probe in &probes {
                let lacks = self.lacks(probe.cell, months, stock, (ledger, &receipts), now_s)?;
                lacking.extend((!lacks.is_empty()).then_some((probe, lacks)));
            }
            let mut boxes: Vec<(Area, Lacks)> = (joined(lacking.iter().map(|pair| pair.0.area)))
                .into_iter()
                .map(|area| (area, Lacks::new()))
                .collect();
            for (probe, lacks) in lacking {
                let home = boxes.iter_mut().find(|pair| pair.0.union(probe.area) == pair.0);
                if let Some((_, all)) = home {
                    lacks.into_iter().for_each(|(m, more)| all.entry(m).or_default().extend(more));
                }
            }
            for (area, lacks) in boxes {
                orders.extend(grouped(&self.product, area, lacks, now_s));
            }
        }
        Ok(orders)
    }

    /// One order for each cell that lacks anything. It takes in the cell's earlier file, which is small.
    fn by_points(
        &self,
        points: Points,
        stock: &Stock,
        delivered: (&Ledger, &[&Receipt]),
        now_s: i64,
    ) -> Result<Vec<Order>> {
        let mut near = self.near(self.product.spacing_deg());
        let land = self.land(near.iter().flatten().copied(), stock)?;
        near.iter_mut().for_each(|cells| cells.sort_by_key(|cell| land.contains(&key(*cell))));
        let mut orders = Vec::new();
        for cell in points.cells(&near)? {
            let area = Area::of_cell(cell);
            if delivered.0.waiting().any(|job| job.area == area) {
                continue;
            }
            let mut months: BTreeSet<Month> =
                self.lacks(cell, &self.months, stock, delivered, now_s)?.into_keys().collect();
            if !months.is_empty() {
                let earlier =
                    delivered.1.iter().filter(|own| own.file.is_some() && own.order.area == area);
                months.extend(earlier.flat_map(|own| [own.order.first, own.order.last]));
            }
            let variables =
                ordered_variables(&self.product).into_iter().map(|own| own.1.to_owned());
            orders.extend(months.first().zip(months.last()).map(|(&first, &last)| Order {
                product: self.product.clone(),
                variables: variables.collect(),
                area,
                first,
                last,
            }));
        }
        Ok(orders)
    }

    fn near(&self, spacing_deg: f64) -> Vec<Vec<LonLat>> {
        self.centres.iter().map(|at| cells_near(*at, self.reach_km, spacing_deg)).collect()
    }

    fn probes(&self, stock: &Stock) -> Result<Vec<Probe>> {
        let spacing_deg = if self.product.is_marine() { 0.1 } else { self.product.spacing_deg() };
        let near = self.near(spacing_deg);
        let land = self.land(near.iter().flatten().copied(), stock)?;
        let mut probes = Vec::new();
        for (centre, cells) in self.centres.iter().zip(&near) {
            let at_sea = cells.iter().find(|cell| !land.contains(&key(**cell))).or(cells.first());
            let cell = at_sea.copied().unwrap_or(*centre);
            let area =
                self.bounds.filter(|bounds| bounds.contains(*centre) && bounds.contains(cell));
            probes.push(Probe { cell, area: area.unwrap_or_else(|| around(*centre, cells)) });
        }
        if let Some(area) = self.bounds {
            let [west, south, east, north] = area.bounds();
            let middle = |a: f64, b: f64| (a + b).round() / 2.0;
            for lon in [west, middle(west, east), east].map(wrap_lon_deg) {
                let lats = [south, middle(south, north), north];
                probes.extend(lats.map(|lat| Probe { cell: LonLat { lon, lat }, area }));
            }
        }
        if self.product.is_marine() {
            // Only a file shows where such a grid's cells are.
            let variables: Vec<usize> =
                ordered_variables(&self.product).iter().map(|v| v.0).collect();
            for probe in &mut probes {
                let found = stock.catalog.cells_near(probe.cell, MARINE_CELL_KM, &variables);
                probe.cell = found.first().map_or(probe.cell, |near| near.centre);
            }
        }
        probes.dedup();
        Ok(probes)
    }

    /// Those of `cells` that the files show a run would pass over.
    fn land(
        &self,
        cells: impl Iterator<Item = LonLat>,
        stock: &Stock,
    ) -> Result<BTreeSet<[i64; 2]>> {
        let cells: BTreeMap<[i64; 2], LonLat> = cells.map(|cell| (key(cell), cell)).collect();
        let spans: Vec<Span> = match self.product {
            Product::Wind => vec![Span::Timeless],
            Product::Waves => self
                .months
                .chunk_by(|a, b| a.year() == b.year())
                .map(|m| Span::Year(m[0].year()))
                .collect(),
            _ => Vec::new(),
        };
        let first_held = |cell: LonLat| {
            let span = spans.iter().find(|span| !stock.catalog.sources(cell, **span).is_empty());
            Some((cell, *span?))
        };
        let wanted: Vec<(LonLat, Span)> = cells.into_values().filter_map(first_held).collect();
        let mut land = BTreeSet::new();
        for (&(centre, span), values) in wanted.iter().zip(stock.catalog.read(&wanted, &|_| {})?) {
            let cell = offing_cube::NearCell { centre, distance_km: 0.0 };
            let is_land = match span {
                Span::Timeless => offing_era5::Archive::at_sea(cell, &values).is_none(),
                Span::Year(_) => values.times_s.is_empty(),
            };
            land.extend(is_land.then(|| key(centre)));
        }
        Ok(land)
    }

    fn maps(&self, map: &Product, probes: &[Probe], stock: &Stock, ledger: &Ledger) -> Vec<Order> {
        let variables = ordered_variables(map);
        let is_lacking = |probe: &&Probe| {
            let sources =
                |v: &(usize, _)| stock.catalog.sources_of(probe.cell, Span::Timeless, v.0);
            variables.iter().any(|variable| sources(variable).is_empty())
                && !ledger.waiting().any(|job| job.product == *map && job.area.contains(probe.cell))
        };
        let Some(&month) = self.months.first() else { return Vec::new() };
        let order = |area| Order {
            product: map.clone(),
            variables: variables.iter().map(|variable| variable.1.to_owned()).collect(),
            area,
            first: month,
            last: month,
        };
        joined(probes.iter().filter(is_lacking).map(|probe| probe.area))
            .into_iter()
            .map(order)
            .collect()
    }

    fn lacks(
        &self,
        cell: LonLat,
        months: &[Month],
        stock: &Stock,
        (ledger, receipts): (&Ledger, &[&Receipt]),
        now_s: i64,
    ) -> Result<Lacks> {
        let variables = ordered_variables(&self.product);
        let mut lacks = Lacks::new();
        let of_cell = receipts
            .iter()
            .rfind(|own| own.file.is_some() && own.order.area == Area::of_cell(cell));
        let unmarked = of_cell.and_then(|own| provisional_months(own));
        for (&month, &(variable, name)) in
            months.iter().flat_map(|m| variables.iter().map(move |v| (m, v)))
        {
            let held = stock.held(cell, month, variable)?;
            // Copernicus Marine's global series has a step every three hours.
            let step_s = if self.product.is_marine() { 3 * HOUR_S } else { HOUR_S };
            let range = month.range_s();
            let is_provisional =
                held.is_provisional || unmarked.as_ref().is_some_and(|own| own.contains(&month));
            let pause_days = match (held.hours as i64) < (range.end - range.start) / step_s {
                // Its reanalyses grow by months at a time.
                true if self.product.is_marine() => 14,
                true if now_s - DELAY_S < range.end => 7,
                true => 1,
                false if is_provisional && can_be_final(month, now_s) => 14,
                false => continue,
            };
            let covers = |order: &Order| {
                order.product == self.product
                    && (order.first..=order.last).contains(&month)
                    && order.variables.iter().any(|ordered| ordered == name)
                    && order.area.contains(cell)
            };
            let earlier = || receipts.iter().filter(|receipt| covers(&receipt.order));
            let is_fresh = |receipt: &&&Receipt| {
                let age_days = now_s.div_euclid(DAY_S) - receipt.received_s.div_euclid(DAY_S);
                match receipt.has_lasting_gaps() {
                    true => (0..LASTING_GAP_PAUSE_DAYS).contains(&age_days),
                    false => !receipt.has_gaps && (0..pause_days).contains(&age_days),
                }
            };
            if ledger.waiting().any(covers) || earlier().rfind(is_fresh).is_some() {
                continue;
            }
            lacks.entry(month).or_default().insert(variable);
            // All of an outdated file is asked for again, so that it can go and no hour is kept twice.
            let is_alike = |own: &Receipt| own.order.area.cell().is_some() == self.points.is_some();
            let outdated =
                earlier().rfind(|own| own.file.is_some() && held.hours > 0 && is_alike(own));
            if let Some(Receipt { order, .. }) = outdated {
                let ordered = variables.iter().filter(|v| order.variables.iter().any(|o| o == v.1));
                for month in order.first.through(order.last) {
                    lacks.entry(month).or_default().extend(ordered.clone().map(|v| v.0));
                }
            }
        }
        Ok(lacks)
    }
}

/// One order for each run of months that lack the same. A month that will have to be replaced gets
/// a file of its own.
fn grouped(product: &Product, area: Area, lacks: Lacks, now_s: i64) -> Vec<Order> {
    let lacks: Vec<_> = lacks.into_iter().collect();
    let runs = lacks.chunk_by(|a, b| {
        a.0.plus(1) == b.0 && a.1 == b.1 && (product.is_marine() || can_be_final(b.0, now_s))
    });
    let order = |run: &[(Month, BTreeSet<usize>)]| {
        let lacking = ordered_variables(product).into_iter().filter(|v| run[0].1.contains(&v.0));
        Order {
            product: product.clone(),
            variables: lacking.map(|variable| variable.1.to_owned()).collect(),
            area,
            first: run[0].0,
            last: run[run.len() - 1].0,
        }
    };
    runs.map(order).collect()
}

fn key(cell: LonLat) -> [i64; 2] {
    [cell.lon, cell.lat].map(|degrees| (degrees * 1e3).round() as i64)
}

#[cfg(test)]
mod tests {
    use offing_core::time::parse_iso;

    use super::*;

    #[test]
    fn final_months_share_an_order_and_provisional_ones_do_not() {
        let lacks =
            [1, 2, 4, 5, 6, 7, 8].map(|month| (Month::new(2026, month), BTreeSet::from([0])));
        let area = Area::around([7.0, 55.0, 8.0, 56.0]);
        let orders = grouped(&Product::Wind, area, lacks.into(), parse_iso("2026-09-10").unwrap());
        let spans: Vec<_> = orders.iter().map(|order| (order.first, order.last)).collect();
        let expected = [(1, 2), (4, 5), (6, 6), (7, 7), (8, 8)];
        assert_eq!(spans, expected.map(|(a, b)| (Month::new(2026, a), Month::new(2026, b))));
    }
}
