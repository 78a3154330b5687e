//! What starts with a name: a variable, a term of a sequence, a series, a derivative or a function.

use super::names::is_symbol;
use super::token::Kind;
use super::{Parsed, Parser, Style, VARIABLE, is_among, latex};
use crate::checker::fault::brief;
use crate::checker::language::expr::Expr;
use crate::input::formula::{functions, tree};

const GAMMA_IS_BOTH: &str =
    "`gamma` may be a letter here; write `Gamma(...)` for the function, or `gamma*(...)`";

const INVERSE: [&str; 6] = ["^", "{", "-", "1", "}", "("];

fn derivative(of: Expr, variable: Expr, order: Expr) -> Expr {
    Expr::Call("diff".into(), vec![of, variable, order])
}

impl Parser<'_, '_> {
    pub(super) fn named(&mut self) -> Parsed {
        let start = self.position;
        let mut name = self.advance();
        if name == "pi" && self.style.is_typed() && !self.names.is_free(&name) {
            name = "Pi".into();
        }
        let is_called = self.at_bracket();
        if name == latex::FRACTION {
            return Ok(self.braced()?.over(self.braced()?));
        }
        if name == latex::ROOT {
            let exponent = Expr::constant(1).over(self.braced()?);
            return Ok(self.braced()?.power(exponent));
        }
        if (functions::is_sum(&name) || functions::is_product(&name))
            && (is_called || is_among(self.peek(), "_ ^"))
        {
            return self.big_operator(start);
        }
        if name == "d" && self.peek() == "/" && matches!(self.ahead(1), "dx" | "dz" | "dt") {
            self.position += 1;
            let variable = self.differential();
            let of = self.power()?;
            if self.style.is_typed() && (is_among(self.peek(), "* /") || self.at_factor()) {
                let message = "it is not clear how far this derivative reaches; add brackets";
                return Err(self.error_at(start, message));
            }
            return Ok(derivative(of, variable, Expr::constant(1)));
        }
        if self.style != Style::Expression {
            self.places
                .push((name.clone(), self.tokens[start].span.clone()));
        }
        let has_two_arguments =
            is_called && self.group_has_comma() && !self.names.is_declared(&name);
        match name.as_str() {
            "C" if has_two_arguments => self.function("binomial", start),
            "I" | "J"
                if self.peek() == "_"
                    && self.token_at(self.after(self.position + 1)).text == "("
                    && self.style != Style::Expression =>
            {
                self.advance();
                let arguments = [vec![self.subscript()?], self.arguments()?.concat()].concat();
                ordinary(&format!("Bessel{name}"), arguments)
                    .map_err(|message| self.error_at(start, message))
            }
            "gamma" if self.style.is_typed() && self.names.is_bare(&name) => {
                let is_raised_call = self.peek() == "^" && self.ahead(2) == "(";
                if is_called || is_raised_call {
                    return Err(self.error_at(start, GAMMA_IS_BOTH));
                }
                self.symbol(name, start)
            }
            "S" if self.at_sympy_number() => self.primary(),
            "D" if has_two_arguments => self.function("diff", start),
            _ if functions::is_function(&name)
                && (is_called || self.style != Style::Expression) =>
            {
                self.function(&name, start)
            }
            _ => self.symbol(name, start),
        }
    }

    /// Whether the `S` before this is SymPy's, as in `S(1)/2`.
    fn at_sympy_number(&self) -> bool {
        self.style.is_typed()
            && !self.names.is_defined_in_any_case("S")
            && self.token_at(self.position + 1).kind == Kind::Number
            && [self.peek(), self.ahead(2), self.ahead(3)] == ["(", ")", "/"]
    }

    /// An argument of a LaTeX command.
    fn braced(&mut self) -> Parsed {
        if !self.at_bracket() {
            return self.unexpected("an argument in braces");
        }
        self.primary()
    }

    fn is_latex_command(&self, position: usize) -> bool {
        self.text[self.token_at(position).span.clone()].starts_with('\\')
    }

    pub(super) fn at_latex_function(&self) -> bool {
        let word = self.peek();
        let is_function = functions::is_function(word) && !is_among(word, "mod choose");
        (is_function || [latex::FRACTION, latex::ROOT].contains(&word))
            && self.is_latex_command(self.position)
    }

    /// The argument in `\sin 2x` or `\log \frac{1}{1-x}`, which must be seen to end.
    fn open_argument(&mut self, start: usize) -> Parsed {
        let mut factors = vec![self.power()?];
        let is_simple = |factor: &Expr| matches!(factor, Expr::Number(_) | Expr::Name(_));
        while factors.last().is_some_and(is_simple)
            && self.token().kind == Kind::Word
            && !is_among(self.ahead(1), "^ _ ( !")
            && !self.at_latex_function()
            && self.at_factor()
        {
            factors.push(self.power()?);
        }
        let is_before_function = self.at_latex_function() && functions::is_function(self.peek());
        if self.peek() == "/" || self.at_factor() && !is_before_function {
            let message = "it is not clear where the argument of this ends; add brackets";
            return Err(self.error_at(start, message));
        }
        Ok(Expr::product_of(factors))
    }

    /// Takes `dx`, `dz` or `dt`. A statement may have several of these letters, so it matters which.
    fn differential(&mut self) -> Expr {
        let word = self.advance().to_ascii_lowercase();
        let letter = word.strip_prefix('d').filter(|_| self.style.is_typed());
        Expr::name(letter.unwrap_or(VARIABLE))
    }

    /// A name that is the writer's own.
    fn symbol(&mut self, name: String, start: usize) -> Parsed {
        let mut primes = 0;
        while self.style != Style::Expression && self.take("'") {
            primes += 1;
        }
        let is_variable = self.names.is_variable(&name, self.style) && primes == 0;
        let raised = if is_variable {
            None
        } else {
            self.power_before_argument()
        };
        let is_inverse = (0..6).map(|distance| self.ahead(distance)).eq(INVERSE);
        if is_inverse && !is_variable && self.names.is_defined_in_any_case(&name) {
            let message = "this may be an inverse or a reciprocal; write reversion(f) or 1/f";
            return Err(self.error_at(self.position, message));
        }
        let opens = self.peek() == "(" || self.peek() == "[" && !self.token().spaced;
        let has_plain_argument = self.after(self.position) == self.position + 3
            && !["n", "x", "Pi"].contains(&name.as_str());
        let is_called = opens
            && !self.at_remark()
            && !self.at_range()
            && (!is_variable
                || self.style != Style::Expression
                    && (has_plain_argument || self.group_has_comma()));
        let is_own =
            self.style != Style::Expression && (is_symbol(&name) || self.names.is_declared(&name));
        let expr = if is_called && !is_own {
            return Err(self.error_at(start, format!("unknown function `{}`", brief(&name))));
        } else if is_called {
            Expr::Call(name, self.arguments()?.concat())
        } else if self.at_two_subscripts() {
            self.advance();
            Expr::Call(name, self.arguments()?.concat())
        } else if self.take("_") && !matches!(self.peek(), "]" | ")") {
            let index = self.subscript()?;
            self.subscripted(&name, index, start)?
        } else if self.style.is_entry() && !is_symbol(&name) && !["Pi", "phi"].contains(&&*name) {
            return Err(self.error_at(
                start,
                format!("expected a formula, found the word `{}`", brief(&name)),
            ));
        } else if name.is_ascii() {
            Expr::Name(name)
        } else {
            return Err(self.error_at(
                start,
                format!(
                    "`{}` is not a name: names are written in ASCII",
                    brief(&name)
                ),
            ));
        };
        let expr = match &expr {
            _ if primes == 0 => expr,
            Expr::Call(_, at) => match at.as_slice() {
                [variable @ Expr::Name(_)] => {
                    derivative(expr.clone(), variable.clone(), Expr::constant(primes))
                }
                [point] if *point == Expr::constant(0) => {
                    derivative(expr.clone(), point.clone(), Expr::constant(primes))
                }
                _ => {
                    return Err(self.error_at(
                        start,
                        "a derivative can only be taken at x, or at 0 for an initial value",
                    ));
                }
            },
            _ => derivative(expr, Expr::name(VARIABLE), Expr::constant(primes)),
        };
        Ok(raised.into_iter().fold(expr, Expr::power))
    }

    /// Whether `_{n,k}` follows.
    fn at_two_subscripts(&mut self) -> bool {
        let start = self.position;
        let found =
            self.style.is_typed() && self.take("_") && self.at_bracket() && self.group_has_comma();
        self.position = start;
        found
    }

    /// The exponent in `A^2(x)`.
    fn power_before_argument(&mut self) -> Option<Expr> {
        self.attempt(|parser| {
            let exponent = parser.raised_number()?;
            let is_argument = parser.peek() == "("
                && parser.token_at(parser.position + 1).kind == Kind::Word
                && parser.ahead(2) == ")";
            is_argument.then_some(exponent)
        })
    }

    /// Takes `^2` or `^{2}`.
    fn raised_number(&mut self) -> Option<Expr> {
        self.attempt(|parser| {
            parser.take("^").then_some(())?;
            let is_braced = parser.take("{");
            let exponent: u32 = parser.advance().parse().ok()?;
            (!is_braced || parser.take("}")).then(|| Expr::constant(exponent))
        })
    }

    fn subscript(&mut self) -> Parsed {
        if self.token().kind != Kind::Word {
            return self.primary();
        }
        self.places
            .push((self.peek().to_string(), self.token().span.clone()));
        Ok(Expr::Name(self.advance()))
    }

    /// The arguments in a pair of brackets, in the groups that semicolons divide them into.
    fn arguments(&mut self) -> Parsed<Vec<Vec<Expr>>> {
        self.arguments_by(Self::argument)
    }

    fn arguments_by(&mut self, argument: fn(&mut Self) -> Parsed) -> Parsed<Vec<Vec<Expr>>> {
        let open = self.position;
        self.advance();
        let mut groups = vec![];
        loop {
            let mut group = vec![];
            while !matches!(self.peek(), ";" | ")" | "]" | "}")
                && (group.is_empty() || self.take(","))
            {
                group.push(argument(self)?);
                // Maple's diff(f, x$2).
                if self.take("$") {
                    group.push(self.sum()?);
                }
            }
            groups.push(group);
            if !self.take(";") {
                self.close(open)?;
                return Ok(groups);
            }
        }
    }

    fn function(&mut self, name: &str, start: usize) -> Parsed {
        let name = functions::meant(name, self.style.is_entry());
        if let Some(doubt) = functions::convention(name).filter(|_| self.style.is_entry()) {
            self.note_doubt(doubt);
        }
        let canonical = functions::named(name)
            .next()
            .map_or("hypergeom", |function| function.names[0]);
        let raised = self.raised_number();
        let groups = match canonical {
            "integral" if self.is_followed_by_differential() => {
                let integrand = self.sum()?;
                if !is_among(self.peek(), "dx dz dt") {
                    return self.unexpected("`dx`");
                }
                vec![vec![integrand, self.differential()]]
            }
            "binomial" if self.peek() == "{" && !self.group_has_comma() => {
                vec![vec![self.primary()?, self.primary()?]]
            }
            "binomial" if self.at_bracket() && self.style.is_entry() => {
                self.arguments_by(Self::sum)?
            }
            _ if self.at_bracket() => self.arguments()?,
            _ if self.is_latex_command(start) && !is_among(self.peek(), "^ _") => {
                vec![vec![self.open_argument(start)?]]
            }
            "sqrt" if self.text[self.tokens[start].span.clone()] == *"\u{221A}" => {
                vec![vec![self.power()?]]
            }
            _ => {
                return Err(
                    self.error_at(start, format!("`{name}` needs its argument in brackets"))
                );
            }
        };
        let call = match canonical {
            "hypergeom" => hypergeometric(groups, functions::hypergeometric_shape(name)).ok_or(
                "expected upper parameters, lower parameters and an argument, as in \
                 hypergeom([1, 1], [2], x)"
                    .into(),
            ),
            "diff" => differentiation(groups.concat())
                .ok_or("expected diff(f, x) or diff(f, x, order)".into()),
            _ => ordinary(name, groups.concat()),
        };
        let call = call.map_err(|message: String| self.error_at(start, message))?;
        let call = self.rounded(call, start)?;
        self.places.extend(
            tree::head(&call).map(|name| (name.to_string(), self.tokens[start].span.clone())),
        );
        Ok(raised.into_iter().fold(call, Expr::power))
    }

    fn is_followed_by_differential(&self) -> bool {
        let mut words = self
            .outer_positions(self.position)
            .take(100)
            .map(|position| self.tokens[position].text.as_str());
        words
            .find(|word| matches!(*word, "dx" | "dz" | "dt" | "=" | "," | ";"))
            .is_some_and(|word| word.starts_with('d'))
    }
}

fn ordinary(name: &str, mut arguments: Vec<Expr>) -> Result<Expr, String> {
    for argument in &mut arguments {
        // Square brackets round one argument only group it.
        if let Expr::List(items) = argument
            && items.len() == 1
        {
            *argument = items.remove(0);
        }
    }
    match (
        functions::named(name)
            .next()
            .map(|function| function.names[0]),
        arguments.as_slice(),
    ) {
        (Some("integral"), [_]) => arguments.push(Expr::name(VARIABLE)),
        (Some("reversion"), [_, Expr::Name(_)]) => arguments.truncate(1),
        _ => {}
    }
    let Some(function) = functions::named(name).find(|function| function.arity == arguments.len())
    else {
        let arities: Vec<String> = functions::named(name)
            .map(|function| function.arity.to_string())
            .collect();
        let plural = if arities == ["1"] { "" } else { "s" };
        return Err(format!(
            "`{name}` takes {} argument{plural}, not {}",
            arities.join(" or "),
            arguments.len()
        ));
    };
    Ok(Expr::Call(function.names[0].into(), arguments))
}

/// `diff(f)`, `diff(f, x)`, `diff(f, x, 2)`, `diff(f, x, x)` and `D[f, {x, 2}]`.
fn differentiation(arguments: Vec<Expr>) -> Option<Expr> {
    let (of, rest) = arguments.split_first()?;
    let (variable, order) = match if let [Expr::List(inner)] = rest {
        inner.as_slice()
    } else {
        rest
    } {
        [] => (Expr::name(VARIABLE), Expr::constant(1)),
        all @ [variable @ Expr::Name(_), ..] if all.iter().all(|other| other == variable) => {
            (variable.clone(), Expr::constant(all.len()))
        }
        [variable @ Expr::Name(_), order] => (variable.clone(), order.clone()),
        _ => return None,
    };
    Some(derivative(of.clone(), variable, order))
}

/// The parameters may be set apart by lists, by semicolons, or only by the counts in a name like
/// `2F1`.
fn hypergeometric(groups: Vec<Vec<Expr>>, shape: Option<(usize, usize)>) -> Option<Expr> {
    let flat = |items: &[Expr]| -> Vec<Expr> {
        items
            .iter()
            .flat_map(|item| {
                if let Expr::List(inner) = item {
                    inner.clone()
                } else {
                    vec![item.clone()]
                }
            })
            .collect()
    };
    let all = groups.concat();
    let (argument, parameters) = all.split_last()?;
    let (upper, lower) = match (groups.as_slice(), parameters, shape) {
        ([upper, lower, last], _, _) if last.len() == 1 => (flat(upper), flat(lower)),
        (_, [Expr::List(_), _] | [_, Expr::List(_)], _) | (_, [_, _], None) => {
            (flat(&parameters[..1]), flat(&parameters[1..]))
        }
        (_, _, Some((count, _))) => parameters
            .split_at_checked(count)
            .map(|(upper, lower)| (upper.to_vec(), lower.to_vec()))?,
        _ => return None,
    };
    let fits = shape.is_none_or(|shape| shape == (upper.len(), lower.len()));
    fits.then(|| {
        Expr::Call(
            "hypergeom".into(),
            vec![Expr::List(upper), Expr::List(lower), argument.clone()],
        )
    })
}
