//! The sea on which a limit was passed or failed for lack of data.

use offing_core::Result;
use offing_geodata::pixel_area_km2;

use crate::rules::Samples;
use crate::{Block, Rule, Terrain, Test};

/// A sum over the map's blocks.
pub struct Untested<'a> {
    /// Rules out the pixels whose data are lacking.
    lacking: Terrain<'a>,
    /// A pixel counts if it has all the flags of the first, and none outside the second.
    flags: [u64; 2],
    area_km2: f64,
}

impl<'a> Untested<'a> {
    /// The eligible sea where `lacks_data` holds.
    pub fn eligible(lacks_data: Test<'a>) -> Untested<'a> {
        Untested::new(lacks_data, [0, 0])
    }

    /// The sea where `lacks_data` holds, and that the limit `name` rules out, alone or with no
    /// others than those named `alike`.
    pub fn ruled_out(
        terrain: &Terrain,
        name: &str,
        alike: &[&str],
        lacks_data: Test<'a>,
    ) -> Option<Untested<'a>> {
        let flag = |name: &str| {
            let is_it = |rule: &Rule| !rule.is_exclusion && rule.name == name;
            Some(1 << terrain.rules.iter().position(is_it)?)
        };
        let others = alike.iter().filter_map(|name| flag(name));
        Some(Untested::new(
            lacks_data,
            [flag(name)?, others.fold(flag(name)?, |all, one| all | one)],
        ))
    }

    /// Adds a block of the map.
    pub fn add(&mut self, block: &Block) -> Result<()> {
        let [needed, allowed] = self.flags;
        let counts = |flags: &u64| flags & needed == needed && flags & !allowed == 0;
        if block.flags.iter().any(counts) {
            let (lacking, columns) =
                (self.lacking.flags(&mut Samples::new(block.grid))?, block.grid.columns);
            for (row, rows) in block.flags.chunks(columns).zip(lacking.chunks(columns)).enumerate()
            {
                let pixels = rows.0.iter().zip(rows.1);
                let count = pixels.filter(|(flags, lacks)| counts(flags) && **lacks != 0).count();
                self.area_km2 += count as f64 * pixel_area_km2(&block.grid, row);
            }
        }
        Ok(())
    }

    /// The sum so far.
    pub fn area_km2(&self) -> f64 {
        self.area_km2
    }

    fn new(lacks_data: Test<'a>, flags: [u64; 2]) -> Untested<'a> {
        let rule = Rule { name: String::new(), is_exclusion: false, tests: vec![lacks_data] };
        let lacking = Terrain { depth: None, boundary: None, land_share: None, rules: vec![rule] };
        Untested { lacking, flags, area_km2: 0.0 }
    }
}
