//! Prints Markdown tables, a row at a time.

use crate::measure::Seconds;

pub(crate) struct Table {
    widths: Vec<usize>,
}

impl Table {
    pub(crate) fn new(title: &str, headings: &[&str]) -> Self {
        let table = Self {
            widths: headings.iter().map(|heading| heading.chars().count().max(16)).collect(),
        };
        println!("\n{title}\n");
        table.row(headings);
        table.row(&table.widths.iter().map(|&width| "-".repeat(width)).collect::<Vec<_>>());
        table
    }

    pub(crate) fn labelled_row(&self, label: String, cells: impl Iterator<Item = String>) {
        self.row(&[label].into_iter().chain(cells).collect::<Vec<_>>());
    }

    pub(crate) fn row(&self, cells: &[impl AsRef<str>]) {
        let padded = cells
            .iter()
            .zip(&self.widths)
            .map(|(cell, &width)| format!(" {:<width$} |", cell.as_ref()));
        println!("|{}", padded.collect::<String>());
    }
}

/// Three significant digits, and a unit.
pub(crate) fn time(seconds: Seconds) -> String {
    let units = [(1e-9, "ns"), (1e-6, "µs"), (1e-3, "ms")];
    let (scale, unit) =
        units.into_iter().find(|&(scale, _)| seconds < 999.5 * scale).unwrap_or((1.0, "s"));
    let decimals = (2.0 - (seconds / scale).log10().floor()).max(0.0) as usize;
    format!("{:.decimals$} {unit}", seconds / scale)
}

/// A time, and how many times faster it is than the peer's.
pub(crate) fn beside(seconds: Seconds, peer: Option<Seconds>) -> String {
    let Some(ratio) = peer.map(|peer| peer / seconds) else { return time(seconds) };
    format!("{} ({ratio:.decimals$}×)", time(seconds), decimals = usize::from(ratio < 9.95))
}

/// The peer's time, and how many times faster ours is.
pub(crate) fn peer_and_ratio(ours: Seconds, peer: Option<Seconds>) -> [String; 2] {
    peer.map_or(["not found".into(), String::new()], |peer| {
        [time(peer), format!("{:.2}×", peer / ours)]
    })
}

/// A time, and what part it is of another.
pub(crate) fn share(seconds: Seconds, whole: Seconds) -> String {
    format!("{} ({:.0}%)", time(seconds), 100.0 * seconds / whole)
}
