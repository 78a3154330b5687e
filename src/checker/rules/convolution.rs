//! The series of a convolution is a product.

use crate::checker::fault::{Result, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::sequences::Sequences;

/// The theorem of convolution.
pub fn convolution(sequences: &Sequences, sum: &str) -> Result<Equation> {
    let definition = sequences.definition(sum)?;
    let Shape::Formula(formula @ Expr::Sum(range)) = &definition.shape else {
        fail!("expected {sum} to be defined as a sum")
    };
    let factors: Vec<_> = range
        .body
        .children()
        .into_iter()
        .filter_map(Expr::sequence)
        .collect();
    let [b, c] = factors.as_slice() else {
        fail!(
            "expected a product of two terms, found {}",
            brief(&range.body)
        )
    };
    let (beta, gamma) = (sequences.start(b)?, sequences.start(c)?);
    require!(
        beta >= 0,
        "expected {b} to have no negative index, found the start {beta}"
    );
    require!(
        gamma >= 0,
        "expected {c} to have no negative index, found the start {gamma}"
    );

    let k = &range.variable;
    let up_to =
        |high: &str| parse::expression(&format!("sum({k}={beta}..{high}, {b}({k})*{c}(n - {k}))"));
    let expected = up_to(&format!("n - {gamma}"))?;
    let ends_at_n_minus_gamma = *formula == expected;
    let omits_zero_gamma = gamma == 0 && *formula == up_to("n")?;
    require!(
        ends_at_n_minus_gamma || omits_zero_gamma,
        "expected {expected}, found {}",
        brief(formula)
    );
    let is_from_zero = definition.start == 0 && definition.from() == 0;
    require!(is_from_zero, "expected the sum to define {sum} from 0");
    sequences.require_complete(sum)?;

    let product = Expr::series_of(b).times(Expr::series_of(c));
    Ok(Equation::new(Expr::series_of(sum), product))
}
