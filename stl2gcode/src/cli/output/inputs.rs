//! Keeps a command from replacing a file that it reads.

use std::ffi::OsString;
use std::path::Path;

use clap::error::ErrorKind;

/// A usage error if one of `targets` is one of `inputs`, by whatever path or link.
pub(crate) fn spare_inputs(
    inputs: &[&Path],
    targets: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), clap::Error> {
    // Where there is such a link, it leads to the file that the shell has opened.
    let read =
        |&input: &&Path| real(if input.as_os_str() == "-" { "/dev/stdin".as_ref() } else { input });
    let inputs: Vec<_> = inputs.iter().filter_map(read).collect();
    for target in targets {
        let target = target.as_ref();
        if target.as_os_str() != "-" && real(target).is_some_and(|path| inputs.contains(&path)) {
            let message = format!(
                "-o names the input itself: {} would be overwritten; name another place",
                target.display()
            );
            return Err(clap::Error::raw(ErrorKind::InvalidValue, message));
        }
    }
    Ok(())
}

/// One name for an ordinary file, however it is reached. Windows does not tell case apart.
fn real(path: &Path) -> Option<OsString> {
    let name = path.canonicalize().ok().filter(|path| path.is_file())?.into_os_string();
    Some(if cfg!(windows) { name.to_ascii_lowercase() } else { name })
}
