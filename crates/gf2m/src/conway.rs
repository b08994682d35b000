//! The Conway polynomials, from Frank Lübeck's tables.

/// Over F2, the polynomial of degree s is at index s − 1; bit i is the coefficient of xⁱ.
pub(crate) const CONWAY: [u128; 64] = [
    0x3,
    0x7,
    0xb,
    0x13,
    0x25,
    0x5b,
    0x83,
    0x11d,
    0x211,
    0x46f,
    0x805,
    0x10eb,
    0x201b,
    0x40a9,
    0x8035,
    0x1002d,
    0x20009,
    0x41403,
    0x80027,
    0x1006f3,
    0x200065,
    0x401f61,
    0x800021,
    0x101e6a9,
    0x2000145,
    0x40045d3,
    0x80016ad,
    0x100020e5,
    0x20000005,
    0x400328af,
    0x80000009,
    0x100008299,
    0x200003d49,
    0x4000199f7,
    0x800000ca5,
    0x1000da6163,
    0x200000003f,
    0x4000004727,
    0x8000009ee5,
    0x10000a5b12b,
    0x20000000009,
    0x40047141a67,
    0x80000000059,
    0x1000010b001b,
    0x20000012d841,
    0x400000b24001,
    0x800000000021,
    0x1000002821d89,
    0x200000000055f,
    0x40000380b7755,
    0x8000000019241,
    0x1000001ea2c493,
    0x20000000000047,
    0x400005ea27a097,
    0x80000000000e91,
    0x100000244486b1d,
    0x200000000292d7f,
    0x4000000a7451deb,
    0x80000000000007b,
    0x10003697464a113d,
    0x2000000000000027,
    0x400000017f3f7043,
    0x8000000001c38b1f,
    0x10000000247f43cb7,
];

/// The polynomial of this degree over GF(p), for an odd prime below 256 and up to 2⁶⁴ elements. It
/// comes without its leading term, as the integer whose base-p digit i is the coefficient of xⁱ.
pub(crate) fn lower_terms(p: u32, degree: u32) -> u64 {
    // Each line has a prime, and then its polynomials by degree.
    let mut lines = include_str!("conway/odd.txt").lines().filter_map(|line| line.split_once(':'));
    let found = lines.find(|(prime, _)| prime.parse() == Ok(p));
    let terms = found.and_then(|(_, all)| all.split_whitespace().nth(degree as usize - 1));
    terms.and_then(|terms| terms.parse().ok()).expect("the table has every such field")
}
