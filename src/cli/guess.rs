//! `holocert guess`.

use std::fmt::{Display, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use rayon::prelude::*;
use serde::Serialize;

use super::shared::{Exit, Failure, Shared, say, say_json};
use crate::algebra::error::{Budget, Error};
use crate::algebra::modular::field::Field;
use crate::checker::certificate::{Certificate, Step};
use crate::checker::expr::{Claim, Expr};
use crate::checker::fault::brief;
use crate::checker::{self, Limits, Verdict, limits};
use crate::guess::{self, Candidate, Guess, Kind, Miss, Options, Terms};
use crate::input;
use crate::report::file;
use crate::report::record::{Outcome, Record};
use crate::report::syntax::Syntax;
use crate::write::{certificate, equation};

const NEXT_TERMS: u64 = 10_000;
/// Up to this order, a rational series is also shown as a recurrence.
const SHOWN_RECURRENCE: usize = 40;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  holocert guess 1,1,2,5,14,42,132,429 --kind algebraic
  holocert guess terms.txt --next 10
  holocert guess 1,1,2,4,10,26,76,232,764,2620 --egf
  holocert guess 1,1,2,5,14 --assume-algebraic 1,2 -o catalan.ron")]
pub struct Arguments {
    /// The terms, as in 1,1,2,5,14; or a file with a list or a b-file; or - for standard input
    #[arg(allow_hyphen_values = true)]
    input: String,
    /// Look only for this kind of equation [default: the simplest of any kind]
    #[arg(long)]
    kind: Option<Kind>,
    /// Find an equation for the exponential series E(x), the sum of a(n)*x^n/n!
    #[arg(long)]
    egf: bool,
    /// The index of the first term [default: that of a b-file, or 0]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    offset: Option<i64>,
    /// The greatest order, or degree in y, to try
    #[arg(long, value_name = "R")]
    order: Option<u32>,
    /// The greatest degree in x or n to try
    #[arg(long, value_name = "D")]
    degree: Option<u32>,
    /// How many further terms to predict
    #[arg(long, value_name = "N", default_value_t = 3)]
    next: u32,
    /// How many unused equations a guess needs [default: 3, and more where the terms are small]
    #[arg(long, value_name = "N")]
    spare: Option<u32>,
    /// Assume that the series is algebraic, of degree at most D in x and N in y. 2DN+1 terms then settle its equation
    #[arg(long, value_name = "D,N", value_parser = degrees, conflicts_with_all = ["order", "degree", "spare"])]
    assume_algebraic: Option<(u32, u32)>,
    /// Work modulo this prime, which is below 2^62
    #[arg(long = "mod", value_name = "P", value_parser = prime)]
    modulus: Option<Field>,
    /// The language to print the equation in
    #[arg(long, value_enum, default_value_t)]
    syntax: Syntax,
    /// Write a certificate that the equation fits the terms
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

fn degrees(text: &str) -> Result<(u32, u32), String> {
    let pair = text
        .split_once(',')
        .and_then(|(x, y)| Some((x.trim().parse().ok()?, y.trim().parse().ok()?)));
    pair.filter(|&(_, y)| y > 0)
        .ok_or_else(|| "expected a degree in x and a positive degree in y, as in 1,2".into())
}

fn prime(text: &str) -> Result<Field, String> {
    text.trim()
        .parse()
        .ok()
        .and_then(Field::new)
        .ok_or_else(|| "expected a prime below 2^62, in digits".into())
}

#[derive(Default, Serialize)]
struct Answer {
    #[serde(flatten)]
    record: Record,
    #[serde(skip_serializing_if = "Option::is_none")]
    spare: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    next: Option<Vec<String>>,
    /// The claim in the language of `--syntax`.
    #[serde(skip_serializing_if = "Option::is_none")]
    rendered: Option<String>,
    /// The index of the term that breaks a pattern.
    #[serde(skip_serializing_if = "Option::is_none")]
    breaks_at: Option<i64>,
    /// The same for a reader, if `--json` is not given.
    #[serde(skip)]
    lines: Vec<String>,
    #[serde(skip)]
    certificate: Option<String>,
}

impl Answer {
    fn undecided(reason: String) -> Answer {
        let lines = vec![format!("undecided: {reason}")];
        Answer {
            record: Record {
                reason: Some(reason),
                ..Record::default()
            },
            lines,
            ..Answer::default()
        }
    }

    fn print(&self, json: bool) -> std::io::Result<()> {
        if json {
            say_json(self)
        } else {
            say(self.lines.join("\n"))
        }
    }
}

pub fn run(arguments: &Arguments, shared: &Shared) -> Result<Exit, Failure> {
    static ANSWERED: AtomicBool = AtomicBool::new(false);
    let (limits, json) = (shared.limits(), shared.json);
    if let Some(deadline) = limits.deadline {
        // One product of huge numbers cannot be interrupted, so the clock is watched from outside.
        std::thread::Builder::new().spawn(move || {
            std::thread::sleep(deadline.saturating_duration_since(Instant::now()));
            if !ANSWERED.swap(true, Ordering::SeqCst) {
                let printed = Answer::undecided("the time limit was reached".into()).print(json);
                file::abandon_and_exit(printed.map_or(2, |()| Exit::Open as i32));
            }
        })?;
    }
    let answer = super::progress::spinning("guessing", || answer(arguments, limits, json));
    if ANSWERED.swap(true, Ordering::SeqCst) {
        // The other thread has answered, and is ending the process.
        loop {
            std::thread::park();
        }
    }
    let answer = answer?;
    if let (Some(path), Some(text)) = (&arguments.output, &answer.certificate) {
        file::write(path, text)?;
    }
    answer.print(json)?;
    Ok(if answer.record.verdict == Outcome::Undecided {
        Exit::Open
    } else {
        Exit::Success
    })
}

fn answer(arguments: &Arguments, limits: Limits, json: bool) -> Result<Answer, Failure> {
    let listed = input::terms::Terms::read(&arguments.input, limits)?;
    let options = arguments.options(arguments.offset.or(listed.offset).unwrap_or(0), limits)?;
    let (residues, rationals);
    let terms = if let Some(field) = arguments.modulus {
        residues = listed.residues(field.modulus())?;
        Terms::Modular(field, &residues)
    } else {
        rationals = listed.rationals();
        Terms::Exact(&rationals)
    };
    drop(listed);
    let job = Job {
        arguments,
        terms,
        options,
        limits,
    };
    let wanted = json || arguments.output.is_some();
    let (outcome, given) = rayon::join(|| job.guess(), || wanted.then(|| job.given()));
    let mut answer = match outcome? {
        Ok(guess) => job.found(&guess, given.as_deref(), json)?,
        Err(answer) => *answer,
    };
    answer.record.given = given;
    Ok(answer)
}

impl Arguments {
    fn options(&self, offset: i64, limits: Limits) -> Result<Options, Failure> {
        limits.run(|| {
            limits::within("the offset", offset.unsigned_abs(), limits::INDEX)?;
            limits::within("--next", self.next.into(), NEXT_TERMS)
        })?;
        let size = |value: Option<u32>| value.map(|value| value as usize);
        let options = Options {
            kind: self.kind,
            offset,
            egf: self.egf,
            order: size(self.order),
            degree: size(self.degree),
            spare: size(self.spare),
            literal: false,
            next: self.next as usize,
            budget: Budget {
                scale: limits.scale,
                deadline: limits.deadline,
            },
        };
        let Some((in_x, in_y)) = self.assume_algebraic else {
            return Ok(options);
        };
        let clash = match self.kind.filter(|&kind| kind != Kind::Algebraic) {
            Some(kind) => format!("--kind {kind}"),
            None if offset < 0 => "a negative offset, since it is about a power series".into(),
            None if self.modulus.is_some() && self.output.is_some() => {
                "both --mod and -o, since the checker's order bound is over Q".into()
            }
            None => {
                let (order, degree) = (Some(in_y as usize), Some(in_x as usize));
                return Ok(Options {
                    kind: Some(Kind::Algebraic),
                    order,
                    degree,
                    spare: Some(0),
                    literal: true,
                    ..options
                });
            }
        };
        Err(Failure::Input(format!(
            "--assume-algebraic cannot be used with {clash}"
        )))
    }
}

struct Job<'a> {
    arguments: &'a Arguments,
    terms: Terms<'a>,
    options: Options,
    limits: Limits,
}

impl Job<'_> {
    fn series_name(&self) -> &'static str {
        if self.options.egf { "E" } else { "A" }
    }

    fn index(&self, position: usize) -> i64 {
        self.options.offset + position as i64
    }

    /// The guess, or the answer that says why there is none.
    fn guess(&self) -> Result<Result<Guess, Box<Answer>>, Failure> {
        if let Some((in_x, in_y)) = self.arguments.assume_algebraic {
            let (needed, known) = (
                2 * u128::from(in_x) * u128::from(in_y) + 1,
                self.index(self.terms.len()),
            );
            if (known as u128) < needed {
                return Ok(Err(Box::new(Answer::undecided(format!(
                    "degrees {in_x} in x and {in_y} in y need 2*{in_x}*{in_y} + 1 = {needed} terms from a(0) on, and there are {known}"
                )))));
            }
        }
        Ok(match guess::run(self.terms, &self.options) {
            Ok(guess) => Ok(guess),
            Err(Miss {
                error: Some(Error::Invalid(message)),
                ..
            }) => return Err(message.into()),
            Err(miss) => Err(Box::new(self.missed(&miss))),
        })
    }

    fn missed(&self, miss: &Miss) -> Answer {
        if let Some(error) = &miss.error {
            return Answer::undecided(error.to_string());
        }
        if let Some(hypothesis) = self.hypothesis().filter(|_| !miss.cut_short) {
            return Answer::undecided(format!(
                "the terms contradict the assumption that {hypothesis}"
            ));
        }
        let Some(broken) = miss.broken_pattern(self.terms, &self.options) else {
            return Answer::undecided(miss.reason(self.terms, &self.options));
        };
        let index = self.index(broken.position);
        let reason = format!(
            "a({index}) = {} breaks the pattern: the {} terms before it fit {}, which gives {}",
            brief(self.terms.get(broken.position)),
            broken.position,
            brief(self.claim(&broken.before.candidate, Syntax::default())),
            brief(&broken.expected),
        );
        Answer {
            breaks_at: Some(index),
            ..Answer::undecided(reason)
        }
    }

    fn hypothesis(&self) -> Option<String> {
        let (in_x, in_y) = self.arguments.assume_algebraic?;
        let field = self.arguments.modulus.map_or(String::new(), |field| {
            format!(" modulo {}", field.modulus())
        });
        Some(format!(
            "{}(x) is a root{field} of a nonzero polynomial of degree at most {in_x} in x and {in_y} in y",
            self.series_name()
        ))
    }

    fn given(&self) -> String {
        const CHUNK: usize = 64;
        let chunk = |chunk: usize| {
            let mut text = String::new();
            for position in chunk * CHUNK..self.terms.len().min((chunk + 1) * CHUNK) {
                let value: &dyn Display = match self.terms {
                    Terms::Exact(terms) => &terms[position],
                    Terms::Modular(_, terms) => &terms[position],
                };
                let separator = if position == 0 { "" } else { "; " };
                write!(text, "{separator}a({}) = {value}", self.index(position))
                    .expect("a string takes any text");
            }
            text
        };
        (0..self.terms.len().div_ceil(CHUNK))
            .into_par_iter()
            .map(chunk)
            .collect::<Vec<_>>()
            .concat()
    }

    fn claim(&self, candidate: &Candidate, syntax: Syntax) -> String {
        let modulus = self.arguments.modulus.map(Field::modulus);
        if syntax == Syntax::default() {
            return equation::claim_text(candidate, self.series_name(), "a")
                + &modulus.map_or(String::new(), |p| format!(" mod {p}"));
        }
        let equation = equation::claim(candidate, self.series_name(), "a");
        syntax.claim(&match modulus {
            Some(modulus) => Claim::System(vec![equation], vec![Expr::constant(modulus)]),
            None => Claim::Equation(equation),
        })
    }

    fn found(&self, guess: &Guess, given: Option<&str>, json: bool) -> Result<Answer, Failure> {
        let (candidate, syntax, hypothesis) =
            (&guess.candidate, self.arguments.syntax, self.hypothesis());
        let verdict = if hypothesis.is_some() {
            Verdict::Conditional
        } else {
            Verdict::Consistent
        };
        let claim = self.claim(candidate, Syntax::default());
        let certified = self.arguments.output.as_ref().zip(given);
        let mut answer = Answer {
            certificate: certified
                .map(|(_, given)| self.certify(candidate, given, &claim, verdict))
                .transpose()?,
            record: Record {
                verdict: verdict.into(),
                claim: Some(claim),
                hypothesis,
                kind: Some(candidate.kind.to_string()),
                order: Some(candidate.order()),
                degree: Some(candidate.degree()),
                certificate: certified.map(|(path, _)| path.display().to_string()),
                ..Record::default()
            },
            spare: Some(guess.spare),
            next: Some(guess.next.par_iter().map(ToString::to_string).collect()),
            rendered: (syntax != Syntax::default()).then(|| self.claim(candidate, syntax)),
            ..Answer::default()
        };
        if !json {
            answer.lines = self.lines(guess, &answer);
        }
        Ok(answer)
    }

    fn lines(&self, guess: &Guess, answer: &Answer) -> Vec<String> {
        let (candidate, record) = (&guess.candidate, &answer.record);
        let claim = answer
            .rendered
            .as_deref()
            .or(record.claim.as_deref())
            .unwrap_or_default();
        let mut lines = vec![format!("{}: {claim}", record.verdict)];
        let mut add =
            |label: &str, text: String| lines.push(format!("  {:<13}{text}", format!("{label}:")));
        let (order, degree) = (candidate.order(), candidate.degree());
        add(
            "kind",
            match candidate.kind {
                Kind::Rational => format!("rational, order {order}"),
                Kind::Algebraic => format!(
                    "algebraic, degree {degree} in x and {order} in {}(x)",
                    self.series_name()
                ),
                kind => format!("{kind}, order {order}, degree {degree}"),
            },
        );
        if candidate.kind == Kind::Rational && !self.options.egf && order <= SHOWN_RECURRENCE {
            add(
                "recurrence",
                self.claim(
                    &candidate.recurrence(self.options.offset),
                    self.arguments.syntax,
                ),
            );
        }
        match &record.hypothesis {
            Some(hypothesis) => add("assuming", hypothesis.clone()),
            None => add(
                "evidence",
                format!(
                    "fits all {} terms, with {} to spare; a conjecture, not a proof",
                    self.terms.len(),
                    guess.spare
                ),
            ),
        }
        let mut next = answer.next.clone().unwrap_or_default();
        if next.len() < self.options.next {
            let index = self.index(self.terms.len() + next.len());
            next.push(format!(
                "(a({index}) is left open by the equation, or is past the limit on size)"
            ));
        }
        if !next.is_empty() {
            add("next", next.join(", "));
        }
        record
            .certificate
            .iter()
            .for_each(|path| add("certificate", input::text::printable(path).to_string()));
        lines
    }

    /// The text of a certificate that the checker has accepted.
    fn certify(
        &self,
        candidate: &Candidate,
        given: &str,
        claim: &str,
        verdict: Verdict,
    ) -> Result<String, Failure> {
        let (order, degree) = (candidate.order() as u32, candidate.degree() as u32);
        let step = match self.arguments.assume_algebraic {
            Some((degree_x, degree_y)) => Step::AssumeAlgebraic {
                degree_x,
                degree_y,
                terms: degree_x * order + degree_y * degree + 1,
            },
            None => {
                let reach = if matches!(candidate.kind, Kind::Ode | Kind::Recurrence) {
                    order
                } else {
                    0
                };
                Step::Fits {
                    through: self.index(self.terms.len() - 1) - i64::from(reach),
                }
            }
        };
        let (given, claim) = (given.to_string(), claim.to_string());
        let text = certificate::text(&Certificate {
            version: 1,
            given,
            claim,
            verdict,
            holds_from: None,
            proof: vec![step],
        });
        match checker::check(&text, self.limits) {
            Ok(_) => Ok(text),
            Err(rejection) => Err(Failure::Input(format!(
                "an equation was found, but the checker does not accept its certificate: {rejection}. Leave out -o to see the equation"
            ))),
        }
    }
}
