//! One download as many requests, whose answers wait on the disk until all have come.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use offing_core::{Error, Result};
use url::Url;

use super::collection::{self, Feature};
use super::sources::Protocol;
use super::{Scope, Source, maritime, overpass, wfs};
use crate::FolderLock;
use crate::download::{discard, follow};
use crate::http::{Fault, Http, host};

/// The pages or tiles of one file. One that has come is not asked for again by a later call.
pub struct Pieces {
    http: Http,
    folder: PathBuf,
    draft: PathBuf,
    _lock: FolderLock,
}

const MOST_ANSWER_MB: u64 = 200;
/// Older pieces may be of another edition.
const KEPT_FOR: Duration = Duration::from_secs(7 * 86_400);

impl Pieces {
    /// Takes up the download to `path`, and keeps other fetches out of its folder.
    pub fn of(path: &Path) -> Result<Pieces> {
        let lock = FolderLock::take(path.parent().unwrap_or(Path::new("")))?;
        let name = path.file_name().unwrap_or_default();
        let folder = path.with_file_name(format!(".offing-{}.parts", name.to_string_lossy()));
        fs::create_dir_all(&folder).map_err(|error| Error::writing(&folder, &error))?;
        Ok(Pieces { http: Http::new()?, draft: folder.join(name), folder, _lock: lock })
    }

    /// Where the whole file is put together, and checked, before it gets its name.
    pub fn draft(&self) -> &Path {
        &self.draft
    }

    /// Drops the pieces, since they have served or do not fit together.
    pub fn clear(&self) {
        fs::remove_dir_all(&self.folder).ok();
    }

    /// Writes a source's features to the draft as GeoJSON, and counts them. `say` hears what is
    /// left out.
    pub fn features(&self, source: &Source, scope: &Scope, say: &dyn Fn(&str)) -> Result<usize> {
        let area = scope.area.unwrap_or([-180.0, -90.0, 180.0, 90.0]);
        let features: Vec<Feature> = match source.protocol {
            Protocol::Wfs { layer } => wfs::within(self, source, layer, area, &[])?,
            Protocol::Maritime { layer } => maritime::seas(self, source, layer, scope, say)?,
            Protocol::Overpass => overpass::substations(self, source, area, scope)?,
            Protocol::File => self.get(&source.address()?, &collection::read_file)?,
            Protocol::Erddap { .. } | Protocol::Wcs { .. } => {
                let cause = format!("{} are a grid, and have no features", source.title);
                return Err(Error::failure(cause, "Ask for tiles."));
            }
        };
        collection::write(&self.draft, &features)?;
        Ok(features.len())
    }

    /// What `read` makes of the answer to a request. An answer that it refuses is not kept.
    pub(super) fn get<T>(&self, url: &Url, read: &dyn Fn(&Path) -> Result<T>) -> Result<T> {
        let failed = |error| Error::writing(&self.folder, &error);
        let digest = offing_probe::digest_of(url.as_str().as_bytes(), |_| ()).map_err(failed)?;
        let piece = self.folder.join(digest.replace(':', "-"));
        let age = piece.metadata().and_then(|own| own.modified()).map(|when| when.elapsed());
        if age.is_ok_and(|age| age.unwrap_or_default() < KEPT_FOR)
            && let Ok(value) = read(&piece)
        {
            return Ok(value);
        }
        let bytes = self.http.persist(|| self.answer(url))?;
        let part = piece.with_extension("part");
        fs::write(&part, &bytes).and_then(|()| fs::rename(&part, &piece)).map_err(failed)?;
        read(&piece).map_err(|error| {
            discard(&piece);
            let cause = match words_of(&bytes) {
                _ if bytes.is_empty() => "sent an empty reply".to_owned(),
                Some(words) => format!("sent a message in place of data: \"{words}\""),
                None => format!("sent what cannot be used: {}", error.cause()),
            };
            match error.kind() {
                offing_core::ErrorKind::TryLater => error,
                _ => unusable(url, &cause),
            }
        })
    }

    /// These services make each answer anew, so one that breaks off cannot be continued.
    fn answer(&self, url: &Url) -> Result<Vec<u8>, Fault> {
        let mut response = follow(&self.http, url, 0)?;
        let status = response.status().as_u16();
        let mut bytes = read_all(url, response.body_mut().as_reader())?;
        // EMODnet compresses though it is asked not to.
        if bytes.starts_with(&[0x1f, 0x8b]) {
            bytes = read_all(url, flate2::read::MultiGzDecoder::new(&bytes[..]))?;
        }
        if status == 200 {
            return Ok(bytes);
        }
        let words = words_of(&bytes).map(|words| format!(": \"{words}\"")).unwrap_or_default();
        Err(unusable(url, &format!("answers HTTP {status}{words}")).into())
    }
}

impl Drop for Pieces {
    /// Removes the folder only if it holds nothing to take up later.
    fn drop(&mut self) {
        discard(&self.draft);
        fs::remove_dir(&self.folder).ok();
    }
}

pub(super) fn unusable(url: &Url, what_it_does: &str) -> Error {
    Error::failure(format!("{} {what_it_does}", host(url)), "Run `offing fetch` again later.")
}

fn read_all(url: &Url, reader: impl Read) -> Result<Vec<u8>, Fault> {
    let (most, mut bytes) = (MOST_ANSWER_MB * 1_000_000, Vec::new());
    reader.take(most + 1).read_to_end(&mut bytes).map_err(|error| {
        Fault::passing(format!("the download from {} broke off ({error})", host(url)))
    })?;
    if bytes.len() as u64 > most {
        let cause = format!("{} sends over the limit of {MOST_ANSWER_MB} MB at once", host(url));
        return Err(Error::input(cause, "Set smaller bounds.").into());
    }
    Ok(bytes)
}

/// The start of an error page without its tags. `None` for JSON and for binary data.
fn words_of(bytes: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(20_000)]);
    if text.trim_start().starts_with('{') || text.contains('\0') {
        return None;
    }
    let between_tags = text.split('<').map(|part| part.split_once('>').map_or(part, |own| own.1));
    let words: Vec<&str> = between_tags.flat_map(str::split_whitespace).collect();
    let words: String = words.join(" ").chars().filter(|c| !c.is_control()).take(240).collect();
    (!words.is_empty()).then_some(words)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_page_is_quoted_without_its_tags() {
        let page = b"<?xml version=\"1.0\"?>\n<Report><Text>No such\n layer\x1b</Text></Report>";
        assert_eq!(words_of(page).as_deref(), Some("No such layer"));
        assert_eq!(
            [words_of(b" {\"a\": 1"), words_of(b"II*\0"), words_of(b"<a/>")],
            [None, None, None]
        );
    }
}
