//! The C layer. It translates to the safe API, and asks for memory before it copies.
//!
//! cbindgen turns these modules, in this order, into `include/snugpack.h`, so the doc comments of
//! public items are written for C. The conventions stand once, at the head of the header
//! (`cbindgen.toml`). Every `unsafe` block here relies on one of them, the *pointer rule*: each
//! pointer from the caller is NULL or valid for its type.
//!
//! Pointers arrive as `Option<&T>` or `Option<Box<T>>` where they can. A solver that C passes as
//! non-const arrives as a `Handle`, and such a token arrives raw, because others may hold them too.

#![allow(non_camel_case_types, clippy::enum_variant_names)]

// The solver handle, and what every call needs: buffers, errors, keys, numbers and pointers.
mod buffers;
mod error;
mod guard;
mod handle;
mod keys;
mod number;
mod pointers;

// Stating a problem.
mod blocks;
mod choices;
mod constraints;
mod cuts;
mod hints;
mod lifetimes;
mod links;
mod lookup;
mod modes;
mod named;
mod read_back;
mod rect_lists;
mod rects;
mod resources;
mod settings;
mod sheets;

// Solving it.
mod callbacks;
mod cancel;
mod options;
mod pack;
mod solve;

// Saving a search, and splitting it into work units.
mod checkpoint;

// Reading what was found.
mod cut_plans;
mod drawing;
mod plans;
mod progress;
mod results;
mod solution;
mod version;
