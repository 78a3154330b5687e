//! The vector kernels that are long sums of products.

use std::ops::Range;

use super::{Kernel, Lanes, MAX_WIDTH, Sums};

/// This many vectors are summed side by side, so that none waits for the one before.
const SIDE_BY_SIDE: usize = 4;
/// `Pointwise` takes a multiple of this many points.
pub(crate) const POINTS: usize = SIDE_BY_SIDE * MAX_WIDTH;
/// A table of this many powers stays in the first-level cache.
const MOST_POWERS: usize = 128;

/// One operand at several vectors of points.
type Group<L> = [<L as Lanes>::Vector; SIDE_BY_SIDE];

#[inline(always)]
fn group_of<L: Sums>(lanes: L, values: &[u64]) -> Group<L> {
    let values = &values[..SIDE_BY_SIDE * L::WIDTH];
    let mut group = [lanes.splat(0); SIDE_BY_SIDE];
    for (operand, values) in group.iter_mut().zip(values.chunks_exact(L::WIDTH)) {
        *operand = lanes.load(values);
    }
    group
}

/// One operand at `POINTS` points, in whole cache lines. A zero word is the operand zero.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct Block(pub(crate) [u64; POINTS]);

/// A factor of the products at several vectors of points. A word is the same at all of them.
trait Operand<L: Sums>: Copy {
    fn at(&self, lanes: L, vector: usize) -> L::Vector;
}

impl<L: Sums> Operand<L> for Group<L> {
    #[inline(always)]
    fn at(&self, _: L, vector: usize) -> L::Vector {
        self[vector]
    }
}

impl<L: Sums> Operand<L> for Block {
    #[inline(always)]
    fn at(&self, lanes: L, vector: usize) -> L::Vector {
        lanes.load(&self.0[vector * L::WIDTH..])
    }
}

impl<L: Sums> Operand<L> for u64 {
    #[inline(always)]
    fn at(&self, lanes: L, _: usize) -> L::Vector {
        lanes.splat(*self)
    }
}

/// The sum of `weights[i]*groups[i]`, below 2p, at a group of vectors from the `first` on. There
/// are no fewer groups than weights.
#[inline(always)]
fn combination<L: Sums, W: Operand<L>, G: Operand<L>>(
    lanes: L,
    weights: &[W],
    groups: &[G],
    first: usize,
) -> Group<L> {
    if L::HOLDS_FOUR {
        return sums(lanes, weights, groups, first);
    }
    let [a, b] = sums(lanes, weights, groups, first);
    let [c, d] = sums(lanes, weights, groups, first + 2);
    [a, b, c, d]
}

/// The same for `COUNT` vectors.
#[inline(always)]
fn sums<L: Sums, W: Operand<L>, G: Operand<L>, const COUNT: usize>(
    lanes: L,
    mut weights: &[W],
    mut groups: &[G],
    first: usize,
) -> [L::Vector; COUNT] {
    let mut sums = [lanes.empty_sum(); COUNT];
    loop {
        let count = weights.len().min(lanes.terms());
        for (weight, group) in weights[..count].iter().zip(&groups[..count]) {
            for (sum, vector) in sums.iter_mut().zip(first..) {
                *sum = lanes.add_product(*sum, weight.at(lanes, vector), group.at(lanes, vector));
            }
        }
        (weights, groups) = (&weights[count..], &groups[count..]);
        if weights.is_empty() {
            break;
        }
        for sum in &mut sums {
            *sum = lanes.carried(*sum);
        }
    }
    let mut totals = [lanes.splat(0); COUNT];
    for (total, sum) in totals.iter_mut().zip(sums) {
        *total = lanes.total(sum);
    }
    totals
}

/// For whole vectors of residues.
#[inline(always)]
fn make_operands<L: Sums>(lanes: L, values: &mut [u64]) {
    for chunk in values.chunks_exact_mut(L::WIDTH) {
        let operand = lanes.operand(lanes.load(chunk));
        lanes.store(chunk, operand);
    }
}

/// Where the groups of vectors start that cover a span.
#[inline(always)]
fn covering<L: Sums>(span: Range<usize>) -> impl Iterator<Item = usize> {
    let width = SIDE_BY_SIDE * L::WIDTH;
    (span.start / width..span.end.div_ceil(width)).map(move |group| group * width)
}

/// Writes a span of values as operands, to the blocks of one of `count` vectors whose blocks take
/// turns.
pub(crate) struct Operands<'a> {
    pub(crate) blocks: &'a mut [Block],
    pub(crate) count: usize,
    pub(crate) index: usize,
    pub(crate) values: &'a [u64],
    pub(crate) span: Range<usize>,
}

impl Kernel for Operands<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        let width = SIDE_BY_SIDE * L::WIDTH;
        for start in covering::<L>(self.span) {
            let Block(words) = &mut self.blocks[start / POINTS * self.count + self.index];
            let targets = words[start % POINTS..][..width].chunks_exact_mut(L::WIDTH);
            for (target, values) in targets.zip(group_of(lanes, &self.values[start..])) {
                lanes.store(target, lanes.operand(values));
            }
        }
    }
}

/// Adds a combination of the `count` vectors that `Operands` wrote, to a span of the target.
pub(crate) struct AddCombination<'a> {
    pub(crate) target: &'a mut [u64],
    /// Residues, padded with zeros to whole vectors. They are overwritten.
    pub(crate) weights: &'a mut [u64],
    pub(crate) blocks: &'a [Block],
    pub(crate) count: usize,
    pub(crate) span: Range<usize>,
}

impl Kernel for AddCombination<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        make_operands(lanes, self.weights);
        let (weights, width) = (&self.weights[..self.count], SIDE_BY_SIDE * L::WIDTH);
        for start in covering::<L>(self.span) {
            let blocks = &self.blocks[start / POINTS * self.count..];
            let totals = combination(lanes, weights, blocks, start % POINTS / L::WIDTH);
            let targets = self.target[start..][..width].chunks_exact_mut(L::WIDTH);
            for (target, total) in targets.zip(totals) {
                let sum = lanes.add(lanes.load(target), lanes.canonical(total));
                lanes.store(target, lanes.canonical(sum));
            }
        }
    }
}

/// The inner product of slices of one length.
pub(crate) struct Dot<'a>(pub(crate) &'a [u64], pub(crate) &'a [u64]);

impl Kernel for Dot<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) -> u64 {
        let (Dot(a, b), run) = (self, lanes.terms() * L::WIDTH);
        let mut total = lanes.splat(0);
        for (a, b) in a.chunks(run).zip(b.chunks(run)) {
            let mut sum = lanes.empty_sum();
            for (a, b) in a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)) {
                let (a, b) = (lanes.operand(lanes.load(a)), lanes.operand(lanes.load(b)));
                sum = lanes.add_product(sum, a, b);
            }
            total = lanes.halved(lanes.add(total, lanes.total(sum)));
        }
        let (mut parts, whole) = ([0; MAX_WIDTH], a.len() / L::WIDTH * L::WIDTH);
        lanes.store(&mut parts, total);
        let rest = a[whole..].iter().zip(&b[whole..]);
        let rest: u128 = rest.map(|(&a, &b)| u128::from(a) * u128::from(b)).sum();
        let parts: u128 = parts.iter().map(|&part| u128::from(part)).sum();
        lanes.field().reduce_wide(rest + parts)
    }
}

/// The values of each polynomial at each point, by Horner's rule in a high power of the point.
pub(crate) struct Evaluate<'a>(pub(crate) &'a [&'a [u64]], pub(crate) &'a [u64]);

impl Kernel for Evaluate<'_> {
    type Output = Vec<Vec<u64>>;

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) -> Vec<Vec<u64>> {
        let (Evaluate(polynomials, points), width) = (self, SIDE_BY_SIDE * L::WIDTH);
        let (mut coefficients, mut longest) = (vec![], 0);
        for polynomial in polynomials {
            coefficients.extend_from_slice(polynomial);
            longest = longest.max(polynomial.len());
        }
        // A power costs about as much as a step of Horner's rule.
        let stride = (2 * coefficients.len()).isqrt().min(longest);
        let stride = stride.clamp(1, MOST_POWERS);
        coefficients.resize(coefficients.len().next_multiple_of(L::WIDTH), 0);
        make_operands(lanes, &mut coefficients);

        let mut powers = vec![[lanes.splat(0); SIDE_BY_SIDE]; stride];
        let mut values = vec![vec![0; points.len().next_multiple_of(width)]; polynomials.len()];
        for (position, points) in points.chunks(width).enumerate() {
            let highest = fill_powers(lanes, points, &mut powers);
            let mut rest = &coefficients[..];
            for (polynomial, values) in polynomials.iter().zip(&mut values) {
                let own;
                (own, rest) = rest.split_at(polynomial.len());
                let totals = horner(lanes, own, &powers, highest);
                let targets = values[position * width..][..width].chunks_exact_mut(L::WIDTH);
                for (target, total) in targets.zip(totals) {
                    lanes.store(target, lanes.canonical(total));
                }
            }
        }
        for values in &mut values {
            values.truncate(points.len());
        }
        values
    }
}

/// Fills the table with powers of the points, as operands, and returns the next power.
#[inline(always)]
fn fill_powers<L: Sums>(lanes: L, points: &[u64], powers: &mut [Group<L>]) -> Group<L> {
    let mut padded = [0; POINTS];
    padded[..points.len()].copy_from_slice(points);
    let mut power = [lanes.splat(1); SIDE_BY_SIDE];
    for group in powers {
        for (vector, power) in power.iter_mut().enumerate() {
            group[vector] = lanes.operand(*power);
            let point = lanes.load(&padded[vector * L::WIDTH..]);
            *power = lanes.canonical(lanes.product(*power, point));
        }
    }
    power
}

/// The values, below 2p, of a polynomial whose coefficients are operands.
#[inline(always)]
fn horner<L: Sums>(
    lanes: L,
    coefficients: &[u64],
    powers: &[Group<L>],
    highest: Group<L>,
) -> Group<L> {
    let mut chunks = coefficients.chunks(powers.len()).rev();
    let mut totals = combination(lanes, chunks.next().unwrap_or_default(), powers, 0);
    for chunk in chunks {
        let parts = combination(lanes, chunk, powers, 0);
        for (vector, total) in totals.iter_mut().enumerate() {
            let raised = lanes.product(lanes.canonical(*total), highest[vector]);
            *total = lanes.halved(lanes.add(raised, parts[vector]));
        }
    }
    totals
}

/// A product of two matrices at each of many points. An entry is the slice of its values, which are
/// operands in a factor and below 2p in the product.
pub(crate) struct Pointwise<'a> {
    /// Row by row.
    pub(crate) left: &'a [&'a [u64]],
    /// Column by column.
    pub(crate) right: &'a [&'a [u64]],
    /// The length of a row on the left.
    pub(crate) inner: usize,
    /// Row by row, from this point on.
    pub(crate) product: Vec<&'a mut [u64]>,
    pub(crate) first: usize,
}

impl Kernel for Pointwise<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(mut self, lanes: L) {
        let (width, inner) = (SIDE_BY_SIDE * L::WIDTH, self.inner);
        let (entries, groups) = (self.left.len() + self.right.len(), POINTS / width);
        // The operands of some points lie together here, one pair of matrices after the other.
        let mut packed = vec![[lanes.splat(0); SIDE_BY_SIDE]; entries * groups];
        for start in (0..self.product[0].len()).step_by(POINTS) {
            for (entry, values) in self.left.iter().chain(self.right).enumerate() {
                let values = values[self.first + start..][..POINTS].chunks_exact(width);
                for (group, values) in values.enumerate() {
                    packed[group * entries + entry] = group_of(lanes, values);
                }
            }
            for group in 0..groups {
                let (mut rows, columns) =
                    packed[group * entries..][..entries].split_at(self.left.len());
                let (mut targets, at) = (self.product.iter_mut(), start + group * width);
                while let Some(row) = rows.split_off(..inner) {
                    let mut columns = columns;
                    while let Some(column) = columns.split_off(..inner)
                        && let Some(target) = targets.next()
                    {
                        let target = target[at..][..width].chunks_exact_mut(L::WIDTH);
                        for (target, total) in target.zip(combination(lanes, row, column, 0)) {
                            lanes.store(target, total);
                        }
                    }
                }
            }
        }
    }
}
