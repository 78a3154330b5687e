//! The vector kernels behind the operations of `Field` that go entry by entry.

use super::{Kernel, Sums};

/// `target += factor * source`, on slices of one length.
pub(crate) struct AddMultiple<'a>(
    pub(crate) &'a mut [u64],
    pub(crate) u64,
    pub(crate) &'a [u64],
);

impl Kernel for AddMultiple<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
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
    fn run<L: Sums>(self, lanes: L) {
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
    fn run<L: Sums>(self, lanes: L) {
        let (AddProducts(target, a, b), field) = (self, lanes.field());
        let whole = target.len() / L::WIDTH * L::WIDTH;
        let factors = a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH));
        for (target, (a, b)) in target.chunks_exact_mut(L::WIDTH).zip(factors) {
            let product = lanes.canonical(lanes.product(lanes.load(a), lanes.load(b)));
            let sum = lanes.canonical(lanes.add(lanes.load(target), product));
            lanes.store(target, sum);
        }
        for index in whole..target.len() {
            target[index] = field.add(target[index], field.mul(a[index], b[index]));
        }
    }
}

/// `target = values * (points + constant)` entry by entry, on slices of one length.
pub(crate) struct TimesLinear<'a> {
    pub(crate) target: &'a mut [u64],
    pub(crate) values: &'a [u64],
    pub(crate) points: &'a [u64],
    pub(crate) constant: u64,
}

impl Kernel for TimesLinear<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Sums>(self, lanes: L) {
        let (field, constant) = (lanes.field(), lanes.splat(self.constant));
        let factors = self
            .values
            .chunks_exact(L::WIDTH)
            .zip(self.points.chunks_exact(L::WIDTH));
        for (target, (values, points)) in self.target.chunks_exact_mut(L::WIDTH).zip(factors) {
            let linear = lanes.canonical(lanes.add(lanes.load(points), constant));
            lanes.store(
                target,
                lanes.canonical(lanes.product(lanes.load(values), linear)),
            );
        }
        for index in self.target.len() / L::WIDTH * L::WIDTH..self.target.len() {
            let linear = field.add(self.points[index], self.constant);
            self.target[index] = field.mul(self.values[index], linear);
        }
    }
}
