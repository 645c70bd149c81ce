//! Fixed-point numbers, because the brick has no floating-point unit.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub, SubAssign};

const BITS: u32 = 20;

/// A number in steps of about a millionth. Sums reach 8e12, which as a clock in seconds never
/// runs out. A product or a dividend must stay under 8e6.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fixed(i64);

impl Fixed {
    pub(crate) const ZERO: Fixed = Fixed(0);
    pub(crate) const ONE: Fixed = Fixed::whole(1);

    /// For constants and setting up: it uses floating point.
    pub(crate) const fn new(value: f64) -> Fixed {
        let half = if value < 0.0 { -0.5 } else { 0.5 };
        Fixed((value * (1 << BITS) as f64 + half) as i64)
    }

    pub(crate) const fn whole(value: i32) -> Fixed {
        Fixed((value as i64) << BITS)
    }

    /// Not for the loop: it uses floating point.
    pub(crate) const fn to_f64(self) -> f64 {
        self.0 as f64 / (1 << BITS) as f64
    }

    /// The nearest whole number.
    pub(crate) const fn round(self) -> i32 {
        ((self.0 + (1 << (BITS - 1))) >> BITS) as i32
    }

    pub(crate) const fn abs(self) -> Fixed {
        Fixed(self.0.abs())
    }

    /// Brought within `limit` of zero.
    pub(crate) fn within(self, limit: Fixed) -> Fixed {
        self.min(limit).max(-limit)
    }
}

/// The kernel's clock counts seconds and nanoseconds. Neither way needs a division.
#[cfg(target_os = "linux")]
impl Fixed {
    pub(crate) fn from_clock(seconds: i64, nanoseconds: i64) -> Fixed {
        const STEPS_IN_2_POW_32_NS: i64 = (1 << (BITS + 32)) / 1_000_000_000;
        Fixed((seconds << BITS) + ((nanoseconds * STEPS_IN_2_POW_32_NS) >> 32))
    }

    pub(crate) fn to_clock(self) -> (i64, i64) {
        (self.0 >> BITS, ((self.0 & ((1 << BITS) - 1)) * 1_000_000_000) >> BITS)
    }
}

impl Add for Fixed {
    type Output = Fixed;
    fn add(self, other: Fixed) -> Fixed {
        Fixed(self.0 + other.0)
    }
}

impl Sub for Fixed {
    type Output = Fixed;
    fn sub(self, other: Fixed) -> Fixed {
        Fixed(self.0 - other.0)
    }
}

impl Mul for Fixed {
    type Output = Fixed;
    /// Rounds to the nearest step, so that sums of products do not drift.
    fn mul(self, other: Fixed) -> Fixed {
        Fixed((self.0 * other.0 + (1 << (BITS - 1))) >> BITS)
    }
}

impl Div for Fixed {
    type Output = Fixed;
    fn div(self, other: Fixed) -> Fixed {
        Fixed((self.0 * (1 << BITS)) / other.0)
    }
}

impl Neg for Fixed {
    type Output = Fixed;
    fn neg(self) -> Fixed {
        Fixed(-self.0)
    }
}

impl AddAssign for Fixed {
    fn add_assign(&mut self, other: Fixed) {
        self.0 += other.0;
    }
}

impl SubAssign for Fixed {
    fn sub_assign(&mut self, other: Fixed) {
        self.0 -= other.0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn products_and_quotients_keep_their_sign_and_fraction() {
        assert_eq!(Fixed::new(-2.5) * Fixed::new(1000.25), Fixed::new(-2500.625));
        assert_eq!(Fixed::whole(-3) / Fixed::whole(8), Fixed::new(-0.375));
        assert_eq!([-1.6, -1.4, 1.4, 1.6].map(|x| Fixed::new(x).round()), [-2, -1, 1, 2]);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn the_clock_keeps_its_microseconds_after_a_year() {
        let year = 365 * 86_400;
        let passed = Fixed::from_clock(year + 1, 2_000_000) - Fixed::from_clock(year, 997_000_000);
        assert!((passed - Fixed::new(0.005)).abs() <= Fixed::new(2e-6));
        let (seconds, nanoseconds) = Fixed::from_clock(year, 999_999_999).to_clock();
        assert!(seconds == year && (999_998_000..1_000_000_000).contains(&nanoseconds));
    }
}
