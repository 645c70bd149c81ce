//! The text of a TOML file to its keys, or to a message that names the mistake in it.

use std::ops::Range;

use serde::de::DeserializeOwned;
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::diagnostic::{Diagnostic, line_around};
use crate::spelling::choices;

const BACKSLASH: &str = "between double quotes, a backslash begins an escape";
const SLASHES: &str = "write / for each \\ in a file's name, or put the name in 'single quotes'";

/// Reads `text`, as [`text_of`](crate::text_of) gives it. Messages call it `file`, unless that is
/// empty.
///
/// ```
/// let error = gcode_spec::read_toml::<toml::Table>("a.toml", "kerf = 1,5").unwrap_err();
/// assert_eq!((error.line, error.message.as_str()), (Some(1), "`1,5` has a decimal comma"));
/// ```
///
/// # Errors
/// When it is not TOML or not a `T`, or a backslash has turned part of a name into a control
/// character, as in `"foils\new.dat"`.
pub fn read_toml<T: DeserializeOwned>(file: &str, text: &str) -> Result<T, Diagnostic> {
    let explain = |error| explained(file, text, &error);
    let document = DeTable::parse(text).map_err(explain)?;
    match document.get_ref().values().find_map(|value| mangled(value, text)) {
        Some(span) => Err(Diagnostic::in_text(file, text, span, BACKSLASH, SLASHES)),
        None => T::deserialize(toml::Deserializer::from(document)).map_err(explain),
    }
}

impl Diagnostic {
    /// The key for which [`read_toml`] refused a file, if it did. The caller may know its home.
    pub fn unknown_key(&self) -> Option<&str> {
        self.message.strip_prefix("unknown key `")?.strip_suffix('`')
    }
}

/// The place of a string in which an escape stands for a control character.
fn mangled(value: &Spanned<DeValue>, text: &str) -> Option<Range<usize>> {
    match value.get_ref() {
        DeValue::String(own) => {
            let typed = text.get(value.span())?;
            own.contains(|c: char| c.is_control() && !typed.contains(c)).then(|| value.span())
        }
        DeValue::Array(items) => items.iter().find_map(|item| mangled(item, text)),
        DeValue::Table(table) => table.values().find_map(|item| mangled(item, text)),
        _ => None,
    }
}

/// The parser's or serde's error in plain words, with a remedy.
pub(crate) fn explained(file: &str, text: &str, error: &toml::de::Error) -> Diagnostic {
    let said = error.message().trim().replace(char::is_control, " ");
    let line = error.span().map_or("", |span| &text[line_around(text, span.start)]);
    let (message, remedy) = of_keys(&said).or_else(|| of_typing(&said, line)).unwrap_or_else(|| {
        let remedy = "numbers have a decimal point and no unit, text stands in quotes, and a list \
                      stands in [square brackets]";
        (said.clone(), remedy.into())
    });
    match error.span() {
        Some(span) => Diagnostic::in_text(file, text, span, message, remedy),
        None => Diagnostic::new(file, message, remedy),
    }
}

/// The message and the remedy for TOML that is sound, and has the wrong keys or values.
fn of_keys(said: &str) -> Option<(String, String)> {
    // Serde writes "unknown field `kref`, expected one of `kerf`, `speed`".
    let quoted: Vec<&str> = said.split('`').skip(1).step_by(2).collect();
    let (typed, allowed) = quoted.split_first().map_or(("", &[][..]), |(a, b)| (*a, b));
    let mut words = said.split([' ', ':']);
    Some(match (words.next()?, words.next()?) {
        ("unknown", "field") => {
            (format!("unknown key `{typed}`"), choices(typed, allowed, "the keys here are"))
        }
        ("unknown", "variant") => {
            (format!("unknown value `{typed}`"), choices(typed, allowed, "the values are"))
        }
        ("missing", "field") => {
            (format!("the key `{typed}` is missing"), "add it to the table that begins here".into())
        }
        ("duplicate", "key") => ("this key is given twice".into(), "delete one of the two".into()),
        ("invalid", "type" | "value") => {
            let (found, expected) = said.split_once(": ")?.1.rsplit_once(", expected ")?;
            of_kind(found, expected)
        }
        _ => return None,
    })
}

/// Both are in serde's words.
fn of_kind(found: &str, expected: &str) -> (String, String) {
    let (expected, remedy) = match expected {
        "f32" | "f64" => ("a number", "write it without quotes or a unit, as in 1.5"),
        "u8" | "u16" | "u32" | "u64" | "usize" => {
            ("a whole number, 0 or more", "write it in digits alone: no decimal point, no quotes")
        }
        "i8" | "i16" | "i32" | "i64" | "isize" => {
            ("a whole number", "write it in digits alone: no decimal point, no quotes")
        }
        "a boolean" => ("true or false", "write it in small letters and without quotes"),
        "a string" | "path string" => ("text", "put it in \"quotes\""),
        list if list == "a sequence" || list.starts_with("an array") => {
            ("a list", "put it in [square brackets], with commas between its items")
        }
        table if table.starts_with("struct ") => ("a table", "give its keys below a [heading]"),
        other => (other, ""),
    };
    let plain =
        [("floating point ", ""), ("integer ", ""), ("boolean ", ""), ("string", "the text")];
    let found = match found {
        "sequence" => "a list".into(),
        "map" => "a table".into(),
        _ => plain
            .iter()
            .find_map(|(from, to)| Some(format!("{to}{}", found.strip_prefix(from)?)))
            .unwrap_or(found.into()),
    };
    (format!("expected {expected}, found {found}"), remedy.into())
}

/// The message and the remedy for a line that is not TOML, where its cause can be seen.
fn of_typing(said: &str, line: &str) -> Option<(String, String)> {
    let pieces = || line.split(['"', '\'']);
    let unquoted = pieces().step_by(2).collect::<String>();
    let code = unquoted.split('#').next().unwrap_or_default();
    // A straight quote may open what a curly one was meant to close.
    let open = pieces().next_back().filter(|_| pieces().count() % 2 == 0).unwrap_or_default();
    let is_curly = |c: &char| "“”„‘’‚«»".contains(*c);
    if let Some(quote) = code.chars().chain(open.chars()).find(is_curly) {
        let message = format!("{quote} is a curly quote, as a word processor writes");
        return Some((message, format!("type a straight \" in place of U+{:04X}", quote as u32)));
    }
    // A backslash at the end of a folder's name swallows the closing quote.
    if said.contains("escape") || said.contains("unicode") || line.contains("\\\"") {
        return Some((BACKSLASH.into(), SLASHES.into()));
    }
    if code.contains('\\') {
        return Some(("a file's name stands in quotes".into(), SLASHES.into()));
    }
    if let Some(odd) = code.chars().find(|c| !c.is_ascii()) {
        let remedy =
            format!("type U+{:04X} again in plain ASCII, or put text in quotes", odd as u32);
        return Some(("the line has a character that TOML takes only in quotes".into(), remedy));
    }
    let value = code.split_once('=').filter(|(_, value)| !value.contains('['))?.1;
    let number = value.split([' ', '=', '}']).find(|word| has_decimal_comma(word))?;
    let remedy = format!("write {}", number.replacen(',', ".", 1));
    Some((format!("`{number}` has a decimal comma"), remedy))
}

fn has_decimal_comma(word: &str) -> bool {
    word.matches(',').count() == 1
        && !word.ends_with(',')
        && word.replace(',', ".").parse::<f64>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Debug, Default, PartialEq, serde::Deserialize)]
    #[serde(default, deny_unknown_fields)]
    struct Keys {
        model: String,
        outlines: Vec<String>,
        kerf: f64,
        count: usize,
    }

    #[track_caller]
    fn assert_told(line: &str, message: &str, remedy: &str) {
        let error = read_toml::<Keys>("a.toml", &format!("# one\n{line}\n")).unwrap_err();
        assert!(error.message.contains(message) && error.remedy.contains(remedy), "{error}");
        assert_eq!(error.line, Some(2), "{error}");
        assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'), "{error:?}");
    }

    #[test]
    fn a_path_with_backslashes_is_told_to_have_slashes_whatever_letters_follow_them() {
        for path in [r"C:\Users\a.stl", r"cad\wing.stl", r"cad\new.stl", r"a\tip.dat", r"cad\"] {
            assert_told(&format!("model = \"{path}\""), "a backslash", "write / for each \\");
            assert_told(&format!("outlines = [\"{path}\"]"), "a backslash", "'single quotes'");
            let keys: Keys = read_toml("", &format!("model = '{path}'")).unwrap();
            assert_eq!(keys.model, path);
        }
        assert_told(r"model = cad\wing.stl", "stands in quotes", "write /");
        assert_eq!(read_toml::<Keys>("", r#"model = "a\\new""#).unwrap().model, r"a\new");
    }

    #[test]
    fn a_slip_of_typing_is_named() {
        assert_told("model = “a.stl”", "curly quote", "U+201C");
        assert_told("model = \"a.stl”", "curly quote", "U+201D");
        assert_told("kerf\u{a0}= 1", "only in quotes", "U+00A0");
        assert_told("kerf = -1,5 # wide", "`-1,5` has a decimal comma", "write -1.5");
        assert_told("model = \"flügel\" x", "unexpected", "text stands in quotes");
    }

    #[test]
    fn a_wrong_key_or_kind_of_value_is_named() {
        assert_told("kref = 1", "unknown key `kref`", "did you mean `kerf`?");
        assert_told(
            "count = 80.0",
            "expected a whole number, 0 or more, found `80.0`",
            "no decimal",
        );
        assert_told("kerf = '1.5'", "expected a number, found the text \"1.5\"", "without quotes");
        assert_told("outlines = 'a'", "expected a list", "[square brackets]");
    }
}
