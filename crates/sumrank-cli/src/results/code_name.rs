//! The code of a simulation, as its file names it.

use std::fmt;

use sumrank::hamming_codes::internal::MatrixSource;
use sumrank::{Blocks, Code, CodeSpec, Family, Shape};

/// Stands in a cell that has no value, since an empty one may have been lost.
pub(super) const NONE: &str = "none";

#[derive(Clone)]
pub(crate) struct CodeName {
    pub(super) family: Family,
    pub(super) blocks: Blocks,
    pub(super) interleave: usize,
    /// Their SPECs, of which a long one is cut short.
    pub(super) components: Vec<String>,
    /// For a family that has no components.
    pub(super) distance: Option<u64>,
    /// The matrix as `rows=…`, cut short if it is long.
    pub(super) generator: Option<String>,
    pub(super) checks: Option<String>,
}

impl CodeName {
    /// A code that is not interleaved, and has no matrix.
    pub(super) fn new(
        family: Family,
        blocks: Blocks,
        components: Vec<String>,
        distance: Option<u64>,
    ) -> Self {
        Self { family, blocks, interleave: 1, components, distance, generator: None, checks: None }
    }

    pub(crate) fn of(code: &Code) -> Self {
        let spec = code.spec().expect("a code that the command builds has a spec");
        let arguments = spec.arguments();
        let matrix =
            |option: &str| arguments.iter().skip_while(|&it| it != option).nth(1).map(for_a_cell);
        Self {
            family: spec.family(),
            blocks: spec.blocks().clone(),
            interleave: spec.interleave(),
            components: spec.components().iter().map(for_a_cell).collect(),
            distance: spec.distance().map(|distance| distance as u64),
            generator: matrix("--generator"),
            checks: matrix("--checks"),
        }
    }

    /// C1 and C2, if it is SR(C1, C2) on binary 2×2 blocks.
    pub(super) fn binary_pair(&self) -> Option<&[String; 2]> {
        let is_binary = (self.family, self.blocks.shape()) == (Family::Sr, Shape::BINARY_2X2);
        self.components.as_array().filter(|_| is_binary && !self.needs_version_4())
    }

    pub(super) fn needs_version_4(&self) -> bool {
        !self.blocks.are_equal() || self.interleave != 1 || self.matrix().is_some()
    }

    /// Its rows, and whether they are checks.
    fn matrix(&self) -> Option<(&str, bool)> {
        let generator = self.generator.as_deref().map(|rows| (rows, false));
        generator.or(self.checks.as_deref().map(|rows| (rows, true)))
    }

    /// Its columns, with their values.
    pub(super) fn settings(&self) -> Vec<(&'static str, String)> {
        let length = ("length", self.blocks.length().to_string());
        if let Some([c1, c2]) = self.binary_pair() {
            return vec![length, ("c1", c1.clone()), ("c2", c2.clone())];
        }
        let components = (!self.components.is_empty()).then(|| self.components.join(" "));
        let sizes = match self.needs_version_4() {
            true => ("blocks", self.blocks.to_string()),
            false => ("block", self.blocks.shape().to_string()),
        };
        let mut settings = vec![
            length,
            ("family", self.family.to_string()),
            sizes,
            ("q", self.blocks.q().to_string()),
            ("components", or_none(components)),
            ("distance", or_none(self.distance)),
        ];
        if self.needs_version_4() {
            settings.extend([
                ("interleave", self.interleave.to_string()),
                ("generator", or_none(self.generator.as_ref())),
                ("checks", or_none(self.checks.as_ref())),
            ]);
        }
        settings
    }

    /// The code, unless a matrix was cut short. We write the name of no file, and none is read.
    pub(crate) fn build(&self) -> Option<Code> {
        let component = |spec: &String| {
            let is_matrix =
                ["linear:", "additive:", "checks:"].iter().any(|it| spec.starts_with(it));
            if is_matrix && !spec.split_once(':')?.1.starts_with("rows=") {
                return None;
            }
            spec.parse().ok()
        };
        let components: Option<Vec<_>> = self.components.iter().map(component).collect();
        let spec = CodeSpec::of_blocks(self.blocks.clone()).with_interleave(self.interleave);
        let mut spec = spec.with_family(self.family).with_components(components?);
        if let Some((rows, are_checks)) = self.matrix() {
            let rows @ MatrixSource::Rows(_) = rows.parse().ok()? else { return None };
            spec = spec.with_rows(rows, are_checks);
        }
        if let Some(distance) = self.distance {
            spec = spec.with_distance(usize::try_from(distance).ok()?);
        }
        spec.build().ok()
    }

    /// The family and the shape, unless they are the default ones.
    pub(super) fn kind(&self) -> Option<String> {
        let Self { family, blocks, interleave, .. } = self;
        let sizes = if blocks.are_equal() {
            blocks.shape().to_string()
        } else {
            shortened(&blocks.to_string())
        };
        let field =
            if blocks.q() > 2 { format!(" over GF({})", blocks.q()) } else { String::new() };
        let runs = if *interleave > 1 { format!(", S = {interleave}") } else { String::new() };
        self.binary_pair().is_none().then(|| format!("{family}, {sizes}{field}{runs}"))
    }
}

/// The arguments that name it.
impl fmt::Display for CodeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { family, blocks, interleave, .. } = self;
        let (q, length) = (blocks.q(), blocks.length());
        if let Some([c1, c2]) = self.binary_pair() {
            return write!(f, "-l {length} --c1 {c1} --c2 {c2}");
        }
        match blocks.are_equal() {
            true => write!(f, "--family {family} --block {} -q {q} -l {length}", blocks.shape())?,
            false => write!(f, "--family {family} --blocks {blocks} -q {q}")?,
        }
        if *interleave > 1 {
            write!(f, " --interleave {interleave}")?;
        }
        self.generator.iter().try_for_each(|rows| write!(f, " --generator {rows}"))?;
        self.checks.iter().try_for_each(|rows| write!(f, " --checks {rows}"))?;
        self.distance.iter().try_for_each(|distance| write!(f, " -d {distance}"))?;
        self.components.iter().try_for_each(|spec| write!(f, " --component {spec}"))
    }
}

/// Its bits, or over an odd field its dimension.
pub(crate) fn code_size(code: &Code) -> String {
    match code.shape().characteristic() {
        2 => format!("{} bits", code.bits()),
        _ => format!("dimension {}", code.dimension()),
    }
}

/// As much of a text as a figure has room for.
pub(super) fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(32)
        .map_or_else(|| text.to_owned(), |(end, _)| format!("{}…", &text[..end]))
}

pub(super) fn or_none(value: Option<impl ToString>) -> String {
    value.map_or_else(|| NONE.to_owned(), |value| value.to_string())
}

/// A large matrix would not fit in a spreadsheet's cell, so a checksum stands for most of it.
fn for_a_cell(spec: &impl ToString) -> String {
    let spec = spec.to_string();
    if spec.len() <= 2000 {
        return spec;
    }
    let start: String = spec.chars().take(40).collect();
    format!("{start}...{:08x}", crc32fast::hash(spec.as_bytes()))
}
