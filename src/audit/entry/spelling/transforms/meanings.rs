//! The transforms that are known by their words.

/// What a transform is taken of, and so what its formulas are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Of {
    Sequence(&'static [&'static str]),
    TwoSequences(&'static [&'static str]),
    Table {
        triangle: &'static [&'static str],
        array: &'static [&'static str],
    },
}

const ANTIDIAGONAL_SUMS: &[&str] = &["Sum(k=0..J, U(J-k, k))"];

/// The words of each transform, and what it may mean. In a formula J counts the terms of the result
/// W from 0, the operands U and V are counted from 0 too, and # is the number in the words. G is
/// the growth of a triangle's rows.
pub const TRANSFORMS: [(&str, Of); 16] = [
    ("partial sums?", Of::Sequence(&["Sum(k=0..J, U(k))"])),
    (
        "(?:first )?differences",
        Of::Sequence(&["U(J+1) - U(J)", "U(J) - U(J-1)"]),
    ),
    (
        "second differences",
        Of::Sequence(&["U(J+2) - 2*U(J+1) + U(J)"]),
    ),
    ("(?:a )?bisection", Of::Sequence(&["U(2*J)"])),
    (
        "(?:# )?binomial transform",
        Of::Sequence(&["Sum(k=0..J, binomial(J, k)*#^(J-k)*U(k))"]),
    ),
    (
        "(?:# )?inverse binomial transform",
        Of::Sequence(&["Sum(k=0..J, binomial(J, k)*(-#)^(J-k)*U(k))"]),
    ),
    (
        "invert transform",
        Of::Sequence(&[
            "U(J) + Sum(k=0..J-1, U(k)*W(J-1-k))",
            "Sum(k=0..J-1, U(k)*W(J-1-k)) for n > O",
        ]),
    ),
    (
        "self[- ]convolution",
        Of::Sequence(&["Sum(k=0..J, U(k)*U(J-k))"]),
    ),
    (
        "convolution",
        Of::TwoSequences(&["Sum(k=0..J, U(k)*V(J-k))"]),
    ),
    (
        "(?:exponential|binomial) convolution",
        Of::TwoSequences(&["Sum(k=0..J, binomial(J, k)*U(k)*V(J-k))"]),
    ),
    (
        "row sums",
        Of::Table {
            triangle: &["Sum(k=0..G*J, U(J, k))"],
            array: ANTIDIAGONAL_SUMS,
        },
    ),
    (
        "(?:anti-?|shallow )?diagonal sums",
        Of::Table {
            triangle: ANTIDIAGONAL_SUMS,
            array: ANTIDIAGONAL_SUMS,
        },
    ),
    (
        "central (?:terms|column|coefficients|elements|numbers)",
        Of::Table {
            triangle: &["U(2*J, G*J)", "U(J, floor(G*J/2))"],
            array: &["U(J, J)"],
        },
    ),
    (
        "(?:a |# )?column(?: (?:\\w ?= ?)?#)?",
        Of::Table {
            triangle: &["U(J+#, #)", "U(J, #)"],
            array: &["U(J, #)"],
        },
    ),
    (
        "(?:a |main |# )?(?:sub)?diagonal(?: #)?",
        Of::Table {
            triangle: &["U(J+#, G*J)"],
            array: &["U(J+#, J)", "U(J, J+#)"],
        },
    ),
    (
        "(?:a |# )?row(?: (?:\\w ?= ?)?#)?",
        Of::Table {
            triangle: &[],
            array: &["U(#, J)"],
        },
    ),
];
