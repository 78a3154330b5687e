//! Coupled recurrences like `a(n) = b(n - 1)`, which name only one term of their own sequence.

use super::prover::Prover;
use super::sequences::term;
use crate::checker::fault::Result;
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::definition::{Definition, Shape};
use crate::checker::meaning::forms::shift_of;

impl Prover {
    /// The fact to cite for a definition. As a rule, `a(n) = b(n - 1)` rewrites every term of a,
    /// and with b's rule that goes down without end. `a(n) + 0*a(n - 1) = b(n - 1)` is a recurrence
    /// of order 1, which leaves a(n) as it is.
    pub fn defining_fact(&mut self, name: &str, definition: &Definition) -> Result<String> {
        let (Shape::Recurrence { shift, rest, .. }, Some(clause)) =
            (&definition.shape, &definition.clause)
        else {
            return Ok(name.to_string());
        };
        let terms = rest.nodes().into_iter().filter_map(Expr::as_term);
        let partners = terms.filter(|(other, _)| self.uses(other, name));
        let lowest = partners.filter_map(|(_, index)| shift_of(index)).min();
        let has_own_order = rest.sequences().contains(name);
        let Some(lowest) = lowest.filter(|lowest| lowest < shift && !has_own_order) else {
            return Ok(name.to_string());
        };
        let nothing = Expr::constant(0).times(term(name, lowest));
        let padded = Equation::new(clause.left.clone().plus(nothing), clause.right.clone())
            .starting_at(definition.from().max(definition.start - lowest));
        let step = Step::Closure {
            shows: padded.to_string(),
            using: vec![name.to_string()],
            period: 1,
        };
        self.add(step)
    }

    /// Whether the definition of one sequence leads to another.
    fn uses(&self, name: &str, other: &str) -> bool {
        let mut reached = vec![name.to_string()];
        let mut next = 0;
        while let Some(name) = reached.get(next) {
            let definition = self.context.sequences.definition(name);
            let sources = definition.into_iter().flat_map(|own| own.sources());
            let new = Vec::from_iter(sources.filter(|source| !reached.contains(source)));
            reached.extend(new);
            next += 1;
        }
        reached.iter().any(|name| name == other)
    }
}
