//! Puts a seal into a file, where readers of its format pass over it.

use crate::job::{is_sealed, seal_between};

/// The length of a binary STL's header, which is free for any text.
const STL_HEADER: usize = 80;

/// A file of a format that has no place for a seal comes back as it is.
pub(super) fn stamped(file: &[u8]) -> Vec<u8> {
    let last = |word: &str| file.windows(word.len()).rposition(|own| own == word.as_bytes());
    let around = |at: usize, open: &str, close: &str| {
        join(&[&file[..at], open.as_bytes()].concat(), &[close.as_bytes(), &file[at..]].concat())
    };
    let stamped = match file {
        _ if is_sealed(file) => None,
        [b'<', ..] => last("</").map(|at| around(at, "<!-- ", " -->\n")),
        [b'%', b'P', b'D', b'F', ..] => last("startxref").map(|at| around(at, "% ", "\n")),
        [b'{', ..] => last("\n}").map(|at| around(at, ",\n  \"seal\": \"", "\"")),
        _ if file.starts_with(&[0; STL_HEADER]) => {
            Some(join(b"", &file[seal_between(b"", b"").len()..]))
        }
        // G-code ends with the count of its moves, in one of two kinds of comment.
        _ => (last("(stl2gcode moves=").map(|at| around(at, "(", ")\n")))
            .or_else(|| last("; stl2gcode moves=").map(|at| around(at, "; ", "\n"))),
    };
    stamped.unwrap_or_else(|| file.into())
}

/// A rule for make has no seal, since not all its readers take comments. Ours names each input
/// twice and holds nothing else, so that an edit shows all the same.
pub(super) fn is_plain_rule(file: &[u8]) -> bool {
    let mut lines = str::from_utf8(file).unwrap_or_default().lines();
    let listed = lines.next().and_then(|rule| rule.split_once(": "));
    let again: Option<Vec<&str>> = lines.map(|line| line.strip_suffix(':')).collect();
    listed.zip(again).is_some_and(|((_, listed), again)| listed == again.join(" "))
}

fn join(before: &[u8], after: &[u8]) -> Vec<u8> {
    [before, seal_between(before, after).as_bytes(), after].concat()
}
