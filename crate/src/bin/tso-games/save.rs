//! Writing files: never over an input, and never in part.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::Path,
};

use same_file::Handle;

use crate::output::{Status, fail};

/// Refuses an `output` that is the file `input`, however the two are spelt or linked.
pub fn keep_apart(input: &Path, output: Option<&Path>) -> Result<(), Status> {
    // Opening a pipe would wait for its other end.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let Some((output, written)) = output.and_then(|path| Some((path, open(path)?))) else {
        return Ok(());
    };
    let read = if input == Path::new("-") { Handle::stdin().ok() } else { open(input) };
    if read != Some(written) {
        return Ok(());
    }
    let name = output.display();
    let cause = format!("{name}: this is the program, and the certificate would overwrite it");
    Err(fail(Status::BadUsage, cause + ". Name another file after --certificate."))
}

/// Writes a certificate's text, or warns that there is none.
pub fn save_certificate(path: &Path, text: Option<String>) -> Result<(), Status> {
    let Some(text) = text else {
        eprintln!("warning: there is no certificate to write to {}", path.display());
        return Ok(());
    };
    replace(path, text.as_bytes()).map_err(|error| {
        fail(Status::BadInput, format!("{}: cannot write it: {error}", path.display()))
    })
}

/// Writes a new file beside the one at `path`, and puts it in that one's place once it is whole.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = fs::metadata(path).ok();
    let is_standard = |stream: io::Result<Handle>| stream.ok() == Handle::from_path(path).ok();
    if let Some(old) = &old {
        // This fails if the file may not be written.
        let mut file = File::options().append(true).open(path)?;
        if !old.is_file() || is_standard(Handle::stdout()) || is_standard(Handle::stderr()) {
            return file.write_all(bytes);
        }
    }
    // A link stays one, and its file is replaced.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = path.parent().filter(|&folder| folder != Path::new("")).unwrap_or(Path::new("."));
    let mut new = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    new.as_file_mut().write_all(bytes)?;
    if let Some(old) = old {
        new.as_file().set_permissions(old.permissions())?;
    }
    Ok(new.persist(path).map(drop)?)
}
