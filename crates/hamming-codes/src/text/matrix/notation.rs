//! Rewrites other notations in the one that the tokens have. Each line keeps its number.

use gf2m::Extension;

use super::entry::{Spelling, size_of};
use super::tokens::is_separator;

/// A line without its comment.
#[derive(Clone)]
pub(super) struct Line {
    pub(super) number: usize,
    pub(super) text: String,
}

/// What LaTeX writes, and what it means. The longer of two that start alike comes first.
const LATEX: [(&str, &str); 17] = [
    (r"\\", ";"),
    (r"\left", ""),
    (r"\right", ""),
    (r"\hline", ""),
    (r"\displaystyle", ""),
    (r"\[", ""),
    (r"\]", ""),
    ("$", ""),
    (r"\overline", r"\bar"),
    (r"\cdot", "*"),
    (r"\omega", "ω"),
    (r"\alpha", "α"),
    (r"\beta", "β"),
    (r"\gamma", "γ"),
    (r"\zeta", "ζ"),
    (r"\xi", "ξ"),
    (r"\theta", "θ"),
];

/// GAP has tables for the fields up to this size, and writes the others as polynomials.
const GAP_TABLES: u128 = 1 << 16;

/// An environment becomes a pair of brackets, and `\\` a semicolon.
pub(super) fn rewrite_latex(lines: &mut [Line], spelling: Spelling) {
    if !lines.iter().any(|line| line.text.contains(r"\begin{") || line.text.contains(r"\\")) {
        return;
    }
    for Line { text, .. } in lines {
        for (command, bracket) in [(r"\begin{", "["), (r"\end{", "]")] {
            let mut parts = text.split(command);
            let start = parts.next().unwrap_or_default().to_owned();
            *text = parts.fold(start, |done, part| {
                let (name, rest) = part.split_once('}').unwrap_or((part, ""));
                let columns = rest.strip_prefix('{').and_then(|rest| rest.split_once('}'));
                let is_matrix = name.ends_with("matrix") || matches!(name, "array" | "tabular");
                done + if is_matrix { bracket } else { "" } + columns.map_or(rest, |(_, rest)| rest)
            });
        }
        for (written, meant) in LATEX {
            *text = text.replace(written, meant);
        }
        if spelling.is_quaternary() {
            *text = text.replace(r"\bar{ω}", "ω^2").replace(r"\barω", "ω^2");
        }
        for (script, sign) in [("^{", "^"), ("_{", "")] {
            let mut parts = text.split(script);
            let start = parts.next().unwrap_or_default().to_owned();
            *text = parts.fold(start, |done, part| done + sign + &part.replacen('}', "", 1));
        }
        if text.contains('&') {
            *text = Vec::from_iter(text.split('&').map(with_products)).join(" ");
        }
    }
}

/// The cell of a table, with a star between a coefficient and its power, as in `2 z2`.
fn with_products(cell: &str) -> String {
    let words = Vec::from_iter(cell.split_whitespace());
    let is_product = |pair: &[&str]| {
        let coefficient = pair[0].rsplit(['[', ';', '-', '+']).next().unwrap_or_default();
        coefficient.parse::<u64>().is_ok() && pair[1].starts_with(char::is_alphabetic)
    };
    let joints = words.windows(2).map(|pair| if is_product(pair) { "*" } else { " " });
    words.iter().zip(joints.chain([""])).flat_map(|(word, joint)| [*word, joint]).collect()
}

/// Whether GAP has written z⁵ as `z5`. SageMath has such names too, but then no `z` or `z0`.
pub(super) fn has_bare_exponents(lines: &[Line], field: Extension) -> bool {
    let has_z = |line: &Line| {
        let mut words = line.text.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| matches!(word.trim_start_matches(char::is_numeric), "z" | "z0"))
    };
    size_of(field) > GAP_TABLES && lines.iter().any(has_z)
}

/// Removes and returns the factors in GAP's `[…]*Z(4)^0`, `Z(3)*[…]` and `[…]*One(GF(5))`.
pub(super) fn remove_factors(line: &mut String) -> Vec<String> {
    const STARTS: [&str; 2] = ["Z(", "One("];
    let (mut factors, mut kept, mut rest) = (Vec::new(), String::new(), line.as_str());
    if !line.contains('*') {
        return factors;
    }
    let starts_factor = |text: &str| STARTS.iter().any(|start| text.starts_with(start));
    while let Some(next) = rest.chars().next() {
        let end = if starts_factor(rest) { factor_length(rest) } else { next.len_utf8() };
        let (piece, after) = rest.split_at(end);
        rest = after;
        if !starts_factor(piece) {
            kept.push_str(piece);
        } else if let Some(before) = kept.trim_end().strip_suffix('*')
            && before.trim_end().ends_with(']')
        {
            kept.truncate(before.len());
            factors.push(piece.to_owned());
        } else if let Some(list) = after.trim_start().strip_prefix('*')
            && list.trim_start().starts_with('[')
        {
            rest = list;
            factors.push(piece.to_owned());
        } else {
            kept.push_str(piece);
        }
    }
    *line = kept;
    factors
}

/// The length of the call that starts a text, with its exponent.
fn factor_length(text: &str) -> usize {
    let mut depth = 0;
    let close = text.find(|c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        c == ')' && depth == 0
    });
    let after = close.map_or("", |close| &text[close + 1..]);
    let exponent = after.strip_prefix('^').map(|rest| rest.trim_start_matches(char::is_numeric));
    text.len() - exponent.unwrap_or(after).len()
}

/// Tables of codes write ω and ω² as `a` and `b`, or as `w` and `W`, often without spaces.
pub(super) fn rewrite_letters(lines: &mut [Line]) {
    for [omega, square] in [['a', 'b'], ['A', 'B'], ['w', 'W']] {
        let is_row = |text: &str| {
            text.chars().all(|c| ['0', '1', omega, square].contains(&c) || is_punctuation(c))
        };
        // A header may name its columns a and b, or a0 and a1, so it is no evidence.
        let is_evidence =
            |text: &&String| is_row(text) && items(text).any(|item| item.starts_with(['0', '1']));
        let rows = || lines.iter().map(|line| &line.text).filter(is_evidence);
        let has_both = [omega, square].iter().all(|&letter| rows().any(|row| row.contains(letter)));
        let is_run = |item: &str| item.starts_with(['0', '1']) && item.contains([omega, square]);
        if has_both || rows().any(|row| items(row).any(is_run)) {
            for line in lines.iter_mut().filter(|line| is_row(&line.text)) {
                line.text = line.text.replace(omega, "2").replace(square, "3");
            }
            return;
        }
    }
}

fn is_punctuation(c: char) -> bool {
    is_separator(c) || "[](){}".contains(c)
}

fn items(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_punctuation).filter(|item| !item.is_empty())
}

/// Drops the header and the index of a data frame. Returns a warning if a first line could be either
/// a header or a row.
pub(super) fn drop_labels(
    lines: &mut [Line],
    columns: usize,
    spelling: Spelling,
) -> Option<String> {
    let counts_from = |start: usize, text: &str| {
        let is_counting = items(text).zip(start..).all(|(item, index)| item.parse() == Ok(index));
        is_counting && items(text).count() > 1 && !text.contains(['[', '(', '{'])
    };
    let is_numeric =
        |line: &Line| items(&line.text).next().is_some_and(|item| item.parse::<f64>().is_ok());
    let first = lines.iter().position(is_numeric)?;
    let is_counting = counts_from(0, &lines[first].text) || counts_from(1, &lines[first].text);
    let header = if is_counting { first } else { first.checked_sub(1)? };
    let (header, body) = lines[header..].split_first_mut()?;
    let width = items(&header.text).count();
    let has_index_from = |start: usize| {
        body.iter().zip(start..).all(|(line, index)| {
            let label = items(&line.text).next().and_then(|item| item.parse().ok());
            label == Some(index) && items(&line.text).count() == width + 1
        })
    };
    if body.is_empty() {
        return None;
    }
    if width == columns && (has_index_from(0) || has_index_from(1)) {
        for Line { text, .. } in body {
            *text =
                text.trim_start_matches(is_separator).trim_start_matches(char::is_numeric).into();
        }
        header.text.clear();
        return None;
    }
    let (line, from_zero) = (header.number, counts_from(0, &header.text));
    let greatest = width - usize::from(from_zero);
    if is_counting && greatest as u128 >= size_of(spelling.field) {
        // Elsewhere than in F4, 1 2 3 4 5 is more often a row of the wrong field than a header.
        if spelling.is_quaternary() || from_zero {
            header.text.clear();
        }
        let is_doubtful = from_zero && !spelling.is_quaternary();
        return is_doubtful.then(|| format!("line {line} is skipped as a header"));
    }
    from_zero.then(|| {
        format!("line {line} is read as a row, but may be a header; if so, start it with #")
    })
}
