//! What the text around a matrix says about it: its field, its role and its shape.

use gf2m::Extension;

use super::entry::{size_of, subfield_generator};
use crate::spec::MatrixRole;

/// What has been said so far.
#[derive(Clone, Default)]
pub(super) struct Meaning {
    names_checks: bool,
    names_additive: bool,
    doubts: Vec<String>,
    /// The size of the field that GAP's `z = Z(8)` names.
    pub(super) size_of_z: Option<u128>,
    /// The numbers that end a call such as `Matrix(F, 3, 6,`.
    pub(super) sizes: Vec<usize>,
}

/// In lower case and without spaces, each of these is followed by the size of a field.
const FIELDS: [&str; 8] =
    ["gf(", "finitefield(", "galoisfield(", "order=", "ofsize", "overgf", "overf", "over𝔽"];

/// Each of these is followed by the modulus of a ring.
const RINGS: [&str; 11] = [
    "integerring(",
    "integers(",
    "integermodring(",
    "residueclassring(",
    "galoisring(",
    "zmod(",
    "zmodnz(",
    "integersmodulo",
    "integersmod",
    "overz",
    "overℤ",
];

impl Meaning {
    /// Notes a sign that the file means something else than it is read as.
    pub(super) fn doubt(&mut self, doubt: impl AsRef<str>) {
        if !self.doubts.iter().any(|known| known == doubt.as_ref()) {
            self.doubts.push(doubt.as_ref().to_owned());
        }
    }

    pub(super) fn warnings(mut self, role: MatrixRole) -> Vec<String> {
        if role == MatrixRole::Linear && self.names_checks {
            self.doubt("its title names a check matrix, but it is read as a generator matrix");
        }
        if role == MatrixRole::Linear && self.names_additive {
            self.doubt(
                "its title names an additive code, but its rows are spanned over their field",
            );
        }
        self.doubts
    }

    /// Takes a title or a comment.
    pub(super) fn take_role(&mut self, text: &str) {
        let lower = text.to_lowercase();
        let names_h = text.trim_start().strip_prefix('H').is_some_and(|rest| {
            rest.trim_start().starts_with(['=', ':']) || rest.starts_with(" checks")
        });
        let squeezed = lower.replace([' ', '-', '_'], "");
        self.names_checks |=
            names_h || squeezed.contains("checkmat") || squeezed.contains("paritycheck");
        self.names_additive |= lower.contains("additive");
    }

    /// Takes a title, or what stands before or after the rows on their line.
    pub(super) fn take(&mut self, text: &str, field: Extension) -> Result<(), String> {
        self.take_role(text);
        if text.contains('(') {
            let arguments = text.trim_end_matches([' ', ',', '!', ')', '\\']).rsplit(',');
            self.sizes = arguments.map_while(|size| size.trim().parse().ok()).collect();
            self.sizes.reverse();
        }
        let text = text.to_lowercase().replace("mathbb", "").replace("**", "^");
        let text = text.replace([' ', '_', '{', '}', '\\', '$', '/'], "");
        let sizes_after = |names: &[&str]| -> Vec<u128> {
            let ends = names.iter().flat_map(|name| text.split(name).skip(1));
            ends.filter_map(leading_size).collect()
        };
        let (size, p) = (size_of(field), u128::from(field.characteristic()));
        let names_modulus =
            ["modulus", "polynomial=", "poly="].iter().any(|key| text.contains(key));
        if names_modulus && size > 4 && size != p {
            self.doubt("its title names a modulus, and it is read on the Conway polynomial");
        }
        let (mut fields, rings) = (sizes_after(&FIELDS), sizes_after(&RINGS));
        fields.extend(
            sizes_after(&["q="]).into_iter().filter(|&q| q == size || q != field.q().into()),
        );
        // GAP displays a matrix over the least field that holds its entries.
        self.size_of_z =
            sizes_after(&["z=z("]).pop().inspect(|&z| fields.push(z)).or(self.size_of_z);
        // A title may also name the field of a code's roots.
        if fields.contains(&size) {
            return Ok(());
        }
        let is_inside = |other: u128| {
            other == p
                || self.size_of_z == Some(other) && subfield_generator(field, other).is_some()
        };
        if let Some(other) = fields.iter().find(|&&other| !is_inside(other)) {
            return Err(format!("this matrix is over another field than GF({size}): GF({other})"));
        }
        if let Some(modulus) = rings.iter().find(|&&modulus| modulus != p) {
            return Err(format!(
                "this matrix is over another ring than the field GF({size}): the integers modulo {modulus}"
            ));
        }
        if let Some(subfield) = fields.iter().chain(&rings).find(|&&other| other != size) {
            self.doubt(format!("its title names GF({subfield}), and it is read over GF({size})"));
        }
        Ok(())
    }
}

/// The number that starts `8`, `2^3` or Magma's `2,3)`.
fn leading_size(text: &str) -> Option<u128> {
    fn number(text: &str) -> Option<(u128, &str)> {
        let end = text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len());
        Some((text[..end].parse().ok()?, &text[end..]))
    }
    let (base, rest) = number(text)?;
    let exponent = match rest.strip_prefix(['^', ',']).and_then(number) {
        Some((exponent, after)) if rest.starts_with('^') || after.starts_with(')') => exponent,
        _ => 1,
    };
    Some(base.saturating_pow(exponent.try_into().ok()?))
}
