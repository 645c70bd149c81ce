//! The width of the slot that the wire melts, square to the wire.

/// Constant, or by the wire's local speed.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Kerf {
    /// The width that a job states. It holds at any speed if there is no table.
    pub(crate) stated: f64,
    /// Pairs of speed and width, by rising speed.
    pub(crate) by_speed: Vec<[f64; 2]>,
}

impl Kerf {
    pub(crate) fn new(stated: f64, by_speed: &[[f64; 2]]) -> Kerf {
        let mut by_speed = by_speed.to_vec();
        by_speed.sort_by(|a, b| a[0].total_cmp(&b[0]));
        Kerf { stated, by_speed }
    }

    /// Whether a slower wire melts more.
    pub(crate) fn varies(&self) -> bool {
        !self.by_speed.is_empty()
    }

    /// Linear between the table's rows, and flat beyond them.
    pub(crate) fn at(&self, speed: f64) -> f64 {
        let table = &self.by_speed;
        let faster = table.partition_point(|row| row[0] < speed);
        match (faster.checked_sub(1).map(|slower| table[slower]), table.get(faster)) {
            (Some(a), Some(b)) => a[1] + (b[1] - a[1]) * (speed - a[0]) / (b[0] - a[0]),
            (Some(row), None) | (None, Some(&row)) => row[1],
            (None, None) => self.stated,
        }
    }

    pub(crate) fn narrowest(&self) -> f64 {
        self.by_speed.iter().map(|row| row[1]).reduce(f64::min).unwrap_or(self.stated)
    }

    pub(crate) fn widest(&self) -> f64 {
        self.by_speed.iter().map(|row| row[1]).reduce(f64::max).unwrap_or(self.stated)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_kerf_is_linear_within_its_table_and_flat_beyond() {
        let kerf = Kerf::new(9.0, &[[3.0, 1.0], [1.0, 2.0]]);
        let widths = [0.0, 1.0, 2.5, 3.0, f64::INFINITY].map(|speed| kerf.at(speed));
        assert_eq!(widths, [2.0, 2.0, 1.25, 1.0, 1.0]);
        assert_eq!([kerf.narrowest(), kerf.widest()], [1.0, 2.0]);
        assert_eq!(Kerf::new(1.5, &[]).at(4.0), 1.5);
    }
}
