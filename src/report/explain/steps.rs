//! The paragraph for each kind of step that shows a fact.

use super::compared::{self, agreement};
use super::ending::by_order_bound;
use super::phrases::{annihilates, cited, equality, from_index, in_classes, unused_letter, words};
use super::product::readable;
use super::{regions, telescoping};
use crate::checker::fault::{Result, fail};
use crate::checker::language::certificate::{DeclaredShape, Group, Step};
use crate::checker::language::expr::Expr;
use crate::checker::language::parse;
use crate::checker::language::statement::{Claim, Equation, Scope};
use crate::checker::meaning::definition::Shape;
use crate::checker::rules::closure::{Induction, Operator};
use crate::checker::rules::context::Context;
use crate::report::document::{Paragraph, Piece};

/// Why the clauses of a definition fix one sequence.
pub fn definition(clauses: &[Equation], definitions: &[Group]) -> Paragraph {
    let mut pieces = words!["Define"];
    pieces.extend(clauses.iter().map(|clause| tidied(clause).into()));
    let shapes = || definitions.iter().flatten().map(|declared| &declared.shape);
    if shapes().any(|shape| matches!(shape, DeclaredShape::Root { .. })) {
        pieces.push("By Hensel's lemma exactly one power series satisfies this. ".into());
    }
    if shapes().any(|shape| {
        matches!(
            shape,
            DeclaredShape::Recurrence { .. } | DeclaredShape::Ode { .. }
        )
    }) {
        pieces.push("This forces every term.".into());
    }
    pieces
}

/// The prover writes its equations between series well, but substitutes in those between terms.
fn tidied(equation: &Equation) -> Equation {
    let mut equation = equation.clone();
    if !equation.is_series() {
        equation.left = readable(&equation.left);
        equation.right = readable(&equation.right);
    }
    equation
}

/// A step that has been checked, and what it has shown.
struct Derivation<'a> {
    context: &'a Context,
    fact: &'a Claim,
}

/// The words for a step that has shown `fact`.
pub fn derivation(step: &Step, fact: &Claim, context: &Context) -> Result<Paragraph> {
    let this = Derivation { context, fact };
    let one = std::slice::from_ref;
    let parts = match step {
        Step::Closure { using, period, .. } => this.closure(using, *period)?,
        Step::Induction {
            recurrence,
            using,
            period,
            ..
        } => this.induction(recurrence, using, *period)?,
        Step::Uniqueness { ode, using, .. } => this.uniqueness(ode, using)?,
        Step::SameRecurrence {
            sequence,
            other,
            of,
        } => vec![
            words!["We have", this.shown(), "Indeed, by "],
            cited(one(of)),
            words![
                ", ",
                Expr::name(other),
                " obeys the recurrence that defines "
            ],
            words![Expr::name(sequence), "."],
            this.agreement(compared::alike_from(context, sequence, of)?)?,
        ],
        Step::Coefficients { of, .. } => this.coefficients(of)?,
        Step::Series { using, .. } => this.series(using)?,
        Step::Resultant {
            of,
            u,
            v,
            resultant,
            ..
        } => this.resultant(of, [u, v, resultant])?,
        Step::OrderBound { using, terms, .. } => vec![
            words!["We have", this.shown(), "Indeed, by "],
            cited(using),
            words![" the series is algebraic. "],
            by_order_bound(*terms),
        ],
        Step::Reversion { of, series } => this.reversion(of, series)?,
        Step::Convolution { sum } => vec![
            words!["The sequence ", Expr::name(sum)],
            words![" is a convolution, so", this.shown()],
        ],
        Step::Residues { period, .. } => vec![
            words!["Sorting the terms by the residue of their index modulo "],
            words![Expr::constant(*period), " gives", this.shown()],
        ],
        Step::Telescoping { .. } => vec![telescoping::argument(step, fact, context)?],
        Step::Cases { .. } | Step::RegionInduction { .. } => {
            vec![regions::argument(step, this.shown(), &this.letter("d"))?]
        }
        Step::Integrality { of, using } => vec![
            words!["The polynomial in "],
            cited(one(of)),
            words![" has integer coefficients"],
            by(using),
            words![
                ". Its root starts with an integer, and its derivative there starts with 1 or \
                 its negative. Each coefficient of the root is then an integer polynomial in the \
                 earlier ones, so",
                this.shown()
            ],
        ],
        Step::IntegerFormula { of, using, .. } => this.integer_formula(of, using)?,
        _ => fail!("expected a step that shows a fact"),
    };
    Ok(parts.concat())
}

/// ", by step 2", or nothing.
fn by(citations: &[String]) -> Paragraph {
    if citations.is_empty() {
        return vec![];
    }
    [words![", by "], cited(citations)].concat()
}

impl Derivation<'_> {
    fn equation(&self) -> &Equation {
        &self.fact.equations()[0]
    }

    fn letter(&self, letter: &str) -> String {
        unused_letter(letter, self.context, self.fact)
    }

    /// The fact with its range. The claim stays as the theorem has it.
    fn shown(&self) -> Claim {
        let mut fact = self.fact.clone();
        let is_the_claim = fact.sides() == self.context.claim.sides();
        if let (Claim::Equation(equation) | Claim::OnRegion(equation, _), false) =
            (&mut fact, is_the_claim)
        {
            *equation = tidied(equation);
        }
        if let (Scope::From(from), Claim::Equation(equation)) = (self.fact.scope(), &mut fact) {
            equation.from = Some(from);
        }
        fact
    }

    fn agreement(&self, end: i64) -> Result<Paragraph> {
        agreement(self.context, self.equation(), end)
    }

    /// The index from which the argument of a closure or induction step applies.
    fn regular_from(&self, operator: Operator, using: &[String], period: u32) -> Result<i64> {
        let cited = &self.context.cite_all(using)?;
        let induction = Induction {
            operator,
            cited,
            period,
        };
        induction.regular_from(&self.context.sequences, self.equation())
    }

    fn closure(&self, using: &[String], period: u32) -> Result<Vec<Paragraph>> {
        let mut parts = vec![
            words!["We have", self.shown(), "Indeed, by "],
            cited(using),
            words![
                in_classes(period),
                ", the difference of the two sides multiplies out to zero"
            ],
        ];
        if let Scope::From(start) = self.fact.scope() {
            let from = self.regular_from(Operator::one(), using, period)?;
            parts.extend((from > start).then(|| words![" for ", from_index(from)]));
            parts.extend([words!["."], self.agreement(from)?]);
        } else {
            parts.push(words!["."]);
        }
        Ok(parts)
    }

    fn induction(
        &self,
        recurrence: &[String],
        using: &[String],
        period: u32,
    ) -> Result<Vec<Paragraph>> {
        let operator = Operator::read(recurrence, "n")?;
        let order = operator.order();
        let from = self.regular_from(operator, using, period)?;
        let letter = self.letter("d");
        let difference = |shift| Expr::call(&letter, Expr::name("n").shifted(shift));
        Ok(vec![
            words!["We have", self.shown(), "Indeed, let ", difference(0)],
            words![" be the difference of the two sides. By "],
            cited(using),
            words![in_classes(period), ", for ", from_index(from), " we have"],
            words![annihilates(recurrence, difference)?],
            words![", and the last coefficient has no integer root there."],
            self.agreement(from + order)?,
            words![" Induction does the rest."],
        ])
    }

    fn uniqueness(&self, ode: &[String], using: &[String]) -> Result<Vec<Paragraph>> {
        let difference = Expr::series_of(&self.letter("D"));
        let derivative = |order: i64| difference.clone().derivative(order.unsigned_abs());
        let end = compared::past_indicial_roots(ode)?;
        let agreement = self.agreement(end)?;
        let start = if agreement.is_empty() {
            words![" Neither side has a lower power."]
        } else {
            agreement
        };
        Ok(vec![
            words!["We have", self.shown(), "Indeed, let ", difference.clone()],
            words![" be the difference of the two sides. By "],
            cited(using),
            words![",", annihilates(ode, derivative)?],
            words![
                "The lowest exponent in a nonzero solution is a root of the indicial polynomial, so \
                 it is below ",
                Expr::constant(end),
                "."
            ],
            start,
            words![" So the difference is zero."],
        ])
    }

    fn coefficients(&self, of: &String) -> Result<Vec<Paragraph>> {
        let from = compared::read_off_from(self.context, self.equation(), of)?;
        let mut parts = vec![
            words!["Comparing coefficients in "],
            cited(std::slice::from_ref(of)),
            words![" gives", self.shown()],
        ];
        let agreement = self.agreement(from)?;
        if !agreement.is_empty() {
            parts.extend([
                words!["That argument is for ", from_index(from), "."],
                agreement,
            ]);
        }
        Ok(parts)
    }

    fn series(&self, using: &[String]) -> Result<Vec<Paragraph>> {
        let from = compared::coefficients_follow_from(self.context, self.equation(), using)?;
        let power = Expr::name("x").power(Expr::name("n"));
        Ok(vec![
            words!["We have", self.shown(), "Indeed, by "],
            cited(using),
            words![
                ", the sides have the same coefficient of ",
                power,
                " for ",
                from_index(from),
                "."
            ],
            self.agreement(from)?,
        ])
    }

    fn resultant(&self, of: &String, witness: [&String; 3]) -> Result<Vec<Paragraph>> {
        let [u, v, resultant] = witness.map(|text| parse::expression(text));
        let letters = ["P", "U", "V"].map(|letter| self.letter(letter));
        let [p, first, second] = letters.each_ref().map(|letter| Expr::name(letter));
        let root = Expr::series_of(&self.context.cite(of)?.subject);
        let at = |y: Expr| Expr::Call(letters[0].clone(), vec![Expr::name("x"), y]);
        let p_y = Expr::Call(
            "diff".into(),
            vec![p.clone(), Expr::name("y"), Expr::constant(1)],
        );
        let combination = first
            .clone()
            .times(p.clone())
            .plus(second.clone().times(p_y));
        Ok(vec![
            words!["Write ", at(Expr::name("y")), " for the polynomial in "],
            cited(std::slice::from_ref(of)),
            words![", with ", Expr::name("y"), " for ", root.clone(), ". With"],
            vec![equality(first, u?), equality(second.clone(), v?)],
            words![", multiplying out gives", equality(combination, resultant?)],
            words![
                "Differentiate ",
                at(root),
                ", which is zero, and multiply by ",
                second
            ],
            words![". Modulo ", p, " this gives", self.shown()],
        ])
    }

    fn reversion(&self, of: &String, series: &str) -> Result<Vec<Paragraph>> {
        let Shape::Explicit(Expr::Call(_, arguments)) =
            &self.context.sequences.definition(series)?.shape
        else {
            fail!("expected {series} to be defined by a reversion")
        };
        let (x, reversion) = (Expr::name("x"), Expr::series_of(series));
        let Equation { left, right, .. } = self.equation();
        Ok(vec![
            words!["The equation in "],
            cited(std::slice::from_ref(of)),
            words![
                " is a polynomial in ",
                x.clone(),
                " and ",
                arguments[0].clone()
            ],
            words![
                ". Putting ",
                reversion,
                " for ",
                x.clone(),
                " turns the latter into ",
                x
            ],
            words![", and gives", equality(readable(left), readable(right))],
        ])
    }

    fn integer_formula(&self, of: &String, using: &[String]) -> Result<Vec<Paragraph>> {
        let start = Scope::start_of_terms(self.fact.written_start());
        let from = compared::integer_from(self.context, of, using, start)?.max(start);
        let mut parts = vec![
            words![
                "We have",
                self.shown(),
                "Indeed, for ",
                from_index(from),
                " the right side of "
            ],
            cited(std::slice::from_ref(of)),
            words![" is built from integers, given that the earlier terms are integers"],
            by(using),
            words!["."],
        ];
        if from > start {
            let lead = words![" Evaluation gives integers in "];
            parts.extend([lead, compared::terms(start..from), words!["."]]);
        }
        Ok(parts)
    }
}
