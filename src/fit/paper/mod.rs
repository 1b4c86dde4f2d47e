//! The paper's search for x.
