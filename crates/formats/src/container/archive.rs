//! Zip archives. Nothing is written to disk, and the sizes that an archive states are not trusted.

use std::io::{Cursor, Read};

use priormap_text::Bytes;
use zip::ZipArchive;

use super::choice::file_name;
use crate::error::{FormatError, Result};

/// Files that hold no network, by how their names start and end.
const SIDE_STARTS: &[&str] = &[".", "readme", "license", "licence", "citation", "~$"];
const SIDE_ENDS: &[&str] = &[
    ".md", ".pdf", ".html", ".png", ".jpg", ".bib", ".doc", ".docx",
];

/// A file that marks an archive as one of another program's, what it is, and the remedy.
const FOREIGN: &[(&str, &str)] = &[
    (
        "META-INF/manifest.xml",
        "is an OpenDocument file, which is not read; save it as .xlsx or CSV",
    ),
    (
        "xl/workbook.bin",
        "is a binary Excel workbook, which is not read; save it as .xlsx or CSV",
    ),
    (
        "word/document.xml",
        "is a Word document; copy its table to a spreadsheet",
    ),
    (
        "Project_xml",
        "is a Gephi project, which is not read; export the graph as GEXF",
    ),
    (
        "indptr.npy",
        "is a SciPy sparse matrix, which is not read; write it with scipy.io.mmwrite",
    ),
];

pub(super) struct Archive<'a> {
    bytes: &'a Bytes,
    zip: ZipArchive<Cursor<&'a [u8]>>,
}

fn broken(bytes: &Bytes, cause: impl std::fmt::Display) -> FormatError {
    FormatError::about(
        &bytes.name,
        format!("cannot be unpacked ({cause}); fetch it again, or unpack it first"),
    )
}

impl<'a> Archive<'a> {
    pub(super) fn open(bytes: &'a Bytes) -> Result<Self> {
        let zip = ZipArchive::new(Cursor::new(&bytes.content[..]))
            .map_err(|error| broken(bytes, error))?;
        Ok(Self { bytes, zip })
    }

    pub(super) fn is_workbook(&self) -> bool {
        self.has("xl/workbook.xml")
    }

    fn has(&self, name: &str) -> bool {
        self.zip.index_for_name(name).is_some()
    }

    /// The files that may hold a network.
    pub(super) fn files(&self) -> Result<Vec<String>> {
        if let Some((_, refusal)) = FOREIGN.iter().find(|foreign| self.has(foreign.0)) {
            return Err(FormatError::about(&self.bytes.name, *refusal));
        }
        let may_be_data = |path: &String| {
            let name = file_name(path).to_lowercase();
            !name.is_empty()
                && !SIDE_STARTS.iter().any(|start| name.starts_with(start))
                && !SIDE_ENDS.iter().any(|end| name.ends_with(end))
        };
        let names = self.zip.file_names().flatten().map(String::from);
        Ok(names.filter(may_be_data).collect())
    }

    pub(super) fn unpack(&mut self, name: &str) -> Result<Bytes> {
        let failed = |error: &dyn std::fmt::Display| broken(self.bytes, error);
        let index = self
            .zip
            .index_for_name(name)
            .ok_or_else(|| failed(&"a file's name is damaged"))?;
        let size = self.measure([index])?;
        let mut content = Vec::new();
        // If this fails, so does the reading, with a message.
        let _ = content.try_reserve_exact(size as usize);
        let mut file = self
            .zip
            .by_index(index)
            .map_err(|error| broken(self.bytes, error))?;
        file.read_to_end(&mut content)
            .map_err(|error| broken(self.bytes, error))?;
        let name = format!(
            "{}/{}",
            self.bytes.name,
            name.replace(char::is_control, "?")
        );
        Ok(Bytes { name, content })
    }

    /// Refuses an archive whose files together are over the limit.
    pub(super) fn check_size(&mut self) -> Result<()> {
        self.measure(0..self.zip.len()).map(drop)
    }

    /// The size of some files, found by unpacking them into nothing.
    fn measure(&mut self, indices: impl IntoIterator<Item = usize>) -> Result<u64> {
        let limit = self.bytes.unpacked_limit();
        let mut size = 0;
        for index in indices {
            let file = self
                .zip
                .by_index(index)
                .map_err(|error| broken(self.bytes, error))?;
            size += std::io::copy(&mut file.take(limit - size + 1), &mut std::io::sink())
                .map_err(|error| broken(self.bytes, error))?;
            if size > limit {
                return Err(self.bytes.over_limit());
            }
        }
        Ok(size)
    }
}
