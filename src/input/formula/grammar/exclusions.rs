//! Finds a condition like `x != 1`, which no range can state, before it is read as `x! = 1`.

use super::is_among;
use super::token::Token;
use crate::input::formula::Error;

const LEAVE_IT_OUT: &str = "a range cannot exclude a value; leave this condition out, since a \
    claim says nothing where a free letter makes it divide by zero, or bound an integer, as in \
    `for n >= 1`, or in a table `for k < 0 or k > 0`";

pub fn refuse(text: &str, tokens: &[Token]) -> Result<(), Error> {
    let (mut has_equation, mut is_in_condition) = (false, false);
    for (token, next) in tokens.iter().zip(tokens.iter().skip(1)) {
        let word = token.text.as_str();
        let touches = |sign: &str| next.text == sign && !next.spaced;
        // Outside a condition, `n!=n*(n-1)!` is an equation.
        let is_no_factorial = token.spaced || is_in_condition;
        let is_pair = word == "!" && touches("=") && is_no_factorial || word == "<" && touches(">");
        if is_pair || ["\u{2260}", "neq"].contains(&word) || text[token.span.clone()] == *"\\ne" {
            let last = if is_pair { next } else { token };
            let span = token.span.start..last.span.end;
            return Err(Error::new(text, span, LEAVE_IT_OUT));
        }
        if word == ";" {
            (has_equation, is_in_condition) = (false, false);
        }
        has_equation |= word == "=";
        is_in_condition |= has_equation && is_among(word, "for if when whenever provided");
    }
    Ok(())
}
