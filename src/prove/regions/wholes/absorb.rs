//! Takes divisors of an antidifference into its binomials, where they are no poles.

use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;
use crate::prove::regions::goal::written;
use crate::prove::sums::summand::Factors;
use crate::prove::sums::zeilberger::Solution;

/// binomial(t, b)/(b + 1) is binomial(t + 1, b + 1)/(t + 1), and likewise for t - b.
pub fn absorb_divisors(solution: &mut Solution) -> Result<()> {
    let ratio = &mut solution.ratio;
    let reach: i64 = ratio.part(-1).factors.values().sum();
    let mut rest = Factors::new();
    for (factor, exponent) in solution.rest.drain(..) {
        let Some((top, bottom)) = binomial_forms(&factor).filter(|_| exponent > 0) else {
            rest.push((factor, exponent));
            continue;
        };
        for _ in 0..exponent {
            let mut parts = [bottom.clone(), top.minus(&bottom)];
            for side in 0..2 {
                let is_needed = |step: &i64| {
                    parts[side].is_integer() && ratio.divides_by(&parts[side].plus(*step))
                };
                for _ in 0..(1..=reach).rfind(is_needed).unwrap_or(0) {
                    parts[side] = parts[side].plus(1);
                    ratio.include(&parts[side], 1)?;
                    ratio.include(&parts[0].add(1, &parts[1]), -1)?;
                }
            }
            let arguments = vec![written(&parts[0].add(1, &parts[1])), written(&parts[0])];
            rest.push((Expr::Call("binomial".into(), arguments), 1));
        }
    }
    solution.rest = rest;
    Ok(())
}

/// The arguments of a binomial, unless its top is a negative constant, which could rise to 0.
fn binomial_forms(factor: &Expr) -> Option<(Linear, Linear)> {
    let Expr::Call(name, arguments) = factor else {
        return None;
    };
    let ("binomial", [top, bottom]) = (name.as_str(), &arguments[..]) else {
        return None;
    };
    let top = linear_form(top).filter(|top| !top.is_constant() || top.constant >= 0u32)?;
    Some((top, linear_form(bottom)?))
}
