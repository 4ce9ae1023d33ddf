use std::path::PathBuf;

use offing_core::{Error, Result};
use url::Url;

use crate::http::web_address;

/// The store's address and the user's key. It has no `Debug`, so that the key cannot be printed.
pub struct Credentials {
    pub(super) base: Url,
    pub(super) key: String,
    /// Where the key came from.
    pub(super) source: String,
}

const DEFAULT_URL: &str = "https://cds.climate.copernicus.eu/api";
pub(super) const GET_A_KEY: &str = "Copy the personal access token from \
    https://cds.climate.copernicus.eu/profile into ~/.cdsapirc, as the two lines \
    `url: https://cds.climate.copernicus.eu/api` and `key: <token>`, or set CDSAPI_KEY.";

/// Each official client's variables for the URL, the key and the file, and its file's usual name.
const CLIENTS: [[&str; 4]; 2] = [
    ["CDSAPI_URL", "CDSAPI_KEY", "CDSAPI_RC", ".cdsapirc"],
    [
        "ECMWF_DATASTORES_URL",
        "ECMWF_DATASTORES_KEY",
        "ECMWF_DATASTORES_RC_FILE",
        ".ecmwfdatastoresrc",
    ],
];

impl Credentials {
    /// Looks where cdsapi looks, and then where ecmwf-datastores-client does.
    pub fn find() -> Result<Credentials> {
        Credentials::from(&|name| std::env::var(name).ok(), std::env::home_dir())
    }

    /// Text from the server, made fit for a message.
    pub(super) fn scrub(&self, text: &str) -> String {
        let encoded: String = url::form_urlencoded::byte_serialize(self.key.as_bytes()).collect();
        text.replace(&self.key, "[key]").replace(&encoded, "[key]")
    }

    fn from(env: &dyn Fn(&str) -> Option<String>, home: Option<PathBuf>) -> Result<Credentials> {
        let variable = |name| env(name).map(|v| v.trim().to_owned()).filter(|v| !v.is_empty());
        let mut url = None;
        for [url_name, key_name, file_name, usual] in CLIENTS {
            let path = variable(file_name).map(PathBuf::from);
            let path = path.unwrap_or_else(|| home.clone().unwrap_or_default().join(usual));
            let text = match std::fs::read(&path) {
                Ok(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
                Err(error) if path.exists() && variable(key_name).is_none() => {
                    return Err(Error::reading(&path, &error));
                }
                Err(_) => String::new(),
            };
            url = variable(url_name).or(url).or_else(|| field(&text, "url"));
            let key = (variable(key_name).map(|key| (key, key_name.to_owned())))
                .or_else(|| field(&text, "key").map(|key| (key, path.display().to_string())));
            if let Some((key, source)) = key {
                let url = url.or_else(|| variable(CLIENTS[1][0]));
                return Credentials::checked(url.as_deref().unwrap_or(DEFAULT_URL), key, source);
            }
        }
        Err(Error::input("there is no key for the Climate Data Store", GET_A_KEY))
    }

    fn checked(url: &str, key: String, source: String) -> Result<Credentials> {
        let refuse = |cause: &str| Err(Error::input(cause, GET_A_KEY).at(&source));
        if key.contains(':') || url.trim_end_matches('/').ends_with("/api/v2") {
            return refuse("the key or URL is for the Climate Data Store that was retired in 2024");
        }
        if !key.bytes().all(|byte| byte.is_ascii_graphic()) {
            return refuse("the key holds a space or another character that no key has");
        }
        match web_address(url) {
            Some(base) => Ok(Credentials { base, key, source }),
            None => refuse("the Climate Data Store's URL is not a web address"),
        }
    }
}

/// The file only looks like YAML: each line splits at its first colon, and the last line wins.
fn field(text: &str, name: &str) -> Option<String> {
    let mut pairs = text.trim_start_matches('\u{feff}').lines().filter_map(|l| l.split_once(':'));
    let value = pairs.rfind(|pair| pair.0.trim() == name)?.1.trim().trim_matches(['"', '\'']);
    (!value.is_empty()).then(|| value.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn find(file: &str, variables: &[(&str, &str)]) -> Result<Credentials> {
        let home = tempfile::tempdir().unwrap();
        std::fs::write(home.path().join(".cdsapirc"), file).unwrap();
        let env = |name: &str| variables.iter().find(|v| v.0 == name).map(|v| v.1.to_owned());
        Credentials::from(&env, Some(home.path().to_owned()))
    }

    #[test]
    fn a_variable_beats_the_file_field_by_field() {
        let file = "\u{feff}url: http://a.test:81/api/\r\n# key: old\r\nkey: filed\r\n";
        let found = find(file, &[("CDSAPI_KEY", "given")]).unwrap();
        assert_eq!((found.base.as_str(), found.key.as_str()), ("http://a.test:81/api/", "given"));
        let found = find(file, &[("CDSAPI_URL", "http://b.test")]).unwrap();
        assert_eq!((found.base.as_str(), found.key.as_str()), ("http://b.test/", "filed"));
        assert_eq!(find("", &[("ECMWF_DATASTORES_KEY", "other")]).unwrap().key, "other");
    }

    #[test]
    fn an_unusable_key_is_refused_without_being_shown() {
        for (file, cause) in [
            ("key: 123:secret", "retired"),
            ("url: https://a.test/api/v2\nkey: secret", "retired"),
            ("key: secret # mine", "space"),
            ("url: secret", "no key"),
        ] {
            let message = find(file, &[]).err().unwrap().to_string();
            assert!(message.contains(cause) && !message.contains("secret"), "{message}");
        }
    }
}
