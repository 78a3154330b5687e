//! Tables t(n, k): their clauses, and the entries that those force.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use crate::checker::arithmetic::linear::Linear;
use crate::checker::arithmetic::scalar::Scalar;
use crate::checker::arithmetic::series::Series;
use crate::checker::arithmetic::table::Table as Store;
use crate::checker::fault::{Result, Within, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::Equation;
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::value::{Terms, value};

/// The two indices of an entry.
pub type Place = [i64; 2];

/// `t(n, k) = formula` at each point of a region.
#[derive(Debug)]
pub struct Clause {
    pub equation: Equation,
    pub region: Polyhedron,
}

#[derive(Debug)]
pub struct Table {
    pub name: String,
    /// The letters that its clauses have for the two indices.
    pub letters: [String; 2],
    /// The points at which it has an entry. Each is in the region of exactly one clause.
    pub domain: Polyhedron,
    pub clauses: Vec<Clause>,
    /// A form that is to be smaller at each entry that a clause uses than at the one that it gives.
    pub measure: Linear,
    /// The entries computed so far, each under its [`key`].
    pub entries: RefCell<Store>,
}

/// All entries share one store, since one for each row would take far more memory than it holds.
fn key([row, column]: Place) -> Result<i64> {
    let (Ok(row), Ok(column)) = (i32::try_from(row), i32::try_from(column)) else {
        fail!(Limit, "an index of a table is past the limit of 2^31")
    };
    Ok(i64::from(row) << 32 | i64::from(column.cast_unsigned()))
}

impl Table {
    /// A form in the table's letters, with these indices for them.
    pub fn form_at(&self, form: &Linear, indices: [&Expr; 2]) -> Expr {
        let mut terms = vec![Expr::constant(form.constant.clone())];
        for (letter, index) in self.letters.iter().zip(indices) {
            if let Some(slope) = form.slopes.get(letter) {
                terms.push(Expr::constant(slope.clone()).times(index.clone()));
            }
        }
        Expr::Add(terms)
    }

    fn known(&self, place: Place) -> Result<Option<Scalar>> {
        self.entries.borrow().get(key(place)?)
    }

    /// An entry that needs another waits until that one is known, so that no recursion is as deep
    /// as the table.
    pub fn entry(&self, terms: &dyn Terms, wanted: Place) -> Result<Scalar> {
        let mut waiting = vec![];
        let mut begun = BTreeSet::from([wanted]);
        let mut place = wanted;
        loop {
            if let Some(entry) = self.known(place)? {
                match waiting.pop() {
                    Some(earlier) => place = earlier,
                    None => return Ok(entry),
                }
                continue;
            }
            let so_far = SoFar {
                terms,
                table: self,
                missing: Cell::new(None),
            };
            let entry = self.by_clause(&so_far, place);
            if let Some(needed @ [row, column]) = so_far.missing.get() {
                let name = &self.name;
                require!(
                    begun.insert(needed),
                    "the definition of {name} uses {name}({row}, {column}) before it is known"
                );
                waiting.push(place);
                place = needed;
            } else {
                self.entries.borrow_mut().insert(key(place)?, entry?)?;
            }
        }
    }

    fn by_clause(&self, terms: &dyn Terms, [row, column]: Place) -> Result<Scalar> {
        let name = &self.name;
        let [first, second] = &self.letters;
        let point = [(first.as_str(), row), (second.as_str(), column)];
        let mut clauses = self.clauses.iter();
        let Some(clause) = clauses.find(|clause| clause.region.contains(&point)) else {
            fail!(ValueMissing, "no clause gives {name}({row}, {column})")
        };
        value(terms, &clause.equation.right, &point).within(format_args!("{name}({row}, {column})"))
    }
}

/// Has only those entries of one table that are known, and notes which other was asked for.
struct SoFar<'a> {
    terms: &'a dyn Terms,
    table: &'a Table,
    missing: Cell<Option<Place>>,
}

impl Terms for SoFar<'_> {
    fn term(&self, name: &str, index: i64) -> Result<Scalar> {
        self.terms.term(name, index)
    }

    fn entry(&self, name: &str, place: Place) -> Result<Scalar> {
        if name != self.table.name {
            return self.terms.entry(name, place);
        }
        let Some(entry) = self.table.known(place)? else {
            self.missing.set(Some(place));
            fail!("an entry of {name} is not known yet")
        };
        Ok(entry)
    }

    fn generating_series(&self, name: &str, width: i64) -> Result<Series> {
        self.terms.generating_series(name, width)
    }

    fn has_list(&self) -> bool {
        self.terms.has_list()
    }
}
