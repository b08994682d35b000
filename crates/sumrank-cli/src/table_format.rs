//! A table as text, CSV, Markdown or LaTeX.

use anyhow::Result;
use sumrank_tables::tables::{Row, Table};

#[derive(clap::ValueEnum, Clone, Copy)]
pub(crate) enum Format {
    Text,
    Csv,
    Markdown,
    Latex,
}

impl Format {
    pub(crate) fn render(self, table: &Table) -> Result<String> {
        let (title, grid) = (table.title(), Grid::of(table));
        Ok(match self {
            Self::Text => grid.text(title),
            Self::Csv => grid.csv()?,
            Self::Markdown => grid.markdown(title),
            Self::Latex => grid.latex(title),
        })
    }
}

/// The header, then the rows, with the verdicts as a last column where there are any.
struct Grid(Vec<Vec<String>>);

impl Grid {
    fn of(table: &Table) -> Self {
        let is_judged = table.rows().iter().any(|row| row.verdict().is_some());
        let header = table.columns().iter().copied().chain(is_judged.then_some("verdict"));
        let cells = |row: &Row| {
            let verdict = row.verdict().map(|verdict| verdict.to_string()).unwrap_or_default();
            row.cells().iter().cloned().chain(is_judged.then_some(verdict)).collect()
        };
        Self(
            [header.map(str::to_owned).collect()]
                .into_iter()
                .chain(table.rows().iter().map(cells))
                .collect(),
        )
    }

    /// For each column, `right` if it holds numbers and `left` if not.
    fn alignments<T: Copy>(&self, left: T, right: T) -> Vec<T> {
        let is_number = |cell: &str| cell.chars().all(|c| c.is_ascii_digit() || c == '.');
        let align = |at: usize| {
            if self.0[1..].iter().all(|row| is_number(&row[at])) { right } else { left }
        };
        (0..self.0[0].len()).map(align).collect()
    }

    fn text(&self, title: &str) -> String {
        let width = |at: usize| self.0.iter().map(|row| row[at].chars().count()).max().unwrap_or(0);
        let layout: Vec<_> = (0..self.0[0].len()).map(width).collect();
        let is_right = self.alignments(false, true);
        let line = |row: &Vec<String>| {
            let cells =
                row.iter().zip(&layout).zip(&is_right).map(|((cell, &width), &is_right)| {
                    if is_right { format!("{cell:>width$}") } else { format!("{cell:<width$}") }
                });
            format!("{}\n", cells.collect::<Vec<_>>().join("  ").trim_end())
        };
        format!("{title}\n\n{}", self.0.iter().map(line).collect::<String>())
    }

    fn csv(&self) -> Result<String> {
        let mut writer = csv::Writer::from_writer(Vec::new());
        self.0.iter().try_for_each(|row| writer.write_record(row))?;
        Ok(String::from_utf8(writer.into_inner()?)?)
    }

    fn markdown(&self, title: &str) -> String {
        let mut lines: Vec<String> = self.0.iter().map(|row| row.join(" | ")).collect();
        lines.insert(1, self.alignments("---", "---:").join(" | "));
        format!(
            "{title}\n\n{}",
            lines.iter().map(|line| format!("| {line} |\n")).collect::<String>()
        )
    }

    fn latex(&self, title: &str) -> String {
        let line = |row: &Vec<String>| {
            format!(
                "{} \\\\\n",
                row.iter().map(|cell| latex_text(cell)).collect::<Vec<_>>().join(" & ")
            )
        };
        let (header, body) = (line(&self.0[0]), self.0[1..].iter().map(line).collect::<String>());
        let columns = self.alignments("l", "r").concat();
        format!(
            "% {title}\n\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
        )
    }
}

fn latex_text(text: &str) -> String {
    let escape = |c: char| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' | '~' => format!("\\{c}{{}}"),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
