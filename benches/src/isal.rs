//! The peer for storage: the XOR and the Reed–Solomon erasure code of Intel's ISA-L.
//!
//! The library is loaded at run time, so that nothing needs it in order to build.

#![expect(unsafe_code, reason = "it calls a C library")]

use std::ffi::{CStr, c_char, c_int};

use anyhow::{Result, ensure};
use libloading::{Library, Symbol};

type Cauchy = unsafe extern "C" fn(*mut u8, c_int, c_int);
type Invert = unsafe extern "C" fn(*mut u8, *mut u8, c_int) -> c_int;
type InitTables = unsafe extern "C" fn(c_int, c_int, *const u8, *mut u8);
type Encode =
    unsafe extern "C" fn(c_int, c_int, c_int, *const u8, *const *const u8, *const *mut u8);
type Xor = unsafe extern "C" fn(c_int, c_int, *const *const u8) -> c_int;
type Version = unsafe extern "C" fn() -> *const c_char;

/// ISA-L's tables take up to this many bytes for each entry of a matrix.
const TABLE_BYTES: usize = 32;

/// `xor_gen` needs buffers that start at a multiple of this.
const XOR_ALIGNMENT: usize = 32;

/// Only its dispatching functions are called. Its tables suit the kernel that it would choose, and no other.
pub(crate) struct Isal {
    library: Library,
    /// It lives as long as the library.
    xor: Xor,
}

/// A matrix, prepared to make some shards from others.
pub(crate) struct IsalPlan<'a> {
    encode: Symbol<'a, Encode>,
    tables: Vec<u8>,
}

impl Isal {
    pub(crate) fn load() -> Option<Self> {
        // SAFETY: ISA-L runs no code when it is loaded.
        let open = |name| unsafe { Library::new(name) }.ok();
        let library = ["libisal.so.2", "libisal.so", "libisal.dylib"].into_iter().find_map(open)?;
        // SAFETY: the type is that of raid.h.
        let xor = *unsafe { library.get::<Xor>(b"xor_gen") }.ok()?;
        Some(Self { library, xor })
    }

    pub(crate) fn version(&self) -> String {
        // SAFETY: the type is that of isal_api.h, and the function returns a constant C string.
        let named = unsafe {
            let version = self.library.get::<Version>(b"isal_get_version_str");
            version.map(|version| CStr::from_ptr(version()).to_string_lossy().into_owned())
        };
        named.unwrap_or_else(|_| "of an old version".to_owned())
    }

    /// Writes the sum of the sources over the target.
    pub(crate) fn xor(&self, sources: &[&[u8]], target: &mut [u8]) -> Result<()> {
        let len = target.len();
        let starts = sources.iter().map(|source| source.as_ptr());
        let starts = Vec::from_iter(starts.chain([target.as_mut_ptr().cast_const()]));
        assert!(sources.iter().all(|source| source.len() == len));
        assert!(starts.iter().all(|start| start.addr().is_multiple_of(XOR_ALIGNMENT)));
        // SAFETY: all the buffers are aligned and have this length, and only the last is written.
        let status = unsafe { (self.xor)(starts.len() as c_int, len as c_int, starts.as_ptr()) };
        ensure!(status == 0, "ISA-L refused the XOR");
        Ok(())
    }

    /// The plan that makes the `targets` of a Cauchy code from as many `sources` as it has data
    /// shards. The targets are all parities with the data as sources, or else all data.
    pub(crate) fn plan(&self, sources: &[usize], targets: &[usize]) -> Result<IsalPlan<'_>> {
        let (data, shards) =
            (sources.len(), sources.iter().chain(targets).max().map_or(0, |last| last + 1));
        let rows = |matrix: &[u8], rows: &[usize]| -> Vec<u8> {
            rows.iter().flat_map(|row| &matrix[row * data..][..data]).copied().collect()
        };
        let (mut generator, mut inverse) = (vec![0; shards * data], vec![0; data * data]);
        let mut tables = vec![0; TABLE_BYTES * data * targets.len()];
        // SAFETY: the types are those of erasure_code.h, and each buffer has the size that it asks for.
        unsafe {
            let cauchy: Symbol<Cauchy> = self.library.get(b"gf_gen_cauchy1_matrix")?;
            let invert: Symbol<Invert> = self.library.get(b"gf_invert_matrix")?;
            let init: Symbol<InitTables> = self.library.get(b"ec_init_tables")?;
            cauchy(generator.as_mut_ptr(), shards as c_int, data as c_int);
            let status =
                invert(rows(&generator, sources).as_mut_ptr(), inverse.as_mut_ptr(), data as c_int);
            ensure!(status == 0, "ISA-L found its matrix singular");
            let matrix = rows(if targets[0] < data { &inverse } else { &generator }, targets);
            init(data as c_int, targets.len() as c_int, matrix.as_ptr(), tables.as_mut_ptr());
            Ok(IsalPlan { encode: self.library.get(b"ec_encode_data")?, tables })
        }
    }
}

impl IsalPlan<'_> {
    pub(crate) fn apply(&self, sources: &[&[u8]], targets: &mut [&mut [u8]]) {
        let len = sources[0].len();
        assert_eq!(self.tables.len(), TABLE_BYTES * sources.len() * targets.len());
        assert!(sources.iter().all(|s| s.len() == len) && targets.iter().all(|t| t.len() == len));
        let sources: Vec<_> = sources.iter().map(|source| source.as_ptr()).collect();
        let targets: Vec<_> = targets.iter_mut().map(|target| target.as_mut_ptr()).collect();
        let [len, data, rows] = [len, sources.len(), targets.len()].map(|count| count as c_int);
        // SAFETY: the tables are for this many buffers, which all have this length.
        unsafe {
            (self.encode)(len, data, rows, self.tables.as_ptr(), sources.as_ptr(), targets.as_ptr())
        }
    }
}
