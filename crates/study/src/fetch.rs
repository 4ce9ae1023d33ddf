//! `offing fetch`: works out what the disk lacks, and has it downloaded.

use std::path::{Path, PathBuf};

use offing_core::text::{count, list};
use offing_core::time::parse_iso;
use offing_core::{Error, ErrorKind, LonLat, Notices, Result};
use offing_fetch::{
    AtlasLayer, Credentials, FolderLock, Ledger, Order, Pieces, Product, run_toolbox, work_off,
};
use offing_geodata::Region;

use crate::config::{Config, Correction, WaveSource};
use crate::inputs::fetching::delivery::Depot;
use crate::inputs::fetching::layers::Errand;
use crate::inputs::fetching::needs::Demand;
use crate::inputs::fetching::points::Points;
use crate::inputs::fetching::provenance::{self, ledger_folder, wave_product};
use crate::inputs::fetching::wanted::{Ground, follows_boundary};
use crate::inputs::fetching::{advice, publication, sea};
use crate::inputs::zones::{self, Zone};
use crate::options::Options;

const NO_KEY: &str = "there is no key for the Climate Data Store";

/// Downloads the inputs that a config needs and the disk lacks, telling `say` a line at a time.
/// A dry run lists them instead: it needs no key, and touches neither the network nor the disk.
pub fn fetch(
    config: &Path,
    dry_run: bool,
    say: &dyn Fn(&str),
    notices: &mut Notices,
) -> Result<()> {
    fetch_with(config, &Options::default(), dry_run, say, notices)
}

/// The same with the keys that `options` override.
pub fn fetch_with(
    config: &Path,
    options: &Options,
    dry_run: bool,
    say: &dyn Fn(&str),
    notices: &mut Notices,
) -> Result<()> {
    let mut config = Config::load(config, &options.set)?;
    config.review_fetch(notices);
    let zones = zones::read(&config, None, notices)?;
    let lacks_bounds = config.map.is_some() && config.fetch.bounds.is_none();
    if lacks_bounds && config.era5.is_some() && config.boundary.is_none() {
        let error = Error::input(
            "fetch does not know the map's area",
            "Set bounds under [map], or add a [boundary].",
        );
        return Err(error.in_file(&config.path));
    }
    let by_hand = advice::by_hand(&config, &zones);
    by_hand.iter().for_each(|line| say(line));
    let stations = config
        .stations
        .iter()
        .filter(|_| config.correction() == Correction::Station)
        .filter_map(|own| own.place);
    let centres: Vec<LonLat> =
        zones.iter().map(|zone| zone.shape.centre()).chain(stations).collect();
    if let Some(bounds) = config.fetch.bounds.map(offing_fetch::Area::around) {
        let outside = zones.iter().filter(|zone| !bounds.contains(zone.shape.centre()));
        let ids = list(outside.map(|zone| &zone.id), 5);
        if !ids.is_empty() {
            say(&format!("Some zones lie outside [fetch] bounds, and are fetched too: {ids}."));
        }
    }
    let now_s = now_s()?;
    // One provider's trouble does not keep the others' data away.
    let (mut outcomes, boundary) = layers(&Errand { config: &config, dry_run, now_s, say }, &zones);
    if lacks_bounds {
        config.fetch.bounds = boundary.and_then(|own| sea::worth_wind(&config, own));
    }
    let demands = demands(&config, &centres, now_s);
    if lacks_bounds && config.fetch.bounds.is_none() && config.era5.is_some() {
        say("ERA5 is asked for once the boundary is there, since its area follows from that.");
    } else {
        outcomes.push(series(&config, &demands, dry_run, now_s, say));
    }
    let mut errors: Vec<Error> = outcomes.into_iter().filter_map(Result::err).collect();
    errors.sort_by_key(|error| error.kind() != ErrorKind::TryLater);
    let gravest = errors.pop();
    errors
        .iter()
        .for_each(|error| say(&format!("Not fetched: {}. {}", error.summary(), error.remedy())));
    if gravest.is_none() && !by_hand.is_empty() {
        say(&format!(
            "The study cannot run yet: it lacks {}, named above.",
            count(by_hand.len(), "input")
        ));
    }
    gravest.map_or(Ok(()), Err)
}

/// Gets all but the series, and gives the boundary if a map takes its bounds from that.
fn layers(errand: &Errand, zones: &[Zone]) -> (Vec<Result<()>>, Option<Region>) {
    let config = errand.config;
    let ground =
        |boundary| Ground::of(config, zones.iter().map(|own| own.shape.bounds()), boundary);
    let mut outcomes = vec![atlas(errand, ground(None))];
    outcomes.extend(config.fetch.boundary.iter().map(|own| errand.fetch(own, ground(None))));
    // After a failure, a file that is there is of an earlier study.
    let is_current = config.fetch.boundary.is_none() || outcomes.last().is_some_and(Result::is_ok);
    let source = config
        .boundary
        .as_ref()
        .filter(|own| is_current && follows_boundary(config) && own.path.exists());
    let read = source.map(|own| Region::read(own, &mut Notices::default())).transpose();
    let boundary = read.map_err(|error| outcomes.push(Err(error))).ok().flatten();
    let ground = ground(boundary.as_ref().and_then(Region::bounds));
    outcomes.extend(
        config.fetch.depths.iter().chain(&config.fetch.layers).map(|own| errand.fetch(own, ground)),
    );
    (outcomes, boundary)
}

fn atlas(Errand { config, dry_run, say, .. }: &Errand, ground: Ground) -> Result<()> {
    let (atlas, mut country) = (&config.atlas, config.fetch.atlas_country.clone());
    for (layer, path) in [("wind-speed", &atlas.speed), ("power-density", &atlas.power_density)] {
        let is_lacking = |path: &Path| match &config.fetch.atlas_country {
            Some(country) => {
                AtlasLayer { country, layer, height_m: atlas.height_m }.is_lacking(path)
            }
            None => !path.exists(),
        };
        let Some(path) = path.as_ref().filter(|path| config.fetch.gets_atlas() && is_lacking(path))
        else {
            continue;
        };
        if country.is_none() && !dry_run {
            country = Some(country_of(ground, path)?);
        }
        let country = country.as_deref().unwrap_or("the country that Marine Regions names");
        let what = format!("the Global Wind Atlas's {layer} for {country} at {} m", atlas.height_m);
        if *dry_run {
            say(&format!("Would download {what} to {}.", path.display()));
        } else {
            AtlasLayer { country, layer, height_m: atlas.height_m }.fetch(path)?;
            say(&format!("Saved {}: {what}.", path.display()));
        }
    }
    Ok(())
}

/// The one country in whose sea a study lies, since an atlas ends where that sea does.
fn country_of(ground: Ground, atlas: &Path) -> Result<String> {
    let remedy = "Set atlas_country under [fetch] to a three-letter ISO code.";
    let pieces = Pieces::of(atlas)?;
    let codes = ground.given.map(|area| pieces.countries_within(area)).transpose();
    pieces.clear();
    let codes = codes
        .map_err(|error| error.within("the atlas's country is not known").and_remedy(remedy))?;
    let cause = match codes.as_deref() {
        Some([only]) => return Ok(only.clone()),
        None => "the study has no zone and no bounds to find its country by".to_owned(),
        Some([]) => "the study lies in no country's sea".to_owned(),
        Some(many) => {
            format!("the study reaches the seas of {}, and an atlas is of one", list(many, 8))
        }
    };
    Err(Error::input(cause, remedy).in_file(atlas))
}

fn series(
    config: &Config,
    demands: &[Demand],
    dry_run: bool,
    now_s: i64,
    say: &dyn Fn(&str),
) -> Result<()> {
    if demands.is_empty() {
        return Ok(());
    }
    let _locks = if dry_run { Vec::new() } else { lock(demands)? };
    let mut ledger = Ledger::open(ledger_folder(config), say)?;
    provenance::refuse_other_waves(config, &ledger)?;
    let mut depot = Depot::new(config, now_s, say);
    let mut asked: Vec<Order> = Vec::new();
    // The mask, once it is here, can show that a zone needs another cell than its nearest.
    for round in 0..2 {
        let mut orders = Vec::new();
        for demand in demands {
            let stock = demand.stock(&ledger, if round == 0 { say } else { &|_| {} })?;
            orders.extend(demand.orders(&stock, &ledger, now_s)?);
        }
        if dry_run {
            describe(&orders, &ledger, say);
            return Ok(());
        }
        if round == 0 && goes_without_era5(config, &orders, say) {
            orders.retain(|order| order.product.is_marine());
            return orders.iter().try_for_each(|own| run_toolbox(own, &mut ledger, &mut depot));
        }
        orders.retain(|order| !asked.contains(order) && !depot.has_gaps);
        asked.extend(orders.iter().chain(ledger.waiting()).cloned());
        let has_mask = asked.iter().any(|order| order.product == Product::Mask);
        let (marine, era5): (Vec<_>, Vec<_>) =
            orders.into_iter().partition(|order| order.product.is_marine());
        if !era5.is_empty() || ledger.waiting().next().is_some() {
            work_off(&Credentials::find()?, era5, config.fetch.patience, &mut ledger, &mut depot)?;
        }
        marine.iter().try_for_each(|order| run_toolbox(order, &mut ledger, &mut depot))?;
        if !has_mask {
            break;
        }
    }
    if depot.has_gaps {
        return Err(Error::try_later(
            "some hours are missing from what the provider sent",
            "Run `offing fetch` again later to ask for them anew.",
        ));
    }
    say(if asked.is_empty() {
        "Nothing to download: the series are up to date."
    } else {
        "The series are up to date."
    });
    Ok(())
}

/// A study that can take its yields from the atlas runs without a key. One that is wrong is still
/// an error, as is one that ERA5's waves need.
fn goes_without_era5(config: &Config, orders: &[Order], say: &dyn Fn(&str)) -> bool {
    let is_optional = config.atlas.yields.is_some()
        && orders.iter().any(|order| !order.product.is_marine())
        && orders.iter().all(|order| order.product != Product::Waves);
    let lacking = Credentials::find().err().filter(|error| is_optional && error.cause() == NO_KEY);
    lacking.inspect(|error| say(&format!(
        "ERA5 was skipped, since {NO_KEY}. The study runs without it, on the atlas. To add it, make \
         a free account at cds.climate.copernicus.eu and accept ERA5's licence there. {} Then run \
         `offing fetch` again.",
        error.remedy()
    ))).is_some()
}

fn demands<'a>(config: &'a Config, centres: &'a [LonLat], now_s: i64) -> Vec<Demand<'a>> {
    let settings = config.era5.as_ref().map(|era5| era5.settings);
    let years = settings.map_or((None, None), |era5| (era5.first_year, era5.last_year));
    let demand = |product, files, folder, reach_km| Demand {
        product,
        files,
        folder,
        centres,
        reach_km,
        bounds: config.fetch.bounds.map(offing_fetch::Area::around),
        months: publication::months(years, now_s),
        points: None,
    };
    let mut demands = Vec::new();
    if let Some(era5) = &config.era5 {
        let reach_km = era5.settings.max_cell_km;
        let wind = demand(Product::Wind, &era5.files, &config.fetch.era5, reach_km);
        demands.push(Demand { points: Points::of(config), ..wind });
    }
    if let (Some(product), Some(WaveSource::Files { files, max_cell_km, .. })) =
        (wave_product(config), &config.waves.source)
    {
        demands.push(demand(product, files, &config.fetch.waves, *max_cell_km));
    }
    demands
}

fn lock(demands: &[Demand]) -> Result<Vec<FolderLock>> {
    let (mut locks, mut held) = (Vec::new(), Vec::<PathBuf>::new());
    for folder in demands.iter().map(|demand| &demand.folder.path) {
        if !folder.canonicalize().is_ok_and(|real| held.contains(&real)) {
            locks.push(FolderLock::take(folder)?);
            held.extend(folder.canonicalize());
        }
    }
    Ok(locks)
}

fn describe(orders: &[Order], ledger: &Ledger, say: &dyn Fn(&str)) {
    ledger.waiting().for_each(|order| say(&format!("Would collect {order}, requested earlier.")));
    for order in orders {
        let (variables, bytes) =
            (count(order.variables.len(), "variable"), order.estimated_bytes());
        say(&format!("Would request {order}: {variables}, {}, about {}.", order.area, size(bytes)));
    }
    let bytes = orders.iter().map(Order::estimated_bytes).sum();
    say(&match orders.len() {
        0 => "Nothing to request.".to_owned(),
        many => format!("In all, {} of about {}.", count(many, "request"), size(bytes)),
    });
}

fn size(bytes: u64) -> String {
    match bytes as f64 / 1e6 {
        small if small < 1.0 => format!("{} kB", bytes.div_ceil(1000)),
        large if large >= 1000.0 => format!("{:.1} GB", large / 1000.0),
        megabytes => format!("{megabytes:.1} MB"),
    }
}

fn now_s() -> Result<i64> {
    match std::env::var("OFFING_TODAY") {
        Ok(date) => parse_iso(&date).ok_or_else(|| {
            Error::input("OFFING_TODAY is not a date", "Write it as 2026-03-31, or unset it.")
        }),
        Err(_) => Ok(std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_secs() as i64)),
    }
}
