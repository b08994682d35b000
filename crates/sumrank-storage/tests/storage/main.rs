//! Tests of the public API.

mod bad_memory;
mod codec;
mod damage;
mod folders;
mod format;
mod patterns;
mod repair;
mod support;
