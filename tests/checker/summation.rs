//! Telescoping and convolution.

use crate::table::{accepts, rejects};

#[test]
fn telescoping() {
    accepts(
        r#"
        s(n) = sum(k=0..n, k*k!) | s(n) = (n + 1)! - 1
            | Telescoping(combination: "s(n)", antidifference: "k!", ranges: [("0", "n")]) & Closure(using: ["step 1"])
        s(n) = sum(k=0..n, 2*k + 1) | s(n) = (n + 1)^2
            | Telescoping(combination: "s(n)", antidifference: "k^2", ranges: [("1", "3"), ("5", "n - 1")])
            & Closure(using: ["step 1"])
        s(n) = sum(k=0..n, 1) | s(n) = n + 1
            | Telescoping(combination: "s(n)", antidifference: "k + sum(k=0..n, k^2)", ranges: [("0", "-1"), ("0", "n")])
            & Closure(using: ["step 1"])
        s(n) = sum(k=1..n, 1/k) | s(n+1) = s(n) + 1/(n + 1)
            | Telescoping(combination: "s(n+1) - s(n)", antidifference: "0", ranges: [("1", "n")])
            & Closure(using: ["step 1"])
        s(n) = sum(k=0..n, binomial(n, k)) | s(n) = 2^n
            | Telescoping(combination: "s(n+1) - 2*s(n)", antidifference: "-binomial(n, k - 1)", ranges: [("1", "n")])
            & Induction(recurrence: ["-2", "1"], using: ["step 1"])
        s(n) = sum(k=0..n, n*2^k/k!); t(n) = sum(j=0..n, 2^j/j!) | s(n) = n*t(n)
            | Telescoping(combination: "s(n) - n*t(n)", antidifference: "0", ranges: [("0", "n")])
            & Closure(using: ["step 1"])
        f(n+2) = f(n+1) + f(n); f(0) = 0; f(1) = 1; s(n) = sum(k=0..n, f(k)) | s(n) = f(n+2) - 1
            | Telescoping(combination: "s(n)", antidifference: "f(k + 1)", ranges: [("0", "n")], using: ["f"])
            & Closure(using: ["step 1"])
        s(n) = sum(k=0..n, (-1)^k*binomial(n + 1, k)) | s(n) = (-1)^n
            | Telescoping(combination: "s(n)", antidifference: "-(-1)^k*binomial(n, k - 1)", ranges: [("1", "n")])
            & Closure(using: ["step 1"])
        "#,
    );
    rejects(
        r#"
        s(n) = sum(k=0..n, k) | s(n) = 0 | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("0", "n")])
            | expected the summands to telescope on 0..n
        s(n) = sum(k=0..n, k) | s(n) = 0 | Telescoping(combination: "s(n)", antidifference: "0", ranges: [])
            & Closure(shows: "s(n) = 0", using: ["step 1"]) | step 2:
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "0", antidifference: "0", ranges: [])
            | expected a combination of sums
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n) + 1", antidifference: "0", ranges: [])
            | expected a combination of sums
        s(n) = product(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n)", antidifference: "0", ranges: [])
            | expected a combination of sums
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "k*s(n)", antidifference: "k*(k - 1)/2", ranges: [("0", "n")])
            | expected the summands to telescope on 0..n
        // The ranges.
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("-1", "n")])
            | inside each sum, with 0 <= -1
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("0", "n + 1")])
            | inside each sum, with (n + 1) + 1 <= n + 1
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n-1)", antidifference: "k", ranges: [("0", "n")])
            | expected ranges in order inside each sum
        s(n) = sum(k=0..n, 1) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("0", "3"), ("3", "n")])
            | with 3 + 1 <= 3
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("2", "0")])
            | the range 2..0 is not shown to be in order
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("0", "n/2")])
            | the antidifference: no rule shows that
        s(n) = sum(k=0..n, 1) | 1 = 1 | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("0", "k")])
            | the antidifference: no rule shows that k is defined
        // A pole inside the range, and just past it.
        s(n) = sum(k=0..n, 0) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "(k - 5)/(k - 5)", ranges: [("0", "n")])
            | the antidifference: no rule shows that 1/(k - 5) is defined
        s(n) = sum(k=0..n, 0) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "0/(n + 1 - k)", ranges: [("0", "n")])
            | the antidifference: no rule shows that 1/(n + 1 - k) is defined
        // A binomial that changes its form inside the range.
        s(n) = sum(k=0..n, binomial(0, k)) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("0", "n")]) | to telescope on 0..n
        s(n) = sum(k=0..n, binomial(k - 1, k)) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("0", "n")]) | to telescope on 0..n
        s(n) = sum(k=1..n, product(j=0..k + 1, j^2 - 4) - product(j=0..k, j^2 - 4)*((k + 1)^2 - 4)) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("1", "n")]) | to telescope on 1..n
        s(n) = sum(k=0..n, 2^k - 2^n) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("0", "n")]) | to telescope on 0..n
        s(n) = sum(k=0..n, 2^(n*k) - 2^k) | 1 = 1
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("0", "n")]) | to telescope on 0..n
        "#,
    );
}

#[test]
fn a_telescoped_sum_is_known_only_where_every_hypothesis_holds() {
    rejects(
        r#"
        s(n) = sum(k=0..n, 0) for n >= 2; s(0) = 0; s(1) = 1 | s(n) = 0
            | Telescoping(combination: "s(n+1)", antidifference: "0", ranges: [("0", "n + 1")])
            & Closure(using: ["step 1"]) | at index 1 expected 0, found 1
        s(n) = sum(k=0..n, 0) for n >= 2; s(0) = 0; s(1) = 1 | s(n) = 0
            | Telescoping(combination: "s(n-1)", antidifference: "0", ranges: [("0", "n - 1")])
            & Closure(using: ["step 1"]) | at index 1 expected 0, found 1
        s(n) = sum(k=5..n, 1) | s(n) = n - 4 for n >= 3
            | Telescoping(combination: "s(n)", antidifference: "k", ranges: [("5", "n")])
            & Closure(using: ["step 1"]) | at index 3 expected -1, found 0
        s(n) = sum(k=0..n, binomial(0, n - 9)) | s(n) = 0
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("0", "n")])
            & Closure(using: ["step 1"]) | at index 9 expected 0, found 10
        s(n) = sum(k=0..n, binomial(3, k)) | s(n) = 8 for n >= 2
            | Telescoping(combination: "s(n)", antidifference: "0", ranges: [("4", "n")])
            & Closure(using: ["step 1"]) | at index 2 expected 8, found 7
        "#,
    );
}

#[test]
fn convolution() {
    accepts(
        r#"
        b(n) = 1; c(n) = n; s(n) = sum(k=0..n - 0, b(k)*c(n - k)) | S(x) = B(x)*C(x) | Convolution(sum: "s")
        b(n) = 1; c(n) = n; s(n) = sum(k=0..n, b(k)*c(n - k)) | S(x) = B(x)*C(x) | Convolution(sum: "s")
        b(n) = 1 for n >= 2; c(n) = n for n >= 1; s(n) = sum(j=2..n - 1, b(j)*c(n - j)) | S(x) = B(x)*C(x)
            | Convolution(sum: "s")
        "#,
    );
    rejects(
        r#"
        s(n) = n | 1 = 1 | Convolution(sum: "s") | expected s to be defined as a sum
        b(n) = 1; s(n) = sum(k=0..n - 0, b(k)) | 1 = 1 | Convolution(sum: "s") | expected a product of two terms
        b(n) = 1; s(n) = sum(k=1..n - 0, b(k)*b(n - k)) | 1 = 1 | Convolution(sum: "s") | expected sum(k=0..n - 0,
        b(n) = 1; s(n) = sum(k=0..n - 1, b(k)*b(n - k)) | 1 = 1 | Convolution(sum: "s") | expected sum(k=0..n - 0,
        b(n) = 1; s(n) = sum(k=1..n, b(k)*b(n - k)) | 1 = 1 | Convolution(sum: "s") | expected sum(k=0..n - 0,
        b(n) = 1; c(n) = 1 for n >= 1; s(n) = sum(k=0..n, b(k)*c(n - k)) | 1 = 1 | Convolution(sum: "s")
            | expected sum(k=0..n - 1,
        b(n) = 1; s(n) = sum(k=0..n - 0, b(k) + b(n - k)) | 1 = 1 | Convolution(sum: "s") | expected sum(k=0..n - 0,
        b(n) = 1; s(n) = sum(k=0..n - 0, b(k)*b(n - k)) for n >= 1 | 1 = 1 | Convolution(sum: "s") | define s from 0
        b(n) = 1; s(n) = sum(k=0..n - 0, b(k)*b(n - k)) for n >= 1; s(0) = 5 | 1 = 1 | Convolution(sum: "s") | from 0
        b(n) = 1; s(n) = sum(k=0..n - 0, b(k)*b(n - k)) for n >= 0; s(-1) = 5 | 1 = 1 | Convolution(sum: "s") | from 0
        b(n) = 1 for n >= -1; c(n) = 1; s(n) = sum(k=-1..n - 0, b(k)*c(n - k)) | 1 = 1 | Convolution(sum: "s")
            | expected b to have no negative index
        b(n) = 1; c(n) = 1 for n >= -1; s(n) = sum(k=0..n + 1, b(k)*c(n - k)) | 1 = 1
            | Convolution(sum: "s") | expected c to have no negative index
        "#,
    );
}
