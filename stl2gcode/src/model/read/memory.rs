//! Refuses a mesh that cannot fit in this computer's memory.
//!
//! Linux lends memory that it does not have, and later kills the program without a word. So a
//! mesh is held against the limits that Linux states, before it is read. Any other shortage is
//! reported by the program's allocator, when it happens.

use std::fs;

use super::error::ReadError;

/// The least that a closed mesh takes, with the tables of its edges and heights.
const BYTES_PER_FACET: u64 = 56;

pub(super) fn afford(facets: u64) -> Result<(), ReadError> {
    let needs = facets * BYTES_PER_FACET;
    match ceiling(|path| fs::read_to_string(path).unwrap_or_default()) {
        Some(has) if has < needs => Err(ReadError::Memory { facets, needs, has }),
        _ => Ok(()),
    }
}

/// The lowest of the limits of the computer, the container and the process, in bytes.
fn ceiling(read: impl Fn(&str) -> String) -> Option<u64> {
    let after = |text: &str, label: &str| -> Option<u64> {
        text.split_once(label)?.1.split_whitespace().next()?.parse().ok()
    };
    let (computer, process) = (read("/proc/meminfo"), read("/proc/self/limits"));
    let installed = after(&computer, "MemTotal:").map(|kilobytes| kilobytes * 1024);
    let swap = after(&computer, "SwapTotal:").unwrap_or(0) * 1024;
    let container = after(&read("/sys/fs/cgroup/memory.max"), "");
    let resident = [installed, container].map(|bytes| Some(bytes?.saturating_add(swap)));
    let asked = ["Max address space", "Max data size"].map(|label| after(&process, label));
    resident.into_iter().chain(asked).flatten().min()
}

#[cfg(test)]
mod tests {
    use super::ceiling;

    #[test]
    fn the_lowest_limit_counts_and_swap_adds_to_what_may_be_resident() {
        let with = |container: &str, process: &str| {
            ceiling(|path| match path {
                "/proc/meminfo" => "MemTotal:  8000 kB\nSwapTotal:  1 kB\n".into(),
                "/proc/self/limits" => format!("Max address space  {process}  unlimited  bytes\n"),
                _ => container.into(),
            })
        };
        assert_eq!(with("max\n", "unlimited"), Some(8001 * 1024));
        assert_eq!(with("5000\n", "unlimited"), Some(6024));
        assert_eq!(with("5000\n", "3000"), Some(3000));
        assert_eq!(ceiling(|_| String::new()), None);
    }
}
