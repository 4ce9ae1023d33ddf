//! A resumable download. It knows no key, so it can send none.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;

use offing_core::{Error, Result};
use ureq::Body;
use ureq::http::Response;
use url::Url;

use crate::http::{Fault, Http, MOST_REDIRECTS, header, host, redirect};

pub(crate) enum Download {
    Whole,
    /// The server has no such file for us, and says so with this status.
    Refused(u16),
}

/// Completes the file at `part`, to the length promised or else the one that the server states.
pub(crate) fn download(
    http: &Http,
    url: &Url,
    part: &Path,
    promised_bytes: Option<u64>,
) -> Result<Download> {
    let (mut failures, mut furthest) = (0, length(part));
    // Attempts that get further are not failures, but they too must end.
    let mut spare_attempts = 200;
    loop {
        let fault = match attempt(http, url, part, promised_bytes) {
            Ok(outcome) => return Ok(outcome),
            Err(fault) => fault,
        };
        if length(part) > furthest && spare_attempts > 0 {
            (failures, furthest, spare_attempts) = (0, length(part), spare_attempts - 1);
        }
        http.back_off(fault, &mut failures)?;
    }
}

/// Removes a temporary file. One that stays is hidden and harmless.
pub(crate) fn discard(part: &Path) {
    std::fs::remove_file(part).ok();
}

fn attempt(http: &Http, url: &Url, part: &Path, promised: Option<u64>) -> Result<Download, Fault> {
    let held = length(part);
    if held > 0 && Some(held) == promised {
        return Ok(Download::Whole);
    }
    let start_again = |what: &str| {
        discard(part);
        Fault::passing(format!("{} {what}", host(url)))
    };
    let mut response = follow(http, url, held)?;
    let (start, stated) = match response.status().as_u16() {
        200 => (0, header(&response, "content-length").and_then(|text| text.parse().ok())),
        206 => match header(&response, "content-range").and_then(content_range) {
            Some((start, total)) if start <= held => (start, total),
            _ => return Err(start_again("sends another part of the file than was asked for")),
        },
        416 => return Err(start_again("cannot resume the download")),
        status => return Ok(Download::Refused(status)),
    };
    if let Some((stated, promised)) = stated.zip(promised).filter(|pair| pair.0 != pair.1) {
        return Err(start_again(&format!("offers {stated} bytes of a file of {promised}")));
    }
    let total = promised.or(stated);
    let unwritable = |error| Error::writing(part, &error);
    // Windows cannot shorten a file that is open for appending.
    let mut file =
        File::options().create(true).write(true).truncate(false).open(part).map_err(unwritable)?;
    file.set_len(start).and_then(|()| file.seek(SeekFrom::Start(start))).map_err(unwritable)?;
    let (mut body, mut buffer) = (response.body_mut().as_reader(), vec![0; 1 << 16]);
    let mut written = start;
    loop {
        let count = body.read(&mut buffer).map_err(|error| {
            Fault::passing(format!("the download from {} broke off ({error})", host(url)))
        })?;
        written += count as u64;
        match total {
            Some(total) if written > total => return Err(start_again("sends too many bytes")),
            Some(total) if count == 0 && written < total => {
                let reason = format!("{} sent only {written} of {total} bytes", host(url));
                return Err(Fault::passing(reason));
            }
            _ if count == 0 => break,
            _ => file.write_all(&buffer[..count]).map_err(unwritable)?,
        }
    }
    offing_platform::send_to_disk(&file).map_err(unwritable)?;
    Ok(Download::Whole)
}

pub(crate) fn follow(http: &Http, url: &Url, from_byte: u64) -> Result<Response<Body>, Fault> {
    let range = format!("bytes={from_byte}-");
    let headers = [("Accept-Encoding", "identity"), ("Range", range.as_str())];
    let mut url = url.clone();
    for _ in 0..=MOST_REDIRECTS {
        let response = http.send(&url, &headers[..if from_byte > 0 { 2 } else { 1 }], None)?;
        match redirect(&url, &response) {
            Some(next) => url = next,
            None => return Ok(response),
        }
    }
    Err(Fault::passing(format!("{} redirects without end", host(&url))))
}

/// The first byte and the whole length, from `bytes 100-199/200`.
fn content_range(text: &str) -> Option<(u64, Option<u64>)> {
    let (range, total) = text.trim().strip_prefix("bytes ")?.split_once('/')?;
    Some((range.split_once('-')?.0.parse().ok()?, total.parse().ok()))
}

fn length(path: &Path) -> u64 {
    path.metadata().map_or(0, |metadata| metadata.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_content_range_gives_its_start_and_total() {
        assert_eq!(content_range("bytes 100-199/200"), Some((100, Some(200))));
        assert_eq!(content_range("bytes 5-9/*"), Some((5, None)));
        assert_eq!(content_range("bytes */200"), None);
    }
}
