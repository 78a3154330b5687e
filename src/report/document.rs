//! A theorem with a numbered proof, laid out as text, Markdown or LaTeX.

use super::syntax::Syntax;
use crate::checker::language::expr::Expr;
use crate::checker::language::statement::{Claim, Equation, Inequality};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    #[value(alias = "md")]
    Markdown,
    #[value(alias = "tex")]
    Latex,
}

/// Words are always our own. Whatever comes from a certificate is a parsed formula.
#[derive(Clone)]
pub enum Piece {
    Words(String),
    Inline(Expr),
    Condition(Inequality),
    Shown(Expr),
    Displayed(Claim),
}

impl From<&str> for Piece {
    fn from(words: &str) -> Piece {
        Piece::Words(words.to_string())
    }
}

impl From<String> for Piece {
    fn from(words: String) -> Piece {
        Piece::Words(words)
    }
}

impl From<Expr> for Piece {
    fn from(expr: Expr) -> Piece {
        Piece::Inline(expr)
    }
}

impl From<Claim> for Piece {
    fn from(claim: Claim) -> Piece {
        Piece::Displayed(claim)
    }
}

impl From<Equation> for Piece {
    fn from(equation: Equation) -> Piece {
        Piece::Displayed(Claim::Equation(equation))
    }
}

pub type Paragraph = Vec<Piece>;

pub struct Document {
    /// "Theorem", or what stands in its place.
    pub title: &'static str,
    pub statement: Paragraph,
    pub argument: &'static str,
    pub steps: Vec<Paragraph>,
    pub closing: Paragraph,
}

/// Displayed formulas are set as ragged inline mathematics, which TeX can break across lines.
const PREAMBLE: &str = r"\documentclass{article}
\usepackage{amsmath,amssymb}
\newcommand{\shown}[1]{\begin{quote}\raggedright\(\displaystyle #1\)\end{quote}}
\sloppy
\begin{document}
";

fn paragraph(pieces: &Paragraph, format: Format, syntax: Syntax, indent: &str) -> String {
    let is_typeset = syntax == Syntax::Latex;
    let inline = |formula: String| match format {
        Format::Text => formula,
        Format::Markdown if is_typeset => format!("${formula}$"),
        Format::Markdown => format!("`{formula}`"),
        Format::Latex => format!("\\({formula}\\)"),
    };
    let displayed = |formula: String| match format {
        Format::Text => format!("\n{indent}    {formula}\n{indent}"),
        Format::Markdown => {
            format!(
                "\n\n{indent}```{}\n{indent}{formula}\n{indent}```\n\n{indent}",
                if is_typeset { "math" } else { "text" }
            )
        }
        Format::Latex => format!("\n\\shown{{{formula}}}\n"),
    };
    let mut text = String::new();
    for piece in pieces {
        let is_line_start = text.trim_end_matches(' ').ends_with('\n');
        let (part, is_display) = match piece {
            Piece::Words(words) => (
                if is_line_start {
                    words.trim_start()
                } else {
                    words
                }
                .to_string(),
                false,
            ),
            Piece::Inline(expr) => (inline(syntax.expr(expr)), false),
            Piece::Condition(condition) => (inline(syntax.inequality(condition)), false),
            Piece::Shown(expr) => (displayed(syntax.expr(expr)), true),
            Piece::Displayed(claim) => (displayed(syntax.claim(claim)), true),
        };
        if is_display {
            text.truncate(text.trim_end().len());
        }
        text += &part;
    }
    text.trim_end().to_string()
}

impl Document {
    pub fn render(&self, format: Format, syntax: Syntax) -> String {
        let Document {
            title, argument, ..
        } = self;
        let (statement, closing) = (
            paragraph(&self.statement, format, syntax, ""),
            paragraph(&self.closing, format, syntax, ""),
        );
        let step = |(pieces, number): (&Paragraph, usize)| {
            let label = if format == Format::Latex {
                "\\item ".to_string()
            } else {
                format!("{number}. ")
            };
            format!(
                "{label}{}",
                paragraph(pieces, format, syntax, &" ".repeat(label.len()))
            )
        };
        let steps = self
            .steps
            .iter()
            .zip(1..)
            .map(step)
            .collect::<Vec<_>>()
            .join("\n\n");
        match format {
            Format::Text => {
                format!("{title}. {statement}\n\n{argument}.\n\n{steps}\n\n{closing}\n")
            }
            Format::Markdown => {
                format!("**{title}.** {statement}\n\n*{argument}.*\n\n{steps}\n\n{closing}\n")
            }
            Format::Latex => format!(
                "{PREAMBLE}\\noindent\\textbf{{{title}.}} \
                 {statement}\n\n\\medskip\\noindent\\textit{{{argument}.}}\n\
                 \\begin{{enumerate}}\n{steps}\n\\end{{enumerate}}\n{closing}\n\\end{{document}}\n"
            ),
        }
    }
}
