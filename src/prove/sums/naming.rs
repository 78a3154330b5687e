//! Gives a name to those factors of a summand that are no hypergeometric terms, but depend on one
//! linear form alone: 1/(k^2 + 1), floor(2^k/3), or a product up to n - k. What is left is a term
//! times terms of sequences.

use std::collections::BTreeMap;

use super::direction::Direction;
use super::summand::{Factors, Summand, product};
use super::term::Term;
use crate::checker::fault::Result;
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::forms::linear_form;
use crate::prove::prover::{Citations, Prover};
use crate::write::linear::{Order, linear};

fn needs_no_name(factor: &(Expr, i64), k: &str) -> bool {
    let index = factor.0.as_term().and_then(|term| linear_form(term.1));
    let is_term_of_sequence = index.is_some() && factor.1 > 0;
    is_term_of_sequence || Term::read(std::slice::from_ref(factor), k, "n").is_some()
}

impl Prover {
    /// `None` if no factor needs a name, or one can have none.
    pub(super) fn by_naming(
        &mut self,
        name: &str,
        range: &Range,
        factors: &[(Expr, i64)],
    ) -> Result<Option<Citations>> {
        let k = range.variable.as_str();
        let (mut kept, unnamed): (Factors, Factors) = factors
            .iter()
            .cloned()
            .partition(|factor| needs_no_name(factor, k));
        let mut groups = BTreeMap::<Direction, Factors>::new();
        for factor in unnamed {
            let Some(direction) = Direction::of(&factor.0, k)? else {
                return Ok(None);
            };
            groups.entry(direction).or_default().push(factor);
        }
        if groups.is_empty() {
            return Ok(None);
        }
        let (mut formulas, mut critical) = (Citations::new(), vec![]);
        for (direction, group) in groups {
            let own = self.name_formula(&direction.formula(&product(&group), k)?)?;
            let (index, from) = (
                direction.form(k),
                self.context.sequences.definition(&own)?.from(),
            );
            kept.push((Expr::call(&own, linear(&index, Order::IndexFirst)), 1));
            critical.push(index.plus(-from));
            formulas.push(own);
        }
        let summand = Summand {
            weight: vec![],
            factors: kept,
        };
        self.as_total_of(name, range, &[summand], (formulas, &critical))
            .map(Some)
    }
}
