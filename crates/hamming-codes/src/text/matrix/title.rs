//! Tells the text around a matrix from its rows.
//!
//! To skip a row would silently give another code. So a line is a title only if it is plainly
//! prose, and a doubtful one is read as a row, which fails with the cause.

use super::entry::{Kind, Spelling, starts_name};
use super::tokens::{Token, Tokens, is_separator};

/// No title is longer, so a longer line need not be examined.
const MAX_TITLE: usize = 1 << 16;

/// What programs print after the rows, on the same line.
const TRAILERS: [&str; 4] = ["dtype=", "order=", "shape=", "where "];

/// The line without a notebook's prompt, such as `Out[3]=` or `Out[3]//MatrixForm=`.
pub(super) fn without_prompt(line: &str) -> &str {
    let is_prompt = ["Out[", "In[", "In ["].iter().any(|start| line.starts_with(start));
    match line.split_once(['=', ':']) {
        Some((_, rest)) if is_prompt => rest.trim_start_matches('='),
        _ => line,
    }
}

/// Whether it is what pandas or Grassl's tables print below a matrix, SageMath between its parts, or
/// Markdown around it.
pub(super) fn is_footer(line: &str) -> bool {
    let line = line.trim();
    line.starts_with("last modified")
        || line.starts_with("```")
        || (line.contains(" rows x ") && line.ends_with("columns]"))
        || line.starts_with("[-") && line.trim_matches(['[', ']', '-', '+']).is_empty()
}

/// Whether it is MATLAB's `Columns 1 through 13` or `Column 14`.
pub(super) fn starts_column_block(line: &str) -> bool {
    let words: Vec<_> = line.trim_end_matches(':').split_whitespace().take(5).collect();
    matches!(words[..], ["Columns", _, "through" | "and", _] | ["Column", _])
}

/// The line before a trailer such as `dtype=uint8)`, and that trailer.
pub(super) fn split_trailer(line: &str) -> (&str, &str) {
    let follows_rows = |&at: &usize| {
        let before = line[..at].trim_end_matches(is_separator);
        before.is_empty() || before.ends_with(']')
    };
    let start = TRAILERS.iter().filter_map(|trailer| line.find(trailer)).filter(follows_rows).min();
    // GUAVA takes the field after the rows.
    let field =
        line.rfind("GF(").filter(|&at| line[..at].trim_end_matches(is_separator).ends_with(']'));
    let start = start.or(field.filter(|&at| line[..at].trim_end().ends_with(',')));
    line.split_at(start.unwrap_or(line.len()))
}

/// The list and the m at the end of `gf([…], m)`.
pub(super) fn split_degree(line: &str) -> Option<(&str, u32)> {
    let (list, degree) = line.trim_end_matches(is_separator).strip_suffix(')')?.rsplit_once(',')?;
    Some((list, degree.trim().parse().ok()?))
}

/// A key of a JSON object, and the list that follows it, if any.
pub(super) fn split_key(line: &str) -> (&str, &str) {
    line.split_at(if line.contains("\":") { line.find('[').unwrap_or(line.len()) } else { 0 })
}

/// The title and the rows in a line above which there is no row. Either may be empty.
pub(super) fn split(line: &str, columns: usize, spelling: Spelling) -> (&str, &str) {
    let listed = from_first_list(line);
    let rows = listed.or(line.split_once('=').map(|(_, value)| value)).unwrap_or(line);
    let is_title = rows.len() <= MAX_TITLE
        && match count_entries(rows, spelling) {
            _ if listed.is_none() && is_heading(line) => true,
            Some(0) => !rows.trim_start().starts_with(['[', '(', '{']),
            Some(1) if columns > 1 && listed.is_some_and(|list| !list.contains(']')) => false,
            Some(1) if columns > 1 => is_prose(listed.unwrap_or(line), columns, spelling),
            Some(_) => false,
            None => is_prose(listed.unwrap_or(line), columns, spelling),
        };
    line.split_at(if is_title { line.len() } else { line.len() - rows.len() })
}

/// Whether it is how a program announces a matrix, whatever digits it holds.
fn is_heading(line: &str) -> bool {
    let line = line.trim_matches(is_separator);
    let first = line.split(' ').next().unwrap_or_default();
    let is_number = |text: &str| text.parse::<usize>().is_ok();
    let is_shape = first.split_once(['×', 'x']).is_some_and(|(rows, columns)| {
        !rows.starts_with('0') && is_number(rows) && is_number(columns) && first != line
    });
    let names_code = line.to_lowercase().contains("code") && line.contains(" over ");
    let is_sage =
        ["dense matrix over", "sparse matrix over"].iter().any(|kind| line.contains(kind));
    is_shape || names_code || is_sage || line.starts_with("z = Z(") || line.contains(") array.")
}

/// The rows in a line such as `G = [1 w]`, `matrix(GF(4), [[1, w], [0, 1]])` or `Int8[1 0; 0 1]`.
fn from_first_list(line: &str) -> Option<&str> {
    let (before, list) = line.split_at(line.find('[')?);
    let is_nested = list[1..].trim_start().starts_with(['[', '(']);
    let is_argument =
        before.contains('(') && before.trim_end_matches('\\').trim_end().ends_with(['(', ',', '!']);
    let is_typed = ["Int", "UInt", "Float"].iter().any(|name| before.starts_with(name));
    let is_value = before.contains('=') || before.trim_end().ends_with("\":");
    (is_nested || is_argument || is_value || is_typed && !before.contains(' ')).then_some(list)
}

/// The number of entries, if the text is made of entries of the field with one name for its generator.
fn count_entries(text: &str, spelling: Spelling) -> Option<usize> {
    let (mut count, mut generator_name, mut has_integers) = (0, None, false);
    for token in Tokens::new(text, spelling) {
        let Token::Entries(_, entries) = token.ok()? else { continue };
        for entry in entries.each(spelling) {
            entry.value?;
            match entry.kind {
                Kind::Named(name) if *generator_name.get_or_insert(name) != name => return None,
                // A large field holds any year or number in a title.
                Kind::Integer(integer @ 4..) => has_integers |= spelling.excludes_names(integer),
                _ => {}
            }
            count += 1;
        }
    }
    (generator_name.is_none() || !has_integers).then_some(count)
}

fn is_prose(line: &str, columns: usize, spelling: Spelling) -> bool {
    let items: Vec<&str> =
        line.split(|c: char| !c.is_alphanumeric()).filter(|item| !item.is_empty()).collect();
    // A mistyped row such as O123 is no word.
    let is_word = |item: &&str| {
        item.starts_with(starts_name) && item.bytes().filter(u8::is_ascii_digit).count() <= 2
    };
    let words: std::collections::BTreeSet<&str> = items.iter().copied().filter(is_word).collect();
    let entries_in = |item: &&str| {
        let is_number = item.bytes().all(|byte| byte.is_ascii_digit());
        if is_number { count_entries(item, spelling) } else { None }
    };
    let digits: usize = items.iter().filter_map(entries_in).sum();
    // Magma's title for a very short code has five: [3, 1, 3] Linear Code over GF(2^2).
    let could_hold_a_row = digits >= if line.starts_with('[') { columns.max(6) } else { columns };
    // A row with one mistyped name has two words, so a shorter title must look like no row.
    let is_short_title = line.trim_start_matches(is_separator).starts_with(starts_name)
        && !words.is_empty()
        && items.iter().filter(|item| is_word(item)).count() == words.len()
        && !items.iter().any(|&item| item == "0" || item == "1");
    // Nor is `NaN 30 37` a title. F4 has few digits, so there the others must all be its own.
    let cells = line.split(is_separator).filter(|cell| !cell.is_empty()).count();
    let has_entries = if spelling.is_quaternary() {
        digits > 0 && digits + 1 >= columns
    } else {
        items.iter().any(|item| !is_word(item))
    };
    let is_spoilt_row = cells >= columns && has_entries && !line.contains('=');
    (words.len() >= 3 || is_short_title && !is_spoilt_row) && !could_hold_a_row
}
