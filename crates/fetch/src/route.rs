//! The way to a server as the environment sets it: which proxy, and whose certificates.
//!
//! The variables are those of cdsapi and curl, in the same order of preference.

use std::net::IpAddr;
use std::path::Path;

use offing_core::{Error, Result};
use ureq::tls::{Certificate, RootCerts};
use ureq::{Proxy, ProxyProtocol};
use url::Url;

/// A variable's value. One that is empty counts as unset.
pub(crate) fn from_environment(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.trim().is_empty())
}

/// The proxy for an address, by the variables that `variable` gives.
pub(crate) fn proxy_for(
    url: &Url,
    variable: impl Fn(&str) -> Option<String>,
) -> Result<Option<Proxy>> {
    let in_either_case = |name: &str| {
        let mut names = [name.to_owned(), name.to_uppercase()].into_iter();
        names.find_map(|name| Some((variable(&name)?, name)))
    };
    let exempt = in_either_case("no_proxy").unwrap_or_default().0;
    let mut exempt = exempt.split([',', ' ']).chain(["localhost", "127.0.0.1", "::1"]);
    if exempt.any(|entry| is_listed(url, entry)) {
        return Ok(None);
    }
    let own = format!("{}_proxy", url.scheme());
    let preferred = [own.as_str(), "https_proxy", "all_proxy", "http_proxy"];
    let Some((address, name)) = preferred.into_iter().find_map(in_either_case) else {
        return Ok(None);
    };
    // The address may hold a password, so no message shows it.
    let fault = match Proxy::new(address.trim()) {
        Ok(proxy) if matches!(proxy.protocol(), ProxyProtocol::Http | ProxyProtocol::Https) => {
            return Ok(Some(proxy));
        }
        Ok(_) => "names a SOCKS proxy, which Offing cannot use",
        Err(_) => "is not a proxy's address",
    };
    Err(Error::input(
        format!("{name} {fault}"),
        "Name an HTTP proxy in HTTPS_PROXY, as http://proxy:3128, or list the host in NO_PROXY.",
    ))
}

/// An entry of `NO_PROXY` is `*`, an address, or a domain with its subdomains; it may name a port.
fn is_listed(url: &Url, entry: &str) -> bool {
    let host = url.host_str().unwrap_or_default();
    let entry = entry.to_lowercase();
    let port = format!(":{}", url.port_or_known_default().unwrap_or_default());
    let name = entry.strip_suffix(&port).unwrap_or(&entry).trim_start_matches(['*', '.']);
    let address = |text: &str| text.trim_matches(['[', ']']).parse::<IpAddr>().ok();
    match address(host) {
        _ if entry == "*" => true,
        Some(own) => address(name) == Some(own),
        None => !name.is_empty() && format!(".{host}").ends_with(&format!(".{name}")),
    }
}

/// The system's certificates or those of `SSL_CERT_FILE`, and the bundle that cdsapi would use.
pub(crate) fn trusted() -> Result<RootCerts> {
    let mut names = ["REQUESTS_CA_BUNDLE", "CURL_CA_BUNDLE"].into_iter();
    let Some((name, bundle)) = names.find_map(|name| Some((name, from_environment(name)?))) else {
        return Ok(RootCerts::PlatformVerifier);
    };
    let own = match Path::new(&bundle) {
        folder if folder.is_dir() => rustls_native_certs::load_certs_from_paths(None, Some(folder)),
        file => rustls_native_certs::load_certs_from_paths(Some(file), None),
    };
    if own.certs.is_empty() {
        return Err(Error::input(
            format!("{name} names {bundle}, from which no certificate can be read"),
            "Name a file of certificates in PEM form, or unset it.",
        ));
    }
    let all = own.certs.into_iter().chain(rustls_native_certs::load_native_certs().certs);
    let all: Vec<_> = all.map(|der| Certificate::from_der(&der).to_owned()).collect();
    Ok(RootCerts::new_with_certs(&all))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The host of the proxy that is chosen. Nothing is sent.
    fn chosen(url: &str, settings: &str) -> Result<Option<String>> {
        let variable = |name: &str| {
            let mut pairs = settings.split(';').filter_map(|pair| pair.split_once('='));
            pairs.find(|pair| pair.0 == name).map(|pair| pair.1.to_owned())
        };
        let proxy = proxy_for(&Url::parse(url).unwrap(), variable)?;
        Ok(proxy.map(|proxy| proxy.host().to_owned()))
    }

    #[test]
    fn the_schemes_own_proxy_comes_first() {
        for (url, settings, expected) in [
            ("https://a.test", "ALL_PROXY=socks5://all;HTTPS_PROXY=http://own", Some("own")),
            ("https://a.test", "HTTPS_PROXY=upper:1;https_proxy=lower:1", Some("lower")),
            ("https://a.test", "HTTP_PROXY=plain:1;ALL_PROXY=all:1", Some("all")),
            ("http://a.test", "HTTP_PROXY=plain:1;HTTPS_PROXY=secure:1", Some("plain")),
            ("https://a.test", "", None),
            ("http://[::1]:8080", "ALL_PROXY=socks5://all", None),
        ] {
            assert_eq!(chosen(url, settings).unwrap().as_deref(), expected, "{settings}");
        }
    }

    #[test]
    fn no_proxy_exempts_a_domain_with_its_subdomains() {
        let is_direct = |list: &str| {
            let settings = format!("HTTPS_PROXY=proxy:1;NO_PROXY={list}");
            chosen("https://cds.store.test", &settings).unwrap().is_none()
        };
        let listed = ["*", "store.test", "x, .Store.test", "*.store.test", "cds.store.test:443"];
        assert_eq!(listed.map(is_direct), [true; 5]);
        assert_eq!(["ore.test", "store.test:80", "cds", ",", "."].map(is_direct), [false; 5]);
    }
}
