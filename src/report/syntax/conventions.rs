//! Where another system gives the plain form a different value: odd roots of negative numbers,
//! `0^0`, and binomials at negative integers.

use malachite::Rational;

use super::Syntax;
use crate::checker::arithmetic::scalar;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::value;

/// How many coefficients of a series are searched for the first that is not 0.
const SEARCHED: i64 = 32;

fn has_minus(expr: &Expr) -> bool {
    expr.nodes().iter().any(|node| matches!(node, Expr::Neg(_)))
}

fn may_be_negative(expr: &Expr) -> bool {
    match value::constant(expr) {
        Ok(value) => value < 0,
        Err(_) => has_minus(expr) || !expr.sequences().is_empty(),
    }
}

fn starts_negative(series: &Expr) -> bool {
    let first = Sequences::default()
        .series(series, SEARCHED)
        .and_then(|series| series.coefficient(series.order))
        .and_then(|first| scalar::rational("a coefficient", first));
    first.is_ok_and(|first| first < 0)
}

/// The index of the root that the exponent takes, if that is odd, and the power of that root.
fn odd_root(exponent: &Expr) -> Option<(u64, Expr)> {
    let form = linear_form(exponent).filter(|form| form.parameters.is_empty())?;
    let index = u64::try_from(&form.denominator()).ok()?;
    (index > 1 && index % 2 == 1).then(|| (index, form.times(Rational::from(index)).written()))
}

/// Whether some values of the integer variables may make this `0^0`.
fn may_both_vanish(base: &Expr, exponent: &Expr) -> bool {
    let is_nonzero = |expr: &Expr| value::constant(expr).is_ok_and(|value| value != 0);
    let is_symbolic = base.mentions("x") || !base.parameters().is_empty();
    let difference = linear_form(&base.clone().minus(exponent.clone()));
    let never_meet = difference.is_some_and(|form| form.is_constant() && form.constant != 0);
    let has_no_variable = base.free_names().is_empty() && base.sequences().is_empty();
    let is_irrational = has_no_variable && value::constant(base).is_err();
    !(is_nonzero(base) || is_nonzero(exponent) || is_symbolic || never_meet || is_irrational)
}

impl Syntax {
    pub(super) fn power(self, base: &Expr, exponent: &Expr) -> String {
        if let Some((index, power)) = odd_root(exponent) {
            if base.mentions("x") && starts_negative(base) {
                let sign = self.plain_power(&Expr::constant(-1), &power);
                let size = self.plain_power(&base.clone().negated(), exponent);
                return format!("({sign}*{size})");
            }
            if !base.mentions("x") && may_be_negative(base) {
                let root = self.real_root(base, index);
                if power == Expr::constant(1) {
                    return root;
                }
                return format!("{root}^({})", self.program(&power));
            }
        }
        let power = self.plain_power(base, exponent);
        if self == Syntax::Mathematica && may_both_vanish(base, exponent) {
            return format!("If[{} == 0, 1, {power}]", self.program(exponent));
        }
        power
    }

    fn plain_power(self, base: &Expr, exponent: &Expr) -> String {
        let is_compound = |expr: &Expr| match expr {
            Expr::Call(name, _) => name == "factorial",
            _ => !matches!(expr, Expr::Number(_) | Expr::Name(_) | Expr::Parameter(_)),
        };
        let [base, exponent] = [base, exponent].map(|part| self.operand(part, is_compound));
        format!("{base}^{exponent}")
    }

    fn real_root(self, radicand: &Expr, index: u64) -> String {
        let radicand = self.program(radicand);
        match self {
            Syntax::Maple => format!("surd({radicand}, {index})"),
            Syntax::Mathematica => format!("Surd[{radicand}, {index}]"),
            Syntax::Sage => format!("(sgn({radicand})*abs({radicand})^(1/{index}))"),
            _ => format!("(sign({radicand})*abs({radicand})^(1/{index}))"),
        }
    }

    /// The form of a binomial that is 0 at a negative lower argument, if the system's own may not
    /// be. The two differ only where both arguments are negative.
    pub(super) fn guarded_binomial(self, top: &Expr, bottom: &Expr) -> Option<&'static str> {
        let form = match self {
            Syntax::Maple => "piecewise(#2 < 0, 0, binomial(#1, #2))",
            Syntax::Mathematica => "If[#2 < 0, 0, Binomial[#1, #2]]",
            Syntax::Pari => "if(#2 < 0, 0, binomial(#1, #2))",
            _ => return None,
        };
        (has_minus(top) && has_minus(bottom)).then_some(form)
    }
}
