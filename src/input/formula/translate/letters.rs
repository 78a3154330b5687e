//! Decides which letters of a statement are integers, and which are free parameters.

use std::collections::BTreeSet;

use super::constants::may_be_imaginary;
use super::tables::COLUMN;
use super::{Mistake, mistake, places};
use crate::checker::arithmetic::linear::Linear;
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::limits::LETTER;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::input::formula::grammar::{Bound, Clause, Declaration, INFINITY, is_symbol};
use crate::input::formula::{Error, functions, tree};
use crate::input::greek;

/// The name of a free x during the translation, which takes x itself for the variable of a series.
pub const FREE_X: &str = "x_";

/// The letters other than n, and than x as the variable of a series.
#[derive(Default)]
pub struct Letters {
    pub integers: BTreeSet<String>,
    pub free: BTreeSet<String>,
    /// The free letters that stand after `all`.
    declared_free: BTreeSet<String>,
    /// The integers, n among them, that a declared range lets be negative.
    signed: BTreeSet<String>,
    /// The letters that stand where only an integer can.
    placed: BTreeSet<String>,
    /// The range of the clause at hand, in a statement.
    region: Option<Polyhedron>,
}

/// Whether x is a letter like any other, as it is beside n. The claim, if any, is not in `given`.
pub fn is_x_free(given: &[Clause], claim: Option<&Clause>) -> bool {
    let is_about_terms = |clause: &Clause| {
        let mut integers = places::integers(clause, "x");
        integers.extend(clause.declaration().integers());
        let is_letter = |name: &String| is_symbol(name) && name != "x" && clause.mentions(name);
        clause.mentions("n") || integers.iter().any(is_letter)
    };
    let is_declared = |clause: &Clause| clause.declaration().free.iter().any(|name| name == "x");
    let is_beside = |clause: &Clause| {
        is_about_terms(clause)
            || is_declared(clause)
            || places::is_under_number_function(clause, "x")
    };
    let is_barred = |clause: &Clause| {
        places::needs_series(clause) || places::integers(clause, "x").contains("x")
    };
    let with_x = |clause: &&Clause| clause.mentions("x");
    let definitions: Vec<&Clause> = given.iter().filter(with_x).collect();
    let claim = claim.filter(with_x);
    let defines_terms = |clause: &&Clause| is_beside(clause) || places::is_value(clause);
    (!definitions.is_empty() || claim.is_some_and(is_beside))
        && definitions.iter().all(defines_terms)
        && !definitions.into_iter().chain(claim).any(is_barred)
}

impl Letters {
    /// `is_defined` tells the names of sequences and abbreviations, which are no letters unless
    /// they are declared so. A name that is left out is refused later.
    pub fn survey(clauses: &[Clause], is_defined: &dyn Fn(&str) -> bool) -> Result<Letters, Error> {
        let mut letters = Letters::default();
        let is_used = |name: &str| clauses.iter().any(|clause| clause.mentions(name));
        for clause in clauses {
            if clause.mentions(COLUMN) && !clause.declaration().integers().contains(COLUMN) {
                // The range of a table's clause is whole: an index that it leaves out has no bound.
                letters.signed.insert(COLUMN.into());
            }
            let is_stray = matches!(&clause.bound, Some(Bound::Index { variable, .. })
                if variable != "n" && !is_used(variable));
            if !is_stray {
                let declared = letters.declare(clause.declaration());
                declared.map_err(|mistake| mistake.in_clause(clause))?;
            }
        }
        let may_be_letter = |name: &str| is_usual_letter(name) && !is_defined(name);
        for clause in clauses {
            for name in places::integers(clause, "x") {
                letters.placed.insert(name.clone());
                if may_be_letter(&name) || letters.declared_free.contains(&name) {
                    letters.integers.insert(name);
                }
            }
        }
        for clause in clauses {
            for name in clause.members.iter().flat_map(tree::free_names) {
                let checked = letters.note(name, clause, is_defined(name));
                checked.map_err(|mistake| mistake.in_clause(clause))?;
            }
        }
        Ok(letters)
    }

    fn declare(&mut self, declaration: Declaration) -> Result<(), Mistake> {
        let integers = declaration.integers();
        for name in integers.iter().chain(&declaration.free) {
            if name.len() > LETTER || name == "Pi" || name == INFINITY {
                return mistake(name, format!("`{}` cannot be a variable", brief(name)));
            }
        }
        let region = Polyhedron::read(&declaration.inequalities)?;
        for name in &integers {
            if !region.implies(&Linear::variable(name))? {
                self.signed.insert(name.clone());
            }
        }
        let is_other = |name: &String| name != "n" && name != "x";
        self.integers.extend(integers.into_iter().filter(is_other));
        self.declared_free
            .extend(declaration.free.into_iter().filter(is_other));
        Ok(())
    }

    /// Takes a name that the clause uses as free, unless it is known to be an integer.
    fn note(&mut self, name: &str, clause: &Clause, is_defined: bool) -> Result<(), Mistake> {
        let (is_integer, is_declared) = (
            self.integers.contains(name),
            self.declared_free.contains(name),
        );
        let shown = written(name);
        if is_integer && (is_declared || name == FREE_X) {
            return mistake(
                shown,
                format!(
                    "`{shown}` has a range, or stands where only an integer can, so it is not \
                     free; an integer is declared as in `for m >= 0`"
                ),
            );
        }
        if !is_integer && !is_declared && may_be_imaginary(name, clause) {
            return mistake(
                name,
                format!(
                    "`{name}` may be the imaginary unit, and is also used as a variable; write \
                     `sqrt(-1)` for the unit, or `for all {name}` for a parameter"
                ),
            );
        }
        if !is_integer && !is_declared && greek::may_be_constant(name) && !is_defined {
            let message = format!(
                "`{name}` may be a constant; give its value, as in `where {name} = sqrt(2)`, or \
                 if it is a parameter, write `for all {name}`"
            );
            return mistake(name, message);
        }
        if !is_integer && (is_declared || is_usual_letter(name) && !is_defined) {
            self.free.insert(name.into());
        }
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.integers.is_empty() && self.free.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.integers.contains(name) || self.free.contains(name)
    }

    pub fn all(&self) -> Vec<String> {
        self.integers.union(&self.free).cloned().collect()
    }

    /// Whether the form is an integer that is plainly never negative.
    pub fn is_natural_form(&self, form: &Linear) -> bool {
        let is_natural = |name: &String| {
            (name == "n" || self.integers.contains(name)) && !self.signed.contains(name)
        };
        let mut slopes = form.slopes.iter();
        let only_rises = slopes.all(|(name, slope)| is_natural(name) && *slope > 0);
        form.is_integer() && form.constant >= 0 && only_rises
    }

    /// Notes the range of the clause that is translated next. Undeclared integers start at 0.
    pub fn enter(&mut self, declaration: &Declaration) -> Result<(), Mistake> {
        let declared = declaration.integers();
        let names = self.integers.iter().map(String::as_str).chain(["n"]);
        let undeclared = names.filter(|name| !declared.contains(*name) && *name != COLUMN);
        let mut inequalities = declaration.inequalities.clone();
        inequalities.extend(undeclared.map(|name| tree::at_least(name, 0)));
        self.region = Some(Polyhedron::read(&inequalities)?);
        Ok(())
    }

    /// Whether the range of the clause lets the form be negative. Nothing is known of the variable
    /// of a sum, so a form that has one is given the benefit of the doubt.
    pub fn may_be_negative(&self, form: &Linear) -> bool {
        let is_known = |name: &String| name == "n" || self.integers.contains(name);
        let allows_it = |region: &Polyhedron| matches!(region.implies(form), Ok(false));
        form.slopes.keys().all(is_known) && self.region.as_ref().is_some_and(allows_it)
    }

    /// The letters that only an inequality makes integers. The writer may have meant real numbers.
    pub fn integers_by_range_alone(&self) -> Vec<&str> {
        let names = self.integers.difference(&self.placed);
        names.map(String::as_str).collect()
    }

    /// Whether the form is an integer at all values of the letters.
    pub fn is_integer(&self, form: &Linear) -> bool {
        form.is_integer() && !form.slopes.keys().any(|name| self.free.contains(name))
    }

    /// Whether the expression has no letter but free ones.
    pub fn is_constant(&self, expr: &Expr) -> bool {
        let names = tree::free_names(expr);
        names.into_iter().all(|name| self.free.contains(name))
    }

    /// The free letters that no `all` declares, as they are written.
    pub fn undeclared_free(&self) -> Vec<&str> {
        let names = self.free.difference(&self.declared_free);
        names.map(|name| written(name)).collect()
    }

    /// Makes the free letters parameters. No sum may bind one.
    pub fn mark(&self, expr: &mut Expr) {
        tree::each_mut(expr, &mut |node| match node {
            Expr::Name(name) if self.free.contains(name) => {
                *node = Expr::Parameter(written(name).into());
            }
            _ => {}
        });
    }
}

fn written(name: &str) -> &str {
    if name == FREE_X { "x" } else { name }
}

/// Whether a name is a letter without being declared one. `e` and `E` are Euler's number.
pub fn is_usual_letter(name: &str) -> bool {
    let is_reserved = ["n", "x", "e", "E"].contains(&name) || functions::a_number(name).is_some();
    let is_greek = greek::is_name(name) && !greek::may_be_constant(name);
    let is_spelled_so = is_symbol(name) || is_greek || name == FREE_X || name == COLUMN;
    is_spelled_so && name.len() <= LETTER && !is_reserved
}
