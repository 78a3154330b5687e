//! Finds an equation of a given kind for a defined sequence, and proves it.

use malachite::Rational;

use super::certify::undecided;
use super::class::Class;
use super::dependency::{Family, Operator};
use super::prover::{Deferral, Prover, Use};
use super::seek::Series;
use super::statement::{Statement, bounded, searching};
use super::tail::Tail;
use super::{Decision, FoundEquation};
use crate::checker::Verdict;

use crate::checker::fault::{Cause, Result, fail, require};
use crate::checker::language::certificate::Step;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation};
use crate::checker::limits::{self, Limits};
use crate::checker::meaning::definition::Shape;
use crate::checker::rules::context::Context;
use crate::formats::explicit::unless_zero;
use crate::guess::{Candidate, Kind, lowest_order};
use crate::symbolic;
use crate::write::equation;
use crate::write::polynomial::Coefficient;

/// The numbers of terms to guess from, in turn.
const TERM_COUNTS: [usize; 5] = [32, 64, 128, 256, 512];
/// The work that one round of terms may take, unless an equation is needed and closure gives none.
const SPECULATIVE_WORK: u64 = 150_000_000;

fn size(operator: &Operator) -> (usize, u64) {
    (
        operator.len(),
        operator.iter().map(symbolic::length).max().unwrap_or(0),
    )
}

impl Prover {
    /// Guesses from more and more terms, up to `most` of them, until `prove` succeeds with a guess.
    fn guesses<T>(
        &mut self,
        name: &str,
        (kind, max_order): (Kind, Option<usize>),
        (most, tail): (usize, Option<&Tail>),
        mut prove: impl FnMut(&mut Prover, &Candidate) -> Result<T>,
    ) -> Result<Option<T>> {
        // Guessing is over the rationals.
        if self.context.sequences.definition(name)?.has_parameters {
            return Ok(None);
        }
        let start = self.context.sequences.start(name)?;
        let (start, mut last) = (if kind == Kind::Recurrence { start } else { 0 }, None);
        for (round, count) in TERM_COUNTS
            .into_iter()
            .enumerate()
            .take_while(|(round, count)| *round == 0 || count / 2 < most)
        {
            let allowance = if round < 2 {
                10 * SPECULATIVE_WORK
            } else {
                SPECULATIVE_WORK
            };
            let terms = match limits::with_allowance(allowance, || {
                self.terms_to_guess_from(name, start, count, tail)
            }) {
                // An irrational term is unsettled.
                Err(fault) if matches!(fault.cause, Cause::Limit | Cause::Unsettled) => break,
                terms => terms?,
            };
            let Some(guess) = lowest_order(kind, &terms, start, max_order) else {
                continue;
            };
            if last.replace(guess.coefficients.clone()).as_ref() != Some(&guess.coefficients)
                && let Some(proved) = self.attempt(|prover| prove(prover, &guess))?
            {
                return Ok(Some(proved));
            }
        }
        Ok(None)
    }

    /// A recurrence gives terms far sooner than a sum does.
    fn terms_to_guess_from(
        &mut self,
        name: &str,
        start: i64,
        count: usize,
        tail: Option<&Tail>,
    ) -> Result<Vec<Rational>> {
        let evaluated = tail.map_or(count, |tail| {
            count.min((tail.first_computed() - start) as usize)
        });
        let mut terms = self.rational_terms(name, start, evaluated)?;
        for term in tail
            .into_iter()
            .flat_map(Tail::computed)
            .take(count - evaluated)
        {
            terms.push(term?);
        }
        Ok(terms)
    }

    pub fn first_guess<T>(
        &mut self,
        name: &str,
        kind: Kind,
        max_order: Option<usize>,
        prove: impl FnMut(&mut Prover, &Candidate) -> Result<T>,
    ) -> Result<Option<T>> {
        self.guesses(name, (kind, max_order), (256, None), prove)
    }

    /// Looks for an equation of lower order, or else lower degree, than one that closure has given.
    pub fn smaller_guess<T>(
        &mut self,
        name: &str,
        kind: Kind,
        (derived, tail): (&Operator, Option<&Tail>),
        mut prove: impl FnMut(&mut Prover, &Candidate) -> Result<T>,
    ) -> Result<Option<T>> {
        let (length, width) = size(derived);
        if length <= 2 {
            return Ok(None);
        }
        // An equation of lower order has a higher degree, so the terms allow for three times the
        // size.
        let most = 3 * length * (width as usize + 1) + 10;
        self.guesses(
            name,
            (kind, Some(length - 1)),
            (most, tail),
            |prover, guess| {
                require!(
                    (guess.order() + 1, guess.degree() as u64 + 1) < (length, width),
                    "the guess is no smaller"
                );
                prove(prover, guess)
            },
        )
    }

    fn show_candidate(&mut self, name: &str, candidate: &Candidate) -> Result<Found> {
        let equation = equation::claim(candidate, &name.to_uppercase(), name);
        if candidate.kind == Kind::Recurrence {
            let equation = self.extend_down(Equation {
                from: Some(candidate.from),
                ..equation
            });
            return self
                .show_terms(&equation)
                .map(|_| Found::guessed(candidate, equation));
        }
        let shape = self.context.sequences.definition(name)?.shape.clone();
        if candidate.kind == Kind::Algebraic
            && candidate.order() > 1
            && !matches!(shape, Shape::Root(_) | Shape::Explicit(_))
        {
            let citations = self.root_of(name, &candidate.coefficients)?;
            self.remember(name, Use::Algebraic, citations);
        }
        self.show_series(&equation)
            .map(|_| Found::guessed(candidate, equation))
    }

    fn by_closure(&mut self, name: &str, kind: Kind) -> Result<Found> {
        let series = Expr::series_of(name);
        if kind == Kind::Recurrence {
            let recurrence = self.smallest_recurrence(name)?;
            return Ok(Found::derived(
                kind,
                recurrence.operator,
                recurrence.equation,
            ));
        }
        let (family, used) = if kind == Kind::Ode {
            (Family::Derivatives, Use::Series)
        } else {
            (Family::Powers, Use::Algebraic)
        };
        let using = if kind == Kind::Ode {
            self.cite_parts(&series, None)?
        } else {
            self.cite_series(&series, used, None)?
        };
        let is_over_rationals = |prover: &mut Prover| {
            !prover.context.sequences.has_parameters(&series)
                && prover.rational_terms(name, 0, TERM_COUNTS[0]).is_ok()
        };
        if kind != Kind::Ode && !is_over_rationals(self) && self.class(&series) != Class::Algebraic
        {
            // A recurrence with constant coefficients has a differential equation of order 0.
            require!(
                self.relation(&series, &using, Family::OneAndDerivatives)?
                    .len()
                    == 2,
                "closure gives no {kind} equation for {series}, and with parameters or \
                 irrational terms none is guessed"
            );
        } else if kind != Kind::Ode {
            require!(
                self.class(&series) == Class::Algebraic,
                "no {kind} equation fits the first terms of {series}"
            );
        }
        let mut relation = self.relation(&series, &using, family)?;
        require!(
            kind != Kind::Rational || relation.len() == 2,
            "no rational function fits the first terms of {series}"
        );
        if kind == Kind::Ode
            && let Some(found) =
                self.smaller_guess(name, kind, (&relation, None), |prover, guess| {
                    prover.show_candidate(name, guess)
                })?
        {
            return Ok(found);
        }
        // A rational series is written with a positive first term in its denominator.
        if kind == Kind::Rational && relation[1].monomials("x")[0].is_negative() {
            relation = relation.iter().map(symbolic::negated).collect();
        }
        let equation = equation::of_kind((kind, &relation, 0), &name.to_uppercase(), name);
        self.record(
            Step::Closure {
                shows: equation.to_string(),
                using,
                period: 1,
            },
            equation.clone(),
        );
        Ok(Found::derived(kind, relation, equation))
    }

    /// Closure always gives an ODE or a recurrence, to be made smaller. Only a guess finds that a
    /// series is algebraic.
    fn search(&mut self, name: &str, kind: Kind) -> Result<Found> {
        let guess = |prover: &mut Prover, most| {
            prover.guesses(name, (kind, None), (most, None), |prover, guess| {
                prover.show_candidate(name, guess)
            })
        };
        let guess_first = matches!(kind, Kind::Rational | Kind::Algebraic);
        if guess_first && let Some(found) = guess(self, usize::MAX)? {
            return Ok(found);
        }
        let before = self.clone();
        self.by_closure(name, kind).or_else(|fault| {
            *self = before;
            if guess_first || fault.is_refusal() {
                Err(fault)
            } else {
                guess(self, 128)?.ok_or(fault)
            }
        })
    }
}

struct Found {
    size: FoundEquation,
    equation: Equation,
    operator: Operator,
}

impl Found {
    fn guessed(candidate: &Candidate, equation: Equation) -> Found {
        Found {
            size: FoundEquation {
                kind: candidate.kind,
                order: candidate.order(),
                degree: candidate.degree(),
            },
            equation,
            operator: candidate
                .coefficients
                .iter()
                .map(symbolic::from_plain)
                .collect(),
        }
    }

    fn derived(kind: Kind, operator: Operator, equation: Equation) -> Found {
        let (length, width) = size(&operator);
        Found {
            size: FoundEquation {
                kind,
                order: length - 1,
                degree: width.saturating_sub(1) as usize,
            },
            equation,
            operator,
        }
    }
}

/// The sequence that a `given` is about: `a`, or else the last one that no other definition uses.
/// Among coupled sequences it is the last.
pub fn subject(given: &[Equation], context: &Context) -> Result<String> {
    let sequences = &context.sequences;
    let is_sequence = |name: &String| {
        let definition = sequences.definition(name);
        definition.is_ok_and(|definition| !matches!(definition.shape, Shape::Table(_)))
    };
    let is_used = |name: &String| {
        let mut others = sequences.definitions().filter(|(other, _)| other != name);
        others.any(|(_, definition)| definition.sources().contains(name))
    };
    let defined = |clause: &Equation| {
        let on_left = clause.left.sequences().pop_first();
        on_left.or(clause.right.sequences().pop_first())
    };
    let last_first = Vec::from_iter(given.iter().rev().filter_map(defined).filter(is_sequence));
    let last = last_first.iter().find(|name| !is_used(name));
    let last = last.or(last_first.first()).cloned();
    let Some(name) = Some("a".to_string()).filter(is_sequence).or(last) else {
        fail!("--given defines no sequence")
    };
    Ok(name)
}

/// The smallest equation of this kind that can be proved for the sequence that `given` defines.
pub fn find(given: &[Equation], kind: Kind, limits: Limits) -> Result<Decision> {
    let (decision, _) = find_for(given, kind, Series::Ordinary, limits)?;
    Ok(decision)
}

/// A recurrence that was proved, and the first terms of its sequence.
pub(super) struct Proved {
    pub name: String,
    pub equation: Equation,
    pub operator: Operator,
    pub prover: Prover,
}

/// The same for either series of the sequence. A recurrence is returned beside its decision.
pub(super) fn find_for(
    given: &[Equation],
    kind: Kind,
    series: Series,
    limits: Limits,
) -> Result<(Decision, Option<Proved>)> {
    find_with(Pace::Hasty, given, (kind, series), limits)
}

/// Whether a search may leave a step to the final check.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pace {
    Hasty,
    Careful,
}

fn find_with(
    pace: Pace,
    given: &[Equation],
    (kind, series): (Kind, Series),
    limits: Limits,
) -> Result<(Decision, Option<Proved>)> {
    let limits = bounded(limits);
    let statement = limits.run(|| match series {
        Series::Ordinary => Statement::of_given(given),
        // The sequence e is declared only where something names it.
        Series::Exponential => {
            let naming = Equation::new(Expr::series_of("e"), Expr::series_of("e"));
            Statement::new(given, &Claim::Equation(naming))
        }
    })?;
    require!(
        kind == Kind::Recurrence || !statement.parameters().contains("x"),
        "x is the variable of the series that is sought, so give the parameter another letter"
    );
    let mut prover = Prover::new(&statement, limits)?;
    let name = match (series, subject(given, &prover.context)?) {
        (Series::Ordinary, name) => name,
        (Series::Exponential, name) if name == "a" => "e".into(),
        (Series::Exponential, name) => {
            fail!("E(x) is the exponential series of a, so call the sequence a and not {name}")
        }
    };
    // Little is built on the recurrence that is sought, so a wrong one wastes little.
    if pace == Pace::Hasty && kind == Kind::Recurrence {
        prover.deferral = Deferral::Allowed(name.clone());
    }
    let search = prover
        .require_complete()
        .and_then(|()| searching(limits, || prover.search(&name, kind)));
    let mut found = match search {
        Ok(found) => found,
        Err(fault) => {
            return Ok((
                undecided(&statement.given.clauses, None, fault.message),
                None,
            ));
        }
    };
    if found.equation.parameters().is_empty() {
        found.equation.from = found.equation.from.and_then(unless_zero);
    }
    let statement = Statement {
        claim: Claim::Equation(found.equation.clone()),
        ..statement
    };
    let has_deferred = prover.deferral == Deferral::Made;
    // The checker computes the terms again, so the prover's are let go first.
    let steps = prover.into_steps();
    let decision = match statement.submit(Verdict::Proved, None, steps, limits) {
        Ok(decision) => decision,
        Err(rejection) if has_deferred && !rejection.is_past_limit() => {
            return find_with(Pace::Careful, given, (kind, series), limits);
        }
        Err(rejection) => statement.rejected(&rejection, limits),
    };
    let decision = Decision {
        found: Some(found.size),
        ..decision
    };
    if kind != Kind::Recurrence || decision.theorem().is_none() {
        return Ok((decision, None));
    }
    let recurrence = Proved {
        name,
        equation: found.equation,
        operator: found.operator,
        prover: Prover::new(&statement, limits)?,
    };
    Ok((decision, Some(recurrence)))
}
