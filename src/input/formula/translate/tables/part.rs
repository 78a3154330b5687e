//! One clause of a table, with n and [`COLUMN`] for whatever indices it has on its left.

use std::collections::BTreeSet;

use malachite::Rational;

use super::{COLUMN, written_entry};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Comparison, Inequality};
use crate::checker::meaning::forms::{Substitution, linear_form};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::input::formula::grammar::{Case, Clause};
use crate::input::formula::translate::{Mistake, mistake};
use crate::input::formula::tree;
use crate::write::linear::{Order, linear};

pub const INDICES: [&str; 2] = ["n", COLUMN];

/// Stands for the first index while the clause's own letters, which may have an n, are solved for.
const ROW: &str = "n_";

pub struct Part {
    pub right: Expr,
    /// The points that its left side and its range speak of.
    pub written: Polyhedron,
    /// Its range as it is written, if the left side has two plain letters.
    pub range: Option<Vec<Inequality>>,
    /// The value of each letter on its left that its range leaves out.
    pub undeclared: Vec<Linear>,
    /// 0 for one entry, 1 for a line of them, and otherwise 2.
    pub dimension: usize,
    pub is_recursive: bool,
    pub is_otherwise: bool,
}

pub fn plane() -> Polyhedron {
    Polyhedron {
        variables: INDICES.map(String::from).into(),
        constraints: vec![],
    }
}

impl Part {
    /// `table_letters` are those on the left of any clause of the table.
    pub fn read(clause: &Clause, table_letters: &BTreeSet<String>) -> Result<Part, Mistake> {
        let (left, mut right) = (&clause.members[0], clause.members[1].clone());
        let Some((name, indices)) = written_entry(left) else {
            return mistake("", "expected an entry of a table on the left");
        };
        if matches!(clause.case, Some(Case::Residue(_))) {
            return mistake("", "a table cannot be defined by residue classes");
        }
        let own = left.free_names();
        let declaration = clause.declaration();
        let is_stray = |letter: &&str| {
            let is_index = *letter == "n" || table_letters.contains(*letter);
            is_index && !own.contains(*letter) && !declaration.free.iter().any(|f| f == letter)
        };
        if let Some(letter) = tree::free_names(&right).into_iter().find(is_stray) {
            return mistake(letter, format!("`{letter}` is not an index on the left"));
        }

        let (values, equations) = solved(indices, &own)?;
        let values = Vec::from_iter(values.iter().map(|(letter, form)| (letter.as_str(), form)));
        let exprs = Vec::from_iter(values.iter().map(|(_, f)| linear(f, Order::PositiveFirst)));
        let substitution = Vec::from_iter(values.iter().map(|(letter, _)| *letter).zip(&exprs));
        tree::substitute(&mut right, &substitution)?;
        if !exprs.iter().all(|value| matches!(value, Expr::Name(_))) {
            tree::tidy(&mut right);
        }
        tree::rebind(&mut right, &mut vec![])?;

        let mut range = vec![];
        for mut inequality in declaration.inequalities.clone() {
            let mut letters = inequality.left.free_names();
            letters.extend(inequality.right.free_names());
            // In `t(n, 0) = t(0, k) = 1 for n >= 0, k >= 0` each edge takes its own bound.
            if letters.is_disjoint(&own) && letters.is_subset(table_letters) && !letters.is_empty()
            {
                continue;
            }
            if let Some(letter) = letters.difference(&own).next() {
                let message =
                    format!("the range has `{letter}`, which is not an index on the left");
                return mistake(letter, message);
            }
            tree::substitute(&mut inequality.left, &substitution)?;
            tree::substitute(&mut inequality.right, &substitution)?;
            range.push(inequality);
        }
        let both_ways = equations
            .iter()
            .flat_map(|form| [form.clone(), form.times(-1)]);
        let is_equation = |part: &&Inequality| part.comparison == Comparison::Equal;
        let declared = declaration.integers();
        let undeclared = values.iter().filter(|(name, _)| !declared.contains(*name));
        let is_plain = own.len() == 2 && indices.iter().all(|i| matches!(i, Expr::Name(_)));
        let is_own_entry = |node: &&Expr| written_entry(node).is_some_and(|(n, _)| n == name);
        Ok(Part {
            written: plane().within(&range)?.with(both_ways),
            undeclared: undeclared.map(|(_, form)| (*form).clone()).collect(),
            dimension: own
                .len()
                .saturating_sub(range.iter().filter(is_equation).count()),
            range: is_plain.then_some(range),
            is_recursive: right.nodes().iter().any(is_own_entry),
            is_otherwise: clause.case == Some(Case::Otherwise),
            right,
        })
    }

    /// Whether its left side or its range says anything of this index.
    pub fn names(&self, index: &str) -> bool {
        let mut constraints = self.written.constraints.iter();
        constraints.any(|form| form.slopes.contains_key(index))
    }
}

type Values = Vec<(String, Linear)>;

/// The value of each letter in terms of the two indices, and the forms in those that are zero.
fn solved(
    indices: [&Expr; 2],
    letters: &BTreeSet<String>,
) -> Result<(Values, Vec<Linear>), Mistake> {
    const SHAPE: &str = "each index on the left must be like `n`, `n + 1`, `n - k` or `0`";
    let mut equations = vec![];
    for (index, name) in indices.into_iter().zip([ROW, COLUMN]) {
        match linear_form(index).filter(Linear::is_integer) {
            Some(form) => equations.push(form.minus(&Linear::variable(name))),
            None => return mistake("", SHAPE),
        }
    }
    let mut values = Values::new();
    let substitute = |letter: &str, value: Linear, values: &mut Values, forms: &mut [Linear]| {
        let mut step = Substitution::default();
        step.integers.insert(letter.to_string(), value);
        for form in values.iter_mut().map(|(_, form)| form).chain(forms) {
            *form = step.apply(form);
        }
    };
    for letter in letters {
        let is_unit = |form: &Linear| [1, -1].map(Rational::from).contains(&form.slope(letter));
        let Some(position) = equations.iter().position(is_unit) else {
            return mistake(letter, SHAPE);
        };
        let equation = equations.remove(position);
        let value = Linear::variable(letter).add(-equation.slope(letter), &equation);
        substitute(letter, value.clone(), &mut values, &mut equations);
        values.push((letter.clone(), value));
    }
    substitute(ROW, Linear::variable("n"), &mut values, &mut equations);
    Ok((values, equations))
}
