//! Permission for work and memory, asked before either is used.

/// Asks for work (a unit is about a nanosecond) before it is done, and for the bytes that it is
/// about to hold. `false` refuses it.
///
/// The bytes are those of one step. Their release is not reported.
pub type Meter<'a> = &'a dyn Fn(u64, u64) -> bool;

/// The meter refused a step, or the answer needs more primes than there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refused;

/// Why a computation modulo one prime gave no answer.
pub(super) enum Failure {
    Refused,
    /// A random choice hit a zero. Another prime, with other choices, will do.
    Unlucky,
}

impl From<Refused> for Failure {
    fn from(_: Refused) -> Failure {
        Failure::Refused
    }
}

/// Work is counted in operations on words, each of which takes about this many units.
const UNITS_PER_OPERATION: u64 = 3;
/// Operations in a product of residues outside the vector kernels. Inside them it is one.
pub(super) const PRODUCT: usize = 4;
/// Operations in an allocation, a look-up in a map, or arithmetic on short integers.
pub(super) const STEP: usize = 50;
/// Words that a term takes besides its exponents and the limbs of its coefficient.
pub(super) const TERM_WORDS: usize = 8;

/// A meter that takes each amount as a list of factors, whose product may overflow.
#[derive(Clone, Copy)]
pub(super) struct Work<'a>(pub(super) Meter<'a>);

impl Work<'_> {
    pub(super) fn spend(self, operations: &[usize]) -> Result<(), Refused> {
        self.ask(product(operations), 0)
    }

    /// Asks for words of memory, and for the work of filling them.
    pub(super) fn hold(self, words: &[usize]) -> Result<(), Refused> {
        let words = product(words);
        self.ask(words, words.saturating_mul(8))
    }

    fn ask(self, operations: u64, bytes: u64) -> Result<(), Refused> {
        let units = operations.saturating_mul(UNITS_PER_OPERATION);
        if (self.0)(units, bytes) {
            Ok(())
        } else {
            Err(Refused)
        }
    }
}

fn product(factors: &[usize]) -> u64 {
    factors
        .iter()
        .fold(1, |product, &factor| product.saturating_mul(factor as u64))
}
