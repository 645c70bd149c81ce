//! A sum of a file that the file itself holds. It shows that we wrote it, and that nobody has
//! changed it since.

use std::io::{self, Read};

use sha2::{Digest, Sha256};

const MARK: &str = "stl2gcode:";

/// Half of a SHA-256, so that a seal fits in the shortest line of G-code.
const DIGITS: usize = 32;

/// The SHA-256 of these bytes, end to end, in hexadecimal.
pub(crate) fn sha256_of(pieces: &[&[u8]]) -> String {
    hexadecimal(pieces.iter().fold(Sha256::new(), Digest::chain_update))
}

/// The SHA-256 of a file that may be too large to hold twice.
pub(crate) fn sha256_in(mut file: impl Read) -> io::Result<String> {
    let (mut sum, mut piece) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut piece)? {
            0 => return Ok(hexadecimal(sum)),
            count => sum.update(&piece[..count]),
        }
    }
}

fn hexadecimal(sum: Sha256) -> String {
    sum.finalize().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The word to put between the two halves of a file.
pub(crate) fn seal_between(before: &[u8], after: &[u8]) -> String {
    format!("{MARK}{}", &sha256_of(&[before, after])[..DIGITS])
}

/// Whether its last seal is that of all the rest. An earlier one may be part of a quoted file.
pub(crate) fn is_sealed(file: &[u8]) -> bool {
    let length = MARK.len() + DIGITS;
    let is_seal = |word: &[u8]| {
        word.strip_prefix(MARK.as_bytes()).is_some_and(|sum| sum.iter().all(u8::is_ascii_hexdigit))
    };
    file.windows(length).rposition(is_seal).is_some_and(|at| {
        seal_between(&file[..at], &file[at + length..]).as_bytes() == &file[at..at + length]
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_of_any_byte_breaks_the_seal() {
        let file = format!("one {} two", seal_between(b"one ", b" two")).into_bytes();
        assert!(is_sealed(&file));
        for at in 0..file.len() {
            let mut changed = file.clone();
            changed[at] ^= 1;
            assert!(!is_sealed(&changed), "{at}");
        }
    }
}
