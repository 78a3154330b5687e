//! Reads expressions as linear forms in their variables, which are integers.

use malachite::Rational;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::number;
use crate::checker::language::expr::Expr;
use crate::checker::limits::nested;
use crate::checker::meaning::value::{NoSequences, constant, value};

/// Linear forms that an expression lies between. They differ by a constant, which only `floor`
/// makes positive.
pub struct Enclosure {
    pub low: Linear,
    pub high: Linear,
}

impl Enclosure {
    fn exactly(form: Linear) -> Enclosure {
        Enclosure {
            low: form.clone(),
            high: form,
        }
    }

    fn as_number(&self) -> Option<&Rational> {
        (self.low.is_constant() && self.low == self.high).then_some(&self.low.constant)
    }

    fn if_short(self) -> Option<Enclosure> {
        (self.low.is_short() && self.high.is_short()).then_some(self)
    }

    fn plus(&self, other: &Enclosure) -> Enclosure {
        Enclosure {
            low: self.low.add(1, &other.low),
            high: self.high.add(1, &other.high),
        }
    }

    fn times(&self, factor: &Rational) -> Enclosure {
        let (low, high) = (
            self.low.times(factor.clone()),
            self.high.times(factor.clone()),
        );
        if *factor < 0u32 {
            Enclosure {
                low: high,
                high: low,
            }
        } else {
            Enclosure { low, high }
        }
    }

    /// At integers `low` is a multiple of 1/q, so its floor is at most 1 - 1/q below it.
    fn floor(self) -> Enclosure {
        let step = Rational::from(1) / self.low.denominator();
        Enclosure {
            low: self.low.plus(step - Rational::from(1)),
            high: self.high,
        }
    }
}

/// `None` if the expression is not linear, or is too large to treat as such.
pub fn enclosure(expr: &Expr) -> Option<Enclosure> {
    nested(|| Ok(by_shape(expr))).ok()??.if_short()
}

fn by_shape(expr: &Expr) -> Option<Enclosure> {
    match expr {
        Expr::Name(name) => Some(Enclosure::exactly(Linear::variable(name))),
        Expr::Neg(inner) => Some(enclosure(inner)?.times(&Rational::from(-1))),
        Expr::Add(terms) => {
            let mut total = Enclosure::exactly(Linear::number(0));
            for term in terms {
                total = total.plus(&enclosure(term)?).if_short()?;
            }
            Some(total)
        }
        Expr::Mul(factors) => {
            let mut total = Enclosure::exactly(Linear::number(1));
            for factor in factors {
                let factor = enclosure(factor)?;
                let product = match total.as_number() {
                    Some(number) => factor.times(number),
                    None => total.times(factor.as_number()?),
                };
                total = product.if_short()?;
            }
            Some(total)
        }
        _ if let Ok(number) = constant(expr) => Some(Enclosure::exactly(Linear::number(number))),
        Expr::Call(name, arguments) if name == "floor" && arguments.len() == 1 => {
            Some(enclosure(&arguments[0])?.floor())
        }
        _ => None,
    }
}

/// The linear form that equals the expression, if it is written as one.
pub fn linear_form(expr: &Expr) -> Option<Linear> {
    let Enclosure { low, high } = enclosure(expr)?;
    (low == high).then_some(low)
}

/// The integer c, if `expr` is n + c.
pub fn shift_of(expr: &Expr) -> Option<i64> {
    let form = linear_form(expr)?;
    if form.slopes.len() != 1 || form.slope("n") != 1u32 {
        return None;
    }
    // Evaluating refuses an index like n + 0*k, which has no value.
    let at_zero = value(&NoSequences, expr, &[("n", 0)]).ok()?;
    number::index(&at_zero).ok()
}
