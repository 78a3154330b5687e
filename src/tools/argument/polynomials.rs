//! Arguments as series, polynomials and rational functions in one variable.

use super::{Content, Reader, Source};
use crate::algebra::{Dense, Error, Sparse, sparse};
use crate::checker::arithmetic::scalar;
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::checker::meaning::sequences::Sequences;
use crate::input::terms::Terms;
use crate::tools::formula::{self, variables};

impl Reader {
    /// The expression in x. Every argument must use the same variable.
    fn in_x(&self, source: &Source, expr: &Expr) -> Result<Expr, Error> {
        for name in variables(expr) {
            let first = self.variable.get_or_init(|| name.clone());
            if *first != name {
                return Err(source.invalid(format!(
                    "this tool takes one variable, and there are {first} and {}",
                    brief(name)
                )));
            }
        }
        self.limits
            .run(|| formula::normalised(expr, &[(self.variable(), "x")]))
            .map_err(|fault| source.fault(fault))
    }

    /// The first `length` terms of a series.
    pub fn series(&self, source: &Source, content: Content, length: usize) -> Result<Dense, Error> {
        self.check_length(&[length as u64])?;
        let terms = match content {
            Content::Terms(terms) => listed(source, &terms, terms.rationals(), length)?,
            Content::Formula(Expr::List(items)) => self.constants(source, &items)?,
            Content::Formula(expr) => self.expansion(source, &self.in_x(source, &expr)?, length)?,
        };
        self.domain
            .elements(&first_terms(source, terms, length)?)
            .map_err(|error| source.fault(error))
    }

    fn expansion(&self, source: &Source, expr: &Expr, length: usize) -> Result<Dense, Error> {
        if let Ok(polynomial) = self
            .limits
            .run(|| formula::polynomial(expr, "x", self.domain.prime()))
            && let Ok(terms) = formula::univariate(polynomial)
        {
            return Ok((0..length as u64)
                .map(|exponent| terms.get(&exponent).cloned().unwrap_or_default())
                .collect());
        }
        let series = self
            .limits
            .run(|| Sequences::default().series(expr, length as i64))
            .map_err(|fault| source.fault(fault))?;
        if (series.order..0)
            .any(|exponent| series.coefficient(exponent).is_ok_and(|c| !c.is_zero()))
        {
            return Err(source.invalid("this has a pole at 0, so it is no power series"));
        }
        Ok((0..length as i64)
            .map(|exponent| scalar::rational("a coefficient", series.coefficient(exponent)?))
            .collect::<Result<_, _>>()?)
    }

    /// The same modulo a prime, where a list of terms goes straight to words.
    pub fn residues(
        &self,
        source: &Source,
        content: Content,
        length: usize,
        prime: u64,
    ) -> Result<Vec<u64>, Error> {
        let Content::Terms(terms) = &content else {
            return Ok(self
                .series(source, content, length)?
                .iter()
                .filter_map(|c| u64::try_from(c).ok())
                .collect());
        };
        first_terms(
            source,
            listed(
                source,
                terms,
                terms.residues(prime).map_err(Error::Invalid)?,
                length,
            )?,
            length,
        )
    }

    /// A numerator and a denominator.
    pub fn fraction(&self, argument: &str) -> Result<[Sparse; 2], Error> {
        let mut source = self.source(argument)?;
        match self.content(&mut source)? {
            Content::Formula(expr) if !matches!(expr, Expr::List(_)) => {
                let expr = self.in_x(&source, &expr)?;
                let fraction = self
                    .limits
                    .run(|| formula::fraction(&expr, self.domain.prime()));
                let [p, q] = fraction.map_err(|fault| source.fault(fault))?;
                Ok([
                    self.reduced(&source, formula::univariate(p))?,
                    self.reduced(&source, formula::univariate(q))?,
                ])
            }
            list => Ok([self.polynomial(&source, list)?, sparse([(0, 1)])]),
        }
    }

    /// A list of terms holds the coefficients, lowest first.
    pub fn polynomial(&self, source: &Source, content: Content) -> Result<Sparse, Error> {
        let polynomial = match content {
            Content::Terms(terms) => Ok(sparse::from_dense(
                terms.rationals(),
                offset(source, &terms)?,
            )),
            Content::Formula(Expr::List(items)) => {
                Ok(sparse::from_dense(self.constants(source, &items)?, 0))
            }
            Content::Formula(expr) => {
                let expr = self.in_x(source, &expr)?;
                let element = self
                    .limits
                    .run(|| formula::polynomial(&expr, "x", self.domain.prime()));
                element.map_err(Error::from).and_then(formula::univariate)
            }
        };
        self.reduced(source, polynomial)
    }

    fn reduced(&self, source: &Source, a: Result<Sparse, Error>) -> Result<Sparse, Error> {
        let mut a = a.map_err(|error| source.fault(error))?;
        if self.domain.field.is_some() {
            for value in a.values_mut() {
                *value = self
                    .domain
                    .element(value)
                    .map_err(|error| source.fault(error))?;
            }
            a.retain(|_, value| *value != 0);
        }
        Ok(a)
    }

    pub fn sparse(&self, argument: &str) -> Result<Sparse, Error> {
        let mut source = self.source(argument)?;
        let content = self.content(&mut source)?;
        self.polynomial(&source, content)
    }

    pub fn dense(&self, argument: &str) -> Result<Dense, Error> {
        self.densely(&self.sparse(argument)?)
    }

    pub fn densely(&self, a: &Sparse) -> Result<Dense, Error> {
        self.check_length(&[sparse::degree(a)])
            .map(|()| sparse::to_dense(a, 0))
    }
}

fn offset(source: &Source, terms: &Terms) -> Result<u64, Error> {
    u64::try_from(terms.offset.unwrap_or(0))
        .map_err(|_| source.invalid("the indices are exponents, and must not be negative"))
}

/// The terms of a list from index 0 on, as far as `length` needs. Those before its first index are
/// zero.
fn listed<T: Clone + Default>(
    source: &Source,
    terms: &Terms,
    values: Vec<T>,
    length: usize,
) -> Result<Vec<T>, Error> {
    let zeros = offset(source, terms)?.min(length as u64) as usize;
    Ok(if zeros == 0 {
        values
    } else {
        [vec![T::default(); zeros], values].concat()
    })
}

fn first_terms<T>(source: &Source, mut terms: Vec<T>, length: usize) -> Result<Vec<T>, Error> {
    if terms.len() < length {
        return Err(source.invalid(format!(
            "{length} terms are needed, and there are {}",
            terms.len()
        )));
    }
    terms.truncate(length);
    Ok(terms)
}
