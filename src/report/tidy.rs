//! Rewrites a generated formula as a person would write it. The value stays the same.

use malachite::Rational;

use crate::checker::expr::Expr;
use crate::checker::linear::Linear;
use crate::checker::number;

/// A linear form as an expression, with n first.
pub fn linear(form: &Linear) -> Expr {
    let mut slopes: Vec<_> = form.slopes.iter().collect();
    slopes.sort_by_key(|(variable, _)| *variable != "n");
    let term = |(variable, slope): (&String, &Rational)| {
        let (mut term, size) = (Expr::name(variable), slope.to_numerator());
        if size != 1u32 {
            term = Expr::Number(size).times(term);
        }
        if !number::is_integer(slope) {
            term = term.over(Expr::Number(slope.to_denominator()));
        }
        if *slope < 0u32 { term.negated() } else { term }
    };
    let mut terms: Vec<_> = slopes.into_iter().map(term).collect();
    terms.extend((form.constant != 0u32).then(|| Expr::constant(form.constant.clone())));
    sum(terms)
}

fn sum(mut terms: Vec<Expr>) -> Expr {
    if terms.len() > 1 {
        Expr::Add(terms)
    } else {
        terms.pop().unwrap_or(Expr::constant(0))
    }
}

fn negative(expr: Expr) -> Expr {
    match expr {
        Expr::Neg(inner) => *inner,
        _ if expr == Expr::constant(0) => expr,
        _ => expr.negated(),
    }
}

/// Collects linear forms, drops zeros and ones, removes needless brackets, and writes out a sum of one term.
pub fn tidy(expr: &Expr) -> Expr {
    let is_arithmetic = |node: &&Expr| {
        !matches!(
            node,
            Expr::Call(..) | Expr::Sum(_) | Expr::Product(_) | Expr::Pow(..)
        )
    };
    if let (Expr::Add(_), true, Some(form)) = (
        expr,
        expr.nodes().iter().all(is_arithmetic),
        Linear::exact(expr),
    ) {
        return linear(&form);
    }
    match expr.map(&mut tidy) {
        Expr::Neg(inner) => negative(*inner),
        Expr::Pow(_, exponent) if *exponent == Expr::constant(0) => Expr::constant(1),
        Expr::Pow(base, exponent)
            if *exponent == Expr::constant(1) || *base == Expr::constant(1) =>
        {
            *base
        }
        Expr::Add(terms) => {
            let flat = terms.into_iter().flat_map(|term| {
                if let Expr::Add(inner) = term {
                    inner
                } else {
                    vec![term]
                }
            });
            sum(flat.filter(|term| *term != Expr::constant(0)).collect())
        }
        Expr::Mul(factors) => product(factors),
        Expr::Sum(range) => match Linear::exact(&range.high.clone().minus(range.low.clone())) {
            Some(last) if last == Linear::number(-1) => Expr::constant(0),
            Some(last) if last == Linear::number(0) => {
                tidy(&range.body.substitute(&range.variable, &range.low))
            }
            _ => Expr::Sum(range),
        },
        other => other,
    }
}

fn product(mut pending: Vec<Expr>) -> Expr {
    let (mut is_negative, mut factors) = (false, vec![]);
    while let Some(factor) = pending.pop() {
        match factor {
            Expr::Neg(inner) => {
                is_negative ^= true;
                pending.push(*inner);
            }
            Expr::Mul(inner) => pending.extend(inner),
            Expr::Number(zero) if zero == 0u32 => return Expr::constant(0),
            Expr::Number(one) if one == 1u32 => {}
            other => factors.push(other),
        }
    }
    factors
        .extend(matches!(factors.last(), None | Some(Expr::Inverse(_))).then(|| Expr::constant(1)));
    factors.reverse();
    let product = if factors.len() == 1 {
        factors.remove(0)
    } else {
        Expr::Mul(factors)
    };
    if is_negative {
        product.negated()
    } else {
        product
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::checker::parse::expression;

    #[test]
    fn removes_clutter() {
        let cases = [
            (
                "(-1)*(4*1)*sum(k=0..1 - 1, binomial(2*(n + 1), k))",
                "-4*binomial(2*(n + 1), 0)",
            ),
            (
                "(0*y^0 + 3*y^1)*x^0 - sum(k=n..n - 1, k) - (-y^2)",
                "3*y + y^2",
            ),
            ("1*(1/(n + 1 - 2))", "1/(n - 1)"),
        ];
        for (text, expected) in cases {
            assert_eq!(tidy(&expression(text).unwrap()).to_string(), expected);
        }
    }
}
