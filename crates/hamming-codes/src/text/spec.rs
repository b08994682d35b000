//! The text that names a component: `FAMILY[:ARGUMENT][,OPTION=VALUE]…`.

use std::fmt;
use std::str::FromStr;

use gf2m::Extension;

use super::abridged;
use super::matrix::{Reading, RowForm};
use crate::spec::{Family, MatrixRole, MatrixSource};
use crate::{CodeError, ComponentSpec};

const OPTIONS: [&str; 6] = ["offset", "m", "poly", "distance", "length", "puncture"];

/// The one option that has no value.
const DUAL: &str = "dual";

/// What is wrong with a SPEC.
type Reason = String;

/// It reads no file. That is left until the code is built, when its length is known.
impl FromStr for ComponentSpec {
    type Err = CodeError;

    fn from_str(text: &str) -> Result<Self, CodeError> {
        let spec = parse(text.trim()).and_then(|spec| spec.fault().map_or(Ok(spec), Err));
        spec.map_err(|reason| CodeError::Spec { spec: abridged(text), reason })
    }
}

fn parse(mut text: &str) -> Result<ComponentSpec, Reason> {
    let mut options: Vec<(&str, &str)> = Vec::new();
    // From the right, so that a file's name may hold commas.
    while let Some((head, last)) = text.rsplit_once(',')
        && let Some((name, value)) = option(last)
    {
        if options.iter().any(|&(given, _)| given == name) {
            return Err(format!("{name} is given twice"));
        }
        options.push((name, value));
        text = head;
    }
    let mut spec = match (text.split_once(':'), text.rsplit_once(',')) {
        (Some((name, argument)), _) => family(name, Some(argument))?,
        (None, Some((_, last))) => return Err(unknown_option(last)),
        (None, None) => family(text, None)?,
    };
    for (name, value) in options {
        spec = match name {
            "offset" => spec.with_offset(number(name, value)?),
            "m" => spec.with_extension_degree(number(name, value)?),
            "poly" => spec.with_polynomial(numbers(name, value)?),
            "distance" => spec.with_distance(number(name, value)?),
            "length" => spec.with_length(number(name, value)?),
            "puncture" => spec.with_puncture(number(name, value)?),
            _ => spec.dual(),
        };
    }
    Ok(spec)
}

/// The name and the value, if the item is an option.
fn option(item: &str) -> Option<(&str, &str)> {
    match item.split_once('=') {
        Some((name, value)) => OPTIONS.contains(&name.trim()).then(|| (name.trim(), value.trim())),
        None => (item.trim() == DUAL).then_some((DUAL, "")),
    }
}

fn family(name: &str, argument: Option<&str>) -> Result<ComponentSpec, Reason> {
    let given = |what: &str| {
        let given = argument.filter(|argument| !argument.is_empty());
        given.ok_or_else(|| format!("{name} needs {what} after a colon"))
    };
    let whole = |what: &str| number::<usize>(what, given(what)?);
    let zeros = || numbers::<usize>("a zero", given("its zeros")?);
    let matrix = |role: MatrixRole| {
        let source = given("a file, or rows=")?.parse()?;
        Ok(ComponentSpec::of(Family::Matrix { role, source }))
    };
    let bare = |spec: ComponentSpec| match argument {
        Some(_) => Err(format!("{name} takes no argument")),
        None => Ok(spec),
    };
    match name {
        "bch" => whole("the designed distance").map(ComponentSpec::bch),
        "binary-bch" => whole("the designed distance").map(ComponentSpec::binary_bch),
        "cyclic" => zeros().map(ComponentSpec::cyclic),
        "constacyclic" => zeros().map(ComponentSpec::constacyclic),
        "goppa" => whole("the degree").map(ComponentSpec::goppa),
        "binary-goppa" => whole("the degree").map(ComponentSpec::binary_goppa),
        "wild-goppa" => whole("the degree").map(ComponentSpec::wild_goppa),
        "qr" => bare(ComponentSpec::quadratic_residue()),
        "linear" => matrix(MatrixRole::Linear),
        "additive" => matrix(MatrixRole::Additive),
        "checks" => matrix(MatrixRole::Checks),
        "zero" => bare(ComponentSpec::zero()),
        "repetition" => bare(ComponentSpec::repetition()),
        "full" => bare(ComponentSpec::full()),
        _ => Err("the families are bch, binary-bch, cyclic, constacyclic, goppa, binary-goppa, \
                  wild-goppa, qr, linear, additive, checks, zero, repetition and full"
            .to_owned()),
    }
}

fn numbers<T: FromStr>(what: &str, list: &str) -> Result<Vec<T>, Reason> {
    list.split('+').map(|item| number(what, item)).collect()
}

fn number<T: FromStr>(what: &str, text: &str) -> Result<T, Reason> {
    text.trim().parse().map_err(|_| match text.rsplit_once(',') {
        Some((_, option)) => unknown_option(option),
        None => format!("{what} must be a whole number in range, not {:?}", abridged(text)),
    })
}

fn unknown_option(option: &str) -> Reason {
    let (option, known) = (abridged(option), OPTIONS.join(", "));
    format!("{option:?} is not an option; they are {known}, each with =VALUE, and {DUAL}")
}

impl ComponentSpec {
    /// Refuses a spec that was put together wrongly, as parsing its text would.
    pub(crate) fn check(&self) -> Result<(), CodeError> {
        match self.fault() {
            Some(reason) => Err(CodeError::Spec { spec: abridged(&self.to_string()), reason }),
            None => Ok(()),
        }
    }

    /// The same code with the rows of its matrix, if it has one, read over a field, and the warnings
    /// about their file.
    pub(crate) fn with_matrix_read(
        &self,
        field: Extension,
        length: usize,
    ) -> Result<(Self, Vec<String>), CodeError> {
        let Family::Matrix { role, source } = &self.family else {
            return Ok((self.clone(), Vec::new()));
        };
        let form = RowForm { field, columns: self.natural_length(length) };
        let Reading { rows, warnings } = source.rows(&[form], *role)?;
        let family = Family::Matrix { role: *role, source: MatrixSource::Rows(rows) };
        Ok((Self { family, ..self.clone() }, warnings))
    }
}

impl fmt::Display for ComponentSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let argument = match &self.family {
            Family::Bch { designed_distance, .. } => format!(":{designed_distance}"),
            Family::Cyclic { zeros, .. } => format!(":{}", joined(zeros)),
            Family::Goppa { degree, .. } => format!(":{degree}"),
            Family::Matrix { source, .. } => format!(":{source}"),
            _ => String::new(),
        };
        let parts = [
            Some(format!("{}{argument}", self.family.name())),
            self.length.map(|length| format!("length={length}")),
            self.offset.map(|offset| format!("offset={offset}")),
            self.extension_degree.map(|m| format!("m={m}")),
            self.polynomial.as_ref().map(|coefficients| format!("poly={}", joined(coefficients))),
            self.dual.then(|| DUAL.to_owned()),
            self.distance.map(|distance| format!("distance={distance}")),
            (self.puncture > 0).then(|| format!("puncture={}", self.puncture)),
        ];
        f.pad(&parts.into_iter().flatten().collect::<Vec<_>>().join(","))
    }
}

fn joined(items: &[impl ToString]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join("+")
}
