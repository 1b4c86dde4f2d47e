//! Buffers with gaps, shared offsets, alignments, pools and spills.

mod brute;
mod case;
mod model;
mod solves;
