//! What can be fetched, from where, and on what terms.

use offing_core::{Bounds, Error, Result};
use url::Url;

/// A provider's dataset.
#[derive(Debug, PartialEq)]
#[non_exhaustive]
pub struct Source {
    /// Its name in a config.
    pub name: &'static str,
    /// What it is, to stand in a sentence.
    pub title: &'static str,
    /// The terms of its use.
    pub licence: &'static str,
    /// Who is to be credited, without the licence.
    pub credit: &'static str,
    /// Where a person downloads it.
    pub page: &'static str,
    /// The box beyond which it has nothing, unless it is of the whole world.
    pub extent: Option<Bounds>,
    pub(super) service: Service,
    pub(super) protocol: Protocol,
}

#[derive(Debug, PartialEq)]
pub(super) struct Service {
    variable: &'static str,
    address: &'static str,
}

#[derive(Debug, PartialEq)]
pub(super) enum Protocol {
    Erddap {
        pixels_per_deg: u32,
    },
    Wcs {
        coverage: &'static str,
        pixels_per_deg: u32,
        time: Option<&'static str>,
    },
    Wfs {
        layer: &'static str,
    },
    /// A WFS whose features belong to countries.
    Maritime {
        layer: &'static str,
    },
    Overpass,
    /// One GeoJSON file for the whole world.
    File,
}

const CC_BY: &str = "CC BY 4.0";
/// From the Azores and the Canaries to the Black Sea and the Barents Sea.
const EUROPEAN_SEAS: Option<Bounds> = Some([-36.0, 24.0, 43.0, 85.0]);

const fn maritime(name: &'static str, title: &'static str, layer: &'static str) -> Source {
    Source {
        name,
        title,
        licence: CC_BY,
        credit: "Flanders Marine Institute, Maritime Boundaries Geodatabase, marineregions.org",
        page: "https://www.marineregions.org/downloads.php",
        extent: None,
        service: Service {
            variable: "OFFING_MARINE_REGIONS_URL",
            address: "https://geo.vliz.be/geoserver/ows",
        },
        protocol: Protocol::Maritime { layer },
    }
}

const fn activity(name: &'static str, title: &'static str, layer: &'static str) -> Source {
    Source {
        name,
        title,
        licence: CC_BY,
        credit: "EMODnet Human Activities, funded by the European Commission",
        page: "https://emodnet.ec.europa.eu/en/human-activities",
        extent: EUROPEAN_SEAS,
        service: Service {
            variable: "OFFING_EMODNET_WFS_URL",
            address: "https://ows.emodnet-humanactivities.eu/wfs",
        },
        protocol: Protocol::Wfs { layer },
    }
}

impl Source {
    /// Elevations of the whole world.
    pub const ETOPO: &'static Source = &Source {
        name: "etopo",
        title: "ETOPO 2022 depths",
        licence: "public domain",
        credit: "NOAA National Centers for Environmental Information, doi:10.25921/fd45-gt74",
        page: "https://www.ncei.noaa.gov/products/etopo-global-relief-model",
        extent: None,
        service: Service {
            variable: "OFFING_ETOPO_URL",
            address: "https://coastwatch.pfeg.noaa.gov/erddap/griddap/ETOPO_2022_v1_15s.nc",
        },
        protocol: Protocol::Erddap { pixels_per_deg: 240 },
    };

    /// The sources of depths.
    pub const DEPTHS: &'static [&'static Source] = &[
        Source::ETOPO,
        &Source {
            name: "emodnet",
            title: "EMODnet depths",
            licence: CC_BY,
            credit: "EMODnet Bathymetry Consortium, Digital Terrain Model",
            page: "https://emodnet.ec.europa.eu/en/bathymetry",
            extent: EUROPEAN_SEAS,
            service: Service {
                variable: "OFFING_EMODNET_DEPTHS_URL",
                address: "https://ows.emodnet-bathymetry.eu/wcs",
            },
            protocol: Protocol::Wcs { coverage: "emodnet:mean", pixels_per_deg: 960, time: None },
        },
    ];

    /// Exclusive economic zones.
    pub const EEZ: &'static Source =
        &maritime("eez", "exclusive economic zones", "MarineRegions:eez");

    /// The sources of a study's boundary.
    pub const BOUNDARIES: &'static [&'static Source] =
        &[Source::EEZ, &maritime("territorial", "territorial seas", "MarineRegions:eez_12nm")];

    /// The layers that a config asks for by name.
    pub const LAYERS: &'static [&'static Source] = &[
        &Source {
            name: "ports",
            title: "international ports",
            licence: CC_BY,
            credit: "The World Bank, Global International Ports",
            page: "https://datacatalog.worldbank.org/search/dataset/0038118",
            extent: None,
            service: Service {
                variable: "OFFING_PORTS_URL",
                address: "https://datacatalogfiles.worldbank.org/ddh-published/0038118/1/DR0046414/attributed_ports.geojson",
            },
            protocol: Protocol::File,
        },
        &Source {
            name: "substations",
            title: "transmission substations",
            licence: "ODbL 1.0",
            credit: "© OpenStreetMap contributors",
            page: "https://overpass-turbo.eu",
            extent: None,
            service: Service {
                variable: "OFFING_OVERPASS_URL",
                address: "https://overpass-api.de/api/interpreter",
            },
            protocol: Protocol::Overpass,
        },
        &activity("natura2000", "Natura 2000 sites", "emodnet:natura2000areas"),
        &activity("protected_areas", "marine protected areas", "emodnet:marineprotectedareas"),
        &activity("wind_farms", "wind farms", "emodnet:windfarmspoly"),
        &activity("military_areas", "military areas", "emodnet:militaryareaspoly"),
        &activity("pipelines", "pipelines", "emodnet:pipelines"),
        &activity("european_ports", "European ports", "emodnet:portlocations"),
        &Source {
            service: Service {
                variable: "OFFING_EMODNET_WCS_URL",
                address: "https://ows.emodnet-humanactivities.eu/wcs",
            },
            // The mean of a year. Without a time, the server picks one and does not say which.
            protocol: Protocol::Wcs {
                coverage: "emodnet:vesseldensity_allavg",
                pixels_per_deg: 120,
                time: Some("2023-01-01T00:00:00.000Z"),
            },
            ..activity("ship_density", "ship densities of 2023", "")
        },
    ];

    /// The source that a config or a record names.
    pub fn named(name: &str) -> Option<&'static Source> {
        let all = [Source::DEPTHS, Source::BOUNDARIES, Source::LAYERS].into_iter().flatten();
        all.copied().find(|source| source.name == name)
    }

    /// For a grid, how many of its pixels make a degree.
    pub fn pixels_per_deg(&self) -> Option<u32> {
        match self.protocol {
            Protocol::Erddap { pixels_per_deg } | Protocol::Wcs { pixels_per_deg, .. } => {
                Some(pixels_per_deg)
            }
            _ => None,
        }
    }

    /// Whether it comes whole, whatever the area.
    pub fn is_one_file(&self) -> bool {
        self.protocol == Protocol::File
    }

    /// Whether it can be asked for by country.
    pub fn has_countries(&self) -> bool {
        matches!(self.protocol, Protocol::Maritime { .. } | Protocol::Overpass)
    }

    /// The name of the machine that is asked.
    pub fn host(&self) -> Result<String> {
        Ok(crate::http::host(&self.address()?).to_owned())
    }

    pub(super) fn address(&self) -> Result<Url> {
        let Service { variable, address } = self.service;
        let url = Url::parse(std::env::var(variable).as_deref().unwrap_or(address).trim());
        url.ok().filter(|url| matches!(url.scheme(), "http" | "https")).ok_or_else(|| {
            Error::input(format!("{variable} is not a web address"), "Correct it, or unset it.")
        })
    }
}
