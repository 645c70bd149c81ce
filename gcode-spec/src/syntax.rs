//! One line of text to words and comments, each with its place. No meaning is given yet.

use std::ops::Range;

use nom::branch::alt;
use nom::bytes::complete::{take_till, take_while};
use nom::character::complete::{char, digit0, digit1, one_of, satisfy};
use nom::combinator::{opt, rest, verify};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use crate::diagnostic::Remark;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Word(Word),
    /// Without its parentheses or semicolon.
    Comment(&'a str, Range<usize>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Word {
    /// In upper case.
    pub(crate) letter: u8,
    /// `None` for a bare letter, as in `G28 X Y`.
    pub(crate) value: Option<f64>,
    pub(crate) span: Range<usize>,
}

type Parsed<'a, T> = IResult<&'a str, T, ()>;

/// Splits `line` into tokens, and adds its harmless oddities to `warnings`.
pub(crate) fn tokens<'a>(
    line: &'a str,
    warnings: &mut Vec<Remark>,
) -> Result<Vec<Token<'a>>, Remark> {
    let mut tokens = Vec::with_capacity(8);
    let mut input = line.trim_start();
    while !input.is_empty() {
        let span_to = |after: &str| line.len() - input.len()..line.len() - after.len();
        let after = if let Ok((after, (letter, number))) = word(input) {
            let span = span_to(after);
            if number.is_some_and(|number| number.has_comma) {
                let message = "a comma is read as a decimal point";
                warnings.push(Remark::new(&span, message, "controllers need a point"));
            }
            tokens.push(Token::Word(Word { letter, value: number.map(Number::value), span }));
            after
        } else if let Ok((after, text)) = comment(input) {
            if input.starts_with('(') && text.contains('(') {
                let message = "a comment has parentheses inside it";
                warnings.push(Remark::new(&span_to(after), message, "controllers refuse this"));
            }
            tokens.push(Token::Comment(text, span_to(after)));
            after
        } else {
            return Err(unexpected(input, line.len() - input.len()));
        };
        input = after.trim_start();
    }
    Ok(tokens)
}

fn word(input: &str) -> Parsed<'_, (u8, Option<Number<'_>>)> {
    let letter = satisfy(|c| c.is_ascii_alphabetic()).map(|c| c.to_ascii_uppercase() as u8);
    (letter, opt(preceded(take_while(|c| c == ' ' || c == '\t'), number))).parse(input)
}

#[derive(Clone, Copy)]
struct Number<'a> {
    negative: bool,
    whole: &'a str,
    fraction: &'a str,
    has_comma: bool,
}

/// Not nom's own `double`, which would take `X1E5` and `Xinf` for one word each.
fn number(input: &str) -> Parsed<'_, Number<'_>> {
    let fraction = alt(((char('.'), digit0), (char(','), digit1)));
    let parts = (opt(one_of("+-")), digit0, opt(fraction));
    let number = parts.map(|(sign, whole, fraction)| {
        let (mark, fraction) = fraction.unwrap_or(('.', ""));
        Number { negative: sign == Some('-'), whole, fraction, has_comma: mark == ',' }
    });
    verify(number, |number| !(number.whole.is_empty() && number.fraction.is_empty())).parse(input)
}

impl Number<'_> {
    /// Integer arithmetic and one division, since the brick has no floating-point unit.
    /// Correctly rounded up to 15 digits; infinite from 19 digits before the point.
    fn value(self) -> f64 {
        const MOST_DIGITS: usize = 18;
        let whole = self.whole.trim_start_matches('0');
        let Some(room) = MOST_DIGITS.checked_sub(whole.len()) else { return f64::INFINITY };
        let fraction = &self.fraction[..self.fraction.len().min(room)];
        let digits = whole.bytes().chain(fraction.bytes());
        let digits = digits.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
        let signed = if self.negative { -digits } else { digits };
        signed as f64 / 10_i64.pow(fraction.len() as u32) as f64
    }
}

fn comment(input: &str) -> Parsed<'_, &str> {
    alt((preceded(char(';'), rest), parenthesised)).parse(input)
}

/// Counts depth in a loop, so that no nesting can exhaust the stack.
fn parenthesised(input: &str) -> Parsed<'_, &str> {
    let (inside, _) = char('(').parse(input)?;
    let (mut after, mut depth) = (inside, 1);
    while depth > 0 {
        let (next, mark) =
            preceded(take_till(|c| c == '(' || c == ')'), one_of("()")).parse(after)?;
        depth += if mark == '(' { 1 } else { -1 };
        after = next;
    }
    Ok((after, &inside[..inside.len() - after.len() - 1]))
}

fn unexpected(input: &str, at: usize) -> Remark {
    let found = input.chars().next().unwrap_or_default();
    let span = at..at + found.len_utf8();
    let (message, remedy) = match found {
        '(' => ("this comment is never closed".into(), "end it with `)` on the same line"),
        '#' | '[' | '<' => {
            ("parameters and expressions are not supported".into(), "write the numbers out")
        }
        '/' if at == 0 => (
            "whether a line that starts with `/` runs depends on a switch of the controller".into(),
            "remove the `/`, or the line",
        ),
        '$' => ("a `$` command is not G-code".into(), "send it to the controller by itself"),
        '0'..='9' | '.' | ',' | '+' | '-' => (
            format!("`{found}` belongs to no word"),
            "a word is a letter and one number, with no space inside the number, as in X-12.5",
        ),
        _ => (
            format!("unexpected character `{}`", found.escape_default()),
            "remove it, or put it in a comment",
        ),
    };
    Remark::new(&span, message, remedy)
}

/// A number as G-code writes it: with no exponent, no trailing zeros and no minus before zero.
pub(crate) fn decimal(value: f64, decimals: usize) -> String {
    let text = format!("{value:.decimals$}");
    let text = if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.') } else { &text };
    if text == "-0" { "0" } else { text }.to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn word_of(letter: u8, value: Option<f64>, span: Range<usize>) -> Token<'static> {
        Token::Word(Word { letter, value, span })
    }

    #[test]
    fn tokens_keep_their_places() {
        let expected = [
            word_of(b'G', Some(1.0), 1..4),
            word_of(b'X', Some(-0.5), 4..9),
            Token::Comment("é", 10..14),
            word_of(b'Y', None, 14..15),
            Token::Comment(" (open", 16..23),
        ];
        assert_eq!(tokens(" g01X -.5 (é)y ; (open", &mut Vec::new()).unwrap(), expected);
    }

    #[test]
    fn an_exponent_is_a_second_word() {
        let expected = [word_of(b'X', Some(1.0), 0..2), word_of(b'E', Some(5.0), 2..4)];
        assert_eq!(tokens("X1E5", &mut Vec::new()).unwrap(), expected);
    }

    #[test]
    fn numbers_equal_the_standard_librarys() {
        for text in ["0", "+7", "5.", ".1", "-0.000", "000123.4560", "14.1916133242", "0.0000123"] {
            assert_eq!(number(text).unwrap().1.value(), text.parse::<f64>().unwrap(), "{text}");
        }
        let long = number("0.333333333333333333333333333333").unwrap().1.value();
        assert!((long - 1.0 / 3.0).abs() < 1e-15);
    }
}
