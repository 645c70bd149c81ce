//! The end of a printed profile, without which one that was cut short would lose keys in silence.
//!
//! A comment above the first key promises the end. A profile that makes no such promise, such as
//! one written by hand, needs none. Keys may be added below it.

use super::Machine;
use crate::diagnostic::Diagnostic;

const PROMISE: &str = "# A whole copy of this profile has the line \"# end of profile\".";
const END: &str = "# end of profile";

impl Machine {
    /// The `text` of a profile, marked so that [`Machine::read`] refuses a copy that is cut short.
    pub fn with_end(text: &str) -> String {
        let mut lines: Vec<_> =
            text.lines().filter(|line| ![PROMISE, END].contains(line)).collect();
        let comments = lines.iter().take_while(|line| line.starts_with('#')).count();
        lines.insert(comments, PROMISE);
        format!("{}\n\n{END}\n", lines.join("\n").trim_end())
    }
}

pub(super) fn check(file: &str, text: &str) -> Result<(), Diagnostic> {
    let has = |mark| text.lines().any(|line| line.trim() == mark);
    if has(PROMISE) && !has(END) {
        let message = format!("the profile was cut short: it lacks its line `{END}`");
        let remedy = "copy it again; if you shortened it yourself, put that line back";
        return Err(Diagnostic::new(file, message, remedy));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_printed_profile_that_is_cut_short_anywhere_is_refused() {
        let built_in = Machine::built_in().map(|(_, text)| text.to_owned());
        for text in built_in.chain([Machine::load("ev3").unwrap().to_toml()]) {
            let promised = text.find(PROMISE).unwrap() + PROMISE.len();
            for length in 0..text.trim_end().len() {
                let error = Machine::read("mine.toml", &text.as_bytes()[..length]).unwrap_err();
                let cause = if length < promised { "is empty" } else { "was cut short" };
                let error = error.to_string();
                assert!(error.contains("mine.toml") && error.contains(cause), "{length}: {error}");
            }
        }
    }

    #[test]
    fn keys_may_follow_the_end_and_marking_again_moves_it_below_them() {
        let text = Machine::with_end("# Mine.\nkerf = 1\n") + "speed = 2\n";
        assert_eq!(Machine::read("a", text.replace('\n', "\r\n").as_bytes()).unwrap().speed, 2.0);
        let expected = format!("# Mine.\n{PROMISE}\nkerf = 1\n\nspeed = 2\n\n{END}\n");
        assert_eq!(Machine::with_end(&text), expected);
    }
}
