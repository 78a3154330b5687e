//! The layers of a transform.
//!
//! Block k of any layer holds a polynomial modulo x^(2h) - w[k]^2 and is split into blocks 2k and
//! 2k+1, modulo x^h - w[k] and x^h + w[k]. The order of the values depends on the vector width;
//! products do not. The first half of the values is the transform of half the length.

use super::butterflies::{Butterflies, Pair};
use super::{Kernel, Lanes, Sums};

/// A block of this many words is finished while it is in the first-level cache.
const CACHED_WORDS: usize = 2048;

/// The roots w[k], prepared for one kind of lanes.
pub(crate) struct Roots {
    values: Vec<u64>,
    quotients: Vec<u64>,
}

/// Makes `Roots` of residues.
pub(crate) struct Prepare(pub(crate) Vec<u64>);

impl Kernel for Prepare {
    type Output = Roots;

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) -> Roots {
        let (mut quotients, Prepare(mut values)) = (vec![0; self.0.len()], self);
        for (value, quotient) in values.iter_mut().zip(&mut quotients) {
            (*value, *quotient) = lanes.prepared(*value);
        }
        Roots { values, quotients }
    }
}

impl Roots {
    #[inline(always)]
    fn one<L: Lanes>(&self, lanes: L, block: usize) -> L::Factor {
        root(lanes, (&self.values, &self.quotients), block)
    }

    /// The two words of the roots from `first` on, `count` at a time.
    #[inline(always)]
    fn starting_at(&self, first: usize, count: usize) -> impl Iterator<Item = Pair<&[u64]>> {
        let values = self.values[first..].chunks_exact(count);
        values.zip(self.quotients[first..].chunks_exact(count))
    }
}

#[inline(always)]
fn root<L: Lanes>(lanes: L, (values, quotients): Pair<&[u64]>, at: usize) -> L::Factor {
    lanes.factor(lanes.splat(values[at]), lanes.splat(quotients[at]))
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

/// Two layers of the blocks from `first` on, each of this many words.
#[inline(always)]
fn pass_of_two<L: Lanes, const FORWARD: bool>(
    lanes: L,
    (data, words): (&mut [u64], usize),
    roots: &Roots,
    first: usize,
) {
    let roots = roots
        .starting_at(first, 1)
        .zip(roots.starting_at(2 * first, 2));
    for (block, (own, halves)) in data.chunks_exact_mut(words).zip(roots) {
        let roots = [
            root(lanes, own, 0),
            root(lanes, halves, 0),
            root(lanes, halves, 1),
        ];
        radix_four::<L, FORWARD>(lanes, block, roots);
    }
}

/// One layer inside the vectors, of which the first is block `first` of its own layer. An exchange
/// lines up the pairs.
#[inline(always)]
fn pass_within<L: Lanes, const FORWARD: bool, const DEPTH: u32>(
    lanes: L,
    data: &mut [u64],
    roots: &Roots,
    first: usize,
) {
    let (steps, run) = (lanes.butterflies(), L::WIDTH >> (DEPTH + 1));
    if run == 0 {
        return;
    }
    let roots = roots.starting_at(first << DEPTH, 2 << DEPTH);
    for (words, (values, quotients)) in data.chunks_exact_mut(2 * L::WIDTH).zip(roots) {
        let root = lanes.factor(lanes.spread(values, run), lanes.spread(quotients, run));
        let (mut x, mut y) = (lanes.load(words), lanes.load(&words[L::WIDTH..]));
        if run == 1 && !FORWARD {
            (x, y) = (steps.enter(x), steps.enter(y));
        }
        (x, y) = match (FORWARD, DEPTH % 2) {
            (true, 0) => steps.split(lanes.exchange((x, y), run), root),
            (true, _) => steps.split_again(lanes.exchange((x, y), run), root),
            (false, _) => lanes.exchange(steps.merge((x, y), root), run),
        };
        if run == 1 && FORWARD {
            (x, y) = (steps.leave_forward(x), steps.leave_forward(y));
        }
        lanes.store(words, x);
        lanes.store(&mut words[L::WIDTH..], y);
    }
}

/// The layers inside the vectors, and the way to or from values.
///
/// Each has a pass of its own, since a processor overlaps short chains of steps best.
#[inline(always)]
fn within_vectors<L: Lanes, const FORWARD: bool>(
    lanes: L,
    data: &mut [u64],
    roots: &Roots,
    first: usize,
) {
    if L::WIDTH == 1 {
        let steps = lanes.butterflies();
        for word in data.chunks_exact_mut(1) {
            let value = lanes.load(word);
            lanes.store(
                word,
                if FORWARD {
                    steps.leave_forward(value)
                } else {
                    steps.enter(value)
                },
            );
        }
    } else if FORWARD {
        pass_within::<L, true, 0>(lanes, data, roots, first);
        pass_within::<L, true, 1>(lanes, data, roots, first);
        pass_within::<L, true, 2>(lanes, data, roots, first);
    } else {
        pass_within::<L, false, 2>(lanes, data, roots, first);
        pass_within::<L, false, 1>(lanes, data, roots, first);
        pass_within::<L, false, 0>(lanes, data, roots, first);
    }
}

/// All the layers of `data`, which is the given block of its layer.
#[inline(always)]
fn layers<L: Lanes, const FORWARD: bool>(lanes: L, data: &mut [u64], roots: &Roots, block: usize) {
    let vector_bits = L::WIDTH.ilog2();
    let layers = data.len().ilog2() - vector_bits;
    if FORWARD && layers % 2 == 1 {
        radix_two::<L, true>(lanes, data, roots.one(lanes, block));
    }
    let (piece, origin) = (CACHED_WORDS.min(data.len()), block * data.len());
    for start in (0..data.len()).step_by(piece) {
        let first_vector = (origin + start) >> vector_bits;
        if !FORWARD {
            within_vectors::<L, false>(lanes, &mut data[start..][..piece], roots, first_vector);
        }
        for pass in 0..layers / 2 {
            let bits = vector_bits + 2 * if FORWARD { layers / 2 - pass } else { pass + 1 };
            // Depth first: a block is split with its first piece and merged with its last.
            let round = if FORWARD { (1 << bits) - 1 } else { 0 };
            let (first, end) = ((start + round) >> bits, (start + piece + round) >> bits);
            let blocks = &mut data[first << bits..end << bits];
            let first = first + (origin >> bits);
            // The shortest blocks get code of their own, with no inner loop.
            if bits == vector_bits + 2 {
                pass_of_two::<L, FORWARD>(lanes, (blocks, 4 * L::WIDTH), roots, first);
            } else if !blocks.is_empty() {
                pass_of_two::<L, FORWARD>(lanes, (blocks, 1 << bits), roots, first);
            }
        }
        if FORWARD {
            within_vectors::<L, true>(lanes, &mut data[start..][..piece], roots, first_vector);
        }
    }
    if !FORWARD && layers % 2 == 1 {
        radix_two::<L, false>(lanes, data, roots.one(lanes, block));
    }
}

/// From coefficients below 2p to values that are operands.
pub(crate) struct Forward<'a> {
    pub(crate) data: &'a mut [u64],
    /// The coefficients from here on are zero, whatever `data` holds.
    pub(crate) length: usize,
    pub(crate) roots: &'a Roots,
}

impl Kernel for Forward<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        let Forward {
            data,
            length,
            roots,
        } = self;
        let steps = lanes.butterflies();
        let block = data.len() / 2;
        let filled = length.next_multiple_of(L::WIDTH).max(block);
        data[length..filled].fill(0);
        let (low, high) = data.split_at_mut(block);
        let pairs = low
            .chunks_exact_mut(L::WIDTH)
            .zip(high.chunks_exact_mut(L::WIDTH));
        let paired = (filled - block) / L::WIDTH;
        for (position, (low, high)) in pairs.enumerate() {
            let value = steps.enter(lanes.load(low));
            let (x, y) = if position < paired {
                steps.outermost((value, steps.enter(lanes.load(high))))
            } else {
                (value, value)
            };
            lanes.store(low, x);
            lanes.store(high, y);
        }
        for (index, data) in data.chunks_mut(block).enumerate() {
            layers::<L, true>(lanes, data, roots, index);
        }
    }
}

/// From values below 2p to the coefficients times their number, below 2^52 or 4p.
pub(crate) struct Backward<'a> {
    pub(crate) data: &'a mut [u64],
    pub(crate) roots: &'a Roots,
}

impl Kernel for Backward<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        let (Backward { data, roots }, steps) = (self, lanes.butterflies());
        let block = data.len() / 2;
        for (index, data) in data.chunks_mut(block).enumerate() {
            layers::<L, false>(lanes, data, roots, index);
        }
        let (low, high) = data.split_at_mut(block);
        for (low, high) in low
            .chunks_exact_mut(L::WIDTH)
            .zip(high.chunks_exact_mut(L::WIDTH))
        {
            let (x, y) = steps.outermost((lanes.load(low), lanes.load(high)));
            lanes.store(low, steps.leave_backward(x));
            lanes.store(high, steps.leave_backward(y));
        }
    }
}

/// Takes operands back to residues.
pub(crate) struct Residues<'a>(pub(crate) &'a mut [u64]);

impl Kernel for Residues<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        let one = lanes.operand(lanes.splat(1));
        for words in self.0.chunks_exact_mut(L::WIDTH) {
            let sum = lanes.add_product(lanes.empty_sum(), lanes.load(words), one);
            lanes.store(words, lanes.canonical(lanes.total(sum)));
        }
    }
}
