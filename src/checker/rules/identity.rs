//! Identities between polynomials, operators and matrices of them, checked by multiplying out.
//!
//! Both sides are computed in full. A modulus x^N only says which terms of their difference may
//! remain.

use std::collections::BTreeMap;

use malachite::base::num::factorization::traits::IsPrime;

use crate::checker::arithmetic::matrices::{
    Algebra, Element, MAIN, OPERATOR, Operator, ROW, Y, degree,
};
use crate::checker::arithmetic::number;
use crate::checker::fault::{Result, Within, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation};

/// The names that make a variable the main one, in order of precedence.
const SIGNS: [(&str, &str); 5] = [("x", "x"), ("Dx", "x"), ("n", "n"), ("Sn", "n"), ("t", "t")];

/// The theorem of identities. Returns the ring in which the sides are equal, in words.
pub fn check(given: &[Equation], claim: &Claim) -> Result<String> {
    let (equations, moduli) = match claim {
        Claim::Equation(_) => (claim.equations(), &[][..]),
        Claim::System(equations, moduli) => (&equations[..], &moduli[..]),
        Claim::Integer(..) => fail!("an identity is a list of equations"),
        Claim::OnRegion(..) => fail!("an identity has no range"),
    };
    let clauses = || given.iter().chain(equations);
    require!(
        clauses().all(|clause| clause.from.is_none()),
        "an identity has no range"
    );
    let is_mentioned =
        |name| clauses().any(|clause| clause.left.mentions(name) || clause.right.mentions(name));
    let main = SIGNS
        .into_iter()
        .find(|(sign, _)| is_mentioned(sign))
        .map_or("x", |(_, main)| main);

    let mut scope = Scope::new(main, moduli)?;
    for clause in given {
        scope.define(clause)?;
    }
    for equation in equations {
        scope.require_equal(equation)?;
    }
    Ok(match scope.algebra.prime {
        Some(prime) => format!("polynomials in {main} over the integers modulo {prime}"),
        None => format!("polynomials in {main} over the rationals"),
    })
}

/// One expression multiplied out, for the tools that have to read one.
#[cfg(feature = "prover")]
pub fn expand(expr: &Expr, main: &str, prime: Option<u64>) -> Result<Element> {
    let mut scope = Scope::new(main, &[])?;
    scope.algebra.prime = prime;
    scope.value(expr)
}

/// Exponents and positions are written out, so that no modulus ever reduces them.
fn whole(expr: &Expr) -> Result<u128> {
    let Expr::Number(number) = expr else {
        fail!("{} is not a whole number in digits", brief(expr))
    };
    u128::try_from(number).or_else(|_| fail!(Limit, "{} has more than 128 bits", brief(expr)))
}

fn prime_of(modulus: &Expr) -> Result<u64> {
    match u64::try_from(whole(modulus)?) {
        Ok(prime) if prime.is_prime() => Ok(prime),
        _ => fail!("the modulus {modulus} is not a prime below 2^64"),
    }
}

/// What may remain of the difference of two sides.
#[derive(Clone, Copy, PartialEq)]
enum Remainder {
    Nothing,
    /// A multiple of this power of the main variable.
    MultipleOf(u128),
}

struct Scope<'a> {
    algebra: Algebra,
    main: &'a str,
    remainder: Remainder,
    names: BTreeMap<&'a str, Element>,
}

/// Statements.
impl<'a> Scope<'a> {
    fn new(main: &'a str, moduli: &[Expr]) -> Result<Scope<'a>> {
        let (prime, others) = match moduli {
            [prime @ Expr::Number(_), others @ ..] => (Some(prime_of(prime)?), others),
            _ => (None, moduli),
        };
        let remainder = match others {
            [] => Remainder::Nothing,
            [Expr::Pow(base, order)] if base.is_name(main) => Remainder::MultipleOf(whole(order)?),
            _ => fail!("the moduli must be a prime, a power of {main}, or both in that order"),
        };
        let operator = if main == "n" {
            Operator::Shift
        } else {
            Operator::Derivative
        };
        Ok(Scope {
            algebra: Algebra { prime, operator },
            main,
            remainder,
            names: BTreeMap::new(),
        })
    }

    fn define(&mut self, clause: &'a Equation) -> Result<()> {
        let Expr::Name(name) = &clause.left else {
            fail!("{} is not a name", brief(&clause.left))
        };
        // No variable or function has such a name, so none can be given a new meaning.
        let is_capital = matches!(
            name.trim_end_matches(char::is_numeric).as_bytes(),
            [b'A'..=b'Z']
        );
        require!(
            is_capital,
            "{} is not a capital letter with optional digits",
            brief(name)
        );
        let value = self.value(&clause.right).within(name)?;
        let is_new = self.names.insert(name, value).is_none();
        require!(is_new, "{} is defined twice", brief(name));
        Ok(())
    }

    fn require_equal(&self, equation: &Equation) -> Result<()> {
        let difference = self.value(&equation.difference()).within(brief(equation))?;
        let may_remain = |exponent| match self.remainder {
            Remainder::Nothing => false,
            Remainder::MultipleOf(order) => exponent >= order,
        };
        let are_equal = difference.keys().all(|monomial| may_remain(monomial[MAIN]));
        require!(are_equal, "the two sides of {} differ", brief(equation));

        // Only x is sure to be read as the variable of a series. Modulo n^2 a reader sees a
        // congruence between integers, which n^2/2 = 0 is not.
        let holds_for_integers = self.main == "x" || difference.values().all(number::is_integer);
        require!(
            holds_for_integers,
            "the two sides of {} differ by a fraction of a power of {}, which is no congruence",
            brief(equation),
            self.main
        );
        Ok(())
    }
}

/// Expressions.
impl Scope<'_> {
    fn value(&self, expr: &Expr) -> Result<Element> {
        let algebra = &self.algebra;
        match expr {
            Expr::Number(number) => algebra.constant(number),
            Expr::Name(name) => match self.names.get(&**name) {
                Some(known) => algebra.element(known.clone()),
                None => self.variable(name, 1),
            },
            Expr::Neg(inner) => algebra.negated(self.value(inner)?),
            Expr::Inverse(inner) => algebra.inverse(&self.value(inner)?),
            Expr::Pow(base, exponent) => match &**base {
                Expr::Name(name) if !self.names.contains_key(&**name) => {
                    self.variable(name, whole(exponent)?)
                }
                _ => algebra.power(&self.value(base)?, whole(exponent)?),
            },
            Expr::Add(terms) => terms.iter().try_fold(Element::new(), |sum, term| {
                algebra.sum(sum, self.value(term)?)
            }),
            Expr::Mul(factors) if let [rest @ .., last] = &factors[..] => {
                rest.iter().try_rfold(self.value(last)?, |product, factor| {
                    self.times(factor, &product)
                })
            }
            Expr::List(rows) => self.matrix(rows),
            Expr::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("unit", [row, column]) => algebra.unit(whole(row)?, whole(column)?),
                ("diff", [inner, variable, order]) if variable.is_name("x") => {
                    self.derivative(inner, whole(order)?)
                }
                (name, [_]) if self.names.contains_key(name) => {
                    self.times(expr, &algebra.constant(1)?)
                }
                _ => fail!("{} has no meaning in an identity", brief(expr)),
            },
            _ => fail!("{} has no meaning in an identity", brief(expr)),
        }
    }

    fn derivative(&self, inner: &Expr, order: u128) -> Result<Element> {
        // Between series there is no derivative of order 0, and a statement has one meaning.
        require!(
            order >= 1,
            "the order of a derivative must be positive, found {order}"
        );
        let inner = self.value(inner)?;
        require!(
            degree(&inner, OPERATOR) == 0,
            "diff does not apply to an operator"
        );
        (0..order).try_fold(inner, |inner, _| self.algebra.derivative(&inner))
    }

    /// `factor*right`. A substitution is applied to `right` directly, so that `P(M)*V` needs no
    /// product of matrices.
    fn times(&self, factor: &Expr, right: &Element) -> Result<Element> {
        let Expr::Call(name, arguments) = factor else {
            return self.algebra.product(&self.value(factor)?, right);
        };
        let (Some(outer), [inner]) = (self.names.get(&**name), &arguments[..]) else {
            return self.algebra.product(&self.value(factor)?, right);
        };
        let main = self.main;
        let is_exact = self.remainder == Remainder::Nothing;
        require!(
            is_exact,
            "substitution is not allowed modulo a power of {main}"
        );
        let is_univariate = outer.keys().all(|monomial| monomial[..MAIN] == [0; MAIN]);
        require!(
            is_univariate,
            "{} is not a polynomial in {main} alone",
            brief(name)
        );
        self.algebra.substitute(outer, &self.value(inner)?, right)
    }

    fn variable(&self, name: &str, exponent: u128) -> Result<Element> {
        let main = self.main;
        let slot = match (main, name) {
            ("x", "Dx") | ("n", "Sn") => OPERATOR,
            (_, "y") => Y,
            _ if name == main => MAIN,
            _ => fail!(
                "{} is neither defined nor a variable that goes with {main}",
                brief(name)
            ),
        };
        let is_allowed = slot != OPERATOR || self.remainder == Remainder::Nothing;
        require!(is_allowed, "{name} is not allowed modulo a power of {main}");
        self.algebra.variable(slot, exponent)
    }

    /// A list of rows. A row of one entry needs no brackets, so a plain list is a column.
    fn matrix(&self, rows: &[Expr]) -> Result<Element> {
        let algebra = &self.algebra;
        let mut matrix = algebra.element([])?;
        for (i, row) in (1..).zip(rows) {
            let entries = match row {
                Expr::List(entries) => entries,
                _ => std::slice::from_ref(row),
            };
            for (j, entry) in (1..).zip(entries) {
                let entry = self.value(entry)?;
                require!(degree(&entry, ROW) == 0, "an entry of a matrix is a matrix");
                matrix = algebra.sum(matrix, algebra.product(&entry, &algebra.unit(i, j)?)?)?;
            }
        }
        Ok(matrix)
    }
}
