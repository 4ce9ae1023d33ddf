//! `[cables]`.

use offing_array::{CABLES_66_KV, Cable, Catalogue};
use offing_core::Result;
use offing_geodata::VectorSource;
use offing_transmission::{System, Transmission};

use super::choices::ExportChoice;
use super::data::PointKeys;
use super::keys::{DIRECT_KV, cables, figure};
use super::section::Section;

#[derive(Clone)]
pub(crate) struct Cables {
    pub(crate) array_kv: f64,
    pub(crate) catalogue: Catalogue,
    turbines_per_string: Option<usize>,
    /// `None` for the cheaper.
    pub(crate) system: Option<System>,
    pub(crate) transmission: Transmission,
    pub(crate) export_cables: Option<usize>,
    pub(crate) land_factor: f64,
    pub(crate) landfalls: Option<VectorSource>,
}

const LANDFALLS: PointKeys = PointKeys {
    path: cables::LANDFALLS,
    layer: cables::LANDFALLS_LAYER,
    filter: cables::LANDFALLS_WHERE,
    crs: cables::LANDFALLS_CRS,
    others: &[],
};

impl Cables {
    /// `None` unless the section is given, or something implies it. `price_factor` converts its
    /// default prices.
    pub(super) fn read(
        top: &Section,
        is_implied: bool,
        price_factor: f64,
    ) -> Result<Option<Cables>> {
        if !is_implied && !top.has(cables::SECTION.name) {
            return Ok(None);
        }
        let section = top.child(&cables::SECTION)?;
        let (array_kv, land_factor) =
            (section.get(cables::ARRAY_KV)?, section.get(cables::LAND_FACTOR)?);
        let transmission = Transmission::of(|own| match own.key {
            DIRECT_KV => {
                section.get_as::<Option<f64>>(&figure(own)).map(|kv| kv.unwrap_or(array_kv))
            }
            _ if own.is_money => section.converted(&figure(own), own.default * price_factor),
            _ => section.get_as(&figure(own)),
        })?
        .with_land_factor(land_factor);
        let export_cables = section.get(cables::EXPORT_CABLES)?;
        Ok(Some(Cables {
            export_cables,
            array_kv,
            catalogue: catalogue(&section, array_kv, price_factor)?,
            turbines_per_string: section.get(cables::TURBINES_PER_STRING)?,
            system: match section.get(cables::EXPORT)? {
                ExportChoice::Auto => None,
                ExportChoice::Ac => Some(System::Ac),
                ExportChoice::Dc => Some(System::Dc),
            },
            transmission: match export_cables {
                Some(count) => transmission.with_cables(count),
                None => transmission,
            },
            land_factor,
            landfalls: LANDFALLS.read(&section)?,
        }))
    }

    /// The most turbines of some rating on one string.
    pub(crate) fn per_string(&self, rated_mw: f64) -> usize {
        self.turbines_per_string
            .unwrap_or_else(|| self.catalogue.per_string(rated_mw).clamp(1, 100))
    }
}

fn catalogue(section: &Section, kv: f64, price_factor: f64) -> Result<Catalogue> {
    use cables::{ARRAY_AMPS, ARRAY_MM2, ARRAY_OHM_PER_KM, ARRAY_PER_M};
    const MOST_CABLES: usize = 20;
    let keys = [ARRAY_MM2.spec, ARRAY_AMPS.spec, ARRAY_OHM_PER_KM.spec, ARRAY_PER_M.spec];
    let ratings = keys[..3].iter().map(|key| section.get_as(key));
    let mut lists: Vec<Vec<f64>> = ratings.collect::<Result<_>>()?;
    let prices = CABLES_66_KV.iter().map(|own| own.price_per_m * price_factor);
    lists.push(section.converted(&ARRAY_PER_M, prices.collect())?);
    let given = keys.iter().find(|key| section.has(key.name)).unwrap_or(&keys[0]).name;
    let count = lists[0].len();
    if count > MOST_CABLES || lists.iter().any(|list| list.len() != count) {
        let lengths =
            keys.iter().zip(&lists).map(|(key, own)| format!("{} has {}", key.name, own.len()));
        return Err(section.error(
            given,
            format!(
                "the lists of array cables do not fit: {}",
                lengths.collect::<Vec<_>>().join(", ")
            ),
            format!(
                "Give all four, each with one figure for each cable, and {MOST_CABLES} at most."
            ),
        ));
    }
    let cable = |own: usize| Cable::new(lists[0][own], lists[1][own], lists[2][own], lists[3][own]);
    Catalogue::new(
        kv,
        section.get(cables::POWER_FACTOR)?,
        (0..count).map(cable).collect::<Vec<_>>(),
    )
    .map_err(|error| section.origin(given).blame(error))
}
