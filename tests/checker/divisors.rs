//! Polynomials that are shown to be nonzero from the bounds of their sum, or for lack of any root.

use crate::table::{each_row, outcome, unless_accepted, unless_rejected};

/// The definition is complete only if the sum is shown to be defined.
fn defined(sum: &str) -> Result<holocert::checker::Theorem, holocert::checker::Rejection> {
    outcome(&format!("a(n) = {sum}"), "a(n) = a(n)", "Closure()")
}

#[test]
fn divisors_that_are_never_zero() {
    let table = "
        sum(k=0..n - 1, 1/(n^2 - k^2))
        sum(k=1..n, 1/(n^2 + 2*n*k + k^2 + n + k))
        sum(k=0..n, 1/(4*n^2 - 8*n*k + 4*k^2 - 1))
        sum(k=-n..n, 1/((n + 1)^2 - k^2))
        sum(k=0..floor(n/2), 1/((n + 1)^2 - 4*k^2))
        sum(j=0..n, sum(k=j..n, 1/(k^2 - j^2 + 1)))
        sum(k=-n..n, 1/(4*k^2 - 1))
    ";
    each_row(table, |[sum]| unless_accepted(defined(sum)));
}

#[test]
fn divisors_that_are_zero_far_out() {
    let table = "
        // At the upper bound, at the lower, and between them.
        sum(k=0..n - 1, 1/((n - 1)^2 - k^2 + (n - 90)^2))
        sum(k=90..n, 1/(k^2 - 8100 + n*(k - 90)))
        sum(k=0..n - 90, 1/(n^2 - 4*k^2))
        // Half a step from a bound that has a floor.
        sum(k=0..floor(n/2) - 45, 1/((n - 2*k)^2 - 91^2))
        // The range of the sum around it is lost with the variable that is replaced.
        sum(j=0..n, sum(k=0..j - 1, 1/((j - k)^2 - 8100)))
        // A negative root, and a positive one.
        sum(k=-n..n, 1/(k^2 + 91*k + 90))
        sum(k=-n..n, 1/(k^2 - 181*k + 8190))
    ";
    each_row(table, |[sum]| {
        unless_rejected(defined(sum), "no rule shows")
    });
}
