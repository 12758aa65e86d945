//! Downloads, with time-outs and a few retries.

mod proxy;
mod roots;

use std::io::Read;
use std::time::{Duration, Instant};

use priormap_formats::write::replace_file;

use crate::recipe::{Check, RawFile};
use crate::{Cache, DatasetError, Recipe, Remote};

const ATTEMPTS: u32 = 3;
const FIRST_PAUSE: Duration = Duration::from_millis(300);

/// A server is given up, and not tried again, when it sends less than this many bytes in this time.
const LEAST_BYTES: usize = 1000;
const PATIENCE: Duration = Duration::from_secs(20);

/// A download is held in memory until it is checked, so an endless answer must be cut off.
const MAX_BYTES: usize = 1 << 30;

struct Failure {
    cause: String,
    /// Whether another attempt could go better.
    passing: bool,
}

impl Failure {
    fn stalled() -> Self {
        Self {
            cause: format!(
                "the server has sent next to nothing for {} s",
                PATIENCE.as_secs()
            ),
            passing: false,
        }
    }
}

impl From<ureq::Error> for Failure {
    fn from(error: ureq::Error) -> Self {
        use ureq::{Error, Timeout};
        let cause = error.to_string();
        match error {
            Error::Timeout(Timeout::Resolve | Timeout::Connect) => Self {
                cause,
                passing: false,
            },
            Error::Timeout(_) => Self::stalled(),
            Error::StatusCode(400..=407 | 410) => Self {
                cause,
                passing: false,
            },
            _ if cause.contains("certificate") => Self {
                cause: format!(
                    "{cause}; behind a proxy that signs pages itself, set SSL_CERT_FILE to its certificate"
                ),
                passing: false,
            },
            _ => Self {
                cause,
                passing: true,
            },
        }
    }
}

impl Cache {
    /// Downloads the files that are not there. A file gets its name only when whole and checked.
    ///
    /// `progress` hears of a file, the bytes so far, and the bytes in all if they are known.
    ///
    /// # Errors
    /// If a download fails, a file has to be got by hand, or one that is there is not as expected.
    pub fn fetch(
        &self,
        recipe: &Recipe,
        mut progress: impl FnMut(&str, u64, Option<u64>),
    ) -> Result<(), DatasetError> {
        recipe
            .files
            .iter()
            .try_for_each(|file| self.fetch_file(file, &mut progress))
    }

    /// As [`fetch`](Self::fetch), for one file.
    ///
    /// # Errors
    /// If every address fails, or the file is there and is not as expected.
    pub fn fetch_remote(
        &self,
        remote: &Remote,
        mut progress: impl FnMut(&str, u64, Option<u64>),
    ) -> Result<(), DatasetError> {
        remote.as_raw(|file| self.fetch_file(file, &mut progress))
    }

    fn fetch_file(
        &self,
        file: &RawFile,
        progress: &mut impl FnMut(&str, u64, Option<u64>),
    ) -> Result<(), DatasetError> {
        let path = self.folder().join(file.path);
        if path.exists() || matches!(file.check, Check::ByHand) {
            return self.read(file).map(drop);
        }
        let urls: Vec<String> = match &self.mirror {
            Some(mirror) => vec![format!("{}/{}", mirror.trim_end_matches('/'), file.path)],
            None => file.urls.iter().map(|&url| url.into()).collect(),
        };
        let mut causes = Vec::new();
        for url in &urls {
            let verify = |bytes: &[u8]| file.check.verify(bytes);
            match download(url, verify, |done, total| progress(file.path, done, total)) {
                Ok(bytes) => return Ok(replace_file(&path, &bytes)?),
                Err(cause) if causes.is_empty() => causes.push(cause),
                Err(cause) => causes.push(format!("nor {url}: {cause}")),
            }
        }
        Err(DatasetError::Download {
            path,
            url: urls[0].clone(),
            cause: causes.join("; "),
        })
    }
}

fn download(
    url: &str,
    verify: impl Fn(&[u8]) -> Result<(), String>,
    mut progress: impl FnMut(u64, Option<u64>),
) -> Result<Vec<u8>, String> {
    let agent: ureq::Agent = ureq::Agent::config_builder()
        .timeout_resolve(Some(Duration::from_secs(10)))
        .timeout_connect(Some(Duration::from_secs(10)))
        .timeout_recv_response(Some(PATIENCE))
        .timeout_per_read(Some(PATIENCE))
        .timeout_per_write(Some(PATIENCE))
        .proxy(proxy::for_address(url, |name| std::env::var(name).ok())?)
        .tls_config(roots::trusted(url)?)
        .build()
        .into();
    let mut attempts = 1;
    loop {
        let checked = |bytes: Vec<u8>| {
            verify(&bytes).map(|()| bytes).map_err(|cause| Failure {
                cause,
                passing: true,
            })
        };
        match attempt(&agent, url, &mut progress).and_then(checked) {
            Ok(bytes) => return Ok(bytes),
            Err(failure) if !failure.passing || attempts == ATTEMPTS => return Err(failure.cause),
            Err(_) => std::thread::sleep(FIRST_PAUSE * attempts),
        }
        attempts += 1;
    }
}

fn attempt(
    agent: &ureq::Agent,
    url: &str,
    progress: &mut impl FnMut(u64, Option<u64>),
) -> Result<Vec<u8>, Failure> {
    let mut response = agent.get(url).call()?;
    let total = response.body().content_length();
    let mut body = response.body_mut().as_reader();
    let mut bytes = Vec::new();
    let mut piece = [0; 1 << 16];
    let mut milestone = (0, Instant::now());
    while bytes.len() <= MAX_BYTES {
        progress(bytes.len() as u64, total);
        match body.read(&mut piece).map_err(ureq::Error::from)? {
            0 => return Ok(bytes),
            length => bytes.extend(&piece[..length]),
        }
        if bytes.len() >= milestone.0 + LEAST_BYTES {
            milestone = (bytes.len(), Instant::now());
        } else if milestone.1.elapsed() > PATIENCE {
            return Err(Failure::stalled());
        }
    }
    Err(Failure {
        cause: "the answer is larger than the limit of 1 GB".into(),
        passing: false,
    })
}
