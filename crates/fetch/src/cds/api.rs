//! The calls. Every address is built from the configured one, never from a link in an answer.

use std::io::Read;

use offing_core::time::iso;
use offing_core::{Error, Result};
use serde_json::{Value, json};
use url::Url;

use super::Credentials;
use super::credentials::GET_A_KEY;
use super::reply::{Refusal, Reply, is_too_recent};
use crate::http::{Fault, Http, MOST_REDIRECTS, host, redirect};
use crate::{AGAIN, Order};

pub(super) struct Api<'a> {
    pub(super) http: Http,
    pub(super) credentials: &'a Credentials,
}

pub(super) enum Price {
    Fits,
    TooHigh,
    TooRecent,
}

/// What became of a submit whose answer was lost.
pub(super) enum Trace {
    Found(String),
    NoJob,
    Unknown,
}

const MOST_REPLY_BYTES: u64 = 8 << 20;

impl Api<'_> {
    pub(super) fn price(&self, order: &Order) -> Result<Price> {
        let path = format!("processes/{}/costing", dataset(order));
        let reply = self.http.persist(|| self.call(&path, Some(order)))?;
        if !reply.is_success() {
            return match reply.refusal() {
                Refusal::Cost => Ok(Price::TooHigh),
                Refusal::TooRecent => Ok(Price::TooRecent),
                // Without a price, the submit will tell.
                Refusal::NotFound => Ok(Price::Fits),
                _ => Err(self.error(order, &reply)),
            };
        }
        let (cost, limit) = (reply.json["cost"].as_f64(), reply.json["limit"].as_f64());
        let reason = reply.json["invalid_reason"].as_str().unwrap_or("it gives no reason");
        match reply.json["request_is_valid"].as_bool() {
            _ if cost.zip(limit).is_some_and(|(cost, limit)| cost > limit) => Ok(Price::TooHigh),
            Some(false) if is_too_recent(reason) => Ok(Price::TooRecent),
            Some(false) => {
                let json = json!({"title": "invalid request", "detail": reason});
                Err(self.error(order, &Reply { status: 400, json }))
            }
            _ => Ok(Price::Fits),
        }
    }

    /// One attempt only, since a failed one may still have made a job.
    pub(super) fn submit(&self, order: &Order) -> Result<Reply, Fault> {
        self.call(&format!("processes/{}/execution", dataset(order)), Some(order))
    }

    pub(super) fn job(&self, id: &str) -> Result<Reply> {
        self.get(&format!("jobs/{id}?log=true&request=true"))
    }

    pub(super) fn results(&self, id: &str) -> Result<Reply> {
        self.get(&format!("jobs/{id}/results"))
    }

    /// Looks among the account's jobs, other than those `known`, for a live one of this order.
    pub(super) fn trace(&self, order: &Order, known: &[&str]) -> Result<Trace> {
        let mut outcome = Trace::NoJob;
        let mut page = "jobs?sortby=-created".to_owned();
        for _ in 0..5 {
            let list = self.get(&page)?;
            let Some(jobs) = list.json["jobs"].as_array() else {
                return match list.refusal() {
                    Refusal::Key => Err(self.error(order, &list)),
                    _ => Ok(Trace::Unknown),
                };
            };
            for job in jobs {
                let is_over = matches!(
                    job["status"].as_str(),
                    Some("failed" | "rejected" | "dismissed" | "deleted")
                );
                let is_other = job["processID"].as_str().is_some_and(|name| name != dataset(order));
                let id = job_id(job).filter(|id| !(is_over || is_other || known.contains(id)));
                let Some(id) = id else { continue };
                let described = self.job(id)?.json;
                let request = &described["metadata"]["request"];
                match request.get("ids").unwrap_or(request) {
                    Value::Null => outcome = Trace::Unknown,
                    asked if is_same_request(asked, order) => return Ok(Trace::Found(id.into())),
                    _ => {}
                }
            }
            let links = list.json["links"].as_array().into_iter().flatten();
            let next = links.filter(|link| link["rel"] == "next").find_map(|l| l["href"].as_str());
            match next.and_then(|href| href.split_once('?')) {
                Some((_, query)) if !jobs.is_empty() => page = format!("jobs?{query}"),
                _ => break,
            }
        }
        Ok(outcome)
    }

    pub(super) fn address(&self, path: &str) -> Result<Url> {
        self.credentials.base.join(&format!("retrieve/v1/{path}")).map_err(|_| {
            Error::input("the Climate Data Store's URL is not a web address", GET_A_KEY)
        })
    }

    /// The store's words on one line, without the key and of a length to read.
    pub(super) fn quote(&self, text: &str) -> String {
        let words = self.credentials.scrub(text).split_whitespace().collect::<Vec<_>>().join(" ");
        let letters: Vec<char> = words.chars().filter(|letter| !letter.is_control()).collect();
        match letters.len() {
            // A traceback ends in its reason.
            length @ 701.. => {
                let (head, tail) = (&letters[..200], &letters[length - 500..]);
                format!("{} ... {}", String::from_iter(head), String::from_iter(tail))
            }
            _ => String::from_iter(letters),
        }
    }

    pub(super) fn error(&self, order: &Order, reply: &Reply) -> Error {
        let said = self.quote(&reply.explanation());
        match reply.refusal() {
            Refusal::Key => {
                let cause = format!("the Climate Data Store does not accept the key ({said})");
                Error::input(cause, GET_A_KEY).at(&self.credentials.source)
            }
            Refusal::Licence => Error::input(
                format!("your account has not accepted ERA5's licence ({said})"),
                format!(
                    "Log in and accept it at https://cds.climate.copernicus.eu/datasets/{}\
                     ?tab=download#manage-licences",
                    dataset(order)
                ),
            ),
            Refusal::Disabled => Error::try_later(
                format!("the Climate Data Store takes no requests for ERA5 at present ({said})"),
                AGAIN,
            ),
            Refusal::Invalid => Error::input(
                format!("the Climate Data Store refuses the request for {order} ({said})"),
                "Check the years under [era5] and the bounds under [fetch].",
            ),
            _ => Error::failure(
                format!("the Climate Data Store did not deliver {order} ({said})"),
                "Run `offing fetch` again to ask anew. If that fails too, check the store's URL \
                 and its news page.",
            ),
        }
    }

    fn get(&self, path: &str) -> Result<Reply> {
        self.http.persist(|| self.call(path, None))
    }

    fn call(&self, path: &str, order: Option<&Order>) -> Result<Reply, Fault> {
        let body = order.map(|order| json!({"inputs": inputs(order)}).to_string());
        let headers = [("PRIVATE-TOKEN", &*self.credentials.key), ("Accept", "application/json")];
        let mut url = self.address(path)?;
        for _ in 0..=MOST_REDIRECTS {
            let mut response = self.http.send(&url, &headers, body.as_deref())?;
            if let Some(next) = redirect(&url, &response) {
                if next.origin() != url.origin() {
                    let other = self.quote(&next.origin().ascii_serialization());
                    return Err(Fault::Lasting(Error::failure(
                        format!("the Climate Data Store redirects to {other}, which gets no key"),
                        "If the store has moved there, put its new URL in ~/.cdsapirc.",
                    )));
                }
                url = next;
                continue;
            }
            let status = response.status().as_u16();
            let mut bytes = Vec::new();
            let read =
                response.body_mut().as_reader().take(MOST_REPLY_BYTES).read_to_end(&mut bytes);
            let json = serde_json::from_slice(&bytes).unwrap_or_default();
            let reply = Reply { status, json };
            // A gateway's page, or a body cut short, says nothing about a job.
            if read.is_err() || (!reply.json.is_object() && (reply.is_success() || status == 404)) {
                let reason = format!("{} answers HTTP {status}, but not in JSON", host(&url));
                return Err(Fault::passing(reason));
            }
            return Ok(reply);
        }
        Err(Fault::passing(format!("{} redirects without end", host(&url))))
    }
}

/// An id goes into addresses and file names, so it must be plain.
pub(super) fn job_id(job: &Value) -> Option<&str> {
    job["jobID"].as_str().filter(|id| is_plain(id))
}

pub(super) fn is_plain(id: &str) -> bool {
    (1..=100).contains(&id.len())
        && id.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
}

fn dataset(order: &Order) -> &'static str {
    match order.area.cell() {
        Some(_) => "reanalysis-era5-single-levels-timeseries",
        None => "reanalysis-era5-single-levels",
    }
}

fn inputs(order: &Order) -> Value {
    if let Some(cell) = order.area.cell() {
        // Both days count, and the store shortens an end that it has not reached.
        let range = order.range_s();
        let [first, last] = [range.start, range.end - 1].map(iso);
        return json!({
            "variable": order.variables,
            "location": {"longitude": cell.lon, "latitude": cell.lat},
            "date": [format!("{first:.10}/{last:.10}")],
            "data_format": "netcdf",
        });
    }
    let (days, hours) = if order.product.is_timeless() { (1, 1) } else { (31, 24) };
    let months = order.first.through(order.last).map(|month| format!("{:02}", month.number()));
    let [west, south, east, north] = order.area.bounds();
    json!({
        "product_type": ["reanalysis"],
        "variable": order.variables,
        "year": [order.first.year().to_string()],
        "month": months.collect::<Vec<_>>(),
        "day": (1..=days).map(|day| format!("{day:02}")).collect::<Vec<_>>(),
        "time": (0..hours).map(|hour| format!("{hour:02}:00")).collect::<Vec<_>>(),
        "area": [north, west, south, east],
        "data_format": "grib",
        "download_format": "unarchived",
    })
}

fn is_same_request(asked: &Value, order: &Order) -> bool {
    let ours = inputs(order);
    let edges = |request: &Value| -> Option<Vec<f64>> {
        request["area"].as_array()?.iter().map(Value::as_f64).collect()
    };
    let place =
        |request: &Value| ["longitude", "latitude"].map(|own| request["location"][own].as_f64());
    let lists = ["variable", "year", "month", "day", "time", "date"];
    edges(asked) == edges(&ours)
        && place(asked) == place(&ours)
        && lists.iter().all(|name| asked[name] == ours[name])
}
