//! The vector kernels behind the operations of `Field` on whole slices.

use super::{Kernel, Lanes, MAX_WIDTH, SUM_TERMS};

/// `target += factor * source`, on slices of one length.
pub(crate) struct AddMultiple<'a>(
    pub(crate) &'a mut [u64],
    pub(crate) u64,
    pub(crate) &'a [u64],
);

impl Kernel for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (AddMultiple(target, factor, source), field) = (self, lanes.field());
        let (whole, fixed) = (target.len() / L::WIDTH * L::WIDTH, lanes.constant(factor));
        for (target, source) in target
            .chunks_exact_mut(L::WIDTH)
            .zip(source.chunks_exact(L::WIDTH))
        {
            let product = lanes.canonical(lanes.mul_fixed(lanes.load(source), fixed));
            let sum = lanes.canonical(lanes.add(lanes.load(target), product));
            lanes.store(target, sum);
        }
        for (target, &source) in target[whole..].iter_mut().zip(&source[whole..]) {
            *target = field.add(*target, field.mul(factor, source));
        }
    }
}

/// `values *= factor`.
pub(crate) struct Scale<'a>(pub(crate) &'a mut [u64], pub(crate) u64);

impl Kernel for Scale<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let Scale(values, factor) = self;
        let (mut chunks, fixed) = (values.chunks_exact_mut(L::WIDTH), lanes.constant(factor));
        for chunk in &mut chunks {
            let product = lanes.canonical(lanes.mul_fixed(lanes.load(chunk), fixed));
            lanes.store(chunk, product);
        }
        for value in chunks.into_remainder() {
            *value = lanes.field().mul(factor, *value);
        }
    }
}

/// `target += a * b` entry by entry, on slices of one length.
pub(crate) struct AddProducts<'a>(
    pub(crate) &'a mut [u64],
    pub(crate) &'a [u64],
    pub(crate) &'a [u64],
);

impl Kernel for AddProducts<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) {
        let (AddProducts(target, a, b), field) = (self, lanes.field());
        let whole = target.len() / L::WIDTH * L::WIDTH;
        let factors = a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH));
        for (target, (a, b)) in target.chunks_exact_mut(L::WIDTH).zip(factors) {
            let sum = lanes.canonical(lanes.add(
                lanes.load(target),
                product(lanes, lanes.load(a), lanes.load(b)),
            ));
            lanes.store(target, sum);
        }
        for index in whole..target.len() {
            target[index] = field.add(target[index], field.mul(a[index], b[index]));
        }
    }
}

#[inline(always)]
fn product<L: Lanes>(lanes: L, a: L::Vector, b: L::Vector) -> L::Vector {
    lanes.canonical(lanes.total(lanes.add_product(lanes.empty_sum(), a, b)))
}

/// The inner product of slices of one length.
pub(crate) struct Dot<'a>(pub(crate) &'a [u64], pub(crate) &'a [u64]);

impl Kernel for Dot<'_> {
    type Output = u64;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> u64 {
        let Dot(a, b) = self;
        let mut total = lanes.splat(0);
        for (a, b) in a
            .chunks(SUM_TERMS * L::WIDTH)
            .zip(b.chunks(SUM_TERMS * L::WIDTH))
        {
            let mut sum = lanes.empty_sum();
            for (a, b) in a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH)) {
                sum = lanes.add_product(sum, lanes.load(a), lanes.load(b));
            }
            total = lanes.halved(lanes.add(total, lanes.total(sum)));
        }
        let (mut parts, whole) = ([0; MAX_WIDTH], a.len() / L::WIDTH * L::WIDTH);
        lanes.store(&mut parts, total);
        let rest: u128 = a[whole..]
            .iter()
            .zip(&b[whole..])
            .map(|(&a, &b)| u128::from(a) * u128::from(b))
            .sum();
        lanes
            .field()
            .reduce_wide(rest + parts.iter().map(|&part| u128::from(part)).sum::<u128>())
    }
}

/// The values of each polynomial at each point, by Horner's rule in the highest power that one
/// `Sum` allows.
pub(crate) struct Evaluate<'a>(pub(crate) &'a [&'a [u64]], pub(crate) &'a [u64]);

impl Kernel for Evaluate<'_> {
    type Output = Vec<Vec<u64>>;

    #[inline(always)]
    fn run<L: Lanes>(self, lanes: L) -> Vec<Vec<u64>> {
        let Evaluate(polynomials, points) = self;
        let length = polynomials
            .iter()
            .map(|polynomial| polynomial.len())
            .max()
            .unwrap_or(0);
        let mut powers = [lanes.splat(1); SUM_TERMS];
        let mut values = vec![vec![0; points.len().next_multiple_of(L::WIDTH)]; polynomials.len()];
        for (position, points) in points.chunks(L::WIDTH).enumerate() {
            let mut padded = [0; MAX_WIDTH];
            padded[..points.len()].copy_from_slice(points);
            powers[1] = lanes.load(&padded);
            for exponent in 2..length.min(SUM_TERMS) {
                powers[exponent] =
                    product(lanes, powers[exponent / 2], powers[exponent - exponent / 2]);
            }
            for (polynomial, values) in polynomials.iter().zip(&mut values) {
                let mut total = lanes.splat(0);
                for coefficients in polynomial.chunks(SUM_TERMS - 1).rev() {
                    let mut sum = lanes.empty_sum();
                    for (&coefficient, &power) in coefficients.iter().zip(&powers) {
                        sum = lanes.add_product(sum, lanes.splat(coefficient), power);
                    }
                    total = lanes.canonical(lanes.total(lanes.add_product(
                        sum,
                        total,
                        powers[SUM_TERMS - 1],
                    )));
                }
                lanes.store(&mut values[position * L::WIDTH..], total);
            }
        }
        values
            .iter_mut()
            .for_each(|values| values.truncate(points.len()));
        values
    }
}
