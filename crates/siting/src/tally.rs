//! The map's areas and energies, added up block by block.

use std::collections::BTreeMap;

use offing_core::PixelGrid;
use offing_core::time::YEAR_H;
use offing_geodata::pixel_area_km2;

use crate::block::{Best, Sums};
use crate::clusters::{Clusters, Part};
use crate::rules::LAND;
use crate::{Block, MapFarms, Merit, Model};

/// The area that a rule takes from the sea.
#[derive(Clone, Debug)]
pub struct Removed {
    /// The rule's name, or `total`.
    pub name: String,
    /// `limit`, `exclusion` or `total`.
    pub kind: &'static str,
    /// If it were the only rule.
    pub area_km2: f64,
    /// What no other rule takes.
    pub only_km2: Option<f64>,
}

/// Eligible sea of one kind.
#[derive(Clone, Copy, Debug)]
pub struct Potential {
    /// `fixed`, `transitional` or `floating`, where the depth is known.
    pub foundation: Option<&'static str>,
    /// The whole m/s below its mean speed.
    pub speed_from_ms: Option<u8>,
    /// Its size.
    pub amount: Step,
}

/// Some sea with turbines on it, and as a step of the supply curve the worst figures in it.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// Its area.
    pub area_km2: f64,
    /// Its capacity.
    pub capacity_gw: f64,
    /// Its net yield a year, if known.
    pub energy_twh: Option<f64>,
    /// The dearest energy in it.
    pub lcoe_per_mwh: Option<f64>,
    /// The lowest capacity factor in it.
    pub net_cf: Option<f64>,
}

/// Sums over the map.
pub struct Tally {
    /// All the sea.
    pub sea_km2: f64,
    /// The eligible sea.
    pub eligible_km2: f64,
    /// What turbines and pixels are compared by.
    pub merit: Merit,
    /// The limits of shallow and of deep water.
    classes_m: [f32; 2],
    density_mw_km2: f64,
    rules: Vec<Removed>,
    /// By foundation, wind class and whether there is a yield: area, and area times capacity factor.
    potential: Vec<[f64; 2]>,
    /// The same by step of the supply curve.
    supply: BTreeMap<i32, [f64; 2]>,
    clusters: Option<Clusters>,
    pub(crate) uncosted_km2: f64,
    pub(crate) unsure_km2: f64,
    pub(crate) sums: Sums,
}

const FOUNDATIONS: [Option<&str>; 4] =
    [Some("fixed"), Some("transitional"), Some("floating"), None];
/// The last stands for an unknown speed.
const WIND_CLASSES: usize = 32;
const STEPS_PER_CF: f32 = 400.0;
/// Steps of 0.5 % in cost.
const STEPS_PER_LOG_COST: f32 = 200.0;

impl Tally {
    /// With nothing added yet.
    pub fn new(model: &Model, merit: Merit, classes_m: [f64; 2], density_mw_km2: f64) -> Tally {
        let rules = model.terrain.rules.iter().map(|rule| Removed {
            name: rule.name.clone(),
            kind: if rule.is_exclusion { "exclusion" } else { "limit" },
            area_km2: 0.0,
            only_km2: Some(0.0),
        });
        Tally {
            sea_km2: 0.0,
            eligible_km2: 0.0,
            merit,
            classes_m: classes_m.map(|depth_m| depth_m as f32),
            density_mw_km2,
            rules: rules.collect(),
            potential: vec![[0.0; 2]; FOUNDATIONS.len() * WIND_CLASSES * 2],
            supply: BTreeMap::new(),
            clusters: None,
            uncosted_km2: 0.0,
            unsure_km2: 0.0,
            sums: Sums::default(),
        }
    }

    /// Also sums the yield of the sea built out. The blocks of `grid` must then come row by row, and
    /// their wind must have the same `farms`.
    #[must_use]
    pub fn building_out(self, grid: PixelGrid, farms: MapFarms) -> Tally {
        Tally { clusters: Some(Clusters::new(grid, farms, self.potential.len())), ..self }
    }

    /// Adds a block.
    pub fn add(&mut self, block: &Block, ratings_kw: &[Option<f64>]) {
        self.unsure_km2 += block.unsure_km2;
        self.sums.merge(&block.sums);
        let [left, top] = self.clusters.as_ref().map_or([0; 2], |own| own.corner_of(&block.grid));
        // Neighbours mostly share a step, so the map of steps is seldom searched.
        let mut run = (0, [0.0; 2]);
        for (row, row_flags) in block.flags.chunks(block.grid.columns).enumerate() {
            let km2 = pixel_area_km2(&block.grid, row);
            for (pixel, &flags) in
                (row * block.grid.columns..).zip(row_flags).filter(|pair| pair.1 & LAND == 0)
            {
                self.sea_km2 += km2;
                if flags != 0 {
                    for (_, rule) in
                        self.rules.iter_mut().enumerate().filter(|pair| flags >> pair.0 & 1 == 1)
                    {
                        rule.area_km2 += km2;
                        rule.only_km2 =
                            rule.only_km2.map(|sum| sum + km2 * f64::from(flags.is_power_of_two()));
                    }
                    continue;
                }
                self.eligible_km2 += km2;
                let Best { turbine, net_cf, lcoe_per_mwh: lcoe, .. } =
                    block.best(pixel, self.merit, ratings_kw);
                let class = self.class_of(block.depth_m[pixel], block.speed_ms(pixel), net_cf);
                let own = [km2, km2 * f64::from(net_cf)];
                add_to(&mut self.potential[class], own);
                if let Some(clusters) = &mut self.clusters {
                    let by_size = block.net_cf_by_size(pixel, turbine).filter(|_| !net_cf.is_nan());
                    let part = by_size.map(|all| Part {
                        class,
                        turbine,
                        yielding_km2: all.map(|own| km2 * f64::from(own)),
                    });
                    clusters.add([left + pixel - row * block.grid.columns, top + row], km2, part);
                }
                let step = match self.merit {
                    _ if net_cf.is_nan() => continue,
                    Merit::Cost if lcoe.is_nan() => {
                        self.uncosted_km2 += if block.is_unrouted(pixel) { 0.0 } else { km2 };
                        continue;
                    }
                    Merit::Cost => {
                        (offing_core::fast::ln(lcoe.max(1e-6)) * STEPS_PER_LOG_COST).ceil() as i32
                    }
                    _ => -((net_cf * STEPS_PER_CF) as i32),
                };
                if step != run.0 {
                    self.end_run(std::mem::replace(&mut run, (step, [0.0; 2])));
                }
                add_to(&mut run.1, own);
            }
        }
        self.end_run(run);
        self.clusters.iter_mut().for_each(|clusters| clusters.end_block(&block.grid));
    }

    /// Each rule, then all of them together.
    pub fn removed(&self) -> Vec<Removed> {
        let total = Removed {
            name: "total".to_owned(),
            kind: "total",
            area_km2: self.sea_km2 - self.eligible_km2,
            only_km2: None,
        };
        self.rules.iter().cloned().chain([total]).collect()
    }

    /// By foundation and wind class.
    pub fn potential(&self) -> Vec<Potential> {
        let kinds = self.potential.iter().enumerate().filter(|(_, sums)| sums[0] > 0.0);
        let potential = |(index, sums): (usize, &[f64; 2])| Potential {
            foundation: FOUNDATIONS[index / 2 / WIND_CLASSES],
            speed_from_ms: Some(index / 2 % WIND_CLASSES)
                .filter(|class| class + 1 < WIND_CLASSES)
                .map(|class| class as u8),
            amount: self.amount(*sums),
        };
        kinds.map(potential).collect()
    }

    /// For each row of [`Self::potential`], its net yield a year when all the eligible sea is built.
    pub fn built_out_twh(&self) -> Vec<Option<f64>> {
        let built_km2 = self.clusters.as_ref().map(Clusters::yielding_km2);
        let kinds = self.potential.iter().enumerate().filter(|(_, sums)| sums[0] > 0.0);
        let built_out = |(class, sums): (usize, &[f64; 2])| {
            self.amount(*sums)
                .energy_twh
                .and(self.amount([sums[0], built_km2.as_ref()?[class]]).energy_twh)
        };
        kinds.map(built_out).collect()
    }

    /// From the best sea on, each step including those before it.
    pub fn supply(&self) -> Vec<Step> {
        let steps = self.supply.iter().scan([0.0; 2], |sums, (&step, own)| {
            add_to(sums, *own);
            let by_cost = self.merit == Merit::Cost;
            Some(Step {
                lcoe_per_mwh: by_cost
                    .then(|| libm::exp(f64::from(step) / f64::from(STEPS_PER_LOG_COST))),
                net_cf: (!by_cost).then(|| -f64::from(step) / f64::from(STEPS_PER_CF)),
                ..self.amount(*sums)
            })
        });
        steps.collect()
    }

    /// The rule whose lifting would free most sea, or where rules overlap wholly, the widest.
    pub(crate) fn binding(&self) -> Option<&Removed> {
        let size = |rule: &&Removed| (rule.only_km2, rule.area_km2);
        self.rules
            .iter()
            .filter(|rule| rule.area_km2 > 0.0)
            .max_by(|a, b| size(a).partial_cmp(&size(b)).unwrap_or(std::cmp::Ordering::Equal))
    }

    /// A pixel's index in `potential`.
    #[inline]
    fn class_of(&self, depth_m: f32, speed_ms: f32, net_cf: f32) -> usize {
        let foundation = match depth_m.is_nan() {
            true => FOUNDATIONS.len() - 1,
            false => {
                usize::from(depth_m >= self.classes_m[0]) + usize::from(depth_m > self.classes_m[1])
            }
        };
        let wind = if speed_ms.is_nan() {
            WIND_CLASSES - 1
        } else {
            (speed_ms as usize).min(WIND_CLASSES - 2)
        };
        (foundation * WIND_CLASSES + wind) * 2 + usize::from(net_cf.is_nan())
    }

    fn end_run(&mut self, (step, sums): (i32, [f64; 2])) {
        if sums[0] > 0.0 {
            add_to(self.supply.entry(step).or_default(), sums);
        }
    }

    fn amount(&self, [area_km2, yielding_km2]: [f64; 2]) -> Step {
        let gw_per_km2 = self.density_mw_km2 / 1000.0;
        let energy_twh =
            Some(yielding_km2 * gw_per_km2 * YEAR_H / 1000.0).filter(|energy| !energy.is_nan());
        Step {
            area_km2,
            capacity_gw: area_km2 * gw_per_km2,
            energy_twh,
            lcoe_per_mwh: None,
            net_cf: None,
        }
    }
}

fn add_to(sums: &mut [f64; 2], more: [f64; 2]) {
    *sums = [sums[0] + more[0], sums[1] + more[1]];
}
