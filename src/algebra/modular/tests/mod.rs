//! The fast routines modulo a prime against plain ones, on every instruction set that this
//! processor has.

mod bases;
mod kernels;
mod products;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::field::Field;
use super::matrix::Matrix;
use super::poly::Poly;
use super::primes;
use super::simd::{Instructions, UNDER_TEST};

/// Tiny, with and without roots of unity, and on both sides of each limit in the kernels.
const MODULI: [u64; 13] = [
    2,
    3,
    257,
    998_244_353,
    (1 << 31) - 1,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 52) - 47,
    49 * (1 << 54) + 1,
    (1 << 60) - 93,
    (1 << 60) + 33,
    4_179_340_454_199_820_289,
    (1 << 62) - 57,
];

const SETS: [Instructions; 3] = [
    Instructions::Portable,
    Instructions::Avx2,
    Instructions::Avx512,
];

struct Sample {
    field: Field,
    rng: TestRng,
}

impl Sample {
    fn below(&mut self, bound: usize) -> usize {
        self.rng.next_u64() as usize % bound
    }

    /// Often all of the largest residue, or of the largest with a sign, which is what overflows.
    fn residues(&mut self, length: usize) -> Vec<u64> {
        let (modulus, style) = (self.field.modulus(), self.below(10));
        let value = |word: u64| match style {
            0 => modulus - 1,
            2 => modulus / 2,
            3 => (modulus / 2 + word % 2) % modulus,
            1 if !word.is_multiple_of(4) => 0,
            _ => word % modulus,
        };
        (0..length).map(|_| value(self.rng.next_u64())).collect()
    }

    fn poly(&mut self, longest: usize) -> Poly {
        let length = if self.below(2) == 0 {
            longest
        } else {
            self.below(longest + 1)
        };
        self.residues(length)
    }

    fn matrix(&mut self, rows: usize, columns: usize, longest: usize) -> Matrix {
        (0..rows)
            .map(|_| (0..columns).map(|_| self.poly(longest)).collect())
            .collect()
    }
}

thread_local! {
    /// The thread of a test and one more, so that both can be held to one instruction set.
    static POOL: rayon::ThreadPool = {
        let builder = rayon::ThreadPoolBuilder::new().num_threads(2);
        builder.use_current_thread().build().unwrap()
    };
}

fn hold_to(set: Instructions) {
    POOL.with(|pool| pool.broadcast(|_| UNDER_TEST.set(Some(set))));
}

/// Also picks the instruction set for the test that follows.
fn sample(seed: u64) -> Sample {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(4));
    hold_to(SETS[rng.next_u32() as usize % SETS.len()]);
    let field = match MODULI.get(rng.next_u32() as usize % (MODULI.len() + 2)) {
        Some(&modulus) => Field::new(modulus),
        None => primes::nth(0),
    };
    Sample {
        field: field.unwrap(),
        rng,
    }
}
