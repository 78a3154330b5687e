//! Named functions, as a formula or as a sequence whose definition is added to the given.

use super::{Mistake, Source, Translator};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::functions::Function;
use crate::input::formula::tree;

/// Their sums are 0 at a negative degree, and the polynomials themselves are not.
const TWO_SIDED: [&str; 3] = ["legendrep", "chebyshevt", "chebyshevu"];

/// A rising factorial that starts at or below 0, so that its binomial has no negative top.
const RISING_TO_ZERO: &str = "(-1)^q*q!*binomial(-p, q)";

impl Translator<'_> {
    /// The value of a function that the strict language lacks. `None` if it is strict already.
    pub(super) fn named(
        &mut self,
        function: &Function,
        arguments: &[Expr],
    ) -> Result<Option<Expr>, Mistake> {
        let (Some(meaning), [first, rest @ ..]) = (function.meaning, arguments) else {
            return Ok(None);
        };
        let name = function.names[0];
        let is_typed = matches!(self.source, Source::Statement);
        let may_mislead = is_typed && TWO_SIDED.contains(&name) && !self.is_natural(first);
        let is_sequence = rest.iter().all(|other| self.letters.is_constant(other));
        let prefers_sequence = !self.letters.is_empty() || may_mislead;
        if let Some(rule) = function.rule.filter(|_| is_sequence && prefers_sequence) {
            let sequence = self.sequence_by_rule(name, rule, rest)?;
            return Ok(Some(Expr::call(&sequence, first.clone())));
        }
        let meaning = if name == "pochhammer" && self.only_falls(first) {
            RISING_TO_ZERO.to_string()
        } else if may_mislead {
            format!("p!/p!*{meaning}")
        } else {
            meaning.to_string()
        };
        Ok(Some(tree::template(&meaning, &Vec::from_iter(arguments))?))
    }

    fn is_natural(&self, expr: &Expr) -> bool {
        linear_form(expr).is_some_and(|form| self.letters.is_natural_form(&form))
    }

    /// Whether it is an integer form like `-n` or `1 - 2*m`.
    fn only_falls(&self, expr: &Expr) -> bool {
        linear_form(expr).is_some_and(|form| {
            let falls = !form.slopes.is_empty() && form.slopes.values().all(|slope| *slope < 0);
            falls && self.letters.is_integer(&form)
        })
    }

    /// The name of the sequence that the rule defines, for these arguments after the index.
    fn sequence_by_rule(
        &mut self,
        function: &str,
        rule: &str,
        arguments: &[Expr],
    ) -> Result<String, Mistake> {
        let key = Expr::Call(function.into(), arguments.to_vec()).to_string();
        if let Some(name) = self.targets.get(&key) {
            return Ok(name.clone());
        }
        let name = self.fresh(if function == "harmonic" { "h" } else { "p" });
        self.targets.insert(key, name.clone());
        let values = Vec::from_iter(tree::ARGUMENTS.into_iter().skip(1).zip(arguments));
        for mut clause in parse::given(rule)? {
            for side in [&mut clause.left, &mut clause.right] {
                *side = tree::instance(&side.renamed("u", &name), &values)?;
                tree::tidy(side);
                *side = parse::expression(&side.to_string())?;
            }
            self.support.push(clause);
        }
        Ok(name)
    }
}
