//! Counterexamples, and claims that fit a list of terms.

use crate::table::{prints, rejects};

#[test]
fn the_first_counterexample() {
    prints(
        r#"
        - | binomial(n, 3) = 0 | Counterexample(n: 3, left: "1", right: "0") | at n = 3: left side 1, right side 0
        - | n = -3 for n >= -3 | Counterexample(n: -2, left: "-2", right: "-3") | n = -2: left side -2, right side -3
        - | 6/n is integer for n >= 1 | Counterexample(n: 4, left: "3/2", right: "integer") | fails at n = 4: 3/2
        - | exp(x) = 1 + x | Counterexample(n: 2, left: "1/2", right: "0") | at x^2: left side 1/2, right side 0
        - | 1 = 1/x^2 | Counterexample(n: -2, left: "0", right: "1") | at x^-2: left side 0, right side 1
        a(0) = 1 | (1/(1 - x^9) - 1)/x^9 = 1 | Counterexample(n: 9, left: "1", right: "0") | left side 1, right side 0
        a(0) = 1; a(1) = 2 | a(n) = 1 | Counterexample(n: 1, left: "2", right: "1") | left side 2, right side 1
        "#,
    );
    rejects(
        r#"
        a(n) = 1 | a(-1 - n) = 0 | Counterexample(n: 0, left: "1", right: "0") | a(-1) is undefined
        a(n) = 1/(2^n - 2) | A(x) = 0 | Counterexample(n: 3, left: "1", right: "0") | a(1): division by zero
        - | n = n | Counterexample(n: 3, left: "3", right: "4") | expected the claim to fail at 3, found that it does not
        - | n = 0 | Counterexample(n: 2, left: "2", right: "0") | expected the first counterexample at 2, found one at 1
        - | n = 0 | Counterexample(n: 1, left: "2", right: "0") | expected a side to be 2, found 1
        - | n = 0 | Counterexample(n: 1, left: "1", right: "2") | expected a side to be 2, found 0
        - | 0^n = 0 for n >= 1 | Counterexample(n: 0, left: "1", right: "0") | found that it does not
        - | 1/x = 1 | Counterexample(n: 0, left: "0", right: "1") | found one at -1
        - | 1/n = 0 | Counterexample(n: 1, left: "1", right: "0") | at n = 0: division by zero
        - | 1 = 3 mod 2 | Counterexample(n: 0, left: "1", right: "3") | a congruence or a list of equations cannot be
        a(0) = 1 | a(n) = 1 | Counterexample(n: 1, left: "0", right: "1") | a(1) is not listed
        a(0) = 1 | A(x) = 1/(1 - x) | Counterexample(n: 1, left: "0", right: "1") | fix only those below x^1
        "#,
    );
}

#[test]
fn a_fit_is_checked_until_the_list_runs_out() {
    prints(
        r#"
        a(1) = 1; a(2) = 2; a(3) = 3 | a(n) = n | Fits(through: 1) | fits:  up to n = 3
        a(1) = 1; a(2) = 2; a(3) = 3 | a(n+1) = a(n) + 1 | Fits(through: 2) | fits:  up to n = 2
        a(1) = 1; a(2) = 2; a(3) = 3 | a(n) is integer | Fits(through: 1) | fits:  up to n = 3
        a(1) = 1; a(2) = 2; a(3) = 3 | x*A(x) = x^2/(1 - x)^2 | Fits(through: 0) | fits:  up to x^4
        a(50) = 1; a(51) = 1 | A(x)/x^50 = 1/(1 - x) | Fits(through: 0) | fits:  up to x^1
        a(0) = 1; a(1) = 2 | a(1) = 2 | Fits(through: 0) | fits:  up to n = 0
        a(0) = 1; a(1) = 2; a(2) = -1 | a(n) = 1/3^n mod 5 | Fits(through: 0) | fits:  up to n = 2
        a(0) = 1; a(1) = 1; a(2) = 0 | A(x) = 1 + x*A(x)^2 mod 2 | Fits(through: 0) | fits:  up to x^2
        "#,
    );
    rejects(
        r#"
        a(n) = 1 | a(n) = 1 | Fits(through: 3) | expected a given that is a list of terms
        a(2) = 1 | a(n) = 5 | Fits(through: 1) | expected at least one index to fit, found none up to 1
        a(0) = 1 | A(x) = 5 | Fits(through: -1) | expected at least one index to fit
        a(0) = 1 | a(n) = 1 | Fits(through: 1) | a(1) is not listed
        a(0) = 1; a(1) = 1 | a(n) = n | Fits(through: 1) | at index 0 expected 0, found 1
        a(0) = 0; a(1) = 0 | a(n) = n | Fits(through: 1) | at index 1 expected 1, found 0
        a(0) = 1; a(1) = 1; a(2) = 7 | a(n) = 1 | Fits(through: 0) | at index 2 expected 1, found 7
        a(0) = 1; a(1) = 0; a(2) = 7 | A(x) = 1 | Fits(through: 0) | at index 2 expected 0, found 7
        a(0) = 1; a(1) = 1; a(5) = 7 | a(n) = 1 | Fits(through: 1) | leaves a(2) free
        a(0) = 1; a(1) = 0 | 1/a(n) = 1 | Fits(through: 0) | at n = 1: division by zero
        a(0) = 6 | a(n) = 0 mod 6 | Fits(through: 0) | expected a prime modulus, found 6
        a(0) = 6 | a(n) = 0 mod 1 | Fits(through: 0) | expected a prime modulus, found 1
        a(0) = 6 | a(n) = 0 mod 0 | Fits(through: 0) | expected a prime modulus, found 0
        a(0) = 6 | a(n) = 0 mod 5 | Fits(through: 0) | at index 0 expected 0, found 6
        a(0) = 1/5 | a(n) = 0 mod 5 | Fits(through: 0) | at index 0 expected 0, found 1/5
        a(0) = 6 | a(n) = 0 mod 2, 5 | Fits(through: 0) | expected one equation and one modulus
        a(0) = 6 | a(n) = 0; a(n) = 1 mod 2 | Fits(through: 0) | expected one equation and one modulus
        "#,
    );
}
