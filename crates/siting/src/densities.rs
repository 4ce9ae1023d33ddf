//! Whether the map's air density is worked out in one way throughout.

use std::collections::BTreeSet;

use offing_climate::{DensitySource, warn_of_mixed_density};
use offing_core::text::{some_cells, years};
use offing_core::{LonLat, Notices};

use crate::Pooled;

/// The sources of density that each hold for over 1 % of a cell's year, as bits from the finest up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sources(pub(crate) u8);

impl Sources {
    /// From the source of each step.
    pub fn of(steps: impl IntoIterator<Item = DensitySource>) -> Sources {
        let mut counts = [0; DensitySource::ALL.len()];
        steps.into_iter().for_each(|source| counts[source as usize] += 1);
        let all: usize = counts.iter().sum();
        Sources((0..).zip(counts).map(|(bit, own)| u8::from(100 * own > all) << bit).sum())
    }
}

/// The sources of density under a map.
#[derive(Default)]
pub struct Densities {
    cells: Vec<(LonLat, Vec<(i32, Sources)>)>,
}

impl Densities {
    /// Takes note of the years that a cell uses.
    pub fn add(&mut self, cell: LonLat, pooled: &Pooled) {
        let years: Vec<_> = pooled.sources().collect();
        if !years.is_empty() {
            self.cells.push((cell, years));
        }
    }

    /// The finest source that any cell has.
    pub fn finest(&self) -> Option<DensitySource> {
        let all = self.all();
        DensitySource::ALL.into_iter().find(|source| all >> *source as u8 & 1 == 1)
    }

    /// Warns of the years and cells that rest on a cruder source than others do.
    pub fn review(&self, notices: &mut Notices) {
        let all = self.all();
        // All but the lowest bit.
        let cruder = all & all.wrapping_sub(1);
        let (mut lacking, mut cells) = (BTreeSet::new(), Vec::<LonLat>::new());
        for (cell, own) in &self.cells {
            let mut years = own.iter().filter(|(_, sources)| sources.0 & cruder != 0).peekable();
            cells.extend(years.peek().map(|_| cell));
            lacking.extend(years.map(|year| year.0));
        }
        let place = match cells.len() {
            0 => return,
            count if count == self.cells.len() => String::new(),
            _ => format!(", at {}", some_cells(&cells)),
        };
        warn_of_mixed_density(&format!("all or part of {}{place}", years(lacking)), notices);
    }

    fn all(&self) -> u8 {
        self.cells.iter().flat_map(|cell| &cell.1).fold(0, |all, (_, own)| all | own.0)
    }
}
