//! The named sequences, and their terms as their definitions force them.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;

use crate::checker::arithmetic::scalar::{self, Scalar};
use crate::checker::arithmetic::series::Series;
use crate::checker::arithmetic::table::{Row, Table};
use crate::checker::arithmetic::univariate::Univariate;
use crate::checker::fault::{Cause, Fault, Result, Within, brief, fail, require};
use crate::checker::language::expr::Expr;
use crate::checker::meaning::definition::{Definition, Shape};
use crate::checker::meaning::expansion::{self, widen};
use crate::checker::meaning::solutions::{self, Condition, ExpandedOde};
use crate::checker::meaning::tables::{self, Place};
use crate::checker::meaning::value::{self, Terms};

/// Whether a definition is known to give every term.
#[derive(Clone, Debug)]
pub enum Standing {
    /// It is, and from this index on its clause forces each term.
    Complete { forced_from: i64 },
    /// It is not, for this reason. The terms that can be computed are forced all the same.
    Open(Fault),
}

/// A definition and the terms computed from it so far.
#[derive(Debug)]
struct Sequence {
    name: String,
    definition: Rc<Definition>,
    standing: RefCell<Standing>,
    terms: RefCell<Table>,
    /// Whether a term is being computed, so that only earlier ones can be had.
    is_busy: Cell<bool>,
}

/// A copy shares the terms, which depend on nothing but definitions that never change.
#[derive(Clone, Debug, Default)]
pub struct Sequences(BTreeMap<String, Rc<Sequence>>);

/// Names and definitions.
impl Sequences {
    /// Adds a sequence, whose standing is open until it is set.
    pub fn insert(&mut self, name: &str, definition: Definition) -> Result<()> {
        require!(!self.has(name), "{name} has more than one defining clause");
        let message = format!("the definition of {name} refers to itself");
        let sequence = Sequence {
            name: name.to_string(),
            definition: Rc::new(definition),
            standing: RefCell::new(Standing::Open(Fault {
                cause: Cause::Unsettled,
                message,
            })),
            terms: RefCell::default(),
            is_busy: Cell::new(false),
        };
        self.0.insert(name.to_string(), Rc::new(sequence));
        Ok(())
    }

    fn get(&self, name: &str) -> Result<&Sequence> {
        match self.0.get(name) {
            Some(sequence) => Ok(sequence),
            None => fail!("the sequence {} is not defined", brief(name)),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    pub fn definition(&self, name: &str) -> Result<&Rc<Definition>> {
        Ok(&self.get(name)?.definition)
    }

    pub fn definitions(&self) -> impl Iterator<Item = (&str, &Definition)> {
        self.0
            .iter()
            .map(|(name, sequence)| (name.as_str(), &*sequence.definition))
    }

    pub fn start(&self, name: &str) -> Result<i64> {
        let definition = self.definition(name)?;
        require!(
            !matches!(definition.shape, Shape::Table(_)),
            "{name} is a table, and takes two indices"
        );
        Ok(definition.start)
    }

    pub fn table(&self, name: &str) -> Result<&Rc<tables::Table>> {
        match &self.definition(name)?.shape {
            Shape::Table(table) => Ok(table),
            _ => fail!("{name} is a sequence, and takes one index"),
        }
    }

    pub fn standing(&self, name: &str) -> Result<Standing> {
        Ok(self.get(name)?.standing.borrow().clone())
    }

    pub fn set_standing(&mut self, name: &str, standing: Standing) -> Result<()> {
        self.get(name)?.standing.replace(standing);
        Ok(())
    }

    /// Returns the index from which the defining clause forces each term.
    pub fn require_complete(&self, name: &str) -> Result<i64> {
        match self.standing(name)? {
            Standing::Complete { forced_from } => Ok(forced_from),
            Standing::Open(doubt) => Err(doubt),
        }
    }

    pub fn require_all_complete(&self) -> Result<()> {
        self.0
            .keys()
            .try_for_each(|name| self.require_complete(name).map(drop))
    }

    /// A sequence whose formula, or whose series' formula, is this expression.
    pub fn defined_by(&self, expr: &Expr) -> Result<Option<(&str, &Definition)>> {
        let is_constant_in_n = !expr.mentions("n");
        let formulas = self
            .definitions()
            .map(|(_, definition)| match &definition.shape {
                Shape::Formula(formula) => Some(formula),
                Shape::Explicit(formula) if is_constant_in_n => Some(formula),
                _ => None,
            });
        let position = expr.position_among(formulas)?;
        Ok(position.and_then(|position| self.definitions().nth(position)))
    }

    /// Whether the value of an expression may depend on a parameter.
    pub fn has_parameters(&self, expr: &Expr) -> bool {
        let has = |name: &String| {
            self.definition(name)
                .is_ok_and(|definition| definition.has_parameters)
        };
        !expr.parameters().is_empty() || expr.sequences().iter().any(has)
    }

    pub fn value(&self, expr: &Expr, n: i64) -> Result<Scalar> {
        value::value(self, expr, &[("n", n)])
    }

    /// The series of `expr`, exactly up to O(x^precision).
    pub fn series(&self, expr: &Expr, precision: i64) -> Result<Series> {
        expansion::series(self, expr, precision)
    }
}

impl Terms for Sequences {
    fn term(&self, name: &str, index: i64) -> Result<Scalar> {
        let sequence = self.get(name)?;
        if let Some(term) = sequence.terms.borrow().get(index)? {
            return Ok(term);
        }
        let start = self.start(name)?;
        require!(
            index >= start,
            ValueMissing,
            "{name}({index}) is undefined, because {name} starts at {start}"
        );
        let was_busy = sequence.is_busy.replace(true);
        require!(
            !was_busy,
            "the definition of {name} uses {name}({index}) before it is known"
        );
        let computed = sequence.compute(self, index);
        sequence.is_busy.set(false);
        computed?;
        let Some(term) = sequence.terms.borrow().get(index)? else {
            fail!("the definition of {name} does not give {name}({index})")
        };
        Ok(term)
    }

    fn entry(&self, table: &str, place: Place) -> Result<Scalar> {
        self.table(table)?.entry(self, place)
    }

    fn generating_series(&self, name: &str, width: i64) -> Result<Series> {
        let sequence = self.get(name)?;
        let start = self.start(name)?;
        let mut width = width;
        if sequence.is_busy.get() {
            width = width.min(sequence.next());
        } else if sequence.definition.is_by_series() {
            // Asked for the last term first, a series is expanded once.
            self.term(name, width - 1)?;
        }
        let mut terms = Row::default();
        for index in start..start.max(0) + width {
            match self.term(name, index) {
                Err(fault) if fault.cause == Cause::Unlisted => break,
                term => terms.push(term?),
            }
        }
        Series::from_terms(start, terms)
    }

    fn has_list(&self) -> bool {
        let is_list = |(_, definition): (_, &Definition)| matches!(definition.shape, Shape::Listed);
        self.definitions().any(is_list)
    }
}

/// Computing terms.
impl Sequence {
    /// The first index past those computed.
    fn next(&self) -> i64 {
        let last = self.terms.borrow().last_index();
        last.map_or(self.definition.start, |last| last + 1)
    }

    /// Records the term at `index`, and those others that come with it.
    fn compute(&self, terms: &dyn Terms, index: i64) -> Result<()> {
        let Sequence {
            name, definition, ..
        } = self;
        let next = self.next();
        // A series is expanded afresh each time, so it is taken half as far again at least.
        let count = (index + 1).max(next + next / 2);
        match &definition.shape {
            Shape::Listed => {
                let is_listed = definition.initial.contains_key(&index);
                require!(is_listed, Unlisted, "{name}({index}) is not listed");
                self.record(index, Condition::none())
            }
            Shape::Formula(_) if index < definition.from() => self.record(index, Condition::none()),
            Shape::Formula(formula) => {
                let term = value::value(terms, formula, &[("n", index)]);
                let term = term.within(format_args!("{name}({index})"))?;
                self.record(index, Condition::equals(term))
            }
            Shape::Recurrence { shift, slope, rest } => (next..=index).try_for_each(|i| {
                let n = i - shift;
                if n < definition.from() {
                    return self.record(i, Condition::none());
                }
                let at_n = |part| {
                    value::value(terms, part, &[("n", n)]).within(format_args!("{name}({i})"))
                };
                self.record(
                    i,
                    Condition {
                        slope: at_n(slope)?,
                        rest: at_n(rest)?,
                    },
                )
            }),
            Shape::Explicit(formula) => {
                self.record_series(expansion::series(terms, formula, count)?, count)
            }
            Shape::Root(equation) => {
                let problem = (equation, &definition.initial);
                let root = widen(count, |width| {
                    solutions::root(terms, name, problem, count, width)
                })?;
                self.record_series(root, count)
            }
            Shape::Ode { slopes, rest } => widen(count, |width| {
                let slopes = solutions::expand_slopes(terms, slopes, width)?;
                let ode = ExpandedOde::new(terms, name, slopes, rest, count)?;
                (self.next()..count)
                    .try_for_each(|i| self.record(i, ode.condition(terms, name, i)?))
            }),
            Shape::Table(_) => fail!("{name} is a table, and takes two indices"),
            Shape::Iterated { order, formula } => {
                (next..=index).try_for_each(|i| self.iterate(terms, *order, formula, i))
            }
        }
    }

    fn record_series(&self, series: Series, count: i64) -> Result<()> {
        require_power_series(&series, &Expr::series_of(&self.name))?;
        for index in self.next()..count {
            self.record(index, Condition::equals(series.coefficient(index)?))?;
        }
        Ok(())
    }

    /// A term that is not given must follow from the earlier ones. The given ones among those
    /// must then fit too.
    fn iterate(&self, terms: &dyn Terms, order: i64, formula: &Expr, index: i64) -> Result<()> {
        let initial = &self.definition.initial;
        if index < order || initial.contains_key(&index) {
            return self.record(index, Condition::none());
        }
        let derivative = expansion::series(terms, formula, index - order + 1)?;
        require_power_series(&derivative, formula)?;
        let falling = Univariate::falling(order)?;
        let given_earlier = initial.range(order..index).map(|(&i, _)| i);
        for i in given_earlier.chain([index]) {
            let slope = falling.value(i)?.negated();
            let rest = derivative.coefficient(i - order)?;
            self.record(i, Condition { slope, rest })?;
        }
        Ok(())
    }

    /// Records the one term that satisfies the condition and agrees with the given values.
    fn record(&self, index: i64, Condition { slope, rest }: Condition) -> Result<()> {
        let name = &self.name;
        let given = self.definition.initial.get(&index);
        let term = if !slope.is_zero() {
            rest.div(&slope)?.negated()
        } else if !rest.is_zero() {
            fail!(
                Contradictory,
                "the definition of {name} is contradictory: no value of {name}({index}) fits"
            )
        } else if let Some(given) = given {
            given.clone()
        } else {
            fail!(
                ValueMissing,
                "the definition of {name} leaves {name}({index}) free: give its value"
            )
        };
        if let Some(given) = given {
            require!(
                scalar::are_equal(given, &term)?,
                Contradictory,
                "the definition of {name} is contradictory: \
                 {name}({index}) is given as {} but must be {}",
                scalar::brief(given),
                scalar::brief(&term)
            );
        }
        self.terms.borrow_mut().insert(index, term)
    }
}

fn require_power_series(series: &Series, written: &Expr) -> Result<()> {
    require!(
        series.order >= 0,
        "{} is not a power series: it starts at x^{}",
        brief(written),
        series.order
    );
    Ok(())
}
