//! Files that are ready to be written.

use std::path::{Path, PathBuf};

use priormap_text::{Existing, remove_outdated, write_files};

use crate::{Error, ErrorKind, Result};

/// Some files, by name and content.
#[derive(Clone, Debug)]
pub struct Files {
    files: Vec<(String, Vec<u8>)>,
    /// The files that these were made from.
    inputs: Vec<PathBuf>,
    /// Those that an earlier result of this kind may have had.
    outdated: Vec<String>,
    warning: Option<String>,
}

impl Files {
    /// Files with these names, which may have folders in them.
    pub fn new(files: impl IntoIterator<Item = (String, impl Into<Vec<u8>>)>) -> Self {
        let files = files
            .into_iter()
            .map(|(name, content)| (name, content.into()));
        Self {
            files: files.collect(),
            inputs: Vec::new(),
            outdated: Vec::new(),
            warning: None,
        }
    }

    pub(crate) fn and(mut self, more: Vec<(String, Vec<u8>)>) -> Self {
        self.files.extend(more);
        self
    }

    pub(crate) fn sparing(self, inputs: &[PathBuf]) -> Self {
        Self {
            inputs: inputs.into(),
            ..self
        }
    }

    pub(crate) fn replacing(self, outdated: Vec<String>) -> Self {
        Self { outdated, ..self }
    }

    pub(crate) fn warning_that(self, warning: Option<String>) -> Self {
        Self { warning, ..self }
    }

    /// What the user should know of them.
    pub fn warning(&self) -> Option<String> {
        let drawings = self.iter().filter(|(name, _)| name.ends_with(".svg"));
        let text: String = drawings
            .map(|(_, svg)| String::from_utf8_lossy(svg))
            .collect();
        let all = [
            self.warning.clone(),
            priormap_report::warning_on_letters(&text),
        ];
        all.into_iter()
            .flatten()
            .reduce(|first, second| format!("{first}. {second}"))
    }

    /// Each file's name and content.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> {
        self.files
            .iter()
            .map(|(name, content)| (name.as_str(), content.as_slice()))
    }

    /// Writes them into a folder, which is created if need be. Each is written whole or not at all.
    ///
    /// # Errors
    /// If one cannot be written, or would replace a file that the network was read from. Under
    /// [`Existing::Keep`], also if one is there with other content.
    pub fn write(&self, folder: impl AsRef<Path>, existing: Existing) -> Result<()> {
        let folder = folder.as_ref();
        for (name, _) in &self.files {
            refuse_input(&folder.join(name), &self.inputs)?;
        }
        write_files(folder, &self.files, existing)?;
        if existing == Existing::Replace {
            let mut outdated = self.outdated.clone();
            outdated.retain(|name| refuse_input(&folder.join(name), &self.inputs).is_ok());
            remove_outdated(folder, &outdated, &self.files)?;
        }
        Ok(())
    }
}

/// Refuses to write to a path that is one of the inputs, by whatever name.
pub(crate) fn refuse_input(path: &Path, inputs: &[PathBuf]) -> Result<()> {
    let Ok(target) = path.canonicalize() else {
        return Ok(());
    };
    let is_target = |input: &PathBuf| input.canonicalize().is_ok_and(|input| input == target);
    if inputs.iter().any(is_target) {
        let message = "is an input, and would be written over; give another --out";
        return Err(Error::new(ErrorKind::Usage, message).about(Some(path)));
    }
    Ok(())
}
