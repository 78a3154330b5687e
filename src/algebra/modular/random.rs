//! Seeded pseudo-random residues, the same on every machine.

use super::field::Field;

/// The SplitMix64 generator.
pub(crate) struct Random(pub(crate) u64);

impl Random {
    pub(crate) fn word(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ (mixed >> 31)
    }

    pub(crate) fn residue(&mut self, field: Field) -> u64 {
        ((u128::from(self.word()) * u128::from(field.modulus())) >> 64) as u64
    }

    pub(crate) fn residues(&mut self, field: Field, count: usize) -> Vec<u64> {
        (0..count).map(|_| self.residue(field)).collect()
    }
}
