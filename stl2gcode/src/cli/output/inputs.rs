//! Keeps a command from replacing a file that it reads.

use std::path::Path;

use clap::error::ErrorKind;
use same_file::Handle;

/// A usage error if one of `targets` is one of `inputs`, by whatever path or link.
pub(crate) fn spare_inputs(
    inputs: &[&Path],
    targets: impl IntoIterator<Item = impl AsRef<Path>>,
) -> Result<(), clap::Error> {
    let read =
        |input: &&Path| if input.as_os_str() == "-" { Handle::stdin().ok() } else { handle(input) };
    let inputs: Vec<Handle> = inputs.iter().filter_map(read).collect();
    for target in targets {
        let target = target.as_ref();
        if target.as_os_str() != "-" && handle(target).is_some_and(|own| inputs.contains(&own)) {
            let message = format!(
                "-o names the input itself: {} would be overwritten; name another place",
                target.display()
            );
            return Err(clap::Error::raw(ErrorKind::InvalidValue, message));
        }
    }
    Ok(())
}

/// Of an ordinary file. To open a named pipe could wait for ever.
fn handle(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}
