//! Identities between polynomials, operators and matrices of them, checked by multiplying out.
//!
//! Both sides are computed in full. A modulus x^N only says which terms of their difference may remain.

pub mod ring;

use std::collections::BTreeMap;

use malachite::base::num::factorization::traits::IsPrime;

use crate::checker::expr::{Claim, Equation, Expr};
use crate::checker::fault::{Result, brief, fail, require};
use ring::{Element, MAIN, OPERATOR, ROW, Ring, Y, degree};

pub fn check(given: &[Equation], claim: &Claim) -> Result<()> {
    let (equations, moduli) = match claim {
        Claim::Equation(equation) => (std::slice::from_ref(equation), &[][..]),
        Claim::System(equations, moduli) => (&equations[..], &moduli[..]),
        Claim::Integer(..) => fail!("an identity is a list of equations"),
    };
    let clauses = || given.iter().chain(equations);
    require!(
        clauses().all(|clause| clause.from.is_none()),
        "an identity has no range"
    );
    let mentioned =
        |name| clauses().any(|clause| clause.left.mentions(name) || clause.right.mentions(name));
    let signs = [("x", "x"), ("Dx", "x"), ("n", "n"), ("Sn", "n"), ("t", "t")];
    let main = signs
        .into_iter()
        .find(|(sign, _)| mentioned(sign))
        .map_or("x", |(_, main)| main);
    let (prime, others) = match moduli {
        [prime @ Expr::Number(_), others @ ..] => (Some(prime_of(prime)?), others),
        _ => (None, moduli),
    };
    let order = match others {
        [] => None,
        [Expr::Pow(base, order)] if **base == Expr::name(main) => Some(whole(order)?),
        _ => fail!("the moduli must be a prime, a power of {main}, or both in that order"),
    };
    let ring = Ring {
        prime,
        shift: main == "n",
    };
    let mut scope = Scope {
        ring,
        main,
        truncated: order.is_some(),
        names: BTreeMap::new(),
    };
    for clause in given {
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
        let value = scope
            .value(&clause.right)
            .map_err(|fault| fault.within(brief(name)))?;
        require!(
            scope.names.insert(name, value).is_none(),
            "{} is defined twice",
            brief(name)
        );
    }
    for equation in equations {
        let difference = scope
            .value(&equation.difference())
            .map_err(|fault| fault.within(brief(equation)))?;
        let vanishes = difference
            .keys()
            .all(|monomial| order.is_some_and(|order| monomial[MAIN] >= order));
        require!(vanishes, "the two sides of {} differ", brief(equation));
    }
    Ok(())
}

/// One expression multiplied out, for the tools that have to read one.
#[cfg(feature = "prover")]
pub fn expand(expr: &Expr, main: &str, prime: Option<u64>) -> Result<Element> {
    Scope {
        ring: Ring {
            prime,
            shift: main == "n",
        },
        main,
        truncated: false,
        names: BTreeMap::new(),
    }
    .value(expr)
}

/// Exponents and positions are written out, so that no modulus ever reduces them.
fn whole(expr: &Expr) -> Result<u128> {
    let Expr::Number(number) = expr else {
        fail!("{} is not a whole number in digits", brief(expr))
    };
    u128::try_from(number).or_else(|_| fail!(Limit, "{} has more than 128 bits", brief(expr)))
}

fn prime_of(modulus: &Expr) -> Result<u64> {
    let prime = u64::try_from(whole(modulus)?)
        .ok()
        .filter(IsPrime::is_prime);
    prime.map_or_else(
        || fail!("the modulus {modulus} is not a prime below 2^64"),
        Ok,
    )
}

struct Scope<'a> {
    ring: Ring,
    main: &'a str,
    truncated: bool,
    names: BTreeMap<&'a str, Element>,
}

impl Scope<'_> {
    fn value(&self, expr: &Expr) -> Result<Element> {
        let ring = &self.ring;
        match expr {
            Expr::Number(number) => ring.element([([0; 5], number.into())]),
            Expr::Name(name) if let Some(known) = self.names.get(&**name) => {
                ring.element(known.clone())
            }
            Expr::Name(name) => self.variable(name, 1),
            Expr::Neg(inner) => ring.element(
                self.value(inner)?
                    .into_iter()
                    .map(|(at, value)| (at, -value)),
            ),
            Expr::Inverse(inner) => ring.inverse(&self.value(inner)?),
            Expr::Pow(base, exponent) => match &**base {
                Expr::Name(name) if !self.names.contains_key(&**name) => {
                    self.variable(name, whole(exponent)?)
                }
                _ => ring.power(&self.value(base)?, whole(exponent)?),
            },
            Expr::Add(terms) => terms
                .iter()
                .try_fold(Element::new(), |sum, term| ring.sum(sum, self.value(term)?)),
            Expr::Mul(factors) if let [rest @ .., last] = &factors[..] => {
                rest.iter().try_rfold(self.value(last)?, |product, factor| {
                    self.times(factor, &product)
                })
            }
            Expr::List(rows) => self.matrix(rows),
            Expr::Call(name, arguments) => match (name.as_str(), &arguments[..]) {
                ("unit", [row, column]) => ring.unit(whole(row)?, whole(column)?),
                ("diff", [inner, variable, order]) if *variable == Expr::name("x") => {
                    let inner = self.value(inner)?;
                    require!(
                        degree(&inner, OPERATOR) == 0,
                        "diff does not apply to an operator"
                    );
                    (0..whole(order)?).try_fold(inner, |inner, _| ring.derivative(&inner))
                }
                (name, [_]) if self.names.contains_key(name) => {
                    self.times(expr, &ring.variable(MAIN, 0)?)
                }
                _ => fail!("{} has no meaning in an identity", brief(expr)),
            },
            _ => fail!("{} has no meaning in an identity", brief(expr)),
        }
    }

    /// `factor*right`. A substitution is applied to `right` directly, so `P(M)*V` needs no product of matrices.
    fn times(&self, factor: &Expr, right: &Element) -> Result<Element> {
        match factor {
            Expr::Call(name, inner)
                if let (Some(outer), [inner]) = (self.names.get(&**name), &inner[..]) =>
            {
                require!(
                    !self.truncated,
                    "substitution is not allowed modulo a power of {}",
                    self.main
                );
                let univariate = outer.keys().all(|monomial| monomial[..MAIN] == [0; MAIN]);
                require!(
                    univariate,
                    "{} is not a polynomial in {} alone",
                    brief(name),
                    self.main
                );
                self.ring.substitute(outer, &self.value(inner)?, right)
            }
            _ => self.ring.product(&self.value(factor)?, right),
        }
    }

    fn variable(&self, name: &str, exponent: u128) -> Result<Element> {
        let slot = match (self.main, name) {
            ("x", "Dx") | ("n", "Sn") => OPERATOR,
            (_, "y") => Y,
            _ if name == self.main => MAIN,
            _ => fail!(
                "{} is neither defined nor a variable that goes with {}",
                brief(name),
                self.main
            ),
        };
        require!(
            slot != OPERATOR || !self.truncated,
            "{name} is not allowed modulo a power of {}",
            self.main
        );
        self.ring.variable(slot, exponent)
    }

    /// A list of rows. A row of one entry needs no brackets, so a plain list is a column.
    fn matrix(&self, rows: &[Expr]) -> Result<Element> {
        let mut matrix = self.ring.element([])?;
        for (i, row) in (1..).zip(rows) {
            for (j, entry) in (1..).zip(if let Expr::List(entries) = row {
                entries.iter().collect()
            } else {
                vec![row]
            }) {
                let entry = self.value(entry)?;
                require!(degree(&entry, ROW) == 0, "an entry of a matrix is a matrix");
                matrix = self
                    .ring
                    .sum(matrix, self.ring.product(&entry, &self.ring.unit(i, j)?)?)?;
            }
        }
        Ok(matrix)
    }
}
