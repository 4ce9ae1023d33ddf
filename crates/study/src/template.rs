//! The configs that `offing init` writes.

use offing_core::text::nearest;
use offing_core::{Error, Result, wrap_lon_deg};

use crate::config::is_area;

/// A commented config for an area given as west, south, east and north. An east that is less than
/// the west means that the area crosses 180 degrees.
pub fn template([west, south, east, north]: [f64; 4]) -> Result<String> {
    let width = if east < west { east + 360.0 - west } else { east - west };
    require_area([west, south, east, north])?;
    let rounded = |degrees: f64| (degrees * 1e4).round() / 1e4 + 0.0;
    // Rounded outwards to ERA5's wave grid, so that no cell is interpolated or dropped.
    let outward =
        [(north * 2.0).ceil(), (west * 2.0).floor(), (south * 2.0).floor(), (east * 2.0).ceil()];
    let [n, w, s, e] = outward.map(|halves| halves / 2.0 + 0.0);
    Ok(include_str!("template.toml")
        .replace("{area}", &format!("west {west}, south {south}, east {east}, north {north}"))
        .replace("{bounds}", &format!("{west}, {south}, {east}, {north}"))
        .replace("{era5_area}", &format!("north {n}, west {w}, south {s}, east {e}"))
        .replace("{lon}", &format!("{:?}", rounded(wrap_lon_deg(west + width / 2.0))))
        .replace("{lat}", &format!("{:?}", rounded((south + north) / 2.0))))
}

/// A config that maps a country's exclusive economic zone, or its part within `bounds`, from inputs
/// that `offing fetch` gets. `code` is of ISO 3166, in three letters.
pub fn country_template(code: &str, bounds: Option<[f64; 4]>) -> Result<String> {
    let Country { code, kind, name } = country(code).map_err(|error| error.at("--country"))?;
    let bounds = match bounds {
        Some(area @ [west, south, east, north]) => {
            require_area(area)?;
            format!("bounds = [{west}, {south}, {east}, {north}]")
        }
        None => {
            "# bounds = [west, south, east, north]    # else the boundary's, without far islands"
                .to_owned()
        }
    };
    let excluded: &[&str] = match kind {
        "eu" => &["natura2000", "protected_areas", "military_areas", "wind_farms", "pipelines"],
        "europe" => &["protected_areas", "military_areas", "wind_farms", "pipelines"],
        _ => &[],
    };
    let exclusion = |layer: &&str| {
        let more = match *layer {
            "wind_farms" => {
                "buffer_km = 2                     # built, planned and dismantled ones alike: see `status`\n"
            }
            "pipelines" => "buffer_km = 0.5\n",
            _ => "",
        };
        format!("\n[[exclusion]]\npath = \"data/{layer}.geojson\"\n{more}")
    };
    let exclusions = match excluded {
        [] => "\n# No open layer of protected areas or shipping lanes can be fetched for this country, so none\n\
               # is kept free. Add your own:\n# [[exclusion]]\n# path = \"protected_areas.gpkg\"\n"
            .to_owned(),
        layers => layers.iter().map(exclusion).collect(),
    };
    let layers = ["ports", "substations"].iter().chain(excluded).map(|name| format!("\"{name}\""));
    Ok(include_str!("country.toml")
        .replace("{name}", name)
        .replace("{code}", code)
        .replace("{layers}", &layers.collect::<Vec<_>>().join(", "))
        .replace("{exclusions}", &exclusions)
        .replace("{bounds}", &bounds))
}

/// A line of `countries.txt`.
struct Country {
    code: &'static str,
    kind: &'static str,
    name: &'static str,
}

fn countries() -> impl Iterator<Item = Country> {
    include_str!("countries.txt").lines().filter(|line| !line.starts_with('#')).filter_map(|line| {
        let mut words = line.splitn(3, ' ');
        Some(Country { code: words.next()?, kind: words.next()?, name: words.next()? })
    })
}

fn country(typed: &str) -> Result<Country> {
    match countries().find(|own| own.code.eq_ignore_ascii_case(typed.trim())) {
        Some(Country { kind: "inland", name, code }) => Err(Error::input(
            format!("{name} ({code}) is landlocked, and has no sea to map"),
            "Name a country with a coast. For a lake, use --bounds alone, with depths of your own.",
        )),
        Some(country) => Ok(country),
        None => {
            let near = nearest(typed, countries().map(|own| own.name));
            let remedy = match countries().find(|own| Some(own.name) == near) {
                Some(Country { code, name, .. }) => format!("For {name}, give {code}."),
                None => "Give its three letters of ISO 3166, such as IRL, DEU or GBR.".to_owned(),
            };
            Err(Error::input(format!("\"{typed}\" is not a country's code"), remedy))
        }
    }
}

fn require_area(area @ [west, south, east, north]: [f64; 4]) -> Result<()> {
    if is_area(area) {
        return Ok(());
    }
    Err(Error::input(
        format!("{west},{south},{east},{north} is not an area"),
        "Give west, south, east and north in degrees, such as --bounds 7,55,8.5,56.",
    )
    .at("--bounds"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::Config;

    #[test]
    fn every_coastal_country_gives_a_config_that_reads_all_that_it_fetches() {
        let coastal: Vec<_> = countries().filter(|own| own.kind != "inland").collect();
        assert!(coastal.len() > 200);
        for Country { code, .. } in coastal {
            let text = country_template(code, None).unwrap();
            let config = Config::from_text("study.toml".as_ref(), &text, &[]).unwrap();
            assert_eq!(config.fetch.layers.len(), config.exclusions.len() + 2, "{code}");
        }
    }
}
