//! Reads an author's formula by a grammar that only sets mathematics, and writes it again as pdflatex needs it.
//!
//! Browsers' converters and GitHub forgive what TeX does not, such as `x_\max`. So nothing is passed on as it was
//! written: every argument gets its braces, and what the grammar does not have is refused.

use super::tex_commands::{ENVIRONMENTS, Role, role};
use crate::documents::formula::greek_command;

/// More than a sentence or a display needs, and so little that TeX can measure it and no converter runs out of stack.
const MAX_LENGTH: usize = 1500;
pub(super) const MAX_DEPTH: usize = 12;

/// `None` if it is not a formula of the grammar.
pub(super) fn normalised(latex: &str) -> Option<String> {
    let mut reader =
        Reader { rest: Some(latex).filter(|latex| latex.len() <= MAX_LENGTH)?, depth: 0, is_lenient: false };
    reader.list(None).filter(|_| reader.peek().is_none())
}

pub(super) struct Reader<'a> {
    pub(super) rest: &'a str,
    pub(super) depth: usize,
    /// Whether a command that the grammar lacks is shown by its name, and not refused.
    pub(super) is_lenient: bool,
}

/// Keeps a letter from running into the command before it.
fn append(out: &mut String, next: &str) {
    let stem = out.trim_end_matches(|character: char| character.is_ascii_alphabetic());
    if stem.len() < out.len() && stem.ends_with('\\') && next.starts_with(char::is_alphabetic) {
        out.push(' ');
    }
    out.push_str(next);
}

impl<'a> Reader<'a> {
    /// The next character or command, which may be a space.
    fn token(&self) -> Option<&'a str> {
        let mut characters = self.rest.chars();
        let length = match characters.next()? {
            '\\' => {
                1 + characters.clone().take_while(char::is_ascii_alphabetic).count().max(characters.next()?.len_utf8())
            }
            other => other.len_utf8(),
        };
        self.rest.get(..length)
    }

    pub(super) fn peek(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        // A backslash at the very end is a token that nothing accepts.
        self.token().or(Some(self.rest).filter(|rest| !rest.is_empty()))
    }

    pub(super) fn next(&mut self) -> Option<&'a str> {
        let token = self.peek()?;
        self.rest = &self.rest[token.len()..];
        Some(token)
    }

    pub(super) fn eat(&mut self, token: &str) -> Option<()> {
        (self.peek()? == token).then(|| self.rest = &self.rest[token.len()..])
    }

    pub(super) fn role_ahead(&mut self) -> Option<Role> {
        role(self.peek()?.strip_prefix('\\')?)
    }

    /// Atoms with their scripts, up to `closer` or to whatever ends a group, a cell or a fence.
    fn list(&mut self, closer: Option<&str>) -> Option<String> {
        const ENDS: [&str; 6] = ["}", "&", r"\\", r"\end", r"\right", r"\middle"];
        let (mut out, mut is_lone_accent) = (String::new(), false);
        while let Some(token) = self.peek().filter(|token| !ENDS.contains(token) && Some(*token) != closer) {
            let role = self.role_ahead();
            let mut atom = if matches!(token, "^" | "_" | "'") { "{}".into() } else { self.atom()? };
            if matches!(self.peek(), Some(r"\limits" | r"\nolimits")) {
                atom += self.next().filter(|_| role == Some(Role::Operator))?;
            }
            let scripts = self.scripts()?;
            is_lone_accent = out.is_empty() && !scripts.is_empty() && (role == Some(Role::Accent) || token == "{");
            append(&mut out, &(atom + &scripts));
        }
        // TeX drops the braces around a lone accent, so that a script outside them would be a second one.
        Some(out + if is_lone_accent && self.depth > 0 { "{}" } else { "" })
    }

    fn scripts(&mut self) -> Option<String> {
        let (mut below, mut primes, mut above) = (String::new(), String::new(), String::new());
        loop {
            match self.peek() {
                Some("_") if below.is_empty() => below = self.next()?.to_owned() + &self.argument()?,
                Some("^") if above.is_empty() => above = self.next()?.to_owned() + &self.argument()?,
                Some("'") if above.is_empty() => primes += self.next()?,
                Some("_" | "^" | "'") => return None,
                _ => return Some(below + &primes + &above),
            }
        }
    }

    fn argument(&mut self) -> Option<String> {
        if self.peek()? == "{" { self.atom() } else { Some(format!("{{{}}}", self.atom()?)) }
    }

    pub(super) fn atom(&mut self) -> Option<String> {
        self.depth += 1;
        let token = self.next().filter(|_| self.depth <= MAX_DEPTH)?;
        let atom = match token.strip_prefix('\\') {
            Some(command) => self.command(command)?,
            None if token == "{" => format!("{{{}}}", self.list(None).filter(|_| self.eat("}").is_some())?),
            None if token.contains(|each: char| each.is_control() || "}&^_'%#$`".contains(each)) => return None,
            None if self.is_lenient && !token.is_ascii() => match greek_command(token) {
                None if token.starts_with(char::is_alphabetic) => format!(r"\text{{{token}}}"),
                command => command.unwrap_or(token.into()),
            },
            None => token.into(),
        };
        self.depth -= 1;
        Some(atom)
    }

    fn command(&mut self, name: &str) -> Option<String> {
        let operands = match (name, role(name)) {
            ("dotsc", _) => return Some(r"\ldots".into()),
            ("dotsb", _) => return Some(r"\cdots".into()),
            // It ends in its argument, whose scripts would meet those that follow.
            ("mod", _) => format!("{{{}}}", self.argument()?),
            ("begin", _) => return self.environment(),
            (_, Some(Role::Text)) => return self.text(if name == "textbf" { name } else { "text" }),
            (_, Some(Role::Symbol | Role::Operator | Role::Delimiter)) => String::new(),
            (_, Some(Role::Accent)) => self.argument()?,
            (_, Some(Role::Takes(count))) => (0..count).map(|_| self.argument()).collect::<Option<_>>()?,
            (_, Some(Role::Size)) => self.delimiter()?,
            ("not", _) => self.atom()?,
            ("left", _) => self.fence()?,
            ("sqrt", _) if self.eat("[").is_some() => {
                let index = self.list(Some("]")).filter(|_| self.eat("]").is_some())?;
                format!("[{{{index}}}]{}", self.argument()?)
            }
            ("sqrt", _) => self.argument()?,
            ("substack", _) => {
                self.eat("{")?;
                format!("{{{}}}", self.rows(1).filter(|_| self.eat("}").is_some())?.1)
            }
            ("operatorname", _) => {
                let (star, name) = (self.eat("*").map_or("", |()| "*"), self.braced()?);
                let is_word =
                    name.replace(r"\,", "").chars().all(|each| each.is_ascii_alphanumeric() || " -".contains(each));
                Some(format!("{star}{{{name}}}")).filter(|_| is_word)?
            }
            _ if self.is_lenient && name.starts_with(|first: char| first.is_ascii_alphabetic()) => {
                return Some(format!(r"\operatorname{{{name}}}"));
            }
            _ => return None,
        };
        let mut command = format!("\\{name}");
        append(&mut command, &operands);
        Some(command)
    }

    pub(super) fn delimiter(&mut self) -> Option<String> {
        let is_command = self.role_ahead() == Some(Role::Delimiter);
        match self.next()? {
            "<" => Some(r"\langle".into()),
            ">" => Some(r"\rangle".into()),
            token => (is_command || matches!(token, "(" | ")" | "[" | "]" | "|" | "/" | ".")).then(|| token.into()),
        }
    }

    /// All that follows a `\left`.
    fn fence(&mut self) -> Option<String> {
        let mut out = self.delimiter()?;
        loop {
            append(&mut out, &self.list(None)?);
            let command = self.next().filter(|token| matches!(*token, r"\middle" | r"\right"))?;
            out += &(command.to_owned() + &self.delimiter()?);
            if command == r"\right" {
                return Some(out);
            }
        }
    }

    /// What stands between a pair of braces, as it is written.
    fn braced(&mut self) -> Option<&'a str> {
        self.eat("{")?;
        let (inside, rest) = self.rest.split_once('}')?;
        self.rest = rest;
        Some(inside)
    }

    /// Three signs that TeX's text fonts lack, and that GitHub misreads, are set as mathematics between the words.
    fn text(&mut self, command: &str) -> Option<String> {
        let words = self.braced()?.replace(char::is_whitespace, " ");
        let unescaped =
            [r"\_", r"\%", r"\&", r"\#", r"\,", r"\ "].iter().fold(words.clone(), |all, each| all.replace(each, " "));
        if unescaped.contains(|each: char| each.is_control() || r"\{&^_%#$`".contains(each)) {
            return None;
        }
        let piece = |piece: &str| match piece.strip_suffix(['<', '>', '|']) {
            Some(before) => format!("\\{command}{{{before}}}{{{}}}", &piece[before.len()..]),
            None => format!("\\{command}{{{piece}}}"),
        };
        Some(if words.is_empty() { "{}".into() } else { words.split_inclusive(['<', '>', '|']).map(piece).collect() })
    }

    /// The most cells in a row, and the rows.
    fn rows(&mut self, most: usize) -> Option<(usize, String)> {
        let (mut out, mut cells, mut widest) = (String::new(), 1, 1);
        loop {
            let cell = self.list(None)?;
            // The MathML converter lets a style run on past the end of its cell.
            let cell = if cell.contains("style") { format!("{{{cell}}}") } else { cell };
            // Either would be read as part of the `\\` or the `\begin` before it.
            out.extend([if cell.starts_with(['[', '*']) { "{}" } else { "" }, &cell]);
            match self.peek()? {
                "&" if cells < most => cells += 1,
                r"\\" => cells = 1,
                _ => return Some((widest, out)),
            }
            widest = widest.max(cells);
            out.extend([" ", self.next()?, " "]);
        }
    }

    fn environment(&mut self) -> Option<String> {
        let name = self.braced()?;
        let (columns, rows) = self.rows(ENVIRONMENTS.iter().find(|(known, _)| *known == name)?.1)?;
        self.eat(r"\end").filter(|()| self.braced() == Some(name))?;
        Some(match name {
            "cases" if columns > 2 => {
                format!(r"\left\{{\begin{{array}}{{{}}}{rows}\end{{array}}\right.", "l".repeat(columns))
            }
            _ => format!(r"\begin{{{name}}}{rows}\end{{{name}}}"),
        })
    }
}
