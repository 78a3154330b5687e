//! Terms as Coq text.

use std::fmt::{self, Display, Formatter};

use malachite::Rational;

use super::term::{Fold, Int, Range, Special, Term};

/// How tightly a piece of text holds together, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Sum,
    Product,
    Negation,
    Power,
    Application,
    Word,
}

pub struct Text {
    text: String,
    level: Level,
}

impl Text {
    pub fn word(text: impl Display) -> Text {
        let text = text.to_string();
        let text = if text.starts_with('-') {
            format!("({text})")
        } else {
            text
        };
        Text {
            text,
            level: Level::Word,
        }
    }

    fn applied(text: String) -> Text {
        Text {
            text,
            level: Level::Application,
        }
    }

    /// For one of `+`, `-`, `*` and `/`.
    pub fn infix(self, sign: char, right: Text) -> Text {
        let (level, tighter) = match sign {
            '+' | '-' => (Level::Sum, Level::Product),
            _ => (Level::Product, Level::Power),
        };
        let text = format!("{} {sign} {}", self.at(level), right.at(tighter));
        Text { text, level }
    }

    pub fn negated(self) -> Text {
        // Coq reads a minus sign before digits as a part of the number.
        let is_numeral = self.text.bytes().all(|byte| byte.is_ascii_digit());
        let operand = if is_numeral {
            format!("({})", self.text)
        } else {
            self.at(Level::Power)
        };
        Text {
            text: format!("- {operand}"),
            level: Level::Negation,
        }
    }

    pub fn raised(self, exponent: impl Display) -> Text {
        let text = format!("{} ^ {exponent}", self.at(Level::Word));
        Text {
            text,
            level: Level::Power,
        }
    }

    /// With brackets, unless it holds together this tightly.
    pub fn at(self, level: Level) -> String {
        if self.level >= level {
            self.text
        } else {
            format!("({})", self.text)
        }
    }
}

impl Int {
    fn text(&self) -> Text {
        match self {
            Int::Number(value) => Text::word(value),
            Int::Variable(name) => Text::word(name),
            Int::Neg(a) => a.text().negated(),
            Int::Add(a, b) => a.text().infix('+', b.text()),
            Int::Sub(a, b) => a.text().infix('-', b.text()),
            Int::Mul(a, b) => a.text().infix('*', b.text()),
            Int::Pow(a, exponent) => a.text().raised(exponent),
            Int::Floor(a, divisor) => a.text().infix('/', Text::word(divisor)),
        }
    }

    /// As the argument of a function that Coq knows to take an integer.
    pub fn argument(&self) -> String {
        self.text().at(Level::Word)
    }

    /// As an argument anywhere.
    pub fn marked(&self) -> String {
        match self {
            Int::Variable(name) => name.clone(),
            _ => format!("{}%Z", self.argument()),
        }
    }
}

/// For a place where Coq reads integers.
impl Display for Int {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.text().text)
    }
}

impl Term {
    fn text(&self) -> Text {
        let call = |function: &str, a: &Term, z: &Int| {
            Text::applied(format!("{function} {} {}", a.argument(), z.argument()))
        };
        match self {
            Term::Int(Int::Number(value)) => Text::word(value),
            Term::Int(z) => Text::word(z.marked()),
            Term::Parameter(name) => Text::word(name),
            Term::X => Text::word("x"),
            Term::Neg(a) => a.text().negated(),
            Term::Add(a, b) => a.text().infix('+', b.text()),
            Term::Sub(a, b) => a.text().infix('-', b.text()),
            Term::Mul(a, b) => a.text().infix('*', b.text()),
            Term::Div(a, b) => a.text().infix('/', b.text()),
            Term::Pow(a, exponent) => a.text().raised(exponent),
            Term::Power(a, z) => a.text().raised(z.argument()),
            Term::Binomial(a, z) => call("binomial", a, z),
            Term::Reciprocal(a, z) => call("reciprocal", a, z),
            Term::Factorial(z) => Text::applied(format!("factorial {}", z.argument())),
            Term::DoubleFactorial(z) => Text::applied(format!("double_factorial {}", z.argument())),
            Term::Fold(fold, range) => {
                let (low, high) = (range.low.argument(), range.high.argument());
                let (variable, body) = (&range.variable, &range.body);
                Text::applied(format!("{fold} {low} {high} (fun {variable} => {body})"))
            }
            Term::At(sequence, z) => Text::applied(match **sequence {
                Term::Sequence(..) => format!("{sequence} {}", z.marked()),
                _ => format!("{} {}", sequence.series(), z.marked()),
            }),
            Term::Sequence(name, arguments) if arguments.is_empty() => Text::word(name),
            Term::Sequence(name, arguments) => Text::applied(format!(
                "{name} {}",
                spaced(arguments.iter().map(Term::argument))
            )),
            Term::Floor(a) => Text::applied(format!("floor {}", a.argument())),
            Term::Derivative(a) => Text::applied(format!("derivative {}", a.argument())),
            Term::Integral(a) => Text::applied(format!("integral {}", a.argument())),
            Term::Compose(a, b) => {
                Text::applied(format!("compose {} {}", a.argument(), b.argument()))
            }
            Term::Special(special) => special.text(),
            Term::Call {
                function, argument, ..
            } => Text::applied(format!("{function} {}", argument.argument())),
        }
    }

    pub fn argument(&self) -> String {
        self.text().at(Level::Word)
    }

    /// As a rational number, where Coq does not know what to expect.
    pub fn value(&self) -> String {
        match self {
            Term::Int(z) => format!("rational {}", z.argument()),
            _ => self.to_string(),
        }
    }

    /// As a series and an argument, where Coq does not know what to expect.
    pub fn series(&self) -> String {
        match self {
            Term::Int(_) => format!("(constant {self})"),
            _ if self.is_arithmetic() => format!("({self})%series"),
            _ => self.argument(),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(&self.text().text)
    }
}

impl Display for Fold {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(match self {
            Fold::Sum => "sum",
            Fold::Product => "product",
        })
    }
}

impl Range {
    pub fn function(&self) -> String {
        format!("(fun {} : Z => {})", self.variable, self.body.value())
    }
}

impl Special {
    fn text(&self) -> Text {
        match self {
            Special::Exp => Text::word("exp_series"),
            Special::Sin => Text::word("sin_series"),
            Special::Cos => Text::word("cos_series"),
            Special::Root(degree) => Text::applied(format!("root_series {degree}")),
            Special::Hypergeometric { upper, lower } => Text::applied(format!(
                "hypergeom_series {} {}",
                numbers(upper),
                numbers(lower)
            )),
            Special::Constructed { name, .. } => Text::word(name),
        }
    }
}

pub fn numbers(values: &[Rational]) -> String {
    list(values.iter().map(|value| Term::rational(value).value())) + "%Qc"
}

pub fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join("; "))
}

pub fn spaced(words: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(words).join(" ")
}

/// Takes a conjunction apart into hypotheses with these names.
pub fn pattern(names: impl DoubleEndedIterator<Item = String>) -> String {
    names
        .rev()
        .reduce(|rest, name| format!("[{name} {rest}]"))
        .unwrap_or("_".into())
}

/// Text that cannot end the comment that it stands in, nor open a comment or a string there.
pub fn comment(text: &str) -> String {
    let is_safe = |c: char| c == '\n' || (c.is_ascii_graphic() && c != '"');
    let text = text.replace(|c| !is_safe(c), " ");
    format!("(* {} *)", text.replace("(*", "( *").replace("*)", "* )"))
}

/// Breaks long lines at spaces, which never changes how Coq reads them.
pub fn wrapped(text: &str) -> String {
    const WIDTH: usize = 110;
    let mut wrapped = String::new();
    for line in text.lines() {
        let indent = line.len() - line.trim_start().len();
        let mut length = indent;
        wrapped += &line[..indent];
        for (position, word) in line[indent..].split(' ').enumerate() {
            if position > 0 && length + word.len() >= WIDTH {
                length = indent + 4;
                wrapped += &format!("\n{:length$}", "");
            } else if position > 0 {
                length += 1;
                wrapped += " ";
            }
            length += word.len();
            wrapped += word;
        }
        wrapped += "\n";
    }
    wrapped
}
