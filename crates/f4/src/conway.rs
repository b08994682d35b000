//! Written by `cargo xtask codegen`.

/// The Conway polynomial of degree s is at index s − 1; bit i is the coefficient of x^i.
pub(crate) const CONWAY: [u32; 20] = [
    0x000003, // GF(2^1)
    0x000007, // GF(2^2)
    0x00000b, // GF(2^3)
    0x000013, // GF(2^4)
    0x000025, // GF(2^5)
    0x00005b, // GF(2^6)
    0x000083, // GF(2^7)
    0x00011d, // GF(2^8)
    0x000211, // GF(2^9)
    0x00046f, // GF(2^10)
    0x000805, // GF(2^11)
    0x0010eb, // GF(2^12)
    0x00201b, // GF(2^13)
    0x0040a9, // GF(2^14)
    0x008035, // GF(2^15)
    0x01002d, // GF(2^16)
    0x020009, // GF(2^17)
    0x041403, // GF(2^18)
    0x080027, // GF(2^19)
    0x1006f3, // GF(2^20)
];
