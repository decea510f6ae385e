//! Downloading a published schema.

mod http;
#[cfg(test)]
mod tests;

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use reqwest::Url;

use crate::{Error, Published, digest};
use http::Redirects;

/// The largest schema has 2.5 MB.
const MAX_BYTES: u64 = 32 << 20;
const MAX_ZIP_MEMBERS: usize = 64;

/// Downloads published schemas, through the proxy that the environment or the system names.
///
/// ```no_run
/// use express_catalogue::{Cache, Fetcher, Published};
///
/// let ifc4 = Published::named("ifc4").expect("it is in the catalogue");
/// let download = Fetcher::from_env().fetch(ifc4)?;
/// eprintln!("{}", ifc4.terms());
/// Cache::from_env()?.store(ifc4, &download.bytes)?;
/// # Ok::<(), express_catalogue::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Fetcher {
    mirror: Option<PathBuf>,
    /// For connecting, and for each wait on data.
    patience: Duration,
    /// For one address.
    time_limit: Duration,
    progress: Option<Arc<ProgressFn>>,
}

type ProgressFn = dyn Fn(&Progress<'_>) + Send + Sync;

/// How far a download has come.
#[derive(Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// Where it comes from.
    pub address: &'a str,
    /// The bytes so far.
    pub received: u64,
    /// The bytes in all, if the server says.
    pub total: Option<u64>,
}

/// A schema's file, whose hash has been checked.
#[non_exhaustive]
pub struct Download {
    /// The file.
    pub bytes: Vec<u8>,
    /// Where it came from.
    pub address: String,
}

impl Fetcher {
    /// Uses the mirror in `EXPRESS_MIRROR` if that is set, and otherwise the catalogue's addresses.
    pub fn from_env() -> Self {
        let mirror = std::env::var_os("EXPRESS_MIRROR").filter(|it| !it.is_empty());
        Self {
            mirror: mirror.map(PathBuf::from),
            patience: Duration::from_secs(20),
            time_limit: Duration::from_secs(300),
            progress: None,
        }
    }

    /// Takes `NAME.exp` from this folder or base URL, and contacts nothing else.
    pub fn mirror(self, folder_or_url: impl Into<PathBuf>) -> Self {
        Self {
            mirror: Some(folder_or_url.into()),
            ..self
        }
    }

    /// Calls back as each address is tried, and as its bytes arrive.
    pub fn on_progress(self, progress: impl Fn(&Progress<'_>) + Send + Sync + 'static) -> Self {
        Self {
            progress: Some(Arc::new(progress)),
            ..self
        }
    }

    /// Gets the schema from the first address that has a file with its hash.
    ///
    /// # Errors
    ///
    /// If none does.
    pub fn fetch(&self, schema: &Published) -> Result<Download, Error> {
        let places = match &self.mirror {
            Some(mirror) => vec![Place::in_mirror(mirror, schema)],
            None => schema.addresses().map(Place::published).collect(),
        };
        self.first_of(schema, &places)
    }

    /// Gets the schema from this one of its [addresses](Published::addresses), whatever the mirror.
    #[doc(hidden)]
    pub fn fetch_from(&self, schema: &Published, address: &str) -> Result<Download, Error> {
        self.first_of(schema, &[Place::published(address)])
    }

    fn first_of(&self, schema: &Published, places: &[Place]) -> Result<Download, Error> {
        let mut attempts = Vec::new();
        for place in places {
            let address = place.to_string();
            match (self.read(place, &address)).and_then(|bytes| verified(schema, bytes)) {
                Ok(bytes) => return Ok(Download { bytes, address }),
                Err(reason) => attempts.push(format!("{address}: {reason}")),
            }
        }
        let name = schema.name().into();
        Err(Error::Fetch { name, attempts })
    }

    fn read(&self, place: &Place, address: &str) -> Result<Vec<u8>, String> {
        let report = |received: usize, total| {
            if let Some(progress) = &self.progress {
                let received = received as u64;
                progress(&Progress {
                    address,
                    received,
                    total,
                });
            }
        };
        report(0, None);
        let started = Instant::now();
        let (mut source, total): (Box<dyn Read>, _) = match place {
            Place::File(path) => (Box::new(File::open(path).map_err(causes)?), None),
            Place::Web(url, redirects) => {
                let response = http::get(url, *redirects, self.patience)?;
                let total = response.content_length();
                (Box::new(response), total)
            }
        };
        let (mut bytes, mut piece) = (Vec::new(), [0; 16 << 10]);
        loop {
            if total.unwrap_or(0).max(bytes.len() as u64) > MAX_BYTES {
                return Err(format!("it exceeds the limit of {} MiB", MAX_BYTES >> 20));
            }
            if started.elapsed() > self.time_limit {
                return Err(format!("it exceeds the limit of {:?}", self.time_limit));
            }
            match source.read(&mut piece).map_err(causes)? {
                0 => return Ok(bytes),
                count => bytes.extend(&piece[..count]),
            }
            report(bytes.len(), total);
        }
    }
}

enum Place {
    File(PathBuf),
    Web(String, Redirects),
}

impl Place {
    fn published(address: &str) -> Self {
        Self::Web(address.into(), Redirects::Anywhere)
    }

    fn in_mirror(mirror: &Path, schema: &Published) -> Self {
        let Some(base) = mirror.to_str().filter(|it| it.contains("://")) else {
            return Self::File(mirror.join(schema.file_name()));
        };
        let address = format!("{}/{}", base.trim_end_matches('/'), schema.file_name());
        let file = Url::parse(&address).ok().filter(|it| it.scheme() == "file");
        match file.and_then(|it| it.to_file_path().ok()) {
            Some(path) => Self::File(path),
            None => Self::Web(address, Redirects::SameOrigin),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::File(path) => path.display().fmt(f),
            Self::Web(address, _) => match Url::parse(address) {
                Ok(mut url) => {
                    // Messages end up in logs, where a mirror's credentials must not.
                    let _ = (url.set_password(None), url.set_username(""));
                    url.fmt(f)
                }
                Err(_) => f.write_str("the mirror's URL"),
            },
        }
    }
}

/// The bytes, or the member of the zip that they are, that has the schema's hash.
fn verified(schema: &Published, bytes: Vec<u8>) -> Result<Vec<u8>, String> {
    if schema.is_file(&bytes) {
        return Ok(bytes);
    }
    if !bytes.starts_with(b"PK") {
        let (found, wanted) = (digest::of_file(&bytes), schema.sha256());
        return Err(format!("wrong hash: its SHA-256 is {found}, not {wanted}"));
    }
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(causes)?;
    let member = (0..archive.len().min(MAX_ZIP_MEMBERS)).find_map(|position| {
        let mut member = archive.by_index(position).ok()?.take(MAX_BYTES);
        let mut bytes = Vec::new();
        member.read_to_end(&mut bytes).ok()?;
        schema.is_file(&bytes).then_some(bytes)
    });
    member.ok_or_else(|| {
        "wrong hash: no file in the zip archive has the hash that is in the catalogue".into()
    })
}

/// The error with its causes, of which the last is the one that a user can act on.
fn causes(error: impl std::error::Error) -> String {
    let chain = std::iter::successors(error.source(), |it| it.source());
    let mut texts = vec![error.to_string()];
    texts.extend(chain.map(ToString::to_string));
    texts.dedup();
    texts.join(": ")
}

impl fmt::Debug for Fetcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fetcher").finish_non_exhaustive()
    }
}

impl fmt::Debug for Download {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Download")
            .field("address", &self.address)
            .finish_non_exhaustive()
    }
}
