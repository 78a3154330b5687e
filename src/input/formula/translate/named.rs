//! Named functions, as a formula or as a sequence whose definition is added to the given.

use super::tables::COLUMN;
use super::{Mistake, Source, Translator, mistake};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::forms::linear_form;
use crate::input::formula::functions::Function;
use crate::input::formula::tree;

/// Their sums are 0 at a negative degree, and the polynomials themselves are not.
const TWO_SIDED: [&str; 4] = ["legendrep", "chebyshevs", "chebyshevt", "chebyshevu"];

/// A rising factorial that starts at or below 0, so that its binomial has no negative top.
const RISING_TO_ZERO: &str = "(-1)^q*q!*binomial(-p, q)";

/// The lines of an entry share these definitions, by names that nothing else has.
const SHARED: [(&str, &str); 6] = [
    ("pell", "p01"),
    ("stirling1", "s01"),
    ("stirling2", "s02"),
    ("eulerian", "t01"),
    ("bernoulli", "b01"),
    ("bell", "b02"),
];

/// A column of the table is a sum of powers, which is cheaper to work with.
const STIRLING2_COLUMN: &str = "sum(j=0..q, (-1)^(q - j)*binomial(q, j)*j^p)/q!";

impl Translator<'_> {
    /// The value of a function that the strict language lacks. `None` if it is strict already.
    pub(super) fn named(
        &mut self,
        function: &Function,
        arguments: &[Expr],
    ) -> Result<Option<Expr>, Mistake> {
        let name = function.names[0];
        let (indices, others) = arguments.split_at(function.indices());
        let is_sequence = others.iter().all(|other| self.letters.is_constant(other));
        let is_column = |column: &Expr| {
            let is_fixed = tree::small_integer(column).is_some_and(|k| k >= 0);
            name == "stirling2" && is_fixed && self.source.entry().is_some()
        };
        let (meaning, first) = match (function.meaning, function.rule, arguments) {
            (Some(meaning), _, [first, ..]) => (meaning, first),
            (None, _, [row, column]) if is_column(column) => (STIRLING2_COLUMN, row),
            (None, Some(rule), _) if is_sequence => {
                let own = self.defined_by_rule(function, rule, others)?;
                return Ok(Some(Expr::Call(own, indices.to_vec())));
            }
            (None, Some(_), _) => {
                let message = format!("the last argument of `{name}` can only have free letters");
                return mistake(name, message);
            }
            _ => return Ok(None),
        };
        let is_typed = matches!(self.source, Source::Statement);
        let may_mislead = is_typed && TWO_SIDED.contains(&name) && !self.is_natural(first);
        let prefers_sequence = !self.letters.is_empty() || may_mislead;
        if let Some(rule) = function.rule.filter(|_| is_sequence && prefers_sequence) {
            let sequence = self.defined_by_rule(function, rule, others)?;
            return Ok(Some(Expr::call(&sequence, first.clone())));
        }
        let meaning = if name == "pochhammer" && self.only_falls(first) {
            RISING_TO_ZERO.to_string()
        } else if may_mislead {
            format!("p!/p!*{meaning}")
        } else if name == "qpochhammer" && !self.is_natural(&arguments[2]) {
            // The empty product is not its value at a negative length.
            format!("r!/r!*{meaning}")
        } else {
            meaning.to_string()
        };
        let mut value = tree::template(&meaning, &Vec::from_iter(arguments))?;
        if ["stirlings1", "bernoulli"].contains(&name) {
            // These are written with another function.
            self.expand(&mut value)?;
        }
        Ok(Some(value))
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

    /// The name of the sequence or table that the rule defines, for these arguments after the
    /// indices.
    fn defined_by_rule(
        &mut self,
        function: &Function,
        rule: &str,
        arguments: &[Expr],
    ) -> Result<String, Mistake> {
        let key = Expr::Call(function.names[0].into(), arguments.to_vec()).to_string();
        if let Some(name) = self.targets.get(&key) {
            return Ok(name.clone());
        }
        let is_in_entry = self.source.entry().is_some();
        let shared = SHARED.iter().find(|(own, _)| *own == function.names[0]);
        let name = match function.names[0] {
            _ if is_in_entry && let Some((_, name)) = shared => name.to_string(),
            "harmonic" => self.fresh("h"),
            "stirling1" | "stirling2" => self.fresh("s"),
            "bernoulli" | "bell" => self.fresh("b"),
            "eulerian" | "qbinomial" => self.fresh("t"),
            _ => self.fresh("p"),
        };
        self.targets.insert(key, name.clone());
        if function.indices() == 2 {
            self.triangles.insert(name.clone());
        }
        let column = Expr::name(COLUMN);
        let others = tree::ARGUMENTS.into_iter().skip(function.indices());
        let mut values = Vec::from_iter(others.zip(arguments));
        values.push(("k", &column));
        for mut clause in parse::given(rule)? {
            for bound in &mut clause.on {
                tree::rename(&mut bound.left, "k", COLUMN);
            }
            for side in [&mut clause.left, &mut clause.right] {
                tree::rename(side, "u", &name);
                *side = tree::instance(side, &values)?;
                tree::tidy(side);
                *side = parse::expression(&side.to_string())?;
            }
            self.support.push(clause);
        }
        Ok(name)
    }
}

/// Whether a clause of an entry's line was added for a table, or the Bell or Bernoulli numbers.
pub fn is_built_in(clause: &Equation) -> bool {
    let name = tree::head(&clause.left);
    let is_shared =
        |(function, shared): &(&str, &str)| Some(*shared) == name && *function != "pell";
    SHARED.iter().any(is_shared)
}
