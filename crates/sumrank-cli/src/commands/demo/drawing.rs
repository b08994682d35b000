//! Blocks as matrices of characters, within 80 columns.

use sumrank::gf2m::Extension;
use sumrank::{Blocks, Shape, Symbol};

const SCREEN_WIDTH: usize = 80;

/// A larger block is cut to this size, so that four fit side by side, and two rows of them on a screen.
const MAX_WIDTH: usize = 16;
const MAX_ROWS: usize = 8;

/// Draws the blocks of a word.
pub(super) struct Pen {
    /// The enclosing shape, and each block's own.
    shape: Shape,
    shapes: Vec<Shape>,
    field: Extension,
    /// The hex digits of an entry.
    digits: usize,
    separator: &'static str,
    rows: usize,
    columns: usize,
}

impl Pen {
    pub(super) fn new(blocks: &Blocks) -> Self {
        let shape = blocks.shape();
        let digits = (shape.q() - 1).ilog(16) as usize + 1;
        let separator = if digits > 1 || shape.columns() <= 4 { " " } else { "" };
        let columns =
            shape.columns().min((MAX_WIDTH + separator.len()) / (digits + separator.len()));
        Self {
            shape,
            shapes: blocks.shapes().collect(),
            field: shape.field(),
            digits,
            separator,
            rows: shape.rows().min(MAX_ROWS),
            columns,
        }
    }

    /// What a reader must know of the pictures, as sentences that each follow a space.
    pub(super) fn note(&self) -> String {
        let Self { shape, rows, columns, .. } = *self;
        let mut note =
            if shape.q() == 2 { " A dot is 0." } else { " Entries are in hex, and a dot is 0." }
                .to_owned();
        if (rows, columns) != (shape.rows(), shape.columns()) {
            note += &format!(" Only the top left {rows}x{columns} of a block is drawn.");
        }
        note
    }

    /// The rows of one block of a word.
    pub(super) fn block(&self, word: &[u8], block: usize) -> Vec<String> {
        self.draw(word, block, "0")
    }

    /// The same with dots for zeros.
    pub(super) fn error(&self, word: &[u8], block: usize) -> Vec<String> {
        self.draw(word, block, ".")
    }

    fn draw(&self, word: &[u8], block: usize, zero: &str) -> Vec<String> {
        let Self { shape, field, digits, .. } = *self;
        let entry = |row: usize, column: usize| {
            let symbol = Symbol::read(word, shape.symbol_bytes(), block * shape.columns() + column);
            match field.coordinate(symbol, row) {
                0 => zero.repeat(digits),
                entry => format!("{entry:0digits$x}"),
            }
        };
        let own = self.shapes[block];
        let (rows, columns) = (self.rows.min(own.rows()), self.columns.min(own.columns()));
        let row = |row| {
            Vec::from_iter((0..columns).map(|column| entry(row, column))).join(self.separator)
        };
        (0..rows).map(row).collect()
    }
}

/// Sets as many panels in a row as fit, with any signs between them. Returns that, and their number.
pub(super) fn side_by_side(
    panels: impl Iterator<Item = Vec<String>>,
    signs: &[char],
) -> (String, usize) {
    /// Before each panel come a space, a sign or another space, and a space.
    const GAP: usize = 3;
    let (mut lines, mut used, mut count) = (Vec::new(), 0, 0_usize);
    for panel in panels {
        let width = panel.iter().map(String::len).max().unwrap_or(0);
        if used + GAP + width > SCREEN_WIDTH {
            break;
        }
        lines.resize(lines.len().max(panel.len()), String::new());
        let sign = count.checked_sub(1).and_then(|index| signs.get(index));
        for (index, (line, row)) in lines.iter_mut().zip(&panel).enumerate() {
            let sign = sign.filter(|_| index == panel.len() / 2).unwrap_or(&' ');
            *line = format!("{line:<used$} {sign} {row}");
        }
        (used, count) = (used + GAP + width, count + 1);
    }
    (lines.iter().map(|line| format!("{}\n", line.trim_end())).collect(), count)
}

/// The text in lines that fit the screen.
pub(super) fn paragraph(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + 1 + word.len() < SCREEN_WIDTH => {
                *line += &format!(" {word}")
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}
