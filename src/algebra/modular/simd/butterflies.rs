//! The steps of a transform, on values in whatever form suits the lanes.

use super::{Lanes, Sums};

pub(in crate::algebra::modular) type Pair<V> = (V, V);

/// Values pass through `enter`, any number of steps in one direction, and `leave`.
pub(in crate::algebra::modular) trait Butterflies<L: Lanes>:
    Copy
{
    /// From below 2p.
    fn enter(self, value: L::Vector) -> L::Vector;
    /// (x + y, x - y): the first step forward and the last step backward, whose root is 1.
    fn outermost(self, pair: Pair<L::Vector>) -> Pair<L::Vector>;
    /// To a `Sums::operand`.
    fn leave_forward(self, value: L::Vector) -> L::Vector;
    /// To below 2^52 or 4p.
    fn leave_backward(self, value: L::Vector) -> L::Vector;
    /// (x + root*y, x - root*y).
    fn split(self, pair: Pair<L::Vector>, root: L::Factor) -> Pair<L::Vector>;
    /// The same, for values that have just come from `split`.
    fn split_again(self, pair: Pair<L::Vector>, root: L::Factor) -> Pair<L::Vector>;
    /// (x + y, root*(x - y)).
    fn merge(self, pair: Pair<L::Vector>, root: L::Factor) -> Pair<L::Vector>;
}

/// Harvey's lazy butterflies, on words that stay below 4p forward and below 2p backward.
#[derive(Clone, Copy)]
pub(in crate::algebra::modular) struct Lazy<L>(pub(super) L);

impl<L: Lanes> Lazy<L> {
    /// x - y + 2p.
    #[inline(always)]
    fn difference(self, x: L::Vector, y: L::Vector) -> L::Vector {
        let Lazy(lanes) = self;
        lanes.sub(lanes.add(x, lanes.splat(lanes.field().modulus() << 1)), y)
    }
}

impl<L: Sums> Butterflies<L> for Lazy<L> {
    #[inline(always)]
    fn enter(self, value: L::Vector) -> L::Vector {
        value
    }
    #[inline(always)]
    fn outermost(self, (x, y): Pair<L::Vector>) -> Pair<L::Vector> {
        (self.0.add(x, y), self.difference(x, y))
    }
    #[inline(always)]
    fn leave_forward(self, value: L::Vector) -> L::Vector {
        self.0.operand(self.0.canonical(self.0.halved(value)))
    }
    #[inline(always)]
    fn leave_backward(self, value: L::Vector) -> L::Vector {
        value
    }
    #[inline(always)]
    fn split(self, (x, y): Pair<L::Vector>, root: L::Factor) -> Pair<L::Vector> {
        let (x, y) = (self.0.halved(x), self.0.mul_fixed(y, root));
        (self.0.add(x, y), self.difference(x, y))
    }
    #[inline(always)]
    fn split_again(self, pair: Pair<L::Vector>, root: L::Factor) -> Pair<L::Vector> {
        self.split(pair, root)
    }
    #[inline(always)]
    fn merge(self, (x, y): Pair<L::Vector>, root: L::Factor) -> Pair<L::Vector> {
        let sum = self.0.halved(self.0.add(x, y));
        (sum, self.0.mul_fixed(self.difference(x, y), root))
    }
}
