//! Shows that an expression in n is defined, nonzero or an integer, for every n from some index on.

use std::collections::BTreeMap;

use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::arithmetic::{constants, polynomial};
use crate::checker::fault::{Cause, Result, brief, fail, require};
use crate::checker::language::expr::{Expr, Range};
use crate::checker::limits::nested;
use crate::checker::meaning::collect;
use crate::checker::meaning::definition::Shape;
use crate::checker::meaning::expansion::instances;
use crate::checker::meaning::forms::linear_form;
use crate::checker::meaning::nonzero;
use crate::checker::meaning::occurrences::{self, Split};
use crate::checker::meaning::polyhedron::Polyhedron;
use crate::checker::meaning::region::{Region, Shown};
use crate::checker::meaning::sequences::Sequences;
use crate::checker::meaning::tables::Table;
use crate::checker::meaning::value::{NoSequences, Terms, constant, value};

/// A number for each of some sequences.
pub type ByName = BTreeMap<String, i64>;

static NONE: ByName = ByName::new();

/// In an induction on a group of sequences, only their terms before one may be named: that at
/// n + `shift` of the member at `place`. At one index, the members come by their places.
#[derive(Clone, Copy)]
pub struct Earlier<'a> {
    pub places: &'a ByName,
    pub place: i64,
    pub shift: i64,
}

impl Earlier<'_> {
    /// For a member, the c such that its terms below n + c may be named.
    fn bound(&self, name: &str) -> Option<i64> {
        let comes_first = *self.places.get(name)? < self.place;
        Some(self.shift + i64::from(comes_first))
    }
}

pub struct Domain<'a> {
    sequences: &'a Sequences,
    region: Region,
    earlier: Earlier<'a>,
    /// The sequences that are known to be integers, and from which index.
    integers: &'a ByName,
    /// The table that is being defined. Only its entries of smaller measure may be named.
    filling: Option<&'a Table>,
}

impl<'a> Domain<'a> {
    pub fn new(sequences: &'a Sequences) -> Domain<'a> {
        Domain {
            sequences,
            region: Region::default(),
            earlier: Earlier {
                places: &NONE,
                place: 0,
                shift: 0,
            },
            integers: &NONE,
            filling: None,
        }
    }

    pub fn on(sequences: &'a Sequences, polyhedron: &Polyhedron) -> Domain<'a> {
        Domain::new(sequences).over(Region::of(polyhedron))
    }

    pub fn over(self, region: Region) -> Domain<'a> {
        Domain { region, ..self }
    }

    pub fn in_induction(self, earlier: Earlier<'a>) -> Domain<'a> {
        Domain { earlier, ..self }
    }

    pub fn filling(self, table: &'a Table) -> Domain<'a> {
        let filling = Some(table);
        Domain { filling, ..self }
    }

    pub fn with_integers(self, integers: &'a ByName) -> Domain<'a> {
        Domain { integers, ..self }
    }

    /// For the body of a sum or product.
    fn inside(&self, range: &Range) -> Result<Domain<'a>> {
        let variable = &range.variable;
        require!(
            self.region.can_bind(variable),
            "a sum over {variable} hides another {variable}"
        );
        let region = self.region.clone();
        let region = region.binding(variable, &range.low, &range.high);
        Ok(Domain { region, ..*self })
    }

    /// Where the index is at least `start` and, in an induction, below the term being treated.
    fn is_available(&self, name: &str, index: &Expr, start: i64) -> Result<Shown> {
        let is_earlier = match self.earlier.bound(name) {
            Some(shift) => self
                .region
                .exceeds(&Expr::name("n").minus(index.clone()), -shift)?,
            None => Shown::THROUGHOUT,
        };
        is_earlier.and(|| self.region.reaches(index, start))
    }
}

/// Definedness.
impl Domain<'_> {
    /// The index, at least 0, from which the expression is shown to be defined.
    pub fn defined_from(&self, expr: &Expr) -> Result<i64> {
        match nested(|| self.defined(expr))? {
            Shown::From(from) => Ok(from),
            Shown::No => fail!(
                Unsettled,
                "no rule shows that {} is defined for every n in the range",
                brief(expr)
            ),
        }
    }

    /// An operand that is not shown to be defined is an error, which names it.
    fn defined(&self, expr: &Expr) -> Result<Shown> {
        let operand = |domain: &Domain, part| domain.defined_from(part).map(Shown::From);
        if let Expr::Sum(range) | Expr::Product(range) = expr {
            let bounds = [&range.low, &range.high];
            return self
                .body_defined(range)?
                .and(|| Shown::for_all(bounds, |bound| operand(self, bound)))?
                .and(|| Shown::for_all(bounds, |bound| self.integer(bound)));
        }
        let operands = Shown::for_all(expr.children(), |child| operand(self, child))?;
        let has_value = || Ok(Shown::when(value(&NoSequences, expr, &[]).is_ok()));
        operands.and(|| self.operation_defined(expr)?.or(has_value))
    }

    /// Between constant bounds the terms can be taken one by one, as in a sum of 1/sin(pi*j/7).
    fn body_defined(&self, range: &Range) -> Result<Shown> {
        match self.inside(range)?.defined_from(&range.body) {
            Err(fault)
                if fault.cause == Cause::Unsettled
                    && let Ok(terms) = instances(&NoSequences, range) =>
            {
                Shown::for_all(terms, |term| self.defined_from(&term?).map(Shown::From))
            }
            from => from.map(Shown::From),
        }
    }

    /// Where the outermost operation is defined, given that its operands are.
    fn operation_defined(&self, expr: &Expr) -> Result<Shown> {
        let integer_from = |value: &Expr, least| {
            self.integer(value)?
                .and(|| self.region.reaches(value, least))
        };
        match expr {
            Expr::Number(_) | Expr::Parameter(_) | Expr::Neg(_) | Expr::Add(_) | Expr::Mul(_) => {
                Ok(Shown::THROUGHOUT)
            }
            Expr::Name(name) => Ok(Shown::when(self.region.variables().any(|own| own == name))),
            Expr::Inverse(divisor) => self.nonzero(divisor),
            Expr::Pow(base, exponent) => {
                let divides_by_no_zero =
                    || self.region.reaches(exponent, 0)?.or(|| self.nonzero(base));
                let is_power_of_root = || {
                    linear_form(exponent).is_some_and(|form| form.times(2).is_integer())
                        && constant(base).is_ok_and(|base| base != 0u32)
                };
                self.integer(exponent)?
                    .and(divides_by_no_zero)?
                    .or(|| Ok(Shown::when(is_power_of_root())))
            }
            Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("factorial", [value]) => integer_from(value, 0),
                ("double_factorial", [value]) => integer_from(value, -1),
                ("binomial", [_, bottom]) => self.integer(bottom),
                ("floor", [value]) => Ok(Shown::when(!self.sequences.has_parameters(value))),
                (_, [v]) if constants::phase(name).is_some() => self.rational(v),
                (_, [index]) if expr.as_term().is_some() => self.term_defined(name, index),
                (_, [row, column]) if expr.as_entry().is_some() => {
                    self.entry_defined(name, [row, column])
                }
                _ => Ok(Shown::No),
            },
            Expr::List(_) | Expr::Sum(_) | Expr::Product(_) => Ok(Shown::No),
        }
    }

    fn term_defined(&self, name: &str, index: &Expr) -> Result<Shown> {
        let exists_by_induction = self.earlier.places.contains_key(name);
        if !exists_by_induction {
            self.sequences.require_complete(name)?;
        }
        let start = self.sequences.start(name)?;
        self.integer(index)?
            .and(|| self.is_available(name, index, start))
    }

    fn entry_defined(&self, name: &str, indices: [&Expr; 2]) -> Result<Shown> {
        let table = self.sequences.table(name)?;
        let exists = if self.filling.is_some_and(|own| own.name == name) {
            let measure = table.form_at(&table.measure, indices);
            self.region
                .exceeds(&table.measure.written().minus(measure), 0)?
        } else {
            self.sequences.require_complete(name)?;
            Shown::THROUGHOUT
        };
        let is_inside = |form| self.region.reaches(&table.form_at(form, indices), 0);
        exists
            .and(|| Shown::for_all(indices, |index| self.integer(index)))?
            .and(|| Shown::for_all(&table.domain.constraints, is_inside))
    }
}

/// Values that are not zero.
impl Domain<'_> {
    /// Where a defined expression is not zero.
    pub fn nonzero(&self, expr: &Expr) -> Result<Shown> {
        nested(|| match expr {
            Expr::Inverse(_) => Ok(Shown::THROUGHOUT),
            Expr::Neg(_) | Expr::Mul(_) => {
                Shown::for_all(expr.children(), |part| self.nonzero(part))
            }
            Expr::Pow(base, _) => self.nonzero(base),
            Expr::Product(range) => self.inside(range)?.nonzero(&range.body),
            Expr::Call(name, arguments) => match (name.as_str(), arguments.as_slice()) {
                ("factorial" | "double_factorial", _) => Ok(Shown::THROUGHOUT),
                ("binomial", [top, bottom]) => self.nonzero_binomial(top, bottom),
                (_, [index]) if expr.as_term().is_some() => self.nonzero_term(name, index),
                _ => nonzero::rational_function(&self.region, expr),
            },
            _ => nonzero::rational_function(&self.region, expr),
        })
    }

    /// With k >= 0, binomial(p, k) is zero only if p is an integer from 0 to k - 1.
    fn nonzero_binomial(&self, top: &Expr, bottom: &Expr) -> Result<Shown> {
        let is_never_integer = linear_form(top).is_some_and(|top| top.is_never_integer());
        let misses_every_root = || {
            Shown::when(is_never_integer)
                .or(|| self.region.in_order(bottom, top))?
                .or(|| self.region.exceeds(&top.clone().negated(), 0))
        };
        self.region.reaches(bottom, 0)?.and(misses_every_root)
    }

    fn nonzero_term(&self, name: &str, index: &Expr) -> Result<Shown> {
        match self.nonzero_terms_from(name)? {
            Some(first) => self.region.reaches(index, first),
            None => Ok(Shown::No),
        }
    }

    /// An index from which no term is zero: since the formula is not, or since a nonzero ratio
    /// links each term to one that is not.
    fn nonzero_terms_from(&self, name: &str) -> Result<Option<i64>> {
        let definition = self.sequences.definition(name)?;
        let nonzero_from = |expr: &Expr| match Domain::new(self.sequences).nonzero(expr)? {
            Shown::From(from) => Result::Ok(Some(from.max(definition.from()))),
            Shown::No => Ok(None),
        };
        match &definition.shape {
            Shape::Formula(formula) => nonzero_from(formula),
            Shape::Recurrence { shift, rest, .. } if !self.earlier.places.contains_key(name) => {
                let Some(ratio) = multiplier_of_term(rest, name, shift - 1)? else {
                    return Ok(None);
                };
                let Some(from) = nonzero_from(&ratio)? else {
                    return Ok(None);
                };
                let first = from + shift - 1;
                Ok((!self.sequences.term(name, first)?.is_zero()).then_some(first))
            }
            _ => Ok(None),
        }
    }
}

/// The r that names no sequence, if the expression is r*name(n + shift).
fn multiplier_of_term(expr: &Expr, name: &str, shift: i64) -> Result<Option<Expr>> {
    let Some(term) = occurrences::shifts(expr, name)?.remove(&shift) else {
        return Ok(None);
    };
    let Ok(Split { slope, rest }) = occurrences::split(expr, &term) else {
        return Ok(None);
    };
    let is_alone = rest.is_zero() && slope.sequences().is_empty();
    Ok(is_alone.then_some(slope))
}

/// Integers.
impl Domain<'_> {
    /// Where a defined expression is an integer.
    pub fn integer(&self, expr: &Expr) -> Result<Shown> {
        nested(|| self.built_from_integers(expr))?.or(|| self.integer_valued_polynomial(expr))
    }

    /// Where a defined expression is rational.
    fn rational(&self, expr: &Expr) -> Result<Shown> {
        nested(|| match expr {
            Expr::Neg(_) | Expr::Inverse(_) | Expr::Add(_) | Expr::Mul(_) => {
                Shown::for_all(expr.children(), |part| self.rational(part))
            }
            _ => self.integer(expr),
        })
    }

    fn built_from_integers(&self, expr: &Expr) -> Result<Shown> {
        let operands = || Shown::for_all(expr.children(), |part| self.integer(part));
        match expr {
            Expr::Number(_) | Expr::Name(_) => Ok(Shown::THROUGHOUT),
            Expr::Neg(_) | Expr::Add(_) | Expr::Mul(_) => operands(),
            Expr::Pow(base, _) if **base == Expr::constant(-1) => operands(),
            Expr::Pow(_, exponent) => operands()?.and(|| self.region.reaches(exponent, 0)),
            Expr::Sum(range) | Expr::Product(range) => self.inside(range)?.integer(&range.body),
            Expr::Call(name, arguments) => match (name.as_str(), self.integers.get(name)) {
                ("factorial" | "double_factorial" | "floor", _) => Ok(Shown::THROUGHOUT),
                ("binomial", _) => self.integer(&arguments[0]),
                (_, Some(&from)) => self.is_available(name, &arguments[0], from),
                _ => Ok(Shown::No),
            },
            Expr::Parameter(_) | Expr::Inverse(_) | Expr::List(_) => Ok(Shown::No),
        }
    }

    fn integer_valued_polynomial(&self, expr: &Expr) -> Result<Shown> {
        let mut variables = self.region.variables();
        match variables.find_map(|variable| collect::univariate(expr, variable).ok()) {
            Some(Univariate::Rational(p)) => Ok(Shown::when(polynomial::is_integer_valued(&p)?)),
            _ => Ok(Shown::No),
        }
    }
}
