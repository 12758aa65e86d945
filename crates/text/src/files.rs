//! Putting files on disk whole or not at all.

use std::fs::File;
use std::io::{ErrorKind, Write};
use std::path::Path;

use crate::error::{Fault, FormatError, Result};

/// What to do about a file that is there already, with other content.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Existing {
    /// Write nothing, and say so.
    Keep,
    /// Replace it.
    Replace,
}

/// Writes a file beside its place and then moves it there, creating folders as needed.
/// When it returns, the file would outlast a power cut.
///
/// # Errors
/// If the folder or the file cannot be written. What was there before is then unchanged.
pub fn replace_file(path: &Path, content: &[u8]) -> Result<()> {
    let write = || -> std::io::Result<()> {
        let folder = or_here(path.parent().unwrap_or(Path::new("")));
        let new_folders = folder
            .ancestors()
            .take_while(|folder| !or_here(folder).exists())
            .count();
        std::fs::create_dir_all(folder)?;
        // Opened by hand, the file gets the user's usual permissions and not a temporary file's.
        let mut file = tempfile::Builder::new()
            .prefix(".partial-")
            .make_in(folder, |path| File::create_new(path))?;
        file.write_all(content)?;
        sync(file.as_file())?;
        file.persist(path)?;
        // A name is on the disk only once its folder is. Windows cannot open a folder, and nor can one who may only write to it.
        for folder in folder.ancestors().take(new_folders + 1) {
            File::open(or_here(folder)).map_or(Ok(()), |folder| sync(&folder))?;
        }
        Ok(())
    };
    write().map_err(|error| {
        FormatError::unwritable(path, &error, "check the folder and the free space")
    })
}

fn or_here(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() {
        Path::new(".")
    } else {
        folder
    }
}

/// Waits for the disk, on any file system that can.
fn sync(file: &File) -> std::io::Result<()> {
    match file.sync_all() {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::InvalidInput | ErrorKind::Unsupported
            ) =>
        {
            Ok(())
        }
        outcome => outcome,
    }
}

/// Writes files, given by name and content, into a folder.
///
/// # Errors
/// If one cannot be written. Under [`Existing::Keep`], also if one is there with other content, and
/// then none is written.
pub fn write_files(
    folder: &Path,
    files: &[(String, impl AsRef<[u8]>)],
    existing: Existing,
) -> Result<()> {
    for (name, content) in files.iter().filter(|_| existing == Existing::Keep) {
        let path = folder.join(name);
        if path.exists() && !std::fs::read(&path).is_ok_and(|old| old == content.as_ref()) {
            return Err(FormatError::about(
                path,
                "exists with other content; choose another folder, or give --force to replace it",
            )
            .of_kind(Fault::Exists));
        }
    }
    files
        .iter()
        .try_for_each(|(name, content)| replace_file(&folder.join(name), content.as_ref()))
}

/// Removes those of the `outdated` files in a folder that are not among the `current` ones.
///
/// # Errors
/// If one is there and cannot be removed.
pub fn remove_outdated(
    folder: &Path,
    outdated: &[String],
    current: &[(String, impl AsRef<[u8]>)],
) -> Result<()> {
    let stale = outdated
        .iter()
        .filter(|&name| current.iter().all(|file| file.0 != *name));
    for path in stale
        .map(|name| folder.join(name))
        .filter(|path| path.is_file())
    {
        std::fs::remove_file(&path).map_err(|error| {
            FormatError::about(
                &path,
                format!("is out of date, and cannot be removed ({error}); remove it"),
            )
            .of_kind(Fault::Access)
        })?;
    }
    Ok(())
}
