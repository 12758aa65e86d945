//! Downloads, with time-outs and a few retries. `HTTPS_PROXY` and its kin are honoured.

use std::io::Read;
use std::time::Duration;

use priormap_formats::write::replace_file;

use crate::recipe::{Check, RawFile};
use crate::{Cache, DatasetError, Recipe, Remote};

const ATTEMPTS: u32 = 3;
const FIRST_PAUSE: Duration = Duration::from_millis(300);

/// A download is held in memory until it is checked, so an endless answer must be cut off.
const MAX_BYTES: usize = 1 << 30;

struct Failure {
    cause: String,
    /// Whether another attempt could go better.
    passing: bool,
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
        .timeout_recv_response(Some(Duration::from_secs(20)))
        .timeout_recv_body(Some(Duration::from_secs(300)))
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
    let mut response = agent.get(url).call().map_err(|error| Failure {
        passing: !matches!(error, ureq::Error::StatusCode(400..=407 | 410)),
        cause: error.to_string(),
    })?;
    let total = response.body().content_length();
    let mut body = response.body_mut().as_reader();
    let mut bytes = Vec::new();
    let mut piece = [0; 1 << 16];
    while bytes.len() <= MAX_BYTES {
        progress(bytes.len() as u64, total);
        match body.read(&mut piece).map_err(|error| Failure {
            cause: error.to_string(),
            passing: true,
        })? {
            0 => return Ok(bytes),
            length => bytes.extend(&piece[..length]),
        }
    }
    Err(Failure {
        cause: "the answer is larger than the limit of 1 GB".into(),
        passing: false,
    })
}
