//! What the menu calls each file, so that no two look alike.

use std::collections::BTreeSet;

use super::text::fitted;

/// Enough for a job three folders deep. The summary must still have room for its other rows.
const MOST_ROWS: usize = 3;

pub(super) fn of(name: &str) -> String {
    fitted(name, "", MOST_ROWS)
}

/// A label for each of `names`. One that would look like an earlier one gets a number.
pub(super) fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let mut looks = BTreeSet::new();
    let label = |name| {
        let numbered = (2_u32..).map(|number| fitted(name, &format!(" ({number})"), MOST_ROWS));
        // A space cannot be seen at the end of a row, nor two be told from one at a glance.
        let is_new = |label: &String| looks.insert(label.replace(' ', ""));
        std::iter::once(of(name)).chain(numbered).find(is_new).unwrap_or_default()
    };
    names.map(label).collect()
}

#[cfg(test)]
mod tests {
    use super::super::text::hanging;
    use super::*;

    #[test]
    fn names_that_are_spelt_or_shortened_alike_are_numbered_and_keep_to_their_rows() {
        let long = |middle| format!("{0}{middle}{0}/sheet-01.ngc", "x".repeat(100));
        let names = ["крыло.ngc", "krylo.ngc", "kry lo.ngc", "киль.ngc", &long("a"), &long("b")];
        let labels = distinct(names.into_iter());
        assert_eq!(labels[..4], ["krylo.ngc", "krylo.ngc (2)", "kry lo.ngc (3)", "kil'.ngc"]);
        assert!(labels[4].ends_with("/sheet-01.ngc") && labels[5].ends_with("/sheet-01.ngc (2)"));
        assert!(labels.iter().all(|label| hanging(label).len() <= MOST_ROWS), "{labels:?}");
    }
}
