//! A sum as the total of its parts in residue classes.

use crate::table::unless_accepted;
use crate::version_2::{accepts, outcome, rejects};

#[test]
fn a_sum_is_split_by_the_residue_of_its_variable() {
    accepts(
        r#"
        a(n) = sum(k=0..n, k!) => a Formula 1 from 0 | a(n) = sum(j=0..floor(n/2), (2*j)!) + sum(j=0..floor((n - 1)/2), (2*j + 1)!)
            | Residues(sum: "a", period: 2) & Closure(using: ["step 1"])
        "#,
    );
    rejects(
        r#"
        a(n) = n => a Formula 1 from 0 | 1 = 1 | Residues(sum: "a", period: 2) | expected a to be defined as a sum
        a(n) = product(k=1..n, k) => a Formula 1 from 0 | 1 = 1 | Residues(sum: "a", period: 2) | expected a to be defined as a sum
        a(n) = sum(k=0..n, 1/(2*k - n - 9)) => a Formula 1 from 0 | 1 = 1 | Residues(sum: "a", period: 2) | step 1: no rule shows that 1/(2*k - n - 9) is defined
        a(n) = sum(k=0..n, 1) => a Formula 1 from 0 | a(n) = 0 | Residues(sum: "a", period: 0) | expected a period of at least 1
        a(n) = sum(k=0..n, 1) => a Formula 1 from 0 | 1 = 1 | Residues(sum: "a", period: 4000000000) | the length of a sum is past the limit of 20000
        // Below the range of the formula, a term is its given value.
        a(n) = sum(k=n..n, 1) for n >= 1; a(0) = 7 => a Formula 1 from 0 | a(n) = 1
            | Residues(sum: "a", period: 1) & Closure(using: ["step 1"]) | at index 0 expected 1, found 7
        "#,
    );
}

#[test]
fn the_parts_hold_each_term_once() {
    let ranges = (-4..4).flat_map(|low| (-2..6).map(move |count| (low, count)));
    for ((low, count), period) in ranges.flat_map(|range| (1..5).map(move |period| (range, period)))
    {
        let given = format!("a(n) = sum(k=n + ({low})..n + ({}), 2^k)", low + count - 1);
        let claim = format!("a(n) = 2^(n + ({low}))*(2^{} - 1)", count.max(0));
        let steps = format!(
            r#"Residues(sum: "a", period: {period}) & Closure(using: ["step 1"], period: {period})"#
        );
        let outcome = outcome(&given, "a Formula 1 from 0", &claim, &steps);
        assert_eq!(unless_accepted(outcome), None, "{given}, modulo {period}");
    }
}
