//! One HTTP exchange, and the rule for trying it again.

use std::sync::Arc;
use std::time::Duration;

use offing_core::{Error, Result};
use ureq::http::Response;
use ureq::tls::TlsConfig;
use ureq::{Agent, Body};
use url::Url;

use crate::{AGAIN, route};

pub(crate) struct Http {
    tls: TlsConfig,
    first_pause: Duration,
}

/// Why an attempt failed.
pub(crate) enum Fault {
    /// Another attempt may do better. `unsent` means that the server cannot have acted on it.
    Passing {
        reason: String,
        retry_after: Option<Duration>,
        unsent: bool,
    },
    Lasting(Error),
}

pub(crate) const MOST_ATTEMPTS: u32 = 6;
pub(crate) const MOST_REDIRECTS: usize = 5;
/// A server that asks for more patience than this is left until the next call.
const LONGEST_PAUSE: Duration = Duration::from_secs(120);
const SILENCE: Option<Duration> = Some(Duration::from_secs(60));

impl Http {
    pub(crate) fn new() -> Result<Http> {
        let first_pause = match std::env::var("OFFING_RETRY_SECONDS") {
            Err(_) => Duration::from_secs(1),
            Ok(text) => (text.trim().parse().ok())
                .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
                .ok_or_else(|| {
                    Error::input("OFFING_RETRY_SECONDS is not a number of seconds", "Unset it.")
                })?,
        };
        #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but builds in seconds")]
        let crypto = Arc::new(rustls::crypto::ring::default_provider());
        let tls = TlsConfig::builder()
            .root_certs(route::trusted()?)
            .unversioned_rustls_crypto_provider(crypto);
        Ok(Http {
            tls: tls.build(),
            first_pause: first_pause.clamp(Duration::from_millis(1), LONGEST_PAUSE),
        })
    }

    /// Each exchange has an agent, and so a connection, of its own: a submit on one that has gone
    /// stale would leave its fate unknown.
    fn agent_for(&self, url: &Url) -> Result<Agent> {
        let config = Agent::config_builder()
            .user_agent(concat!("offing/", env!("CARGO_PKG_VERSION")))
            .http_status_as_error(false)
            // The callers follow redirects, since they decide who may see the key.
            .max_redirects(0)
            .timeout_resolve(SILENCE)
            .timeout_connect(SILENCE)
            .timeout_recv_response(SILENCE)
            .timeout_per_read(SILENCE)
            .timeout_per_write(SILENCE)
            .tls_config(self.tls.clone())
            .proxy(route::proxy_for(url, route::from_environment)?);
        Ok(config.build().new_agent())
    }

    /// A GET, or with a body a POST. A status that is worth another attempt is a fault.
    pub(crate) fn send(
        &self,
        url: &Url,
        headers: &[(&str, &str)],
        json: Option<&str>,
    ) -> Result<Response<Body>, Fault> {
        let agent = self.agent_for(url)?;
        let sent = match json {
            None => headers.iter().fold(agent.get(url.as_str()), |r, h| r.header(h.0, h.1)).call(),
            Some(json) => {
                (headers.iter().fold(agent.post(url.as_str()), |r, h| r.header(h.0, h.1)))
                    .content_type("application/json")
                    .send(json)
            }
        };
        let response = sent.map_err(|error| transport_fault(url, &error))?;
        match response.status().as_u16() {
            status @ (408 | 429 | 500..=599) => Err(Fault::Passing {
                reason: format!("{} answers HTTP {}", host(url), response.status()),
                retry_after: header(&response, "retry-after").and_then(retry_after),
                unsent: status == 429,
            }),
            _ => Ok(response),
        }
    }

    /// Repeats `attempt` while its fault may pass, a bounded number of times.
    pub(crate) fn persist<T>(&self, mut attempt: impl FnMut() -> Result<T, Fault>) -> Result<T> {
        let mut failures = 0;
        loop {
            match attempt() {
                Ok(value) => return Ok(value),
                Err(fault) => self.back_off(fault, &mut failures)?,
            }
        }
    }

    /// Waits before the next attempt, or gives up.
    pub(crate) fn back_off(&self, fault: Fault, failures: &mut u32) -> Result<()> {
        let (reason, retry_after) = match fault {
            Fault::Lasting(error) => return Err(error),
            Fault::Passing { reason, retry_after, .. } => (reason, retry_after),
        };
        let pause = self.pause(2.0, *failures).max(retry_after.unwrap_or_default());
        *failures += 1;
        let cause = if pause > LONGEST_PAUSE {
            format!("{reason}, and asks for a pause of {} s", pause.as_secs())
        } else if *failures >= MOST_ATTEMPTS {
            format!("{reason}, after {failures} attempts")
        } else {
            std::thread::sleep(pause);
            return Ok(());
        };
        Err(Error::try_later(cause, AGAIN))
    }

    pub(crate) fn pause(&self, growth: f64, round: u32) -> Duration {
        self.first_pause.mul_f64(growth.powi(round.min(30) as i32)).min(LONGEST_PAUSE)
    }
}

impl Fault {
    pub(crate) fn passing(reason: String) -> Fault {
        Fault::Passing { reason, retry_after: None, unsent: false }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Lasting(error)
    }
}

pub(crate) fn header<'a>(response: &'a Response<Body>, name: &str) -> Option<&'a str> {
    response.headers().get(name)?.to_str().ok()
}

/// Where a response sends the client, if anywhere.
pub(crate) fn redirect(from: &Url, response: &Response<Body>) -> Option<Url> {
    let location = header(response, "location").filter(|_| response.status().is_redirection());
    from.join(location?).ok()
}

/// All that messages show of an address, since the rest may hold a secret.
pub(crate) fn host(url: &Url) -> &str {
    url.host_str().unwrap_or("the server")
}

pub(crate) fn web_address(text: &str) -> Option<Url> {
    let url = Url::parse(&format!("{}/", text.trim().trim_end_matches('/'))).ok()?;
    matches!(url.scheme(), "http" | "https").then_some(url)
}

fn transport_fault(url: &Url, error: &ureq::Error) -> Fault {
    use ureq::Error::{BadUri, ConnectionFailed, HostNotFound, Http, Io, Rustls, Timeout, Tls};
    let host = host(url);
    let is_tls = match error {
        Io(io) => io.get_ref().is_some_and(|inner| inner.is::<rustls::Error>()),
        other => matches!(other, Tls(_) | Rustls(_)),
    };
    if is_tls {
        return Fault::Lasting(Error::failure(
            format!("no secure connection to {host}: {error}"),
            "Behind a proxy that has its own certificate, name that in REQUESTS_CA_BUNDLE or SSL_CERT_FILE.",
        ));
    }
    let unsent = match error {
        BadUri(_) | Http(_) => {
            let cause = format!("an address at {host} cannot be used");
            return Fault::Lasting(Error::failure(cause, "Check the service's URL."));
        }
        Io(io) => io.kind() == std::io::ErrorKind::ConnectionRefused,
        Timeout(stage) => matches!(stage, ureq::Timeout::Resolve | ureq::Timeout::Connect),
        other => matches!(other, HostNotFound | ConnectionFailed),
    };
    let reason = format!("the connection to {host} failed ({error})");
    Fault::Passing { reason, retry_after: None, unsent }
}

/// Seconds or a date (RFC 9110, 10.2.3).
fn retry_after(text: &str) -> Option<Duration> {
    let seconds = text.trim().parse().ok().or_else(|| {
        let then = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(text.trim()).ok()?;
        Some(then.duration_since(jiff::Timestamp::now()).as_secs_f64().max(0.0))
    });
    Duration::try_from_secs_f64(seconds?).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn retry_after_is_seconds_or_a_date() {
        assert_eq!(retry_after(" 7"), Some(Duration::from_secs(7)));
        assert_eq!(retry_after("Fri, 31 Dec 1999 23:59:59 GMT"), Some(Duration::ZERO));
        assert!(retry_after("Tue, 31 Dec 2999 23:59:59 GMT").unwrap() > LONGEST_PAUSE);
        assert_eq!([retry_after("-1"), retry_after("nan"), retry_after("soon")], [None; 3]);
    }
}
