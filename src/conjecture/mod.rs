//! From a list of terms to a stated conjecture, with a certificate that it fits them.

mod closed;
mod request;
mod statement;

pub use request::{Degrees, Request, Wanted};
pub use statement::Notation;

use malachite::Rational;

use crate::algebra::Error;
use crate::algebra::modular::field::Field;
use crate::algebra::share::Threads;
use crate::checker::arithmetic::number;
use crate::checker::fault::brief;
use crate::checker::language::certificate::{Certificate, Step};
use crate::checker::language::certificate::{Declaration, DeclaredShape, Group, VERSION};
use crate::checker::{self, Limits, Verdict};
use crate::closed::Closed;
use crate::guess::{self, Break, Candidate, Guess, Kind, Miss, Options, Slip, Terms};
use crate::input;
use crate::write::certificate;

pub struct Answer {
    /// The terms as clauses, unless only the equation was wanted.
    pub given: Option<String>,
    pub outcome: Result<Conjecture, NoEquation>,
}

pub struct Conjecture {
    pub guess: Guess,
    pub notation: Notation,
    /// The equation in the statement language.
    pub claim: String,
    pub verdict: Verdict,
    /// What a conditional verdict assumes.
    pub hypothesis: Option<String>,
    /// The index of the first term, and how many there are.
    pub offset: i64,
    pub count: usize,
    /// A formula that the equation and the first terms give. It is a conjecture too.
    pub closed: Option<Closed>,
    /// The recurrence that the equation is, or that a rational series has if it is short.
    pub recurrence: Option<closed::Recurrence>,
    /// The index of the first prediction that is a fraction, although every term is an integer.
    pub fraction_at: Option<i64>,
    /// The text that the checker accepted, if one was wanted.
    pub certificate: Option<String>,
}

pub struct NoEquation {
    pub reason: String,
    pub broken: Option<Broken>,
}

/// The term that breaks a pattern.
pub struct Broken {
    pub index: i64,
    pub expected: Rational,
    /// The term that was given, minus the one that was expected.
    pub difference: Rational,
    pub slip: Option<Slip>,
}

impl NoEquation {
    pub fn because(reason: String) -> NoEquation {
        NoEquation {
            reason,
            broken: None,
        }
    }
}

/// Guesses an equation for the terms. The error is a mistake in them or in the request, or a
/// certificate that the checker refused.
pub fn run(
    listed: input::terms::Terms,
    request: &Request,
    limits: Limits,
) -> Result<Answer, String> {
    let offset = request.offset.or(listed.offset).unwrap_or(0);
    let options = request.options(offset, limits)?;
    let (residues, rationals);
    let terms = if let Some(field) = request.modulus {
        residues = listed.residues(field.modulus())?;
        Terms::Modular(field, &residues)
    } else {
        rationals = listed.rationals();
        Terms::Exact(&rationals)
    };
    let notation = Notation {
        series: if request.egf { "E" } else { "A" },
        modulus: request.modulus.map(Field::modulus),
    };
    let job = Job {
        terms,
        options,
        notation,
        assumed: request.assumed,
        shown: request.next as usize,
        limits,
    };
    let listed = (request.wanted != Wanted::Equation).then_some(listed);
    let (outcome, given) = Threads::all_if(listed.is_some()).both(
        || job.guess(),
        || listed.map(|listed| statement::given(&listed, terms, offset)),
    );
    let mut outcome = outcome?;
    if let (Wanted::Certificate, Ok(conjecture), Some(given)) =
        (request.wanted, &mut outcome, &given)
    {
        conjecture.certificate = Some(job.certify(conjecture, given)?);
    }
    Ok(Answer { given, outcome })
}

/// A long number by both its ends, since two that are close differ only in the last digits.
fn abridged(number: &Rational) -> String {
    const END: usize = 20;
    let text = number.to_string();
    if text.len() <= 4 * END {
        return text;
    }
    format!("{}...{}", &text[..END], &text[text.len() - END..])
}

struct Job<'a> {
    terms: Terms<'a>,
    options: Options,
    notation: Notation,
    assumed: Option<Degrees>,
    /// How many predictions are wanted.
    shown: usize,
    limits: Limits,
}

impl Job<'_> {
    fn index(&self, position: usize) -> i64 {
        self.options.offset + position as i64
    }

    fn hypothesis(&self) -> Option<String> {
        self.assumed
            .map(|degrees| self.notation.hypothesis(degrees))
    }

    /// The conjecture, or why there is none. The outer error is bad input.
    fn guess(&self) -> Result<Result<Conjecture, NoEquation>, String> {
        if let Some(Degrees { in_x, in_y }) = self.assumed {
            let needed = 2 * u128::from(in_x) * u128::from(in_y) + 1;
            let known = self.index(self.terms.len());
            if (known as u128) < needed {
                return Ok(Err(NoEquation::because(format!(
                    "degrees {in_x} in x and {in_y} in y need 2*{in_x}*{in_y} + 1 = {needed} \
                     terms from a(0) on, and there are {known}"
                ))));
            }
        }
        match guess::run(self.terms, &self.options) {
            Ok(guess) => Ok(match self.hidden_break(&guess) {
                Some(broken) => Err(broken),
                None => Ok(self.stated(guess)),
            }),
            Err(Miss {
                error: Some(Error::Invalid(message)),
                ..
            }) => Err(message),
            Err(miss) => Ok(Err(self.missed(&miss))),
        }
    }

    /// An equation can fit a spoilt list by making every term up to the last wrong one an
    /// exception.
    fn hidden_break(&self, guess: &Guess) -> Option<NoEquation> {
        let is_accepted_as_is = self.options.spare.is_some();
        if is_accepted_as_is || !guess.may_hide_a_break() {
            return None;
        }
        let found = guess::find_break(self.terms, &self.options, None)?;
        let is_explained = found.slip.is_some();
        let mut broken = self.broken(found);
        if !is_explained {
            broken.reason +=
                ". An equation with exceptions fits all the terms: see it with --spare 3";
        }
        Some(broken)
    }

    fn fraction_at(&self, guess: &Guess) -> Option<i64> {
        let Terms::Exact(terms) = self.terms else {
            return None;
        };
        let ahead = guess
            .next
            .iter()
            .position(|term| !number::is_integer(term))?;
        let are_whole = terms.iter().all(number::is_integer);
        are_whole.then(|| self.index(terms.len() + ahead))
    }

    fn stated(&self, mut guess: Guess) -> Conjecture {
        let fraction_at = self.fraction_at(&guess);
        guess.next.truncate(self.shown);
        Conjecture {
            closed: self.closed_form(&guess),
            recurrence: self.recurrence(&guess.candidate),
            fraction_at,
            claim: self.notation.claim_text(&guess.candidate),
            guess,
            notation: self.notation,
            verdict: match self.assumed {
                Some(_) => Verdict::Conditional,
                None => Verdict::Consistent,
            },
            hypothesis: self.hypothesis(),
            offset: self.options.offset,
            count: self.terms.len(),
            certificate: None,
        }
    }

    fn missed(&self, miss: &Miss) -> NoEquation {
        if let Some(hypothesis) = self.hypothesis()
            && miss.error.is_none()
            && !miss.cut_short
        {
            return NoEquation::because(format!(
                "the terms contradict the assumption that {hypothesis}"
            ));
        }
        let may_break = self.assumed.is_none() && self.options.budget.on_time().is_ok();
        if may_break && let Some(found) = guess::find_break(self.terms, &self.options, miss.suspect)
        {
            return self.broken(found);
        }
        NoEquation::because(match &miss.error {
            Some(error) => error.to_string(),
            None => miss.reason(self.terms, &self.options),
        })
    }

    fn broken(&self, found: Break) -> NoEquation {
        let (index, given) = (self.index(found.position), self.terms.get(found.position));
        let difference = &given - &found.expected;
        let mut reason = format!(
            "a({index}) = {} breaks the pattern by {}: the {} terms before it fit {}, which \
             gives {}",
            abridged(&given),
            abridged(&difference),
            found.position,
            brief(self.notation.claim_text(&found.before.candidate)),
            abridged(&found.expected),
        );
        if let Some(slip) = found.slip {
            reason += &format!(". From there on the list looks {slip}");
        }
        NoEquation {
            reason,
            broken: Some(Broken {
                index,
                expected: found.expected,
                difference,
                slip: found.slip,
            }),
        }
    }

    /// The terms are a list, and an exponential series is that of e.
    fn definitions(&self) -> Vec<Group> {
        let alone = |name: &str, shape, start| {
            vec![Declaration {
                name: name.into(),
                shape,
                start,
            }]
        };
        let start = self.index(0);
        let mut groups = vec![alone("a", DeclaredShape::List, start)];
        if self.options.egf {
            groups.push(alone("e", DeclaredShape::Link, start.max(0)));
        }
        groups
    }

    /// The one step of the certificate.
    fn step(&self, candidate: &Candidate) -> Step {
        let (order, degree) = (candidate.order() as u32, candidate.degree() as u32);
        if let Some(Degrees { in_x, in_y }) = self.assumed {
            return Step::AssumeAlgebraic {
                degree_x: in_x,
                degree_y: in_y,
                terms: in_x * order + in_y * degree + 1,
            };
        }
        let reach = match candidate.kind {
            Kind::Ode | Kind::Recurrence => order,
            Kind::Rational | Kind::Algebraic => 0,
        };
        Step::Fits {
            through: self.index(self.terms.len() - 1) - i64::from(reach),
        }
    }

    /// The text of a certificate that the checker has accepted.
    fn certify(&self, conjecture: &Conjecture, given: &str) -> Result<String, String> {
        let text = certificate::text(&Certificate {
            version: VERSION,
            definitions: self.definitions(),
            given: given.to_string(),
            claim: conjecture.claim.clone(),
            verdict: conjecture.verdict,
            holds_from: None,
            proof: vec![self.step(&conjecture.guess.candidate)],
        });
        match checker::check(&text, self.limits) {
            Ok(_) => Ok(text),
            Err(rejection) => Err(format!(
                "an equation was found, but the checker does not accept its certificate: \
                 {rejection}. Leave out -o to see the equation"
            )),
        }
    }
}
