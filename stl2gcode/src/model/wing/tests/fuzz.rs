//! Damaged files of every kind are read or refused, and never crash. `PROPTEST_CASES` sets how many.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::drawings::{BLOCK, LOOSE, QUARTER, SVG};
use super::panels::{GROOVE, TAPERED};
use super::*;

const WORDS: [&str; 22] = [
    "", "0", "-0", "1", "-1", "2", "0.1", "0.5", "7", "40", "999", "10000", "1e-9", "1e-300",
    "1e11", "-1e38", "nan", "inf", "\n", ",", "\"", "é",
];

/// Two places among the words of a file, a word, and what to do with them.
type Edit = (Index, Index, &'static str, u8);

fn damaged(text: &str, edits: &[Edit]) -> String {
    let parts = |c: char| c.is_whitespace() || "\"()".contains(c);
    let mut words: Vec<String> = text.split_inclusive(parts).map(String::from).collect();
    for (at, other, word, how) in edits {
        let numbers: Vec<usize> =
            (0..words.len()).filter(|&i| words[i].contains(char::is_numeric)).collect();
        let Some(&number) = numbers.get(at.index(numbers.len().max(1))) else { break };
        let (at, other) = (at.index(words.len()), other.index(words.len()));
        match how {
            0 => words.swap(at, other),
            1 => drop(words.drain(at.min(other)..at.max(other))),
            2 => words.extend_from_within(at.min(other)..at.max(other)),
            _ => {
                words[number] = format!("{word}{}", words[number].trim_start_matches(|c| !parts(c)))
            }
        }
    }
    words.concat()
}

fn outlines() -> [String; 4] {
    let fitted =
        "0 SPLINE 70 1 71 3 11 5 21 25 11 15 21 25 11 10 21 35 0 INSERT 2 Loch 10 80 20 20 50 30";
    let points = selig(&stations(9), |x| [-half_0012(x), half_0012(x)]);
    let lednicer = format!(
        "10. 10.\n{}\n{}",
        rows(&points[..10]),
        rows(&Vec::from_iter(points[9..].iter().rev().copied()))
    );
    [rows(&points), lednicer, dxf(4, BLOCK, &format!("{LOOSE} {QUARTER} {fitted}")), SVG.into()]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: proptest::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_or_gives_a_closed_mesh(
        kind in 0..5usize,
        edits in prop::collection::vec((any::<Index>(), any::<Index>(), select(&WORDS[..]), 0..12u8), 1..4),
    ) {
        let result = match outlines().get(kind) {
            Some(outline) => opened(&TAPERED.replace("naca0012", "o").replace("twist", "#"), damaged(outline, &edits).as_bytes()),
            None => {
                let spar = "[[spar]]\ndiameter = 8\nshare = 0.3\nto = 400\n";
                opened(&damaged(&format!("trailing_edge = 1\n{TAPERED}{GROOVE}{spar}"), &edits), b"")
            }
        };
        if let Ok(model) = result {
            prop_assert!(model.mesh.vertices.iter().all(|vertex| vertex.coords.norm() < 40_000.0));
            prop_assert_eq!(Slicer::new(model.mesh, false).repairs.open_edges, 0);
        }
    }
}
