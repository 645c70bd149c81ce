//! Counts, lengths and times as people read them.

pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// As in "a, b and c".
pub(super) fn listed(things: impl IntoIterator<Item = impl ToString>) -> String {
    match &Vec::from_iter(things.into_iter().map(|thing| thing.to_string()))[..] {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        few => few.concat(),
    }
}

/// A message of the command line, with a capital and a full stop.
pub(super) fn sentence(message: &str) -> String {
    let mut letters = message.trim_end_matches('.').chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).chain(['.']).collect()
}

pub(crate) fn duration(seconds: f64) -> String {
    let (whole, minutes) = (seconds.round() as u64, (seconds / 60.0).round() as u64);
    match whole {
        0..60 => format!("{whole} s"),
        60..3600 => format!("{} min {:02} s", whole / 60, whole % 60),
        _ => format!("{} h {:02} min", minutes / 60, minutes % 60),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_duration_never_shows_sixty_of_anything() {
        let shown = [59.4, 59.6, 1043.2, 3599.7, 7190.0].map(super::duration);
        assert_eq!(shown, ["59 s", "1 min 00 s", "17 min 23 s", "1 h 00 min", "2 h 00 min"]);
    }
}
