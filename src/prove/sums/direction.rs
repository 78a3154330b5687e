//! Factors of a summand that depend on n and k only through one linear form.

use super::rational;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::Result;
use crate::checker::language::expr::Expr;
use crate::checker::rewrite::in_n::normal_form;
use crate::write::tidy::tidy;

/// The form `in_n*n + in_k*k`. One of the slopes is 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Direction {
    in_n: i64,
    in_k: i64,
}

/// The directions that are tried, by their slopes in n and k.
const DIRECTIONS: [(i64, i64); 6] = [(0, 1), (1, -1), (1, 1), (1, -2), (1, 2), (2, 1)];

impl Direction {
    /// n - k.
    pub const DIFFERENCE: Direction = Direction { in_n: 1, in_k: -1 };

    pub fn of(factor: &Expr, k: &str) -> Result<Option<Direction>> {
        for (in_n, in_k) in DIRECTIONS {
            let direction = Direction { in_n, in_k };
            if direction.fixes(factor, k)? {
                return Ok(Some(direction));
            }
        }
        Ok(None)
    }

    pub fn form(self, k: &str) -> Linear {
        let in_n = Linear::variable("n").times(self.in_n);
        in_n.add(self.in_k, &Linear::variable(k))
    }

    /// Whether the factor stays as it is along a line on which the form does.
    pub fn fixes(self, factor: &Expr, k: &str) -> Result<bool> {
        let here = normal_form(factor, &[])?;
        let step = [
            ("n", Linear::variable("n").plus(self.in_k)),
            (k, Linear::variable(k).plus(-self.in_n)),
        ];
        let next = normal_form(factor, &step)?;
        let is_zero = |difference| rational::read(&difference).is_some_and(|d| d.is_zero());
        Ok(here == next || is_zero(here.minus(next)))
    }

    /// The formula of the sequence whose term at this form is the factor.
    pub fn formula(self, factor: &Expr, k: &str) -> Result<Expr> {
        let zero = Expr::constant(0);
        Ok(match (self.in_n, self.in_k) {
            (0, _) => factor.substitute(k, &Expr::name("n"))?,
            (1, _) => tidy(&factor.substitute(k, &zero)?),
            _ => tidy(&factor.substitute("n", &zero)?).substitute(k, &Expr::name("n"))?,
        })
    }
}
