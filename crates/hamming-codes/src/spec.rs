//! The text that names a component: `FAMILY[:ARGUMENT][,OPTION=VALUE]…`.

use std::collections::BTreeMap;
use std::str::FromStr;

use crate::CodeError;

const OPTIONS: [&str; 6] = ["offset", "m", "poly", "distance", "length", "puncture"];

/// A SPEC cut into its parts. A family takes the parts that it knows, and the rest are errors.
pub(crate) struct Spec<'a> {
    text: &'a str,
    family: &'a str,
    argument: Option<&'a str>,
    options: BTreeMap<&'a str, &'a str>,
}

impl<'a> Spec<'a> {
    pub(crate) fn parse(text: &'a str) -> Result<Self, CodeError> {
        let mut spec = Self { text, family: text.trim(), argument: None, options: BTreeMap::new() };
        // From the right, so that a file's name may hold commas.
        while let Some((head, option)) = spec.family.rsplit_once(',')
            && let Some((name, value)) = option.split_once('=')
            && OPTIONS.contains(&name.trim())
        {
            if spec.options.insert(name.trim(), value.trim()).is_some() {
                return Err(spec.error(format!("{name} is given twice")));
            }
            spec.family = head;
        }
        if let Some((family, argument)) = spec.family.split_once(':') {
            (spec.family, spec.argument) = (family, Some(argument));
        } else if let Some((_, option)) = spec.family.rsplit_once(',') {
            return Err(spec.unknown_option(option));
        }
        Ok(spec)
    }

    pub(crate) fn family(&self) -> &'a str {
        self.family
    }

    /// Takes the text after the colon. `what` describes it, should it be missing.
    pub(crate) fn argument(&mut self, what: &str) -> Result<&'a str, CodeError> {
        let given = self.argument.take().filter(|argument| !argument.is_empty());
        given.ok_or_else(|| self.error(format!("{} needs {what} after a colon", self.family)))
    }

    /// Takes the argument as a number from 1 up.
    pub(crate) fn positive_argument(&mut self, what: &str) -> Result<usize, CodeError> {
        let argument = self.argument(what)?;
        let number = self.number(what, argument)?;
        if number == 0 { Err(self.error(format!("{what} must be at least 1"))) } else { Ok(number) }
    }

    pub(crate) fn option<T: FromStr>(&mut self, name: &str) -> Result<Option<T>, CodeError> {
        self.options.remove(name).map(|value| self.number(name, value)).transpose()
    }

    pub(crate) fn list_option<T: FromStr>(
        &mut self,
        name: &str,
    ) -> Result<Option<Vec<T>>, CodeError> {
        self.options.remove(name).map(|value| self.numbers(name, value)).transpose()
    }

    /// Reads numbers joined by `+`.
    pub(crate) fn numbers<T: FromStr>(&self, what: &str, list: &str) -> Result<Vec<T>, CodeError> {
        list.split('+').map(|item| self.number(what, item)).collect()
    }

    fn number<T: FromStr>(&self, what: &str, text: &str) -> Result<T, CodeError> {
        text.trim().parse().map_err(|_| match text.rsplit_once(',') {
            Some((_, option)) => self.unknown_option(option),
            None => self
                .error(format!("{what} must be a whole number in range, not {:?}", abridged(text))),
        })
    }

    fn unknown_option(&self, option: &str) -> CodeError {
        let (option, known) = (abridged(option), OPTIONS.join(", "));
        self.error(format!("{option:?} is not an option; they are {known}, each with =VALUE"))
    }

    /// Fails if any part has not been taken.
    pub(crate) fn finish(&self) -> Result<(), CodeError> {
        match (self.argument, self.options.keys().next()) {
            (Some(_), _) => Err(self.error(format!("{} takes no argument", self.family))),
            (_, Some(name)) => Err(self.error(format!("{} takes no option {name}", self.family))),
            (None, None) => Ok(()),
        }
    }

    pub(crate) fn error(&self, reason: impl Into<String>) -> CodeError {
        CodeError::Spec { spec: abridged(self.text), reason: reason.into() }
    }
}

pub(crate) fn abridged(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Items joined by `+`.
pub(crate) fn joined(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join("+")
}
