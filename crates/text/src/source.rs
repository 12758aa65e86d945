//! Decompression and character decoding.
//!
//! encoding_rs does all decoding. The choice of encoding is fixed by earlier releases, which read UTF-16 without a
//! byte-order mark, and UTF-8 mixed with Windows-1252. A statistical detector would read such files differently.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;
use quick_xml::events::Event;

use crate::binary;
use crate::error::{FormatError, Result};

/// Positions in a text fit 32 bits.
const MAX_BYTES: u64 = 4_000_000_000;

/// Link lists shrink 3 to 20 times. A packed file may grow this many times, or to [`ALWAYS_UNPACKED`].
const MAX_EXPANSION: u64 = 100;
const ALWAYS_UNPACKED: u64 = 64 << 20;

/// This many bytes tell text from other data.
const SNIFF: usize = 4096;

/// A file as it is on disk: text, or packed with gzip or zip.
#[derive(Clone, Debug)]
pub struct Bytes {
    /// Its name in messages.
    pub name: String,
    /// What it holds.
    pub content: Vec<u8>,
}

impl Bytes {
    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    /// If the file cannot be read, is too large, or starts like none of those kinds.
    pub fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::from_reader("standard input".into(), std::io::stdin().lock());
        }
        let failed = |error| FormatError::unreadable(path, &error, "check the path");
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        if size > MAX_BYTES {
            return Err(too_large(path));
        }
        require_memory(path, size)?;
        Self::from_reader(path.display().to_string(), file)
    }

    fn from_reader(name: String, mut reader: impl Read) -> Result<Self> {
        let failed = |error: std::io::Error| {
            let is_short = error.kind() == std::io::ErrorKind::OutOfMemory;
            FormatError::unreadable(
                &name,
                &error,
                if is_short {
                    "allow more memory"
                } else {
                    "give a text file"
                },
            )
        };
        let mut content = Vec::new();
        let mut start = reader.by_ref().take(SNIFF as u64);
        start.read_to_end(&mut content).map_err(failed)?;
        if !is_gzip(&content) && !is_zip(&content) {
            encoding_of(&name, &content)?;
        }
        let mut rest = reader.take(MAX_BYTES);
        rest.read_to_end(&mut content).map_err(failed)?;
        Ok(Self { name, content })
    }

    /// Whether it is a zip archive, as a workbook is too.
    pub fn is_zip(&self) -> bool {
        is_zip(&self.content)
    }

    /// The most bytes that it may unpack to.
    pub fn unpacked_limit(&self) -> u64 {
        unpacked_limit(&self.content)
    }

    /// The refusal of a file that unpacks to more.
    pub fn over_limit(&self) -> FormatError {
        over_limit(&self.name, self.unpacked_limit())
    }
}

/// The text of a file.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    /// Where the first byte that is not UTF-8 was.
    legacy_at: Option<usize>,
}

impl Source {
    /// Reads a file, or standard input for `-`.
    ///
    /// # Errors
    /// If the file cannot be read, and as for [`from_bytes`](Self::from_bytes).
    pub fn open(path: &Path) -> Result<Self> {
        let Bytes { name, content } = Bytes::open(path)?;
        Self::from_bytes(&name, content)
    }

    /// Unpacks and decodes the bytes of a file called `name`.
    ///
    /// # Errors
    /// If the bytes are not text, are a broken gzip file, or are over the limit on size.
    pub fn from_bytes(name: &str, mut bytes: Vec<u8>) -> Result<Self> {
        if is_gzip(&bytes) {
            bytes = unpack(name, &bytes)?;
        }
        let (encoding, mark) = encoding_of(name, &bytes)?;
        bytes.drain(..mark);
        let (text, legacy_at) = if encoding == UTF_8 {
            String::from_utf8(bytes).map_or_else(
                |error| match declared_in_xml(error.as_bytes()) {
                    Some(text) => (text, None),
                    None => (
                        with_legacy_bytes(error.as_bytes()),
                        Some(error.utf8_error().valid_up_to()),
                    ),
                },
                |text| (text, None),
            )
        } else {
            let text = encoding.decode_without_bom_handling_and_without_replacement(&bytes);
            let broken = || FormatError::about(name, "is broken UTF-16; save it again as UTF-8");
            (text.ok_or_else(broken)?.into_owned(), None)
        };
        if text.len() as u64 > MAX_BYTES {
            return Err(too_large(name));
        }
        Ok(Self {
            name: name.into(),
            text,
            legacy_at,
        })
    }

    /// The file's name in messages.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A warning, if the encoding had to be guessed.
    pub fn encoding_note(&self) -> Option<String> {
        let message =
            "is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8";
        self.legacy_at
            .map(|at| self.error_at(at, message).to_string())
    }

    /// A refusal of a guessed encoding, for formats that must be Unicode.
    pub(crate) fn foreign_encoding(&self) -> Option<FormatError> {
        self.legacy_at
            .map(|at| self.error_at(at, "is not UTF-8; save the file as UTF-8"))
    }

    /// An error about the whole file.
    pub fn error(&self, message: impl Into<String>) -> FormatError {
        FormatError::about(&self.name, message)
    }

    /// An error about the line that holds the byte `at`.
    pub fn error_at(&self, at: usize, message: impl Into<String>) -> FormatError {
        self.error(message).on_line(self.line_at(at))
    }

    /// The line, counted from 1, that holds the byte `at`.
    pub fn line_at(&self, at: usize) -> usize {
        let bytes = self.text.as_bytes();
        let ends = |&i: &usize| {
            bytes[i] == b'\n' || (bytes[i] == b'\r' && bytes.get(i + 1) != Some(&b'\n'))
        };
        1 + (0..at.min(bytes.len())).filter(ends).count()
    }
}

fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

fn unpacked_limit(packed: &[u8]) -> u64 {
    (MAX_EXPANSION * packed.len() as u64).clamp(ALWAYS_UNPACKED, MAX_BYTES)
}

fn over_limit(name: &str, limit: u64) -> FormatError {
    let megabytes = limit >> 20;
    FormatError::about(
        name,
        format!("unpacks to more than {megabytes} MB; if that is right, unpack it first"),
    )
}

fn require_memory(path: impl AsRef<Path>, bytes: u64) -> Result<()> {
    crate::memory::require(bytes).map_err(|shortage| FormatError::about(path, shortage.to_read()))
}

fn too_large(path: impl AsRef<Path>) -> FormatError {
    FormatError::about(
        path,
        "is larger than the limit of 4 GB; give a part of the network",
    )
}

fn unpack(name: &str, packed: &[u8]) -> Result<Vec<u8>> {
    let limit = unpacked_limit(packed);
    let broken = |error| {
        FormatError::about(
            name,
            format!("is a broken gzip file ({error}); fetch it again"),
        )
    };
    // Measuring first costs a second pass, but no memory for a file that is refused.
    let size = std::io::copy(
        &mut MultiGzDecoder::new(packed).take(limit + 1),
        &mut std::io::sink(),
    )
    .map_err(broken)?;
    if size > limit {
        return Err(over_limit(name, limit));
    }
    require_memory(name, size)?;
    let mut bytes = Vec::with_capacity(size as usize);
    MultiGzDecoder::new(packed)
        .read_to_end(&mut bytes)
        .map_err(broken)?;
    Ok(bytes)
}

/// The encoding, and the length of its byte-order mark.
fn encoding_of(name: &str, bytes: &[u8]) -> Result<(&'static Encoding, usize)> {
    let start = &bytes[..bytes.len().min(SNIFF)];
    let zeros = |parity| {
        start
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    let [even, odd] = [0, 1].map(zeros);
    let controls = start.iter().filter(|&&byte| byte < 9).count();
    if let Some(refusal) = binary::refusal(start) {
        return Err(FormatError::about(name, refusal));
    }
    let not_text = || {
        FormatError::about(
            name,
            "is not a text file; unpack it, or save it as CSV in UTF-8",
        )
    };
    match Encoding::for_bom(start) {
        Some(marked) => Ok(marked),
        None if even == 0 && 4 * odd > start.len() => Ok((UTF_16LE, 0)),
        None if odd == 0 && 4 * even > start.len() => Ok((UTF_16BE, 0)),
        None if controls > 4 + start.len() / 50 => Err(not_text()),
        None => Ok((UTF_8, 0)),
    }
}

/// The text of XML, in the encoding that its declaration names.
fn declared_in_xml(bytes: &[u8]) -> Option<String> {
    let Ok(Event::Decl(declaration)) =
        quick_xml::Reader::from_reader(bytes.trim_ascii_start()).read_event()
    else {
        return None;
    };
    let encoding = Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible())?;
    encoding
        .decode_without_bom_handling_and_without_replacement(bytes)
        .map(String::from)
}

/// Keeps what is UTF-8, and reads the other bytes as Windows-1252.
fn with_legacy_bytes(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}
