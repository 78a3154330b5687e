//! Number-theoretic transforms of power-of-two length.
//!
//! Block k of any layer holds a polynomial modulo x^(2h) - w[k]^2 and is split into blocks 2k and
//! 2k+1, modulo x^h - w[k] and x^h + w[k]. The order of the values depends on the vector width;
//! products do not.

use std::sync::{Arc, Mutex, PoisonError};

use super::field::Field;
use super::poly::{self, Poly};
use super::simd::butterflies::Butterflies;
use super::simd::{self, Kernel, Lanes, MAX_WIDTH};

/// The last layers work on four vectors at once.
pub(super) const MIN_SIZE: usize = 4 * MAX_WIDTH;
/// A block of this many words is finished while it is in the first-level cache.
const CACHED_WORDS: usize = 2048;
const CACHED_PLANS: usize = 12;

/// The roots w[k], with their quotients.
pub(super) struct Roots {
    values: Vec<u64>,
    quotients: Vec<u64>,
}

impl Roots {
    /// `root` has order `size`.
    fn new(field: Field, root: u64, size: usize) -> Roots {
        let mut values = vec![1];
        while values.len() < size / 2 {
            let known = values.len();
            values.extend_from_within(..);
            field.scale(
                &mut values[known..],
                field.pow(root, (size / 4 / known) as u64),
            );
        }
        Roots {
            quotients: values.iter().map(|&value| field.quotient(value)).collect(),
            values,
        }
    }

    #[inline(always)]
    fn one<L: Lanes>(&self, lanes: L, block: usize) -> L::Factor {
        lanes.factor(
            lanes.splat(self.values[block]),
            lanes.splat(self.quotients[block]),
        )
    }

    /// The roots of `block` and of its halves.
    #[inline(always)]
    fn three<L: Lanes>(&self, lanes: L, block: usize) -> [L::Factor; 3] {
        [
            self.one(lanes, block),
            self.one(lanes, 2 * block),
            self.one(lanes, 2 * block + 1),
        ]
    }

    /// The roots of the `parts` parts of `block`, one a lane.
    #[inline(always)]
    fn several<L: Lanes>(&self, lanes: L, block: usize, parts: usize) -> L::Factor {
        let first = block * parts;
        lanes.factor(
            lanes.repeat(&self.values[first..], parts),
            lanes.repeat(&self.quotients[first..], parts),
        )
    }
}

/// What the transforms modulo one prime need, up to some size.
pub(super) struct Plan {
    pub(super) field: Field,
    pub(super) forward: Roots,
    pub(super) backward: Roots,
}

static PLANS: Mutex<Vec<Arc<Plan>>> = Mutex::new(Vec::new());

impl Plan {
    /// `size` is a power of two, at least `MIN_SIZE`, that divides p - 1.
    pub(super) fn get(field: Field, size: usize) -> Arc<Plan> {
        let mut plans = PLANS.lock().unwrap_or_else(PoisonError::into_inner);
        let known = plans
            .iter()
            .position(|plan| plan.field == field)
            .map(|position| plans.remove(position));
        let plan = known
            .filter(|plan| 2 * plan.forward.values.len() >= size)
            .unwrap_or_else(|| {
                let order = field.modulus() - 1;
                let non_square = (2..order)
                    .find(|&base| field.pow(base, order / 2) != 1)
                    .expect("p is an odd prime");
                let root = field.pow(non_square, order / size as u64);
                let (forward, backward) = (
                    Roots::new(field, root, size),
                    Roots::new(field, field.inv(root), size),
                );
                Arc::new(Plan {
                    field,
                    forward,
                    backward,
                })
            });
        plans.insert(0, plan.clone());
        plans.truncate(CACHED_PLANS);
        plan
    }
}

/// The values of `a` at all the `size`-th roots of unity, in the order that `coefficients` expects.
///
/// `size` is a power of two that divides p - 1, and `field` is one of `primes::stream`.
pub(crate) fn values(field: Field, a: &[u64], size: usize) -> Vec<u64> {
    let (plan, mut data) = (Plan::get(field, size.max(MIN_SIZE)), vec![0; size]);
    a.chunks(size)
        .for_each(|wrapped| field.add_multiple(&mut data, 1, wrapped));
    transform::<true>(field, &mut data, &plan.forward);
    data
}

/// The polynomial of least degree that has these `values`.
pub(crate) fn coefficients(field: Field, mut values: Vec<u64>) -> Poly {
    let size = values.len();
    transform::<false>(
        field,
        &mut values,
        &Plan::get(field, size.max(MIN_SIZE)).backward,
    );
    field.scale(&mut values, field.neg((field.modulus() - 1) / size as u64));
    poly::trimmed(values)
}

/// Forward, from coefficients below 4p to values below p. Backward, from values below 2p to the
/// coefficients times their number, below 2p.
pub(super) fn transform<const FORWARD: bool>(field: Field, data: &mut [u64], roots: &Roots) {
    match data.len() {
        0 | 1 => {}
        2 => data.copy_from_slice(&[field.add(data[0], data[1]), field.sub(data[0], data[1])]),
        3..MIN_SIZE => simd::run_up_to(
            simd::Instructions::Portable,
            field,
            Transform::<FORWARD> { data, roots },
        ),
        _ => simd::run(field, Transform::<FORWARD> { data, roots }),
    }
}

#[inline(always)]
fn two_layers<L: Lanes, const FORWARD: bool>(
    lanes: L,
    [a, b, c, d]: [L::Vector; 4],
    [outer, left, right]: [L::Factor; 3],
) -> [L::Vector; 4] {
    let steps = lanes.butterflies();
    if FORWARD {
        let ((a, c), (b, d)) = (steps.split((a, c), outer), steps.split((b, d), outer));
        let ((a, b), (c, d)) = (
            steps.split_again((a, b), left),
            steps.split_again((c, d), right),
        );
        [a, b, c, d]
    } else {
        let ((a, b), (c, d)) = (steps.merge((a, b), left), steps.merge((c, d), right));
        let ((a, c), (b, d)) = (steps.merge((a, c), outer), steps.merge((b, d), outer));
        [a, b, c, d]
    }
}

#[inline(always)]
fn radix_two<L: Lanes, const FORWARD: bool>(lanes: L, data: &mut [u64], root: L::Factor) {
    let (steps, (low, high)) = (lanes.butterflies(), data.split_at_mut(data.len() / 2));
    for (low, high) in low
        .chunks_exact_mut(L::WIDTH)
        .zip(high.chunks_exact_mut(L::WIDTH))
    {
        let pair = (lanes.load(low), lanes.load(high));
        let (x, y) = if FORWARD {
            steps.split(pair, root)
        } else {
            steps.merge(pair, root)
        };
        lanes.store(low, x);
        lanes.store(high, y);
    }
}

#[inline(always)]
fn radix_four<L: Lanes, const FORWARD: bool>(lanes: L, data: &mut [u64], roots: [L::Factor; 3]) {
    let quarter = data.len() / 4;
    let (low, high) = data.split_at_mut(2 * quarter);
    let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
    let low = a
        .chunks_exact_mut(L::WIDTH)
        .zip(b.chunks_exact_mut(L::WIDTH));
    for ((a, b), (c, d)) in low.zip(
        c.chunks_exact_mut(L::WIDTH)
            .zip(d.chunks_exact_mut(L::WIDTH)),
    ) {
        let loaded = [lanes.load(a), lanes.load(b), lanes.load(c), lanes.load(d)];
        let result = two_layers::<L, FORWARD>(lanes, loaded, roots);
        lanes.store(a, result[0]);
        lanes.store(b, result[1]);
        lanes.store(c, result[2]);
        lanes.store(d, result[3]);
    }
}

/// All the layers of a block of four vectors. Zipping two vectors lines up the pairs of the next
/// layer.
#[inline(always)]
fn leaf<L: Lanes, const FORWARD: bool>(lanes: L, data: &mut [u64], roots: &Roots, block: usize) {
    let (mut a, mut b) = (lanes.load(data), lanes.load(&data[L::WIDTH..]));
    let (mut c, mut d) = (
        lanes.load(&data[2 * L::WIDTH..]),
        lanes.load(&data[3 * L::WIDTH..]),
    );
    let steps = lanes.butterflies();
    if FORWARD {
        [a, b, c, d] = two_layers::<L, true>(lanes, [a, b, c, d], roots.three(lanes, block));
    } else {
        (a, b) = (steps.enter::<false>(a), steps.enter::<false>(b));
        (c, d) = (steps.enter::<false>(c), steps.enter::<false>(d));
    }
    for layer in 0..L::WIDTH.ilog2() {
        let parts = if FORWARD {
            2 << layer
        } else {
            L::WIDTH >> layer
        };
        let (left, right) = (
            roots.several(lanes, 2 * block, parts),
            roots.several(lanes, 2 * block + 1, parts),
        );
        if FORWARD {
            ((a, b), (c, d)) = (
                steps.split(lanes.zip(a, b), left),
                steps.split(lanes.zip(c, d), right),
            );
        } else {
            ((a, b), (c, d)) = (steps.merge((a, b), left), steps.merge((c, d), right));
            ((a, b), (c, d)) = (lanes.unzip(a, b), lanes.unzip(c, d));
        }
    }
    let result = if FORWARD {
        [a, b, c, d]
    } else {
        two_layers::<L, false>(lanes, [a, b, c, d], roots.three(lanes, block))
    };
    for (data, &value) in data.chunks_exact_mut(L::WIDTH).zip(&result) {
        lanes.store(
            data,
            if FORWARD {
                steps.leave_forward(value)
            } else {
                value
            },
        );
    }
}

/// Takes coefficients to the form of the butterflies, or backward out of it. `leaf` does the same
/// for values.
#[inline(always)]
fn convert<L: Lanes, const FORWARD: bool>(lanes: L, data: &mut [u64]) {
    if !L::Butterflies::CONVERTS {
        return;
    }
    let steps = lanes.butterflies();
    for words in data.chunks_exact_mut(L::WIDTH) {
        let converted = if FORWARD {
            steps.enter::<true>(lanes.load(words))
        } else {
            steps.leave_backward(lanes.load(words))
        };
        lanes.store(words, converted);
    }
}

struct Transform<'a, const FORWARD: bool> {
    data: &'a mut [u64],
    roots: &'a Roots,
}

impl<const FORWARD: bool> Kernel for Transform<'_, FORWARD> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Transform { data, roots } = self;
        if FORWARD {
            convert::<L, true>(lanes, data);
        }
        let leaf_bits = (4 * L::WIDTH).ilog2();
        let layers = data.len().ilog2() - leaf_bits;
        if FORWARD && layers % 2 == 1 {
            radix_two::<L, true>(lanes, data, roots.one(lanes, 0));
        }
        let piece = CACHED_WORDS.min(data.len());
        for start in (0..data.len()).step_by(piece) {
            for pass in 0..=layers / 2 {
                let bits = leaf_bits + 2 * if FORWARD { layers / 2 - pass } else { pass };
                // Depth first: a block is split with its first piece and merged with its last.
                let round = if FORWARD { (1 << bits) - 1 } else { 0 };
                let (first, end) = ((start + round) >> bits, (start + piece + round) >> bits);
                let blocks = &mut data[first << bits..end << bits];
                if bits == leaf_bits {
                    for (index, data) in blocks.chunks_exact_mut(4 * L::WIDTH).enumerate() {
                        leaf::<L, FORWARD>(lanes, data, roots, first + index);
                    }
                } else {
                    for (index, data) in blocks.chunks_mut(1 << bits).enumerate() {
                        radix_four::<L, FORWARD>(lanes, data, roots.three(lanes, first + index));
                    }
                }
            }
        }
        if !FORWARD && layers % 2 == 1 {
            radix_two::<L, false>(lanes, data, roots.one(lanes, 0));
        }
        if !FORWARD {
            convert::<L, false>(lanes, data);
        }
    }
}
