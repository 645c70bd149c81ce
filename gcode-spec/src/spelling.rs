//! Which word a slip of the finger was meant to be.

/// One slip in a word of three letters scores 0.67; unrelated keys stay under 0.5.
const ALIKE: f64 = 0.6;

/// The one of `words` that `typed` was probably meant to be, in either case or cut short.
pub fn meant<'a>(typed: &str, words: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    let likeness = |word: &str| {
        let is_part = (typed.len() >= 3 && word.starts_with(&typed))
            || (typed.len() >= 4 && word.contains(&typed));
        strsim::normalized_damerau_levenshtein(&typed, word).max(if is_part { ALIKE } else { 0.0 })
    };
    let scored = words.into_iter().map(|word| (likeness(word), word));
    scored.filter(|own| own.0 >= ALIKE).min_by(|a, b| b.0.total_cmp(&a.0)).map(|own| own.1)
}

/// Lists what is allowed, after the one that `typed` was probably meant to be.
pub(crate) fn choices(typed: &str, allowed: &[&str], heading: &str) -> String {
    let list = format!("{heading} {}", allowed.join(", "));
    match meant(typed, allowed.iter().copied()) {
        Some(word) => format!("did you mean `{word}`? If not, {list}"),
        None => list,
    }
}
