//! Writes cosines, sines and square roots of powers as the powers that the checker takes them for.

use malachite::Rational;

use super::linear::{Order, linear};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::written::{written, written_exp_pi_i};
use crate::checker::arithmetic::{constants, number};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::value::constant;

/// In square roots where they will do.
fn exp_pi_i(v: Rational) -> Expr {
    let is_in_roots = number::is_integer(&(&v * Rational::from(12)));
    match constants::exp_pi_i(&v).and_then(|number| written(&number)) {
        Ok(roots) if is_in_roots => roots,
        _ => written_exp_pi_i(v),
    }
}

/// exp(pi*i*v)/2, with one power for each variable.
fn half_exponential(v: &Linear) -> Expr {
    let mut factors = vec![];
    factors.extend((v.constant != 0u32).then(|| exp_pi_i(v.constant.clone())));
    for (variable, slope) in &v.slopes {
        let steps = Rational::from(slope.denominator_ref());
        let exponent = Linear::variable(variable).times(slope * &steps);
        let base = exp_pi_i(Rational::from(1) / steps);
        factors.push(base.power(linear(&exponent, Order::IndexFirst)));
    }
    factors.push(Expr::constant(2).inverted());
    Expr::product_of(factors)
}

/// An equal expression made of powers with integer exponents, if the outermost operation is a
/// cosine or sine of a linear form, or a power such as `2^(k/2)`.
pub fn as_powers(expr: &Expr) -> Option<Expr> {
    match expr {
        Expr::Call(name, arguments) if let [v] = &arguments[..] => {
            let v = linear_form(v)?.plus(constants::phase(name)?);
            let is_wave = !v.slopes.is_empty() && v.parameters.is_empty();
            is_wave.then(|| half_exponential(&v).plus(half_exponential(&v.times(-1))))
        }
        Expr::Pow(base, exponent) if constant(base).is_ok() => {
            let exponent = linear_form(exponent)?;
            let doubled = exponent.times(2);
            let has_half = !exponent.slopes.values().all(number::is_integer);
            let root = Expr::call("sqrt", (**base).clone());
            (has_half && doubled.is_integer())
                .then(|| root.power(linear(&doubled, Order::IndexFirst)))
        }
        _ => None,
    }
}
