//! Numbers distinct vertices in order of first use.
//!
//! A large mesh's table is far bigger than the processor's cache, and a general hash map waits
//! for memory at every look-up. This one fetches a whole batch of slots at once, which makes
//! reading a million facets twice as fast.

use std::hint::black_box;

use nalgebra::Point3;

/// The bits of x, y and z in one number, which is compared in a step or two.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Key(u128);

/// A slot holds a key in so many bits, and its number plus one above them. It is zero when free.
const KEY_BITS: u32 = 96;

/// Open addressing over a power of two of slots, at most three quarters full.
#[derive(Default)]
pub(super) struct VertexTable {
    slots: Vec<u128>,
    used: usize,
}

impl Key {
    pub(super) fn new([x, y, z]: [f32; 3]) -> Key {
        // Adding zero turns -0 into 0.
        let bits = |value: f32| u128::from((value + 0.0).to_bits());
        Key(bits(x) | bits(y) << 32 | bits(z) << 64)
    }

    pub(super) fn point(self) -> Point3<f64> {
        let value = |shift: u32| f64::from(f32::from_bits((self.0 >> shift) as u32));
        Point3::new(value(0), value(32), value(64))
    }

    fn in_slot(slot: u128) -> Key {
        Key(slot & ((1 << KEY_BITS) - 1))
    }

    /// Round coordinates differ only in their high bits, so each step folds those down again.
    fn hash(self) -> usize {
        let mix = |word: u64| {
            let product = u128::from(word) * 0x9e37_79b9_7f4a_7c15;
            product as u64 ^ (product >> 64) as u64
        };
        mix(mix(self.0 as u64) ^ (self.0 >> 64) as u64) as usize
    }
}

impl VertexTable {
    /// Makes room for `more` new keys.
    pub(super) fn reserve(&mut self, more: usize) {
        let needed = ((self.used + more) * 4 / 3 + 1).next_power_of_two();
        if needed > self.slots.len() {
            let old = std::mem::replace(&mut self.slots, vec![0; needed]);
            // The system maps a fresh page twice if it is read before it is written.
            self.slots.iter_mut().step_by(256).for_each(|slot| *slot = black_box(0));
            for slot in old.into_iter().filter(|&slot| slot != 0) {
                *self.slot(Key::in_slot(slot), Key::in_slot(slot).hash()) = slot;
            }
        }
    }

    /// Calls `each` with every key's number. A new key gets the count of those before it.
    pub(super) fn number(&mut self, keys: &[Key], mut each: impl FnMut(Key, u32)) {
        self.reserve(keys.len());
        // These loads do not depend on each other, so the processor overlaps their waits.
        let last = self.slots.len() - 1;
        let homes: Vec<usize> = keys.iter().map(|key| key.hash() & last).collect();
        black_box(homes.iter().fold(0, |all, &home| all | self.slots[home] as u64));
        for (&key, home) in keys.iter().zip(homes) {
            let next = self.used as u32;
            let slot = self.slot(key, home);
            if *slot == 0 {
                *slot = key.0 | u128::from(next + 1) << KEY_BITS;
            }
            let number = (*slot >> KEY_BITS) as u32 - 1;
            self.used += usize::from(number == next);
            each(key, number);
        }
    }

    /// The slot that holds `key`, or else the free one where it belongs.
    fn slot(&mut self, key: Key, hash: usize) -> &mut u128 {
        let last = self.slots.len() - 1;
        let mut place = hash & last;
        while Key::in_slot(self.slots[place]) != key && self.slots[place] != 0 {
            place = (place + 1) & last;
        }
        &mut self.slots[place]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_keep_their_numbers_while_the_table_grows() {
        let key = |n: u32| Key::new([n % 17, n / 17 % 17, n / 289].map(|value| value as f32));
        let keys: Vec<Key> = (0..4000).chain((0..4000).rev()).map(key).collect();
        let (mut table, mut numbers) = (VertexTable::default(), Vec::new());
        for batch in keys.chunks(100) {
            table.number(batch, |_, number| numbers.push(number));
        }
        assert!(numbers.into_iter().eq((0..4000).chain((0..4000).rev())));
    }
}
