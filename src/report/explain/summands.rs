//! The sums in a telescoped combination, with a name for each summand.

use std::collections::BTreeSet;

use super::product::readable;
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::{Result, fail};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::occurrences::{self, Combination};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::rewrite::in_n::normal_form;
use crate::checker::rules::region_induction::moved;

/// Summands that differ by a step up to this, in one variable, share a name.
const LONGEST_STEP: i64 = 6;

/// How far each variable is raised.
type Move = Vec<(String, i64)>;

/// A formula in the variable of a sum and in some of the variables outside it.
pub struct Function {
    pub letter: String,
    outer: Vec<String>,
    pub formula: Expr,
}

impl Function {
    pub fn new(letter: String, formula: Expr, variables: &[&str]) -> Function {
        let mentioned = variables.iter().filter(|name| formula.mentions(name));
        let mut outer = Vec::from_iter(mentioned.map(|name| name.to_string()));
        outer.sort_by_key(|name| name != "n");
        Function {
            letter,
            outer,
            formula,
        }
    }

    /// Such as F(n + 1, k).
    pub fn at(&self, by: &[(String, i64)], index: &Expr) -> Expr {
        let argument = |name: &String| moved(&Linear::variable(name), by).written();
        let arguments = self.outer.iter().map(argument).chain([readable(index)]);
        Expr::Call(self.letter.clone(), arguments.collect())
    }
}

/// `weight` times the sum from `low` to `high` of a named summand, with its outer variables moved.
pub struct Sum {
    pub weight: Expr,
    pub low: Expr,
    pub high: Expr,
    pub summand: usize,
    pub by: Move,
    /// The sequence and the shift of n, if the sum is written as a term.
    pub term: Option<(String, i64)>,
}

pub struct Summands {
    /// The variable of the first sum, which stands for that of each.
    pub variable: String,
    pub functions: Vec<Function>,
    pub sums: Vec<Sum>,
}

/// `weight` times a sum, which is written out or is the formula of a term.
struct Written<'a> {
    weight: Expr,
    range: &'a Range,
    term: Option<(String, i64)>,
}

impl Summands {
    /// For a combination of terms of sequences that are defined as sums.
    pub fn of_terms(sequences: &Sequences, combination: &Expr, letter: &str) -> Result<Summands> {
        let (mut sums, mut unread) = (vec![], combination.clone());
        for name in combination.sequences() {
            if let Shape::Formula(Expr::Sum(range)) = &sequences.definition(&name)?.shape {
                let shifts = occurrences::shifts(&unread, &name)?;
                let Combination { slopes, rest } = occurrences::combination(&unread, &shifts)?;
                let sum = |(shift, weight)| Written {
                    weight,
                    range,
                    term: Some((name.clone(), shift)),
                };
                sums.extend(slopes.into_iter().rev().map(sum));
                unread = rest;
            }
        }
        Summands::named(sums, &["n"], letter)
    }

    /// For a combination of sums that are written out.
    pub fn of_sums(combination: &Expr, variables: &[&str], letter: &str) -> Result<Summands> {
        let (mut sums, mut seen) = (vec![], BTreeSet::new());
        for sum in combination.outer_sums() {
            if let (Expr::Sum(range), true) = (sum, seen.insert(sum)) {
                let weight = occurrences::split(combination, std::slice::from_ref(sum))?.slope;
                sums.push(Written {
                    weight,
                    range,
                    term: None,
                });
            }
        }
        Summands::named(sums, variables, letter)
    }

    fn named(written: Vec<Written>, variables: &[&str], letter: &str) -> Result<Summands> {
        let Some(first) = written.first() else {
            fail!("expected a combination of sums")
        };
        let mut summands = Summands {
            variable: first.range.variable.clone(),
            functions: vec![],
            sums: vec![],
        };
        for Written {
            weight,
            range,
            term,
        } in written
        {
            let shift = term.as_ref().map_or(0, |(_, shift)| *shift);
            let body = range
                .body
                .substitute(&range.variable, &Expr::name(&summands.variable))?;
            let (summand, mut by) = match summands.find(&body, variables)? {
                Some(known) => known,
                None => {
                    summands
                        .functions
                        .push(Function::new(letter.into(), body, variables));
                    (summands.functions.len() - 1, vec![])
                }
            };
            by.push(("n".into(), shift));
            let bound = |bound: &Expr| bound.substitute("n", &Expr::name("n").shifted(shift));
            summands.sums.push(Sum {
                weight,
                low: bound(&range.low)?,
                high: bound(&range.high)?,
                summand,
                by,
                term,
            });
        }
        if summands.functions.len() > 1 {
            for (number, function) in (1..).zip(&mut summands.functions) {
                function.letter = format!("{}{number}", letter.trim_end_matches('0'));
            }
        }
        Ok(summands)
    }

    /// A summand that has a name already, and the move that turns it into this one.
    fn find(&self, body: &Expr, variables: &[&str]) -> Result<Option<(usize, Move)>> {
        let after = |formula: &Expr, by: &[(String, i64)]| {
            let names = variables.iter().copied().chain([self.variable.as_str()]);
            let point = names.map(|name| (name, moved(&Linear::variable(name), by)));
            normal_form(formula, &Vec::from_iter(point))
        };
        let mut moves = vec![vec![]];
        for step in (1..=LONGEST_STEP).flat_map(|size| [size, -size]) {
            moves.extend(variables.iter().map(|name| vec![(name.to_string(), step)]));
        }
        let wanted = after(body, &[])?;
        for (position, function) in self.functions.iter().enumerate() {
            for by in &moves {
                if after(&function.formula, by)? == wanted {
                    return Ok(Some((position, by.clone())));
                }
            }
        }
        Ok(None)
    }

    /// The summand of one of the sums, by its name.
    pub fn term(&self, sum: &Sum, index: &Expr) -> Expr {
        self.functions[sum.summand].at(&sum.by, index)
    }

    /// The terms of one of the sums between these bounds, under a sum sign.
    pub fn sum(&self, sum: &Sum, low: &Expr, high: &Expr) -> Expr {
        Expr::Sum(Box::new(Range {
            variable: self.variable.clone(),
            low: low.clone(),
            high: high.clone(),
            body: self.term(sum, &Expr::name(&self.variable)),
        }))
    }
}
