//! The operator tool, and what its certificates state.

use super::argument::Reader;
use super::formula::{self, variables};
use super::write::{self, Sum};
use super::{Answer, Statement};
use crate::algebra::share::Threads;
use crate::algebra::{Action, Dense, Domain, Error, Operator};
use crate::checker::arithmetic::matrices::OPERATOR;
use crate::checker::fault::brief;

#[derive(Clone, Copy)]
pub enum Operation {
    Product,
    Lclm,
    Gcrd,
    RightDivision,
    SymmetricProduct,
}

/// Two operators, and how they are written.
struct Operands {
    domain: Domain,
    action: Action,
    variable: &'static str,
    symbol: &'static str,
    a: Operator,
    b: Operator,
}

fn read(reader: &Reader, pair: [&str; 2]) -> Result<Operands, Error> {
    let sources = [reader.source(pair[0])?, reader.source(pair[1])?];
    let formula = |i: usize| reader.formula(&sources[i]);
    let (first, second) = Threads::available().both(|| formula(0), || formula(1));
    let formulas = [first?, second?];
    let names: std::collections::BTreeSet<String> = formulas.iter().flat_map(variables).collect();
    let kinds = [(Action::Derivation, "x", "Dx"), (Action::Shift, "n", "Sn")];
    let Some((action, variable, symbol)) = kinds
        .into_iter()
        .find(|kind| names.iter().all(|name| name == kind.1 || name == kind.2))
    else {
        let names = brief(Vec::from_iter(names).join(", "));
        return Err(Error::Invalid(format!(
            "operators are written in x and Dx, or in n and Sn, and these hold {names}"
        )));
    };
    let operator = |i: usize| {
        let expand = || {
            formula::polynomial(
                &formula::normalised(&formulas[i], &[])?,
                variable,
                reader.domain.prime(),
            )
        };
        formula::table(
            reader,
            reader
                .limits
                .run(expand)
                .map_err(|fault| sources[i].fault(fault))?,
            OPERATOR,
        )
    };
    let (a, b) = Threads::available().both(|| operator(0), || operator(1));
    Ok(Operands {
        domain: reader.domain,
        action,
        variable,
        symbol,
        a: a?,
        b: b?,
    })
}

pub fn run(reader: &Reader, operation: Operation, pair: [&str; 2]) -> Result<Answer, Error> {
    let operands = read(reader, pair)?;
    let Operands {
        domain,
        action,
        ref a,
        ref b,
        ..
    } = operands;
    let (found, statement): (_, fn(&Operands, &Operator) -> _) = match operation {
        Operation::RightDivision => return operands.right_division(),
        Operation::Product => (domain.operator_product(action, a, b)?, |operands, c| {
            Ok(operands.state("C = A*B", &[("C", c)]))
        }),
        Operation::Lclm => (
            write::cleared(domain.lclm(action, a, b)?),
            Operands::is_common_multiple,
        ),
        Operation::Gcrd => (
            write::cleared(domain.gcrd(action, a, b)?),
            Operands::is_greatest_divisor,
        ),
        Operation::SymmetricProduct => (
            write::cleared(domain.symmetric_product(action, a, b)?),
            Operands::annihilates_products,
        ),
    };
    Ok(Answer::new(
        [write::collected(&found, operands.variable, operands.symbol)],
        move || statement(&operands, &found),
    ))
}

impl Operands {
    fn state(&self, claim: &str, named: &[(&str, &Operator)]) -> Statement {
        Statement::claiming(claim).with_tables(
            &[&[("A", &self.a), ("B", &self.b)], named].concat(),
            self.variable,
            self.symbol,
        )
    }

    fn right_division(self) -> Result<Answer, Error> {
        let (multiplier, quotient, remainder) =
            self.domain.right_division(self.action, &self.a, &self.b)?;
        let result = [
            self.over(&quotient, &multiplier)?,
            self.over(&remainder, &multiplier)?,
        ];
        let statement = move || {
            Ok(self.state(
                "P*A = Q*B + R",
                &[
                    ("P", &vec![multiplier]),
                    ("Q", &quotient),
                    ("R", &remainder),
                ],
            ))
        };
        Ok(Answer::new(result, statement).named(&["quotient", "remainder"]))
    }

    /// The operator with each coefficient divided by a monic polynomial.
    fn over(&self, operator: &Operator, denominator: &Dense) -> Result<String, Error> {
        if denominator.len() == 1 {
            return Ok(write::collected(operator, self.variable, self.symbol));
        }
        let mut sum = Sum::default();
        for (k, coefficient) in operator
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_empty())
        {
            let parts = write::cleared(self.domain.lowest_terms(coefficient, denominator)?.into());
            let fraction = write::quotient(
                &write::dense(&parts[0], self.variable),
                &write::dense(&parts[1], self.variable),
            );
            sum.product(&if k == 0 {
                write::factor(&fraction)
            } else {
                format!(
                    "{}*{}",
                    write::factor(&fraction),
                    write::power(self.symbol, k)
                )
            });
        }
        Ok(sum.finish())
    }

    /// A polynomial and an operator such that the first times `multiple` is the second times
    /// `divisor`.
    fn quotient(
        &self,
        multiple: &Operator,
        divisor: &Operator,
    ) -> Result<(Operator, Operator), Error> {
        self.domain
            .right_division(self.action, multiple, divisor)
            .map(|(multiplier, quotient, _)| (vec![multiplier], quotient))
    }

    fn is_common_multiple(&self, l: &Operator) -> Result<Statement, Error> {
        let ((p, u), (q, v)) = (self.quotient(l, &self.a)?, self.quotient(l, &self.b)?);
        Ok(self.state(
            "P*L = U*A; Q*L = V*B",
            &[("L", l), ("P", &p), ("U", &u), ("Q", &q), ("V", &v)],
        ))
    }

    fn is_greatest_divisor(&self, g: &Operator) -> Result<Statement, Error> {
        let ((p, s), (q, t)) = (self.quotient(&self.a, g)?, self.quotient(&self.b, g)?);
        let (r, u, v) = self.domain.gcrd_cofactors(self.action, &self.a, &self.b)?;
        // The cofactors are those of the monic divisor.
        let leading = g.iter().flatten().last().cloned().unwrap_or_default();
        let r = vec![r.iter().map(|c| c / &leading).collect()];
        let named = [
            ("G", g),
            ("P", &p),
            ("S", &s),
            ("Q", &q),
            ("T", &t),
            ("R", &r),
            ("U", &u),
            ("V", &v),
        ];
        Ok(self.state("P*A = S*G; Q*B = T*G; R*G = U*A + V*B", &named))
    }

    /// With f and g solutions, M/Q is the action of the symbol on the products of their images, and
    /// Vk is the k-th image of f*g over its denominator. The claim is that L combines those to
    /// zero.
    fn annihilates_products(&self, l: &Operator) -> Result<Statement, Error> {
        let (r, s, order) = (self.a.len() - 1, self.b.len() - 1, l.len() - 1);
        let mut statement = Statement::default();
        for (letter, operator) in [("A", &self.a), ("B", &self.b), ("L", l)] {
            for (k, coefficient) in operator.iter().enumerate() {
                statement = statement.with(
                    format!("{letter}{k}"),
                    write::dense(coefficient, self.variable),
                );
            }
        }
        statement = statement
            .with("Q", format!("A{r}*B{s}"))
            .with("M", self.action_on_products());
        statement = statement.with("V0", if r * s > 0 { "[1]" } else { "[]" });
        let mut sum = Sum::default();
        for k in 0..=order {
            let (next, weight) = match self.action {
                Action::Derivation => (
                    format!("Q*diff(V{k}, x, 1) - {k}*diff(Q, x, 1)*V{k} + M*V{k}"),
                    format!("Q^{}*V{k}", order - k),
                ),
                Action::Shift => {
                    let missing: String = (k..order).map(|i| format!("Q(n + {i})*")).collect();
                    (
                        format!("M*Sn*V{k}"),
                        format!("{missing}V{k}*Sn^{}", order - k),
                    )
                }
            };
            sum.product(&format!("L{k}*{weight}"));
            if k < order {
                statement = statement.with(format!("V{}", k + 1), next);
            }
        }
        Ok(Statement {
            claim: sum.finish() + " = 0",
            ..statement
        })
    }

    /// The Kronecker sum of the two companion matrices for a derivation, and their Kronecker
    /// product for a shift.
    fn action_on_products(&self) -> String {
        let (r, s) = (self.a.len() - 1, self.b.len() - 1);
        let diagonal = |letter: &str, order: usize| {
            (0..order)
                .map(|i| (i, i, 1, format!("{letter}{order}")))
                .collect::<Vec<_>>()
        };
        let companion = |letter: &str, order: usize| {
            let below = (1..order).map(|i| (i, i - 1, 1, format!("{letter}{order}")));
            below
                .chain((0..order).map(|i| (i, order - 1, -1, format!("{letter}{i}"))))
                .collect::<Vec<_>>()
        };
        let pairs = match self.action {
            Action::Derivation => vec![
                (companion("A", r), diagonal("B", s)),
                (diagonal("A", r), companion("B", s)),
            ],
            Action::Shift => vec![(companion("A", r), companion("B", s))],
        };
        let mut sum = Sum::default();
        for (a, b) in pairs.iter().flat_map(|(first, second)| {
            first
                .iter()
                .flat_map(move |a| second.iter().map(move |b| (a, b)))
        }) {
            let unit = format!("unit({}, {})", a.0 * s + b.0 + 1, a.1 * s + b.1 + 1);
            sum.term(&(a.2 * b.2).into(), &[(&a.3, 1), (&b.3, 1), (&unit, 1)]);
        }
        sum.finish()
    }
}
