//! Fits text to the screen: to the letters of its font, and to its rows.

use textwrap::core::Word;
use textwrap::{Options, WordSeparator, WordSplitter};

pub(super) const COLUMNS: usize = 29;

/// With what the font lacks spelt in Latin letters, since it would all be drawn alike.
pub(super) fn legible(text: &str) -> String {
    let mut spelt = String::new();
    for letter in text.chars() {
        match letter {
            ' '..='~' | 'À'..='ÿ' => spelt.push(letter),
            _ if letter.is_whitespace() => spelt.push(' '),
            _ if letter.is_control() => spelt.push('?'),
            _ => spelt.push_str(any_ascii::any_ascii_char(letter)),
        }
    }
    spelt
}

/// With the rows after the first set in, so that they are not taken for entries of their own.
pub(super) fn hanging(text: &str) -> Vec<String> {
    lines(text, "  ")
}

/// Broken at spaces, after the folders of a path, and inside any word that is longer than a row.
pub(super) fn lines(text: &str, indent: &str) -> Vec<String> {
    let words =
        WordSeparator::Custom(|line| Box::new(line.split_inclusive([' ', '/']).map(Word::from)));
    let options = Options::new(COLUMNS)
        .word_separator(words)
        .word_splitter(WordSplitter::NoHyphenation)
        .subsequent_indent(indent);
    textwrap::wrap(&legible(text), options).into_iter().map(String::from).collect()
}

/// Drops the middle of what is longer than `most` letters: files of one job differ at the end, and
/// jobs at the start.
pub(super) fn shortened(text: &str, most: usize) -> String {
    let letters: Vec<char> = legible(text).chars().collect();
    if letters.len() <= most {
        return letters.iter().collect();
    }
    let head = most * 2 / 5;
    let tail = &letters[letters.len() - most.saturating_sub(head + 2)..];
    letters[..head].iter().chain(&['.', '.']).chain(tail).collect()
}

/// As much of `text` as has room in `rows`, at least one, with `ending` after it.
pub(super) fn fitted(text: &str, ending: &str, rows: usize) -> String {
    let mut tries = (0..=rows * COLUMNS).rev().map(|most| shortened(text, most) + ending);
    tries.find(|text| hanging(text).len() <= rows).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_name_keeps_both_its_ends() {
        let short = shortened("skyraider/second attempt/fuselage/sheet-07.ngc", COLUMNS);
        assert_eq!(short, "skyraider/s..age/sheet-07.ngc");
        assert_eq!(short.len(), COLUMNS);
    }

    #[test]
    fn wrapping_loses_nothing_and_overfills_no_row() {
        let rows = lines(&format!("Line 7: {} is not a word of G-code.", "é".repeat(31)), "");
        let expected = ["Line 7:".into(), "é".repeat(29), "éé is not a word of G-code.".into()];
        assert_eq!(rows, expected);
    }
}
